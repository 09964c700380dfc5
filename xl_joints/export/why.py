"""The formula for a call's "why"."""

from functools import partial
from string import Formatter
from typing import Any

from xl_joints.core.symbols import Symbol
from xl_joints.core.units import Dimension
from xl_joints.core.vocabulary import Condition
from xl_joints.joints.conversions import KINDS

from .joint import Joint, both
from .spelling import Text, literal


def why_formula(joint: Joint) -> str:
    return _explained(joint, joint.by_presence(partial(_why, joint)))


def _why(joint: Joint, settled: dict[str, Any]) -> str:
    _, record = joint.traced(settled)
    when: dict[str, Any] = {}
    for holds, message, *_ in record.cautions:
        when[message] = holds | when[message] if message in when else holds
    said = [
        literal(f" {message}") if holds is True else f'IF({joint.spelled(holds)},{literal(f" {message}")},"")'
        for message, holds in when.items()
        if holds is not False
    ]
    always = any(holds is True for holds in when.values())
    joined = f"MID({'&'.join(said)},2,255)"
    formula = joined if always else f'IF({joined}="","OK",{joined})' if said else '"OK"'
    for condition in reversed(record.requirements):
        formula = f"IF({joint.spelled(condition.holds)},{formula},{_message(joint, condition)})"
    return formula


def _message(joint: Joint, condition: Condition) -> str:
    values, parts = list(condition.values), []
    for text, field, _, _ in Formatter().parse(condition.message):
        parts.append(literal(text))
        if field in KINDS:
            parts.append(joint.label(KINDS[field]))
        elif field is not None:
            value = values[int(field)] if field else values.pop(0)
            parts.append(
                f"ROUND({joint.spelled(value)},4)"
                if isinstance(value, Symbol)
                else literal(str(value).removesuffix(".0"))
            )
    return "&".join(part for part in parts if part != '""')


def _explained(joint: Joint, formula: str) -> str:
    for name, kind, _ in reversed(joint.rule.parameters):
        if name in joint.entered:
            tests = both(joint.tests("readable", name) + joint.tests("in_range", name))
            needed = f"a number, {kind.accepts()}" if str(kind) in ("number", *KINDS) else kind.accepts()
            formula = f"IF(IFERROR({tests},FALSE),{formula},{literal(f'{name} must be {needed}.')})"
    if isinstance(joint.system, Text):
        formula = f'IF(ISTEXT({joint.label(Dimension.FORCE)}),{formula},"units is not one of the unit systems.")'
    return formula
