"""The calls that each cell made when the engine last calculated it, so that none has to be calculated again."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from xl_joints.core.rule import Rule
from xl_joints.xlsx.addresses import LAST_COLUMN

Values = tuple[Any, ...]
Entry = tuple[Rule, Any, Values]  # with `units`, and the rule's own arguments; the pick makes no other joint
SIMPLE = frozenset({float, int, str, type(None)})


class Exact(tuple[Any, ...]):
    """Values that a plain tuple cannot be the key of: a range has no hash, and TRUE would pass for 1."""

    def __hash__(self) -> int:
        return hash(repr(self))

    def __eq__(self, other: object) -> bool:
        return repr(self) == repr(other)


def opening(sheet: int, column: int, formula: str) -> str:
    """The engine does not tell a function its cell, so a formula with calls of ours starts with `Ledger.open`."""
    return f"IF(X.OPEN({_number(sheet, column)},ROW()),{formula})"


def placed_call(sheet: int, column: int, name: str, call: str) -> str:
    """A formula that is one call tells the function its cell, which saves a callback."""
    arguments = call.removeprefix(f"X.{name}(")
    return f"X.AT.{name}({_number(sheet, column)},ROW(){',' * (arguments != ')')}{arguments}"


def _number(sheet: int, column: int) -> int:
    return sheet * LAST_COLUMN + column


class Ledger:
    def __init__(self) -> None:
        self._columns: dict[int, dict[int, tuple[Entry, ...]]] = defaultdict(dict)
        self._cells: dict[int, tuple[Entry, ...]] = {}
        self._row = 0
        self._known: dict[Entry, Entry] = {}

    def by_row(self, sheet: int, column: int) -> dict[int, tuple[Entry, ...]]:
        return self._columns[_number(sheet, column)]

    def open(self, column: int, row: int) -> bool:
        self._cells = cells = self._columns[column]
        self._row = row
        cells[row] = ()
        return True

    def close(self) -> None:
        self._known.clear()

    def placing(self, rule: Rule, often: bool) -> Callable[[int, int, Values], None]:
        """As `open` and `entering` together, for `SIMPLE` arguments."""
        count, known, columns = rule.pick_place, self._known.setdefault, self._columns
        padding = (None,) * (len(rule.parameters) + 2)
        later = slice(count + 2, len(padding))

        def place(column: int, row: int, arguments: Values) -> None:
            padded = arguments + padding
            entry = rule, padded[count + 1], padded[:count] + padded[later]
            columns[column][row] = (known(entry, entry) if often else entry,)

        return place

    def entering(self, rule: Rule, often: bool) -> Callable[[Values], None]:
        """What enters a call of `rule`. It takes the arguments as `Exact` unless they are all `SIMPLE`.

        If the rule is called `often`, as when a schedule picks a dozen results, equal calls share their memory.
        """
        known = self._known.setdefault

        def enter(arguments: Values) -> None:
            values, _, units = rule.split(arguments)
            if type(arguments) is Exact:
                values, units = Exact(values), Exact(units) if type(units) is list else units
            entry = rule, units, values
            self._cells[self._row] += (known(entry, entry) if often else entry,)

        return enter
