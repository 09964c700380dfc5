"""Writes a schedule as a workbook whose results are live formulas."""

from collections.abc import Iterable
from typing import Any

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from xl_joints.core.kinds import Flag, Number, Taper
from xl_joints.core.verdicts import LOW_UTILISATION, Verdict
from xl_joints.files import FileError
from xl_joints.sheets import style
from xl_joints.sheets.formulas import NOT_CHECKED
from xl_joints.sheets.saving import calculated_file
from xl_joints.survey.columns import QUESTION, SOURCE
from xl_joints.xlsx.addresses import Area, cell_name, column_letters
from xl_joints.xlsx.values import cut_to_fit, escaped_codes
from xl_joints.xlsx.worksheet import MOST_CELLS

from .inputs import Inputs
from .load_formulas import load_and_note, opens_with, rating_formula
from .rows import Rows
from .running import LOAD, LOAD_NOTE, RATING, Schedule

_HEADING = style.HEADING | {"alignment": style.VERDICT["alignment"]}
_WORDS = style.SMALL | style.INDENTED
_TRUTH = '"TRUE";"TRUE";"FALSE"'  # for LibreOffice, which would show 1 and 0
_NO_ADD_IN = "The add-in xl_joints did not answer."
NO_JOINT = "no joint"
_ANY_LINE = 918_273  # a number that nothing else in a formula has


def _with_load_note(verdict: str, reason: str, note: str) -> tuple[str, str]:
    """The formulas for a joint's verdict and its reason, with what the note on its load adds to them."""
    passes = ",".join(f'{verdict}="{each}"' for each in (Verdict.OK, Verdict.SIZED))
    doubted = f'IF(OR({passes}),"{Verdict.CHECK_INPUT}",{verdict})'
    both = f'TRIM(IF({reason}="{Verdict.OK}","",{reason})&" "&{note})'
    return (
        f"IF({opens_with(note, Verdict.CHECK_INPUT)},{doubted},{verdict})",
        f"IF({opens_with(note, Verdict.ERROR)},MID({note},{len(f'{Verdict.ERROR}: ') + 1},999),{both})",
    )


class ScheduleSheet:
    """The user's columns, a column for each common value, and the results.

    `spare_rows` are ready for more joints. Each shows nothing until one of its cells is filled in."""

    def __init__(self, schedule: Schedule, top: int = 1, spare_rows: int = 0) -> None:
        self.schedule, self.top, self.has_spare_rows = schedule, top, spare_rows > 0
        self.inputs, size = Inputs(schedule), len(schedule.survey)
        self.own = len(self.inputs.columns)
        results = dict(zip(schedule.result_names(), schedule.result_headings(), strict=True))
        leading = [] if schedule.utilisation is None else ["verdict", "utilisation", "ok", "governs", "capacity", "why"]
        leading.insert(-1, RATING)
        self.names = [name for name in dict.fromkeys([*leading, *results]) if name in results]
        if spare_rows:  # a template has no source
            self.names.remove(SOURCE)
        headings = [*map(self.inputs.heading, range(self.own)), *(results[name] for name in self.names)]
        self.area = Area(top, 1, top + size + spare_rows, len(headings))
        self._sources = schedule.survey.sources()
        if self.area.height * self.area.width > MOST_CELLS / 5:
            raise FileError(f"{size:,} joints are too many for a workbook of live formulas. Write a .csv file instead.")
        self.book = openpyxl.Workbook()
        sheet: Any = self.book.active
        self.sheet = sheet
        sheet.title = "Schedule"
        self.rows = Rows(sheet, self.area)
        self._size = size
        self._written: dict[object, dict[int, tuple[str, list[str]]]] = {}
        for column, heading in enumerate(headings, 1):
            self._heading(column, heading)
        for row in range(self.area.height - 1):
            self._row(row)
        if LOAD_NOTE in self.names:
            self._name_load_notes()

    def column_of(self, name: str) -> int:
        return self.own + 1 + self.names.index(name)

    def _heading(self, column: int, text: str) -> None:
        cell = self.sheet.cell(self.top, column, escaped_codes(cut_to_fit(text)) or None)
        style.dress(cell, _HEADING)
        cell.data_type, cell.number_format = "s" if text else "n", "@"

    def _row(self, row: int) -> None:
        survey, line, rows = self.schedule.survey, self.top + 1 + row, self.rows
        is_joint, cells = row not in survey.no_joints, {}
        for place in range(self.own):
            value, kind = self.inputs.value(place, row) if row < self._size else None, self.inputs.kind(place)
            as_text = not kind or isinstance(kind, Taper) or not kind.numeric
            look = style.INPUT if kind and is_joint else style.INPUT_TEXT if self.has_spare_rows else style.TEXT
            cells[place + 1] = rows.value("" if value is None and as_text else value, look)
        if SOURCE in self.names:
            cells[self.column_of(SOURCE)] = rows.value(self._sources[row], style.SMALL)
        if row in survey.questions:
            cells[self.column_of(QUESTION)] = rows.value(survey.questions[row], style.INPUT_TEXT)
        if is_joint:
            cells |= {column: (own, str(line).join(pieces)) for column, (own, pieces) in self._like(row).items()}
        else:
            cells[self.column_of("verdict" if "verdict" in self.names else "problem")] = rows.value(
                NO_JOINT, style.SMALL
            )
        rows.add(line, cells)

    def _like(self, row: int) -> dict[int, tuple[str, list[str]]]:
        """A row's formulas, split where its number belongs. Rows that take the same columns have the same."""
        key = self.inputs.columns_taken(row), row in self.schedule.survey.questions
        if key not in self._written:
            self._written[key] = {}
            for name, (formula, look, form) in self._formulas(row, _ANY_LINE).items():
                if self.has_spare_rows:
                    formula = f'IF(COUNTA({Area(_ANY_LINE, 1, _ANY_LINE, self.own)})=0,"",{formula})'
                own, xml = self.rows.formula(formula, look, form)
                self._written[key][self.column_of(name)] = own, xml.split(str(_ANY_LINE))
        return self._written[key]

    def file(self, name: str) -> bytes:
        """With its values stored."""
        return calculated_file(self.book, name, self.rows.put_into)

    def _formulas(self, row: int, line: int) -> dict[str, tuple[str, dict[str, Any], str]]:
        rule, wanted, units = self.schedule.rule, self.inputs.wanted, str(self.schedule.system)

        def cell(name: str) -> str:
            return cell_name(line, self.column_of(name))

        given = {each.name: self.inputs.argument(each.name, row, line) for each in rule.parameters}
        formulas = {}
        if loads := self.inputs.load_cells(row, line):
            load, note = load_and_note(loads, wanted.is_signed, cell(LOAD_NOTE))
            formulas = {LOAD: (load, style.FIGURE, "#,##0.0"), LOAD_NOTE: (note, _WORDS, "General")}
            given[wanted.load] = cell(LOAD)
        elif LOAD in self.names:
            formulas[LOAD] = (given[wanted.load], style.FIGURE, "#,##0.0")
        first, *others = given.values()
        # The row has no results until its question has been answered, and the cell emptied.
        question = cell(QUESTION) if row in self.schedule.survey.questions else ""
        arguments = [f'IF({question}="",{first or "NA()"},VALUE("?"))' if question else first, *others]

        def picked(name: str) -> str:
            ordered = rule.in_cell_order(arguments, f'"{name}"', f'"{units}"')
            return f"{rule.name}({','.join(ordered).rstrip(',')})"

        def verdict_is(words: Iterable[Verdict]) -> str:
            return ",".join(f'{cell("verdict")}="{each}"' for each in words)

        for name, kind, optional in rule.results:
            formula = f'_xlfn.IFNA({picked(name)},"{NOT_CHECKED}")' if optional else picked(name)
            if name == "ok":  # by way of the verdict, as LibreOffice shows no stored TRUE of a function that it lacks
                formula = f"OR({verdict_is([Verdict.OK, Verdict.CHECK_INPUT])})"
            if kind.many:
                formula = f'_xlfn.TEXTJOIN("; ",FALSE,{formula})'
            decimals = "#,##0.0" if str(kind) in ("force", "moment", "stress") else "0.000"
            if isinstance(kind, Number):
                formulas[name] = (formula, style.FIGURE, "General" if kind.whole else decimals)
            else:
                formulas[name] = (formula, _WORDS, _TRUTH if isinstance(kind, Flag) else "General")
        why = '"See the inputs."'
        if not rule.plain:
            why, doubts = cell("why"), verdict_is(each for each in Verdict if each.needs_attention)
            if self.schedule.utilisation is not None:
                doubts += f",IFERROR({cell('utilisation')}<{LOW_UTILISATION},FALSE)"
            reason = f'IF(OR({doubts}),IFERROR({picked("why")},"{_NO_ADD_IN}"),"")'
            verdict = f'IFERROR({picked("verdict")},"{Verdict.ERROR}")'
            if loads:
                verdict, reason = _with_load_note(verdict, reason, cell(LOAD_NOTE))
            if question:
                reason = f'IF({question}="",{reason},{question}&" Once that is settled, empty {question}.")'
            formulas["verdict"] = (verdict, style.VERDICT, "General")
            formulas["why"] = (reason, _WORDS, "General")
        if loads and RATING in self.names:
            formulas[RATING] = (rating_formula(loads, wanted.is_signed, cell("capacity"), units), style.FIGURE, "0.00")
        formulas["problem"] = (f'IF(ISERROR({cell(rule.results[0].name)}),{why},"")', style.SMALL, "General")
        return formulas

    def _name_load_notes(self) -> None:
        """The report finds the notes by this name."""
        heading = f"{self.sheet.title}!${column_letters(self.column_of(LOAD_NOTE))}${self.top}"
        self.book.defined_names["load_notes"] = DefinedName("load_notes", attr_text=heading)

    def cells_of(self, column: int) -> Area:
        return Area(self.top + 1, column, self.area.bottom, column)
