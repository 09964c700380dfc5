"""Allowable stresses of the period."""

from typing import Annotated, NamedTuple

from xl_joints.core.errors import CellError
from xl_joints.core.kinds import Choice, Stress
from xl_joints.core.rule import rule
from xl_joints.core.tables import Table, read_data
from xl_joints.core.units import BOOKS, COMMON_UNITS, System
from xl_joints.core.vocabulary import caution, require, where
from xl_joints.joints.terms import Planes, Tension


class Allowable(NamedTuple):
    low: Annotated[float, Stress("the allowable stress, or the low end of its range")]
    high: Annotated[float, Stress("the high end of its range")]


_ROWS = read_data(__file__, "allowable.csv")
_KEYS = [tuple(row[:3]) for row in _ROWS]
_AMERICAN = {row[0] for row in _ROWS if row[5] == "psi"}
# Shear, and bearing in single and in double shear, as multiples of the member's stress.
_THORPE = {"wrought iron": (0.9, 1.2, 1.8), "steel": (0.8, 1.0, 1.5)}
_STRESSES = Table(
    "allowable",
    lambda: [Allowable(*(float(each) * BOOKS.per(COMMON_UNITS[row[5]]) for each in row[3:5])) for row in _ROWS],
    low="kgf/cm²",
    high="kgf/cm²",
)


def _column(meaning: str, place: int) -> Choice:
    return Choice(meaning, *dict.fromkeys(key[place] for key in _KEYS), missing=CellError.NA)


@rule(
    "Building rules of Berlin and Saxony; the handbooks; American practice",
    returns="low",
    job="an allowable stress of the period",
)
def allowable(
    rule: Annotated[str, _column("whose rule", 0)],
    material: Annotated[str, _column("the material or the part", 1)],
    action: Annotated[str, _column("how it is stressed", 2)],
    *,
    units: System = BOOKS,
) -> Allowable:
    """An allowable stress of the period.

    >>> allowable("Berlin 1887", "wrought iron", "shear").low
    600.0
    """
    key = rule, material, action
    actions = [each[2] for each in _KEYS if each[:2] == key[:2]]
    known = f"for {material} it has" if actions else "it has values for"
    offered = actions or dict.fromkeys(each[1] for each in _KEYS if each[0] == rule)
    require(key in _KEYS, "{} has no value for {} in {}; {} {}.", *key, known, ", ".join(offered), code=CellError.NA)
    caution("The American figures go with a rivet's nominal diameter, not with its hole's.", when=rule in _AMERICAN)
    return _STRESSES.row(_KEYS.index(key), units)


class RivetAllowable(NamedTuple):
    t: Annotated[float, Stress("allowable shear in the rivets")]
    s2: Annotated[float, Stress("allowable bearing pressure", symbol="s″")]
    tension: Annotated[float, Stress("allowable tension in the rivets")]


@rule("Thorpe, The Anatomy of Bridgework, ch. V", returns="t s2")
def rivet_allowable(
    s1: Tension, material: Annotated[str, Choice("what the joint is made of", *_THORPE)], planes: Planes = 1
) -> RivetAllowable:
    """Thorpe's proposal for the stresses of rivets, from that of the member.

    They go with the hole's diameter.

    >>> rivet_allowable(5, "wrought iron", planes=2, units="tonf-in").s2
    9.0
    """
    shear, single, double = _THORPE[material]
    t = shear * s1
    return RivetAllowable(t, where(planes > 1, double * s1, single * s1), t / 2)
