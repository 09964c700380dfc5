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
from .columns import OF_THE_OTHER_PART, dimension_of, option, told_of
from .grids import DateText, text_of
from .headings import PERCENT, plain, tokens, words_for
from .spellings import (
    COMPRESSION,
    DITTO,
    IN_COMPRESSION,
    NOT_GIVEN,
    NOTHING,
    SENSES,
    figures_of,
    is_flat,
    is_pattern,
    remarked_figures,
    respelled,
)
from .tables import Column, Table
from .wanted import LOAD_CASES, LOAD_PARTS, READINGS, REPEATED, SECTIONS, SHARES, UNUSED, Wanted

_SAMPLE = 200
_THICKEST = 5 * COMMON_UNITS["cm"].size  # stands for the thickness where a row has none
_RESULTS = {plain(each.name) for rule in CATALOGUE.values() for each in rule.first_results} | {"rating"}
_LOSSES = (*READINGS, "other_loss", "missing")
_LOADS = ("P", "Q", "F", "V", "M", *LOAD_PARTS, *LOAD_CASES)
_STRENGTHENING = (
    "planes",
    "other",
    "cover",
    "other_width",
    "row_count",
)  # without these, a sound joint may seem to fail
_NAMES_A_PART = {"joint", "member", "no", "nr", "stab", "knoten", "case"}  # as in "Member load"
_FIGURE = re.compile(
    r"(?i)(?:(?:ca|approx|about|max|up to|bis)\.? ?|[~≈<>≤≥±+−(Ø-] ?)*(\d[\d.,]*|[.,]\d+)"
    r"(?: ?(?:[-–/]|to) ?[\d.,]+| \d+/\d+)? ?(%|\"|[^\W\d]+[²2]?(?:/\w+)?)?(?![\w])"
)
_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{2,4}\b|\d\d?[-./](?:19|20)\d\d$|(?:19|20)\d\d[-/]\d\d?$")
# How a cell shows that it has a meaning which is written in words or signs.
_WORDED: dict[str, Callable[[str], object]] = {
    "sense": lambda text: text.rstrip(".") in SENSES,
    "section": re.compile(r"\d\W? ?[x×*/] ?\d").search,
    "rows": lambda text: is_pattern(text) or re.fullmatch(r"\d\d?", text),
    "planes": lambda text: respelled(text, "planes") in (1, 2, "1", "2", "3", "4"),
}


# Suggestions


def suggestion(column: Column, table: Table, wanted: Wanted) -> str:
    """The likeliest meaning that no other column has, and that fits this one's figures; or "" if there is none."""
    taken = {each.suggested or each.meaning for each in table.columns if each is not column} | set(wanted.common)
    taken = taken.union(*(SECTIONS.get(each, ()) for each in taken)) - set(REPEATED)
    if any((each.suggested or each.meaning) in LOAD_PARTS for each in table.columns if each is not column):
        taken |= {wanted.load, *LOAD_CASES}
    alike = _by_heading(column.heading, wanted)
    if column.group:
        own = [] if _is_in_other_part(column) else alike
        alike = own + _by_heading(f"{column.group} {column.heading}", wanted)
    free = (each for each in _with_cells(alike, column) if each in wanted.kinds and each not in taken)
    return next((each for each in free if not taken & {*SECTIONS.get(each, ())} and fits(each, column, wanted)), "")


def resembled(column: Column, wanted: Wanted) -> list[str]:
    return wanted.vocabulary.resembled(wanted.vocabulary.read(column.heading).name)


def _by_heading(heading: str, wanted: Wanted) -> list[str]:
    """A word that narrows a meaning outweighs a longer one: "Dicke Ist" is what remains, and "Gusset rust" is the gusset's."""
    name = wanted.vocabulary.read(heading).name
    alike, words = wanted.vocabulary.resembled(name), re.findall(r"\d+|[^\d ]+", " ".join(tokens(name)))
    if words_for("one_row") & {*words} and any(map(str.isdigit, words)):
        return ["in_row", *alike]
    narrower = {"thickness": ["remaining"], "loss": ["face_loss"], "t_plate": ["thickness"], wanted.load: LOAD_PARTS}
    alike = [own for each in alike for own in (*narrower.get(each, ()), each) if own in alike]
    if "thickness" in alike:  # A nominal thickness is not the rivet's nominal diameter.
        alike = [each for each in alike if each != "nominal"]
    if "loss" not in alike:
        alike = [each for each in alike if each != "face_loss"]
    elif words_for("not_the_plate") & {
        *words
    }:  # The loss of one face, or of the rivets, is not the plate's whole loss.
        alike = [each for each in alike if each != "loss"]
    return _of_other_part(alike, name) if "other" in wanted.kinds and _names_other_part(name) else alike


def _names_other_part(heading: str) -> bool:
    return any(each in plain(heading) for each in words_for("other_part"))


def _is_in_other_part(column: Column) -> bool:
    return _names_other_part(column.group) and column.group not in column.heading


def _of_other_part(alike: list[str], name: str) -> list[str]:
    own = [OF_THE_OTHER_PART[each] for each in alike if each in OF_THE_OTHER_PART and each != "thickness"]
    rest = [each for each in alike if each not in (*OF_THE_OTHER_PART, "face_loss")]
    is_each = "cover" in alike and {"total", "both", "gesamt", "beide"}.isdisjoint(tokens(name))
    # A loss that fits nothing else must not be taken for the part's thickness.
    sizes = [] if own or "face_loss" in alike else ["cover" if is_each else "other"]
    return [*own, *(each for each in rest if each not in ("other", "cover")), *sizes]


def _with_cells(alike: list[str], column: Column) -> list[str]:
    """Some cells say what they are, whatever their heading."""
    texts = _sample(column)
    if _are_senses(texts) and "planes" not in alike:
        return ["sense"]
    if any(map(is_pattern, texts)) and any("+" in each or not re.search("[-–/,]", each) for each in texts):
        return ["rows"]
    if texts and all(map(is_flat, texts)):
        return ["cover_section" if "cover" in alike else "other_section" if "other" in alike else "section"]
    are_planes = texts and all(len(each) > 2 and type(respelled(each, "planes")) is float for each in texts)
    return ["planes"] if are_planes else alike


def _sample(column: Column) -> list[str]:
    texts = (text_of(cell).lower() for cell in column.cells[:_SAMPLE])
    return [text for text in texts if text and text not in NOTHING and text not in DITTO and text not in NOT_GIVEN]


def _are_senses(texts: list[str]) -> bool:
    return bool(texts) and all(text.rstrip(".") in SENSES for text in texts)


def fits(meaning: str, column: Column, wanted: Wanted) -> bool:
    """Whether a column's unit and cells could be read with this meaning."""
    kind, texts = wanted.kinds[meaning], _sample(column)
    if is_one := _WORDED.get("section" if meaning in SECTIONS else meaning):
        return any(map(is_one, texts)) and (meaning in SECTIONS or not any(map(dimension_of, column.units)))
    if not isinstance(kind, Number) or isinstance(kind, Flag):
        return bool(texts)
    figures = [found[1] for text in texts if (found := _figure(text))]
    are_whole = all(each.isdigit() and len(each) < 4 for each in figures)
    return fits_unit(meaning, column, wanted) and 2 * len(figures) >= len(texts) and (are_whole or not kind.whole)


def fits_unit(meaning: str, column: Column, wanted: Wanted) -> bool:
    dimensions = set(filter(None, map(dimension_of, column.units)))
    if PERCENT in column.units and meaning not in (*SHARES, "impact"):
        return False
    return not dimensions or wanted.kinds[meaning].dimension in dimensions


def holds_figures(column: Column) -> bool:
    texts = _sample(column)
    return 2 * sum(bool(_figure(text)) for text in texts) > len(texts)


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
    """Marks the joints whose result the figures or the remarks of an unused column could change."""
    for column in table.columns:
        if column.meaning in (*wanted.kinds, "unit") or column.told or column.question or _is_unused(column):
            continue
        harmless = is_harmless(column, table, wanted)
        column.suggested = "" if harmless else suggestion(column, table, wanted)
        rows = _compressed(column, table, wanted) + ([] if harmless else _bearing(column, table, wanted, arguments))
        doubt = f"The column {shown(column.name)} is not used, but could change the result. {advice(column, wanted)}"
        if not (rows := sorted(set(rows) - table.no_joints)) and (rows := _remarked(column, table, wanted)):
            column.suggested = ""
            doubt = (
                f"The column {shown(column.name)} has a remark that could change the result, such as "
                f"{shown(text_of(column.cells[rows[0]]))}. If it has a figure, enter that in a column for it. {_way_out(column)}"
            )
        elif told_of(column, table, wanted):
            doubt += f" The figures of a label are still watched. {_way_out(column)}"
        if rows:
            column.question = doubt
            if column.suggested in _STRENGTHENING:
                table.ask(doubt, rows)
            else:
                table.doubt(doubt, rows)


def _is_unused(column: Column) -> bool:
    """Our output keeps that answer in the heading."""
    return column.heading.endswith(f" = {UNUSED}")


def _way_out(column: Column) -> str:
    return f"Only if you know that it changes no joint, add {option(column, UNUSED)}."


def _compressed(column: Column, table: Table, wanted: Wanted) -> list[int]:
    """A letter alone counts only in a column of such letters, since C may be a grade."""
    has_letters = _are_senses(_sample(column)) and column.suggested != "planes"
    words = {word for word, sense in SENSES.items() if sense == COMPRESSION and (len(word) > 1 or has_letters)}
    found = {
        cell
        for cell in set(column.cells)
        if type(cell) is str and (cell.lower().strip(" .()") in words or IN_COMPRESSION.search(cell))
    }
    rows = [row for row, cell in enumerate(column.cells) if cell in found] if found else []
    return [row for row in rows if not _has_compression(table, row, wanted)]


def _has_compression(table: Table, row: int, wanted: Wanted) -> bool:
    loads = table.meaning(*wanted.kinds.keys() & {wanted.load, *LOAD_PARTS, *LOAD_CASES, "sense"})
    values = [(each.meaning, each.values.item(row)) for each in loads]
    return any(
        value == COMPRESSION or (type(value) is float and (value < 0 or (meaning == COMPRESSION and value > 0)))
        for meaning, value in values
    )


def _remarked(column: Column, table: Table, wanted: Wanted) -> list[int]:
    """The joints whose remark gives a defect or a load that none of their columns has. A case's name may say anything."""
    meanings = {
        "crack": [],
        "missing": ["missing"],
        "loss": [*READINGS, "other_loss"],
        "load": [wanted.load, *LOAD_PARTS, *LOAD_CASES],
    }
    said = {cell: own for cell in set(column.cells) if type(cell) is str and (own := remarked_figures(cell))}
    if not said or not any(each.required for each in wanted.parameters):
        return []

    def is_entered(row: int, topic: str, figures: list[float]) -> bool:
        cells = (text_of(each.cells[row]) for each in table.meaning(*wanted.kinds.keys() & meanings[topic]))
        own = [figure for text in cells for figure in figures_of(text)]
        if topic == "crack":  # No function takes one.
            return False
        return sum(own) >= sum(figures) if topic == "missing" else set(figures) <= set(own)

    return [
        row
        for row, cell in enumerate(column.cells)
        if cell in said
        and row not in table.no_joints
        and not all(is_entered(row, *each) for each in said[cell].items())
    ]


def is_harmless(column: Column, table: Table, wanted: Wanted) -> bool:
    """By a heading that says what it is: a label, a photo, a result, or a size that this function has no use for."""
    heading = wanted.vocabulary.read(column.heading)
    words, name = tokens(heading.name), plain(heading.name)
    may_be_planes = heading.weak or _is_in_other_part(column)  # "Shear" over D and S, or "No." under "Cover plates"
    if may_be_planes and suggestion(column, table, wanted) == "planes":
        return False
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
    takes_words = kind is not None and (not kind.numeric or isinstance(kind, Flag) or column.suggested == "planes")

    def size_of(cell: Any) -> float | None:
        text = "" if isinstance(cell, DateText | bool) else text_of(cell)
        if takes_words:
            return 0.0 if text and text.lower() not in NOTHING and column.suggested != "sense" else None
        found = _figure(text)
        if not found or (not found[0].strip("0.,% ") and not column.suggested.endswith("remaining")):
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
