"""Drawings of a bolt, its thread and its nut."""

from xl_joints.core.pen import CUT, CUT_OTHER, FASTENER, HOLE, Pen


def thread(pen: Pen, left: float, right: float, d: float) -> None:
    turns = round((right - left) / (0.22 * d))
    for turn in range(turns):
        x = left + (right - left) * turn / turns
        pen.line((x, -d / 2), (x + 0.11 * d, d / 2), width=0.4)


def nut(pen: Pen, left: float, length: float, d: float) -> None:
    pen.box(left, -0.95 * d, left + length, 0.95 * d, FASTENER)
    for side in (1, -1):
        pen.line((left, 0.47 * side * d), (left + length, 0.47 * side * d))


def bolt(pen: Pen) -> None:
    pen.gap = 1.3
    for left, look in ((0, CUT), (5, CUT_OTHER)):
        pen.box(left, -5, left + 5, 5, look)
    pen.box(0, -1.7, 10, 1.7, HOLE)
    pen.box(0, -1.5, 17, 1.5, FASTENER)
    thread(pen, 8, 16.8, 3)
    for side in (1, -1):
        pen.line((8, 1.2 * side), (17, 1.2 * side))
    nut(pen, -2.1, 2.1, 3)
    nut(pen, 10, 2.8, 3)
    pen.centre_line((-3, 0), (17.5, 0))
    pen.force("P", (-0.2, 4), (-4, 4))
    pen.force("P", (10.2, 4), (14, 4))
    pen.across("core", -1.2, 1.2, 17, 18.4)
    pen.across("size", -1.5, 1.5, 17, 23, side=0)
