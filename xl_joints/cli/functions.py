"""The commands `calc` and `functions`."""

import textwrap
from typing import Annotated, Any

import typer

from xl_joints import CellError
from xl_joints.cells import call, explain
from xl_joints.cells.call import split_arguments
from xl_joints.cells.picks import places_for, read_pick
from xl_joints.core.rule import Rule
from xl_joints.core.units import BOOKS, read_system
from xl_joints.joints import CATALOGUE, FAMILIES, find_rule

from .printing import NEEDS_ATTENTION, figure, say, table

_VIEW_HEADERS = {
    "table": ["result", "meaning", "value", "unit"],
    "steps": ["equation", "numbers", "value", "unit", "source"],
}


def calc(
    formula: Annotated[str, typer.Argument(help="As in a cell: COTTER_ROUND(3500,800,1200,640)", show_default=False)],
) -> None:
    """Calculate one formula."""
    from xl_joints.recalc.formula import calculate_formula

    answer = calculate_formula(formula)
    rows = answer.value if isinstance(answer.value, list) else [[answer.value]]
    has_error = any(isinstance(cell, CellError) for row in rows for cell in row)
    problems = [
        f"{rule.name}: {why}" for rule, arguments in answer.calls if has_error and (why := explain(rule, arguments))
    ]
    if answer.is_one_call and not isinstance(answer.value, CellError):
        _show_call(*answer.calls[-1], rows)
    else:
        _show_rows(rows)
    for problem in problems[:1]:
        say(problem, "red")
    if answer.doubt:
        say(f"In doubt: {answer.doubt}.", "yellow")
    if problems or answer.doubt or isinstance(answer.value, CellError):
        raise typer.Exit(NEEDS_ATTENTION)


def _show_rows(rows: list[list[Any]]) -> None:
    if len(rows) == len(rows[0]) == 1:
        say(figure(rows[0][0]))
    else:
        table(None, rows)


def _show_call(rule: Rule, arguments: list[Any], rows: list[list[Any]]) -> None:
    values, pick, units = split_arguments(rule, arguments)
    if rule.plain or isinstance(pick, list) or isinstance(units, list) or read_pick(rule, pick) == "why":
        return _show_rows(rows)
    places = places_for(rule, pick)
    if places is None:
        return table(_VIEW_HEADERS[read_pick(rule, pick)], rows)
    results, label = [rule.results[place] for place in places], (read_system(units) or BOOKS).label
    if len(rows[0]) != len(results):
        return _show_rows(rows)
    if len(rows) > 1:
        return table(
            [f"{name} [{label(kind.dimension)}]" if kind.dimension else name for name, kind, _ in results], rows
        )
    table(
        None,
        [
            (name, value, label(kind.dimension), kind.meaning)
            for (name, kind, _), value in zip(results, rows[0], strict=True)
        ],
    )
    if (cautions := call(rule, [*values, "why", units])) != "OK":
        say(f"Caution: {cautions}", "yellow")
    return None


def functions(
    name: Annotated[str | None, typer.Argument(help="A function to explain.", show_default=False)] = None,
) -> None:
    """List the functions, or explain one."""
    if name is None:
        for family, title in FAMILIES.items():
            say(title, "cyan")
            table(
                None,
                [(f"  {rule.name:<15}", rule.description[0]) for rule in CATALOGUE.values() if rule.family == family],
            )
        say("\nFor the arguments and results of one: xl-joints functions COTTER_ROUND")
        return
    rule = find_rule(name)
    say(rule.signature, "cyan")
    for paragraph in [*rule.description, f"Source: {rule.source}."]:
        say("\n" + textwrap.fill(paragraph, 100))
    say()
    table(["argument", "meaning", "kind", "valid", "default"], [each.described() for each in rule.parameters])
    if not rule.plain:
        say()
        table(["result", "meaning", "kind", "given"], rule.described_results())
