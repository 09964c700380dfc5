"""The command `schedule`."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xl_joints import FileError, progress
from xl_joints.core.verdicts import of_list
from xl_joints.joints import find_rule

from .printing import (
    MOST_LINES,
    NEEDS_ATTENTION,
    Columns,
    Encoding,
    Force,
    figure,
    plural,
    read_columns,
    read_settings,
    say,
    say_some,
    table,
)
from .surveys import show_columns

if TYPE_CHECKING:
    from xl_joints.schedule.running import Schedule
    from xl_joints.survey.tables import Column

WORST = 10
# They have a flag among their results, but were released as sizings, whose exit status takes no notice of it.
_RELEASED_AS_SIZINGS = ("GIB_CLEARANCE", "WEDGE_FORCE")
_ONE_PLATE = (
    "Note: RIVET_CHECK leaves out the other plate, the covers or the gusset. SPLICE_CHECK checks the whole joint."
)


def schedule(
    file: Annotated[Path, typer.Argument(help="A CSV file or a workbook with a row a joint.", show_default=False)],
    function: Annotated[
        str, typer.Option(metavar="NAME", help="The function to run, such as SPLICE_CHECK.", show_default=False)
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
    columns: Columns = None,
    sheet: Annotated[str | None, typer.Option(help="The one sheet to read; else all that are visible.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar=".|,", help="The decimal mark, if the file does not show it.")
    ] = None,
    encoding: Encoding = None,
    force: Force = False,
) -> None:
    """Run a function over a list of joints."""
    from xl_joints.schedule.files import check_output, read_joints, write_schedule
    from xl_joints.schedule.running import run_sheets

    rule, told = find_rule(function), read_columns(columns)
    if decimal not in (None, ".", ","):
        raise FileError("--decimal is . or ,")
    if output:
        check_output(output, file, force)
    progress.stage("Reading and calculating the joints")
    done = run_sheets(rule, read_joints(file, sheet, encoding), units, read_settings(settings), told, decimal)
    if output:
        progress.stage("Writing the results")
        write_schedule(done, output, force)
    _show_match(done)
    _show_joints(done)
    _show_cautions(done)
    _show_ratings(done)
    _show_summary(done)
    say(f"Written to {output}." if output else "To keep the results, add -o results.xlsx or -o results.csv.")
    is_check = rule.is_check and rule.name not in _RELEASED_AS_SIZINGS
    failing = is_check and done.verdict and done.verdict.needs_attention
    raise typer.Exit(NEEDS_ATTENTION if failing or done.problems or done.survey.left_out else 0)


def _places(done: "Schedule") -> list[str]:
    """Each row's number, after its sheet's name if there are several."""
    tables = done.survey.tables
    several = len({each.grid.name for each in tables}) > 1
    return [f"{each.grid.name} {line}" if several else str(line) for each in tables for line in each.lines]


def _rows(places: list[str]) -> str:
    return f"row{'s' * (len(places) > 1)} {', '.join(places[:WORST])}{', …' * (len(places) > WORST)}"


def _show_match(done: "Schedule") -> None:
    others = {
        name: "not given" + ("" if default is None else f": {figure(default)}")
        for name, _, default in [*done.rule.parameters, *done.survey.wanted.load_factors]
    }
    others |= {
        each.parameter.name: f"all rows: {figure(each.value)} {each.unit.label if each.unit else ''}"
        for each in done.common
    }
    show_columns(done.survey, others)
    if done.rule.name == "RIVET_CHECK":
        say(_ONE_PLATE, "yellow")
    say()


def _show_joints(done: "Schedule") -> None:
    """Worst first, and then their reasons. Those that cannot be calculated follow the summary."""
    from xl_joints.schedule.reasons import worst_first

    rule, lines = done.rule, _places(done)
    labels = _labels(done)
    places, most = rule.default_places, MOST_LINES
    if done.utilisation is not None:
        places, most = (
            [rule.places[name] for name in ("utilisation", "governs", "capacity") if name in rule.places],
            WORST,
        )
    order = range(len(lines)) if done.verdicts is None else worst_first(done.verdicts, done.utilisation).tolist()
    rows = list(islice((row for row in order if row not in done.problems and row not in done.survey.no_joints), most))
    if not rows:
        return
    shown = [
        ("row", [lines[row] for row in rows]),
        *((column.heading, [column.cells[row] for row in rows]) for column in labels),
        *([] if done.verdicts is None else [("verdict", done.verdicts[rows].tolist())]),
        *((done.result_headings()[place], [done.results[place].item(row) for row in rows]) for place in places),
    ]
    doubted = rule.is_check or any(each.needs_attention for each in done.counts)
    say("The worst joints:" if doubted else "The first joints:")
    table([heading for heading, _ in shown], zip(*(cells for _, cells in shown), strict=True))
    say()
    by_reason: dict[str, list[str]] = {}
    for row in rows:
        if reason := done.reason(row):
            by_reason.setdefault(reason, []).append(lines[row])
    for reason, numbers in by_reason.items():
        say(f"  {_rows(numbers)}: {reason}", "yellow")
    if by_reason:
        say()


def _show_cautions(done: "Schedule") -> None:
    if cautions := done.cautions():
        places = _places(done)
        for row, text in cautions:
            say(f"Caution, first at row {places[row]}: {text}", "yellow")
        say()


def _show_ratings(done: "Schedule") -> None:
    rated = (
        []
        if done.ratings is None
        else [(each, row) for row, each in enumerate(done.ratings.tolist()) if each is not None]
    )
    if rated:
        places, labels = _places(done), _labels(done)
        say("The lowest rating factors, as times the live load:")
        rows = [(places[row], *(each.cells[row] for each in labels), factor) for factor, row in sorted(rated)[:WORST]]
        table(["row", *(each.heading for each in labels), "rating"], rows)
        say()


def _labels(done: "Schedule") -> list["Column"]:
    return [column for column in done.survey.columns if column.meaning not in done.survey.wanted.kinds][:1]


def _show_summary(done: "Schedule") -> None:
    from xl_joints.schedule.running import ALL_LOW

    counts = ", ".join(f"{count:,} {verdict}" for verdict, count in done.counts.items())
    say(
        f"{plural(len(done.survey) - len(done.survey.no_joints), 'joint')}: {counts or f'{len(done.problems):,} could not be calculated'}."
    )
    places, by_problem = _places(done), dict[str, list[str]]()
    for row, problem in done.problems.items():
        by_problem.setdefault(problem, []).append(places[row])
    problems = [f"{_rows(rows)}: {problem}" for problem, rows in by_problem.items()] + done.survey.left_out
    say_some(problems, len(problems), "red")
    if verdict := done.verdict:
        all_low = of_list([], done.highest_utilisation) is verdict
        say(f"Verdict: {verdict}{f': {ALL_LOW}' * all_low}.", "red" if verdict.needs_attention else "green")
