"""A gusset as a whole plate: buckling behind a strut, and shear across it."""

from typing import Annotated, NamedTuple

from xl_joints.core.kinds import Area, Choice, Count, DesignForce, Force, Number, Stress
from xl_joints.core.rule import rule
from xl_joints.core.units import BOOKS, System
from xl_joints.core.vocabulary import amount, caution, given_or, less, pi, sqrt, step, where
from xl_joints.joints import plausible
from xl_joints.joints.rivets.splices import Loss, after_rust
from xl_joints.joints.terms import plate, plate_size
from xl_joints.joints.verdicts import Capacity, Governs, Holds, Unchecked, Utilisation, must_exceed, outcome, size_of

from .gussets import SECONDARY, Hole, Thickness, Ultimate, Yield

_MOST_SLENDER = 200


class GussetBuckling(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_buckling: Annotated[float, Number("buckling of the Whitmore section")]
    slenderness: Annotated[float, Number("slenderness", symbol="λ")]
    squash: Annotated[float, Force("load at which one plate yields", symbol="Pₒ")]
    euler: Annotated[float, Force("its load by Euler", symbol="Pₑ")]


@rule("Thornton's method, from secondary sources", returns="utilisation", job="a gusset in compression")
def gusset_buckling(
    P: Annotated[float, DesignForce("the compression, with its factors and of either sign", signed=True)],
    width: Annotated[float, plate_size("width of the Whitmore section", symbol="w", typical=30)],
    thickness: Annotated[float, plate("thickness of one plate")],
    length: Annotated[
        float,
        plate_size(
            "along the force, from the middle of that section to the next line of rivets", symbol="l", typical=20
        ),
    ],
    fy: Yield,
    K: Annotated[float, Number("effective length factor", usual=[plausible.EFFECTIVE_LENGTH], typical=1.2)],
    phi: Annotated[float, Number("resistance factor", most=1, symbol="φ", typical=0.6)] = 0.9,
    plates: Annotated[float, Count("plates that share the load", usual=[plausible.GUSSETS], symbol="m")] = 1,
    loss: Loss = 0,
    E: Annotated[
        float | None, Stress("modulus of elasticity; 200 GPa if left out", usual=[plausible.ELASTIC], typical=1.9e6)
    ] = None,
    *,
    units: System = BOOKS,
) -> GussetBuckling:
    """How much of the strength of a gusset behind a strut is used.

    The Whitmore section, which GUSSET_CHECK gives, is taken as a column. The sources give K as 0.5, 0.65 and, for a
    gusset that is free to sway, 1.2. They give phi as 0.75, 0.90 and 0.95.

    >>> round(gusset_buckling(138.5, 15.392, 0.5, 20, 36, 0.5, plates=2, E=29000, units="kip-in").capacity, 1)
    387.3
    """
    caution(SECONDARY)
    size, left = size_of("P", P), after_rust(thickness, loss)
    slenderness = K * length / sqrt(left**2 / 12)
    caution(f"The slenderness is over {_MOST_SLENDER}.", when=less(_MOST_SLENDER, slenderness))
    squash = fy * width * left
    euler = given_or(E, amount(200_000, "MPa", units)) * width * left * (pi / slenderness) ** 2
    one_plate = where(euler >= 0.44 * squash, squash * 0.658 ** (squash / euler), 0.877 * euler)
    u_buckling = size / (phi * plates * one_plate)
    beyond = "free edges, partial shear planes, the rivets and their bearing, the strut itself"
    return GussetBuckling(*outcome(size, beyond, buckling=u_buckling), u_buckling, slenderness, squash, euler)


class GussetShear(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_yield: Annotated[float, Number("yielding in shear, along the cut")]
    u_rupture: Annotated[float, Number("rupture in shear, along the cut")]
    yielding: Annotated[float, Force("resistance to yielding in shear", symbol="V₁")]
    rupture: Annotated[float, Force("resistance to rupture in shear", symbol="V₂")]


@rule("AISC or AASHTO, from secondary sources", returns="utilisation", job="a gusset in shear")
def gusset_shear(
    V: Annotated[float, DesignForce("the shear along the cut, with its factors", signed=True)],
    length: Annotated[float, plate_size("length of the cut across the whole gusset", symbol="l")],
    holes: Annotated[float, Count("holes in the cut", zero=True, symbol="n", typical=(0, 3, 6))],
    d: Hole,
    thickness: Thickness,
    fy: Yield,
    fu: Ultimate,
    code: Annotated[str, Choice("whose resistance factors", "AISC", "AASHTO")],
    loss: Loss = 0,
) -> GussetShear:
    """How much of the strength of a gusset is used by shear along a cut across it.

    >>> round(gusset_shear(500, 40, 12, 1, 1, 36, 58, "AASHTO", units="kip-in").yielding, 2)
    734.98
    """
    caution(SECONDARY)
    size, left = size_of("V", V), after_rust(thickness, loss)
    must_exceed("length", length, "its holes", holes * d)
    gross = step("Ag", length * left, Area("gross area of the cut"))
    net = step("An", (length - holes * d) * left, Area("its net area"))
    if code == "AASHTO":
        yielding, rupture = 0.88 * (0.58 * fy) * gross, 0.80 * (0.58 * fu) * net
    else:
        yielding, rupture = 0.60 * fy * gross, 0.75 * (0.60 * fu) * net
    modes = {"yield": size / yielding, "rupture": size / rupture}
    beyond = "moment and normal force on the cut, other cuts, buckling, each member's net section, block shear and edges, fatigue"
    return GussetShear._make([*outcome(size, beyond, None, **modes), *modes.values(), yielding, rupture])
