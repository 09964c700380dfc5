"""The rules that cannot be traced, as they read only words: their answers are tabulated, or their units looked up."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from xl_joints.core.call import run_body
from xl_joints.core.errors import CellError, JointError
from xl_joints.core.judging import verdict_of
from xl_joints.core.kinds import Choice
from xl_joints.core.rule import Rule
from xl_joints.core.symbolic.symbols import Symbol
from xl_joints.core.units import BOOKS, Dimension, Unit
from xl_joints.core.vocabulary import Condition, amount, recording
from xl_joints.export.formula.tracing import Traced, choice_word

from .names import Program
from .reading import UNITS, column
from .spelling import NamedTables, text


def tabulated(rule: Rule, words: Sequence[str], program: Program, tables: NamedTables) -> Traced:
    """Runs a rule whose arguments are all choices for every combination of them."""
    answers, cautions, code = {}, {}, CellError.NA
    for options in product(*(each.kind.options for each in rule.parameters if isinstance(each.kind, Choice))):
        key = "|".join(map(choice_word, options))
        try:
            with recording() as record:
                answers[key], cautions[key] = run_body(rule, options, BOOKS), record.cautions
        except JointError as error:
            code = error.code
    joined = '&"|"&'.join(words)
    place = program.let(f"XMATCH({joined},{tables.listed(f'{rule.name} choices', [*answers])})")
    system: Any = Symbol("argument", "units")
    results = []
    for (name, kind, _), values in zip(rule.results, zip(*answers.values(), strict=True), strict=True):
        value = text(f"INDEX({tables.listed(f'{rule.name} answer {name}', values)},{place})")
        results.append(amount(value, BOOKS.label(kind.dimension), system) if kind.dimension else value)
    findings = [
        each._replace(holds=text(f"INDEX({column([each in own for own in cautions.values()])},{place})"))
        for each in dict.fromkeys(each for own in cautions.values() for each in own)
    ]
    is_known = Condition(text(f"ISNUMBER({place})"), "The table has no value for these choices together.", code=code)
    return Traced(results, [is_known], findings, verdict_of(rule, findings))


def converting(rule: Rule, arguments: Sequence[str], tables: NamedTables) -> Traced:
    """The arguments are a number, and the places of two units."""
    number, *places = arguments
    sizes = tables.listed("unit sizes", [each.size for each in UNITS])
    dimensions = tables.listed("unit dimensions", [str(each.dimension) for each in UNITS])
    units = [Unit("", Dimension.FORCE, text(f"INDEX({sizes},{place})")) for place in places]
    are_alike = text("(" + "=".join(f"INDEX({dimensions},{place})" for place in places) + ")")
    return Traced([*rule.body(text(number), *units)], [Condition(are_alike, "", code=CellError.VALUE)], [], "")
