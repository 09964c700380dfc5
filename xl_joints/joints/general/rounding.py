"""Sizes rounded up, as a workshop would make them."""

from typing import Annotated, NamedTuple

from xl_joints.core.kinds import Flag, Length
from xl_joints.core.rule import rule
from xl_joints.core.units import BOOKS, System
from xl_joints.core.vocabulary import amount, at_most, maximum, round_up, step, where

Inches = Annotated[bool, Flag("whether sizes are rounded to fractions of an inch, not to millimetres")]


def rounded_up(size: float, inches: bool, units: System) -> float:
    fine = where(inches, amount(1 / 16, "in", units), amount(1, "mm", units))
    grain = where(at_most(size, 80 * fine), fine, where(inches, 4.0, 5.0) * fine)
    grain = step("grain", grain, Length("step to which the size is rounded", symbol="z"))
    return where(size > 0, round_up(maximum(size, where(inches, 3.0, 5.0) * fine) / grain) * grain, 0.0)


class RoundSize(NamedTuple):
    rounded: Annotated[float, Length("the size, rounded up", symbol="l")]


@rule("Workshop practice", returns="rounded")
def round_size(
    size: Annotated[float, Length("the size that is needed", zero=True, symbol="D", typical=6)],
    inches: Inches = False,
    *,
    units: System = BOOKS,
) -> RoundSize:
    """A size rounded up: to 1 mm, and above 80 mm to 5 mm; or to 1/16 in, and above 5 in to 1/4 in.

    No part is made under 5 mm or 3/16 in. A size of 0 stays 0.

    >>> round_size(3.047).rounded
    3.1
    """
    return RoundSize(rounded_up(size, inches, units))
