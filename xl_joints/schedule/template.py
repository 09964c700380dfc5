"""The template for a survey of riveted joints."""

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


def schedule_template() -> bytes:
    table = Table(
        _HEADER.split(", "), list(zip(*(joint.split(", ") for joint in _JOINTS), strict=True)), range(len(_JOINTS))
    )
    written = ScheduleSheet(run_table(CATALOGUE["RIVET_CHECK"], table, "kN-mm", {}, {}), top=6, spare_rows=22)
    sheet, verdicts = written.sheet, written.verdicts
    failing = f'COUNTIF({verdicts},"NOT OK")'
    errors = f'(COUNTIF({verdicts},"ERROR")+SUMPRODUCT(--ISERROR({verdicts})))'
    overall = f'=IF({errors}>0,"ERROR in "&{errors}&" of the rows",'
    overall += f'IF({failing}>0,"NOT OK: "&{failing}&" of the joints failed","OK: every joint holds"))'
    note = "After Barkhausen, art. 232. Fill in the tinted cells; for more rows, insert some above the last and fill the formulas down."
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
