"""Makes the arguments of the columns that have been read: adds loads, builds patterns, and turns shares into lengths."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from xl_joints.core.call import read_argument
from xl_joints.core.errors import JointError, shown
from xl_joints.core.kinds import Number, Reading, is_empty
from xl_joints.core.rule import Parameter
from xl_joints.core.units import BOOKS, Measured
from xl_joints.joints.bolts.thread_sizes import read_thread_size
from xl_joints.joints.bolts.threads import THREADS
from xl_joints.joints.rivets.patterns import read_rows
from xl_joints.joints.structures.surveyed import RECORDED, as_surveyed, loss_of_share

from .cells import Share, Unsettled
from .column_units import LOSSES
from .columns import Unclear, adding, option, suspected
from .figures import Argument, figures_in, joined
from .grids import text_of
from .loads import combine_loads
from .tables import Column, Table
from .wanted import REPEATED, Wanted


def make_arguments(table: Table, wanted: Wanted) -> dict[str, Argument]:
    arguments = {
        meaning: _either(table, wanted, columns[:1] if meaning in REPEATED else columns)
        for meaning in wanted.kinds
        if (columns := table.meaning(meaning)) and not (meaning in REPEATED and meaning in wanted.extras)
    }
    _drop_what_is_set(table, wanted, arguments)
    arguments |= combine_loads(table, wanted, arguments)
    if "rows" in wanted.kinds and not wanted.parameter("n"):
        _make_patterns(table, arguments)
    for name in LOSSES:
        if name in arguments:
            _resolve_shares(table, wanted, arguments, name)
    if table.meaning(*wanted.extras.keys() & RECORDED) or len(table.meaning("missing")) > 1:
        arguments |= _as_surveyed(table, wanted, arguments)
    _refuse_lacking(table, wanted, arguments)
    if (load := arguments.get(wanted.load)) and not wanted.is_signed:
        _name_compression(table, wanted.load, load)
    return arguments


def _as_surveyed(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> dict[str, Argument]:
    """The arguments that come of remaining thicknesses, covers and several columns of missing rivets."""
    size, system, given = len(table.lines), wanted.system or BOOKS, {**wanted.known, **wanted.common}
    lengths = [name for name in RECORDED if name in wanted.kinds and wanted.kinds[name].dimension]
    unit = next((arguments[name].unit for name in lengths if name in arguments and arguments[name].unit), None)
    recorded: dict[str, Any] = {}
    for name in (each for each in RECORDED if each in wanted.kinds):
        parts, own = [arguments[name]] if name in arguments else [], unit if name in lengths else None
        if name == "missing":
            parts = [Argument(each.values, None) for each in table.meaning(name)]
        if not parts and not is_empty(value := given.get(name)) and value is not None:
            kind = wanted.kinds[name] if name in lengths else Number(name, zero=True)
            number = read_argument(Parameter(name, kind, None), value, Reading(wanted.system))
            bare = own or wanted.bare_unit(name)
            parts = [Argument(np.full(size, number / (system.per(bare) if bare else 1.0)), own)]
        if parts:
            values = joined([Argument(np.empty(0), own), *parts], wanted.bare_unit(name))[0][1:]
            recorded[name] = [figures_in(table, name, _counts(each)) for each in values]
    found: Any = as_surveyed(recorded, wanted.vocabulary.names)
    return {
        name: Argument(np.where(is_given, np.full(size, value).astype(object), None), unit if name in lengths else None)  # type: ignore[call-overload]
        for name, (value, is_given) in found.items()
    }


def _counts(values: Any) -> Any:
    """A sheet's inputs without a unit are read as text, though they may be counts."""
    if values.dtype != object:
        return values
    is_count = re.compile("[0-9]{1,9}").fullmatch
    return np.array(
        [float(each) if type(each) in (str, int) and is_count(str(each)) else each for each in values], object
    )


def _rows_filled(column: Column) -> set[int]:
    return {row for row, value in enumerate(column.values.tolist()) if not is_empty(value)}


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


def _joints(table: Table) -> Iterator[int]:
    return (row for row in range(len(table.lines)) if row not in table.no_joints)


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
                    column.values[row] = loss_of_share(share, whole) / system.per(unit)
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
