"""Wedges."""

from typing import Annotated, NamedTuple

from xl_joints.core.kinds import Angle, Choice, Count, Flag, Force, Number, Taper
from xl_joints.core.rule import rule
from xl_joints.core.vocabulary import atan, caution, less, pi, require, step, tan, where

from .terms import Load

Slope = Annotated[float, Taper("taper of one sloping face, tan α")]
Friction = Annotated[float, Number("coefficient of friction", zero=True)]

_TOO_STEEP = "taper is {} and friction is {}: the wedge cannot be driven at all, as its angles add up to 90° or more."

# Use: the flattest and the steepest taper, as 1 in so many, and who says so.
USUAL_TAPERS = {
    "cotter": (25, 20, "Barkhausen"),
    "secured": (8, 6, "Barkhausen"),
    "permanent": (100, 30, "Reuleaux"),
    "releasable": (24, 12, "Reuleaux"),
    "adjusting": (10, 5, "Rötscher"),
    "adjusting-locking": (100, 50, "Rötscher"),
    "cross-key": (20, 20, "Rötscher"),
    "shaft-key": (100, 100, "Rötscher"),
}


def _angles(taper: float, friction: float) -> tuple[float, float]:
    caution('The taper is steeper than 1:1. For 1 in 20, write "1:20" or 0.05.', when=taper > 1)
    return step("α", atan(taper), Angle("angle of the face")), step("φ", atan(friction), Angle("angle of friction"))


class WedgeForce(NamedTuple):
    drive: Annotated[float, Force("force that drives the wedge in")]
    release: Annotated[float, Force("force that draws it out; negative if it backs out by itself")]
    self_locking: Annotated[bool, Flag("whether the wedge holds by itself")]
    taper_limit: Annotated[float, Number("taper at which it stops holding")]


@rule("Reuleaux eq. 67–68", returns="drive release")
def wedge_force(
    P: Load, taper: Slope, friction: Friction = 0.1, sides: Annotated[float, Count("sloping faces", most=2)] = 1
) -> WedgeForce:
    """The forces that drive a wedge in and draw it out.

    >>> round(wedge_force(1000, 1 / 20).taper_limit, 1)
    0.2
    """
    alpha, phi = _angles(taper, friction)
    # With one sloping face, the friction of the flat one adds to its own.
    rubbing = where(sides < 2, 2 * phi, phi)
    require(less(alpha + rubbing, pi / 2), _TOO_STEEP, taper, friction)
    holds = less(alpha, rubbing)
    caution("The wedge does not hold by itself and must be secured.", when=where(holds, False, True))
    return WedgeForce(sides * P * tan(alpha + rubbing), sides * P * tan(rubbing - alpha), holds, tan(rubbing))


class WedgeAdjust(NamedTuple):
    force: Annotated[float, Force("force in the adjusting screw")]


@rule("Rötscher eq. 86", returns="force")
def wedge_adjust(
    P: Load,
    taper: Slope,
    friction: Friction = 0.1,
    friction_flat: Annotated[float | None, Number("friction on the flat face; the same if left out", zero=True)] = None,
    under_load: Annotated[bool, Flag("whether it is adjusted under load, not at standstill")] = True,
) -> WedgeAdjust:
    """The screw force on an adjusting wedge.

    >>> wedge_adjust(1000, 1 / 10, under_load=False).force
    100.0
    """
    alpha, phi = _angles(taper, friction)
    require(where(under_load, less(alpha + phi, pi / 2), True), _TOO_STEEP, taper, friction)
    flat = friction if friction_flat is None else friction_flat
    return WedgeAdjust(force=where(under_load, P * (flat + tan(alpha + phi)), P * taper))


class WedgeTaper(NamedTuple):
    flattest: Annotated[float, Number("flattest usual taper")]
    steepest: Annotated[float, Number("steepest usual taper")]


@rule("Barkhausen; Reuleaux; Rötscher", returns="flattest steepest")
def wedge_taper(use: Annotated[str, Choice("what the wedge is for", *USUAL_TAPERS)]) -> WedgeTaper:
    """The usual total taper for a use, as tan α.

    Barkhausen gives "cotter" and "secured" (held by a split pin or screw); Reuleaux "permanent" and "releasable";
    Rötscher "adjusting" (connecting rods), "adjusting-locking" (bearings), "cross-key" and "shaft-key".

    >>> wedge_taper("adjusting")
    WedgeTaper(flattest=0.1, steepest=0.2)
    """
    flattest, steepest, _ = USUAL_TAPERS[use]
    caution("Reuleaux finds tapers as steep as 1:6 here and there.", when=use == "releasable")
    return WedgeTaper(1 / flattest, 1 / steepest)
