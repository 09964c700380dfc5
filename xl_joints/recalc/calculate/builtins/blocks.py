"""Searches ranges and arrays, with indexes that keep thousands of formulas quick, and with Excel's wildcards."""

import math
import operator
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from .values import NUMBERS, check_size, compare, match_key, number_in, rank, shown_digits

Index = dict[Any, list[int]]


def criterion_key(value: Any) -> Any:
    """Returns a key that is equal for values that COUNTIF treats as the same, such as the text "12" and the number 12."""
    number = value if type(value) in NUMBERS else number_in(value) if type(value) is str else None
    return match_key(value) if number is None else shown_digits(number)


def _shown(cells: list[Any]) -> list[float]:
    return [shown_digits(cell) if type(cell) in NUMBERS else math.nan for cell in cells]


class Block:
    """Rows and columns count from 0. `rows` may stop short of `height`, and the cells below are then empty."""

    _searches = 0

    def __init__(self, value: Any, height: int = 0) -> None:
        self.rows: list[list[Any]] = value if type(value) is list else [[value]]
        self.height = height or len(self.rows)
        self.width = len(self.rows[0])
        self.used = len(self.rows) * self.width

    def at(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) else None

    def entry(self, place: int) -> Any:
        return self.at(*divmod(place, self.width))

    def all_rows(self) -> list[list[Any]]:
        check_size(self.height, self.width)
        return self.rows + [[None] * self.width] * (self.height - len(self.rows))

    @cached_property
    def cells(self) -> list[Any]:
        """Lists the cells row by row, as far as `rows` goes."""
        return [cell for row in self.rows for cell in row]

    @cached_property
    def shown(self) -> list[float]:
        """Lists the cells rounded to 15 digits. A cell without a number becomes NaN, which fails every comparison."""
        return _shown(self.cells)

    def is_searched_again(self) -> bool:
        """An index pays only from the second search on."""
        self._searches += 1
        return self._searches > 1

    @cached_property
    def rises(self) -> bool:
        """Says whether all cells are numbers, each larger than the one before."""
        return not math.isnan(self.shown[0]) and all(map(operator.lt, self.shown, self.shown[1:]))

    @cached_property
    def first_column(self) -> "Block":
        return self if self.width == 1 else Block([row[:1] for row in self.rows], self.height)

    @cached_property
    def first_row(self) -> "Block":
        return Block(self.rows[:1])

    @cached_property
    def _indexes(self) -> dict[Callable[[Any], Any], Index]:
        return {}

    def index(self, key: Callable[[Any], Any]) -> Index:
        """Maps each value to its places in `cells`."""
        if key not in self._indexes:
            index = self._indexes[key] = {}
            for place, cell in enumerate(self.cells):
                index.setdefault(key(cell), []).append(place)
        return self._indexes[key]

    def find(self, value: Any, key: Callable[[Any], Any] = match_key) -> list[int]:
        """Returns the places of a value, in order."""
        return self.index(key).get(key(value), [])

    @cached_property
    def order(self) -> int:
        """Returns 1 if the cells strictly rise, -1 if they strictly fall, and otherwise 0."""
        if any(rank(cell) > 2 for cell in self.cells):
            return 0
        steps = {compare(later, earlier) for earlier, later in pairwise(self.cells)}
        return steps.pop() if len(steps) == 1 else 0

    def where(self, test: Callable[[Any], bool]) -> Iterator[int]:
        """Yields the places of the cells that pass the test, in no order. Each distinct value is tested once."""
        groups = self.index(match_key).values()
        return (place for places in groups if test(self.cells[places[0]]) for place in places)


class RunningRange(Block):
    """Holds the rows that a range such as B$2:B2 has covered so far, as its formula is filled down."""

    def extend(self, rows: list[list[Any]]) -> None:
        cells, shown, new = self.cells, self.shown, [cell for row in rows for cell in row]
        for key, index in self._indexes.items():
            for place, cell in enumerate(new, len(cells)):
                index.setdefault(key(cell), []).append(place)
        cells += new
        shown += _shown(new)
        self.rows += rows
        self.height, self.used = len(self.rows), len(cells)


class FirstRows(Block):
    """Shows the first rows of a running range. It uses that range's indexes, and copies only what is asked for."""

    def __init__(self, whole: RunningRange, height: int) -> None:
        self._whole = whole
        self.height, self.width, self.used = height, whole.width, height * whole.width

    @cached_property
    def rows(self) -> list[list[Any]]:  # type: ignore[override]
        return self._whole.rows[: self.height]

    @cached_property
    def cells(self) -> list[Any]:
        return self._whole.cells[: self.used]

    @cached_property
    def shown(self) -> list[float]:
        return self._whole.shown[: self.used]

    def at(self, row: int, column: int) -> Any:
        return self._whole.rows[row][column] if row < self.height else None

    def find(self, value: Any, key: Callable[[Any], Any] = match_key) -> list[int]:
        places = self._whole.find(value, key)
        return places[: bisect_left(places, self.used)]


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=256)
def wildcard_pattern(text: str) -> re.Pattern[str]:
    segments = [""]
    for token in re.findall(r"~.|[^~]", text, re.S):
        if token == "*":
            segments.append("")
        else:
            segments[-1] += "." if token == "?" else re.escape(token[-1])
    # Atomic groups keep a pattern with many stars from taking exponential time.
    middle = "".join(f"(?>.*?{segment})" for segment in segments[1:-1])
    return re.compile(segments[0] + middle + (".*?" + segments[-1] if len(segments) > 1 else ""), re.I | re.S)
