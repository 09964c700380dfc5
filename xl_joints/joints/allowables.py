"""Allowable stresses of the period."""

from typing import Annotated, NamedTuple

from xl_joints.core.errors import CellError
from xl_joints.core.kinds import Choice, Stress
from xl_joints.core.rule import rule
from xl_joints.core.tables import Table
from xl_joints.core.units import BOOKS, System
from xl_joints.core.vocabulary import require

from .stock import read_data


class Allowable(NamedTuple):
    low: Annotated[float, Stress("the allowable stress, or the low end of its range")]
    high: Annotated[float, Stress("the high end of its range")]


_ROWS = read_data("allowable.csv")
_KEYS = [tuple(row[:3]) for row in _ROWS]
_STRESSES = Table(
    "allowable", lambda: [Allowable(float(low), float(high)) for *_, low, high in _ROWS], low="kgf/cm²", high="kgf/cm²"
)


def _column(meaning: str, place: int) -> Choice:
    return Choice(meaning, *dict.fromkeys(key[place] for key in _KEYS), missing=CellError.NA)


@rule("Building rules of Berlin and Saxony; the handbooks' examples", returns="low")
def allowable(
    rule: Annotated[str, _column("whose rule", 0)],
    material: Annotated[str, _column("the material or the part", 1)],
    action: Annotated[str, _column("how it is stressed", 2)],
    *,
    units: System = BOOKS,
) -> Allowable:
    """An allowable stress of the period.

    >>> allowable("Berlin 1887", "wrought iron", "tension").low
    750.0
    """
    key = rule, material, action
    actions = [each[2] for each in _KEYS if each[:2] == key[:2]]
    known = f"for {material} it has" if actions else "it has values for"
    offered = actions or dict.fromkeys(each[1] for each in _KEYS if each[0] == rule)
    require(key in _KEYS, "{} has no value for {} in {}; {} {}.", *key, known, ", ".join(offered), code=CellError.NA)
    return _STRESSES.row(_KEYS.index(key), units)
