"""Rivets and pins by EN 1993-1-8:2005. The rules were taken from secondary sources, not from an official copy."""

from typing import Annotated, NamedTuple

from xl_joints.core.kinds import Force, Length, Moment, Number, Stress
from xl_joints.core.rule import rule
from xl_joints.core.vocabulary import at_most, caution, minimum, require, sqrt, step

from . import pins
from .terms import Planes, circle_area, circle_modulus
from .verdicts import Capacity, Governs, Holds, Unchecked, Utilisation, verdict

GammaM2 = Annotated[float, Number("partial factor for fasteners")]
_SECONDARY = "Taken from secondary sources: compare with the standard and its national annex."


def _least_spacing(name: str, spacing: float, factor: float, d0: float) -> None:
    message = f"{name} is {{}} {{length}}, but table 3.3 asks for at least {factor}·d0, {{}} {{length}}."
    require(at_most(factor * d0, spacing), message, spacing, factor * d0)


class Ec3Rivet(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_shear: Annotated[float, Number("rivet in shear")]
    u_bearing: Annotated[float, Number("bearing in the hole")]
    shear: Annotated[float, Force("design resistance in shear")]
    bearing: Annotated[float, Force("design resistance in bearing")]


@rule("EN 1993-1-8 table 3.4", returns="utilisation")
def ec3_rivet(
    F: Annotated[float, Force("design force on one rivet")],
    d: Annotated[float, Length("nominal diameter of the rivet")],
    d0: Annotated[float, Length("diameter of the hole")],
    thickness: Annotated[float, Length("least total thickness that bears in one direction")],
    fur: Annotated[float, Stress("ultimate strength of the rivet")],
    fu: Annotated[float, Stress("ultimate strength of the plate")],
    e1: Annotated[float, Length("end distance, along the force")],
    e2: Annotated[float, Length("edge distance, across the force")],
    p1: Annotated[float | None, Length("spacing along the force")] = None,
    p2: Annotated[float | None, Length("spacing across the force")] = None,
    planes: Planes = 1,
    gamma_M2: GammaM2 = 1.25,
) -> Ec3Rivet:
    """One rivet in shear and bearing, by Eurocode 3.

    Old rivet steel can be weaker than the 400 MPa that the code allows, which is why `fur` has no default.

    >>> round(ec3_rivet(50000, 19, 20, 10, 400, 360, 40, 30).shear, 2)
    60318.58
    """
    caution(_SECONDARY)
    require(at_most(d, d0), "d is {} {length}, but the hole d0 is only {} {length}.", d, d0)
    _least_spacing("e1", e1, 1.2, d0)
    _least_spacing("e2", e2, 1.2, d0)
    along, across = [e1 / (3 * d0)], [2.8 * e2 / d0 - 1.7]
    if p1 is not None:
        _least_spacing("p1", p1, 2.2, d0)
        along.append(p1 / (3 * d0) - 0.25)
    if p2 is not None:
        _least_spacing("p2", p2, 2.4, d0)
        across.append(1.4 * p2 / d0 - 1.7)
    alpha_b = step("αb", minimum(*along, fur / fu, 1), Number("factor for the spacing along the force"))
    k1 = step("k1", minimum(*across, 2.5), Number("factor for the spacing across the force"))
    shear = planes * 0.6 * fur * circle_area(d0) / gamma_M2
    bearing = k1 * alpha_b * fu * d * thickness / gamma_M2
    u_shear, u_bearing = F / shear, F / bearing
    beyond = "net section, long joints, packing, the limit for a single lap with one row"
    return Ec3Rivet(*verdict(F, beyond, shear=u_shear, bearing=u_bearing), u_shear, u_bearing, shear, bearing)


class Ec3Pin(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_shear: Annotated[float, Number("pin in shear")]
    u_eye: Annotated[float, Number("bearing in the eye")]
    u_strap: Annotated[float, Number("bearing in the straps")]
    u_bending: Annotated[float, Number("pin in bending")]
    u_combined: Annotated[float, Number("pin in shear and bending together")]
    shear: Annotated[float, Force("design resistance of one shear plane")]
    bending: Annotated[float, Moment("design resistance in bending")]


@rule("EN 1993-1-8 table 3.10", returns="utilisation")
def ec3_pin(
    F: Annotated[float, Force("design force on the pin")],
    d: pins.Diameter,
    eye: pins.Eye,
    strap: pins.Strap,
    gap: pins.Gap,
    fy: Annotated[float, Stress("yield strength of the plates")],
    fyp: Annotated[float, Stress("yield strength of the pin")],
    fup: Annotated[float, Stress("ultimate strength of the pin")],
    gamma_M0: Annotated[float, Number("partial factor for yielding")] = 1,
    gamma_M2: GammaM2 = 1.25,
) -> Ec3Pin:
    """A pin in double shear, by Eurocode 3.

    >>> round(ec3_pin(100000, 40, 20, 10, 1, 235, 235, 360).u_eye, 3)  # 100 kN on 1.5 × 20 × 40 × 235 N
    0.355
    """
    caution(_SECONDARY)
    shear = 0.6 * circle_area(d) * fup / gamma_M2
    bending = 1.5 * circle_modulus(d) * fyp / gamma_M0

    def bearing(thickness: float) -> float:
        return 1.5 * thickness * d * minimum(fy, fyp) / gamma_M0

    u_shear, u_bending = F / 2 / shear, F / 2 * pins.pin_arm(eye, strap, gap) / bending
    modes = {
        "shear": u_shear,
        "eye": F / bearing(eye),
        "strap": F / 2 / bearing(strap),
        "bending": u_bending,
        "combined": sqrt(u_shear**2 + u_bending**2),
    }
    beyond = "the plates' geometry (table 3.9), the limits for replaceable pins"
    return Ec3Pin._make([*verdict(F, beyond, **modes), *modes.values(), shear, bending])
