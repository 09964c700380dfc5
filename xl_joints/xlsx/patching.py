"""Streams a worksheet with some cells changed, added or emptied."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import groupby

from .addresses import Area, column_letters, column_number, read_area
from .cells import Parts, cell_xml, row_xml, without_attributes
from .values import Value, read_value
from .worksheet import CELL, ROW, Worksheet, attributes, inherited_style

# An edit gets a cell's attributes and its content. It returns new ones, or None to leave the cell as it is.
CellEdit = Callable[[str, str], Parts | None]
_HIDDEN = re.compile(r' hidden="(?:1|true)"')


def stored_value(sheet: Worksheet, cell_attributes: str, content: str) -> Value:
    workbook, kind = sheet.workbook, attributes(cell_attributes).get("t", "n")
    return read_value(kind, content, lambda: workbook.strings, workbook.dates_from_1904)


def patched(
    sheet: Worksheet, change_rows: Callable[[str], str], edits: Mapping[tuple[int, int], CellEdit]
) -> Iterator[bytes]:
    """`change_rows` sees every run of rows first. `edits`, by row and column, also reach cells that are not there."""
    by_row: dict[int, dict[int, CellEdit]] = {}
    for (row, column), edit in edits.items():
        by_row.setdefault(row, {})[column] = edit
    waiting = sorted(by_row, reverse=True)

    def new_rows(before: float) -> str:
        rows = []
        while waiting and waiting[-1] < before:
            row = waiting.pop()
            if cells := _edited_cells(sheet, row, "", "", by_row[row]):
                rows.append(row_xml(row, cells))
        return "".join(rows)

    def edit_row(match: re.Match[str]) -> str:
        row = int(match[1])
        before = new_rows(row)
        if not waiting or waiting[-1] != row:
            return before + match[0]
        cells = _edited_cells(sheet, waiting.pop(), match[2], match[3] or "", by_row[row])
        if cells == (match[3] or ""):
            return before + match[0]
        return before + row_xml(row, cells, without_attributes(match[2], "spans"))

    yield _with_dimension(sheet.head, edits).encode()
    for rows in map(change_rows, sheet.rows()):
        yield (ROW.sub(edit_row, rows) if waiting else rows).encode()
    yield (new_rows(float("inf")) + sheet.tail).encode()


def folded_with(sheet: Worksheet, rows: Collection[int]) -> set[int]:
    """Finds each group of folded rows that holds one of `rows`."""
    if not rows or "outlineLevelRow" not in sheet.head:
        return set()
    found = (row for xml in sheet.rows() for row in ROW.finditer(xml))
    folded = [int(row[1]) for row in found if _HIDDEN.search(row[2]) and "outlineLevel" in row[2]]
    runs = ({row for _, row in run} for _, run in groupby(enumerate(folded), lambda pair: pair[1] - pair[0]))
    return {row for run in runs if not run.isdisjoint(rows) for row in run}


def unhidden(xml: str, rows: Collection[int]) -> str:
    return ROW.sub(lambda row: _HIDDEN.sub("", row[0], 1) if int(row[1]) in rows else row[0], xml) if rows else xml


def _edited_cells(sheet: Worksheet, row: int, row_attributes: str, content: str, edits: dict[int, CellEdit]) -> str:
    found = {column_number(match[1]): match for match in CELL.finditer(content)}
    cells = {column: match[0] for column, match in found.items()}
    changed = False
    for column, edit in edits.items():
        if column in found:
            edited = edit(found[column][3], found[column][4] or "")
        else:
            edited = edit(inherited_style(sheet.head, row_attributes, column), "")
        if edited:
            changed = True
            cells[column] = cell_xml(column_letters(column), row, edited[0], edited[1] or None)
    return "".join(cells[column] for column in sorted(cells)) + CELL.sub("", content).strip() if changed else content


def _with_dimension(head: str, edits: Mapping[tuple[int, int], CellEdit]) -> str:
    """Some readers stop at the stated dimension, so it must take in the new cells."""
    match = re.search(r'<dimension ref="([^"]*)"', head)
    old = read_area(match[1]) if match else None
    if not match or not old or not edits:
        return head
    rows, columns = zip(*edits, old[:2], old[2:], strict=True)
    return head[: match.start(1)] + str(Area(min(rows), min(columns), max(rows), max(columns))) + head[match.end(1) :]
