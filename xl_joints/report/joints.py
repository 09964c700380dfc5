"""The joints that the report shows, each with its results."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from xl_joints.cells.picks import JUDGED
from xl_joints.core.call import run
from xl_joints.core.errors import JointError
from xl_joints.core.rule import Rule
from xl_joints.core.units import System
from xl_joints.recalc import Assessment, Calculation, Group, Key, explained_by_sheet, label_of
from xl_joints.xlsx.addresses import Place

from .figures import figure


@dataclass
class Joint:
    rule: Rule
    values: list[Any]
    label: str
    places: list[Place]
    system: System | None
    verdict: str  # empty for a call that is part of one of our sheets, whose rows have the verdicts
    problem: str
    doubt: str
    results: dict[str, Any] = field(default_factory=dict)
    rating: "Joint | None" = None  # the call that rates it
    notes: list[str] = field(default_factory=list)  # what its row says of its load
    reason: str = ""  # its row's own, where the call alone does not explain the verdict
    remark: str = ""  # the surveyor's

    @property
    def rating_factor(self) -> float | None:
        return next(iter(self.rating.results.values())) if self.rating else None

    @property
    def name(self) -> str:
        return self.label or f"row {self.places[0].row}"


def shown_joints(calculation: Calculation, assessment: Assessment) -> list[Joint]:
    """The joints come in the order of their cells. A sheet that cannot be calculated says why once, not for each call."""
    joints = []
    for group, grades in assessment.groups:
        sheet = assessment.sheets.get(group.sheet)
        for key, verdict in [*zip(group.joints, grades.verdicts, strict=True), *((key, "") for key in group.own)]:
            joint = _calculated(calculation, group, key, verdict)
            is_old = sheet and not sheet.workings and explained_by_sheet(sheet, joint.places[0])
            if not (joint.problem and (key in group.own or is_old)):
                joints.append(joint)
    return sorted(joints, key=lambda joint: joint.places[0])


def _calculated(calculation: Calculation, group: Group, key: Key, verdict: str) -> Joint:
    (in_list, given), places = key, group.places(key)
    values = [None if value == "" else value for value in given]
    label = label_of(calculation, places[0]) if in_list else ""
    joint = Joint(group.rule, values, label, places, group.system, verdict, group.problem, group.doubts.get(key, ""))
    try:
        if not joint.problem:
            results = run(joint.rule, joint.values, joint.system)
            joint.results = {each.name: value for each, value in zip(joint.rule.results, results, strict=True)}
            for rule, loads, system in group.ratings.get(in_list, ()):
                with suppress(JointError):  # Then the joint is an ERROR too, and says why.
                    factor = run(rule, loads, system)[0]
                    if joint.rating_factor is None or factor < joint.rating_factor:
                        rated = {rule.results[0].name: factor}
                        joint.rating = Joint(rule, list(loads), label, places, system, "", "", "", rated)
    except JointError as error:
        joint.problem = str(error)
    return joint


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
    value, rule = figure(joint.results.get(name)), joint.rule
    place = rule.places.get(f"u_{value}") if name == "governs" else None
    return value if place is None else rule.results[place].kind.meaning
