"""Every function for Excel on Windows. Our add-in calls this module; in xlwings' own, name it under "UDF Modules"."""

from .functions import xlwings_functions

globals().update(xlwings_functions(__name__, in_categories=True))
