"""What the formulas of a long schedule's rows will give, as far as the schedule has calculated it already.

The workbook stores these values, and the formula engine calculates only the other cells.
"""

from typing import Any

import numpy as np

from xl_joints.cells.picks import NOT_CHECKED, said
from xl_joints.core.judging import Judgement
from xl_joints.core.verdicts import Verdict
from xl_joints.survey import Survey
from xl_joints.survey.wanted import LOAD_CASES, LOAD_PARTS
from xl_joints.xlsx.values import Value

from .formulas import HOLDING
from .running import CALL_RATING, LOAD_PROBLEM, RATING, Schedule, call_columns

FEWEST_JOINTS = 300  # The engine takes no noticeable time over a shorter list.


def known_values(schedule: Schedule) -> dict[str, list[Value]]:
    """Gives the cells of each column by its name, with None for a cell that is left to the engine."""
    survey = schedule.survey
    if schedule.verdicts is None or len(survey) < FEWEST_JOINTS:
        return {}
    judgements = schedule.judged_together()
    columns = _results(schedule, judgements) | _loads(schedule)
    columns["verdict"] = schedule.verdicts.tolist()
    columns["ok"] = [each in HOLDING for each in columns["verdict"]]
    columns["problem"] = columns[LOAD_PROBLEM] = [""] * len(survey)
    is_known = [not _has_implausible_input(each) for each in judgements]
    # A row with a problem or a question has error values in its formulas, and words that the schedule lacks.
    for row in [*schedule.problems, *schedule.questions, *survey.no_joints, *_with_opposed_loads(survey)]:
        is_known[row] = False
    return {
        name: [cell if known else None for cell, known in zip(cells, is_known, strict=True)]
        for name, cells in columns.items()
    }


def _results(schedule: Schedule, judgements: list[Judgement]) -> dict[str, list[Any]]:
    """Gives what each row's call answers, and the columns that repeat it for people to read."""
    results = {
        name: [NOT_CHECKED if each is None else each for each in cells.tolist()]
        for (name, kind, _), cells in zip(schedule.rule.results, schedule.results, strict=True)
        if not kind.many
    }
    answers = results | {view: [said(view, each) for each in judgements] for view in ("verdict", "why")}
    return results | {name: answers[pick] for pick, name in call_columns(schedule.rule).items()}


def _loads(schedule: Schedule) -> dict[str, list[Any]]:
    columns = {name: schedule.load_column(name) for name in schedule.load_names()}
    if schedule.ratings is not None and schedule.least_ratings is not None:
        columns[RATING] = ["" if each is None else each for each in schedule.ratings.tolist()]
        columns[CALL_RATING] = np.ma.masked_invalid(schedule.least_ratings).tolist()
    return columns


def _with_opposed_loads(survey: Survey) -> set[int]:
    """Such loads may cancel, and the last digit then decides, in which a spreadsheet's sums differ from ours."""
    rows: dict[bool, set[int]] = {True: set(), False: set()}  # by whether the load is negative
    for column in survey.columns:
        if column.meaning in (survey.wanted.load, *LOAD_PARTS, *LOAD_CASES):
            for row, load in enumerate(column.values):
                if isinstance(load, float) and load:
                    rows[load < 0 or column.meaning == "compression"].add(row)
    return rows[True] & rows[False]


def _has_implausible_input(judgement: Judgement) -> bool:
    """The schedule names such an input in the survey's unit, and the workbook's call in its own."""
    return any(each.verdict is Verdict.CHECK_INPUT for each in judgement.findings)
