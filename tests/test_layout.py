"""Each fact about a rule stands on its definition, and a gap there is an error at once."""

import subprocess
import sys
from collections import Counter
from typing import Annotated, NamedTuple

import pytest

import xl_joints
from tests.samples import ROOT, every_function
from xl_joints.core.kinds import Length
from xl_joints.core.rule import DEFINED, rule


class Size(NamedTuple):
    d: Annotated[float, Length("a size")]


def test_an_argument_with_no_symbol_is_an_error():
    def head_size(head_height: Annotated[float, Length("height of the head")]) -> Size:
        return Size(head_height)

    with pytest.raises(TypeError, match="no symbol for head_height"):
        rule("Derived", returns="d")(head_size)
    assert "HEAD_SIZE" not in DEFINED


def test_a_second_rule_of_one_name_is_an_error():
    def bolt_core(d: Annotated[float, Length("a size")]) -> Size:
        return Size(d)

    with pytest.raises(TypeError, match="two rules named BOLT_CORE"):
        rule("Derived", returns="d")(bolt_core)


def test_the_rules_load_no_drawing_and_no_sheet():
    script = "import sys, xl_joints.cells, xl_joints.joints; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "xl_joints.joints.rivets.splices" in loaded
    assert [name for name in loaded if name.endswith((".drawings", ".sheets", ".examples", "matplotlib"))] == []


def test_no_folder_is_a_heap():
    counts = Counter(path.parent for path in (ROOT / "xl_joints").rglob("*.py") if path.name != "__init__.py")
    assert {folder.name: count for folder, count in counts.items() if count > 17} == {}


@every_function
def test_help_shows_results_source_and_example(rule):
    text = getattr(xl_joints, rule.name.lower()).__doc__
    assert rule.source in text and f"{rule.name.lower()}(" in text.partition(">>>")[2]
    assert all(f"\n{each.name} : " in text for each in [*rule.parameters, *rule.results])


def test_help_shows_the_equation():
    assert "core = allowance + √(4·P/(π·s))" in xl_joints.bolt_core.__doc__
