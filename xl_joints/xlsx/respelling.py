"""Rewrites a worksheet whose XML is valid but unusual in the way that Excel would write it."""

from lxml import etree

from .addresses import cell_name, read_cell
from .editing import XML_DECLARATION
from .package import Package
from .workbook import whole_number


def respelled(package: Package, part: str) -> bytes:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        old = etree.fromstring(package.read(part), parser)
    except etree.XMLSyntaxError as error:
        raise package.damaged(f"{part} cannot be read ({error})") from None
    main = etree.QName(old).namespace
    if not main or etree.QName(old).localname != "worksheet":
        raise package.damaged(f"{part} is not a worksheet")
    prefixes = {prefix: uri for prefix, uri in old.nsmap.items() if prefix and uri != main}
    root = etree.Element(old.tag, old.attrib, {None: main, **prefixes})  # type: ignore[dict-item, arg-type]
    root.extend(old)
    kept = [prefix for each in root.iter() for prefix, uri in each.nsmap.items() if prefix and uri != main]
    etree.cleanup_namespaces(root, keep_ns_prefixes=kept)
    row_number = 0
    for row in root.iterfind(f"{{{main}}}sheetData/{{{main}}}row"):
        row_number = whole_number(row.get("r"), row_number + 1)
        _address_first(row, str(row_number))
        column = 0
        for cell in row.iterfind(f"{{{main}}}c"):
            address = cell.get("r") or cell_name(row_number, column + 1)
            found = read_cell(address)
            if not found or found[0] != row_number:
                raise package.damaged(f"{part} has a cell at {address[:20]} in row {row_number}")
            column = found[1]
            _address_first(cell, cell_name(*found))
    return XML_DECLARATION.encode() + etree.tostring(root, encoding="utf-8")


def _address_first(element: etree._Element, address: str) -> None:
    others = {key: value for key, value in element.attrib.items() if key != "r"}
    element.attrib.clear()
    element.attrib.update({"r": address, **others})
