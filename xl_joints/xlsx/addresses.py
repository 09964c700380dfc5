"""Reads and writes the addresses of cells and ranges."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_CELL = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


class Place(NamedTuple):
    """A place is one cell. Sheets count from 0, and rows and columns from 1."""

    sheet: int
    row: int
    column: int


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    def cells(self) -> Iterator[tuple[int, int]]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def meets(self, other: "Area") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        first, last = cell_name(self.top, self.left), cell_name(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


@cache
def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number > 0 else ""


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def read_cell(text: str) -> tuple[int, int] | None:
    match = _CELL.fullmatch(text)
    if match and 1 <= int(match[2]) <= LAST_ROW and column_number(match[1]) <= LAST_COLUMN:
        return int(match[2]), column_number(match[1])
    return None


def read_area(text: str) -> Area | None:
    first, _, last = text.partition(":")
    start, end = read_cell(first), read_cell(last or first)
    if not start or not end:
        return None
    return Area(min(start[0], end[0]), min(start[1], end[1]), max(start[0], end[0]), max(start[1], end[1]))


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def unquoted_sheet(text: str) -> str:
    return text[1:-1].replace("''", "'") if len(text) > 1 and text[0] == text[-1] == "'" else text
