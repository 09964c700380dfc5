"""Tables of standard sizes, looked up with floats, arrays or symbols. Lengths are stored in millimetres."""

import csv
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from .errors import CellError
from .lists.values import Listed
from .symbolic.symbols import OPERATIONS, Symbol
from .units import COMMON_UNITS, System
from .vocabulary import GUARD, require

R = TypeVar("R", bound=tuple[Any, ...])


def read_data(module_file: str, name: str) -> list[list[str]]:
    """The rows of a CSV file that stands beside a module, without its header."""
    return list(csv.reader(Path(module_file).with_name(name).read_text("utf-8").splitlines()))[1:]


class Table(Generic[R]):
    """Rows are named tuples with a `size`. `units` gives the stored unit of each column that has one."""

    def __init__(self, title: str, load: Callable[[], Sequence[R]], **units: str) -> None:
        self.title = title
        self.units = {column: COMMON_UNITS[label] for column, label in units.items()}
        self._load = load
        self._rows: dict[System, list[Any]] = {}
        self._columns: dict[tuple[System, str], list[Any]] = {}

    @cached_property
    def stored(self) -> Sequence[Any]:
        return self._load()

    def rows(self, system: System) -> list[R]:
        if system not in self._rows:
            self._rows[system] = [
                row._replace(**{name: getattr(row, name) * system.per(unit) for name, unit in self.units.items()})
                for row in self.stored
            ]
        return self._rows[system]

    def column(self, name: str, system: System) -> list[Any]:
        if (system, name) not in self._columns:
            self._columns[system, name] = [getattr(row, name) for row in self.rows(system)]
        return self._columns[system, name]

    def row(self, place: Any, system: System) -> R:
        """The row at a place, counted from 0."""
        if isinstance(place, Symbol) or isinstance(system, Symbol):
            return self._make(lambda name: Symbol("entry", self, name, system, place))
        if isinstance(place, int):
            return self.rows(system)[place]
        import numpy

        return self._make(lambda name: numpy.array(self.column(name, system)).take(place, mode="clip"))

    def next_up(self, name: str, needed: float, system: System, message: str) -> R:
        """The first row with at least `needed` in a rising column. `message` takes `needed` and the last entry."""
        place: Any
        if isinstance(needed, Symbol):
            place = Symbol("next_up", self, name, system, needed)
            last = Symbol("entry", self, name, system, len(self.stored) - 1)
        else:
            place, last = _next_up(self, name, system, needed), self.column(name, system)[-1]
        require(place < len(self.stored), message, needed, last, code=CellError.NA)
        return self.row(place, system)

    def first(self, fits: Callable[[R], bool], system: System, message: str, *values: object) -> R:
        """The first row that fits."""
        place: Any = len(self.stored)
        # A live system is a symbol itself, so only the stored rows can be tried before we know what we run on.
        sample: Any = fits(self.stored[0])
        if isinstance(sample, Symbol):
            condition = fits(self._make(lambda name: Symbol("column", self, name, system)))
            place = Symbol("first", self, condition)
        elif isinstance(sample, bool):
            place = next((index for index, row in enumerate(self.rows(system)) if fits(row)), place)
        else:
            import numpy

            place = numpy.full(len(sample), place)
            for index, row in reversed(list(enumerate(self.rows(system)))):
                place[fits(row)] = index
        require(place < len(self.stored), message, *values, code=CellError.NA)
        return self.row(place, system)

    def _make(self, entry: Callable[[str], Any]) -> R:
        return cast(R, self.stored[0]._make(entry(name) for name in self.stored[0]._fields))


def _next_up(table: Table[Any], name: str, system: System, needed: Any) -> Any:
    if isinstance(needed, float | int):
        return bisect_left(table.column(name, system), needed * (1 - GUARD))
    import numpy

    return numpy.searchsorted(table.column(name, system), needed * (1 - GUARD))


OPERATIONS.update(
    entry=lambda table, name, system, place: table.column(name, system)[place],
    column=lambda table, name, system: Listed(table.column(name, system)),
    next_up=_next_up,
    first=lambda table, fits: [*fits.values, True].index(True),
)
