"""Calculates ADDRESS and HYPERLINK."""

import re
from typing import Any

from xl_joints.xlsx.addresses import LAST_COLUMN, LAST_ROW, column_letters, quoted_sheet

from .arguments import FLAG, NUMBER, SCALAR, TEXT
from .definition import OMITTED, built_in
from .values import VALUE, Doubt, to_text

_BARE_SHEET = re.compile(r"[^\W\d]\w*")
_LIKE_A_CELL = re.compile(r"[A-Z]{1,3}[0-9]+|(?:R[0-9]*)?(?:C[0-9]*)?|[RC][0-9].*|TRUE|FALSE", re.I)
_QUOTED_SHEET = re.compile(r"[0-9][^\[\]:]*|[^\[\]:]*[ $&'()+,;=-][^\[\]:]*")


def _sheet(name: str) -> str:
    if _BARE_SHEET.fullmatch(name) and not _LIKE_A_CELL.fullmatch(name):
        return name
    if not _QUOTED_SHEET.fullmatch(name):
        raise Doubt("it gives ADDRESS a sheet's name that Excel may or may not put in quotes")
    return quoted_sheet(name)


@built_in("ADDRESS", NUMBER, NUMBER, optional=[NUMBER, FLAG, TEXT], if_omitted={2: "1", 3: "TRUE"})
def address(row: float, column: float, kind: float = 1, a1_style: bool = True, sheet: str | None = None) -> Any:
    row, column, kind = int(row), int(column), int(kind)
    if not 1 <= kind <= 4:
        return VALUE
    if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN):
        if not a1_style and kind > 1:
            raise Doubt("it gives ADDRESS a relative R1C1 place that is not ahead")
        return VALUE
    fixed_row, fixed_column = kind <= 2, kind % 2 == 1
    if a1_style:
        cell = f"{'$' if fixed_column else ''}{column_letters(column)}{'$' if fixed_row else ''}{row}"
    else:
        cell = (f"R{row}" if fixed_row else f"R[{row}]") + (f"C{column}" if fixed_column else f"C[{column}]")
    return cell if sheet is None else f"{_sheet(sheet)}!{cell}"


@built_in("HYPERLINK", SCALAR, optional=[SCALAR])
def hyperlink(link: Any, label: Any = OMITTED) -> Any:
    """Returns what the cell shows. The link is never followed."""
    if len(to_text(link)) > 255 or (label == OMITTED and type(link) is not str):
        raise Doubt("it gives HYPERLINK a link that is not a text of at most 255 characters")
    return link if label == OMITTED else 0.0 if label is None else label
