"""How far from its cell a call's arguments keep their meaning."""

import re
from enum import IntEnum

from xl_joints.recalc import FormulaBook
from xl_joints.xlsx.addresses import Place
from xl_joints.xlsx.formulas import Unreadable, calls_any, is_constant, tokens, unquoted
from xl_joints.xlsx.shifting import shifted

# These depend on the cell that they stand in, or give each cell another value.
_BOUND = ("INDIRECT", "CELL", "SINGLE", "RAND", "RANDARRAY", "RANDBETWEEN", "NOW")
_DEEPEST_NAME = 20


class Mobility(IntEnum):
    NONE = 0
    ROW = 1
    ANYWHERE = 2


def mobility(formula: str, book: FormulaBook, place: Place, depth: int = 0) -> Mobility:
    """`depth` counts the defined names that led here."""
    bare = "".join(unquoted(formula).upper().split())
    is_bound = calls_any(formula, *_BOUND) or "ROW()" in bare or "COLUMN()" in bare
    if is_bound or depth > _DEEPEST_NAME or (depth and shifted(formula, 1, 1) != formula):
        return Mobility.NONE
    found = Mobility.ANYWHERE
    for token in tokens(formula):
        if token.endswith("(") or is_constant(token) or not re.search(r"\w", token):
            continue
        try:
            meant = book.name_meant(token, place)
        except Unreadable:
            return Mobility.NONE
        if meant:
            own = Mobility.ANYWHERE if meant.sheet is None else Mobility.ROW
            found = min(found, own, mobility(meant.formula.removeprefix("="), book, place, depth + 1))
        elif not depth or "!" not in token:
            found = min(found, Mobility.ROW)
    return found
