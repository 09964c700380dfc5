"""Calculates COUNTIF, SUMIF and the other functions that take criteria."""

import operator
import re
from collections.abc import Callable
from functools import partial
from itertools import compress, count, repeat
from typing import Any

from xl_joints.core.errors import ERRORS_BY_TEXT
from xl_joints.recalc.calculate.engine import from_cell

from .arguments import RANGE, SCALAR_OR_ERROR
from .blocks import Block, criterion_key, has_wildcards, wildcard_pattern
from .definition import numeric
from .numbers import numbers_in
from .sums import SUMMARIES, added
from .values import (
    NUMBERS,
    VALUE,
    Doubt,
    Failure,
    compare,
    match_key,
    number_in,
    rank,
    refuse_maybe_number,
    shown_digits,
)

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_TEST = (RANGE, SCALAR_OR_ERROR)  # a range and its criterion
_define = partial(numeric, skips_errors=True)
_SUMMARIES = {name: SUMMARIES[name] for name in ("AVERAGE", "MIN", "MAX")} | {"SUM": added}


def _operand(text: str) -> Any:
    if (number := number_in(text)) is not None:
        return number
    if text.upper() in ERRORS_BY_TEXT:
        return from_cell(ERRORS_BY_TEXT[text.upper()])
    refuse_maybe_number(text)
    return {"true": True, "false": False}.get(text.lower(), text)


def _read(criterion: Any) -> tuple[str, Any]:
    """Splits a criterion into its sign and the value that it compares with."""
    if type(criterion) is not str:
        return "", 0.0 if criterion is None else criterion
    sign, rest = re.fullmatch("(<=|>=|<>|<|>|=|)(.*)", criterion, re.S).groups()  # type: ignore[union-attr]
    return sign, _operand(rest)


def _test(sign: str, operand: Any) -> Callable[[Any], bool]:
    if sign in _ORDERS:
        if rank(operand) == 3 or operand == "":
            raise Doubt("its criterion compares with an error value, or with nothing")
        return lambda cell: rank(cell) == rank(operand) and _ORDERS[sign](compare(cell, operand), 0)

    def matches(cell: Any) -> bool:
        if operand == "":
            return cell is None or (cell == "" and not sign)
        if type(operand) is str:
            return type(cell) is str and bool(wildcard_pattern(operand).fullmatch(cell))
        if type(operand) in NUMBERS and type(cell) is str and sign != "<>":
            cell = number_in(cell)
        if rank(cell) != rank(operand):
            return False
        return compare(cell, operand) == 0 if rank(cell) < 3 else bool(match_key(cell) == match_key(operand))

    return (lambda cell: not matches(cell)) if sign == "<>" else matches


def _passing(block: Block, sign: str, operand: Any) -> tuple[list[int], bool]:
    """Returns the places that meet a criterion, in order, and whether an empty cell meets it."""
    # The two usual kinds of criterion need no test of each cell.
    if sign in ("", "=") and operand != "" and not (type(operand) is str and has_wildcards(operand)):
        return block.find(operand, criterion_key), False
    if sign in _ORDERS and type(operand) in NUMBERS:
        return list(compress(count(), map(_ORDERS[sign], block.shown, repeat(shown_digits(operand))))), False
    test = _test(sign, operand)
    return sorted(block.where(test)), test(None)


def _matching(pairs: tuple[Any, ...], target: Block) -> tuple[list[int], int]:
    """Returns the places that meet every criterion, and how many of the empty cells below the used rows do so too."""
    blocks: tuple[Block, ...] = pairs[::2]
    if len(pairs) % 2 or any((block.height, block.width) != (target.height, target.width) for block in blocks):
        raise Failure(VALUE)
    used = max(block.used for block in (*blocks, target))
    places: list[int] | None = None
    empty_ones = target.height * target.width - used
    for block, criterion in zip(blocks, pairs[1::2], strict=True):
        passing, takes_empty = _passing(block, *_read(criterion))
        if takes_empty:
            passing = [*passing, *range(block.used, used)]
        else:
            empty_ones = 0
        places = passing if places is None else sorted(set(places).intersection(passing))
    return places or [], empty_ones


@_define("COUNTIF", *_TEST)
@_define("COUNTIFS", *_TEST, repeated=_TEST)
def countifs(*pairs: Any) -> float:
    places, empty_ones = _matching(pairs, pairs[0])
    return float(len(places) + empty_ones)


def _summary_ifs(name: str, target: Block, *pairs: Any) -> Any:
    return _SUMMARIES[name](numbers_in([target.entry(place) for place in _matching(pairs, target)[0]]))


def _summary_if(name: str, block: Block, criterion: Any, target: Block | None = None) -> Any:
    if target and (target.height, target.width) != (block.height, block.width):
        raise Doubt(f"the two ranges of its {name}IF differ in size")
    return _summary_ifs(name, target or block, block, criterion)


_define("COUNTBLANK", RANGE)(lambda block: countifs(block, ""))
for _name in _SUMMARIES:
    _define(f"{_name}IFS", RANGE, *_TEST, repeated=_TEST)(partial(_summary_ifs, _name))
for _name in ("SUM", "AVERAGE"):
    _define(f"{_name}IF", *_TEST, optional=[RANGE], address_only=2)(partial(_summary_if, _name))
