"""One joint's call, with its arguments entered as symbols, and the formula for each of its results."""

from collections.abc import Callable
from typing import Any

from xl_joints.cells import call
from xl_joints.core.errors import CellError
from xl_joints.core.kinds import Choice, is_empty
from xl_joints.core.rule import Parameter, Rule
from xl_joints.core.units import BOOKS, Dimension, read_system
from xl_joints.core.vocabulary import Record, Unmet, recording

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

    def __init__(self, rule: Rule, given: list[Given], sheet: AddedSheet, level: int, rivet: int | None) -> None:
        self.rule, self.sheet, self.level, self.rivet = rule, sheet, level, rivet
        self.given = dict(
            zip(rule.argument_names, [*given, *[Given("", None, None)] * len(rule.argument_names)], strict=False)
        )
        self.answer = call(rule, [each.value for each in given])
        self.is_why = "pick" in self.given and str(self.given["pick"].value).strip().lower() == "why"
        self.guards: dict[str, str] = {}
        self.fixed: dict[str, str] = {}
        self.entered: dict[str, Entered] = {}
        self.open: list[str] = []  # optional arguments that a cell may leave out or give
        self.arguments: dict[str, Any] = {}

    def enter_arguments(self) -> None:
        self._settle_units()
        self.arguments = {each.name: self._argument(each) for each in self.rule.parameters}

    def fix(self, name: str) -> Given:
        given = self.given[name]
        if not given.is_constant and not given.text.startswith("{") and name not in self.guards:
            self.guards[name], self.fixed[name] = given.unchanged(self.sheet), described(name, given)
        return given

    def _settle_units(self) -> None:
        units = self.given["units"]
        with_units = any(carries_unit(each, self.given[each.name]) for each in self.rule.parameters)
        self.system: Any = Text(units.term)
        self.reading_system = None
        if units.is_constant or with_units:
            self.reading_system = read_system(self.fix("units").value)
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

    def label(self, dimension: Dimension | None) -> str:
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
        return constant(parameter, self.fix(name), self.reading_system, scale)

    def _is_open_choice(self, parameter: Parameter) -> bool:
        """The one choice of a function that only looks something up."""
        return (
            len(self.rule.parameters) == 1
            and isinstance(parameter.kind, Choice)
            and not self.given[parameter.name].is_constant
        )

    def _constant_rivets(self, parameter: Parameter) -> Any:
        values = constant(parameter, self.fix(parameter.name), self.reading_system, 1.0).values
        listed, numbers = ("{" + ";".join(map(literal, each)) + "}" for each in (values, range(1, len(values) + 1)))
        return Rivets(listed, listed, numbers)

    def entries(self, place: int) -> list[int | None]:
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

    def by_presence(self, write: Callable[[dict[str, Any]], str], settled: dict[str, Any] | None = None) -> str:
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
                f"IF({term}={literal(option)},{self.by_presence(write, deeper | {name: option})},"
                for option in kind.options
            ]
            return (
                "".join(branches)
                + (literal(f"{name} is not one of its choices.") if self.is_why else "#VALUE!")
                + ")" * len(branches)
            )
        without, given = self.by_presence(write, deeper | {name: None}), self.by_presence(write, deeper)
        return given if without == given else f'IF({term}="",{without},{given})'

    def traced(self, settled: dict[str, Any]) -> tuple[Any, Record]:
        with recording() as record:
            try:
                return self.rule.apply(list((self.arguments | settled).values()), self.system), record
            except Unmet as unmet:  # whatever the numbers are
                return [None] * len(self.rule.results), Record([*record.requirements, unmet.condition], [])

    def spelled(self, node: Any, entry: int | None = None) -> str:
        return spelled(node, self.sheet, entry)

    def tests(self, which: str, name: str) -> list[str]:
        tests: list[str] = getattr(self.entered[name], which)
        return [f'IF({self.given[name].term}="",TRUE,{both(tests)})'] if tests and name in self.open else tests

    def result(self, place: int, entry: int | None, settled: dict[str, Any]) -> str:
        results, record = self.traced(settled)
        value = results[place]
        kind = self.rule.results[place].kind
        formula = (
            "NA()"
            if value is None
            else self.spelled(value / self._scale(kind.dimension) if kind.dimension else value, entry)
        )
        for condition in reversed(record.requirements):
            formula = f"IF({self.spelled(condition.holds)},{formula},{literal(condition.code)})"
        return formula

    def validated(self, formula: str) -> str:
        """Errors as the function gives them: an argument's own, then #VALUE!, then #NUM!."""
        if in_range := [test for name in self.entered for test in self.tests("in_range", name)]:
            formula = f"IF({both(in_range)},{formula},#NUM!)"
        for entered in self.entered.values():
            if entered.unreadable is CellError.NA:
                formula = f"IF({both(entered.readable)},{formula},#N/A)"
        readable = [
            test
            for name, each in self.entered.items()
            if each.unreadable is CellError.VALUE
            for test in self.tests("readable", name)
        ]
        singles = [
            self.given[each.name].term
            for each in self.rule.parameters
            if each.name in self.entered and not each.kind.many
        ]
        if isinstance(self.system, Text):
            readable.append(f"ISTEXT({self.label(Dimension.FORCE)})")
            singles.append(self.system.text)
        return f"""IF({both(readable)},{formula},VALUE({"&".join([*singles, '"?"'])}))""" if readable else formula

    def table_row(self, place: int, entry: int | None, value: str) -> list[str]:
        name, kind, _ = self.rule.results[place]
        return [
            literal(f"{name}[{entry}]" if entry else name),
            literal(kind.meaning),
            value,
            self.label(kind.dimension),
        ]
