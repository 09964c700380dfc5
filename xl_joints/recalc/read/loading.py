"""Makes the engine's copy of a workbook: the same constants, translated formulas, and nothing else."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from xl_joints.core.errors import CLASSIC_ERRORS, CellError
from xl_joints.recalc.calculate.builtins.values import LARGEST_ARRAY
from xl_joints.recalc.calculate.engine import sheet_name
from xl_joints.recalc.calculate.our_calls import telling_its_cell
from xl_joints.recalc.translate.pieces import Mode, Setting, Translation
from xl_joints.recalc.translate.translator import translate
from xl_joints.xlsx.addresses import Area, Place, column_number, read_area
from xl_joints.xlsx.cells import cell_xml, cells_with_formulas, formula_xml, written_value
from xl_joints.xlsx.columns import FormulaColumn, FormulaColumns
from xl_joints.xlsx.minimal import formula_row, minimal_workbook
from xl_joints.xlsx.patching import stored_value
from xl_joints.xlsx.shifting import RowPattern, shifted
from xl_joints.xlsx.values import escaped, unescaped
from xl_joints.xlsx.workbook import Workbook
from xl_joints.xlsx.worksheet import CELL, FORMULA_CELL, Worksheet, attributes, read_worksheets

_HAS_VALUE = re.compile(r"<v[^>/]*>[^<]|<is\b")


@dataclass
class Formula:
    """One formula, in all the rows of a column that it was filled to."""

    origin: Place
    source: RowPattern
    mode: Mode
    translation: Translation
    for_engine: RowPattern | None  # escaped for XML; None if it cannot be calculated

    def __post_init__(self) -> None:
        found = self.translation
        self.valid_rows = [each.valid_rows for each in found.reads if each.valid_rows is not None]
        self.may_spill = found.modern and (found.many or found.intersects)
        # Whether the same text in the next row needs no closer look.
        self.fills_down = self.mode is Mode.OLD and not self.may_spill and not self.valid_rows
        self.differs_when_plain = False

    def is_valid_in(self, row: int) -> bool:
        return all(row in rows for rows in self.valid_rows)

    @cached_property
    def as_stored(self) -> RowPattern:
        return RowPattern(escaped(self.source.at(self.origin.row)), self.origin.row)

    @cached_property
    def bare(self) -> RowPattern:
        """The translation, without what places its result."""
        return RowPattern(self.translation.text, self.origin.row)

    def engine_text(self, row: int) -> str:
        assert self.for_engine
        return unescaped(self.for_engine.at(row))


@dataclass
class Run:
    """Cells below each other with one formula."""

    sheet: int
    column: int
    first: int
    last: int
    formula: Formula

    def places(self) -> Iterator[Place]:
        return (Place(self.sheet, row, self.column) for row in range(self.first, self.last + 1))


@dataclass
class Anchor:
    """The top left cell of an array formula, or of a plain one that may turn out to spill."""

    stored: Area
    fixed: bool  # entered with Ctrl+Shift+Enter
    is_array: bool  # as the file has it


@dataclass
class Loaded:
    setting: Setting
    runs: dict[tuple[int, int], list[Run]] = field(default_factory=dict)  # by sheet and column, top to bottom
    anchors: dict[Place, Anchor] = field(default_factory=dict)
    unreadable: dict[Place, str] = field(default_factory=dict)  # cells in doubt that have no formula of their own
    new_errors: dict[Place, CellError] = field(default_factory=dict)  # constants that the engine cannot load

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


def load(workbook: Workbook) -> tuple[Loaded, bytes]:
    """What was found, and the engine's copy as an xlsx file."""
    loaded = Loaded(Setting(workbook, read_worksheets(workbook)))
    setting = loaded.setting

    def kept_ranges() -> Iterator[str]:
        yield from (formula_row(row, formula) for formula, row in setting.kept.items())

    sheets: dict[int, Iterable[str]] = {
        number: map(_SheetLoader(loaded, number, sheet).rows, sheet.rows()) for number, sheet in setting.sheets.items()
    }
    sheets |= {setting.keeping_sheet: kept_ranges(), setting.probing_sheet: [], setting.empty_sheet: []}
    strings = None
    if workbook.strings_part:
        workbook.package.check(workbook.strings_part)
        strings = workbook.package.text(workbook.strings_part)
    copy = minimal_workbook({sheet_name(number): rows for number, rows in sheets.items()}, strings)
    setting.loaded = True
    return loaded, copy


def _on_own_sheet(formula: str, sheet: int) -> str:
    """Without that sheet's name, which the engine would read and look up in every row."""
    if re.search(r":\w+!", formula):  # the far end of a range would pass for a cell on the near end's sheet
        return formula
    return re.sub(rf'("[^"]*")|{sheet_name(sheet)}!', r"\1", formula)


class _SheetLoader:
    def __init__(self, loaded: Loaded, number: int, sheet: Worksheet) -> None:
        self.loaded = loaded
        self.number = number
        self.sheet = sheet
        self.latest: dict[str, Run] = {}  # by column letters
        self.known: dict[tuple[object, ...], Formula] = {}
        self.shared: dict[str, tuple[str, int, int]] = {}
        self.shared_by_column: dict[tuple[str, str], RowPattern] = {}

    def rows(self, xml: str) -> str:
        xml = self._filled_down(xml) or FORMULA_CELL.sub(self._formula_cell, xml)
        return CELL.sub(self._constant, xml) if ' t="e"' in xml or ' t="d"' in xml or " vm=" in xml else xml

    def _filled_down(self, xml: str) -> str | None:
        """Nearly every formula of a long sheet is the one above it. None unless all of these are."""
        if not self.latest:
            return None
        found = FormulaColumns(xml)
        runs = [run for column in found.columns if (run := self._continued(column, found))]
        if not runs or len(runs) < len(found.columns):
            return None
        cells = []
        for column, run in zip(found.columns, runs, strict=True):
            assert run.formula.for_engine
            run.last += len(found.rows)
            cells.append(cells_with_formulas(column.letters, found.rows, run.formula.for_engine.in_rows(found.rows)))
        return found.with_cells(cells)

    def _continued(self, column: FormulaColumn, found: FormulaColumns) -> Run | None:
        run, (marks, *others) = self.latest.get(column.letters), set(column.formula_attributes)
        if not run or run.last != found.top - 1 or not (run.formula.fills_down and run.formula.for_engine) or others:
            return None
        if not marks:
            return run if run.formula.as_stored.in_rows(found.rows) == column.texts else None
        shared = self.shared_by_column.get((attributes(marks).get("si", ""), column.letters))
        is_same = shared and attributes(marks).get("t") == "shared" and shared.key == run.formula.source.key
        return run if is_same and not any(column.texts) else None

    def _constant(self, match: re.Match[str]) -> str:
        found = attributes(match[3])
        if found.get("t") not in ("e", "d") and "vm" not in found:
            return match[0]
        place, value = (
            Place(self.number, int(match[2]), column_number(match[1])),
            stored_value(self.sheet, match[3], match[4] or ""),
        )
        if "vm" in found:
            self.loaded.unreadable[place] = "it holds a picture, a linked data type or one of Excel's newer errors"
        if isinstance(value, CellError) and value not in CLASSIC_ERRORS:
            self.loaded.new_errors[place], value = value, None
        return cell_xml(match[1], match[2], *written_value(value))

    def _formula_cell(self, match: re.Match[str]) -> str:
        letters, row_text, cell_attributes, formula_attributes, text, rest = match.groups()
        row, run = int(row_text), self.latest.get(letters)
        if not formula_attributes and run and run.last == row - 1:
            formula = run.formula
            if formula.fills_down and formula.for_engine and formula.as_stored.at(row) == text:
                run.last = row
                return cell_xml(letters, row_text, "", formula_xml(formula.for_engine.at(row)))
        text, kind = unescaped(text or ""), None
        if formula_attributes:
            kind = attributes(formula_attributes).get("t")
            if kind == "shared":
                text = self._shared_text(attributes(formula_attributes).get("si", ""), text, row, letters)
            elif kind == "dataTable":
                for cell in self._extent(formula_attributes, row, letters).cells():
                    self.loaded.unreadable[Place(self.number, *cell)] = "it is part of a data table"
        if not text:
            return cell_xml(letters, row_text, cell_attributes, rest)
        if (
            run
            and run.last == row - 1
            and kind != "array"
            and run.formula.fills_down
            and run.formula.source.at(row) == text
        ):
            run.last = row
            formula = run.formula
        else:
            formula = self._enter(
                Place(self.number, row, column_number(letters)), letters, text, kind == "array", cell_attributes, rest
            )
            if formula.mode is Mode.ARRAY:
                extent = self._extent(formula_attributes if kind == "array" else "", row, letters)
                fixed = kind == "array" and "cm" not in attributes(cell_attributes)
                self.loaded.anchors[Place(self.number, row, extent.left)] = Anchor(extent, fixed, kind == "array")
        if formula.for_engine is None:
            return cell_xml(letters, row_text, cell_attributes, rest)
        return cell_xml(letters, row_text, "", formula_xml(formula.for_engine.at(row)))

    def _extent(self, formula_attributes: str, row: int, letters: str) -> Area:
        column = column_number(letters)
        area = read_area(attributes(formula_attributes).get("ref", "")) or Area(row, column, row, column)
        if area[:2] != (row, column) or area.height * area.width > LARGEST_ARRAY:
            raise self.sheet.workbook.package.damaged(
                f"the array at {self.sheet.name}!{letters}{row} starts elsewhere, or has more cells than the limit of {LARGEST_ARRAY:,}"
            )
        return area

    def _shared_text(self, group: str, text: str, row: int, letters: str) -> str:
        if text:
            self.shared[group] = (text, row, column_number(letters))
            return text
        if group not in self.shared:
            raise self.sheet.workbook.package.damaged(
                f"{self.sheet.name}!{letters}{row} shares a formula that is missing"
            )
        if (group, letters) not in self.shared_by_column:
            text, first_row, first_column = self.shared[group]
            self.shared_by_column[group, letters] = RowPattern(
                shifted(text, 0, column_number(letters) - first_column), first_row
            )
        return self.shared_by_column[group, letters].at(row)

    def _enter(self, place: Place, letters: str, text: str, is_array: bool, cell_attributes: str, rest: str) -> Formula:
        formula = self._formula(place, text, Mode.ARRAY if is_array else Mode.OLD)
        # Excel stores a value with every formula. One without was written by a program that knows nothing of spills.
        has_value = _HAS_VALUE.search(rest) or ('t="str"' in cell_attributes and "<v" in rest)
        if formula.may_spill and not has_value:
            plain, formula = formula, self._formula(place, text, Mode.ARRAY)
            formula.differs_when_plain = plain.translation.intersects
        if not formula.is_valid_in(place.row):
            outside = Translation(doubt="it refers to its own row of a table from outside that table")
            formula = Formula(place, formula.source, formula.mode, outside, None)
            formula.fills_down = False
        run = self.latest.get(letters)
        if run and run.last == place.row - 1 and run.formula is formula:
            run.last = place.row
        elif run and run.last >= place.row:
            raise self.sheet.workbook.package.damaged(f"{self.sheet.name}!{letters}{place.row} is out of order")
        else:
            self.latest[letters] = Run(self.number, place.column, place.row, place.row, formula)
            self.loaded.runs.setdefault((self.number, place.column), []).append(self.latest[letters])
        return formula

    def _formula(self, place: Place, text: str, mode: Mode) -> Formula:
        source = RowPattern(text, place.row)
        key = (place.column, mode, source.key)
        if key not in self.known or not self.known[key].is_valid_in(place.row):
            translation = translate(text, place, mode, self.loaded.setting)
            for_engine = translation.text
            if mode is Mode.ARRAY and for_engine:
                for_engine = f"X.SPILL({place.sheet},ROW(),COLUMN(),{for_engine})"
            if translation.ours and for_engine:
                only_call = translation.ours_called[0] if translation.is_one_call and mode is Mode.OLD else None
                for_engine = telling_its_cell(place.sheet, place.column, for_engine, only_call)
            pattern = RowPattern(escaped(_on_own_sheet(for_engine, place.sheet)), place.row) if for_engine else None
            self.known[key] = Formula(place, source, mode, translation, pattern)
        return self.known[key]
