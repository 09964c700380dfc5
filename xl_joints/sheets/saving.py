"""Turns an openpyxl workbook of ours into a file that is the same at every build, and holds its values."""

import datetime as dt
import io
import zipfile

import openpyxl
from openpyxl.writer.excel import ExcelWriter

from xl_joints.recalc.single import with_values


def uncalculated_file(book: openpyxl.Workbook) -> bytes:
    book.properties.creator = "xl_joints"
    book.properties.created = book.properties.modified = dt.datetime(2000, 1, 1)
    buffer = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1)).save()
    return buffer.getvalue()


def calculated_file(book: openpyxl.Workbook, name: str) -> bytes:
    # Without the add-in, a recalculation on opening would put #NAME? over the stored values. Excel does one if asked
    # to, or if an older version than itself seems to have calculated the file.
    book.calculation.fullCalcOnLoad = None
    book.calculation.calcId = 191029
    return with_values(uncalculated_file(book), name)
