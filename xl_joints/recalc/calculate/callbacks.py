"""Everything that the engine calls back into Python for: our functions, the mends, and the translation's plumbing."""

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from xl_joints.cells.ranges import cut_short
from xl_joints.core.typed.mistyped import serial_as_text
from xl_joints.joints import CATALOGUE
from xl_joints.recalc.read.loading import Loaded
from xl_joints.recalc.read.references import Range

from .addressing import Addressing
from .builtins import BUILT_INS, OPERATORS, BuiltIn
from .builtins.blocks import Block
from .builtins.definition import Journal, first
from .builtins.formats import TEXT_FROM_1904
from .builtins.logic import given_directly
from .builtins.lookup import index_place
from .builtins.sums import may_cancel
from .builtins.values import NUMBERS, VALUE, Doubt, Failure, to_number
from .engine import distrust, to_cell
from .ledger import Ledger
from .our_calls import Call, OurCalls
from .range_cache import Keeping
from .spills import Spills
from .subtotals import Subtotals


class Sighting(NamedTuple):
    """What one formula did."""

    value: Any
    calls: list[Call]
    doubt: str | None


class Callbacks:
    def __init__(self, loaded: Loaded, spills: Spills) -> None:
        self.loaded = loaded
        self.setting = loaded.setting
        self.spills = spills
        self.journal = Journal()
        self.ledger = Ledger()
        ours = {each.text: each.ours_called for run in loaded.all_runs() if (each := run.formula.translation).ours}
        self._formulas_calling = Counter(name for names in ours.values() for name in names)
        self.sightings: dict[tuple[int, int], Sighting] = {}  # by row and column
        self.reached: dict[tuple[int, int], list[Range]] = {}  # by a watched formula's calculated references
        self._watched = (0, 0)
        self.keeping = Keeping(loaded, self.journal)
        self._addressing = Addressing(self.setting, self.journal)
        self._ours = OurCalls(self.journal, self.ledger)

    def by_name(self) -> dict[str, Callable[..., Any]]:
        plumbing = [
            BuiltIn("FLAG", "b", mend=bool),
            BuiltIn("NUMBER", "n", mend=float),
            BuiltIn("COUNTED", "e", mend=_counted),
            BuiltIn("LOGICAL", "r", mend=given_directly),
            BuiltIn("DOUBT", "t", mend=_doubt),
            BuiltIn("CELLS", "r", mend=_as_cells),
            BuiltIn("FILLED", "r", mend=_filled),
            BuiltIn("ONLY", "r", mend=_only, shortcut=_unless_single),
            BuiltIn("ACROSS", "nnn", mend=_across),
            BuiltIn("PLACE", "nnnnNN", mend=lambda which, *rest: index_place(*rest)[int(which)]),
            TEXT_FROM_1904,
            *self._addressing.plumbing(),
            *Subtotals(self.loaded).plumbing(),
        ]
        mends = [each for each in [*BUILT_INS.values(), *OPERATORS.values(), *plumbing] if each.mend]
        return {
            **{each.engine_name: each.callback(self.journal) for each in mends},
            **{
                known_as: callback
                for name, rule in CATALOGUE.items()
                for known_as, callback in self._ours.callbacks(rule, self._formulas_calling[name] > 2).items()
            },
            "X.NOTHING": lambda: None,
            "X.FIRST": first,
            "X.CANCELS": may_cancel,
            "X.KEEP": self.keeping.keep,
            "X.NEW": self.keeping.first_new,
            "X.GROW": self.keeping.grow,
            "X.CUT": lambda cells, used: cut_short(Block(used).rows, int(cells)),
            "X.DATED": self._dated,
            "X.OPEN": self.ledger.open,
            "X.WATCH": self._watch,
            "X.SEE": self._see,
            "X.SPILL": self.spills.catch,
            "X.EXTENT": self.spills.extent_text,
        }

    def _watch(self, row: float, column: float) -> bool:
        """With `_see`, this brackets one formula: the engine may calculate others before and after it."""
        self._watched = int(row), int(column)
        self._ours.watched, self._addressing.watched = [], []
        self.journal.latest_doubt = None
        return True

    def _see(self, value: Any) -> bool:
        doubt = self.journal.latest_doubt or (distrust(value) if type(value) is dict else None)
        self.sightings[self._watched] = Sighting(to_cell(value), self._ours.watched or [], doubt)
        self.reached[self._watched] = self._addressing.watched or []
        self._ours.watched = self._addressing.watched = None
        return True

    def _dated(self, sheet: float, top: float, left: float, value: Any) -> Any:
        dated, from_1904 = self.setting.sheets[int(sheet)].dated, self.setting.workbook.dates_from_1904
        rows = [
            [
                serial_as_text(cell, from_1904) if type(cell) in NUMBERS and row in dated.get(column, ()) else cell
                for column, cell in enumerate(cells, int(left))
            ]
            for row, cells in enumerate(Block(value).rows, int(top))
        ]
        return rows if type(value) is list else rows[0][0]


def _counted(value: Any) -> Any:
    """Something that COUNT counts, or does not."""
    try:
        return to_number(value)
    except Failure:
        return "no"


def _doubt(reason: str) -> None:
    raise Doubt(reason)


def _as_cells(block: Block) -> Any:
    """For SUM and its like. A lone empty cell becomes an array of text, which they skip."""
    if len(block.cells) > 1:
        return [["" if cell is None else cell for cell in row] for row in block.rows]
    if type(cell := block.cells[0]) is str:
        raise Doubt("it gives SUM or its like a text, which counts only if it is not in a cell")
    return [["", ""]] if cell is None else float(cell) if type(cell) is bool else cell


def _filled(block: Block) -> Any:
    if None in block.cells:
        raise Doubt("it gives COUNTA calculated cells, of which some are empty")
    return block.rows


def _only(block: Block) -> Any:
    if block.height * block.width > 1:
        raise Doubt("it calculates a range of several cells where one value is wanted")
    return block.cells[0]


def _unless_single(careful: Callable[..., Any]) -> Callable[..., Any]:
    return lambda value: careful(value) if type(value) is list else value


def _across(own: float, start: float, size: float) -> Any:
    """The place in a range that lies in the formula's own row or column."""
    return 1.0 if size == 1 else own - start + 1 if start <= own < start + size else VALUE
