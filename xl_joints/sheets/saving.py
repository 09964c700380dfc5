"""Turns an openpyxl workbook of ours into a file that is the same at every build, and holds its values."""

import datetime as dt
import io
import re
import zipfile
from typing import Any
from weakref import WeakKeyDictionary

import openpyxl
from openpyxl.writer.excel import ExcelWriter

from xl_joints.recalc import with_values
from xl_joints.xlsx.addresses import Area
from xl_joints.xlsx.editing import Edit
from xl_joints.xlsx.package import Package

_FIRST_SHEET = "xl/worksheets/sheet1.xml"
_FONT_ORDER = ["b", "i", "strike", "u", "vertAlign", "sz", "color", "name", "family", "charset", "scheme"]
_ADDED_ROWS: WeakKeyDictionary[Any, list[tuple[Area, str]]] = WeakKeyDictionary()  # by openpyxl's sheet


def add_rows(sheet: Any, area: Area, xml: str) -> None:
    """Has these rows put into the sheet when it is saved. openpyxl must have a cell in the row above, and none in them."""
    _ADDED_ROWS.setdefault(sheet, []).append((area, xml))


def _with_added_rows(sheet: Any, xml: str) -> str:
    bottom, right = sheet.max_row, sheet.max_column
    for area, rows in _ADDED_ROWS[sheet]:
        if f'<row r="{area.top}"' in xml:
            raise ValueError(f"Row {area.top} of the sheet {sheet.title} was written twice.")
        end = xml.index("</row>", xml.index(f'<row r="{area.top - 1}"')) + len("</row>")
        xml = xml[:end] + rows + xml[end:]
        bottom, right = max(bottom, area.bottom), max(right, area.right)
    return re.sub('<dimension ref="[^"]*"', f'<dimension ref="{Area(1, 1, bottom, right)}"', xml, count=1)


def uncalculated_file(book: openpyxl.Workbook) -> bytes:
    return _package(book, "the new workbook").compressed()


def _package(book: openpyxl.Workbook, name: str) -> Package:
    book.properties.creator = "xl_joints"
    book.properties.created = book.properties.modified = dt.datetime(2000, 1, 1)
    buffer = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(buffer, "w")).save()
    edit = Edit(Package(buffer.getvalue(), name))
    edit["xl/styles.xml"] = re.sub("(?<=<font>).*?(?=</font>)", _in_excels_order, edit["xl/styles.xml"])
    # openpyxl calls an empty cell a number, which some programs then read as 0.
    edit[_FIRST_SHEET] = re.sub(r' t="n"(?= ?/>|></c>)', "", edit[_FIRST_SHEET])
    for sheet in (each for each in book.worksheets if each in _ADDED_ROWS):
        part = sheet.path.lstrip("/")
        edit[part] = _with_added_rows(sheet, edit[part])
    return edit.package.with_changes(edit.changes)


def _in_excels_order(font: re.Match[str]) -> str:
    """openpyxl lists a font's properties in another order than Excel's own schema has."""
    properties = re.findall(r"(<(\w+)[^>]*/>)", font[0])
    return "".join(xml for xml, name in sorted(properties, key=lambda each: _FONT_ORDER.index(each[1])))


def calculated_file(book: openpyxl.Workbook, name: str) -> bytes:
    # Without the add-in, a recalculation on opening would put #NAME? over the stored values. Excel does one if asked
    # to, or if an older version than itself seems to have calculated the file.
    book.calculation.fullCalcOnLoad = None
    book.calculation.calcId = 191029
    return with_values(_package(book, name))
