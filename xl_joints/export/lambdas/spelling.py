"""Spells a traced rule for a LAMBDA, in which a list is an array, a step is a variable and a table is a name."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from xl_joints.core.symbolic.symbols import Symbol
from xl_joints.core.tables import Table
from xl_joints.core.units import SYSTEMS, System
from xl_joints.core.vocabulary import GUARD
from xl_joints.export.formula.merging import in_order
from xl_joints.export.formula.spelling import Piece, Speller, Text
from xl_joints.export.formula.tables import LookupTables
from xl_joints.export.formula.tracing import Traced
from xl_joints.xlsx.formulas import literal

from .chains import search_formula
from .names import Names, Program
from .reading import column

_LONGEST_REPEATED, _LONGEST_PART = 8, 400  # characters


class NamedTables(LookupTables):
    """A table is a LAMBDA, as some programs cannot calculate a name that holds an array."""

    def __init__(self, names: Names) -> None:
        super().__init__()
        self.names = names

    def listed(self, name: str, values: Sequence[Any]) -> str:
        return self.names.define(_helper(name), f"LAMBDA({column(values)})") + "()"

    def column(self, table: Table[Any], column: str) -> str:
        return self.listed(f"{table.title} {column}", [getattr(row, column) for row in table.stored])

    def countdown(self, table: Table[Any]) -> str:
        return f"SEQUENCE({len(table.stored)},1,{len(table.stored)},-1)"

    def by_system(self, units: str, heading: str, value: Callable[[System], Any]) -> str:
        """`units` is the system's place."""
        values = ",".join(literal(value(each)) for each in SYSTEMS.values())
        name = _helper(heading.replace("working units in", "in"))
        return f"{self.names.define(name, f'LAMBDA(@system,CHOOSE(@system,{values}))')}({units})"


def _helper(words: str) -> str:
    return "xlj." + re.sub("[^a-z0-9]+", "_", words.lower().replace("²", "2"))


class ArraySpeller(Speller):
    def __init__(
        self, tables: NamedTables, program: Program, traced: Traced, leaves: dict[str, Any], presence: dict[str, str]
    ) -> None:
        super().__init__(tables, leaves, presence, self._variable)
        self.names, self.program = tables.names, program
        conditions = [*traced.requirements, *traced.findings]
        roots = [*traced.results, traced.verdict, *(node for each in conditions for node in (each.holds, *each.values))]
        used = [*roots, *(arg for node in in_order(roots) for arg in node.args)]
        self._uses = Counter(each for each in used if isinstance(each, Symbol))

    def _variable(self, node: Symbol, formula: str) -> str | None:
        longest = _LONGEST_REPEATED if self._uses[node] > 1 else _LONGEST_PART
        return self.program.let(formula) if len(formula) > longest else None

    def _held(self, node: Any) -> str:
        return self.program.let(self.spelled(node))

    def _search(self, field: str, what: str, search: Callable[..., Any], *arguments: Any) -> Piece:
        call, fields = search_formula(self.names, search, [*map(self._held, arguments)])
        return Piece(f"INDEX({self.program.let(call)},1,{fields.index(field) + 1})")

    def _closest(self, along: Any, up: Any) -> Piece:
        across, up = self._held(along), self._held(up)
        own = f"SEQUENCE(ROWS({across}))"
        squares = f"({across}-TRANSPOSE({across}))^2+({up}-TRANSPOSE({up}))^2+({own}=TRANSPOSE({own}))*1E+99"
        return Piece(f"IF(ROWS({across})>1,SQRT(MIN({squares})),0)")

    def _running(self, values: Any) -> Piece:
        return Piece(f"xlj.running({self.spelled(values)})")

    def _summary(self, op: str, values: Any) -> Piece:
        if op == "place_of_largest":
            each = self._held(values)
            return Piece(f"XMATCH(TRUE,MAX({each})<={each}*{literal(1 + GUARD)})")
        function = {"count": "ROWS", "mean": "AVERAGE", "total": "SUM", "largest": "MAX"}[op]
        return Piece(f"{function}({self.spelled(values)})")


def text(formula: str) -> Any:
    """A piece of formula that a rule can calculate with."""
    return Text(formula)
