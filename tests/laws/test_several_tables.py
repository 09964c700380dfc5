"""A joint's results do not depend on the other tables of its survey, or on their units."""

import math
import random
from functools import partial

import pandas as pd
import pytest

from tests.samples import RULES, close, converted, flat, valid_joints
from tests.survey.test_surveys import OPTIONS, command, joints_in
from xl_joints.core.kinds import Force, Taper
from xl_joints.core.units import read_system
from xl_joints.survey.headings import stated
from xl_joints.survey.wanted import REPEATED

SYSTEMS = ("kgf-cm", "kip-in")
# The dead and the live load, as shares of a joint's whole load.
STATES = [(0.4, 0.6), (0.3, -1.2), (-0.3, 0.9), (-1, 0.2), (0.3, -0.3), (-0.6, 1.3)]


def table(rule, system, in_parts):
    """Each heading says which argument it is. A taper is in degrees in one system, and a bare ratio in the other."""
    chance, rows = random.Random(rule.name + system), []
    for number, joint in enumerate(valid_joints(rule, len(STATES), seed=len(system) + in_parts, omit=0)):
        row = {"Joint": f"{system} {number}"}
        for (name, kind, _), value in zip(rule.parameters, joint, strict=True):
            unit = read_system(system).label(kind.dimension)
            value = converted(value, kind, system) if unit else value
            if isinstance(kind, Taper) and system == "kip-in":
                unit, value = "deg", chance.choice([2, 3])
            heading = partial(stated, unit=unit)
            if in_parts and name == rule.parameters[0].name:
                dead, live = (value * share for share in STATES[number])
                row |= {heading("G", "dead"): dead, heading("L", "live"): live}
            else:
                row[heading(f"the {name}", name)] = ";".join(map(str, flat(value))) if kind.many else value
        if in_parts:
            row |= {"On G = dead_factor": 1, "On L = live_factor": 1}
        rows.append(row)
    return pd.DataFrame(rows).to_csv(index=False)


def two_tables(rule, swapped):
    has_load = rule.checks_load and isinstance(rule.parameters[0].kind, Force)
    first, second = reversed(SYSTEMS) if swapped else SYSTEMS
    return [table(rule, first, in_parts=False), table(rule, second, in_parts=has_load)]


def options_for(rule):
    return ["--function", rule.name, "--units", "kN-mm", "--decimal", "."]


def results(folder, rule, text, by_way_of=None):
    """`by_way_of` names an output that is checked again."""
    (source := folder / "list.csv").write_text(text, "utf-8")
    for name in filter(None, [by_way_of, "out.csv"]):
        status, said = command("schedule", source, *options_for(rule), "-o", source := folder / name, "-f")
        assert status != 2, said
    names = {"verdict", *rule.places}
    rows = ({key.removeprefix("out_"): cell for key, cell in row.items()} for row in joints_in(folder / "out.csv"))
    return [{key: cell for key, cell in row.items() if key.partition(" [")[0].lower() in names} for row in rows]


def as_numbers(row):
    def read(cell):
        try:
            return [float(each) for each in cell.split(";")]
        except ValueError:
            return [cell]

    return [each for heading in sorted(row) for each in read(row[heading])]


@pytest.mark.sampled(5)
@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_a_table_gives_what_it_gives_alone(rule, swapped, tmp_path):
    tables = two_tables(rule, swapped)
    alone = [row for text in tables for row in results(tmp_path, rule, text)]
    assert any(row["verdict"] != "ERROR" for row in alone)
    for by_way_of in (None, "first.csv", "first.xlsx"):
        for own, joined in zip(alone, results(tmp_path, rule, "\n".join(tables), by_way_of), strict=True):
            pairs = zip(as_numbers(joined), as_numbers(own), strict=True)
            assert all(close(*pair) for pair in pairs), (by_way_of, joined, own)


def test_a_load_that_reverses_in_a_second_table_keeps_its_unit(tmp_path):
    rest = "Rows,d [mm],Thickness [mm],Width [mm]"
    text = f"Joint,Load [kN],{rest}\nB,30,3x1,20,12,140\n\nJoint,Dead [t],Live [t],{rest}\nA,3,-12,3x1,20,12,140\n"
    (tmp_path / "list.csv").write_text(text, "utf-8")
    options = OPTIONS.replace("RIVET_CHECK", "SPLICE_CHECK").split()
    assert command("schedule", tmp_path / "list.csv", *options, "-o", tmp_path / "out.csv")[0] == 1
    # 9 t are 88.26 kN, and three rivets of 20 mm shear at 75.40 kN.
    assert float(joints_in(tmp_path / "out.csv")[1]["utilisation"]) == pytest.approx(88.26 / 75.40, rel=1e-4)


def test_a_range_in_a_second_table_keeps_its_unit(tmp_path):
    head = "Joint,x [{0}],y [{0}],Fx [kN],Fy [kN],M [kN m]\n".format
    text = f"{head('in')}A,0;0;3;3,0;3;0;3,0,10,5\n\n{head('cm')}B,0;0;6;6,0;6;0;6,0,0,5\n"
    (rule,) = (each for each in RULES if each.name == "RIVET_GROUP")
    # Four rivets share the moment, each 0.03 √2 m from their centre.
    assert float(results(tmp_path, rule, text)[1]["force [kN]"]) == pytest.approx(5 / (4 * 0.03 * 2**0.5))


@pytest.mark.parametrize("heading", ["Pull [t] = P", "Pull = P [t]", "Pull [kN] = P [t]"])
def test_a_heading_that_names_its_argument_keeps_its_unit(heading, tmp_path):
    (rule,) = (each for each in RULES if each.name == "BOLT_CORE")
    (joint,) = results(tmp_path, rule, f"Joint,{heading},s1 [MPa]\nA,2,100\n")
    assert float(joint["core [mm]"]) == pytest.approx((4 * 2 * 9806.65 / (100 * math.pi)) ** 0.5)


def test_no_column_with_an_arguments_meaning_is_passed_over(tmp_path):
    """A second column for an argument is refused, or else a far larger figure in it changes the results."""
    for rule in RULES:
        (joint,) = valid_joints(rule, 1, omit=0)
        first = {stated("A", each.name, ""): value for each, value in zip(rule.parameters, joint, strict=True)}
        first = {key: ";".join(map(str, flat(value))) for key, value in first.items()}
        for each, value in zip(rule.parameters, joint, strict=True):
            if each.name in REPEATED:
                outcomes = set()
                for figure in (0, 50 * (abs(value) + 1)):
                    pd.DataFrame([first | {stated("B", each.name, ""): figure}]).to_csv(tmp_path / "a.csv", index=False)
                    options = ["--function", rule.name, "--decimal", ".", "-o", tmp_path / "b.csv", "-f"]
                    status, _ = command("schedule", tmp_path / "a.csv", *options)
                    outcomes.add(figure if status == 2 else joints_in(tmp_path / "b.csv")[0]["why"])
                assert len(outcomes) == 2, (rule.name, each.name)
