"""Lays out the sheet Schedule for the screen and for paper."""

from typing import NamedTuple

from xl_joints.core.kinds import Flag, Number
from xl_joints.recalc import with_values
from xl_joints.sheets import style
from xl_joints.sheets.saving import uncalculated_file
from xl_joints.survey.columns import QUESTION, SOURCE
from xl_joints.xlsx.addresses import Area, cell_name, column_letters
from xl_joints.xlsx.editing import Edit
from xl_joints.xlsx.package import Package

from .running import LOAD_NOTE, RATING
from .workbook import ScheduleSheet

_WIDTHS = {"verdict": 13, "why": 70, "unchecked": 170, "problem": 60, SOURCE: 16, QUESTION: 80, LOAD_NOTE: 70}
_PAGE = 140  # the characters across A4 on its side
_LEAST_WORDS = 22
_ROWS_MEASURED = 500


class Shown(NamedTuple):
    """A column of Schedule as it is printed on the first sheet. Only a figure has a `form`."""

    heading: str
    column: int
    width: float
    form: str = ""


def label_column(written: ScheduleSheet) -> int | None:
    """The first of the user's columns, if it names the joints."""
    return None if written.inputs.kind(0) else 1


def shown_results(written: ScheduleSheet) -> list[Shown]:
    """The results that a reader wants first, under headings in words."""
    rule, system = written.schedule.rule, written.schedule.system
    short = {"capacity": "Capacity", "utilisation": "Utilisation", "governs": "Governed by"}
    if "utilisation" in rule.places:
        results = [rule.results[rule.places[name]] for name in short if name in rule.places]
    else:
        results = [rule.results[at] for at in dict.fromkeys([*rule.default_places, *range(len(rule.first_results))])]
    shown = []
    for name, kind, _ in (each for each in results if not isinstance(each.kind, Flag) and each.name != "unchecked"):
        words, unit = short.get(name) or kind.meaning.partition(";")[0], system.label(kind.dimension)
        heading = words[0].upper() + words[1:] + (f" [{unit}]" if unit else "")
        if isinstance(kind, Number) and not kind.many:
            form = "General" if kind.whole else "#,##0.0" if str(kind) in ("force", "moment", "stress") else "0.000"
            shown.append(Shown(heading, written.column_of(name), 10.5 if name in short else 14, form))
        else:
            shown.append(Shown(heading, written.column_of(name), 18))
    if RATING in written.names:
        shown.append(Shown("Rating", written.column_of(RATING), 8, "0.00"))
    return shown


def lay_out(written: ScheduleSheet) -> None:
    sheet, top = written.sheet, written.top
    widths = {written.column_of(name): width for name, width in _WIDTHS.items() if name in written.names}
    for column in range(1, written.area.right + 1):
        words = (sheet.cell(top, column).value or "").split()
        fitted = max([11, *(len(word) + 4 for word in words)])
        sheet.column_dimensions[column_letters(column)].width = widths.get(column, fitted)
    sheet.row_dimensions[top].height = 38
    sheet.auto_filter.ref = str(written.area)
    sheet.freeze_panes = cell_name(top + 1, 2)
    sheet.print_title_rows = f"{top}:{top}"
    style.one_page_wide(sheet, landscape=True)
    if "verdict" in written.names:
        style.colour_verdicts(sheet, str(written.cells_of(written.column_of("verdict"))))


def fit_to_paper(written: ScheduleSheet, with_results: bool) -> None:
    """Narrows the inputs under upright headings. What is still too wide goes on to a further page, and is not shrunk."""
    sheet, inputs, sizes = written.sheet, written.inputs, written.sheet.column_dimensions
    _narrow_inputs(written)
    right = written.own
    if with_results:
        right = written.column_of("why") if written.schedule.utilisation is not None else written.area.right
    sheet.print_area = str(Area(1, 1, written.area.bottom, right))
    words = [sizes[column_letters(place + 1)] for place in range(written.own) if not inputs.kind(place)]
    spare = _PAGE - sum(sizes[column_letters(column)].width for column in range(1, right + 1))
    for size in (wide := [each for each in words if each.width > _LEAST_WORDS]):  # Text can wrap; figures cannot.
        size.width = max(_LEAST_WORDS, size.width + min(0, spare) / len(wide))
    across = sum(sizes[column_letters(column)].width for column in range(1, right + 1))
    sheet.oddFooter.left.size = sheet.oddFooter.right.size = 9
    if across > (_PAGE if with_results else _PAGE * 9 / 8.3):  # Results are in 8 pt, and inputs in 9.
        sheet.sheet_properties.pageSetUpPr.fitToPage = False
        sheet.page_setup.pageOrder, sheet.print_title_cols = "overThenDown", "A:A"
    sheet.oddHeader.left.text, sheet.oddHeader.left.size = "The joints" if with_results else "The joints' inputs", 11
    sheet.page_margins.top, sheet.page_margins.header = 0.65, 0.35


def _narrow_inputs(written: ScheduleSheet) -> None:
    sheet, inputs, sizes = written.sheet, written.inputs, written.sheet.column_dimensions
    rows, upright = range(min(_ROWS_MEASURED, len(written.schedule.survey))), [""]
    for place in range(written.own):
        values = (inputs.value(place, row) for row in rows)
        longest = max((len(f"{each:.6g}" if type(each) is float else str(each or "")) for each in values), default=0)
        width = max(5.2, min(34, longest + 2))
        heading = sheet.cell(written.top, place + 1)
        if width < max(map(len, (heading.value or "").split()), default=0) + 3 or width < 9:
            heading.alignment = style.UPRIGHT
            upright.append(heading.value or "")
        sizes[column_letters(place + 1)].width = width
    sheet.row_dimensions[written.top].height = min(240, max(38, 5.4 * max(map(len, upright)) + 12))


def file_of(written: ScheduleSheet, name: str) -> bytes:
    """The workbook with its values stored, wherever Schedule stands among its sheets."""
    book = written.book
    # Without the add-in, a recalculation on opening would put #NAME? over the stored values.
    book.calculation.fullCalcOnLoad, book.calculation.calcId = None, 191029
    edit, part = Edit(Package(uncalculated_file(book), name)), f"xl/worksheets/sheet{book.index(written.sheet) + 1}.xml"
    edit[part] = written.rows.put_into(edit[part])
    return with_values(edit.package.changed(edit.changes), name)
