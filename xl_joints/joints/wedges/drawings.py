"""Drawings of wedges."""

from xl_joints.core.pen import BEHIND, CUT, CUT_OTHER, FASTENER, FORCE, HOLE, IRON, Pen


def wedge(pen: Pen) -> None:
    pen.gap = 0.7
    for x, sides, title in ((-8.0, 1, "one sloping face"), (8.0, 2, "two sloping faces")):
        low = (-0.9, -0.4) if sides == 2 else (-0.4, -0.4)
        pen.shape([(x - 2.2, 1.02), (x + 2.2, 0.5), (x + 2.2, 2.3), (x - 2.2, 2.3)], CUT)
        below = [low[0] + (low[1] - low[0]) * part for part in (0.185, 0.815)]
        pen.shape([(x - 2.2, below[0]), (x + 2.2, below[1]), (x + 2.2, -2), (x - 2.2, -2)], CUT_OTHER)
        pen.shape([(x - 3.5, 1.17), (x + 3.5, 0.35), (x + 3.5, low[1]), (x - 3.5, low[0])], FASTENER)
        pen.force("P", (x, 3.9), (x, 2.3))
        pen.force("P", (x, -3.6), (x, -2))
        pen.arrow((x - 5.7, 0.2), (x - 3.6, 0.2), FORCE, "-|>", 1.5)
        pen.text(x - 4.8, 0.8, "drive", FORCE)
        pen.arrow((x + 5.7, 0), (x + 3.6, 0), FORCE, "-|>", 1.5)
        pen.text(x + 4.9, 0.6, "release", FORCE)
        pen.leader("taper", (x + 2.7, 0.45), (x + 3.3, 2.2))
        pen.caption(x, -4.3, title)


def adjusting_wedge(pen: Pen) -> None:
    """In the head of a connecting rod: the screw draws the wedge up, which closes the brasses on the pin."""
    pen.gap = 0.8
    pen.turned([(-4.6, 5.4), (-3.8, 7), (5.4, 7), (7.4, 2.6), (12, 2.2)], CUT)
    pen.box(-2.9, -2.3, 4.3, 2.3, HOLE)
    pen.box(-2.9, -2.3, -0.6, 2.3, BEHIND)
    pen.shape([(-0.4, -2.3), (2.1, -2.3), (2.9, 2.3), (-0.4, 2.3)], BEHIND)
    pen.circle(-0.5, 0, 3, IRON, cross=True)
    pen.shape([(2.15, -2), (4.3, -2), (4.3, 1.2), (2.71, 1.2)], FASTENER)
    pen.box(3.3, -1.4, 3.9, 4, IRON)
    pen.box(2.9, 3.5, 4.3, 4.1, IRON)
    pen.force("force", (3.6, 4.2), (3.6, 6.2))
    pen.force("P", (15, 0), (12.2, 0))
    pen.leader("taper", (2.35, -0.9), (0.6, -4.6))
    pen.leader("friction_flat", (4.3, -1.2), (7, -3.8))
    pen.leader("size", (3.9, 2.9), (7.2, 3.4))
    pen.caption(-8.6, 0, "head of a\nconnecting rod")
