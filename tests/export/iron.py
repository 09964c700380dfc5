"""Workbooks with our named LAMBDAs, calculated by IronCalc."""

import ironcalc
import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from xl_joints.core.errors import ERRORS_BY_TEXT, CellError
from xl_joints.export.lambdas import definitions


def with_names(path, functions):
    book = openpyxl.Workbook()
    for name, (formula, comment) in definitions(functions).items():
        book.defined_names[name] = DefinedName(name, attr_text=formula, comment=comment)
    book.save(path)
    return path


def load(path):
    return ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")


def put(model, sheet, row, column, value):
    if isinstance(value, bool):
        model.update_cell_with_bool(sheet, row, column, value)
    elif isinstance(value, CellError):
        model.set_user_input(sheet, row, column, f"={value}")
    elif isinstance(value, str) and value:
        model.update_cell_with_text(sheet, row, column, value)
    elif value in (None, ""):
        model.clear_cell_contents(sheet, row, column)
    else:
        model.update_cell_with_number(sheet, row, column, value)


def read(model, sheet, row, column):
    value = model.get_cell_value(sheet, row, column)
    return ERRORS_BY_TEXT.get(value, value) if isinstance(value, str) else value


def calls(path, rule, joints):
    """Each joint is a list of arguments, which go into cells. Gives each answer as a list of rows."""
    model, row, starts = load(with_names(path, [rule.name])), 1, []
    for arguments in joints:
        texts = []
        for column, value in enumerate(arguments, 1):
            rows = value if isinstance(value, list) else [[value]]
            for down, (cell,) in enumerate(rows):
                put(model, 0, row + down, column, cell)
            letter = get_column_letter(column)
            texts.append(f"{letter}{row}:{letter}{row + len(rows) - 1}" if len(rows) > 1 else f"{letter}{row}")
        model.set_user_input(0, row, 30, f"={rule.name}({','.join(texts)})")
        starts.append(row)
        row += 14
    model.evaluate()
    grids = (
        [[read(model, 0, start + down, column) for column in range(30, 65)] for down in range(13)] for start in starts
    )
    return [[kept for line in grid if (kept := [cell for cell in line if cell is not None])] for grid in grids]
