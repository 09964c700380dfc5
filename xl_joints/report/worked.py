"""A joint outside our own sheets, worked in full."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from markupsafe import Markup

from xl_joints.core.judging import judge
from xl_joints.core.kinds import is_empty
from xl_joints.core.letters import distinct
from xl_joints.core.symbolic.working import Working
from xl_joints.core.units import Dimension
from xl_joints.recalc import Calculation

from .figures import figure
from .joints import Joint, in_words, picks_in_use
from .pictures import picture, shown_arguments
from .steps import Line, Steps, left_at_default


@dataclass
class Worked:
    """One joint in full."""

    joint: Joint
    where: str
    inputs: list[tuple[str, str, str]] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    drawing: tuple[Markup, str] | None = None
    letters: dict[str, str] = field(default_factory=dict)
    outcome: str = ""
    governs: str = ""
    is_shown: bool = True  # false if its sheet's own pages show it
    is_listed: bool = False  # true if a list's tables have its inputs and its notes


def work_out(calculation: Calculation, joint: Joint, is_shown: bool, is_listed: bool) -> Worked:
    cells = [calculation.workbook.address(place) for place in dict.fromkeys(joint.places)]
    where = ", ".join([cells[0], *(cell.rpartition("!")[2] for cell in cells[1:12])])
    worked = Worked(joint, where + ", …" if len(cells) > 12 else where, is_shown=is_shown, is_listed=is_listed)
    if joint.problem:
        worked.inputs = [
            (each.name, each.kind.meaning, figure(value, 8))
            for each, value in zip(joint.rule.parameters, joint.values, strict=True)
            if not is_empty(value)
        ]
        return worked
    working = Working(joint.rule, joint.values, joint.system)
    known: dict[str, str] = {}
    steps = Steps(working, left_at_default(working, joint.values), known)
    in_use = steps.in_use(_picks(calculation, joint, is_listed))
    arguments = shown_arguments(working)
    named = [(name, kind) for name, kind, _ in joint.rule.parameters if arguments[name] is not None]
    named += [(step.name, step.kind) for step in in_use]
    known |= distinct({name: kind.symbol_for(name) for name, kind in named if kind.numeric})
    worked.inputs = list(_inputs(joint, working))
    worked.lines, worked.letters = steps.lines(in_use), known
    if joint.rating:
        worked.lines += _rating_lines(joint.rating)
    # One of our sheets reports its own joint's failures, so only the cautions are repeated here.
    findings = judge(joint.rule, joint.values, joint.system).findings
    worked.cautions = [each.text for each in findings if joint.verdict or not each.verdict]
    if "utilisation" in joint.results:
        worked.outcome = _outcome(joint, working.system.label(Dimension.FORCE))
    worked.governs = in_words(joint, "governs")
    worked.drawing = picture(working, known) if worked.is_shown else None
    return worked


def _picks(calculation: Calculation, joint: Joint, is_listed: bool) -> list[str]:
    """A schedule asks for every result, but a check's verdict needs only its ways to fail."""
    picks = picks_in_use(calculation, joint)
    return [name for name in picks if name.startswith("u_")] if is_listed and "utilisation" in joint.results else picks


def _rating_lines(rating: Joint) -> list[Line]:
    working = Working(rating.rule, rating.values, rating.system)
    kinds = [(name, kind) for name, kind, _ in [*rating.rule.parameters, *rating.rule.results] if kind.numeric]
    letters = distinct({name: kind.symbol_for(name) for name, kind in kinds})
    steps = Steps(working, left_at_default(working, rating.values), letters)
    return [line._replace(source="") for line in steps.lines(steps.in_use(list(rating.results)))]  # It stands above.


def _inputs(joint: Joint, working: Working) -> Iterator[tuple[str, str, str]]:
    """Yields each argument's name, meaning and value. One that is left out and so 0 or FALSE is skipped."""
    arguments = shown_arguments(working).values()
    for (name, kind, _), given, value in zip(joint.rule.parameters, joint.values, arguments, strict=True):
        text = f"{figure(value, 6)} {working.system.label(kind.dimension)}".strip()
        if is_empty(given):
            if value not in (None, 0):
                yield name, kind.meaning, f"{text} (by default)"
        elif kind.numeric and isinstance(given, str) and given != text:
            yield name, kind.meaning, f"{text} (given as {given})"
        else:
            yield name, kind.meaning, text if kind.numeric else figure(given)


def _outcome(joint: Joint, force: str) -> str:
    results, governs = joint.results, in_words(joint, "governs")
    capacity = f" Capacity: {figure(results['capacity'])} {force}." if "capacity" in results else ""
    return f"Utilisation {figure(results['utilisation'])}, governed by: {governs}.{capacity}"
