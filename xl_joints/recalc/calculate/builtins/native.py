"""Lists the functions that need no replacement: the engine gets them right, or the translation rewrites their calls."""

from typing import Any

from .arguments import ARRAY, FLAG, NUMBER, RANGE, TEXT, Takes
from .definition import BUILT_INS, OMITTED, BuiltIn, Kind


def _native(names: str, *required: Takes, **facts: Any) -> None:
    for name in names.split():
        BUILT_INS[name] = BuiltIn(name, required, native=True, **facts)


_native("PI NA", result=Kind.NUMBER)
_native("TRUE FALSE", result=Kind.FLAG)
for _names in ("PRODUCT SUMSQ MEDIAN COUNT COUNTA", "STDEV STDEV.S STDEV.P STDEVP VAR VAR.S VAR.P VARP"):
    _native(_names, RANGE, repeated=[RANGE], takes_sheets=True, result=Kind.NUMBER)
_native("ROWS COLUMNS", ARRAY, address_only=0, result=Kind.NUMBER)
_native("ROW COLUMN", optional=[RANGE], address_only=0, result=Kind.NUMBER)
_NO_SIZE = dict.fromkeys([3, 4], f'"{OMITTED}"')
_native("OFFSET", RANGE, NUMBER, NUMBER, optional=[NUMBER, NUMBER], address_only=0, if_omitted=_NO_SIZE)
_native("INDIRECT", TEXT, optional=[FLAG])
_native("SUBTOTAL", NUMBER, RANGE, repeated=[RANGE])
_native("AGGREGATE", NUMBER, NUMBER, RANGE, repeated=[RANGE])
# With the codes 14 to 19, for LARGE and the like, AGGREGATE takes other arguments.
RANKED_AGGREGATE = BuiltIn("AGGREGATE.RANKED", [NUMBER, NUMBER, ARRAY, NUMBER], native=True)
