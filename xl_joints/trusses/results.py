"""What each pick of the two functions gives. A table starts with its headings, and its figures are in the shown units."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from xl_joints.core.judging import is_plain
from xl_joints.core.messages import numeral
from xl_joints.core.units import Dimension
from xl_joints.core.verdicts import Verdict
from xl_joints.core.vocabulary import at_most

from .assessment import Assessment, Checked, member_of, mode_of, state_of
from .model import Combination, Member, Node, Truss
from .parts import Body, Strain
from .reserve import MOST
from .slack import NoEquilibrium
from .solver import Vector
from .states import Unsolved
from .statics import NEARLY_A_MECHANISM, Statics
from .train import Position, line_loads

Rows = list[list[Any]]
Answer = Callable[[Any], Any]
WORST_PARTS = 10
MEMBER_RESULTS = ["Member", "Tension", "Compression", "Member utilisation", "End utilisation", "Utilisation", "Governs"]
MEMBER_RESULTS += ["Combination", "Verdict", "Why"]
LIFTS = "lifts"


def in_place(headings: Sequence[str], height: int, rows: Iterable[tuple[int, list[Any]]]) -> Rows:
    """Gives a row for each row of the input, an empty one too, so that the two can stand side by side."""
    own = dict(rows)
    return [list(headings), *(own.get(place) or [""] * len(headings) for place in range(height))]


def shown_force(truss: Truss, force: float) -> float:
    return force / truss.system.scale(Dimension.FORCE) + 0.0


def _static_forces(found: Statics) -> Rows:
    truss = found.truss
    rows = ((each.place, [each.name, shown_force(truss, found.forces[each.number])]) for each in truss.members)
    return in_place(["Member", "Force"], truss.member_rows, rows)


def _static_reactions(found: Statics) -> Rows:
    truss, reactions = found.truss, found.forces[len(found.truss.members) :]
    pairs = zip(truss.supports, reactions[::2], reactions[1::2], strict=True)
    rows = [
        [node.name, shown_force(truss, Rx), shown_force(truss, Ry), LIFTS if Ry < 0 else ""] for node, Rx, Ry in pairs
    ]
    return [["Node", "Rx", "Ry", "Uplift"], *rows]


OF_STATICS: dict[str, Answer] = {
    "forces": _static_forces,
    "reactions": _static_reactions,
    "verdict": lambda found: found.verdict.value,
    "why": lambda found: NEARLY_A_MECHANISM if found.is_nearly_a_mechanism else Verdict.OK.value,
    "cautions": lambda found: NEARLY_A_MECHANISM if found.is_nearly_a_mechanism else "",
}


def why_of(checked: Checked) -> str:
    """A member's cautions are said for the whole truss, so its row has only what spoils its verdict."""
    return " ".join(each.text for each in checked.findings if not is_plain(each.verdict))


def _members(found: Assessment) -> Rows:
    def row(each: Checked) -> list[Any]:
        forces = (shown_force(found.truss, force) for force in (each.tension, each.compression))
        used = each.own_utilisation, each.end_utilisation, each.utilisation
        return [
            each.member.name,
            *forces,
            *used,
            mode_of(each.worst),
            state_of(each.worst)[0].combination.name,
            each.verdict.value,
            why_of(each),
        ]

    return in_place(MEMBER_RESULTS, found.truss.member_rows, ((each.member.place, row(each)) for each in found.members))


def position_in_words(truss: Truss, position: Position | None) -> str:
    """In metres, or in feet in a system of inches."""
    if position is None:
        return ""
    if (train := truss.train) and train.is_crowd:
        first, last = train.deck[0].x, train.deck[-1].x
        clipped = ((max(left, first), min(right, last)) for left, right, _ in line_loads(train, position))
        on_deck = [(left, right) for left, right in clipped if right - left > 1e-6 * (last - first)]
        return f"load {truss.stretches_in_words(on_deck)}" if on_deck else ""
    side = "right" if position.heading > 0 else "left"
    return f"front at x = {truss.x_in_words(position.x)} {truss.long_unit[0]}, running {side}"


def _states(found: Assessment) -> Rows:
    def row(each: Checked) -> list[Any]:
        state, position = state_of(each.worst)
        stress_range = "" if each.stress_range is None else each.stress_range
        return [each.member.name, state.words, position_in_words(found.truss, position), stress_range]

    rows = ((each.member.place, row(each)) for each in found.members)
    return in_place(["Member", "Worst state", "Train", "Range of stress"], found.truss.member_rows, rows)


def worst_parts(found: Assessment) -> list[tuple[float, Strain | Unsolved]]:
    """Every member and each of its ends, with its utilisation, the worst first."""
    parts: list[tuple[float, Strain | Unsolved]] = []
    for checked in found.members:
        parts.append((checked.own_utilisation, checked.unsolved or checked.strained.body))
        parts += [(each.used, each) for each in checked.strained.ends]
    return sorted(parts, key=lambda each: -round(each[0], 9))


def _worst(found: Assessment) -> Rows:
    def row(used: float, part: Strain | Unsolved) -> list[Any]:
        is_end = isinstance(part, Strain) and not isinstance(part.part, Body)
        name = f"end {part.part.end.name}" if is_end else "member"  # type: ignore[union-attr]
        force = shown_force(found.truss, part.action.force) if isinstance(part, Strain) else ""
        state = state_of(part)[0]
        return [member_of(part).name, name, force, used, mode_of(part), state.combination.name, state.words]

    rows = [row(*each) for each in worst_parts(found)[:WORST_PARTS]]
    return [["Member", "Part", "Force", "Utilisation", "Governs", "Combination", "State"], *rows]


class InFull(NamedTuple):
    """A combination with all its cases. `loads` and `reactions` have two figures for each node, along x and along y."""

    forces: Vector  # of the members, and then two of each support
    loads: Vector
    reactions: Vector


def in_full(found: Assessment, combination: Combination) -> InFull | None:
    """Solves the truss as it was described, or gives None if it then has no equilibrium.

    A train stands where it is worst for the worst member.
    """
    truss, state = found.truss, next(found.loaded.states(combination))
    position = state_of(found.worst.worst)[1] if state.train else None
    try:
        forces = [each * (abs(each) > found.noise) for each in state.forces(position)]
    except NoEquilibrium:
        return None
    reactions = [0.0] * (2 * len(truss.nodes))
    for place, node in enumerate(truss.supports):
        for axis in (0, 1):
            reactions[2 * node.number + axis] = forces[len(truss.members) + 2 * place + axis]
    return InFull(forces, state.on_nodes(position), reactions)


def all_in_full(found: Assessment) -> dict[str, InFull | None]:
    return {each.name: in_full(found, each) for each in found.truss.combinations}


def _forces(found: Assessment) -> Rows:
    truss, solved = found.truss, all_in_full(found)

    def row(member: Member) -> list[Any]:
        forces = (shown_force(truss, own.forces[member.number]) if own else "no equilibrium" for own in solved.values())
        return [member.name, *forces]

    return in_place(["Member", *solved], truss.member_rows, ((each.place, row(each)) for each in truss.members))


def _node_loads(found: Assessment) -> Rows:
    """A support's reaction counts among the loads on its node."""
    truss, solved = found.truss, all_in_full(found)

    def row(node: Node) -> list[Any]:
        totals = (
            shown_force(truss, own.loads[at] + own.reactions[at]) if own else ""
            for own in solved.values()
            for at in (2 * node.number, 2 * node.number + 1)
        )
        return [node.name, *totals]

    headings = ["Node", *(f"{name}: {axis}" for name in solved for axis in ("Fx", "Fy"))]
    return in_place(headings, truss.node_rows, ((node.place, row(node)) for node in truss.nodes))


def _reactions(found: Assessment) -> Rows:
    rows = [
        [node.name, *(shown_force(found.truss, each) for each in (*along_x, *along_y)), LIFTS if along_y[0] < 0 else ""]
        for node, (along_x, along_y) in zip(found.truss.supports, found.reactions, strict=True)
    ]
    return [["Node", "Least Rx", "Largest Rx", "Least Ry", "Largest Ry", "Uplift"], *rows]


def _notes(found: Assessment) -> Rows:
    rows = [[each.verdict.value if each.verdict else "caution", each.text] for each in found.findings]
    rows += [["note", f"{each.table} {each.row}: {each.text}"] for each in found.truss.notes]
    return [["Kind", "Text"], *rows, *(["not checked", each] for each in found.unchecked)]


def reserve_in_words(found: Assessment) -> str:
    """A reserve is that of the rated combinations alone, so it must not hide another one that fails."""
    if found.reserve and found.verdict is Verdict.CHECK_INPUT:
        return "Not given until the inputs are settled."
    words, combination = _reserve_alone(found), state_of(found.worst.worst)[0].combination
    if found.reserve and not combination.rated and not at_most(found.worst.utilisation, 1):
        return f"{words} But the truss fails in the combination {combination.name}."
    return words


def _reserve_alone(found: Assessment) -> str:
    """The reserve in the client's terms. It is rounded down, so that the figure itself holds."""
    if (reserve := found.reserve) is None:
        return "No combination has a Rated case, so there is no reserve."
    case = reserve.combination.rated
    if reserve.limit is None:
        return f"{case} up to {MOST:g} times, and more."
    fails = f"{member_of(reserve.limit).name} fails: {mode_of(reserve.limit)}"
    if not reserve.times:
        return f"No reserve: even without {case}, {fails}."
    times = int(reserve.times * 100 + 1e-4) / 100
    own = found.truss.cases.get(case)
    pressures = {each.typed for each in own.pressures} if own and not own.forces else set()
    amount = ""
    if len(pressures) == 1:
        (figure, unit), factor = pressures.pop(), reserve.combination.factors[case]
        amount = f", or {numeral(figure * factor * times, 3)} {unit}"
    return f"{case} up to {times:.2f} times{amount}; then {fails}."


def _of_reserve(answer: Callable[[Any], Any]) -> Callable[[Assessment], Any]:
    return lambda found: answer(found.reserve) if found.reserve else None


OF_ASSESSMENT: dict[str, Answer] = {
    "verdict": lambda found: found.verdict.value,
    "why": lambda found: " ".join(each.text for each in found.findings) or Verdict.OK.value,
    "cautions": lambda found: " ".join(each.text for each in found.findings if each.verdict is not Verdict.NOT_OK),
    "unchecked": lambda found: "; ".join(found.unchecked),
    "utilisation": lambda found: found.worst.utilisation,
    "member": lambda found: found.worst.member.name,
    "governs": lambda found: mode_of(found.worst.worst),
    "combination": lambda found: state_of(found.worst.worst)[0].combination.name,
    "reserve": _of_reserve(lambda reserve: reserve.times),
    "reserve_member": _of_reserve(lambda reserve: member_of(reserve.limit).name if reserve.limit else ""),
    "reserve_case": _of_reserve(lambda reserve: reserve.combination.rated),
    "reserve_words": reserve_in_words,
    "members": _members,
    "states": _states,
    "worst": _worst,
    "forces": _forces,
    "node_loads": _node_loads,
    "reactions": _reactions,
    "notes": _notes,
}
