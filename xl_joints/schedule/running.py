"""Runs a function over a table of joints."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import filterfalse, islice
from typing import Any, NamedTuple

import numpy as np

from xl_joints.core.batch import Array, Batch, judge_row, judge_rows, run_batch
from xl_joints.core.call import read_argument
from xl_joints.core.judging import Judgement, is_plain
from xl_joints.core.kinds import Number, Reading, Taper, is_empty
from xl_joints.core.messages import kind_of
from xl_joints.core.rule import Parameter, Rule
from xl_joints.core.units import BOOKS, Dimension, Measured, System, Unit, read_system
from xl_joints.core.verdicts import LOW_UTILISATION, Verdict, of_list, worst
from xl_joints.files import FileError
from xl_joints.joints import CATALOGUE
from xl_joints.joints.structures.loads import (
    BEYOND_ALL,
    FACTORS,
    SUMS,
    Loads,
    Rated,
    depends_on_sign,
    governing_load,
    least_rating,
)
from xl_joints.survey import Sheets, Survey, Wanted, read_survey
from xl_joints.survey.columns import QUESTION, SOURCE, own_name
from xl_joints.survey.grids import text_of
from xl_joints.survey.headings import plain, stated
from xl_joints.survey.loads import NEGATIVE, POSITIVE, further_loads_acting, worded
from xl_joints.survey.wanted import LOAD_PARTS, load_kinds

from .reasons import add_cautions, reasons

ALL_LOW = f"every utilisation is under {LOW_UTILISATION:g}, so the loads may be in another unit"
_REMARKS = re.compile(r"(?i)\b(remarks?|remarques?|notes?|comments?|observations?|(be|an)merkung(en)?)\b")
_ADDED = ("problem", "verdict", "why")
RATING, LOAD, LOAD_NOTE = "rating", "governing_load", "load_note"
NOT_JUDGED = "not_judged"  # A workbook gathers each joint's remarks under this heading.
_OF_STATES = (LOAD, LOAD_NOTE, POSITIVE, NEGATIVE)
# A workbook's formulas read these two columns, and never the words of the note on the load.
LOAD_PROBLEM, LOAD_VERDICT = "load_problem", "load_verdict"
CALL_RATING = "call_rating"  # This column has the rating, or BEYOND_ALL if the joint has none.


def call_columns(rule: Rule) -> dict[str, str]:
    """Names the columns that a workbook fills with one call for each joint, by what each picks."""
    results = [name for name, kind, _ in rule.results if not kind.many and name != "ok"]
    return {} if rule.plain else {pick: f"call_{pick}" for pick in ("verdict", "why", *results)}


def argument_column(name: str) -> str:
    """Names the column that a workbook gives to an argument if its rows take that in different ways."""
    return f"argument_{name}"


class Options(NamedTuple):
    """What the user says of a list, by options or in a key. `Wanted` explains them."""

    units: str | None
    common: Mapping[str, object]
    told: Mapping[str, str]
    mark: str | None = None
    keyed: Mapping[str, str] | None = None
    key_values: Mapping[str, object] = {}  # `common` overrules these
    settled: Mapping[tuple[str, str], bool] = {}
    cure: str = "To settle every question at once, add --key key.xlsx."


class Common(NamedTuple):
    """One value for all rows."""

    parameter: Parameter
    value: Any
    unit: Unit | None


@dataclass
class Schedule:
    rule: Rule
    system: System
    survey: Survey
    common: list[Common]
    results: list[Array]
    problems: dict[int, str]
    verdicts: Array | None  # "" for a row that is no joint; the unit functions have none
    judged: Callable[[int], Judgement]
    judged_together: Callable[[], list[Judgement]]  # quicker than `judged` for all rows
    cautioned: Sequence[Sequence[int]]  # rows, by the kind of caution

    def why(self, row: int) -> str:
        """Gives the function's own reason for a joint's verdict, without the notes on its load."""
        judged = self.judged(row)
        return judged.why if judged.findings or row not in self.survey.load_notes else ""

    def _with_load_note(self, row: int, reason: str) -> str:
        return self.problems.get(row) or f"{reason} {worded(self.survey.load_notes.get(row, []))}".strip()

    def _first_cautioned(self) -> list[int]:
        passed_over = self.problems.keys() | self.survey.no_joints
        return sorted(
            {row for rows in self.cautioned for row in islice(filterfalse(passed_over.__contains__, rows), 1)}
        )

    def advice(self) -> list[str]:
        """Lists the cautions that are meant for whoever writes the call, and not for the client."""
        judged = map(self.judged, self._first_cautioned())
        texts = (
            text
            for each in judged
            for verdict, text in each.findings
            if is_plain(verdict) and text not in each.plain_cautions
        )
        return list(dict.fromkeys(texts))

    def cautions(self) -> list[tuple[int, str]]:
        """Lists the cautions that let a joint pass: each kind once, with the first joint that has it."""
        passed_over = self.problems.keys() | self.survey.no_joints
        findings = [(row, self.judged(row).findings) for row in self._first_cautioned()]
        findings += [(row, notes) for row, notes in sorted(self.survey.load_notes.items()) if row not in passed_over]
        found: dict[Hashable, tuple[int, str]] = {}
        for row, own in findings:
            for text in (each.text for each in own if is_plain(each.verdict)):
                found.setdefault(kind_of(text), (row, text))
        return list(found.values())

    def remark_columns(self) -> dict[int, str]:
        """Gives the place of each column of remarks, and the heading to print before its cells if they need one."""
        found = {place: each for place, each in enumerate(self.survey.columns) if each.is_remark}
        return {
            place: "" if not each.letter or _REMARKS.search(each.heading) else f"{own_name(each)}: "
            for place, each in found.items()
        }

    def remark(self, row: int) -> str:
        texts = (
            (name, text_of(self.survey.columns[place].cells[row])) for place, name in self.remark_columns().items()
        )
        return "; ".join(name + text for name, text in texts if text)

    @property
    def utilisation(self) -> Array | None:
        return self.results[self.rule.places["utilisation"]] if "utilisation" in self.rule.places else None

    @property
    def has_states(self) -> bool:
        """Says whether the load is made of several columns."""
        return POSITIVE in self.survey.arguments

    @cached_property
    def has_load_parts(self) -> bool:
        meanings = {column.meaning for column in self.survey.columns}
        return self.has_states and meanings.issuperset(LOAD_PARTS)

    @cached_property
    def ratings(self) -> Array | None:
        """A joint without a rating is masked."""
        if (least := self.least_ratings) is None:
            return None
        lacks_capacity = np.ma.getmaskarray(self.results[self.rule.places["capacity"]])
        return np.ma.masked_where(lacks_capacity | ~(least < BEYOND_ALL), least)

    @cached_property
    def least_ratings(self) -> Array | None:
        """A check with a capacity has ratings if the survey has dead and live loads. One that RATING refuses is NaN."""
        if "capacity" not in self.rule.places or not self.has_load_parts:
            return None
        wanted, arguments = self.survey.wanted, self.survey.arguments
        given: dict[str, Any] = {each.parameter.name: each.value for each in self.common}
        given |= {name: each.values for name, each in arguments.items()}
        factors: Any = {name: np.nan_to_num(_numbers(given.get(name)), nan=empty) for name, empty in FACTORS.items()}
        load, dead, *live = (self._in_shown_units(name) for name in (wanted.load, *SUMS))
        capacity, opposite = (self._result(name) for name in ("capacity", "opposite"))
        further = further_loads_acting(wanted, arguments, len(self.survey))
        loads = Loads(None, [dead], live, **factors)._replace(further=further)
        least: Any = least_rating(loads, wanted.is_signed, load, capacity, opposite, self._rate)
        return np.asarray(least)

    def _rate(self, rated: Rated) -> Any:
        """Runs RATING for every row. A row that it refuses gets NaN, and so no rating."""
        rule, factors = CATALOGUE["RATING"], np.full(len(self.survey), np.nan)
        rows = np.flatnonzero(np.nan_to_num(rated.live))  # With no live load, each row would be refused alone, slowly.
        if rows.size:
            columns: Any = [rated._asdict().get(each.name) for each in rule.parameters]
            own = [column[rows] if np.ndim(column) else column for column in columns]
            factors[rows] = np.ma.filled(run_batch(rule, own, rows.size, self.system).results[0], np.nan)
        return factors

    def _result(self, name: str) -> Any:
        """Gives a result for every row, with 0 where there is none, or None if the function lacks it."""
        return np.ma.filled(self.results[self.rule.places[name]], 0.0) if name in self.rule.places else None

    def _in_shown_units(self, load: str) -> Any:
        values, unit = self.survey.arguments[load]
        return _numbers(values) * (unit.size / self.system.units[Dimension.FORCE].size if unit else 1)

    @cached_property
    def reasons(self) -> list[str]:
        if self.verdicts is None:
            return []
        found = reasons(self.verdicts, self.utilisation, self.problems, self.why)
        add_cautions(found, self.verdicts, self.cautioned, self.why)
        for row in self.survey.load_notes:
            found[row] = self._with_load_note(row, found[row])
        return found

    def reason(self, row: int) -> str:
        if self.verdicts is None:
            return ""
        used = None if self.utilisation is None else self.utilisation[row : row + 1]
        return self._with_load_note(row, reasons(self.verdicts[row : row + 1], used, {}, lambda _: self.why(row))[0])

    @cached_property
    def counts(self) -> dict[Verdict, int]:
        """Counts the joints of each verdict, the worst first."""
        counted = Counter([] if self.verdicts is None else self.verdicts.tolist())
        return {each: counted[each] for each in Verdict if counted[each]}

    @property
    def highest_utilisation(self) -> float | None:
        calculated = np.ma.compressed([] if self.utilisation is None else self.utilisation)
        return float(calculated.max()) if calculated.size else None

    @property
    def verdict(self) -> Verdict | None:
        """Figures that were not read may be joints, so they make the list CHECK INPUT."""
        unread = [Verdict.CHECK_INPUT] if self.survey.left_out and self.verdicts is not None else []
        return of_list([*self.counts, *unread], self.highest_utilisation)

    def result_names(self) -> list[str]:
        """Columns that a release adds come last, so that the earlier ones keep their places."""
        added = _ADDED[: 1 if self.verdicts is None else None]
        return [
            *(each.name for each in self.rule.first_results),
            *added,
            *([] if self.ratings is None else [RATING]),
            SOURCE,
            *([QUESTION] if self.questions else []),
            *self._later_names(),
        ]

    def _later_names(self) -> list[str]:
        later = [each.name for each in self.rule.results[len(self.rule.first_results) :]]
        return [*self.load_names(), *later]

    def load_names(self) -> Sequence[str]:
        if self.has_states:
            return [*_OF_STATES, *(SUMS if self.has_load_parts else ())]
        return [LOAD_NOTE] if self.survey.doubts else []

    @cached_property
    def questions(self) -> dict[int, str]:
        """Gives each row's open question, whether it stops the joint or leaves it its numbers."""
        return self.survey.doubts | self.survey.questions

    def result_headings(self) -> list[str]:
        """A heading has its unit, and out_ before a name that one of the user's own columns has."""
        told_only = self.survey.wanted.told_only
        taken = {plain(re.split(r"[\[(]", column.heading)[0]) for column in self.survey.columns}
        # A frame keeps the user's heading, without the meaning that was told.
        taken |= {
            plain(re.split(r"[\[(=]", each.heading)[0]) for each in self.survey.columns if each.meaning in told_only
        }
        taken |= {plain(each.parameter.name) for each in self.common if each.parameter.name not in told_only}
        units = {name: self.system.label(kind.dimension) for name, kind, _ in self.rule.results}
        units |= dict.fromkeys((LOAD, POSITIVE, NEGATIVE, *SUMS), self.system.label(Dimension.FORCE))
        headings = []
        for name in self.result_names():
            unit = units.get(name)
            while plain(name) in taken:
                name = "out_" + name
            headings.append(f"{name} [{unit}]" if unit else name)
        return headings

    def result_columns(self) -> list[list[Any]]:
        """Gives a list for each of `result_names`, with None where there is no value."""
        columns = [array.tolist() for array in self.results]
        for place, (_, kind, _) in enumerate(self.rule.results):
            if kind.many:
                columns[place] = [cell and "; ".join(f"{each:.12g}" for each in cell) for cell in columns[place]]
        problems = [""] * len(self.survey)
        for row, problem in self.problems.items():
            problems[row] = problem
        judged = [] if self.verdicts is None else [self.verdicts.tolist(), self.reasons]
        ratings = [] if self.ratings is None else [self.ratings.tolist()]
        questions = [[self.questions.get(row, "") for row in range(len(problems))]] if self.questions else []
        first, loads = len(self.rule.first_results), [self.load_column(name) for name in self.load_names()]
        return [
            *columns[:first],
            problems,
            *judged,
            *ratings,
            self.survey.sources(),
            *questions,
            *loads,
            *columns[first:],
        ]

    def load_column(self, name: str) -> list[Any]:
        if name == LOAD_NOTE:
            return [
                worded(notes) if (notes := self.survey.load_notes.get(row)) else "" for row in range(len(self.survey))
            ]
        loads = self._in_shown_units(self.survey.wanted.load if name == LOAD else name)
        return list(np.ma.masked_invalid(loads).tolist())

    def headed_results(self) -> tuple[dict[str, list[Any]], dict[str, list[Any]]]:
        """Returns the released columns, and the later ones, which go at the very end of a table."""
        headed = list(zip(self.result_headings(), self.result_columns(), strict=True))
        first = len(headed) - len(self._later_names())
        columns, earlier = dict(headed[:first]), self.survey.earlier
        if self.verdicts is not None and "why" not in earlier:
            # The first release checked its own output under headings with out_, and scripts may read those.
            columns |= {f"out_{heading}": columns[heading] for heading in earlier if heading in columns}
        return columns, dict(headed[first:])

    def common_heading(self, common: Common) -> str:
        name, kind, _ = common.parameter
        unit = common.unit.label if common.unit else self.system.label(kind.dimension)
        if name in self.survey.wanted.told_only:  # its name alone would not be read again
            return stated("all rows", name, unit)
        return f"{name} [{unit}]" if unit else name


def wanted_for(rule: Rule, options: Options) -> Wanted:
    wanted = Wanted(
        rule.name,
        rule.parameters,
        None if rule.plain else read_system(options.units),
        told=options.told,
        mark=options.mark,
        results={*(each.name for each in rule.first_results), *_ADDED, RATING},
        later=[each.name for each in rule.later_parameters],
        later_results={
            *(each.name for each in rule.results[len(rule.first_results) :]),
            *_OF_STATES,
            *SUMS,
            NOT_JUDGED,
            LOAD_PROBLEM,
            LOAD_VERDICT,
            CALL_RATING,
            *call_columns(rule).values(),
            *(argument_column(each.name) for each in rule.parameters),
        },
        taken_as=load_kinds([rule]),
        keyed=options.keyed,
        settled=options.settled,
        cure=options.cure,
    )
    common = {wanted.meaning_of(name): value for name, value in options.common.items()}
    wanted.common = {wanted.meaning_of(name): value for name, value in options.key_values.items()} | common
    if len(common) < len(options.common) or not all(map(wanted.parameter, wanted.common)):
        names = ", ".join(each.name for each in [*rule.parameters, *wanted.load_factors])
        raise FileError(f"--set takes each of {names} once, and nothing else.")
    return wanted


def run_sheets(
    rule: Rule,
    sheets: Sheets,
    units: str | None,
    common: Mapping[str, object],
    told: Mapping[str, str],
    mark: str | None = None,
) -> Schedule:
    return run_list(rule, sheets, Options(units, common, told, mark))


def run_list(rule: Rule, sheets: Sheets, options: Options) -> Schedule:
    wanted = wanted_for(rule, options)
    survey, settable = read_survey(sheets, wanted), [*rule.parameters, *wanted.load_factors]
    system = None if rule.plain else survey.wanted.system
    has_column = {column.meaning for column in survey.columns}
    for_all = [
        _common(each, wanted.common[each.name], system)
        for each in settable
        if each.name in wanted.common and each.name not in has_column
    ]
    given = {each.parameter.name: each[1:] for each in for_all} | survey.arguments
    columns = [
        Measured(values, unit) if unit else values
        for values, unit in (given.get(each.name, (None, None)) for each in rule.parameters)
    ]
    if POSITIVE in survey.arguments and depends_on_sign(rule, wanted.further_loads):
        _take_worse_loads(rule, survey, columns, system)
    batch = run_batch(rule, columns, len(survey), system, survey.mark, judged=not rule.plain)
    problems = {row: str(error) for row, error in batch.failures.items()} | survey.faults
    batch = _with_faults(batch, survey)
    return Schedule(
        rule,
        system or BOOKS,
        survey,
        for_all,
        batch.results,
        {row: problems[row] for row in sorted(problems) if row not in survey.no_joints},
        batch.verdicts,
        lambda row: judge_row(rule, columns, row, system, survey.mark),
        lambda: judge_rows(rule, columns, len(survey), batch, system, survey.mark),
        batch.cautioned,
    )


def _with_faults(batch: Batch, survey: Survey) -> Batch:
    """A doubt worsens a verdict. A row with a question, or with no joint, has no results."""
    if (verdicts := batch.verdicts) is not None:
        for row, notes in survey.load_notes.items():
            verdicts[row] = str(worst([verdicts[row], *(each.verdict for each in notes if each.verdict)]))
        verdicts[list(survey.faults)], verdicts[list(survey.no_joints)] = Verdict.ERROR.value, ""
    if not (blank := [*survey.faults, *survey.no_joints]):
        return batch
    masked = np.isin(np.arange(len(survey)), blank)
    return batch._replace(
        results=[np.ma.masked_array(each, np.ma.getmaskarray(each) | masked) for each in batch.results]
    )


def _take_worse_loads(rule: Rule, survey: Survey, columns: list[Any], system: System | None) -> None:
    """Where the load reverses, the state with the worse utilisation becomes the joint's load."""
    positive, negative = (_numbers(survey.arguments[name].values) for name in (POSITIVE, NEGATIVE))
    rows = np.flatnonzero(positive * negative < 0)
    if not rows.size:
        return
    load_values, unit = survey.arguments[survey.wanted.load]

    def utilisation_under(load: Any) -> Any:
        own = [Measured(load, unit) if unit else load, *(_in_rows(column, rows) for column in columns[1:])]
        results = run_batch(rule, own, rows.size, system, survey.mark).results
        return np.ma.filled(results[rule.places["utilisation"]], BEYOND_ALL)

    worse: Any = governing_load(positive[rows], negative[rows], utilisation_under)
    load_values[rows] = worse.tolist()


def _in_rows(column: Any, rows: Array) -> Any:
    if isinstance(column, Measured):
        return Measured(_in_rows(column.value, rows), column.unit)
    return column[rows] if isinstance(column, np.ndarray) else column


def _numbers(values: Any) -> Any:
    """Reads one value or a column, with NaN for all that is no number."""
    if isinstance(values, np.ndarray) and values.dtype == float:
        return values
    if isinstance(values, np.ndarray):
        return np.array([value if type(value) is float else np.nan for value in values.tolist()])
    return values if type(values) is float else np.nan


def _common(parameter: Parameter, value: object, system: System | None) -> Common:
    """A value for all rows is read here, so that the file's decimal mark cannot change its meaning."""
    reading = Reading(system)
    argument = read_argument(parameter, value, reading)
    kind = parameter.kind
    if not isinstance(kind, Number) or kind.many or is_empty(value):
        return Common(parameter, value, None)
    unit = None if isinstance(kind, Taper) else reading.unit
    return Common(parameter, argument / kind.factor(unit, reading.system), unit)
