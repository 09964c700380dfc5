"""The cells that stand in for an input while it is empty."""

from xl_joints.core.sheet import Input, Proposal
from xl_joints.xlsx.formulas import literal

from . import style
from .formulas import OFF_TABLE, Formulas, converted
from .page import Page

PROPOSED = "proposed"


def propose(page: Page, formulas: Formulas, given: Input, proposal: Proposal) -> str:
    """Fills the row's workings, and returns what is wrong with the proposal, or "", as a formula."""
    symbol, used = given.symbol, formulas.names[given.symbol]
    typed = f"in_{symbol}"
    if given.unit:
        typed = page.aside("typed", converted(typed, f"unit_{symbol}", page.at("used_unit")))
        page.name(f"typed_{symbol}", typed)
    in_force = f'in_{symbol}=""'
    if proposal.unless:
        in_force = f'AND({in_force},in_{proposal.unless}="")'
    page.aside(PROPOSED, f"IF({in_force},1,0)")
    page.aside("used", f"IF({page.at(PROPOSED)}=1,{_value(page, formulas, given, proposal)},{typed})")
    for name in (used, f"out_{symbol}"):
        page.name(name, page.at("used"), given.meaning)
    if not proposal.table:
        return '""'
    message = f"The {proposal.table} table has no size that is enough for this load, so {symbol} ({given.meaning}) must be typed."
    return f'IF(AND({in_force},{used}={literal(OFF_TABLE)}),{literal(message)},"")'


def _value(page: Page, formulas: Formulas, given: Input, proposal: Proposal) -> str:
    value = formulas.expression(proposal.formula).format(*(formulas.call(each.call, each.pick) for each in proposal.of))
    if not proposal.rounded:
        return value
    needs = ",".join(filter(None, [formulas.expression(given.required), value]))
    needed = page.aside("needed", f'IF({page.at(PROPOSED)}=1,MAX({needs}),"")')
    return formulas.rounded(needed, given.symbol)


def as_text(page: Page, given: Input) -> str:
    """The size in force with its unit, which is the input's own."""
    used = page.at("used")
    if not given.unit:
        return page.aside("said", f'IFERROR({used}&"","")')
    size = f"UNIT_CONVERT({used},{page.at('used_unit')},unit_{given.symbol})"
    digits = f'IF({size}>=1000,0,IF(unit_{given.symbol}="cm²",1,4))'
    return page.aside("said", f'IF(ISNUMBER({used}),IFERROR(ROUND({size},{digits})&" "&unit_{given.symbol},""),"")')


def show(page: Page, text: str, reason: str, otherwise: str) -> None:
    """Says what is proposed, beside the empty cell. `otherwise` is the formula for a cell that is filled in."""
    lead = f"{PROPOSED} {reason}".strip()
    formula = f'=IF({page.at(PROPOSED)}=1,IF({text}="","","{lead}: "&{text}),{otherwise})'
    page.put("equation", formula, style.TEXT, reads=f"{lead}: 00.00 cm")
    style.embolden(page.sheet, page.at("equation"), f"${page.at(PROPOSED)}=1")
