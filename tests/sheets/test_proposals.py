"""Type a load and get a joint."""

import math
import random

import pytest

from tests.books import libreoffice, named, stripped
from tests.samples import ADOPTED, cell, close
from tests.sheets.test_verdicts import template
from xl_joints import recalculate
from xl_joints.core.units import SYSTEMS
from xl_joints.joints.sheets import TEMPLATES
from xl_joints.starters import STARTERS

CHOICES = ("shape", "shared", "under_load", "twisted")
SIZING = [name for name, sheet in TEMPLATES.items() if any(each.proposal for each in sheet.inputs)]


def load_of(name):
    return next(each for each in TEMPLATES[name].inputs if each.symbol in ("P", "Q"))


def test_every_adopted_size_starts_empty():
    assert set(SIZING) == set(ADOPTED)
    assert {each.value for sheet in TEMPLATES.values() for each in sheet.inputs if each.at_least} == {None}


@pytest.mark.parametrize("name", SIZING)
@pytest.mark.sampled(18)
def test_the_proposed_joint_holds_or_the_table_is_named(name):
    chance, load = random.Random(name), load_of(name)
    for factor in (0.2, 5, *(5 ** chance.uniform(-1, 1) for _ in range(6))):
        inputs = {load.symbol: round(load.value * factor)}
        inputs |= {
            each.symbol: chance.choice(each.options) for each in TEMPLATES[name].inputs if each.symbol in CHOICES
        }
        inputs |= {"parts": chance.randint(1, 3)} if name.startswith("cotter") else {}
        outcome = recalculate(template(name), inputs=inputs | {"units": chance.choice(list(SYSTEMS))})
        if outcome.verdict == "ERROR":
            assert name == "riveted-angles" and factor > 1.2 and "The angle table" in outcome.causes[0].message
        else:
            assert outcome["verdict"] == "OK: every check passed, with the sizes proposed", (inputs, outcome.findings)


@pytest.mark.parametrize("name", SIZING)
@pytest.mark.sampled(4)
def test_proposed_sizes_hold_when_typed_and_are_not_wasteful(name):
    proposed = {each.symbol: each.unit for each in TEMPLATES[name].inputs if each.proposal}
    first = recalculate(template(name))
    sizes = {symbol: first[symbol] for symbol in proposed}
    assert recalculate(template(name), inputs=sizes)["verdict"] == "OK: every check passed"
    millimetres = [
        sizes[symbol] * (10 if unit == "cm" else 1) for symbol, unit in proposed.items() if unit in ("cm", "mm")
    ]
    assert all(math.isclose(size, round(size)) for size in millimetres)
    assert first["utilisation"] > 0.85


@pytest.mark.parametrize("name", ["cotter-round", "tie-rod-eye", "riveted-flats"])
def test_in_inches_the_sizes_are_sixteenths(name, tmp_path):
    (path := tmp_path / "inches.xlsx").write_bytes(STARTERS[name].build(SYSTEMS["kip-in"]))
    outcome = recalculate(path)
    sizes = [outcome[each.symbol] * 16 for each in TEMPLATES[name].inputs if each.proposal and each.unit]
    assert outcome.verdict == "OK" and all(math.isclose(size, round(size)) for size in sizes)


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("cotter-round", {"delta_adopted": 1.6}),
        ("cotter-round", {"seat_adopted": 4}),
        ("tie-rod-eye", {"eye_adopted": 4}),
        ("tie-rod-eye", {"d_adopted": 5}),
        ("anchor", {"gusset": 7}),
        ("riveted-flats", {"rows": "1+2+3+3"}),
    ],
    ids=str,
)
def test_the_other_sizes_follow_one_that_is_typed(name, typed):
    assert recalculate(template(name), inputs=typed).verdict == "OK"


@pytest.mark.parametrize("name", ["bolt", "anchor", "tie-rod-eye"])
def test_a_thread_off_its_table_is_named(name):
    outcome = recalculate(template(name), inputs={"P": 400000})
    assert outcome.verdict == "ERROR" and "The Whitworth table has no size" in outcome.causes[0].message


@pytest.mark.sweep
def test_portable_copies_propose_the_same_in_libreoffice(tmp_path):
    expected, files = [], []
    for name in SIZING:
        inputs = {load_of(name).symbol: load_of(name).value * 0.63}
        expected.append(recalculate(template(name), inputs=inputs))
        recalculate(template(name, portable=True), path := tmp_path / f"{name}.xlsx", inputs=inputs)
        path.write_bytes(stripped(path.read_bytes()))
        files.append(path)
    (tmp_path / "out").mkdir()
    for ours, path in zip(expected, libreoffice(files, "xlsx", tmp_path / "out"), strict=True):
        theirs = named(path)
        found = {each.name: theirs[f"out_{each.name}"] for each in ours.results}
        assert [
            each for each in ours.results if not close(each.value, "" if found[each.name] is None else found[each.name])
        ] == []


@pytest.mark.parametrize(
    ("size", "inches", "rounded"),
    [
        (0, False, 0),
        (1.2, False, 5),
        (30, False, 30),
        (30.01, False, 31),
        (80.5, False, 85),
        (25.4, True, 25.4),
        (130, True, 133.35),
    ],
)
def test_rounding(size, inches, rounded):
    assert cell("ROUND_SIZE", size, inches, None, "N-mm") == pytest.approx(rounded)
