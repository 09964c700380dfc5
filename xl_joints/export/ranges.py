"""Joins the addresses of cells into ranges, so that a message about many cells stays short."""

from collections.abc import Iterable, Mapping

from xl_joints.xlsx.addresses import Area, read_cell


def as_ranges(cells: Iterable[str]) -> list[str]:
    """A text that is not a cell's address stays as it is.

    >>> as_ranges(["S!A1", "S!A2", "S!B1", "S!B2", "S!B4", "S!C4", "T!A3", "the name load"])
    ['S!A1:B2', 'S!B4:C4', 'T!A3', 'the name load']
    """
    sheets: dict[str, set[tuple[int, int]]] = {}
    others = []
    for text in cells:
        sheet, _, address = text.rpartition("!")
        if sheet and (cell := read_cell(address)):
            sheets.setdefault(sheet, set()).add(cell)
        else:
            others.append(text)
    return [f"{sheet}!{area}" for sheet, own in sheets.items() for area in _areas(own)] + others


def _areas(cells: set[tuple[int, int]]) -> list[Area]:
    """Finds the runs of cells down each column, and joins equal runs that stand side by side."""
    areas: dict[tuple[int, int, int], int] = {}  # the left column, by top, bottom and right
    for column, top in sorted((column, row) for row, column in cells if (row - 1, column) not in cells):
        bottom = top
        while (bottom + 1, column) in cells:
            bottom += 1
        areas[top, bottom, column] = areas.pop((top, bottom, column - 1), column)
    return sorted(Area(top, left, bottom, right) for (top, bottom, right), left in areas.items())


def by_reason(reasons: Mapping[str, str]) -> dict[str, list[str]]:
    cells: dict[str, list[str]] = {}
    for cell, reason in reasons.items():
        cells.setdefault(reason, []).append(cell)
    return {reason: as_ranges(own) for reason, own in cells.items()}
