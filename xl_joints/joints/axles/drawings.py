"""Axles."""

from xl_joints.core.pen import CUT_OTHER, FORCE, Pen, drawing_of

from . import sizing

Size = tuple[float, float]  # a journal's diameter and length


def _hub(pen: Pen, middle: float, b: float, seat: float) -> float:
    """Returns its top."""
    for side in (1, -1):
        pen.box(middle - b / 2, side * seat / 2, middle + b / 2, side * 0.85 * seat, CUT_OTHER)
    pen.force("Q", (middle, 0.85 * seat + 2.2 * pen.gap), (middle, 0.85 * seat))
    return 0.85 * seat


def _journal(pen: Pen, x: float, size: Size, symbols: tuple[str, str, str], upward: bool, top: float) -> None:
    d, length = size
    pen.leader(symbols[0], (x + length / 4, 0.3 * d), (x + length / 2 + pen.gap, top + 0.5 * pen.gap))
    if upward:
        pen.along(symbols[1], x - length / 2, x + length / 2, d / 2, top + 1.7 * pen.gap)
    else:
        pen.along(symbols[1], x - length / 2, x + length / 2, -d / 2, -d / 2 - pen.gap, side=1)
    start, end = ((x, -top - 1.4 * pen.gap), (x, -d / 2)) if upward else ((x, top + 2 * pen.gap), (x, d / 2))
    pen.arrow(start, end, FORCE, "-|>", 1.5)
    level = start[1] + (0.4 if upward else -0.4) * pen.gap
    pen.text(x - 0.4 * pen.gap, level, pen.label(symbols[2]) or "", FORCE, ha="right")


def simple_axle(pen: Pen, a1: float, a2: float, b: float, first: Size, second: Size, shank: float) -> None:
    span, seat = a1 + a2, 1.1 * shank
    pen.gap = gap = max(span / 30, shank / 4)
    (d1, l1), (d2, l2) = first, second
    left = [(-l1 / 2, d1), (l1 / 2, d1), (l1 / 2, 1.25 * d1), (a1 - b / 2, shank), (a1 - b / 2, seat)]
    right = [
        (a1 + b / 2, seat),
        (a1 + b / 2, shank),
        (span - l2 / 2, 1.25 * d2),
        (span - l2 / 2, d2),
        (span + l2 / 2, d2),
    ]
    pen.turned(left + right)
    pen.centre_line((-l1, 0), (span + l2, 0))
    top = _hub(pen, a1, b, seat)
    _journal(pen, 0, first, ("d1", "l1", "P1"), True, top)
    _journal(pen, span, second, ("d2", "l2", "P2"), True, top)
    pen.leader("shank", (a1 - b / 2, shank / 2), (a1 - b / 2 - gap, top + 0.8 * gap))
    pen.along("b", a1 - b / 2, a1 + b / 2, -top, -top - 0.7 * gap, side=-1)
    pen.along("a1", 0, a1, -top - 1.4 * gap, -top - 2.1 * gap)
    pen.along("a2", a1, span, -top - 1.4 * gap, -top - 2.1 * gap)


def overhung_axle(pen: Pen, a1: float, a2: float, b: float, first: Size, neck: Size, head: float) -> None:
    span = a1 + a2
    pen.gap = gap = max(span / 30, neck[0] / 5)
    (d1, l1), (d3, l3) = first, neck
    first_journal = [(-l1 / 2, d1), (l1 / 2, d1), (l1 / 2, 1.25 * d1)]
    neck_journal = [(a1 - l3 / 2, 1.12 * d3), (a1 - l3 / 2, d3), (a1 + l3 / 2, d3), (a1 + l3 / 2, 1.12 * d3)]
    seat = [(span - b / 2, 1.15 * head), (span - b / 2, head), (span + b / 2, head)]
    pen.turned(first_journal + neck_journal + seat)
    pen.centre_line((-l1, 0), (span + b / 2 + 0.4 * gap, 0))
    top = max(_hub(pen, span, b, head), 0.56 * d3)
    _journal(pen, 0, first, ("d1", "l1", "P1"), False, top)
    _journal(pen, a1, neck, ("neck", "l3", "P3"), True, top)
    pen.across("head", -head / 2, head / 2, span + b / 2, span + b / 2 + 0.8 * gap)
    pen.along("b", span - b / 2, span + b / 2, -0.85 * head, -top - 0.7 * gap, side=1)
    pen.along("a1", 0, a1, -top - 1.4 * gap, -top - 2.1 * gap)
    pen.along("a2", a1, span, -top - 1.4 * gap, -top - 2.1 * gap)


@drawing_of(sizing.axle_simple)
def _simple(pen: Pen, a1: float, a2: float, b: float, d1: float, l1: float, d2: float, l2: float, shank: float) -> None:
    simple_axle(pen, a1, a2, b, (d1, l1), (d2, l2), shank)


@drawing_of(sizing.axle_overhung)
def _overhung(
    pen: Pen, a1: float, a2: float, b: float, d1: float, l1: float, neck: float, l3: float, head: float
) -> None:
    overhung_axle(pen, a1, a2, b, (d1, l1), (neck, l3), head)
