"""Makes an xlwings function of each rule."""

import inspect
from collections.abc import Callable
from typing import Any

from xl_joints.cells import call
from xl_joints.cells.help import argument_help, function_help
from xl_joints.core.errors import CellError
from xl_joints.core.rule import Rule
from xl_joints.joints import CATALOGUE

from .arguments import from_excel

_RESERVED = {"double"}  # the words of VBA that a rule has for an argument


def vba_names(rule: Rule) -> list[str]:
    """Returns the names of a rule's arguments, as our wrappers and those that xlwings writes have them."""
    return [f"{name}_" if name in _RESERVED else name for name in rule.argument_names]


def category(rule: Rule) -> str:
    """The wizard lists the main functions apart from the sheets' small steps."""
    return "Joints" if rule.job else "Joints, small steps"


def xlwings_functions(
    module: str, error_text: Callable[[CellError], str] = str, in_categories: bool = False
) -> dict[str, Any]:
    """Returns the functions by name. They give an error value as its text, which our wrappers and xlwings Lite turn back."""
    return {name: _function(rule, module, error_text, in_categories) for name, rule in CATALOGUE.items()}


def _function(rule: Rule, module: str, error_text: Callable[[CellError], str], in_category: bool) -> Any:
    import xlwings  # here, so that the doctor can run where xlwings is broken

    def plain(value: Any) -> Any:
        return error_text(value) if isinstance(value, CellError) else value

    def function(*arguments: Any) -> Any:
        answer = call(rule, [from_excel(argument) for argument in arguments])
        return [[plain(cell) for cell in row] for row in answer] if isinstance(answer, list) else plain(answer)

    required, Parameter = rule.least_arguments, inspect.Parameter
    parameters = [
        Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=Parameter.empty if place < required else None)
        for place, name in enumerate(vba_names(rule))
    ]
    function.__name__ = function.__qualname__ = rule.name
    function.__module__, function.__doc__ = module, function_help(rule)
    function.__annotations__ = {}  # xlwings would take them for converters
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    decorated = xlwings.func(function)
    for name, text in zip(vba_names(rule), argument_help(rule), strict=True):
        # Any converter but "raw" would make an error value look like an empty cell, which takes the default.
        decorated = xlwings.arg(name, "raw", doc=text)(decorated)
    options = {"category": category(rule)} if in_category else {}
    return xlwings.func(decorated, **options)  # again, because xlwings.arg resets the category
