"""Merges the expressions that a rule gives for each choice, and with or without an optional argument, into one."""

from collections.abc import Iterable, Sequence
from typing import Any

from xl_joints.core.symbolic.symbols import Named, Omissible, Symbol
from xl_joints.core.vocabulary import Condition

# These operations take single values, so a branch can be moved into their arguments.
_ON_SINGLE_VALUES = {*"+-*/^<>", "<=", ">=", "and", "or", "at_most", "less", "where"}
_ON_SINGLE_VALUES |= {"min", "max", "abs", "sqrt", "cbrt", "round_up"}


def _key(node: Any) -> Any:
    return node if isinstance(node, Symbol) else (isinstance(node, bool), node)


def in_order(roots: Iterable[Any]) -> list[Symbol]:
    """Lists every symbol that the roots are made of, each after its arguments."""
    found: dict[Symbol, None] = {}

    def visit(node: Any) -> None:
        if isinstance(node, Symbol) and node not in found:
            for arg in node.args:
                visit(arg)
            found[node] = None

    for root in roots:
        visit(root)
    return list(found)


class Merger:
    """Equal expressions are one and the same symbol in all that a merger returns."""

    def __init__(self) -> None:
        self._made: dict[Any, Symbol] = {}
        self._unique: dict[Symbol, Any] = {}
        self._merged: dict[Any, Any] = {}

    def _like(self, model: Symbol, args: Sequence[Any]) -> Symbol:
        key = (model.op, isinstance(model, Named) and model.name, *map(_key, args))
        if key not in self._made:
            made = Named(model.name, model.kind, *args) if isinstance(model, Named) else Symbol(model.op, *args)
            self._made[key] = self._unique[made] = made
        return self._made[key]

    def unique(self, node: Any) -> Any:
        if not isinstance(node, Symbol):
            return node
        if isinstance(node, Omissible):
            return self.unique(node.value)
        if node not in self._unique:
            self._unique[node] = self._like(node, [self.unique(arg) for arg in node.args])
        return self._unique[node]

    def either(self, test: Symbol, yes: Any, no: Any) -> Any:
        """Gives `yes` if `test` holds and `no` otherwise, with what they have in common written once."""
        test, yes, no = map(self.unique, (test, yes, no))
        if _key(yes) == _key(no):
            return yes
        if yes is True and no is False:
            return test
        key = (test, _key(yes), _key(no))
        if key not in self._merged:
            self._merged[key] = self._inside(test, yes, no) or (self.unique(Symbol("branch", test, yes, no)),)
        return self._merged[key][0]

    def _inside(self, test: Symbol, yes: Any, no: Any) -> tuple[Symbol] | None:
        """Moves the branch into the arguments of an operation that both sides have. A symbol has no truth value, hence the tuple."""
        if not isinstance(yes, Symbol) or not isinstance(no, Symbol) or yes.op != no.op:
            return None
        if yes.op in ("min", "max") and len(yes.args) != len(no.args):
            return self._inside_extreme(test, yes, no)
        same_step = isinstance(yes, Named) and isinstance(no, Named) and yes.name == no.name
        if yes.op in _ON_SINGLE_VALUES or same_step or (yes.op == "branch" and yes.args[0] is no.args[0]):
            return (self._like(yes, [self.either(test, *pair) for pair in zip(yes.args, no.args, strict=True)]),)
        return None

    def _inside_extreme(self, test: Symbol, yes: Symbol, no: Symbol) -> tuple[Symbol] | None:
        """Two minima or maxima of unequal length keep their common arguments, and branch on the others."""
        if not (common := [arg for arg in yes.args if _key(arg) in map(_key, no.args)]):
            return None
        rests = ([arg for arg in each.args if _key(arg) not in map(_key, common)] or common[:1] for each in (yes, no))
        differing = (rest[0] if len(rest) == 1 else Symbol(yes.op, *rest) for rest in rests)
        return (self._like(yes, [*common, self.either(test, *differing)]),)

    def conditions(self, test: Symbol, yes: list[Condition], no: list[Condition], absent: bool) -> list[Condition]:
        """Merges both lists and keeps their order. `absent` is what a condition comes to on the side that lacks it."""
        merged: list[Condition] = []
        waiting = list(no)

        def only_without(count: int) -> None:
            merged.extend(each._replace(holds=self.either(test, absent, each.holds)) for each in waiting[:count])
            del waiting[:count]

        for each in yes:
            alike = [(other.message, other.code, other.verdict) for other in waiting]
            if (wording := (each.message, each.code, each.verdict)) not in alike:
                merged.append(each._replace(holds=self.either(test, each.holds, absent)))
                continue
            only_without(alike.index(wording))
            other = waiting.pop(0)
            values = tuple(self.either(test, *pair) for pair in zip(each.values, other.values, strict=True))
            merged.append(each._replace(holds=self.either(test, each.holds, other.holds), values=values))
        only_without(len(waiting))
        return merged
