"""Calculation sheets: their content as data, and the one layout that renders it."""

from .content.examples import EXAMPLES
from .content.templates import TEMPLATES
from .layout import lay_out
from .model import Sheet
from .saving import calculated_file

__all__ = ["EXAMPLES", "TEMPLATES", "build"]


def build(sheet: Sheet) -> bytes:
    """As an xlsx file, with its values stored."""
    book = lay_out(sheet)
    book.properties.title = sheet.title
    return calculated_file(book, sheet.name)
