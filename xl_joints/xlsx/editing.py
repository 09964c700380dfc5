"""Adds and removes a package's parts, with their relations and content types. XML is edited as text, so the rest keeps its bytes."""

import posixpath
import re
from collections.abc import Iterable

from .package import CONTENT_TYPES, Package, relations_part

RELATION_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPREADSHEET_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"
MAIN_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def appended(xml: str, parent: str, child: str) -> str:
    """Puts `child` last in the first `parent`, under the parent's namespace prefix."""

    def add(match: re.Match[str]) -> str:
        return re.sub(r"<(/?)(?=\w+[\s/>])", rf"<\1{match[1] or ''}", child) + match[0]

    xml = re.sub(rf"<((?:\w+:)?{parent})(\s[^>]*)?/>", r"<\1\2></\1>", xml, count=1)
    return re.sub(rf"</(\w+:)?{parent}\s*>", add, xml, count=1)


def without(xml: str, element: str, having: str = "") -> str:
    """Removes each `element` in which the pattern `having` is found."""
    pattern = rf"<((?:\w+:)?{element})(?=[\s/>])[^>]*?(?:/>|>.*?</\1\s*>)"
    return re.sub(pattern, lambda match: "" if re.search(having, match[0], re.I) else match[0], xml, flags=re.S)


class Edit:
    """An edit gathers the changes to a package for `Package.write`."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.changes: dict[str, bytes | Iterable[bytes] | None] = {}

    def __getitem__(self, part: str) -> str:
        content = self.changes.get(part)
        return content.decode() if isinstance(content, bytes) else self.package.text(part)

    def __setitem__(self, part: str, text: str) -> None:
        self.changes[part] = text.encode()

    def unused_name(self, pattern: str) -> str:
        """`pattern` has {} where a number may go."""
        names = (pattern.format(number or "") for number in range(len(self.package.parts) + len(self.changes) + 2))
        return next(name for name in names if name not in self.package and name not in self.changes)

    def add(self, part: str, content: bytes, content_type: str, owner: str, relation_type: str) -> str:
        """Returns the id of the new relation from `owner`."""
        self.changes[part] = content
        override = f'<Override PartName="/{part}" ContentType="{content_type}"/>'
        self[CONTENT_TYPES] = appended(self[CONTENT_TYPES], "Types", override)
        relations = self[relations_part(owner)]
        identity = f"rId{max(map(int, re.findall(r'rId([0-9]{1,9})', relations)), default=0) + 1}"
        target = posixpath.relpath("/" + part, "/" + posixpath.dirname(owner))
        relation = f'<Relationship Id="{identity}" Type="{relation_type}" Target="{target}"/>'
        self[relations_part(owner)] = appended(relations, "Relationships", relation)
        return identity

    def remove(self, part: str, owner: str) -> None:
        self.changes[part] = None
        if relations_part(part) in self.package:
            self.changes[relations_part(part)] = None
        self[CONTENT_TYPES] = without(self[CONTENT_TYPES], "Override", f"""["']/{re.escape(part)}["']""")
        for identity, relation in self.package.relations(owner).items():
            if relation.target == part:
                having = f"""Id=["']{re.escape(identity)}["']"""
                self[relations_part(owner)] = without(self[relations_part(owner)], "Relationship", having)
