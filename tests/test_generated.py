"""The committed files that are generated must be what the code makes today."""

import io
import re
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from tests.books import parts
from tests.samples import ROOT
from tools.rebuild import ADDINS, TEXTS, WORKBOOKS

STALE = "out of date: run python -m tools.rebuild"


@pytest.mark.parametrize(
    "file", [pytest.param(each, marks=[pytest.mark.sweep] if "examples" in each else []) for each in TEXTS]
)
def test_text_is_current(file):
    assert (ROOT / file).read_text("utf-8") == TEXTS[file](), STALE


@pytest.mark.parametrize("file", WORKBOOKS)
@pytest.mark.sampled(39)
def test_workbook_is_current(file):
    committed, made = parts(ROOT / file), parts(WORKBOOKS[file]())
    assert list(committed) == list(made), STALE
    for name in made:
        if name.endswith(".png"):
            # Another release of matplotlib, or of its fonts, sets letters a pixel apart.
            old, new = (Image.open(io.BytesIO(each[name])) for each in (committed, made))
            assert old.info["Software"] != new.info["Software"] or old.tobytes() == new.tobytes(), STALE
        else:
            assert committed[name] == made[name], f"{name} is {STALE}"


@pytest.mark.parametrize("file", ADDINS)
@pytest.mark.sweep
def test_add_in_is_current(file):
    assert parts(ROOT / file) == parts(ADDINS[file]()), STALE


def test_no_other_workbook_is_committed():
    found = {
        path.relative_to(ROOT).as_posix()
        for folder in ("workbooks", "templates")
        for path in (ROOT / folder).rglob("[!~]*.xls*")
    }
    assert found == set(WORKBOOKS)


def test_the_readme_has_todays_count_of_reproduced_figures():
    claim = re.search(r"reproduce \d+ of the books' \d+ figures", (ROOT / "README.md").read_text("utf-8"))[0]
    assert claim in (ROOT / "docs/examples.md").read_text("utf-8")


@pytest.mark.sweep
def test_a_rebuild_of_one_sheet_makes_it_and_its_portable_copy_only(tmp_path):
    for folder in ("tools", "tests", "xl_joints"):
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def rebuild(name):
        command = [sys.executable, "-m", "tools.rebuild", name]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert "2 of 2" in rebuild("ec3-pin").stdout
    made = {file for file in WORKBOOKS if (tmp_path / file).exists()}
    assert made == {"templates/ec3-pin.xlsx", "templates/portable/ec3-pin.xlsx"}
    assert (unknown := rebuild("ec4-pin")).returncode == 2 and "ec4-pin" in unknown.stderr


def test_a_rebuild_gives_the_same_bytes():
    make = WORKBOOKS["workbooks/reuleaux-wedge.xlsx"]
    assert make() == make()
