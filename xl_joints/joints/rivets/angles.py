"""The table of equal angles, worked out from their defining figures in angles.csv."""

import math
from typing import NamedTuple

from xl_joints.core.tables import Table, read_data


class AngleSize(NamedTuple):
    size: str
    leg: float
    wall: float
    area: float


def _angles() -> list[AngleSize]:
    angles = []
    for leg, wall, root, toe in (map(float, row) for row in read_data(__file__, "angles.csv")):
        area = wall * (2 * leg - wall) + (1 - math.pi / 4) * (root**2 - 2 * toe**2)
        angles.append(AngleSize(f"{leg:g}x{leg:g}x{wall:g}", leg, wall, area))
    return sorted(angles, key=lambda angle: angle.area)


ANGLES = Table("angle", _angles, leg="mm", wall="mm", area="mm²")
