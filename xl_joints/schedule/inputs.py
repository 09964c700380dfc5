"""The user's side of a schedule's workbook: what its cells hold, and how a row's formulas take their arguments from them."""

import re
from typing import Any

from xl_joints.core.call import read_argument
from xl_joints.core.errors import JointError
from xl_joints.core.kinds import Flag, Kind, Number, Reading, Taper, is_empty
from xl_joints.core.rule import Parameter
from xl_joints.core.units import Measured
from xl_joints.survey.cells import Unsettled
from xl_joints.survey.grids import Formatted, text_of
from xl_joints.survey.headings import stated
from xl_joints.survey.tables import Column
from xl_joints.survey.wanted import LOAD_FACTORS, LOAD_PARTS
from xl_joints.xlsx.addresses import cell_name

from .load_formulas import LoadCells
from .running import Schedule

_DOUBTED = " ?"  # after a text that a function would otherwise read in its own way


def _in_a_list(number: float) -> str:
    """With a fourth decimal after three, which could be taken for thousands."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{number:.15g}")


class Inputs:
    """The survey's columns, then one for each value for all rows."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.wanted, size = schedule, schedule.survey.wanted, len(schedule.survey)
        self.columns = schedule.survey.columns + [
            Column(
                schedule.common_heading(each),
                [""] * size,
                "",
                meaning=each.parameter.name,
                unit=each.unit,
                values=[each.value] * size,
            )
            for each in schedule.common
        ]
        self._places: dict[str, list[int]] = {}
        for place, column in enumerate(self.columns):
            self._places.setdefault(column.meaning, []).append(place)
        is_made = any(each in self._places for each in (*LOAD_PARTS, "row_count"))
        self._either = [
            name for name, places in self._places.items() if name in self.wanted.kinds and (is_made or len(places) > 1)
        ]

    def kind(self, place: int) -> Kind | None:
        """None for a column that passes through."""
        return self.wanted.kinds.get(self.columns[place].meaning)

    def place_of(self, name: str) -> int:
        return next(places[0] for each in (name, *LOAD_PARTS, *self.wanted.kinds) if (places := self._places.get(each)))

    def heading(self, place: int) -> str:
        """With the unit that its numbers are now in."""
        column, kind = self.columns[place], self.kind(place)
        if column.meaning == "unit":
            return stated(column.name, "", "")
        if not kind or not kind.dimension:
            return column.heading
        unit = column.unit.label if column.unit else self.schedule.system.label(kind.dimension)
        own = self.wanted.vocabulary.read(column.heading)
        if column.is_percent or column.had_shares:
            return f"{own.name.partition(' [')[0]} [{unit}]"
        return column.heading if own.units else f"{column.heading} [{unit}]"

    def value(self, place: int, row: int) -> Any:
        """As a formula can take it: what the file's decimal mark or a cell's own unit meant is settled."""
        column, kind = self.columns[place], self.kind(place)
        if not kind or row in self.schedule.survey.no_joints:
            return str(cell) if isinstance(cell := column.cells[row], Formatted) else cell
        given = column.values[row]
        if isinstance(given, float) and isinstance(kind, Number) and not isinstance(kind, Taper):
            return float(f"{given:.15g}")
        if is_empty(given):
            return None
        parameter, reading = (
            Parameter(column.meaning, kind, None),
            Reading(self.schedule.system, self.schedule.survey.mark),
        )
        try:
            if isinstance(given, Unsettled):
                raise JointError(given)
            argument = read_argument(parameter, Measured(given, column.unit) if column.unit else given, reading)
        except JointError:
            return self._unreadable(parameter, given)
        if (
            not kind.numeric
            or isinstance(kind, Flag)
            or (isinstance(kind, Taper) and re.fullmatch(r"1:[1-9]\d*", str(given)))
        ):
            return given.strip() if type(given) is str else given
        assert isinstance(kind, Number)
        factor = kind.factor(None if isinstance(kind, Taper) else column.unit, reading.system)
        return (
            "; ".join(_in_a_list(each / factor) for each in argument.values)
            if kind.many
            else float(f"{argument / factor:.15g}")
        )

    def _unreadable(self, parameter: Parameter, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        try:
            parameter.kind.read(given, Reading(self.schedule.system))
        except JointError:
            return text_of(given)
        return text_of(given) + _DOUBTED

    def columns_taken(self, row: int) -> tuple[tuple[int, ...], ...]:
        """All that `argument` and `load_cells` depend on, but for the line."""
        return tuple(tuple(self._filled(meaning, row)) for meaning in self._either)

    def load_cells(self, row: int, line: int) -> LoadCells | None:
        """None if the row has only a whole load, or the list has no dead and live loads."""
        if not self.schedule.has_load_parts:
            return None
        total = self._filled(self.wanted.load, row)[:1]
        if total and not any(self._filled(part, row) for part in LOAD_PARTS):
            return None
        parts = [self._own(part, row) for part in LOAD_PARTS]
        sums = ["+".join(self._converted(place, line) for place in each) for each in parts]
        numbers = [self._cell(place, line) for place in [*parts[0], *parts[1], *total]]
        factors = ["".join(self._cell(place, line) for place in self._own(name, row)[:1]) for name in LOAD_FACTORS]
        if self.wanted.needs_factors:
            numbers += factors
        else:
            factors = [f'IF({cell}="",1,{cell})' if cell and self.wanted.load_factors else "1" for cell in factors]
        whole = "".join(self._converted(place, line) for place in total)
        return LoadCells([f"({each})" if "+" in each else each for each in sums], factors, whole, numbers)

    def _own(self, meaning: str, row: int) -> list[int]:
        return self._filled(meaning, row) or self._places.get(meaning, [])[:1]

    def _filled(self, meaning: str, row: int) -> list[int]:
        places = self._places.get(meaning, [])
        return [
            place
            for place in places
            if row < len(self.schedule.survey) and not is_empty(self.columns[place].values[row])
        ]

    def argument(self, name: str, row: int, line: int) -> str:
        """For the joint in `row` of the survey, which stands in `line` of the sheet."""
        counts, per_row = self._own("row_count", row), self._own("per_row", row)
        if name == "rows" and counts and per_row and not self._filled(name, row):
            return f'{self._cell(counts[0], line)}&"x"&{self._cell(per_row[0], line)}'
        return "".join(self._converted(place, line) for place in self._own(name, row)[:1])

    def _cell(self, place: int, line: int) -> str:
        return cell_name(line, place + 1)

    def _converted(self, place: int, line: int) -> str:
        unit, kind, cell = self.columns[place].unit, self.kind(place), self._cell(place, line)
        system = self.schedule.system
        if not unit or not kind or not kind.dimension or unit.size == system.units[kind.dimension].size:
            return cell
        if kind.many:
            return f'SUBSTITUTE({cell},";"," {unit.label};")&" {unit.label}"'
        # Text that is no number goes on as it is, so that the function can say what is wrong with it.
        label = re.sub(r"(?i)\btons?\b", "tonf", unit.label) if system.name == "tonf-in" else unit.label
        return f'IFERROR(UNIT_CONVERT({cell},"{label.replace(chr(34), 2 * chr(34))}","{system.label(kind.dimension)}"),{cell}&"")'
