"""A workbook's one verdict."""

import random
from collections import Counter

import openpyxl
import pandas
import pytest

from tests.books import write_book
from tests.recalc.sheets import new_sheet, old_sheet
from xl_joints import recalculate, run_cases, write_report
from xl_joints.cells import call
from xl_joints.joints import CATALOGUE
from xl_joints.recalc.calculate.calculation import Calculation

SOUND, FAILING = 'BOLT_CHECK(1000,"M16",800)', 'BOLT_CHECK(6000,"M16",800)'
HEADLINE = {"out_verdict": "Sheet!$A$1"}
OWN = HEADLINE | {"workings": "Sheet!$H:$K"}


def outcome_of(folder, cells, names=None, **options):
    return recalculate(write_book(folder / "book.xlsx", cells, names), **options)


@pytest.mark.parametrize(
    ("cells", "names", "verdict"),
    [
        ({"A1": "=1+1", "A2": '=UNIT_CONVERT(1,"cm","mm")'}, None, None),
        ({"A1": "=BOLT_CORE(7200,800)"}, None, "SIZED"),
        ({"A1": "=BOLT_CORE(7200,800)", "A2": f"={SOUND}"}, None, "OK"),
        ({"A1": f"={SOUND}", "A2": '=BOLT_CORE(72,800,,,,"kN-mm")'}, None, "CHECK INPUT"),
        ({"A1": f"=MIN({SOUND},{FAILING})"}, None, "NOT OK"),
        ({"A1": f"=IF(B1=1,{FAILING},{SOUND})"}, None, "OK"),
        ({"A1": "=check"}, {"check": FAILING}, "NOT OK"),
        ({"A1": '=BOLT_CHECK({1000;6000},"M16",800)'}, None, "NOT OK"),
        ({"A1": '=BOLT_CHECK(1000,"M16",800,,,{"ok","governs"},{"kgf-cm"})'}, None, "OK"),
        ({"A1": f"={FAILING}", "A2": "=IFERROR(BOLT_CORE(-1,800),0)"}, None, "ERROR"),
        ({"A1": "=BOLT_CORE(1,800)", "A2": "=IFERROR(BOLT_CORE(TRUE,800),0)"}, None, "ERROR"),
        ({"A1": '=BOLT_CORE(1,800,,,"why","SI")'}, None, "ERROR"),
        ({"A1": '=IFERROR(BOLT_CORE({1;2},{1;2;3}),"")'}, None, "ERROR"),
        # Doubts
        ({"A1": f"={SOUND}", "A2": "=MYSTERY(A1)"}, None, "OK"),
        ({"A1": '=BOLT_CHECK(1000+A2,"M16",800)', "A2": "=MYSTERY()"}, None, "ERROR"),
        ({"A1": f"=IF(MYSTERY(),{SOUND})"}, None, "ERROR"),
        ({"A1": f"=IF(A2=1,{FAILING})", "A2": "=MYSTERY()"}, None, "ERROR"),
        ({"A1": '=IF(A2=1,"NOT OK","OK")', "A2": "=MYSTERY()"}, HEADLINE, "ERROR"),
        # Headlines
        ({"A1": "NOT OK: too small", "A2": f"={SOUND}"}, HEADLINE, "NOT OK"),
        ({"A1": "=1/0"}, HEADLINE, "ERROR"),
        ({"A1": "MARGINAL: nearly", "A2": f"={FAILING}"}, HEADLINE, "NOT OK"),
        ({"A1": "MARGINAL: nearly", "A2": f"={FAILING}", "H2": f'={FAILING[:-1]},,,"verdict")'}, OWN, "MARGINAL"),
        ({"A1": "OK: fine", "H2": "=IFERROR(BOLT_CORE(-1,800),0)"}, OWN, "OK"),
        ({"A1": "OK: fine", "A2": f"={FAILING}", "H2": f"={SOUND}"}, OWN, "NOT OK"),
    ],
)
@pytest.mark.sampled(5)
def test_the_verdict(tmp_path, cells, names, verdict):
    outcome = outcome_of(tmp_path, cells, names)
    assert outcome.verdict == outcome.to_json()["verdict"] == verdict and outcome.headline.startswith(verdict or "This")
    assert write_report(tmp_path / "book.xlsx", tmp_path / "report.html").verdict == outcome.headline
    if verdict in ("ERROR", "CHECK INPUT") and not names:
        assert outcome.causes or outcome.findings or outcome.doubts


def test_only_a_cells_last_calculation_counts(tmp_path):
    """B1 is first calculated before the spill has filled A2, and a case takes another branch than the one before."""
    cells = {"A1": "=_xlfn.SEQUENCE(2)", "B1": "=BOLT_CORE(A2*1000,800)", "B2": f"=IF(C1>0,{FAILING},0)", "C1": 0}
    assert outcome_of(tmp_path, cells, {"in_x": "Sheet!$C$1"}).counts == {"SIZED": 1}
    table = run_cases(tmp_path / "book.xlsx", pandas.DataFrame({"x": [1, 0, 1]}))
    assert list(table["overall verdict"]) == ["NOT OK", "SIZED", "NOT OK"]


@pytest.mark.parametrize("length", [30, 700])
def test_a_list_counts_each_joint_once_and_names_the_worst(tmp_path, monkeypatch, length):
    chance, cells, joints = random.Random(1), {}, []
    for row in range(1, length + 1):
        joint = [chance.choice([500, 2000 + row, "9 t"]), chance.choice(["M16", "M24"]), chance.choice([800, 8000])]
        joints.append(joint if row != 9 else [99000, "M16", 800])
        cells |= {f"A{row}": f"Tie {row}", **{f"{at}{row}": each for at, each in zip("BCD", joints[-1], strict=True)}}
        for column, pick in zip("EF", ("ok", "governs"), strict=True):
            cells[f"{column}{row}"] = f'=BOLT_CHECK(B{row},C{row},D{row},,,"{pick}")'
    monkeypatch.delattr(Calculation, "watch")  # no cell is calculated a second time
    outcome = outcome_of(tmp_path, cells)
    assert outcome.counts == Counter(call(CATALOGUE["BOLT_CHECK"], [*each, None, None, "verdict"]) for each in joints)
    assert outcome.findings[0].where == "Sheet!E9 (Tie 9)" and len(outcome.findings) <= 20


@pytest.mark.parametrize(("length", "last", "verdict"), [(6, 5, "OK"), (7, 5, "CHECK INPUT"), (7, 900, "OK")])
def test_a_whole_list_of_light_loads(tmp_path, length, last, verdict):
    cells = {f"A{row}": 5 for row in range(1, length)} | {f"A{length}": last}
    outcome = outcome_of(tmp_path, cells | {"B1": f'=BOLT_CHECK(A1:A{length},"M16",800)'})
    assert outcome.verdict == verdict and bool(outcome.findings) == (verdict != "OK") and len(outcome.cautions) == 1


def test_a_cause_is_given_once(tmp_path):
    outcome = outcome_of(tmp_path, {f"A{row}": "=BOLT_CORE(-1,800)" for row in range(1, 5)})
    assert len(outcome.errors) == 4 and not outcome.findings
    assert list(map(str, outcome.causes)) == ["Sheet!A1 and 3 more: BOLT_CORE: P is -1: it must be more than 0."]


def test_a_users_call_on_our_sheet_counts(tmp_path):
    book = openpyxl.load_workbook(new_sheet("bolt", tmp_path))
    book.active["B90"] = f"={FAILING}"
    book.save(tmp_path / "added.xlsx")
    outcome = recalculate(tmp_path / "added.xlsx")
    assert outcome["verdict"].startswith("OK") and outcome.headline == "NOT OK: 1 of 1 further joint failed"
    assert [each.where for each in outcome.findings] == ["Calculation!B90"]


@pytest.mark.parametrize("folder", ["templates", "templates/portable"])
def test_a_sheet_of_the_first_release(tmp_path, folder):
    sheet = old_sheet(f"{folder}/cotter-round.xlsx", tmp_path)
    assert recalculate(sheet).verdict == "OK"
    outcome = recalculate(sheet, inputs={"P": 19000})
    assert outcome.headline == outcome["verdict"] and "TOO SMALL" in outcome.findings[0].message
    outcome = recalculate(sheet, inputs={"P": -1})
    assert outcome.verdict == "ERROR" and [str(each)[:12] for each in outcome.causes + outcome.findings] == [
        "P (the load)"
    ]


def test_an_old_sheets_ok_does_not_hide_an_implausible_input(tmp_path):
    outcome = recalculate(old_sheet("templates/check-bolt.xlsx", tmp_path), inputs={"s1": "800 MPa"})
    assert outcome["verdict"].startswith("OK") and outcome.verdict == "CHECK INPUT"


@pytest.mark.parametrize(
    ("inputs", "count"),
    [
        ({"P": 60}, 0),
        ({"P": 60, "units": "kN-mm"}, 1),
        ({"in_units": "KN-mm", "in_P": "60", "s1": "80"}, 2),
        ({"P": "60 kgf", "units": "kN-mm"}, 0),
        ({"P": 60, "unit_P": "tf", "units": "kN-mm"}, 0),
        ({"P": 60, "units": "kgf-mm"}, 0),
        ({"allowance": 0, "units": "kN-mm"}, 0),
        ({"P": 60, "units": "SI"}, 0),
    ],
)
def test_a_bare_number_beside_units_is_warned_of(tmp_path, inputs, count):
    assert len(recalculate(new_sheet("bolt", tmp_path), inputs=inputs).warnings) == count


@pytest.mark.parametrize(("length", "others"), [(30, "and 29 more"), (400, "and at least 19 more")])
def test_a_long_lists_notes_claim_no_count_that_was_not_made(tmp_path, length, others):
    cells = {f"A{row}": 3000 + row for row in range(1, length + 1)}
    cells |= {f"B{row}": f'=COTTER_ROUND(A{row},800,1200,640,"d")' for row in range(1, length + 1)}
    assert [each.where for each in outcome_of(tmp_path, cells).cautions] == [f"Sheet!B1 {others}"]
