import csv
import json
import shutil

import pytest

from tests.books import values, write_book
from tests.recalc.sheets import new_sheet
from tests.samples import ROOT


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "roof" / "north [old]").mkdir(parents=True)
    write_book(tmp_path / "roof" / "good.xlsx", {"A1": 7200, "A2": "=BOLT_CORE(A1,800)"})
    write_book(tmp_path / "roof" / "north [old]" / "odd.XLSX", {"A1": "=BOLT_CORE(0,800)", "A2": "=MYSTERY()"})
    (tmp_path / "roof" / "broken.xlsx").write_text("not a workbook")
    (tmp_path / "roof" / "~$lock.xlsx").write_text("a lock")
    return tmp_path


def test_a_folder_with_a_bad_file(cli, folder):
    done = cli("recalc", "roof", "-o", "copies", "--jobs", "2", "--json")
    broken, good, odd = map(json.loads, done.stdout.splitlines())
    assert (
        done.returncode == 1 and "not an Excel workbook" in broken["failure"] and good["errors"] == good["doubts"] == []
    )
    assert (odd["errors"][0]["cell"], odd["doubts"][0]["cell"]) == ("Sheet!A1", "Sheet!A2")
    assert values(folder / "copies" / "good.xlsx").active["A2"].value == pytest.approx(3.3851375)
    assert (folder / "copies" / "north [old]" / "odd.XLSX").exists()
    assert (
        "3 workbooks: 1 ERROR, 1 SIZED, 1 could not be recalculated. Errors, doubts or stale values in 1."
        in cli("recalc", "roof").stdout
    )


def test_an_example_says_first_what_it_reproduces_and_then_what_our_checks_find(cli):
    # Barkhausen prints four figures for each cotter, of which the square one's h is a misprint. Both fail in bending.
    books = [ROOT / "workbooks" / f"barkhausen-cotter-{shape}.xlsx" for shape in ("round", "square")]
    done = cli("recalc", *books, "--check")
    lines = [line.strip() for line in done.stdout.splitlines()]
    assert done.returncode == 0 and lines[2].startswith("NOT OK")
    assert lines[1] == "We reproduce 4 of the book's 4 figures, within 2%. Our added checks find:"
    assert lines[-3].startswith("We reproduce 7 of the books' 8 figures.") and lines[-1] == "2 workbooks: 2 NOT OK."
    assert cli("recalc", books[0]).stdout.count("We reproduce") == 1
    changed = cli("recalc", books[0], "--set", "P=4000").stdout
    assert "We reproduce" not in changed and "no longer the book's" in changed


def test_patterns_check_and_in_place(cli, folder):
    before = (folder / "roof" / "good.xlsx").read_bytes()
    done = cli("recalc", "roof/g*.xlsx", "--check")
    assert done.returncode == 1 and "Sheet!A2 holds no value, but comes to 3.38514" in done.stdout
    assert (folder / "roof" / "good.xlsx").read_bytes() == before
    assert (
        cli("recalc", "**/g*.xlsx", "--in-place").returncode
        == cli("recalc", "roof/good.xlsx", "--check").returncode
        == 0
    )
    assert cli("recalc", "roof/north [old]").returncode == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nothing.xlsx"], "does not exist"),
        (["*.xlsm"], "No workbook matches"),
        (["roof/broken.xlsx"], "not an Excel workbook"),
        (["roof/good.xlsx", "-o", "out.xlsm"], "must end in .xlsx"),
        (["roof/good.xlsx", "-o", "out.xlsx", "--in-place"], "not both"),
        (["roof/good.xlsx", "--set", "P"], "NAME=VALUE"),
        (["roof", "-o", "out.xlsx"], "folder"),
    ],
)
@pytest.mark.sampled(5)
def test_could_not_run(cli, folder, arguments, cause):
    done = cli("recalc", *arguments)
    assert done.returncode == 2 and cause in done.stderr


def test_cases(cli, tmp_path):
    shutil.copy(ROOT / "templates" / "bolt.xlsx", tmp_path)
    (tmp_path / "cases.csv").write_text("Case;P [t];s1\n=1+1;7,2;\nanchor;12;800\nbad;x;800\n", "utf-16")
    done = cli("recalc", "bolt.xlsx", "--cases", "cases.csv", "-o", "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert done.returncode == 1 and [(row["Case"], row["core [cm]"][:5]) for row in rows] == [
        ("'=1+1", "3,385"),
        ("anchor", "4,370"),
        ("bad", ""),
    ]
    assert "not a number" in rows[2]["problem"]
    (tmp_path / "cases.csv").write_text("Pp,s1\n1,2\n")
    assert 'no input "Pp"' in cli("recalc", "bolt.xlsx", "--cases", "cases.csv").stderr


def test_an_errors_cause_is_not_buried_under_the_calls_that_pass_it_on(cli, tmp_path):
    cells = {f"A{row}": "=BOLT_CORE(A40,800)" for row in range(1, 31)}
    write_book(tmp_path / "book.xlsx", cells | {"A40": '=UNIT_CONVERT(1,"mm","kgf")'})
    shown = cli("recalc", "book.xlsx").stdout
    assert "Sheet!A40: UNIT_CONVERT" in shown and "30 calls with an error" in shown and "BOLT_CORE:" not in shown


@pytest.mark.parametrize(
    ("settings", "statuses", "shown"),
    [
        ([], (0, 0), "  OK: "),
        (["P=90 t", "size_adopted=1 5/8"], (0, 1), "u_core (core of the thread in tension) is"),
        (["s1=800 MPa"], (0, 1), "was kgf/cm² meant?"),
        (["P=5 mm"], (1, 1), "P (the load) must be"),
        (["P=6000", "units=kN-mm"], (0, 1), "P is 6000 kgf, which is 58.8399 kN, and not 6000 kN"),
    ],
)
@pytest.mark.sampled(5)
def test_the_verdict_its_reason_once_and_strict(cli, tmp_path, settings, statuses, shown):
    command = ["recalc", new_sheet("bolt", tmp_path), *(f"--set={each}" for each in settings)]
    done = cli(*command)
    assert (done.returncode, cli(*command, "--strict", "--json").returncode) == statuses
    assert done.stdout.count(shown) == 1 and "UNIT_CONVERT" not in done.stdout and "Calculation!" not in done.stdout


def test_cases_count_verdicts(cli, tmp_path):
    (tmp_path / "cases.csv").write_text("P,s1 [kgf/cm²]\n7200,800\n90000,800\n90000,800\n7200,800 MPa\n", "utf-8")
    command = ["recalc", new_sheet("bolt", tmp_path), "--cases", "cases.csv", "--set", "size_adopted=1 5/8"]
    done = cli(*command)
    assert done.returncode == 0 and "4 cases: 2 NOT OK, 1 CHECK INPUT, 1 OK" in done.stdout
    assert "cases 2, 3: u_core" in done.stdout
    done = cli(*command, "--strict", "--json", "--set", "units=kN-mm")
    first, second, *_ = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 1 and (first["verdict"], second["case"]["overall verdict"]) == ("OK", "NOT OK")
    assert len(first["warnings"]) == 1 and not first["findings"] and second["findings"]
