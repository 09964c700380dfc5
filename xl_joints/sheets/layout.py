"""The one layout that every calculation sheet has."""

from typing import Any

from xl_joints.core.units import SYSTEMS, Dimension
from xl_joints.drawings.pen import rendered
from xl_joints.xlsx.addresses import Area, cell_name

from . import charts, formulas, style, validation
from .equations import equations, printed_expression
from .formulas import Formulas, literal, unit_label
from .model import Call, Coordinates, Curve, Formula, Heading, Input, Remark, Result, Row, Sheet, Utilisations
from .page import Page
from .saving import calculated_file

_FOOT = "This sheet is no substitute for a current code or an engineer's judgement."


def build(content: Sheet) -> bytes:
    """As an xlsx file, with its values stored."""
    book = _Layout(content).book
    book.properties.title = content.title
    return calculated_file(book, content.name)


class _Layout(Page):
    def __init__(self, content: Sheet) -> None:
        super().__init__(with_book=bool(content.printed))
        self.content = content
        self.formulas = Formulas(content)
        self.checks: list[tuple[str, str]] = []
        self.calls: dict[Call, Result] = {}
        self.rows_of: dict[str, int] = {}
        self.cited = 0, ""  # the last row with a reference, and that reference
        self._head()
        first = self.row
        for row in content.rows:
            self._add(row)
        self._cautions()
        self._close(first)

    # The top and the foot

    def _head(self) -> None:
        self.whole_row(self.content.title, style.TITLE)
        self.whole_row(f"Source: {self.content.source}", style.NOTE)
        for left, right in (("Project", "Date"), ("By", "Checked")):
            self.put("symbol", left, style.LABEL)
            self.put("meaning", None, style.INPUT_TEXT, "equation", form="@")
            self.put("value", right, style.LABEL)
            self.put("unit", None, style.INPUT_TEXT, "reference", form="@")
            self.sheet.row_dimensions[self.row].height = 18
            self.row += 1
        self.space(5)
        self.verdict_row = self.row
        self.whole_row("", style.VERDICT_BAR)
        self.whole_row("", style.WARNING, "x " * 110)
        if finding := self.content.finding:
            self._add(finding)
        symbols = {getattr(row, "symbol", "") for row in self.content.rows}
        labels = {symbol: symbol for symbol in symbols} | dict(self.content.labels)
        self.picture(rendered(self.content.draw, labels.get, "png"))
        titles = {"equation": "equation or hint", "difference": "diff."}
        for column in self.widths:
            self.put(
                column,
                titles.get(column, column),
                style.COLUMN_RIGHT if column in ("value", "book", "difference") else style.COLUMN,
            )
        self.sheet.print_title_rows = f"{self.row}:{self.row}"
        self.put("used", "Not printed: inputs in the results' units, problems, charts' data", style.ASIDE)
        self.row += 1
        self.data_row = self.row
        self._input(
            Input(
                "units",
                "units of the results",
                self.content.units,
                hint="Each input keeps its own unit",
                options=list(SYSTEMS),
            )
        )

    def _cautions(self) -> None:
        """Each call's "why" stands beside its first result. Cautions are gathered here; an error reaches the top."""
        self._add(Heading("Cautions"))
        self.headings.pop()  # no page starts here, as they would stand alone on it
        cells: list[str] = []
        for call, first in self.calls.items():
            row = self.rows_of[first.symbol]
            cell = self.sheet[self.at("used", row)]
            cell.value = "=" + self.formulas.call(call, "why")
            style.dress(cell, style.ASIDE)
            self._problem(f'IF(ISERROR({self.at("value", row)}),"{first.symbol}: "&{cell.coordinate},"")', row)
            cells.append(cell.coordinate)
        distinct = []
        for place, own in enumerate(cells):
            said = ",".join(f"{own}={other}" for other in ['"OK"', *cells[:place]])
            distinct.append(f'IF(OR({said}),"",{own}&" ")')
        self.put("used", "=" + "&".join(distinct), style.ASIDE)
        self.whole_row(f'=IF({self.at("used")}="","None.",{self.at("used")})', style.TEXT, "x " * 170)
        self.whole_row(_FOOT, style.NOTE)

    def _problem(self, formula: str, row: int | None = None) -> None:
        style.dress(self.sheet.cell(row or self.row, self.columns["problem"], "=" + formula), style.ASIDE)

    def _close(self, first: int) -> None:
        def column(name: str) -> str:
            return f"{self.at(name, first - 1)}:{self.at(name, self.row - 1)}"

        verdict, why = self.at("symbol", self.verdict_row), self.at("symbol", self.verdict_row + 1)
        self.sheet[verdict] = "=" + formulas.overall_verdict(column("verdict"), why)
        self.sheet[why] = f'=IFERROR(INDEX({column("problem")},MATCH("?*",{column("problem")},0)),"")'
        self.name("out_verdict", verdict, "overall verdict")
        self.name("why", why, "why the sheet cannot be calculated")
        style.colour_verdicts(self.sheet, verdict)
        style.colour_verdicts(self.sheet, column("verdict"))
        self.fit_digits(column("value"))
        if self.content.printed:
            self.fit_digits(column("book"))
            self.row = self.verdict_row
            self.put("used", "=" + self.formulas.as_printed(), style.ASIDE)
            self.put("used_unit", "1 while the inputs are the book's", style.ASIDE)
            self.name("as_printed", self.at("used"))
        style.one_page_wide(self.sheet)
        self.sheet.print_area = str(Area(1, 1, max(self.sheet.row_dimensions), len(self.widths)))
        self.break_pages()

    # The rows

    def _add(self, row: Row) -> None:
        match row:
            case Heading():
                self.headings.append(self.row)
                self.whole_row(row.text, style.HEADING)
            case Remark():
                self.whole_row(row.text, style.WARNING if row.warning else style.HINT)
            case Input():
                self._input(row)
            case Result():
                self._result(row)
            case Formula():
                self.start(row.symbol, row.meaning)
                self.put("equation", printed_expression(row.expression), style.TEXT)
                self._value(
                    row.symbol,
                    row.meaning,
                    self.formulas.expression(row.expression),
                    row.kind,
                    "0.000",
                    row.symbol.startswith("u_"),
                )
            case Curve():
                self._curve(row)
            case Utilisations():
                self._utilisations()
            case Coordinates():
                self._coordinates(row)

    def _input(self, given: Input) -> None:
        symbol, used = given.symbol, self.formulas.names.get(given.symbol, formulas.UNITS)
        self.start(symbol, given.meaning)
        hints = [
            f"At least {given.at_least}" if given.at_least else "",
            given.hint,
            "May be left empty" if given.optional else "",
        ]
        self.put("equation", ". ".join(filter(None, hints)), style.HINT)
        self.put("value", given.value, style.INPUT, form="@" if isinstance(given.value, str) else "")
        self.name(f"in_{symbol}", self.at("value"), given.meaning)
        validation.restrict(self.sheet, self.at("value"), given)
        if given.unit:
            self._unit(symbol, given.unit)
            self.put(
                "used", "=" + formulas.converted(f"in_{symbol}", f"unit_{symbol}", self.at("used_unit")), style.ASIDE
            )
            self.name(used, self.at("used"))
        self._problem(formulas.input_problem(given, used))
        if given.at_least:
            self.put(
                "verdict",
                "=" + formulas.verdict(f"({self.formulas.expression(given.at_least)})/MAX(0,{used})", "TOO SMALL"),
                style.VERDICT,
            )
        self.row += 1

    def _unit(self, symbol: str, unit: str) -> None:
        self.put("unit", unit, style.INPUT_TEXT)
        self.name(f"unit_{symbol}", self.at("unit"))
        validation.unit_drop_down(self.sheet, self.at("unit"), unit)
        self.put("used_unit", "=" + unit_label(formulas.dimension_of(unit)), style.ASIDE)

    def _result(self, row: Result) -> None:
        kind, meaning = row.kind, row.meaning or row.kind.meaning
        self.calls.setdefault(row.call, row)
        self.rows_of[row.symbol] = self.row
        self.start(row.symbol, meaning)
        source = kind.source or row.call.rule.source
        self.put("reference", "as above" if self.cited == (self.row - 1, source) else source, style.SMALL)
        self.cited = self.row, source
        if row.pick == "unchecked":
            self.put("equation", "=" + self.formulas.result(row), style.TEXT, "verdict", "x " * 50)
            self.name(f"out_{row.symbol}", self.at("equation"), meaning)
            self.row += 1
            return
        choice, texts = equations(self.content, row)
        *others, (_, text) = texts.items()
        chosen = "".join(f"IF(in_{choice}={literal(option)},{literal(each)}," for option, each in others)
        self.put(
            "equation",
            f"={chosen}{literal(text)}{')' * len(others)}" if choice else text,
            style.TEXT,
            reads=max(texts.values(), key=len),
        )
        if row.unless:
            self.put("verdict", f'=IFERROR(IF({self.at("value")}="yes","OK","{row.unless}"),"ERROR")', style.VERDICT)
        decimals = "0.000" if kind.numeric and str(kind) not in ("count", "flag") else ""
        self._value(
            row.symbol,
            meaning,
            self.formulas.result(row),
            str(kind.dimension or ""),
            decimals,
            row.pick.startswith("u_"),
        )

    def _value(self, symbol: str, meaning: str, formula: str, dimension: str, form: str, is_check: bool) -> None:
        value = self.at("value")
        self.put("value", "=" + formula, style.VALUE, form=form)
        self.name(f"out_{symbol}", value, meaning)
        if dimension:
            self.put("unit", "=" + unit_label(dimension), style.TEXT)
        if is_check:
            self.checks.append((meaning, value))
            self.put("verdict", f'=IF(ISTEXT({value}),"",{formulas.verdict(value, "OVERSTRESSED")})', style.VERDICT)
        if printed := self.content.printed.get(symbol):
            figure, book, difference = literal(printed.value), self.at("book"), self.at("difference")
            if dimension:
                unit = SYSTEMS[self.content.units].label(Dimension[dimension.upper()])
                figure = f'UNIT_CONVERT({figure},"{unit}",{self.at("unit")})'
            self.put("book", "=" + figure, style.FIGURE, form=form)
            self.put("difference", f'=IF(as_printed,{book}/{value}-1,"")', style.FIGURE, form="+0.0%;-0.0%;0.0%")
            self.put(
                "verdict",
                f'=IF(as_printed,IF(ABS({difference})<={formulas.MARGIN - 1:.2f},"agrees","{printed.note}"),"other inputs")',
                style.VERDICT,
            )
        self.row += 1

    def _coordinates(self, table: Coordinates) -> None:
        self.start("x, y", "unit of the coordinates")
        self._unit("x", table.unit)
        label = self.at("used_unit")
        self.row += 1
        for column, title in {"symbol": "rivet", "meaning": "x", "equation": "y", "value": "force"}.items():
            self.put(column, title, style.COLUMN if column == "symbol" else style.COLUMN_RIGHT)
        self.put("unit", None, style.COLUMN, "reference")
        first, last = self.row + 1, self.row + table.room
        spans = {
            name: f"{self.at(name, first)}:{self.at(name, last)}"
            for name in ("meaning", "equation", "used", "used_unit")
        }
        for axis, typed, used in (("x", "meaning", "used"), ("y", "equation", "used_unit")):
            self.name(f"in_{axis}", spans[typed], f"{axis} of each rivet")
            self.name(f"val_{axis}", spans[used])
            validation.restrict(
                self.sheet,
                spans[typed],
                Input(
                    axis, f"{axis} of the rivet, from any origin", 0, hint="Leave no gaps", signed=True, optional=True
                ),
            )
            self.formulas.names[axis] = f"val_{axis}"
        for number in range(1, table.room + 1):
            self.row += 1
            self.start(str(number), "")
            self.put("symbol", number, style.SYMBOL)
            point = table.points[number - 1] if number <= len(table.points) else (None, None)
            for value, typed, used in zip(point, ("meaning", "equation"), ("used", "used_unit"), strict=True):
                self.put(typed, value, style.INPUT)
                self.put(used, "=" + formulas.converted(self.at(typed), "unit_x", label), style.ASIDE)
            empty = f'IF({self.at("meaning")}="","",'
            self.put(
                "value",
                f"={empty}INDEX({self.formulas.call(table.call, 'forces')},{number}))",
                style.VALUE,
                form="0.000",
            )
            self.put("unit", f"={empty}{unit_label('force')})", style.TEXT)
        self.row += 1

    # Charts

    def _curve(self, curve: Curve) -> None:
        rows: list[list[Any]] = [
            [curve.x_title, *(each.symbol for each in curve.series), *["mirrored"] * curve.mirrored]
        ]
        for row, point in enumerate(curve.points, self.data_row + 1):
            x, y = (cell_name(row, self.columns["data"] + offset) for offset in (1, 2))
            values = ["=" + self.formulas.call(each.call, each.pick, x=x) for each in curve.series]
            rows.append(
                ["=" + self.formulas.expression(point), *([values[0] + "/2", f"=-{y}"] if curve.mirrored else values)]
            )
        self.place_chart(charts.curve_chart(self.sheet, curve, self.chart_data(rows), self.chart_width_cm))

    def _utilisations(self) -> None:
        rows: list[list[Any]] = [["mode", "holds", "fails", "limit"]]
        for meaning, cell in self.checks:
            bars = [f"=IF(ISNUMBER({cell}),IF({cell}{test}1+1E-9,{cell},0),0)" for test in ("<=", ">")]
            rows.append([f'={literal(meaning)}&IF(ISNUMBER({cell}),"",": {formulas.NOT_CHECKED}")', *bars, 1])
        self.place_chart(charts.utilisation_chart(self.sheet, self.chart_data(rows), self.chart_width_cm))
