"""Writes the rows of a long list: its new cells in their places, and its steps after them."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xl_joints.export.cells.new_cells import Rows
from xl_joints.export.cells.step_cells import StepColumns
from xl_joints.xlsx.addresses import column_letters, column_number
from xl_joints.xlsx.cells import cell_xml, formula_xml, holding, row_xml, without_attributes, written_value
from xl_joints.xlsx.values import Value
from xl_joints.xlsx.worksheet import CELL, ROW, Worksheet, inherited_style


def by_row(sheet: Worksheet) -> Iterator[tuple[int, re.Match[str]]]:
    return ((int(found[1]), found) for piece in sheet.rows() for found in ROW.finditer(piece))


def with_rows(sheet: Worksheet, rows: Iterable[str]) -> Iterator[bytes]:
    yield sheet.head.encode()
    yield from map(str.encode, rows)
    yield sheet.tail.encode()


class RowWriter(NamedTuple):
    """A row that it is given has an empty cell wherever a new formula belongs. `values` start at column A."""

    sheet: Worksheet
    cells: Rows
    steps: StepColumns | None

    def with_values(self, row: int, found: re.Match[str], values: list[Value]) -> str:
        def cell(old: re.Match[str]) -> str:
            column = column_number(old[1])
            return cell_xml(old[1], row, *holding(values[column - 1], old[3])) if column in self.cells[row] else old[0]

        return row_xml(row, CELL.sub(cell, found[3]), found[2])

    def with_formulas(self, row: int, found: re.Match[str], values: list[Value] | None = None) -> str:
        def cell(column: int, own: str, formula: str) -> str:
            # A formula of the user's without a value would be taken for one that may spill.
            kind, value = written_value(values[column - 1] if values else 0.0 if column in self.cells[row] else None)
            return cell_xml(column_letters(column), row, own + kind, formula + value)

        cells = [
            cell(column, without_attributes(old[3]), new.xml(row, column))
            if (new := self.cells[row].get(column := column_number(old[1])))
            else old[0]
            for old in CELL.finditer(found[3])
        ]
        if self.steps:
            for column, pattern in self.steps.steps_in(row):
                style = inherited_style(self.sheet.head, found[2], column)
                cells.append(cell(column, style, formula_xml(pattern.at(row))))
        rest = CELL.sub("", found[3]).strip() if "<ext" in found[3] else ""
        return row_xml(row, "".join(cells) + rest, without_attributes(found[2], "spans"))
