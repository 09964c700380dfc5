"""Cell values in, cell values out: the one door for Excel and for the headless engine."""

from .call import Cell, Grid, call, explain

__all__ = ["Cell", "Grid", "call", "explain"]
