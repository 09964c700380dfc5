"""Writes the formulas of one joint's row in a schedule's workbook.

Each call costs Excel a trip to Python. So one array formula at the end of the row asks for all results, and the
columns that people read take theirs from it. No spreadsheet sorts an array, so the arrays stay behind when the rest is
sorted. They are therefore alike in all rows, and an argument that is written differently in some has a column of its own.
"""

from collections.abc import Mapping
from typing import NamedTuple

from xl_joints.cells.picks import NOT_CHECKED
from xl_joints.core.kinds import Flag, Kind, Number
from xl_joints.core.rule import Rule
from xl_joints.core.verdicts import Verdict
from xl_joints.joints.structures.loads import BEYOND_ALL, depends_on_sign
from xl_joints.sheets import style
from xl_joints.survey.columns import DOUBT, QUESTION
from xl_joints.survey.loads import NEGATIVE, POSITIVE
from xl_joints.xlsx.addresses import cell_name, read_cell
from xl_joints.xlsx.formulas import literal

from .inputs import Inputs
from .load_formulas import LoadCells, governing_formula, rating_formula, state_formulas, sum_formulas
from .running import (
    CALL_RATING,
    LOAD,
    LOAD_NOTE,
    LOAD_PROBLEM,
    LOAD_VERDICT,
    NOT_JUDGED,
    RATING,
    argument_column,
    call_columns,
)

NO_ADD_IN = "The add-in xl_joints did not answer."
TRUTH = '"TRUE";"TRUE";"FALSE"'  # LibreOffice would show 1 and 0.
HOLDING = (Verdict.OK, Verdict.CHECK_INPUT)  # Under these verdicts the column `ok` is TRUE.
_WORDS = style.SMALL | style.INDENTED
_ONE_DECIMAL = "#,##0.0"


class Formula(NamedTuple):
    text: str
    look: style.Look = _WORDS
    number_format: str = "General"
    width: int = 1  # the cells that it fills


def _load_figure(text: str) -> Formula:
    return Formula(text, style.FIGURE, _ONE_DECIMAL)


def _as_text(cell: str) -> str:
    """In Calc, a text from an add-in's array equals no other text until a formula has made it anew."""
    return f'{cell}&""'


def _call(rule: Rule, arguments: Mapping[str, str], pick: str, units: object) -> str:
    written = rule.in_cell_order(list(arguments.values()), literal(pick), f'"{units}"')
    return f"{rule.name}({','.join(written).rstrip(',')})"


def _passed_on(argument: str) -> Formula:
    """A plain reference would make a 0 of an empty cell."""
    return Formula(f'IF({argument}="","",{argument})' if read_cell(argument) else argument or '""', style.SMALL)


class JointRow:
    """The joint is in `row` of the survey, and stands in `line` of the sheet. `cells` has each result's address."""

    def __init__(self, inputs: Inputs, row: int, line: int, cells: dict[str, str]) -> None:
        self.schedule, self.rule, self.wanted = inputs.schedule, inputs.schedule.rule, inputs.wanted
        self.line, self.cells = line, cells
        self.given, self.loads = inputs.arguments(row, line), inputs.load_cells(row, line)
        self.answers = {pick: cells[name] for pick, name in call_columns(self.rule).items()}
        # A question leaves the row no results until its cell is emptied. A doubt makes it CHECK INPUT until then.
        self.question = cells[QUESTION] if row in self.schedule.survey.questions else ""
        self.doubt = cells[QUESTION] if row in self.schedule.survey.doubts else ""

    def formulas(self) -> dict[str, Formula]:
        """Gives the formulas by the names of their columns."""
        found = {name: self._result(name, kind, optional) for name, kind, optional in self.rule.results}
        if self.loads:
            found |= self._states(self.loads) | self._rating(self.loads)
        else:
            if LOAD in self.cells:  # For Calc's sake, the argument has a load of 0 as a text.
                load = self.given[self.wanted.load]
                found[LOAD] = _load_figure(f'IF({load}="0",0,{load})')
            found |= self._load_note("FALSE", '""') if self.doubt else {}
        if not self.rule.plain:
            own = {argument_column(name): text for name, text in self.arguments().items()}
            found |= {column: _passed_on(text) for column, text in own.items() if column in self.cells}
            found["verdict"] = Formula(self._verdict(LOAD_NOTE in found), style.VERDICT)
            found["why"] = Formula(self._reason(LOAD_NOTE in found))
        why = '"See the inputs."' if self.rule.plain else self.cells["why"]
        found["problem"] = Formula(f'IF(ISERROR({self.cells[self.rule.results[0].name]}),{why},"")', style.SMALL)
        if NOT_JUDGED in self.cells:
            found[NOT_JUDGED] = Formula(self._remarks())
        return found

    def arguments(self, load: str = "") -> dict[str, str]:
        given = self.given | {self.wanted.load: load or self.cells[LOAD]} if self.loads else dict(self.given)
        if self.question:
            first = next(iter(given))
            given[first] = f'IF({self.question}="",{given[first] or "NA()"},VALUE("?"))'
        return given

    def array(self) -> Formula:
        """Writes the call for all results. If some rows are no joints, it waits for a joint to be sorted beside it."""
        arguments = {name: self.cells.get(argument_column(name), text) for name, text in self.arguments().items()}
        text = _call(self.rule, arguments, " ".join(self.answers), self.schedule.system)
        if self.schedule.survey.no_joints:
            text = f'IF(COUNTA({next(iter(arguments.values()))})=0,"",{text})'
        return Formula(text, style.SMALL, width=len(self.answers))

    def _call(self, pick: str, load: str = "") -> str:
        return _call(self.rule, self.arguments(load), pick, self.schedule.system)

    def _result(self, name: str, kind: Kind, optional: bool) -> Formula:
        if name == "ok":  # It follows the verdict, as LibreOffice shows no stored TRUE of a function that it lacks.
            tests = ",".join(f'{self.cells["verdict"]}="{each}"' for each in HOLDING)
            text = f"OR({tests})"
        elif name in self.answers:
            text = self.answers[name] if kind.numeric else _as_text(self.answers[name])
        else:
            text = f'_xlfn.IFNA({self._call(name)},"{NOT_CHECKED}")' if optional else self._call(name)
        if kind.many:
            text = f'_xlfn.TEXTJOIN("; ",FALSE,{text})'
        if not isinstance(kind, Number):
            return Formula(text, _WORDS, TRUTH if isinstance(kind, Flag) else "General")
        decimals = _ONE_DECIMAL if str(kind) in ("force", "moment", "stress") else "0.000"
        return Formula(text, style.FIGURE, "General" if kind.whole else decimals)

    def _verdict(self, has_load_note: bool) -> str:
        """A row whose call failed, or was not copied with the rest, is an ERROR."""
        verdict = own = _as_text(self.answers["verdict"])
        if has_load_note:
            passes = f'OR({own}="{Verdict.OK}",{own}="{Verdict.SIZED}")'
            verdict = f'IF({self.cells[LOAD_VERDICT]}="",{own},IF({passes},{self.cells[LOAD_VERDICT]},{own}))'
        return f'IF(ISTEXT({self.answers["verdict"]}),{verdict},"{Verdict.ERROR}")'

    def _reason(self, has_load_note: bool) -> str:
        """A joint with nothing to remark on has the reason "OK", which is left out."""
        own = _as_text(self.answers["why"])
        reason = f'IF(ISTEXT({self.answers["why"]}),IF({own}="{Verdict.OK}","",{own}),"{NO_ADD_IN}")'
        if has_load_note:
            note = self.cells[LOAD_NOTE]
            reason = f'IF({note}="",{reason},TRIM({reason}&" "&{note}))'
        if self.loads:
            reason = f'IF({self.cells[LOAD_PROBLEM]}="",{reason},{self.cells[LOAD_PROBLEM]})'
        if self.question:
            advice = f'" Once that is settled, empty {self.question}."'
            reason = f'IF({self.question}="",{reason},{self.question}&{advice})'
        return reason

    def _states(self, loads: LoadCells) -> dict[str, Formula]:
        cells, sums = self.cells, sum_formulas(loads.loads) if loads.loads.dead else {}
        states = state_formulas(self._with_sums(loads), self.wanted.is_signed, cells[LOAD_PROBLEM])
        tries_both = self.wanted.is_signed and depends_on_sign(self.rule, self.wanted.further_loads)
        call_under = (lambda load: self._call("utilisation", load)) if tries_both else None
        figures = sums | {
            POSITIVE: states.positive,
            NEGATIVE: states.negative,
            LOAD: governing_formula(cells[POSITIVE], cells[NEGATIVE], call_under),
        }
        found = {name: _load_figure(text) for name, text in figures.items()}
        return found | {LOAD_PROBLEM: Formula(states.problem)} | self._load_note(states.is_doubted, states.cautions)

    def _with_sums(self, loads: LoadCells) -> LoadCells:
        return loads._replace(sums=self.cells if loads.loads.dead else {})

    def _load_note(self, is_doubted: str, cautions: str) -> dict[str, Formula]:
        """Writes the note on the load, and the verdict that it gives."""
        if self.doubt:
            is_doubted = f'OR({self.doubt}<>"",{is_doubted})'
            cautions = f'IF({self.doubt}="","","{DOUBT}"&SUBSTITUTE({self.doubt},"{DOUBT}","")&" ")&{cautions}'
        verdict, note = f'IF({is_doubted},"{Verdict.CHECK_INPUT}","")', f"TRIM({cautions})"
        if self.loads:
            problem = self.cells[LOAD_PROBLEM]
            verdict = f'IF({problem}="",{verdict},"{Verdict.ERROR}")'
            note = f'IF({problem}="",{note},"{Verdict.ERROR}: "&{problem})'
        return {LOAD_VERDICT: Formula(verdict), LOAD_NOTE: Formula(note)}

    def _rating(self, loads: LoadCells) -> dict[str, Formula]:
        cells = self.cells
        if RATING not in cells or not loads.loads.dead:
            return {}
        capacities = [cells[name] for name in ("capacity", "opposite") if name in cells]
        units, least = str(self.schedule.system), cells[CALL_RATING]
        rating = rating_formula(self._with_sums(loads), self.wanted.is_signed, cells[LOAD], capacities, units)
        is_rated = f"COUNT({least},{self.answers['capacity']})=2"
        shown = f'IF({is_rated},IF({least}<{literal(BEYOND_ALL)},{least},""),"")'
        return {
            CALL_RATING: Formula(f'IFERROR({rating},"")', style.SMALL),
            RATING: Formula(shown, style.FIGURE, "0.00"),
        }

    def _remarks(self) -> str:
        parts = []
        for place, heading in self.schedule.remark_columns().items():
            cell = cell_name(self.line, place + 1)
            parts.append(f'IF(ISERROR({cell}),"",IF(TRIM({cell})="","",{literal("; " + heading[:100])}&{cell}))')
        return f"MID({'&'.join(parts)},3,9999)"
