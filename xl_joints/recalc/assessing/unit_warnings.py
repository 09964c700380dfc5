"""Warns where a bare P=60 beside units=kN-mm looks as if it were in kN. On our sheets each input keeps its own unit."""

from collections.abc import Mapping

from xl_joints.core.errors import JointError
from xl_joints.core.typed.numbers import split_number
from xl_joints.core.typed.units import read_unit
from xl_joints.core.units import Measured, read_system
from xl_joints.recalc.calculate.calculation import Calculation
from xl_joints.recalc.jobs.inputs import cell_by_cell, find_input, unit_cell
from xl_joints.xlsx.workbook import Workbook

from .messages import Note


def unit_warnings(calculation: Calculation, inputs: Mapping[str, object]) -> list[Note]:
    workbook, value = calculation.workbook, calculation.engine.value
    if len(inputs) < 2:
        return []
    found, inputs = _about_columns(workbook, inputs), cell_by_cell(workbook, inputs)
    given = {find_input(workbook, target): target for target in inputs}
    for place, target in given.items():
        name = workbook.name("in_units", place.sheet)
        units = name and workbook.place(name.formula)
        if not units or units not in given or not (beside := unit_cell(workbook, place)) or beside in given:
            continue
        try:
            system, own = read_system(value(units)), read_unit(str(value(beside)))
        except JointError:
            continue  # The sheet reports a bad unit itself.
        number, typed = value(place), inputs[target]
        if not (system and type(number) is float and number):
            continue
        if isinstance(typed, Measured) or (isinstance(typed, str) and split_number(typed)[1]):
            continue  # It was given with its unit.
        if (meant := system.units[own.dimension]).size != own.size:
            kept, other = f"{number:.10g} {value(beside)}", f"{number:.10g} {meant.label}"
            message = (
                f"{target} is {kept}, which is {number * own.size / meant.size:.6g} {meant.label}, and not "
                f'{other}: units is for the results alone. Write "{kept}" or "{other}" to say which you mean.'
            )
            found.append(Note("", message))
    return found


def _about_columns(workbook: Workbook, inputs: Mapping[str, object]) -> list[Note]:
    cells = cell_by_cell(workbook, inputs) if "units" in inputs else inputs
    return [
        Note(
            "", f"{name} keeps the unit of its table, as units is for the results alone. To change it, set unit_{name}."
        )
        for name in inputs
        if name not in cells and workbook.name(f"unit_{name}", None) and f"unit_{name}" not in inputs
    ]
