"""Gives the survey reader a workbook's cells. The workbook is recalculated, as a stored value may be stale or missing."""

import re
from pathlib import Path
from typing import Any

from xl_joints.core.errors import CellError
from xl_joints.core.typed.mistyped import serial_as_text
from xl_joints.files import FileError
from xl_joints.recalc.calculate.calculation import Calculation
from xl_joints.recalc.calculate.engine import to_cell
from xl_joints.recalc.store import Storing
from xl_joints.survey import Grid, Sheets, csv_sheets
from xl_joints.survey.grids import CSV_SUFFIXES, DateText, Formatted
from xl_joints.survey.headings import PERCENT, unit_in
from xl_joints.xlsx.addresses import Area, Place, column_letters, column_number
from xl_joints.xlsx.package import Package
from xl_joints.xlsx.worksheet import CELL, attributes

from .workbook import calculated

_MOST_CELLS = 30_000_000


def read_sheets(path: Path, encoding: str | None = None) -> Sheets:
    return csv_sheets(path, encoding) if path.suffix.lower() in CSV_SUFFIXES else workbook_sheets(path)


def workbook_sheets(path: Path, sheet: str | None = None) -> Sheets:
    """Reads the sheet that is asked for, or else every visible one."""
    calculation = calculated(Package.open(path))
    workbook, notes = calculation.workbook, []
    numbers = [each for each in calculation.loaded.sheets if sheet is None or each == workbook.sheet_number(sheet)]
    if not numbers:
        raise FileError(f"{path.name} has no sheet {sheet}; it has {', '.join(each.name for each in workbook.sheets)}.")
    for number in sorted(workbook.hidden_sheets & set(numbers)) if sheet is None else []:
        name = workbook.sheets[number].name
        notes.append(f'The hidden sheet {name} was left out. To read it, add --sheet "{name}".')
        numbers.remove(number)
    storing = Storing(calculation, calculation.doubts)
    if calculation.doubts:
        storing.compare()
        place, reason = next(iter(calculation.doubts.items()))
        notes.append(
            f"Cells in doubt keep their stored values: {len(calculation.doubts):,}, first {workbook.address(place)}: {reason}."
        )
    return Sheets([_grid(calculation, number, storing.kept) for number in numbers], notes)


def _grid(calculation: Calculation, number: int, kept: dict[Place, Any]) -> Grid:
    sheet, workbook = calculation.loaded.sheets[number], calculation.workbook
    area, with_unit = _used_cells(calculation, number)
    rows = to_cell(calculation.engine.raw_values(number, area))
    doubts = {}
    for place, reason in calculation.doubts.items():
        if place.sheet == number:
            doubts[place.row, column_letters(place.column)] = f"{workbook.address(place)} is in doubt: {reason}"
            rows[place.row - 1][place.column - 1] = CellError.NA if kept.get(place) is None else kept[place]
    for row, column, factor, unit in with_unit:
        if type(value := rows[row - 1][column - 1]) is float:
            rows[row - 1][column - 1] = Formatted(float(f"{value * factor:.15g}"), unit)
    for column, dated in sheet.dated.items():
        for row in dated:
            if area.holds(row, column) and type(serial := rows[row - 1][column - 1]) is float:
                rows[row - 1][column - 1] = DateText(serial_as_text(serial, workbook.dates_from_1904))
    for top, left, bottom, right in sheet.merged_areas():  # A value merged down belongs to each of its rows.
        for row in range(top, min(bottom, area.bottom)) if left == right <= area.right else []:
            rows[row][left - 1] = rows[top - 1][left - 1]
            if doubt := doubts.get((top, letters := column_letters(left))):
                doubts[row + 1, letters] = doubt
    return Grid(rows, sheet.name, sheet.hidden_rows, doubts=doubts)


def _used_cells(calculation: Calculation, number: int) -> tuple[Area, list[tuple[int, int, float, str]]]:
    """Returns the used area, and the row, column, factor and unit of each cell whose format shows a unit."""
    sheet, codes = calculation.loaded.sheets[number], calculation.workbook.number_formats
    formats = {str(style): shown for style, code in codes.items() if (shown := _unit_of(code))}
    spills = [area for place, area in calculation.spills.extents.items() if place.sheet == number]
    height, width = max([1, *(area.bottom for area in spills)]), max([1, *(area.right for area in spills)])
    with_unit = []
    for piece in sheet.rows():
        for letters, row, own, content in CELL.findall(piece):
            if content:  # A cell that has only a format does not count.
                height, width = max(height, int(row)), max(width, column_number(letters))
                if formats and (style := attributes(own).get("s")) in formats:
                    with_unit.append((int(row), column_number(letters), *formats[style]))
    if height * width > _MOST_CELLS:
        raise FileError(
            f"The cells of the sheet {sheet.name} lie too far apart for a list. Choose another with --sheet."
        )
    return Area(1, 1, height, width), with_unit


def _unit_of(code: str) -> tuple[float, str] | None:
    """Returns what a number format multiplies by, and the unit that it shows.

    >>> _unit_of('0.0" t"'), _unit_of("0%"), _unit_of('#,##0,\\\\ "kN"'), _unit_of('0" pcs"')
    ((1.0, 't'), (100.0, '%'), (0.001, 'kN'), None)
    """
    first = re.match(r'(?:"[^"]*"|\\.|[^;])*', code)[0]  # type: ignore[index]
    literal = r'"([^"]*)"|\\(.)|_.|\[[^\]]*\]'
    digits = re.sub(literal, "", first)
    if PERCENT in digits:
        return 100.0, PERCENT
    unit = unit_in("".join(map("".join, re.findall(literal, first))).strip(" Øø"))
    return (1000.0 ** -(len(digits.rstrip()) - len(digits.rstrip().rstrip(","))), unit) if unit else None
