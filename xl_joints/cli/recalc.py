"""The command `recalc`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xl_joints import FileError
from xl_joints.core.units import SYSTEMS

from .printing import (
    COULD_NOT_RUN,
    NEEDS_ATTENTION,
    Encoding,
    Force,
    figure,
    plural,
    read_settings,
    say,
    say_some,
    table,
)

if TYPE_CHECKING:
    from xl_joints.recalc import Recalculation


def recalc(
    paths: Annotated[
        list[str], typer.Argument(help="Workbooks, folders, or patterns such as *.xlsx.", show_default=False)
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The copy to write; a folder for several.")
    ] = None,
    in_place: Annotated[bool, typer.Option("--in-place", help="Store the values in the workbooks themselves.")] = False,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change an input first: a defined name, or Sheet!A1."),
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 if a stored value differs.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line, one a workbook.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="Workbooks at a time; one a processor if left out.")] = None,
    cases: Annotated[Path | None, typer.Option(help="A CSV file of inputs: run the workbook for each row.")] = None,
    encoding: Encoding = None,
    force: Force = False,
) -> None:
    """Recalculate workbooks without Excel. Without -o or --in-place, only print the results."""
    from xl_joints.recalc.batch import Job, find_workbooks, outputs_in, run_jobs

    if output and in_place:
        raise FileError("Give -o or --in-place, not both.")
    inputs, files = read_settings(settings), find_workbooks(paths)
    several = list(files) != [Path(path) for path in paths] or len(files) > 1
    if cases:
        if len(files) > 1 or in_place or check:
            raise FileError("--cases takes one workbook, and goes with neither --in-place nor --check.")
        return _run_cases(next(iter(files)), cases, inputs, output, as_json, encoding, force)
    into_folder = output and (len(files) > 1 or output.is_dir() or (several and not output.suffix))
    outputs = outputs_in(output, files) if output and into_folder else dict.fromkeys(files, output)
    finished = run_jobs([Job(file, outputs[file], inputs, in_place, force) for file in files], jobs)
    if len(files) > 1 and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        finished = iter(track(finished, "Recalculating", len(files), console=Console(stderr=True), transient=True))
    by_file = {outcome.file: outcome for outcome in finished}
    outcomes = [by_file[file] for file in files]
    attention = sum(bool(each.errors or each.doubts or (check and each.difference_count)) for each in outcomes)
    failed = sum(each.failure is not None for each in outcomes)
    for outcome in outcomes:
        if as_json:
            print(json.dumps(outcome.to_json()))
        elif outcome.failure:
            say(f"Error: {outcome.failure}", "red", error=True)
        else:
            _show(outcome, check, in_full=len(outcomes) == 1)
            _point_out_own_units(outcome, inputs)
    if len(outcomes) > 1 and not as_json:
        fine = len(outcomes) - attention - failed
        say(
            f"\n{plural(len(outcomes), 'workbook')}: {fine} in order, {attention} to look at, {failed} could not be recalculated."
        )
    raise typer.Exit(COULD_NOT_RUN if failed == len(outcomes) else NEEDS_ATTENTION if attention or failed else 0)


def _show(outcome: "Recalculation", check: bool, in_full: bool) -> None:
    for title, entries in [("input", outcome.inputs), ("result", outcome.results)] if in_full else []:
        if entries:
            doubted = dict(outcome.doubts)
            rows = [
                (each.name, each.value, each.unit, "IN DOUBT " * (each.cell in doubted) + each.meaning)
                for each in entries
            ]
            table([title, "value", "unit", "meaning"], rows)
            say()
    findings = [plural(outcome.formula_count, "formula")]
    if check:
        findings.append(
            f"{plural(outcome.difference_count, 'stored value')} out of date"
            if outcome.difference_count
            else "stored values up to date"
        )
    findings += [
        plural(len(found), noun) for noun, found in (("error", outcome.errors), ("doubt", outcome.doubts)) if found
    ]
    if outcome.output:
        findings.append(f"written to {outcome.output}")
    say(f"{outcome.file}: {', '.join(findings)}")
    rest = "; --json lists them"
    if check:
        lines = [
            f"{cell} holds {figure(old) or 'no value'}, but comes to {figure(new)}"
            for cell, old, new in outcome.differences
        ]
        say_some(lines, outcome.difference_count, "yellow", rest)
    # The causes come before the cells that merely depend on them.
    errors = [f"{cell}: {message}" for cell, message in outcome.errors]
    causes = [line for line in errors if " is the error #" not in line] or errors
    say_some(causes, len(causes), "red", rest)
    if passed_on := len(errors) - len(causes):
        say(f"  … and {plural(passed_on, 'call')} with an error for an argument{rest}", "red")
    doubts = sorted(outcome.doubts, key=lambda doubt: doubt.reason.startswith("it depends"))
    say_some([f"{cell} is in doubt: {reason}." for cell, reason in doubts], len(doubts), "yellow", rest)


def _point_out_own_units(outcome: "Recalculation", inputs: dict[str, str]) -> None:
    """Beside --set units=kN-mm, a bare P=60 looks as if it were in kN."""
    given = {name.lower().removeprefix("in_"): text for name, text in inputs.items()}
    system = SYSTEMS.get(given.get("units", ""))
    for name, value, unit, _, _ in outcome.inputs if system else []:
        if (
            unit
            and system
            and unit not in map(system.label, system.units)
            and given.get(name.lower(), "x").strip()[-1:].isdigit()
        ):
            say(
                f"Note: {name} is {figure(value)} {unit}; units is for the results alone. Write a unit after the number to change it.",
                "yellow",
            )


def _run_cases(
    book: Path,
    file: Path,
    inputs: dict[str, str],
    output: Path | None,
    as_json: bool,
    encoding: str | None,
    force: bool,
) -> None:
    from xl_joints.csv_files import write_csv
    from xl_joints.files import check_target
    from xl_joints.recalc.cases import case_table, each_case, read_cases

    if output:
        if output.suffix.lower() != ".csv":
            raise FileError(f"The results of --cases are a CSV table: {output.name} must end in .csv.")
        check_target(output, force)
    cases = read_cases(file, encoding)
    for note in cases.notes:
        say(note, "yellow", error=True)
    outcomes = list(each_case(book, cases, inputs))
    header, rows = case_table(cases, outcomes)
    if output:
        write_csv(output, header, list(zip(*rows, strict=True)), cases.delimiter, cases.mark, force)
    troubled = [f"case {number}: {case.problem}" for number, case in enumerate(outcomes, 1) if case.problem]
    if as_json:
        for case, row in zip(outcomes, rows, strict=True):
            errors = [{"cell": cell, "message": message} for cell, message in case.errors]
            doubts = [{"cell": cell, "reason": reason} for cell, reason in case.doubts]
            print(
                json.dumps(
                    {
                        "file": str(book),
                        "case": dict(zip(header, row, strict=True)),
                        "errors": errors,
                        "doubts": doubts,
                    },
                    default=str,
                )
            )
    else:
        if not output:
            _show_cases(header[:-1], [row[:-1] for row in rows])
        say(
            f"{plural(len(rows), 'case')}, {len(troubled)} with a problem"
            + (f"; written to {output}" if output else "")
        )
        say_some(troubled, len(troubled), "red")
    raise typer.Exit(NEEDS_ATTENTION if troubled else 0)


def _show_cases(header: list[str], rows: list[list[object]]) -> None:
    """A few cases with many results read better with a column a case."""
    if len(rows) > 8 or len(header) <= 8:
        return table(header, rows)
    return table(["", *(f"case {number}" for number in range(1, len(rows) + 1))], zip(header, *rows, strict=True))
