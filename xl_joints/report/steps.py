"""The lines of a working: only the steps that lead to a result in use, and a look-up in one line."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from xl_joints.core.symbolic.symbols import Argument, Symbol
from xl_joints.core.symbolic.tidy_notation import TidyNotation
from xl_joints.core.symbolic.working import Step, Working
from xl_joints.core.units import Dimension

from .figures import figure
from .mathml import subscripted, typeset

_OUTCOME = ("utilisation", "ok", "governs", "capacity", "unchecked")  # a check says these in a sentence


class Line(NamedTuple):
    """`symbols` is the equation, or the symbol alone; `numbers` its right-hand side with the values put in."""

    meaning: str
    symbols: Markup
    numbers: Markup
    value: str
    source: str


def symbol(letter: str) -> Markup:
    base, index = subscripted(letter)
    return Markup('<var class="symbol">{}<sub>{}</sub></var>').format(base, index) if letter else Markup()


def left_at_default(working: Working, values: Iterable[Any]) -> set[Symbol]:
    given = {each.name for each, value in zip(working.rule.parameters, values, strict=True) if value not in (None, "")}
    return {
        node for node in working.known if isinstance(node, Argument) and node.name not in given and not node.kind.many
    }


class Steps:
    """`constants` are the arguments to be written as their values; `letters` is filled in before `line` is asked."""

    def __init__(self, working: Working, constants: Collection[Symbol], letters: Mapping[str, str]) -> None:
        self.working = working
        self.notation = TidyNotation(working, constants, letters)
        self.of_node: dict[Symbol, Step] = {}
        for step in working.steps:
            if isinstance(step.expression, Symbol) and working.names.get(step.expression) == step.name:
                self.of_node.setdefault(step.expression, step)
        for node, step in list(self.of_node.items()):
            if step.name not in working.rule.places and self.notation.is_trivial(step):
                del self.of_node[node], working.names[node]

    def result(self, name: str) -> list[Step]:
        return [step for step in self.working.steps if step.name.lower() == name.lower() and not step.entry]

    def leading_to(self, wanted: Iterable[Step], done: set[Symbol]) -> Iterator[Step]:
        """Yields each step after those that it needs. It skips what is in `done`, and adds to `done` as it goes."""
        for step in wanted:
            node = step.expression
            if isinstance(node, Symbol):
                yield from self._needed(node, done)
                done.add(node)
            yield step

    def _needed(self, node: Symbol, done: set[Symbol]) -> Iterator[Step]:
        for child in self.working.children(node):
            if isinstance(child, Symbol) and child not in done:
                done.add(child)
                yield from self._needed(child, done)
                if child in self.of_node:
                    yield self.of_node[child]

    def in_use(self, picks: list[str]) -> list[Step]:
        """Returns the steps to print for a call outside our sheets. A check's verdict rests on all its modes."""
        if "utilisation" in self.working.rule.places:
            picks = ["utilisation", *(each for each in picks if each not in _OUTCOME)]
        wanted = [step for pick in picks for step in self.result(pick)]
        needed = {id(step) for step in self.leading_to(wanted, set())}
        steps = [step for step in self.working.steps if id(step) in needed]
        is_last = "utilisation" in picks and not any(step.name == "capacity" for step in steps)
        return [step for step in steps if not (is_last and step.name == "utilisation")]

    def value(self, step: Step) -> str:
        return f"{figure(self.working.shown_value(step))} {self.working.system.label(step.kind.dimension)}".strip()

    def line(self, step: Step, meaning: str = "") -> Line:
        letter = self.notation.name(step.name) if self.notation.letters.get(step.name) else ""
        symbols, numbers = symbol(letter), Markup()
        if self.has_equation(step):
            right, numbers = typeset(self.notation, step)
            symbols = symbols + " = " + right if letter else right
            if step.entry is not None:  # one line for all rivets or bars
                each = [step._replace(entry=entry) for entry in self.working.entries(step.expression)]
                values = "; ".join(figure(self.working.shown_value(one)) for one in each)
                unit = self.working.system.label(step.kind.dimension)
                return Line(meaning or step.kind.meaning, symbols, escape(f"{values} {unit}"), "", step.source)
            numbers = Markup() if self.notation.is_trivial(step) else numbers
        elif reason := self._why_chosen(step):
            symbols = escape(reason)
        return Line(meaning or step.kind.meaning, symbols, numbers, self.value(step), step.source)

    def has_equation(self, step: Step) -> bool:
        node = self.working.taken(step.expression)
        if not step.kind.numeric or str(step.kind) == "flag" or is_looked_up(node):
            return False
        return isinstance(node, Symbol) and node.op not in ("search", "place_of_largest")

    def _why_chosen(self, step: Step) -> str:
        node = step.expression
        if not (is_looked_up(node) and node.op == "entry" and node.args[1] == "size"):
            return ""
        table, _, _, found = node.args
        if found.op != "next_up":
            return f"the lightest in the {table.title} table with enough net area"
        needed = f"{figure(self.working.value(found.args[3]))} {self.working.system.label(Dimension.LENGTH)}"
        return f"the smallest in the {table.title} table with a {found.args[1]} of {needed}"

    def lines(self, steps: list[Step]) -> list[Line]:
        """A look-up is one line: the size that was chosen, why, and those of its figures that are used."""
        entries = [step for step in steps if is_looked_up(step.expression)]
        sizes = [step for step in self.result("size") if entries and is_looked_up(step.expression)]
        if not sizes:
            return [self.line(step) for step in steps]
        figures = [f"{step.kind.meaning} {self.value(step)}" for step in entries if step is not sizes[0]]
        chosen = self.line(sizes[0], "the size chosen")
        chosen = chosen._replace(value="; ".join([chosen.value, *figures]))
        return [
            chosen if step is entries[0] else self.line(step)
            for step in steps
            if step is entries[0] or not is_looked_up(step.expression)
        ]


def is_looked_up(node: Any) -> bool:
    while isinstance(node, Symbol) and node.op == "named":
        node = node.args[0]
    return isinstance(node, Symbol) and node.op == "entry"
