"""Splits rows that all have their formulas in the same columns, so that a long list can be handled a column at a time."""

from collections.abc import Iterable
from typing import NamedTuple

from .worksheet import FORMULA_CELL

_STRIDE = FORMULA_CELL.groups + 1  # what stands before a cell, and the cell's parts
_FEWEST_ROWS = 8


class FormulaColumn(NamedTuple):
    """Each list holds one group of `FORMULA_CELL` for all the column's cells, from the top down."""

    letters: str
    cell_attributes: list[str]
    formula_attributes: list[str]
    texts: list[str]
    rests: list[str]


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
        self.rows = list(map(str, range(self.top, self.top + height)))
        starts = range(0, self._step, _STRIDE)
        if letters == letters[:width] * height and all(parts[at + 2 :: self._step] == self.rows for at in starts):
            self.columns = [
                FormulaColumn(parts[at + 1], *(parts[at + part :: self._step] for part in range(3, _STRIDE)))
                for at in starts
            ]

    def with_cells(self, cells: Iterable[list[str]]) -> str:
        """Returns the rows' XML, with these cells in place of each column's own."""
        width = len(self.columns)
        pieces = [""] * (2 * width * len(self.rows) + 1)
        pieces[::2] = self._parts[::_STRIDE]
        for place, column in enumerate(cells):
            pieces[2 * place + 1 :: 2 * width] = column
        return "".join(pieces)
