"""Makes the arguments of the columns that have been read: adds loads, builds patterns, and turns shares into lengths."""

import math
import re
from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

import numpy as np

from xl_joints.core.call import read_argument
from xl_joints.core.errors import JointError, shown
from xl_joints.core.kinds import Number, Reading, is_empty
from xl_joints.core.rule import Parameter
from xl_joints.core.units import BOOKS, Measured, Unit
from xl_joints.joints.bolts.thread_sizes import read_thread_size
from xl_joints.joints.bolts.threads import THREADS
from xl_joints.joints.rivets.patterns import read_rows
from xl_joints.joints.structures.surveyed import RECORDED, as_surveyed, can_remain, loss_of_share

from .cells import Argument, Figures, Share, Unsettled, figures_in, joined
from .columns import Unclear, ask, told_of
from .grids import is_filled, text_of
from .headings import is_stated
from .loads import adds_up, combine_loads
from .questions import Offer, Question, Topic
from .remarks import offer_for, suggestion
from .tables import Column, Table
from .wanted import LOAD_CASES, LOAD_PARTS, READINGS, REPEATED, SHARES, Wanted


def make_arguments(table: Table, wanted: Wanted) -> dict[str, Argument]:
    arguments = {
        meaning: _either(table, wanted, columns[:1] if _is_combined(table, wanted, meaning) else columns)
        for meaning in wanted.kinds
        if (columns := table.meaning(meaning))
        and not (meaning in (*LOAD_PARTS, *LOAD_CASES) and meaning in wanted.extras)
    }
    _drop_what_is_set(table, wanted, arguments)
    arguments |= combine_loads(table, wanted, arguments)
    if "rows" in wanted.kinds and not wanted.parameter("n"):
        _make_patterns(table, arguments)
    for name in filter(arguments.__contains__, SHARES):
        _resolve_shares(table, wanted, arguments, name)
    if _has_records(table, wanted):
        arguments |= _as_surveyed(table, wanted, arguments)
    # A sheet that calls none of our checks, such as a portable copy, judges a negative load itself.
    if (load := arguments.get(wanted.load)) and wanted.taken_as and not wanted.is_signed:
        _name_compression(table, wanted.load, load)
    return arguments


def _is_combined(table: Table, wanted: Wanted, meaning: str) -> bool:
    """Says whether several columns with this meaning all count. A dead load that is an argument itself takes only one."""
    if meaning in (*LOAD_PARTS, *LOAD_CASES) and meaning not in wanted.extras:
        return meaning in LOAD_PARTS and wanted.is_for_cases and adds_up(table, wanted)
    return meaning in REPEATED


def _has_records(table: Table, wanted: Wanted) -> bool:
    """Says whether an argument must be worked out from what was recorded, and notes where the worst reading counts."""
    several = [name for name in (*READINGS, "missing") if name in wanted.kinds and len(table.meaning(name)) > 1]
    for name in (each for each in several if each in READINGS and not table.was_checked):
        names = ", ".join(shown(each.name) for each in table.meaning(name))
        table.notes.append(f"Of the columns {names}, the worst counts. They are not added up.")
    return bool(several or table.meaning(*wanted.extras.keys() & RECORDED))


def _as_surveyed(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> dict[str, Argument]:
    """Works out the arguments that come of remaining thicknesses, covers and several columns of missing rivets."""
    size = len(table.lines)
    lengths = [name for name in RECORDED if name in wanted.kinds and wanted.kinds[name].dimension]
    unit = next((each.unit for name in lengths for each in table.meaning(name) if each.unit), None)
    recorded: dict[str, Any] = {
        name: figures
        for name in RECORDED
        if name in wanted.kinds
        and (figures := _recorded(table, wanted, name, arguments, unit if name in lengths else None))
    }
    if "cover" in recorded and "other" in recorded:
        both = np.flatnonzero(recorded["cover"][0].is_given & recorded["other"][0].is_given).tolist()
        table.ask("The joint has both covers and another plate. Give each connection a row of its own.", both)
    for left, whole in [("remaining", "thickness"), ("other_remaining", "other")]:
        for reading, new in product(recorded.get(left, []), recorded.get(whole, [])):
            for row in np.flatnonzero(new.is_given & np.logical_not(can_remain(reading.value, new.value))).tolist():
                table.ask(f"{left} is {reading.value[row]:g}, which cannot remain of {new.value[row]:g}.", [row])
    found: Any = as_surveyed(recorded, wanted.vocabulary.names)
    return {
        name: Argument(np.where(is_given, np.full(size, value).astype(object), None), unit if name in lengths else None)  # type: ignore[call-overload]
        for name, (value, is_given) in found.items()
    }


def _recorded(
    table: Table, wanted: Wanted, name: str, arguments: dict[str, Argument], unit: Unit | None
) -> list[Figures]:
    """Returns the figures of each column with this meaning, or else the value for all rows."""
    parts, value = [arguments[name]] if name in arguments else [], {**wanted.known, **wanted.common}.get(name)
    if name in REPEATED:
        parts = [Argument(each.values, each.unit) for each in table.meaning(name)]
    if not parts and not is_empty(value):
        bare = unit or wanted.bare_unit(name)
        kind = wanted.kinds[name] if bare else Number(name, zero=True)
        number = read_argument(Parameter(name, kind, None), value, Reading(wanted.system))
        factor = (wanted.system or BOOKS).per(bare) if bare else 1.0
        parts = [Argument(np.full(len(table.lines), number / factor), unit)]
    values = joined(parts, wanted, name, unit)[0]
    return [figures_in(table, name, _counts(each)) for each in values]


def _counts(values: Any) -> Any:
    """A sheet's inputs without a unit are read as text, though they may be counts."""
    if values.dtype != object:
        return values
    is_count = re.compile("[0-9]{1,9}").fullmatch
    return np.array(
        [float(each) if type(each) in (str, int) and is_count(str(each)) else each for each in values], object
    )


def ask_about_meanings(table: Table, wanted: Wanted) -> None:
    """Asks about two columns that mean the same, and about an argument that none gives."""
    for meaning in wanted.kinds:
        for first, second in combinations(_exclusive_columns(table, wanted, meaning), 2):
            if any(is_filled(a) and is_filled(b) for a, b in zip(first.cells, second.cells, strict=True)):
                _ask_about_two(table, wanted, first, second)
    _ask_about_equal_rows(table, wanted)
    _ask_about_lacking(table, wanted)


def _exclusive_columns(table: Table, wanted: Wanted, meaning: str) -> list[Column]:
    """Returns the columns with this meaning of which a row may fill only one, unless the user says more."""
    columns = table.meaning(meaning)
    if not _is_combined(table, wanted, meaning):
        return columns
    if meaning == "live":  # Two of them may be cases, or one may include the other.
        return [each for each in columns if not (each.told or is_stated(each.heading))]
    if meaning == "loss":  # They may be readings, the two faces, or two parts.
        return [each for each in columns if not (told_of(each, table, wanted) or is_stated(each.heading))]
    return []


def _ask_about_equal_rows(table: Table, wanted: Wanted) -> None:
    for column in table.meaning("row_count") if table.meaning("n") and not table.meaning("per_row", "rows") else []:
        if "row_count" in wanted.kinds and not (told_of(column, table, wanted) or is_stated(column.heading)):
            offer = Offer(column.name, "row_count", condition="the rows of each joint are equally full")
            ask(table, column, "counts the rows, but none gives the rivets in a row.", offer)
        column.told = True  # so that our output keeps the answer


def _ask_about_lacking(table: Table, wanted: Wanted) -> None:
    given = {*(each.meaning for each in table.columns), *wanted.common}
    given |= {name for name, makers in made_from(wanted).items() if given & {*makers}}
    if lacking := [each for each in wanted.parameters if each.required and each.name not in given]:
        needed = "; ".join(f"{each.name} ({each.kind.label})" for each in lacking)
        text = f"{wanted.title} needs {needed}, but no column is headed so."
        table.unclear.append(Question(text, (Offer("HEADING", lacking[0].name),), Topic.ARGUMENT))


def made_from(wanted: Wanted) -> dict[str, list[str]]:
    """Returns the other meanings that can give each argument."""
    makers = {
        wanted.load: [*LOAD_PARTS, *LOAD_CASES, "sense"],
        "rows": ["row_count", "per_row", "in_row"],
        "thickness": ["remaining", "section"],
        "width": ["section"],
        "loss": ["remaining", "face_loss"],
        "other": ["cover", "other_remaining", "other_section", "cover_section"],
        "other_width": ["other_section", "cover_section"],
        "other_loss": ["other_remaining", "cover_loss"],
    }
    return {name: [each for each in own if each in wanted.extras] for name, own in makers.items()}


def _ask_about_two(table: Table, wanted: Wanted, first: Column, second: Column) -> None:
    meaning = first.meaning
    if meaning in LOAD_PARTS and not _is_combined(table, wanted, meaning):
        ask(table, second, f"and the column {shown(first.name)} both mean {meaning}. Add them up in one column.")
        return
    if all(len(table.meaning(each.name)) != 1 for each in wanted.parameters) and len(table.columns) > 3:
        ask(table, second, "stands twice. If two tables stand side by side, put one below the other.")
        return
    guess = meaning if meaning in REPEATED else "case" if meaning == wanted.load else suggestion(second, table, wanted)
    if not guess and (guess := suggestion(first, table, wanted)):
        first, second = second, first
    second.suggested = guess
    condition = {"live": "they act together", "loss": "the larger counts"}.get(meaning)
    offer = Offer(second.name, meaning, condition=condition) if condition else offer_for(second, wanted)
    ask(table, second, f"and the column {shown(first.name)} both mean {meaning}.", offer)


def _either(table: Table, wanted: Wanted, columns: list[Column]) -> Argument:
    """Several columns may mean the same if no row fills two of them, as in our output of several tables."""
    first, *others = columns
    if not others:
        return Argument(first.values, first.unit)
    parts, unit = joined([Argument(each.values, each.unit) for each in columns], wanted, first.meaning)
    values = np.full(len(table.lines), None)
    for part in parts:
        rows = [row for row, value in enumerate(part.tolist()) if not is_empty(value)]
        values[rows] = part[rows]
    return Argument(values, unit)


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
            column = shown(table.meaning(name)[0].name)
            raise Unclear(f"{name} is given twice: by --set, and by the column {column}. Drop one of them.")


def _joints(table: Table) -> Iterator[int]:
    return (row for row in range(len(table.lines)) if row not in table.no_joints)


def _make_patterns(table: Table, arguments: dict[str, Argument]) -> None:
    if arguments.pop("in_row", None):
        arguments["rows"] = Argument(_patterns_of_rows(table, arguments.get("rows")), None)
    counts, per_row, total = (arguments.pop(name, None) for name in ("row_count", "per_row", "n"))
    if not (counts or per_row or total) or not ("rows" in arguments or counts or (per_row and total)):
        return
    if counts and not (per_row or total):
        raise Unclear(
            f"The column {shown(table.meaning('row_count')[0].name)} counts the rows, but none gives the rivets in a row. "
            'Add a column "Rivets per row", or one "Pattern" with entries such as 3x2.'
        )
    arguments["rows"] = Argument(_patterns_of_counts(table, arguments.get("rows"), counts, per_row, total), None)


def _patterns_of_counts(
    table: Table, given: Argument | None, counts: Argument | None, per_row: Argument | None, total: Argument | None
) -> Any:
    """Any two of the three counts give equal rows. Beside a pattern, they must only agree with it."""
    patterns = given.values.copy() if given else np.full(len(table.lines), None)
    for row in _joints(table):
        count, rivets, n = (each and each.values.item(row) for each in (counts, per_row, total))
        if not (counts or given or is_empty(rivets)):
            count = _quotient(table, row, n, rivets)
        if not is_empty(count) and is_empty(patterns[row]):
            rivets = rivets if per_row else _quotient(table, row, n, count)
            patterns[row] = f"{text_of(count)}x{text_of(rivets)}"
        _compare_counts(table, row, patterns[row], count, rivets, n)
    return patterns


def _quotient(table: Table, row: int, total: Any, part: Any) -> float | None:
    """Divides the rivets in all by those in a row, or by the number of rows."""
    if type(total) is float and type(part) is float and part and total % part == 0:
        return total / part
    cure = 'Add a column "Pattern", with entries such as 1+2+2.'
    table.ask(f"The rivets in all, {shown(text_of(total))}, do not make equal rows. {cure}", [row])
    return None


def _patterns_of_rows(table: Table, given: Argument | None) -> Any:
    """Joins the columns that each count one row. A joint with fewer rows leaves the last ones empty, or has 0 there."""
    patterns = given.values.copy() if given else np.full(len(table.lines), None)
    for row, counts in enumerate(zip(*(each.values.tolist() for each in table.meaning("in_row")), strict=True)):
        if pattern := "+".join(text_of(each) for each in counts if each):
            if not is_empty(patterns[row]):
                table.ask("The joint has both a pattern and a count for each row. Give only one of them.", [row])
            patterns[row] = pattern
    return patterns


def _compare_counts(table: Table, row: int, pattern: Any, count: Any, per_row: Any, n: Any) -> None:
    try:
        rows = read_rows(pattern)
    except JointError:
        return  # the function says why
    if type(count) is float and count != len(rows):
        table.ask(f"rows is {shown(pattern)}, but the number of rows is given as {count:g}. Make them agree.", [row])
    if type(per_row) is float and set(rows) != {per_row}:
        table.ask(f"rows is {shown(pattern)}, but a row is said to have {per_row:g} rivets. Make them agree.", [row])
    if type(n) is float and n != sum(rows):
        counted = f"{shown(table.meaning('n')[0].name)} has {n:g}"
        cure = "Write the pattern, such as 3x2 for three rows of two."
        columns = table.meaning("rows")[:1] if len(rows) == 1 else []
        offers = tuple(Offer(each.name, "row_count", condition="the column counts equal rows") for each in columns)
        text = f"rows is {shown(pattern)}, which is {sum(rows)} rivets, but {counted}. {cure}"
        table.ask(Question(text, offers), [row])


def _resolve_shares(table: Table, wanted: Wanted, arguments: dict[str, Argument], name: str) -> None:
    """Turns per cents into lengths. It does so in the columns too, so that a workbook made of them has lengths."""
    if not any(Share in map(type, each.values) for each in table.meaning(name) if each.values.dtype == object):
        return
    system, covers = wanted.system or BOOKS, arguments.get("cover")
    for column in table.meaning(name):
        unit = column.unit or wanted.bare_unit(name)
        assert unit
        for row, share in ((row, each) for row, each in enumerate(column.values.tolist()) if type(each) is Share):
            is_of_covers = name == "other_loss" and share and covers and not is_empty(covers.entry(row))
            if is_of_covers or (whole := _whole(wanted, arguments, SHARES[name], row)) is None:
                column.values[row] = text = Unsettled(f"{100 * share:g}%")
                table.unreadable.setdefault(row, f"{name} is {text}, but the size that it is a share of is not known.")
                continue
            column.values[row], column.had_shares = loss_of_share(share, whole) / system.per(unit), True
            if wanted.system or unit != system.units[unit.dimension]:
                column.unit = unit
    arguments[name] = _either(table, wanted, table.meaning(name))


def _whole(wanted: Wanted, arguments: dict[str, Argument], names: tuple[str, ...], row: int) -> float | None:
    """Returns the first of these sizes that the row has, in working units. For a thread, that is its core."""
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


def _name_compression(table: Table, name: str, load: Argument) -> None:
    values, fault = load.values, "a negative load is compression, which this function does not take"
    are_negative = values < 0 if values.dtype == float else [type(each) is float and each < 0 for each in values]
    for row in np.flatnonzero(are_negative).tolist():
        table.unreadable.setdefault(row, f"{name} is {values[row]:g}: {fault}.")
