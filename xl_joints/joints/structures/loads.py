"""Combines a dead and a live load. Like a rule, it runs on floats, arrays and symbols."""

from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import absolute, any_of, at_most, caution, less, maximum, require, where
from xl_joints.joints.plausible import DEAD_FACTOR, LOAD_FACTOR

_ROUNDING = 0.005  # of a total that was typed
_COMPRESSION = "a negative load is compression, which we do not check."
_NOT_CHECKED = "That state was not checked."


def is_sum(total: float, dead: float, live: float) -> bool:
    return at_most(absolute(total - (dead + live)), _ROUNDING * maximum(absolute(total), absolute(dead + live)))


def governing_load(
    dead: float, live: float, dead_factor: float, live_factor: float, total: float | None, signed: bool
) -> float:
    """The larger in size of both loads together and, where the live load opposes it, the dead load alone.

    `total` is the sum without factors, as it was typed. `signed` says that the function takes a negative load.

    >>> governing_load(-300, 350, 1, 1, None, signed=True)
    -300.0
    """
    require((dead_factor > 0) & (live_factor > 0), "dead_factor and live_factor must be more than 0.")
    together = dead_factor * dead + live_factor * live
    if total is not None:
        require(is_sum(total, dead, live), "The dead and live loads do not add up to the whole load. Make them agree.")
        together = total + (dead_factor - 1) * dead + (live_factor - 1) * live
    opposed = dead * live < 0
    # A factor under 1 is for a dead load that relieves the joint. Alone, it relieves nothing.
    alone = where(opposed, maximum(dead_factor, 1) * dead, 0.0)
    alone_governs = less(absolute(together), absolute(alone))
    load = where(alone_governs, alone, together)
    if not signed:
        require(where(alone_governs, alone, 0.0) >= 0, f"The dead load alone governs: {_COMPRESSION}")
        require(load >= 0, f"The dead and live loads together govern: {_COMPRESSION}")

    doubt = Verdict.CHECK_INPUT
    least_dead = where(opposed, DEAD_FACTOR.low, LOAD_FACTOR.low)
    for name, factor, least in [
        ("dead_factor", dead_factor, least_dead),
        ("live_factor", live_factor, LOAD_FACTOR.low),
    ]:
        outside = any_of(factor < least, factor > LOAD_FACTOR.high)
        caution(f"{name} is usually {LOAD_FACTOR}: check it.", when=outside, verdict=doubt)
    caution(
        "The dead load relieves the joint, so dead_factor must not be over 1.",
        when=opposed & _live_prevails(dead, live, live_factor) & (dead_factor > 1),
        verdict=doubt,
    )
    if not signed:
        caution(f"The dead load alone is compression. {_NOT_CHECKED}", when=alone < 0)
        caution(f"The dead and live loads together are compression. {_NOT_CHECKED}", when=together < 0)
    return load


def rated_loads(dead: float, live: float, live_factor: float, signed: bool) -> tuple[float, float]:
    """The dead and live loads for RATING, which counts the direction of the live load as positive.

    A live load that only lessens the dead load is given as 0 or less, which has no rating.
    """
    if not signed:
        return dead, live
    return where(live < 0, 0 - dead, dead), where(_live_prevails(dead, live, live_factor), absolute(live), 0.0)


def _live_prevails(dead: float, live: float, live_factor: float) -> bool:
    """Whether both loads together can act in the direction of the live load."""
    return (dead + live_factor * live) * live > 0
