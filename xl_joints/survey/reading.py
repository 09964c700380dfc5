"""Takes every table of a file through the stages, and puts them together as one list."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from xl_joints.core.errors import shown
from xl_joints.core.judging import Finding
from xl_joints.core.units import BOOKS, Dimension
from xl_joints.core.verdicts import Verdict
from xl_joints.csv_files import decimal_mark
from xl_joints.files import FileError

from .arguments import ask_about_meanings, make_arguments
from .cells import Argument, ask_about_doubts, joined, read_cells, without_dittos
from .column_units import ask_about_bare_parts, named_systems, one_system, settle_units
from .columns import (
    DOUBT,
    SUMMARY,
    Unclear,
    dimension_of,
    doubt_dropped_words,
    drop_our_results,
    entry_for,
    own_name,
    settle_meanings,
    split_sections,
)
from .grids import Grid, Sheets, is_filled, line_of, text_of
from .headings import stated, under
from .joining import arguments_in, join
from .loads import DEAD_PART, NEGATIVE, POSITIVE, WORKED_OUT
from .notes import add_notes
from .odd_rows import HIDDEN_SHEET, SHEET, Odd, sort_rows
from .questions import Question, Topic
from .remarks import DIGIT, doubt_unused
from .row_kinds import is_like_a_joint
from .tables import Column, Layout, Table, listed
from .wanted import Wanted

_FIGURES_OF_A_JOINT = 4


@dataclass
class Survey:
    """A survey's rows are those of all tables, in turn. `left_out` names what may hold joints, but was not read."""

    tables: list[Table]
    wanted: Wanted
    mark: str | None
    delimiter: str
    notes: list[str]
    left_out: list[str]
    columns: list[Column] = field(default_factory=list)
    arguments: dict[str, Argument] = field(default_factory=dict)
    questions: dict[int, str] = field(default_factory=dict)
    unreadable: dict[int, str] = field(default_factory=dict)
    load_notes: dict[int, list[Finding]] = field(default_factory=dict)
    no_joints: set[int] = field(default_factory=set)
    doubts: dict[int, str] = field(default_factory=dict)  # why a joint with its numbers is CHECK INPUT
    odd: list[Odd] = field(default_factory=list)
    earlier: list[str] = field(default_factory=list)  # the headings of an earlier run's results

    def __len__(self) -> int:
        return sum(len(table.lines) for table in self.tables)

    @property
    def left_out_with_cure(self) -> list[str]:
        """The cure names an option or an argument, so it is for whoever ran the list, and not for the printed page."""
        return [f"{each} {self.wanted.cure}".strip() for each in self.left_out]

    @property
    def faults(self) -> dict[int, str]:
        """Says why a row gets no numbers."""
        return self.unreadable | self.questions

    @property
    def unused(self) -> list[str]:
        """Gives a phrase for each column, sheet or odd row that did not enter the calculation."""
        columns = [each for table in self.tables for each in table.columns[1:] if each.letter]
        names = (own_name(each) for each in columns if each.meaning not in {*self.wanted.kinds, "unit"})
        rows = [
            f"{each.place} ({shown(each.content)})" for each in self.odd if each.kind == "row" and each.is_read is False
        ]
        sheets = [each.place for each in self.odd if each.kind == "sheet"]
        return [*dict.fromkeys(f"the column {shown(name)}" for name in names), *rows, *sheets]

    @cached_property
    def remarked(self) -> list[int]:
        """Returns the joints that have a remark which was not judged."""
        columns = [each.cells for each in self.columns if each.is_remark]
        return sorted({row for cells in columns for row, cell in enumerate(cells) if is_filled(cell)} - self.no_joints)

    @property
    def asked(self) -> list[str]:
        """Lists every question that a key can settle, once."""
        found = [text for table in self.tables for text in table.unclear]
        found += [column.question for table in self.tables for column in table.columns if column.question]
        found += [f"{each.place}: {each.remark}" for each in self.odd if each.is_read is None and each.kind != "note"]
        return list(dict.fromkeys(map(self.wanted.worded, found)))

    def states(self, row: int, names: Collection[str]) -> list[dict[str, Any]]:
        """Returns a row's arguments once, or under each of two loads if they reverse and the function takes both."""
        given = {name: self.arguments[name].entry(row) for name in names}
        states = []
        for extreme in (POSITIVE, NEGATIVE) if self.wanted.is_signed else (POSITIVE,):
            if extreme in self.arguments and self.arguments[extreme].values.item(row):
                states.append(given | {self.wanted.load: self.arguments[extreme].entry(row)})
                if "dead" in given and DEAD_PART[extreme] in self.arguments and self.wanted.load_factors:
                    states[-1]["dead"] = self.arguments[DEAD_PART[extreme]].entry(row)
        return states or [given]

    def sources(self) -> list[str]:
        return [
            f"{where}{line}" for table in self.tables for where in [table.grid.where(0)[:-1]] for line in table.lines
        ]


def read_survey(sheets: Sheets, wanted: Wanted) -> Survey:
    """Raises FileError, with all the questions, if one of them bears on every joint."""
    survey, arguments = examine(sheets, wanted)
    if all(table.unclear for table in survey.tables):
        raise FileError("\n".join([*survey.asked, wanted.cure]).strip())
    for table in (each for each in survey.tables if each.unclear):
        for column in table.columns:
            column.meaning, column.told = "", False
        table.ask(wanted.worded(*table.unclear, with_cure=True))
    _put_together(survey, arguments, survey.wanted)
    if len(survey.no_joints) == len(survey):
        raise FileError("There are no joints below the header.")
    return survey


def examine(sheets: Sheets, wanted: Wanted) -> tuple[Survey, list[dict[str, Argument]]]:
    """Takes each table as far as its questions allow. Also returns the arguments of each."""
    survey = Survey([], wanted, None, sheets.delimiter, list(sheets.notes), [])
    grids = list(_find_tables(survey, sheets.grids))
    for grid in sheets.hidden:
        survey.odd.append(Odd(place := HIDDEN_SHEET.format(grid.name), "", "It was not read.", False, "sheet"))
        if wanted.settled.get((place, "")) is not False:
            grids.append(grid._replace(left_out=range(1, len(grid.rows) + 1)))
    tables = survey.tables
    for table in tables:
        settle_meanings(table, wanted)
        split_sections(table, wanted)
    survey.wanted = wanted = replace(wanted, system=one_system({wanted.system}.union(*map(named_systems, tables))))
    used = [column for table in tables for column in table.columns if column.meaning in wanted.kinds]
    numeric = [each.cells for each in used if wanted.kinds[each.meaning].numeric]
    survey.mark = wanted.mark or decimal_mark(numeric, sheets.delimiter)
    for table in tables:
        survey.odd += sort_rows(table, wanted)
        settle_units(table, wanted)
        ask_about_meanings(table, wanted)
    survey.tables = [table for table in tables if table.lines] or tables
    survey.odd += [] if wanted.is_for_cases else add_notes(survey.tables, grids, wanted)
    matched = {entry_for(each, table, wanted.told, wanted) for table in tables for each in table.columns}
    if unknown := [heading for heading in wanted.told if heading not in matched]:
        names = ", ".join(dict.fromkeys(column.name for table in tables for column in table.columns))
        raise FileError(f"There is no column {shown(unknown[0])}; there are {names}.")
    _refuse_other_units_than_before(survey.earlier, used, wanted)
    return survey, [_read(table, survey) for table in survey.tables]


def _find_tables(survey: Survey, grids: list[Grid]) -> Iterator[Grid]:
    """Gives the survey its tables, and yields the sheets on which there may be notes."""
    wanted = survey.wanted
    layouts = [Layout(grid, wanted) for grid in grids]
    least = 2 if any(each.best_score > 1 for each in layouts) else 1
    found = [each.tables(least) for each in layouts]
    if layouts and not any(found):  # The first row that could be a header will then say what it lacks.
        found[0] = layouts[0].tables(0)
    survey.tables = [table for tables in found for table in tables if table.lines]
    if not survey.tables:
        raise FileError("There are no joints below the header." if any(found) else "The file is empty.")
    survey.earlier = [heading for table in survey.tables for heading in drop_our_results(table, wanted)]
    for side in sorted(survey.tables, key=lambda table: len(arguments_in(table, wanted))) if len(grids) > 1 else []:
        if _joined(survey, side):
            survey.tables = [table for table in survey.tables if table is not side]
    for layout, tables in zip(layouts, found, strict=True):
        grid, left_out = layout.sheet, layout.left_out
        if survey.earlier and grid.name == SUMMARY:
            continue
        if left_out and not tables and any(_joined(survey, side) for side in layout.tables(0)):
            left_out = []
        if left_out:
            _leave_out(survey, grid, left_out, bool(tables))
        if tables or wanted.settled.get((SHEET.format(grid.name), "")) is not False:
            yield grid._replace(left_out=left_out)


def _joined(survey: Survey, side: Table) -> bool:
    """A table that lacks the joints' sizes adds its columns to one that has them, if it can."""
    if survey.wanted.settled.get((SHEET.format(side.grid.name), "")) is False:
        return False
    mains = [table for table in survey.tables if table.grid.name != side.grid.name]
    unmatched = join(mains, side, survey.wanted)
    if unmatched:
        remark = "Figures with no joint of their label were not read"
        _note_left_out(survey, listed(side.grid, unmatched), remark, "Correct the labels.")
    return unmatched is not None


def _leave_out(survey: Survey, grid: Grid, lines: list[int], has_tables: bool) -> None:
    """Names the titles, or a sheet with no table."""
    place = listed(grid, lines) if has_tables or not grid.name else SHEET.format(grid.name)
    rows = [grid.rows[line - 1] for line in lines]
    if any(is_like_a_joint(row, _FIGURES_OF_A_JOINT) for row in rows):
        _note_left_out(survey, place, "Figures with no headings that we know were not read", "Give them headings.")
    else:
        survey.notes.append(f"Left out, as {'titles' if has_tables else 'no list'}: {listed(grid, lines)}.")
        survey.odd += [] if has_tables else [Odd(place, "", "It has no list of joints.", False, "sheet")]
    if has_tables and not survey.earlier and (figures := list(filter(DIGIT.search, map(line_of, rows)))):
        survey.notes.append(f"Figures outside the table were not used: {', '.join(map(shown, figures))}.")


def _note_left_out(survey: Survey, place: str, remark: str, cure: str) -> None:
    """A key's word holds only for the same place."""
    is_open = survey.wanted.settled.get((place, "")) is not False
    survey.odd.append(Odd(place, "", f"{remark}.", None if is_open else False, "sheet"))
    if is_open:
        survey.left_out.append(f"{remark}: {place.removeprefix(SHEET.format(''))}. {cure}".strip())


def _refuse_other_units_than_before(earlier: list[str], used: list[Column], wanted: Wanted) -> None:
    """The results of an earlier run show what its bare numbers were in."""
    bare = [each for each in used if wanted.dimension(each.meaning) and not each.has_unit]
    has_bare = any(re.fullmatch(r"[-+−–]?[\d., ]+", text_of(cell)) for each in bare for cell in each.cells[:50])
    for heading in earlier if has_bare else []:
        unit = heading.partition(" [")[2][:-1]
        if (dimension := dimension_of(unit)) and unit != (wanted.system or BOOKS).label(dimension):
            raise FileError(f"This list was checked before, with results in {unit}. Give the same --units as then.")


def _read(table: Table, survey: Survey) -> dict[str, Argument]:
    wanted, arguments = survey.wanted, {}
    for column in table.meaning(*wanted.kinds, "unit"):
        ask_about_doubts(table, column)
        if column.meaning in wanted.kinds:
            read_cells(table, column, wanted, survey.mark)
            _ask_about_points(table, column, survey)
    ask_about_bare_parts(table, wanted)
    try:
        arguments = {} if table.unclear else make_arguments(table, wanted)
    except Unclear as question:
        table.unclear.append(str(question))
    doubt_dropped_words(table, wanted)
    doubt_unused(table, wanted)
    entries = {**(wanted.keyed or {}), **wanted.told}
    for column in table.columns:
        if column.is_remark:  # A ditto mark would mean nothing among the worst joints.
            own = without_dittos(column.cells, table)
            column.cells = [column.cells[row] if row in table.no_joints else cell for row, cell in enumerate(own)]
        must_be_keyed = wanted.keyed is not None and column.letter and not (table.was_checked or column.question)
        if must_be_keyed and entry_for(column, table, entries, wanted) is None:
            column.question = Question(f"The column {shown(column.name)} is not in the key. Add a row for it.")
            table.doubt(column.question, [row for row, cell in enumerate(column.cells) if is_filled(cell)])
    return arguments


def _ask_about_points(table: Table, column: Column, survey: Survey) -> None:
    """Among semicolons, 15.500 is as likely to be thousands, whatever mark the sizes have."""
    is_load = survey.wanted.kinds[column.meaning].dimension is Dimension.FORCE
    if is_load and survey.delimiter == ";" and survey.mark == "." and not survey.wanted.mark:
        texts = list(map(text_of, column.cells))
        if not any(re.search(r"\.(?!\d{3}(?!\d))\d|\b0\.", text) for text in texts):
            for row in (row for row, text in enumerate(texts) if re.search(r"\d\.\d{3}", text)):
                both = f"{shown(texts[row])} under {shown(column.name)} could be thousands or a decimal."
                column.question = column.question or Question(both, topic=Topic.DECIMAL_MARK)
                table.ask(column.question, [row])


def _output_heading(column: Column, wanted: Wanted) -> str:
    """Returns a heading that is read in the same way with no option, and with no other row of headings or units."""
    own = wanted.vocabulary.read(column.heading).units
    added = [unit for unit in column.units if unit not in own]
    if column.told and not column.drops_group:
        meaning = "" if column.meaning == "unrelated" else column.meaning
        return stated(own_name(column), meaning, "".join(column.units[:1]))
    heading = under(column.heading, column.group) if column.drops_group else column.heading
    return f"{heading} [{added[0]}]" if added else heading


def _put_together(survey: Survey, arguments: list[dict[str, Argument]], wanted: Wanted) -> None:
    """Columns of the same heading, meaning and unit become one."""
    size, start, cured = len(survey), 0, cache(partial(wanted.worded, with_cure=True))
    merged: dict[tuple[Any, ...], Column] = {}
    doubts: dict[int, str] = {}
    for table in survey.tables:
        end, seen = start + len(table.lines), Counter[str]()
        for column in table.columns:
            column.heading = _output_heading(column, wanted)
            seen[column.heading] += 1
            key = column.heading, seen[column.heading], column.meaning, column.unit, column.unit_cells is None
            if len(survey.tables) == 1:
                merged[key] = column
                continue
            whole: Any = merged.setdefault(key, replace(column, cells=[""] * size, values=np.full(size, None)))
            whole.cells[start:end], whole.values[start:end] = column.cells, column.values
            whole.is_remark |= column.is_remark
        survey.questions |= {start + row: cured(each) for row, each in table.questions.items()}
        passed_over = {*table.no_joints, *table.questions}
        doubts |= {start + row: cured(*each) for row, each in table.doubts.items() if row not in passed_over}
        survey.unreadable |= {start + row: wanted.worded(text) for row, text in table.unreadable.items()}
        survey.load_notes |= {start + row: notes for row, notes in table.load_notes.items()}
        survey.no_joints |= {start + row for row in table.no_joints}
        survey.notes += table.notes
        if passing := [table.lines[row] for row in sorted(table.no_joints)]:
            survey.notes.append(
                f"No joints, and passed through as sections, totals or notes: {listed(table.grid, passing)}."
            )
        start = end
    for row, text in doubts.items():
        survey.doubts[row] = DOUBT + text
        if row not in survey.unreadable:
            survey.load_notes.setdefault(row, []).insert(0, Finding(Verdict.CHECK_INPUT, text))
    survey.columns = list(merged.values())
    _join_arguments(survey, arguments, wanted)


def _join_arguments(survey: Survey, arguments: list[dict[str, Argument]], wanted: Wanted) -> None:
    """What is worked out of the loads takes the unit of the load, though only some of the tables may have it."""
    loads = (each[wanted.load] for each in arguments if wanted.load in each)
    load_unit = next((each.unit for each in loads if each.unit), None)
    for name in dict.fromkeys(name for each in arguments for name in each):
        if name in wanted.common and not all(name in each for each in arguments if each):
            raise FileError(f"{name} is given twice: by --set, and by a column of some of the tables.")
        parts = [
            each.get(name) or Argument(np.full(len(table.lines), None), None)
            for each, table in zip(arguments, survey.tables, strict=True)
        ]
        values, unit = (
            joined(parts, wanted, wanted.load, load_unit) if name in WORKED_OUT else joined(parts, wanted, name)
        )
        survey.arguments[name] = Argument(np.concatenate(values) if len(values) > 1 else values[0], unit)
