"""Every function for xlwings Lite, which finds this module through the entry point `xlwings_lite`."""

from xl_joints.core.errors import CLASSIC_ERRORS, CellError

from .functions import xlwings_functions

# Office.js can return the classic errors only; a newer one would stay text.
globals().update(xlwings_functions(__name__, lambda error: str(error if error in CLASSIC_ERRORS else CellError.VALUE)))
