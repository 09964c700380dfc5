"""Says why the add-in may not work, and tries it as far as that can be done without Excel."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from . import building, installing
from .dll import dll_name
from .macros import Settings

_INSTALL = "Close Excel and run: xl-joints addin install"
_OTHER_WAYS = "use xlwings Lite or a portable sheet"
_LONGEST_WAIT = 60  # seconds
_UNUSED_CLSID = "{00000000-0000-0000-0000-000000000001}"
# This is Defender's rule against Office's child processes. A user, a group policy and Intune each set it under another key.
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_BLOCKING = ("1", "6")  # Mode 6 blocks with a warning.
_RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_DEFENDER_VALUES = [
    (rf"SOFTWARE\{_RULES}", _CHILD_PROCESS_RULE),
    (rf"SOFTWARE\Policies\{_RULES}", _CHILD_PROCESS_RULE),
    (r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager", "ASRRules"),
]


class Finding(NamedTuple):
    text: str
    cure: str = ""  # It is empty if all is well.


def diagnose() -> Iterator[Finding]:
    path = installing.addin_path()
    if not path.exists():
        yield Finding("The add-in is not installed.", _INSTALL)
    elif (built := building.built_for(path)) is None:
        yield Finding(f"{path} is damaged, or is not our add-in.", _INSTALL)
    else:
        yield Finding(f"The add-in is at {path}.")
        yield from (outdated := list(_outdated(built)))
        if not outdated:
            yield _trial_call(path, built)
    yield from (Finding(*each) for each in installing.obstacles())
    if any(Path(os.environ.get("LOCALAPPDATA", ""), "Packages").glob("Microsoft.Office.Desktop_*")):
        yield Finding(
            "Excel seems to be from the Microsoft Store, and that one cannot reach Python.",
            f"Install Office from your Microsoft account's page instead, or {_OTHER_WAYS}.",
        )
    if _defender_blocks():
        yield Finding(
            'Defender\'s rule "Block all Office applications from creating child processes" is on, so Excel may not start Python.',
            f"Ask your administrator to exclude {sys.executable} from that rule, or {_OTHER_WAYS}.",
        )


def _outdated(built: Settings) -> Iterator[Finding]:
    now = building.current_settings()
    if not Path(built.python).is_file():
        yield Finding(f"Python has moved: the add-in looks for {built.python}.", _INSTALL)
    elif Path(built.python).parent != Path(now.python).parent:
        yield Finding(f"The add-in uses another Python, {built.python}, than this one, {now.python}.", _INSTALL)
    if built.xlwings_version != now.xlwings_version:
        yield Finding(f"It is for xlwings {built.xlwings_version}, but {now.xlwings_version} is installed.", _INSTALL)
    if built.version != now.version:
        yield Finding(f"It was built by xl-joints {built.version}, and lacks what is new in {now.version}.", _INSTALL)


def _trial_call(addin: Path, built: Settings) -> Finding:
    command = building.start_command(addin)
    dll = str(Path(built.dll_folder, dll_name(built.xlwings_version)))
    answer = _output([sys.executable, "-P", "-m", "xl_joints.excel.dll", dll, command])
    if answer == "1 5/8":
        return Finding(f"xlwings' DLL started {built.python}, and WHITWORTH_NEXT(3.39) chose {answer}.")
    # The DLL hides what Python printed before it ended.
    said = _output(command.replace("$(CLSID)", _UNUSED_CLSID)) if "exited" in answer else ""
    cause = (said.splitlines()[-1:] or answer.splitlines()[:1] or ["no answer"])[0]
    cure = "Install xl-joints again by the steps in docs/excel.md."
    if _is_conda():
        cure = "This Python is conda's, which Excel starts without activating it. Install xl-joints into a Python from python.org."
    return Finding(f"A call through xlwings' DLL failed: {cause}", cure)


def _is_conda() -> bool:
    return any(Path(prefix, "conda-meta").is_dir() for prefix in (sys.prefix, sys.base_prefix))


def _output(command: list[str] | str) -> str:
    """Runs a command and returns what it printed. It gets Excel's PATH, which lacks what activating conda added."""
    folders = os.environ.get("PATH", "").split(os.pathsep)
    plain = [each for each in folders if not (_is_conda() and Path(each).is_relative_to(sys.base_prefix))]
    # The output goes to a file, since reading a pipe would wait for every process that has inherited it.
    with tempfile.TemporaryFile() as output:
        try:
            environment = os.environ | {"PATH": os.pathsep.join(plain)}
            subprocess.run(command, input=b"", stdout=output, stderr=output, env=environment, timeout=_LONGEST_WAIT)
        except subprocess.TimeoutExpired:
            return f"Python did not answer within {_LONGEST_WAIT} seconds."
        except OSError as error:
            return str(error)
        output.seek(0)
        return output.read().decode(errors="replace").strip()


def _defender_blocks() -> bool:
    for key, name in _DEFENDER_VALUES:
        with suppress(ImportError, OSError):
            registry = import_module("winreg")
            access = registry.KEY_READ | registry.KEY_WOW64_64KEY
            with registry.OpenKey(registry.HKEY_LOCAL_MACHINE, key, 0, access) as opened:
                value = str(registry.QueryValueEx(opened, name)[0]).lower()
            if any(value == mode or f"{_CHILD_PROCESS_RULE}={mode}" in value for mode in _BLOCKING):
                return True
    return False
