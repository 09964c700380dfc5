"""Our functions as Excel's named LAMBDAs, which need no add-in. They are made from the rules, as the export's formulas are."""

from collections.abc import Collection
from functools import cache

from xl_joints.joints import CATALOGUE

from .functions import define_function
from .names import Definition, Names
from .reading import define_readers

__all__ = ["MISSING", "Definition", "definitions"]
MISSING: dict[str, str] = {}  # the functions that have no LAMBDA, with the reason


def definitions(functions: Collection[str]) -> dict[str, Definition]:
    """Returns the names of these functions, and all that they call."""
    return {name: each for function in sorted(functions) for name, each in _of_function(function).items()}


@cache
def _of_function(function: str) -> dict[str, Definition]:
    names = Names()
    define_readers(names)
    define_function(names, CATALOGUE[function])
    return names.needed_by(function)
