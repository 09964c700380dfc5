"""Describes a built-in function, and wraps our version of it so that it handles arguments, arrays and errors as Excel does."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from typing import Any, TypeVar

from xl_joints.recalc.calculate.engine import doubt_about

from .arguments import ARRAY, BRANCH, FLAG, NUMBER, RANGE, SCALAR, SCALAR_OR_ERROR, TEXT, Takes
from .blocks import Block
from .values import DIV, NA, NUM, VALUE, Doubt, Failure, check_size, to_flag, to_number, to_text, to_value

F = TypeVar("F", bound=Callable[..., Any])
OMITTED = "\ue002"  # This stands for an omitted argument, where that differs from an empty cell.
_ONLY_FLOATS = frozenset({float}).issuperset


class Kind(Enum):
    """Says which type a value is known to have, unless it is an error."""

    ANY = auto()
    NUMBER = auto()
    FLAG = auto()


@dataclass
class DoubtLog:
    """A callback does not know its cell, so this records only which functions raised a doubt, and the latest reason."""

    functions: set[str] = field(default_factory=set)
    latest: str | None = None

    def note(self, function: str, reason: str) -> None:
        self.functions.add(function)
        self.latest = reason


@dataclass
class BuiltIn:
    name: str
    required: Sequence[Takes]
    replacement: Callable[..., Any] | None = None  # our own version
    optional: Sequence[Takes] = ()
    repeated: Sequence[Takes] = ()  # These may follow any number of times.
    gives_array: bool = False
    result: Kind = Kind.ANY
    # This puts a quick path for plain numbers in front of the callback, for the few functions that fill long sheets.
    shortcut: Callable[[Callable[..., Any]], Callable[..., Any]] | None = None
    native: bool = False  # The engine's version is right. If there is a replacement too, that is for the hard cases.
    modern: bool = False  # It came to Excel together with spills.
    uses_dates: bool = False
    takes_sheets: bool = False  # It accepts a reference through several sheets, as SUM does.
    skips_errors: bool = False  # It ignores errors in its ranges, so it would also ignore a reference that failed.
    address_only: int | None = None  # Of this argument it needs only the address, and not the cells.
    if_omitted: dict[int, str] = field(default_factory=dict)  # what an omitted argument means, if not an empty cell

    def takes(self, place: int) -> Takes:
        fixed = [*self.required, *self.optional]
        return fixed[place] if place < len(fixed) else self.repeated[(place - len(fixed)) % len(self.repeated)]

    def takes_range(self, place: int) -> bool:
        return self.takes(place) in (RANGE, ARRAY)

    def takes_count(self, count: int) -> bool:
        return len(self.required) <= count and (count <= len(self.required) + len(self.optional) or bool(self.repeated))

    def callback(self, doubts: DoubtLog, to_block: Callable[[Any], Block]) -> Callable[..., Any]:
        function = self.replacement
        assert function
        by_kind = {NUMBER: to_number, TEXT: to_text, FLAG: to_flag, SCALAR: to_value, RANGE: to_block, ARRAY: to_block}
        converters: list[Callable[[Any], Any]] = []
        kinds = {*self.required, *self.optional, *self.repeated}
        takes_floats, has_branches = kinds <= {NUMBER, SCALAR, SCALAR_OR_ERROR}, BRANCH in kinds

        def apply(args: Sequence[Any], as_they_are: bool = False) -> Any:
            try:
                result = function(*args) if as_they_are else function(*map(operator.call, converters, args))
            except Failure as failure:
                return failure.error
            except ZeroDivisionError:
                return DIV
            except (OverflowError, ValueError):
                return NUM
            return NUM if type(result) is float and not math.isfinite(result) else result

        def call(*args: Any) -> Any:
            try:
                if takes_floats and _ONLY_FLOATS(map(type, args)):
                    return apply(args, True)
                while len(converters) < len(args):
                    converters.append(by_kind.get(self.takes(len(converters)), _as_it_is))
                if list in map(type, args[:1] if has_branches else args):
                    given = [Block(x) if type(x) is list and self.takes_range(at) else x for at, x in enumerate(args)]
                    return _mapped(apply, given)
                return apply(args)
            except Exception as error:  # The engine would silently turn any exception into #VALUE!.
                reason = str(error) if isinstance(error, Doubt) else f"we cannot calculate this form of {self.name}"
                doubts.note(f"X.{self.name}", reason)
                return VALUE

        return self.shortcut(call) if self.shortcut else call


def _as_it_is(value: Any) -> Any:
    """IFERROR and similar functions must not hide an error that only the engine makes."""
    if type(value) is dict and (reason := doubt_about(value)):
        raise Doubt(reason)
    return value


def _mapped(apply: Callable[[Sequence[Any]], Any], args: list[Any]) -> Any:
    """Applies a function entry by entry."""
    arrays = [arg for arg in args if type(arg) is list]
    if not arrays:
        return apply(args)
    height, width = max(map(len, arrays)), max(len(array[0]) for array in arrays)
    check_size(height, width)
    grids = [stretched(arg, height, width) for arg in args]
    return [[first(apply(entries)) for entries in zip(*rows, strict=True)] for rows in zip(*grids, strict=True)]


def stretched(value: Any, height: int, width: int) -> list[list[Any]]:
    """Brings an array to a size. A single row or column is repeated, and any other is filled up with #N/A."""
    rows = value if type(value) is list else [[value]]
    if len(rows[0]) != width:
        rows = [row * width if len(row) == 1 else (row + [NA] * width)[:width] for row in rows]
    return rows * height if len(rows) == 1 else (rows + [[NA] * width] * (height - len(rows)))[:height]


def first(value: Any) -> Any:
    return value[0][0] if type(value) is list else value


BUILT_INS: dict[str, BuiltIn] = {}
OPERATORS: dict[str, BuiltIn] = {}


def built_in(names: str, *required: Takes, **facts: Any) -> Callable[[F], F]:
    """Makes the decorated function our version of each of the `names`."""

    def define(function: F) -> F:
        for name in names.split():
            BUILT_INS[name] = BuiltIn(name, required, function, **facts)
        return function

    return define


numeric = partial(built_in, result=Kind.NUMBER)
logical = partial(built_in, result=Kind.FLAG)


def define_operator(sign: str, name: str, function: Callable[..., Any], operands: Takes, **facts: Any) -> None:
    OPERATORS[sign] = BuiltIn("OPERATOR." + name, [operands, operands], function, **facts)
