"""A workbook in the engine: its values, the cells in doubt, and the calls of ours that failed."""

from collections.abc import Iterable, Iterator, Mapping, Set
from functools import cached_property
from itertools import groupby, islice
from typing import Any

from xl_joints.cells.call import refusal
from xl_joints.core.errors import CellError, JointError, PassedOn
from xl_joints.recalc.read.loading import Run, load
from xl_joints.recalc.read.references import Range
from xl_joints.recalc.translate.pieces import Mode, literal
from xl_joints.recalc.translate.translator import translate
from xl_joints.xlsx.addresses import Area, Place
from xl_joints.xlsx.shifting import RowPattern
from xl_joints.xlsx.values import Value
from xl_joints.xlsx.workbook import Workbook

from .callbacks import Callbacks, Sighting
from .dependents import Dependents, every_cell, rows_read
from .engine import CIRCULAR, Engine, distrust
from .number_like_text import readers_of_odd_text
from .our_calls import Call
from .spills import Spills

_WATCHED_AT_ONCE = 20_000
_READ_AT_ONCE = 2000  # more would be slower, as the lists outgrow the processor's cache
_UNSEEN = Sighting(CellError.VALUE, [], None)


class Calculation:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.loaded, copy = load(workbook)
        self.spills = Spills(self.loaded)
        self._callbacks = Callbacks(self.loaded, self.spills)
        self.ledger = self._callbacks.ledger
        self.engine = Engine(copy, workbook.package.name, self._callbacks.by_name(), self._callbacks.keeping.forget)
        for place, error in self.loaded.new_errors.items():
            self.engine.set_value(place, error)
        self.inputs: dict[Place, Value] = {}
        self.doubts: dict[Place, str] = {}
        self.errors: dict[Place, str] = {}
        self.passed_on: Set[Place] = set()  # those of `errors` whose cause lies in another cell
        self._incalculable: dict[Place, Place] = {}
        self._touched: dict[Place, Place] = {}
        self._sightings: dict[Place, Sighting] = {}  # of the cells that the last calculation looked at again

    def set(self, place: Place, value: Value) -> None:
        self.inputs[place] = value
        self._sightings = {}
        self.engine.set_value(place, value)

    def calculate(self) -> None:
        self.engine.start_clock()
        unsettled = self.spills.settle(self.engine)
        self.ledger.close()
        failed = dict(self._error_cells())
        incalculable = {
            place: reason
            for place, reason in self.loaded.unreadable.items()
            if place not in self.inputs and not self.loaded.formula_at(place)
        }
        incalculable |= dict.fromkeys([*unsettled, *self._spills_onto_own_input()], CIRCULAR)
        self._sightings = self._second_look(failed)
        incalculable |= {place: reason for place, value in failed.items() if (reason := distrust(value))}
        incalculable |= {
            place: seen.doubt for place, seen in self._sightings.items() if seen.doubt and place not in incalculable
        }
        unvouched: dict[Place, str] = {}
        for run in self.loaded.all_runs():
            if reason := run.formula.translation.doubt:
                (unvouched if run.formula.for_engine else incalculable).update(dict.fromkeys(run.places(), reason))
        self._spread_doubts(incalculable, unvouched)
        refused = {place: why for place in sorted(failed) if place not in self.doubts and (why := self._refusal(place))}
        self.errors = {place: str(why) for place, why in refused.items()}
        self.passed_on = {place for place, why in refused.items() if isinstance(why, PassedOn)}

    def value(self, place: Place) -> Value:
        return self.engine.value(place)

    def results(self, place: Place) -> list[Value]:
        """A cell's value, and those of its spill."""
        return [self.value(cell) for cell in [place, *self.spills.children(place)]]

    def formula_text(self, place: Place) -> str:
        """As the user wrote it; empty for a cell that has none."""
        formula = self.loaded.formula_at(place)
        return formula.source.at(place.row) if formula else ""

    def errors_by_row(self) -> dict[Place, str]:
        """Without the cells of a row that only repeat the message of one before them."""
        first: dict[tuple[int, int, str], Place] = {}
        for place, message in self.errors.items():
            first.setdefault((place.sheet, place.row, message), place)
        return {place: self.errors[place] for place in first.values()}

    def keeps_stored(self, place: Place, stored: Value) -> bool:
        """Whether a cell in doubt is left as it is. The engine's value is better only than none or a stale one."""
        return place in self._incalculable or (stored is not None and place not in self._touched)

    def calls_in(self, place: Place) -> list[Call]:
        """The calls of our functions that a cell makes, with the values of their arguments."""
        formula = self.loaded.formula_at(place)
        if not (formula and formula.translation.ours and formula.for_engine):
            return []
        return (self._sightings.get(place) or self.watch(place, formula.bare.at(place.row))).calls

    def evaluate(self, place: Place, text: str) -> Any:
        """The value or the rows that an array formula would have in a cell; None for an empty cell."""
        translation = translate(text, place, Mode.ARRAY, self.loaded.setting)
        return self.watch(place, translation.text).value if translation.text else CellError.NAME

    def watch(self, place: Place, text: str) -> Sighting:
        """Calculates a translated formula as if it stood in a cell, which is left as it is."""
        return self.watch_all({place: text})[place]

    def watch_all(self, texts: Mapping[Place, str]) -> dict[Place, Sighting]:
        """Far quicker than watching them one by one."""
        return {place: seen for place, seen, _ in self._watched(texts)}

    def _watched(self, texts: Mapping[Place, str]) -> Iterator[tuple[Place, Sighting, list[Range]]]:
        callbacks, setting = self._callbacks, self.loaded.setting
        anywhere = every_cell(self.loaded)
        for _, on_one_sheet in groupby(sorted(texts), lambda place: place.sheet):
            while places := list(islice(on_one_sheet, _WATCHED_AT_ONCE)):
                callbacks.sightings, callbacks.reached = {}, {}
                self.engine.evaluate_at(
                    {
                        place._replace(
                            sheet=setting.probing_sheet
                        ): f"IF(X.WATCH(ROW(),COLUMN()),X.SEE({texts[place]}))"
                        for place in places
                    }
                )
                sightings, reached = callbacks.sightings, callbacks.reached
                for place in places:
                    yield place, sightings.get(place[1:], _UNSEEN), reached.get(place[1:], anywhere)

    def _error_cells(self) -> Iterator[tuple[Place, Any]]:
        """The formulas with an error value in their cell or their spill."""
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
            formula = self.loaded.formula_at(place)
            assert formula
            for read in formula.translation.reads if extent.height * extent.width > 1 else []:
                top, bottom = sorted(
                    rows_read(Run(place.sheet, place.column, place.row, place.row, formula), read, place.row)
                )
                if read.sheet == place.sheet and extent.meets(read.area._replace(top=top, bottom=bottom)):
                    yield place

    def _second_look(self, failed: dict[Place, Any]) -> dict[Place, Sighting]:
        """Watches the cells that may hide a doubt or a message.

        A cell keeps only the kind of its error, not the engine's words; and a mend that raised a doubt does not know its
        cell, so all that use it are suspects.
        """
        suspects = set(self._callbacks.journal.doubters)
        texts = {}
        for place, error in failed.items():
            formula = self.loaded.formula_at(place)
            assert formula
            if error["kind"] in ("Value", "Name") or formula.translation.ours:
                texts[place] = formula.bare.at(place.row)
        for run in self.loaded.all_runs() if suspects else []:
            translation = run.formula.translation
            if run.formula.for_engine and (suspects & translation.mends or (translation.ours and "ours" in suspects)):
                texts |= {place: run.formula.bare.at(place.row) for place in run.places()}
        return self.watch_all(texts | self._with_checked_operands(readers_of_odd_text(self.loaded, self.engine)))

    def _with_checked_operands(self, places: Iterable[Place]) -> dict[Place, str]:
        patterns: dict[int, RowPattern] = {}
        texts = {}
        for place in places:
            formula = self.loaded.formula_at(place)
            assert formula
            if id(formula) not in patterns:
                origin = formula.origin
                checked = translate(formula.source.at(origin.row), origin, formula.mode, self.loaded.setting, wary=True)
                patterns[id(formula)] = RowPattern(checked.text or f"X.DOUBT({literal(checked.doubt)})", origin.row)
            texts[place] = patterns[id(formula)].at(place.row)
        return texts

    def _roamed(self) -> dict[Place, list[Range]]:
        """What each cell really reads through INDIRECT and OFFSET."""
        runs = [run for run in self.loaded.all_runs() if run.formula.translation.roams and run.formula.for_engine]
        texts = {place: run.formula.bare.at(place.row) for run in runs for place in run.places()}
        return {place: reads for place, _, reads in self._watched(texts)}

    @cached_property
    def _dependents(self) -> Dependents:
        return Dependents(self.loaded, self.spills)

    def _spread_doubts(self, incalculable: dict[Place, str], unvouched: dict[Place, str]) -> None:
        reasons = unvouched | incalculable
        roamed = self._roamed() if reasons else {}
        self._incalculable = self._dependents.of(incalculable, roamed) if incalculable else {}
        self._touched = self._dependents.of(self.inputs, roamed) if unvouched and self.inputs else {}
        sources = (self._dependents.of(unvouched, roamed) if unvouched else {}) | self._incalculable
        self.doubts = {
            place: reasons.get(place)
            or f"it depends on {self.workbook.address(source)}, which is in doubt: {reasons[source]}"
            for place, source in sorted(sources.items())
        }

    def _refusal(self, place: Place) -> JointError | None:
        if place in self.spills.blocked:
            cells = self.spills.blocked[place]
            return JointError(f"#SPILL!: the result needs the cells {cells}, which are not all free.", CellError.SPILL)
        for rule, arguments in self.calls_in(place):
            if error := refusal(rule, arguments):
                return error.reworded(f"{rule.name}: {error}")
        return None
