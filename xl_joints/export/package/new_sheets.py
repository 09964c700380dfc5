"""Adds a plain worksheet to the copy."""

import re
from itertools import count
from typing import Any

from xl_joints.xlsx.addresses import column_letters, quoted_sheet
from xl_joints.xlsx.cells import cell_xml, holding, row_xml
from xl_joints.xlsx.editing import MAIN_NAMESPACE, RELATION_TYPES, SPREADSHEET_TYPES, XML_DECLARATION, Edit, appended
from xl_joints.xlsx.values import escaped
from xl_joints.xlsx.workbook import Workbook

Cells = dict[int, list[tuple[int, Any]]]  # column and value, by row


def unused_title(workbook: Workbook, title: str) -> str:
    titles = (f"{title} {number or ''}".strip() for number in count())
    return next(each for each in titles if workbook.sheet_number(each) is None)


def add_names(workbook: Workbook, edit: Edit, names: str) -> None:
    xml = edit[workbook.part]
    if not re.search(r"<(\w+:)?definedNames[\s/>]", xml):
        before = list(re.finditer(r"</(\w+:)?(?:sheets|functionGroups|externalReferences)\s*>", xml))[-1]
        xml = f"{xml[: before.end()]}<{before[1] or ''}definedNames/>{xml[before.end() :]}"
    edit[workbook.part] = appended(xml, "definedNames", names)


def add_sheet(workbook: Workbook, edit: Edit, title: str, cells: Cells, widths: list[int], hidden: bool) -> None:
    """Neither kind prints: a visible one has an empty cell of a hidden column for its print area."""
    if not hidden:
        place = len(re.findall(r"<(?:\w+:)?sheet\s", edit[workbook.part]))
        nothing = f"{escaped(quoted_sheet(title))}!${column_letters(len(widths) + 1)}$1"
        add_names(
            workbook, edit, f'<definedName name="_xlnm.Print_Area" localSheetId="{place}">{nothing}</definedName>'
        )
    relation = edit.add(
        edit.unused_name("xl/worksheets/joints{}.xml"),
        _sheet_xml(cells, widths, ends_hidden=not hidden),
        f"{SPREADSHEET_TYPES}.worksheet+xml",
        workbook.part,
        f"{RELATION_TYPES}/worksheet",
    )
    number = 1 + max(map(int, re.findall(r"""sheetId\s*=\s*["']([0-9]{1,9})""", edit[workbook.part])), default=0)
    state = ' state="hidden"' * hidden
    edit[workbook.part] = appended(
        edit[workbook.part],
        "sheets",
        f'<sheet xmlns:r="{RELATION_TYPES}" name="{title}" sheetId="{number}"{state} r:id="{relation}"/>',
    )


def _sheet_xml(cells: Cells, widths: list[int], ends_hidden: bool) -> bytes:
    rows = "".join(
        row_xml(row, "".join(cell_xml(column_letters(column), row, *holding(value)) for column, value in cells[row]))
        for row in sorted(cells)
    )
    columns = "".join(
        f'<col min="{at}" max="{at}" width="{each}" customWidth="1"/>' for at, each in enumerate(widths, 1)
    )
    columns += f'<col min="{len(widths) + 1}" max="{len(widths) + 1}" width="9" hidden="1"/>' * ends_hidden
    return (
        f'{XML_DECLARATION}<worksheet xmlns="{MAIN_NAMESPACE}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<cols>{columns}</cols><sheetData>{rows}</sheetData><pageSetup fitToHeight="0" orientation="landscape"/></worksheet>'
    ).encode()
