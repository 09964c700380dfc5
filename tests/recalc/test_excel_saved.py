"""Against workbooks that Excel saved, with their stored values stripped."""

import re
from collections import Counter

import pytest

from tests.excel_saved import measure
from xl_joints.recalc.calculate.builtins import BUILT_INS, REWRITTEN

# Older names of functions that are there; the clock; and four that test_formulas has from Excel's documentation.
WITHOUT_CASES = {"STDEV", "STDEVP", "VAR", "VARP", "NOW", "TODAY", "FIXED", "NUMBERVALUE", "REPLACE", "UNICHAR"}
# These are in test_hard_cases, against independent calculations and Excel's documentation.
WITHOUT_CASES |= {"AGGREGATE", "FORECAST", "FORECAST.LINEAR", "HYPERLINK", "PERCENTILE", "QUARTILE"}


@pytest.fixture(scope="module")
def outcomes(excel_saved):
    return measure(excel_saved)


@pytest.mark.sweep
def test_values_are_excels_or_doubted_and_every_vouched_function_is_backed(outcomes):
    wrong = [each for each in outcomes if each.verdict == "wrong"]
    assert len(outcomes) > 69_000 and len(wrong) < 0.002 * len(outcomes)
    assert wrong == []
    right = Counter(
        name
        for each in outcomes
        if each.verdict == "right"
        for name in re.findall(r"(?:_xl\w+\.)*([A-Z][A-Z0-9.]*)\(", each.formula)
    )
    assert {*BUILT_INS, *REWRITTEN} - set(right) == WITHOUT_CASES
