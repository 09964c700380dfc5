"""Equations as an engineer writes them: one fraction bar, and no term that is 0 or factor that is 1."""

import math
from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from .notation import ATOM, POWER, PRODUCT, SUM, Notation, Written
from .symbols import OPERATIONS, Named, Symbol
from .working import Step, Working


class TidyNotation(Notation):
    """`constants` are the arguments to be written as their values, such as those that were left at their default.

    `letters` has the printed symbol for each name.
    """

    def __init__(self, working: Working, constants: Collection[Symbol], letters: Mapping[str, str]) -> None:
        super().__init__(working)
        self.constants, self.letters = constants, letters

    def name(self, name: str) -> str:
        own, bracket, entry = name.partition("[")
        return (self.letters.get(own) or own.replace("_", " ")) + bracket + entry

    def function(self, name: str, arguments: list[str]) -> str:
        return super().function(self.function_name(name), arguments)

    def negative(self, text: str) -> str:
        return self.infix("−", "", text).replace(" − ", "−", 1)

    def root(self, text: str, degree: int) -> str:
        return "√3" if (text, degree) == ("3", 2) else super().root(text, degree)

    def function_name(self, name: str) -> str:
        return {"running": "sum so far"}.get(name, name.replace("_", " "))

    def is_trivial(self, step: Step) -> bool:
        """Says whether the step comes to a number or to another's symbol, with no arithmetic."""
        self._step = step
        node = self._without_zeros(step.expression)
        return not isinstance(node, Symbol) or self._is_leaf(node)

    def _opened(self, node: Any) -> Any:
        """Returns what a symbol stands for, unless it is written by its name."""
        while isinstance(node, Symbol):
            if node in self.constants:
                return self.working.value(node)
            if self._is_leaf(node):
                break
            inner = node.args[0] if isinstance(node, Named) else self.working.taken(node)
            if inner is node:
                break
            node = inner
        return node

    def _is_operation(self, node: Any, *ops: str) -> bool:
        return isinstance(node, Symbol) and node.op in ops and not self._is_leaf(node)

    def _write(self, node: Any) -> Written:
        node = self._without_zeros(node)
        if type(node) is float and math.isclose(node, math.sqrt(3)):
            return Written(self.root(self.numeral("3"), 2))
        if self._is_operation(node, "-") and self._without_zeros(node.args[0]) == 0:
            return Written(self.negative(self._bound(self._write(node.args[1]), PRODUCT)), SUM)
        return self._fraction(node) if self._is_operation(node, "*", "/") else super()._write(node)

    def _without_zeros(self, node: Any) -> Any:
        node = self._opened(node)
        if self._is_operation(node, "max", "min"):
            parts = list(dict.fromkeys(map(self._without_zeros, node.args)))
            if len(parts) == 1 or all(type(each) in (int, float) for each in parts):
                return parts[0] if len(parts) == 1 else OPERATIONS[node.op](*parts)
        if self._is_operation(node, "+", "-", "*", "/", "^"):
            left, right = map(self._without_zeros, node.args)
            plain = [type(each) in (int, float) for each in (left, right)]
            zero = [is_plain and each == 0 for is_plain, each in zip(plain, (left, right), strict=True)]
            if node.op in "*/^":
                return 0 if zero[0] or (zero[1] and node.op == "*") else node
            if all(plain):
                return OPERATIONS[node.op](left, right)
            if zero[1] or (zero[0] and node.op == "+"):
                return left if zero[1] else right
        return node

    def _factors(self, node: Any, power: int) -> list[tuple[Any, int]]:
        node = self._without_zeros(node)
        if self._is_operation(node, "*", "/"):
            return self._factors(node.args[0], power) + self._factors(node.args[1], power if node.op == "*" else -power)
        return [(node, power)]

    def _fraction(self, node: Symbol) -> Written:
        whole, others = Fraction(1), list[tuple[Any, int]]()
        for factor, power in self._factors(node, 1):
            if type(factor) in (int, float) and float(factor).is_integer() and factor > 0:
                whole *= Fraction(int(factor)) ** power
            elif (factor, -power) in others:
                others.remove((factor, -power))
            else:
                others.append((factor, power))
        # Numbers first, then π, then the symbols.
        others.sort(key=lambda each: (isinstance(each[0], Symbol), each[0] == math.pi))
        above, below = (
            ([] if number == 1 else [number]) + [factor for factor, power in others if power == side]
            for number, side in ((whole.numerator, 1), (whole.denominator, -1))
        )
        return self.quotient(self._product(above), self._product(below)) if below else self._product(above)

    def _product(self, factors: list[Any]) -> Written:
        parts, factors = [], factors or [1]
        for factor in dict.fromkeys(factors):
            written, times = self._write(factor), factors.count(factor)
            if times == 2:
                written, times = Written(self.power(self._bound(written, ATOM), self.number(2)), POWER), 1
            parts += [written] * times
        if len(parts) == 1:
            return parts[0]
        return Written(reduce(partial(self.infix, "·"), (self._bound(each, PRODUCT) for each in parts)), PRODUCT)
