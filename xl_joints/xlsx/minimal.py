"""Writes the smallest xlsx file that the formula engine reads: sheets of cells, and no styles."""

import io
import zipfile
from collections.abc import Iterable, Mapping

from .cells import Formula, cell_xml, holding, row_xml
from .editing import MAIN_NAMESPACE, RELATION_TYPES, SPREADSHEET_TYPES
from .package import CONTENT_TYPES

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"


def formula_row(row: int, formula: str) -> str:
    return row_xml(row, cell_xml("A", row, *holding(Formula(formula))))


def minimal_workbook(sheets: Mapping[str, Iterable[str]], strings: str | None = None) -> bytes:
    """`sheets` has each sheet's rows as XML, by its name; they are read in order. `strings` is the shared strings' part."""
    parts = [("worksheet", f"worksheets/sheet{number}.xml") for number in range(len(sheets))]
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for (_, target), rows in zip(parts, sheets.values(), strict=True):
            with archive.open(f"xl/{target}", "w") as part:
                part.write(f'<worksheet xmlns="{MAIN_NAMESPACE}"><sheetData>'.encode())
                for piece in rows:
                    part.write(piece.encode())
                part.write(b"</sheetData></worksheet>")
        if strings:
            parts.append(("sharedStrings", "sharedStrings.xml"))
            archive.writestr("xl/sharedStrings.xml", strings)
        listed = "".join(f'<sheet name="{name}" sheetId="{at + 1}" r:id="rId{at}"/>' for at, name in enumerate(sheets))
        workbook = f'<workbook xmlns="{MAIN_NAMESPACE}" xmlns:r="{RELATION_TYPES}"><sheets>{listed}</sheets></workbook>'
        archive.writestr("xl/workbook.xml", workbook)
        archive.writestr("xl/_rels/workbook.xml.rels", _relations(parts))
        archive.writestr("_rels/.rels", _relations([("officeDocument", "xl/workbook.xml")]))
        types = "".join(
            f'<Override PartName="/xl/{target}" ContentType="{SPREADSHEET_TYPES}.{kind}+xml"/>'
            for kind, target in [*parts, ("sheet.main", "workbook.xml")]
        )
        archive.writestr(CONTENT_TYPES, f'<Types xmlns="{_PACKAGE}/content-types">{types}</Types>')
    return buffer.getvalue()


def _relations(entries: list[tuple[str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{place}" Type="{RELATION_TYPES}/{kind}" Target="{target}"/>'
        for place, (kind, target) in enumerate(entries)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{listed}</Relationships>'
