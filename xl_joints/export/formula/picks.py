"""Writes the formulas for whatever one joint's call picks."""

from xl_joints.cells.picks import JUDGED, places_for, read_pick
from xl_joints.core.errors import CellError, JointError
from xl_joints.core.verdicts import Verdict
from xl_joints.xlsx.formulas import literal

from .conversions import unit_formulas
from .joint import Formulas, Joint, Level, guarded
from .spelling import CannotBeLive
from .steps import Steps
from .why import why_formula
from .writing import Writer

_LOST = "This cell has lost its steps, or they are another joint's. Copy whole rows, or export again."


def joint_formulas(joint: Joint, steps: Steps | None) -> tuple[Formulas, list[str]]:
    """Returns the formulas, and the guards that the caller must put round them."""
    own_steps: list[str] = []
    try:
        if joint.level is Level.ALL_FIXED or joint.has_too_many:
            raise CannotBeLive
        formulas, own_steps = (unit_formulas(joint), []) if joint.rule.plain else _live(joint, steps)
    except (CannotBeLive, JointError):
        formulas = _present_values(joint)
    guards = [*joint.guards.values(), *(test for each in joint.given.values() for test in each.guards)]
    if joint.pick not in JUDGED:
        return formulas, guards + own_steps
    changed = f"This copy was fixed on {', '.join(joint.fixed) or 'an argument'}; export it again after changing that."
    if_changed = literal(Verdict.ERROR.value if joint.pick == "verdict" else changed)
    if_lost = literal(Verdict.ERROR.value if joint.pick == "verdict" else _LOST)
    return [[guarded(guarded(cell, own_steps, if_lost), guards, if_changed) for cell in row] for row in formulas], []


def _present_values(joint: Joint) -> Formulas:
    for name in joint.given:
        joint.fix(name)
    rows = joint.answer if isinstance(joint.answer, list) else [[joint.answer]]
    if joint.rivet:
        rows = rows[joint.rivet - 1 : joint.rivet] or [[CellError.REF]]
    return [[literal(cell) for cell in row] for row in rows]


def _live(joint: Joint, steps: Steps | None) -> tuple[Formulas, list[str]]:
    pick = read_pick(joint.rule, joint.fix("pick").value)
    if pick == "steps":
        raise CannotBeLive
    writer = Writer(joint, steps)
    if steps and steps.wants_all:
        steps.wants_all = False
        for place, result in enumerate(joint.rule.results):
            writer.result(place, 1 if result.kind.many else None)
        writer.verdict()
        why_formula(writer, with_advice=False)
    return _picked(writer, pick), writer.own_steps()


def _picked(writer: Writer, pick: str) -> Formulas:
    rule, joint = writer.rule, writer.joint
    if pick in JUDGED:
        return [[writer.verdict() if pick == "verdict" else why_formula(writer, with_advice=pick == "why")]]
    places = places_for(rule, pick) or range(len(rule.first_results))
    cells = [(place, entry) for place in places for entry in joint.entries(place)]
    values = [writer.result(*cell) for cell in cells]
    if pick == "table":
        return [joint.table_row(*cell, value) for cell, value in zip(cells, values, strict=True)]
    return [[value] for value in values] if pick in rule.places else [values]
