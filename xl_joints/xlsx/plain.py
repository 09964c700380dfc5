"""Checks that a worksheet is well-formed XML, and is written in the plain way that our patterns match."""

import re
from collections import Counter
from xml.parsers import expat

from .addresses import column_number

_MOST_SHAPES = 10_000
_ALL_DIGITS_ALIKE = bytes.maketrans(b"0123456789", b"1" * 10)
_NUMBER = re.compile(rb"<v>[-1.]++</v>")  # once its digits are alike
_ROW_ZERO = re.compile(rb'<c r="[A-Z]++0')
# Each pattern finds an unusual spelling. It is searched for only if one of the marks before it is there.
_ODD_SPELLINGS = [
    ((b"!", b"?"), re.compile(rb"<[!?]")),
    ((b":",), re.compile(rb"<[\w.-]+:(?:c|row|f|v)\b")),
    ((b" >", b"\n", b"\t", b"\r"), re.compile(rb"</[a-zA-Z]+\s")),
    ((b"'", b" =", b"= ", b"\n", b"\t"), re.compile(rb"""<(?:c|row|f)\s[^>]*(?:'|\s=|=\s)""")),
    ((b"<c",), re.compile(rb'<c(?! r="[A-Z]{1,3}[0-9]{1,7}"|olor|harset|ondense)')),
]
_FAR_COLUMN = re.compile(rb'<c r="([A-Z]{2,3})')
_HEAD = re.compile(rb"""(?:\xef\xbb\xbf)?(?:<\?xml(?![^>]*encoding=["'](?!(?i:utf-8)))[^>]*\?>)?\s*<worksheet[\s>]""")


def is_plain_head(head: bytes) -> bool:
    """A plain head has no DOCTYPE, and so the sheet has no entities."""
    return bool(_HEAD.match(head)) and b"<!" not in head and head.endswith(b"<sheetData>")


def is_well_formed(xml: bytes) -> bool:
    try:
        expat.ParserCreate().Parse(xml, True)
    except (expat.ExpatError, LookupError, UnicodeError):
        return False
    return True


class Shapes:
    """Most rows of a long list differ only in their digits. A shape stands for all such rows, so it is searched once."""

    def __init__(self, rows: bytes) -> None:
        self.rows = rows
        *whole, self.rest = _NUMBER.sub(b"<v/>", rows.translate(_ALL_DIGITS_ALIKE)).split(b"</row>")
        self.whole = Counter(whole)
        self.each_once = b"</row>".join([*self.whole, self.rest])

    def count(self, mark: bytes) -> int:
        """Counts in all the rows a mark that has no digit."""
        return self.rest.count(mark) + sum(times * shape.count(mark) for shape, times in self.whole.items())

    def last_column(self) -> int:
        """Columns up to Z all count as Z."""
        return max((column_number(each.decode()) for each in set(_FAR_COLUMN.findall(self.each_once))), default=26)


class PlainRows:
    """Checks a sheet's rows, and remembers the shapes that have passed."""

    def __init__(self) -> None:
        self._passed: set[bytes] = set()

    def accepts(self, shapes: Shapes) -> bool:
        if _ROW_ZERO.search(shapes.rows):
            return False
        if len(self._passed) > _MOST_SHAPES:
            self._passed.clear()
        new = shapes.whole.keys() - self._passed
        sample = b"".join(b"<shape>%b</row></shape>" % each for each in new) + shapes.rest
        # Digits matter in a character's number, and may be all that tells two attributes apart.
        if b"&#" not in sample and _is_plain(sample):
            self._passed |= new
            return True
        return _is_plain(shapes.rows)


def _is_plain(xml: bytes) -> bool:
    odd = (pattern.search(xml) for marks, pattern in _ODD_SPELLINGS if any(mark in xml for mark in marks))
    return not any(odd) and is_well_formed(b"<sheetData>%b</sheetData>" % xml)
