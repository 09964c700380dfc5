"""Calculates sums, and the other summaries of a list of numbers."""

import math
import operator
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import Any

from .arguments import ARRAY, NUMBER, RANGE
from .blocks import Block
from .definition import numeric
from .numbers import last_sum, numbers_in
from .values import NA, NUM, NUMBERS, VALUE, Doubt


def added(numbers: Iterable[float]) -> float:
    """Adds one after the other, as Excel does. Python's own sum is more exact, and so rounds differently."""
    return reduce(operator.add, numbers, 0.0)


def total(numbers: list[float]) -> float:
    """SUM's last addition, like a formula's, gives 0 where the result is only noise. SUMIF's and SUMPRODUCT's do not."""
    return last_sum(added(numbers[:-1]), numbers[-1]) if numbers else 0.0


def may_cancel(result: Any, least: Any) -> bool:
    """Says whether the engine's sum is so small beside a negative term that the order of adding may matter."""
    return type(result) in NUMBERS and type(least) in NUMBERS and abs(result) < -1e-6 * least


def _variance(numbers: list[float], lost: int) -> float:
    mean = added(numbers) / len(numbers)
    return math.fsum((number - mean) ** 2 for number in numbers) / (len(numbers) - lost)


def _mode(numbers: list[float]) -> Any:
    return next((number for number, count in Counter(numbers).most_common(1) if count > 1), NA)


def _between(numbers: list[float], place: float) -> Any:
    """Interpolates at a place in the sorted numbers, counted from 0."""
    place = round(place) if abs(place - round(place)) < 1e-12 else place
    if not 0 <= place <= len(numbers) - 1:
        return NUM
    ranked = sorted(numbers)
    low, high = ranked[math.floor(place)], ranked[math.ceil(place)]
    return float(low + place % 1 * (high - low))


def _in_order(descending: bool, numbers: list[float], place: float) -> Any:
    if place % 1:
        raise Doubt("it gives LARGE or SMALL a place that is not whole")
    return sorted(numbers, reverse=descending)[int(place) - 1] if 1 <= place <= len(numbers) else NUM


def _inclusive(numbers: list[float], share: float) -> Any:
    return _between(numbers, share * (len(numbers) - 1)) if 0 <= share <= 1 else NUM


def _exclusive(numbers: list[float], share: float) -> Any:
    return _between(numbers, share * (len(numbers) + 1) - 1)


SUMMARIES: dict[str, Callable[[list[float]], Any]] = {
    "AVERAGE": lambda numbers: added(numbers) / len(numbers),
    "MAX": lambda numbers: float(max(numbers, default=0)),
    "MIN": lambda numbers: float(min(numbers, default=0)),
    "PRODUCT": lambda numbers: float(math.prod(numbers)) if numbers else 0.0,
    "STDEV.S": lambda numbers: math.sqrt(_variance(numbers, 1)),
    "STDEV.P": lambda numbers: math.sqrt(_variance(numbers, 0)),
    "SUM": total,
    "VAR.S": lambda numbers: _variance(numbers, 1),
    "VAR.P": lambda numbers: _variance(numbers, 0),
    "MEDIAN": lambda numbers: _inclusive(numbers, 0.5),
    "MODE.SNGL": _mode,
}
RANKINGS: dict[str, Callable[[list[float], float], Any]] = {
    "LARGE": partial(_in_order, True),
    "SMALL": partial(_in_order, False),
    "PERCENTILE.INC": _inclusive,
    "QUARTILE.INC": lambda numbers, quarter: _inclusive(numbers, quarter // 1 / 4),
    "PERCENTILE.EXC": _exclusive,
    "QUARTILE.EXC": lambda numbers, quarter: _exclusive(numbers, quarter // 1 / 4),
}


def _of_blocks(summary: Callable[[list[float]], Any], *blocks: Block) -> Any:
    return summary(numbers_in([cell for block in blocks for row in block.rows for cell in row]))


def _ranked(name: str, block: Block, place: float) -> Any:
    numbers = numbers_in(block.cells)
    if len(block.cells) == 1 and not numbers:
        raise Doubt(f"it gives {name} one value that is not a number")
    return RANKINGS[name](numbers, place)


for _name in ("SUM", "MIN", "MAX", "AVERAGE"):
    numeric(_name, RANGE, repeated=[RANGE], native=True, takes_sheets=True)(partial(_of_blocks, SUMMARIES[_name]))
for _name in RANKINGS:
    numeric(_name, ARRAY, NUMBER)(partial(_ranked, _name))
numeric("PERCENTILE", ARRAY, NUMBER)(partial(_ranked, "PERCENTILE.INC"))
numeric("QUARTILE", ARRAY, NUMBER)(partial(_ranked, "QUARTILE.INC"))


@numeric("SUMPRODUCT", ARRAY, repeated=[ARRAY])
def sumproduct(*blocks: Block) -> Any:
    for block in blocks:
        numbers_in(block.cells)
    if len({(block.height, block.width) for block in blocks}) > 1:
        return VALUE
    if blocks[0].height * blocks[0].width == 1 and any(type(block.cells[0]) not in NUMBERS for block in blocks):
        raise Doubt("it gives SUMPRODUCT a single value that is not a number, which counts as 0 only in a range")
    products = zip(*(block.cells for block in blocks), strict=False)
    return added(math.prod(cells) for cells in products if all(type(cell) in NUMBERS for cell in cells))
