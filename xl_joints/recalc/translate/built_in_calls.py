"""Writes the call of a built-in function from its translated arguments, in a form that the engine gets right."""

from xl_joints.recalc.calculate.builtins import BUILT_INS, BuiltIn, Kind
from xl_joints.recalc.calculate.builtins.arguments import BRANCH, SINGLE_VALUES
from xl_joints.recalc.calculate.builtins.definition import OMITTED
from xl_joints.recalc.read.references import Range, Unsupported
from xl_joints.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place

from .pieces import Context, Mode, Piece, Translation, literal
from .ranges import address_of, is_too_large, kept, without_cells

LARGEST_RANGE = 100_000_000  # cells of a range within the used part of its sheet
_FEW_CELLS = 64  # Python sums this many sooner than the engine finds them in a long sheet.


class Calls:
    """`over_array` says that an argument for one value may be an array, so that the function applies to each entry."""

    def __init__(self, origin: Place, context: Context, result: Translation) -> None:
        self.origin, self.context, self.result = origin, context, result

    def call(self, function: BuiltIn, pieces: list[Piece], mode: Mode) -> Piece:
        over_array = any(each.many and function.takes(at) in SINGLE_VALUES for at, each in enumerate(pieces))
        if over_array and mode is Mode.FORCED and BRANCH in function.required:
            self.result.note_doubt(f"it has {function.name} over an array, but was not entered as an array formula")
        if function.name in ("ROW", "COLUMN") and pieces:
            return self._row_or_column(function.name, pieces[0], mode)
        return self._SPECIAL.get(function.name, Calls._ordinary)(self, function, pieces, over_array)

    def _ordinary(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        if function.replacement and (over_array or not function.native):
            return self.replaced(function, pieces)
        if over_array:
            self.result.note_doubt(f"it gives {function.name} an array where one value is usual")
        return Piece(f"{function.name}({','.join(piece.text for piece in pieces)})", over_array, kind=function.result)

    def read(self, found: Range) -> Piece:
        """Writes a reference, and notes that the formula reads it."""
        sheet = self.context.sheets.get(found.sheet)
        if sheet is None:
            raise Unsupported("it refers to a sheet that is not a worksheet")
        top, left, bottom, right = found.area
        if max(0, min(bottom, sheet.last_row) - top) * max(0, min(right, sheet.last_column) - left) > LARGEST_RANGE:
            raise Unsupported(f"it refers to a range of more than {LARGEST_RANGE:,} cells")
        self.result.reads.append(found)
        return Piece(str(found), not found.one_cell, True, found)

    def python(self, name: str, *arguments: object) -> str:
        """Writes a call into Python that may raise a doubt."""
        self.result.callbacks.add("X." + name)
        return f"X.{name}({','.join(map(str, arguments))})"

    def number(self, piece: Piece) -> Piece:
        return piece if piece.kind is Kind.NUMBER else Piece(self.python("NUMBER", piece.text), kind=Kind.NUMBER)

    def summed(self, function: BuiltIn, piece: Piece) -> Piece:
        """SUM and similar functions skip text in a range, but convert text that they are given directly."""
        if piece.reference or (piece.kind is Kind.NUMBER and not piece.many):
            return piece
        if piece.many or piece.chosen:  # It may stand for a cell, as XLOOKUP's result does.
            return Piece(self.python("FILLED" if function.name == "COUNTA" else "CELLS", piece.text), many=True)
        if function.name == "COUNTA":
            return piece
        return Piece(self.python("COUNTED", piece.text)) if function.name == "COUNT" else self.number(piece)

    def _branching(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        if over_array:
            return self.replaced(function, pieces)
        first, *branches = pieces
        if function.name == "CHOOSE":
            choice = self.python("NUMBER", first.text)
        else:
            choice = first.text if first.kind is Kind.FLAG else self.python("FLAG", first.text)
        many = [piece for piece in branches if piece.many]
        addresses = [address_of(piece, self.context) for piece in branches]
        kinds = {piece.kind for piece in branches}
        return Piece(
            f"{function.name}({choice},{','.join(piece.text for piece in branches)})",
            bool(many),
            any(piece.reference for piece in many) if many else all(piece.reference for piece in branches),
            kind=kinds.pop() if len(kinds) == 1 and len(branches) > 1 else Kind.ANY,
            chosen=True,
            address=f"{function.name}({choice},{','.join(addresses)})" if all(addresses) else "",
            indirect=any(piece.indirect for piece in branches),
        )

    def replaced(self, function: BuiltIn, pieces: list[Piece]) -> Piece:
        """Writes a call to our own version of a function."""
        ranges = {at for at in range(len(pieces)) if function.takes_range(at)}
        texts = [kept(piece, self.context) if at in ranges else piece.whole() for at, piece in enumerate(pieces)]
        text = self.python(function.name, *texts)
        for at, piece in enumerate(pieces):
            if function.skips_errors and at in ranges and piece.indirect and piece.address:
                text = self._if_valid(piece.address, text)
        many = function.gives_array or any(piece.many for at, piece in enumerate(pieces) if at not in ranges)
        return Piece(text, many, kind=function.result)

    def _lookup(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        if isinstance(pieces[1].constant, str):
            self.result.note_doubt(f"it gives {function.name} a text where a range belongs")
        return self.replaced(function, pieces)

    def _sum_if(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        if len(pieces) == 3:
            pieces[2] = self._shaped_like(pieces[0], pieces[2])
        return self.replaced(function, pieces)

    def _shaped_like(self, model: Piece, piece: Piece) -> Piece:
        """SUMIF takes only the top left cell of the range that it adds up."""
        shape, found = model.range, piece.range
        if shape and found and shape.top_moves == shape.bottom_moves:
            top, left, _, _ = found.area
            area = Area(top, left, top + shape.area.height - 1, left + shape.area.width - 1)
            if area.bottom <= LAST_ROW and area.right <= LAST_COLUMN:
                return self.read(found._replace(area=area, bottom_moves=found.top_moves, one_cell=shape.one_cell))
        elif shape and found and _shape(shape) == _shape(found):
            return self.read(found)
        elif all(addresses := [address_of(each, self.context) for each in (piece, model)]):
            return self.at_address(self.python("SHAPED", *addresses))
        return self.read(found) if found else piece

    def _summary(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        references = [piece for piece in pieces if piece.reference]
        if references and all(map(_is_few, references)):
            return self._of_few(function, pieces)
        return self._ordinary(function, pieces, over_array)

    def _of_few(self, function: BuiltIn, pieces: list[Piece]) -> Piece:
        return Piece(self.python(function.name, *(piece.text for piece in pieces)), kind=Kind.NUMBER)

    def _sum(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        """The engine adds long ranges, unless their terms may cancel: it adds in another order, and keeps the noise."""
        if all(_is_few(piece) for piece in pieces if piece.reference):
            return self._of_few(function, pieces)
        if not all(piece.reference or piece.constant is not None for piece in pieces):
            return self.replaced(function, pieces)  # The form below would calculate the terms twice.
        terms = ",".join(piece.text for piece in pieces)
        if any(piece.range and is_too_large(piece.range, self.context) for piece in pieces):
            exact = self.python("DOUBT", literal("its terms cancel, and are too many for us to add one by one"))
        else:
            exact = self.python("SUM", *(piece.range.open_ended() if piece.range else piece.text for piece in pieces))
        return Piece(f"IF(X.CANCELS(SUM({terms}),MIN({terms})),{exact},SUM({terms}))", kind=Kind.NUMBER)

    def _of_flags(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        """AND and similar functions skip text in a cell, but not all text that they are given directly."""
        for at, piece in enumerate(pieces):
            if not piece.reference and piece.kind not in (Kind.NUMBER, Kind.FLAG):
                pieces[at] = Piece(self.python("LOGICAL", piece.text), piece.many)
        return self.replaced(function, pieces)

    def _prediction(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        """For one new point the result is one value, so that an IF around it still skips the branch that it does not take."""
        piece = self.replaced(function, pieces)
        if over_array or len(pieces) < 3 or pieces[2].many or pieces[2].omitted:
            return piece
        return Piece(f"X.FIRST({piece.text})", kind=Kind.NUMBER)

    def _index(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        source, indices = pieces[0], [piece.text for piece in pieces[1:]]
        if over_array or not source.reference:
            return self.replaced(function, pieces)
        if source.indirect and source.address:
            return self.at_address(self.python("INDEXED", source.address, *indices))
        # The engine takes a lone index for the row even in a range of one row, and gives other errors.
        found = source.range
        size = f"ROWS({source.text}),COLUMNS({source.text})"
        if found and found.top_moves == found.bottom_moves:
            size = f"{found.area.height},{found.area.width}"
        row = self.python("PLACE", 0, size, *indices)
        column = 1 if found and found.area.width == 1 else self.python("PLACE", 1, size, *indices)
        base = address_of(source, self.context)
        address = self.python("INDEXED", base, *indices) if base else ""
        return Piece(f"INDEX({source.text},{row},{column})", True, True, address=address, indirect=source.indirect)

    def at_address(self, address: str) -> Piece:
        """Writes a reference to the cells at a calculated address."""
        self.result.indirect = True
        return Piece(self._if_valid(address, f"INDIRECT({address})"), True, True, address=address, indirect=True)

    def _if_valid(self, address: str, text: str) -> str:
        """Passes on the error of an address that has one, which INDIRECT would turn into #VALUE!."""
        return f"IF({self.python('READ', address, self.origin.sheet, 'ROW()', 'COLUMN()')},{text})"

    def _singles(self, pieces: list[Piece]) -> list[str]:
        return [self.python("ONLY", piece.whole()) if piece.many else piece.text for piece in pieces]

    def _indirect(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        return self.at_address(self.python("TARGET", self.origin.sheet, *self._singles(pieces)))

    def _offset(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        if not (base := address_of(pieces[0], self.context)):
            raise Unsupported("it gives OFFSET something that we calculate as a value, not as a reference")
        sizes = [literal(OMITTED)] * (5 - len(pieces))
        return self.at_address(self.python("MOVED", base, *self._singles(pieces[1:]), *sizes))

    def _measure(self, name: str, piece: Piece) -> Piece:
        """Writes ROW, COLUMN, ROWS or COLUMNS so that it does not read the cells."""
        if piece.address:
            return Piece(self.python(f"{name}.OF", piece.address), kind=Kind.NUMBER)
        where = without_cells(piece.range, self.context) if piece.range else piece.text
        return Piece(f"{name}({where})", kind=Kind.NUMBER)

    def _row_or_column(self, name: str, piece: Piece, mode: Mode) -> Piece:
        """ROW and COLUMN of a range are arrays, but the engine gives only their first entry."""
        if not piece.reference:
            raise Unsupported(f"it gives {name} something that we calculate as a value, not as a reference")
        if not piece.many or mode is Mode.PLAIN:
            return self._measure(name, piece)
        count = self._measure(f"{name}S", piece)
        size = [count, Piece("1")] if name == "ROW" else [Piece("1"), count]
        return self.replaced(BUILT_INS["SEQUENCE"], [*size, self._measure(name, piece)])

    def _size(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        return self._measure(function.name, pieces[0])

    def _located(self, piece: Piece) -> str:
        return f"{address_of(piece, self.context) or literal('')},{kept(piece, self.context)}"

    def _subtotal(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        codes = 1 if function.name == "SUBTOTAL" else 2
        if over_array or not all(address_of(piece, self.context) for piece in pieces[codes:]):
            raise Unsupported(f"it gives {function.name} calculated values where a range belongs, or several codes")
        self.result.aggregates |= function.name == "AGGREGATE"
        arguments = [piece.text for piece in pieces[:codes]] + [self._located(piece) for piece in pieces[codes:]]
        return Piece(self.python(function.name, *arguments), kind=Kind.NUMBER)

    def _ranked(self, function: BuiltIn, pieces: list[Piece], over_array: bool) -> Piece:
        code, options, values, place = pieces
        if values.reference and not address_of(values, self.context):
            raise Unsupported("it gives AGGREGATE something that may be a range or an array")
        self.result.aggregates = True
        text = self.python(function.name, code.text, options.whole(), self._located(values), place.whole())
        return Piece(text, over_array, kind=Kind.NUMBER)

    # These functions are not written by `_ordinary`.
    _SPECIAL = (
        {"INDEX": _index, "INDIRECT": _indirect, "OFFSET": _offset, "SUM": _sum, "AGGREGATE.RANKED": _ranked}
        | dict.fromkeys(["IF", "CHOOSE"], _branching)
        | dict.fromkeys(["ROWS", "COLUMNS"], _size)
        | dict.fromkeys(["VLOOKUP", "HLOOKUP", "MATCH"], _lookup)
        | dict.fromkeys(["SUMIF", "AVERAGEIF"], _sum_if)
        | dict.fromkeys(["SUBTOTAL", "AGGREGATE"], _subtotal)
        | dict.fromkeys(["MIN", "MAX", "AVERAGE"], _summary)
        | dict.fromkeys(["AND", "OR", "XOR"], _of_flags)
        | dict.fromkeys(["TREND", "GROWTH"], _prediction)
    )


def _shape(found: Range) -> tuple[int, int, bool, bool]:
    return found.area.height, found.area.width, found.top_moves, found.bottom_moves


def _is_few(piece: Piece) -> bool:
    found = piece.range
    if not found:
        return not piece.many
    return found.top_moves == found.bottom_moves and found.area.height * found.area.width <= _FEW_CELLS
