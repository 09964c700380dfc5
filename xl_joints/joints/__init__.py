"""The engineering. Each folder is a family of joints, and its modules are found without being listed."""

from collections.abc import Callable
from importlib import import_module
from itertools import groupby
from pkgutil import iter_modules
from types import ModuleType

from xl_joints.core.errors import CellError, JointError, one_of, shown
from xl_joints.core.rule import DEFINED, Rule

NOT_RULES = ("drawings", "sheets", "examples")  # these modules are slow to load, and a call in a cell needs none
_PACKAGES = {each.name: import_module(f"{__name__}.{each.name}") for each in iter_modules(__path__) if each.ispkg}
FAMILIES = {name: str(package.__doc__).rstrip(".") for name, package in _PACKAGES.items()}  # their titles


def family_modules(is_wanted: Callable[[str], bool]) -> list[ModuleType]:
    """Imports the modules of every family that have a wanted name."""
    return [
        import_module(f"{package.__name__}.{each.name}")
        for package in _PACKAGES.values()
        for each in iter_modules(package.__path__)
        if is_wanted(each.name)
    ]


family_modules(lambda name: name not in NOT_RULES)
CATALOGUE = {rule.name: rule for rule in sorted(DEFINED.values(), key=lambda rule: (rule.family, rule.name))}


def by_family(main: bool) -> dict[str, list[Rule]]:
    """The main functions, which have a job, or else all others, under the titles of their families."""
    rules = [rule for rule in CATALOGUE.values() if bool(rule.job) == main]
    return {FAMILIES[family]: list(own) for family, own in groupby(rules, lambda rule: rule.family)}


def find_rule(name: str) -> Rule:
    if rule := CATALOGUE.get(name.strip().upper()):
        return rule
    import difflib

    near = difflib.get_close_matches(name.upper(), CATALOGUE)
    hint = f"Did you mean {one_of(near)}?" if near else "`xl-joints functions` lists them."
    raise JointError(f"There is no function {shown(name)}. {hint}", CellError.NAME)
