"""Rewrites a formula that is filled down once for all its rows whose arguments are alike."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

from xl_joints.core.kinds import Kind
from xl_joints.core.typed.mistyped import moment_in
from xl_joints.export.cells.guards import unguarded
from xl_joints.export.cells.new_cells import Replacement
from xl_joints.joints.rivets.patterns import is_pattern
from xl_joints.recalc import Filled, FormulaBook, our_rule
from xl_joints.xlsx.addresses import LAST_ROW, Place
from xl_joints.xlsx.formulas import LONGEST_FORMULA, Unreadable, brackets_in, calls_any, is_constant, written
from xl_joints.xlsx.shifting import RowPattern

# This gives an argument's value in any row, and its kind. The pick and the units have no kind.
_Argument = tuple[Callable[[int], Any], Kind | None]


class _Unlike(Exception):
    """The row's new formula holds for no other row."""


class LikeRows:
    """Two rows are alike if their arguments have the same types, the same texts, and the same figures where they are fixed."""

    def __init__(self, book: FormulaBook) -> None:
        self.book = book
        self._arguments: dict[RowPattern, list[_Argument] | None] = {}
        self._known: dict[Hashable, Replacement] = {}

    def replacement(
        self, run: Filled, place: Place, rewrite: Callable[[Filled, Place], Replacement | None]
    ) -> Replacement | None:
        """Calls `rewrite`, unless a row like this one has been rewritten already."""
        try:
            values, kinds = self._described(run, place)
        except _Unlike:
            return rewrite(run, place)
        spill = self.book.arrays.get(place)
        alike = (run.source, spill and (spill.area.height, spill.area.width, spill.fixed, spill.blocked), kinds)
        if found := self._known.get(alike) or self._known.get((alike, repr(values))):
            return found
        found = rewrite(run, place)
        if found and (model := _for_any_row(found, place.row)):
            self._known[(alike, repr(values)) if model.has_figures else alike] = found = model
        return found

    def _described(self, run: Filled, place: Place) -> tuple[list[Any], tuple[Hashable, ...]]:
        if run.source not in self._arguments:
            if len(run.rows) == 1:  # A calculation sheet has such formulas.
                raise _Unlike
            self._arguments[run.source] = self._changing(run, place)
        if (arguments := self._arguments[run.source]) is None:
            raise _Unlike
        values = [value_in(place.row) for value_in, _ in arguments]
        kinds = [
            float if type(value) is float else _likeness(value, kind)
            for value, (_, kind) in zip(values, arguments, strict=True)
        ]
        return values, tuple(kinds)

    def _changing(self, run: Filled, place: Place) -> list[_Argument] | None:
        """Lists its calls' arguments that are not constants. Returns None if they cannot be followed down the rows."""
        formula, arguments = run.source.at(place.row), []
        try:
            calls = [(item, rule) for item in brackets_in(unguarded(formula)) if (rule := our_rule(item.name))]
        except Unreadable:
            return None
        if calls_any(formula, "LET", "LAMBDA", "ANCHORARRAY"):  # What they stand for is outside the call.
            return None
        for item, rule in calls:
            if not run.as_array and self.book.facts(str(item), place, as_array=False).intersects:
                return None
            for number, part in enumerate(item.parts):
                if not is_constant(text := written(part).strip()):
                    if not (value_in := self.book.down(text, place)):
                        return None
                    arguments.append((value_in, rule.kind_at(number)))
        return arguments


def _for_any_row(found: Replacement, row: int) -> Replacement | None:
    """Returns None if a formula would be too long further down, where the rows' numbers have more digits."""
    cells = {}
    for (down, across), cell in found.cells.items():
        pattern = RowPattern(str(cell.formula), row + down)
        if len(pattern.at(LAST_ROW)) > LONGEST_FORMULA:
            return None
        cells[down, across] = cell._replace(formula=pattern)
    return replace(found, cells=cells)


def _likeness(value: Any, kind: Kind | None) -> Hashable:
    if isinstance(value, list):
        if not kind or not kind.many:  # This is a list of joints, whose formulas name its cells one by one.
            raise _Unlike
        return tuple(tuple(_likeness(cell, None) for cell in row) for row in value)
    if isinstance(value, str):
        if moment_in(value):  # Only the rewriting tells a date's text from a number that shows as a date.
            raise _Unlike
        return str if value and kind and is_pattern(kind) else value
    return type(value).__name__
