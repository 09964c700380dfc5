"""Calculates arithmetic, rounding, trigonometry and matrices."""

import math
import operator
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from functools import partial
from typing import Any

from .arguments import ARRAY, NUMBER, SCALAR
from .blocks import Block
from .definition import Kind, define_operator, numeric
from .values import DIV, NUM, NUMBERS, VALUE, Doubt, Failure, check_size, shown_digits, to_strict_number

_WIDE = Context(prec=700)


def last_sum(a: float, b: float) -> float:
    """A formula's last addition or subtraction gives 0 where the result is only noise."""
    return 0.0 if abs(a + b) < 2**-50 * abs(a) else a + b


def _quick_last_sum(sign: float, careful: Callable[..., Any]) -> Callable[..., Any]:
    def quick(a: Any, b: Any) -> Any:
        if type(a) is float is type(b) and 1e-15 * abs(a) < abs(result := a + sign * b) < 1e308:
            return result
        return careful(a, b)

    return quick


@numeric("POWER", NUMBER, NUMBER)
def power(base: float, exponent: float) -> Any:
    if base == 0 and exponent <= 0:
        return DIV if exponent else NUM
    if base < 0 and exponent % 1:
        root = shown_digits(1 / exponent)
        return -math.pow(-base, exponent) if root % 2 == 1 else NUM
    return math.pow(base, exponent)


_arithmetic = partial(define_operator, operands=NUMBER, result=Kind.NUMBER)
_arithmetic("+", "ADD", operator.add)
_arithmetic("-", "SUBTRACT", operator.sub)
_arithmetic("*", "MULTIPLY", operator.mul)
_arithmetic("/", "DIVIDE", operator.truediv)
_arithmetic("^", "POWER", power)
_arithmetic("last+", "LAST.ADD", last_sum, shortcut=partial(_quick_last_sum, 1.0))
_arithmetic("last-", "LAST.SUBTRACT", lambda a, b: last_sum(a, -b), shortcut=partial(_quick_last_sum, -1.0))


def _of_angle(function: Callable[[float], float]) -> Callable[[float], Any]:
    def checked(angle: float) -> Any:
        if abs(angle) >= 2**27:
            return NUM
        if abs(result := function(angle)) > 1e9 and abs(angle) > 1:
            raise Doubt("its angle is so near a pole that the result is rounding noise")
        return result

    return checked


_OF_ONE_NUMBER: dict[str, Callable[[float], Any]] = {
    "ABS": abs,
    "SIGN": lambda x: float((x > 0) - (x < 0)),
    "LN": math.log,
    "INT": lambda x: float(math.floor(shown_digits(x) if abs(x) < 1e15 else x)),
    "EVEN": lambda x: math.copysign(2 * math.ceil(shown_digits(abs(x)) / 2), x),
    "ODD": lambda x: (2.0 * math.ceil((shown_digits(abs(x)) + 1) / 2) - 1) * (-1 if x < 0 else 1),
    "SIN": _of_angle(math.sin),
    "COS": _of_angle(math.cos),
    "TAN": _of_angle(math.tan),
    "COT": _of_angle(lambda x: 1 / math.tan(x)),
    "SEC": _of_angle(lambda x: 1 / math.cos(x)),
    "CSC": _of_angle(lambda x: 1 / math.sin(x)),
    "ACOT": lambda x: math.atan2(1, x),
    "COTH": lambda x: 1 / math.tanh(x),
    "SECH": lambda x: 1 / math.cosh(x) if abs(x) < 710 else 0.0,
    "CSCH": lambda x: 1 / math.sinh(x) if abs(x) < 710 else 0.0,
    "ACOTH": lambda x: math.atanh(1 / x) if abs(x) > 1 else NUM,
}
for _name, _function in _OF_ONE_NUMBER.items():
    numeric(_name, NUMBER)(_function)
_IN_MATH = "SQRT EXP LOG10 RADIANS DEGREES ASIN ACOS ATAN SINH COSH TANH ASINH ACOSH ATANH"
for _name in _IN_MATH.split():
    numeric(_name, NUMBER)(getattr(math, _name.lower()))


@numeric("ATAN2", NUMBER, NUMBER)
def atan2(x: float, y: float) -> Any:
    return math.atan2(y, x) if x or y else DIV


@numeric("LOG", NUMBER, optional=[NUMBER])
def log(x: float, base: float = 10) -> float:
    return math.log10(x) / math.log10(base)


@numeric("MOD", NUMBER, NUMBER)
def mod(x: float, divisor: float) -> float:
    if abs(x / divisor) >= 1e12:
        raise Doubt("MOD of so large a quotient differs between versions of Excel")
    rest = x % divisor
    return 0.0 if rest == divisor else rest  # Rounding gives the divisor itself for a tiny number of the other sign.


@numeric("QUOTIENT", SCALAR, SCALAR)
def quotient(x: Any, divisor: Any) -> float:
    return float(math.trunc(to_strict_number(x) / to_strict_number(divisor)))


def rounded(x: float, digits: float = 0, how: str = ROUND_HALF_UP) -> Decimal:
    places = Decimal(1).scaleb(-int(max(-309, min(digits, 330))))
    return Decimal(f"{x:.15g}").quantize(places, how, _WIDE)


def _round(how: str, x: float, digits: float = 0) -> float:
    return float(rounded(x, digits, how))


def _quick_round(careful: Callable[..., Any]) -> Callable[..., Any]:
    scales = {digits: 10.0**digits for digits in range(10)}

    def quick(x: Any, digits: Any) -> Any:
        if type(x) is float and type(digits) in NUMBERS and digits in scales:
            scale = scales[digits]
            scaled = x * scale
            # Only a number near a half needs the slow decimal arithmetic.
            if -1e12 < scaled < 1e12 and not 0.49 < scaled % 1 < 0.51:
                return (scaled + 0.5) // 1 / scale
        return careful(x, digits)

    return quick


numeric("ROUND", NUMBER, NUMBER, shortcut=_quick_round)(_quick_round(partial(_round, ROUND_HALF_UP)))
numeric("ROUNDUP", NUMBER, NUMBER)(partial(_round, ROUND_UP))
numeric("ROUNDDOWN", NUMBER, NUMBER)(partial(_round, ROUND_DOWN))
numeric("TRUNC", NUMBER, optional=[NUMBER])(partial(_round, ROUND_DOWN))


def _multiple(to_whole: Callable[[float], int], x: float, step: float) -> float:
    return to_whole(shown_digits(x / step)) * step if step else 0.0


@numeric("CEILING", NUMBER, NUMBER)
def ceiling(x: float, step: float) -> Any:
    return NUM if x > 0 > step else _multiple(math.ceil, x, step)


@numeric("FLOOR", NUMBER, NUMBER)
def floor(x: float, step: float) -> Any:
    return NUM if x > 0 > step else DIV if x and not step else _multiple(math.floor, x, step)


@numeric("CEILING.MATH", NUMBER, optional=[NUMBER, NUMBER], if_omitted={1: "1"})
@numeric("CEILING.PRECISE ISO.CEILING", NUMBER, optional=[NUMBER], if_omitted={1: "1"})
def ceiling_math(x: float, step: float = 1, away_from_zero: float = 0) -> float:
    return _multiple(math.floor if away_from_zero and x < 0 else math.ceil, x, abs(step))


@numeric("FLOOR.MATH", NUMBER, optional=[NUMBER, NUMBER], if_omitted={1: "1"})
@numeric("FLOOR.PRECISE", NUMBER, optional=[NUMBER], if_omitted={1: "1"})
def floor_math(x: float, step: float = 1, toward_zero: float = 0) -> float:
    return _multiple(math.ceil if toward_zero and x < 0 else math.floor, x, abs(step))


@numeric("MROUND", SCALAR, SCALAR, if_omitted={0: "#N/A", 1: "#N/A"})
def mround(x: Any, step: Any) -> Any:
    x, step = to_strict_number(x), to_strict_number(step)
    if x * step < 0:
        return NUM
    if step and x / step % 1 != 0.5 and shown_digits(x / step) % 1 == 0.5:
        raise Doubt("MROUND is midway between two decimal multiples, where Excel does not define its direction")
    return _multiple(lambda ratio: math.floor(ratio + 0.5), x, step)


def numbers_in(cells: list[Any]) -> list[float]:
    if dict in map(type, cells):
        raise Failure(next(cell for cell in cells if type(cell) is dict))
    return [cell for cell in cells if type(cell) in NUMBERS]


def _matrix(block: Block, square: bool = False) -> Any:
    import numpy

    if len(numbers_in(block.cells)) < block.height * block.width or (square and block.height != block.width):
        raise Failure(VALUE)
    matrix = numpy.array(block.rows, float)
    if square and numpy.linalg.cond(matrix) > 1e12:
        raise Doubt("its matrix is singular, or so nearly that the result is rounding noise")
    return matrix


@numeric("MMULT", ARRAY, ARRAY, gives_array=True)
def mmult(a: Block, b: Block) -> Any:
    check_size(a.height, b.width)
    left, right = _matrix(a), _matrix(b)
    return (left @ right).tolist() if a.width == b.height else VALUE


@numeric("MINVERSE", ARRAY, gives_array=True)
def minverse(block: Block) -> Any:
    from numpy.linalg import inv

    return inv(_matrix(block, square=True)).tolist()


@numeric("MDETERM", ARRAY)
def mdeterm(block: Block) -> float:
    from numpy.linalg import det

    return float(det(_matrix(block, square=True)))


@numeric(
    "SEQUENCE", NUMBER, optional=[NUMBER] * 3, gives_array=True, modern=True, if_omitted=dict.fromkeys(range(4), "1")
)
def sequence(height: float, width: float = 1, start: float = 1, step: float = 1) -> Any:
    rows, columns = int(height), int(width)
    if rows < 1 or columns < 1:
        raise Doubt("it asks SEQUENCE for an empty array")
    check_size(rows, columns)
    return [[start + step * (row * columns + column) for column in range(columns)] for row in range(rows)]
