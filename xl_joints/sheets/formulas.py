"""The text of a sheet's formulas. Each symbol is a defined name, so that a formula reads like its equation."""

import re

from xl_joints.core.units import COMMON_UNITS

from .model import Call, Constant, Formula, Input, Result, Sheet
from .style import FAILURES
from .validation import needed

UNITS = "in_units"
MARGIN = 1.02  # the books work with rounded ratios and slide-rule figures
NOT_CHECKED = "not checked"


def literal(value: Constant) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return str(value).upper() if isinstance(value, bool) else f"{value:.12g}"


def unit_label(kind: object) -> str:
    return f'UNIT_LABEL("{kind}",{UNITS})'


class Formulas:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        # An input with a unit is used as val_…, which is that input in the results' units.
        self.names = {each.symbol: ("val_" if each.unit else "in_") + each.symbol for each in sheet.inputs}
        self.names |= {row.symbol: "out_" + row.symbol for row in sheet.rows if isinstance(row, Result | Formula)}

    def expression(self, given: Constant | None, **more: str) -> str:
        if not isinstance(given, str):
            return "" if given is None else literal(given)
        names = self.names | more
        return re.sub(r'"[^"]*"|\b([A-Za-z]\w*)\b(?!\()', lambda word: names[word[1]] if word[1] else word[0], given)

    def call(self, call: Call, pick: str, **more: str) -> str:
        arguments = [self.expression(each, **more) for each in call.arguments]
        return f'{call.rule.name}({",".join(arguments)},"{pick}",{UNITS})'

    def result(self, row: Result) -> str:
        rule, text = row.call.rule, self.call(row.call, row.pick)
        if row.unless:  # in words, as LibreOffice does not show a stored TRUE of a function that it lacks
            return f'IF({text},"yes","no")'
        return f'_xlfn.IFNA({text},"{NOT_CHECKED}")' if rule.results[rule.places[row.pick.lower()]].optional else text

    def as_printed(self) -> str:
        """1 if every input is still the book's, in whatever unit."""
        tests = [
            f'ABS(UNIT_CONVERT(in_{each.symbol},unit_{each.symbol},"{each.unit}")-{literal(each.value)})<1E-9*{literal(each.value or 1)}'
            if each.unit
            else f"in_{each.symbol}={literal(each.value)}"
            for each in self.sheet.inputs
            if each.value is not None
        ]
        return f"IFERROR(IF(AND({','.join(tests)}),1,0),0)"


def converted(cell: str, unit: str, label: str) -> str:
    return f'IF({cell}="","",UNIT_CONVERT({cell},{unit},{label}))'


def input_problem(given: Input, used: str) -> str:
    """What is wrong with an input, or ""."""
    name = f"{given.symbol} ({given.meaning})"
    empty = f"IF(ISBLANK(in_{given.symbol}),{literal('' if given.optional else f'{name} is empty.')},"
    if isinstance(given.value, str):
        return empty + '"")'
    valid = f"ISNUMBER({used})" if given.signed else f"IF(ISNUMBER({used}),{used}{'>=' if given.zero else '>'}0)"
    wrong = f"{name} must be {needed(given)}{', with a unit from the list' if given.unit else ''}."
    return empty + f'IF({valid},"",{literal(wrong)}))'


def verdict(ratio: str, failure: str) -> str:
    return f'IFERROR(IF({ratio}<=1+1E-9,"OK",IF({ratio}<={MARGIN},"MARGINAL","{failure}")),"ERROR")'


def overall_verdict(verdicts: str, problem: str) -> str:
    def count(*words: str) -> str:
        return "(" + "+".join(f'COUNTIF({verdicts},"{word}")' for word in words) + ")"

    failed, checks = count(*FAILURES), count(*FAILURES, "OK", "MARGINAL")
    return (
        f'IF(OR({problem}<>"",{count("ERROR")}>0),"ERROR: this sheet cannot be calculated",'
        f'IF({failed}>0,"NOT OK: "&{failed}&" of "&{checks}&" checks failed",'
        f'IF({count("MARGINAL")}>0,"MARGINAL: "&{count("MARGINAL")}&" of "&{checks}&" checks missed by 2% or less",'
        '"OK: every check passed")))'
    )


def dimension_of(unit: str) -> str:
    return str(COMMON_UNITS[unit].dimension)
