"""Reads a reference in a formula: a range, a structured reference into a table, or a defined name."""

import re
from typing import NamedTuple

from xl_joints.recalc.calculate.engine import sheet_name
from xl_joints.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, column_letters, column_number, unquoted_sheet
from xl_joints.xlsx.workbook import Name, Table, Workbook

_QUALIFIED = re.compile(r"(?:('(?:[^']|'')+'|[^'!\[\]]+|\[[0-9]+\][^'!]*)!)?(.*)", re.S)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_BRACKETED = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.S)


class Unsupported(Exception):
    """Says that we cannot calculate a formula. The message completes "It is in doubt because…"."""


class Broken(Exception):
    """Says that Excel turns a reference into an error value. The message is that value."""


class Range(NamedTuple):
    sheet: int
    area: Area
    top_moves: bool = False  # when the formula is filled down
    bottom_moves: bool = False
    one_cell: bool = False  # in every row that the formula is filled to
    valid_rows: range | None = None  # the rows to which the formula can be filled as it is

    def __str__(self) -> str:
        top, left, bottom, right = self.area
        first = f"{sheet_name(self.sheet)}!${column_letters(left)}{'' if self.top_moves else '$'}{top}"
        return first if self.one_cell else f"{first}:${column_letters(right)}{'' if self.bottom_moves else '$'}{bottom}"

    def open_ended(self) -> str:
        """Writes whole columns as A:B, which the engine cuts off at their last used row."""
        if self.area.height < LAST_ROW or not self.fixed:
            return str(self)
        return f"{sheet_name(self.sheet)}!${column_letters(self.area.left)}:${column_letters(self.area.right)}"

    @property
    def fixed(self) -> bool:
        return not self.top_moves and not self.bottom_moves


def resolve(text: str, workbook: Workbook, origin: Place) -> list[Range] | Name:
    """A reference through several sheets gives a range on each."""
    qualifier, rest = _QUALIFIED.fullmatch(text).groups()  # type: ignore[union-attr]
    sheets = [origin.sheet] if qualifier is None else _sheets(unquoted_sheet(qualifier), workbook)
    if rest == "#REF!":
        raise Broken("#REF!")
    if found := _plain_range(rest):
        return [found._replace(sheet=sheet, valid_rows=_rows_before_crossing(found, origin.row)) for sheet in sheets]
    if "[" not in rest and (name := workbook.name(rest, sheets[0])):
        return name
    table_name, bracket, specifier = rest.partition("[")
    tables = workbook.tables
    own = (table for table in tables.values() if table.sheet == origin.sheet and table.area.holds(*origin[1:]))
    if table := tables.get(table_name.lower()) if table_name else next(own, None):
        return [_in_table(table, bracket + specifier, origin)]
    raise Unsupported(f"it uses the name {rest}, which the workbook does not define")


def _rows_before_crossing(found: Range, row: int) -> range | None:
    """Returns the rows that A1:A$5 can be filled to before its top passes its bottom, which the engine cannot read."""
    return range(row, row + found.area.height) if found.top_moves and not found.bottom_moves else None


def _sheets(qualifier: str, workbook: Workbook) -> list[int]:
    if qualifier == "[0]":
        return [-1]
    if "[" in qualifier:
        raise Unsupported("it links to another workbook")
    first, _, last = qualifier.partition(":")
    start, end = workbook.sheet_number(first), workbook.sheet_number(last or first)
    if start is None or end is None:
        raise Unsupported(f"it refers to {qualifier}, which is not a sheet of this workbook")
    return list(range(min(start, end), max(start, end) + 1))


def _plain_range(text: str) -> Range | None:
    corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
    if len(corners) > 2 or not corners[0] or not corners[-1]:
        return None
    first, last = corners[0], corners[-1]
    has_columns, has_rows = bool(first[2]), bool(first[4])
    if (has_columns, has_rows) != (bool(last[2]), bool(last[4])) or has_columns + has_rows < 3 - len(corners):
        return None
    columns = sorted(column_number(each[2]) for each in (first, last)) if has_columns else [1, LAST_COLUMN]
    all_rows = [(1, False), (LAST_ROW, False)]
    rows = sorted((int(each[4]), not each[3]) for each in (first, last)) if has_rows else all_rows
    if columns[1] > LAST_COLUMN or rows[0][0] < 1 or rows[1][0] > LAST_ROW:
        return None
    return Range(0, Area(rows[0][0], columns[0], rows[1][0], columns[1]), rows[0][1], rows[1][1], len(corners) == 1)


def _in_table(table: Table, specifier: str, origin: Place) -> Range:
    inner = specifier[1:-1].strip()
    this_row = inner.startswith("@")
    inner = inner.removeprefix("@")
    items = _BRACKETED.findall(inner) if inner.startswith("[") else [specifier[1 + this_row : -1]] if inner else []
    parts = {item.strip().lower() for item in items if item.startswith("#")}
    names = [re.sub("'(.)", r"\1", item).lower() for item in items if not item.startswith("#")]
    if unknown := [name for name in names if name not in table.columns]:
        raise Unsupported(f"it uses the column {unknown[0]}, which its table does not have")
    top, left, bottom, right = table.area
    if names:
        places = [left + table.columns.index(name) for name in names]
        left, right = min(places), max(places)
    data = range(top + table.header_rows, bottom - table.total_rows + 1)
    if this_row or "#this row" in parts:
        return Range(table.sheet, Area(origin.row, left, origin.row, right), True, True, left == right, data)
    bands = {"#headers": range(top, data.start), "#data": data, "#totals": range(data.stop, bottom + 1)}
    chosen = [band for part, band in bands.items() if band and (part in (parts or {"#data"}) or "#all" in parts)]
    if not chosen:
        raise Broken("#REF!")
    area = Area(chosen[0][0], left, chosen[-1][-1], right)
    return Range(table.sheet, area, one_cell=area.height == area.width == 1)
