"""Adds defined names to a copy, and removes our LAMBDAs from it."""

import html
import re
from collections.abc import Collection, Iterable, Mapping

from xl_joints.recalc import OwnNames, our_name, our_words
from xl_joints.xlsx.editing import Edit, appended
from xl_joints.xlsx.values import escaped, unescaped
from xl_joints.xlsx.workbook import Name, Workbook, whole_number

from .cleaning import formulas_in

_NAME = re.compile(r"<((?:\w+:)?definedName)(\s(?:\"[^\"]*\"|'[^']*'|[^>\"'])*?)(?:/>|>([^<]*)</\1\s*>)")
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(["'])(.*?)\2""", re.S)


def add_names(workbook: Workbook, edit: Edit, names: str) -> None:
    xml = edit[workbook.part]
    if not re.search(r"<(\w+:)?definedNames[\s/>]", xml):
        before = list(re.finditer(r"</(\w+:)?(?:sheets|functionGroups|externalReferences)\s*>", xml))[-1]
        xml = f"{xml[: before.end()]}<{before[1] or ''}definedNames/>{xml[before.end() :]}"
    edit[workbook.part] = appended(xml, "definedNames", names)


def add_lambdas(workbook: Workbook, edit: Edit, lambdas: Mapping[str, tuple[str, str]]) -> None:
    """Adds names, each with its formula and its comment. The copy must have no names that are spelled the same.

    The helpers are hidden, or Excel would offer hundreds of them to anyone who starts to type XLOOKUP."""
    names = [
        f'<definedName name="{name}" comment="{html.escape(comment)}" hidden="{int(not our_name(name))}">'
        f"{escaped(formula)}</definedName>"
        for name, (formula, comment) in sorted(lambdas.items())
    ]
    if names:
        add_names(workbook, edit, "".join(names))


def change_names(workbook: Workbook, edit: Edit, formulas: Mapping[Name, str]) -> None:
    def changed(found: re.Match[str]) -> str:
        name = _name_in(workbook, found)
        return (
            f"<{found[1]}{found[2]}>{escaped(formulas[name])}</{found[1]}>" if name and name in formulas else found[0]
        )

    if formulas:
        edit[workbook.part] = _NAME.sub(changed, edit[workbook.part])


def set_sheets_name(workbook: Workbook, edit: Edit, sheet: int, name: str, formula: str) -> None:
    """Gives a sheet a name of its own, or changes the one that it has."""
    if present := workbook.names.get((sheet, name.lower())):
        change_names(workbook, edit, {present: formula})
    else:
        add_names(workbook, edit, f'<definedName name="{name}" localSheetId="{sheet}">{escaped(formula)}</definedName>')


def drop_unused_lambdas(own: OwnNames, edit: Edit, renewed: Collection[str] = ()) -> int:
    """Removes our unedited names, but for those that something still uses. Those to be `renewed` always go.

    Returns how many were removed."""
    workbook, replaced = own.workbook, {name.lower() for name in renewed}
    unused = set(filter(own.is_ours, workbook.names.values()))
    if not unused:
        return 0
    names = _NAME.finditer(edit[workbook.part])
    others = [unescaped(found[3] or "") for found in names if _name_in(workbook, found) not in unused]
    used = _words([*others, *formulas_in(workbook, edit)]) - replaced
    while kept := {name for name in unused if name.name.lower() in used}:
        unused -= kept
        used = _words(name.formula for name in kept) - replaced
    _drop(workbook, edit, unused)
    return len(unused)


def _words(formulas: Iterable[str]) -> set[str]:
    return {word for formula in formulas for word in our_words(formula)}


def _name_in(workbook: Workbook, found: re.Match[str]) -> Name | None:
    own = {key: value for key, _, value in _ATTRIBUTE.findall(found[2])}
    sheet = whole_number(own.get("localSheetId"), -1)
    return workbook.names.get((None if sheet < 0 else sheet, unescaped(own.get("name", "")).lower()))


def _drop(workbook: Workbook, edit: Edit, names: Collection[Name]) -> None:
    xml = _NAME.sub(lambda found: "" if _name_in(workbook, found) in names else found[0], edit[workbook.part])
    edit[workbook.part] = re.sub(r"<((?:\w+:)?definedNames)\s*>\s*</\1\s*>", "", xml)
