"""These are the functions of Excel that we calculate reliably. A formula with any other function is in doubt.

`native` lists those that the engine gets right. The other modules replace the rest with our own versions, which cover
the ordinary forms and raise Doubt for a rare one. Both are tested against values that Excel stored.
"""

from . import conditional, convert, dates, fitting, formats, links, logic, lookup, native, numbers, sums, text  # noqa: F401
from .definition import BUILT_INS, OPERATORS, BuiltIn, Kind

REWRITTEN = ("IFS", "LET", "SWITCH")  # The translation writes these in terms of other functions.

__all__ = ["BUILT_INS", "OPERATORS", "REWRITTEN", "BuiltIn", "Kind"]
