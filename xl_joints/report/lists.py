"""Many joints of one function: their chart and their table, the worst first."""

from collections import Counter
from typing import NamedTuple

from markupsafe import Markup

from xl_joints.core.judging import judge
from xl_joints.core.units import BOOKS
from xl_joints.core.verdicts import Verdict, opening, worst
from xl_joints.recalc import Calculation, Note, each_kind_first, once

from .chart import MOST_BARS, utilisation_chart
from .figures import figure
from .joints import Joint, in_words

MOST_ROWS = 2000
MOST_CAUTIONS = 20


class Listing(NamedTuple):
    """Many joints of one function, as a table."""

    title: str
    header: list[str]
    rows: list[tuple[list[str], str]]
    counts: str
    left_out: int


def severity(joint: Joint) -> tuple[int, float]:
    """Joints are sorted by verdict, then by utilisation or by a sizing's first number, which grows with the demand."""
    number = next((value for value in joint.results.values() if type(value) is float), float("inf"))
    number = -number if joint.rule.name == "RATING" else number
    return -(Verdict(joint.verdict).rank if joint.verdict else len(Verdict)), number


def chart_of(group: list[Joint]) -> tuple[Markup, str] | None:
    """`group` is worst first."""
    rated = [joint for joint in group if "utilisation" in joint.results]
    bars = [(_label(joint), joint.results["utilisation"], joint.verdict) for joint in rated[:MOST_BARS]]
    caption = (
        f"The worst {len(bars)} of {len(group):,} joints." if len(bars) < len(group) else "All joints, the worst first."
    )
    return (utilisation_chart(bars), caption) if bars else None


def advice_on(joints: list[Joint], notes: list[tuple[str, str]]) -> set[tuple[str, str]]:
    """The notes that only repeat these joints' utilisations."""
    advice = set()
    for joint in (each for each in joints if not each.problem):
        judgement = judge(joint.rule, joint.values, joint.system)
        advice |= {
            f"{joint.rule.name}: {each.text}" for each in judgement.findings if each.text not in judgement.cautions
        }
    return {note for note in notes if note[1] in advice}


def cautions_on(joints: list[Joint]) -> list[Note]:
    """Returns the cautions that leave a verdict as it is, and so do not show in the table."""
    notes = []
    for joint in (each for each in joints if not each.problem):
        notes += [Note(_label(joint), text) for text in judge(joint.rule, joint.values, joint.system).plain_cautions]
    found = each_kind_first(once(notes))
    more = len(found) - MOST_CAUTIONS
    if more > 0:
        found[MOST_CAUTIONS:] = [Note("", f"{more:,} more cautions like these are not listed.")]
    return found


def add_load_notes(calculation: Calculation, joints: list[Joint]) -> tuple[list[Note], list[Note]]:
    """The findings and the cautions in a schedule's notes on its loads. A joint's verdict takes in its note's."""
    workbook = calculation.workbook
    heading = (name := workbook.name("load_notes", None)) and workbook.place(name.formula)
    if not heading:
        return [], []
    findings: list[Note] = []
    cautions: list[Note] = []
    for joint in (each for each in joints if each.verdict and each.places[0].sheet == heading.sheet):
        if note := calculation.value(heading._replace(row=joint.places[0].row)):
            verdict = opening(note)
            joint.verdict = str(worst([joint.verdict, verdict or joint.verdict]))
            (findings if verdict else cautions).append(Note(_label(joint), str(note)))
    return once(findings), once(cautions)


def _label(joint: Joint) -> str:
    return joint.label or f"row {joint.places[0].row}"


def listing(calculation: Calculation, group: list[Joint]) -> Listing:
    rule, label = group[0].rule, (group[0].system or BOOKS).label
    picked = [rule.results[at].name for at in rule.default_places]
    if "utilisation" in rule.places:
        picked = [name for name in ("utilisation", "governs", "capacity") if name in rule.places]
    varying = [at for at in range(len(rule.parameters)) if len({repr(joint.values[at]) for joint in group}) > 1]
    kinds = [rule.parameters[at][:2] for at in varying]
    kinds += [rule.results[rule.places[name.lower()]][:2] for name in picked]
    rows = []
    for joint in group[:MOST_ROWS]:
        inputs = [figure(joint.values[at], 5) for at in varying]
        results = [in_words(joint, name).partition(",")[0] for name in picked]
        rows.append(([_label(joint), *inputs, *results], joint.verdict))
    verdicts = Counter(joint.verdict for joint in group)
    counts = ", ".join(f"{verdicts[each]} {each or 'judged by the sheet'}" for each in [*Verdict, ""] if verdicts[each])
    title = f"{rule.name}: {len(group)} joints on {calculation.workbook.sheets[group[0].places[0].sheet].name}"
    header = ["joint", *(f"{name} [{label(kind.dimension)}]" if kind.dimension else name for name, kind in kinds)]
    return Listing(title, header, rows, counts, len(group) - len(rows))
