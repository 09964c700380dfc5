"""A long schedule stores values that it has calculated itself. Each is what the formula engine makes of its cell."""

import json
import math
import random
import shlex

import pandas as pd
import pytest

from tests.books import values
from tests.laws.test_several_tables import options_for, two_tables
from tests.samples import DATA, RULES, close, every_function, flat, random_arguments
from tests.survey.test_surveys import command
from xl_joints import recalculate
from xl_joints.core.kinds import Force, Number
from xl_joints.schedule import known_values
from xl_joints.schedule.running import run_sheets
from xl_joints.survey import frame_sheets

SURVEYS = [
    (index.with_name(case["file"]), case)
    for index in sorted(DATA.glob("surveys*/expected.json"))
    for case in json.loads(index.read_text("utf-8"))
]
LOADED = [rule for rule in RULES if rule.checks_load and isinstance(rule.parameters[0].kind, Force)]
SPLICE = {"Rows": "3x1", "d": 20, "Thickness": 20, "Width": 200, "s1": 100, "s2": 150, "t": 80}


@pytest.fixture
def both_ways(tmp_path, monkeypatch):
    """Compares the workbook of a list with that which the engine calculates alone. Returns the exit status."""

    def compare(source, *options):
        if isinstance(source, pd.DataFrame):
            source.to_csv(source := tmp_path / "list.csv", index=False)
        books = []
        for fewest in (0, math.inf):
            monkeypatch.setattr(known_values, "FEWEST_JOINTS", fewest)
            status, said = command("schedule", source, *options, "-o", path := tmp_path / f"{fewest}.xlsx", "-f")
            if status == 2:
                return status, said
            books.append({(sheet.title, c.coordinate): c.value for sheet in values(path) for row in sheet for c in row})
        known, calculated = books
        assert {at: (known[at], own) for at, own in calculated.items() if not close(known[at], own)} == {}
        return status, said

    return compare


def random_joints(rule, chance, count):
    """Some are impossible, some have a figure that is far off, and some a word for a number."""
    rows = []
    for _ in range(count):
        row = dict(zip(rule.parameters, random_arguments(rule, chance), strict=True))
        odd = chance.choice(rule.parameters)
        if type(row[odd]) is float and chance.random() < 0.4:
            row[odd] = chance.choice([0, row[odd] * 100, row[odd] / 100, -row[odd], "some"])
        cells = {each: ";".join(map(str, flat(own))) if type(own) is list else own for each, own in row.items()}
        rows.append({each.name: own for each, own in cells.items()})
    return pd.DataFrame(rows)


def told(rule, names):
    return ["--function", rule.name, "--decimal", ".", *(word for name in names for word in ("--column", name))]


@pytest.mark.sampled(10)
@pytest.mark.parametrize(("path", "case"), SURVEYS, ids=[path.name for path, _ in SURVEYS])
def test_surveys_as_people_keep_them(both_ways, path, case):
    status, said = both_ways(path, *shlex.split(case["options"]))
    assert status != 2 or case["outcome"] != "read", said


@every_function
@pytest.mark.sampled(10)
def test_any_function_with_its_columns_in_other_units(both_ways, rule):
    joints, headings = random_joints(rule, random.Random(rule.name), 30), {}
    for name, kind, _ in rule.parameters:
        unit = {"length": " [cm]", "force": " [kgf]", "stress": " [kgf/cm2]", "area": " [cm2]", "moment": " [kgf cm]"}
        headings[name] = name + (unit.get(str(kind.dimension), "") if isinstance(kind, Number) else "")
    options = told(rule, (f"{heading}={name}" for name, heading in headings.items()))
    status, said = both_ways(joints.rename(columns=headings), *options, *([] if rule.plain else ["--units", "kN-mm"]))
    assert status != 2, said


@pytest.mark.sampled(5)
@pytest.mark.parametrize("form", ["parts", "factors", "cases", "sense"])
@pytest.mark.parametrize("rule", LOADED, ids=lambda rule: rule.name)
def test_any_check_under_states_of_load(both_ways, rule, form):
    chance, load = random.Random(rule.name + form), rule.parameters[0]
    joints = random_joints(rule, chance, 40).drop(columns=load.name)

    def drawn(*options):
        return [chance.choice(options) for _ in range(len(joints))]

    def loads():
        return [None if each is None else each * load.kind.typical for each in drawn(0, 0.3, 0.3, 0.5, -0.3, -1, None)]

    parts = {"Dead=dead": loads(), "Snow=live": loads(), "Wind=live": loads()}
    factors = {"G=dead_factor": drawn(1, 1.35, 0.65, 13.5), "L=live_factor": drawn(1, 1.5)}
    added = {
        "parts": parts | {name: drawn(1) for name in factors},
        "factors": parts | factors | {"Shock=impact": drawn(1, 1.3, None)},
        "cases": {"One=case": loads(), "Two=case": loads(), "Three=compression": loads()},
        "sense": {f"Force={load.name}": loads(), "Way=sense": drawn("tension", "compression", None)},
    }[form]
    names = [*(f"{name}={name}" for name in joints), *added]
    joints = joints.assign(**{name.partition("=")[0]: cells for name, cells in added.items()})
    status, said = both_ways(joints, *told(rule, names))
    assert status != 2, said


@pytest.mark.sampled(10)
@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_two_tables_in_different_units(both_ways, rule, tmp_path):
    (source := tmp_path / "two.csv").write_text("\n".join(two_tables(rule, swapped=False)), "utf-8")
    status, said = both_ways(source, *options_for(rule))
    assert status != 2, said


@pytest.mark.parametrize("unit", ["kN", "t", "kip"])
def test_loads_that_cancel_or_are_0(both_ways, unit):
    figures = [-3.3, -0.9, -0.3, 0, 0.1, 0.2, 0.9, 2.2]
    parts = [(dead, snow, wind, None) for dead in figures for snow in figures[::2] for wind in figures[1::2]]
    headings = [
        f"{name} [{unit}] = {meaning}" for name, meaning in zip("GSWT", ["dead", "live", "live", "P"], strict=True)
    ]
    joints = pd.DataFrame([*parts, (None, None, None, 0), (None, None, None, 2)], columns=headings).assign(**SPLICE)
    assert both_ways(joints, "--function", "SPLICE_CHECK", "--units", "kN-mm")[0] != 2


def test_a_long_list_leaves_only_its_odd_rows_to_the_engine(tmp_path):
    rows = [{"Dead": 10, "Live": 20 + number / 10} | SPLICE for number in range(400)]
    rows[7] |= {"d": "none"}
    rows[9] |= {"s1": 10_000}
    rule = next(each for each in RULES if each.name == "SPLICE_CHECK")
    known = known_values.known_values(run_sheets(rule, frame_sheets(pd.DataFrame(rows)), "kN-mm", {}, {}))
    assert {row for cells in known.values() for row, cell in enumerate(cells) if cell is None} == {7, 9}
    pd.DataFrame(rows).to_csv(source := tmp_path / "list.csv", index=False)
    command("schedule", source, "--function", rule.name, "--units", "kN-mm", "-o", book := tmp_path / "list.xlsx")
    done = recalculate(book)
    assert (done.difference_count, done.counts) == (0, {"ERROR": 1, "CHECK INPUT": 1, "OK": 398})
