"""The arguments and options that several commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from xl_joints import FileError

Force = Annotated[bool, typer.Option("--force", "--overwrite", "-f", help="Replace an output file that exists.")]
Book = Annotated[Path, typer.Argument(help="An .xlsx, .xlsm or .xltx workbook.")]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="HEADING=NAME", help="What a column holds, perhaps with its unit: Load=P [t]."),
]
Encoding = Annotated[str | None, typer.Option(help="The CSV file's encoding, such as cp850, if it is misread.")]


def read_settings(
    settings: Sequence[str] | None, usage: str = "--set takes NAME=VALUE, as in --set P=3500"
) -> dict[str, str]:
    pairs = [setting.partition("=") for setting in settings or []]
    for name, sign, _ in pairs:
        if not sign or not name.strip():
            raise FileError(f'{usage}, not "{name}{sign}".')
    return {name.strip(): value for name, _, value in pairs}


def read_columns(columns: Sequence[str] | None) -> dict[str, str]:
    """Splits at the last equals sign, since a heading may have one of its own."""
    usage = "--column takes HEADING=NAME, as in --column Rust=loss"
    read_settings(columns, usage)
    return {heading.strip(): name for heading, _, name in (each.rpartition("=") for each in columns or [])}
