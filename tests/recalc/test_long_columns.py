"""A long column of one call is compiled. Each row still gets what its call gives alone, and the same verdict."""

import random

import openpyxl
import pytest
from openpyxl.utils import get_column_letter

from tests.books import values
from tests.samples import RULES, close, valid_joints
from xl_joints import recalculate
from xl_joints.cells import call
from xl_joints.cells.short import shortest
from xl_joints.core.errors import CellError
from xl_joints.recalc.calculate import our_calls

SINGLE = [each for each in RULES if not any(one.kind.many for one in (*each.parameters, *each.results))]


def like_calls(rule, first, chance):
    """Most differ from the first only in their numbers. Some have another form, or cannot be calculated."""
    calls = [first]
    for _ in range(40):
        factors = (1, 1, 1, 1, 1.1, 0.5, 3, 0)
        own = [round(each * chance.choice(factors), 6) if type(each) is float else each for each in first]
        if chance.random() < 0.3:
            own[chance.randrange(len(own))] = chance.choice([None, -1.0, True, "x", "2 cm", "verdict", "N-mm"])
        calls.append(own)
    return calls


def recalculated(folder, rule, calls):
    book = openpyxl.Workbook()
    for row, own in enumerate(calls, 1):
        cells = ",".join(f"{get_column_letter(column)}{row}" for column in range(1, len(own) + 1))
        book.active.append([*own, f"={rule.name}({cells})"])
    book.save(folder / "in.xlsx")
    done = recalculate(folder / "in.xlsx", folder / "out.xlsx", overwrite=True)
    return [row[len(calls[0])] for row in values(folder / "out.xlsx").active.values], done


@pytest.mark.sampled(6)
@pytest.mark.parametrize("rule", SINGLE, ids=lambda rule: rule.name)
def test_every_row_gets_its_own_answer(rule, tmp_path, monkeypatch):
    chance = random.Random(rule.name)
    (joint,) = valid_joints(rule, 1)
    joint = ["yes" if each is True else "no" if each is False else each for each in joint]
    joint = [round(each, 6) if type(each) is float else each for each in joint]
    for units in (None, "kN-mm"):
        pick = chance.choice(rule.results).name
        for first in (shortest(rule, joint, pick, units), rule.in_cell_order(joint, pick, units)):
            calls = like_calls(rule, first, chance)
            monkeypatch.setattr(our_calls, "CALLS_BEFORE_COMPILING", 1000)
            _, plain = recalculated(tmp_path, rule, calls)
            monkeypatch.setattr(our_calls, "CALLS_BEFORE_COMPILING", 1)
            found, done = recalculated(tmp_path, rule, calls)
            for own, value in zip(calls, found, strict=True):
                alone = call(rule, own)
                assert type(alone) is list or close(value, str(alone) if type(alone) is CellError else alone), own
            assert (done.counts, done.findings, done.doubts) == (plain.counts, plain.findings, [])
