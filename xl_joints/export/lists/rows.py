"""Writes the rows of a long list: its new cells in their places, and its steps after them."""

import re
from collections.abc import Iterable, Iterator

from xl_joints.export.cells.new_cells import Rows, as_constant
from xl_joints.export.cells.steps import Margin
from xl_joints.xlsx.addresses import column_letters, column_number
from xl_joints.xlsx.patching import without_attributes
from xl_joints.xlsx.shifting import RowPattern
from xl_joints.xlsx.values import Value, escaped, written_value
from xl_joints.xlsx.worksheet import CELL, ROW, Worksheet, attributes


def by_row(sheet: Worksheet) -> Iterator[tuple[int, re.Match[str]]]:
    return ((int(found[1]), found) for piece in sheet.rows() for found in ROW.finditer(piece))


def with_rows(sheet: Worksheet, rows: Iterable[str]) -> Iterator[bytes]:
    yield sheet.head.encode()
    yield from map(str.encode, rows)
    yield sheet.tail.encode()


class RowWriter:
    """Each row that it is given has a cell, with no formula, for each of its new ones. `values` start at column A."""

    def __init__(self, sheet: Worksheet, cells: Rows, margin: Margin | None) -> None:
        self.cells, self.margin = cells, margin
        self._steps = {
            column: (column_letters(column), sheet.column_style(column), RowPattern(escaped(text), row))
            for column, (row, text) in (margin.models if margin else {}).items()
        }

    def with_values(self, row: int, found: re.Match[str], values: list[Value]) -> str:
        def cell(old: re.Match[str]) -> str:
            if (column := column_number(old[1])) not in self.cells[row]:
                return old[0]
            own, content = as_constant(values[column - 1], old[3], "")
            return f'<c r="{old[1]}{row}"{own}>{content}</c>'

        return f'<row r="{row}"{found[2]}>{CELL.sub(cell, found[3])}</row>'

    def with_formulas(self, row: int, found: re.Match[str], values: list[Value] | None = None) -> str:
        def cell(letters: str, column: int, own: str, formula: str) -> str:
            # A formula of the user's without a value would be taken for one that may spill.
            kind, value = written_value(values[column - 1] if values else 0.0 if column in self.cells[row] else None)
            return f'<c r="{letters}{row}"{own}{kind}>{formula}{value}</c>'

        cells = [
            cell(old[1], column, without_attributes(old[3]), new.xml(row, column))
            if (new := self.cells[row].get(column := column_number(old[1])))
            else old[0]
            for old in CELL.finditer(found[3])
        ]
        row_format = attributes(found[2])
        row_style = row_format.get("s") if row_format.get("customFormat") in ("1", "true") else None
        for column in self.margin.columns_in(row) if self.margin else ():
            letters, column_style, pattern = self._steps[column]
            style = row_style or column_style
            cells.append(cell(letters, column, f' s="{style}"' if style else "", f"<f>{pattern.at(row)}</f>"))
        rest = CELL.sub("", found[3]).strip() if "<ext" in found[3] else ""
        return f'<row r="{row}"{without_attributes(found[2], "spans")}>{"".join(cells)}{rest}</row>'
