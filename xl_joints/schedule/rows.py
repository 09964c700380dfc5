"""A schedule's rows as XML. openpyxl writes the rest of the workbook, but would take longer over these than all else takes."""

import datetime as dt
import re
from typing import Any

from openpyxl.cell import Cell

from xl_joints.core.errors import CellError
from xl_joints.sheets import style
from xl_joints.survey.grids import DateText
from xl_joints.xlsx.addresses import Area, column_letters
from xl_joints.xlsx.cells import Parts, cell_xml, formula_xml, row_xml, written_value
from xl_joints.xlsx.values import cut_to_fit, escaped, serial_of

Look = dict[str, Any]


class Rows:
    """They go below all that openpyxl's `sheet` has."""

    def __init__(self, sheet: Any, area: Area) -> None:
        self._sheet, self._area = sheet, area
        self._letters = ["", *map(column_letters, range(1, area.right + 1))]
        self._styles: dict[tuple[int, str], tuple[int, Look]] = {}
        self._rows: list[str] = []

    def add(self, line: int, cells: dict[int, Parts]) -> None:
        """`cells` by column, as `value` and `formula` give them."""
        written = "".join([cell_xml(self._letters[column], line, *cells[column]) for column in sorted(cells)])
        self._rows.append(row_xml(line, written))

    def value(self, value: Any, look: Look) -> Parts:
        """Text stays text, whatever it starts with."""
        form = "General"
        if isinstance(value, DateText):
            moment = dt.datetime.fromisoformat(value)
            form = "h:mm" if moment.year < 1900 else "yyyy-mm-dd h:mm" if moment.time() != dt.time() else "yyyy-mm-dd"
            value = serial_of(moment) % 1 if moment.year < 1900 else serial_of(moment)
        elif isinstance(value, str) and not isinstance(value, CellError):
            form, value = "@", cut_to_fit(str(value)) or None
        kind, content = written_value(float(value) if type(value) is int else value, inline=True)
        return f' s="{self._style(look, form)}"{kind}', content

    def formula(self, text: str, look: Look, form: str) -> Parts:
        return f' s="{self._style(look, form)}"', formula_xml(escaped(text))

    def _style(self, look: Look, form: str) -> int:
        if (key := (id(look), form)) not in self._styles:
            style.dress(cell := Cell(self._sheet, 1, 1), look)
            cell.number_format = form
            self._styles[key] = cell.style_id, look  # which keeps its id from being used again
        return self._styles[key][0]

    def put_into(self, xml: str) -> str:
        whole = f'<dimension ref="{self._area._replace(top=1)}"'
        return re.sub('<dimension ref="[^"]*"', whole, xml, count=1).replace(
            "</sheetData>", "".join(self._rows) + "</sheetData>"
        )
