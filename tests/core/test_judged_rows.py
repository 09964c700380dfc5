"""A batch words each joint's findings as a run of that joint alone does."""

import numpy as np
import pytest

from tests.samples import RULES, valid_joints
from xl_joints.core.batch import judge_rows, run_batch
from xl_joints.core.judging import judge


@pytest.mark.parametrize("rule", [each for each in RULES if each.is_check], ids=lambda rule: rule.name)
def test_the_findings_are_those_of_single_runs(rule):
    joints = [list(joint) for joint in valid_joints(rule, 12)]
    for joint, factor in zip(joints, [0, 1e-4, 50, 1e6, -1], strict=False):
        joint[0] = joint[0] * factor if type(joint[0]) is float else joint[0]
    joints[-1][0] = "heavy"
    columns = [np.fromiter(column, object, len(joints)) for column in zip(*joints, strict=True)]
    batch = run_batch(rule, columns, len(joints), None, judged=True)
    together = judge_rows(rule, columns, len(joints), batch, None)
    for joint, found in zip(joints, together, strict=True):
        alone = judge(rule, joint, None)  # A batch keeps its results in columns, and not with each judgement.
        assert found._replace(unchecked=set(found.unchecked)) == alone._replace(
            unchecked=set(alone.unchecked), results=()
        )
