"""The template for a survey of riveted joints."""

from openpyxl.styles import PatternFill
from openpyxl.workbook.defined_name import DefinedName

from xl_joints.core.kinds import Number
from xl_joints.joints import CATALOGUE
from xl_joints.sheets import style, validation
from xl_joints.sheets.model import Input
from xl_joints.sheets.saving import calculated_file
from xl_joints.xlsx.addresses import Area

from .running import run_table
from .tables import Table
from .workbook import ScheduleSheet

TITLE = "Schedule of riveted joints, a row a joint"
_HEADER = "Joint, P [kN], rows, d [mm], thickness [mm], width [mm], s1 [MPa], s2 [MPa], t [MPa], planes, edge [mm], loss [mm], missing"
_JOINTS = [
    "Tie 1, 150, 1+2+3+3, 20, 14, 180, 100, 150, 80, 2, 40, 1.5, 1",
    "Tie 2, 90, 3x2, 20, 12, 140, 100, 150, 80, 2, 40, 0, 0",
    "Hanger, 40, 3x1, 18, 10, 70, 100, 150, 80, 1, 35, 1, 0",
]
# Plain formulas cannot read a pattern of rivets, so each spare row of the portable form is made for a common one.
_PATTERNS = "1, 2, 3, 4, 5, 6, 2x1, 4x1, 5x1, 6x1, 2x2, 4x2, 5x2, 6x2, 2x3, 3x3, 4x3, 1+2, 1+2+1, 1+2+2, 1+2+3, 1+2+3+4"
_NOTE = "Fill in the tinted cells; for more rows, insert some above the last and fill the formulas down."
_PORTABLE_NOTE = (
    "Each row is made for its pattern of rivets; for more joints, copy a whole row and insert it above the last."
)


def schedule_template(portable: bool = False) -> bytes:
    """`portable` prepares it for export, and does not export it."""
    table = Table(
        _HEADER.split(", "), list(zip(*(joint.split(", ") for joint in _JOINTS), strict=True)), range(len(_JOINTS))
    )
    schedule, patterns = run_table(CATALOGUE["RIVET_CHECK"], table, "kN-mm", {}, {}), _PATTERNS.split(", ")
    written = ScheduleSheet(schedule, top=6, spare_rows=len(patterns), prefilled=int(portable))
    sheet, verdicts = written.sheet, written.verdicts
    if portable:
        column = table.header.index("rows")
        for row, pattern in enumerate([*table.columns[column], *patterns], verdicts.top):
            sheet.cell(row, column + 1, pattern).fill = PatternFill()
    failing = f'COUNTIF({verdicts},"NOT OK")'
    errors = f'(COUNTIF({verdicts},"ERROR")+SUMPRODUCT(--ISERROR({verdicts})))'
    overall = f'=IF({errors}>0,"ERROR in "&{errors}&" of the rows",'
    overall += f'IF({failing}>0,"NOT OK: "&{failing}&" of the joints failed","OK: every joint holds"))'
    note = f"After Barkhausen, art. 232. {_PORTABLE_NOTE if portable else _NOTE}"
    for row, (text, look) in {1: (TITLE, style.TITLE), 2: (note, style.NOTE), 4: (overall, style.VERDICT_BAR)}.items():
        style.fill_row(sheet, row, [text], look)
        sheet.merge_cells(str(Area(row, 1, row, written.own)))
    for column, label in zip(range(1, 13, 3), ("Project", "By", "Checked", "Date"), strict=True):
        style.fill_row(sheet, 3, [label], style.LABEL, column)
        style.fill_row(sheet, 3, [None, None], style.INPUT_TEXT, column + 1)
        sheet.merge_cells(str(Area(3, column + 1, 3, column + 2)))
    sheet.row_dimensions[1].height, sheet.row_dimensions[4].height = 24, 20
    style.colour_verdicts(sheet, "A4")
    for column, (parameter, *_) in written.sources.items():
        name, kind, _ = parameter
        whole, zero = (kind.whole, kind.low == 0) if isinstance(kind, Number) else (False, False)
        sample, hint = (0, "") if kind.numeric else ("", kind.accepts())
        given = Input(name, kind.meaning, sample, hint=hint, whole=whole, zero=zero, optional=True)
        validation.restrict(sheet, str(verdicts._replace(left=column + 1, right=column + 1)), given)
    written.book.defined_names["out_verdict"] = DefinedName(
        "out_verdict", attr_text="Schedule!$A$4", comment="overall verdict"
    )
    return calculated_file(written.book, "schedule")
