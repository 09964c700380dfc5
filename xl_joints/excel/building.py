"""Builds the add-in, and workbooks that carry its macros, from the xlwings that is installed."""

import ctypes
import sys
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any, cast

from pyopenvba import ExcelFile
from pyopenvba.vba import VBAModuleKind

from xl_joints import __version__
from xl_joints.xlsx.editing import SPREADSHEET_TYPES, Edit
from xl_joints.xlsx.package import CONTENT_TYPES, Package

from . import macros
from .dll import as_the_dll_reads, dll_name
from .macros import Settings

ADDIN_NAME = "xl_joints.xlam"
_QUICKSTART = Path(str(metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam")))


def dll_folder() -> Path | None:
    """Finds where pip put xlwings' DLLs: beside Python, in a virtual environment's root, or in the user's own folder."""
    name = dll_name(metadata.version("xlwings"))
    recorded = [Path(str(file.locate())).resolve() for file in metadata.files("xlwings") or [] if file.name == name]
    usual = [folder / name for folder in Path(sys.executable).parents[:2]]
    return next((path.parent for path in recorded + usual if path.is_file()), None)


def current_settings() -> Settings:
    python, folder = (_for_the_dll(str(path)) for path in (sys.executable, dll_folder() or sys.prefix))
    return Settings(python, folder, metadata.version("xlwings"), __version__)


def dll_can_read(path: str) -> bool:
    """The DLL knows only the system's ANSI code page, which exists on Windows alone."""
    try:
        return as_the_dll_reads(path).decode("mbcs") == path
    except LookupError:
        return True


def _for_the_dll(path: str) -> str:
    """Replaces a path that the DLL cannot read by its short name, which is ASCII, if the drive keeps one."""
    if dll_can_read(path):
        return path
    short, windows = ctypes.create_unicode_buffer(1024), cast(Any, ctypes)
    return short.value if windows.windll.kernel32.GetShortPathNameW(path, short, len(short)) else path


def addin(settings: Settings) -> bytes:
    return _with_macros(_QUICKSTART.read_bytes(), ".xlam", "addin_events", settings)


def macro_workbook(content: bytes, settings: Settings) -> bytes:
    """Turns an xlsx file into an xlsm that needs no add-in."""
    edit = Edit(Package(content, "the workbook"))
    edit[CONTENT_TYPES] = edit[CONTENT_TYPES].replace(
        f"{SPREADSHEET_TYPES}.sheet.main+xml", "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
    )
    return _with_macros(edit.package.changed(edit.changes), ".xlsm", "workbook_events", settings)


def _with_macros(content: bytes, suffix: str, events: str, settings: Settings) -> bytes:
    with ExcelFile(_QUICKSTART) as quickstart:
        theirs, dictionary = quickstart.get_module("xlwings"), quickstart.get_module("Dictionary")
    modules = {
        "xlwings": macros.bound_xlwings(theirs, settings),
        "JointsFunctions": macros.functions_module(),
        "JointsBridge": macros.bridge_module(),
        "JointsBinding": macros.binding_module(),
        "JointsHelp": macros.help_module(),
        "JointsNotice": macros.notice_module(),
        "ThisWorkbook": macros.source_file(events),
    }
    with tempfile.TemporaryDirectory() as folder:
        plain, built = Path(folder, "plain" + suffix), Path(folder, "built" + suffix)
        plain.write_bytes(content)
        with ExcelFile(plain) as file:
            if file.has_vba_project():
                file.vba_project().delete_module("Module1")  # This is xlwings' sample macro.
            else:
                file.add_vba_project().add_module("Dictionary", dictionary, kind=VBAModuleKind.other)
            for name, source in modules.items():
                put = file.set_module if name in file.module_names() else file.vba_project().add_module
                put(name, source.replace("\n", "\r\n"))
            file.save(built)
        return built.read_bytes()


def start_command(path: Path) -> str:
    with ExcelFile(path) as file:
        return macros.command_in(file.get_module("xlwings"))


def built_for(path: Path) -> Settings | None:
    """Reads an add-in's settings, or returns None if the file is not our add-in."""
    try:
        with ExcelFile(path) as file:
            return macros.settings_in(file.get_module("xlwings"))
    except Exception:  # Whatever is wrong with the file, the cure is to install again.
        return None
