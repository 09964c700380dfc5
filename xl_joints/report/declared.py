"""The report of one of our sheets, from its declaration and its named cells: its order, its headings and its symbols."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from markupsafe import Markup, escape

from xl_joints.core.errors import CellError, JointError
from xl_joints.core.letters import distinct
from xl_joints.core.sheet import Call, Entries, Heading, Input, Remark, Result, Sheet
from xl_joints.core.symbolic.symbols import Argument, Symbol
from xl_joints.core.symbolic.working import Step, Working
from xl_joints.core.units import COMMON_UNITS, SYSTEMS, Dimension
from xl_joints.joints.sheets import EXAMPLES, TEMPLATES
from xl_joints.recalc import OwnSheet
from xl_joints.sheets.answer import CAPACITY, TITLE_BLOCK
from xl_joints.sheets.figures import drawing
from xl_joints.sheets.formulas import NOT_CHECKED, Formulas
from xl_joints.sheets.layout import MARGINAL_MEANS
from xl_joints.sheets.sharing import Shapes

from .figures import figure
from .pictures import inline, picture
from .steps import Line, Steps, is_looked_up, symbol


@dataclass
class Row:
    line: Line
    verdict: str = ""
    book: str = ""
    is_input: bool = False
    looked_up_by: Call | None = None


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]]


@dataclass
class Section:
    heading: str
    rows: list[Row | Remark | Table] = field(default_factory=list)

    def add(self, row: Row | Remark | Table) -> None:
        """The figures of one look-up share a line, unless a book has its own."""
        last = self.rows[-1] if self.rows else None
        is_figure = isinstance(row, Row) and row.looked_up_by and not row.book
        if is_figure and isinstance(row, Row) and isinstance(last, Row) and row.looked_up_by is last.looked_up_by:
            more = Markup("; {} {} {}").format(row.line.meaning, row.line.symbols, row.line.value)
            last.line = last.line._replace(symbols=last.line.symbols + more)
        else:
            self.rows.append(row)


@dataclass
class Declared:
    title: str
    source: str
    title_block: dict[str, str]
    findings: list[str]
    cautions: str
    outcome: list[str] = field(default_factory=list)
    finding: Remark | None = None
    drawing: tuple[Markup, str] | None = None
    sections: list[Section] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    in_newtons: bool = False
    note: str = ""


def declared(sheet: OwnSheet) -> Declared | None:
    """None for a sheet that does not say which of ours it is, as those of the first release do not."""
    content = (TEMPLATES | EXAMPLES).get(str(sheet.value("sheet_name")))
    return _Reader(sheet, content).read() if content else None


class _Reader:
    def __init__(self, sheet: OwnSheet, content: Sheet) -> None:
        self.sheet, self.content, self.names = sheet, content, Formulas(content).names
        self.system = SYSTEMS.get(str(sheet.value("in_units")))
        self.letters = dict(content.letters)
        self.known: dict[Hashable, str] = {}
        self.calls: dict[Call, tuple[Steps, Shapes] | None] = {}
        self.sources: list[str] = []

    def read(self) -> Declared:
        sheet, content = self.sheet, self.content
        block = {label: figure(sheet.value(f"title_{label.lower()}")) for pair in TITLE_BLOCK for label in pair}
        findings = [content.in_print(each) for each in sheet.findings()]
        found = Declared(content.title, content.source, block, findings, " ".join(sheet.texts("cautions_in_print")))
        if content.finding and (not content.printed or sheet.value("as_printed")):
            found.finding = replace(content.finding, text=content.in_print(content.finding.text))
        for row in content.rows:
            if isinstance(row, Heading):
                found.sections.append(Section(content.in_print(row.text)))
            else:
                for each in self._rows(row):
                    found.sections[-1].add(each)
        found.sections = list(filter(self._applies, found.sections))
        found.outcome, found.drawing, found.sources = list(self._outcome()), self._drawing(), self.sources
        found.note = MARGINAL_MEANS if content.rounded else ""
        found.in_newtons = bool(self.system and self.system.scale(Dimension.FORCE) != 1)
        return found

    def _applies(self, section: Section) -> bool:
        """One that does not may still have an input with a starting value."""
        folding = (row for row in self.content.rows if isinstance(row, Heading) and row.folds)
        needs_result = not self.sheet.cause and any(
            self.content.in_print(row.text) == section.heading for row in folding
        )
        return any(isinstance(row, Row) and not (row.is_input and needs_result) for row in section.rows)

    def _outcome(self) -> Iterator[str]:
        sheet, outcome = self.sheet, self.content.outcome
        if sheet.cause or self.system is None:
            return
        if outcome.utilisation:
            used = figure(sheet.value(f"out_{outcome.utilisation}"), 3)
            yield str(sheet.value("governs_in_words")).replace("utilisation", f"Utilisation {used}", 1) + "."
        if type(sheet.value(f"out_{outcome.capacity}")) is float:
            capacity = (
                f"{figure(sheet.value(f'out_{outcome.capacity}'))} {self.system.label(self.content.capacity_dimension)}"
            )
            yield f"{CAPACITY.format(outcome.load).replace(':', ',').capitalize()}: {capacity}."
        for row in (each for each in self.content.results if each.symbol == outcome.shows):
            value = f"{figure(sheet.value(f'out_{row.symbol}'))} {self.system.label(row.kind.dimension)}"
            yield f"{row.words.capitalize()}: {value}."
        yield from (f"{text}." for text in sheet.texts("sizes"))
        yield from (f"Material: {text}" for text in sheet.texts("title_material"))
        yield from (f"Not checked: {text}." for text in sheet.texts(f"out_{outcome.symbol}"))

    def _rows(self, row: object) -> Iterator[Row | Remark | Table]:
        match row:
            case Remark() if not self.content.printed or self.sheet.value("as_printed"):
                yield replace(row, text=self.content.in_print(row.text))
            case Input():
                yield from self._input(row)
            case Result(printed=True) if not self.sheet.cause:
                yield from self._result(row)
            case Entries():
                yield self._table(row)

    def _row(self, name: str, line: Line) -> Row:
        book = self.sheet.value(f"book_{name}") if self.sheet.value("as_printed") else None
        verdict = self.sheet.value(f"check_{name}")
        return Row(self._cited(line), verdict if isinstance(verdict, str) else "", figure(book))

    def _cited(self, line: Line) -> Line:
        if line.source and line.source not in self.sources:
            self.sources.append(line.source)
        number = f"[{self.sources.index(line.source) + 1}]" if line.source else ""
        return line._replace(meaning=self.content.in_print(line.meaning), source=number)

    def _input(self, given: Input) -> Iterator[Row]:
        name = given.symbol
        typed, unit = self.sheet.value(f"in_{name}"), figure(self.sheet.value(f"unit_{name}"))
        used, as_typed = self.sheet.value(self.names[name]), Markup()
        value = f"{figure(typed, 10)} {unit}".strip()
        if given.unit and self.system and type(used) is float:
            in_use = f"{figure(used, 6)} {self.system.label(COMMON_UNITS[given.unit].dimension)}"
            if typed is None or not in_use.endswith(f" {unit}"):
                as_typed, value = escape("" if typed is None else f"{value} ="), in_use
        elif typed is None:
            value = figure(used) if given.proposal and not isinstance(used, CellError) else given.if_empty
        is_proposed = typed is None and given.proposal
        meaning = given.meaning.removesuffix(", adopted") + ", proposed" if is_proposed else given.meaning
        if value:
            line = Line(meaning, symbol(self.letters[name]), as_typed, value, "")
            yield replace(self._row(name, line), is_input=True)

    def _table(self, table: Entries) -> Table:
        header = [table.what]
        for each in table.columns:
            unit = self.sheet.value(f"unit_{each.unit_of or each.symbol}")
            header.append(f"{self.letters[each.symbol]}: {each.meaning}" + (f", {unit}" if unit else ""))
        typed = zip(*(self.sheet.values(f"in_{each.symbol}") for each in table.columns), strict=False)
        rows = [[str(number), *(figure(cell, 10) for cell in cells)] for number, cells in enumerate(typed, 1)]
        return Table(header, [row for row in rows if any(row[1:])])

    def _result(self, row: Result) -> Iterator[Row]:
        value = self.sheet.value(f"out_{row.symbol}")
        if value in (None, "", NOT_CHECKED, row.call.absent) or isinstance(value, CellError):
            return
        if row.call not in self.calls:
            self.calls[row.call] = self._worked(row.call)
        worked, letter = self.calls[row.call], symbol(self.letters[row.symbol])
        own = worked[0].result(row.pick) if worked else []
        if not (worked and own and _same(worked[0].working.shown_value(own[0]), value)):
            unit = self.system.label(row.kind.dimension) if self.system and type(value) is float else ""
            note = "as the sheet has it" if isinstance(value, float) else ""
            yield self._row(row.symbol, Line(row.words, letter + " " + note, Markup(), f"{figure(value)} {unit}", ""))
            return
        steps, shapes = worked
        if (words := row.kind.in_words) and not steps.has_equation(own[0]):
            described = letter + ": " + words if letter else escape(words)
            yield self._row(row.symbol, Line(row.words, described, Markup(), steps.value(own[0]), own[0].source))
            return
        *before, step = self._named(steps, shapes, own[0], row.symbol)
        yield from (Row(self._cited(steps.line(each))) for each in before)
        by = row.call if is_looked_up(step.expression) else None
        yield replace(self._row(row.symbol, steps.line(step, row.words)), looked_up_by=by)

    def _named(self, steps: Steps, shapes: Shapes, own: Step, name: str) -> list[Step]:
        """Returns the steps that a result needs and no earlier line shows, then its own, in the report's symbols."""
        names, node = steps.working.names, own.expression
        shapes.of(node)
        earlier = shapes.named(self.known)
        names.update(earlier)
        *before, _ = steps.leading_to([own], set(earlier) - {node})
        renamed: dict[str, str] = {}
        for step in before:
            if step.name not in renamed:
                renamed[step.name] = self._name_for(step)
                names[step.expression] = renamed[step.name]
                steps.of_node.pop(step.expression)
                shapes.teach(self.known, step.expression, renamed[step.name])
        if isinstance(node, Symbol) and not isinstance(node, Argument) and earlier.get(node, name) == name:
            names[node] = name
            steps.of_node.pop(node, None)
        return [*(step._replace(name=renamed[step.name]) for step in before), own._replace(name=name)]

    def _name_for(self, step: Step) -> str:
        """A name and a letter that nothing else in the report has."""
        taken = {f"#{name}": letter for name, letter in self.letters.items()}
        letter = distinct({step.name: step.kind.symbol_for(step.name)}, taken)[step.name] or step.name.replace("_", " ")
        self.letters[name := f"{step.name}.{len(self.letters)}"] = letter
        return name

    def _worked(self, call: Call) -> tuple[Steps, Shapes] | None:
        symbols = [each if isinstance(each, str) and each in self.names else None for each in call.arguments]
        values = [self._argument(each, given) for each, given in zip(symbols, call.arguments, strict=True)]
        try:
            working = Working(call.rule, values, self.system)
        except JointError:
            return None
        bound: dict[Symbol, Hashable] = {}
        for node in [each for each in working.known if isinstance(each, Argument)]:
            place = [each.name for each in call.rule.parameters].index(node.name)
            if (name := symbols[place]) and values[place] is not None:
                bound[node] = working.names[node] = name
            else:
                bound[node] = working.known[node]
        constants = {node for node, name in bound.items() if not isinstance(name, str)}
        steps, shapes = Steps(working, constants, self.letters), Shapes(bound, working.taken)
        # What has a row of its own is worked there, even if an earlier row needs it.
        for name, pick in self.content.picks_of(call).items():
            for step in steps.result(pick):
                shapes.teach(self.known, step.expression, name)
        return steps, shapes

    def _argument(self, name: str | None, given: Any) -> Any:
        if name is None:
            return given.strip('"') if isinstance(given, str) else given
        found = [None if each == "" else each for each in self.sheet.values(self.names[name])]
        return tuple(found) if any(each.symbol == name for each in self.content.series) else next(iter(found), None)

    def _drawing(self) -> tuple[Markup, str]:
        content = self.content
        is_sized = any(each.proposal for each in content.inputs)
        calls = sorted(self.calls.items(), key=lambda each: each[0].aside)
        for call, worked in calls if not content.is_assembly else ():
            if worked and call.rule.drawing and (call.rule.is_check or not is_sized):
                own = {each.name: given for each, given in zip(call.rule.parameters, call.arguments, strict=True)}
                own |= {row.pick: row.symbol for row in content.results if row.call is call}
                letters = {name: self.letters.get(str(each), "") for name, each in own.items()}
                # A call that only lends a size has a load that is not the sheet's.
                unlabelled = [name for name, each in own.items() if call.aside and isinstance(each, int)]
                if found := picture(worked[0].working, letters, unlabelled):
                    return found
        return inline(drawing(content, "svg", (6.6, 1.9))), "A sketch of this kind of joint, not to scale."


def _same(worked: Any, stored: Any) -> bool:
    if type(worked) is float and type(stored) is float:
        return math.isclose(worked, stored, rel_tol=1e-9, abs_tol=1e-12)
    return figure(worked) == figure(stored)
