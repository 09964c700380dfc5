"""Makes the arguments of the columns that have been read: adds loads, builds patterns, and turns shares into lengths."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from xl_joints.core.errors import JointError, shown
from xl_joints.core.kinds import Reading, is_empty
from xl_joints.core.units import BOOKS, Measured, Unit
from xl_joints.joints.bolts.thread_sizes import read_thread_size
from xl_joints.joints.bolts.threads import THREADS
from xl_joints.joints.rivets.patterns import read_rows

from .cells import Share, Unsettled
from .column_units import LOSSES
from .columns import Unclear, adding, option, suspected
from .grids import text_of
from .loads import combine_loads, refuse_needless_factors
from .tables import Column, Table
from .wanted import LOAD_PARTS, Wanted


class Argument(NamedTuple):
    """A value a row, all in one unit; None is that of bare numbers."""

    values: Any
    unit: Unit | None

    def entry(self, row: int) -> Any:
        value = self.values.item(row)
        return Measured(value, self.unit) if self.unit and not is_empty(value) else value


def make_arguments(table: Table, wanted: Wanted) -> dict[str, Argument]:
    arguments = {
        meaning: _either(table, wanted, columns)
        for meaning in wanted.kinds
        if (columns := table.meaning(meaning)) and not (meaning in LOAD_PARTS and not wanted.parameter(meaning))
    }
    _drop_what_is_set(table, wanted, arguments)
    refuse_needless_factors(table, wanted)
    if adds_up(table, wanted):
        _add_loads(table, wanted, arguments)
    if "rows" in wanted.kinds and not wanted.parameter("n"):
        _make_patterns(table, arguments)
    for name in LOSSES:
        if name in arguments:
            _resolve_shares(table, wanted, arguments, name)
    _refuse_lacking(table, wanted, arguments)
    if (load := arguments.get(wanted.load)) and not wanted.is_signed:
        _name_compression(table, wanted.load, load)
    return arguments


def _rows_filled(column: Column) -> set[int]:
    return {row for row, value in enumerate(column.values.tolist()) if not is_empty(value)}


def joined(parts: list[Argument], bare: Unit | None) -> tuple[list[Any], Unit | None]:
    """The values of each in one unit."""
    unit = next((each.unit for each in parts if each.unit), None)
    factors = [own.size / unit.size if unit and (own := each.unit or bare) else 1.0 for each in parts]
    return [
        each.values
        if factor == 1
        else np.array([value * factor if type(value) is float else value for value in each.values.tolist()], object)
        for each, factor in zip(parts, factors, strict=True)
    ], unit


def _either(table: Table, wanted: Wanted, columns: list[Column]) -> Argument:
    """Several columns may mean the same if no row fills two of them, as in our output of several tables."""
    first, *others = columns
    if not others:
        return Argument(first.values, first.unit)
    parts, unit = joined([Argument(each.values, each.unit) for each in columns], wanted.bare_unit(first.meaning))
    values, filled = np.full(len(table.lines), None), set[int]()
    for column, part in zip(columns, parts, strict=True):
        if filled & (rows := _rows_filled(column)):
            both = f"The columns {shown(first.name)} and {shown(column.name)} both mean {column.meaning}."
            raise Unclear(f"{both} {_cure_for_two(table, wanted, first, column)}")
        filled |= rows
        values[list(rows)] = part[list(rows)]
    return Argument(values, unit)


def _cure_for_two(table: Table, wanted: Wanted, first: Column, second: Column) -> str:
    if all(len(table.meaning(each.name)) != 1 for each in wanted.parameters) and len(table.columns) > 3:
        return "If two tables stand side by side, put one below the other, or on a sheet of its own."
    if first.name == second.name:  # --column could not tell them apart
        return "Rename one."
    if second.meaning == wanted.load:
        return adding(table, wanted, second)
    return f"Rename one, or leave it out with {option(second)}."


def _drop_what_is_set(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> None:
    """Our output has a column for each --set, and may be checked again with the same options."""
    for name in set(arguments) & set(wanted.common):
        kind, reading, rows = wanted.kinds[name], Reading(wanted.system), _joints(table)
        try:
            values = {kind.read(value, reading) for value in {arguments[name].entry(row) for row in rows}}
            common = kind.read(wanted.common[name], reading)
        except JointError:
            values, common = {None}, 0
        if not all(value == common or (type(value) is float and math.isclose(value, common)) for value in values):
            column = table.meaning(name)[0]
            raise Unclear(
                f"{name} is given twice: by --set, and by the column {shown(column.name)}. Drop the --set, or add {option(column)}."
            )


def adds_up(table: Table, wanted: Wanted) -> bool:
    """Whether dead and live loads make the load. A sheet may take the dead part alone, beside the whole."""
    return bool(wanted.load and (not wanted.parameter("dead") or table.meaning("live")))


def _joints(table: Table) -> Iterator[int]:
    return (row for row in range(len(table.lines)) if row not in table.no_joints)


def _add_loads(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> None:
    """Also leaves the sums of the dead and of the live loads among the arguments."""
    columns, name = table.meaning(*LOAD_PARTS), wanted.load
    if not columns:
        return
    if name in wanted.common:
        raise Unclear(f"{name} is given twice: by --set, and by the column {shown(columns[0].name)}. Drop the --set.")
    whole = arguments.get(name, Argument(np.full(len(table.lines), None), None))
    (given, *parts), unit = joined(
        [whole, *(Argument(each.values, each.unit) for each in columns)], wanted.bare_unit(name)
    )
    factors = {each.name: arguments[each.name].values for each in wanted.load_factors if each.name in arguments}
    found = combine_loads(table, wanted, given, dict(zip(columns, parts, strict=True)), factors)
    arguments |= {part: Argument(values, unit) for part, values in found.items()}


def _make_patterns(table: Table, arguments: dict[str, Argument]) -> None:
    counts, per_row, total = (arguments.pop(name, None) for name in ("row_count", "per_row", "n"))
    if not (counts or per_row or total) or not ("rows" in arguments or counts):
        return
    if counts and not per_row:
        raise Unclear(
            f"The column {shown(table.meaning('row_count')[0].name)} counts the rows, but none gives the rivets in a row. "
            'Add a column "Rivets per row", or one "Pattern" with entries such as 3x2.'
        )
    patterns = arguments["rows"].values.copy() if "rows" in arguments else np.full(len(table.lines), None)
    for row in _joints(table):
        rivets = per_row and per_row.values.item(row)
        if counts and not is_empty(count := counts.values.item(row)):
            patterns[row] = f"{text_of(count)}x{text_of(rivets)}"
        try:
            rows = read_rows(patterns[row])
        except JointError:
            continue  # the function says why
        if type(rivets) is float and set(rows) != {rivets}:
            table.ask(
                f"rows is {shown(patterns[row])}, but a row is said to have {rivets:g} rivets. Make them agree.", [row]
            )
        if total and type(n := total.values.item(row)) is float and n != sum(rows):
            like = f"{rows[0]}x{n / rows[0]:g}" if len(rows) == 1 and n % rows[0] == 0 else "3x2"
            table.ask(
                f"rows is {shown(patterns[row])}, which is {sum(rows)} rivets, but the column {shown(table.meaning('n')[0].name)} "
                f"has {n:g}. Write the pattern, such as {like}.",
                [row],
            )
    arguments["rows"] = Argument(patterns, None)


def _resolve_shares(table: Table, wanted: Wanted, arguments: dict[str, Argument], name: str) -> None:
    """In the columns too, so that a workbook made of them has plain lengths."""
    if arguments[name].values.dtype != object or not any(type(value) is Share for value in arguments[name].values):
        return
    system = wanted.system or BOOKS
    for column in table.meaning(name):
        for row, share in enumerate(column.values.tolist()):
            if type(share) is Share:
                whole = _whole(wanted, arguments, ["other"] * (name == "other_loss") + ["thickness", "size"], row)
                if whole is None:
                    column.values[row] = Unsettled(f"{100 * share:g}%")
                    table.unreadable.setdefault(
                        row, f"{name} is {column.values[row]}, but the thickness or size that it is of is not known."
                    )
                else:
                    unit = column.unit or wanted.bare_unit(name)
                    assert unit
                    column.values[row] = share * whole / system.per(unit)
                    column.unit, column.had_shares = (
                        unit if wanted.system or unit != system.units[unit.dimension] else column.unit,
                        True,
                    )
    arguments[name] = _either(table, wanted, table.meaning(name))


def _whole(wanted: Wanted, arguments: dict[str, Argument], names: list[str], row: int) -> float | None:
    """The first of them that the row has, in working units. Of a thread, the core."""
    for name in (each for each in names if each in wanted.kinds):
        value = arguments[name].entry(row) if name in arguments else None
        if type(value) is float and name in wanted.bare_units:
            value = Measured(value, wanted.bare_units[name])
        if not is_empty(value := {**wanted.known, **wanted.common}.get(name) if is_empty(value) else value):
            try:
                if name == "size":
                    return THREADS.row(read_thread_size(value), wanted.system or BOOKS).core
                return float(wanted.kinds[name].read(value, Reading(wanted.system)))
            except JointError:
                return None
    return None


def _refuse_lacking(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> None:
    lacking = [each for each in wanted.parameters if each.required and each.name not in {*arguments, *wanted.common}]
    if not lacking:
        return
    hints, names = [], [each.name for each in lacking]
    for column in table.columns:
        if column.meaning == "actual" and (
            stress := next((each for each in names if each in ("s1", "s2", "t", "sb")), "")
        ):
            words = {"bear": "s2", "loch": "s2", "shear": "t", "scher": "t", "bend": "sb"}
            stress = next((meant for word, meant in words.items() if word in column.name.lower()), stress)
            hints.append(
                f"{shown(column.name)} seems to be an actual stress; only if it is the allowable one, add {option(column, stress)}."
            )
        elif not column.meaning and (meaning := suspected(column, wanted, set())) in names:
            hints.append(f"If the column {shown(column.name)} is {meaning}, add {option(column, meaning)}.")
    needed = "; ".join(f"{each.name} ({each.kind.meaning})" for each in lacking)
    raise Unclear(
        f"{wanted.title} needs {needed}, but no column is headed so. The columns are: "
        f"{', '.join(column.name for column in table.columns)[:300]}. {' '.join(hints)}{' ' * bool(hints)}"
        f"Add a column, or give one value for all rows: --set {lacking[0].name}=VALUE."
    )


def _name_compression(table: Table, name: str, load: Argument) -> None:
    values = load.values
    rows = (
        np.flatnonzero(values < 0)
        if values.dtype == float
        else [row for row, each in enumerate(values) if type(each) is float and each < 0]
    )
    for row in rows:
        table.unreadable.setdefault(
            int(row), f"{name} is {values[row]:g}: a negative load is compression, which we do not check."
        )
