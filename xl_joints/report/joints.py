"""The joints that the report shows, each with its results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xl_joints.cells.picks import JUDGED
from xl_joints.core.batch import judge_rows, run_batch
from xl_joints.core.call import run
from xl_joints.core.errors import JointError
from xl_joints.core.judging import Judgement, judge
from xl_joints.core.rule import Rule
from xl_joints.core.units import System
from xl_joints.core.verdicts import Verdict
from xl_joints.document.joint_lists import ways_to_fail
from xl_joints.recalc import Assessment, Calculation, Group, Key, explained_by_sheet, label_of
from xl_joints.xlsx.addresses import Place

from .figures import figure

_MOST_ONE_BY_ONE = 50  # More joints than this are calculated faster as arrays.
_UNJUDGED = Judgement(Verdict.ERROR, [])


@dataclass
class Joint:
    rule: Rule
    values: list[Any]
    label: str
    places: list[Place]
    system: System | None
    verdict: str = ""  # empty for a call that is part of one of our sheets, whose rows have the verdicts
    problem: str = ""
    doubt: str = ""
    results: dict[str, Any] = field(default_factory=dict)
    rating: "Joint | None" = None  # the call that rates it
    notes: list[str] = field(default_factory=list)  # what its row adds to the findings of its call
    reason: str = ""  # its row's own, where the call alone does not explain the verdict
    remark: str = ""  # the surveyor's
    load_note: str = ""  # as its row has it
    judgement: Judgement = _UNJUDGED

    @property
    def rating_factor(self) -> float | None:
        return next(iter(self.rating.results.values())) if self.rating else None

    @property
    def name(self) -> str:
        return self.label or f"row {self.places[0].row}"


def severity(joint: Joint) -> tuple[int, float]:
    """Joints are sorted by verdict, then by utilisation or by a sizing's first number, which grows with the demand."""
    number = next((value for value in joint.results.values() if type(value) is float), float("inf"))
    number = -number if joint.rule.name == "RATING" else number
    return -(Verdict(joint.verdict).rank if joint.verdict else len(Verdict)), number


def shown_joints(calculation: Calculation, assessment: Assessment) -> list[Joint]:
    """The joints come in the order of their cells. A sheet that cannot be calculated says why once, not for each call."""
    shown = []
    for group, grades in assessment.groups:
        sheet = assessment.sheets.get(group.sheet)
        verdicts = [*zip(group.joints, grades.verdicts, strict=True), *((key, "") for key in group.own)]
        joints = [(key, _joint(calculation, group, key, verdict)) for key, verdict in verdicts]
        if not group.problem:
            _calculate([joint for _, joint in joints], judged=True)
            _rate(group, joints)
        for key, joint in joints:
            is_old = sheet and not sheet.workings and explained_by_sheet(sheet, joint.places[0])
            if not (joint.problem and (key in group.own or is_old)):
                shown.append(joint)
    return sorted(shown, key=lambda joint: joint.places[0])


def _joint(calculation: Calculation, group: Group, key: Key, verdict: str) -> Joint:
    (row, given), places = key, group.places(key)
    values = [None if value == "" else value for value in given]
    label = label_of(calculation, places[0]) if row else ""
    return Joint(group.rule, values, label, places, group.system, verdict, group.problem, group.doubts.get(key, ""))


def _rate(group: Group, joints: list[tuple[Key, Joint]]) -> None:
    """Gives each joint the lowest rating of its row. If a rating fails, the joint is an ERROR too, and says why."""
    by_units: dict[System | None, list[tuple[Joint, Joint]]] = {}
    for (row, _), joint in joints:
        for rule, loads, system in () if joint.problem else group.ratings.get(row, ()):
            by_units.setdefault(system, []).append((joint, Joint(rule, list(loads), joint.label, joint.places, system)))
    for pairs in by_units.values():
        _calculate([rating for _, rating in pairs], judged=False)
        for joint, rating in (pair for pair in pairs if not pair[1].problem):
            name, factor = next(iter(rating.results.items()))
            if joint.rating_factor is None or factor < joint.rating_factor:
                joint.rating, rating.results = rating, {name: factor}


def _calculate(joints: list[Joint], judged: bool) -> None:
    """Gives joints of one function their results or their problem, and their judgements if `judged`."""
    for joint, (results, judgement) in zip(joints, _outcomes(joints, judged), strict=True):
        joint.judgement = judgement
        if isinstance(results, JointError):
            joint.problem = str(results)
        else:
            joint.results = {each.name: value for each, value in zip(joint.rule.results, results, strict=True)}


def _outcomes(joints: list[Joint], judged: bool) -> Iterator[tuple[Sequence[Any] | JointError, Judgement]]:
    if len(joints) <= _MOST_ONE_BY_ONE or any(each.kind.many for each in joints[0].rule.parameters):
        for joint in joints:
            judgement = judge(joint.rule, joint.values, joint.system) if judged else _UNJUDGED
            try:
                yield run(joint.rule, joint.values, joint.system), judgement
            except JointError as error:
                yield error, judgement
        return
    rule, system, values = joints[0].rule, joints[0].system, [joint.values for joint in joints]
    columns = [np.fromiter(column, object, len(joints)) for column in zip(*values, strict=True)]
    batch = run_batch(rule, columns, len(joints), system, judged=judged)
    judgements = judge_rows(rule, columns, len(joints), batch, system) if judged else [_UNJUDGED] * len(joints)
    for row, results in enumerate(zip(*(each.tolist() for each in batch.results), strict=True)):
        yield batch.failures.get(row, results), judgements[row]


def picks_in_use(calculation: Calculation, joint: Joint) -> list[str]:
    """Returns the results that the joint's formulas name or its cells hold, or all if that cannot be told."""
    used: set[str] = set()
    for place in joint.places:
        formula = calculation.formula_text(place)
        named = {word.strip().lower() for word in re.findall(r'"([^"]*)"', formula)}
        held = calculation.results(place)
        own = {name for name in joint.results if name.lower() in named} or {
            name for name, value in joint.results.items() if value is not None and value in held
        }
        used |= own if own or named & set(JUDGED) else set(joint.results)
    return [name for name in joint.results if name in used or not used]


def in_words(joint: Joint, name: str) -> str:
    """Writes a result for print. What governs is given by its label."""
    value = figure(joint.results.get(name))
    return ways_to_fail(joint.rule).get(value, value) if name == "governs" else value
