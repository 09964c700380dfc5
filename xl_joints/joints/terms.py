"""The arguments and the geometry that every family shares."""

from typing import Annotated

from xl_joints.core.kinds import Count, Force, Number, Stress
from xl_joints.core.vocabulary import pi, sqrt

Load = Annotated[float, Force("the load")]
Tension = Annotated[float, Stress("allowable tension")]
Bearing = Annotated[float, Stress("allowable bearing pressure")]
Shear = Annotated[float, Stress("allowable shear")]
Bending = Annotated[float, Stress("allowable bending stress")]
Planes = Annotated[float, Count("shear planes of one fastener")]
Tolerance = Annotated[
    float, Number("fraction by which the demand may exceed what is provided, 0.05 for 5%", zero=True, most=1)
]


def circle_area(d: float) -> float:
    return pi * d**2 / 4


def circle_diameter(area: float) -> float:
    return sqrt(4 * area / pi)


def circle_modulus(d: float) -> float:
    """The elastic section modulus of a round bar."""
    return pi * d**3 / 32
