"""Every family's calculation sheets. Importing this module loads the drawings, and with them matplotlib."""

from xl_joints.core.sheet import Sheet

from . import NOT_RULES, family_modules


def _declared() -> dict[str, Sheet]:
    found: dict[str, Sheet] = {}
    for module in family_modules(lambda name: name in NOT_RULES):
        for sheet in (each for each in vars(module).values() if isinstance(each, Sheet)):
            if found.setdefault(sheet.name, sheet) is not sheet:
                raise TypeError(f"There are two sheets named {sheet.name}.")
    return found


_SHEETS = _declared()
# The templates are in the order of their jobs, with those that size a joint first.
TEMPLATES = {
    sheet.name: sheet
    for sheet in sorted(_SHEETS.values(), key=lambda sheet: (not sheet.job.startswith("Size"), sheet.job))
    if not sheet.printed
}
EXAMPLES = {name: _SHEETS[name] for name in sorted(_SHEETS) if _SHEETS[name].printed}
