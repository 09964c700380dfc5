"""The doctest of a rule calls it as a user would, through the Python API."""

import pytest

import xl_joints
from xl_joints.joints import CATALOGUE


@pytest.fixture(scope="session", autouse=True)
def _rules_as_users_call_them(doctest_namespace):
    doctest_namespace.update({name.lower(): getattr(xl_joints, name.lower()) for name in CATALOGUE})
