"""What a translated formula is made of."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from xl_joints.recalc.calculate.builtins import Kind
from xl_joints.recalc.calculate.builtins.values import LARGEST_ARRAY
from xl_joints.recalc.read.references import Range, Unsupported
from xl_joints.xlsx import formulas
from xl_joints.xlsx.workbook import Workbook
from xl_joints.xlsx.worksheet import Worksheet

TEXT_MARK = "\ue000"  # the syntax tree does not tell the text "#N/A" from the error
SUM, PRODUCT, ATOM = range(3)


class Mode(Enum):
    OLD = auto()  # a plain formula: a range where one value is wanted gives the cell in the formula's row or column
    FORCED = auto()  # inside SUMPRODUCT and its like, in a plain formula
    ARRAY = auto()


class Piece(NamedTuple):
    text: str
    many: bool = False  # may be more than one value
    reference: bool = False
    range: Range | None = None
    binding: int = ATOM  # the engine allows few levels of brackets, so only the needed ones are written
    kind: Kind = Kind.ANY
    constant: object = None  # the value, if it is written out
    omitted: bool = False
    chosen: bool = False  # by IF or CHOOSE, so that it may be a cell or a value
    address: str = ""  # of a calculated reference: a formula that gives it as a text
    roams: bool = False  # a reference that may be to any cell

    def bound(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def whole(self) -> str:
        """Its text, where every cell goes to Python."""
        if self.range and self.range.area.height * self.range.area.width > LARGEST_ARRAY:
            raise Unsupported(f"it calculates with an array of more than {LARGEST_ARRAY:,} cells")
        return self.text


@dataclass
class Translation:
    text: str = ""  # empty if it cannot be calculated
    doubt: str | None = None
    many: bool = False
    modern: bool = False  # has a function of ours, or one that came with spills
    ours: bool = False
    intersects: bool = False
    mends: set[str] = field(default_factory=set)
    reads: list[Range] = field(default_factory=list)
    operands: set[Range] = field(default_factory=set)  # cells that the engine itself turns into numbers
    ours_called: list[str] = field(default_factory=list)  # a name for each call
    is_one_call: bool = False  # the whole formula is the only one of them, and gives one value
    unknown_function: str | None = None  # as written, if that is why it cannot be calculated
    roams: bool = False  # may read any cell, through INDIRECT or OFFSET
    spans: bool = False  # has a range with a calculated corner
    aggregates: bool = False

    def suspect(self, reason: str) -> None:
        self.doubt = self.doubt or reason


@dataclass
class Setting:
    """What a translation needs to know of the workbook."""

    workbook: Workbook
    sheets: dict[int, Worksheet]
    kept: dict[str, int] = field(default_factory=dict)  # the row of each range that goes to Python once
    loaded: bool = False

    def __post_init__(self) -> None:
        count = len(self.workbook.sheets)
        self.keeping_sheet, self.probing_sheet, self.empty_sheet = range(count, count + 3)  # the engine's alone


def literal(value: object) -> str:
    """The engine takes a text of any length in one piece."""
    if isinstance(value, int | float):
        return formulas.literal(value)
    return formulas.quoted(str(value).removeprefix(TEXT_MARK))
