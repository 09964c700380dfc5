"""The pick "sheet", which gives all that the workbook shows in one call.

It is a block of a fixed size, so its array formula fits however many rows the user inserts or deletes. Saved workbooks
read it by place, so a new column or entry goes last, and none changes its room.
"""

from collections.abc import Callable
from textwrap import shorten
from typing import Any, NamedTuple

from . import summary
from .assessment import Assessment, state_of
from .results import MEMBER_RESULTS, OF_ASSESSMENT, InFull, Rows, in_full, in_place, shown_force

LINES = 120  # below the headings
PIECE = 250  # letters; a cell takes no longer text from an add-in


class Entry(NamedTuple):
    """Is one result for the whole truss. A text with `pieces` is cut into as many cells, and is shortened to fit."""

    answer: Callable[[Assessment], Any]
    pieces: int = 0


ENTRIES = {
    **{pick: Entry(OF_ASSESSMENT[pick]) for pick in ("verdict", "utilisation", "member", "combination")},
    **{pick: Entry(OF_ASSESSMENT[pick]) for pick in ("reserve", "reserve_case", "reserve_words")},
    "headline": Entry(summary.headline),
    "findings": Entry(lambda found: " ".join(each.text for each in found.findings), 2),
    "basis": Entry(lambda found: summary.basis(found.truss), 2),
    "loads": Entry(lambda found: summary.loads(found.truss), 2),
    "unchecked": Entry(summary.unchecked, 6),
}


def lines_of(entry: str) -> range:
    """Gives the lines of the first column that hold an entry, counted from 1."""
    names = list(ENTRIES)
    first = 1 + sum(ENTRIES[each].pieces or 1 for each in names[: names.index(entry)])
    return range(first, first + (ENTRIES[entry].pieces or 1))


def _entries(found: Assessment) -> Rows:
    cells = []
    for answer, pieces in ENTRIES.values():
        if pieces:
            text = shorten(answer(found), pieces * PIECE, placeholder=" … The other sheets have the rest.")
            cells += [text[start : start + PIECE] for start in range(0, pieces * PIECE, PIECE)]
        else:
            cells.append(answer(found))
    return [["Entry"], *([each] for each in cells)]


def _members(found: Assessment) -> Rows:
    """A 0 for ends that are not checked would look like a result."""
    rows: Rows = OF_ASSESSMENT["members"](found)
    for each in (each for each in found.members if not each.strained.ends):
        rows[1 + each.member.place][MEMBER_RESULTS.index("End utilisation")] = ""
    return rows


def _governing(found: Assessment) -> InFull | None:
    return in_full(found, state_of(found.worst.worst)[0].combination)


def _forces(found: Assessment) -> Rows:
    truss, solved = found.truss, _governing(found)
    rows = [(each.place, [shown_force(truss, solved.forces[each.number])]) for each in truss.members] if solved else []
    return in_place(["Force"], truss.member_rows, rows)


def _nodes(found: Assessment) -> Rows:
    truss, rows = found.truss, []
    if solved := _governing(found):
        for node in truss.nodes:
            own = slice(2 * node.number, 2 * node.number + 2)
            rows.append(
                (node.place, [shown_force(truss, each) for each in (*solved.loads[own], *solved.reactions[own])])
            )
    return in_place(["Fx", "Fy", "Rx", "Ry"], truss.node_rows, rows)


def _notes(found: Assessment) -> Rows:
    rows: Rows = OF_ASSESSMENT["notes"](found)
    if len(rows) > LINES + 1:
        rows[LINES] = ["note", f"There are {len(rows) - LINES} more, which xl-joints report prints."]
    return rows


_TABLES: dict[str, tuple[Callable[[Assessment], Rows], list[str]]] = {
    "truss": (_entries, ["Entry"]),
    "members": (_members, MEMBER_RESULTS),
    "states": (OF_ASSESSMENT["states"], ["Worst state", "Train", "Range of stress"]),
    "worst": (OF_ASSESSMENT["worst"], ["Member", "Part", "Force", "Utilisation", "Governs", "State"]),
    "forces": (_forces, ["Force"]),
    "nodes": (_nodes, ["Fx", "Fy", "Rx", "Ry"]),
    "reactions": (OF_ASSESSMENT["reactions"], ["Node", "Least Rx", "Largest Rx", "Least Ry", "Largest Ry", "Uplift"]),
    "notes": (_notes, ["Kind", "Text"]),
}
COLUMNS = [(table, heading) for table, (_, headings) in _TABLES.items() for heading in headings]


def block(found: Assessment) -> Rows:
    """The tables stand side by side, each cut or filled up to `LINES`."""
    columns = []
    for table, (answer, wanted) in _TABLES.items():
        headings, *rows = answer(found)
        for heading in wanted:
            cells = [row[headings.index(heading)] for row in rows[:LINES]]
            columns.append([f"{table}: {heading}", *cells, *[""] * (LINES - len(cells))])
    return [list(row) for row in zip(*columns, strict=True)]
