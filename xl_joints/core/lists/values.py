"""A few numbers that calculate entry by entry. Unlike numpy's arrays they need nothing native, which xlwings Lite lacks."""

import operator
from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any


def _entry_by_entry(
    operation: Callable[[Any, Any], Any], reflected: bool = False
) -> Callable[["Listed", Any], "Listed"]:
    def method(self: "Listed", other: Any) -> "Listed":
        others = other.values if isinstance(other, Listed) else repeat(other)
        return Listed(map(operation, others, self.values) if reflected else map(operation, self.values, others))

    return method


class Listed:
    def __init__(self, values: Iterable[Any]) -> None:
        self.values = list(values)

    def tolist(self) -> list[Any]:
        return self.values

    __add__ = __radd__ = _entry_by_entry(operator.add)
    __mul__ = __rmul__ = _entry_by_entry(operator.mul)
    __and__ = _entry_by_entry(operator.and_)
    __sub__, __rsub__ = _entry_by_entry(operator.sub), _entry_by_entry(operator.sub, reflected=True)
    __truediv__, __pow__ = _entry_by_entry(operator.truediv), _entry_by_entry(operator.pow)
    __lt__, __gt__ = _entry_by_entry(operator.lt), _entry_by_entry(operator.gt)
    __le__, __ge__ = _entry_by_entry(operator.le), _entry_by_entry(operator.ge)
