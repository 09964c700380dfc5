"""The one reader of formulas, and the one spelling of a literal."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_joints.core.errors import CellError
from xl_joints.xlsx import formulas

ODD = """IF( 'a(b'!A1>0, SUM({1,2;3,4},T[c(]),"F(,""x"&(_xlfn.LET(x,1,x)))"""


def test_brackets_give_the_formula_back():
    items = formulas.bracketed(ODD)
    assert formulas.written(items) == ODD
    assert [(each.name, len(each.parts)) for each in formulas.brackets_in(items)][:2] == [("IF", 3), ("SUM", 2)]


def test_nothing_in_quotes_is_a_call_or_a_bracket():
    assert formulas.called(ODD) == ["IF", "SUM", "_xlfn.LET"]
    assert formulas.calls_any(ODD, "LET") and not formulas.calls_any(ODD, "F")
    assert formulas.depths(ODD) == [1, 2, 1, 2, 3, 2, 1, 0]


@pytest.mark.parametrize("formula", ["F(1", "A1)", "F(1}"])
def test_unmatched_brackets_are_unreadable(formula):
    with pytest.raises(formulas.Unreadable):
        formulas.bracketed(formula)


def test_links_are_found_and_renumbered():
    formula = '[1]!THREAD([3]Loads!A1)&"[3]x!"&T[3]'
    assert formulas.links_in(formula) == [(1, "THREAD"), (3, "")]
    assert formulas.with_links_renumbered(formula, [2]) == '[1]!THREAD([2]Loads!A1)&"[3]x!"&T[3]'


def test_literals():
    values = [2.0, 3, -0.0, 1e9, 1e-9, True, 'a "b"', "", CellError.NA, CellError.SPILL]
    spelled = ["2", "3", "0", "1E+9", "1E-09", "TRUE", '"a ""b"""', '""', "#N/A", "#VALUE!"]
    assert list(map(formulas.literal, values)) == spelled
    assert formulas.literal("x" * 300) == f'"{"x" * 250}"&"{"x" * 50}"'


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_is_read_back_as_a_constant(number):
    assert formulas.is_constant(text := formulas.literal(number)) and float(text) == number
