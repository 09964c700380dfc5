"""Sizes to adopt: rounded as a workshop would make them, and large enough for the checks that the books leave out.

Rounding one size up can overstress another part, so each rule takes the sizes that are settled before it.
"""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from xl_joints.core.kinds import Count, Flag, Length
from xl_joints.core.rule import rule
from xl_joints.core.units import BOOKS, System
from xl_joints.core.vocabulary import (
    amount,
    at_most,
    cbrt,
    given_or,
    less,
    maximum,
    pi,
    round_up,
    sqrt,
    step,
    where,
)

from . import axles, checks, cotters, pins, rivets, splices
from .rivet_rows import Rows, first_rivets, fullest, rivet_count
from .terms import Bearing, Bending, Load, Shear, Tension, circle_area, circle_diameter, plate

Inches = Annotated[bool, Flag("whether sizes are rounded to fractions of an inch, not to millimetres")]
_MOST_ROWS = 4  # more would make a long joint, whose rivets carry less


def _rounded(size: float, inches: bool, units: System) -> float:
    fine = where(inches, amount(1 / 16, "in", units), amount(1, "mm", units))
    grain = where(at_most(size, 80 * fine), fine, where(inches, 4.0, 5.0) * fine)
    grain = step("grain", grain, Length("step to which the size is rounded"))
    return where(size > 0, round_up(maximum(size, where(inches, 3.0, 5.0) * fine) / grain) * grain, 0.0)


class RoundSize(NamedTuple):
    rounded: Annotated[float, Length("the size, rounded up")]


@rule("Workshop practice", returns="rounded")
def round_size(
    size: Annotated[float, Length("the size that is needed", zero=True)],
    inches: Inches = False,
    *,
    units: System = BOOKS,
) -> RoundSize:
    """A size rounded up: to 1 mm, and above 80 mm to 5 mm; or to 1/16 in, and above 5 in to 1/4 in.

    No part is made under 5 mm or 3/16 in. A size of 0 stays 0.

    >>> round(round_size(3.047).rounded, 6)
    3.1
    """
    return RoundSize(_rounded(size, inches, units))


class CotterRod(NamedTuple):
    size: Annotated[float, Length("diameter, side or width that the rod needs at the slot")]
    h: cotters.End


@rule("After Barkhausen eq. 135–137", returns="size h")
def cotter_rod(
    P: Load,
    shape: checks.RodShape,
    delta: cotters.Delta,
    s1: Tension,
    s2: Bearing,
    t: Shear,
    thickness: checks.FlatThickness = None,
) -> CotterRod:
    """The rod for a cotter whose thickness is settled.

    >>> round(cotter_rod(3500, "round", 1, 800, 1200, 640).size, 2)
    3.08
    """
    if shape == "flat":
        through = checks.flat_thickness(thickness)
        size = delta + P / (through * s1)
    else:
        fullness = pi / 4 if shape == "round" else 1.0
        in_tension = (delta + sqrt(delta**2 + 4 * fullness * P / s1)) / (2 * fullness)
        size = through = maximum(in_tension, P / (delta * s2))
    return CotterRod(size, h=P / (through * t))


class CotterBending(NamedTuple):
    b: cotters.Width


@rule("Derived", returns="b")
def cotter_bending(
    P: Load,
    through: checks.Through,
    delta: cotters.Delta,
    seat: checks.Seat,
    sb: Bending,
    t: Shear,
    parts: cotters.Parts = 1,
) -> CotterBending:
    """The width that a cotter needs for bending, for shear and for its proportions.

    >>> round(cotter_bending(3500, 3.2, 1, 1.5, 800, 640).b, 2)
    4.51
    """
    bent = sqrt(6 * parts * checks.cotter_moment(P, through, seat) / (delta * sb))
    least = cotters.cotter_width(delta, delta, parts).width
    return CotterBending(maximum(bent, cotters.width_in_double_shear(P, delta, t), least))


class PinSizes(NamedTuple):
    d: pins.Diameter
    eye: pins.Eye
    strap: pins.Strap
    doubler: Annotated[float, Length("thickness of the doubler on each face of the gusset")]


@rule("Derived", returns="d eye strap doubler")
def pin_sizes(
    P: Load,
    gusset: rivets.Gusset,
    s2: Bearing,
    t: Shear,
    sb: Bending,
    inches: Inches = False,
    d: Annotated[float | None, Length("diameter of the pins, if it is settled")] = None,
    eye: Annotated[float | None, Length("thickness of the eye, if it is settled")] = None,
    strap: Annotated[float | None, Length("thickness of each strap, if it is settled")] = None,
    doubler: Annotated[float | None, Length("thickness of each doubler, if it is settled", zero=True)] = None,
    *,
    units: System = BOOKS,
) -> PinSizes:
    """Rounded sizes for an eye that two straps and two pins hold to a gusset.

    The plates are sized for the pin at which bearing and bending are both fully used. The pins then grow until both
    carry bending and shear together, between those plates as rounded.

    >>> [round(size, 6) for size in pin_sizes(5000, 1, 1140, 600, 750)]
    [3.6, 1.5, 0.8, 0.5]
    """
    balanced = maximum(sqrt(P * sqrt(8 / (pi * s2 * sb))), circle_diameter(P / (2 * t)))
    trial = step("trial", given_or(d, balanced), Length("diameter for which the plates are sized"))
    needed = step("required", pins.bearing_thickness(P, trial, s2), Length("thickness that this pin needs"))
    eye = step("eye", given_or(eye, _rounded(needed, inches, units)), Length("thickness of the eye"))
    strap = step("strap", given_or(strap, _rounded(needed / 2, inches, units)), Length("thickness of each strap"))
    lacking = where(less(gusset, eye), (eye - gusset) / 2, 0.0)
    doubler = step("doubler", given_or(doubler, _rounded(lacking, inches, units)), Length("thickness of each doubler"))
    pack = gusset + 2 * doubler
    apart = maximum(eye, pack)
    arm = maximum(*((apart + strap) / 2 - inner / 4 for inner in (eye, pack)))
    arm = step("arm", arm, Length("lever arm of half the load, at the worse pin"))
    bent = step("bent", cbrt(16 * P * arm / (pi * sb)), Length("diameter for bending alone"))
    # Both stresses fall at least with the square of the diameter.
    excess = pins.combined_stress(1.0, P / (2 * circle_area(bent) * sb))
    return PinSizes(given_or(d, _rounded(maximum(trial, bent * sqrt(excess)), inches, units)), eye, strap, doubler)


class RivetLayout(NamedTuple):
    row_count: Annotated[float, Count("rows")]
    per_row: Annotated[float, Count("rivets in each row")]
    following: Annotated[float, Count("such rows that follow, if the first has one rivet")]


@rule("Workshop practice", returns="row_count per_row", later_results="following")
def rivet_layout(n: rivets.Rivets) -> RivetLayout:
    """Two to four equal rows that hold so many rivets or more.

    Esselborn starts a flat with a row of one rivet, which weakens it least. `following` is for such a pattern, as 1+2+2.

    >>> rivet_layout(5)
    RivetLayout(row_count=3.0, per_row=2.0, following=2.0)
    """
    per_row = round_up(n / _MOST_ROWS)
    return RivetLayout(maximum(2, round_up(n / per_row)), per_row, round_up(maximum(1, n - 1) / per_row))


class SpliceWidth(NamedTuple):
    width: Annotated[float, Length("width that both parts need")]


@rule("After Barkhausen art. 232", returns="width", later_arguments="spreads pitch")
def splice_width(
    P: Load,
    rows: Rows,
    d: rivets.Diameter,
    thickness: Annotated[float, plate("thickness of the member")],
    other: Annotated[float, plate("thickness of what it is riveted to")],
    s1: Tension,
    spreads: Annotated[bool, Flag("whether the other part is a gusset, as wide as the load spreads")] = False,
    pitch: Annotated[float | None, Length("distance between the rows, for that spread; 3 d if left out")] = None,
) -> SpliceWidth:
    """The width at which both parts of a splice hold at every row, and its holes are 2.4 d apart.

    >>> splice_width(21000, (1, 2, 3, 4), 2, 1.4, 1.2, 1000).width
    25.5
    """
    n = rivet_count(rows)

    def at_worst_row(met: Sequence[int], own: float) -> float:
        ahead = [0.0, *(first_rivets(met, place) for place in range(1, len(met)))]
        return maximum(*(holes * d + P * (1 - gone / n) / (own * s1) for holes, gone in zip(met, ahead, strict=True)))

    member = step("member", at_worst_row(rows, thickness), Length("width that the member needs"))
    beyond = step("beyond", at_worst_row(rows[::-1], other), Length("width that the other part needs"))
    beyond = where(spreads, beyond - splices.spread_beyond(rows, d, pitch), beyond)
    return SpliceWidth(maximum(member, beyond, 2.4 * fullest(rows) * d))


class AxleCollar(NamedTuple):
    collar: Annotated[float, Length("height of the collar at each journal")]


@rule("Derived from Reuleaux § 130", returns="collar")
def axle_collar(
    Q: axles.AxleLoad,
    a1: axles.ToHub1,
    a2: axles.ToHub2,
    b: axles.Hub,
    sb: Bending,
    d1: Annotated[float, Length("diameter of journal 1")],
    d2: Annotated[float, Length("diameter of journal 2")],
    ratio: axles.Ratio = 1.5,
) -> AxleCollar:
    """The collars from which straight cones to the hub are strong enough all along.

    Such a cone touches the profile of uniform strength at the hub. At the journal's middle it would be 2/3 as thick.

    >>> round(axle_collar(6600, 1200, 600, 330, 3, 75, 110).collar)
    30
    """
    axles.clear_of_hub("a1", a1, b)
    axles.clear_of_hub("a2", a2, b)

    def on_side(P: float, d: float, to_hub: float) -> float:
        at_hub = cbrt(32 * P * to_hub / (pi * sb))
        return (at_hub * (2 + ratio * d / (2 * to_hub)) / 3 - d) / 2

    P1, P2 = axles.simple_reactions(Q, a1, a2)
    return AxleCollar(maximum(0, on_side(P1, d1, a1 - b / 2), on_side(P2, d2, a2 - b / 2)))
