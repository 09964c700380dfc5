"""Reads a list of joints from a CSV file or a workbook, and finds its header."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from xl_joints.core.errors import CellError
from xl_joints.core.mistyped import serial_as_text
from xl_joints.csv_files import read_csv
from xl_joints.files import FileError
from xl_joints.xlsx.addresses import Area
from xl_joints.xlsx.package import Package

_ROWS_ABOVE_HEADER = 50
Rows = list[list[Any]]


class DateText(str):
    """A workbook's date or time, spelled out."""


@dataclass
class Table:
    header: list[str]
    columns: list[Sequence[Any]]
    lines: Sequence[Any]  # where each row stands in the file
    delimiter: str = ","
    notes: list[str] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)  # by row, found before any calculation


def read_table(path: Path, matches: Callable[[list[str]], int], sheet: str | None, encoding: str | None) -> Table:
    """`matches` counts the arguments that a row names. The header is the first row that names the most."""
    if path.suffix.lower() in (".csv", ".txt", ".tsv", ".tab", ""):
        file = read_csv(path, encoding)
        candidates, delimiter, notes = {"": file.rows}, file.delimiter, file.notes
    else:
        notes = []
        candidates, delimiter = _sheets(path, sheet, notes), ","
    scores = {
        (name, place): matches(_texts(row))
        for name, rows in candidates.items()
        for place, row in enumerate(rows[:_ROWS_ABOVE_HEADER])
        if _has_content(row)
    }
    if not scores:
        raise FileError(f"{path.name} is empty.")
    name, place = max(scores, key=lambda key: scores[key])
    if others := sorted(
        {other for (other, _), score in scores.items() if other != name and score == scores[name, place] > 0}
    ):
        notes.append(f"The sheet {name} was read. {', '.join(others)} could be meant too; choose with --sheet.")
    table = _below_header(candidates[name], place, is_text=not name)
    table.delimiter, table.notes = delimiter, notes + table.notes
    return table


def _texts(row: list[Any]) -> list[str]:
    return [" ".join(str("" if cell is None else cell).split()) for cell in row]


def _has_content(row: list[Any]) -> bool:
    return any(cell is not None and (type(cell) is not str or cell.strip("\u200b\ufeff").strip()) for cell in row)


def _below_header(rows: Rows, place: int, is_text: bool) -> Table:
    header = _texts(rows[place])
    lines = [
        line
        for line, row in enumerate(rows[place + 1 :], place + 2)
        if (is_text and row and row[0].strip()) or _has_content(row)
    ]
    body = [rows[line - 1] for line in lines]
    table = Table(header, [], lines)
    width = len(header)
    if is_text and any(len(row) != width for row in body):
        for number, row in enumerate(body):
            if _has_content(row[width:]):
                table.faults[number] = (
                    f"The row has cells beyond the header ({', '.join(row[width:])}); a comma or semicolon may have split a cell."
                )
        if short := [line for line, row in zip(lines, body, strict=True) if len(row) < width]:
            table.notes.append(
                f"Rows shorter than the header: {len(short)}, from row {short[0]} on. Their last cells count as empty."
            )
    columns = list(zip_longest(*body, fillvalue=""))[:width]
    columns += [("",) * len(body)] * (width - len(columns))
    used = [at for at in range(width) if header[at] or _has_content(list(columns[at]))]
    table.header, table.columns = [header[at] for at in used], [columns[at] for at in used]
    return table


def _sheets(path: Path, wanted: str | None, notes: list[str]) -> dict[str, Rows]:
    """Through the recalculation, because a formula's stored value may be stale or missing."""
    from xl_joints.recalc.engine import to_cell
    from xl_joints.recalc.single import calculated
    from xl_joints.recalc.storing import Storing

    calculation = calculated(Package.open(path))
    workbook, sheets = calculation.workbook, calculation.loaded.setting.sheets
    if wanted is not None:
        sheets = {number: sheet for number, sheet in sheets.items() if number == workbook.sheet_number(wanted)}
        if not sheets:
            raise FileError(
                f"{path.name} has no sheet {wanted}; it has {', '.join(each.name for each in workbook.sheets)}."
            )
    storing = Storing(calculation, calculation.doubts)
    if calculation.doubts:
        storing.compare()
        place, reason = next(iter(calculation.doubts.items()))
        notes.append(
            f"{len(calculation.doubts)} cells keep their stored values, first {workbook.address(place)}: {reason}."
        )
    found = {}
    for number, sheet in sheets.items():
        spills = [area for place, area in calculation.spills.extents.items() if place.sheet == number]
        height = max([1, sheet.last_row, *(area.bottom for area in spills)])
        width = max([sheet.last_column, *(area.right for area in spills)])
        if height * width > 30_000_000:
            notes.append(f"The sheet {sheet.name} was passed over: its cells lie too far apart for a list.")
            continue
        rows = found[sheet.name] = to_cell(calculation.engine.raw_values(number, Area(1, 1, height, width)))
        for place in calculation.doubts:
            if place.sheet == number:
                stored = storing.kept.get(place)
                rows[place.row - 1][place.column - 1] = CellError.NA if stored is None else stored
        for column, dated in sheet.dated.items():
            for row in dated:
                if type(serial := rows[row - 1][column - 1]) is float:
                    rows[row - 1][column - 1] = DateText(serial_as_text(serial, workbook.dates_from_1904))
        for area in sheet.merged_areas():  # a value merged down belongs to each of its rows
            for row in range(area.top, min(area.bottom, height)) if area.left <= width and area.width == 1 else []:
                rows[row][area.left - 1] = rows[area.top - 1][area.left - 1]
    return found
