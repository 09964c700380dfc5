"""Puts the add-in where Excel for Windows loads it, and takes it away again."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from xl_joints.files import FileError, write_file

from . import building
from .macros import REINSTALL_XLWINGS

_ELSEWHERE = (
    "The add-in is for Excel on Windows. On a Mac or the web, take addins/xl_joints.xlsx (see docs/lambda.md). "
    "For LibreOffice Calc, add --calc. "
    "Anywhere, `xl-joints new NAME --portable` writes a sheet that needs no add-in, and `xl-joints recalc` calculates without Excel."
)


def addin_path() -> Path:
    """Excel trusts and opens all that is in XLSTART."""
    if sys.platform != "win32":
        raise FileError(_ELSEWHERE)
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData/Roaming"
    return Path(roaming, "Microsoft", "Excel", "XLSTART", building.ADDIN_NAME)


def install() -> Path:
    path = addin_path()
    for obstacle in obstacles():
        raise FileError(" ".join(obstacle))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot make the folder {path.parent}: {error.strerror}.") from None
    write_file(path, building.addin(building.current_settings()), overwrite=True)
    return path


def remove() -> Path | None:
    """Returns the file that was removed, or None if there was none."""
    path = addin_path()
    try:
        path.unlink()
    except FileNotFoundError:
        return None
    except OSError:
        raise FileError(f"Cannot remove {path}. Close Excel and try again.") from None
    return path


def obstacles() -> Iterator[tuple[str, str]]:
    """Gives each reason why an add-in for this Python cannot work, with its cure."""
    settings = building.current_settings()
    if not building.dll_folder():
        yield "xlwings' DLLs were not found.", REINSTALL_XLWINGS
    if unreadable := [path for path in (settings.python, settings.dll_folder) if not building.dll_can_read(path)]:
        yield (
            f"{unreadable[0]} has a letter outside this system's ANSI code page, which xlwings' DLL cannot read.",
            "Install again by the steps in docs/excel.md, into a folder with plain letters, such as C:\\xl-joints-python.",
        )
