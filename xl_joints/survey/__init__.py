"""Reads a list as people keep it: finds its tables, settles each column's meaning and unit, and reads the cells.

Every filled cell is used, passed through or named as left out. Where two readings would give different numbers, the row
gets a question in place of numbers.
"""

from .cells import Argument
from .grids import Grid, Sheets, csv_sheets, frame_sheets
from .reading import Survey, read_survey
from .wanted import Wanted

__all__ = ["Argument", "Grid", "Sheets", "Survey", "Wanted", "csv_sheets", "frame_sheets", "read_survey"]
