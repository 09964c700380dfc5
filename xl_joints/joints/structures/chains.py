"""The search for the weakest chain through staggered holes."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from xl_joints.core.lists.values import Listed

Hole = tuple[float, float]


class Chain(NamedTuple):
    places: str
    holes: float
    stagger: float  # Σ s²/(4g)
    unloaded: float  # holes wholly on its loaded side, whose rivets have already taken their share


def weakest_chain(width: float, d: float, x: Listed, y: Listed) -> Chain:
    return _weakest(width, d, tuple(zip(x.values, y.values, strict=False)))


@lru_cache(maxsize=16)
def _weakest(width: float, d: float, given: tuple[Hole, ...]) -> Chain:
    """A chain's width and its count of holes are both sums over its links. So for a trial value of their ratio the best
    chain is a shortest path, and its own ratio is the next trial (Dinkelbach's method)."""
    order = sorted(range(len(given)), key=lambda place: given[place][::-1])
    holes, n = [given[place] for place in order], len(given)
    clear = d / 2 * (1 - 1e-9)
    before = [sum(x + clear < own and y <= level for x, y in holes) for own, level in holes]
    after = [sum(x + clear < own and y > level for x, y in holes) for own, level in holes]
    links = [_links_to(end, holes, clear) for end in range(n)]

    def measured(path: list[int]) -> Chain:
        steps = [links[end][start] for start, end in pairwise(path)]
        passed = before[path[0]] + sum(count for _, count in steps) + after[path[-1]]
        places = "-".join(str(order[each] + 1) for each in path)
        return Chain(places, float(len(path)), float(sum(stagger for stagger, _ in steps)), float(passed))

    def net(chain: Chain) -> float:
        return (width - chain.holes * d + chain.stagger) / (1 - chain.unloaded / n)

    best = measured([min(range(n), key=lambda each: before[each] + after[each])])
    while True:
        price = net(best) / n
        paths: list[tuple[float, list[int]]] = []
        for end in range(n):
            ways = [
                (paths[start][0] + stagger + price * count, start) for start, (stagger, count) in links[end].items()
            ]
            cost, start = min([(price * before[end], -1), *ways])
            paths.append((cost - d, [*(paths[start][1] if start >= 0 else []), end]))
        found = measured(min(paths, key=lambda path: path[0] + price * after[path[1][-1]])[1])
        if net(found) >= net(best) - 1e-12 * width:
            return best
        best = found


def _links_to(end: int, holes: list[Hole], clear: float) -> dict[int, tuple[float, int]]:
    """From each hole further down: s²/(4g), and the holes between the two that lie wholly on the loaded side."""
    (x2, y2), links = holes[end], {}
    level = [hole for hole in holes[end:] if hole[1] == y2]
    for start, (x1, y1) in enumerate(holes[:end]):
        if y2 - y1 > 1e-9 * clear:
            slope = (x2 - x1) / (y2 - y1)
            passed = sum(y > y1 and x + clear < x1 + slope * (y - y1) for x, y in holes[start:end] + level)
            links[start] = (x2 - x1) ** 2 / (4 * (y2 - y1)), passed
    return links
