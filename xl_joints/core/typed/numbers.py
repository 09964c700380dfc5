"""Reads a number as people write it. Text is matched, never evaluated."""

import re
import unicodedata

from xl_joints.core.errors import Ambiguous, JointError, shown

LONGEST_TEXT = 120
EITHER_MARK = "?"  # for a decimal mark, in a file where even 12.345 could be thousands
_SIGNS = {ord(sign): " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅓⅔⅛⅜⅝⅞"} | {
    ord("⁄"): "/",
    ord("−"): "-",
    ord("–"): "-",
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width forms
    0x200B: "",
    0xFEFF: "",
}
_FRACTION = re.compile(r"([+-]?) ?(?:(\d+)(?: ?- ?| ))?(\d+) ?/ ?(\d+)(?![\d.,/])", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)((?:[1-9]\d{0,2}(?:[ '’]\d{3})+(?!\d)|\d|(?=[.,]\d))[\d.,]*)([eE][+-]?\d+)?", re.ASCII)
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d*)?"),
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d*)?"),
}


def tidy(text: str) -> str:
    """Replaces typographic spaces, signs and fractions by plain ones."""
    return " ".join(text.translate(_SIGNS).split())


def split_number(text: str) -> tuple[str, str]:
    """The numeral that a text starts with, and the rest.

    >>> split_number("1⅝″"), split_number("25 000 kg")
    (('1 5/8', '″'), ('25 000', 'kg'))
    """
    text = tidy(text)
    match = (_FRACTION.match(text) or _DECIMAL.match(text)) if len(text) <= LONGEST_TEXT else None
    if not match:
        raise JointError("it is not a number")
    return match[0], text[match.end() :].strip()


def read_numeral(numeral: str, decimal_mark: str | None = None, often_thousands: bool = False) -> float:
    """The value of a numeral from `split_number`.

    `decimal_mark` settles "1,200". `often_thousands` says that "25.000" needs settling too, as it does for a force.

    >>> read_numeral("7,2"), read_numeral("1.234,5"), read_numeral("1,200", ".")
    (7.2, 1234.5, 1200.0)
    """
    if fraction := _FRACTION.fullmatch(numeral):
        return _read_fraction(*fraction.groups(""))
    match = _DECIMAL.fullmatch(numeral)
    if not match:
        raise JointError("it is not a number")
    sign, written, exponent = match.groups("")
    digits = re.sub("[ '’]", "", written)
    if _TWO_WAYS.fullmatch(written) and not exponent:
        suspect = "," in digits or (often_thousands and digits.endswith("0"))
        if decimal_mark == EITHER_MARK or (not decimal_mark and suspect):
            small, large = float(digits.replace(",", ".")), re.sub("[.,]", "", digits)
            raise Ambiguous(f"it could be {shown(small)} or {large}; write it as one of those")
        marks = decimal_mark or "."
    else:
        marks = ".,"
    for mark in marks:
        if _GROUPED[mark].fullmatch(digits):
            return float(sign + digits.replace("," if mark == "." else ".", "").replace(",", ".") + exponent)
    raise JointError("its points and commas fit no way of writing a number")


def _read_fraction(sign: str, whole: str, above: str, below: str) -> float:
    if int(below) == 0 or (whole and int(above) >= int(below)):
        raise JointError("it is not a proper fraction")
    if not whole and (mixed := _as_mixed_number(above, int(below))):
        raise JointError(f"it could be {mixed} with its space lost; write it as that, or as a decimal")
    return (-1 if sign == "-" else 1) * (int(whole or 0) + int(above) / int(below))


def _as_mixed_number(above: str, below: int) -> str:
    """
    >>> [_as_mixed_number(*each) for each in [("11", 4), ("213", 16), ("11", 16), ("25", 2), ("200", 3)]]
    ['1 1/4', '2 13/16', '', '', '']
    """
    for cut in range(1, len(above)) if below in (2, 4, 8, 16, 32, 64) and int(above) > below else ():
        if int(above[cut:]) % 2 and int(above[cut:]) < below and above[cut] != "0":
            return f"{above[:cut]} {above[cut:]}/{below}"
    return ""


def shown_decimal_mark(text: str) -> str | None:
    """The decimal mark that a text gives away, if it can be read in one way only.

    >>> [shown_decimal_mark(text) for text in ("1,5 cm", "1,200", "1,200,000", "12")]
    [',', None, '.', None]
    """
    match = _DECIMAL.match(tidy(text[:LONGEST_TEXT]))
    if not match or _TWO_WAYS.fullmatch(match[2]) or match[2][-1] in ".,":
        return None
    marks = [mark for mark in ".," if _GROUPED[mark].fullmatch(re.sub("[ '’]", "", match[2]))]
    return marks[0] if len(marks) == 1 else None
