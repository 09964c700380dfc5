"""Terminal output. Users' text is never read as markup or as control codes."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from xl_joints import FileError

NEEDS_ATTENTION, COULD_NOT_RUN = 1, 2
MOST_LINES = 20

Force = Annotated[bool, typer.Option("--force", "--overwrite", "-f", help="Replace an output file that exists.")]
Book = Annotated[Path, typer.Argument(help="An .xlsx, .xlsm or .xltx workbook.", show_default=False)]
Encoding = Annotated[
    str | None, typer.Option(help="The CSV file's encoding, such as cp850, if it is not found by itself.")
]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_SPELLINGS = {
    "√": "sqrt",
    "∛": "cbrt",
    "−": "-",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "⌈": "ceil(",
    "⌉": ")",
    "″": '"',
    "⁄": "/",
}
_SPELLINGS |= {"π": "pi", "α": "alpha", "φ": "phi", "δ": "delta", "γ": "gamma", "Σ": "sum", "–": "-", "…": "..."}


def plain_spelling(error: UnicodeError) -> tuple[str, int]:
    """For a console that lacks a character, as a Windows one lacks δ and ⅝."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    parts = "".join(_SPELLINGS.get(each, each) for each in unicodedata.normalize("NFKD", character))
    spelling = _SPELLINGS.get(character) or parts.encode("ascii", "ignore").decode() or "?"
    return (" " if "/" in parts else "") + spelling, error.start + 1


def say(text: str = "", colour: str | None = None, error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    text = _CONTROL.sub(" ", text)
    if colour and stream.isatty():
        typer.secho(text, fg=colour, err=error)
    else:
        print(text, file=stream)


def say_some(lines: Sequence[str], total: int, colour: str | None = None, rest: str = "") -> None:
    for line in lines[:MOST_LINES]:
        say("  " + line, colour)
    if total > MOST_LINES:
        say(f"  … and {total - MOST_LINES:,} more{rest}", colour)


def figure(value: Any) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.6g}" if abs(value) < 1e5 or abs(value) >= 1e15 else f"{value:.0f}"
    return "" if value is None else str(value).upper() if isinstance(value, bool) else str(value)


def table(header: Sequence[str] | None, rows: Iterable[Sequence[Any]]) -> None:
    """Columns of numbers are set right. Into a file or a pipe, lines are not wrapped."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = list(rows)
    width = len(header or next(iter(cells), []))
    layout = Table(box=box.SIMPLE_HEAD if header else None, show_header=bool(header), show_edge=False, pad_edge=False)
    for place in range(width):
        numeric = any(type(row[place]) in (float, int) for row in cells)
        layout.add_column(
            Text(header[place] if header else ""), justify="right" if numeric else "left", overflow="fold"
        )
    for row in cells:
        layout.add_row(*(Text(_CONTROL.sub(" ", figure(cell))) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else 1000)
    for line in console.render_lines(layout, pad=False):
        say("".join(segment.text for segment in line).rstrip())


def read_settings(settings: Sequence[str] | None) -> dict[str, str]:
    pairs = [setting.partition("=") for setting in settings or []]
    for name, sign, _ in pairs:
        if not sign or not name.strip():
            raise FileError(f'--set takes NAME=VALUE, as in --set P=3500, not "{name}{sign}".')
    return {name.strip(): value for name, _, value in pairs}


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
