"""The formulas for all that one joint's call returns."""

from functools import partial

from xl_joints.cells.picks import places_for, read_pick
from xl_joints.core.errors import CellError, JointError
from xl_joints.core.rule import Rule

from .added_sheet import AddedSheet
from .arguments import Given
from .conversions import unit_formulas
from .joint import ALL_FIXED, CannotBeLive, Formulas, Joint, guarded
from .spelling import literal
from .why import why_formula


def joint_formulas(
    rule: Rule, given: list[Given], sheet: AddedSheet, level: int, rivet: int | None = None
) -> tuple[Formulas, list[str], list[str]]:
    """The formulas; what they are fixed on; and the tests, which the caller must apply, that it is unchanged.

    `rivet` asks for the force on that one of a group, there yet or not."""
    joint = Joint(rule, given, sheet, level, rivet)
    try:
        if level == ALL_FIXED or len(given) > len(rule.argument_names):
            raise CannotBeLive
        formulas = unit_formulas(joint) if rule.plain else _live(joint)
    except (CannotBeLive, JointError):
        formulas = _present_values(joint)
    guards, fixed = list(joint.guards.values()), list(joint.fixed.values())
    if not joint.is_why:
        return formulas, fixed, guards
    changed = literal(f"This copy was fixed on {', '.join(joint.fixed)}; export it again after changing that."[:250])
    return [[guarded(cell, guards, changed) for cell in row] for row in formulas], fixed, []


def _present_values(joint: Joint) -> Formulas:
    for name in joint.given:
        joint.fix(name)
    rows = joint.answer if isinstance(joint.answer, list) else [[joint.answer]]
    if joint.rivet:
        rows = rows[joint.rivet - 1 : joint.rivet] or [[CellError.REF]]
    return [[literal(cell) for cell in row] for row in rows]


def _live(joint: Joint) -> Formulas:
    rule = joint.rule
    pick = read_pick(rule, joint.fix("pick").value)
    if pick == "steps":
        raise CannotBeLive
    joint.enter_arguments()
    if pick == "why":
        return [[why_formula(joint)]]
    cells = [
        (place, entry) for place in places_for(rule, pick) or range(len(rule.results)) for entry in joint.entries(place)
    ]
    values = [joint.validated(joint.by_presence(partial(joint.result, *cell))) for cell in cells]
    if pick == "table":
        return [joint.table_row(*cell, value) for cell, value in zip(cells, values, strict=True)]
    return [[value] for value in values] if pick in rule.places else [values]
