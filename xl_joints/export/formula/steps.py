"""Decides which parts of a traced rule may become steps, in cells of their own, and what they are called there."""

import re
from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from xl_joints.core.errors import CellError
from xl_joints.core.lists.summaries import SUMMARIES
from xl_joints.core.rule import Rule
from xl_joints.core.symbolic.symbols import Named, Symbol

from .merging import in_order
from .tracing import Traced

_FIELD = re.compile(r"{[^{}]*}(?: {[a-z]+})?")  # a figure in a message, with its unit
_CHOOSING = ("where", "branch")
_LONGEST_REPEATED, _LONGEST_PART = 60, 800  # characters


class Step(NamedTuple):
    function: str
    name: str
    meaning: str
    formula: str


class Steps(Protocol):
    """This is the place where one joint's steps go."""

    wants_all: bool  # whether it takes even the steps that no pick has needed yet

    def put(self, step: Step) -> str:
        """Gives the step a cell, and returns the reference to it."""

    def present(self, references: Collection[str]) -> str:
        """Writes a test that none of these cells is empty."""

    def for_pattern(self, text: str) -> "Steps":
        """Returns the place where that pattern of rivets is read, once for all the calls that are given it."""


class Part(NamedTuple):
    name: str
    meaning: str
    longest: int  # A longer formula for it becomes a step.
    needs: frozenset[str]  # the optional arguments without which it means nothing


def is_text(node: Any) -> bool:
    if not isinstance(node, Symbol):
        return isinstance(node, str) and not isinstance(node, CellError)
    if node.op == "entry":
        return isinstance(getattr(node.args[0].stored[0], node.args[1]), str)
    return node.op in (*_CHOOSING, "named", "&") and any(map(is_text, node.args[-2:]))


@lru_cache(maxsize=256)
def outline(rule: Rule, traced: Traced) -> dict[Symbol, Part]:
    listed = [*traced.requirements, *traced.findings]
    roots = [*traced.results, traced.verdict, *(node for each in listed for node in (each.holds, *each.values))]
    nodes = in_order(roots)
    uses = Counter(each for each in [*roots, *(arg for node in nodes for arg in node.args)] if isinstance(each, Symbol))
    labels, needs, no_steps = _labels(rule, traced, nodes), _needs(rule, nodes), _without_cell(rule, nodes)
    parts: dict[Symbol, Part] = {}
    owners: dict[Symbol, str] = {}
    for node in reversed(nodes):
        longest = _LONGEST_REPEATED if uses[node] > 1 else _LONGEST_PART
        owner = labels[node][0] if node in labels else owners.get(node, "why")
        label = labels.get(node, (f"part of {owner}", "intermediate value", longest))
        owners |= {arg: owner for arg in node.args if isinstance(arg, Symbol)}
        if node not in no_steps:
            parts[node] = Part(*label, needs[node])
    return parts


def _labels(rule: Rule, traced: Traced, nodes: list[Symbol]) -> dict[Any, tuple[str, str, int]]:
    labels: dict[Any, tuple[str, str, int]] = {traced.verdict: ("verdict", "the worst that was found", 0)}
    for each in traced.requirements:
        labels[each.holds] = "requirement", f"refused unless TRUE: {_FIELD.sub('…', each.message)}", _LONGEST_REPEATED
    for each in traced.findings:
        labels[each.holds] = "finding", f"if TRUE: {_FIELD.sub('…', each.message)}", _LONGEST_REPEATED
    for (name, kind, _), result in zip(rule.results, traced.results, strict=False):
        while isinstance(result, Symbol) and result.op == "branch" and result.args[2] is CellError.NA:
            result = result.args[1]
        labels[result] = name, kind.meaning, 0
    meanings = {each.name: each.kind.meaning for each in rule.parameters}
    for node in nodes:
        if isinstance(node, Named):
            labels[node] = node.name, node.kind.meaning, 0
        elif node.op == "argument":
            labels[node] = node.args[0], meanings.get(node.args[0], ""), _LONGEST_REPEATED
    return labels


def _needs(rule: Rule, nodes: list[Symbol]) -> dict[Symbol, frozenset[str]]:
    optional = frozenset(each.name for each in rule.parameters if each.default is None)
    needs: dict[Symbol, frozenset[str]] = {}
    asks: dict[Symbol, frozenset[str]] = {}  # the arguments of which a symbol asks whether they are given
    for node in nodes:
        own = node.args if node.op == "given" else ()
        asks[node] = frozenset(own).union(*(asks[arg] for arg in node.args if isinstance(arg, Symbol)))
        below = [needs[arg] if isinstance(arg, Symbol) else frozenset() for arg in node.args]
        if node.op == "argument":
            needs[node] = optional.intersection(node.args)
        elif node.op == "branch":
            needs[node] = below[0] | (below[1] & below[2])
        elif node.op == "where" and (asked := asks.get(node.args[0])):
            needs[node] = below[0] | (below[1] & below[2]) | ((below[1] | below[2]) - asked)
        else:
            needs[node] = frozenset().union(*below)
    return needs


def _without_cell(rule: Rule, nodes: list[Symbol]) -> set[Symbol]:
    """Finds what cannot be a step: a list, which one cell cannot hold, and whatever is #N/A in a sound joint."""
    ranges = {"units", *(each.name for each in rule.parameters if each.kind.many)}
    found: set[Symbol] = set()
    for node in nodes:
        inherited = any(arg is CellError.NA or (isinstance(arg, Symbol) and arg in found) for arg in node.args)
        is_list = node.op == "column" or (node.op == "argument" and node.args[0] in ranges)
        if is_list or (inherited and node.op not in (*SUMMARIES, "closest", "first", "entry", "next_up", "per")):
            found.add(node)
    return found
