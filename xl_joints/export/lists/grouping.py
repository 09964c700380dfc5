"""Finds a list's rows that differ only in their constants, so that one row's formulas can calculate another."""

from collections.abc import Collection, Hashable
from typing import NamedTuple

from xl_joints.export.cells.new_cells import NewCell, Rows
from xl_joints.export.cells.steps import Margin
from xl_joints.recalc import Filled, FormulaBook
from xl_joints.xlsx.shifting import RowPattern


class Twins(NamedTuple):
    rows: list[int]
    inputs: list[int]  # the columns without a formula that they read


def twins(book: FormulaBook, sheet: int, rows: Collection[int], cells: Rows, margin: Margin | None) -> list[Twins]:
    """Without the rows whose results depend on where they stand."""
    runs: dict[int, list[Filled]] = {row: [] for row in rows}
    for run in book.filled:
        for row in filter(runs.__contains__, run.rows) if run.sheet == sheet else ():
            runs[row].append(run)
    spilling = {place.row for place in book.arrays if place.sheet == sheet and not _is_new(cells, *place[1:])}
    groups: dict[Hashable, list[int]] = {}
    for row in sorted(runs.keys() - spilling):
        if all(isinstance(cell.formula, RowPattern) for cell in cells[row].values()):
            new = tuple((column, _shape(cell)) for column, cell in cells[row].items())
            old = tuple((run.column, run.source) for run in runs[row])
            groups.setdefault((new, old, margin and margin.rows.get(row)), []).append(row)
    return [
        Twins(own, _inputs(book, runs[own[0]], cells[own[0]]))
        for own in groups.values()
        if len(own) > 1 and _can_move(book, own[0], runs[own[0]], cells[own[0]], margin)
    ]


def _is_new(cells: Rows, row: int, column: int) -> bool:
    return column in cells.get(row, ())


def _shape(cell: NewCell) -> Hashable:
    assert isinstance(cell.formula, RowPattern)
    return cell.formula.key, cell.array


def _can_move(
    book: FormulaBook, row: int, runs: list[Filled], cells: dict[int, NewCell], margin: Margin | None
) -> bool:
    written = [cell.xml(row, column) for column, cell in cells.items()]
    written += [margin.models[column][1] for column in margin.columns_in(row)] if margin else []
    return not any("ROW(" in text.upper() for text in written) and not any(map(book.depends_on_row, runs))


def _inputs(book: FormulaBook, runs: list[Filled], cells: dict[int, NewCell]) -> list[int]:
    last = book.sheets[runs[0].sheet].last_column
    areas = [read.area for run in runs for read in run.reads if read.own_row]
    read = {column for area in areas for column in range(area.left, min(area.right, last) + 1)}
    return sorted(read - cells.keys() - {run.column for run in runs})
