"""Splits rows that all have their formulas in the same columns, so that a long list can be handled a column at a time."""

from collections.abc import Iterable
from typing import NamedTuple

from .worksheet import FORMULA_CELL

_STRIDE = FORMULA_CELL.groups + 1  # what stands before a cell, and the cell's parts
_FEWEST_ROWS = 8
_NO_VALUE = {"", "<v/>", "<v />", "<v></v>"}


class FormulaColumn(NamedTuple):
    """Each list holds one group of `FORMULA_CELL` for all the column's cells, from the top down."""

    letters: str
    cell_attributes: list[str]
    formula_attributes: list[str]
    texts: list[str]
    rests: list[str]


class RowsWithoutValues(NamedTuple):
    """Describes like rows whose formulas all lack a value, as a program writes them. They need not be taken apart again."""

    columns: list[str]
    rows: range
    ending: str  # of each formula's cell

    def with_values(self, xml: str, columns: Iterable[list[tuple[str, str]]]) -> str:
        """`xml` must be the very rows that were described. Each value is a cell's `t` attribute, if any, and its XML."""
        *cells, rest = xml.split(self.ending)
        for place, values in enumerate(columns):
            own = slice(place, None, len(self.columns))
            cells[own] = [
                f"{_with_attribute(cell, kind) if kind else cell}</f>{value}</c>"
                for cell, (kind, value) in zip(cells[own], values, strict=True)
            ]
        return "".join(cells) + rest


def _with_attribute(xml: str, attribute: str) -> str:
    """Gives the attribute to the last cell that starts in `xml`."""
    end = xml.index(">", xml.rindex('<c r="'))
    return xml[:end] + attribute + xml[end:]


class FormulaColumns:
    """`columns` is empty if the rows are not alike."""

    def __init__(self, xml: str) -> None:
        self._parts = parts = FORMULA_CELL.split(xml)
        self.columns: list[FormulaColumn] = []
        letters = parts[1::_STRIDE]
        if not letters or (height := letters.count(letters[0])) < _FEWEST_ROWS:
            return
        width = len(letters) // height
        self._step, self.top = width * _STRIDE, int(parts[2])
        self.numbers = range(self.top, self.top + height)
        self.rows = list(map(str, self.numbers))
        starts = range(0, self._step, _STRIDE)
        if letters == letters[:width] * height and all(parts[at + 2 :: self._step] == self.rows for at in starts):
            self.columns = [
                FormulaColumn(parts[at + 1], *(parts[at + part :: self._step] for part in range(3, _STRIDE)))
                for at in starts
            ]

    def without_values(self) -> RowsWithoutValues | None:
        """Gives None unless each cell has its own formula and no value."""
        rests = {rest for column in self.columns for rest in set(column.rests)}
        attributes = {each for column in self.columns for each in set(column.cell_attributes)}
        is_typed = any(" t=" in each or " vm=" in each for each in attributes)
        if len(rests) != 1 or not rests <= _NO_VALUE or is_typed or not all(all(each.texts) for each in self.columns):
            return None
        if "</f>" in "".join(self._parts[::_STRIDE]):  # A formula stands in an odd place in its cell.
            return None
        return RowsWithoutValues([each.letters for each in self.columns], self.numbers, f"</f>{rests.pop()}</c>")

    def with_cells(self, cells: Iterable[list[str]]) -> str:
        """Returns the rows' XML, with these cells in place of each column's own."""
        width = len(self.columns)
        pieces = [""] * (2 * width * len(self.rows) + 1)
        pieces[::2] = self._parts[::_STRIDE]
        for place, column in enumerate(cells):
            pieces[2 * place + 1 :: 2 * width] = column
        return "".join(pieces)
