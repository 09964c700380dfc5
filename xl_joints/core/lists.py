"""The vocabulary for a range that belongs to one joint, such as the rivets of a group: a numpy array, or a symbol."""

from collections.abc import Callable
from typing import Any

from .symbols import OPERATIONS, Symbol
from .vocabulary import GUARD

SUMMARIES: set[str] = set()


def _summary(name: str, of_array: Callable[[Any], Any]) -> Callable[[float], float]:
    def word(values: Any) -> Any:
        return Symbol(name, values) if isinstance(values, Symbol) else float(of_array(values))

    OPERATIONS[name] = word
    SUMMARIES.add(name)
    return word


count = _summary("count", len)
total = _summary("total", lambda values: values.sum())
mean = _summary("mean", lambda values: values.mean())
largest = _summary("largest", lambda values: values.max())
place_of_largest = _summary("place_of_largest", lambda values: (values >= values.max() * (1 - GUARD)).argmax() + 1)
