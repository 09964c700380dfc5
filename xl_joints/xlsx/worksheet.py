"""Streams a worksheet's XML in runs of whole rows, which the patterns here take apart.

An XML parser checks every sheet first (see `plain.py`). The few that the patterns would not match (a namespace prefix, UTF-16,
comments, cells without an address) are rewritten by lxml. All others are passed on byte for byte.
"""

import operator
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

from xl_joints.core.typed.mistyped import is_date_format
from xl_joints.files import FileError

from .addresses import LAST_COLUMN, LAST_ROW, Area, column_number, read_area
from .package import MOST_UNPACKED_PART
from .plain import PlainRows, Shapes, is_plain_head, is_well_formed
from .workbook import Workbook, whole_number

MOST_CELLS = 5_000_000
_SMALL = 2**26
# These go through an element's content tag by tag, which is several times quicker than `.*?`.
ROW = re.compile(r'<row r="([0-9]+)"([^>]*?)(?:/>|>([^<]*+(?:<(?!/row>)[^<]*+)*+)</row>)')
CELL = re.compile(r'<c r="([A-Z]+)([0-9]+)"([^>]*?)(?:/>|>([^<]*+(?:<(?!/c>)[^<]*+)*+)</c>)')
# The groups are column, row, the cell's attributes, the formula's attributes, its text, and what follows it in the cell.
FORMULA_CELL = re.compile(
    r'<c r="([A-Z]++)([0-9]++)"([^>]*+)>\s*+<f(\s[^>]*?|)(?:/>|>([^<]*+)</f>)(<v>[^<]*+</v>|.*?)</c>', re.S
)
# The next two patterns are for a sheet that we wrote, where a formula's cell has a `t` only with a value.
# This one matches only the formula, so a cell becomes a constant when the match is removed.
FORMULA_WITH_VALUE = re.compile(r'<f(?:(?<="str"><f)[^>]*+>[^<]*+</f>|[^>]*+>[^<]*+</f>(?=<v>[^<]))')
# This one has the groups of FORMULA_CELL.
CELL_WITHOUT_VALUE = re.compile(
    r'<c r="([A-Z]++)([0-9]++)"( s="[0-9]++"|)><f([^>]*+)>([^<]*+)</f>(<v></v>|<v ?/>|)</c>'
)
# A cell with one of these holds an error, an ISO date, or a picture or its like.
SPECIAL_MARKS = (' t="e"', ' t="d"', " vm=")
_ATTRIBUTE = re.compile(r'([\w:]+)="([^"]*)"')
_ROW_START = re.compile(rb'<row r="([1-9][0-9]{0,6})"([^>]*)')


@lru_cache(maxsize=4096)
def attributes(text: str) -> dict[str, str]:
    return dict(_ATTRIBUTE.findall(text))


def first_row(xml: str) -> int:
    """Returns the number of the first row in a run of them, or 0."""
    return int(found[1]) if (found := ROW.search(xml)) else 0


class Worksheet:
    """The sheet is read through once at the start, to check it and to note its size, its hidden rows and its dates."""

    def __init__(self, workbook: Workbook, number: int) -> None:
        self.workbook = workbook
        self.name, part = workbook.sheets[number]
        assert part
        self.part = part
        self._rewritten: bytes | None = None
        self._kept: list[bytes] = []  # the pieces of a sheet that is small enough to be unpacked only once
        if self._scan(workbook.package.stream(part)):
            workbook.package.plain_sheets.add(part)
        else:
            from .respelling import respelled

            workbook.package.plain_sheets.discard(part)
            workbook.package.check(part)
            self._rewritten = respelled(workbook.package, part)
            if not self._scan([self._rewritten]):
                raise workbook.package.damaged(f"the sheet {self.name} has rows or cells without a valid address")

    def _scan(self, source: Iterable[bytes]) -> bool:
        """Returns False if the sheet is not well-formed, or is not written in the plain way."""
        self.cell_count = self.last_row = 0
        self.last_column = 26
        self.has_special_cells = False
        self.hidden_rows: set[int] = set()
        self.dated: dict[int, set[int]] = {}  # rows by column
        styles = "|".join(str(style) for style, code in self.workbook.number_formats.items() if is_date_format(code))
        dated = re.compile(rf'<c r="([A-Z]+)([0-9]+)"[^>]*? s="(?:{styles})"'.encode())
        pieces = self._pieces(source)
        head, plain, is_checked = next(pieces, b""), PlainRows(), self.part in self.workbook.package.plain_sheets
        if not is_plain_head(head):
            return False
        kept: list[bytes] = []
        size = 0
        for piece in pieces:
            if piece.startswith(b"</sheetData>"):
                if not is_well_formed(head + piece):
                    return False
                self.head, self.tail, self._kept = head.decode(), piece.decode(), kept if size < _SMALL else []
                return self.last_column <= LAST_COLUMN
            if (size := size + len(piece)) < _SMALL:
                kept.append(piece)
            shapes = Shapes(piece)
            if not ((is_checked or plain.accepts(shapes)) and self._scan_rows(shapes)):
                return False
            if styles:
                for letters, row in dated.findall(piece):
                    self.dated.setdefault(column_number(letters.decode()), set()).add(int(row))
        return False

    def _scan_rows(self, shapes: Shapes) -> bool:
        rows = _ROW_START.findall(shapes.rows)
        if len(rows) != shapes.count(b"<row"):
            return False
        self.cell_count += shapes.count(b"<c ")
        self.last_column = max(self.last_column, shapes.last_column())
        self.has_special_cells |= any(mark.encode() in shapes.each_once for mark in SPECIAL_MARKS)
        if self.cell_count > MOST_CELLS:
            raise too_many_cells(self.workbook)
        numbers = [self.last_row, *(int(number) for number, _ in rows)]
        if any(map(operator.ge, numbers, numbers[1:])):
            raise self.workbook.package.damaged(f"the rows of the sheet {self.name} are out of order")
        self.last_row = numbers[-1]
        if b"hidden=" in shapes.each_once:
            self.hidden_rows |= {int(row) for row, rest in rows if b'hidden="1"' in rest or b'hidden="true"' in rest}
        return self.last_row <= LAST_ROW

    def _pieces(self, source: Iterable[bytes]) -> Iterator[bytes]:
        """Yields the head with <sheetData>, then runs of whole rows, and then the tail from </sheetData> on."""
        held, in_head = bytearray(), True
        for piece in source:
            searched = max(0, len(held) - 20)
            held += piece
            if len(held) > MOST_UNPACKED_PART:
                raise FileError(f"{self.workbook.package.name}: a row of {self.name} is larger than the limit.")
            if in_head and (start := re.compile(rb"<sheetData\s*(/?)>").search(held, searched)):
                yield bytes(held[: start.start()]) + b"<sheetData>"
                held[: start.end()] = b"</sheetData>" if start[1] else b""
                in_head, searched = False, 0
            end = held.rfind(b"</row>", searched) + len(b"</row>")
            if not in_head and end >= len(b"</row>") and held.find(b"</sheetData>", 0, end) < 0:
                yield bytes(held[:end])
                del held[:end]
        rows, end_tag, tail = bytes(held).partition(b"</sheetData>")
        yield from (piece for piece in (rows, end_tag + tail) if piece)

    def rows(self) -> Iterator[str]:
        """Yields what stands between `head` and `tail`, in runs of whole rows."""
        source = self.workbook.package.stream(self.part) if self._rewritten is None else [self._rewritten]
        pieces = self._kept or islice(self._pieces(source), 1, None)
        return (piece.decode() for piece in pieces if not piece.startswith(b"</sheetData>"))

    def merged_areas(self) -> list[Area]:
        return [area for text in re.findall(r'<mergeCell\s+ref="([^"]*)"', self.tail) if (area := read_area(text))]


def inherited_style(head: str, row_attributes: str, column: int) -> str:
    """An absent cell looks like its row or its column. A new cell needs this attribute to look the same."""
    row = attributes(row_attributes)
    style = column_formats(head).get(column, {}).get("style")
    if row.get("customFormat") in ("1", "true"):
        style = row.get("s")
    return f' s="{style}"' if style else ""


@lru_cache(maxsize=16)
def column_formats(head: str) -> dict[int, dict[str, str]]:
    """Gives the attributes of each column that has any, such as its width."""
    formats: dict[int, dict[str, str]] = {}
    for found in map(attributes, re.findall(r"<col\s([^>]*)", head)):
        first, last = (whole_number(found.get(end), 0) for end in ("min", "max"))
        formats |= dict.fromkeys(range(first, min(last, LAST_COLUMN) + 1), found)
    return formats


def too_many_cells(workbook: Workbook) -> FileError:
    return FileError(f"{workbook.package.name} has more cells than the limit of {MOST_CELLS:,}.")


def read_worksheets(workbook: Workbook) -> dict[int, Worksheet]:
    sheets = {}
    for number, sheet in enumerate(workbook.sheets):
        if sheet.part:
            sheets[number] = Worksheet(workbook, number)
            if sum(each.cell_count for each in sheets.values()) > MOST_CELLS:
                raise too_many_cells(workbook)
    return sheets
