import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def missing(reason):
    """A user may lack a tool; CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Of a `sampled(n)` test, every nth case is for the default run, and the others are for the sweep."""
    seen = Counter()
    for item in items:
        if sampled := item.get_closest_marker("sampled"):
            if seen[item.function] % sampled.args[0]:
                item.add_marker(pytest.mark.sweep)
            seen[item.function] += 1


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or missing(f"needs {names[0]} on the PATH")


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in a process of its own, in the test's folder."""

    def run(*arguments, env=None):
        environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | (env or {})
        done = subprocess.run(
            [sys.executable, "-m", "xl_joints", *map(str, arguments)],
            capture_output=True,
            cwd=tmp_path,
            env=environment,
            encoding=environment["PYTHONIOENCODING"],
            timeout=300,
        )
        done.text = done.stdout + done.stderr
        assert "Traceback" not in done.text and "fault in xl-joints" not in done.text, done.text
        return done

    return run


@pytest.fixture(scope="session")
def excel_saved():
    """The folder of workbooks that Excel saved. They are not in the repository, so even CI skips if none is named."""
    if not (folder := os.environ.get("XL_JOINTS_EXCEL_SAVED")):
        pytest.skip("needs the workbooks that Excel saved: set XL_JOINTS_EXCEL_SAVED, as docs/measurements.md says")
    if not any(Path(folder).glob("*.xlsx")):
        pytest.fail(f"XL_JOINTS_EXCEL_SAVED names {folder}, which has no workbooks")
    return Path(folder)


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    command = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "--outdir",
        folder,
        Path(__file__).parent.parent,
    ]
    subprocess.run(command, check=True, capture_output=True)
    return next(folder.glob("*.whl"))
