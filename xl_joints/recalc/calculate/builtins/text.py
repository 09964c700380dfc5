"""Calculates the text functions."""

import re
from typing import Any

from xl_joints.xlsx.values import LONGEST_TEXT

from .arguments import ARRAY, FLAG, NUMBER, RANGE, SCALAR, TEXT
from .blocks import Block, wildcard_pattern
from .definition import built_in, define_operator
from .values import VALUE, Doubt, Failure, to_number, to_strict_number, to_text, to_value


def _if_it_fits(text: str) -> Any:
    return text if len(text) <= LONGEST_TEXT else VALUE


def _countable(text: str) -> str:
    if not text.isascii() and max(text) > "\uffff":
        raise Doubt("it counts characters in text with emoji or the like, on which versions of Excel differ")
    return text


def _at_least(least: int, number: float) -> int:
    if number < least:
        raise Failure(VALUE)
    return int(number)


define_operator("&", "JOIN", lambda a, b: _if_it_fits(a + b), TEXT)
built_in("CONCATENATE", TEXT, repeated=[TEXT])(lambda *texts: _if_it_fits("".join(texts)))
built_in("LEN", TEXT)(lambda text: float(len(_countable(text))))
built_in("LEFT", TEXT, optional=[NUMBER])(lambda text, count=1: _countable(text)[: _at_least(0, count)])
built_in("RIGHT", TEXT, optional=[NUMBER])(
    lambda text, count=1: _countable(text)[max(0, len(text) - _at_least(0, count)) :]
)
built_in("MID", TEXT, NUMBER, NUMBER)(
    lambda text, start, count: _countable(text)[_at_least(1, start) - 1 :][: _at_least(0, count)]
)
built_in("UPPER", TEXT)(lambda text: "".join(each.upper() if len(each.upper()) == 1 else each for each in text))
built_in("LOWER", TEXT)(str.lower)
built_in("TRIM", TEXT)(lambda text: re.sub(" +", " ", text).strip(" "))
built_in("EXACT", TEXT, TEXT)(lambda a, b: a == b)
built_in("T", RANGE)(lambda block: cell if type(cell := to_value(block.at(0, 0))) is str else "")
built_in("VALUE", SCALAR)(to_strict_number)


@built_in("CONCAT", ARRAY, repeated=[ARRAY])
def concat(*blocks: Block) -> Any:
    return _if_it_fits("".join(to_text(cell) for block in blocks for cell in block.cells))


@built_in("REPT", TEXT, NUMBER)
def rept(text: str, count: float) -> Any:
    return text * int(count) if count >= 0 and len(text) * int(count) <= LONGEST_TEXT else VALUE


@built_in("NUMBERVALUE", TEXT, optional=[TEXT, TEXT])
def numbervalue(text: str, mark: str = ".", grouping: str = "") -> Any:
    if len(mark) != 1 or mark == grouping or (mark != "." and not grouping and "." in text):
        raise Doubt("it gives NUMBERVALUE marks that leave the text's meaning to Excel's language")
    whole, point, decimals = text.replace(" ", "").partition(mark)
    return to_number(whole.replace(grouping[:1], "") + ("." if point else "") + decimals or 0.0)


@built_in("CHAR", NUMBER)
def char(code: float) -> Any:
    if 127 < code < 256:
        raise Doubt("CHAR above 127 depends on the computer's code page; UNICHAR does not")
    return chr(int(code)) if 1 <= code < 128 else VALUE


@built_in("UNICHAR", NUMBER)
def unichar(code: float) -> Any:
    return chr(int(code)) if 1 <= code < 0xD800 or 0xE000 <= code < 0xFFFE or 0xFFFF < code < 0x10FFFE else VALUE


@built_in("TEXTJOIN", ARRAY, FLAG, ARRAY, repeated=[ARRAY])
def textjoin(between: Block, skip_empty: bool, *blocks: Block) -> Any:
    if len(between.cells) > 1:
        raise Doubt("it gives TEXTJOIN several delimiters")
    rows = (row for block in blocks for row in (block.rows if skip_empty else block.all_rows()))
    texts = [to_text(cell) for row in rows for cell in row]
    delimiter, texts = to_text(between.cells[0]), [text for text in texts if text or not skip_empty]
    return _if_it_fits(delimiter.join(texts)) if len(delimiter) * (len(texts) - 1) <= LONGEST_TEXT else VALUE


@built_in("FIND", TEXT, TEXT, optional=[NUMBER])
def find(wanted: str, text: str, start: float = 1) -> Any:
    return float(_countable(text).find(wanted, _at_least(1, start) - 1) + 1) or VALUE


@built_in("SEARCH", TEXT, TEXT, optional=[NUMBER])
def search(wanted: str, text: str, start: float = 1) -> Any:
    match = wildcard_pattern(wanted).search(_countable(text), _at_least(1, start) - 1)
    return match.start() + 1.0 if match and start < len(text) + 2 else VALUE


@built_in("REPLACE", TEXT, NUMBER, NUMBER, TEXT)
def replace(text: str, start: float, count: float, new: str) -> Any:
    before = _at_least(1, start) - 1
    return _if_it_fits(_countable(text)[:before] + new + text[before + _at_least(0, count) :])


@built_in("SUBSTITUTE", TEXT, TEXT, TEXT, optional=[NUMBER])
def substitute(text: str, old: str, new: str, which: float | None = None) -> Any:
    pieces = text.split(old) if old else [text]
    if which is None:
        return _if_it_fits(new.join(pieces)) if len(new) * (len(pieces) - 1) <= LONGEST_TEXT else VALUE
    before = _at_least(1, which)
    return _if_it_fits(old.join(pieces[:before]) + new + old.join(pieces[before:])) if before < len(pieces) else text
