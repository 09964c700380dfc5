"""The second stage too: settles each column's unit, wherever it was put."""

import re
from collections.abc import Iterable, Iterator

from xl_joints.core.errors import JointError, shown
from xl_joints.core.kinds import Taper
from xl_joints.core.typed.units import read_unit
from xl_joints.core.units import SYSTEMS, Dimension, System, Unit, read_system
from xl_joints.files import FileError

from .cells import is_one_number
from .columns import ask, dimension_of, units_before_meaning
from .grids import is_filled, text_of
from .headings import PERCENT, is_percent, is_unit, marks_in, plain, tokens, unit_in, words_for
from .questions import Offer, Question
from .tables import Column, Table
from .wanted import LOAD_CASES, LOAD_PARTS, SHARES, Wanted

LOSSES = ("loss", "other_loss")
_SYSTEMS = {name.lower() for name in SYSTEMS}
_AFTER_IN = re.compile(r"(?i)\b(?:in|en)\s+((?:(?:long|short|metric) )?[^\s,;:()\[\]]+?)\.?(?=$|[\s,;:)\]])")
_BRACKETED = re.compile(r"[\[(]([^\])]+)[\])]")
# As in "Loads: tonnes". After a figure, a unit is that figure's own.
_WORD = re.compile(r"(?<![\d.,] )(?<![^\s:=,;*])(?:[^\W\d]{2,}|(?<=[:=] )t)(?![^\s,;.])")
_NO_UNIT = re.compile(r"[\[(]\s*[-–—1]\s*[\])]")
_PER_CENT = re.compile(r"(?i)(\d ?)?(?:%|per ?cent|prozent|pour ?cent)")
_ALSO_WORDS = {"in", "to", "at", "bar", "pa", "foot", "ft"}


def named_systems(table: Table) -> set[System | None]:
    """Returns the unit systems that a column names, and marks that column as settled."""
    systems: set[System | None] = set()
    for column in table.meaning("unit"):
        if (texts := set(map(text_of, column.cells))) and any(text.lower() in _SYSTEMS for text in texts):
            systems, column.meaning = systems | set(map(read_system, texts)), "system"
    return systems


def one_system(systems: set[System | None]) -> System | None:
    if len(named := systems - {None}) > 1:
        listed = ", ".join(sorted(map(str, named)))
        raise FileError(f"The list is in several unit systems ({listed}). Write the units in the cells instead.")
    return next(iter(named), None)


def settle_units(table: Table, wanted: Wanted) -> None:
    used = table.meaning(*wanted.kinds)
    for column in used:
        if column.meaning in LOSSES and not column.units and _has_bare_figures(column):
            _add_per_cent_from_notes(table, column, wanted)
        _own_unit(table, column, wanted)
    shared = {column: _attach(column, table, wanted) for column in table.meaning("unit")}
    notes = {row: " ".join(table.texts(row)) for row in sorted(table.no_joints)[:200]}
    # A heading over several columns may give their unit, or be a title that is split over several cells.
    groups = dict.fromkeys(each.group for each in table.columns if each.group not in each.heading)
    mentions = []
    for text in [*table.titles, *notes.values(), *groups]:
        mentions += [(f"The line {shown(text)} names", unit) for unit in _units_in(text)]
    for column in (each for each in used if not each.has_unit):
        near = (each for each, owners in shared.items() if column in owners or not owners)
        beside = [
            (f"The unit column {shown(each.name)} has", unit) for each in near for unit in _units_among(each.cells)
        ]
        beside += [("Its heading names", unit) for unit in units_before_meaning(column, table, wanted)]
        _ask_if_bare(table, column, beside + mentions, wanted)
    for column in (each for each in used if each.unit_cells and not each.unit_told):
        _ask_about_unit_column(table, column, wanted)
    for row, note in notes.items():
        _ask_below(table, row, note, wanted)


def _has_bare_figures(column: Column) -> bool:
    return any(re.fullmatch(r"[-+−–]?[\d.,/ ]*[1-9][\d.,/ ]*", text_of(cell)) for cell in column.cells)


def _add_per_cent_from_notes(table: Table, column: Column, wanted: Wanted) -> None:
    """A note that says plainly that a loss is in per cent gives it that unit. A less plain one gives two, to be asked."""
    for note in filter(_PER_CENT.search, table.titles):
        is_marked = bool(marks_in(column.heading) & marks_in(note[:3]))
        is_unit = any(not each[1] for each in _PER_CENT.finditer(note))  # In "over 10%", it belongs to the figure.
        is_named = is_marked or plain(wanted.vocabulary.read(column.heading).name) in plain(note)
        if is_unit and is_named and not {"mm", "cm", "inch", "inches", "not", "nicht"} & set(tokens(note)):
            column.units = [PERCENT]
            return
        if (is_unit or is_marked) and (length := wanted.bare_unit(column.meaning)):
            column.units = [PERCENT, length.label]


def ask_about_bare_parts(table: Table, wanted: Wanted) -> None:
    """One unit may have been written for several loads or readings. It may be in the cells, so those are read first."""
    # A whole load beside its parts needs no question, as it must be their sum.
    families = [LOAD_PARTS, (wanted.load, *wanted.extras.keys() & LOAD_CASES)]
    for column in (each for each in table.meaning(*wanted.kinds) if not each.has_unit):
        family = next((each for each in families if column.meaning in each), (column.meaning,))
        mentions = [
            (f"The column {shown(other.name)} is in", other.unit.label)
            for other in table.meaning(*family)
            if other.unit and any(is_filled(a) and is_filled(b) for a, b in zip(column.cells, other.cells, strict=True))
        ]
        _ask_if_bare(table, column, mentions, wanted)


def _ask_about_unit_column(table: Table, column: Column, wanted: Wanted) -> None:
    """A column of units serves only single numbers, and no range or taper."""
    kind, own = wanted.kinds[column.meaning], column.unit or wanted.bare_unit(column.meaning)
    if not kind.numeric or is_one_number(kind):
        return
    units = _units_among(column.unit_cells or [])
    has_bare = any(re.search(r"\d\s*(?:;|$)", text_of(cell)) for cell in column.cells)
    if has_bare and any(not own or _differs(each, own, wanted) for each in units):
        if units[1:]:
            ask(table, column, "cannot take its units from another column. Write the unit after each figure.")
        else:
            ask(table, column, f"cannot take its unit, {units[0]}, from another column.", *column.offers(*units))


def _ask_if_bare(table: Table, column: Column, mentions: list[tuple[str, str]], wanted: Wanted) -> None:
    bare = wanted.bare_unit(column.meaning)
    others = [(where, unit) for where, unit in mentions if bare and _differs(unit, bare, wanted)]
    if bare and others and _has_bare_figures(column):
        where, unit = others[0]
        ask(table, column, f"has no unit of its own. {where} {unit}.", *column.offers(unit, bare.label))


def _ask_below(table: Table, row: int, note: str, wanted: Wanted) -> None:
    """A section may change the unit of the loads, whatever their heading says."""
    loads = table.meaning(wanted.load, *LOAD_PARTS) if wanted.load else []
    units = [each.unit for each in loads if each.unit and not each.unit_told]
    for text in _units_in(note) if units and len(units) == len(loads) else []:
        if all(_differs(text, unit, wanted) for unit in units):
            fault = f"The line {shown(note)} names {text}, but the loads are headed {units[0].label}."
            offer = Offer(loads[0].name, loads[0].meaning, units[0].label, "that holds for all of them")
            loads[0].question = Question(f"{fault} Repeat the headings below it with their own units.", (offer,))
            table.ask(loads[0].question, range(row, len(table.lines)))


def _units_in(text: str) -> Iterator[str]:
    """In brackets, N and S may be north and south, and t a thickness, unless the text speaks of loads."""
    symbols = () if words_for("P") & {word for word in tokens(text) if len(word) > 1} else ("N", "S", "t")
    found = _AFTER_IN.findall(text) + [each for each in _BRACKETED.findall(text) if each not in symbols]
    words = (each for each in _WORD.findall(text) if each.lower() not in _ALSO_WORDS)
    found += [each for each in words if not re.fullmatch("[A-Z]{2}", each)]
    return (each for each in found if is_unit(each) and not is_percent(each))


def _differs(text: str, bare: Unit, wanted: Wanted) -> bool:
    try:
        unit = read_unit(text, wanted.system)
    except JointError:
        return bare.dimension is (Dimension.FORCE if "ton" in text.lower() else Dimension.LENGTH)
    return unit.dimension is bare.dimension and unit.size != bare.size


def _own_unit(table: Table, column: Column, wanted: Wanted) -> None:
    if column.meaning in LOSSES and not column.units and _NO_UNIT.search(column.heading):
        fault = "is headed as having no unit, but a loss is a length or a percentage."
        ask(table, column, fault, *column.offers("mm", PERCENT))
    sizes = set()
    for text in column.units:
        if is_percent(text) and column.meaning in (*SHARES, "impact"):
            column.is_percent = True
            sizes.add(0.0)
            continue
        try:
            if unit := _unit_for(column, text, wanted):
                column.unit = unit
                sizes.add(unit.size)
        except JointError as error:
            ask(table, column, f"is in {text}: {error}.", Offer(column.name, unit="UNIT"))
    if len(sizes) > 1:
        ask(table, column, f"has one unit and another, {' and '.join(column.units)}.", *column.offers(*column.units))


def _unit_for(column: Column, text: str, wanted: Wanted) -> Unit | None:
    """Returns None where a column's cells are words, or name a size in a table, which needs no unit."""
    kind = wanted.kinds[column.meaning]
    if not (is_percent(text) or kind.numeric or (kind.is_place and text != "in")):
        return None
    unit = read_unit(text, wanted.system)
    if kind.is_place and (unit.imperial or not any(re.fullmatch(r"[\d.,]+", text_of(cell)) for cell in column.cells)):
        return None
    if unit.dimension is not (kind.dimension or (Dimension.ANGLE if isinstance(kind, Taper) else None)):
        raise JointError(f"that is a unit of {unit.dimension}, which does not suit {column.meaning} ({kind.label})")
    return unit


def _units_among(cells: Iterable[object]) -> list[str]:
    return sorted(filter(None, map(unit_in, set(map(text_of, cells)) - {'"'})))


def _attach(units: Column, table: Table, wanted: Wanted) -> list[Column]:
    """Gives a column of units to the column that it names, or else to the neighbour that it can be the unit of.

    Returns the columns that it names."""
    texts = _units_among(units.cells)
    dimensions = {Dimension.LENGTH if is_percent(text) else dimension_of(text) for text in texts} - {None}
    place = table.columns.index(units)
    named = wanted.vocabulary.read(" ".join(each for each in tokens(units.heading) if each not in words_for("unit")))
    neighbours = table.columns[max(0, place - 1) : place] + table.columns[place + 1 : place + 2]
    owners = [each for each in table.columns if each.meaning in named.meanings and each.meaning in wanted.kinds]
    fitting = owners or [
        each for each in neighbours if wanted.dimension(each.meaning) in (dimensions or set(Dimension))
    ]
    if free := [each for each in fitting if each.unit_cells is None]:
        free[0].unit_cells = units.cells
    return owners
