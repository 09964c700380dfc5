"""A schedule's rows as XML. openpyxl writes the rest of the workbook, but would take longer over these than all else takes."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl.cell import Cell

from xl_joints.core.errors import CellError
from xl_joints.sheets import style
from xl_joints.sheets.saving import add_rows
from xl_joints.sheets.style import Look
from xl_joints.survey.grids import DateText
from xl_joints.xlsx.addresses import Area, column_letters
from xl_joints.xlsx.cells import Parts, array_xml, cell_xml, formula_xml, row_xml, written_value
from xl_joints.xlsx.shifting import RowPattern
from xl_joints.xlsx.values import cut_to_fit, escaped, serial_of

from .formulas import Formula


class Rows:
    """Gathers the joints' rows a column at a time. They go below the headings in the first row of `area`, and count from 0."""

    def __init__(self, sheet: Any, area: Area, height: float = 0) -> None:
        """Without a `height`, a spreadsheet fits each row to its longest text."""
        self._attributes = f' ht="{height:g}" customHeight="1"' if height else ""
        self._sheet, self._area = sheet, area._replace(top=area.top + 1)
        self._lines = list(map(str, range(self._area.top, area.bottom + 1)))
        self._styles: dict[tuple[int, str], tuple[str, Look]] = {}
        self._columns: dict[int, list[str]] = defaultdict(lambda: [""] * len(self._lines))

    def put_constants(self, column: int, rows: Iterable[int], values: Iterable[Any], look: Look) -> None:
        """Text stays text, whatever it starts with."""
        self._put(column, rows, (self._constant(value, look) for value in values))

    def put_formula(self, column: int, rows: Sequence[int], formula: Formula, known: Sequence[Parts]) -> None:
        """The formula is written for row 0. `known` has a value to store for every row. A wide formula is an array."""
        lines = [self._lines[row] for row in rows]
        texts = RowPattern(escaped(formula.text), self._area.top).in_rows(lines)
        if formula.width == 1:
            formulas = list(map(formula_xml, texts))
        else:
            areas = (Area(line, column, line, column + formula.width - 1) for line in map(int, lines))
            formulas = list(map(array_xml, texts, areas))
        own = self._style(formula.look, formula.number_format)
        cells = ((own + known[row][0], xml + known[row][1]) for row, xml in zip(rows, formulas, strict=True))
        self._put(column, rows, cells)

    def put_array_values(self, column: int, known: Sequence[Parts]) -> None:
        """Stores what is known of a column that an array fills."""
        rows = [row for row, (_, content) in enumerate(known) if content]
        self._put(column, rows, (known[row] for row in rows))

    def _put(self, column: int, rows: Iterable[int], cells: Iterable[Parts]) -> None:
        letters, lines, written = column_letters(column), self._lines, self._columns[column]
        for row, (attributes, content) in zip(rows, cells, strict=True):
            written[row] = cell_xml(letters, lines[row], attributes, content)

    def _constant(self, value: Any, look: Look) -> Parts:
        form = "General"
        if isinstance(value, DateText):
            moment = dt.datetime.fromisoformat(value)
            form = "h:mm" if moment.year < 1900 else "yyyy-mm-dd h:mm" if moment.time() != dt.time() else "yyyy-mm-dd"
            value = serial_of(moment) % 1 if moment.year < 1900 else serial_of(moment)
        elif isinstance(value, str) and not isinstance(value, CellError):
            form, value = "@", cut_to_fit(str(value)) or None
        kind, content = written_value(float(value) if type(value) is int else value, inline=True)
        return self._style(look, form) + kind, content

    def _style(self, look: Look, form: str) -> str:
        """Returns the attribute that gives a cell this look."""
        if (key := (id(look), form)) not in self._styles:
            style.dress(cell := Cell(self._sheet, 1, 1), look)
            cell.number_format = form
            self._styles[key] = f' s="{cell.style_id}"', look  # Keeping the look stops its id from being used again.
        return self._styles[key][0]

    def put_into_sheet(self) -> None:
        cells = zip(*(self._columns.pop(column) for column in sorted(self._columns)), strict=True)
        rows = (row_xml(line, "".join(own), self._attributes) for line, own in enumerate(cells, self._area.top))
        add_rows(self._sheet, self._area, "".join(rows))
