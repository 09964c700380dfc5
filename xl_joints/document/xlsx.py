"""Writes a document as a worksheet that prints on A4."""

import io
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

from openpyxl.cell import Cell as SheetCell
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font
from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

from xl_joints.sheets import style
from xl_joints.sheets.charts import utilisation_chart
from xl_joints.sheets.saving import add_rows
from xl_joints.sheets.style import Look
from xl_joints.xlsx.addresses import Area, column_letters
from xl_joints.xlsx.cells import Formula, cell_xml, holding, row_xml
from xl_joints.xlsx.values import cut_to_fit, escaped_codes

from . import blocks, charts
from .blocks import PAGE_WIDTH, Block, Column, Role, Table, Tone
from .paper import fit_across, narrow_columns
from .texts import Cell, Live, Text, joined, listed

_UPRIGHT_PAGE_WIDTH = 100.0  # in characters
_CHARACTER_PIXELS, _FIGURE_PIXELS = 6.95, 280
_MOST_SORTED = 10_000
_TALLEST_ROW = 400  # in points
_UNRULED: Look = {"border": Border()}  # A line is ruled only while it is filled.


def _small(look: Look) -> Look:
    return {"font": Font(look["font"].name, 8, color=look["font"].color)}


_ROLES = {
    Role.LABEL: style.TEXT | style.INDENTED | _UNRULED,
    Role.WORDS: style.PLAIN | style.INDENTED | _small(style.PLAIN),
    Role.FIGURE: style.FIGURE | _UNRULED,
    Role.VERDICT: style.VERDICT | _UNRULED,
    Role.NOTE: style.CAUTIONS | style.INDENTED | _small(style.CAUTIONS),
    Role.INPUT: style.PLAIN | {"alignment": Alignment("center", "center", wrap_text=True)},
}
_TONES = {
    Tone.PLAIN: style.PLAIN,
    Tone.SMALL: style.CAUTIONS | _small(style.PLAIN),
    Tone.SOURCE: style.NOTE,
    Tone.FOOTNOTE: style.FOOTNOTE,
    Tone.CAUTION: style.CAUTIONS,
    Tone.WARNING: style.WARNING,
    Tone.BOOK: style.VERDICT_BAR,
}


def add_sheet(book: Any, title: str, document: Sequence[Block], landscape: bool = True) -> Any:
    """Adds the document to an openpyxl workbook, which `sheets.saving` must save. Its tables share the sheet's columns."""
    sheet = book.create_sheet(title)
    style.one_page_wide(sheet, landscape)
    _Writer(sheet, _flattened(document), PAGE_WIDTH if landscape else _UPRIGHT_PAGE_WIDTH).write()
    return sheet


def _flattened(document: Sequence[Block]) -> list[Block]:
    """Replaces the blocks that a worksheet makes of simpler ones."""
    found: list[Block] = []
    for block in document:
        match block:
            case blocks.Section():
                found += _flattened([blocks.Heading(block.heading), *block.opening, *block.body])
            case blocks.Banner():
                found += [block, *block.details]
            case blocks.Notes():
                found += [blocks.Paragraph(text, lead=f"{number}.") for number, text in enumerate(block.texts, 1)]
            case blocks.Remarks():
                marked = (f"{mark} {text.rstrip('.')}." for mark, text in block.by_mark.items())
                found.append(blocks.Paragraph(" ".join(marked), lead=block.lead))
            case blocks.Quantities():
                items = (joined(label, " ", value, unit and f" {unit}") for label, value, unit, _ in block.items)
                found.append(
                    blocks.Paragraph(joined(listed(((1, each) for each in items), "; "), "."), lead=block.lead)
                )
            case blocks.Working():
                steps = Column("Step", [line.meaning for line in block.lines], width=34)
                values = Column("Value", [line.value for line in block.lines], Role.FIGURE)
                sources = Column("Source", [line.source for line in block.lines])
                found.append(Table([steps, values, sources], len(block.lines)))
            case _:
                found.append(block)
    return found


def _look(table: Table, column: Column) -> Look:
    """A table of inputs has no room to indent its texts."""
    return style.PLAIN if table.has_inputs and column.role is not Role.INPUT else _ROLES[column.role]


class _Writer:
    def __init__(self, sheet: Any, document: list[Block], page_width: float) -> None:
        self.sheet, self.document, self.row = sheet, document, 1
        self.page_width, self.page_pixels = page_width, round(page_width * _CHARACTER_PIXELS)
        self.tables = [block for block in document if isinstance(block, Table)]
        own_widths = ([column.width for column in table.columns] for table in self.tables)
        self.widths = [max(each) for each in zip_longest(*own_widths, fillvalue=0.0)]
        if not any(table.has_inputs for table in self.tables):  # The title block needs four columns, and all the page.
            has_title_block = any(isinstance(block, blocks.TitleBlock) for block in document)
            self.widths += [14.0] * ((len(blocks.CAPTIONS) if has_title_block else 1) - len(self.widths))
            scale = max(1, page_width / sum(self.widths))
            self.widths = [width * scale for width in self.widths]
        self.right = len(self.widths)
        self.charts: list[tuple[int, blocks.Bars | blocks.Diagram]] = []  # each with its row

    def write(self) -> None:
        for column, width in enumerate(self.widths, 1):
            self.sheet.column_dimensions[column_letters(column)].width = width
        for block in self.document:
            self._block(block)
        page = Area(1, 1, self.row - 1, self.right)
        self.sheet.print_area = str(page)
        for table in (each for each in self.tables if each.has_inputs):
            text_columns = [number for number, each in enumerate(table.columns, 1) if each.role is not Role.INPUT]
            fit_across(self.sheet, page, text_columns, font_size=9)
        for row, chart in self.charts:
            self._chart(row, chart)

    def _block(self, block: Block) -> None:
        match block:
            case blocks.Title():
                self._across(block.text, style.TITLE, block.name, 24 if len(block.text) < 100 else 40)
            case blocks.Heading():
                self._across(block.text, style.SECTION)
            case blocks.TitleBlock():
                self._title_block(block)
            case blocks.Banner():
                style.colour_verdicts(self.sheet, f"A{self.row}")
                self._across(block.text, style.VERDICT_BAR, block.name, 30)
            case blocks.Paragraph():
                leads = [block.verdict and f"{block.verdict}: ", block.lead and f"{block.lead} "]
                self._across(joined(*leads, block.text), _TONES[block.tone], block.name)
            case Table():
                self._table(block)
            case blocks.Drawing():
                self._picture(block.png, block.caption)
            case blocks.Photograph():
                self._picture(block.content, block.caption)
            case blocks.Bars() | blocks.Diagram():
                self.charts.append((self.row, block))
                self._make_room(_FIGURE_PIXELS, block.caption)
            case _:
                raise TypeError(f"A worksheet cannot show a block of the kind {type(block).__name__}.")

    def _put(self, row: int, column: int, value: Cell, look: Look) -> None:
        cell = self.sheet.cell(row, column)
        if isinstance(value, str):
            cell.value = escaped_codes(cut_to_fit(value)) or None
            cell.data_type = "s" if value else "n"
        else:
            cell.value = f"={value.formula}" if isinstance(value, Live) else value
        style.dress(cell, look)

    def _box(self, area: Area, text: Text, look: Look, name: str = "") -> None:
        for column in range(area.left, area.right + 1):
            self._put(area.top, column, text if column == area.left else None, look)
        if area.width > 1:
            self.sheet.merge_cells(str(area))
        if name:
            cell = f"{quote_sheetname(self.sheet.title)}!${column_letters(area.left)}${area.top}"
            self.sheet.parent.defined_names[name] = DefinedName(name, attr_text=cell)

    def _across(self, text: Text, look: Look, name: str = "", height: float = 0) -> None:
        """Writes a line across the page. A spreadsheet does not fit the height of merged cells by itself."""
        self._box(Area(self.row, 1, self.row, self.right), text, look, name)
        font = look["font"]
        lines = style.lines(text.like if isinstance(text, Live) else text, self.page_width, font.sz, font.b)
        needed = max(15, style.LINE_HEIGHT * font.sz / 9 * lines + 3)
        self.sheet.row_dimensions[self.row].height = height or min(_TALLEST_ROW, needed)
        self.row += 1

    def _title_block(self, block: blocks.TitleBlock) -> None:
        edges = [1, 2, max(3, (self.right + 2) // 2), max(4, self.right), max(4, self.right) + 1]
        if self.page_width < PAGE_WIDTH:  # An upright page has narrow first columns, which together hold the project.
            edges = [1, *range(self.right - 2, self.right + 2)]
        for caption, left, beyond in zip(blocks.CAPTIONS, edges, edges[1:], strict=False):
            name, entry = block.name and f"{block.name}_{caption.lower()}", block.entries.get(caption, "")
            self._box(Area(self.row, left, self.row, beyond - 1), caption, style.COLUMN)
            self._box(Area(self.row + 1, left, self.row + 1, beyond - 1), entry, style.INPUT_TEXT, name)
        self.sheet.row_dimensions[self.row + 1].height = 26
        self.sheet.row_dimensions[self.row + 2].height = 5
        self.row += 3

    def _table(self, table: Table) -> None:
        sheet, top = self.sheet, self.row
        self._headings(table)
        if len(self.tables) == 1:
            sheet.print_title_rows = f"{top}:{top}"
        self.row = top + table.lines + 1
        if not table.lines:
            return
        area = Area(top + 1, 1, top + table.lines, len(table.columns))
        own_line = f"(ROW()-ROW($A${top}))"
        line, hidden = self._sorting(table.order, own_line, area) if table.order else (own_line, [])
        columns = [self._column_xml(table, number, area, line) for number in range(1, area.right + 1)] + hidden
        rows = (row_xml(row, "".join(cells)) for row, cells in enumerate(zip(*columns, strict=True), area.top))
        add_rows(sheet, area._replace(right=self.right + len(hidden)), "".join(rows))
        verdicts = [number for number, each in enumerate(table.columns, 1) if each.role is Role.VERDICT]
        for number in verdicts:
            style.colour_verdicts(sheet, str(area._replace(left=number, right=number)))
        telling = [*range(1, min(area.right, 3) + 1), *verdicts]
        is_filled = "&".join(f"${column_letters(number)}{area.top}" for number in telling) + '<>""'
        sheet.conditional_formatting.add(str(area), FormulaRule([is_filled], border=style.TEXT["border"]))  # type: ignore[no-untyped-call]

    def _sorting(self, order: Callable[[str], str], line: str, area: Area) -> tuple[str, list[list[str]]]:
        """Returns a formula for the line that each row shows, and the XML of the two hidden columns that find it."""
        key, found = column_letters(self.right + 1), column_letters(self.right + 2)
        self.sheet.column_dimensions[key].hidden = self.sheet.column_dimensions[found].hidden = True
        formulas = {  # A key ends in its line's number, so no two are equal.
            key: f"({order(line)})*{_MOST_SORTED}+{line}",
            found: f"MOD(SMALL(${key}${area.top}:${key}${area.bottom},{line}),{_MOST_SORTED})",
        }
        rows = range(area.top, area.bottom + 1)
        hidden = [[cell_xml(at, row, *holding(Formula(text))) for row in rows] for at, text in formulas.items()]
        return f"INDEX(${found}${area.top}:${found}${area.bottom},{line})", hidden

    def _headings(self, table: Table) -> None:
        lines = 1
        for number, (column, width) in enumerate(zip(table.columns, self.widths, strict=False), 1):
            look = style.HEADING | {"alignment": _look(table, column)["alignment"]}
            self._put(self.row, number, column.heading_with_unit, look)
            lines = max(lines, style.lines(column.heading_with_unit, width - 1, bold=True))
        self.sheet.row_dimensions[self.row].height = style.LINE_HEIGHT * lines + 4
        if table.has_inputs:
            narrow_columns(self.sheet, self.row, self.widths[: len(table.columns)])

    def _column_xml(self, table: Table, number: int, area: Area, line: str) -> list[str]:
        """openpyxl would take several times as long over the cells of a long table."""
        column = table.columns[number - 1]
        cells, look = column.cells, _look(table, column)
        if callable(cells):
            cells = [Live(cells(line))] * area.height
        usual = "General" if column.decimals is None else f"#,##0.{'0' * column.decimals}".rstrip(".")
        styles = {form: self._style(look, form) for form in sorted({usual, *column.formats.values()})}
        letters, written = column_letters(number), []
        for place, cell in enumerate(cells):
            value = Formula(cell.formula) if isinstance(cell, Live) else cell
            parts = holding(
                cut_to_fit(value) if type(value) is str else value, styles[column.formats.get(place, usual)]
            )
            written.append(cell_xml(letters, area.top + place, *parts))
        return written

    def _style(self, look: Look, number_format: str) -> str:
        """Returns the attribute that gives a cell this look."""
        style.dress(cell := SheetCell(self.sheet, 1, 1), look)
        cell.number_format = number_format
        return f' s="{cell.style_id}"'

    def _picture(self, content: bytes, caption: str) -> None:
        picture = Image(io.BytesIO(content))
        scale = min(1, self.page_pixels / picture.width, _FIGURE_PIXELS / picture.height)
        picture.width, picture.height = round(picture.width * scale), round(picture.height * scale)
        self.sheet.add_image(picture, f"A{self.row}")
        self._make_room(picture.height, caption)

    def _chart(self, at_row: int, block: blocks.Bars | blocks.Diagram) -> None:
        """The chart's data stands in hidden rows below the printed page."""
        top, size = self.row + 2, (self.page_pixels, _FIGURE_PIXELS)
        rows = charts.bar_data(block) if isinstance(block, blocks.Bars) else charts.diagram_data(block, top, size)
        data = Area(top, 1, top + len(rows) - 1, len(rows[0]))
        self.row = data.bottom
        for row, cells in enumerate(rows, data.top):
            self.sheet.row_dimensions[row].hidden = True
            for column, value in enumerate(cells, data.left):
                if value is not None:
                    self._put(row, column, value, {})
        if isinstance(block, blocks.Bars):
            chart = utilisation_chart(self.sheet, data, 0.85)
        else:
            chart = charts.diagram_chart(block, self.sheet, top, size)
        chart.width, chart.height = (pixels * 2.54 / 96 for pixels in size)
        self.sheet.add_chart(chart, f"A{at_row}")

    def _make_room(self, pixels: float, caption: str) -> None:
        self.sheet.row_dimensions[self.row].height = pixels * 0.75 + 4
        self.row += 1
        if caption:
            self._across(caption, style.NOTE)
