"""The commands under `addin`."""

from pathlib import Path
from typing import Annotated

import typer

from xl_joints.files import FileError, write_file

from .options import Force
from .printing import NEEDS_ATTENTION, say

app = typer.Typer(help="Manage the add-in for Excel on Windows.", no_args_is_help=True, rich_markup_mode=None)


@app.command()
def build(
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path("xl_joints.xlam"),
    force: Force = False,
) -> None:
    """Write the add-in, set to this Python, without installing it."""
    from xl_joints.excel import building

    if output.suffix.lower() != ".xlam":
        raise FileError(f"{output.name} must end in .xlam.")
    settings = building.current_settings()
    write_file(output, building.addin(settings), force)
    say(f"Wrote {output}, set to {settings.python} and xlwings {settings.xlwings_version}.")


@app.command()
def install() -> None:
    """Install the add-in, or bring it up to date."""
    from xl_joints.excel import installing

    say(f"Installed {installing.install()}.\nRestart Excel, then try =WHITWORTH_NEXT(3.39) in a cell: it gives 4.1275.")


@app.command()
def remove() -> None:
    """Remove the add-in."""
    from xl_joints.excel import installing

    path = installing.remove()
    say(f"Removed {path}." if path else "The add-in was not installed.")


@app.command()
def doctor() -> None:
    """Try a call as the add-in makes it, and look for the usual reasons why that fails."""
    from xl_joints.excel.doctor import diagnose

    findings = list(diagnose())
    for text, cure in findings:
        say(f"PROBLEM  {text}\n         {cure}" if cure else f"ok       {text}", "red" if cure else None)
    if any(cure for _, cure in findings):
        raise typer.Exit(NEEDS_ATTENTION)
    say("No fault found. Excel itself was not started: there, =JOINTS_STATUS() says whether it can start Python.")
