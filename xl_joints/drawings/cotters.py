"""Cotters and wedges."""

from .pen import BEHIND, CUT, CUT_OTHER, FASTENER, HOLE, IRON, Pen


def cotter(
    pen: Pen, shape: str, size: float, delta: float, b: float, h: float,
    shank: float | None = None, thickness: float | None = None, seat: float | None = None, socket: bool = False,
) -> None:  # fmt: skip
    """The rod's end seen along the cotter and across it, and its section at the slot."""
    through = thickness if shape == "flat" and thickness else size
    rest = seat or 0.45 * size
    reach, plain = through / 2 + rest, shank or size
    pen.gap = gap = max(size, 2 * reach, 0.6 * (b + h)) / 6
    start = -1.5 * size

    pen.turned([(start, plain), (-0.9 * size, plain), (-0.45 * size, size), (b + h, size)])
    pen.box(0, -delta / 2, b, delta / 2, FASTENER)
    pen.centre_line((start, 0), (b + h + gap / 2, 0))
    pen.force("P", (start - 0.2 * gap, 0), (start - 2.4 * gap, 0))
    if shank:
        pen.across("shank", -plain / 2, plain / 2, start + gap, start + gap, side=1)
    pen.along("b", 0, b, delta / 2, size / 2 + gap)
    pen.along("h", b, b + h, -size / 2, -size / 2 - gap)
    low = -max(reach + 0.7 * gap, size / 2 + 1.7 * gap) - 1.3 * gap
    pen.caption(0, low, "along the cotter")

    x = b + h + 1.5 * gap + 1.1 * size
    end = x + b + h
    for side in (1, -1):
        pen.box(x - 0.6 * size, side * through / 2, end + gap, side * reach, CUT_OTHER)
    pen.box(x - 1.1 * size, -through / 2, end, through / 2, CUT)
    over, slope = reach + 0.7 * gap, 0.05 * b
    pen.shape([(x, -over), (x + b - slope, -over), (x + b + slope, over), (x, over)], FASTENER)
    pen.across("seat", through / 2, reach, end + gap, end + 1.7 * gap)
    pen.caption(x + b / 2, low, "cut through the slot")

    x = end + 4.5 * gap + max(size / 2, reach if socket else 0)
    if socket:
        pen.circle(x, 0, 2 * reach, BEHIND)
        pen.circle(x, 0, size + 1.1 * rest, CUT_OTHER)
        pen.leader("collar", (x + 0.7 * reach, 0.7 * reach), (x + reach + gap / 2, reach))
        pen.leader("socket", (x + size / 2 + 0.55 * rest, 0), (x + reach + gap / 2, 0.3 * reach))
    if shape == "round":
        pen.circle(x, 0, size, CUT)
    else:
        pen.box(x - size / 2, -through / 2, x + size / 2, through / 2, CUT)
    pen.box(x - delta / 2, -over, x + delta / 2, over, FASTENER)
    pen.along("delta", x - delta / 2, x + delta / 2, over, over + 0.6 * gap)
    pen.along("size", x - size / 2, x + size / 2, 0, -over - 0.6 * gap)
    if shape == "flat":
        pen.across("thickness", -through / 2, through / 2, x + size / 2, x + size / 2 + 0.7 * gap)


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
        pen.arrow((x - 5.7, 0.2), (x - 3.6, 0.2), "#b3261e", "-|>", 1.5)
        pen.text(x - 4.8, 0.8, "drive", "#b3261e")
        pen.arrow((x + 5.7, 0), (x + 3.6, 0), "#b3261e", "-|>", 1.5)
        pen.text(x + 4.9, 0.6, "release", "#b3261e")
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
