"""Like rows are rewritten once, and long lists checked in slices: neither may change the copy."""

import datetime as dt
import random
import re

import openpyxl
import pytest

from tests.books import SHEET, edit_part, values
from xl_joints import export_workbook, recalculate
from xl_joints.export import copying
from xl_joints.export.lists import like_rows, slices

LAST = 46
CHECK = 'RIVET_CHECK(A{0},B{0},C{0},1.4,20,$B$1,1500,800,,D{0},,,"{1}")'


def joints(path, formulas, odd=None, others=None):
    """Rows 2 to `LAST`, below a common value that is a call of ours too."""
    chance, book = random.Random(5), openpyxl.Workbook()
    sheet = book.active
    for row in range(50):
        (book["Other"] if row else book.create_sheet("Other")).append([1 + row / 10])
    sheet["B1"] = "=250*RIVET_DIAMETER(2)"
    for row in range(2, LAST + 1):
        given = [chance.randint(3000, 20000), chance.choice(["1+2+3", "2x3", 3]), 2, chance.choice([None, 4]), "d"]
        for column, value in enumerate([*given, *("=" + each.replace("{0}", str(row)) for each in formulas)], 1):
            sheet.cell(row, column, value)
    for cell, value in ((odd or {}) | (others or {})).items():
        sheet[cell] = value
    book.save(path)
    return path


def checks(*picks):
    return [CHECK.replace("{1}", pick) for pick in picks]


def cells(path):
    """Each formula, or constant, with its stored value and its format."""
    written, stored = openpyxl.load_workbook(path), values(path)
    return {
        (sheet.title, cell.coordinate): (
            getattr(cell.value, "text", cell.value),
            getattr(cell.value, "ref", None),
            stored[sheet.title][cell.coordinate].value,
            cell.style_id,
        )
        for sheet in written
        for row in sheet
        for cell in row
        if cell.value is not None
    } | {sheet.title: sheet.dimensions for sheet in written}


def with_shared_formulas(xml):
    """As Excel saves a column that was filled down: only its first cell has the text."""

    def shared(found):
        group = f't="shared" si="{"GI".index(found[2])}"'
        first = f'<f {group} ref="{found[2]}2:{found[2]}{LAST}">{found[4]}</f>'
        return found[1] + (first if found[3] == "2" else f"<f {group}/>")

    return re.sub(r'(<c r="([GI])(\d+)">)<f>([^<]*)</f>', shared, xml)


def counted(monkeypatch):
    """Gathers the cells that are rewritten."""
    places, rewrite = [], copying.rewrite
    monkeypatch.setattr(copying, "rewrite", lambda *given: places.append(given[3]) or rewrite(*given))
    return places


def test_like_rows_give_the_copy_that_single_rows_do(tmp_path, monkeypatch):
    formulas = [
        *checks("verdict", "utilisation"),
        "JOURNAL(A{0},3,,E{0})",  # fixed on a text
        'IFERROR(BOLT_CORE(IF(A{0}="","",A{0}),800),0)',
        'INDEX(TURNBUCKLE(A{0},"steps"),1,3)',  # fixed on a figure
        "RIVET_CHECK(A{0},B{0},1,1,9,1,1,ROW())",  # fixed on a pattern
        "SUM(RIVET_DIAMETER(C{0}:D{0}))",
        "COTTER_ROUND(A{0},800,1200,640)",  # spills
    ]
    odd = {"A9": "35 kN", "A10": "36 kN", "A11": "35 kN", "A12": "heavy", "A13": None, "A14": True, "A15": "=1/0"}
    odd |= {"A16": "3500", "B17": "13x", "B18": None, "C19": dt.time(1, 20), "C20": dt.time(1, 21), "E21": "length"}
    odd |= {"A22": 7000, "A23": 7000, "D24": "", "D25": " ", "E26": "colour"}
    book, places = joints(tmp_path / "book.xlsx", formulas, odd), counted(monkeypatch)
    once = export_workbook(book, tmp_path / "once.xlsx")
    assert sum(place.column == 7 for place in places) < 20
    monkeypatch.setattr(like_rows.LikeRows, "replacement", lambda _, run, place, rewrite: rewrite(run, place))
    singly = export_workbook(book, tmp_path / "singly.xlsx")
    assert cells(tmp_path / "once.xlsx") == cells(tmp_path / "singly.xlsx")
    assert (once.fixed, once.problems, once.rewritten) == (singly.fixed, singly.problems, singly.rewritten)
    assert not [each for each in once.problems.values() if "the copy gives" in each]
    assert once.fixed_ranges['pick = "d"'][0] == "Sheet!H2:H8"


@pytest.mark.parametrize(
    ("more", "others", "apart"),
    [
        (["COTTER_ROUND(A{0},800,1200,640)"], {"A9": "heavy", "A10": "35 kN"}, 45),
        ([], {"A20": "=A19*2", "A21": "=A60", "A60": "=G30*9000"}, 43),
        ([], {"A20": '=INDIRECT("G3")*9000', "A21": "=UNKNOWN()"}, 43),
        (
            [],
            {"A9": True, "A19": 1, "A10": "", "A30": "3500", "C31": "=1/0", "C32": "#N/A", "D33": " ", "B34": "x"},
            45,
        ),
        (["RIVET_DIAMETER(ROW()/9)"], {}, 45),
        (["RIVET_DIAMETER(A{0}/9000+Other!A{0})"], {}, 45),
        (["RIVET_DIAMETER(K{0})", "A{0}/9000+Other!$A$3"], {}, 45),
        (["RIVET_DIAMETER(K{0})", "0+Other!$A$1:$A$50"], {}, 45),
        (['RIVET_GROUP(C{0}:D{0},C{0}:D{0},A{0},0,A{0},"why")'], {}, 45),
        (["G{0}/MAX(G:G)"], {}, 0),
    ],
)
@pytest.mark.sampled(10)
def test_slices_give_the_copy_that_one_calculation_does(tmp_path, monkeypatch, more, others, apart):
    formulas = [*checks("verdict", "utilisation", "why"), 'H{0}&"!"', *more]
    totals = {"A50": "=MAX(G2:G46)", "B50": '=COUNTIF(F:F,"OK")&H9', "C50": "=RIVET_DIAMETER(A50)"}
    book = joints(tmp_path / "book.xlsx", formulas, totals, others)
    edit_part(book, SHEET, with_shared_formulas)
    whole = export_workbook(book, tmp_path / "whole.xlsx")
    monkeypatch.setattr(slices, "SLICE_ROWS", 25)
    monkeypatch.setattr(slices, "BATCH_ROWS", 7)
    sliced = export_workbook(book, tmp_path / "sliced.xlsx")
    assert [note.partition(" of the copy")[0] for note in sliced.notes] == [f"{apart} rows"] * bool(apart)
    assert more or "earlier row" in sliced.notes[0]
    assert cells(tmp_path / "sliced.xlsx") == cells(tmp_path / "whole.xlsx")
    assert sliced.problems == whole.problems and not whole.notes
    assert recalculate(tmp_path / "sliced.xlsx").difference_count == 0


def test_a_wrong_formula_in_a_slice_is_found(tmp_path, monkeypatch):
    """Every row is given the figures of the first."""
    book = joints(tmp_path / "book.xlsx", ['INDEX(TURNBUCKLE(A{0},"steps"),1,4)'])
    monkeypatch.setattr(slices, "SLICE_ROWS", 25)
    monkeypatch.setattr(like_rows, "repr", lambda _: "", raising=False)
    export = export_workbook(book, tmp_path / "copy.xlsx")
    assert "slices" in export.notes[0] and "the copy gives" in export.problems[f"Sheet!F{LAST}"]
