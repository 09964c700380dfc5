"""Fits by least squares: a line through pairs of numbers, or several variables as in LINEST and TREND."""

import math
from functools import partial
from itertools import zip_longest
from typing import Any, NamedTuple

from .arguments import ARRAY, FLAG, NUMBER
from .blocks import Block
from .definition import OMITTED, numeric
from .values import DIV, NA, NUM, NUMBERS, REF, VALUE, Doubt, Failure, to_value

_WORST_CONDITION = 1e7  # Beyond this the ninth digit depends on the method, and Excel may drop a variable.
_NOISE = 1e-20  # A sum of squares is rounding noise below this share of the values' own.


class _Line(NamedTuple):
    """Holds the means of x and y, and the sums of the products of their deviations from those means."""

    size: int
    x: float
    y: float
    xx: float
    xy: float
    yy: float

    def at(self, x: float) -> float:
        return self.y - self.xy / self.xx * self.x + self.xy / self.xx * x

    def correlation(self) -> float:
        return self.xy / math.sqrt(self.xx * self.yy)


def _line(ys: Block, xs: Block) -> _Line:
    """A pair counts only if both are numbers."""
    cells = [(to_value(y), to_value(x)) for y, x in zip_longest(ys.cells, xs.cells)]
    if ys.height * ys.width != xs.height * xs.width:
        raise Failure(NA)
    pairs = [(x, y) for y, x in cells if type(x) in NUMBERS and type(y) in NUMBERS]
    if not pairs:
        if ys.height * ys.width == 1:
            raise Doubt("it fits a line to a single value that is not a number")
        raise Failure(DIV)
    (x, dx), (y, dy) = (_centred(values) for values in zip(*pairs, strict=True))
    xx, xy, yy = (math.fsum(a * b for a, b in zip(*each, strict=True)) for each in ((dx, dx), (dx, dy), (dy, dy)))
    return _Line(len(pairs), x, y, xx, xy, yy)


def _centred(values: tuple[float, ...]) -> tuple[float, list[float]]:
    mean = values[0] if len(set(values)) == 1 else math.fsum(values) / len(values)
    return mean, [value - mean for value in values]


numeric("FORECAST FORECAST.LINEAR", NUMBER, ARRAY, ARRAY)(lambda x, ys, xs: _line(ys, xs).at(x))
numeric("INTERCEPT", ARRAY, ARRAY)(lambda ys, xs: _line(ys, xs).at(0))
numeric("SLOPE", ARRAY, ARRAY)(lambda ys, xs: (line := _line(ys, xs)).xy / line.xx)
numeric("CORREL PEARSON", ARRAY, ARRAY)(lambda ys, xs: _line(ys, xs).correlation())
numeric("RSQ", ARRAY, ARRAY)(lambda ys, xs: _line(ys, xs).correlation() ** 2)


@numeric("STEYX", ARRAY, ARRAY)
def steyx(ys: Block, xs: Block) -> Any:
    line = _line(ys, xs)
    if line.size < 3:
        return DIV
    left = line.yy - line.xy**2 / line.xx
    if left < 1e-7 * line.yy:
        raise Doubt("its points lie so nearly on a line that STEYX is rounding noise")
    return math.sqrt(left / (line.size - 2))


def _given(block: Block | None) -> Block | None:
    return None if block is None or block.cells == [OMITTED] else block


def _array(block: Block) -> Any:
    import numpy

    if any(type(cell) is dict for cell in block.cells) or (block.used == 1 and type(block.cells[0]) not in NUMBERS):
        raise Doubt("it fits a curve to error values, or to a single value that is not a number")
    if block.used < block.height * block.width or any(type(cell) not in NUMBERS for cell in block.cells):
        raise Failure(VALUE)
    return numpy.array(block.rows, float)


class _Fit:
    """`x` has a row for each point and a column for each variable. An exponential curve is fitted to logarithms."""

    def __init__(self, exponential: bool, ys: Block, xs: Block | None, constant: bool) -> None:
        import numpy

        y = _array(ys)
        self.known = _array(xs) if xs else numpy.arange(1.0, y.size + 1).reshape(y.shape)
        has_one_variable = self.known.shape == y.shape
        self.across = not has_one_variable and ys.width > 1  # Each variable has a row.
        self.x = self.known.reshape(-1, 1) if has_one_variable else self.known.T if self.across else self.known
        if len(self.x) != y.size or (not has_one_variable and min(y.shape) > 1):
            raise Failure(REF)
        if exponential and y.min() <= 0:
            raise Failure(NUM)
        self.constant, self.y = constant, numpy.log(y.ravel()) if exponential else y.ravel()
        self._solve()

    def _solve(self) -> None:
        import numpy

        self.centre, level = self.x.mean(0) * self.constant, self.y.mean() * self.constant
        x, y = self.x - self.centre, self.y - level
        sizes = numpy.linalg.norm(x, axis=0)
        self.freedom = len(y) - len(sizes) - self.constant
        if (
            self.freedom < 0
            or (sizes <= numpy.linalg.norm(self.x, axis=0) / _WORST_CONDITION).any()
            or numpy.linalg.cond(x / sizes) > _WORST_CONDITION
        ):
            raise Doubt("it fits a curve to too few points, or to variables that (nearly) follow from each other")
        q, r = numpy.linalg.qr(x / sizes)
        self.inverse = numpy.linalg.inv(r) / sizes[:, None]
        self.slopes = numpy.linalg.solve(r, q.T @ y) / sizes
        self.intercept = float(level - self.centre @ self.slopes)
        fitted = x @ self.slopes
        self.explained, self.left = float(fitted @ fitted), float((y - fitted) @ (y - fitted))

    def statistics(self) -> list[list[Any]]:
        """Returns the four lower rows of LINEST's result."""
        if not self.freedom or self.left <= _NOISE * (self.y @ self.y):
            raise Doubt("its curve meets every point, so that the statistics of the fit are rounding noise")
        count, error = len(self.slopes), math.sqrt(self.left / self.freedom)
        of_slopes = error * (self.inverse**2).sum(1) ** 0.5
        of_intercept = error * math.sqrt(1 / len(self.y) + ((self.centre @ self.inverse) ** 2).sum())
        pairs = [
            [self.explained / (self.explained + self.left), error],
            [self.explained / count / error**2, float(self.freedom)],
            [self.explained, self.left],
        ]
        errors = [*of_slopes[::-1].tolist(), of_intercept if self.constant else NA]
        return [errors, *([*pair, *[NA] * (count - 1)] for pair in pairs)]

    def at(self, points: Any) -> list[list[float]]:
        if len(self.slopes) == 1:
            return list((points * self.slopes[0] + self.intercept).tolist())
        if points.shape[0 if self.across else 1] != len(self.slopes):
            raise Failure(REF)
        values = ((points.T if self.across else points) @ self.slopes + self.intercept).tolist()
        return [values] if self.across else [[value] for value in values]


def _estimate(exponential: bool, ys: Block, xs: Block | None = None, constant: bool = True, full: bool = False) -> Any:
    fit = _Fit(exponential, ys, _given(xs), constant)
    factors = [*fit.slopes[::-1].tolist(), fit.intercept]
    return [list(map(math.exp, factors)) if exponential else factors, *(fit.statistics() if full else [])]


def _trend(exponential: bool, y: Block, x: Block | None = None, new: Block | None = None, constant: bool = True) -> Any:
    fit = _Fit(exponential, y, _given(x), constant)
    rows = fit.at(_array(points) if (points := _given(new)) else fit.known)
    return [list(map(math.exp, row)) for row in rows] if exponential else rows


_NONE = f'"{OMITTED}"'
_ESTIMATE = {"optional": [ARRAY, FLAG, FLAG], "if_omitted": {1: _NONE, 2: "TRUE"}}
_TREND = {"optional": [ARRAY, ARRAY, FLAG], "if_omitted": {1: _NONE, 2: _NONE, 3: "TRUE"}}
numeric("LINEST", ARRAY, gives_array=True, **_ESTIMATE)(partial(_estimate, False))
numeric("LOGEST", ARRAY, gives_array=True, **_ESTIMATE)(partial(_estimate, True))
numeric("TREND", ARRAY, gives_array=True, **_TREND)(partial(_trend, False))
numeric("GROWTH", ARRAY, gives_array=True, **_TREND)(partial(_trend, True))
