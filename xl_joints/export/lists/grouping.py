"""Groups a list's rows that differ only in their inputs, so that one row's formulas can calculate the others."""

from collections.abc import Collection, Hashable, Iterator

from xl_joints.export.cells.new_cells import Rows
from xl_joints.export.cells.step_cells import Margin
from xl_joints.recalc import Filled, FormulaBook
from xl_joints.xlsx.shifting import RowPattern


def row_groups(
    book: FormulaBook, sheet: int, rows: Collection[int], cells: Rows, margin: Margin | None
) -> Iterator[tuple[list[int], list[int]]]:
    """Yields each group's rows, and the columns of their inputs. A row that spills or uses ROW() is left out."""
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
            groups.setdefault((new, old, margin and margin.rows.get(row)), []).append(row)
    for group in groups.values():
        if len(group) > 1 and not _depends_on_row(book, first := group[0], runs[first], cells, margin):
            yield group, _inputs(book, runs[first], cells[first])


def _depends_on_row(book: FormulaBook, row: int, runs: list[Filled], cells: Rows, margin: Margin | None) -> bool:
    formulas = [cell.xml(row, column) for column, cell in cells[row].items()]
    if margin:
        formulas += [pattern.at(row) for _, pattern in margin.steps_in(row)]
    return any("ROW(" in text.upper() for text in formulas) or any(map(book.depends_on_row, runs))


def _inputs(book: FormulaBook, runs: list[Filled], new_columns: Collection[int]) -> list[int]:
    """Lists the columns without a formula that a row's formulas read in that row."""
    last = book.sheets[runs[0].sheet].last_column
    areas = [read.area for run in runs for read in run.reads if read.own_row]
    read = {column for area in areas for column in range(area.left, min(area.right, last) + 1)}
    return sorted(read.difference(new_columns, (run.column for run in runs)))
