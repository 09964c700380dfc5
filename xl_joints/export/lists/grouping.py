"""Groups a list's rows that differ only in their inputs, so that one row's formulas can calculate the others."""

from collections.abc import Collection, Hashable, Iterator

from xl_joints.recalc import Filled, FormulaBook
from xl_joints.xlsx.shifting import RowPattern

from .rows import RowWriter

Group = tuple[list[int], list[int]]  # its rows, and the columns of their inputs


def row_groups(book: FormulaBook, sheet: int, rows: set[int], writer: RowWriter) -> Iterator[Group]:
    """A row that spills or uses ROW() is left out."""
    cells, steps = writer.cells, writer.steps
    runs: dict[int, list[Filled]] = {row: [] for row in rows}
    for run in book.filled:
        if run.sheet == sheet:
            for row in filter(runs.__contains__, run.rows):
                runs[row].append(run)
    spilling = {row for number, row, column in book.arrays if number == sheet and column not in cells.get(row, ())}
    groups: dict[Hashable, list[int]] = {}
    for row in sorted(runs.keys() - spilling):
        new = tuple(
            (at, cell.formula.key, cell.array)
            for at, cell in cells[row].items()
            if isinstance(cell.formula, RowPattern)
        )
        if len(new) == len(cells[row]):
            old = tuple((run.column, run.source) for run in runs[row])
            groups.setdefault((new, old, steps and steps.rows.get(row)), []).append(row)
    for group in groups.values():
        if len(group) > 1 and not _depends_on_row(book, first := group[0], runs[first], writer):
            yield group, _inputs(book, runs[first], cells[first])


def _depends_on_row(book: FormulaBook, row: int, runs: list[Filled], writer: RowWriter) -> bool:
    formulas = [cell.xml(row, column) for column, cell in writer.cells[row].items()]
    if writer.steps:
        formulas += [pattern.at(row) for _, pattern in writer.steps.steps_in(row)]
    return any("ROW(" in text.upper() for text in formulas) or any(map(book.depends_on_row, runs))


def _inputs(book: FormulaBook, runs: list[Filled], new_columns: Collection[int]) -> list[int]:
    """Lists the columns without a formula that a row's formulas read in that row."""
    last = book.sheets[runs[0].sheet].last_column
    areas = [read.area for run in runs for read in run.reads if read.own_row]
    read = {column for area in areas for column in range(area.left, min(area.right, last) + 1)}
    return sorted(read.difference(new_columns, (run.column for run in runs)))
