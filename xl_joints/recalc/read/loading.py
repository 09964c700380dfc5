"""Makes the engine's copy of a workbook, which has the same constants, the translated formulas and nothing else."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from xl_joints.core.errors import CLASSIC_ERRORS, CellError
from xl_joints.recalc.calculate.builtins.values import LARGEST_ARRAY
from xl_joints.recalc.calculate.engine import sheet_name
from xl_joints.recalc.calculate.our_calls import telling_its_cell
from xl_joints.recalc.translate.pieces import Context, Mode, Translation
from xl_joints.recalc.translate.translator import translate
from xl_joints.xlsx.addresses import Area, Place, cell_name, column_number, read_area
from xl_joints.xlsx.cells import cell_xml, cells_with_formulas, formula_xml, written_value
from xl_joints.xlsx.columns import FormulaColumn, FormulaColumns, RowsWithoutValues
from xl_joints.xlsx.minimal import formula_row, minimal_workbook
from xl_joints.xlsx.patching import stored_value
from xl_joints.xlsx.shifting import RowPattern, shifted
from xl_joints.xlsx.values import escaped, unescaped
from xl_joints.xlsx.workbook import Workbook
from xl_joints.xlsx.worksheet import (
    CELL,
    FORMULA_CELL,
    FORMULA_WITH_VALUE,
    SPECIAL_MARKS,
    Worksheet,
    attributes,
    first_row,
    read_worksheets,
)

_HAS_VALUE = re.compile(r"<v[^>/]*>[^<]|<is\b")


@dataclass
class Formula:
    """Stands for one formula, in all the rows of a column that it was filled to."""

    origin: Place
    source: RowPattern
    mode: Mode
    translation: Translation
    for_engine: RowPattern | None  # escaped for XML; None if it cannot be calculated

    def __post_init__(self) -> None:
        found = self.translation
        self.valid_rows = [each.valid_rows for each in found.reads if each.valid_rows is not None]
        self.may_spill = found.modern and (found.many or found.intersects)
        # This says that the same text in the next row can reuse the translation without any check.
        self.fills_down = self.mode is Mode.PLAIN and not self.may_spill and not self.valid_rows
        self.differs_when_plain = False

    def is_valid_in(self, row: int) -> bool:
        return all(row in rows for rows in self.valid_rows)

    @cached_property
    def as_stored(self) -> RowPattern:
        return RowPattern(escaped(self.source.at(self.origin.row)), self.origin.row)

    @cached_property
    def bare(self) -> RowPattern:
        """Returns the translation alone, without the calls that record its cell or place its spill."""
        return RowPattern(self.translation.text, self.origin.row)

    def engine_text(self, row: int) -> str:
        assert self.for_engine
        return unescaped(self.for_engine.at(row))


@dataclass
class Run:
    """A run is a stretch of cells in one column that have the same formula."""

    sheet: int
    column: int
    first: int
    last: int
    formula: Formula

    def places(self) -> Iterator[Place]:
        return (Place(self.sheet, row, self.column) for row in range(self.first, self.last + 1))


@dataclass
class Anchor:
    """An anchor is the top left cell of an array formula, or of a plain one that may turn out to spill."""

    stored: Area
    fixed: bool  # entered with Ctrl+Shift+Enter
    is_array: bool  # as the file has it


@dataclass
class Loaded(Context):
    """Holds the formulas that were found in a workbook."""

    runs: dict[tuple[int, int], list[Run]] = field(default_factory=dict)  # by sheet and column, top to bottom
    anchors: dict[Place, Anchor] = field(default_factory=dict)
    unreadable: dict[Place, str] = field(default_factory=dict)  # cells in doubt that have no formula of their own
    pictures: set[Place] = field(default_factory=set)  # those of `unreadable` that hold a picture or its like
    new_errors: dict[Place, CellError] = field(default_factory=dict)  # constants that the engine cannot load
    without_values: dict[tuple[int, int], RowsWithoutValues] = field(default_factory=dict)  # by sheet and first row
    keeps_values: bool = False  # A formula that has a stored value was then loaded as that constant.

    def all_runs(self) -> Iterator[Run]:
        return (run for runs in self.runs.values() for run in runs)

    def places_where(self, test: Callable[[Formula], object]) -> Iterator[Place]:
        return (place for run in self.all_runs() if test(run.formula) for place in run.places())

    def formula_in(self, place: Place) -> Formula:
        """The cell must have a formula."""
        formula = self.formula_at(place)
        assert formula
        return formula

    def formula_at(self, place: Place) -> Formula | None:
        runs = self.runs.get((place.sheet, place.column), [])
        before = bisect_right(runs, place.row, key=lambda run: run.first)
        return runs[before - 1].formula if before and place.row <= runs[before - 1].last else None


def load(workbook: Workbook, keep_values: bool = False) -> tuple[Loaded, bytes]:
    """Returns the formulas that were found, and the engine's copy as an xlsx file."""
    loaded = Loaded(workbook, read_worksheets(workbook), keeps_values=keep_values)

    def kept_ranges() -> Iterator[str]:  # It must run last, when all formulas have been translated.
        yield from (formula_row(row, formula) for formula, row in loaded.kept.items())

    sheets: dict[int, Iterable[str]] = {
        number: map(_SheetLoader(loaded, number, sheet).rows, sheet.rows()) for number, sheet in loaded.sheets.items()
    }
    sheets |= {loaded.cache_sheet: kept_ranges(), loaded.watch_sheet: [], loaded.empty_sheet: []}
    strings = None
    if workbook.strings_part:
        workbook.package.check(workbook.strings_part)
        strings = workbook.package.text(workbook.strings_part)
    copy = minimal_workbook({sheet_name(number): rows for number, rows in sheets.items()}, strings)
    loaded.is_complete = True
    return loaded, copy


def _on_own_sheet(formula: str, sheet: int) -> str:
    """Removes the name of the formula's own sheet, which the engine would look up again in every row."""
    if re.search(r":\w+!", formula):  # The end of a range would be read as a cell on the sheet of its start.
        return formula
    return re.sub(rf'("[^"]*")|{sheet_name(sheet)}!', r"\1", formula)


class _SheetLoader:
    def __init__(self, loaded: Loaded, number: int, sheet: Worksheet) -> None:
        self.loaded, self.number, self.sheet = loaded, number, sheet
        self.latest: dict[str, Run] = {}  # by column letters
        self.known: dict[tuple[object, ...], Formula] = {}
        self.latest_formulas: dict[tuple[int, Mode], Formula] = {}  # by column
        self.shared: dict[str, tuple[str, Place]] = {}
        self.shared_by_column: dict[tuple[str, str], RowPattern] = {}

    def rows(self, xml: str) -> str:
        xml = FORMULA_WITH_VALUE.sub("", xml) if self.loaded.keeps_values else xml
        found = FormulaColumns(xml)
        if without_values := found.without_values():
            self.loaded.without_values[self.number, first_row(xml)] = without_values
        xml = self._filled_down(found) or FORMULA_CELL.sub(self._formula_cell, xml)
        is_special = self.sheet.has_special_cells and any(mark in xml for mark in SPECIAL_MARKS)
        return CELL.sub(self._constant, xml) if is_special else xml

    def _filled_down(self, found: FormulaColumns) -> str | None:
        """Translates many rows at once if each formula continues the one above it, as in a long list. Otherwise gives None."""
        runs = [run for column in found.columns if (run := self._continued(column, found))]
        if not runs or len(runs) < len(found.columns):
            return None
        cells = []
        for column, run in zip(found.columns, runs, strict=True):
            assert run.formula.for_engine
            for area in self._arrays_below(run, found):
                self.loaded.anchors[Place(self.number, area.top, area.left)] = Anchor(area, fixed=True, is_array=True)
            run.last += len(found.rows)
            cells.append(cells_with_formulas(column.letters, found.rows, run.formula.for_engine.in_rows(found.rows)))
        return found.with_cells(cells)

    def _continued(self, column: FormulaColumn, found: FormulaColumns) -> Run | None:
        run, (marks, *others) = self.latest.get(column.letters), set(column.formula_attributes)
        if not run or run.last != found.top - 1 or not run.formula.for_engine:
            return None
        if arrays := self._arrays_below(run, found):
            is_fixed = not any("cm=" in each for each in set(column.cell_attributes))
            is_alike = is_fixed and column.formula_attributes == [f' t="array" ref="{area}"' for area in arrays]
            return run if is_alike and run.formula.as_stored.in_rows(found.rows) == column.texts else None
        if not run.formula.fills_down or others:
            return None
        if not marks:
            return run if run.formula.as_stored.in_rows(found.rows) == column.texts else None
        shared = self.shared_by_column.get((attributes(marks).get("si", ""), column.letters))
        is_same = shared and attributes(marks).get("t") == "shared" and shared.key == run.formula.source.key
        return run if is_same and not any(column.texts) else None

    def _arrays_below(self, run: Run, found: FormulaColumns) -> list[Area]:
        """If the run ends in a fixed array of one row, as a schedule has, gives the like areas in these rows."""
        above = self.loaded.anchors.get(Place(self.number, run.last, run.column))
        if not above or not above.fixed or above.stored.height > 1 or run.formula.valid_rows:
            return []
        return [Area(row, run.column, row, above.stored.right) for row in map(int, found.rows)]

    def _constant(self, match: re.Match[str]) -> str:
        found = attributes(match[3])
        if found.get("t") not in ("e", "d") and "vm" not in found:
            return match[0]
        place = Place(self.number, int(match[2]), column_number(match[1]))
        value = stored_value(self.sheet, match[3], match[4] or "")
        if "vm" in found:
            self.loaded.unreadable[place] = "it holds a picture, a linked data type or one of Excel's newer errors"
            self.loaded.pictures.add(place)
        if isinstance(value, CellError) and value not in CLASSIC_ERRORS:
            self.loaded.new_errors[place], value = value, None
        return cell_xml(match[1], match[2], *written_value(value))

    def _formula_cell(self, match: re.Match[str]) -> str:
        letters, row_text, cell_attributes, formula_attributes, text, rest = match.groups()
        row, run = int(row_text), self.latest.get(letters)
        above = run if run and run.last == row - 1 and run.formula.fills_down else None
        if above and not formula_attributes and above.formula.as_stored.at(row) == text:
            above.last, formula = row, above.formula
        else:
            place, marks = Place(self.number, row, column_number(letters)), attributes(formula_attributes)
            if not (text := self._own_text(place, letters, marks, unescaped(text or ""))):
                return cell_xml(letters, row_text, cell_attributes, rest)
            if above and marks.get("t") != "array" and above.formula.source.at(row) == text:
                above.last, formula = row, above.formula
            else:
                formula = self._new_formula(place, text, marks, cell_attributes, rest)
                self._add_to_runs(place, letters, formula)
        if formula.for_engine is None:
            return cell_xml(letters, row_text, cell_attributes, rest)
        return cell_xml(letters, row_text, "", formula_xml(formula.for_engine.at(row)))

    def _damaged(self, place: Place, problem: str) -> Exception:
        """`problem` has {} where the cell's address belongs."""
        cell = f"{self.sheet.name}!{cell_name(place.row, place.column)}"
        return self.loaded.workbook.package.damaged(problem.format(cell))

    def _extent(self, place: Place, reference: str) -> Area:
        area = read_area(reference) or Area(*place[1:], *place[1:])
        if area[:2] != place[1:] or area.height * area.width > LARGEST_ARRAY:
            problem = f"the array at {{}} starts elsewhere, or has more cells than the limit of {LARGEST_ARRAY:,}"
            raise self._damaged(place, problem)
        return area

    def _own_text(self, place: Place, letters: str, marks: dict[str, str], text: str) -> str:
        """Returns the cell's formula, which it may share with an earlier cell. `marks` are the formula's attributes."""
        if marks.get("t") == "dataTable":
            for cell in self._extent(place, marks.get("ref", "")).cells():
                self.loaded.unreadable[Place(self.number, *cell)] = "it is part of a data table"
        if marks.get("t") != "shared":
            return text
        group = marks.get("si", "")
        if text:
            self.shared[group] = text, place
            return text
        if group not in self.shared:
            raise self._damaged(place, "{} shares a formula that is missing")
        if (group, letters) not in self.shared_by_column:
            text, first = self.shared[group]
            self.shared_by_column[group, letters] = RowPattern(shifted(text, 0, place.column - first.column), first.row)
        return self.shared_by_column[group, letters].at(place.row)

    def _new_formula(self, place: Place, text: str, marks: dict[str, str], cell_attributes: str, rest: str) -> Formula:
        is_array = marks.get("t") == "array"
        formula = self._formula(place, text, Mode.ARRAY if is_array else Mode.PLAIN)
        if is_array and marks.get("ref") == cell_name(*place[1:]) and "cm" in attributes(cell_attributes):
            formula = self._plain_if_alike(place, text, formula)
        # Excel stores a value with every formula. One without was written by a program that knows nothing of spills.
        has_value = _HAS_VALUE.search(rest) or ('t="str"' in cell_attributes and "<v" in rest)
        if formula.may_spill and not has_value:
            plain, formula = formula, self._formula(place, text, Mode.ARRAY)
            formula.differs_when_plain = plain.translation.intersects
        if not formula.is_valid_in(place.row):
            outside = Translation(doubt="it refers to its own row of a table from outside that table")
            formula = Formula(place, formula.source, formula.mode, outside, None)
            formula.fills_down = False
        if formula.mode is Mode.ARRAY:
            fixed = is_array and "cm" not in attributes(cell_attributes)
            extent = self._extent(place, marks.get("ref", "") if is_array else "")
            self.loaded.anchors[place] = Anchor(extent, fixed, is_array)
        return formula

    def _plain_if_alike(self, place: Place, text: str, formula: Formula) -> Formula:
        """Every call of a LAMBDA is stored as a spill. Most give one value, and are far quicker as plain formulas."""
        if not formula.translation.ours or formula.translation.many or formula.translation.indirect:
            return formula
        plain = self._formula(place, text, Mode.PLAIN)
        return plain if plain.translation == formula.translation else formula

    def _add_to_runs(self, place: Place, letters: str, formula: Formula) -> None:
        run = self.latest.get(letters)
        if run and run.last == place.row - 1 and run.formula is formula:
            run.last = place.row
        elif run and run.last >= place.row:
            raise self._damaged(place, "{} is out of order")
        else:
            self.latest[letters] = Run(self.number, place.column, place.row, place.row, formula)
            self.loaded.runs.setdefault((self.number, place.column), []).append(self.latest[letters])

    def _formula(self, place: Place, text: str, mode: Mode) -> Formula:
        latest = self.latest_formulas.get((place.column, mode))
        if latest and latest.is_valid_in(place.row) and latest.source.at(place.row) == text:
            return latest  # This is far quicker than making a pattern of the text.
        source = RowPattern(text, place.row)
        key = (place.column, mode, source.key)
        if key not in self.known or not self.known[key].is_valid_in(place.row):
            translation = translate(text, place, mode, self.loaded)
            for_engine = translation.text
            if mode is Mode.ARRAY and for_engine:
                for_engine = f"X.SPILL({place.sheet},ROW(),COLUMN(),{for_engine})"
            if translation.ours and for_engine:
                only_call = translation.ours_called[0] if translation.is_one_call and mode is Mode.PLAIN else None
                for_engine = telling_its_cell(place.sheet, place.column, for_engine, only_call)
            pattern = RowPattern(escaped(_on_own_sheet(for_engine, place.sheet)), place.row) if for_engine else None
            self.known[key] = Formula(place, source, mode, translation, pattern)
        self.latest_formulas[place.column, mode] = self.known[key]
        return self.known[key]
