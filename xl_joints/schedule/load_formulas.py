"""A row's formulas for its states of load, which are made by running joints/structures/loads.py on its cells."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import recording, where
from xl_joints.export.formula.spelling import Speller, Text, TooLong
from xl_joints.export.formula.tables import LookupTables
from xl_joints.files import FileError
from xl_joints.joints.structures import loads
from xl_joints.survey.loads import note_of

_REFUSED = '"refused; see its note"'


class LoadCells(NamedTuple):
    loads: loads.Loads  # of symbols that stand for cells
    needed: Sequence[str]  # conditions that the cells must meet to be read


def symbol(text: str) -> Any:
    """For a piece of formula that needs no brackets."""
    return Text(text)


def spelled(value: Any) -> str:
    try:
        return Speller(LookupTables()).spelled(value)
    except TooLong:
        raise FileError("The loads have too many parts for a cell's formula. Write a .csv file instead.") from None


def opens_with(cell: str, verdict: Verdict) -> str:
    return f'LEFT({cell},{len(verdict)})="{verdict}"'


def extremes_and_note(cells: LoadCells, signed: bool, note_cell: str) -> tuple[str, str, str]:
    """The formulas for the largest positive load, the largest negative one, and the note on them."""
    with recording() as record:
        extremes = loads.extreme_loads(cells.loads, signed)
    cautions = (where(each.holds, f"{note_of(each)} ", "") for each in record.cautions if each.holds is not False)
    note = symbol(f"TRIM({'&'.join(map(spelled, cautions)) or spelled('')})")
    for each in reversed(record.requirements):
        note = where(each.holds, note, note_of(each._replace(verdict=Verdict.ERROR)))
    unreadable = f"{Verdict.ERROR}: The loads and their factors must be numbers, and a sense tension or compression."
    note = where(
        symbol(f"AND({','.join(cells.needed)})"), symbol(f'IFERROR({spelled(note)},"{unreadable}")'), unreadable
    )
    positive, negative = (f"IF({opens_with(note_cell, Verdict.ERROR)},{_REFUSED},{spelled(each)})" for each in extremes)
    return positive, negative, spelled(note)


def governing_formula(positive: str, negative: str, under: Callable[[str, str], str] | None) -> str:
    """`under` gives a result's formula under a load, for a function that is stronger in one direction."""
    load, smaller = loads.by_size(symbol(positive), symbol(negative))
    if under:
        capacities = (symbol(under(spelled(load), name)) for name in ("capacity", "opposite"))
        worse = f"IFERROR({spelled(loads.governing_load(load, smaller, *capacities))},{spelled(load)})"
        load = where(symbol(f"{positive}*{negative}<0"), symbol(worse), load)
    return f"IF(ISNUMBER({positive}),{spelled(load)},{_REFUSED})"


def rating_formula(cells: LoadCells, signed: bool, load: str, capacities: Sequence[str], units: str) -> str:
    """`capacities` has the cell of the capacity, and that of the opposite one if the function has it."""
    own = cells.loads
    dead, live = loads.dead_and_live(own)
    if len(capacities) > 1:
        capacities = [*map(spelled, loads.rated_capacities(symbol(load), live, *map(symbol, capacities)))]
    figures = [*loads.rated_loads(dead, live, own.live_factor, signed), own.dead_factor, own.live_factor]
    arguments = [capacities[0], *map(spelled, figures), "", '"factor"', f'"{units}"', *capacities[1:]]
    return f'IFERROR(IF({arguments[2]}>0,RATING({",".join(arguments)}),""),"")'
