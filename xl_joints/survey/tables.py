"""The first stage: finds every table of a sheet, with its headings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from xl_joints.core.units import Unit
from xl_joints.xlsx.addresses import column_letters

from .grids import Grid, is_figure, is_filled, text_of
from .headings import plain, unit_in
from .spellings import DITTO
from .wanted import LOAD_PARTS, Wanted

_ROWS_OF_TITLES = 50
_ROWS_OF_HEADINGS = 2  # above the main one, and below it
_FIGURES_OF_A_JOINT = 4


@dataclass(eq=False)
class Column:
    """The later stages fill in all from `meaning` on."""

    heading: str
    cells: Sequence[Any]
    letter: str
    group: str = ""  # a heading over several columns
    starts_group: bool = False  # how far a group reaches to the right is not known
    units: list[str] = field(default_factory=list)  # from the rows above and below the heading
    meaning: str = ""
    told: bool = False  # the heading alone would not give that meaning
    unit: Unit | None = None
    is_percent: bool = False
    had_shares: bool = False  # per cents, in all its cells or in some, which are lengths now
    unit_cells: Sequence[Any] | None = None
    values: Any = None

    @property
    def name(self) -> str:
        """By which --column finds it."""
        return self.heading or f"column {self.letter}"


@dataclass
class Table:
    grid: Grid
    columns: list[Column]
    lines: list[int]
    titles: list[str]  # the texts above it
    notes: list[str] = field(default_factory=list)
    questions: dict[int, str] = field(default_factory=dict)  # by row, about more than one of its cells
    unreadable: dict[int, str] = field(default_factory=dict)  # by row, about one cell
    load_notes: dict[int, str] = field(default_factory=dict)  # by row, about its states of load and their factors
    no_joints: set[int] = field(default_factory=set)

    def meaning(self, *meanings: str) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]

    def ask(self, question: str, rows: Sequence[int] | None = None) -> None:
        for row in range(len(self.lines)) if rows is None else rows:
            if row not in self.no_joints:
                self.questions.setdefault(row, question)


class Found(NamedTuple):
    tables: list[Table]
    left_out: list[int]  # filled rows above the first table, or on a sheet that has none

    def may_hold_joints(self, grid: Grid) -> bool:
        return any(sum(map(is_figure, grid.rows[line - 1])) >= _FIGURES_OF_A_JOINT for line in self.left_out)


def find_tables(grid: Grid, wanted: Wanted, least_score: int, first_only: bool = False) -> Found:
    """A header is a row that names `least_score` arguments or more."""
    rows = grid.rows
    filled = [at for at, row in enumerate(rows) if (row and is_filled(row[0])) or any(map(is_filled, row))]
    if grid.is_frame:
        filled = list(range(len(rows)))
    candidates = [0] if grid.is_frame else [at for at in filled if at < _ROWS_OF_TITLES or _is_wordy(rows[at])]
    scores = {at: found for at in candidates if (found := score(rows[at], wanted)) >= least_score or grid.is_frame}
    if first_only and not least_score:
        scores = dict.fromkeys(sorted(scores, key=lambda at: -sum(map(is_filled, rows[at])))[:1], 0)
    blocks = list(_blocks(grid, scores))
    if not blocks:
        return Found([], [at + 1 for at in filled])
    above = [at for at in filled if at < blocks[0][1].start]
    unit_rows = {at for at in candidates if _is_units(rows[at]) and _is_units(rows[at][1:])}
    titles, tables = [_line(rows[at]) for at in above], list[Table]()
    for (main, block), end in zip(blocks, [*(each.start for _, each in blocks[1:]), len(rows)], strict=True):
        # Another row of units starts another table, under the same headings.
        starts = [block.stop, *sorted(at + 1 for at in unit_rows if block.stop <= at < end), end + 1]
        for start, following in pairwise(starts):
            table = _table(grid, main, block, [at + 1 for at in filled if start <= at < following - 1], titles)
            if start > block.stop:
                _change_units(table, tables[-1], rows[start - 1])
            elif tables:
                table.titles = titles + _units_not_repeated(table, tables[-1])
            tables.append(table)
        # A title for the next table stands at the foot of this one, among the rows that pass through.
        titles = titles + [_line(rows[line - 1]) for line in tables[-1].lines[-3:] if _is_wordy(rows[line - 1])]
    return Found(tables, [at + 1 for at in above])


def _change_units(table: Table, before: Table, row: Sequence[Any]) -> None:
    earlier = {column.letter: column.units for column in before.columns}
    new = {column_letters(place): unit_in(text_of(cell)) for place, cell in enumerate(row, 1)}
    for column in table.columns:
        column.units = [unit] if (unit := new.get(column.letter)) else list(earlier.get(column.letter, []))


def _units_not_repeated(table: Table, before: Table) -> list[str]:
    """Headings that are repeated on a new page may leave their row of units behind."""
    if [each.heading for each in table.columns] != [each.heading for each in before.columns]:
        return []
    return [f"{column.heading} in {unit}" for column in before.columns for unit in column.units]


def best_score(grid: Grid, wanted: Wanted) -> int:
    return max((score(row, wanted) for row in grid.rows[:_ROWS_OF_TITLES]), default=0)


def score(row: Sequence[Any], wanted: Wanted) -> int:
    """How many arguments a row names. A row that is mostly figures is a joint, whatever its labels say."""
    texts = [text_of(cell) for cell in row if is_filled(cell)]
    if 2 * sum(map(_is_data, texts)) >= len(texts):
        return 0
    told, meanings = set(map(plain, wanted.told)), set()
    for text in texts:
        heading = wanted.vocabulary.read(text)
        own = [each for each in heading.meanings if each in wanted.kinds and (len(text) > 1 or each not in LOAD_PARTS)]
        meanings |= {plain(text), plain(heading.name)} & told or set(own[:1])
    return len(meanings) if len(meanings) > sum(map(_is_number, texts)) or len(meanings) > 3 else 0


def _is_data(cell: Any) -> bool:
    return is_figure(cell) or text_of(cell).lower() in DITTO


def _is_number(text: str) -> bool:
    return text.replace(".", "").replace(",", "").isdigit()


def _is_wordy(row: Sequence[Any]) -> bool:
    """Quick, as it sees every row."""
    figures = 0
    for cell in row:
        if type(cell) is float or (type(cell) is str and cell[:1].isdigit()):
            figures += 1
            if figures > 2:
                return False
    return sum(map(is_filled, row)) > 2 * figures


def _line(row: Sequence[Any]) -> str:
    return " ".join(filter(None, map(text_of, row)))


def _is_units(row: Sequence[Any]) -> bool:
    """It may have one word, such as "Unit", in its first filled cell."""
    texts = [text for text in map(text_of, row) if text]
    units = [unit_in(text) for text in texts]
    is_named = bool(texts) and plain(texts[0]) in ("unit", "units", "einheit", "unite")
    return (
        None not in units[is_named:]
        and any(units)
        and not any(map(is_figure, texts))
        and not set(texts) <= {'"', "'", "-"}
    )


def _blocks(grid: Grid, scores: dict[int, int]) -> Iterator[tuple[int, range]]:
    """Each header's main row, and all its rows: headings over groups above it, and units above or below."""
    rows, done = grid.rows, 0
    for main in scores:
        if main < done or scores.get(main + 1, 0) > scores[main]:
            continue
        first = main
        if not grid.is_frame and main + 1 < len(rows) and _divides(rows[main + 1], rows[main]):
            main += 1
        while main - first < _ROWS_OF_HEADINGS and first > done and _stands_over(rows[first - 1], rows[main]):
            if done and _ends_a_table(rows, first - 1):
                break
            first -= 1
        end = main + 1
        while end - main <= _ROWS_OF_HEADINGS and end < len(rows) and _is_units(rows[end]):
            end += 1
        done = end
        yield main, range(first, end)


def _divides(row: Sequence[Any], header: Sequence[Any]) -> bool:
    """As "Dead" and "Live" do, under a "Load" that is merged over both."""
    if any(map(_is_data, row)) or _is_units(row):
        return False
    pairs = [(is_filled(over), is_filled(own)) for over, own in zip_longest(header, row)]
    return ((True, True), (False, True)) in pairwise(pairs)


def _ends_a_table(rows: Sequence[Sequence[Any]], at: int) -> bool:
    """It has a label, and follows a joint with no gap."""
    return is_filled(rows[at][0]) and not _is_units(rows[at]) and any(map(_is_data, rows[at - 1]))


def _stands_over(row: Sequence[Any], header: Sequence[Any]) -> bool:
    """A title starts at the left, and stands alone."""
    places = [at for at, cell in enumerate(row) if is_filled(cell)]
    left = next(at for at, cell in enumerate(header) if is_filled(cell)) if any(map(is_filled, header)) else 0
    is_title = len(places) == 1 and places[0] <= left
    return _is_units(row) or (bool(places) and not is_title and not any(map(_is_data, row)))


def _table(grid: Grid, main: int, block: range, lines: list[int], titles: list[str]) -> Table:
    table = Table(grid, [], lines, titles)
    body = [grid.rows[line - 1] for line in lines]
    width = max(len(grid.rows[at]) for at in block)
    if not grid.name and any(len(row) != width for row in body):
        _note_ragged_rows(table, body, width)
    elif grid.name:
        width = max([width, *map(len, body)])
    cells = [*zip_longest(*body, fillvalue=""), *[("",) * len(body)] * width][:width]
    heads = {at: [*map(text_of, grid.rows[at]), *[""] * width] for at in block}
    units, group = {at for at in block if at != main and _is_units(grid.rows[at])}, ""
    for place, own in enumerate(cells):
        column = Column(heads[main][place], own, column_letters(place + 1))
        over = []
        for at in (each for each in block if each != main):
            text = heads[at][place]
            if unit := (at in units or text[:1] in "[(") and unit_in(text):
                column.units.append(unit)
            elif text and at not in units and text != column.heading:
                over.append(text)
        if not column.heading:
            column.heading, group = " ".join(over), ""
        else:
            merged_down = any(heads[at][place] == column.heading for at in block if at != main)
            group = " ".join(over) or ("" if merged_down else group)
            column.group, column.starts_group = group, bool(over)
        if column.heading or any(map(is_filled, own)):
            table.columns.append(column)
    if hidden := [line for line in lines if line in grid.hidden]:
        table.notes.append(f"Hidden rows were read like the others: {listed(grid, hidden)}.")
    return table


def _note_ragged_rows(table: Table, body: list[Sequence[Any]], width: int) -> None:
    for row, cells in enumerate(body):
        if beyond := [cell for cell in cells[width:] if is_filled(cell)]:
            cause = "a comma or semicolon may have split a cell, or a column lacks its heading"
            table.questions[row] = f"The row has cells beyond the header ({', '.join(beyond)}); {cause}."
    if short := [line for line, row in zip(table.lines, body, strict=True) if 2 < len(row) < width]:
        table.notes.append(
            f"Rows shorter than the header, whose last cells count as empty: {listed(table.grid, short)}."
        )


def listed(grid: Grid, lines: Sequence[int], most: int = 8) -> str:
    more = f" and {len(lines) - most:,} more" * (len(lines) > most)
    return ", ".join([grid.where(lines[0]), *map(str, lines[1:most])]) + more
