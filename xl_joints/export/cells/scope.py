"""Finds how far from its cell a formula can move and keep its meaning."""

import re
from enum import IntEnum

from xl_joints.recalc import FormulaBook
from xl_joints.xlsx.addresses import Place
from xl_joints.xlsx.formulas import Unreadable, calls_any, is_constant, tokens, unquoted
from xl_joints.xlsx.shifting import shifted

# These functions depend on the cell that they stand in, or give each cell another value.
_TIED_TO_CELL = ("INDIRECT", "CELL", "SINGLE", "RAND", "RANDARRAY", "RANDBETWEEN", "NOW")
_DEEPEST_NAME = 20


class Scope(IntEnum):
    CELL = 0
    ROW = 1
    ANYWHERE = 2


def scope_of(formula: str, book: FormulaBook, place: Place, depth: int = 0) -> Scope:
    """`depth` counts the defined names that led here."""
    bare = "".join(unquoted(formula).upper().split())
    is_tied = calls_any(formula, *_TIED_TO_CELL) or "ROW()" in bare or "COLUMN()" in bare
    if is_tied or depth > _DEEPEST_NAME or (depth and shifted(formula, 1, 1) != formula):
        return Scope.CELL
    found = Scope.ANYWHERE
    for token in tokens(formula):
        if token.endswith("(") or is_constant(token) or not re.search(r"\w", token):
            continue
        try:
            meant = book.name_meant(token, place)
        except Unreadable:
            return Scope.CELL
        if meant:
            own = Scope.ANYWHERE if meant.sheet is None else Scope.ROW
            found = min(found, own, scope_of(meant.formula.removeprefix("="), book, place, depth + 1))
        elif not depth or "!" not in token:
            found = min(found, Scope.ROW)
    return found
