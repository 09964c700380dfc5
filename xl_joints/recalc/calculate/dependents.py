"""Finds the cells that depend on given ones, from the references in their formulas."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping

from xl_joints.recalc.read.loading import Loaded, Run
from xl_joints.recalc.read.references import Range
from xl_joints.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place

from .spills import Spills

# References are indexed by bands of this many rows. One that covers many bands or columns goes on a list instead.
_BAND = 64


class Dependents:
    def __init__(self, loaded: Loaded, spills: Spills) -> None:
        self._loaded, self._spills = loaded, spills
        self._near: dict[tuple[int, int, int], list[tuple[Run, Range]]] = defaultdict(list)
        self._wide: dict[int, list[tuple[Run, Range]]] = defaultdict(list)
        for run in loaded.all_runs():
            for read in set(run.formula.translation.reads):
                rows = [row for own in (run.first, run.last) for row in rows_read(run, read, own)]
                bands = range(min(rows) // _BAND, max(rows) // _BAND + 1)
                if len(bands) * read.area.width > 32:
                    self._wide[read.sheet].append((run, read))
                    continue
                for band in bands:
                    for column in range(read.area.left, read.area.right + 1):
                        self._near[read.sheet, column, band].append((run, read))

    def of(self, sources: Iterable[Place], indirect: Mapping[Place, list[Range]] | None = None) -> dict[Place, Place]:
        """Maps each source, and each cell that depends on one however indirectly, to the source that reached it.

        `indirect` says what each cell read through INDIRECT or OFFSET. Without it, such a cell may read any other.
        """
        if indirect is None:
            places = self._loaded.places_where(lambda formula: formula.translation.indirect)
            indirect = dict.fromkeys(places, every_cell(self._loaded))
        reached = {source: source for source in sources}
        queue, indirect_readers = deque(reached), _IndirectReaders(indirect)
        done: dict[int, bytearray] = {}
        while queue:
            place = queue.popleft()
            found = indirect_readers.new_readers(place) + self._spills.children(place)
            near = self._near.get((place.sheet, place.column, place.row // _BAND), [])
            for run, read in near + self._wide.get(place.sheet, []):
                if read.area.left <= place.column <= read.area.right:
                    if id(run) not in done:
                        done[id(run)] = bytearray(run.last - run.first + 1)
                    found += _new_readers(run, read, place.row, done[id(run)])
            for cell in found:
                if cell not in reached:
                    reached[cell] = reached[place]
                    queue.append(cell)
        return reached


class _IndirectReaders:
    """Finds the formulas that read a cell through INDIRECT or OFFSET. It returns each formula only once."""

    def __init__(self, indirect: Mapping[Place, list[Range]]) -> None:
        self._readers: dict[Range, list[Place]] = defaultdict(list)
        self._filed: dict[tuple[int, int | None], set[Range]] = defaultdict(set)  # by sheet and band; None if tall
        for place, reads in indirect.items():
            for read in reads:
                self._readers[read].append(place)
        for read in self._readers:
            bands = range(read.area.top // _BAND, read.area.bottom // _BAND + 1)
            for band in bands if len(bands) <= 32 else [None]:
                self._filed[read.sheet, band].add(read)

    def new_readers(self, place: Place) -> list[Place]:
        found = []
        for band in (place.row // _BAND, None) if self._readers else ():
            filed = self._filed[place.sheet, band]
            met = [read for read in filed if read.area.holds(place.row, place.column)]
            filed.difference_update(met)
            found += [cell for read in met for cell in self._readers.pop(read, [])]
        return sorted(found)


def every_cell(loaded: Loaded) -> list[Range]:
    return [Range(sheet, Area(1, 1, LAST_ROW, LAST_COLUMN)) for sheet in loaded.sheets]


def rows_read(run: Run, read: Range, own_row: int) -> tuple[int, int]:
    """Returns the top and bottom row of a reference, as the run's cell in `own_row` has it."""
    down = own_row - run.formula.origin.row
    return read.area.top + down * read.top_moves, read.area.bottom + down * read.bottom_moves


def _new_readers(run: Run, read: Range, row: int, marks: bytearray) -> Iterator[Place]:
    """Yields the run's cells whose reference includes `row`, except those that `marks` shows as found before."""
    top, bottom = rows_read(run, read, run.first)
    if (read.top_moves or top <= row) and (read.bottom_moves or row <= bottom):
        start = max(0, row - bottom) if read.bottom_moves else 0
        stop = max(0, row - top + 1) if read.top_moves else LAST_ROW
        while (start := marks.find(0, start, stop)) >= 0:
            marks[start] = 1
            yield Place(run.sheet, run.first + start, run.column)
