"""A truss's forces and reactions, and a line for each member."""

from collections.abc import Iterator, Mapping, Sequence

from xl_joints.core.units import Dimension
from xl_joints.document.blocks import Block, Column, Heading, Notes, Paragraph, Role, Table, Tone
from xl_joints.trusses.assessment import Assessment, Checked, mode_of, state_of
from xl_joints.trusses.model import HELD, Truss
from xl_joints.trusses.results import all_in_full, position_in_words
from xl_joints.trusses.states import State
from xl_joints.trusses.statics import Statics

from .figures import folded, force, table, used


def static_forces(found: Statics) -> Iterator[Block]:
    yield from _forces(found.truss, {"Force": found.forces}, "All loads act together.")


def forces(found: Assessment) -> Iterator[Block]:
    """The cases stand alone only where their forces may be added up."""
    truss, structure = found.truss, found.loaded.structures[0]
    columns: dict[str, Sequence[float]] = {}
    said = "Members go slack, so the forces of single cases cannot be added up, and are not given."
    if not structure.one_way:
        combined = [name for name in found.loaded.loadings if any(name in each.factors for each in truss.combinations)]
        alone = {name: structure.elastic(found.loaded.loadings[name][0]) for name in combined}
        columns |= {f"{name} alone": [each * (abs(each) > found.noise) for each in own] for name, own in alone.items()}
        said = "A case alone has a factor of 1."
    together = all_in_full(found)
    columns |= {f"Combination “{name}”": own.forces for name, own in together.items() if own}
    said += " A combination has all its cases in full, "
    said += "with the areas as new and the supports as given; that need not be the worst state."
    if truss.train:
        position = position_in_words(truss, state_of(found.worst.worst)[1])
        said += f" The train has its {position}." if position else " The train is off the bridge."
    if uncarried := [name for name, own in together.items() if not own]:
        said += (
            f" There are no forces for the combination {', '.join(uncarried)}, which the truss cannot carry in full."
        )
    yield from _forces(truss, columns, said)
    if found.unsolved:
        yield Paragraph(
            "The reactions below leave out the states that the truss cannot carry, in which a support may lift.",
            Tone.WARNING,
        )
    headings = [f"{which} {axis}" for axis in ("horizontal", "vertical") for which in ("Least", "Largest")]
    rows = [
        [
            f"{node.name} ({node.support})",
            *(force(truss, each) for axis in own for each in axis),
            "lifts" * (own[1][0] < 0),
        ]
        for node, own in zip(truss.supports, found.reactions, strict=True)
    ]
    unit = truss.system.label(Dimension.FORCE)
    figures = [Column(each, role=Role.FIGURE, unit=unit) for each in headings]
    yield table([Column("Extreme reactions", role=Role.LABEL), *figures, Column("")], rows)


def _forces(truss: Truss, columns: Mapping[str, Sequence[float]], said: str) -> Iterator[Block]:
    """Each column has the members' forces, and then two reactions for each support."""
    reactions = [
        (f"{node.name},\N{NO-BREAK SPACE}{('horizontal', 'vertical')[axis]}", len(truss.members) + 2 * number + axis)
        for number, node in enumerate(truss.supports)
        for axis in HELD[node.support]
    ]
    yield Heading("Forces and reactions")
    unit = truss.system.label(Dimension.FORCE)
    signs = "Tension is positive, and so is a reaction to the right or upwards."
    yield Paragraph(f"In {unit}, with pinned joints. {signs} {said}", Tone.SOURCE)
    if not columns:
        return
    for heading, places in (("Member", [(each.name, each.number) for each in truss.members]), ("Reaction", reactions)):
        rows = [[name, *(force(truss, own[at]) for own in columns.values())] for name, at in places]
        yield folded([Column(heading, role=Role.LABEL), *(Column(each, role=Role.INPUT) for each in columns)], rows)


def state_in_words(truss: Truss, state: State) -> str:
    return f"{state.words}, in the combination “{state.combination.name}”" if truss.combinations[1:] else state.words


def members(found: Assessment) -> Iterator[Block]:
    truss = found.truss
    states = [state_in_words(truss, state_of(each.worst)[0]) for each in found.members]
    numbers = {words: str(number) for number, words in enumerate(dict.fromkeys(states), 1)}
    yield Heading("Every member")
    yield Paragraph(
        "The forces are the largest in any state, at the member's middle. The utilisations are those of the member between "
        "its ends, and of its worse end; a dash stands where no end was checked. The governing states are listed below.",
        Tone.SOURCE,
    )
    yield _lines(
        truss,
        [[*_line(truss, each), numbers[own], each.verdict] for each, own in zip(found.members, states, strict=True)],
    )
    yield Notes([f"{words[0].upper()}{words[1:]}." for words in numbers])


def _line(truss: Truss, checked: Checked) -> list[str]:
    return [
        checked.member.name,
        *(force(truss, each) for each in (checked.tension, checked.compression)),
        "" if checked.unsolved else used(checked.own_utilisation),
        used(checked.end_utilisation) if checked.strained.ends else "–",
        mode_of(checked.worst),
    ]


def _lines(truss: Truss, rows: Sequence[Sequence[str]]) -> Table:
    unit = truss.system.label(Dimension.FORCE)
    columns = [
        Column("Member", role=Role.LABEL),
        *(Column(each, role=Role.FIGURE, unit=unit) for each in ("Tension", "Compression")),
        *(Column(each, role=Role.FIGURE) for each in ("Member utilisation", "End utilisation")),
        Column("Governed by"),
        Column("State", role=Role.FIGURE),
        Column("Verdict", role=Role.VERDICT),
    ]
    return table(columns, rows)


def left_out(found: Assessment) -> Iterator[Block]:
    """Says which members the first page means, where something is not checked in only some of them."""
    by_members: dict[tuple[str, str], list[str]] = {}
    for (kind, words), names in found.left_out.items():
        if len(names) < len(found.members):
            by_members.setdefault((", ".join(names), kind), []).append(words)
    said = (
        f"In {names}{f', at the {kind}' * bool(kind)}: {'; '.join(words)}."
        for (names, kind), words in by_members.items()
    )
    if by_members:
        yield Paragraph(" ".join(said), Tone.SOURCE, "Not checked in some members only.")
