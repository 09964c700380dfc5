"""Writes the XML of cells and rows. A cell's `attributes` are those after its address, each with a space before it."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from math import isfinite
from typing import Any

from xl_joints.core.errors import CellError

from .addresses import Area
from .values import Value, as_stored, escaped, escaped_codes

Parts = tuple[str, str]  # a cell's attributes and its content


class Formula(str):
    """Marks a text as a formula. Any other text is written as text, even if it starts with "="."""


def row_xml(row: int, cells: str, attributes: str = "") -> str:
    return f'<row r="{row}"{attributes}>{cells}</row>'


def cell_xml(letters: str, row: int | str, attributes: str, content: str | None) -> str:
    if content is None:
        return f'<c r="{letters}{row}"{attributes}/>'
    return f'<c r="{letters}{row}"{attributes}>{content}</c>'


def formula_xml(text: str | None, attributes: str = "") -> str:
    """`text` is escaped for XML already. A cell that shares another's formula has none."""
    return f"<f{attributes}>{text}</f>" if text else f"<f{attributes}/>"


def array_xml(text: str, area: Area, attributes: str = "") -> str:
    return formula_xml(text, f' t="array" ref="{area}"{attributes}')


@lru_cache(maxsize=4096)
def without_attributes(text: str, names: str = "t|vm") -> str:
    """By default this removes the attributes that describe a cell's value."""
    return re.sub(rf'\s(?:{names})="[^"]*"', "", text).rstrip()


def written_value(value: Value, inline: bool = False) -> Parts:
    """Returns a cell's `t` attribute, if it needs one, and its value. A text that no formula made must be `inline`."""
    if type(value) is float or type(value) is int:
        return "", f"<v>{repr(value + 0.0).removesuffix('.0')}</v>"
    if isinstance(value, str):
        text = escaped(escaped_codes(value))
        space = ' xml:space="preserve"' if text != text.strip() else ""
        return (' t="inlineStr"', f"<is><t{space}>{text}</t></is>") if inline else (' t="str"', f"<v{space}>{text}</v>")
    if isinstance(value, bool):
        return ' t="b"', f"<v>{value:d}</v>"
    return (' t="e"', f"<v>{as_stored(value)}</v>") if isinstance(value, CellError) else ("", "")


def holding(value: Value, attributes: str = "", old_content: str = "") -> Parts:
    """Makes a cell hold only this constant or `Formula`, and keeps its style."""
    kind, xml = ("", formula_xml(escaped(value))) if isinstance(value, Formula) else written_value(value, inline=True)
    return without_attributes(attributes, "t|vm|cm") + kind, xml


# These two write a whole column of a long list, where a call for each cell would take too long.


def written_values(values: Iterable[Any], to_value: Callable[[Any], Value] = lambda value: value) -> list[Parts]:
    """`to_value` converts whatever is neither a text nor a finite number other than 0."""
    known: dict[str, Parts] = {}
    return [
        ("", f"<v>{repr(value).removesuffix('.0')}</v>")
        if type(value) is float and value != 0 and isfinite(value)
        else known.get(value) or known.setdefault(value, written_value(value))
        if type(value) is str
        else written_value(to_value(value))
        for value in values
    ]


def cells_with_formulas(letters: str, rows: list[str], texts: list[str]) -> list[str]:
    return [f'<c r="{letters}{row}"><f>{text}</f></c>' for row, text in zip(rows, texts, strict=True)]
