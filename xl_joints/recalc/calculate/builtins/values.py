"""Converts and compares values as Excel does. An error value is a dict here, because the engine passes it as one."""

import re
import unicodedata
from typing import Any

from xl_joints.core.errors import CellError
from xl_joints.recalc.calculate.engine import ERRORS, may_be_number

LARGEST_ARRAY = 4_200_000  # four whole columns
NUMBERS = (float, int)
VALUE, NUM, NA, DIV, REF = (ERRORS[CellError[name]] for name in ("VALUE", "NUM", "NA", "DIV", "REF"))
_PLAIN_NUMBER = re.compile(r" *([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?) *(%?) *")
_RANKS = {float: 0, int: 0, str: 1, bool: 2, dict: 3}
_SORT_ORDER = {
    character: place
    for place, character in enumerate(' !"#$%&()*,./:;?@[\\]^_`{|}~+<=>0123456789abcdefghijklmnopqrstuvwxyz')
}


class Failure(Exception):
    """Makes an error value the result of the function that raises it."""

    def __init__(self, error: dict[str, str]) -> None:
        self.error = error


class Doubt(Exception):
    """Says that we are not sure of this form of a function. The message completes "It is in doubt because…"."""


def number_in(text: str) -> float | None:
    if len(text) < 300 and (match := _PLAIN_NUMBER.fullmatch(text)):
        number = float(match[1]) / (100 if match[2] else 1)
        return number if abs(number) < 1e308 else None
    return None


def refuse_maybe_number(text: str) -> None:
    if may_be_number(text):
        raise Doubt(f'Excel may read the text "{text}" as a number or a date, depending on its language')


def to_value(value: Any) -> Any:
    if type(value) is dict:
        raise Failure(value)
    return value


def to_number(value: Any) -> float:
    if type(value) is float:
        return value
    if type(value) is not str:
        return float(to_value(value) or 0)
    if (number := number_in(value)) is None:
        refuse_maybe_number(value)
        raise Failure(VALUE)
    return number


def to_strict_number(value: Any) -> float:
    """Some functions, such as those that came from the Analysis ToolPak, refuse TRUE and FALSE."""
    if type(value) is bool:
        raise Failure(VALUE)
    return to_number(value)


def to_flag(value: Any) -> bool:
    if type(value) is not str:
        return bool(to_value(value))
    if value.lower() not in ("true", "false"):
        raise Failure(VALUE)
    return value.lower() == "true"


def to_text(value: Any) -> str:
    """
    >>> [to_text(number) for number in (1.1 * 3, 1e15, 1e21, 1e-7, -1.5e-20)]
    ['3.3', '1000000000000000', '1E+21', '0.0000001', '-1.5E-20']
    """
    if type(value) is str:
        return value
    if type(value) not in NUMBERS:
        return "" if to_value(value) is None else str(value).upper()
    text = f"{value + 0.0:.15G}"
    if "E" not in text:
        return text
    mantissa, exponent = text.split("E")
    sign, digits, power = "-" if value < 0 else "", mantissa.strip("-").replace(".", ""), int(exponent)
    plain = digits.ljust(power + 1, "0") if power > 0 else "0." + "0" * (-power - 1) + digits
    return sign + plain if len(plain) <= 20 else text


def shown_digits(number: float) -> float:
    """Excel compares and rounds the 15 digits that it shows."""
    return float(f"{number:.15g}")


def _sort_key(text: str) -> list[int]:
    decomposed = unicodedata.normalize("NFD", text.lower())
    letters = [each for each in decomposed if each not in "-'" and not unicodedata.combining(each)]
    if not all(each in _SORT_ORDER for each in letters):
        raise Doubt("it puts text in order, which for these letters depends on Excel's language")
    return [_SORT_ORDER[each] for each in letters]


def match_key(value: Any) -> Any:
    """Returns a key that is equal for values that an exact look-up treats as the same."""
    kind = type(value)
    return value.lower() if kind is str else (value,) if kind is bool else (value["kind"], 0) if kind is dict else value


def equal(a: Any, b: Any) -> bool:
    if type(a) in NUMBERS and type(b) in NUMBERS:
        return bool(a == b or (abs(a - b) < 1e-13 * abs(a) and shown_digits(a) == shown_digits(b)))
    if a is None or b is None:
        return not a and not b
    return bool(match_key(a) == match_key(b))


def compare(a: Any, b: Any) -> int:
    """Numbers come before text, and text before FALSE and TRUE. An empty cell takes the other's kind."""
    if type(a) is float is type(b) and abs(a - b) > 1e-13 * abs(a):
        return -1 if a < b else 1
    if equal(a, b):
        return 0
    a, b = type(b)() if a is None else a, type(a)() if b is None else b
    if rank(a) != rank(b):
        a, b = rank(a), rank(b)
    elif type(a) is str:
        a, b = (_sort_key(a), len(a), a.lower()), (_sort_key(b), len(b), b.lower())
    return -1 if a < b else 1


def rank(value: Any) -> int:
    return _RANKS.get(type(value), 4)


def check_size(height: float, width: float) -> None:
    if height * width > LARGEST_ARRAY:
        raise Doubt(f"it makes an array of more than {LARGEST_ARRAY:,} cells")
