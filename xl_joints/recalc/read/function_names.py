"""Reads a function's name, which a file stores with a prefix that depends on where Excel found the function."""

import re

from xl_joints.core.rule import Rule
from xl_joints.joints import CATALOGUE

_BUILT_IN_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")
_ADD_IN_PREFIX = re.compile(r"^(?:.*!)?(?:_XLL\.|_XLUDF\.)?", re.S)


def built_in_name(stored: str) -> str:
    return _BUILT_IN_PREFIX.sub("", stored.upper())


def our_rule(stored: str) -> Rule | None:
    """
    >>> {our_rule(name).name for name in ["[1]!THREAD", "_xll.thread", "_xludf.THREAD", "_xldudf_XLWINGS_THREAD"]}
    {'THREAD'}
    """
    name = _ADD_IN_PREFIX.sub("", stored.upper())
    if name.startswith("_XLDUDF_"):
        name = name.removeprefix("_XLDUDF_")
        return CATALOGUE.get(name) or CATALOGUE.get(name.partition("_")[2])
    return CATALOGUE.get(name)
