"""Lays out the sheet Schedule for the screen and for paper."""

from xl_joints.sheets import style
from xl_joints.survey.columns import QUESTION, SOURCE
from xl_joints.xlsx.addresses import Area, cell_name, column_letters

from .running import LOAD_NOTE
from .workbook import ScheduleSheet

_WIDTHS = {"verdict": 13, "why": 50, "unchecked": 50, "problem": 60, SOURCE: 16, QUESTION: 80, LOAD_NOTE: 60}


def lay_out(written: ScheduleSheet) -> None:
    sheet, inputs, top = written.sheet, written.inputs, written.top
    widths = {written.column_of(name) - 1: width for name, width in _WIDTHS.items() if name in written.names}
    for column in range(written.area.right):
        heading = sheet.cell(top, column + 1).value or ""
        passed_through = column < written.own and not inputs.kind(column)
        longest = max(len(str(cell or "")) for cell in inputs.columns[column].cells[:500]) if passed_through else 0
        fitted = max(11, min(40, longest + 2), *(len(word) + 4 for word in heading.split() or [""]))
        sheet.column_dimensions[column_letters(column + 1)].width = widths.get(column, fitted)
    sheet.row_dimensions[top].height = 38
    sheet.auto_filter.ref = str(written.area)
    sheet.freeze_panes = cell_name(top + 1, 2)
    sheet.print_title_rows = f"{top}:{top}"
    style.one_page_wide(sheet, landscape=True)
    if "verdict" in written.names:
        style.colour_verdicts(sheet, str(written.cells_of(written.column_of("verdict"))))
    if written.schedule.utilisation is not None:
        # With every mode too, the page would be too small to read.
        sheet.print_area = str(Area(1, 1, written.area.bottom, written.column_of("why")))
