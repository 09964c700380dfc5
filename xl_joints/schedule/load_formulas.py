"""A row's formulas for its dead and live loads, which are made by running joints/loads.py on its cells."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import recording, where
from xl_joints.export.formula.spelling import Speller, Text, TooLong
from xl_joints.export.formula.tables import LookupTables
from xl_joints.files import FileError
from xl_joints.joints.structures.loads import governing_load, rated_loads
from xl_joints.survey.loads import note_of


class LoadCells(NamedTuple):
    """Pieces of formula that need no brackets."""

    parts: Sequence[str]  # the dead and the live load
    factors: Sequence[str]
    total: str  # empty if the row has none
    numbers: Sequence[str]  # the cells that must hold numbers


def load_and_note(cells: LoadCells, signed: bool, note_cell: str) -> tuple[str, str]:
    """The formulas for the load that governs, and for the note on it."""
    dead, live, on_dead, on_live = _symbols([*cells.parts, *cells.factors])
    with recording() as record:
        load = governing_load(dead, live, on_dead, on_live, _symbols([cells.total])[0], signed)
    note: Any = Text(
        f"TRIM({'&'.join(_spelled(where(each.holds, f'{note_of(each)} ', '')) for each in record.cautions)})"
    )
    for each in reversed(record.requirements):
        note = where(each.holds, note, note_of(each._replace(verdict=Verdict.ERROR)))
    unreadable = f"{Verdict.ERROR}: The loads and their factors must be numbers."
    are_numbers: Any = Text(f"COUNT({','.join(cells.numbers)})={len(cells.numbers)}")
    note = where(are_numbers, Text(f'IFERROR({_spelled(note)},"{unreadable}")'), unreadable)
    return f'IF({opens_with(note_cell, Verdict.ERROR)},"refused; see its note",{_spelled(load)})', _spelled(note)


def rating_formula(cells: LoadCells, signed: bool, capacity: str, units: str) -> str:
    dead, live, _, on_live = _symbols([*cells.parts, *cells.factors])
    dead, live = map(_spelled, rated_loads(dead, live, on_live, signed))
    call = f'RATING({",".join([capacity, dead, live, *cells.factors])},,"factor","{units}")'
    return f'IFERROR(IF({live}>0,{call},""),"")'


def opens_with(cell: str, verdict: Verdict) -> str:
    return f'LEFT({cell},{len(verdict)})="{verdict}"'


def _symbols(texts: Sequence[str]) -> list[Any]:
    return [Text(text) if text else None for text in texts]


def _spelled(symbol: Any) -> str:
    try:
        return Speller(LookupTables()).spelled(symbol)
    except TooLong:
        raise FileError("The loads have too many parts for a cell's formula. Write a .csv file instead.") from None
