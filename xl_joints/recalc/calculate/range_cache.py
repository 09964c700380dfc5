"""Holds ranges in Python, so that each is sent only once however many formulas read it. They pass a token instead."""

from functools import cached_property
from typing import Any

from xl_joints.recalc.read.loading import Loaded

from .addressing import range_at
from .builtins.blocks import Block, FirstRows, RunningRange

_FIXED, _RUNNING = "\ue000", "\ue001"  # These characters start the tokens.


class RangeCache:
    """A running range, such as B$2:B2 filled down, is named by its first row. Each formula sends the rows that are new.

    To send its whole column would make a false circular reference, where that column depends on the formulas above.
    """

    def __init__(self, loaded: Loaded) -> None:
        self.loaded = loaded
        self._fixed: dict[str, Block] = {}  # by token
        self.running: dict[str, RunningRange] = {}  # by name; it must be cleared before each calculation

    def block(self, value: Any) -> Block:
        """Returns the cells of an argument, which may be a token."""
        if type(value) is not str:
            return value if type(value) is Block else Block(value)
        if value[:1] == _RUNNING:
            name, _, height = value[1:].partition(_RUNNING)
            return FirstRows(self.running[name], int(height))
        return self._fixed.get(value) or Block(value)

    def keep(self, name: str, height: float, rows: Any) -> str:
        self._fixed[_FIXED + name] = Block(rows, int(height))
        return _FIXED + name

    def first_new(self, name: str, height: float) -> float:
        """Returns the first row of a running range that must be sent. The last row always is."""
        known = self.running.get(name)
        return min(known.height + 1, height) if known else 1

    def grow(self, name: str, height: float, value: Any) -> Any:
        rows = value if type(value) is list else [[value]]
        if known := self.running.get(name):
            if height > known.height:
                known.extend(rows[known.height - int(height) :])
        elif self._may_change(name):
            return value
        else:
            self.running[name] = RunningRange(rows)
        return f"{_RUNNING}{name}{_RUNNING}{int(height)}"

    @cached_property
    def _calculates_references(self) -> bool:
        return any(run.formula.translation.indirect or run.formula.translation.spans for run in self.loaded.all_runs())

    def _may_change(self, name: str) -> bool:
        """The engine may calculate a cell twice, if it learns late what a calculated reference reads."""
        sheet, area, *_ = range_at(name)
        columns = range(area.left, area.right + 1)
        return self._calculates_references and any((sheet, column) in self.loaded.runs for column in columns)
