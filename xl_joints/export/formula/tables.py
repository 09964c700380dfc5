"""The hidden sheet that an exported copy gains: the tables that its formulas look up, each under a defined name."""

import re
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from xl_joints.core.kinds import Flag
from xl_joints.core.tables import Table
from xl_joints.core.units import BOOKS, COMMON_UNITS, SYSTEMS, System, Unit
from xl_joints.export.package.new_sheets import Cells, add_names, add_sheet, unused_title
from xl_joints.joints.bolts.thread_sizes import read_thread_size
from xl_joints.joints.bolts.threads import THREADS, WHITWORTH
from xl_joints.xlsx.addresses import column_letters, quoted_sheet
from xl_joints.xlsx.editing import Edit
from xl_joints.xlsx.values import escaped
from xl_joints.xlsx.workbook import Workbook

_NOTE = "Tables for the joint formulas of this workbook, written by xl_joints. Do not change or sort them."
_FIRST_ROW = 4
_RULERS = {"ROW": "$A$1:$A$1000", "COLUMN": "$A$1:$ALL$1"}


class AddedSheet:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        prefixes = (f"xlj{number or ''}_" for number in count())
        self._prefix = next(each for each in prefixes if not any(name.startswith(each) for _, name in workbook.names))
        self._blocks: dict[str, tuple[list[str], list[list[Any]]]] = {}  # headings and rows, by defined name
        self._rulers: dict[str, str] = {}

    def _block(
        self, name: str, headings: list[str], rows: Callable[[], list[list[Any]]]
    ) -> tuple[str, list[list[Any]]]:
        name = self._prefix + name
        if name not in self._blocks:
            self._blocks[name] = headings, rows()
        return name, self._blocks[name][1]

    def column(self, table: Table[Any], column: str) -> str:
        unit = f" [{table.units[column].label}]" if column in table.units else ""
        rows = [[getattr(row, column)] for row in table.stored]
        return self._block(f"{table.title.lower()}_{column}", [f"{table.title} {column}{unit}"], lambda: rows)[0]

    def countdown(self, table: Table[Any]) -> str:
        rows = [[float(left)] for left in range(len(table.stored), 0, -1)]
        return self._block(f"{table.title.lower()}_left", ["rows to the end"], lambda: rows)[0]

    def by_system(self, units: str, heading: str, value: Callable[[System], Any]) -> str:
        """Looks something up for the system that a cell names. The point lets an empty cell find the default."""
        systems = {f"{name}.": system for name, system in SYSTEMS.items()} | {".": BOOKS}
        name, rows = self._block("units", ["units"], lambda: [[key] for key in systems])
        headings = self._blocks[name][0]
        if heading not in headings:
            headings.append(heading)
            for row, system in zip(rows, systems.values(), strict=True):
                row.append(value(system))
        return f'VLOOKUP({units}&".",{name},{headings.index(heading) + 1},0)'

    def of_unit(self, unit: str, present: Unit | None) -> tuple[str, str]:
        """Look-ups of the size and the dimension of the unit that a cell names."""

        def row(each: Unit) -> list[Any]:
            return [each.label, each.size, str(each.dimension)]

        name, rows = self._block(
            "sizes", ["unit", "in N and mm", "measures"], lambda: [row(each) for each in COMMON_UNITS.values()]
        )
        if present and row(present) not in rows:
            rows.append(row(present))
        return f'VLOOKUP({unit}&"",{name},2,0)', f'VLOOKUP({unit}&"",{name},3,0)'

    def thread_place(self, size: str, present: Sequence[tuple[str, int]]) -> str:
        def spellings() -> list[list[Any]]:
            names = [thread.size for thread in THREADS.stored] + [f"Nr. {row.number:g}" for row in WHITWORTH.stored]
            inches = [f"{thread.major / 25.4:g}" for thread in THREADS.stored if not re.search("[MU]", thread.size)]
            decimals = [each for text in inches if "." in text for each in (text, text.replace(".", ","))]
            return [[text, float(read_thread_size(text))] for text in names + decimals]

        name, rows = self._block("threads", ["thread size", "its row, from 0"], spellings)
        rows += [[text, float(place)] for text, place in present if [text, place] not in rows]
        return f'VLOOKUP({size}&"",{name},2,0)'

    def flag(self, cell: str) -> str:
        name, _ = self._block(
            "flags", ["word", "means"], lambda: [[word, float(meant)] for word, meant in Flag.WORDS.items()]
        )
        return f'VLOOKUP({cell}&"",{name},2,0)'

    def constants(self, heading: str, rows: list[list[Any]]) -> str:
        """A name for a copy of some values."""
        return self._block(f"fixed_{len(self._blocks)}", [heading, *[""] * (len(rows[0]) - 1)], lambda: rows)[0]

    def counting(self, along: str, last: str) -> str:
        """The numbers from 1 to `last`: as a column along "ROW", as a row along "COLUMN"."""
        name = f"{self._prefix}{along.lower()}s"
        self._rulers[name] = _RULERS[along]
        return f"{along}(INDEX({name},1):INDEX({name},{last}))"

    def add_to(self, edit: Edit) -> None:
        if not self._blocks and not self._rulers:
            return
        title = unused_title(self.workbook, "Joint tables")
        cells: Cells = {1: [(1, _NOTE)]}
        areas, left = dict(self._rulers), 1
        for name, (headings, rows) in self._blocks.items():
            for row, values in enumerate([headings, *rows], _FIRST_ROW - 1):
                cells.setdefault(row, []).extend(enumerate(values, left))
            areas[name] = (
                f"${column_letters(left)}${_FIRST_ROW}:${column_letters(left + len(headings) - 1)}${_FIRST_ROW + len(rows) - 1}"
            )
            left += len(headings) + 1
        add_sheet(self.workbook, edit, title, cells, [22] * left, hidden=True)
        sheet = escaped(quoted_sheet(title))
        names = [f'<definedName name="{name}">{sheet}!{area}</definedName>' for name, area in areas.items()]
        add_names(self.workbook, edit, "".join(names))
