"""The plain formulas for one joint's call."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from string import Formatter
from typing import Any

from xl_joints.cells import call
from xl_joints.cells.picks import places_for, read_pick
from xl_joints.core.errors import CellError, JointError
from xl_joints.core.kinds import LARGEST, Choice, is_empty
from xl_joints.core.rule import Parameter, Rule
from xl_joints.core.symbols import Symbol
from xl_joints.core.unit_text import read_unit
from xl_joints.core.units import BOOKS, Dimension, Unit, read_system
from xl_joints.core.vocabulary import Condition, Record, Unmet, recording
from xl_joints.joints.conversions import KINDS

from .added_sheet import AddedSheet
from .arguments import Entered, Given, can_be_live, carries_unit, constant, described, enter
from .spelling import Rivets, Text, literal, spelled

Formulas = list[list[str]]
LIVE, PRESENCE_FIXED, ALL_FIXED = range(3)  # each shorter than the one before


class CannotBeLive(Exception):
    pass


def both(tests: list[str]) -> str:
    tests = list(dict.fromkeys(tests))
    return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"


def guarded(formula: str, guards: list[str], otherwise: str = "NA()") -> str:
    return f"IF(IFERROR({both(guards)},FALSE),{formula},{otherwise})" if guards else formula


class Joint:
    """`fixed` says what the formulas were fixed on. They show #N/A once any of that changes."""

    def __init__(self, rule: Rule, given: list[Given], sheet: AddedSheet, level: int, rivet: int | None = None) -> None:
        """`rivet` asks for the force on that one of a group alone, whether it is there yet or not."""
        self.rule, self.sheet, self.level, self.rivet = rule, sheet, level, rivet
        self.given = dict(
            zip(rule.argument_names, [*given, *[Given("", None, None)] * len(rule.argument_names)], strict=False)
        )
        self.answer = call(rule, [each.value for each in given])
        self.guards: dict[str, str] = {}
        self.fixed: dict[str, str] = {}
        self.is_why = str(self.given.get("pick", Given("", None, None)).value).strip().lower() == "why"
        try:
            if level == ALL_FIXED or len(given) > len(rule.argument_names):
                raise CannotBeLive
            formulas = self._plain() if rule.plain else self._live()
        except (CannotBeLive, JointError):
            for name in self.given:
                self._fix(name)
            rows = self.answer if isinstance(self.answer, list) else [[self.answer]]
            rows = rows[rivet - 1 : rivet] or [[CellError.REF]] if rivet else rows
            formulas = [[literal(cell) for cell in row] for row in rows]
        changed = literal(f"This copy was fixed on {', '.join(self.fixed)}; export it again after changing that."[:250])
        self.formulas = [
            [guarded(cell, list(self.guards.values()), changed if self.is_why else "NA()") for cell in row]
            for row in formulas
        ]

    def _fix(self, name: str) -> Given:
        given = self.given[name]
        if not given.is_constant and not given.text.startswith("{") and name not in self.guards:
            self.guards[name], self.fixed[name] = given.unchanged(self.sheet), described(name, given)
        return given

    # The functions with pick and units

    def _live(self) -> Formulas:
        rule = self.rule
        pick = read_pick(rule, self._fix("pick").value)
        if pick == "steps":
            raise CannotBeLive
        self._settle_units()
        self.entered: dict[str, Entered] = {}
        self.open: list[str] = []  # optional arguments that a cell may leave out or give
        self.arguments = {each.name: self._argument(each) for each in rule.parameters}
        if pick == "why":
            return [[self._explained(self._by_presence(self._why))]]
        cells = [
            (place, entry)
            for place in places_for(rule, pick) or range(len(rule.results))
            for entry in self._entries(place)
        ]
        values = [self._validated(self._by_presence(partial(self._result, *cell))) for cell in cells]
        if pick == "table":
            return [self._table_row(*cell, value) for cell, value in zip(cells, values, strict=True)]
        return [[value] for value in values] if pick in rule.places else [values]

    def _settle_units(self) -> None:
        units = self.given["units"]
        with_units = any(carries_unit(each, self.given[each.name]) for each in self.rule.parameters)
        self.system: Any = Text(units.term)
        self.reading_system = None
        if units.is_constant or with_units:
            self.reading_system = read_system(self._fix("units").value)
            self.system = self.reading_system or BOOKS
            # Whether bare numbers may stand beside that unit depends on them all.
            if self.reading_system is None and with_units and self.answer is CellError.VALUE:
                raise CannotBeLive

    def _scale(self, dimension: Dimension | None) -> Any:
        if not isinstance(self.system, Text):
            return self.system.scale(dimension)
        if dimension not in (Dimension.FORCE, Dimension.MOMENT):
            return 1.0
        return Text(
            self.sheet.by_system(
                self.system.text, f"working units in one of {dimension}", lambda each: each.scale(dimension)
            )
        )

    def _label(self, dimension: Dimension | None) -> str:
        if dimension and isinstance(self.system, Text):
            return self.sheet.by_system(self.system.text, str(dimension), lambda each: each.label(dimension))
        return literal(self.system.label(dimension) if dimension else "")

    def _argument(self, parameter: Parameter) -> Any:
        name, kind, default = parameter
        given = self.given[name]
        if self._is_open_choice(parameter):
            self.open.append(name)
            return None
        if can_be_live(parameter, given) and not (
            default is None and self.level == PRESENCE_FIXED and is_empty(given.value)
        ):
            if default is None and self.level == LIVE:
                self.open.append(name)
            elif default is None:
                self.guards[name], self.fixed[name] = f'{given.term}<>""', f"{name} = not empty"
            self.entered[name] = enter(parameter, given, self._scale(kind.dimension), self.sheet)
            return self.entered[name].symbol
        if kind.many:
            return self._constant_rivets(parameter)
        scale = self._scale(kind.dimension) if isinstance(self.system, Text) else 1.0
        return constant(parameter, self._fix(name), self.reading_system, scale)

    def _is_open_choice(self, parameter: Parameter) -> bool:
        """The one choice of a function that only looks something up."""
        return (
            len(self.rule.parameters) == 1
            and isinstance(parameter.kind, Choice)
            and not self.given[parameter.name].is_constant
        )

    def _constant_rivets(self, parameter: Parameter) -> Any:
        values = constant(parameter, self._fix(parameter.name), self.reading_system, 1.0).values
        listed, numbers = ("{" + ";".join(map(literal, each)) + "}" for each in (values, range(1, len(values) + 1)))
        return Rivets(listed, listed, numbers)

    def _entries(self, place: int) -> list[int | None]:
        """A group's forces get a cell for each rivet that it has now."""
        if not self.rule.results[place].kind.many:
            return [None]
        if self.rivet:
            return [self.rivet]
        first = next(self.given[each.name] for each in self.rule.parameters if each.kind.many)
        cells = (
            [cell for row in first.value for cell in row]
            if isinstance(first.value, list)
            else str(first.value).split(";")
        )
        count = max(1, sum(not is_empty(cell) for cell in cells))
        if isinstance(first.value, list) and not first.text.startswith("{") and "x" not in self.fixed:
            self.guards["rivets"], self.fixed["rivets"] = f"COUNT({first.term})={count}", f"{count} rivets"
        return [*range(1, count + 1)]

    def _by_presence(self, write: Callable[[dict[str, Any]], str], settled: dict[str, Any] | None = None) -> str:
        """Branches on each open argument, where that changes the formula. `write` gets those that are not the live cell."""
        settled = settled or {}
        depth = settled.get("", 0)
        if depth == len(self.open):
            return write({name: value for name, value in settled.items() if name})
        name, deeper = self.open[depth], settled | {"": depth + 1}
        term = self.given[name].term
        if name not in self.entered:
            kind = self.rule.parameters[0].kind
            assert isinstance(kind, Choice)
            branches = [
                f"IF({term}={literal(option)},{self._by_presence(write, deeper | {name: option})},"
                for option in kind.options
            ]
            return (
                "".join(branches)
                + (literal(f"{name} is not one of its choices.") if self.is_why else "#VALUE!")
                + ")" * len(branches)
            )
        without, given = self._by_presence(write, deeper | {name: None}), self._by_presence(write, deeper)
        return given if without == given else f'IF({term}="",{without},{given})'

    def _traced(self, settled: dict[str, Any]) -> tuple[Any, Record]:
        with recording() as record:
            try:
                return self.rule.apply(list((self.arguments | settled).values()), self.system), record
            except Unmet as unmet:  # whatever the numbers are
                return [None] * len(self.rule.results), Record([*record.requirements, unmet.condition], [])

    def _spelled(self, node: Any, entry: int | None = None) -> str:
        return spelled(node, self.sheet, entry)

    def _tests(self, which: str, name: str) -> list[str]:
        tests: list[str] = getattr(self.entered[name], which)
        return [f'IF({self.given[name].term}="",TRUE,{both(tests)})'] if tests and name in self.open else tests

    def _result(self, place: int, entry: int | None, settled: dict[str, Any]) -> str:
        results, record = self._traced(settled)
        value = results[place]
        kind = self.rule.results[place].kind
        formula = (
            "NA()"
            if value is None
            else self._spelled(value / self._scale(kind.dimension) if kind.dimension else value, entry)
        )
        for condition in reversed(record.requirements):
            formula = f"IF({self._spelled(condition.holds)},{formula},{literal(condition.code)})"
        return formula

    def _validated(self, formula: str) -> str:
        """Errors as the function gives them: an argument's own, then #VALUE!, then #NUM!."""
        if in_range := [test for name in self.entered for test in self._tests("in_range", name)]:
            formula = f"IF({both(in_range)},{formula},#NUM!)"
        for entered in self.entered.values():
            if entered.unreadable is CellError.NA:
                formula = f"IF({both(entered.readable)},{formula},#N/A)"
        readable = [
            test
            for name, each in self.entered.items()
            if each.unreadable is CellError.VALUE
            for test in self._tests("readable", name)
        ]
        singles = [
            self.given[each.name].term
            for each in self.rule.parameters
            if each.name in self.entered and not each.kind.many
        ]
        if isinstance(self.system, Text):
            readable.append(f"ISTEXT({self._label(Dimension.FORCE)})")
            singles.append(self.system.text)
        return f"""IF({both(readable)},{formula},VALUE({"&".join([*singles, '"?"'])}))""" if readable else formula

    def _table_row(self, place: int, entry: int | None, value: str) -> list[str]:
        name, kind, _ = self.rule.results[place]
        return [
            literal(f"{name}[{entry}]" if entry else name),
            literal(kind.meaning),
            value,
            self._label(kind.dimension),
        ]

    def _why(self, settled: dict[str, Any]) -> str:
        _, record = self._traced(settled)
        when: dict[str, Any] = {}
        for holds, message, *_ in record.cautions:
            when[message] = holds | when[message] if message in when else holds
        said = [
            literal(f" {message}") if holds is True else f'IF({self._spelled(holds)},{literal(f" {message}")},"")'
            for message, holds in when.items()
            if holds is not False
        ]
        always = any(holds is True for holds in when.values())
        joined = f"MID({'&'.join(said)},2,255)"
        formula = joined if always else f'IF({joined}="","OK",{joined})' if said else '"OK"'
        for condition in reversed(record.requirements):
            formula = f"IF({self._spelled(condition.holds)},{formula},{self._message(condition)})"
        return formula

    def _message(self, condition: Condition) -> str:
        values, parts = list(condition.values), []
        for text, field, _, _ in Formatter().parse(condition.message):
            parts.append(literal(text))
            if field in KINDS:
                parts.append(self._label(KINDS[field]))
            elif field is not None:
                value = values[int(field)] if field else values.pop(0)
                parts.append(
                    f"ROUND({self._spelled(value)},4)"
                    if isinstance(value, Symbol)
                    else literal(str(value).removesuffix(".0"))
                )
        return "&".join(part for part in parts if part != '""')

    def _explained(self, formula: str) -> str:
        for name, kind, _ in reversed(self.rule.parameters):
            if name in self.entered:
                tests = both(self._tests("readable", name) + self._tests("in_range", name))
                needed = f"a number, {kind.accepts()}" if str(kind) in ("number", *KINDS) else kind.accepts()
                formula = f"IF(IFERROR({tests},FALSE),{formula},{literal(f'{name} must be {needed}.')})"
        if isinstance(self.system, Text):
            formula = f'IF(ISTEXT({self._label(Dimension.FORCE)}),{formula},"units is not one of the unit systems.")'
        return formula

    # UNIT_CONVERT and UNIT_LABEL

    def _plain(self) -> Formulas:
        if self.rule.name == "UNIT_LABEL":
            dimension = KINDS[constant(self.rule.parameters[0], self._fix("kind"), None, 1.0)]
            units = self.given["units"]
            self.system = read_system(units.value) or BOOKS if units.is_constant else Text(units.term)
            return [[self._label(dimension)]]
        parameter, value = self.rule.parameters[0], self.given["value"]
        (source, kind), (target, other_kind) = self._unit("from_unit"), self._unit("to_unit")
        tests = [] if kind == other_kind else [f"{kind}={other_kind}"]
        if can_be_live(parameter, value):
            number, tests = (
                Text(value.term),
                [f"ISNUMBER({value.term})", f"ABS({value.term})<={literal(LARGEST)}", *tests],
            )
        else:
            number = constant(parameter, self._fix("value"), None, 1.0)
        formula = self._spelled(
            self.rule.body(number, *(Unit("", Dimension.FORCE, size) for size in (source, target)))[0]
        )
        return [[f'IF({both(tests)},{formula},VALUE({value.term}&"?"))' if tests else formula]]

    def _unit(self, name: str) -> tuple[Any, str]:
        """Its size, and a formula for its dimension."""
        given, unit = self.given[name], None
        with suppress(JointError):
            unit = read_unit(given.value.strip()) if isinstance(given.value, str) else None
        if not given.is_constant:
            size, dimension = self.sheet.of_unit(given.term, unit)
            return Text(size), dimension
        if unit is None:
            raise CannotBeLive
        return unit.size, literal(str(unit.dimension))
