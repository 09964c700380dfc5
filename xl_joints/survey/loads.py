"""Makes a table's load of its dead and live columns and their factors."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from xl_joints.core.call import read_argument
from xl_joints.core.errors import shown
from xl_joints.core.kinds import Reading
from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import Condition, recording
from xl_joints.joints.structures.loads import governing_load, is_sum

from .columns import Unclear, adding, option
from .headings import is_stated
from .tables import Column, Table
from .wanted import LOAD_FACTORS, LOAD_PARTS, Wanted

_NEEDLESS_FACTOR = "{} is given, but there are no dead and live loads for it to multiply."


def note_of(condition: Condition) -> str:
    """A note on a joint's load opens with the verdict that it gives, if it gives one."""
    return f"{condition.verdict}: {condition.message}" if condition.verdict else condition.message


def refuse_needless_factors(table: Table, wanted: Wanted) -> None:
    """A whole load may or may not have its factors already."""
    for name, factor in _set_factors(wanted).items():
        if (factor != 1 or table.meaning(name)) and not all(map(table.meaning, LOAD_PARTS)):
            raise Unclear(_NEEDLESS_FACTOR.format(name))


def _set_factors(wanted: Wanted) -> dict[str, float]:
    """Those for all rows, or else 1."""
    return {each.name: read_argument(each, wanted.common.get(each.name), Reading(None)) for each in wanted.load_factors}


def combine_loads(
    table: Table, wanted: Wanted, totals: Any, parts: Mapping[Column, Any], factor_columns: Mapping[str, Any]
) -> dict[str, Any]:
    """The load, and the sums of the dead and of the live loads. `totals` and `parts` are in one unit."""
    size = len(table.lines)
    found = {name: np.full(size, None) for name in LOAD_PARTS} | {wanted.load: totals.astype(object)}
    common = _set_factors(wanted)
    has_parts = all(map(table.meaning, LOAD_PARTS))
    if has_parts and wanted.needs_factors and not {*factor_columns, *wanted.common}.issuperset(common):
        raise Unclear(
            f"{wanted.title} needs a load with its factors. Give those of your code, as in --set dead_factor=1.35 "
            '--set live_factor=1.5, or 1 and 1 if the loads have them already. A column is --column "HEADING=dead_factor".'
        )
    groups: dict[bool, dict[int, tuple[Any, ...]]] = {False: {}, True: {}}  # without a total, and with one
    for row in (row for row in range(size) if row not in table.no_joints):
        own = [(column, value) for column, values in parts.items() if (value := values.item(row)) is not None]
        factors = [
            factor_columns[name].item(row) if name in factor_columns else common.get(name, 1.0) for name in LOAD_FACTORS
        ]
        total = totals.item(row)
        if _is_sound(table, wanted, row, own, total, factors):
            dead, live = (sum(value for column, value in own if column.meaning == part) for part in LOAD_PARTS)
            found["dead"][row], found["live"][row] = dead, live
            if type(total) is float and not is_sum(total, dead, live):
                added = f"its dead and live parts add up to {dead + live:g}"
                table.ask(f"The load is {total:g}, but {added}. Make them agree.", [row])
            elif total is None or type(total) is float:
                on_dead, on_live = (1.0 if each is None else each for each in factors)
                groups[total is not None][row] = dead, live, on_dead, on_live, total or 0.0
    for has_total, rows in groups.items():
        if rows:
            found[wanted.load][list(rows)] = _governing(table, wanted, rows, has_total)
    if (own_dead := wanted.parameter("dead")) and not own_dead.required:
        # A sheet rates what is left of the load beside its dead part, so that part has its factor too.
        for row, (dead, live, on_dead, *_) in (groups[False] | groups[True]).items():
            found["dead"][row] = on_dead * dead if live >= 0 else None
    return found


def _governing(table: Table, wanted: Wanted, rows: dict[int, tuple[Any, ...]], has_total: bool) -> list[float | None]:
    dead, live, on_dead, on_live, total = np.array(list(rows.values())).T
    numbers: Any = np.array(list(rows))
    refused = np.zeros(len(rows), bool)
    with recording() as record, np.errstate(all="ignore"):
        load: Any = governing_load(dead, live, on_dead, on_live, total if has_total else None, wanted.is_signed)
    for each in record.requirements:
        for row in numbers[~refused & ~each.holds].tolist():
            table.unreadable.setdefault(row, each.message)
            table.load_notes[row] = note_of(each._replace(verdict=Verdict.ERROR))
        refused |= ~each.holds
    for each in record.cautions:
        for row in numbers[~refused & each.holds].tolist():
            table.load_notes[row] = f"{table.load_notes.get(row, '')} {note_of(each)}".strip()
    return list(np.ma.masked_array(load, refused).tolist())


def _is_sound(
    table: Table, wanted: Wanted, row: int, own: list[tuple[Column, Any]], total: Any, factors: list[Any]
) -> bool:
    """Whether a row has dead and live loads to combine. If it should have, the table is told what is wrong."""
    lacking = [part for part in LOAD_PARTS if not any(column.meaning == part for column, _ in own)]
    named = list(zip(LOAD_FACTORS, factors, strict=True))
    cells = [*((column.name, value) for column, value in own), *(each for each in named if each[1] is not None)]
    if bad := next((each for each in cells if type(each[1]) is not float), None):
        table.unreadable.setdefault(row, f"{bad[0]} is {shown(bad[1])}: a number is needed.")
    elif not own:
        if total is not None and (given := [name for name, factor in named if factor not in (None, 1)]):
            table.ask(f"{_NEEDLESS_FACTOR.format(given[0])} Split the load into them.", [row])
    elif lacking and table.meaning(lacking[0]) and total is None:
        table.unreadable.setdefault(row, f"The {lacking[0]} load is empty. Write 0 if there is none.")
    elif lacking:
        column = own[0][0]
        whole = f"If it is the whole load, add {option(column, wanted.load)}."
        cure = whole if total is None else adding(table, wanted, column)
        table.ask(
            f"The column {shown(column.name)} is a part of the load, and there is no {lacking[0]} load. {cure}", [row]
        )
    elif wanted.needs_factors and None in factors:
        table.unreadable.setdefault(row, f"{LOAD_FACTORS[factors.index(None)]} is empty. Write 1 if there is none.")
    elif doubt := _doubt_about_parts([column for column, _ in own]):
        table.ask(doubt, [row])
    else:
        return True
    return False


def _doubt_about_parts(parts: list[Column]) -> str:
    """Why they may not act together."""
    for part in LOAD_PARTS if len(parts) > 2 else ():
        found = [each for each in parts if each.meaning == part and not (each.told or is_stated(each.heading))]
        if len(found) > 1:
            return (
                f"The columns {shown(found[0].name)} and {shown(found[1].name)} are both {part} loads. If they act "
                f"together, add {option(found[1], part)}. If they are load cases, give each a row of its own."
            )
    return ""
