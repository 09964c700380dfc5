"""The top of a sheet: who signs it, and the answer. Its rows are kept free at first, and filled once the rest is laid out."""

from collections.abc import Callable

from xl_joints.core.sheet import Result, Sheet
from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import GUARD
from xl_joints.joints.rows import RATING_FACTOR
from xl_joints.xlsx.formulas import literal

from . import formulas, style
from .formulas import unit_label
from .page import Page
from .proposals import PROPOSED
from .verdicts import Verdicts

TITLE_BLOCK = (("Project", "Date"), ("By", "Checked"))
AGREES = "agrees"
UTILISATION, CAPACITY = "utilisation", "capacity: {} at utilisation 1"
_VERDICT_POINTS, _NO_BREAK = 35, "\u00a0"


def ratings(sheet: Sheet) -> list[Result]:
    return [row for row in sheet.results if row.symbol == RATING_FACTOR]


class Answer:
    def __init__(self, page: Page, verdicts: Verdicts) -> None:
        self.page, self.verdicts, self.content = page, verdicts, verdicts.content
        self.sizes: list[tuple[str, str, str]] = []  # an adopted size's symbol, a word for it, and its cell
        self._lacking = [each for each in self.content.inputs if each.unchecked]
        self._title_block()
        outcome = self.content.outcome
        wanted: dict[Callable[[], None], object] = {
            self._book: self.content.printed,
            self._verdict: True,
            self._utilisation: outcome.utilisation,
            self._capacity: outcome.capacity,
            self._shown: outcome.shows,
            self._sizes: any(each.proposal for each in self.content.inputs),
            self._unchecked: True,
        }
        self._rows = {write: row for row, write in enumerate(filter(wanted.get, wanted), page.row)}
        self.word = page.at("judged", self._rows[self._verdict])  # the cell with the bare verdict, such as OK
        page.row += len(self._rows)

    def _title_block(self) -> None:
        page = self.page
        page.whole_row(self.content.title, style.TITLE)
        page.whole_row(self.content.source, style.NOTE)
        for left, right in TITLE_BLOCK:
            for label, place, start, end in (
                (left, "symbol", "meaning", "equation"),
                (right, "value", "unit", "reference"),
            ):
                page.put(place, label, style.LABEL)
                page.put(start, None, style.INPUT_TEXT, end, form="@")
                page.name(f"title_{label.lower()}", page.at(start))
            page.space(14.25)
        page.space(1.5)

    def fill(self) -> None:
        page, outcome = self.page, self.content.outcome
        if outcome.governs:
            page.unprinted(outcome.governs, "the mode that fails first", self.verdicts.worst("governs"))
        page.unprinted(outcome.symbol, "what was not checked", self._left_out())
        end = page.row
        for write, row in self._rows.items():
            page.row = row
            write()
        page.row = end

    def _book(self) -> None:
        page = self.page
        page.name("as_printed", page.aside("used", self.verdicts.formulas.as_printed()))
        page.put("used_unit", "1 while the inputs are the book's", style.ASIDE)
        page.name("out_book", page.at("symbol"), "how many of the book's figures are reproduced")
        agreeing = formulas.count_of(AGREES, page.column("verdict"))
        page.whole_row(
            f'=IF(as_printed,"We reproduce "&({agreeing})&" of the book\'s {len(self.content.printed)} figures, within 2%",'
            '"The inputs are no longer the book\'s")',
            style.VERDICT_BAR,
        )

    def _verdict(self) -> None:
        page = self.page
        headline, why = self.verdicts.headline()
        if self.sizes:
            headline += f'&IF(AND({self.word}={literal(Verdict.OK)},SUM({page.column(PROPOSED)})>0),", with the sizes proposed","")'
        page.put("symbol", "=" + headline, style.VERDICT_BAR, "meaning")
        page.name("out_verdict", page.at("symbol"), "overall verdict")
        pointer = f'IF({self.verdicts.other_cautions}="","","See the cautions at the end.")'
        page.put("equation", f'=IF({why}="",{pointer},{why})', style.REASON, "reference")
        style.colour_verdicts(page.sheet, f"{page.at('symbol')}:{page.at('reference')}", whole_row=True)
        page.space(_VERDICT_POINTS + 11 if self.content.printed else _VERDICT_POINTS)

    def _utilisation(self) -> None:
        page, symbol = self.page, self.content.outcome.utilisation
        words = f'={literal(UTILISATION)}&IFERROR(", governed by: "&{self.verdicts.worst("in_words")},"")'
        page.start(self.content.letters[symbol], "")
        longest = max((row.words for row in self.content.results if row.is_check), key=len)
        page.put("meaning", words, style.STRONG, "equation", reads=f"{UTILISATION}, governed by: {longest}")
        page.name("governs_in_words", page.at("meaning"))
        page.result(symbol, "the largest demand over resistance", self.verdicts.worst("utilisation"), "0.000")
        for row in ratings(self.content):
            # A rating just under 1 must not look like 1.
            own = f"out_{row.symbol}"
            factor = f'=IF(ISNUMBER({own}),IF({own}<{1 - GUARD!r},MIN({own},0.999),{own}),"")'
            page.put("unit", factor, style.VALUE, "reference", form='"rating "0.000')

    def _capacity(self) -> None:
        page, symbol = self.page, self.content.outcome.capacity
        page.start(self.content.letters[symbol], CAPACITY.format(self.content.outcome.load), style.STRONG, "equation")
        page.put(
            "unit", f'=IF(ISTEXT({page.at("value")}),"",{unit_label(self.content.capacity_dimension)})', style.TEXT
        )
        page.result(symbol, "the load at utilisation 1", self.verdicts.worst("capacity"), "0.000")

    def _shown(self) -> None:
        page, row = self.page, next(each for each in self.content.results if each.symbol == self.content.outcome.shows)
        page.start(self.content.letters[row.symbol], row.words, style.STRONG, "equation")
        page.put("value", f"=out_{row.symbol}", style.VALUE, form="0.000")
        page.put("unit", "=" + unit_label(row.kind.dimension), style.UNIT)

    def _sizes(self) -> None:
        labelled = [(f"{letter} = " if letter else f"{word} ", cell) for letter, word, cell in self.sizes]
        parts = "&".join(
            f'IF({cell}="","",";  "&SUBSTITUTE({literal(label)}&{cell}," ","{_NO_BREAK}"))' for label, cell in labelled
        )
        self.page.name("sizes", self.page.at("symbol"))
        reads = "Sizes: " + "xx=.00.00.cm;  " * len(labelled)
        self.page.whole_row(f'="Sizes: "&MID({parts},4,999)', style.TEXT, reads)

    def _left_out(self) -> str:
        beyond = self.content.outcome.beyond
        parts = [f'IF(in_{each.symbol}="",{literal(each.unchecked + ", ")},"")' for each in self._lacking]
        own = literal(beyond) if isinstance(beyond, str) else self.verdicts.formulas.call(beyond, "unchecked")
        return "&".join([*parts, own])

    def _unchecked(self) -> None:
        outcome = self.content.outcome
        beyond = outcome.beyond if isinstance(outcome.beyond, str) else "word " * 36
        reads = ", ".join(["Not checked", *(each.unchecked for each in self._lacking), beyond])
        self.page.whole_row(f'=IFERROR("Not checked: "&out_{outcome.symbol}&".","")', style.TEXT, reads)
