"""Calculates SUBTOTAL and AGGREGATE, which skip hidden rows and cells that hold other subtotals."""

from functools import cached_property
from typing import Any

from xl_joints.recalc.read.loading import Loaded
from xl_joints.xlsx.addresses import Place

from .addressing import range_at
from .builtins import BuiltIn
from .builtins.arguments import NUMBER, RANGE, TEXT
from .builtins.blocks import Block
from .builtins.numbers import numbers_in
from .builtins.sums import RANKINGS, SUMMARIES
from .builtins.values import NUMBERS, VALUE, Doubt

_BY_CODE = dict(enumerate(["AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM"], 1))
_BY_CODE |= dict(enumerate(["VAR.S", "VAR.P", "MEDIAN", "MODE.SNGL", *RANKINGS], 10))


class Subtotals:
    """Each range comes as its address and its cells. An array that is calculated has an empty address."""

    def __init__(self, loaded: Loaded) -> None:
        self.loaded = loaded

    def functions(self) -> list[BuiltIn]:
        return [
            BuiltIn("SUBTOTAL", [NUMBER], self._subtotal, repeated=[TEXT, RANGE]),
            BuiltIn("AGGREGATE", [NUMBER, NUMBER], self._aggregate, repeated=[TEXT, RANGE]),
            BuiltIn("AGGREGATE.RANKED", [NUMBER, NUMBER, TEXT, RANGE, NUMBER], self._ranked),
        ]

    @cached_property
    def _aggregates(self) -> set[Place]:
        return set(self.loaded.places_where(lambda formula: formula.translation.aggregates))

    @cached_property
    def _subtotals(self) -> set[Place]:
        return set(self.loaded.places_where(lambda formula: "X.SUBTOTAL" in formula.translation.callbacks))

    def _is_filtered(self, sheet: int) -> bool:
        in_table = any(each.filtered and each.sheet == sheet for each in self.loaded.workbook.tables.values())
        return in_table or "<filterColumn" in self.loaded.sheets[sheet].tail

    def _cells(self, address: str, block: Block, hidden_too: bool) -> dict[tuple[int, int, int], Any]:
        sheet, area, *_ = range_at(address)
        skipped = () if hidden_too else self.loaded.sheets[sheet].hidden_rows
        return {
            (sheet, row, column): cell
            for row, line in enumerate(block.rows, area.top)
            if row not in skipped
            for column, cell in enumerate(line, area.left)
            if cell is not None
        }

    def _subtotal(self, code: float, *ranges: Any) -> Any:
        cells = []
        for address, block in zip(ranges[::2], ranges[1::2], strict=True):
            found = self._cells(address, block, code < 100 and not self._is_filtered(range_at(address).sheet))
            if not self._aggregates.isdisjoint(found):
                raise Doubt("it gives SUBTOTAL a cell with AGGREGATE, which Excel may or may not leave out")
            cells += [cell for place, cell in found.items() if place not in self._subtotals]
        kind = int(code) - 100 if code > 100 else int(code)
        return _summary(_BY_CODE[kind], cells) if 1 <= kind <= 11 else VALUE

    def _kept_by(self, options: int, address: str, block: Block) -> list[Any]:
        """Odd options skip hidden rows; 2, 3, 6 and 7 skip errors; and those under 4 skip other subtotals."""
        cells = block.cells
        if address:
            cells = [
                cell
                for place, cell in self._cells(address, block, not options & 1).items()
                if options & 4 or (place not in self._subtotals and place not in self._aggregates)
            ]
        return [cell for cell in cells if type(cell) is not dict] if options & 2 else cells

    def _aggregate(self, code: float, options: float, *ranges: Any) -> Any:
        if _BY_CODE.get(int(code)) in RANKINGS:
            raise Doubt("it gives AGGREGATE a number from 14 to 19 that is calculated")
        if int(code) not in _BY_CODE or not 0 <= options < 8:
            return VALUE
        pairs = zip(ranges[::2], ranges[1::2], strict=True)
        return _summary(_BY_CODE[int(code)], [cell for pair in pairs for cell in self._kept_by(int(options), *pair)])

    def _ranked(self, code: float, options: float, address: str, block: Block, place: float) -> Any:
        if not 0 <= options < 8:
            return VALUE
        if not address and block.used == 1 and type(block.cells[0]) not in NUMBERS:
            raise Doubt("it gives AGGREGATE one calculated value that is not a number")
        return RANKINGS[_BY_CODE[int(code)]](numbers_in(self._kept_by(int(options), address, block)), place)


def _summary(name: str, cells: list[Any]) -> Any:
    if name in ("COUNT", "COUNTA"):
        return float(sum(name == "COUNTA" or type(cell) in NUMBERS for cell in cells))
    return SUMMARIES[name](numbers_in(cells))
