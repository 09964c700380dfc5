"""Turns a rule's trace into one Python function, for a list that asks for the same result of thousands of joints.

It does the rule's own operations in the rule's order, so the value is the same to the last bit. No text of a user's enters the source.
Without it, recalculating a long list takes a tenth longer, and misses its limit.
"""

from collections.abc import Callable, Sequence
from typing import Any

from xl_joints.core.call import plain_ranges, read_arguments
from xl_joints.core.errors import CellError
from xl_joints.core.kinds import SMALLEST
from xl_joints.core.rule import Rule
from xl_joints.core.units import BOOKS, System

from .symbols import OPERATIONS, Symbol
from .working import trace

_SIGNS = {"+": "+", "-": "-", "*": "*", "/": "/", "^": "**", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
# It takes a call's arguments. It gives the result in shown units, and the rule's own values.
Compiled = Callable[[Sequence[Any]], tuple[Any, tuple[Any, ...]] | None]


def compiled(rule: Rule, like: Sequence[Any], values: Sequence[Any], system: System | None, place: int) -> Compiled:
    """Compiles the call `like`, which gives the rule these `values` and picks the result at `place`.

    The new function gives None for a call that differs in anything but its plain numbers,
    and for a joint that the rule refuses or that has no load.
    """
    arguments, source = read_arguments(rule, values, system), _Source()
    traced = trace(rule, arguments, system or BOOKS)
    # Beside a text with a unit, a bare 0 passes where any other bare number is refused.
    may_mix_units = system is None and any(
        type(value) is str and each.kind.dimension for each, value in zip(rule.parameters, values, strict=True)
    )
    names = [f"given{at}" for at in range(len(like))]
    source.require(f"len(call) == {len(like)}")
    source.lines.append(f"{', '.join(names)}, = call")
    # Only a pick and units move in a short call, so each number stands in its parameter's own place.
    constants, own_values = dict(zip(names, like, strict=True)), []
    for name, value, argument, symbol, (low, high, scale, whole, _) in zip(
        rule.split(names)[0], values, arguments, traced.arguments, plain_ranges(rule, system or BOOKS), strict=True
    ):
        if type(value) in (int, float) and low <= value <= high and (value or not may_mix_units):
            source.require(f"(type({name}) is float or type({name}) is int) and {low!r} <= {name} <= {high!r}")
            if whole:
                source.require(f"not {name} % 1")
            source.assign(symbol, f"{name} * {scale!r}")
            own_values.append(name)
            del constants[name]
        else:
            own_values.append(source.of(value))
            if isinstance(symbol, Symbol):
                source.assign(symbol, source.of(argument))
    for name, value in constants.items():
        source.require(f"type({name}) is {source.of(type(value))} and {name} == {source.of(value)}")
    if rule.checks_load:
        source.require(f"abs({source.of(traced.arguments[0])}) >= {SMALLEST!r}")
    for requirement in traced.record.requirements:
        source.require(source.of(requirement.holds))
    result = source.of(CellError.NA if traced.results[place] is None else traced.results[place])
    if (scale := (system or BOOKS).scale(rule.results[place].kind.dimension)) != 1:
        result = f"({result} / {scale!r} if type({result}) is float else {result})"
    returned = f"return {result}, ({', '.join(own_values)},)"
    exec("\n ".join(["def flat(call):", *source.lines, returned]), source.scope)
    return source.scope["flat"]  # type: ignore[no-any-return]


class _Source:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.scope: dict[str, Any] = {}
        self._names: dict[Symbol, str] = {}

    def require(self, test: str) -> None:
        self.lines.append(f"if not ({test}): return None")

    def assign(self, node: Symbol, text: str) -> str:
        self._names[node] = name = f"value{len(self._names)}"
        self.lines.append(f"{name} = {text}")
        return name

    def of(self, node: Any) -> str:
        """Returns a name for a symbol's value, or for a constant."""
        if not isinstance(node, Symbol):
            self.scope[name := f"constant{len(self.scope)}"] = node
            return name
        if node in self._names:
            return self._names[node]
        parts = [self.of(arg) for arg in node.args]
        if node.op == "named":
            return self._names.setdefault(node, parts[0])
        if node.op in _SIGNS:
            return self.assign(node, f" {_SIGNS[node.op]} ".join(parts))
        return self.assign(node, f"{self.of(OPERATIONS[node.op])}({', '.join(parts)})")
