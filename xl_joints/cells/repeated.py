"""Gives the same answers as `call`, but faster for a long list, which repeats a call in row after row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from xl_joints.core.call import read_arguments
from xl_joints.core.errors import CellError, JointError
from xl_joints.core.judging import judge
from xl_joints.core.rule import Rule
from xl_joints.core.symbolic.compiled import Compiled, compiled
from xl_joints.core.units import BOOKS, System, read_system
from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import Unmet

from .call import call
from .picks import JUDGED, places_for, read_pick, said
from .short import in_full

Arguments = tuple[Any, ...]
_MOST_JOINTS = 20_000  # So many are remembered, as the engine may finish one column before it starts the next.
_MOST_PLANS = 200
CALLS_BEFORE_COMPILING = 200  # Compiling takes about as long as so many calls.


@dataclass
class _Plan:
    """A plan holds what a `pick` and `units` ask for: one result's place and scale, or a view in words."""

    system: System | None
    place: int | None
    scale: float = 1
    view: str = ""
    calls: int = 0
    compiled: Compiled | None = None


def answering(rule: Rule, often: bool) -> Callable[[Arguments], Any]:
    """Returns a function that answers the rule's calls. It hands to `call` all but a plain tuple of numbers, texts and None.

    A short call is fast only if it is given `in_full`. If the rule is called `often`, as when a row picks a dozen
    results, each joint's results are remembered."""
    count, padding = rule.pick_place, (None,) * (len(rule.parameters) + 2)
    asked, later, most = slice(count, count + 2), slice(count + 2, len(padding)), len(rule.argument_names)
    plans: dict[Arguments, _Plan | None] = {}

    @lru_cache(_MOST_JOINTS * often)
    def results(values: Arguments, system: System | None) -> Sequence[Any]:
        return rule.apply(read_arguments(rule, values, system), system or BOOKS)

    judgement = lru_cache(_MOST_JOINTS * often)(partial(judge, rule))

    def answer(arguments: Arguments) -> Any:
        if type(arguments) is not tuple or len(arguments) > most:
            return call(rule, arguments)
        try:
            plan = plans[arguments[asked]]
        except KeyError:
            plan = _plan(rule, arguments[asked])
            if len(plans) < _MOST_PLANS:
                plans[arguments[asked]] = plan
        if plan is None:
            return call(rule, arguments)
        if plan.compiled and (answered := plan.compiled(arguments)):
            return answered[0]
        padded = arguments + padding
        values = padded[:count] + padded[later]
        if plan.place is None:
            found = judgement(values, plan.system)
            is_explained = found.verdict is Verdict.ERROR and plan.view != "verdict"
            return call(rule, arguments) if is_explained else said(plan.view, found)
        try:
            value = results(values, plan.system)[plan.place]
        except (JointError, Unmet):
            return call(rule, arguments)
        plan.calls += 1
        if plan.calls == CALLS_BEFORE_COMPILING and not often:
            plan.compiled = compiled_like(rule, arguments)
        return CellError.NA if value is None else value if plan.scale == 1 else value / plan.scale

    return answer


def compiled_like(rule: Rule, arguments: Arguments) -> Compiled | None:
    """Compiles a call, long or short, that has given one result of one joint. Any other call gives None."""
    full = in_full(rule, arguments)
    if rule.plain or any(each.kind.many for each in rule.parameters) or len(full) > len(rule.argument_names):
        return None
    values, *asked = rule.split(full)
    plan = _plan(rule, tuple(asked))
    return compiled(rule, arguments, values, plan.system, plan.place) if plan and plan.place is not None else None


def _plan(rule: Rule, rest: Arguments) -> _Plan | None:
    """Returns None unless the answer is one cell from one joint."""
    pick, units = (*rest, None, None)[:2]
    try:
        system, places = read_system(units), places_for(rule, pick)
    except JointError:
        return None
    if places is None:
        return _Plan(system, None, view=view) if (view := read_pick(rule, pick)) in JUDGED else None
    kind = rule.results[places[0]].kind
    return None if len(places) > 1 or kind.many else _Plan(system, places[0], (system or BOOKS).scale(kind.dimension))
