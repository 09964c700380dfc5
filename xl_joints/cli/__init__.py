"""The command line: arguments and printing only. Each command imports what it needs when it runs."""

import atexit
import codecs
import gc
import os
import sys
from typing import Annotated, Any, TextIO

import typer

from xl_joints import FileError, JointError, __version__, progress

from . import addin, functions, handing_over, new, recalc, schedule
from .printing import COULD_NOT_RUN, plain_spelling, say

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(functions.calc)
app.command()(functions.functions)
app.command()(recalc.recalc)
app.command()(new.new)
app.command()(schedule.schedule)
app.command()(handing_over.export)
app.command()(handing_over.report)
app.add_typer(addin.app, name="addin")


def _show_version(asked: bool) -> None:
    if asked:
        say(f"xl-joints {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Rivets, bolts, pins, cotters, wedges and axles by the classical German handbooks.

    Exit status: 0 done; 1 done, but something needs attention; 2 could not run.
    """


class _Output:
    """Stands in for standard output, so that a full disk or a closed pipe is told from a fault of ours."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            # Typer probes a stream with empty text and ignores any error, which would hide a full disk.
            return self._stream.write(text) if text != "" else 0
        except OSError as error:
            raise self._given_up(error) from None

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            raise self._given_up(error) from None

    def _given_up(self, error: OSError) -> FileError:
        _discard(self._stream)
        cause = "the program that read it has closed the pipe" if isinstance(error, BrokenPipeError) else error.strerror
        return FileError(f"Standard output cannot be written: {cause}.")


def _discard(stream: TextIO) -> None:
    """Drops what could not be written, which Python would try again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _run() -> None:
    stream = sys.stdout
    output = sys.stdout = _Output(stream)
    try:
        with progress.shown(sys.stderr):
            app(prog_name="xl-joints", windows_expand_args=False)
    finally:
        sys.stdout = stream
        output.flush()


def main() -> None:
    codecs.register_error("xl_joints", plain_spelling)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="xl_joints")
    atexit.register(gc.freeze)  # This spares Python a slow search for cycles as it exits.
    gc.set_threshold(1_000_000, 50, 50)  # A large workbook makes millions of short-lived objects, and no cycles.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Else numpy starts an idle thread for each core.
    try:
        _run()
        return
    except (FileError, JointError) as error:
        message = str(error)
    except MemoryError:
        message = "There is not enough memory."
    except Exception as error:
        if os.environ.get("XL_JOINTS_TRACEBACK"):
            raise
        message = f"This is a fault in xl-joints: {error!r}. Set XL_JOINTS_TRACEBACK=1 to see where."
    try:
        say(f"Error: {message}", "red", error=True)
    except OSError:  # After 2>&1, only the exit status can tell.
        _discard(sys.stderr)
    sys.exit(COULD_NOT_RUN)
