"""Finds a joint's states of load, and the one that governs. Like a rule, it runs on floats, arrays and symbols."""

from collections.abc import Sequence
from typing import NamedTuple

from xl_joints.core.kinds import Number, Reading
from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import absolute, any_of, at_most, caution, less, maximum, minimum, require, where
from xl_joints.joints.plausible import DEAD_FACTOR, LOAD_FACTOR

from .surveyed import added

_ROUNDING = 0.005  # of a total that was typed


class Impact(Number):
    """A factor on the live load. A percentage is added to that load, so 30% is 1.3."""

    def read(self, value: object, reading: Reading) -> float:
        if isinstance(value, str) and value.strip().endswith("%"):
            return impact_of_share(Number("", zero=True).read(value, reading))
        return super().read(value, reading)


def impact_of_share(share: float) -> float:
    return 1 + share


class Loads(NamedTuple):
    """What a survey says of one joint's load. Beside dead and live loads, `whole` is their sum without load factors."""

    whole: float | None = None
    dead: Sequence[float] = ()
    live: Sequence[float] = ()
    cases: Sequence[float] = ()
    compressions: Sequence[float] = ()  # cases that are written without their sign
    dead_factor: float = 1.0
    live_factor: float = 1.0
    impact: float | None = None
    is_compression: bool | None = None  # where a word gives the sign


def is_sum(total: float, dead: float, live: float) -> bool:
    return at_most(absolute(total - (dead + live)), _ROUNDING * maximum(absolute(total), absolute(dead + live)))


def dead_and_live(loads: Loads) -> tuple[float, float]:
    """The two sums, with their signs and with impact."""
    dead, live = added(loads.dead), added(loads.live)
    if loads.impact is not None:
        live = live * loads.impact
    if loads.is_compression is None:
        return dead, live
    sign = where(loads.is_compression & (dead + live > 0), -1.0, 1.0)
    return sign * dead, sign * live


def extreme_loads(loads: Loads, signed: bool) -> tuple[float, float]:
    """The largest positive and the largest negative load of all states, or 0. `signed` says that the function takes both.

    >>> extreme_loads(Loads(dead=[-300], live=[350]), signed=True)
    (50.0, -300.0)
    """
    states = _states_of_parts(loads) if loads.dead else _cases(loads)
    values = [value for _, value in states]
    positive, negative = maximum(0.0, *values), minimum(0.0, *values)
    if signed:
        caution("The load reverses, and the worse direction counts.", when=positive * negative < 0)
    for name in [] if signed else dict(states):
        value = minimum(0.0, *(each for own, each in states if own == name))
        require(value + positive >= 0, f"Under {name}, compression governs, which this function does not check.")
        caution(f"There is compression under {name}. That state was not checked.", when=value < 0)
    return positive, negative


def _signed(load: float, loads: Loads) -> float:
    return load if loads.is_compression is None else where(loads.is_compression, 0 - absolute(load), load)


def _cases(loads: Loads) -> list[tuple[str, float]]:
    own = [*([] if loads.whole is None else [loads.whole]), *loads.cases]
    values = [*(_signed(each, loads) for each in own), *(0 - absolute(each) for each in loads.compressions)]
    return [("a load case" if len(values) > 1 else "its load", value) for value in values]


def _states_of_parts(loads: Loads) -> list[tuple[str, float]]:
    """Both loads together and, where the live load opposes it, the dead load alone."""
    dead_factor, live_factor = loads.dead_factor, loads.live_factor
    require((dead_factor > 0) & (live_factor > 0), "dead_factor and live_factor must be more than 0.")
    if loads.impact is not None:
        require(
            (loads.impact >= 1) & (loads.impact <= LOAD_FACTOR.high),
            f"impact must be a factor of 1 to {LOAD_FACTOR.high:g}, as 1.3, or a percentage with its sign.",
        )
    dead, live = dead_and_live(loads)
    together = dead_factor * dead + live_factor * live
    if loads.whole is not None:
        total = _signed(loads.whole, loads)
        require(is_sum(total, dead, live), "The dead and live loads do not add up to the whole load. Make them agree.")
        together = total + (dead_factor - 1) * dead + (live_factor - 1) * live
    opposed, doubt = dead * live < 0, Verdict.CHECK_INPUT
    for name, factor, least in [
        ("dead_factor", dead_factor, where(opposed, DEAD_FACTOR.low, LOAD_FACTOR.low)),
        ("live_factor", live_factor, LOAD_FACTOR.low),
    ]:
        outside = any_of(factor < least, factor > LOAD_FACTOR.high)
        caution(f"{name} is usually {LOAD_FACTOR}: check it.", when=outside, verdict=doubt)
    caution(
        "The dead load relieves the joint, so dead_factor must not be over 1.",
        when=opposed & _live_prevails(dead, live, live_factor) & (dead_factor > 1),
        verdict=doubt,
    )
    # A factor under 1 is for a dead load that relieves the joint. Alone, it relieves nothing.
    alone = where(opposed, maximum(dead_factor, 1) * dead, 0.0)
    return [("the dead load alone", alone), ("the dead and live loads together", together)]


def by_size(positive: float, negative: float) -> tuple[float, float]:
    """The larger in size, and the other."""
    is_negative = positive + negative < 0
    return where(is_negative, negative, positive), where(is_negative, positive, negative)


def governing_load(larger: float, smaller: float, capacity: float, opposite: float) -> float:
    """Of two loads of opposite sign, the one with the worse utilisation. `capacity` is that under the larger.

    >>> governing_load(-100, 80, capacity=120, opposite=60)
    80
    """
    return where(less(absolute(larger) * opposite, absolute(smaller) * capacity), smaller, larger)


def rated_loads(dead: float, live: float, live_factor: float, signed: bool) -> tuple[float, float]:
    """The dead and live loads for RATING, which counts the direction of the live load as positive.

    A live load that only lessens the dead load is given as 0 or less, which has no rating.
    """
    if not signed:
        return dead, live
    return where(live < 0, 0 - dead, dead), where(_live_prevails(dead, live, live_factor), absolute(live), 0.0)


def rated_capacities(load: float, live: float, capacity: float, opposite: float) -> tuple[float, float]:
    """The capacities for RATING, along the live load and against it, from those along `load` and against it."""
    is_along = load * live > 0
    return where(is_along, capacity, opposite), where(is_along, opposite, capacity)


def _live_prevails(dead: float, live: float, live_factor: float) -> bool:
    """Whether both loads together can act in the direction of the live load."""
    return (dead + live_factor * live) * live > 0
