"""The command `schedule`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xl_joints import FileError
from xl_joints.joints import find_rule

from .printing import MOST_LINES, NEEDS_ATTENTION, Encoding, Force, figure, plural, read_settings, say, say_some, table

if TYPE_CHECKING:
    from xl_joints.schedule.running import Schedule

WORST = 10


def schedule(
    file: Annotated[Path, typer.Argument(help="A CSV file or a workbook with a row a joint.", show_default=False)],
    function: Annotated[
        str, typer.Option(metavar="NAME", help="The function to run, such as RIVET_CHECK.", show_default=False)
    ],
    units: Annotated[
        str | None, typer.Option(help="What bare numbers and results are in, such as kN-mm; else kgf-cm.")
    ] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="An argument for all rows.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A .csv file, or an .xlsx with live formulas.")
    ] = None,
    columns: Annotated[
        list[str] | None, typer.Option("--column", metavar="HEADING=NAME", help="The argument that a column holds.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The workbook's sheet, if it is not found by itself.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar=".|,", help="The decimal mark, if the file does not show it.")
    ] = None,
    encoding: Encoding = None,
    force: Force = False,
) -> None:
    """Run a function over a list of joints."""
    from xl_joints.schedule.files import check_output, read_joints, write_schedule
    from xl_joints.schedule.running import run_table

    rule, told = find_rule(function), read_settings(columns, "--column takes HEADING=NAME, as in --column Rust=loss")
    if decimal not in (None, ".", ","):
        raise FileError("--decimal is . or ,")
    if output:
        check_output(output, force)
    done = run_table(
        rule, read_joints(file, rule, told, sheet, encoding), units, read_settings(settings), told, decimal
    )
    if output:
        write_schedule(done, output, force)
    _show_match(done)
    failing = _show_joints(done)
    count = len(done.table.lines)
    summary = [f"{count - failing - len(done.problems):,} hold", f"{failing:,} fail"] if "ok" in rule.places else []
    say(f"{plural(count, 'joint')}: {', '.join([*summary, f'{len(done.problems):,} could not be calculated'])}.")
    problems = [f"row {done.table.lines[row]}: {problem}" for row, problem in done.problems.items()]
    say_some(problems, len(problems), "red")
    say(f"Written to {output}." if output else "To keep the results, add -o results.xlsx or -o results.csv.")
    raise typer.Exit(NEEDS_ATTENTION if failing or problems else 0)


def _show_match(done: "Schedule") -> None:
    sources = {source.parameter.name: source for source in done.sources}
    rows = []
    for parameter in done.rule.parameters:
        name, kind, default = parameter
        source = sources.get(name)
        if source is None:
            rows.append((name, "not given" + ("" if default is None else f": {figure(default)}"), "", kind.meaning))
        else:
            origin = (
                f"all rows: {figure(source.values)}"
                if source.column is None
                else f"column {done.table.header[source.column]}"
            )
            rows.append(
                (name, origin, source.unit.label if source.unit else done.system.label(kind.dimension), kind.meaning)
            )
    table(["argument", "from", "bare numbers in", "meaning"], rows)
    used = {source.column for source in done.sources}
    if others := [heading for at, heading in enumerate(done.table.header) if at not in used and heading]:
        say(f"Columns that do not enter the calculation: {', '.join(others)}.")
    for note in done.table.notes:
        say(f"Note: {note}", "yellow")
    say()


def _show_joints(done: "Schedule") -> int:
    """The worst joints of a check, or the first of any other function. Returns how many do not hold."""
    import numpy as np

    rule, used = done.rule, {source.column for source in done.sources}
    labels = [at for at in range(len(done.table.header)) if at not in used][:1]
    places, failing = rule.default_places, 0
    rows = [row for row in range(min(len(done.table.lines), MOST_LINES)) if row not in done.problems]
    if "ok" in rule.places:
        places = [rule.places[name] for name in ("utilisation", "ok", "governs", "capacity")]
        utilisation = np.ma.filled(done.results[places[0]], -1.0)
        rows = [row for row in np.argsort(-utilisation, kind="stable")[:WORST].tolist() if row not in done.problems]
        failing = int(np.count_nonzero(np.ma.filled(done.results[places[1]], True) == 0))
    if rows:
        say("The worst joints:" if "ok" in rule.places else "The first joints:")
        header = [
            "row",
            *(done.table.header[at] for at in labels),
            *(done.result_headings()[place] for place in places),
        ]
        cells = [
            [
                done.table.lines[row],
                *(done.table.columns[at][row] for at in labels),
                *(done.results[place].item(row) for place in places),
            ]
            for row in rows
        ]
        table(header, cells)
        say()
    return failing
