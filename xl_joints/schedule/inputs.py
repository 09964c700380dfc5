"""The user's side of a schedule's workbook: what its cells hold, and how a row's formulas take their arguments from them."""

import re
from itertools import chain
from typing import Any

from xl_joints.cells.zeros import guarded
from xl_joints.core.call import read_argument
from xl_joints.core.errors import JointError
from xl_joints.core.kinds import Flag, Kind, Number, Reading, Taper, Text, is_empty
from xl_joints.core.rule import Parameter
from xl_joints.core.units import Measured
from xl_joints.core.vocabulary import where
from xl_joints.joints.structures.loads import FACTORS, Loads
from xl_joints.joints.structures.surveyed import RECORDED, Entry, as_surveyed
from xl_joints.survey.cells import Unsettled
from xl_joints.survey.grids import Formatted, text_of
from xl_joints.survey.headings import is_stated, stated
from xl_joints.survey.spellings import COMPRESSION, TENSION
from xl_joints.survey.tables import Column
from xl_joints.survey.wanted import LOAD_CASES, LOAD_FACTORS, LOAD_PARTS, REPEATED
from xl_joints.xlsx.addresses import cell_name
from xl_joints.xlsx.formulas import literal, quoted

from .load_formulas import LoadCells, spelled, symbol
from .running import Schedule

_DOUBTED = " ?"  # after a text that a function would otherwise read in its own way


def _in_a_list(number: float) -> str:
    """Three decimals could be taken for thousands, so they get a fourth."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{number:.15g}")


class Inputs:
    """The inputs are the survey's columns, and then a column for each value that holds for all rows."""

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
        self._read: dict[tuple[int, type, Any], Any] = {}
        self._places: dict[str, list[int]] = {}
        for place, column in enumerate(self.columns):
            self._places.setdefault(column.meaning, []).append(place)
        is_made = any(each in self._places for each in (*LOAD_PARTS, "row_count", "per_row", "in_row"))
        self._either = [
            name for name, places in self._places.items() if name in self.wanted.kinds and (is_made or len(places) > 1)
        ]

    def kind(self, place: int) -> Kind | None:
        """A column that is only copied has no kind."""
        return self.wanted.kinds.get(self.columns[place].meaning)

    def place_of(self, name: str) -> int:
        return next(
            places[0]
            for each in (name, *LOAD_PARTS, *LOAD_CASES, *self.wanted.kinds)
            if (places := self._places.get(each))
        )

    def heading(self, place: int) -> str:
        """A column's heading states the unit that its numbers are now in."""
        column, kind = self.columns[place], self.kind(place)
        if column.meaning == "unit":
            return stated(column.name, "", "")
        unit = ""
        if kind and kind.dimension:
            unit = column.unit.label if column.unit else self.schedule.system.label(kind.dimension)
        loses_its_unit = column.is_percent or column.had_shares or (isinstance(kind, Taper) and column.unit)
        if not unit and not loses_its_unit:
            return column.heading
        if is_stated(column.heading):
            return stated(column.heading.rpartition(" = ")[0], column.meaning, unit)
        own = self.wanted.vocabulary.read(column.heading)
        if loses_its_unit:
            return f"{own.name.partition(' [')[0]} [{unit}]" if unit else own.name
        return column.heading if own.units else f"{column.heading} [{unit}]"

    def value(self, place: int, row: int) -> Any:
        """Gives a cell as a formula can take it, with the file's decimal mark and the cell's own unit settled."""
        column, kind = self.columns[place], self.kind(place)
        if not kind or row in self.schedule.survey.no_joints:
            return str(cell) if isinstance(cell := column.cells[row], Formatted) else cell
        given = column.values[row]
        if isinstance(given, float) and isinstance(kind, Number) and not isinstance(kind, Taper):
            return float(f"{given:.15g}")
        if is_empty(given):
            return None
        if isinstance(kind, Text):
            return given
        # A list repeats the same few texts, and reading one is slow. The type is in the key, as TRUE equals 1.
        if (key := (place, type(given), given)) not in self._read:
            self._read[key] = self._as_read(given, column, kind)
        return self._read[key]

    def _as_read(self, given: Any, column: Column, kind: Kind) -> Any:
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
        """Rows that take their arguments from the same columns have the same formulas, and the same answer here."""
        return tuple(tuple(self._filled(meaning, row)) for meaning in self._either)

    def load_cells(self, row: int, line: int) -> LoadCells | None:
        """Returns the cells that a row's load is made of, or None if it has only a whole load."""
        if not self.schedule.has_states:
            return None
        whole = self._filled(self.wanted.load, row)[:1]
        cases = [self._places.get(name, []) if name in self.wanted.extras else [] for name in LOAD_CASES]
        has_other_load = whole or any(self._filled(name, row) for name in self.wanted.extras.keys() & LOAD_CASES)
        has_own_parts = any(self._filled(part, row) for part in LOAD_PARTS)
        has_parts = self.schedule.has_load_parts and (has_own_parts or not has_other_load)
        sense = [self._cell(place, line) for place in self._own("sense", row)[:1]]
        if not (has_parts or any(cases) or sense):
            return None
        loads, groups = self._parts(row, line, whole) if has_parts else self._cases(row, line, cases)
        needed = [f"COUNT({','.join(self._cell(place, line) for place in each)})>0" for each in groups if each]
        for cell in sense:
            loads = loads._replace(is_compression=symbol(f'({cell}="{COMPRESSION}")'))
            needed.append(f'OR({cell}="",{cell}="{TENSION}",{cell}="{COMPRESSION}")')
        further = {
            each.name: symbol(f'AND({self._cell(place, line)}<>"",{self._cell(place, line)}<>0)')
            for each in self.wanted.further_loads
            for place in self._own(each.name, row)[:1]
        }
        return LoadCells(loads._replace(further=further), needed)

    def _parts(self, row: int, line: int, whole: list[int]) -> tuple[Loads, list[list[int]]]:
        """Returns the loads, and the groups of columns in each of which a cell must have a number."""
        groups = [self._places[part] for part in LOAD_PARTS]
        dead, live = ([self._number(place, line, len(each) > 1) for place in each] for each in groups)
        factors = {each.name: self._own(each.name, row)[:1] for each in self.wanted.load_factors}
        given = {
            name: self._number(places[0], line, empty=FACTORS.get(name, 1.0))
            for name, places in factors.items()
            if places
        }
        groups += [whole, *(factors[name] for name in LOAD_FACTORS if self.wanted.needs_factors)]
        return Loads(self._number(whole[0], line, False) if whole else None, dead, live, **given), groups

    def _cases(self, row: int, line: int, cases: list[list[int]]) -> tuple[Loads, list[list[int]]]:
        places = [self._own(self.wanted.load, row)[:1], *cases]
        whole, own, compressions = ([self._number(place, line) for place in each] for each in places)
        return Loads(next(iter(whole), None), cases=own, compressions=compressions), [[*chain(*places)]]

    def _number(self, place: int, line: int, may_be_empty: bool = True, empty: float = 0) -> Any:
        """Text gives an error, where a sum or a maximum might pass over it."""
        cell, number = self._cell(place, line), self._converted(place, line)
        return symbol(f'IF(ISNUMBER({cell}),{number},IF({cell}="",{empty:g},VALUE("?")))' if may_be_empty else number)

    def arguments(self, row: int, line: int) -> dict[str, str]:
        """Writes the arguments for the joint in `row` of the survey, which stands in `line` of the sheet."""
        given = {each.name: self._argument(each, row, line) for each in self.wanted.parameters}
        recorded = {
            name: [
                Entry(self._number(place, line), symbol(f'({self._cell(place, line)}<>"")'))
                for place in (self._places[name] if name in REPEATED else self._own(name, row)[:1])
            ]
            for name in RECORDED
            if name in self._places and name in self.wanted.kinds
        }
        made = as_surveyed(recorded, self.wanted.vocabulary.names)
        return given | {name: spelled(where(each.is_given, each.value, "")) for name, each in made.items()}

    def _own(self, meaning: str, row: int) -> list[int]:
        return self._filled(meaning, row) or self._places.get(meaning, [])[:1]

    def _filled(self, meaning: str, row: int) -> list[int]:
        places = self._places.get(meaning, [])
        return [
            place
            for place in places
            if row < len(self.schedule.survey) and not is_empty(self.columns[place].values[row])
        ]

    def _counts(self, row: int) -> list[list[int]]:
        """Gives the columns of the rows, the rivets in a row and those in all. An empty one may be another table's."""
        names = ("row_count", "per_row", "n")
        if self._filled("in_row", row):
            return [[] for _ in names]
        filled = [self._filled(name, row) for name in names]
        return filled if sum(map(bool, filled)) > 1 else [self._own(name, row) for name in names]

    def _argument(self, parameter: Parameter, row: int, line: int) -> str:
        name = parameter.name
        counts, per_row, total = self._counts(row)
        if name == "rows" and sum(map(bool, (counts, per_row, total))) > 1 and not self._filled(name, row):
            count, rivets, n = (self._cell(each[0], line) if each else "" for each in (counts, per_row, total))
            return '&"x"&'.join([count or f"{n}/{rivets}", rivets or f"{n}/{count}"])
        if name == "rows" and "in_row" in self._places and not self._filled(name, row):
            cells = (self._cell(place, line) for place in self._places["in_row"])
            terms = "&".join(f'IF(OR({cell}="",{cell}=0),"","+"&{cell})' for cell in cells)
            return f"MID({terms},2,999)"
        places = self._own(name, row)[:1]
        return "".join(guarded(parameter, self._cell(place, line), self._converted(place, line)) for place in places)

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
        of_text = f'IFERROR(UNIT_CONVERT({cell},{quoted(label)},"{system.label(kind.dimension)}"),{cell}&"")'
        # A number is converted without a call, which would cost Excel a trip to Python.
        factor = literal(float(f"{unit.size / system.units[kind.dimension].size:.15g}"))
        return f'IF(ISNUMBER({cell}),{cell}*{factor},IF({cell}="","",{of_text}))'
