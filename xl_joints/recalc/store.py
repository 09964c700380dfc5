"""Compares the calculated values with the stored ones, and streams a copy of the workbook that holds the new ones."""

import re
from collections import deque
from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

from xl_joints.xlsx.addresses import Area, Place, column_number
from xl_joints.xlsx.cells import (
    array_xml,
    cell_xml,
    formula_xml,
    holding,
    without_attributes,
    written_value,
    written_values,
)
from xl_joints.xlsx.columns import FormulaColumn, FormulaColumns, RowsWithoutValues
from xl_joints.xlsx.dynamic_arrays import drop_calculation_chain, spill_mark
from xl_joints.xlsx.editing import Edit
from xl_joints.xlsx.package import Changes
from xl_joints.xlsx.patching import CellEdit, folded_with, patched, stored_value, unhidden
from xl_joints.xlsx.values import Value, escaped, same_value
from xl_joints.xlsx.worksheet import CELL_WITHOUT_VALUE, FORMULA_CELL, attributes, first_row

from .calculate.calculation import Calculation
from .calculate.engine import sheet_name, to_cell

SAME_DIGITS = 1e-15  # A stored value that is closer than this is not rewritten.
SAME_VALUE = 1e-9  # A closer one is not reported, as mathematical libraries differ in the last digits.
MOST_LISTED = 1000
_VALUE = re.compile(r"<v(?:\s[^>]*)?/>|<(v|is)\b.*?</\1>", re.S)


class Storing:
    def __init__(self, calculation: Calculation, wanted: Collection[Place] = (), all_spills: bool = False) -> None:
        """If one of the `wanted` cells is in doubt and keeps its stored value, that value goes into `kept`.

        `all_spills` marks as a spill even a new formula that gives only one value so far."""
        self.calculation = calculation
        self.differences: list[tuple[Place, Value, Value]] = []  # each with the stored and the calculated value
        self.difference_count = 0
        self.kept: dict[Place, Value] = {}
        self._wanted = wanted
        self._edit = Edit(calculation.workbook.package)
        self._anchors = self._anchors_to_rewrite(all_spills)
        dynamic = any(not calculation.loaded.anchors[place].is_array for place in self._anchors)
        self._spill_mark = spill_mark(calculation.workbook, self._edit) if dynamic else 0
        if self._anchors:
            drop_calculation_chain(calculation.workbook, self._edit)

    def write(self, stream: BinaryIO) -> None:
        self.calculation.workbook.package.write(stream, self.changes())

    def content(self) -> bytes:
        return self.calculation.workbook.package.changed(self.changes())

    def changes(self) -> Changes:
        return self._edit.changes | self._sheets()

    def compare(self) -> None:
        for pieces in self._sheets().values():
            deque(pieces, maxlen=0)

    def _sheets(self) -> dict[str, Iterator[bytes]]:
        calculation = self.calculation
        edits: dict[int, dict[tuple[int, int], CellEdit]] = {sheet: {} for sheet, _ in calculation.loaded.runs}
        for anchor in calculation.loaded.anchors:
            for place in calculation.spills.children(anchor):
                if not calculation.loaded.formula_at(place):
                    edits[place.sheet][place[1:]] = partial(self._spilled_cell, place)
        for place, value in calculation.inputs.items():
            edits.setdefault(place.sheet, {})[place[1:]] = partial(holding, value)
        sheets = calculation.loaded.sheets
        # An input that was set must show on the printed page.
        filled = [place for place, value in calculation.inputs.items() if value is not None]
        self._opened = {
            each: folded_with(sheets[each], [row for own, row, _ in filled if own == each]) for each in edits
        }
        return {
            sheets[number].part: patched(sheets[number], partial(self._rows, number, self._formula_cell(number)), cells)
            for number, cells in edits.items()
        }

    def _rows(self, number: int, one_cell: Callable[[re.Match[str]], str], xml: str) -> str:
        """The two usual cases of a long list need no closer look: every value is stored already, or none is."""
        xml = unhidden(xml, self._opened[number])
        if self.calculation.loaded.keeps_values:
            return CELL_WITHOUT_VALUE.sub(one_cell, xml)
        if not self.calculation.doubts and not self._anchors:
            if new := self.calculation.loaded.without_values.get((number, first_row(xml))):
                self._note_all_as_new(number, new)
                return new.with_values(xml, (self._written(number, letters, new.rows) for letters in new.columns))
            if self._has_all_values(number, FormulaColumns(xml)):
                return xml
        return FORMULA_CELL.sub(one_cell, xml)

    def _has_all_values(self, number: int, found: FormulaColumns) -> bool:
        return bool(found.columns) and all(
            _has_formulas(column) and _holds(column, self._written(number, column.letters, found.numbers))
            for column in found.columns
        )

    def _note_all_as_new(self, number: int, new: RowsWithoutValues) -> None:
        places = (Place(number, row, column_number(letters)) for row in new.rows for letters in new.columns)
        listed = islice(places, MOST_LISTED - len(self.differences))
        self.differences += [(place, None, self.calculation.engine.value(place)) for place in listed]
        self.difference_count += len(new.rows) * len(new.columns)

    def _written(self, number: int, letters: str, rows: range) -> list[tuple[str, str]]:
        area = Area(rows[0], column_number(letters), rows[-1], column_number(letters))
        return written_values(chain.from_iterable(self.calculation.engine.raw_values(number, area)), to_cell)

    def _anchors_to_rewrite(self, all_spills: bool) -> set[Place]:
        """Finds the spills that are new or resized, and the plain formulas that Excel must calculate as arrays."""
        found = set()
        for place, anchor in self.calculation.loaded.anchors.items():
            formula = self.calculation.loaded.formula_at(place)
            needs_arrays = not anchor.is_array and formula and (all_spills or formula.differs_when_plain)
            resized = self.calculation.spills.extents[place] != anchor.stored
            if resized or needs_arrays or (not anchor.is_array and place in self.calculation.spills.blocked):
                found.add(place)
        return found

    def _is_new(self, place: Place, stored: Value, value: Value) -> bool:
        """Says whether the value must be stored, and records a difference."""
        if place in self.calculation.doubts:
            keeps = self.calculation.keeps_stored(place, stored)
            if keeps and place in self._wanted:
                self.kept[place] = stored
            return not keeps
        # LibreOffice Calc stores a function's TRUE as 1.
        if not same_value(stored, float(value) if type(stored) is float and type(value) is bool else value, SAME_VALUE):
            self.difference_count += 1
            if len(self.differences) < MOST_LISTED:
                self.differences.append((place, stored, value))
        return not same_value(stored, value, SAME_DIGITS)

    def _spilled_cell(self, place: Place, cell_attributes: str, content: str) -> tuple[str, str] | None:
        value = self.calculation.engine.value(place)
        stored = stored_value(self.calculation.loaded.sheets[place.sheet], cell_attributes, content)
        if not self._is_new(place, stored, value):
            return None
        kind, xml = written_value(value)
        # The cells of a volatile spill have an empty formula, which the calculation chain may list.
        mark = re.search("<f [^>]*/>", content) if value is not None else None
        return without_attributes(cell_attributes) + kind, (mark[0] if mark else "") + xml

    def _formula_cell(self, number: int) -> Callable[[re.Match[str]], str]:
        sheet, name = self.calculation.loaded.sheets[number], sheet_name(number)
        raw_value = self.calculation.engine.raw_value
        plain = not self.calculation.doubts and not self._anchors
        # When the cell that holds a shared formula becomes a spill, the cells that shared it need their own text.
        unshared: set[str | None] = set()

        def store(match: re.Match[str]) -> str:
            letters, row_text, cell_attributes, formula_attributes, text, rest = match.groups()
            if not text and 't="shared"' not in formula_attributes:
                return match[0]
            row, column = int(row_text), column_number(letters)
            kind, xml = written_value(value := to_cell(raw_value(name, row, column)))
            if plain and rest == xml and (kind in cell_attributes if kind else " t=" not in cell_attributes):
                return match[0]
            place = Place(number, row, column)
            is_new = self._is_new(place, stored_value(sheet, cell_attributes, rest), value)
            formula = formula_xml(text, formula_attributes)
            if is_new:
                cell_attributes = without_attributes(cell_attributes) + kind
                rest = xml + (_VALUE.sub("", rest) if "<ext" in rest else "")
            if not plain and place in self._anchors and (is_new or place not in self.calculation.doubts):
                others = without_attributes(formula_attributes, "t|ref|si")
                formula = array_xml(self._text(place), self.calculation.spills.extents[place], others)
                cell_attributes += "" if " cm=" in cell_attributes else f' cm="{self._spill_mark}"'
                if text and 't="shared"' in formula_attributes:
                    unshared.add(attributes(formula_attributes).get("si"))
            elif unshared and attributes(formula_attributes).get("si") in unshared:
                formula = formula_xml(self._text(place))
            elif not is_new:
                return match[0]
            return cell_xml(letters, row_text, cell_attributes, formula + rest)

        return store

    def _text(self, place: Place) -> str:
        return escaped(self.calculation.formula_text(place))


def _has_formulas(column: FormulaColumn) -> bool:
    return all(column.texts) or all('t="shared"' in each for each in set(column.formula_attributes))


def _holds(column: FormulaColumn, values: list[tuple[str, str]]) -> bool:
    if column.rests != [xml for _, xml in values]:
        return False
    kinds = set(zip(column.cell_attributes, (kind for kind, _ in values), strict=True))
    return all(kind in own if kind else " t=" not in own for own, kind in kinds)
