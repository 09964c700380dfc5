"""Finds the joints that a workbook calculates: one for each set of arguments, however many cells pick from it."""

from dataclasses import dataclass, field
from typing import Any

from xl_joints.cells.call import joints_of, split_arguments
from xl_joints.core.call import run
from xl_joints.core.errors import JointError
from xl_joints.core.rule import Rule
from xl_joints.core.units import System, read_system
from xl_joints.recalc.calculation import Calculation
from xl_joints.xlsx.addresses import Area, Place, read_area


@dataclass
class Joint:
    rule: Rule
    values: list[Any]
    label: str
    places: list[Place] = field(default_factory=list)
    system: System | None = None
    results: dict[str, Any] = field(default_factory=dict)
    problem: str = ""
    doubt: str = ""
    on_own_sheet: bool = False

    @property
    def verdict(self) -> str:
        """Empty for a sizing, which has nothing to pass or fail."""
        holds = next((self.results[name] for name in ("ok", "fits", "self_locking") if name in self.results), None)
        return (
            "IN DOUBT"
            if self.doubt
            else "ERROR"
            if self.problem
            else ""
            if holds is None
            else "OK"
            if holds
            else "NOT OK"
        )


def own_page(calculation: Calculation, sheet: int) -> Area | None:
    """The printed part of one of our calculation sheets, outside which there is only the charts' data."""
    workbook = calculation.workbook
    units, printed = workbook.name("in_units", sheet), workbook.names.get((sheet, "_xlnm.print_area"))
    place = units and workbook.name("out_verdict", sheet) and workbook.place(units.formula)
    return read_area(printed.formula.rpartition("!")[2]) if printed and place and place.sheet == sheet else None


def find_joints(calculation: Calculation) -> list[Joint]:
    places = sorted(
        place for each in calculation.loaded.all_runs() if each.formula.translation.ours for place in each.places()
    )
    pages = {sheet: own_page(calculation, sheet) for sheet in {place.sheet for place in places}}
    joints: dict[tuple[Any, ...], Joint] = {}
    for place in places:
        page = pages[place.sheet]
        for rule, arguments in calculation.calls_in(place) if not page or page.holds(*place[1:]) else []:
            found = [] if rule.plain else _split(rule, arguments)
            # Equal joints in two rows of a list are two joints; in a calculation, a row is a result of one.
            in_list = not page and (len(found) > 1 or _reads_own_row(calculation, place))
            for offset, (values, units, problem) in enumerate(found):
                row = place._replace(row=place.row + offset)
                key = (place.sheet, row.row if in_list else 0, rule, repr(values), str(units or "kgf-cm").lower())
                if key not in joints:
                    label = _label(calculation, row) if in_list else ""
                    joints[key] = _calculated(
                        Joint(rule, values, label, problem=problem, on_own_sheet=bool(page)), units
                    )
                joints[key].places.append(row)
                joints[key].doubt = joints[key].doubt or calculation.doubts.get(place, "")
    return list(joints.values())


def _split(rule: Rule, arguments: list[Any]) -> list[tuple[list[Any], Any, str]]:
    """The values, the units and any problem of each joint of a call. A range of picks is still one joint."""
    values, _, units = split_arguments(rule, arguments)
    try:
        found = [split_arguments(rule, each) for each in joints_of(rule, [*values, None, units])]
    except JointError as error:
        return [(values, None, str(error))]
    return [([None if value == "" else value for value in each], own_units, "") for each, _, own_units in found]


def _calculated(joint: Joint, units: Any) -> Joint:
    try:
        if not joint.problem:
            joint.system = read_system(units)
            results = run(joint.rule, joint.values, joint.system)
            joint.results = {each.name: value for each, value in zip(joint.rule.results, results, strict=True)}
    except JointError as error:
        joint.problem = str(error)
    return joint


def _reads_own_row(calculation: Calculation, place: Place) -> bool:
    formula = calculation.loaded.formula_at(place)
    assert formula
    own = [read for read in formula.translation.reads if read.top_moves and read.area.top == formula.origin.row]
    # A pick written beside the formula is text; a joint's own row has numbers.
    return any(type(calculation.engine.value(Place(read.sheet, place.row, read.area.left))) is float for read in own)


def _label(calculation: Calculation, place: Place) -> str:
    """What the row's first cell says, if it is text that the user typed."""
    first = place._replace(column=1)
    value = calculation.engine.value(first)
    return (
        value[:80] if isinstance(value, str) and place.column > 1 and not calculation.loaded.formula_at(first) else ""
    )
