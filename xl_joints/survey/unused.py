"""Judges a column that is not used by its figures, and suggests what it may be."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from xl_joints.core.errors import JointError, shown
from xl_joints.core.kinds import Flag, Number, Reading
from xl_joints.core.typed.units import read_unit
from xl_joints.core.units import COMMON_UNITS, Dimension, Unit
from xl_joints.joints import CATALOGUE

from .cells import Argument
from .columns import dimension_of, option
from .grids import DateText, text_of
from .headings import PERCENT, plain, tokens, words_for
from .spellings import COMPRESSION, DITTO, NOTHING, SENSES
from .tables import Column, Table
from .wanted import LOAD_CASES, LOAD_PARTS, REPEATED, Wanted

_SAMPLE = 200
_THICKEST = 5 * COMMON_UNITS["cm"].size  # stands for the thickness where a row has none
_RESULTS = {plain(each.name) for rule in CATALOGUE.values() for each in rule.first_results} | {"rating"}
_LOSSES = ("loss", "other_loss", "remaining", "missing")
_LOADS = ("P", "Q", "F", "V", "M", *LOAD_PARTS, *LOAD_CASES)
_STRENGTHENING = ("planes", "other", "cover", "other_width")  # without these, a sound joint may seem to fail
_NAMES_A_PART = {"joint", "member", "no", "nr", "stab", "knoten", "case"}  # as in "Member load"
_FIGURE = re.compile(
    r"(?i)(?:(?:ca|approx|about|max|up to|bis)\.? ?|[~≈<>≤≥±+−(Ø-] ?)*(\d[\d.,]*|[.,]\d+)"
    r"(?: ?(?:[-–/]|to) ?[\d.,]+| \d+/\d+)? ?(%|\"|[^\W\d]+[²2]?(?:/\w+)?)?(?![\w])"
)
_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{2,4}\b|\d\d?[-./](?:19|20)\d\d$|(?:19|20)\d\d[-/]\d\d?$")


# Suggestions


def suggestion(column: Column, table: Table, wanted: Wanted) -> str:
    """The likeliest meaning that no other column has, and that fits this one's figures; or "" if there is none."""
    taken = {each.meaning for each in table.columns if each is not column} | set(wanted.common)
    if taken & {*LOAD_PARTS}:
        taken.add(wanted.load)
    texts = _sample(column)
    alike = ["sense"] if _are_senses(texts) else resembled(column, wanted)
    free = (each for each in alike if each in wanted.kinds and (each in REPEATED or each not in taken))
    return next((each for each in free if _fits(each, column, texts, wanted)), "")


def resembled(column: Column, wanted: Wanted) -> list[str]:
    return wanted.vocabulary.resembled(wanted.vocabulary.read(column.heading).name)


def _sample(column: Column) -> list[str]:
    texts = (text_of(cell).lower() for cell in column.cells[:_SAMPLE])
    return [text for text in texts if text and text not in NOTHING and text not in DITTO]


def _are_senses(texts: list[str]) -> bool:
    return bool(texts) and all(text.rstrip(".") in SENSES for text in texts)


def _fits(meaning: str, column: Column, texts: list[str], wanted: Wanted) -> bool:
    kind, dimensions = wanted.kinds[meaning], set(filter(None, map(dimension_of, column.units)))
    if meaning == "sense":
        return any(text.rstrip(".") in SENSES for text in texts)
    if meaning == "section":
        return any(re.search(r"\d ?[x×*/] ?\d", text) for text in texts)
    if not isinstance(kind, Number) or isinstance(kind, Flag):
        return bool(texts)
    if (dimensions and kind.dimension not in dimensions) or (
        PERCENT in column.units and meaning not in (*_LOSSES[:2], "impact")
    ):
        return False
    figures = [found[1] for text in texts if (found := _figure(text))]
    return 2 * len(figures) >= len(texts) and not (
        kind.whole and not all(each.isdigit() and len(each) < 4 for each in figures)
    )


def _figure(text: str) -> re.Match[str] | None:
    """A code such as 2B is no figure, but "2 loose" and "3mm" are."""
    found = None if _DATE.match(text) else _FIGURE.match(text)
    is_code = (
        found and found[2] and text[found.start(2) - 1] != " " and found[2] != PERCENT and not dimension_of(found[2])
    )
    return None if is_code else found


def advice(column: Column, wanted: Wanted) -> str:
    """It never advises to drop a column, as we cannot know that to be safe."""
    if not column.suggested:
        return f"Say what it is, as in {option(column, 'NAME')}."
    return f"If it is {column.suggested} ({wanted.kinds[column.suggested].meaning}), add {option(column, column.suggested)}."


# Doubt by content


def doubt_unused(table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> None:
    """Marks the joints whose result the figures of an unused column could change."""
    for column in table.columns:
        if column.meaning in (*wanted.kinds, "unit") or column.told or column.question:
            continue
        is_harmless = _is_harmless(column, table, wanted)
        column.suggested = "" if is_harmless else suggestion(column, table, wanted)
        rows = _compressed(column) or ([] if is_harmless else _bearing(column, table, wanted, arguments))
        if not (rows := [row for row in rows if row not in table.no_joints]):
            continue
        doubt = f"The column {shown(column.name)} is not used, but could change the result."
        column.question = f"{doubt} {advice(column, wanted)}"
        if column.suggested in _STRENGTHENING:
            table.ask(column.question, rows)
        else:
            table.doubt(column.question, rows)


def _compressed(column: Column) -> list[int]:
    """A letter alone counts only in a column of such letters, since C may be a grade."""
    words = [
        word
        for word, sense in SENSES.items()
        if sense == COMPRESSION and (len(word) > 1 or _are_senses(_sample(column)))
    ]
    found = {cell for cell in set(column.cells) if type(cell) is str and cell.lower().strip(" .()") in words}
    return [row for row, cell in enumerate(column.cells) if cell in found] if found else []


def _is_harmless(column: Column, table: Table, wanted: Wanted) -> bool:
    """By a heading that says what it is: a label, a photo, a result, or a size that this function has no use for."""
    heading = wanted.vocabulary.read(column.heading)
    words, name = tokens(heading.name), plain(heading.name)
    if name.removeprefix("out") in _RESULTS - wanted.kinds.keys() or name.startswith(("util", "ausnutz")):
        return True
    if column.meaning and column.meaning.removeprefix("untold ") not in wanted.kinds:
        is_load = column.meaning == "unrelated" and any(unit in ("kN", "MN", "kip", "kips") for unit in column.units)
        return column.meaning not in (*_LOSSES, *_LOADS) and not is_load
    ends = {*words[-1:]} if words[-2:-1] not in (["at"], ["bei"]) else set()  # "Rust at inspection" is rust
    if not set(resembled(column, wanted)) & wanted.kinds.keys():
        ends |= {*words[:1]}
    if not column.units and not column.meaning and ends & words_for("unrelated") - _NAMES_A_PART:
        return True
    return not column.units and _counts_off(column, table, wanted)


def _counts_off(column: Column, table: Table, wanted: Wanted) -> bool:
    """Running numbers and years. A few small numbers may be a loss, unless they stand first, as labels do."""
    texts = [text_of(cell) for row, cell in enumerate(column.cells[:_SAMPLE]) if row not in table.no_joints]
    if not all(text.isascii() and text.isdigit() and len(text) < 20 for text in texts if text) or suggestion(
        column, table, wanted
    ):
        return False
    numbers = [int(text) for text in texts if text]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if column is table.columns[0]:
        return all(step > 0 for step in steps)
    return _are_years(numbers, wanted) or (steps == {1} and len(numbers) > 5)


def _are_years(numbers: list[int], wanted: Wanted) -> bool:
    """In kilograms or pounds, a load may look like a year."""
    unit = wanted.bare_unit(wanted.load) if wanted.load else None
    is_small_unit = bool(unit and unit.size <= COMMON_UNITS["kgf"].size)
    return all(1800 <= each < 2100 for each in numbers) and not is_small_unit


def _bearing(column: Column, table: Table, wanted: Wanted, arguments: dict[str, Argument]) -> list[int]:
    """The rows with a force, a share, a bare figure, or a length no greater than their thickness."""
    size_of = _sizer(column, wanted)
    sizes = {cell: size_of(cell) for cell in set(column.cells)}
    if not any(size is not None for size in sizes.values()):
        return []
    rows, last = [], None
    for row, cell in enumerate(column.cells):
        last = last if type(cell) is str and cell.strip().lower() in DITTO else sizes[cell]
        if last is not None and (not last or last <= _thickness(row, wanted, arguments) * (1 + 1e-9)):
            rows.append(row)
    return rows


def _sizer(column: Column, wanted: Wanted) -> Callable[[Any], float | None]:
    """Gives a cell's length; 0 for any other figure that could count, and None for a cell that could not."""
    kind = wanted.kinds.get(column.suggested)
    takes_words = kind is not None and (not kind.numeric or isinstance(kind, Flag))

    def size_of(cell: Any) -> float | None:
        text = "" if isinstance(cell, DateText | bool) else text_of(cell)
        if takes_words:
            return 0.0 if text and text.lower() not in NOTHING and column.suggested != "sense" else None
        found = _figure(text)
        if not found or (not found[0].strip("0.,% ") and column.suggested != "remaining"):
            return None
        unit = _unit([found[2], *column.units], wanted)
        if kind or not unit or unit.dimension in (Dimension.FORCE, Dimension.MOMENT):
            return 0.0
        if unit.dimension is not Dimension.LENGTH:
            return None
        try:  # a fraction, or a figure whose mark is unclear, counts as small
            return Number("", zero=True).read(found[1], Reading(None)) * unit.size if "/" not in text else 0.0
        except JointError:
            return 0.0

    return size_of


def _unit(texts: list[str | None], wanted: Wanted) -> Unit | None:
    text = next(filter(None, texts), PERCENT)
    return read_unit(text, wanted.system) if dimension_of(text) else None


def _thickness(row: int, wanted: Wanted, arguments: dict[str, Argument]) -> float:
    own = arguments.get("thickness")
    if own and type(value := own.values.item(row)) is float and (unit := own.unit or wanted.bare_unit("thickness")):
        return value * unit.size
    return _THICKEST
