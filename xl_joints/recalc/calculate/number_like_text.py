"""Finds arithmetic on text that the engine may read as a number where Excel does not, such as "12" with a no-break space.

Checking each operand in Python would slow every sheet, so the cells are looked at afterwards, a column at a time.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from xl_joints.recalc.read.loading import Loaded, Run
from xl_joints.recalc.read.references import Range
from xl_joints.xlsx.addresses import LAST_ROW, Area, Place

from .builtins.values import number_in
from .dependents import rows_read
from .engine import Engine, may_be_number

_ROWS_AT_ONCE = 2000


def readers_of_number_like_text(loaded: Loaded, engine: Engine) -> set[Place]:
    by_column: dict[tuple[int, int], list[tuple[Run, Range, int, int]]] = defaultdict(list)
    for run in loaded.all_runs():
        for read in run.formula.translation.operands if run.formula.for_engine else ():
            top, bottom = (rows_read(run, read, own)[0] for own in (run.first, run.last))
            by_column[read.sheet, read.area.left].append((run, read, top, bottom))
    found: set[Place] = set()
    for (sheet, column), readers in by_column.items():
        suspect = list(_rows_with_such_text(engine, sheet, column, sorted({reader[2:] for reader in readers})))
        for run, read, top, bottom in readers if suspect else ():
            rows = suspect[bisect_left(suspect, top) : bisect_right(suspect, bottom)]
            if read.top_moves:
                found.update(Place(run.sheet, run.first + row - top, run.column) for row in rows)
            elif rows:
                found.update(run.places())
    return found


def _rows_with_such_text(engine: Engine, sheet: int, column: int, spans: list[tuple[int, int]]) -> Iterator[int]:
    done = 0
    for top, bottom in spans:
        for start in range(max(top, done + 1), min(bottom, LAST_ROW) + 1, _ROWS_AT_ONCE):
            done = min(bottom, start + _ROWS_AT_ONCE - 1, LAST_ROW)
            cells = list(chain.from_iterable(engine.raw_values(sheet, Area(start, column, done, column))))
            if str in set(map(type, cells)):
                for row, cell in enumerate(cells, start):
                    if type(cell) is str and may_be_number(cell) and number_in(cell) is None:
                        yield row
