"""Rewrites a user's formula into one that the engine calculates as Excel does.

Names, tables and LET become plain references. Mended functions and operators become calls to Python, whose names
start with "X."; so do ours. What is left of Excel's own syntax is the small part that the engine has right.
"""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from xl_joints.core.errors import ERRORS_BY_TEXT
from xl_joints.core.rule import Rule
from xl_joints.xlsx.addresses import LAST_ROW, Place
from xl_joints.xlsx.shifting import QUOTED, shifted
from xl_joints.xlsx.workbook import Name, Workbook
from xl_joints.xlsx.worksheet import Worksheet

from . import engine
from .builtins import BUILT_INS, OPERATORS, BuiltIn, Gives
from .builtins.values import LARGEST_ARRAY
from .engine import Node
from .references import Broken, Range, Unsupported, resolve
from .spellings import built_in_name, our_rule

LONGEST_FORMULA = 8192  # Excel's own limit
DEEPEST_FORMULA = 200  # brackets and operators together; Excel allows 64 levels of functions
LONGEST_TRANSLATION = 200_000
LARGEST_RANGE = 100_000_000  # cells of a range within the used part of its sheet
# The engine has these, but would answer for its own copy of the workbook.
_NEED_THE_FILE = {"CELL", "FORMULATEXT", "INFO", "ISFORMULA", "SHEET", "SHEETS", "LAMBDA"}
_MAKE_ARRAYS = {"RANDARRAY", "MUNIT", "EXPAND", "WRAPROWS", "WRAPCOLS"}  # of any size, which nothing would limit
_TEXT_MARK = "\ue000"  # the syntax tree does not tell the text "#N/A" from the error
_SUM, _PRODUCT, _ATOM = range(3)


class Mode(Enum):
    OLD = auto()  # a plain formula: a range where one value is wanted gives the cell in the formula's row or column
    FORCED = auto()  # inside SUMPRODUCT and its like, in a plain formula
    ARRAY = auto()


class Piece(NamedTuple):
    text: str
    many: bool = False  # may be more than one value
    reference: bool = False
    range: Range | None = None
    binding: int = _ATOM  # the engine allows few levels of brackets, so only the needed ones are written

    def bound(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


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
    roams: set[int] = field(default_factory=set)  # sheets of which it may read any cell


@dataclass
class Setting:
    """What a translation needs to know of the workbook."""

    workbook: Workbook
    sheets: dict[int, Worksheet]
    kept: dict[str, int] = field(default_factory=dict)  # see `_kept`
    loaded: bool = False

    def __post_init__(self) -> None:
        count = len(self.workbook.sheets)
        self.keeping_sheet, self.probing_sheet, self.empty_sheet = range(count, count + 3)  # the engine's alone


def translate(formula: str, origin: Place, mode: Mode, setting: Setting) -> Translation:
    translator = _Translator(origin, setting)
    result = translator.result
    try:
        tree = _parsed(formula)
        if tree.get("operator") in ("+", "-") and "left" in tree and not _in_brackets(formula):
            tree["operator"] = "last" + tree["operator"]
        piece = translator.piece(tree, mode, mode is Mode.OLD)
        result.many = piece.many
        result.text = translator.whole(piece)
        if mode is Mode.OLD and piece.many:
            result.text = f"X.FIRST({result.text})"
        if not engine.can_parse(f"F(F({result.text}))"):
            raise Unsupported("it is nested too deeply")
    except Unsupported as reason:
        result.text, result.doubt = "", str(reason)
    if setting.workbook.rounds_as_shown:
        result.doubt = result.doubt or 'the workbook is set to "precision as displayed"'
    return result


def _parsed(formula: str) -> Node:
    if len(formula) > LONGEST_FORMULA + 2000:  # the stored text has prefixes that Excel does not count
        raise Unsupported(f"it is longer than Excel's limit of {LONGEST_FORMULA} characters")
    if "#" in formula:
        # A reference to a deleted sheet keeps its cell address, which the parser does not expect.
        pattern = rf'((?:"[^"]*")+|{QUOTED})|#REF!\$?[A-Z]+\$?[0-9]+(?::[$A-Z0-9]+)?'
        formula = re.sub(pattern, lambda match: re.sub('^"#', f'"{_TEXT_MARK}#', match[1] or "#REF!"), formula)
    try:
        return engine.parse(formula)
    except engine.Unreadable:
        raise Unsupported("its formula has a syntax that we cannot read, or is nested too deeply") from None


def _in_brackets(formula: str) -> bool:
    depth = 0
    for character in re.sub(QUOTED, "", formula).strip()[:-1]:
        depth += (character == "(") - (character == ")")
        if depth == 0:
            return False
    return True


def _literal(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return repr(value).removesuffix(".0").upper()
    return '"' + str(value).removeprefix(_TEXT_MARK).replace('"', '""') + '"'


class _Translator:
    def __init__(self, origin: Place, setting: Setting) -> None:
        self.origin = origin
        self.setting = setting
        self.result = Translation()
        self.variables: dict[str, Piece] = {}
        self.depth = 0
        self.work = 0

    def doubt(self, reason: str) -> None:
        self.result.doubt = self.result.doubt or reason

    def piece(self, node: Node, mode: Mode, one: bool) -> Piece:
        """`one` says that a range here stands for the cell in the formula's own row or column."""
        self.depth += 1
        if self.depth > DEEPEST_FORMULA:
            raise Unsupported("it is nested too deeply, or uses a name that is defined by itself")
        try:
            piece = self._dispatch(node, mode, one)
        except Broken as error:
            piece = Piece(str(error))
        self.depth -= 1
        self.work += 1
        if max(len(piece.text), self.work) > LONGEST_TRANSLATION:
            raise Unsupported("it is too long once its names are written out")
        return self._intersected(piece) if one and piece.many and piece.reference else piece

    def value(self, node: Node, mode: Mode) -> Piece:
        return self.piece(node, mode, mode is Mode.OLD)

    def whole(self, piece: Piece) -> str:
        """For a piece whose every cell goes to Python."""
        if piece.range and piece.range.area.height * piece.range.area.width > LARGEST_ARRAY:
            raise Unsupported(f"it calculates with an array of more than {LARGEST_ARRAY:,} cells")
        return piece.text

    def _dispatch(self, node: Node, mode: Mode, one: bool) -> Piece:
        match node["node_type"]:
            case "Literal":
                return Piece(node["value"] if node["value"] in ERRORS_BY_TEXT else _literal(node["value"]))
            case "Omitted":
                return Piece("X.NOTHING()")
            case "Reference":
                return self._reference(node["reference"])
            case "Array":
                rows = [",".join(self.piece(each, mode, False).text for each in row) for row in node["rows"]]
                return Piece("{" + ";".join(rows) + "}", many=True)
            case "UnaryOp":
                return self._unary(node["operator"], node["operand"], mode)
            case "BinaryOp":
                return self._binary(node["operator"], node["left"], node["right"], mode)
            case "Function":
                return self._function(node["name"], node["args"], mode, one)
        raise Unsupported("it calls a LAMBDA")

    def _reference(self, text: str) -> Piece:
        if variable := self.variables.get(text.lower().removeprefix("_xlpm.")):
            return variable
        found = resolve(text, self.setting.workbook, self.origin)
        if isinstance(found, Name):
            # A name's relative references are stored as seen from A1, and its formula is always an array formula.
            variables, self.variables = self.variables, {}
            formula = shifted(found.formula.removeprefix("="), self.origin.row - 1, self.origin.column - 1)
            piece = self.piece(_parsed(formula), Mode.ARRAY, False)
            self.variables = variables
            return piece
        if len(found) > 1:
            raise Unsupported("it refers through several sheets outside SUM and its like")
        return self._range(found[0])

    def _range(self, found: Range) -> Piece:
        sheet = self.setting.sheets.get(found.sheet)
        if sheet is None:
            raise Unsupported("it refers to a sheet that is not a worksheet")
        top, left, bottom, right = found.area
        if max(0, min(bottom, sheet.last_row) - top) * max(0, min(right, sheet.last_column) - left) > LARGEST_RANGE:
            raise Unsupported(f"it refers to a range of more than {LARGEST_RANGE:,} cells")
        self.result.reads.append(found)
        return Piece(str(found), not found.one_cell, True, found)

    def _intersected(self, piece: Piece) -> Piece:
        text = piece.text
        if not piece.range:
            self.result.mends.add("X.ONLY")
            return Piece(f"X.ONLY({text})")
        self.result.intersects = True
        place = f"X.ACROSS(ROW(),ROW({text}),ROWS({text})),X.ACROSS(COLUMN(),COLUMN({text}),COLUMNS({text}))"
        return Piece(f"INDEX({text},{place})", reference=True)

    def _unary(self, operator: str, operand: Node, mode: Mode) -> Piece:
        if operator == "@":
            piece = self.piece(operand, mode, True)
            return Piece(f"X.FIRST({piece.text})") if piece.many else piece
        if operator == "#":
            anchor = self.piece(operand, mode, False).range
            if not anchor or not anchor.one_cell:
                raise Unsupported("it has a # after something other than a cell")
            return Piece(f"INDIRECT(X.EXTENT({anchor.sheet},ROW({anchor}),COLUMN({anchor}),{anchor}))", True, True)
        piece = self.value(operand, mode)
        if operator == "+":
            return Piece(self.whole(piece), piece.many, binding=piece.binding)
        if piece.many:
            return self._call_mend(
                OPERATORS["*" if operator == "-" else "/"], [piece, Piece("-1" if operator == "-" else "100")]
            )
        return Piece(f"-{piece.bound(_ATOM)}" if operator == "-" else f"{piece.bound(_ATOM)}%", binding=_PRODUCT)

    def _binary(self, operator: str, left: Node, right: Node, mode: Mode) -> Piece:
        if operator == ":":
            return self._between(left, right, mode)
        if operator not in OPERATORS:
            raise Unsupported("it takes the union or the intersection of ranges")
        pieces = [self.value(left, mode), self.value(right, mode)]
        whole_power = operator == "^" and re.fullmatch("[1-9]", pieces[1].text)
        if (operator in "+-*/" or whole_power) and not pieces[0].many and not pieces[1].many:
            binding = _SUM if operator in "+-" else _PRODUCT
            left_text = pieces[0].bound(_ATOM if whole_power else binding)
            return Piece(f"{left_text}{operator}{pieces[1].bound(binding + 1)}", binding=binding)
        return self._call_mend(OPERATORS[operator], pieces)

    def _between(self, left: Node, right: Node, mode: Mode) -> Piece:
        """A range whose corners are calculated, as in A1:INDEX(A:A,n)."""
        before = len(self.result.reads)
        first, last = self.piece(left, mode, False), self.piece(right, mode, False)
        if not first.reference or not last.reference:
            raise Unsupported("it builds a range from something other than references")
        self.result.roams |= {each.sheet for each in self.result.reads[before:]}
        return Piece(f"({first.text}:{last.text})", True, True)

    def _function(self, stored_name: str, args: list[Node], mode: Mode, one: bool) -> Piece:
        if rule := our_rule(stored_name):
            return self._ours(rule, args, mode)
        name = built_in_name(stored_name)
        if name in ("SINGLE", "ANCHORARRAY") and len(args) == 1:
            return self._unary("@" if name == "SINGLE" else "#", args[0], mode)
        if name == "LET" and len(args) % 2 and all(each["node_type"] == "Reference" for each in args[:-1:2]):
            return self._let(args, one)
        if name in BUILT_INS:
            return self._built_in(BUILT_INS[name], args, mode, one)
        if name in _NEED_THE_FILE or not engine.has_function(name):
            raise Unsupported(
                f"it calls {name}, which is another add-in's function, a macro, or one that we do not have"
            )
        if name in _MAKE_ARRAYS:
            raise Unsupported(f"it calls {name}, which is not among the functions that we vouch for")
        self.doubt(f"it calls {name}, which is not among the functions that we vouch for")
        pieces = ["" if arg["node_type"] == "Omitted" else self.piece(arg, mode, False).text for arg in args]
        return Piece(f"{name}({','.join(pieces)})", many=True)

    def _let(self, args: list[Node], one: bool) -> Piece:
        outer, self.result.modern = self.variables, True
        self.variables = dict(outer)
        for name, definition in zip(args[:-1:2], args[1::2], strict=True):
            self.variables[name["reference"].lower().removeprefix("_xlpm.")] = self.piece(definition, Mode.ARRAY, False)
        piece = self.piece(args[-1], Mode.ARRAY, one)
        self.variables = outer
        return piece

    def _ours(self, rule: Rule, args: list[Node], mode: Mode) -> Piece:
        self.result.ours = self.result.modern = True
        pieces = [self.piece(arg, mode, False) for arg in args]
        pick = args[len(rule.parameters)] if len(args) > len(rule.parameters) else {"node_type": "Omitted"}
        singles = ["why", *(each.name.lower() for each in rule.results if not each.kind.many)]
        omitted = pick["node_type"] == "Omitted"
        several = len(rule.default_places) > 1 if omitted else str(pick.get("value")).lower() not in singles
        whole = [at for at, each in enumerate(rule.parameters) if each.kind.many]
        texts = [self._with_dates(piece) for piece in pieces]
        return Piece(
            f"X.{rule.name}({','.join(texts)})",
            several or any(piece.many for at, piece in enumerate(pieces) if at not in whole),
        )

    def _with_dates(self, piece: Piece) -> str:
        """The engine has serial numbers only, but our functions must see which cells show a date or a time."""
        found, text = piece.range, self.whole(piece)
        if found and any(
            found.area.left <= column <= found.area.right for column in self.setting.sheets[found.sheet].dated
        ):
            return f"X.DATED({found.sheet},ROW({text}),COLUMN({text}),{text})"
        return text

    def _built_in(self, function: BuiltIn, args: list[Node], mode: Mode, one: bool) -> Piece:
        if not function.takes_count(len(args)):
            raise Unsupported(f"it gives {function.name} the wrong number of arguments")
        if function.uses_dates and self.setting.workbook.dates_from_1904:
            self.doubt("it uses dates, and the workbook counts them from 1904")
        self.result.modern |= function.modern
        before = len(self.result.reads)
        kinds, pieces = [], []
        for place, arg in enumerate(args):
            for piece in self._argument(function, place, arg, mode, one):
                kinds.append(function.kind(place))
                pieces.append(piece)
        lifted = any(piece.many for kind, piece in zip(kinds, pieces, strict=True) if kind in "ntbve")
        if lifted and mode is Mode.FORCED and function.gives is Gives.BRANCH:
            self.doubt(f"it has {function.name} over an array, but was not entered as an array formula")
        if function.name == "OFFSET":
            self.result.roams |= {each.sheet for each in self.result.reads[before:]}
        if function.name == "INDIRECT":
            self.result.roams |= set(self.setting.sheets)
        if function.name in ("ROW", "COLUMN", "ROWS", "COLUMNS") and pieces and (found := pieces[0].range):
            # These ask where a range is, not what it holds: =ROW(A3) in A3 is not circular.
            pieces[0] = pieces[0]._replace(text=str(found._replace(sheet=self.setting.empty_sheet)))
            self.result.reads[before:] = [found._replace(sheet=self.setting.empty_sheet)]
        if function.name in ("ROW", "COLUMN") and pieces and pieces[0].many and mode is not Mode.OLD:
            return self._places_of(function.name, pieces[0].text)
        if special := getattr(self, "_call_" + function.name.lower(), None):
            return special(function, pieces, lifted)  # type: ignore[no-any-return]
        if function.mend and (lifted or not function.native):
            return self._call_mend(function, pieces)
        return self._call_native(function, pieces, lifted)

    def _argument(self, function: BuiltIn, place: int, arg: Node, mode: Mode, one: bool) -> list[Piece]:
        kind = function.kind(place)
        if arg["node_type"] == "Omitted":
            return [Piece(function.gaps.get(place, "X.NOTHING()" if function.mend and not function.native else "0"))]
        if function.takes_sheets and arg["node_type"] == "Reference" and re.match("[^!]*:[^!]*!", arg["reference"]):
            found = resolve(arg["reference"], self.setting.workbook, self.origin)
            if isinstance(found, list):
                return [self._range(each) for each in found if each.sheet in self.setting.sheets]
        if kind == "p":
            return [self.piece(arg, mode, one)]
        if function.takes_sheets:
            return [self._summed(function, self.piece(arg, mode, False))]
        if kind in "ra":
            return [self.piece(arg, Mode.FORCED if kind == "a" and mode is Mode.OLD else mode, False)]
        return [self.value(arg, mode)]

    def _summed(self, function: BuiltIn, piece: Piece) -> Piece:
        """SUM and its like skip text in a range, but convert text that they are given directly."""
        if piece.reference or piece.many or function.name == "COUNTA":
            return piece
        self.result.mends.add(name := "X.COUNTED" if function.name == "COUNT" else "X.NUMBER")
        return Piece(f"{name}({piece.text})")

    def _call_native(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if lifted:
            self.doubt(f"it gives {function.name} an array where one value is usual")
        text = f"{function.name}({','.join(piece.text for piece in pieces)})"
        if function.gives is Gives.BRANCH:
            branches = [piece for place, piece in enumerate(pieces) if function.kind(place) == "p"]
            many = [piece for piece in branches if piece.many]
            return Piece(text, bool(many), any(piece.reference for piece in many or branches))
        return Piece(text, lifted or function.gives is not Gives.ONE, function.gives is Gives.REFERENCE)

    def _call_mend(self, function: BuiltIn, pieces: list[Piece]) -> Piece:
        self.result.mends.add(function.engine_name)
        takes_range = [function.kind(place) in "ra" for place in range(len(pieces))]
        texts = [
            self._kept(piece) if is_range else self.whole(piece)
            for piece, is_range in zip(pieces, takes_range, strict=True)
        ]
        lifted = any(piece.many for piece, is_range in zip(pieces, takes_range, strict=True) if not is_range)
        return Piece(
            f"{function.engine_name}({','.join(texts)})", lifted or function.gives not in (Gives.ONE, Gives.BRANCH)
        )

    def _kept(self, piece: Piece) -> str:
        """A fixed range goes to Python once, from a spare cell, however many look-ups read it."""
        found = piece.range
        if not found or not found.fixed or found.one_cell:
            return self.whole(piece)
        area = found.area
        used_rows = self.setting.sheets[found.sheet].last_row if area.height == LAST_ROW else area.height
        if used_rows * area.width > LARGEST_ARRAY:
            return self.whole(piece)
        formula = f"X.KEEP({_literal(piece.text)},{area.height},{found.open_ended()})"
        kept = self.setting.kept
        if formula not in kept and self.setting.loaded:
            return formula
        return f"{engine.sheet_name(self.setting.keeping_sheet)}!$A${kept.setdefault(formula, len(kept) + 1)}"

    def _call_index(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if lifted or not pieces[0].reference:
            return self._call_mend(function, pieces)
        # The engine takes a lone index for the row even in a range of one row, and rounds rather than cuts.
        self.result.mends.add("X.PLACE")
        source, indices = pieces[0].text, ",".join(piece.text for piece in pieces[1:])
        size = f"ROWS({source}),COLUMNS({source})"
        return Piece(f"INDEX({source},X.PLACE(0,{size},{indices}),X.PLACE(1,{size},{indices}))", True, True)

    def _call_indirect(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if lifted:
            raise Unsupported("it gives INDIRECT an array")
        self.result.mends.add("X.TARGET")
        return Piece(f"INDIRECT(X.TARGET({self.origin.sheet},{','.join(piece.text for piece in pieces)}))", True, True)

    def _call_if(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if lifted:
            return self._call_mend(function, pieces)
        condition = pieces[0]
        if not condition.text.startswith(
            tuple(OPERATORS[sign].engine_name + "(" for sign in ("=", "<>", "<", ">", "<=", ">="))
        ):
            condition = Piece(f"X.FLAG({condition.text})")
        return self._call_native(function, [condition, *pieces[1:]], lifted)

    def _call_offset(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if len(pieces) == 5 and pieces[3].text and pieces[4].text and not lifted:
            self.result.mends.add("X.HEIGHT")
            pieces[3] = Piece(f"X.HEIGHT({pieces[3].text},{pieces[4].text})")
        return self._call_native(function, pieces, lifted)

    def _call_choose(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if lifted:
            return self._call_mend(function, pieces)
        self.result.mends.add("X.NUMBER")
        return self._call_native(function, [Piece(f"X.NUMBER({pieces[0].text})"), *pieces[1:]], lifted)

    def _places_of(self, name: str, text: str) -> Piece:
        """ROW and COLUMN of a range are arrays, of which the engine gives the first entry."""
        size = f"ROWS({text}),1" if name == "ROW" else f"1,COLUMNS({text})"
        return self._call_mend(BUILT_INS["SEQUENCE"], [Piece(size), Piece(f"{name}({text})")])

    def _call_subtotal(self, function: BuiltIn, pieces: list[Piece], lifted: bool) -> Piece:
        if lifted or not all(piece.range for piece in pieces[1:]):
            raise Unsupported("it gives SUBTOTAL a range that is itself calculated")
        self.result.mends.add("X.SUBTOTAL")
        ranges = [
            f"{each.range.sheet},ROW({each.text}),COLUMN({each.text}),{self._kept(each)}"
            for each in pieces[1:]
            if each.range
        ]
        return Piece(f"X.SUBTOTAL({pieces[0].text},{','.join(ranges)})")
