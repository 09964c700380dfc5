"""Writes the metadata that makes Excel show an array formula as a spill."""

import re

from .editing import MAIN_NAMESPACE, RELATION_TYPES, SPREADSHEET_TYPES, XML_DECLARATION, Edit, appended
from .workbook import Workbook

_TYPE = (
    '<metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" pasteValues="1" merge="1" '
    'splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" cellMeta="1"/>'
)
_PROPERTIES = (
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray" '
    'fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
)


def _cell_metadata(type_number: int) -> str:
    return f'<cellMetadata count="1"><bk><rc t="{type_number}" v="0"/></bk></cellMetadata>'


def spill_mark(workbook: Workbook, edit: Edit) -> int:
    """Returns the `cm` attribute of a spilling cell, and adds the metadata if the workbook lacks it."""
    parts = workbook.package.related(workbook.part, "sheetMetadata")
    if not parts:
        content = (
            f'{XML_DECLARATION}<metadata xmlns="{MAIN_NAMESPACE}"><metadataTypes count="1">{_TYPE}</metadataTypes>'
            f"{_PROPERTIES}{_cell_metadata(1)}</metadata>"
        )
        part, content_type = edit.unused_name("xl/metadata{}.xml"), f"{SPREADSHEET_TYPES}.sheetMetadata+xml"
        edit.add(part, content.encode(), content_type, workbook.part, f"{RELATION_TYPES}/sheetMetadata")
        return 1
    tree = workbook.package.tree(parts[0])
    types = [each.get("name") for each in tree.iterfind("metadataTypes/metadataType")]
    for mark, record in enumerate(tree.iterfind("cellMetadata/bk/rc"), 1):
        if "XLDAPR" in types and record.get("t") == str(types.index("XLDAPR") + 1):
            return mark
    # Spills are the only cell metadata that Excel has, so a part without them has value metadata alone.
    xml = appended(edit[parts[0]], "metadataTypes", _TYPE)
    xml = re.sub(r'(metadataTypes count=")\d+', rf"\g<1>{len(types) + 1}", xml, count=1)
    added = _PROPERTIES + _cell_metadata(len(types) + 1)
    edit[parts[0]] = re.sub(r"(?=<valueMetadata\b|</metadata>)", added, xml, count=1)
    return 1


def drop_calculation_chain(workbook: Workbook, edit: Edit) -> None:
    """Excel repairs a file whose chain lists a cell with no formula, and makes a missing chain anew."""
    for part in workbook.package.related(workbook.part, "calcChain"):
        edit.remove(part, workbook.part)
