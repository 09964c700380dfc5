"""Turns what Excel passes, by any route, into the cell values that our own recalculation would pass."""

import datetime as dt
from decimal import Decimal
from typing import Any

from xl_joints.cells.ranges import cut_short
from xl_joints.core.errors import ERRORS_BY_TEXT, CellError
from xl_joints.core.typed.mistyped import is_date_format, serial_as_text

RANGE_MARK = "xl_joints.range"
# VBA has a number for each error value. COM adds it to _COM_ERROR.
_NUMBERS = (2000, 2007, 2015, 2023, 2029, 2036, 2042, 2043, 2045, 2046, 2047, 2048, 2049, 2050, 2051)
ERROR_NUMBERS = dict(zip(CellError, _NUMBERS, strict=True))
_COM_ERROR = -2146828288
_ERRORS_BY_CODE = {_COM_ERROR + number: error for error, number in ERROR_NUMBERS.items()}


def from_excel(value: Any) -> Any:
    """Returns a single value, or a list of rows."""
    if not isinstance(value, tuple | list):
        return _cell(value)
    if len(value) in (4, 5) and value[0] == RANGE_MARK:
        return _formatted(*value[1:])
    rows = value if value and isinstance(value[0], tuple | list) else [value]
    return [[_cell(each) for each in row] for row in rows]


def _formatted(values: Any, formats: Any, from_1904: bool, cells: float = 0) -> Any:
    """Reads a range that our VBA sent: its values, and one number format for all its cells or one for each.

    If the VBA cut the range to its used part, `cells` is its full length."""
    rows = from_excel(values if isinstance(values, tuple | list) else [values])
    codes = [formats] if isinstance(formats, str) else formats
    dated = [is_date_format(code) for code in codes]
    for place in range(len(rows) * len(rows[0])) if any(dated) else []:
        row, column = divmod(place, len(rows[0]))
        if dated[place % len(dated)] and type(rows[row][column]) is float:
            rows[row][column] = serial_as_text(rows[row][column], from_1904)
    return cut_short(rows, int(cells)) if cells else rows


def _cell(value: Any) -> Any:
    if type(value) is int:
        is_error = _COM_ERROR + 2000 <= value < _COM_ERROR + 2100
        return _ERRORS_BY_CODE.get(value, CellError.UNKNOWN) if is_error else float(value)
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, dt.datetime):
        return f"{value.year:04}-{value:%m-%d %H:%M:%S}"
    if isinstance(value, dict):  # Office.js wraps errors and formatted numbers.
        plain = value.get("basicValue")
        if value.get("type") == "Error":
            return ERRORS_BY_TEXT.get(str(plain), CellError.UNKNOWN)
        is_date = type(plain) in (int, float) and is_date_format(value.get("numberFormat", ""))
        return serial_as_text(float(plain or 0)) if is_date else _cell(plain)
    return None if type(value).__name__ == "JsNull" else value
