"""A search for the weakest way to tear a plate. It shares no code with the rules.

A plate is a list of rows, from the one that meets the whole load to the one at its free end. A path crosses each bay,
the strip between two lines of rivets or beside the outer one, at some row or at the free end. Between bays it runs along
the lines.
"""

from itertools import product
from typing import NamedTuple


class Path(NamedTuple):
    kind: str
    across: float  # net length in tension
    along: float  # net length in shear
    gross_along: float
    rivets_left: int  # those that stay in the plate, and must fail too


def straight_across(rows, width, d):
    """Through one row. The rivets before it hold the piece that is left."""
    return [Path("net section", width - holes * d, 0, 0, sum(rows[:place])) for place, holes in enumerate(rows)]


def through_a_rectangle(lines, per_line, pitch, gauge, edge, d, width):
    """Every path that frees all rivets. Level 0 is the free end, and level n the nth row from it."""
    side = ((width or 0) - (lines - 1) * gauge - d) / 2
    bays = [side, *[gauge - d] * (lines - 1), side]

    def between(low, high):
        """The gross and the net length of a line from one level to another."""
        start, end = (0 if level == 0 else edge + (level - 1) * pitch for level in (low, high))
        return end - start, end - start - d * (high - low - 0.5 * (low == 0 < high))

    for levels in product(range(per_line + 1), repeat=lines + 1):
        outer = [bool(levels[0]), bool(levels[-1])]
        if any(outer) and width is None:
            yield Path("outer strips", 0, 0, 0, 0)
            continue
        # Each line is torn on both its sides, from the bay's level up to the last rivet.
        planes = [between(level, per_line) for bay in range(lines) for level in levels[bay : bay + 2]]
        across = sum(net for net, level in zip(bays, levels, strict=True) if level)
        gross, net = map(sum, zip(*planes, strict=True))
        yield Path("block shear" if gross else "net section", across, net, gross, 0)


def torn_out_in_lines(rows, pitch, edge, d):
    """The rows are in line. Each rivet pushes out the iron up to the next hole, or up to the end."""
    along = 0
    for line in range(max(rows)):
        places = [place for place, holes in enumerate(rows) if holes > line]
        along += 2 * ((len(rows) - 1 - places[0]) * pitch + edge - (len(places) - 0.5) * d)
    return Path("tearing out", 0, along, along, 0)
