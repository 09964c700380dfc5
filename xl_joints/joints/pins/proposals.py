"""Rounded sizes to propose for a pinned eye, large enough for the bending that the books leave out."""

from typing import Annotated, NamedTuple

from xl_joints.core.kinds import Length
from xl_joints.core.rule import rule
from xl_joints.core.units import BOOKS, System
from xl_joints.core.vocabulary import cbrt, given_or, less, maximum, pi, sqrt, step, where
from xl_joints.joints.general.rounding import Inches, rounded_up
from xl_joints.joints.rivets import sizing as rivets
from xl_joints.joints.terms import Bearing, Bending, Load, Shear, circle_area, circle_diameter

from . import sizing


class PinSizes(NamedTuple):
    d: sizing.Diameter
    eye: sizing.Eye
    strap: sizing.Strap
    doubler: Annotated[float, Length("thickness of the doubler on each face of the gusset", symbol="δₚ")]


@rule("Derived", returns="d eye strap doubler")
def pin_sizes(
    P: Load,
    gusset: rivets.Gusset,
    s2: Bearing,
    t: Shear,
    sb: Bending,
    inches: Inches = False,
    d: Annotated[float | None, Length("diameter of the pins, if it is settled")] = None,
    eye: Annotated[float | None, Length("thickness of the eye, if it is settled", symbol="δ")] = None,
    strap: Annotated[float | None, Length("thickness of each strap, if it is settled", symbol="δₛ", typical=1)] = None,
    doubler: Annotated[
        float | None, Length("thickness of each doubler, if it is settled", zero=True, symbol="δₚ", typical=1)
    ] = None,
    *,
    units: System = BOOKS,
) -> PinSizes:
    """Rounded sizes for an eye that two straps and two pins hold to a gusset.

    The plates are sized for the pin at which bearing and bending are both fully used. The pins then grow until both
    carry bending and shear together, between those plates as rounded.

    >>> pin_sizes(5000, 1, 1140, 600, 750, d=4).eye
    1.1
    """
    balanced = maximum(sqrt(P * sqrt(8 / (pi * s2 * sb))), circle_diameter(P / (2 * t)))
    trial = step("trial", given_or(d, balanced), Length("diameter for which the plates are sized", symbol="d₀"))
    needed = step(
        "required", sizing.bearing_thickness(P, trial, s2), Length("thickness that this pin needs", symbol="δᵣ")
    )

    def settled(name: str, given: float | None, least: float, meaning: str, symbol: str) -> float:
        return step(name, given_or(given, rounded_up(least, inches, units)), Length(meaning, symbol=symbol))

    eye = settled("eye", eye, needed, "thickness of the eye", "δ")
    strap = settled("strap", strap, needed / 2, "thickness of each strap", "δₛ")
    lacking = where(less(gusset, eye), (eye - gusset) / 2, 0.0)
    doubler = settled("doubler", doubler, lacking, "thickness of each doubler", "δₚ")
    pack = gusset + 2 * doubler
    apart = maximum(eye, pack)
    arm = maximum(*((apart + strap) / 2 - inner / 4 for inner in (eye, pack)))
    arm = step("arm", arm, Length("lever arm of half the load, at the worse pin", symbol="l"))
    bent = step("bent", cbrt(16 * P * arm / (pi * sb)), Length("diameter for bending alone", symbol="dₘ"))
    # Both stresses fall at least with the square of the diameter.
    excess = sizing.combined_stress(1.0, P / (2 * circle_area(bent) * sb))
    return PinSizes(given_or(d, rounded_up(maximum(trial, bent * sqrt(excess)), inches, units)), eye, strap, doubler)
