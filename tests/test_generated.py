"""The committed files that are generated must be what the code makes today."""

import io

import pytest
from PIL import Image

from tests.books import parts
from tests.samples import ROOT
from tools.rebuild import TEXTS, WORKBOOKS

STALE = "out of date: run python -m tools.rebuild"


@pytest.mark.parametrize("file", TEXTS)
@pytest.mark.sampled(2)
def test_text_is_current(file, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert (ROOT / file).read_text("utf-8") == TEXTS[file](), STALE


@pytest.mark.parametrize("file", WORKBOOKS)
@pytest.mark.sampled(13)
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


def test_no_other_workbook_is_committed():
    found = {
        path.relative_to(ROOT).as_posix()
        for folder in ("workbooks", "templates")
        for path in (ROOT / folder).rglob("[!~]*.xls*")
    }
    assert found == set(WORKBOOKS)


def test_a_rebuild_gives_the_same_bytes():
    make = WORKBOOKS["workbooks/reuleaux-wedge.xlsx"]
    assert make() == make()
