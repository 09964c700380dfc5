"""Works out the addresses of calculated references, such as OFFSET's, as texts that the engine's INDIRECT then reads.

Because we see each address, a doubt spreads only to the formulas that really read a cell in doubt.
"""

from functools import lru_cache

from xl_joints.recalc.read.references import Broken, Range, Unsupported, resolve
from xl_joints.recalc.translate.pieces import Context
from xl_joints.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, read_area
from xl_joints.xlsx.workbook import Name

from .builtins import BuiltIn
from .builtins.arguments import FLAG, NUMBER, SCALAR, TEXT
from .builtins.definition import OMITTED, DoubtLog
from .builtins.lookup import index_place
from .builtins.values import REF, VALUE, Doubt, Failure, check_size, to_number
from .engine import CIRCULAR, NOWHERE, sheet_number


@lru_cache(maxsize=1024)
def range_at(address: str) -> Range:
    sheet, _, cells = address.partition("!")
    if address == NOWHERE or not (area := read_area(cells.replace("$", ""))):
        raise Failure(REF)
    return Range(sheet_number(sheet), area)


def _address(sheet: float, top: float, left: float, height: float, width: float) -> str:
    area = Area(int(top), int(left), int(top + height) - 1, int(left + width) - 1)
    if min(top, left, height, width) < 1 or area.bottom > LAST_ROW or area.right > LAST_COLUMN:
        raise Failure(REF)
    return str(Range(int(sheet), area, one_cell=height == width == 1))


def _moved(start: int, own_size: int, by: float, size: object) -> tuple[int, int]:
    """Moves OFFSET in one direction. A negative size reaches back from the cell that it moves to."""
    wanted = own_size if size == OMITTED else to_number(size)
    if (by < 0 and by % 1) or (wanted < 1 and wanted % 1):
        raise Doubt("it gives OFFSET a fraction that is negative, or a size between 0 and 1")
    start, count = start + int(by), int(wanted)
    return (start + count + 1, -count) if count < 0 else (start, count)


def _offset(base: str, down: float, across: float, height: object, width: object) -> str:
    sheet, area, *_ = range_at(base)
    top, rows = _moved(area.top, area.height, down, height)
    left, columns = _moved(area.left, area.width, across, width)
    return _address(sheet, top, left, rows, columns)


def _shaped(base: str, model: str) -> str:
    sheet, area, *_ = range_at(base)
    shape = range_at(model).area
    if area.top + shape.height - 1 > LAST_ROW or area.left + shape.width - 1 > LAST_COLUMN:
        raise Doubt("the range that it adds up would pass the end of the sheet")
    return _address(sheet, area.top, area.left, shape.height, shape.width)


def _indexed(base: str, *indices: float) -> str:
    sheet, area, *_ = range_at(base)
    row, column = index_place(area.height, area.width, *indices)
    top, left = area.top + max(row - 1, 0), area.left + max(column - 1, 0)
    return _address(sheet, top, left, 1 if row else area.height, 1 if column else area.width)


def _spanned(first: str, last: str) -> str:
    one, other = range_at(first), range_at(last)
    if one.sheet != other.sheet:
        raise Failure(VALUE)
    tops, lefts, bottoms, rights = zip(one.area, other.area, strict=True)
    return str(Range(one.sheet, Area(min(tops), min(lefts), max(bottoms), max(rights))))


class Addressing:
    def __init__(self, context: Context, doubts: DoubtLog) -> None:
        self.context, self.doubts = context, doubts
        self.watched: list[Range] | None = None  # the ranges that a watched formula reads

    def functions(self) -> list[BuiltIn]:
        return [
            BuiltIn("AREA", [NUMBER] * 5, _address),
            BuiltIn("MOVED", [TEXT, NUMBER, NUMBER, SCALAR, SCALAR], _offset),
            BuiltIn("SHAPED", [TEXT, TEXT], _shaped),
            BuiltIn("INDEXED", [TEXT, NUMBER], _indexed, optional=[NUMBER, NUMBER]),
            BuiltIn("SPANNED", [TEXT, TEXT], _spanned),
            BuiltIn("TARGET", [NUMBER, TEXT], self._target, optional=[FLAG]),
            BuiltIn("READ", [TEXT, NUMBER, NUMBER, NUMBER], self._read),
            BuiltIn("ROW.OF", [TEXT], lambda address: range_at(address).area.top),
            BuiltIn("COLUMN.OF", [TEXT], lambda address: range_at(address).area.left),
            BuiltIn("ROWS.OF", [TEXT], lambda address: range_at(address).area.height),
            BuiltIn("COLUMNS.OF", [TEXT], lambda address: range_at(address).area.width),
        ]

    def _read(self, address: str, sheet: float, row: float, column: float) -> bool:
        """Checks and records an address that the formula in the given cell is about to read."""
        found = range_at(address)
        if found.sheet == sheet and found.area.holds(int(row), int(column)):  # The engine finds only longer circles.
            self.doubts.note("X.READ", CIRCULAR)
        height = found.area.height
        check_size(self.context.sheets[found.sheet].last_row if height == LAST_ROW else height, found.area.width)
        if self.watched is not None:
            self.watched.append(found)
        return True

    def _target(self, sheet: float, text: str, a1_style: bool = True) -> str:
        """Turns INDIRECT's text into an address on the engine's sheets."""
        if not a1_style or "[" in text:
            raise Doubt("it gives INDIRECT an R1C1 address, a table or another workbook")
        try:
            found = resolve(text.strip(), self.context.workbook, Place(int(sheet), 1, 1))
            if isinstance(found, Name):
                found = resolve(found.formula, self.context.workbook, Place(int(sheet), 1, 1))
                if isinstance(found, Name) or not found[0].fixed:
                    raise Doubt("it gives INDIRECT a name that is not a fixed range")
        except (Unsupported, Broken):
            raise Failure(REF) from None
        if len(found) > 1 or found[0].sheet not in self.context.sheets:
            raise Failure(REF)
        return str(found[0])
