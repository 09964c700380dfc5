"""Reads a function's name, which a file stores with a prefix that depends on where Excel found the function."""

import re

from xl_joints.core.rule import Rule
from xl_joints.joints import CATALOGUE

_BUILT_IN_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")
_ADD_IN_PREFIX = re.compile(r"^(?:.*!)?(?:_XLL\.|_XLUDF\.)?", re.S)

# These old functions are missing from openpyxl's list.
_RARE = {"DATESTRING", "DBCS", "FINDB", "ISTHAIDIGIT", "NUMBERSTRING", "ROUNDBAHTDOWN", "ROUNDBAHTUP", "USDOLLAR"}


def built_in_name(stored: str) -> str:
    return _BUILT_IN_PREFIX.sub("", stored.upper())


def is_excels(stored: str) -> bool:
    """Says whether Excel itself has the function. A file stores each of its newer ones with a prefix."""
    from openpyxl.utils import FORMULAE

    name = stored.upper()
    return name != built_in_name(name) or name in _RARE or name in FORMULAE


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
