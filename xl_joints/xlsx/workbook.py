"""Reads what a workbook holds besides its cells: sheets, names, tables, number formats and shared strings."""

import re
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element

from xl_joints.files import FileError

from .addresses import Area, Place, cell_name, read_area, read_cell, unquoted_sheet
from .package import Package
from .values import rich_text, unescaped_codes

_BUILT_IN = {9: "0%", 10: "0.00%"} | dict.fromkeys([*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)], "d")


class Sheet(NamedTuple):
    name: str
    part: str | None  # None for a chart sheet or a macro sheet


class Name(NamedTuple):
    name: str
    sheet: int | None
    formula: str
    comment: str


class Table(NamedTuple):
    sheet: int
    area: Area
    header_rows: int
    total_rows: int
    columns: list[str]
    filtered: bool


def whole_number(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,9}", text) else default


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = next(iter(package.related("", "officeDocument")), "")
        self.tree = package.tree(self.part) if self.part else Element("")
        if self.tree.tag != "workbook":
            raise FileError(f"{package.name} holds no workbook: it is another kind of file, or it is damaged.")
        self.relations = package.relations(self.part)
        self.sheets = [self._sheet(element) for element in self.tree.iterfind("sheets/sheet")]
        self._sheet_numbers = {sheet.name.lower(): number for number, sheet in enumerate(self.sheets)}
        parts = [sheet.part for sheet in self.sheets if sheet.part]
        if not self.sheets or len(self._sheet_numbers) < len(self.sheets) or len(set(parts)) < len(parts):
            raise package.damaged("its list of sheets is empty or has one twice")
        self.names: dict[tuple[int | None, str], Name] = {}
        for element in self.tree.iterfind("definedNames/definedName"):
            scope = whole_number(element.get("localSheetId"), -1)
            sheet = None if scope < 0 else scope
            name = Name(element.get("name", ""), sheet, element.text or "", element.get("comment", ""))
            self.names[name.sheet, name.name.lower()] = name
        self.dates_from_1904 = self._setting("workbookPr", "date1904") in ("1", "true")
        self.rounds_as_shown = self._setting("calcPr", "fullPrecision") in ("0", "false")

    def _setting(self, tag: str, attribute: str) -> str | None:
        element = self.tree.find(tag)
        return None if element is None else element.get(attribute)

    def _sheet(self, element: Element) -> Sheet:
        relation = self.relations.get(element.get("id", ""))
        if relation is None and element.get("id"):
            raise self.package.damaged(f"the sheet {element.get('name')} is missing")
        part = relation.target if relation and relation.kind == "worksheet" else None
        return Sheet(unescaped_codes(element.get("name", "")), part)

    def sheet_number(self, name: str) -> int | None:
        return self._sheet_numbers.get(name.lower())

    def name(self, name: str, sheet: int | None) -> Name | None:
        """Finds a name as a formula on that sheet would: the sheet's own names come first."""
        return self.names.get((sheet, name.lower())) or self.names.get((None, name.lower()))

    def address(self, place: Place) -> str:
        return f"{self.sheets[place.sheet].name}!{cell_name(place.row, place.column)}"

    def place(self, address: str) -> Place | None:
        """Finds the cell that an address such as `Sheet!A1` means."""
        sheet_name, _, cell = address.strip().rpartition("!")
        sheet, found = self.sheet_number(unquoted_sheet(sheet_name)), read_cell(cell)
        return Place(sheet, *found) if sheet is not None and found and self.sheets[sheet].part else None

    @cached_property
    def tables(self) -> dict[str, Table]:
        tables = {}
        for number, sheet in enumerate(self.sheets):
            for part in self.package.related(sheet.part, "table") if sheet.part else []:
                tree = self.package.tree(part)
                if area := read_area(tree.get("ref", "")):
                    tables[tree.get("displayName", tree.get("name", "")).lower()] = Table(
                        number,
                        area,
                        whole_number(tree.get("headerRowCount"), 1),
                        whole_number(tree.get("totalsRowCount"), 0),
                        [unescaped_codes(column.get("name", "")).lower() for column in tree.iter("tableColumn")],
                        tree.find("autoFilter/filterColumn/*") is not None,
                    )
        return tables

    @cached_property
    def hidden_sheets(self) -> set[int]:
        states = (element.get("state", "visible") for element in self.tree.iterfind("sheets/sheet"))
        return {number for number, state in enumerate(states) if state != "visible"}

    @cached_property
    def number_formats(self) -> dict[int, str]:
        """Gives each cell style's format. Of a built-in one, it tells only whether that is a date or a percentage."""
        for part in self.package.related(self.part, "styles"):
            tree = self.package.tree(part)
            codes = {each.get("numFmtId"): each.get("formatCode", "") for each in tree.iterfind("numFmts/numFmt")}
            return {
                style: codes.get(number) or _BUILT_IN.get(whole_number(number, 0), "")
                for style, number in enumerate(each.get("numFmtId") for each in tree.iterfind("cellXfs/xf"))
            }
        return {}

    @cached_property
    def strings_part(self) -> str | None:
        return next(iter(self.package.related(self.part, "sharedStrings")), None)

    @cached_property
    def strings(self) -> list[str]:
        return [rich_text(item) for item in self.package.tree(self.strings_part)] if self.strings_part else []
