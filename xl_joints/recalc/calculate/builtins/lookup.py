"""Calculates the look-ups, and the functions that rearrange arrays."""

from bisect import bisect_right
from functools import cmp_to_key, partial
from typing import Any

from xl_joints.core.errors import CellError
from xl_joints.recalc.calculate.engine import ERRORS

from .arguments import ARRAY, FLAG, NUMBER, RANGE, SCALAR
from .blocks import Block, has_wildcards, wildcard_pattern
from .definition import built_in, numeric
from .values import NA, NUMBERS, REF, VALUE, Doubt, Failure, compare, match_key, rank, shown_digits, to_flag, to_value

_spilling = partial(built_in, gives_array=True, modern=True)


def _exact(wanted: Any, line: Block, wildcards: bool) -> list[int]:
    if wildcards and type(wanted) is str and has_wildcards(wanted):
        pattern = wildcard_pattern(wanted)
        return sorted(line.where(lambda cell: type(cell) is str and bool(pattern.fullmatch(cell))))
    return line.find(wanted)


def _bisected(wanted: Any, cells: list[Any], direction: int) -> int | None:
    """Searches by halving exactly as Excel does, so that unsorted data gives Excel's answer. It skips other types."""
    low, high, found, kind = 0, len(cells) - 1, None, rank(wanted)
    while low <= high:
        middle = (low + high) // 2
        probe = next((place for place in range(middle, high + 1) if rank(cells[place]) == kind), None)
        order = 1 if probe is None else compare(cells[probe], wanted) * direction
        if probe is None or order > 0:
            high = middle - 1
        elif order < 0:
            found, low = probe, probe + 1
        else:
            while 0 <= probe + direction < len(cells) and match_key(cells[probe + direction]) == match_key(wanted):
                probe += direction
            return probe
    return found


def _place(wanted: Any, line: Block, direction: int) -> int:
    """Returns the place of a value, from 0. `direction` is 0 for an exact match, 1 in rising values and -1 in falling ones."""
    if line.height * line.width == 1:
        to_value(line.cells[0])  # A lone error becomes the result.
    if wanted is None:
        if (direction and line.find("")) or (direction < 0 and str in map(type, line.cells)):
            raise Doubt("it looks up an empty cell among texts, of which Excel may take one for it")
        wanted = 0.0  # An empty cell matches a zero, and neither an empty cell nor an empty text.
    if not direction:
        found = next(iter(_exact(wanted, line, True)), None)
    elif direction > 0 and type(wanted) in NUMBERS and line.is_searched_again() and line.rises:
        found = bisect_right(line.shown, shown_digits(wanted)) - 1
    else:
        found = _bisected(wanted, line.cells, direction)
    if found is None or found < 0:
        raise Failure(NA)
    return found


def _from_zero(number: float, size: int) -> int:
    if not 1 <= number < size + 1:
        raise Failure(VALUE if number < 1 else REF)
    return int(number) - 1


@built_in("VLOOKUP", SCALAR, RANGE, NUMBER, optional=[FLAG])
def vlookup(wanted: Any, table: Block, column: float, is_sorted: bool = True) -> Any:
    return table.at(_place(wanted, table.first_column, is_sorted), _from_zero(column, table.width))


@built_in("HLOOKUP", SCALAR, RANGE, NUMBER, optional=[FLAG])
def hlookup(wanted: Any, table: Block, row: float, is_sorted: bool = True) -> Any:
    column = _place(wanted, table.first_row, is_sorted)
    return table.at(_from_zero(row, table.height), column)


@numeric("MATCH", SCALAR, RANGE, optional=[NUMBER])
def match(wanted: Any, line: Block, kind: float = 1) -> Any:
    return NA if min(line.height, line.width) > 1 else _place(wanted, line, (kind > 0) - (kind < 0)) + 1.0


@built_in("LOOKUP", SCALAR, ARRAY, optional=[ARRAY])
def lookup(wanted: Any, keys: Block, results: Block | None = None) -> Any:
    across = keys.width > keys.height
    place = _place(wanted, keys.first_row if across else keys.first_column, 1)
    if results is None:
        return keys.at(keys.height - 1, place) if across else keys.at(place, keys.width - 1)
    if min(results.height, results.width) > 1 or place >= results.height * results.width:
        raise Doubt("it gives LOOKUP results of another shape than its keys")
    return results.entry(place)


def _check_modes(wanted: Any, line: Block, match_mode: float, search_mode: float) -> None:
    if min(line.height, line.width) > 1 or match_mode not in (0, -1, 1, 2, 3) or search_mode not in (1, -1, 2, -2):
        raise Failure(VALUE)
    if match_mode == 3 or (wanted is None and (match_mode or len(line.rows) < line.height)):
        raise Doubt("it looks up by a regular expression, or for an empty cell")
    if abs(search_mode) == 2 and (match_mode == 2 or line.order != search_mode / 2):
        raise Doubt("it looks up by halving in values that are not strictly in order")


def _xmatch_place(wanted: Any, line: Block, match_mode: float, search_mode: float) -> int | None:
    """Returns the place that XMATCH and XLOOKUP find, counted from 0."""
    _check_modes(wanted, line, match_mode, search_mode)
    places = _exact(wanted, line, match_mode == 2)
    if wanted is None and not places and (line.find(0.0) or line.find("")):
        raise Doubt("it looks up an empty cell, for which Excel may take a zero or an empty text")
    if not places and abs(match_mode) == 1:
        cells = (line.cells[each[0]] for each in line.index(match_key).values())
        beyond = [cell for cell in cells if rank(cell) < 3 and compare(cell, wanted) == match_mode]
        if beyond:
            places = line.find((min if match_mode == 1 else max)(beyond, key=cmp_to_key(compare)))
    return places[0 if search_mode > 0 else -1] if places else None


@numeric("XMATCH", SCALAR, ARRAY, optional=[NUMBER, NUMBER], modern=True, if_omitted={3: "1"})
def xmatch(wanted: Any, line: Block, match_mode: float = 0, search_mode: float = 1) -> Any:
    place = _xmatch_place(wanted, line, match_mode, search_mode)
    return NA if place is None else place + 1.0


@_spilling("XLOOKUP", SCALAR, ARRAY, ARRAY, optional=[ARRAY, NUMBER, NUMBER], if_omitted={3: "#N/A", 5: "1"})
def xlookup(
    wanted: Any,
    keys: Block,
    results: Block,
    missing: Block | None = None,
    match_mode: float = 0,
    search_mode: float = 1,
) -> Any:
    across = keys.width > 1 or (keys.height == 1 and results.height > 1)
    if (keys.width != results.width) if across else (keys.height != results.height):
        return VALUE
    place = _xmatch_place(wanted, keys, match_mode, search_mode)
    if place is None:
        return missing.all_rows() if missing else NA
    return _part(results, None, place) if across else _part(results, place, None)


def _part(block: Block, row: int | None, column: int | None) -> list[list[Any]]:
    rows = block.all_rows() if row is None else [[block.at(row, each) for each in range(block.width)]]
    return rows if column is None else [[each[column]] for each in rows]


def index_place(
    height: float, width: float, row: float, column: float | None = None, area: float = 1
) -> tuple[int, int]:
    """Returns INDEX's row and column, counted from 1, where 0 means all. A lone index counts along a single row."""
    if column is None:
        row, column = (1, row) if height == 1 else (row, 0 if width > 1 else 1)
    if min(row, column) < 0:
        raise Failure(VALUE)
    if int(row) > height or int(column) > width or int(area) != 1:
        raise Failure(REF)
    return int(row), int(column)


@built_in("INDEX", ARRAY, NUMBER, optional=[NUMBER, NUMBER], gives_array=True, native=True)
def index(block: Block, *indices: float) -> Any:
    if len(block.cells) == 1:
        to_value(block.cells[0])
    row, column = index_place(block.height, block.width, *indices)
    return _part(block, row - 1 if row else None, column - 1 if column else None)


def _transposed(rows: list[list[Any]], turn: bool = True) -> list[list[Any]]:
    return [list(column) for column in zip(*rows, strict=True)] if turn else rows


built_in("TRANSPOSE", RANGE, gives_array=True)(lambda block: _transposed(block.all_rows()))


@_spilling("FILTER", ARRAY, ARRAY, optional=[ARRAY], if_omitted={2: "#CALC!"})
def filter_(block: Block, keep: Block, otherwise: Block | None = None) -> Any:
    down = (keep.height, keep.width) == (block.height, 1)
    if not down and (keep.height, keep.width) != (1, block.width):
        return VALUE
    lines = _transposed(block.all_rows(), not down)
    rows = [row for row, flag in zip(lines, keep.cells, strict=False) if to_flag(flag)]
    return _transposed(rows, not down) if rows else otherwise.all_rows() if otherwise else ERRORS[CellError.CALC]


@_spilling("UNIQUE", ARRAY, optional=[FLAG, FLAG])
def unique(block: Block, by_column: bool = False, only_once: bool = False) -> Any:
    groups: dict[tuple[Any, ...], list[list[Any]]] = {}
    for row in _transposed(block.all_rows(), by_column):
        groups.setdefault(tuple(map(match_key, row)), []).append(row)
    rows = [group[0] for group in groups.values() if len(group) == 1 or not only_once]
    return _transposed(rows, by_column) if rows else ERRORS[CellError.CALC]


@_spilling("SORT", ARRAY, optional=[ARRAY, ARRAY, FLAG], if_omitted={1: "1", 2: "1"})
def sort(block: Block, key: Block | None = None, order: Block | None = None, by_column: bool = False) -> Any:
    rows = _transposed(block.all_rows(), by_column)
    place, direction = (each.cells if each else [1] for each in (key, order))
    if place not in ([each + 1] for each in range(len(rows[0]))) or direction not in ([1], [-1]):
        raise Doubt("it gives SORT several keys, or one that is not a column's number")
    column = int(place[0]) - 1
    if any(type(row[column]) is dict for row in rows):
        raise Doubt("it sorts error values")
    filled = [row for row in rows if row[column] is not None]
    filled.sort(key=cmp_to_key(lambda a, b: compare(a[column], b[column])), reverse=direction == [-1])  # type: ignore[index]
    return _transposed(filled + [row for row in rows if row[column] is None], by_column)
