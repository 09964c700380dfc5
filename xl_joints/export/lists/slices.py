"""Calculates a long list's new formulas a slice of rows at a time. All at once they take over 0.5 MB a joint."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from xl_joints import progress
from xl_joints.export.cells.new_cells import Rows
from xl_joints.export.cells.step_cells import StepColumns
from xl_joints.recalc import FormulaBook
from xl_joints.xlsx.addresses import Area, Place, column_number
from xl_joints.xlsx.cells import cell_xml, formula_xml
from xl_joints.xlsx.package import Package
from xl_joints.xlsx.values import Value, escaped
from xl_joints.xlsx.workbook import Workbook
from xl_joints.xlsx.worksheet import FORMULA_CELL, Worksheet

from .finding import Lists
from .grouping import row_groups
from .rows import RowWriter, by_row, with_rows

SLICE_ROWS = 500
BATCH_ROWS = 50  # So many rows of a group are loaded, and calculate all the others.


class Slices:
    """`frame` is the copy without the new formulas and the steps of its independent rows."""

    def __init__(
        self, original: FormulaBook, frame: Package, lists: Lists, cells: dict[int, Rows], steps: dict[int, StepColumns]
    ) -> None:
        self.original, self.frame, self.lists = original, frame, lists
        workbook = Workbook(frame)
        shortened = lists.listed.keys() | {place.sheet for place in lists.tied}
        self._sheets = {number: Worksheet(workbook, number) for number in shortened}
        self._writers = {
            number: RowWriter(self._sheets[number], cells[number], steps.get(number)) for number in lists.independent
        }
        self._values: dict[int, dict[int, list[Value]]] = {number: {} for number in lists.independent}
        self.reused = 0  # the number of rows that were calculated with another row's formulas

    def calculate(self) -> None:
        progress.stage("Checking the rows of the copy", sum(map(len, self.lists.independent.values())))
        for number, independent in self.lists.independent.items():
            xml = {row: found for row, found in by_row(self._sheets[number]) if row in independent}
            for group, inputs in row_groups(self.original, number, independent, self._writers[number]):
                if len(group) > BATCH_ROWS:
                    self._in_batches(number, group, inputs, xml)
            rest = [row for row in xml if row not in self._values[number]]
            for start in range(0, len(rest), SLICE_ROWS):
                rows = rest[start : start + SLICE_ROWS]
                self._keep(self._loaded(number, rows, xml), number, rows, rows)

    def _in_batches(self, number: int, group: list[int], columns: list[int], xml: Mapping[int, re.Match[str]]) -> None:
        """Loading formulas takes longer than calculating them, so only the first rows are loaded, and get the others' inputs."""
        loaded = group[:BATCH_ROWS]
        self._keep(book := self._loaded(number, loaded, xml), number, loaded, loaded)
        for start in range(BATCH_ROWS, len(group), BATCH_ROWS):
            rows, inputs = group[start : start + BATCH_ROWS], {}
            for loaded_row, row in zip(loaded, rows, strict=False):
                for column in columns:
                    place, new = Place(number, loaded_row, column), self.original.value(Place(number, row, column))
                    if repr(new) != repr(book.value(place)):  # Without repr, TRUE would equal 1.
                        inputs[place] = new
            book.recalculate(inputs)
            self._keep(book, number, loaded, rows)
            self.reused += len(rows)

    @cached_property
    def _unlisted(self) -> dict[int, dict[int, str]]:
        return {
            number: {
                row: self._for_slice(number, found[0])
                for row, found in by_row(sheet)
                if row not in self.lists.listed.get(number, ())
            }
            for number, sheet in self._sheets.items()
        }

    def _for_slice(self, number: int, row: str) -> str:
        """Removes totals and their like from a row, and writes out shared formulas, whose first cell a slice may lack."""

        def cell(found: re.Match[str]) -> str:
            place = Place(number, int(found[2]), column_number(found[1]))
            if place in self.lists.tied:
                return ""
            if 't="shared"' not in found[4]:
                return found[0]
            formula = formula_xml(escaped(self.original.formula(place)))
            return cell_xml(found[1], found[2], found[3], formula + found[6])

        return FORMULA_CELL.sub(cell, row)

    def _loaded(self, number: int, rows: list[int], xml: Mapping[int, re.Match[str]]) -> FormulaBook:
        """Calculates a workbook that has only these rows of the lists."""
        written = {row: self._for_slice(number, self._writers[number].with_formulas(row, xml[row])) for row in rows}
        changes = {
            self._sheets[each].part: with_rows(self._sheets[each], map(own.__getitem__, sorted(own)))
            for each, own in (self._unlisted | {number: self._unlisted[number] | written}).items()
        }
        return FormulaBook(Package(self.frame.changed(changes), self.frame.name))

    def _keep(self, book: FormulaBook, number: int, loaded: list[int], rows: list[int]) -> None:
        """Keeps the values of `rows`, which were calculated in the rows `loaded`."""
        _, cells, steps = self._writers[number]
        last = max(*(max(cells[row]) for row in rows), max(steps.headings, default=1) if steps else 1)
        for loaded_row, row in zip(loaded, rows, strict=False):
            self._values[number][row] = book.values(number, Area(loaded_row, 1, loaded_row, last))[0]
        progress.advance(len(rows))

    def note(self) -> str:
        count = sum(map(len, self._values.values()))
        reused = f" For {self.reused:,} of them, the inputs were put into an earlier row that has the same formulas."
        return (
            f"{count:,} rows of the copy were calculated in slices, and the rest from their results."
            f"{reused if self.reused else ''} Every new result was compared with the original."
        )

    def value(self, place: Place) -> Value:
        return self._values[place.sheet][place.row][place.column - 1]

    def with_results(self) -> Package:
        """Puts the slices' results into the frame, for the cells that read them."""
        return Package(self._changed(self.frame, RowWriter.with_values), self.frame.name)

    def completed(self, frame: bytes) -> bytes:
        """Puts the rows' formulas, steps and values into the calculated frame."""
        return self._changed(Package(frame, self.frame.name), RowWriter.with_formulas)

    def _changed(self, frame: Package, write: Callable[[RowWriter, int, re.Match[str], list[Value]], str]) -> bytes:
        workbook = Workbook(frame)

        def change(number: int) -> tuple[str, Iterator[bytes]]:
            sheet, writer, values = Worksheet(workbook, number), self._writers[number], self._values[number]
            rows = (write(writer, row, old, values[row]) if row in values else old[0] for row, old in by_row(sheet))
            return sheet.part, with_rows(sheet, rows)

        return frame.changed(dict(map(change, self._values)))
