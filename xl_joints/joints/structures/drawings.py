"""Gussets, staggered holes, seams, girders, truss pins and the curve of fatigue."""

import math
from collections.abc import Sequence
from itertools import accumulate

from xl_joints.core.pen import BEHIND, CUT, CUT_OTHER, DIMENSION, FASTENER, FORCE, IRON, Pen, drawing_of
from xl_joints.joints.rivets.drawings import rivet

from . import fatigue, girders, gussets, seams, truss_pins

_CLEAR = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}


@drawing_of(gussets.gusset_check, note="The inner block is red. The gusset's outline is only indicated.")
def gusset(pen: Pen, lines: float, per_line: float, pitch: float, gauge: float, edge: float, d: float) -> None:
    """The block that can tear out is red, and the spread to the Whitmore section dashed."""
    pitch, gauge = pitch or 3 * d, gauge or 3 * d  # one row or one line has none
    run, half = (per_line - 1) * pitch, (lines - 1) * gauge / 2
    spread, last = half + run * math.tan(math.pi / 6), edge + run
    pen.gap = gap = max(spread / 3.5, last / 9, d)
    reach, bar = spread + gap, half + 1.5 * d
    pen.shape([(0, -bar - gap), (last + 2 * gap, -reach - gap), (last + 2 * gap, reach + gap), (0, bar + gap)], BEHIND)
    pen.box(-4 * gap, -bar, last + 1.5 * d, bar, {"facecolor": "none"})
    for line in range(int(lines)):
        for place in range(int(per_line)):
            pen.circle(edge + place * pitch, line * gauge - half, d)
    pen.line((0, half), (last, half), (last, -half), (0, -half), colour=FORCE, width=1.1)
    for side in (1, -1):
        pen.line((edge, side * half), (last, side * spread), colour=DIMENSION, dashes="--")
    if pen.label("P"):
        pen.force("P", (-4.2 * gap, 0), (-6.5 * gap, 0))
    pen.across("whitmore", -spread, spread, last, last + 3 * gap)
    pen.along("edge", 0, edge, -half, -reach - 1.4 * gap, side=-1)
    if per_line > 1:
        pen.along("pitch", edge, edge + pitch, -half, -reach - 1.4 * gap, side=1)
    if lines > 1:
        pen.across("gauge", half - gauge, half, edge, -gap)
    pen.leader("d", (edge, half + d / 2), (edge - gap, reach + 0.6 * gap))


@drawing_of(gussets.net_width, note="The weakest chain is red.")
def staggered(pen: Pen, width: float, d: float, x: Sequence[float], y: Sequence[float], chain: str = "") -> None:
    """The holes are drawn about the plate's middle, as y may be from any origin. `chain` is red."""
    pen.gap = gap = width / 7
    shift, left = (max(y) + min(y)) / 2, min(x) - 0.6 * width
    holes = [(along, across - shift) for along, across in zip(x, y, strict=True)]
    pen.box(left, -width / 2, max(x) + 2 * d, width / 2)
    for number, hole in enumerate(holes, 1):
        pen.circle(*hole, d)
        if len(holes) <= 30:
            pen.text(hole[0] + 0.6 * d, hole[1] + 0.4 * d, str(number), size=8, ha="left", va="bottom", bbox=_CLEAR)
    if path := [holes[int(place) - 1] for place in chain.split("-") if place]:
        pen.line((path[0][0], -width / 2), *path, (path[-1][0], width / 2), colour=FORCE, width=1.1)
    pen.force("P", (left - 0.2 * gap, 0), (left - 2.4 * gap, 0))
    pen.across("width", -width / 2, width / 2, max(x) + 2 * d, max(x) + 2 * d + gap)
    pen.leader("d", (holes[0][0] - d / 2, holes[0][1]), (holes[0][0] - 1.6 * gap, holes[0][1] + gap))
    pen.arrow((min(x), -width / 2 - gap), (min(x) + 2 * gap, -width / 2 - gap), DIMENSION, "-|>", 0.5)
    pen.text(min(x) + 2.4 * gap, -width / 2 - gap, "x", DIMENSION)


@drawing_of(seams.seam, note="The spacing of the rows is only indicated.")
def seam(
    pen: Pen, pitch: float, rows: Sequence[int], d: float, thickness: float,
    planes: float = 1, single_rows: float = 0, strap: float | None = None,
) -> None:  # fmt: skip
    """Two pitches of one side of the seam, in plan and in section."""
    back, cover = 2.4 * d, strap or thickness
    last = back * (len(rows) - 1)
    pen.gap = gap = max(pitch / 3.5, d)
    start, end = -1.5 * d - 2 * gap, last + 1.5 * d
    inner = single_rows * back - 1.5 * d if single_rows else -1.5 * d
    pen.box(start, -0.3 * pitch, end, 1.3 * pitch, IRON)
    pen.box(inner, -0.3 * pitch, end, 1.3 * pitch, BEHIND)
    for place, count in enumerate(rows):
        offset = 0.5 * ((place % 2 and count == rows[place - 1]) or (count > rows[0] and place < 2)) / count
        for each in range(-count, 2 * count + 1):
            if -0.3 * pitch + d / 2 < (level := (each / count + offset) * pitch) < 1.3 * pitch - d / 2:
                pen.circle(place * back, level, d)
    pen.across("pitch", 0, pitch, 0, start - 0.4 * gap)
    pen.leader("rows", (0, pitch + d / 2), (-0.3 * gap, 1.3 * pitch + 0.6 * gap))
    x, middle = end + 2 * gap - start, pitch / 2
    top, bottom = middle + thickness / 2, middle - thickness / 2
    pen.box(x + start, bottom, x + end, top, CUT)
    pen.box(x - 1.5 * d, bottom - cover, x + end + gap, bottom, CUT_OTHER)
    if planes > 1:
        pen.box(x + inner, top, x + end + gap, top + cover, CUT_OTHER)
    for place in range(len(rows)):
        rivet(pen, x + place * back, bottom - cover, top + cover * (planes > 1 and place >= single_rows), d)
    pen.leader("thickness", (x + start + gap / 2, top), (x + start + 0.6 * gap, top + 1.6 * gap))
    pen.across("strap", bottom - cover, bottom, x + end + gap, x + end + 1.5 * gap)
    pen.along("d", x - d / 2, x + d / 2, bottom - cover, bottom - cover - 0.6 * d - 0.6 * gap)


@drawing_of(girders.girder_rivets, note="The angles and the flanges are only indicated.")
def girder(pen: Pen, depth: float, pitch: float, d: float, thickness: float, per_pitch: float = 1) -> None:
    """From the side, and in section. The angles and the flange plates are only indicated."""
    pen.gap = gap = depth / 6
    leg, half, length = 2 * d * (1 + per_pitch), depth / 2, max(1.7 * depth, 4 * pitch)
    outer = half + leg / 2
    pen.box(0, -outer, length, outer, BEHIND)
    x = length + 3.5 * gap + leg
    pen.box(x - thickness / 2, -outer, x + thickness / 2, outer, CUT)
    for side in (1, -1):
        pen.box(0, side * (outer - leg), length, side * outer, IRON)
        pen.box(0, side * outer, length, side * (outer + thickness), IRON)
        pen.box(x - 1.2 * leg, side * outer, x + 1.2 * leg, side * (outer + thickness), CUT)
        for line in range(int(per_pitch)):
            level = side * (half + 2 * d * (line - (per_pitch - 1) / 2))
            for place in range(int(length / pitch)):
                pen.circle((place + 0.4 + 0.4 * (line % 2)) * pitch, level, d)
            pen.box(x - 2.2 * thickness, level - d / 2, x + 2.2 * thickness, level + d / 2, FASTENER)
        for face in (1, -1):
            corners = [(0, 0), (leg, 0), (leg, thickness), (thickness, thickness), (thickness, leg), (0, leg)]
            pen.shape([(x + face * (thickness / 2 + out), side * (outer - down)) for out, down in corners], CUT_OTHER)
    pen.force("V", (length + 0.5 * gap, gap), (length + 0.5 * gap, -gap))
    pen.across("depth", -half, half, 0, -0.6 * gap)
    pen.along("pitch", 0.4 * pitch, 1.4 * pitch, half, outer + 0.6 * gap, side=1)
    pen.leader("thickness", (x + thickness / 2, 0), (x + leg, 0.5 * gap))
    pen.leader("d", (x + 2.2 * thickness, half), (x + 1.5 * leg, half - 0.6 * gap))


@drawing_of(truss_pins.pin_bars, note="The eyes are only indicated.")
def truss_pin(
    pen: Pen, d: float, thickness: Sequence[float], Fx: Sequence[float], Fy: Sequence[float], gap: float = 0
) -> None:
    """The bars along the pin, numbered; and from the pin's end, the direction in which each pulls."""
    ends = list(accumulate(each + gap for each in thickness))
    pen.gap = space = max(d / 3, ends[-1] / 14)
    for number, (end, own) in enumerate(zip(ends, thickness, strict=True), 1):
        reach = 1.1 * d if Fx[number - 1] or Fy[number - 1] else 0.7 * d
        pen.box(end - gap - own, -reach, end - gap, reach, CUT if number % 2 else CUT_OTHER)
        pen.text(end - gap - own / 2, 1.1 * d + 0.6 * space, str(number))
    pen.box(-0.3 * d, -d / 2, ends[-1] + 0.3 * d, d / 2, FASTENER)
    pen.across("d", -d / 2, d / 2, -0.3 * d, -0.3 * d - 0.6 * space)
    pen.along("thickness", 0, thickness[0], -1.1 * d, -1.1 * d - 0.6 * space, side=1)
    x, pulls = ends[-1] + 3.2 * d, dict[int, list[str]]()
    for number, force in enumerate(zip(Fx, Fy, strict=True), 1):
        if any(force):
            pulls.setdefault(round(math.degrees(math.atan2(force[1], force[0]))), []).append(str(number))
    for degrees, bars in pulls.items():
        across, up = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        pen.arrow((x + across * d / 2, up * d / 2), (x + 1.3 * across * d, 1.3 * up * d), FORCE, "-|>", 1.5)
        pen.text(x + across * (1.3 * d + space), up * (1.3 * d + 0.6 * space), ", ".join(bars), FORCE)
    pen.circle(x, 0, d, cross=True)


@drawing_of(fatigue.rivet_fatigue, note="The blocks are red, with their factor. Both axes are logarithmic.")
def fatigue_curve(
    pen: Pen, stress: Sequence[float], cycles: Sequence[float], gamma: float,
    limit: float, knee: float, short_life: float, long_life: float,
) -> None:  # fmt: skip
    unit = (pen.label("limit") or "").partition("=")[2].split()[1:]
    axes = pen.log_graph("cycles", ", ".join(["range of stress", *unit]))
    lives = [fatigue.SHORT_LIFE, knee, fatigue.LONG_LIFE]
    axes.plot(lives, [short_life, limit, long_life], color=DIMENSION)
    axes.axhline(limit, color=DIMENSION, linewidth=0.6, linestyle="--")
    axes.annotate(pen.label("limit") or "limit", (lives[0], limit), color=DIMENSION, va="bottom")
    for number, (count, own) in enumerate(zip(cycles, stress, strict=True), 1):
        if count and own:
            axes.plot(count, gamma * own, "o", color=FORCE, markersize=4)
            axes.annotate(str(number), (count, gamma * own), (3, 3), textcoords="offset points", size=8)
