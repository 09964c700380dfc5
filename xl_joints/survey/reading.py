"""Takes every table of a file through the stages, and puts them together as one list."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xl_joints.core.errors import shown
from xl_joints.core.units import BOOKS
from xl_joints.csv_files import decimal_mark
from xl_joints.files import FileError

from .arguments import make_arguments
from .cells import ask_about_doubts, find_rows_without_joints, read_cells
from .column_units import named_systems, one_system, settle_units
from .columns import Unclear, ask_about_unused, dimension_of, drop_our_results, settle_meanings
from .figures import Argument, joined
from .grids import Grid, Sheets, text_of
from .headings import stated
from .loads import NEGATIVE, POSITIVE
from .tables import Column, Table, best_score, find_tables, listed
from .wanted import Wanted


@dataclass
class Survey:
    """Its rows are those of all tables, in turn. `left_out` names what may hold joints, but was not read."""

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
    load_notes: dict[int, str] = field(default_factory=dict)
    no_joints: set[int] = field(default_factory=set)
    earlier: list[str] = field(default_factory=list)  # the headings of an earlier run's results

    def __len__(self) -> int:
        return sum(len(table.lines) for table in self.tables)

    @property
    def faults(self) -> dict[int, str]:
        """Why a row gets no numbers."""
        return self.unreadable | self.questions

    @property
    def unused(self) -> list[str]:
        """A phrase for each column, sheet or odd row that did not enter the calculation."""
        used = {*self.wanted.kinds, "unit"}
        columns = [each for table in self.tables for each in table.columns[1:] if each.meaning not in used]
        return [*dict.fromkeys(f"the column {shown(each.name)}" for each in columns)]

    def states(self, row: int, names: Collection[str]) -> list[dict[str, Any]]:
        """The row's arguments: once, or under each of its two loads if they reverse and the function takes both."""
        given = {name: self.arguments[name].entry(row) for name in names}
        extremes = [self.arguments[name] for name in (POSITIVE, NEGATIVE) if name in self.arguments]
        states, live = [], self.arguments["live"].values.item(row) if "live" in self.arguments else None
        for load in (each for each in extremes[: 2 if self.wanted.is_signed else 1] if each.values.item(row)):
            states.append(given | {self.wanted.load: load.entry(row)})
            if live is not None and live * load.values.item(row) <= 0 and self.wanted.load_factors:
                states[-1].pop("dead", None)  # the live load has no part in this state, so there is nothing to rate
        return states or [given]

    def sources(self) -> list[str]:
        return [
            f"{where}{line}" for table in self.tables for where in [table.grid.where(0)[:-1]] for line in table.lines
        ]


def read_survey(sheets: Sheets, wanted: Wanted) -> Survey:
    """Raises FileError if a question bears on every joint."""
    notes, left_out = list(sheets.notes), list[str]()
    tables = _all_tables(sheets.grids, wanted, notes, left_out)
    earlier = [heading for table in tables for heading in drop_our_results(table, wanted)]
    unclear: dict[int, str] = {}
    matched: set[str] = set()

    def for_each(stage: Any, *arguments: Any) -> dict[int, Any]:
        done = {}
        for number, table in enumerate(tables):
            try:
                done[number] = None if number in unclear else stage(table, *arguments)
            except Unclear as question:
                unclear[number] = str(question)
        return done

    for_each(settle_meanings, wanted, matched)
    if unknown := [] if unclear else [heading for heading in wanted.told if heading not in matched]:
        names = ", ".join(dict.fromkeys(column.name for table in tables for column in table.columns))
        raise FileError(f"There is no column {shown(unknown[0])}; there are {names}.")
    wanted = replace(wanted, system=one_system({wanted.system}.union(*map(named_systems, tables))))
    used = [column for table in tables for column in table.columns if column.meaning in wanted.kinds]
    mark = wanted.mark or decimal_mark(
        [each.cells for each in used if wanted.kinds[each.meaning].numeric], sheets.delimiter
    )
    for_each(find_rows_without_joints, wanted)
    for_each(settle_units, wanted)
    _refuse_other_units_than_before(earlier, used, wanted)
    arguments = for_each(_read, wanted, mark)
    if len(unclear) == len(tables):
        raise FileError(next(iter(unclear.values())))
    for number, question in unclear.items():
        for column in tables[number].columns:
            column.meaning, column.told = "", False
        tables[number].ask(question)
    survey = Survey(tables, wanted, mark, sheets.delimiter, notes, left_out, earlier=earlier)
    _put_together(survey, [arguments.get(number) or {} for number in range(len(tables))], wanted)
    if len(survey.no_joints) == len(survey):
        raise FileError("There are no joints below the header.")
    return survey


def _all_tables(grids: list[Grid], wanted: Wanted, notes: list[str], left_out: list[str]) -> list[Table]:
    least = min(2, max(1, *(best_score(grid, wanted) for grid in grids), 0))
    found = [find_tables(grid, wanted, least) for grid in grids]
    if not any(each.tables for each in found):  # then the first row that could be a header says what it lacks
        found = [
            find_tables(grid, wanted, 0 if not number else least, first_only=True) for number, grid in enumerate(grids)
        ]
    for grid, each in zip(grids, found, strict=True):
        if each.left_out and each.may_hold_joints(grid):
            cure = "Give them headings, or choose a sheet with --sheet." if grid.name else "Give them headings."
            left_out.append(
                f"Figures with no headings that we know were not read: {listed(grid, each.left_out)}. {cure}"
            )
        elif each.left_out:
            notes.append(f"Left out, as {'titles' if each.tables else 'no list'}: {listed(grid, each.left_out)}.")
    tables = [table for each in found for table in each.tables]
    if not any(table.lines for table in tables):
        raise FileError("There are no joints below the header." if tables else "The file is empty.")
    return [table for table in tables if table.lines]


def _refuse_other_units_than_before(earlier: list[str], used: list[Column], wanted: Wanted) -> None:
    """The results of an earlier run show what its bare numbers were in."""
    bare = [
        each
        for each in used
        if wanted.kinds[each.meaning].dimension and not (each.unit or each.is_percent or each.unit_cells)
    ]
    for heading in (
        earlier if any(re.fullmatch(r"[\d., ]+", text_of(cell)) for each in bare for cell in each.cells[:50]) else []
    ):
        unit = heading.partition(" [")[2][:-1]
        if (dimension := dimension_of(unit)) and unit != (wanted.system or BOOKS).label(dimension):
            raise FileError(f"This list was checked before, with results in {unit}. Give the same --units as then.")


def _read(table: Table, wanted: Wanted, mark: str | None) -> dict[str, Argument]:
    for column in table.columns:
        if column.meaning in wanted.kinds or column.meaning == "unit":
            ask_about_doubts(table, column)
        if column.meaning in wanted.kinds:
            read_cells(table, column, wanted, mark)
    arguments = make_arguments(table, wanted)
    ask_about_unused(table, wanted)
    return arguments


def _output_heading(column: Column, wanted: Wanted) -> str:
    """One that is read in the same way with no option, and with no row of units beside it."""
    own = wanted.vocabulary.read(column.heading).units
    added = [unit for unit in column.units if unit not in own]
    if column.told:
        return stated(column.name, column.meaning * (column.meaning != "unrelated"), "".join(column.units[:1]))
    return column.heading + f" [{added[0]}]" if added else column.heading


def _put_together(survey: Survey, arguments: list[dict[str, Argument]], wanted: Wanted) -> None:
    """Columns of the same heading, meaning and unit become one."""
    size, start = len(survey), 0
    merged: dict[tuple[Any, ...], Column] = {}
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
        survey.questions |= {start + row: text for row, text in table.questions.items()}
        survey.unreadable |= {start + row: text for row, text in table.unreadable.items()}
        survey.load_notes |= {start + row: text for row, text in table.load_notes.items()}
        survey.no_joints |= {start + row for row in table.no_joints}
        survey.notes += table.notes
        if passing := [table.lines[row] for row in sorted(table.no_joints)]:
            survey.notes.append(
                f"No joints, and passed through as sections, totals or notes: {listed(table.grid, passing)}."
            )
        start = end
    survey.columns = list(merged.values())
    for name in dict.fromkeys(name for each in arguments for name in each):
        if name in wanted.common and not all(name in each for each in arguments if each):
            raise FileError(f"{name} is given twice: by --set, and by a column of some of the tables.")
        parts = [
            each.get(name) or Argument(np.full(len(table.lines), None), None)
            for each, table in zip(arguments, survey.tables, strict=True)
        ]
        values, unit = joined(parts, wanted.bare_unit(wanted.load if name in (POSITIVE, NEGATIVE) else name))
        survey.arguments[name] = Argument(np.concatenate(values) if len(values) > 1 else values[0], unit)
