"""How our sheets look."""

from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from xl_joints.core.sheet import BOOK_WRONG
from xl_joints.core.verdicts import Verdict

from .look import DISCLAIMER as DISCLAIMER
from .look import GREY as GREY
from .look import NAVY as NAVY
from .look import RED as RED

Look = dict[str, Any]  # a cell's font, fill, border and alignment, by openpyxl's names
LINE_HEIGHT = 12.0
_HAIR = Side("thin", color="D9DEE4")
_BOX = Side("thin", color="C9B873")


def _look(
    size: float = 9,
    colour: str = "1F2933",
    fill: str = "",
    border: Border | None = None,
    align: str = "left",
    **font: Any,
) -> Look:
    look = {
        "font": Font("Arial", size, color=colour, **font),
        "alignment": Alignment(align, "center", wrap_text=True, indent=int(align == "right")),
    }
    return look | ({"fill": PatternFill("solid", fill)} if fill else {}) | ({"border": border} if border else {})


_RULED = Border(bottom=_HAIR)
_BOXED = Border(_BOX, _BOX, _BOX, _BOX)
TITLE = _look(14, NAVY, bold=True)
NOTE = _look(8, GREY, italic=True)
PLAIN = _look()
LABEL = _look(8, GREY, align="right")
VERDICT_BAR = _look(11, fill="EEF1F5", bold=True)
WARNING = _look(9, RED, bold=True)
HEADING = _look(9, "FFFFFF", NAVY, bold=True)
COLUMN = _look(8, GREY, "EEF1F5", bold=True)
COLUMN_RIGHT = _look(8, GREY, "EEF1F5", align="right", bold=True)
STRONG = _look(border=_RULED, bold=True)
TEXT = _look(border=_RULED)
SMALL = _look(8, GREY, border=_RULED)
HINT = _look(8, GREY, italic=True) | {"alignment": Alignment("left", "center")}
VALUE = _look(border=_RULED, align="right", bold=True)
FIGURE = _look(border=_RULED, align="right")
VERDICT = _look(8, border=_RULED, align="center", bold=True)
ROW_VERDICT = _look(border=_RULED, bold=True) | {"alignment": Alignment("center", "center", shrink_to_fit=True)}
REASON = _look(fill="EEF1F5")
REMARK = _look(border=_RULED, italic=True)
REFERENCE = _look(7.5, GREY, border=_RULED) | {"alignment": Alignment("right", "center")}
FOOTNOTE = _look(7.5, GREY)
SECTION = _look(9, NAVY, "E3EAF4", bold=True)
INPUT = _look(colour="0B3D91", fill="FFF8D6", border=_BOXED, align="right", bold=True)
INPUT_TEXT = _look(colour="0B3D91", fill="FFF8D6", border=_BOXED)
_ONE_LINE = {"alignment": Alignment("left", "center", shrink_to_fit=True)}
UNIT, INPUT_UNIT = TEXT | _ONE_LINE, INPUT_TEXT | _ONE_LINE
CAUTIONS = _look(colour="7A5200") | {"alignment": Alignment("left", "top", wrap_text=True)}
FLUSH_RIGHT = {"alignment": Alignment("right", "center")}
UPRIGHT = Alignment("center", "center", 90)
INDENTED = {"alignment": Alignment("left", "center", wrap_text=True, indent=1)}
ASIDE = _look(8, GREY) | {"alignment": Alignment("left", "center")}


def dress(cell: Any, look: Look) -> None:
    """openpyxl hashes a font or a fill anew for each cell, which is slow, so their numbers in the workbook are kept."""
    known = vars(cell.parent.parent).setdefault("_dressed", {})
    for name, value in look.items():
        if id(value) in known and cell._style is not None:
            setattr(cell._style, name + "Id", known[id(value)][0])
        else:
            setattr(cell, name, value)
            known[id(value)] = getattr(cell._style, name + "Id"), value


def fill_row(sheet: Worksheet, row: int, values: list[Any], look: Look, first_column: int = 1) -> None:
    for column, value in enumerate(values, first_column):
        dress(sheet.cell(row, column, value), look)


def _ems(character: str) -> float:
    """Its width in Arial, roughly."""
    if character in " iljtfI.,:;'′″·()/[]r-":
        return 0.3
    if "₀" <= character <= "ₜ" or character in "²³":
        return 0.4
    return 0.8 if character in "mwMW√" else 0.69 if character.isupper() else 0.56


def lines(text: str, width: float, size: float = 9, bold: bool = False) -> int:
    """How many lines a text takes in a column. Spreadsheets do not fit merged cells or formulas' rows by themselves."""
    room = (width * 7 - 4) * 0.75 / size / (1.09 if bold else 1.02)
    count, used = 1, -_ems(" ")
    for word in text.split(" "):
        own = sum(map(_ems, word))
        if used > 0 and used + _ems(" ") + own > room:
            count, used = count + 1, -_ems(" ")
        more, used = divmod(used + _ems(" ") + own, room)
        count += int(more)
    return count


def colour_verdicts(sheet: Worksheet, cells: str, whole_row: bool = False) -> None:
    """By the words that a cell starts with, or the first of its row, so that colour is never the only sign."""
    first = ("$" if whole_row else "") + cells.partition(":")[0]
    for words, ink, paper in [
        ((Verdict.OK,), "146C2E", "DCF2E1"),
        ((Verdict.MARGINAL, Verdict.CHECK_INPUT, "differs", "rounded"), "7A5200", "FFE9B3"),
        ((Verdict.NOT_OK, Verdict.ERROR, BOOK_WRONG), RED, "FADCD9"),
    ]:
        test = ",".join(f'LEFT({first},{len(word)})="{word}"' for word in words)
        rule = FormulaRule([f"OR({test})"], font=Font(color=ink), fill=PatternFill("solid", bgColor=paper))  # type: ignore[no-untyped-call]
        sheet.conditional_formatting.add(cells, rule)


def embolden(sheet: Worksheet, cell: str, test: str) -> None:
    sheet.conditional_formatting.add(cell, FormulaRule([test], font=Font(bold=True, color=NAVY)))  # type: ignore[no-untyped-call]


def one_page_wide(sheet: Worksheet, landscape: bool = False) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.4, 0.23, 0.35, 0.5, 0.25
    footer: Any = sheet.oddFooter
    footer.left.text, footer.right.text = "&F", "Page &P of &N"
    footer.left.size = footer.right.size = 8
