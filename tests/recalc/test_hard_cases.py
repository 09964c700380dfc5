"""Forms that formula engines often get wrong, or that need not be doubted.

Expected values are from Excel's documentation, from users' reports of what Excel gave, by hand, or calculated here.
"""

import json
import math
import random
import statistics

import numpy
import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.formula import ArrayFormula

from tests.books import recalculated, values, write_book
from tests.samples import DATA
from xl_joints import recalculate, run_cases
from xl_joints.recalc.calculate.engine import Engine

CASES = json.loads((DATA / "recalc.json").read_text(encoding="utf-8"))
DOUBT = object()
UNKNOWN = "=OTHER_ADDIN(1)"


def columns(**by_letter):
    return {
        f"{letter}{row}": cell
        for letter, cells in by_letter.items()
        for row, cell in enumerate(cells, 1)
        if cell is not None
    }


def doubted(outcome):
    return {where.removeprefix("Sheet!") for where, _ in outcome.doubts}


X, Y, Z = [1, 2, 4, 7, 8, 11], [3.1, 4.9, 9.4, 14.2, 17.5, 22.1], [5, 3, 8, 1, 9, 2]
LINE = statistics.linear_regression(X, Y)
PLANE = numpy.linalg.lstsq(numpy.c_[X, Z, numpy.ones(6)], Y, rcond=None)[0]
CELLS = columns(
    A=X,
    B=Z,
    C=Y,
    D=[0, 5, 10],
    E=[1.333, 1.225, -1.333, -1.225, 0],
    F=[139.86, 748.65, 259.56, -1391.04, 242.97],
    G=["12\xa0", "12", "bolt", "TRUE", '=""', "\t3", "2020-01-01T10:00:00"],
    H=[4, "=NA()", 9, "=1/0", 4, "=SUBTOTAL(9,H1)"],
    I=[1.1, *[None] * 80, 2.2, -3.3],
)
FORMULAS = {
    # An empty look-up value
    "MATCH(K1,D1:D3,0)": 1,
    "MATCH(K1,D2:D9,0)": "#N/A",
    "MATCH(K1,D1:D3)": 1,
    "MATCH(K1,A1:A6)": "#N/A",
    "HLOOKUP(K1,D1:E2,2,FALSE)": 5,
    "LOOKUP(K1,D1:D3,B1:B3)": 5,
    "MATCH(K1,G1:G6,0)": "#N/A",
    "MATCH(K1,G1:G6)": DOUBT,
    "_xlfn.XMATCH(K1,D1:D4)": 4,
    "_xlfn.XLOOKUP(K1,D1:D3,B1:B3)": DOUBT,
    "MOD(-1E-16,2*PI())": 0,
    "MOD(-1E-9,2*PI())": 2 * math.pi - 1e-9,
    # OFFSET
    "SUM(OFFSET(B3,0,0,-2,-2))": 2 + 4 + 3 + 8,
    "SUM(OFFSET(A1,3,1,-3))": 3 + 8 + 1,
    "SUM(OFFSET(A1:B2,1,0,,1))": 6,
    "SUM(OFFSET(A1,1.9,0,2.9))": 6,
    "SUM(OFFSET(A2,0,0,-3))": "#REF!",
    "SUM(OFFSET(A2,0,0,0))": "#REF!",
    "SUM(OFFSET(A2,0,0,K1))": "#REF!",
    "OFFSET(A1,NA(),0)": "#N/A",
    'OFFSET(A1,"bolt",0)': "#VALUE!",
    "OFFSET(A1,G1,0)": DOUBT,
    "OFFSET(A3,-0.5,0)": DOUBT,
    "OFFSET(INDEX(A1:B6,2,1),1,1)": 8,
    "OFFSET(OFFSET(A1,1,0),1,1)": 8,
    "OFFSET(IF(A1=1,B1,A1),2,0)": 8,
    "SUM(A1:OFFSET(A1,2,1))": 7 + 16,
    "ROWS(OFFSET(A5,0,0,-4))": 4,
    'SUMPRODUCT(ROW(INDIRECT("1:200")))': 20100,
    'INDIRECT("no such")': "#REF!",
    "INDIRECT(NA())": "#N/A",
    "ROWS(OFFSET(A1,-1,0))": "#REF!",
    'COUNTIF(INDIRECT("no such"),1)': "#REF!",
    "INDEX(OFFSET(A1,NA(),0,3),2)": "#N/A",
    "VLOOKUP(4,OFFSET(A1,0,0,6,2),2)": 8,
    "SUMPRODUCT(OFFSET(A1,0,0,2)*OFFSET(B1,0,0,2))": 11,
    "COUNT(OFFSET(A1,0,0,9))+MAX(OFFSET(G1,0,0,2))+SUM(OFFSET(G1,1,0))": 6,
    "ISBLANK(OFFSET(K1,1,0))": True,
    # Terms that cancel
    "SUM(E1:E4)=0": True,
    "SUM(E1:E5)=0": False,
    "SUM(E1,E2,E3,E4)=0": True,
    "SUM(1.1,2.2,-3.3)=0": True,
    "SUM(I1:I90)=0": True,
    "SUM(I:I)=0": True,
    "SUM(I1:I90,A1-1)=0": False,
    "SUM(OFFSET(E1,0,0,4))=0": True,
    "SUM(F1:F5)=0": True,
    "SUBTOTAL(9,F1:F5)=0": True,
    'ROUND(SUMIF(A1:A5,">0",F1:F5)*1E15,0)': -28,
    "SUM(H1:H90)": "#N/A",
    # Text for a number or a logical value
    "G1*2": DOUBT,
    "-G1*1": DOUBT,
    "G6/1": DOUBT,
    "G7*1": DOUBT,
    "IFERROR(G1^2,0)": DOUBT,
    "INDEX(G1:G2,1)*2": DOUBT,
    "IF(A1,G1,0)*2": DOUBT,
    '("12"&_xlfn.UNICHAR(160))*2': DOUBT,
    "IF(ISNUMBER(G1),G1*2,7)": 7,
    "G2*2": 24,
    "G3*2": "#VALUE!",
    'OR("no",TRUE)': DOUBT,
    'AND(G3&"",1)': DOUBT,
    "AND(G3,1)": True,
    "OR(G4,0)": False,
    "SUMPRODUCT(G3,A1)": DOUBT,
    "SUMPRODUCT(G2:G3,A1:A2)": 0,
    'TEXT(1234,"??,??0")': DOUBT,
    'TEXT(12,"??0")': " 12",
    # Fitting
    "FORECAST(5,C1:C6,A1:A6)": LINE.intercept + 5 * LINE.slope,
    "_xlfn.FORECAST.LINEAR(5,C1:C9,A1:A9)": LINE.intercept + 5 * LINE.slope,
    "FORECAST(5,OFFSET(C1,MATCH(5,A1:A6)-1,0,2),OFFSET(A1,MATCH(5,A1:A6)-1,0,2))": 11.0,
    "FORECAST(5,C1:C6,A1:A5)": "#N/A",
    "FORECAST(5,{1,2,3},{0.1,0.1,0.1})": "#DIV/0!",
    "PEARSON(A1:A6,C1:C6)": statistics.correlation(X, Y),
    "TREND(C1:C6,A1:B6,{3,4})": PLANE @ [3, 4, 1],
    "TREND(TRANSPOSE(C1:C6),TRANSPOSE(A1:B6),{3;4})": PLANE @ [3, 4, 1],
    "TREND(C1:C6,A1:A6,2,FALSE)": 2 * statistics.linear_regression(X, Y, proportional=True).slope,
    "TREND({2,4,6},,5)": 10.0,
    'IF(TREND(C1:C6,A1:A6,5)>0,1,"1,5"*2)': 1,
    "SUM(TREND(C1:C6,A1:A6,))": sum(Y),
    "GROWTH({2,4,8},{1,2,3},5)": 32.0,
    "INDEX(LINEST(C1:C6,A1:B6),1)": PLANE[1],
    "INDEX(LINEST(C1:C6,A1:A6^{1,2,3}),1,2)": numpy.polyfit(X, Y, 3)[1],
    "INDEX(LINEST(C1:C6,A1:A6,,TRUE),3,1)": statistics.correlation(X, Y) ** 2,
    "LINEST(C1:C7,A1:A7)": "#VALUE!",
    "LINEST(C1:C6,A1:A6*{1,2})": DOUBT,
    "INDEX(LINEST(A1:A6*2,A1:A6,,TRUE),4,1)": DOUBT,
    # AGGREGATE and its kin
    "_xlfn.AGGREGATE(9,6,H1:H6)": 21,
    "_xlfn.AGGREGATE(9,2,H1:H6,A1:A2)": 20,
    "_xlfn.AGGREGATE(9,4,H1:H6)": "#N/A",
    "_xlfn.AGGREGATE(3,6,H1:H5)": 3,
    "_xlfn.AGGREGATE(12,6,C1:C6)": statistics.median(Y),
    "_xlfn.AGGREGATE(7,6,C1:C6)": statistics.stdev(Y),
    "_xlfn.AGGREGATE(13,3,H1:H6)": 4,
    "_xlfn.AGGREGATE(15,6,A1:A6/(B1:B6>4),2)": 4,
    "SUMPRODUCT(_xlfn.AGGREGATE(14,6,H1:H5,{1,2}))": 13,
    "_xlfn.AGGREGATE(19,6,C1:C6,1)": statistics.quantiles(Y)[0],
    "_xlfn.AGGREGATE(20,6,C1:C6)": "#VALUE!",
    "_xlfn.AGGREGATE(9,6,A1:A6*2)": DOUBT,
    "SUBTOTAL(9,OFFSET(A1,0,0,3))": 7,
    "PERCENTILE(C1:C6,0.3)": numpy.percentile(Y, 30),
    "QUARTILE(C1:C6,3)": numpy.percentile(Y, 75),
    # SUMIF takes the shape of its first range
    'SUMIF(A1:A6,">4",B1)': 12,
    'SUMIF(A1:A6,">4",B1:C2)': 12,
    'SUMIF(A$1:A5,">4",B1)': 10,
    'SUMIF(A2,">0",B1:B6)': 5,
    'AVERAGEIF(OFFSET(A1,0,0,3),">1",B2)': 4.5,
    'SUMIF(A1:A3,">1",INDEX(B1:B6,2))': 9,
    # ADDRESS and HYPERLINK
    "ADDRESS(2,28,2)": "AB$2",
    'ADDRESS(2,3,,FALSE,"It\'s")': "'It''s'!R2C3",
    'ADDRESS(1,1,1,1,"A1")': DOUBT,
    "INDIRECT(ADDRESS(3,2))": 8,
    'HYPERLINK("#A1","up")': "up",
    'HYPERLINK("drawing.pdf")': "drawing.pdf",
    'HYPERLINK("#A1",A3)*2': 8,
    # The quick ways for plain numbers
    "ROUND(-0.4,0)&ROUND(-2.6,0)&ROUND(1234.5678,2)": "0-31234.57",
    "ROUND(1.005*1000,0)": 1005,
    "ROUND(1234567.005,2)=1234567.01": True,
    "AND(A1<=1,A1>=1,A1<>2,0.1*3<=0.3,NOT(0.1*3>0.3))": True,
    "MAX(G1:G4,K1)+MIN(A2,K1)+AVERAGE(A1,G2,3)": 4,
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["formula"])
def test_reported_cases(tmp_path, case):
    sheet, outcome = recalculated(tmp_path, {"Z1": case["formula"]} | case["cells"], case.get("names"))
    if "Z1" in doubted(outcome):
        assert case["outcome"] == "this value, or a doubt"
    else:
        assert sheet["Z1"].value == pytest.approx(case["expected"])


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    cells = {f"M{row}": "=" + text for row, text in enumerate(FORMULAS, 100)}
    sheet, outcome = recalculated(tmp_path_factory.mktemp("hard"), CELLS | cells)
    return {text[1:]: DOUBT if cell in doubted(outcome) else sheet[cell].value for cell, text in cells.items()}


@pytest.mark.parametrize("formula", FORMULAS)
def test_value_or_doubt(results, formula):
    expected = FORMULAS[formula]
    assert results[formula] == (pytest.approx(expected, rel=1e-10) if isinstance(expected, float) else expected)


def test_linest_statistics_for_two_variables(tmp_path):
    sheet, _ = recalculated(tmp_path, CELLS | {"M1": ArrayFormula("M1:O5", "=LINEST(C1:C6,A1:B6,TRUE,TRUE)")})
    design = numpy.c_[X, Z, numpy.ones(6)]
    left, whole = ((Y - design @ PLANE) ** 2).sum(), 6 * statistics.pvariance(Y)
    errors = numpy.sqrt(left / 3 * numpy.linalg.inv(design.T @ design).diagonal())
    expected = [*PLANE[[1, 0, 2]], *errors[[1, 0, 2]], 1 - left / whole, math.sqrt(left / 3), "#N/A"]
    expected += [(whole - left) / 2 / (left / 3), 3, "#N/A", whole - left, left, "#N/A"]
    assert [cell.value for row in sheet["M1:O5"] for cell in row] == pytest.approx(expected)


def test_aggregate_and_hidden_rows(tmp_path):
    formulas = [f"=_xlfn.AGGREGATE(9,{options},A1:A4)" for options in (0, 1, 4, 5)] + ["=SUBTOTAL(9,A1:A4)"]
    cells = columns(A=[1, 2, 4, "=_xlfn.AGGREGATE(4,0,A1:A3)"], B=formulas)
    book = openpyxl.load_workbook(path := write_book(tmp_path / "in.xlsx", cells))
    book.active.row_dimensions[2].hidden = True
    book.save(path)
    assert doubted(recalculate(path, in_place=True)) == {"B5"}
    assert [cell.value for cell in values(path).active["B"][:4]] == [7, 5, 11, 9]


def test_text_in_a_workbook_that_counts_from_1904(tmp_path):
    formulas = ['=TEXT(0,"yyyy-mm-dd ddd")', '=TEXT(366,"d.m.yyyy")', '=TEXT(-1.5,"0.0")', '=TEXT(-0.25,"mm:ss")']
    book = openpyxl.load_workbook(path := write_book(tmp_path / "in.xlsx", columns(A=formulas)))
    book.epoch = CALENDAR_MAC_1904
    book.save(path)
    assert doubted(recalculate(path, in_place=True)) == {"A4"}
    assert [cell.value for cell in values(path).active["A"][:3]] == ["1904-01-01 Fri", "1.1.1905", "-1.5"]


def test_odd_text_is_found_in_its_row_and_in_an_input(tmp_path):
    cells = columns(A=[1, "2\xa0", 3, "=A2", 5], B=[f"=A{row}*$C$1" for row in range(1, 6)], C=[2])
    assert doubted(recalculated(tmp_path, cells)[1]) == {"B2", "B4"}
    assert len(recalculated(tmp_path, cells, inputs={"Sheet!C1": "1/2/2020"})[1].doubts) == 5


def test_calculated_references_spread_only_the_doubts_that_they_read(tmp_path):
    clean = ["=OFFSET(A2,-1,0)", '=INDIRECT("A3")', '=INDIRECT("B1")', '=ROWS(INDIRECT("A1:A3"))']
    clean += ['=IF(A1=1,0,INDIRECT("A2"))', "=SUM(A3:OFFSET(A2,2,0))", "=SUMIF(A1,1,A1:A3)"]
    tainted = ["=OFFSET(A1,1,0)", '=IFERROR(SUM(INDIRECT("A:A")),0)', '=INDIRECT("C1")', "=OFFSET(A1,A2,0)"]
    tainted += ["=SUM(A1:OFFSET(A1,2,0))", "=C3", '=SUMIF(B$1:B3,">0",A1)', '=INDEX(INDIRECT("A1:A3"),2)']
    _, outcome = recalculated(tmp_path, columns(A=[1, UNKNOWN, 3], B=clean, C=tainted))
    assert doubted(outcome) == {"A2", *columns(C=tainted)}


def test_offset_from_its_own_cell_is_no_circle_but_reading_it_is(tmp_path):
    cells = columns(A=[1, "=OFFSET(A2,-1,0)*2", "=OFFSET(A3,-1,0)*2", "=SUM(A1:OFFSET(A4,-1,0))"])
    circles = {
        "C1": "=OFFSET(B1,0,1)+1",
        "C2": '=IFERROR(INDIRECT("C3"),0)+1',
        "C3": "=C2",
        "C4": "=SUM(OFFSET(B4,0,0,1,2))",
    }
    sheet, outcome = recalculated(tmp_path, cells | circles)
    assert (sheet["A4"].value, doubted(outcome)) == (7, set(circles))


@pytest.mark.parametrize("source", ["constants", "formulas", "calculated references"])
def test_running_ranges(tmp_path, source):
    marks = [*random.Random(1).choices(["a", "A", "b", 7, "7", 8.5, None], k=90), None, None]
    rows = range(1, len(marks) + 1)
    fetch = {"formulas": '=IF(G{0}="",FALSE,G{0})', "calculated references": '=INDIRECT("H{0}")'}.get(source)
    cells = columns(
        G=marks,
        H=[f'=IF(G{row}="",FALSE,G{row})' for row in rows],
        A=[fetch.format(row) for row in rows] if fetch else marks,
        B=list(rows),
        C=[f'=IF(G{row}="","-",COUNTIF(A$1:A{row},A{row}))' for row in rows],
        D=[f'=SUMIF(A$1:A{row},">7",B$1:B{row})' for row in rows],
        E=[f'=COUNTIFS(A$1:A{row},"<>b",B$1:B{row},">2")+COUNTIF(A$1:B{row},8.5)' for row in rows],
        F=[f'=IFERROR(MATCH("b",A$1:A{row},0),0)' for row in rows],
    )
    sheet, outcome = recalculated(tmp_path, cells)
    keys = [str(mark).lower() for mark in marks]
    assert not outcome.doubts
    assert [[cell.value for cell in row] for row in sheet[f"C1:F{len(marks)}"]] == [
        [
            keys[:row].count(keys[row - 1]) if marks[row - 1] else "-",
            sum(each for each in rows[:row] if marks[each - 1] == 8.5),
            sum(key != "b" for key in keys[2:row]) + keys[:row].count("8.5"),
            keys.index("b") + 1 if "b" in keys[:row] else 0,
        ]
        for row in rows
    ]


def test_a_running_range_may_hold_the_results_above_but_not_its_own(tmp_path):
    above = ["x", *(f'=COUNTIF(A$1:A{row},">0")+1' for row in range(1, 6))]
    sheet, outcome = recalculated(tmp_path, columns(A=above, B=[1, "=COUNTIF(B$1:B2,1)"]))
    assert ([cell.value for cell in sheet["A"]], doubted(outcome)) == (["x", 1, 2, 3, 4, 5], {"B2"})


def test_a_running_range_follows_each_case(tmp_path):
    import pandas

    cells = columns(A=[1, 2, 2], B=[f"=COUNTIF(A$1:A{row},2)" for row in (1, 2, 3)])
    path = write_book(tmp_path / "in.xlsx", cells, {"in_x": "Sheet!$A$1", "out_n": "Sheet!$B$3"})
    frame = run_cases(path, pandas.DataFrame({"x": [2, 5, 2]}))
    assert list(frame["n"]) == [3, 2, 3]


def test_error_cells_are_looked_at_together(tmp_path, monkeypatch):
    looks, evaluate_at = [], Engine.evaluate_at
    monkeypatch.setattr(Engine, "evaluate_at", lambda *arguments: looks.append(evaluate_at(*arguments)))
    rows = range(1, 31)
    cells = columns(
        A=["bolt", "1,5"] * 15, B=[f"=A{row}*2" for row in rows], C=[f"=IFERROR(SQRT(A{row}),0)" for row in rows]
    )
    _, outcome = recalculated(tmp_path, cells)
    assert (doubted(outcome), len(looks)) == ({f"{letter}{row}" for letter in "BC" for row in rows[1::2]}, 1)
