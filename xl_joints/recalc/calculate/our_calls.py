"""Answers the engine's calls of our functions, and records them, so that the verdict needs no second calculation."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any

from xl_joints.cells.repeated import CALLS_BEFORE_COMPILING, answering, compiled_like
from xl_joints.cells.short import in_full
from xl_joints.cells.trusses import TableFunction
from xl_joints.core.rule import Rule
from xl_joints.core.symbolic.compiled import Compiled
from xl_joints.xlsx.addresses import LAST_COLUMN, Place

from .builtins.definition import DoubtLog
from .builtins.values import VALUE
from .engine import from_cell, to_cell

Values = tuple[Any, ...]
Call = tuple[Rule, list[Any]]
TableCall = tuple[TableFunction, list[Any]]
Record = tuple[Rule, Any, Values]  # a rule, its `units` and its own arguments; the pick is left out
Objection = Callable[[Rule, Values], str | None]  # It gets a call, and may say what is wrong with it.
SIMPLE = frozenset({float, int, str, type(None)})
_NOT_COMPILED = None, None


class Exact(tuple[Any, ...]):
    """Holds values that a plain tuple cannot use as a key: a range has no hash, and TRUE would equal 1."""

    def __hash__(self) -> int:
        return hash(repr(self))

    def __eq__(self, other: object) -> bool:
        return repr(self) == repr(other)


def telling_its_cell(sheet: int, column: int, formula: str, only_call: str | None) -> str:
    """The engine does not tell a function its cell, so the formula does. One that is a single call saves a callback."""
    cell = f"{sheet * LAST_COLUMN + column},ROW()"
    if not only_call:
        return f"IF(X.OPEN({cell}),{formula})"
    arguments = formula.removeprefix(f"X.{only_call}(")
    return f"X.AT.{only_call}({cell}{'' if arguments == ')' else ','}{arguments}"


def _place(column: int, row: int) -> Place:
    """Reads the two numbers that `telling_its_cell` wrote."""
    sheet, columns_before = divmod(int(column) - 1, LAST_COLUMN)
    return Place(sheet, int(row), columns_before + 1)


class OurCalls:
    """A call is recorded for its cell or, while a formula is being watched, in `watched`."""

    def __init__(self, doubts: DoubtLog) -> None:
        self.watched: list[Call] | None = None
        self.distinct: dict[Record, Record] = {}
        self.objection: Objection | None = None
        self._objections: dict[tuple[int, int], str] = {}
        self._table_calls: dict[tuple[int, int], list[TableCall]] = {}
        self._doubts = doubts
        self._columns: dict[int, dict[int, tuple[Record, ...]]] = defaultdict(dict)
        self._column: dict[int, tuple[Record, ...]] = {}
        self._row = 0
        self._cell = (0, 0)

    def by_row(self, sheet: int, column: int) -> dict[int, tuple[Record, ...]]:
        return self._columns[sheet * LAST_COLUMN + column]

    def objections(self) -> dict[Place, str]:
        return dict(sorted((_place(*cell), objection) for cell, objection in self._objections.items()))

    def table_calls(self) -> dict[Place, list[TableCall]]:
        return dict(sorted((_place(*cell), calls) for cell, calls in self._table_calls.items()))

    def table_calls_in(self, place: Place) -> list[TableCall]:
        return self._table_calls.get((place.sheet * LAST_COLUMN + place.column, place.row), [])

    def start_cell(self, column: int, row: int) -> bool:
        self._cell = column, row
        self._objections.pop(self._cell, None)
        self._table_calls.pop(self._cell, None)
        self._column, self._row = self._columns[column], row
        self._column[row] = ()
        return True

    def table_callback(self, function: TableFunction) -> Callable[..., Any]:
        def answered(*args: Any) -> Any:
            arguments = to_cell(list(args))
            if self.watched is None:
                self._table_calls.setdefault(self._cell, []).append((function, arguments))
            try:
                return from_cell(function.call(arguments))
            except Exception as error:
                return self._failed(function.name, error)

        return answered

    def _failed(self, name: str, error: Exception) -> Any:
        """A fault of ours must not pass for a plain #VALUE!."""
        self._doubts.note("ours", f"{name} failed unexpectedly ({error!r})")
        return VALUE

    def callbacks(self, rule: Rule, often: bool) -> dict[str, Callable[..., Any]]:
        """If the rule is called `often`, as when a schedule picks a dozen results, equal calls share one record."""
        is_simple, answer, shared = SIMPLE.issuperset, answering(rule, often), self.distinct.setdefault
        compiled: dict[int, tuple[Compiled | None, Any]] = {}  # by column, each with its call's `units`
        answered_in = Counter[int]()

        def answered(arguments: Values) -> Any:
            try:
                result = answer(arguments)
            except Exception as error:
                return self._failed(rule.name, error)
            return result if type(result) is float else from_cell(result)

        def anywhere(*args: Any) -> Any:
            simple = is_simple(map(type, args))
            arguments = tuple(in_full(rule, args)) if simple else Exact(in_full(rule, to_cell(list(args))))
            if self.watched is not None:
                self.watched.append((rule, to_cell(list(args))))
                return answered(arguments)
            if self.objection and (objection := self.objection(rule, arguments)):
                self._objections.setdefault(self._cell, objection)
            if not rule.plain:
                values, _, units = rule.split(arguments)
                if type(arguments) is Exact:
                    values, units = Exact(values), Exact(units) if type(units) is list else units
                record = rule, units, values
                self._column[self._row] += (shared(record, record) if often else record,)
            return answered(arguments)

        def whole_formula(column: int, row: int, *args: Any) -> Any:
            """`answer` compiles too, but only a column's own function spares a row the search for its pick."""
            try:
                function, units = compiled.get(column, _NOT_COMPILED)
                if function and not self.objection and (found := function(args)):
                    result, values = found
                    self._columns[column][row] = ((rule, units, values),)
                    return result if type(result) is float else from_cell(result)
                self.start_cell(column, row)
                result = anywhere(*args)
                is_error = type(result) is dict
                if not often and not is_error and is_simple(map(type, args)):
                    answered_in[column] += 1
                    if answered_in[column] == CALLS_BEFORE_COMPILING:
                        compiled[column] = compiled_like(rule, args), rule.split(in_full(rule, args))[2]
                return result
            except Exception as error:
                return self._failed(rule.name, error)

        return {f"X.{rule.name}": anywhere, f"X.AT.{rule.name}": whole_formula}
