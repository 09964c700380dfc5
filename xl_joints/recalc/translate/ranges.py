"""Writes how a range reaches Python: as its cells, as a token for cached cells, or as its address."""

from xl_joints.recalc.calculate import engine
from xl_joints.recalc.calculate.builtins.values import LARGEST_ARRAY
from xl_joints.recalc.read.references import Range
from xl_joints.xlsx.addresses import LAST_ROW

from .pieces import Context, Piece, literal


def kept(piece: Piece, context: Context) -> str:
    """A fixed range goes to Python once, from a spare cell, however many look-ups read it."""
    found = piece.range
    if not found or found.one_cell or found.top_moves or is_too_large(found, context):
        return piece.whole()
    if found.bottom_moves:
        return _running(found, context)
    formula = f"X.KEEP({literal(piece.text)},{found.area.height},{found.open_ended()})"
    if formula not in context.kept and context.is_complete:
        return formula
    return f"{engine.sheet_name(context.cache_sheet)}!$A${context.kept.setdefault(formula, len(context.kept) + 1)}"


def is_too_large(found: Range, context: Context) -> bool:
    whole_columns = found.fixed and found.area.height == LAST_ROW
    height = context.sheets[found.sheet].last_row if whole_columns else found.area.height
    return height * found.area.width > LARGEST_ARRAY


def _running(found: Range, context: Context) -> str:
    """A range such as B$2:B2, filled down, sends only the rows that Python has not seen."""
    area = found.area
    name = literal(str(Range(found.sheet, area._replace(bottom=area.top))))
    height = f"ROWS({without_cells(found, context)})"
    corner = Range(found.sheet, area._replace(top=area.bottom, left=area.right), True, True, True)
    return f"X.GROW({name},{height},INDEX({found},X.NEW({name},{height}),1):{corner})"


def without_cells(found: Range, context: Context) -> Range:
    """Moves a range to an empty sheet, to ask only where it is. Otherwise =ROW(A3) in A3 would be circular."""
    return found._replace(sheet=context.empty_sheet)


def address_of(piece: Piece, context: Context) -> str:
    """Writes a formula that gives the address of a reference as a text. It is empty if that is not possible."""
    found = piece.range
    if not found:
        return piece.address
    if found.fixed:
        return literal(str(found))
    where = without_cells(found, context)
    height = found.area.height if found.top_moves == found.bottom_moves else f"ROWS({where})"
    return f"X.AREA({found.sheet},ROW({where}),{found.area.left},{height},{found.area.width})"
