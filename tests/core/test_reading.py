"""Text with units, tapers, and what must be refused because it can be read in two ways."""

import datetime as dt

import pytest

import xl_joints as xj
from tests.samples import SIZES, cell, why
from xl_joints import CellError
from xl_joints.core.typed.units import from_pint, pint_name, read_unit, registry
from xl_joints.core.units import COMMON_UNITS


def force_in_newtons(text, units="N-mm"):
    return xj.doubler(text, 2, 1, 1, units=units).force * 2 * SIZES[units][0]


@pytest.mark.parametrize(
    ("text", "newtons"),
    [
        ("35 kN", 35000),
        ("35 KN", 35000),
        ("35kn", 35000),
        ("7,2 t", 7200 * 9.80665),
        ("25 000 kg", 25000 * 9.80665),
        ("25\u00a0000\u202fkg", 25000 * 9.80665),
        ("25'000 N", 25000),
        ("1.234,5 N", 1234.5),
        ("1,234.5 N", 1234.5),
        ("1,200,000 N", 1.2e6),
        ("0,750 kN", 750),
        ("12.345 N", 12.345),
        ("1,200 lbf", 1200 * 4.4482216152605),
        ("2 long tons", 2 * 9964.01641818352),
        ("3 Mp", 3000 * 9.80665),
        ("1,5E+03", 1500),
        (" 3500 ", 3500),
        ("2 kilonewtons", 2000),
    ],
)
def test_forces(text, newtons):
    assert force_in_newtons(text) == pytest.approx(newtons)


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("18mm", 18),
        ("18 MM", 18),
        ("1 5/8 in", 41.275),
        ("1⅝″", 41.275),
        ('3/4"', 19.05),
        ("1-1/2 inch", 38.1),
        ("1.200 m", 1200),
    ],
)
def test_lengths(text, mm):
    assert xj.rivet_diameter(text, units="N-mm").d == pytest.approx(2 * mm)


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        *[(spelling, "MPa", 0.0980665) for spelling in ("kg/qcm", "kg/cm²", "kp/cm^2", "KG / CM2", "at")],
        *[(spelling, "MPa", 1) for spelling in ("N/mm2", "mpa", "MN/m²")],
        ("lb/sq in", "psi", 1),
        ("kNm", "N·mm", 1e6),
        ("cmkg", "kgf*cm", 1),
        ("ft-lb", "lbf·in", 12),
        ("qcm", "mm2", 100),
    ],
)
def test_spellings_of_units(unit, target, factor):
    assert xj.unit_convert(1, unit, target) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("42 ton", ["long", "short", "metric"]),
        ("1,200", ["1.2 ", "1200"]),
        ("25.000 kg", ["25 ", "25000"]),
        ("3 mN", ["milli", "mega"]),
    ],
)
def test_two_readings_are_refused_and_named(text, readings):
    assert cell("BOLT_CORE", text, 800) is CellError.VALUE
    assert all(reading in why("BOLT_CORE", text, 800) for reading in readings)


def test_an_imperial_system_settles_tons_and_commas():
    assert force_in_newtons("42 ton", "tonf-in") == pytest.approx(42 * 9964.01641818352)
    assert force_in_newtons("1,200", "lbf-in") == pytest.approx(1200 * 4.4482216152605)


def test_bare_numbers_beside_a_foreign_unit_need_units():
    assert (
        cell("COTTER_ROUND", "35 kN", 80, 120, 64)
        is cell("COTTER_ROUND", "35 kN", "80", "120", "64")
        is CellError.VALUE
    )
    assert "s1 is a bare 80" in why("COTTER_ROUND", "35 kN", 80, 120, 64)
    assert cell("COTTER_ROUND", "35 kN", 80, 120, 64, "d", "N-mm") == pytest.approx(30.46972)
    assert cell("COTTER_ROUND", "3,5 t", 800, 1200, 640, "d") == pytest.approx(3.046972)
    assert cell("BOLT_CORE", "72 kN", "80 MPa", None, 0) == pytest.approx(3.3851375)


@pytest.mark.parametrize(
    "text", ["2*3", "1+1", "2**3 kN", "__import__('os')", "35 kN + 2 kN", "35 mm", "5 kg/", "1.2.3", "3 5", "kN"]
)
def test_text_is_never_evaluated(text):
    assert cell("BOLT_CORE", text, 800, None, None, None, "N-mm") is CellError.VALUE


@pytest.mark.parametrize(
    "taper",
    [
        0.05,
        "1:20",
        "1 : 20",
        "1/20",
        "1 in 20",
        "0,05",
        "5%",
        "2.8624052 deg",
        "2,8624052°",
        "01:20:00",
        "20-Jan",
        dt.time(1, 20),
        dt.timedelta(minutes=80),
        dt.datetime(2026, 1, 20),
    ],
)
def test_tapers(taper):
    assert xj.wedge_adjust(1000, taper, under_load=False).force == pytest.approx(50)


@pytest.mark.parametrize(
    "moment", [dt.time(2, 40), dt.datetime(2020, 1, 1), dt.datetime(2026, 3, 20), dt.datetime(1900, 1, 20)]
)
def test_a_time_or_date_that_cannot_be_recovered_is_refused(moment):
    assert cell("WEDGE_FORCE", 1000, moment) is cell("BOLT_CORE", moment, 800) is CellError.VALUE
    assert "as text" in why("WEDGE_FORCE", 1000, moment)


def test_inch_sizes_that_became_dates():
    for date in (dt.datetime(2026, 5, 8), dt.datetime(2026, 8, 5)):
        assert xj.thread(date).major == pytest.approx(1.5875)
        assert xj.rivet_diameter(date, units="lbf-in").d == 1.25
        assert cell("RIVET_DIAMETER", date) is CellError.VALUE


@pytest.mark.parametrize("unit", COMMON_UNITS.values(), ids=lambda unit: unit.label)
def test_the_common_units_are_pints(unit):
    from_registry = from_pint(registry().Quantity(1.0, pint_name(unit)))
    assert (from_registry.dimension, from_registry.size) == (unit.dimension, pytest.approx(unit.size, rel=1e-13))


@pytest.mark.parametrize("system", SIZES)
def test_labels_are_read_back(system):
    force, length, stress, moment = SIZES[system]
    for kind, base, size in [
        ("force", "N", force),
        ("length", "mm", length),
        ("area", "mm2", length**2),
        ("stress", "MPa", stress),
        ("moment", "Nmm", moment),
    ]:
        assert xj.unit_convert(1, xj.unit_label(kind, system), base) == pytest.approx(size, rel=1e-12)


@pytest.mark.parametrize(
    ("spelling", "in_pint"),
    [
        ("t", "force_metric_ton"),
        ("kg/qcm", "force_kilogram/cm**2"),
        ("short ton ft", "force_short_ton*foot"),
        ("tonf/sq in", "force_long_ton/inch**2"),
        ("psf", "force_pound/foot**2"),
        ("daN/mm2", "decanewton/mm**2"),
        ("kips yd", "kip*yard"),
        ("meganewtons", "meganewton"),
        ("kilometres", "kilometer"),
        *((each, each) for each in ("GPa", "kPa", "bar", "at", "dm", "psi", "ksi", "degree")),
    ],
)
def test_a_spelling_has_the_size_that_pint_gives(spelling, in_pint):
    ours, theirs = read_unit(spelling), from_pint(registry().Quantity(1.0, in_pint))
    assert (ours.dimension, ours.size) == (theirs.dimension, pytest.approx(theirs.size, rel=1e-14))
