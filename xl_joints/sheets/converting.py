"""A template with its starting values in another unit system."""

from dataclasses import replace
from typing import Any

from xl_joints.core.sheet import Entries, Input, Row, Sheet
from xl_joints.core.units import COMMON_UNITS, System


def converted(value: Any, unit: str, system: System) -> Any:
    """With twelve digits, so that the joint stays the same."""
    own = COMMON_UNITS[unit]
    return value and float(f"{value * own.size / system.units[own.dimension].size:.12g}")


def label(unit: str, system: System) -> str:
    return system.label(COMMON_UNITS[unit].dimension)


def in_system(sheet: Sheet, system: System) -> Sheet:
    def row_in(row: Row) -> Row:
        if isinstance(row, Input) and row.unit:
            return replace(row, value=converted(row.value, row.unit, system), unit=label(row.unit, system))
        if isinstance(row, Entries):
            columns = [
                replace(
                    each,
                    values=[converted(value, each.unit, system) for value in each.values],
                    unit=label(each.unit, system),
                )
                if each.unit
                else each
                for each in row.columns
            ]
            return replace(row, columns=columns)
        return row

    return replace(sheet, rows=list(map(row_in, sheet.rows)), units=system.name)
