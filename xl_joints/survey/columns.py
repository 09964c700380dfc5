"""The second stage: settles what each column of a table means."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from xl_joints.core.errors import JointError, one_of, shown
from xl_joints.core.typed.units import read_unit
from xl_joints.core.units import BOOKS, COMMON_UNITS, Dimension
from xl_joints.core.verdicts import Verdict

from .grids import figure_in, has_words, text_of
from .headings import PERCENT, Heading, is_stated, plain, stated, tokens, unit_in, words_for
from .questions import Offer, Question
from .spellings import DITTO, NOTHING, is_pattern, width_and_thickness
from .tables import Column, Table
from .wanted import LABEL, LOAD_PARTS, SECTIONS, UNUSED, Wanted

QUESTION, SOURCE = "question", "source"  # columns of our own output
COMMENTS, OPEN_NOTES, OTHER_NOTES = "cell comments", "open notes", "other notes"  # Stored keys and options name these.
SUMMARY = "Summary"  # a sheet of it
DOUBT = f"{Verdict.CHECK_INPUT}: "  # opens a question that leaves a joint its numbers
# Release 0.3 wrote this doubt about another sheet. Unlike all others, it cannot be found again in the output itself.
_DOUBT_OF_RELEASE_3 = "There are figures for this joint on "
_LONE_LETTER = re.compile(r"(?<!\S)(?<!\bin )[A-Za-z](?!\S)")
_SAMPLE = 200
OF_THE_OTHER_PART = {"thickness": "other", "width": "other_width", "loss": "other_loss", "remaining": "other_remaining"}


class Unclear(Exception):
    """A question that bears on every joint of a table."""


def ask(table: Table, column: Column, text: str, *offers: Offer) -> None:
    """Notes a question about a column that bears on every joint. Reading goes on, so that all are asked at once."""
    if not column.question:
        column.question = Question(f"The column {shown(column.name)} {text}", offers)
        table.unclear.append(column.question)


def drop_our_results(table: Table, wanted: Wanted) -> list[str]:
    """Drops an earlier run's results and doubts, and returns their headings. A question that it left open stays so."""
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
        if not (text := text_of(cell)).startswith(DOUBT):
            table.questions |= {row: text} if text else {}
        elif text.startswith(DOUBT + _DOUBT_OF_RELEASE_3):
            table.doubt(text.removeprefix(DOUBT), [row])
    table.was_checked = True
    copies = {column.heading.removeprefix("out_"): column.cells for column in ours.values()}
    # A size that was given equals the result of its name, but it is no copy: it stands before all results.
    for each in takewhile(lambda each: each not in ours.values(), table.columns):
        if wanted.parameter(each.heading.partition(" [")[0]):
            copies.pop(each.heading, None)
    table.columns = [
        each
        for each in table.columns
        if each not in ours.values() and (copies.get(each.heading) != each.cells or told_of(each, table, wanted))
    ]
    return [column.heading for column in ours.values()]


def settle_meanings(table: Table, wanted: Wanted) -> None:
    _join_groups(table, wanted)
    readings = {column: _reading(column, table, wanted) for column in table.columns}
    candidates = {column: _fitting(column, heading, wanted) for column, heading in readings.items()}
    certain = {found[0] for column, found in candidates.items() if len(found) == 1 and not readings[column].weak}
    taken = certain | set(wanted.common) | ({wanted.load} if certain & {*LOAD_PARTS} else set())
    for column, found in candidates.items():
        free = [each for each in found if each not in taken]
        if readings[column].weak:
            # A column of whole numbers headed "Bolt" counts the bolts off.
            named = not all(
                re.fullmatch(r"\w?-?\d*", text_of(cell).lower().replace("m", "m ")) for cell in column.cells
            )
            column.meaning = free[0] if free and named else ""
        elif wanted.load in found and wanted.load not in free and _fits_but_for_case(column, free, wanted):
            ask(
                table,
                column,
                f"could be a second load, or {free[0]} ({wanted.kinds[free[0]].label}).",
                Offer(column.name, free[0]),
            )
        elif len(found) > 1:
            column.meaning = _chosen(column, free or found[:1], table, wanted)
        elif found:
            column.meaning = found[0]
        taken.add(column.meaning)
    _settle_rows(table, wanted)
    _ask_about_pitch(table, wanted)
    _settle_total(table, wanted)


def doubt_dropped_words(table: Table, wanted: Wanted) -> None:
    """Words such as "each face" may change what a known heading means, so the user must say what the column is."""
    for column in table.meaning(*wanted.kinds):
        told = told_of(column, table, wanted)
        is_whole = wanted.vocabulary.read(column.heading).is_whole
        drops_group = not (table.was_checked or _group_adds_nothing(column, wanted))
        if column.question or (is_whole and not drops_group):
            continue
        if told and (told.text in wanted.told or column.whole_name in told.text):
            column.told |= not is_whole  # Our output keeps the answer.
            continue
        text = f"The heading {shown(column.whole_name)} has words that could change its meaning."
        column.question = Question(text, (Offer(column.name),))
        column.suggested, column.drops_group = column.meaning, drops_group
        table.doubt(column.question, range(len(table.lines)))


def _group_adds_nothing(column: Column, wanted: Wanted) -> bool:
    """The heading over a column may name the part, or its whole. One over the loads may reach too far to the right."""
    group = wanted.vocabulary.read(column.group)
    if plain(group.name) in words_for("other_part") or "other" in group.meanings:  # Its rust is not the member's.
        return column.group in column.name or column.meaning not in OF_THE_OTHER_PART
    is_part = plain(group.name) in words_for("group") | words_for("plate")
    is_its_kind = {column.meaning, wanted.measured_like(column.meaning), wanted.load} & {*group.meanings}
    return column.group in column.name or is_part or bool(is_its_kind)


def _settle_total(table: Table, wanted: Wanted) -> None:
    for column in table.meaning("") if wanted.load and all(map(table.meaning, LOAD_PARTS)) else []:
        is_total = plain(wanted.vocabulary.read(column.heading).name) in words_for("total")
        if is_total and not told_of(column, table, wanted):
            column.meaning, column.told = wanted.load, True


def _join_groups(table: Table, wanted: Wanted) -> None:
    """A heading over a group becomes a part of those below it, where it tells what they are or their unit."""
    read = wanted.vocabulary.read
    alone = [read(column.heading).meanings for column in table.columns]
    for column in (each for each in table.columns if each.group):
        own, group, both = read(column.heading), read(column.group), f"{column.group} {column.heading}"
        parts = [OF_THE_OTHER_PART[each] for each in own.meanings if each in OF_THE_OTHER_PART]
        only_the_group_is_known = column.starts_group and not own.meanings and set(group.meanings) & set(wanted.kinds)
        if parts and "other" in group.meanings and parts[0] in wanted.kinds:
            if column.starts_group or alone.count(own.meanings) > 1:
                column.heading = both if read(both).meanings else stated(both, parts[0], "".join(own.units[:1]))
            elif not told_of(column, table, wanted):
                column.suggested, offers = parts[0], (Offer(column.name, each) for each in (parts[0], own.meanings[0]))
                ask(table, column, f"may or may not stand under {shown(column.group)}.", *offers)
        elif (read(both).meanings and read(both)[:2] != own[:2]) or only_the_group_is_known:
            column.heading = both
        elif set(own.meanings) & set(LOAD_PARTS) and wanted.load in group.meanings and not own.units:
            column.units = column.units or list(group.units)


class Told(NamedTuple):
    """Holds what the user says of a column."""

    text: str
    meaning: str
    unit: str
    overrules: bool  # its unit holds whatever the survey says


def key_name(column: Column, table: Table, is_whole: bool = True) -> str:
    """Tells apart columns that have the same heading. Keys of release 0.3 lack the heading above it."""

    def name(each: Column) -> str:
        return each.whole_name if is_whole and not is_stated(each.heading) else own_name(each)

    first = next(each for each in table.columns if name(each) == name(column))
    return name(column) if first is column else f"{name(column)} (column {column.letter})"


def entry_for(column: Column, table: Table, entries: Mapping[str, str], wanted: Wanted) -> str | None:
    """Finds the entry that names a column, perhaps in another case or with another unit, as our output may do."""
    read, name = wanted.vocabulary.read, own_name(column)
    stated_as = [column.name, re.sub(r" \[[^\]]*\]$", "", column.name)] if name != column.name else []
    names = (*stated_as, key_name(column, table), key_name(column, table, is_whole=False), name)
    if exact := next((each for each in names if each in entries), None):
        return exact
    others, own = {own_name(each) for each in table.columns}, read(name)
    dimensions = set(map(dimension_of, own.units)) - {None}
    for text in (each for each in entries if each not in others):
        theirs = read(text)
        is_alike = {plain(text), plain(theirs.name)} & {plain(name), plain(own.name)} - {""}
        if is_alike and (not dimensions or set(map(dimension_of, theirs.units)) <= {None, *dimensions}):
            return text
    return None


def own_name(column: Column) -> str:
    """Returns a column's name without the meaning that our output adds to it."""
    return column.name.rpartition(" = ")[0] if is_stated(column.heading) else column.name


def told_of(column: Column, table: Table, wanted: Wanted) -> Told | None:
    """--column overrules the key."""
    for entries in (wanted.told, wanted.keyed or {}):
        if (text := entry_for(column, table, entries, wanted)) is None:
            continue
        word, unit = re.fullmatch(r"\s*(.*?)\s*(?:\[(.*)\])?\s*", entries[text], re.S).groups()  # type: ignore[union-attr]
        if not word and entries is not wanted.told:
            return None
        meaning = {"": "unrelated", UNUSED: "unrelated", LABEL: "", "unit": "unit"}.get(word)
        # A key serves other surveys too, and its unit must not overrule one that they give.
        names = plain(column.name), plain(wanted.vocabulary.read(column.name).name)
        is_own = entries is wanted.told and plain(text) in names
        overrules = is_own or (text in (column.name, column.whole_name) and not column.units)
        return Told(text, wanted.meaning_of(word) if meaning is None else meaning, unit or "", overrules)
    return None


def _reading(column: Column, table: Table, wanted: Wanted) -> Heading:
    heading, told = wanted.vocabulary.read(column.heading), told_of(column, table, wanted)
    lacks_unit, has_told_unit = is_stated(column.heading) and not heading.units, bool(told and told.unit)
    if lacks_unit and not has_told_unit and wanted.kinds.keys() & heading.meanings:
        written = units_before_meaning(column, table, wanted)
        heading = heading._replace(units=tuple(each for each in written if f"[{each}] = " in column.heading))
    # Above a unit of another kind, a heading's last letter is a symbol.
    below = set(map(dimension_of, column.units)) - {None}
    if not (below and heading.units == (column.heading[-1:],) and dimension_of(heading.units[0]) not in below):
        column.units[:0] = heading.units
    is_ours = is_stated(column.heading)
    column.unit_told = is_ours and bool(heading.units)
    if not told:
        return heading._replace(meanings=("unit",)) if not heading.meanings and _holds_units(column) else heading
    if not told.meaning:
        return heading if set(heading.meanings).isdisjoint(wanted.kinds) else Heading((), (), heading.name)
    # In our workbook, a taper or a percentage has become a plain ratio, which takes no unit again.
    gains_a_unit = lacks_unit and has_told_unit and (wanted.dimension(told.meaning) or not table.was_checked)
    if is_ours and not gains_a_unit and (told.meaning in (*heading.meanings, *wanted.extras.keys() & SECTIONS, "unit")):
        return heading  # our output keeps the answer in the heading, with the unit that the numbers are now in
    # Where a key only confirms a heading, the output keeps that heading as it is.
    confirms = told.text not in wanted.told and heading.meanings == (told.meaning,) and not heading.weak
    column.told = not confirms or told.meaning in ("unrelated", "live")
    if told.unit and not (table.was_checked and heading.units):
        own = [] if told.overrules or told.unit in column.units else list(filter(dimension_of, column.units))
        column.units, column.told, column.unit_told = [told.unit, *own], True, True
    return Heading((told.meaning,), (), heading.name)


def units_before_meaning(column: Column, table: Table, wanted: Wanted) -> list[str]:
    """We write a unit last, but a user may write "Pull [t] = P". In "Axial N = P", the lone letter is a symbol."""
    if table.was_checked or not is_stated(column.heading):
        return []
    name = column.heading.rpartition(" = ")[0]
    return [each for each in wanted.vocabulary.read(name).units if each not in _LONE_LETTER.findall(name)]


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
    """Returns those of a heading's meanings that the column's unit allows."""
    keeps_others = len(heading.meanings) == 1 or "rows" in wanted.kinds  # Only a joint with rows has a pitch.
    found = [each for each in heading.meanings if each in wanted.kinds or keeps_others]
    dimensions = set(filter(None, map(dimension_of, column.units)))
    own = {each: wanted.dimension(each) if each in wanted.kinds else Dimension.LENGTH for each in found}
    return [each for each in found if own[each] in dimensions] or found or list(heading.meanings[:1])


def _fits_but_for_case(column: Column, free: list[str], wanted: Wanted) -> bool:
    """Says whether the only meaning left is an argument that is not needed, and whose symbol has another case."""
    parameter = wanted.parameter(free[0]) if len(free) == 1 else None
    return bool(parameter and not parameter.required and parameter.name == column.heading.swapcase())


def _chosen(column: Column, free: list[str], table: Table, wanted: Wanted) -> str:
    """Chooses among the meanings that no other column has taken, or asks."""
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
    meant = one_of([f"{each} ({wanted.kinds[each].label})" if each in own else f"the {each}" for each in free])
    ask(table, column, f"could be {meant}.", *(Offer(column.name, each) for each in own))
    return ""


def _ask_about_pitch(table: Table, wanted: Wanted) -> None:
    """In German, t is the pitch. A survey that gives the allowable shear gives the other stresses too."""
    for column in table.meaning("t") if table.meaning("thickness") and not table.meaning("s1", "s2", "pitch") else []:
        unit = (wanted.system or BOOKS).units[Dimension.LENGTH].size / COMMON_UNITS["mm"].size
        figures = (figure_in(text_of(cell)) or 0 for cell in column.cells[:_SAMPLE] if not has_words(cell))
        may_be_pitch = any(25 <= each * unit <= 300 for each in figures)
        if may_be_pitch and column.heading == "t" and not column.units and not told_of(column, table, wanted):
            offer = Offer(column.name, "t", condition="it is the shear")
            ask(table, column, "could be the pitch, or the allowable shear.", offer)
            column.meaning, column.suggested = "", "pitch" if "pitch" in wanted.kinds else ""


def _settle_rows(table: Table, wanted: Wanted) -> None:
    """Beside the rivets in a row, "Rows" counts the rows. With neither, the rivets in a row are the pattern."""
    per_row = table.meaning("per_row") if "per_row" in wanted.kinds else []
    for column in table.meaning("n") if "n" in wanted.extras and not table.meaning("rows") else []:
        if not column.told and any(is_pattern(text_of(cell)) for cell in column.cells[:_SAMPLE]):
            column.meaning = ""  # "Rivets" over patterns is no count
    if per_row and not table.meaning("rows", "row_count"):
        for column in (each for each in per_row if not _may_have_row_count(each, table, wanted)):
            column.meaning = "per_row" if table.meaning("n") and _holds_counts(column) else "rows"
    elif per_row:
        for column in table.meaning("rows"):
            if _holds_counts(column):
                column.meaning = "row_count"


def _holds_counts(column: Column) -> bool:
    return all(re.fullmatch(r"\d*", text) or text in DITTO for text in map(text_of, column.cells))


def _may_have_row_count(per_row: Column, table: Table, wanted: Wanted) -> bool:
    counts = filter(_holds_counts, table.meaning("") if _holds_counts(per_row) else [])
    return any({"rows", "row_count"} & {*wanted.vocabulary.resembled(each.heading)} for each in counts)


def split_sections(table: Table, wanted: Wanted) -> None:
    """A column such as "Fl 180x12" becomes two, so that a workbook has numbers that can be changed."""
    for column in table.meaning(*wanted.extras.keys() & SECTIONS):
        sizes = {cell: width_and_thickness(text_of(cell)) for cell in set(column.cells)}
        for part, name in enumerate(SECTIONS[column.meaning]):
            cells = [sizes[cell][part] for cell in column.cells]
            half = replace(column, meaning=name, told=True, units=[*column.units], cells=cells)
            table.columns.insert(table.columns.index(column), half)
        table.columns.remove(column)
