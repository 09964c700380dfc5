"""Drawings of one rivet with its distances, and of a pin."""

from xl_joints.core.pen import CUT, CUT_OTHER, Pen, drawing_of
from xl_joints.joints.pins.drawings import eye_bar
from xl_joints.joints.rivets.drawings import rivet

from . import rules


@drawing_of(rules.ec3_rivet, note="The force is that on one rivet.")
def single_rivet(
    pen: Pen, d0: float, thickness: float, e1: float, e2: float, p1: float | None, p2: float | None
) -> None:
    """The spacings of EN 1993-1-8."""
    columns, rows = [e1, e1 + p1] if p1 else [e1], [e2, e2 + p2] if p2 else [e2]
    length, width = columns[-1] + 3 * d0, rows[-1] + e2
    pen.gap = gap = max(width / 6, length / 14)
    pen.box(0, 0, length, width)
    for x in columns:
        for y in rows:
            pen.circle(x, y, d0, cross=True)
    pen.force("F", (length + 0.2 * gap, width / 2), (length + 2.4 * gap, width / 2))
    pen.along("e1", 0, e1, e2, -gap)
    pen.across("e2", 0, e2, e1, -gap)
    if p1:
        pen.along("p1", e1, e1 + p1, rows[-1], width + gap)
    if p2:
        pen.across("p2", e2, e2 + p2, e1, -gap)
    x, middle = length + 7 * gap + 3 * d0, width / 2
    pen.box(x - 3 * d0, middle - thickness, x + e1, middle, CUT_OTHER)
    pen.box(x - e1, middle, x + 3 * d0, middle + thickness, CUT)
    rivet(pen, x, middle - thickness, middle + thickness, d0)
    pen.along("d0", x - d0 / 2, x + d0 / 2, middle, middle - thickness - 0.6 * d0 - gap)
    pen.across("thickness", middle, middle + thickness, x + 3 * d0, x + 3 * d0 + 0.6 * gap)


@drawing_of(rules.ec3_pin, P="F")
def _pin(pen: Pen, d: float, eye: float, strap: float, gap: float) -> None:
    eye_bar(pen, d, eye, strap, None, None, gap)
