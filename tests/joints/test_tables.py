"""Our tables against published ones."""

import csv

import pytest

import xl_joints as xj
from tests.samples import DATA, cell
from xl_joints import CellError
from xl_joints.joints.rivets.angles import ANGLES


def published(name):
    return list(csv.DictReader((DATA / name).read_text("utf-8").splitlines()))


@pytest.mark.independent("THREAD")
def test_whitworth_cores():
    """The Whitworth cores that DIN 11 prints, where it has the size."""
    for row in published("whitworth.csv"):
        core = xj.thread(row["size_in"], units="N-mm").core
        assert core == pytest.approx(float(row["core_mm_printed_din11"] or row["core_mm_computed"]), abs=0.0015)


def test_metric_and_unified_stress_areas():
    for row in published("metric.csv"):
        area = float(row["stress_area_mm2_printed"] or row["stress_area_mm2_computed"])
        assert xj.thread(row["size"], units="N-mm").stress_area == pytest.approx(area, rel=0.005)
    for row in published("unc.csv"):
        found = xj.thread(row["size_in"] + " UNC", units="lbf-in")
        assert found.stress_area == pytest.approx(
            float(row["stress_area_in2_printed"] or row["stress_area_in2_computed"]), rel=0.002
        )
        assert found.core == pytest.approx(float(row["root_in_computed"]), abs=1e-4)


def test_angle_areas():
    printed = {
        (float(row["leg_mm"]), float(row["wall_mm"])): float(row["area_cm2_printed"]) for row in published("angles.csv")
    }
    assert {(angle.leg, angle.wall): angle.area / 100 for angle in ANGLES.stored} == pytest.approx(printed, rel=0.005)


@pytest.mark.parametrize(
    "size", ["1 5/8", "1-5/8 BSW", "1⅝", "1⅝″", 1.625, "1,625", "Nr. 14", "no 14", "W 1 5/8", '1 5/8"']
)
def test_spellings_of_a_size(size):
    assert xj.thread(size).major == pytest.approx(4.1275)


@pytest.mark.parametrize("size", ["M25", "M24x2", "3/4-16 UNC", "Nr. 99", 7, "1 5/8 UNC"])
def test_sizes_not_in_the_table(size):
    assert cell("THREAD", size) is CellError.NA


def test_next_size_skips_nine_sixteenths_and_keeps_an_exact_fit():
    assert xj.whitworth_next(1.1).size == "5/8"
    assert xj.thread("9/16").core == pytest.approx(1.1577, abs=1e-4)
    core = 2.54 * (1 - 1.280654 / 8)
    assert [xj.whitworth_next(core * factor).size for factor in (1 + 1e-12, 1 + 1e-6)] == ["1", "1 1/8"]
    assert cell("WHITWORTH_NEXT", 14) is cell("ANGLE_NEXT", 1e6, 1000, 2) is CellError.NA
