"""Turns an openpyxl workbook of ours into a file that is the same at every build, and holds its values."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable

import openpyxl
from openpyxl.writer.excel import ExcelWriter

from xl_joints.recalc import with_values
from xl_joints.xlsx.editing import Edit
from xl_joints.xlsx.package import Package

_FIRST_SHEET = "xl/worksheets/sheet1.xml"
_FONT_ORDER = ["b", "i", "strike", "u", "vertAlign", "sz", "color", "name", "family", "charset", "scheme"]


def uncalculated_file(book: openpyxl.Workbook, first_sheet: Callable[[str], str] = str) -> bytes:
    """`first_sheet` may change that sheet's XML."""
    book.properties.creator = "xl_joints"
    book.properties.created = book.properties.modified = dt.datetime(2000, 1, 1)
    buffer = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(buffer, "w")).save()
    edit = Edit(Package(buffer.getvalue(), "the new workbook"))
    edit["xl/styles.xml"] = re.sub("(?<=<font>).*?(?=</font>)", _in_excels_order, edit["xl/styles.xml"])
    # openpyxl calls an empty cell a number, which some programs then read as 0.
    edit[_FIRST_SHEET] = first_sheet(re.sub(r' t="n"(?= ?/>|></c>)', "", edit[_FIRST_SHEET]))
    return edit.package.changed(edit.changes)


def _in_excels_order(font: re.Match[str]) -> str:
    """openpyxl lists a font's properties in another order than Excel's own schema has."""
    properties = re.findall(r"(<(\w+)[^>]*/>)", font[0])
    return "".join(xml for xml, name in sorted(properties, key=lambda each: _FONT_ORDER.index(each[1])))


def calculated_file(book: openpyxl.Workbook, name: str, first_sheet: Callable[[str], str] = str) -> bytes:
    # Without the add-in, a recalculation on opening would put #NAME? over the stored values. Excel does one if asked
    # to, or if an older version than itself seems to have calculated the file.
    book.calculation.fullCalcOnLoad = None
    book.calculation.calcId = 191029
    return with_values(uncalculated_file(book, first_sheet), name)
