"""A column's values as arrays of numbers in one unit."""

from typing import Any, NamedTuple

import numpy as np

from xl_joints.core.errors import shown
from xl_joints.core.kinds import is_empty
from xl_joints.core.units import Measured, Unit

from .tables import Table


class Argument(NamedTuple):
    """A value a row, all in one unit; None is that of bare numbers."""

    values: Any
    unit: Unit | None

    def entry(self, row: int) -> Any:
        value = self.values.item(row)
        return Measured(value, self.unit) if self.unit and not is_empty(value) else value


class Figures(NamedTuple):
    """A number a row, which is 0 where none is given."""

    value: Any
    is_given: Any


def joined(parts: list[Argument], bare: Unit | None) -> tuple[list[Any], Unit | None]:
    """The values of each in one unit."""
    unit = next((each.unit for each in parts if each.unit), None)
    factors = [own.size / unit.size if unit and (own := each.unit or bare) else 1.0 for each in parts]
    return [
        each.values
        if factor == 1
        else np.array([value * factor if type(value) is float else value for value in each.values.tolist()], object)
        for each, factor in zip(parts, factors, strict=True)
    ], unit


def figures_in(table: Table, name: str, values: Any) -> Figures:
    """A row whose cell is neither a number nor empty is marked as unreadable."""
    if values.dtype == float:
        return Figures(values, np.ones(len(values), bool))
    is_given = np.array([type(value) is float for value in values.tolist()], bool)
    for row in np.flatnonzero(~is_given & np.not_equal(values, None)).tolist():  # type: ignore[call-overload]
        if not is_empty(values[row]):
            table.unreadable.setdefault(row, f"{name} is {shown(values[row])}: a number is needed.")
    return Figures(np.where(is_given, values, 0.0).astype(float), is_given)
