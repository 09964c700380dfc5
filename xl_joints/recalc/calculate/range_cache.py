"""Ranges that go to Python once, however many formulas read them. A formula passes a token in their place."""

from functools import cached_property
from typing import Any

from xl_joints.recalc.read.loading import Loaded

from .addressing import range_at
from .builtins.blocks import Block, Growing
from .builtins.definition import GROWING, KEPT, Journal


class Keeping:
    """A running range is named by the address of its first row, and each formula sends the rows that are new.

    Keeping its whole column instead would make a false circle where that column depends on the formulas above.
    """

    def __init__(self, loaded: Loaded, journal: Journal) -> None:
        self.loaded, self.journal = loaded, journal

    def keep(self, name: str, height: float, rows: Any) -> str:
        self.journal.blocks[KEPT + name] = Block(rows, int(height))
        return KEPT + name

    def first_new(self, name: str, height: float) -> float:
        """The row of a running range from which it must be sent. The last row always is."""
        known = self.journal.growing.get(name)
        return min(known.height + 1, height) if known else 1

    def grow(self, name: str, height: float, value: Any) -> Any:
        rows = value if type(value) is list else [[value]]
        if known := self.journal.growing.get(name):
            if height > known.height:
                known.extend(rows[known.height - int(height) :])
        elif self._may_change(name):
            return value
        else:
            self.journal.growing[name] = Growing(rows)
        return f"{GROWING}{name}{GROWING}{int(height)}"

    def forget(self) -> None:
        """Before each calculation, since cells may have changed."""
        self.journal.growing.clear()

    @cached_property
    def _calculates_references(self) -> bool:
        return any(run.formula.translation.roams or run.formula.translation.spans for run in self.loaded.all_runs())

    def _may_change(self, name: str) -> bool:
        """The engine may calculate a cell twice, if it learns late what a calculated reference reads."""
        sheet, area, *_ = range_at(name)
        columns = range(area.left, area.right + 1)
        return self._calculates_references and any((sheet, column) in self.loaded.runs for column in columns)
