"""The drawing of a cotter."""

from xl_joints.core.pen import BEHIND, CUT, CUT_OTHER, FASTENER, Pen, drawing_of

from . import checks, sizing


@drawing_of(checks.cotter_check, note="The plain rod and the part round it are only indicated.")
@drawing_of(sizing.cotter_upset, note="The part round the rod is only indicated.", size="head", shank="d")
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


@drawing_of(sizing.cotter_round, note="The part round the rod is only indicated.", size="d")
def _round(pen: Pen, size: float, delta: float, b: float, h: float, shank: float) -> None:
    cotter(pen, "round", size, delta, b, h, shank)


@drawing_of(sizing.cotter_square, note="The part round the bar is only indicated.", size="side")
def _square(pen: Pen, size: float, delta: float, b: float, h: float, shank: float) -> None:
    cotter(pen, "square", size, delta, b, h, shank)


@drawing_of(sizing.cotter_flat, note="The straps are only indicated.", size="width")
def _flat(pen: Pen, size: float, delta: float, b: float, h: float, shank: float, thickness: float) -> None:
    cotter(pen, "flat", size, delta, b, h, shank, thickness)
