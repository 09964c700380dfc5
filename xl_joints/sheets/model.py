"""What a calculation sheet says, as data. Expressions are Excel's, written with the sheet's symbols."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from xl_joints.core.kinds import Kind
from xl_joints.core.rule import Rule
from xl_joints.joints import CATALOGUE

if TYPE_CHECKING:
    from xl_joints.drawings.pen import Pen

Constant = float | bool | str


class Call:
    """One of our functions. A required argument that is not named here is the symbol of the same name."""

    def __init__(self, function: str, /, **arguments: Constant) -> None:
        self.rule: Rule = CATALOGUE[function]
        self.arguments = [
            arguments.pop(name, name if each.required else None)
            for each in self.rule.parameters
            for name in [each.name]
        ]
        if arguments:
            raise TypeError(f"{function} has no argument {', '.join(arguments)}")

    def __call__(self, *picks: str, **renamed: str) -> list["Result"]:
        """Rows for these results: under their own names, or as symbol="pick"."""
        return [Result(symbol, self, pick) for symbol, pick in [*zip(picks, picks, strict=True), *renamed.items()]]

    def one(self, symbol: str, pick: str, meaning: str) -> "Result":
        return Result(symbol, self, pick, meaning)

    def modes(self, prefix: str = "u_") -> list["Result"]:
        """A row for each failure mode of a check."""
        return self(**{prefix + name[2:]: name for name, _, _ in self.rule.results if name.startswith("u_")})


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Remark:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Input:
    """With `at_least`, an adopted size that is checked against that symbol."""

    symbol: str
    meaning: str
    value: Constant | None
    unit: str = ""
    hint: str = ""
    options: Sequence[Constant] = ()
    at_least: str = ""
    whole: bool = False
    zero: bool = False
    signed: bool = False
    optional: bool = False


@dataclass(frozen=True)
class Result:
    symbol: str
    call: Call
    pick: str
    meaning: str = ""
    unless: str = ""  # makes a check of a flag: the verdict when it is FALSE

    @property
    def kind(self) -> Kind:
        return self.call.rule.results[self.call.rule.places[self.pick.lower()]].kind

    @property
    def is_check(self) -> bool:
        return self.pick.startswith("u_") or bool(self.unless)


@dataclass(frozen=True)
class Formula:
    """A small step that is no rule of its own. One whose symbol starts with u_ is a check: it must not exceed 1."""

    symbol: str
    meaning: str
    expression: str
    kind: str = ""  # as for UNIT_LABEL


@dataclass(frozen=True)
class Curve:
    """A chart of results over a variable, which the calls know as x."""

    title: str
    x_title: str
    y_title: str
    points: Sequence[Constant]
    series: Sequence[Result]
    mirrored: bool = False  # half of each value above the axis and half below, as a turned part's outline


@dataclass(frozen=True)
class Utilisations:
    """A bar chart of the checks above it."""


@dataclass(frozen=True)
class Coordinates:
    """A table of rivets, with each one's force. The calls know its columns as x and y."""

    points: Sequence[tuple[float, float]]
    unit: str
    room: int
    call: Call


Row = Heading | Remark | Input | Result | Formula | Curve | Utilisations | Coordinates


@dataclass(frozen=True)
class Printed:
    """The book's figure, in the example's units. `note` is the verdict where it is more than 2% off."""

    value: float
    note: str = "differs"


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    source: str
    draw: Callable[["Pen"], None]
    rows: Sequence[Row]
    labels: Mapping[str, str] = field(default_factory=dict)  # the sheet's symbol for a label of the drawing
    units: str = "kgf-cm"
    printed: Mapping[str, Printed] = field(default_factory=dict)
    finding: Remark | None = None  # what a reader must not miss, at the top

    @property
    def inputs(self) -> list[Input]:
        return [row for row in self.rows if isinstance(row, Input)]

    def example(
        self,
        name: str,
        title: str,
        inputs: Mapping[str, Constant],
        printed: Mapping[str, float | Printed],
        after: Mapping[str, Sequence[Row]] | None = None,
        more: Sequence[Row] = (),
        **changes: Any,
    ) -> "Sheet":
        """This template with a book's inputs and figures. `after` puts rows after those of the given symbols."""
        rows: list[Row] = []
        for row in self.rows:
            symbol = getattr(row, "symbol", "")
            rows.append(replace(row, value=inputs[symbol]) if isinstance(row, Input) and symbol in inputs else row)
            rows += (after or {}).get(symbol, [])
        rows += more
        if unknown := {*inputs, *printed, *(after or {})} - {getattr(row, "symbol", "") for row in rows}:
            raise ValueError(f"{self.name} has no {unknown}")
        figures = {symbol: each if isinstance(each, Printed) else Printed(each) for symbol, each in printed.items()}
        return replace(self, name=name, title=title, rows=rows, printed=figures, **changes)
