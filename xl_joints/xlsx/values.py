"""Reads the value that a cell stores, and escapes text for it."""

import datetime as dt
import html
import math
import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from xl_joints.core.errors import CLASSIC_ERRORS, ERRORS_BY_TEXT, CellError

Value = float | str | bool | CellError | None
LONGEST_TEXT = 32_767
_CODE = re.compile("_x([0-9A-Fa-f]{4})_")
_NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITY = re.compile("&(?:#([0-9]+)|#x([0-9A-Fa-f]+)|[a-z]+);")
_V = re.compile(r"<v(?:\s[^>]*?)?(?:/>|>([^<]*)</v>)")
_T = re.compile(r"<rPh\b.*?</rPh>|<t(?:\s[^>]*)?>([^<]*)</t>", re.S)


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescaped(xml: str) -> str:
    if "&" not in xml:
        return xml
    if "&#" in xml:
        return _ENTITY.sub(
            lambda m: chr(int(m[1])) if m[1] else chr(int(m[2], 16)) if m[2] else html.unescape(m[0]), xml
        )
    xml = xml.replace("&quot;", '"').replace("&apos;", "'").replace("&lt;", "<").replace("&gt;", ">")
    return xml.replace("&amp;", "&")


def escaped_codes(text: str) -> str:
    """Writes each character that XML cannot hold as Excel does, such as _x000D_."""
    return _NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def cut_to_fit(text: str) -> str:
    """Cuts a text to what a cell holds, whether or not Excel counts a code such as _x000D_ as one character."""
    return text if len(text) < LONGEST_TEXT // 7 else unescaped_codes(escaped_codes(text)[:LONGEST_TEXT])


def unescaped_codes(text: str) -> str:
    if "_x" not in text:
        return text
    halves = _CODE.sub(lambda match: chr(int(match[1], 16)), text)  # One character may take two codes.
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def rich_text(item: Element) -> str:
    return unescaped_codes("".join(each.text or "" for each in [*item.iterfind("t"), *item.iterfind("r/t")]))


def serial_of(moment: dt.datetime, from_1904: bool = False) -> float:
    days = (moment - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1)
    if from_1904:
        return days - 1462
    return days - 1 if 1 < days < 61 else days  # Excel counts a 29 February 1900.


def read_value(kind: str, content: str, strings: Callable[[], list[str]], from_1904: bool = False) -> Value:
    """`kind` is the cell's `t` attribute. A value that is missing or cannot be read gives None."""
    if kind == "inlineStr":
        return unescaped_codes(unescaped("".join(_T.findall(content))))
    match = _V.search(content)
    if not match:
        return None
    text = match[1] or ""
    try:
        if kind == "str":
            return unescaped_codes(unescaped(text))
        if not text:
            return None
        if kind == "s":
            return strings()[int(text)]
        if kind == "b":
            return text.strip() in ("1", "true")
        if kind == "e":
            return ERRORS_BY_TEXT.get(text, CellError.UNKNOWN)
        if kind == "d":
            moment = dt.datetime.fromisoformat(text if "-" in text[:5] else "1899-12-30T" + text.lstrip("T"))
            return serial_of(moment.replace(tzinfo=None), from_1904 and "-" in text[:5])
        return number if math.isfinite(number := float(text)) else None
    except (ValueError, IndexError):
        return None


def as_stored(error: CellError) -> CellError:
    """A cell stores only the classic errors. For #SPILL! and the like, Excel too writes #VALUE!."""
    return error if error in CLASSIC_ERRORS else CellError.VALUE


def same_value(a: Value, b: Value, tolerance: float) -> bool:
    if type(a) in (float, int) and type(b) in (float, int):
        return math.isclose(a, b, rel_tol=tolerance)  # type: ignore[arg-type]
    if isinstance(a, CellError) and isinstance(b, CellError):
        return as_stored(a) is as_stored(b)
    return type(a) is type(b) and a == b
