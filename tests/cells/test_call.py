import pytest

from tests.samples import cell, why
from xl_joints import CellError

COTTER = (3500, 800, 1200, 640)
SIZED = [0.957234484, 3.046972, 2.85653625, 1.79481466, 2.36017436]


def test_picks():
    assert cell("COTTER_ROUND", *COTTER) == [pytest.approx(SIZED[:4])]
    assert cell("COTTER_ROUND", *COTTER, "ALL") == [pytest.approx(SIZED)]
    assert cell("COTTER_ROUND", *COTTER, " Delta ") == pytest.approx(SIZED[0])
    assert cell("COTTER_ROUND", *COTTER, "table")[1] == [
        "d",
        "diameter of the rod at the slot",
        pytest.approx(SIZED[1]),
        "cm",
    ]
    assert cell("COTTER_ROUND", *COTTER, "steps")[0] == [
        "d = 2·√(P/(π·s2)·(1 + s2/s1))",
        "2·√(3500/(π·1200)·(1 + 1200/800))",
        pytest.approx(SIZED[1]),
        "cm",
        "Barkhausen eq. 135",
    ]


def test_why():
    assert why("BOLT_CORE", 7200, 800) == "OK"
    assert "bending" in why("COTTER_ROUND", *COTTER)
    assert why("BOLT_CORE", -5, 800) == "P is -5: it must be more than 0."
    assert why("BOLT_CORE", CellError.DIV, 800) == "P is the error #DIV/0!."
    assert "kgf-cm" in why("BOLT_CORE", 7200, 800, units="furlongs")
    assert "equally long" in why("BOLT_CORE", [[1], [2]], [[1], [2], [3]])
    assert "165 mm" in why("AXLE_SHANK", 94, 141, 100, 330, units="kgf-mm")


@pytest.mark.parametrize(
    ("name", "arguments", "error"),
    [
        ("BOLT_CORE", [7200, 800, None, CellError.REF], CellError.REF),
        ("BOLT_CORE", [-1, 800, None, None, CellError.NA], CellError.NA),
        ("BOLT_CORE", [7200, 800, None, None, None, CellError.SPILL], CellError.SPILL),
        ("BOLT_CORE", [7200], CellError.VALUE),
        ("BOLT_CORE", [" ", 800], CellError.VALUE),
        ("BOLT_CORE", [True, 800], CellError.VALUE),
        ("BOLT_CORE", [7200, 800, 2], CellError.VALUE),
        ("BOLT_CORE", [7200, 800, None, None, "d"], CellError.VALUE),
        ("BOLT_CORE", [7200, 800, None, None, None, "SI"], CellError.VALUE),
        ("BOLT_CORE", [7200, 800, None, None, None, None, 1], CellError.VALUE),
        ("BOLT_CORE", [[[1, 2], [3, 4]], 800], CellError.VALUE),
        ("BOLT_CORE", [[[1], [2]], 800, None, None, "steps"], CellError.VALUE),
        ("BOLT_CORE", [0, 800], CellError.NUM),
        ("BOLT_CORE", [float("nan"), 800], CellError.NUM),
        ("PIN_DIAMETER", [5000, 600, 1.5], CellError.NUM),
        ("WEDGE_FORCE", [1000, 6], CellError.NUM),
        ("AXLE_PROFILE", [1801, 6600, 1200, 600, 330, 3], CellError.NUM),
        ("UNIT_CONVERT", [1, "kN", "mm"], CellError.VALUE),
    ],
)
def test_errors(name, arguments, error):
    assert cell(name, *arguments) is error


def test_a_bad_row_spoils_that_row_alone_and_rows_work_like_columns():
    expected = [pytest.approx(SIZED[:4]), [CellError.NUM] * 4, [CellError.NA] * 4]
    assert cell("COTTER_ROUND", [[3500], [-1], [CellError.NA]], 800, [[1200]], 640) == expected
    assert cell("COTTER_ROUND", [[3500, -1, CellError.NA]], [[800], [800], [800]], 1200, 640) == expected


def test_an_exact_fit_is_not_rounded_up():
    # Bearing carries 0.7 × 0.1 × 1000 = 70 a rivet, which floating point makes a hair less.
    assert [cell("RIVET_COUNT", load, 0.7, 0.1, 1000, 1000) for load in (210, 210.001)] == [3, 4]
