"""Excel's own functions and syntax. Expected values are from Excel's documentation, or plain by hand."""

import pytest

from tests.books import recalculated

DATA = {
    "A1": 1,
    "A2": 2,
    "A3": 3,
    "A4": 4,
    "B1": "bolt",
    "B2": "Rivet",
    "B3": "pin",
    "B4": "rivet",
    "C1": 10,
    "C2": 20,
    "C3": 30,
    "C4": 40,
}
DATA |= {"sheet1!A1": 5, "sheet1!A2": "=A1*2", "It's two!A1": 7}
NAMES = {"loads": "Sheet!$C$1:$C$4", "core": "BOLT_CORE(7200,800)", "left_of": "Sheet!XFD1", "total": "SUM(loads*2)"}
RIGHT = {
    "CEILING(0.07,0.01)": 0.07,
    "FLOOR(0.3,0.1)": 0.3,
    "MROUND(10,3)": 9,
    "ROUND(2.675,2)": 2.68,
    "ROUND(-1.475,2)": -1.48,
    "ROUND(21.5,-1)": 20,
    "ROUNDUP(0.1*3,1)": 0.3,
    "INT(4.35*100)": 435,
    "0.1+0.2=0.3": True,
    "0.1+0.2>0.3": False,
    "IF(0.3-0.1-0.2=0,1,2)": 2,
    '"d="&1.1*3': "d=3.3",
    '"A"="a"': True,
    '1<"a"': True,
    "-2^2": 4,
    "2^-1": 0.5,
    "0^0": "#NUM!",
    "1-(2-3)*-A2%": 0.98,
    "+".join(["A1"] * 150): 150,
    'TEXT(1.625,"# ?/?")': "1 5/8",
    'TEXT(0.5,"# ?/16")': " 8/16",
    'TEXT(12200000,"0.00E+00")': "1.22E+07",
    'TEXT(-1234.567,"#,##0.00 ""kN""")': "-1,234.57 kN",
    'TEXT(0.285,"0.0%")': "28.5%",
    'TEXT(DATE(2026,5,8),"yyyy-mm-dd")': "2026-05-08",
    'CONVERT(1,"psi","kPa")': 6.894757293,
    'CONVERT(1,"lbf","N")': 4.4482216153,
    'CONVERT(2.5,"ft","sec")': "#N/A",
    'CONVERT(68,"F","C")': 20,
    "FIXED(1234.567,1)&FIXED(-1234.567,-1,TRUE)": "1,234.6-1230",
    'REPLACE("abcdefghijk",6,5,"*")&_xlfn.UNICHAR(66)': "abcde*kB",
    "VAR(A1:A4)+VARP(A1:A4)+STDEV(A1:A3)+STDEVP(A1:A2)": 5 / 3 + 1.25 + 1 + 0.5,
    '_xlfn.NUMBERVALUE(" 3.5% ",".")': 0.035,
    '_xlfn.NUMBERVALUE("2.500,27",",",".")': 2500.27,
    'SUM(_xlfn.SWITCH(B1,"pin",A1:A3,"bolt",C1:C3))': 60,
    "MAX(_xlfn.IFS(A1>1,A1:A4,TRUE,C1:C4))": 40,
    "MIN(_xlfn.XLOOKUP(2,A1:A4,E1:E4),4)": 4,
    "AVERAGE(IF(A1>0,E1,5),4)": 4,
    "ISNA(MATCH(B2,B$1:B1,0))": True,
    'IFERROR("35 kN"*2,0)': 0,
    'SUMIF($B$1:$B$4,"rivet",C1)': 60,
    "DEGREES(ATAN2(1,1))": 45,
    'VLOOKUP("RIVET",B1:C4,2,FALSE)': 20,
    'VLOOKUP("p*",B:C,2,)': 30,
    "VLOOKUP(2.5,A1:C4,3)": 20,
    "INDEX(C:C,MATCH(3,A:A,0))": 30,
    'INDEX(C:C,900)&"."': ".",
    "INDEX(A1:C1,3)": 10,
    "SUM(C1:INDEX(C1:C4,2))": 30,
    '_xlfn.XLOOKUP(2.5,A1:A4,B1:B4,"none",1)': "pin",
    '_xlfn.XLOOKUP("rivet",B1:B4,C1:C4,,0,-1)': 40,
    'SUMIF(B:B,"rivet",C:C)': 60,
    'COUNTIFS(A1:A4,">1",B1:B4,"<>pin")': 2,
    'COUNTIF(B:B,"<>rivet")': 1048574,
    "SUBTOTAL(9,C1:C4)": 100,
    "SUMPRODUCT(ROUND(A1:A4/3,1))": 3.3,
    "SUMPRODUCT(LEN(B1:B4))": 17,
    'SUMPRODUCT((B1:B4="rivet")*C1:C4)': 60,
    "SUMPRODUCT(ROW(A1:A4))": 10,
    "SUM('sheet1:It''s two'!A1)": 12,
    "SHEET1!A2": 10,
    "SUM(OFFSET(C1,1,0,2))": 50,
    "INDIRECT(\"'It''s two'!A\"&A1)": 7,
    'SUM(INDIRECT("loads"))': 100,
    "SUM(loads)": 100,
    "total": 200,
    "ROUND(core,2)": 3.39,
    "_xlfn.LET(_xlpm.x,A2+1,_xlpm.x*_xlpm.x)": 9,
    'IFERROR(BOLT_CORE(-1,800),"none")': "none",
    'ISTEXT("#N/A")': True,
    "#REF!A1+1": "#REF!",
    "BOLT_CORE(5000,750,,0.2)": 3.11346248,
    "PIN_DIAMETER(5000,600,)": 2.30329433,
    "PIN_DIAMETER(5000,600,0)": "#NUM!",
    "SUM(RIVET_DIAMETER(A1:A4))": 20,
    **{
        f"{prefix}RIVET_DIAMETER(A3)": 6
        for prefix in [
            "[1]!",
            "_xll.",
            "_xludf.",
            "_xldudf_",
            "_xldudf_XLWINGS_",
            "'C:\\My add-ins\\xl_joints.xlam'!",
            "xl_joints.xlam!",
        ]
    },
}
DOUBTED = {
    "PMT(0.05,10,100)": "PMT",
    "OTHER_ADDIN(1)": "another add-in",
    'CELL("col",A1)': "CELL, one of Excel's functions",
    '_xlfn.IMAGE("a.png")': "IMAGE, one of Excel's functions",
    'CUBEVALUE("a")': "CUBEVALUE, one of Excel's functions",
    "IFERROR(_xll.SUM(1),0)": "another add-in",
    "[2]Prices!A1": "another workbook",
    "SUM((A1,A2))": "union",
    "SUM(A1:B2 B2:C3)": "intersection",
    "_xlfn.LAMBDA(_xlpm.x,_xlpm.x)(1)": "LAMBDA",
    "undefined+1": "does not define",
    'IFERROR(TEXT(1,"[<5]0;0.0"),"")': "TEXT",
    'CONVERT(1,"BTU","J")': "CONVERT",
    '"1,5"*2': "language",
    'IFERROR("1,5"*2,0)': "language",
    'MAX(IF(A1>0,"n/a",A2),5)': "not in a cell",
    "ROW(_xlfn.XLOOKUP(2,A1:A4,C1:C4))": "not as a reference",
    'SQRT("1,5")': "language",
    "SUM(_xlfn.SEQUENCE(100000,100000))": "array of more than",
    "SUMPRODUCT(A1:XFD1048576*2)": "array of more than",
    "1" + "+1" * 3000: "nested too deeply",
    "SUM(": "syntax",
}


def calculated(folder, formulas):
    """Each formula's stored value, and the reason for any doubt."""
    sheet, outcome = recalculated(
        folder, DATA | {f"H{row}": "=" + text for row, text in enumerate(formulas, 10)}, NAMES
    )
    return {
        text: (sheet[f"H{row}"].value, dict(outcome.doubts).get(f"Sheet!H{row}"))
        for row, text in enumerate(formulas, 10)
    }


@pytest.fixture(scope="module")
def right(tmp_path_factory):
    return calculated(tmp_path_factory.mktemp("formulas"), RIGHT)


@pytest.mark.parametrize("formula", RIGHT, ids=lambda text: text[:50])
def test_right_and_no_doubt(right, formula):
    assert right[formula] == (pytest.approx(RIGHT[formula]), None)


@pytest.mark.parametrize("formula", DOUBTED, ids=lambda text: text[:50])
def test_doubted_with_its_reason(tmp_path, formula):
    value, reason = calculated(tmp_path, [formula])[formula]
    assert DOUBTED[formula] in reason and value != "#NAME?"


def test_calculated_references_wait_for_their_cells(tmp_path):
    formulas = [each for each in RIGHT if "OFFSET" in each or "INDIRECT" in each or ":INDEX" in each]
    cells = {f"H{row}": "=" + text for row, text in enumerate(formulas, 1)}
    sheet, outcome = recalculated(tmp_path, DATA | {"C2": "=ROUND(K1,0)", "K1": "=A2*10"} | cells, NAMES)
    assert [sheet[cell].value for cell in cells] == [RIGHT[each] for each in formulas] and not outcome.doubts


def test_a_range_for_one_value_gives_the_cell_in_the_same_row(tmp_path):
    cells = {
        "E2": "=A1:A4*2",
        "E3": "=_xlfn.SINGLE(C1:C4)",
        "E4": "=SQRT(loads*10)",
        "E9": "=A1:A4",
        "D1": "=left_of",
        "D3": "=left_of",
    }
    sheet, _ = recalculated(tmp_path, DATA | cells, NAMES)
    assert [sheet[cell].value for cell in cells] == [4, 30, 20, "#VALUE!", 10, 30]


def test_noise_in_a_last_subtraction_is_zero_unless_bracketed(tmp_path):
    sheet, _ = recalculated(tmp_path, {"A1": "=0.3-0.1-0.2", "A2": "=(0.3-0.1-0.2)"})
    assert (sheet["A1"].value, sheet["A2"].value) == (0, 0.3 - 0.1 - 0.2)


def test_a_formula_may_ask_for_its_own_place(tmp_path):
    sheet, outcome = recalculated(tmp_path, {"A3": "=ROW(A3)", "B2": "=ROWS(B$1:B2)", "C1": "=COLUMN()-COLUMN(C1)"})
    assert ([sheet[cell].value for cell in ("A3", "B2", "C1")], outcome.doubts) == ([3, 2, 0], [])


def test_formulas_that_only_look_filled_down(tmp_path):
    cells = {
        "A1": 1,
        "A2": 2,
        "A3": 4,
        "B1": '=A1*1&"A1"',
        "B2": '=A2*2&"A2"',
        "B3": '=A2*2&"A2"',
        "C1": "=SUM(A$2:A1)",
        "C2": "=SUM(A$2:A2)",
        "C3": "=SUM(A$2:A3)",
    }
    sheet, _ = recalculated(tmp_path, cells)
    assert [[cell.value for cell in sheet[column]] for column in "BC"] == [["1A1", "4A2", "4A2"], [3, 2, 6]]
