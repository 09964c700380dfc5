"""Puts the add-in where Excel for Windows loads it, takes it away again, and says why it may not work."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xl_joints.files import FileError, write_file

from . import building

_INSTALL = "Close Excel and run: xl-joints addin install"
_ELSEWHERE = (
    "The add-in is for Excel on Windows. On a Mac or the web, use the xlwings Lite plugin (see docs/excel.md). "
    "Anywhere, `xl-joints new NAME --portable` writes a sheet that needs no add-in, and `xl-joints recalc` calculates without Excel."
)


class Finding(NamedTuple):
    text: str
    cure: str = ""  # empty if all is well


def addin_path() -> Path:
    """Excel trusts and opens all that is in XLSTART."""
    if sys.platform != "win32":
        raise FileError(_ELSEWHERE)
    return Path(
        os.environ.get("APPDATA") or Path.home() / "AppData/Roaming",
        "Microsoft",
        "Excel",
        "XLSTART",
        building.ADDIN_NAME,
    )


def install() -> Path:
    path = addin_path()
    if problem := _dll_finding().cure:
        raise FileError(f"xlwings' DLLs are missing. {problem}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot make the folder {path.parent}: {error.strerror}.") from None
    write_file(path, building.addin(building.current_settings()), overwrite=True)
    return path


def remove() -> Path | None:
    """None if it was not installed."""
    path = addin_path()
    try:
        path.unlink()
    except FileNotFoundError:
        return None
    except OSError:
        raise FileError(f"Cannot remove {path}. Close Excel and try again.") from None
    return path


def diagnose() -> Iterator[Finding]:
    path, now = addin_path(), building.current_settings()
    if not path.exists():
        yield Finding("The add-in is not installed.", _INSTALL)
    elif (built := building.built_for(path)) is None:
        yield Finding(f"{path} is damaged, or is not our add-in.", _INSTALL)
    else:
        yield Finding(f"The add-in is at {path}.")
        if not Path(built.python).is_file():
            yield Finding(f"Python has moved: the add-in looks for {built.python}.", _INSTALL)
        elif Path(built.python).parent != Path(now.python).parent:
            yield Finding(f"The add-in uses another Python, {built.python}, than this one, {now.python}.", _INSTALL)
        if built.xlwings_version != now.xlwings_version:
            yield Finding(
                f"It was built for xlwings {built.xlwings_version}, but {now.xlwings_version} is installed.", _INSTALL
            )
        if built.version != now.version:
            yield Finding(
                f"It was built by xl-joints {built.version}, and lacks what is new in {now.version}.", _INSTALL
            )
    yield _dll_finding()
    if any(Path(os.environ.get("LOCALAPPDATA", ""), "Packages").glob("Microsoft.Office.Desktop_*")):
        yield Finding(
            "Excel seems to be from the Microsoft Store, and that one cannot start Python.",
            "Install Office from your Microsoft account's page instead, or use xlwings Lite or a portable sheet.",
        )


def _dll_finding() -> Finding:
    if folder := building.dll_folder():
        return Finding(f"xlwings' DLLs are in {folder}.")
    return Finding(
        "xlwings' DLLs were not found.",
        "Run: pip install --force-reinstall --no-deps xlwings==" + building.current_settings().xlwings_version,
    )
