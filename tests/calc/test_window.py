"""A person at the keyboard, in Calc's real window on a virtual screen."""

import os
import shutil
import subprocess
import time

import openpyxl
import pytest
from PIL import ImageGrab

from tests.books import named, values
from tests.conftest import program
from tests.samples import ROOT
from xl_joints import recalculate

pytestmark = [pytest.mark.sweep, pytest.mark.xdist_group("calc")]
NO_GREETINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Misc"><prop oor:name="ShowTipOfTheDay"><value>false</value></prop></item>
<item oor:path="/org.openoffice.Office.Common/Save/Document"><prop oor:name="WarnAlienFormat"><value>false</value></prop></item>
<item oor:path="/org.openoffice.Setup/Product"><prop oor:name="ooSetupLastVersion"><value>99.9</value></prop></item>
</oor:items>"""
FORMULA = '=COTTER_ROUND(3500,800,1200,640,"d")'


@pytest.fixture
def screen():
    program("xdotool")
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1280x860x24", "-ac", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield ":" + server.stdout.readline().strip()
        server.terminate()


def test_typing_a_load_and_a_formula(bare_office, screen, tmp_path):
    """The screenshots stay in the test's folder. The manual's is the first."""

    def xdotool(*arguments):
        done = subprocess.run(
            ["xdotool", *arguments], env=os.environ | {"DISPLAY": screen}, capture_output=True, text=True, timeout=120
        )
        return done.stdout.split()

    def wait_for(is_done):
        deadline = time.monotonic() + 90
        while not is_done():
            assert time.monotonic() < deadline
            time.sleep(0.3)

    def enter(place, text):
        xdotool("key", "ctrl+shift+F5", "ctrl+a")
        for typed in (place, text):
            xdotool("type", "--delay", "40", typed)
            xdotool("key", "Return", "sleep", "0.5")

    def settled(name):
        pictures = [None, ImageGrab.grab(xdisplay=screen)]
        wait_for(
            lambda: time.sleep(1) or pictures.append(ImageGrab.grab(xdisplay=screen)) or pictures[-1] == pictures[-2]
        )
        pictures[-1].save(tmp_path / name)

    bare_office.install((ROOT / "addins/xl_joints.oxt").read_bytes())
    (bare_office.folder / "profile/user/registrymodifications.xcu").write_text(NO_GREETINGS)
    book = bare_office.folder / "joint.xlsx"
    shutil.copy(ROOT / "templates/check-rivets.xlsx", book)
    before = book.read_bytes()
    command = [bare_office.bin / "soffice", "--norestore", "--nologo", book]
    with subprocess.Popen(command, env=os.environ | {"XVFB": screen}, stderr=subprocess.DEVNULL) as calc:
        try:
            wait_for(lambda: xdotool("search", "--onlyvisible", "--name", "joint.xlsx"))
            window = xdotool("search", "--onlyvisible", "--name", "joint.xlsx")[0]
            xdotool("windowmove", window, "0", "0", "windowsize", window, "1280", "860", "windowfocus", window)
            settled("opened.png")
            enter("in_P", "21000")
            enter("I3", FORMULA)
            xdotool("key", "Up", "ctrl+s")
            wait_for(lambda: book.read_bytes() != before and book.read_bytes()[-22:-18] == b"PK\x05\x06")
            settled("typed.png")
            xdotool("key", "ctrl+F2")
            wait_for(lambda: xdotool("search", "--onlyvisible", "--name", "Function Wizard"))
            time.sleep(2)
            ImageGrab.grab(xdisplay=screen).save(tmp_path / "wizard.png")
        finally:
            ImageGrab.grab(xdisplay=screen).save(tmp_path / "last.png")
            calc.terminate()
    saved = named(book)
    # With one rivet missing, the other part has the whole load at a row of three: 21000 / ((18 − 6) · 1.25 · 1000).
    assert saved["in_P"] == 21000 and saved["out_utilisation"] == pytest.approx(1.4)
    assert saved["out_verdict"].startswith("NOT OK") and recalculate(book).differences == []
    assert openpyxl.load_workbook(book).active["I3"].value == FORMULA
    assert values(book).active["I3"].value == pytest.approx(3.047, abs=5e-4)
