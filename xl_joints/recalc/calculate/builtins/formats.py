"""Calculates TEXT and FIXED as an English Excel does, for decimals, percentages, exponents, fractions and plain dates."""

import math
import re
from fractions import Fraction
from functools import partial
from typing import Any

from .arguments import FLAG, NUMBER, SCALAR, TEXT
from .dates import moment_of
from .definition import BuiltIn, built_in
from .numbers import rounded
from .values import VALUE, Doubt, number_in, refuse_maybe_number, shown_digits, to_text

_TOKEN = re.compile(
    r'"[^"]*"|[\\_].|\[[^\]]*\]|general|[0#?][0#?,.]*(?:E[+-]0+)?(?:(?: [#?0]+)?/(?:[?#]+|[1-9][0-9]*))?|\.[0#?]+|y+|m+|d+|.',
    re.I | re.S,
)
_DECIMAL = re.compile(r"([#?,]*?[0,]*?)(,*)(?:(\.)(0*[#?]*)(,*))?(?:(E[+-])(0+))?", re.I)
_FRACTION = re.compile(r"(?:([#0]) )?([#?0]+)/([?#]+|[0-9]+)")
_DAYS_TO_1904 = 1462
_SHOWN_AS_IS = " $€£ØøµδΔ±≤≥-+/():!^&'~{}<>=°²³×·"
# The calendar module would give these in the computer's language.
_DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
_MONTHS = ["January", "February", "March", "April", "May", "June"]
_MONTHS += ["July", "August", "September", "October", "November", "December"]


def _rare_format(code: str) -> Doubt:
    return Doubt(f'it gives TEXT the format "{code[:40]}", which is not among those that we vouch for')


@built_in("TEXT", SCALAR, TEXT)
def text(value: Any, code: str, from_1904: bool = False) -> Any:
    sections = _sections(code)
    if code.lower() in ("@", "general") and (type(value) is not float or len(to_text(value)) <= 11):
        return to_text(value)
    number = number_in(value) if type(value) is str else None if type(value) is bool else float(value or 0)
    if number is None:
        refuse_maybe_number(to_text(value))
        if "@" in code:
            raise _rare_format(code)
        return to_text(value)
    return _formatted(number, sections, code, from_1904)


TEXT_FROM_1904 = BuiltIn("TEXT.1904", [SCALAR, TEXT], partial(text, from_1904=True))


def _sections(code: str) -> list[list[str]]:
    """Splits a format into the tokens for positive numbers, for negative ones and for zero."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if len(sections) > 3 or len(code) > 255:
        raise _rare_format(code)
    return sections


def _formatted(number: float, sections: list[list[str]], code: str, from_1904: bool) -> Any:
    which = 1 if number < 0 and len(sections) > 1 else 2 if number == 0 and len(sections) > 2 else 0
    if not any(token[0] in "ymdYMD" for token in sections[which]):
        return _number(abs(number), sections[which], code, needs_minus=number < 0 and which == 0)
    if number < 0 and (from_1904 or which):
        raise Doubt("it gives TEXT a negative date or time")
    return _date(number + _DAYS_TO_1904 if from_1904 else number, sections[which], code)


def _number(size: float, tokens: list[str], code: str, needs_minus: bool) -> str:
    places = [token for token in tokens if token[0] in "0#?" or (token[0] == "." and len(token) > 1)]
    if len(places) > 1:
        raise _rare_format(code)
    size *= 100 ** tokens.count("%")
    digits = (_fraction if "/" in places[0] else _decimal)(size, places[0]) if places else ""
    shows_zero = places and not re.search("[1-9]", re.split("[Ee/]", digits)[0])
    sign = "-" if needs_minus and tokens and not shows_zero else ""
    return sign + "".join(digits if token in places else _literal(token, code, "%") for token in tokens)


def _literal(token: str, code: str, also: str) -> str:
    if token[0] in '"\\' and len(token) > 1:
        return token[1:-1] if token[0] == '"' else token[1]
    if token[0] == "_" or token.lower() in ("[red]", "[blue]", "[green]", "[black]"):
        return " " if token[0] == "_" else ""
    if token not in _SHOWN_AS_IS + also:
        raise _rare_format(code)
    return token


def _decimal(size: float, places: str) -> str:
    match = _DECIMAL.fullmatch(places)
    if not match:
        raise _rare_format(places)
    whole, scaling, point, decimals, late_scaling, marker, exponent_places = match.groups("")
    if "?" in whole and "," in whole:  # Excel may pad for the separators too.
        raise _rare_format(places)
    size /= 1000 ** len(scaling + late_scaling)
    suffix = ""
    if marker:
        if whole != "0" and (whole != "##0" or not size):  # Excel pads a zero in engineering notation.
            raise _rare_format(places)
        exponent = math.floor(math.log10(shown_digits(size))) // len(whole) * len(whole) if size else 0
        if rounded(size / 10**exponent, len(decimals)) >= 10 ** len(whole):
            exponent += len(whole)
        size /= 10**exponent
        sign = "-" if exponent < 0 else "+" if marker[1] == "+" else ""
        suffix = marker[0] + sign + str(abs(exponent)).zfill(len(exponent_places))
    before, _, after = f"{rounded(size, len(decimals)):f}".partition(".")
    before = before.lstrip("0").zfill(whole.count("0"))
    if "," in whole:
        before = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", ",", before)
    after = after.rstrip("0")
    after += decimals[len(after) :].replace("#", "").replace("?", " ")
    return before.rjust(whole.count("?") + whole.count("0")) + point + after + suffix


def _fraction(size: float, places: str) -> str:
    match = _FRACTION.fullmatch(places)
    if not match:
        raise _rare_format(places)
    whole_place, above_places, below_places = match.groups("")
    if below_places.isdigit():
        below = int(below_places)
        above = int(rounded(size * below))
    else:
        above, below = Fraction(size).limit_denominator(10 ** len(below_places) - 1).as_integer_ratio()
    whole, above = divmod(above, below) if whole_place else (0, above)
    fraction = str(above).rjust(above_places.count("?")) + "/" + str(below).ljust(below_places.count("?"))
    if not whole_place:
        return fraction
    if above == 0:
        if "?" not in places:
            raise _rare_format(places)
        return f"{whole} " + " " * len(fraction)
    return f"{whole if whole or whole_place == '0' else ''} {fraction}"


def _date(serial: float, tokens: list[str], code: str) -> Any:
    if not 0 <= serial < 2_958_466:
        return VALUE
    day = moment_of(serial)
    month = _MONTHS[day.month - 1]
    fields = {"yy": f"{day:%y}", "yyyy": day.year, "m": day.month, "mm": f"{day:%m}", "mmm": month[:3], "mmmm": month}
    fields |= {"d": day.day, "dd": f"{day:%d}", "ddd": _DAYS[day.weekday()][:3], "dddd": _DAYS[day.weekday()]}
    return "".join(str(fields.get(token.lower()) or _literal(token, code, ".,")) for token in tokens)


@built_in("FIXED", NUMBER, optional=[NUMBER, FLAG], if_omitted={1: "2"})
def fixed(number: float, decimals: float = 2, no_commas: bool = False) -> Any:
    return format(rounded(number, decimals) + 0, "f" if no_commas else ",f") if decimals <= 127 else VALUE
