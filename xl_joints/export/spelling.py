"""Writes a rule's symbols as an Excel formula, in functions that Excel 2016 and LibreOffice share."""

import math
from typing import Any, NamedTuple

from xl_joints.core.errors import CLASSIC_ERRORS, CellError
from xl_joints.core.lists import SUMMARIES
from xl_joints.core.symbols import Named, Symbol
from xl_joints.core.tables import Table
from xl_joints.core.units import System, Unit
from xl_joints.core.vocabulary import GUARD

from .added_sheet import AddedSheet

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_BINDINGS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_FUNCTIONS = {"sqrt": "SQRT", "tan": "TAN", "atan": "ATAN", "min": "MIN", "max": "MAX", "where": "IF"}


def literal(value: Any) -> str:
    if isinstance(value, str):
        # A text in a formula may have 255 characters.
        return "&".join('"' + value[at : at + 250].replace('"', '""') + '"' for at in range(0, len(value) or 1, 250))
    if isinstance(value, CellError):
        return str(value) if value in CLASSIC_ERRORS else "#VALUE!"
    return str(value).upper() if isinstance(value, bool) else repr(value + 0.0).removesuffix(".0").upper()


class Text(Symbol):
    """A piece of formula that needs no brackets."""

    def __init__(self, text: str) -> None:
        super().__init__("text")
        self.text = text


class Rivets(Text):
    """A range of coordinates. `text` is its filled part, and `numbers` counts that off from 1."""

    def __init__(self, text: str, whole: str, numbers: str) -> None:
        super().__init__(text)
        self.whole = whole
        self.numbers = numbers


class _Piece(NamedTuple):
    text: str
    binding: int = _ATOM

    def bound(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def spelled(node: Any, sheet: AddedSheet, entry: int | None = None) -> str:
    """`entry`, from 1, picks one rivet of a value that each has."""
    return _Speller(sheet).piece(node, entry).text


def per_unit(unit: Unit, system: Any, sheet: AddedSheet) -> Any:
    """Working units in one `unit`. A live system is the Text of its cell."""
    if isinstance(system, System):
        return system.per(unit)
    return Text(sheet.by_system(system.text, f"working units in 1 {unit.label}", lambda each: each.per(unit)))


class _Speller:
    def __init__(self, sheet: AddedSheet) -> None:
        self.sheet = sheet

    def piece(self, node: Any, entry: int | None = None) -> _Piece:
        if isinstance(node, Rivets) and entry:
            return _Piece(f"INDEX({node.text},{entry})")
        if isinstance(node, Text):
            return _Piece(node.text)
        if not isinstance(node, Symbol):
            text = "PI()" if node == math.pi else literal(node)
            return _Piece(text, _COMPARISON if text[0] == "-" or '"&"' in text else _ATOM)
        op, args = node.op, node.args
        if isinstance(node, Named):
            return self.piece(args[0], entry)
        if op in SUMMARIES:
            return self._summary(op, args[0])
        if op in ("entry", "column", "next_up", "first"):
            return self._look_up(op, *args)
        if op in ("at_most", "less"):
            return self.piece(
                Symbol("<=", args[0], args[1] * (1 + GUARD))
                if op == "at_most"
                else Symbol("<", args[0], args[1] * (1 - GUARD)),
                entry,
            )
        return self._operation(op, [self.piece(arg, entry) for arg in args])

    def _operation(self, op: str, parts: list[_Piece]) -> _Piece:
        if op in _FUNCTIONS:
            return _Piece(f"{_FUNCTIONS[op]}({','.join(part.text for part in parts)})")
        if op == "cbrt":
            return _Piece(f"{parts[0].bound(_ATOM)}^(1/3)", _POWER)
        if op == "round_up":
            return _Piece(f"ROUNDUP({parts[0].bound(_PRODUCT)}*{literal(1 - GUARD)},0)")
        left, right = parts
        op = {"and": "*", "or": "+"}.get(op, op)  # AND and OR would not work entry by entry
        if right.text == {"*": "1", "/": "1", "+": "0", "-": "0"}.get(op):
            return left
        binding = _BINDINGS.get(op, _COMPARISON)
        return _Piece(left.bound(_ATOM if op == "^" else max(binding, _SUM)) + op + right.bound(binding + 1), binding)

    def _summary(self, op: str, values: Any) -> _Piece:
        rivets, each = _rivets_in(values), self.piece(values).text
        assert rivets is not None
        if op in ("count", "mean") and values is rivets:
            return _Piece(f"{'COUNT' if op == 'count' else 'AVERAGE'}({rivets.whole})")
        largest = f"SUMPRODUCT(MAX({each}))"  # SUMPRODUCT makes a plain formula calculate with arrays
        if op == "place_of_largest":
            return _Piece(
                f"-SUMPRODUCT(MAX(({largest}<=({each})*{literal(1 + GUARD)})*1E9-({rivets.numbers})))+1E9", _SUM
            )
        return _Piece({"total": f"SUMPRODUCT({each})", "largest": largest}[op])

    def _look_up(self, op: str, table: Table[Any], *args: Any) -> _Piece:
        """Places count from 0, and the table's length means that no row fits."""
        if op == "first":
            return _Piece(
                f"{len(table.stored)}-SUMPRODUCT(MAX({self.piece(args[0]).bound(_PRODUCT)}*{self.sheet.countdown(table)}))",
                _SUM,
            )
        column, system, *rest = args
        cells: Any = Text(self.sheet.column(table, column))
        if op == "entry":
            cells = Text(f"INDEX({cells.text},{self.piece(rest[0] + 1).text})")
        if column in table.units:
            cells = cells * per_unit(table.units[column], system, self.sheet)
        return (
            _Piece(f"SUMPRODUCT(--({self.piece(cells < rest[0] * (1 - GUARD)).text}))")
            if op == "next_up"
            else self.piece(cells)
        )


def _rivets_in(node: Any) -> Rivets | None:
    if isinstance(node, Rivets) or not isinstance(node, Symbol):
        return node if isinstance(node, Rivets) else None
    return next(filter(lambda found: found is not None, map(_rivets_in, node.args)), None)
