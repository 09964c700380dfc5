"""Prints how a list was read."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from .printing import MOST_LINES, say, table

if TYPE_CHECKING:
    from xl_joints.survey import Survey


def show_columns(survey: "Survey", others: Mapping[str, str]) -> None:
    """Prints the column that each argument comes from. `others` has the origin of the arguments with no column."""
    from xl_joints.survey.arguments import made_from
    from xl_joints.survey.loads import adds_up

    wanted = survey.wanted
    for read in survey.tables[:MOST_LINES]:
        if len(survey.tables) > 1:
            say(f"The table from {read.grid.where(read.lines[0])} to {read.lines[-1]}:")
        rows = []
        factors = wanted.load_factors if read.meaning("dead", "live") else []
        for name, kind, _ in [*wanted.parameters, *factors]:
            parts = made_from(wanted).get(name, [])
            if name == wanted.load and adds_up(read, wanted):
                parts = [*parts, "dead"]
            columns, bare = read.meaning(name, *parts), wanted.bare_unit(name)
            units = ["%" if each.is_percent else unit.label if (unit := each.unit or bare) else "" for each in columns]
            origin = f"column {' and '.join(each.name for each in columns)}" if columns else others.get(name)
            if origin:
                rows.append(
                    (name, origin, " and ".join(dict.fromkeys(units)) or (bare.label if bare else ""), kind.meaning)
                )
        table(["argument", "from", "bare numbers in", "meaning"], rows)
        if unused := [each.name for each in read.columns if each.meaning not in {*wanted.kinds, "unit"}]:
            say(f"Columns that do not enter the calculation: {', '.join(unused)}.")
    for note in survey.notes:
        say(f"Note: {note}", "yellow")
