"""Writes a schedule as a workbook whose results are live formulas."""

from collections import defaultdict
from typing import Any

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from xl_joints.core.kinds import Taper
from xl_joints.files import FileError
from xl_joints.sheets import style
from xl_joints.sheets.saving import calculated_file
from xl_joints.survey.columns import QUESTION, SOURCE
from xl_joints.xlsx.addresses import Area, cell_name, column_letters
from xl_joints.xlsx.cells import Parts, written_value, written_values
from xl_joints.xlsx.values import cut_to_fit, escaped_codes
from xl_joints.xlsx.worksheet import MOST_CELLS

from .formulas import Formula, JointRow
from .inputs import Inputs
from .known_values import known_values
from .rows import Rows
from .running import (
    CALL_RATING,
    LOAD_NOTE,
    LOAD_PROBLEM,
    LOAD_VERDICT,
    NOT_JUDGED,
    RATING,
    Schedule,
    argument_column,
    call_columns,
)

_HEADING = style.HEADING | {"alignment": style.VERDICT["alignment"]}
_TEMPLATES_ROW = 14  # points, so that all its rows fit on one page
NO_JOINT = "no joint"
_MOST_READ_CELLS = MOST_CELLS / 5


def _result_headings(schedule: Schedule) -> dict[str, str]:
    """Gives the headings of the results that people read, by name and in the sheet's order."""
    results = dict(zip(schedule.result_names(), schedule.result_headings(), strict=True))
    if schedule.verdicts is not None and schedule.remark_columns():
        results[NOT_JUDGED] = NOT_JUDGED
    leading = [] if schedule.utilisation is None else ["verdict", "utilisation", "ok", "governs", "capacity", "why"]
    leading.insert(-1, RATING)
    later = {each.name for each in schedule.rule.results[len(schedule.rule.first_results) :]}
    leading = [name for name in leading if name not in later]  # The released columns keep their places.
    return {name: results[name] for name in [*leading, *results] if name in results}


def _working_names(schedule: Schedule, results: dict[str, str]) -> list[str]:
    """Names the columns at the right, from which the results are taken."""
    return [
        *([LOAD_VERDICT] if LOAD_NOTE in results else []),
        *([LOAD_PROBLEM] if schedule.has_states else []),
        *([CALL_RATING] if RATING in results else []),
    ]


class ScheduleSheet:
    """The sheet has the user's columns, a column for each common value, the results, and the calls that give them.

    `spare_rows` are ready for more joints. Each shows nothing until one of its cells is filled in."""

    def __init__(self, schedule: Schedule, top: int = 1, spare_rows: int = 0) -> None:
        self.schedule, self.top, self.has_spare_rows = schedule, top, spare_rows > 0
        self.inputs, size = Inputs(schedule), len(schedule.survey)
        self.own = len(self.inputs.columns)
        results = _result_headings(schedule)
        if spare_rows:  # A template has no survey, and so no source.
            del results[SOURCE]
        self.names = [*results, *_working_names(schedule, results)]
        self._models = self._model_rows(size + spare_rows)
        arrays = list(call_columns(schedule.rule).values())
        self.names += arrays
        if arrays:
            self.names[-len(arrays) : -len(arrays)] = self._argument_columns()
        headings = [*map(self.inputs.heading, range(self.own)), *(results.get(name, name) for name in self.names)]
        self.area = Area(top, 1, top + size + spare_rows, len(headings))
        self.sortable = self.area._replace(right=self.area.right - len(arrays))
        if self.area.height * (self.own + len(results)) > _MOST_READ_CELLS:
            raise FileError(f"{size:,} joints are too many for a workbook of live formulas. Write a .csv file instead.")
        self.book = openpyxl.Workbook()
        sheet: Any = self.book.active
        self.sheet = sheet
        sheet.title = "Schedule"
        for column, heading in enumerate(headings, 1):
            self._heading(column, heading)
        rows = Rows(sheet, self.area, _TEMPLATES_ROW if spare_rows else 0)
        self._put_constants(rows)
        self._put_formulas(rows, arrays)
        rows.put_into_sheet()
        if arrays:
            self._name_heading("list_calls", arrays[-1])
        if LOAD_NOTE in self.names:
            self._name_heading("load_notes", LOAD_NOTE)
            self._name_heading("load_verdicts", LOAD_VERDICT)

    def column_of(self, name: str) -> int:
        return self.own + 1 + self.names.index(name)

    def _heading(self, column: int, text: str) -> None:
        cell = self.sheet.cell(self.top, column, escaped_codes(cut_to_fit(text)) or None)
        style.dress(cell, _HEADING)
        cell.data_type, cell.number_format = "s" if text else "n", "@"

    def _put_constants(self, rows: Rows) -> None:
        survey, size, inputs = self.schedule.survey, len(self.schedule.survey), self.inputs
        no_joints = sorted(survey.no_joints)
        for place in range(self.own):
            kind, other_look = inputs.kind(place), style.INPUT_TEXT if self.has_spare_rows else style.TEXT
            empty = "" if not kind or isinstance(kind, Taper) or not kind.numeric else None
            for own, look in [(self._models, style.INPUT if kind else other_look), (no_joints, other_look)]:
                values = (inputs.value(place, row) if row < size else None for row in own)
                rows.put_constants(place + 1, own, (empty if each is None else each for each in values), look)
        if SOURCE in self.names:
            rows.put_constants(self.column_of(SOURCE), range(size), survey.sources(), style.SMALL)
        if questions := self.schedule.questions:
            rows.put_constants(self.column_of(QUESTION), questions, questions.values(), style.INPUT_TEXT)
        marked = self.column_of("verdict" if "verdict" in self.names else "problem")
        rows.put_constants(marked, no_joints, [NO_JOINT] * len(no_joints), style.SMALL)

    def _put_formulas(self, rows: Rows, arrays: list[str]) -> None:
        """`arrays` names the columns that a row's one call fills."""
        all_rows = range(self.area.height - 1)
        known: dict[str, list[Parts]] = defaultdict(lambda: [written_value(None)] * len(all_rows))
        known |= {name: written_values(values) for name, values in known_values(self.schedule).items()}
        alike = defaultdict(list)
        for row, model in self._models.items():
            alike[model].append(row)
        formulas = [(own, *each) for model, own in alike.items() for each in self._joint(model).formulas().items()]
        for own, name, formula in formulas:
            rows.put_formula(self.column_of(name), own, self._if_filled_in(formula), known[name])
        if arrays:
            first, *others = arrays
            array = self._if_filled_in(self._any_joint().array())
            rows.put_formula(self.column_of(first), all_rows, array, known[first])
            for name in others:
                rows.put_array_values(self.column_of(name), known[name])

    def _model_rows(self, count: int) -> dict[int, int]:
        """Rows that take the same columns have the same formulas. Gives the first such row for each joint's row."""
        survey, first = self.schedule.survey, dict[object, int]()
        return {
            row: first.setdefault((self.inputs.columns_taken(row), row in survey.questions, row in survey.doubts), row)
            for row in range(count)
            if row not in survey.no_joints
        }

    def _joint(self, row: int) -> JointRow:
        """All formulas are written for the sheet's first line, and filled down from there."""
        cells = {name: cell_name(self.top + 1, self.column_of(name)) for name in self.names}
        return JointRow(self.inputs, row, self.top + 1, cells)

    def _any_joint(self) -> JointRow:
        return self._joint(next(iter(self._models), 0))

    def _argument_columns(self) -> list[str]:
        """Names a column for each argument that the rows write differently. A row with no joint lacks the first."""
        usual, rows = (
            self._any_joint().arguments(),
            [self._joint(row).arguments() for row in set(self._models.values())],
        )
        rows += [usual | {next(iter(usual)): "none"}] if self.schedule.survey.no_joints else []
        return [argument_column(name) for name, text in usual.items() if any(each[name] != text for each in rows)]

    def _if_filled_in(self, formula: Formula) -> Formula:
        """A template's formula shows nothing while its row is empty."""
        inputs = Area(self.top + 1, 1, self.top + 1, self.own)
        return formula._replace(text=f'IF(COUNTA({inputs})=0,"",{formula.text})') if self.has_spare_rows else formula

    def file(self, name: str) -> bytes:
        """Returns the workbook, with its values stored."""
        return calculated_file(self.book, name)

    def _name_heading(self, name: str, column: str) -> None:
        """The report or the recalculation finds the column by this name."""
        heading = f"{self.sheet.title}!${column_letters(self.column_of(column))}${self.top}"
        self.book.defined_names[name] = DefinedName(name, attr_text=heading)

    def cells_of(self, column: int) -> Area:
        return Area(self.top + 1, column, self.area.bottom, column)
