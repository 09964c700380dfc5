"""Moves a formula's relative references, as filling it down or across does."""

import re
from itertools import repeat

from .addresses import LAST_COLUMN, LAST_ROW, column_letters, column_number
from .formulas import QUOTED

_COLUMN, _ROW = r"(\$?)([A-Za-z]{1,3})", r"(\$?)([0-9]{1,7})"
_REFERENCE = re.compile(
    rf"{QUOTED}|(?<![\w.$\\?])(?:{_COLUMN}{_ROW}|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[\\?])", re.S
)
_ROW_GROUPS = (4, 10, 12)  # The other even groups are columns, and each odd one is the $ before the next.


def _relative_parts(formula: str) -> list[tuple[int, int, bool, int]]:
    """Finds each row and column that has no $. Gives its start, its end, whether it is a row, and its number."""
    parts = []
    for match in _REFERENCE.finditer(formula):
        found = [(group, group in _ROW_GROUPS) for group in range(2, 13, 2) if match[group]]
        numbered = [(at, is_row, int(match[at]) if is_row else column_number(match[at])) for at, is_row in found]
        if all(1 <= number <= (LAST_ROW if is_row else LAST_COLUMN) for _, is_row, number in numbered):
            parts += [(*match.span(at), is_row, number) for at, is_row, number in numbered if not match[at - 1]]
    return parts


def shifted(formula: str, down: int, across: int) -> str:
    """References wrap round the sheet's edges, as those in defined names do.

    >>> shifted('LOG10(A1)+$B2&"C3"', 2, 1)
    'LOG10(B3)+$B4&"C3"'
    """
    if not down and not across:
        return formula
    pieces, done = [], 0
    for start, end, is_row, number in _relative_parts(formula):
        row, column = (number + down - 1) % LAST_ROW + 1, (number + across - 1) % LAST_COLUMN + 1
        pieces += [formula[done:start], str(row) if is_row else column_letters(column)]
        done = end
    return "".join(pieces) + formula[done:]


class RowPattern:
    """A pattern gives a formula for any row of its column. Formulas with the same `key` are filled down from one another."""

    def __init__(self, formula: str, row: int) -> None:
        self._between, self._offsets, done = [], [], 0
        for start, end, is_row, number in _relative_parts(formula):
            if is_row:
                self._between.append(formula[done:start])
                self._offsets.append(number - row)
                done = end
        self._between.append(formula[done:])
        self._template = "%d".join(piece.replace("%", "%%") for piece in self._between)
        self._own_row_only = not any(self._offsets)
        self.key = (self._template, tuple(self._offsets))

    def in_rows(self, rows: list[str]) -> list[str]:
        if self._own_row_only:
            return list(map(str.join, rows, repeat(self._between)))
        return [self.at(int(row)) for row in rows]

    def at(self, row: int) -> str:
        if self._own_row_only:
            return str(row).join(self._between)
        return self._template % tuple([(row + offset - 1) % LAST_ROW + 1 for offset in self._offsets])
