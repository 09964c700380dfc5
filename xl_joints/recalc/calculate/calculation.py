"""Calculates a workbook, and finds the cells in doubt and the calls of our functions that failed."""

from collections.abc import Iterable, Iterator, Mapping, Set
from functools import cached_property
from itertools import groupby, islice
from typing import Any

from xl_joints.cells.call import refusal
from xl_joints.core.errors import CellError, JointError, PassedOn
from xl_joints.core.messages import Message, kind_of
from xl_joints.recalc.read.loading import Run, load
from xl_joints.recalc.read.references import Range
from xl_joints.recalc.translate.pieces import Mode, literal
from xl_joints.recalc.translate.translator import translate
from xl_joints.xlsx.addresses import Area, Place
from xl_joints.xlsx.shifting import RowPattern
from xl_joints.xlsx.values import Value
from xl_joints.xlsx.workbook import Workbook

from .callbacks import Callbacks, Observation
from .dependents import Dependents, every_cell, rows_read
from .engine import CIRCULAR, Engine, doubt_about
from .number_like_text import readers_of_number_like_text
from .our_calls import Call
from .spills import Spills

_WATCHED_AT_ONCE = 20_000
_READ_AT_ONCE = 2000  # More would be slower, as the lists outgrow the processor's cache.
INHERITED = "inherited"


def _inherited(source: str, reason: str) -> Message:
    return Message(f"it depends on {source}, which is in doubt: {reason}", (INHERITED, reason))


def is_inherited(reason: str) -> bool:
    """Says whether a cell is in doubt only because another one is."""
    return isinstance(kind := kind_of(reason), tuple) and kind[0] == INHERITED


class Calculation:
    def __init__(self, workbook: Workbook, keep_values: bool = False) -> None:
        """`keep_values` is for a workbook that we have just made: only the formulas that lack a value are calculated."""
        self.workbook = workbook
        self.loaded, copy = load(workbook, keep_values)
        self.spills = Spills(self.loaded)
        self._callbacks = callbacks = Callbacks(self.loaded, self.spills)
        self.our_calls = callbacks.our_calls
        self.engine = Engine(copy, workbook.package.name, callbacks.by_name(), callbacks.cache.running.clear)
        for place, error in self.loaded.new_errors.items():
            self.engine.set_value(place, error)
        self.inputs: dict[Place, Value] = {}
        self.doubts: dict[Place, str] = {}
        self.errors: dict[Place, str] = {}
        self.passed_on: Set[Place] = set()  # those of `errors` whose cause lies in another cell
        self._incalculable: dict[Place, Place] = {}
        self._affected_by_inputs: dict[Place, Place] = {}
        self._observations: dict[Place, Observation] = {}  # from the last `_watch_suspects`

    def set(self, place: Place, value: Value) -> None:
        self.inputs[place] = value
        self._observations = {}
        self.engine.set_value(place, value)

    def calculate(self) -> None:
        self.engine.start_clock()
        unsettled = self.spills.settle(self.engine)
        self.our_calls.distinct.clear()
        failed = dict(self._error_cells())
        unreadable = self.loaded.unreadable.items()
        incalculable = {at: why for at, why in unreadable if at not in self.inputs and not self.loaded.formula_at(at)}
        incalculable |= dict.fromkeys([*unsettled, *self._spills_onto_own_input()], CIRCULAR)
        incalculable |= {place: reason for place, value in failed.items() if (reason := doubt_about(value))}
        self._observations = self._watch_suspects(failed)
        for place, seen in self._observations.items():
            if seen.doubt:
                incalculable.setdefault(place, seen.doubt)
        unchecked: dict[Place, str] = {}
        for run in self.loaded.all_runs():
            if reason := run.formula.translation.doubt:
                (unchecked if run.formula.for_engine else incalculable).update(dict.fromkeys(run.places(), reason))
        self._spread_doubts(incalculable, unchecked)
        refused = {place: why for place in sorted(failed) if place not in self.doubts and (why := self._refusal(place))}
        self.errors = {place: str(why) for place, why in refused.items()}
        self.passed_on = {place for place, why in refused.items() if isinstance(why, PassedOn)}

    def value(self, place: Place) -> Value:
        return self.engine.value(place)

    def results(self, place: Place) -> list[Value]:
        """Returns a cell's value, and the values of its spill."""
        return [self.value(cell) for cell in [place, *self.spills.children(place)]]

    def formula_text(self, place: Place) -> str:
        """Returns the formula as the user wrote it, or an empty text."""
        formula = self.loaded.formula_at(place)
        return formula.source.at(place.row) if formula else ""

    def errors_by_row(self) -> dict[Place, str]:
        """Returns `errors`, but each message only for the first cell of a row that has it."""
        first: dict[tuple[int, int, str], Place] = {}
        for place, message in self.errors.items():
            first.setdefault((place.sheet, place.row, message), place)
        return {place: self.errors[place] for place in first.values()}

    def keeps_stored(self, place: Place, stored: Value) -> bool:
        """Says whether a cell in doubt keeps its stored value. An unchecked value replaces only a missing or stale one."""
        return place in self._incalculable or (stored is not None and place not in self._affected_by_inputs)

    def calls_in(self, place: Place) -> list[Call]:
        """Returns the calls of our functions that a cell makes, with the values of their arguments."""
        formula = self.loaded.formula_at(place)
        if not (formula and formula.translation.ours and formula.for_engine):
            return []
        return (self._observations.get(place) or self.watch(place, formula.bare.at(place.row))).calls

    def evaluate(self, place: Place, text: str) -> Any:
        """Returns the value or the rows that an array formula would have in a cell. An empty cell gives None."""
        translation = translate(text, place, Mode.ARRAY, self.loaded)
        return self.watch(place, translation.text).value if translation.text else CellError.NAME

    def watch(self, place: Place, text: str) -> Observation:
        """Calculates a translated formula as if it stood in a cell, which is left as it is."""
        return dict(self.watch_all({place: text}))[place]

    def watch_all(self, texts: Mapping[Place, str]) -> Iterator[tuple[Place, Observation]]:
        """This is far quicker than watching the formulas one by one."""
        spare = self.loaded.watch_sheet
        unseen = Observation(CellError.VALUE, [], None, every_cell(self.loaded))
        for _, on_one_sheet in groupby(sorted(texts), lambda place: place.sheet):
            while places := list(islice(on_one_sheet, _WATCHED_AT_ONCE)):
                seen = self._callbacks.observations = {}
                watching = "IF(X.WATCH(ROW(),COLUMN()),X.SEE({}))".format
                self.engine.evaluate_at({place._replace(sheet=spare): watching(texts[place]) for place in places})
                yield from ((place, seen.get(place[1:], unseen)) for place in places)

    def _error_cells(self) -> Iterator[tuple[Place, Any]]:
        """Yields the formulas that have an error value in their cell or their spill."""
        for run in self.loaded.all_runs():
            if run.formula.for_engine:
                for top in range(run.first, run.last + 1, _READ_AT_ONCE):
                    area = Area(top, run.column, min(top + _READ_AT_ONCE - 1, run.last), run.column)
                    for row, (value,) in enumerate(self.engine.raw_values(run.sheet, area), top):
                        if type(value) is dict:
                            yield Place(run.sheet, row, run.column), value
        for place, extent in self.spills.extents.items():
            if extent.height * extent.width > 1:
                cells = (cell for row in self.engine.raw_values(place.sheet, extent) for cell in row)
                if error := next((cell for cell in cells if type(cell) is dict), None):
                    yield place, error

    def _spills_onto_own_input(self) -> Iterator[Place]:
        for place, extent in self.spills.extents.items():
            formula = self.loaded.formula_in(place)
            run = Run(place.sheet, place.column, place.row, place.row, formula)
            for read in formula.translation.reads if extent.height * extent.width > 1 else []:
                top, bottom = sorted(rows_read(run, read, place.row))
                if read.sheet == place.sheet and extent.meets(read.area._replace(top=top, bottom=bottom)):
                    yield place

    def _watch_suspects(self, failed: dict[Place, Any]) -> dict[Place, Observation]:
        """Watches the cells that may hide a doubt or a message.

        A cell keeps only the kind of its error, and not the engine's message. And a callback that raised a doubt does
        not know its cell, so every formula that uses it is watched.
        """
        suspects = set(self._callbacks.doubts.functions)
        texts = {}
        for place, error in failed.items():
            formula = self.loaded.formula_in(place)
            if error["kind"] in ("Value", "Name") or formula.translation.ours:
                texts[place] = formula.bare.at(place.row)
        for run in self.loaded.all_runs() if suspects else []:
            found = run.formula.translation
            if run.formula.for_engine and (suspects & found.callbacks or (found.ours and "ours" in suspects)):
                texts |= {place: run.formula.bare.at(place.row) for place in run.places()}
        texts |= self._with_checked_operands(readers_of_number_like_text(self.loaded, self.engine))
        return dict(self.watch_all(texts))

    def _with_checked_operands(self, places: Iterable[Place]) -> dict[Place, str]:
        patterns: dict[int, RowPattern] = {}
        texts = {}
        for place in places:
            formula = self.loaded.formula_in(place)
            if id(formula) not in patterns:
                origin = formula.origin
                text = formula.source.at(origin.row)
                checked = translate(text, origin, formula.mode, self.loaded, check_operands=True)
                patterns[id(formula)] = RowPattern(checked.text or f"X.DOUBT({literal(checked.doubt)})", origin.row)
            texts[place] = patterns[id(formula)].at(place.row)
        return texts

    def indirect_reads(self) -> dict[Place, list[Range]]:
        """Finds what each cell really reads through INDIRECT and OFFSET."""
        places = self.loaded.places_where(lambda formula: formula.translation.indirect and formula.for_engine)
        texts = {place: self.loaded.formula_in(place).bare.at(place.row) for place in places}
        return {place: seen.indirect_reads for place, seen in self.watch_all(texts)}

    @cached_property
    def _dependents(self) -> Dependents:
        return Dependents(self.loaded, self.spills)

    def _spread_doubts(self, incalculable: dict[Place, str], unchecked: dict[Place, str]) -> None:
        reasons = unchecked | incalculable
        indirect = self.indirect_reads() if reasons else {}
        self._incalculable = self._dependents.of(incalculable, indirect) if incalculable else {}
        self._affected_by_inputs = self._dependents.of(self.inputs, indirect) if unchecked and self.inputs else {}
        sources = (self._dependents.of(unchecked, indirect) if unchecked else {}) | self._incalculable
        self.doubts = {
            place: reasons.get(place) or _inherited(self.workbook.address(source), reasons[source])
            for place, source in sorted(sources.items())
        }
        for place in self._unread_pictures(sources):
            del self.doubts[place]

    def _unread_pictures(self, sources: Mapping[Place, Place]) -> Set[Place]:
        """A picture changes no result unless a formula reads it. One that an array formula fills is a result itself."""
        if not (pictures := {place for place in self.loaded.pictures if sources.get(place) == place}):
            return pictures
        read = {source for place, source in sources.items() if place != source}
        filled = {cell for anchor in self.loaded.anchors for cell in self.spills.children(anchor)}
        return {place for place in pictures - read - filled if not self.loaded.formula_at(place)}

    def _refusal(self, place: Place) -> JointError | None:
        if place in self.spills.blocked:
            cells = self.spills.blocked[place]
            return JointError(f"#SPILL!: the result needs the cells {cells}, which are not all free.", CellError.SPILL)
        for rule, arguments in self.calls_in(place):
            if error := refusal(rule, arguments):
                return error.reworded(f"{rule.name}: {error}")
        for function, arguments in self.our_calls.table_calls_in(place):
            if error := function.refusal(arguments):
                return error.reworded(f"{function.name}: {error}")
        return None
