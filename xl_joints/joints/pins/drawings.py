"""Drawings of eyes, tie rods and anchors."""

import math

from xl_joints.core.pen import BEHIND, CUT, CUT_OTHER, FASTENER, HOLE, IRON, MASONRY, Pen, drawing_of
from xl_joints.joints.bolts.drawings import nut, thread
from xl_joints.joints.rivets.drawings import rivet

from . import checks, knuckles, sizing


def _eye_outline(x: float, d: float, side: float, back: float, rod: float, start: float) -> list[tuple[float, float]]:
    """With the rod on the left, and the ring thicker behind the pin."""
    radius = d / 2 + side
    turns = [math.radians(degrees) for degrees in range(125, -126, -10)]
    ring = [
        (x + math.cos(turn) * (d / 2 + back if math.cos(turn) > 0 else radius), radius * math.sin(turn))
        for turn in turns
    ]
    neck = [(start, rod / 2), (x - 1.7 * radius, rod / 2), (x - 1.1 * radius, 0.7 * rod / 2 + 0.3 * radius)]
    return neck + ring + [(across, -up) for across, up in reversed(neck)]


@drawing_of(sizing.eye_bar, eye="thickness")
@drawing_of(checks.pin_check)
def eye_bar(
    pen: Pen, d: float, eye: float, strap: float, side: float | None = None, back: float | None = None, gap: float = 0
) -> None:
    """The eye in plan, and the pin in section. A ring that is not given is drawn as wide as the pin."""
    ring_side, ring_back = side or d, back or side or d
    radius, end = d / 2 + ring_side, d / 2 + ring_back
    top = eye / 2 + gap + strap
    pen.gap = space = max(radius, top, 0.5 * end) / 3
    start = -2.4 * radius
    pen.shape(_eye_outline(0, d, ring_side, ring_back, 0.85 * radius, start))
    pen.circle(0, 0, d, cross=True)
    pen.force("P", (start - 0.2 * space, 0), (start - 2.4 * space, 0))
    if side:
        pen.across("side", d / 2, radius, 0, -radius - 0.3 * space, side=1)
    if back:
        pen.along("back", d / 2, end, 0, -radius - 0.8 * space)
    x = end + 2 * space + 1.6 * radius
    far = x + end + 1.5 * space
    pen.box(x - 1.6 * radius, -eye / 2, x + end, eye / 2, CUT)
    for sign in (1, -1):
        pen.box(x - radius, sign * (eye / 2 + gap), far, sign * top, CUT_OTHER)
    pen.box(x - d / 2, -top - 0.5 * d, x + d / 2, top, FASTENER)
    pen.box(x - 0.75 * d, top, x + 0.75 * d, top + 0.35 * d, FASTENER)
    pen.along("d", x - d / 2, x + d / 2, -top - 0.5 * d, -top - 0.5 * d - 0.7 * space)
    pen.across("strap", eye / 2 + gap, top, far, far + 0.6 * space)
    pen.across("eye", -eye / 2, eye / 2, x + end, far + 0.6 * space)
    if gap:
        pen.leader("gap", (x + 0.8 * end, -eye / 2 - gap / 2), (far + 0.7 * space, -top - space))


def _pinned_to_gusset(pen: Pen, x: float, axis: float) -> None:
    """In section: the eye at x, two straps, and the gusset with its doublers."""
    pen.box(x - 5, axis - 1, x + 4.5, axis + 1, CUT)
    pen.box(x + 7, axis - 0.5, x + 25, axis + 0.5, CUT)
    for side in (1, -1):
        pen.box(x + 7, axis + 0.5 * side, x + 20.5, axis + side, IRON)
        pen.box(x - 3.5, axis + side, x + 14, axis + 2 * side, CUT_OTHER)
    for pin in (x, x + 10.5):
        pen.box(pin - 1.15, axis - 3, pin + 1.15, axis + 2, FASTENER)
        pen.box(pin - 1.7, axis + 2, pin + 1.7, axis + 2.8, FASTENER)
    for place in (x + 16, x + 18.8):
        rivet(pen, place, axis - 1, axis + 1, 1)
    pen.across("gusset", axis - 0.5, axis + 0.5, x + 25, x + 26)
    pen.leader("doubler", (x + 20.1, axis + 0.9), (x + 21.5, axis + 3.4))
    pen.leader("strap", (x + 5.7, axis - 2), (x + 4.8, axis - 4.3))
    pen.leader("eye", (x - 4.3, axis - 1), (x - 5.4, axis - 3.6))
    pen.along("d", x + 9.35, x + 11.65, axis - 3, axis - 4.2, side=1)


def tie_rod(pen: Pen) -> None:
    pen.gap = 1.4
    pen.shape([(7, -4.2), (25, -5.5), (25, 5.5), (7, 4.2)], BEHIND)
    pen.box(7, -3, 20.5, 3)
    pen.shape(_eye_outline(0, 2.3, 2.6, 4.3, 3.4, -20))
    pen.box(-27, -1.95, -19, 1.95)
    thread(pen, -27, -20, 3.9)
    for x in (0, 10.5):
        pen.circle(x, 0, 2.3, cross=True)
    for x in (16, 18.8):
        pen.circle(x, 0, 1, cross=True)
    pen.force("P", (-27.4, 0), (-31.5, 0))
    pen.leader("size", (-23, 1.95), (-22, 4.6))
    pen.across("side", 1.15, 3.75, 0, -7.5, side=1)
    pen.along("back", 1.15, 5.45, 0, 5.3)
    pen.along("edge", 7, 10.5, 0, 5.9)
    pen.leader("d_rivet", (19.2, 0.3), (26, 2.5))
    pen.caption(-14, -3.8, "plan, without the straps")
    pen.box(-27, -11.7, -5, -8.3)
    _pinned_to_gusset(pen, 0, -10)
    pen.caption(-18, -13.4, "section")


def anchor(pen: Pen) -> None:
    pen.gap = 1.4
    pen.box(-47, -7, -38, 7, MASONRY)
    pen.box(-47, -1.4, -38, 1.4, HOLE)
    pen.box(-51.5, -1, -23.5, 1)
    pen.box(-19.5, -1, -5, 1)
    for left, right in ((-51.5, -49), (-30, -23.5), (-19.5, -13)):
        thread(pen, left, right, 2)
    pen.turned([(-48.3, 4), (-47.7, 11), (-47, 11)], CUT)
    nut(pen, -50.2, 1.9, 2)
    sleeve = [(-28, 1), (-28, 2.1), (-15, 2.1), (-15, 1), (-18, 1), (-18, 1.4), (-25, 1.4), (-25, 1)]
    for side in (1, -1):
        pen.shape([(x, side * y) for x, y in sleeve], FASTENER)
    _pinned_to_gusset(pen, 0, 0)
    pen.across("plate", -5.5, 5.5, -47.7, -53)
    pen.along("length", -28, -15, 2.1, 4.2)
    pen.leader("sleeve", (-21.5, -2.1), (-23, -5.4))
    pen.leader("size", (-29, 1), (-30.5, 5))
    pen.force("P", (21, -3.8), (26, -3.8))


@drawing_of(knuckles.knuckle_joint, note="The necks, the fork's root and the pin's collar are only indicated.")
def knuckle(pen: Pen, rod: float, eye: float, fork: float, pin: float, outside: float, head: float) -> None:
    """The eye in plan, and the whole joint cut along the pin."""
    radius, top = outside / 2, eye / 2 + fork
    pen.gap = gap = max(radius, top) / 3
    start, ring = -2.2 * radius, radius - pin / 2
    pen.shape(_eye_outline(0, pin, ring, ring, rod, start))
    pen.circle(0, 0, pin, cross=True)
    pen.force("P", (start - 0.2 * gap, 0), (start - 2.4 * gap, 0))
    pen.across("rod", -rod / 2, rod / 2, start + gap / 2, start + gap / 2, side=1)
    pen.along("outside", -radius, radius, 0, -radius - 0.7 * gap)

    x = 3 * radius + 1.5 * gap
    root, end = x + radius + 0.4 * gap, x + radius + 0.4 * gap + fork + 1.6 * rod
    pen.turned([(x - radius, 2 * top), (root, 2 * top), (root + fork + 0.4 * rod, rod), (end, rod)], CUT_OTHER)
    pen.box(x - radius, -eye / 2, root, eye / 2, HOLE)
    pen.turned([(x - 2 * radius, rod), (x - 1.5 * radius, rod), (x - 1.1 * radius, eye), (x + radius, eye)], CUT)
    pen.box(x - head / 2, -top - 0.4 * pin, x + head / 2, -top, BEHIND)
    pen.box(x - pin / 2, -top - 0.55 * pin, x + pin / 2, top, FASTENER)
    pen.box(x - head / 2, top, x + head / 2, top + 0.4 * pin, FASTENER)
    pen.along("pin", x - pin / 2, x + pin / 2, -top - 0.55 * pin, -top - 0.55 * pin - 0.6 * gap)
    pen.across("eye", -eye / 2, eye / 2, x + radius, end + 0.7 * gap)
    pen.across("fork", eye / 2, top, root, end + 0.7 * gap)
