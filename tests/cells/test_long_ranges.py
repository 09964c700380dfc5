"""A:A and its like are cut to their filled part, by the add-in's route and headlessly."""

import pytest

from tests.books import libreoffice, recalculated, stripped, values
from tests.samples import cell
from xl_joints import CellError, export_workbook, recalculate
from xl_joints.excel.arguments import RANGE_MARK, from_excel

FILLED = {"A1": 1, "A2": 2, "A3": 3, "B1": 3000, "B2": 6000, "B3": 12000, "C9": "a note further down"}


def column(sheet):
    return [each.value for each in sheet["E"] if each.value is not None]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=RIVET_DIAMETER(A:A)", [2, 4, 6]),
        ("=RIVET_DIAMETER($A$2:$A$1048576)", [4, 6]),
        ("=RIVET_DIAMETER(A1:A5000)", [2, 4, 6]),
        ("=RIVET_DIAMETER(A1:A4)", [2, 4, 6, "#VALUE!"]),
        ("=COTTER_SEAT(B:B,A:A,1500)", [1, 1, 4 / 3]),
        ("=COTTER_SEAT(3000,A:A,1500,D:D)", [1, 0.5, 1 / 3]),
        ("=COTTER_SEAT(B:B,$A$2:$A$1048576,1500)", ["#VALUE!"]),
        ("=RIVET_DIAMETER(D:D)", ["#VALUE!"]),
        ("=RIVET_GROUP(A:A,A:A,0,30,0)", [10]),
    ],
)
def test_headlessly(formula, expected, tmp_path):
    sheet, outcome = recalculated(tmp_path, FILLED | {"E1": formula})
    assert column(sheet) == pytest.approx(expected) and not outcome.doubts


def test_a_whole_column_holds_all_of_a_spill(tmp_path):
    sheet, _ = recalculated(tmp_path, {"A1": "=_xlfn.SEQUENCE(1500)", "E1": "=SUM(RIVET_DIAMETER(A:A))"})
    assert column(sheet) == [1500 * 1501]


def test_from_the_add_in():
    def cut(numbers, cells):
        return from_excel((RANGE_MARK, tuple((each,) for each in numbers), "General", False, cells))

    assert cell("COTTER_SEAT", cut([3000.0, 6000.0, None], 2**20), cut([1.0, 1.0], 2**20), 1500) == [[1], [2]]
    assert cell("COTTER_SEAT", cut([3000.0, 6000.0], 2**20), cut([1.0, 1.0], 2**20 - 1), 1500) is CellError.VALUE


@pytest.mark.sweep
def test_an_exported_copy_does_not_pass_over_a_further_joint(tmp_path):
    recalculated(tmp_path, FILLED | {"E1": "=RIVET_DIAMETER(A:A)"})
    copy = tmp_path / "copy.xlsx"
    assert "a list of 3 joints" in export_workbook(tmp_path / "out.xlsx", copy).fixed["Sheet!E1"]
    recalculate(copy, tmp_path / "more.xlsx", inputs={"Sheet!A4": 4})
    assert column(values(tmp_path / "more.xlsx").active) == ["#N/A"] * 3
    copy.write_bytes(stripped(copy.read_bytes()))
    assert column(values(libreoffice([copy], "xlsx", tmp_path)[0]).active) == [2, 4, 6]
