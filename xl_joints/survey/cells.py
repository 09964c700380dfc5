"""The third stage: reads a column's cells. Numbers come out in the column's one unit, and what cannot be read stays text."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xl_joints.core.errors import ERRORS_BY_TEXT, JointError, shown
from xl_joints.core.kinds import Kind, Number, Reading, Taper, is_empty
from xl_joints.core.typed.mistyped import CURE, is_pattern_made_date, moment_in
from xl_joints.core.typed.numbers import read_numeral, split_number, tidy
from xl_joints.core.typed.units import read_unit
from xl_joints.core.units import COMMON_UNITS, Dimension, Measured, Unit
from xl_joints.joints.structures.loads import Impact, impact_of_share

from .grids import Formatted, is_filled, text_of
from .headings import PERCENT, is_percent
from .questions import Question
from .spellings import AROUND_A_FIGURE, COMPRESSION, DITTO, NOT_GIVEN, NOTHING, SENSES, feet_and_inches, respelled
from .tables import Column, Table
from .wanted import LOAD_CASES, LOAD_PARTS, SHARES, Wanted

# Cells that need a closer look than float() gives them: anything but a plain number, by the file's decimal mark.
_NOT_PLAIN = {
    mark: re.compile(rf"\n(?!{unless} *-?[0-9]{{1,15}}(?:{sign}[0-9]{{1,20}})? *\n)")
    for mark, sign, unless in [(".", r"\.", ""), (",", ",", ""), (None, r"\.", r"(?! *-?[0-9]{1,3}\.[0-9]{3} *\n)")]
}

_WITH_SENSE = re.compile(r"(.*\d.*?) ?(\([A-Za-z]+\)|(?<![A-Za-z])[A-Za-z]+)")


class Share(float):
    """A share is a fraction of the thickness or the diameter."""


class Unsettled(str):
    """A cell that a function would read without a murmur, but perhaps not as it was meant."""


class _Read(NamedTuple):
    value: Any
    unit: Unit | None = None  # the cell's own
    doubt: str = ""


class Argument(NamedTuple):
    """An argument has a value for each row, all in one unit. That is None for bare numbers."""

    values: Any
    unit: Unit | None

    def entry(self, row: int) -> Any:
        value = self.values.item(row)
        return Measured(value, self.unit) if self.unit and not is_empty(value) else value


class Figures(NamedTuple):
    """Figures have a number for each row, which is 0 where none is given."""

    value: Any
    is_given: Any


def is_one_number(kind: Kind | None) -> bool:
    """Says whether the cells of this kind are read into numbers here. A range or a taper is left to the function."""
    return isinstance(kind, Number) and not kind.many and not isinstance(kind, Taper)


def joined(parts: list[Argument], wanted: Wanted, name: str, unit: Unit | None = None) -> tuple[list[Any], Unit | None]:
    """Brings the parts of the argument `name` to `unit`, or else to the first that any has."""
    bare, unit = wanted.bare_unit(name), unit or next((each.unit for each in parts if each.unit), None)
    if not is_one_number(wanted.kinds.get(name)) and any(each.unit != unit for each in parts):
        return [_each_with_unit(each.values, each.unit or bare) for each in parts], None
    factors = [own.size / unit.size if unit and (own := each.unit or bare) else 1.0 for each in parts]
    return [
        each.values
        if factor == 1
        else np.array([value * factor if type(value) is float else value for value in each.values.tolist()], object)
        for each, factor in zip(parts, factors, strict=True)
    ], unit


def _each_with_unit(values: Any, unit: Unit | None) -> Any:
    """A text such as "0; 0; 6; 6" cannot be multiplied, so it keeps the unit that it was given in."""
    cells = values.tolist()
    own = (each if not unit or is_empty(each) or isinstance(each, Measured) else Measured(each, unit) for each in cells)
    return np.fromiter(own, object, len(cells))


def figures_in(table: Table, name: str, values: Any) -> Figures:
    """A row whose cell is neither a number nor empty is marked as unreadable."""
    if values.dtype == float:
        return Figures(values, np.ones(len(values), bool))
    is_given = np.array([type(value) is float for value in values.tolist()], bool)
    for row in np.flatnonzero(~is_given & np.not_equal(values, None)).tolist():  # type: ignore[call-overload]
        if not is_empty(values[row]):
            table.unreadable.setdefault(row, f"{name} is {shown(values[row])}: a number is needed.")
    return Figures(np.where(is_given, values, 0.0).astype(float), is_given)


def ask_about_doubts(table: Table, column: Column) -> None:
    """A value that could not be calculated anew may be stale, and so may a ditto mark below it."""
    doubt = None
    for row, line in enumerate(table.lines) if table.grid.doubts else ():
        if row not in table.no_joints and text_of(column.cells[row]).lower() not in DITTO:
            doubt = table.grid.doubts.get((line, column.letter))
        if doubt:
            table.ask(f"{doubt}. Recalculate the list in Excel, and paste its values or save it as CSV.", [row])


def read_cells(table: Table, column: Column, wanted: Wanted, mark: str | None) -> None:
    kind = wanted.kinds[column.meaning]
    cells = without_dittos(column.cells, table)
    for row, cell in enumerate(cells if wanted.is_for_cases else []):
        if text_of(cell).lower() in NOT_GIVEN:
            cure = "Give a value, or empty the cell to take the workbook's own."
            table.unreadable[row] = f"{column.meaning} is {shown(cell)}. {cure}"
    if isinstance(kind, Number) and is_one_number(kind):
        _NumberColumn(table, column, wanted, kind, mark).read(cells)
        return
    texts = {cell for cell in set(cells) if isinstance(cell, str | Formatted)}
    dates = {each for each in texts if column.meaning == "rows" and is_pattern_made_date(str(each))}
    for row in (row for row, cell in enumerate(cells if dates else ()) if cell in dates):
        cause = f"Excel made a date of a pattern such as 2-3-2. Write it as 2+3+2, or {CURE}"
        table.unreadable[row] = f"rows is {shown(cells[row].removesuffix(' 00:00:00'))}: {cause}."
    is_required = any(each.required for each in wanted.parameters if each.name == column.meaning)
    words = {cell: _word(cell, column.meaning, is_required) for cell in texts}
    if column.meaning == "section":  # Its figures are lengths, so they take the heading's unit.
        words |= {cell: " ".join([word, *column.units]) for cell, word in words.items() if str(word)[-1:].isdigit()}
    changed = any(cell != word for cell, word in words.items())
    column.values = np.fromiter((words.get(cell, cell) for cell in cells) if changed else cells, object, len(cells))


def _word(cell: str | Formatted, meaning: str, required: bool) -> Any:
    if isinstance(cell, Formatted):
        return cell.number / 100 if cell.unit == PERCENT else str(cell)
    text = tidy(cell)
    if meaning == "sense" and text in NOTHING:  # a dash may be a minus sign
        return text
    if (text in NOTHING - {"no"} or text.lower() in NOT_GIVEN) and not required:
        return None
    return other if (other := respelled(text, meaning)) != text else ERRORS_BY_TEXT.get(cell, cell)


def without_dittos(cells: Sequence[Any], table: Table) -> Sequence[Any]:
    """Replaces each ditto mark by the cell above it, and empties the rows that are no joints."""
    dittos = {cell for cell in set(cells) if type(cell) is str and len(cell) < 9 and cell.strip().lower() in DITTO}
    if not dittos and not table.no_joints:
        return cells
    found, last = [], None
    for row, cell in enumerate(cells):
        if row not in table.no_joints:
            last = last if cell in dittos and is_filled(last) else cell
        found.append("" if row in table.no_joints else last)
    return found


class _NumberColumn:
    def __init__(self, table: Table, column: Column, wanted: Wanted, kind: Number, mark: str | None) -> None:
        self.table, self.column, self.wanted, self.kind = table, column, wanted, kind
        self.reading = Reading(wanted.system, mark)
        self.bare = column.unit or wanted.bare_unit(column.meaning)
        self.is_load = kind.dimension is Dimension.FORCE

    def read(self, cells: Sequence[Any]) -> None:
        column, units = self.column, self.column.unit_cells and without_dittos(self.column.unit_cells, self.table)
        numbers, odd = _plain_numbers(cells, self.reading.decimal_mark)
        if units or column.is_percent:
            odd = list(range(len(cells)))
        known: dict[tuple[Any, ...], _Read] = {}
        found = {}
        for row in odd:
            key = type(cells[row]), cells[row], text_of(units[row]) if units else ""
            found[row] = known.get(key) or known.setdefault(key, self._cell(*key[1:]))
        values = numbers.astype(object) if odd else numbers
        for row, read in found.items():
            values[row] = read.value
            if read.doubt:
                self._doubt(values, cells, row, read.doubt)
            elif read.value == 0 and self._lacks_a_load(row):
                self._doubt(values, cells, row, "the joint has no load. Write 0 if it carries none")
        if any(read.unit or type(read.value) is Share for read in known.values()):
            self._bring_to_one_unit(values, cells, found)
        column.values = values

    def _doubt(self, values: Any, cells: Sequence[Any], row: int, doubt: str) -> None:
        values[row] = Unsettled(text_of(cells[row]))
        self.table.unreadable.setdefault(row, f"{self.column.meaning} is {shown(values[row])}: {doubt}.")

    @cached_property
    def _loads(self) -> list[Sequence[Any]]:
        """Returns the cells of all the columns that make up this column's load, if it is one."""
        columns = self.table.meaning(*self.wanted.kinds.keys() & {self.wanted.load, *LOAD_PARTS, *LOAD_CASES})
        if self.column not in columns:
            columns = [self.column] if self.kind.is_checked_load else []
        return [without_dittos(each.cells, self.table) for each in columns]

    def _lacks_a_load(self, row: int) -> bool:
        """A dash may stand for one part of a load, but with no figure beside it the load is not known."""
        return bool(self._loads) and not any(re.search(r"\d", tidy(text_of(cells[row]))) for cells in self._loads)

    def _says_not_given(self, text: str) -> bool:
        if text.lower() in NOT_GIVEN:
            # A loss that was not measured is not a loss of nothing, unless another column has a reading.
            return self.table.meaning("loss", "face_loss", "remaining") != [self.column]
        # A dash is a reading that was not taken, but "none" may say that nothing remains.
        return self.column.meaning.endswith("remaining") and bool(text) and not text.strip("-–—")

    def _cell(self, cell: Any, beside: str) -> _Read:
        if not is_filled(cell):
            return _Read(None)
        text = tidy(AROUND_A_FIGURE.sub("", cell.strip()) or cell) if type(cell) is str else ""
        if self._says_not_given(text):
            return _Read(None)
        if text.lower() in NOTHING:
            parameter = self.wanted.parameter(self.column.meaning)
            return _Read(0.0 if self.kind.low <= 0 else None if parameter and not parameter.required else cell)
        if type(cell) not in (str, float, int, Formatted) or text in ERRORS_BY_TEXT or moment_in(text):
            return _Read(ERRORS_BY_TEXT.get(text, cell))
        beside = "" if beside in NOTHING else beside.strip("[]() ")
        try:
            if self.is_load and (marked := _WITH_SENSE.fullmatch(text)) and self._is_sense(marked[2]):
                return self._with_sense(self._number(marked[1], beside), SENSES[marked[2].strip("()").lower()])
            return self._number(respelled(text, self.column.meaning) if text else cell, beside)
        except JointError as error:
            return _Read(cell, doubt=str(error))

    def _is_sense(self, word: str) -> bool:
        """A bare T may be tonnes too. It is tension among inch units, or in a column that also has a C."""
        if word not in ("T", "t"):
            return word.strip("()").lower() in SENSES
        if word == "T" and ((self.bare and self.bare.imperial) or self._has_compression):
            return True
        if word == "T" and self.column.unit and self.column.unit.size != read_unit("t").size:
            raise JointError("T could be tension or tonnes. Write (T) for tension, or t for tonnes")
        return False

    @cached_property
    def _has_compression(self) -> bool:
        return any(type(cell) is str and re.search(r"\d ?C *$", cell) for cell in self.column.cells)

    @staticmethod
    def _with_sense(read: _Read, sense: str) -> _Read:
        if sense != COMPRESSION and read.value < 0:
            raise JointError("it is negative, but is said to be tension")
        return read._replace(value=-abs(read.value)) if sense == COMPRESSION else read

    def _number(self, cell: Any, beside: str) -> _Read:
        if type(cell) is str and self.kind.dimension is Dimension.LENGTH and (both := feet_and_inches(cell)):
            return _Read(12 * both[0] + read_numeral(split_number(both[1])[0], "."), COMMON_UNITS["in"])
        numeral, own = split_number(cell) if type(cell) is str else ("", getattr(cell, "unit", ""))
        text = own or beside or (PERCENT if self.column.is_percent else "")
        if is_percent(text) and self.kind.dimension and self.column.meaning not in SHARES:
            raise JointError("only rust, or what remains of a thickness, can be a percentage")
        unit = read_unit(text, self.reading.system) if text and not is_percent(text) else None
        if unit:
            self.kind.factor(unit, self.reading.system)
            self._refuse_conflict(unit, own, beside, isinstance(cell, Formatted))
        number = self._numeral(numeral, unit) if numeral else cell.number if own else float(cell)
        return _Read(self._of_share(number / 100)) if is_percent(text) else _Read(number, unit)

    def _of_share(self, share: float) -> float:
        if isinstance(self.kind, Impact):
            self.column.had_shares = True
            return impact_of_share(share)
        return Share(share) if self.kind.dimension else share

    def _numeral(self, numeral: str, unit: Unit | None) -> float:
        inch = COMMON_UNITS["in"]
        if "/" in numeral and not unit and not (self.bare and self.bare.imperial and self.bare.size == inch.size):
            if self.kind.dimension is inch.dimension:
                raise JointError('it could be a fraction of an inch. Add "in", or write a decimal')
            raise JointError("it could be two values. Write one, and give the other a row of its own")
        return self.kind.read_numeral(numeral, unit or self.bare, self.reading)

    def _ask_about_bare(self, values: Any, cells: Sequence[Any], bare: list[int], others: list[_Read]) -> None:
        column, shares = self.column, (PERCENT for read in others if type(read.value) is Share)
        units = (read.unit.label for read in others if read.unit and self.bare and read.unit.size != self.bare.size)
        foreign = next(units, next(shares, ""))
        # A program that passes a frame knows what its bare numbers are in.
        if not (foreign and bare and self.bare) or column.unit or self.table.grid.is_frame:
            return
        text = f"Some cells of the column {shown(column.name)} have no unit, while other cells are in {foreign}."
        column.question = Question(text, column.offers(foreign, self.bare.label))
        for row in bare:
            values[row] = Unsettled(text_of(cells[row]))
            self.table.unreadable.setdefault(row, column.question)

    def _refuse_conflict(self, unit: Unit, own: str, beside: str, from_format: bool) -> None:
        """A unit that is typed into a cell overrules the heading. One that a format or another column adds does not."""
        others = [read_unit(beside, self.reading.system)] if own and beside else []
        if self.column.unit and not self.column.unit_told and (from_format or not own):
            others.append(self.column.unit)
        if other := next((each for each in others if each.size != unit.size), None):
            raise JointError(
                f"it is given both {unit.label} and {other.label}. Type the unit into the cell, and take the other away"
            )

    def _bring_to_one_unit(self, values: Any, cells: Sequence[Any], found: dict[int, _Read]) -> None:
        column = self.column
        units = [read.unit for read in found.values() if read.unit]
        with_unit = {row for row, read in found.items() if read.unit}
        bare = [row for row, value in enumerate(values) if type(value) is float and value and row not in with_unit]
        self._ask_about_bare(values, cells, bare, list(found.values()))
        keeps_bare = self.table.grid.is_frame and bare and units
        column.unit = column.unit or (self.bare if keeps_bare else next(iter(units), None))
        for row, read in found.items():
            if read.unit and column.unit and read.unit.size != column.unit.size:
                values[row] = float(f"{read.value * read.unit.size / column.unit.size:.15g}")


def _plain_numbers(cells: Sequence[Any], mark: str | None) -> tuple[Any, list[int]]:
    """Reads all plain numbers at once. Any other cell gives 0, and its row is returned too."""
    try:
        text = "\n" + "\n".join(cells) + "\n"
    except TypeError:
        text = ""
    if text.count("\n") != len(cells) + 1:
        plain = [type(cell) in (float, int) for cell in cells]
        numbers = np.array([cell if is_plain else 0 for cell, is_plain in zip(cells, plain, strict=True)], float)
        return numbers, [row for row, is_plain in enumerate(plain) if not is_plain]
    odd, row, position = [], 0, 0
    for found in _NOT_PLAIN.get(mark, _NOT_PLAIN[None]).finditer(text, 0):
        row, position = row + text.count("\n", position, found.start()), found.start()
        odd.append(row)
    odd.pop()  # the last line's end
    plain_cells = text.replace(",", ".")[1:-1].split("\n")
    for row in odd:
        plain_cells[row] = "0"
    return np.fromiter(map(float, plain_cells), float, len(cells)), odd
