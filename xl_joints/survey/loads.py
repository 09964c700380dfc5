"""Makes a table's load of its dead and live loads, its load cases and their factors."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xl_joints.core.call import read_argument
from xl_joints.core.errors import shown
from xl_joints.core.judging import Finding
from xl_joints.core.kinds import Reading, is_empty
from xl_joints.core.verdicts import Verdict
from xl_joints.joints.structures.loads import FACTORS, SUMS, Loads, by_size, extreme_loads, states_together

from .cells import Argument, Figures, figures_in, joined
from .columns import Unclear
from .questions import Offer, Question
from .spellings import COMPRESSION, TENSION
from .tables import Table
from .wanted import LOAD_CASES, LOAD_FACTORS, LOAD_PARTS, Wanted

POSITIVE, NEGATIVE = "positive_load", "negative_load"
# The part of each extreme load that is dead, with its factor. It is empty where no live load acts in that direction.
DEAD_PART = {POSITIVE: "positive_dead", NEGATIVE: "negative_dead"}
_OF_PARTS = (*LOAD_PARTS, *SUMS, *DEAD_PART.values())
WORKED_OUT = (POSITIVE, NEGATIVE, *SUMS, *DEAD_PART.values())  # these are in the unit of the load
_NEEDLESS_FACTOR = "{} is given, but there are no dead and live loads for it to multiply."


def worded(notes: Sequence[Finding]) -> str:
    """Writes the notes on a joint's load for people, each after the verdict that it gives."""
    return " ".join(f"{verdict}: {text}" if verdict else text for verdict, text in notes)


def further_loads_acting(wanted: Wanted, arguments: Mapping[str, Argument], size: int) -> dict[str, Any]:
    """Says of each further load that is given in which rows it is other than 0."""
    acting = {}
    for each in wanted.further_loads:
        if each.name in arguments:
            acting[each.name] = np.array([not is_empty(cell) and cell != 0 for cell in arguments[each.name].values])
        elif each.name in wanted.common:
            acting[each.name] = np.full(size, bool(read_argument(each, wanted.common[each.name], Reading(None))))
    return acting


def adds_up(table: Table, wanted: Wanted) -> bool:
    """Says whether dead and live loads make the load. A sheet may take the dead part alone, beside the whole."""
    return bool(wanted.load and (not wanted.parameter("dead") or table.meaning("live")))


def combine_loads(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> dict[str, Argument]:
    """Returns the larger load in size, the extremes of either sign, and the sums of the dead and of the live loads."""
    parts = table.meaning(*LOAD_PARTS) if adds_up(table, wanted) else []
    columns = parts + table.meaning(*wanted.extras.keys() & LOAD_CASES)
    factors = _factors(table, wanted, arguments)
    if not wanted.load or not (columns or "sense" in arguments):
        return {}
    _refuse_mixture(table, wanted, bool(parts))
    size = len(table.lines)
    whole = arguments.get(wanted.load, Argument(np.full(size, None), None))
    (given, *values), unit = joined(
        [whole, *(Argument(each.values, each.unit) for each in columns)], wanted, wanted.load
    )
    figures: dict[str, list[Figures]] = {meaning: [] for meaning in (*LOAD_PARTS, *LOAD_CASES)}
    for column, own in zip(columns, values, strict=True):
        figures[column.meaning].append(figures_in(table, column.name, own))
    total = figures_in(table, wanted.load, given)
    sense, further = _senses(table, arguments, total), further_loads_acting(wanted, arguments, size)
    found = _loads_by_row(table, wanted, figures, total, factors, sense, further)
    return {name: Argument(_with_gaps(each), unit) for name, each in found.items() if parts or name not in _OF_PARTS}


def _loads_by_row(
    table: Table,
    wanted: Wanted,
    figures: dict[str, list[Figures]],
    total: Figures,
    factors: dict[str, Figures],
    sense: Any,
    further: dict[str, Any],
) -> dict[str, Any]:
    """Rows that have the same kinds of load are combined at once. A row that cannot be gets NaN."""
    size = len(table.lines)
    has = {
        meaning: np.any([np.zeros(size, bool), *(each.is_given for each in own)], 0) for meaning, own in figures.items()
    }
    _ask_about_parts(table, wanted, has, total.is_given, factors)
    is_sound = has["dead"] | has["case"] | has["compression"] | total.is_given
    is_sound[[*table.no_joints, *table.questions, *table.unreadable]] = False
    found = {name: np.full(size, np.nan) for name in (wanted.load, POSITIVE, NEGATIVE, *_OF_PARTS)}
    for has_parts, has_total in [(True, True), (True, False), (False, True), (False, False)]:
        if (rows := np.flatnonzero(is_sound & (has["dead"] == has_parts) & (total.is_given == has_total))).size:
            lists: Any = [
                [each.value[rows] for each in own if has_parts or name in LOAD_CASES] for name, own in figures.items()
            ]
            own_factors: Any = {
                name: np.where(each.is_given, each.value, FACTORS.get(name, 1.0))[rows]
                for name, each in factors.items()
            }
            acting = {name: each[rows] for name, each in further.items()}
            loads = Loads(total.value[rows] if has_total else None, *lists, **own_factors)._replace(further=acting)
            _combine(table, wanted, loads._replace(is_compression=None if sense is None else sense[rows]), rows, found)
    return found


def _with_gaps(values: Any) -> Any:
    gaps = np.isnan(values)
    return np.where(gaps, None, values.astype(object)) if gaps.any() else values


def _factors(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> dict[str, Figures]:
    """Returns the factors that a column or --set gives. A whole load may have its factors already, so it takes none."""
    found, has_parts = {}, all(map(table.meaning, LOAD_PARTS))
    for each in wanted.load_factors:
        if each.name in arguments:
            found[each.name] = figures_in(table, each.name, arguments[each.name].values)
        elif each.name in wanted.common:
            factor = read_argument(each, wanted.common[each.name], Reading(None))
            found[each.name] = figures_in(table, each.name, np.full(len(table.lines), float(factor)))
    for name, factor in found.items():
        if not has_parts and np.any(factor.is_given & (factor.value != 1)):
            raise Unclear(_NEEDLESS_FACTOR.format(name))
    if has_parts and wanted.needs_factors and wanted.load_factors and not found.keys() >= set(LOAD_FACTORS):
        like, column = "--set dead_factor=1.35 --set live_factor=1.5", ' A column is --column "HEADING=dead_factor".'
        if wanted.keyed is not None:
            like, column = "dead_factor 1.35 and live_factor 1.5", ""
        raise Unclear(
            f"{wanted.title} needs a load with its factors. Give those of your code, as in {like}, "
            f"or 1 and 1 if the loads have them already.{column}"
        )
    return found


def _refuse_mixture(table: Table, wanted: Wanted, has_parts: bool) -> None:
    if wanted.load in wanted.common:
        column = table.meaning(*LOAD_PARTS, *LOAD_CASES, "sense")[0]
        raise Unclear(
            f"{wanted.load} is given twice: by --set, and by the column {shown(column.name)}. Drop the --set."
        )
    if has_parts and (cases := table.meaning(*LOAD_CASES)):
        raise Unclear(
            f"The load case {shown(cases[0].name)} stands beside dead or live loads, which it may or may not include. "
            "Give each case a row of its own, with its dead and live loads."
        )


def _ask_about_parts(
    table: Table, wanted: Wanted, has: dict[str, Any], has_total: Any, factors: dict[str, Figures]
) -> None:
    for part, lacking in (LOAD_PARTS, LOAD_PARTS[::-1]):
        for row in np.flatnonzero(has[part] & ~has[lacking]).tolist():
            if table.meaning(lacking) and not has_total[row]:
                table.unreadable.setdefault(row, f"The {lacking} load is empty. Write 0 if there is none.")
                continue
            column = table.meaning(part)[0]
            cure = Offer(column.name, wanted.load, condition="it is the whole load")
            if has_total[row]:
                cure = Offer(table.meaning(wanted.load)[0].name, lacking, condition="the loads act together")
            question = f"The column {shown(column.name)} is a part of the load, and there is no {lacking} load."
            table.ask(Question(question, (cure,)), [row])
    for name, factor in factors.items():
        needless = has_total & ~has["dead"] & factor.is_given & (factor.value != 1)
        table.ask(f"{_NEEDLESS_FACTOR.format(name)} Split the load into them.", np.flatnonzero(needless).tolist())
        if wanted.needs_factors and name in LOAD_FACTORS:
            for row in np.flatnonzero(has["dead"] & ~factor.is_given).tolist():
                table.unreadable.setdefault(row, f"{name} is empty. Write 1 if there is none.")


def _senses(table: Table, arguments: dict[str, Argument], total: Figures) -> Any:
    """Says which rows a word puts in compression, or gives None if the table has no such words."""
    if "sense" not in arguments:
        return None
    words = arguments["sense"].values
    for row, word in enumerate(words.tolist()):
        if not is_empty(word) and word not in (TENSION, COMPRESSION):
            table.unreadable.setdefault(row, f"sense is {shown(word)}: write {TENSION} or {COMPRESSION}.")
        elif word == TENSION and total.value[row] < 0:
            table.ask("The load is negative, but is said to be tension. Make them agree.", [row])
    return words == COMPRESSION


def _combine(table: Table, wanted: Wanted, loads: Loads, rows: Any, found: dict[str, Any]) -> None:
    refused = np.zeros(len(rows), bool)
    with np.errstate(all="ignore"):
        positive, negative, requirements, cautions = extreme_loads(loads, wanted.is_signed)
    for each in requirements:
        fails = ~np.broadcast_to(each.holds, refused.shape)
        for row in rows[~refused & fails].tolist():
            table.unreadable.setdefault(row, each.message)
            table.load_notes[row] = [Finding(Verdict.ERROR, each.message)]
        refused |= fails
    for each in cautions:
        for row in rows[~refused & each.holds].tolist():
            table.load_notes.setdefault(row, []).append(Finding(each.verdict, each.message))
    own = {wanted.load: by_size(positive, negative)[0], POSITIVE: positive, NEGATIVE: negative}
    if loads.dead:
        own |= _parts_of(loads)
    for name, values in own.items():
        found[name][rows] = np.where(refused, np.nan, values)


def _parts_of(loads: Loads) -> dict[str, Any]:
    """Gives the sums of the dead and of the live loads, of which a rating is made."""
    (up, down), _ = states_together(loads)
    found: dict[str, Any] = dict(zip(SUMS, (up.dead, up.live, down.live), strict=True))
    for extreme, state in ((POSITIVE, up), (NEGATIVE, down)):
        found[DEAD_PART[extreme]] = np.where(state.live != 0, state.dead_factor * state.dead, np.nan)
    return found | {"dead": up.dead, "live": up.live + down.live}
