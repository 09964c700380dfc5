"""Calculates a long list's new formulas a slice of rows at a time. All at once they take over 0.5 MB a joint."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from xl_joints import progress
from xl_joints.export.cells.new_cells import Rows
from xl_joints.export.cells.step_cells import Margin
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

SLICE = 500  # rows
SEATS = 50  # rows whose formulas calculate all their twins


class Slices:
    """`frame` is the copy but for the rows that are apart, which lack their new formulas and their steps."""

    def __init__(
        self, original: FormulaBook, frame: Package, lists: Lists, cells: dict[int, Rows], margins: dict[int, Margin]
    ) -> None:
        self.original = original
        self.frame, self.lists, self.cells, self.margins = frame, lists, cells, margins
        workbook = Workbook(frame)
        thinned = lists.listed.keys() | {place.sheet for place in lists.tied}
        self._sheets = {number: Worksheet(workbook, number) for number in thinned}
        self._writers = {
            number: RowWriter(self._sheets[number], cells[number], margins.get(number)) for number in lists.apart
        }
        self._values: dict[int, dict[int, list[Value]]] = {number: {} for number in lists.apart}
        self.lent = 0  # rows that were calculated with the formulas of others

    def calculate(self) -> None:
        progress.stage("Checking the rows of the copy", sum(map(len, self.lists.apart.values())))
        for number, apart in self.lists.apart.items():
            xml = {row: found for row, found in by_row(self._sheets[number]) if row in apart}
            for group, inputs in row_groups(self.original, number, apart, self.cells[number], self.margins.get(number)):
                if len(group) > SEATS:
                    self._in_batches(number, group, inputs, xml)
            rest = [row for row in xml if row not in self._values[number]]
            for start in range(0, len(rest), SLICE):
                rows = rest[start : start + SLICE]
                self._keep(self._loaded(number, rows, xml), number, rows, rows)

    def _in_batches(self, number: int, group: list[int], columns: list[int], xml: Mapping[int, re.Match[str]]) -> None:
        """Loading formulas takes longer than calculating them, so the first rows lend theirs to the others."""
        seats = group[:SEATS]
        self._keep(book := self._loaded(number, seats, xml), number, seats, seats)
        for start in range(SEATS, len(group), SEATS):
            rows, inputs = group[start : start + SEATS], {}
            for seat, row in zip(seats, rows, strict=False):
                for column in columns:
                    place, new = Place(number, seat, column), self.original.value(Place(number, row, column))
                    if repr(new) != repr(book.value(place)):  # TRUE would equal 1
                        inputs[place] = new
            book.recalculate(inputs)
            self._keep(book, number, seats, rows)
            self.lent += len(rows)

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
        """Without totals and their like. Nor may a formula be shared with a cell that the slice lacks."""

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
        """A workbook that lacks the lists' other rows."""
        written = {row: self._for_slice(number, self._writers[number].with_formulas(row, xml[row])) for row in rows}
        changes = {
            self._sheets[each].part: with_rows(self._sheets[each], map(own.__getitem__, sorted(own)))
            for each, own in (self._unlisted | {number: self._unlisted[number] | written}).items()
        }
        return FormulaBook(Package(self.frame.changed(changes), self.frame.name))

    def _keep(self, book: FormulaBook, number: int, seats: list[int], rows: list[int]) -> None:
        """The values of `rows`, which were calculated in the rows `seats`."""
        margin = self.margins.get(number)
        last = max(*(max(self.cells[number][row]) for row in rows), max(margin.headings, default=1) if margin else 1)
        for seat, row in zip(seats, rows, strict=False):
            self._values[number][row] = book.values(number, Area(seat, 1, seat, last))[0]
        progress.advance(len(rows))

    def note(self) -> str:
        count = sum(map(len, self._values.values()))
        lent = f" For {self.lent:,} of them, the inputs were put into an earlier row that has the same formulas."
        return (
            f"{count:,} rows of the copy were calculated in slices, and the rest from their results."
            f"{lent if self.lent else ''} Every new result was compared with the original."
        )

    def value(self, place: Place) -> Value:
        return self._values[place.sheet][place.row][place.column - 1]

    def with_results(self) -> Package:
        """The frame with the slices' results, for the cells that read them."""
        return Package(self._changed(self.frame, RowWriter.with_values), self.frame.name)

    def completed(self, frame: bytes) -> bytes:
        """That frame, with the rows' formulas and steps and their values."""
        return self._changed(Package(frame, self.frame.name), RowWriter.with_formulas)

    def _changed(self, frame: Package, write: Callable[[RowWriter, int, re.Match[str], list[Value]], str]) -> bytes:
        workbook = Workbook(frame)

        def change(number: int) -> tuple[str, Iterator[bytes]]:
            sheet, writer, values = Worksheet(workbook, number), self._writers[number], self._values[number]
            rows = (write(writer, row, old, values[row]) if row in values else old[0] for row, old in by_row(sheet))
            return sheet.part, with_rows(sheet, rows)

        return frame.changed(dict(map(change, self._values)))
