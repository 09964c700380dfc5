"""The package as a new user and a new maintainer meet it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import venv

import pytest

from tests.conftest import missing, program
from tests.samples import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)


def manual_commands(*languages):
    lines = [
        line for page in PAGES for each in languages for block in blocks(page, each) for line in block.splitlines()
    ]
    return [part for line in lines for part in line.split(" && ") if part.startswith("xl-joints")]


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.sweep
def test_the_manual_runs_as_written_from_a_new_environment(source, wheel, tmp_path):
    if not os.environ.get("CI"):
        pytest.skip("downloads every dependency twice; set CI=true to run it")
    if source == "git" and not (program("git") and (ROOT / ".git").exists()):
        missing("needs a git checkout")
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run(
        [scripts / "python", "-m", "pip", "install", "--quiet", wheel if source == "wheel" else f"git+{ROOT.as_uri()}"],
        check=True,
    )
    for folder in ("workbooks", "templates", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / "my joints ä" / folder)
    commands = [shlex.split(line) for line in manual_commands("sh")]
    commands += [
        ["python", "-c", block] for page in PAGES if page.stem != "architecture" for block in blocks(page, "python")
    ]
    assert len(commands) > 15
    # As on Windows: a console in cp1252, and a file opened without an encoding would be read in that too.
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONWARNDEFAULTENCODING": "1", "PYTHONPATH": ""}
    for name, *arguments in commands:
        done = subprocess.run(
            [scripts / name, *arguments],
            cwd=tmp_path / "my joints ä",
            env=environment,
            capture_output=True,
            encoding="cp1252",
        )
        one_joint_fails = arguments[0] == "schedule"
        assert (
            done.returncode == one_joint_fails
            and done.stdout
            and not re.search(r"xl_joints.*EncodingWarning", done.stderr)
        ), (arguments, done.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = [target for target in re.findall(r"\]\((?!https:)([^)#]*)[^)]*\)", page.read_text("utf-8")) if target]
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_a_function_added_as_the_architecture_says_reaches_every_door(tmp_path):
    for folder in ("xl_joints", "tools"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with (tmp_path / "xl_joints" / "joints" / "bolts" / "sizing.py").open("a", encoding="utf-8") as module:
        module.write("\n\n" + blocks(ROOT / "docs" / "architecture.md", "python")[0])
    script = """
import openpyxl, pandas, xl_joints
from tools import reference
from xl_joints.excel import macros, udfs
book = openpyxl.Workbook()
book.active.append([1000, "=WASHER_SIDE(A1,40)"])
book.save("book.xlsx")
xl_joints.export_workbook("book.xlsx", "copy.xlsx")
assert xl_joints.washer_side(1000, 40).side == udfs.WASHER_SIDE(1000.0, 40.0) == xl_joints.recalculate("book.xlsx")["Sheet!B1"] == 5
assert xl_joints.run_schedule(pandas.DataFrame({"Load": [1000], "pressure": [40]}), "WASHER_SIDE")["side [cm]"][0] == 5
assert "SQRT(A1/40)" in openpyxl.load_workbook("copy.xlsx").active["B1"].value
assert xl_joints.write_report("book.xlsx", "report.html").worked[0].lines[0].value == "5 cm"
assert "WASHER_SIDE" in reference.reference_page() and "Function WASHER_SIDE(" in macros.functions_module()
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
