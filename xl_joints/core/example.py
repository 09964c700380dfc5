"""A rule's example. It is written once, as the doctest in its docstring, which the tests run through the Python API."""

import ast
import inspect
from typing import Any, NamedTuple

from .rule import Rule


class Example(NamedTuple):
    text: str
    values: list[Any]  # one for each parameter
    units: str | None
    pick: str | None
    expected: float | str
    tolerance: float  # half of the last digit, if it is rounded


def example_of(rule: Rule) -> Example:
    """The doctest must be one line such as `round(name(1, 2, b=3).result, 4)`, and its answer."""
    text = inspect.cleandoc(rule.body.__doc__ or "").partition(">>> ")[2]
    source, _, answer = text.partition("\n")
    try:
        node: Any = ast.parse(source, mode="eval").body
        tolerance = 0.0
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "round":
            node, *digits = node.args
            tolerance = 0.5 * 10 ** -sum(map(ast.literal_eval, digits))
        call, pick = (node, None) if rule.plain else (node.value, node.attr)
        given = {each.name: ast.literal_eval(value) for each, value in zip(rule.parameters, call.args, strict=False)}
        given |= {each.arg: ast.literal_eval(each.value) for each in call.keywords}
        expected = ast.literal_eval(answer.strip())
    except (SyntaxError, AttributeError, ValueError):
        form = f">>> round({rule.name.lower()}(…).result, 4)"
        raise TypeError(f"The docstring of {rule.name} must end with `{form}` and its answer.") from None
    values = [given.get(each.name) for each in rule.parameters]
    return Example(f">>> {text}", values, None if rule.plain else given.get("units"), pick, expected, tolerance)
