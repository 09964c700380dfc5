"""Calls a rule with cell values and returns cell values. Excel and our own recalculation both use it."""

from .call import Cell, Grid, call, explain

__all__ = ["Cell", "Grid", "call", "explain"]
