"""The second stage: settles what each column of a table means."""

import re
from collections.abc import Callable

from xl_joints.core.errors import JointError, one_of, shown
from xl_joints.core.kinds import Flag
from xl_joints.core.typed.units import read_unit
from xl_joints.core.units import Dimension
from xl_joints.joints import CATALOGUE

from .grids import is_figure, is_filled, text_of
from .headings import PERCENT, Heading, is_stated, plain, stated, tokens, unit_in, untold, words_for
from .spellings import DITTO, NOTHING
from .tables import Column, Table
from .wanted import LOAD_PARTS, Wanted

QUESTION, SOURCE = "question", "source"  # columns of our own output
_SAMPLE = 200
_STRESSES = ("s1", "s2", "t", "sb", "t_plate")
_OF_THE_OTHER_PART = {"thickness": "other", "width": "other_width", "loss": "other_loss"}
_RESULTS = {plain(each.name) for rule in CATALOGUE.values() for each in rule.first_results} | {"rating"}


class Unclear(Exception):
    """A question that bears on every joint of a table."""


def option(column: Column, meaning: str = "", unit: str = "") -> str:
    return f'--column "{column.name}={meaning}{f" [{unit}]" * bool(unit)}"'


def drop_our_results(table: Table, wanted: Wanted) -> list[str]:
    """An earlier run's results are worked out anew; a question that it left open still is. Returns their headings."""
    ours: dict[str, Column] = {}
    later: dict[str, Column] = {}
    for column in table.columns:
        name = re.sub(r"^(out_)*| \[[^\]]*\]$", "", column.heading)
        if name in wanted.later_results:
            later[name] = column
        elif name in wanted.results or name in (QUESTION, SOURCE):
            # Ours has out_ before it where the user has a column of that name.
            ours[name] = max(ours.get(name, column), column, key=lambda each: each.heading.count("out_"))
    if len(set(ours) & set(wanted.results)) < min(len(wanted.results), 4) or "problem" not in ours:
        return []
    # An earlier release did not write these, and the user's own columns stand before the results.
    results = table.columns[table.columns.index(ours["problem"]) :]
    ours |= {name: column for name, column in later.items() if column in results}
    for row, cell in enumerate(ours[QUESTION].cells if QUESTION in ours else []):
        if is_filled(cell):
            table.questions[row] = text_of(cell)
    copies = {column.heading.removeprefix("out_"): column.cells for column in ours.values()}
    table.columns = [
        each
        for each in table.columns
        if each not in ours.values() and (copies.get(each.heading) != each.cells or _told_of(each.name, wanted))
    ]
    return [column.heading for column in ours.values()]


def settle_meanings(table: Table, wanted: Wanted, matched: set[str]) -> None:
    """`matched` gains the headings of `wanted.told` that the table has."""
    _join_groups(table, wanted)
    readings = {column: _reading(column, wanted, matched) for column in table.columns}
    candidates = {column: _fitting(column, heading, wanted) for column, heading in readings.items()}
    certain = {found[0] for column, found in candidates.items() if len(found) == 1 and not readings[column].weak}
    taken = certain | set(wanted.common) | ({wanted.load} if certain & set(LOAD_PARTS) else set())
    for column, found in candidates.items():
        free = [each for each in found if each not in taken]
        if readings[column].weak:
            # A column of whole numbers headed "Bolt" counts the bolts off.
            named = not all(
                re.fullmatch(r"\w?-?\d*", text_of(cell).lower().replace("m", "m ")) for cell in column.cells
            )
            column.meaning = free[0] if free and named else ""
        elif len(found) > 1:
            column.meaning = _chosen(column, free or found[:1], table, wanted)
        elif found:
            column.meaning = found[0]
        taken.add(column.meaning)
    _settle_rows(table, wanted)
    if wanted.load and all(map(table.meaning, LOAD_PARTS)):
        for column in table.meaning(""):
            if plain(readings[column].name) in words_for("total"):
                column.meaning, column.told = wanted.load, True


def _join_groups(table: Table, wanted: Wanted) -> None:
    """A heading over a group becomes a part of those below it, where it tells what they are or their unit."""
    read = wanted.vocabulary.read
    alone = [read(column.heading).meanings for column in table.columns]
    for column in (each for each in table.columns if each.group):
        own, group, both = read(column.heading), read(column.group), f"{column.group} {column.heading}"
        parts = [_OF_THE_OTHER_PART[each] for each in own.meanings if each in _OF_THE_OTHER_PART]
        only_the_group_is_known = column.starts_group and not own.meanings and set(group.meanings) & set(wanted.kinds)
        if parts and "other" in group.meanings and parts[0] in wanted.kinds:
            if column.starts_group or alone.count(own.meanings) > 1:
                column.heading = both if read(both).meanings else stated(both, parts[0], "".join(own.units[:1]))
            elif not any(plain(text) in (plain(column.heading), plain(own.name)) for text in wanted.told):
                raise Unclear(
                    f"The column {shown(column.name)} may or may not stand under {shown(column.group)}. Say which: "
                    f"{option(column, parts[0])} or {option(column, own.meanings[0])}."
                )
        elif (read(both).meanings and read(both)[:2] != own[:2]) or only_the_group_is_known:
            column.heading = both
        elif set(own.meanings) & set(LOAD_PARTS) and wanted.load in group.meanings and not own.units:
            column.units = column.units or list(group.units)


def _told_of(heading: str, wanted: Wanted) -> tuple[str, str, str] | None:
    """The text, the meaning and the unit of the option that names a heading."""
    for text, said in wanted.told.items():
        if plain(text) in (plain(heading), plain(wanted.vocabulary.read(heading).name)):
            word, unit = re.fullmatch(r"\s*(.*?)\s*(?:\[(.*)\])?\s*", said, re.S).groups()  # type: ignore[union-attr]
            return text, wanted.meaning_of(word) if word else "unrelated", unit
    return None


def _reading(column: Column, wanted: Wanted, matched: set[str]) -> Heading:
    heading = wanted.vocabulary.read(column.heading)
    column.units[:0] = heading.units
    if told := _told_of(column.name, wanted):
        text, meaning, unit = told
        matched.add(text)
        column.told, column.units = True, [unit] if unit else column.units
        return Heading((meaning,), (), heading.name)
    if is_stated(column.heading) and (told := _told_of(column.heading.rpartition(" = ")[0], wanted)):
        # Our output keeps the option in the heading. A workbook has lengths where the survey had per cents.
        text, meaning, unit = told
        if heading.meanings == (meaning,) and unit in (None, "", PERCENT, *heading.units):
            matched.add(text)
    if not heading.meanings and _holds_units(column):
        return heading._replace(meanings=("unit",))
    return heading


def _holds_units(column: Column) -> bool:
    texts = {text_of(cell) for cell in column.cells[:_SAMPLE]} - {""} - DITTO - NOTHING
    is_headed = not column.heading or bool(words_for("unit") & set(tokens(column.heading)))
    return is_headed and any(map(unit_in, texts))


def dimension_of(unit: str) -> Dimension | None:
    try:
        return None if unit == PERCENT else read_unit(unit).dimension
    except JointError:
        return None


def _fitting(column: Column, heading: Heading, wanted: Wanted) -> list[str]:
    """The meanings that its unit allows."""
    found = [
        each
        for each in heading.meanings
        if each in wanted.kinds or len(heading.meanings) == 1 or "rows" in wanted.kinds
    ]
    dimensions = set(filter(None, map(dimension_of, column.units)))

    def fits(meaning: str) -> bool:
        return (wanted.kinds[meaning].dimension if meaning in wanted.kinds else Dimension.LENGTH) in dimensions

    return [each for each in found if fits(each)] or found or list(heading.meanings[:1])


def _chosen(column: Column, free: list[str], table: Table, wanted: Wanted) -> str:
    """Between meanings that no other column has taken."""
    own = [each for each in free if each in wanted.kinds]
    if len(free) == 1 or not own:
        return free[0]
    needed = [each for each in own if (parameter := wanted.parameter(each)) and parameter.required]
    named = [each for each in own if each.lower() == column.heading.lower()]
    # Where all headings are in one case, the case of a symbol says nothing.
    letters = "".join(each.heading for each in table.columns)
    if named and (letters.islower() or column.heading in named) and set(needed) <= set(named):
        return named[0]
    if len(needed) == 1 and len(own) == len(free):
        return needed[0]
    meant = one_of([f"{each} ({wanted.kinds[each].meaning})" if each in own else f"the {each}" for each in free])
    raise Unclear(
        f"The column {shown(column.name)} could be {meant}. Say which: {one_of([option(column, each) for each in own])}."
    )


def _settle_rows(table: Table, wanted: Wanted) -> None:
    """Beside the rivets in a row, "Rows" counts the rows. With neither, the rivets in a row are the pattern."""
    per_row = table.meaning("per_row") if "per_row" in wanted.kinds else []
    if per_row and not table.meaning("rows", "row_count"):
        for column in per_row:
            column.meaning = "rows"
    elif per_row:
        for column in table.meaning("rows"):
            if all(re.fullmatch(r"\d*", text) or text in DITTO for text in map(text_of, column.cells)):
                column.meaning = "row_count"


def ask_about_unused(table: Table, wanted: Wanted) -> None:
    """A column that is not used, but may be a load, a loss or another argument."""
    given = {column.meaning for column in table.columns} | set(wanted.common)
    for column in table.columns:
        hint = _hint_at_later(column, wanted, given)
        if hint:
            table.notes.append(hint)
        if column.meaning not in wanted.kinds and (doubt := _doubt(column, table, wanted, given)):
            question, bears = doubt
            texts = [text_of(cell).lower() for cell in column.cells]
            bearing = set(filter(bears, set(texts)))
            question = f"{hint} If it is not, add {option(column)}." if hint else question
            table.ask(question, [row for row, text in enumerate(texts) if text in bearing])


def _hint_at_later(column: Column, wanted: Wanted, given: set[str]) -> str:
    """For a column whose heading names a later argument that is not given."""
    heading = plain(wanted.vocabulary.read(column.heading).name)
    for name in (name for name in wanted.later if name not in given and not column.told):
        if column.meaning == untold(name) or heading == plain(name):
            meant = f"{name} ({wanted.kinds[name].meaning})"
            return f"The column {shown(column.name)} is not used. If it is {meant}, add {option(column, name)}."
    return ""


def _has_amount(text: str) -> bool:
    return text in DITTO or bool(re.search(r"(?<![^\W_])\d*[1-9]", text))


def _says_something(text: str) -> bool:
    return bool(text.strip("0.,% ")) and text not in NOTHING


def _doubt(column: Column, table: Table, wanted: Wanted, given: set[str]) -> tuple[str, Callable[[str], bool]] | None:
    """The question, and which of the column's cells raise it."""
    name, heading = shown(column.name), wanted.vocabulary.read(column.heading)
    if plain(heading.name).removeprefix("out") in _RESULTS - (wanted.kinds.keys() - wanted.told_only):
        return None
    meaning = column.meaning or suspected(column, wanted, given)
    if wanted.load and (meaning == wanted.load or meaning == "V"):
        parts = [each for each in wanted.vocabulary.resembled(heading.name) if each in LOAD_PARTS]
        if parts and wanted.load_factors and "factor" in tokens(heading.name):
            cure = f"If it is a load factor, add {option(column, f'{parts[0]}_factor')}; if not, {option(column)}."
            return f"The column {name} is not used. {cure}", _has_amount
        return f"The column {name} looks like a load. {adding(table, wanted, column)}", _has_amount
    if meaning in wanted.kinds:
        kind = wanted.kinds[meaning]
        instead = "".join(f", and {option(other)}" for other in table.meaning(meaning)[:1])
        question = (
            f"The column {name} is not used. If it is {meaning} ({kind.meaning}), add "
            f"{option(column, meaning)}{instead}; if it is not, {option(column)}."
        )
        return question, _has_amount if kind.numeric and not isinstance(kind, Flag) else _says_something
    like = [meaning] if meaning else wanted.vocabulary.resembled(heading.name)[:1]
    if like == ["loss"] and "loss" not in wanted.kinds and "utilisation" in wanted.results:
        cure = f"Give the sizes that are left, and add {option(column)}."
        return f"The column {name} looks like a loss, but {wanted.title} takes none. {cure}", _has_amount
    if not meaning and not column.heading and column is not table.columns[0]:
        question = f"Column {column.letter} has figures but no heading. Say what it is: {option(column, 'NAME')}."
        return question, lambda text: _has_amount(text) and (is_figure(text) or text in DITTO)
    return None


def suspected(column: Column, wanted: Wanted, given: set[str]) -> str:
    heading = wanted.vocabulary.read(column.heading)
    dimensions = set(filter(None, map(dimension_of, column.units)))
    alike = [wanted.load if each in LOAD_PARTS else each for each in wanted.vocabulary.resembled(heading.name)]
    if alike[:1] == ["actual"]:
        return ""
    alike += [wanted.load] * (Dimension.FORCE in dimensions) + ["loss"] * (
        PERCENT in column.units and "util" not in plain(heading.name)
    )
    for meaning in alike:
        kind = wanted.kinds.get(meaning) if wanted.parameter(meaning) else None
        if (
            kind
            and (not dimensions or kind.dimension in dimensions)
            and not (meaning in _STRESSES and meaning in given)
        ):
            return "" if heading.weak and meaning in given else meaning
    return ""


def adding(table: Table, wanted: Wanted, column: Column) -> str:
    """Never the advice to drop a load."""
    whole = [each for each in table.meaning(wanted.load) if each is not column]
    if not whole and not table.meaning(*LOAD_PARTS):
        return f"If it is the whole load, add {option(column, wanted.load)}."
    options = " ".join([*(option(each, "dead") for each in whole), option(column, "live")])
    return f"If the loads act together, add them with {options}. If they are load cases, give each a row of its own."
