"""Checks of joints that exist, by allowable stresses.

They go beyond the books, and carry out Barkhausen's rules for a splice (art. 232; Esselborn § 16 agrees): the weakest
net section is as safe as the bar, and the fasteners are as safe in shear, bending and bearing.
"""

from typing import Annotated, NamedTuple

from xl_joints.core.errors import CellError
from xl_joints.core.kinds import Area, Choice, Count, Length, Moment, Number
from xl_joints.core.rule import rule
from xl_joints.core.units import BOOKS, System
from xl_joints.core.vocabulary import less, maximum, require, step

from . import cotters, pins, rivets
from .bolts import UnderLoad, bolt_stress
from .rivet_rows import Rows
from .stock import THREADS
from .terms import Bearing, Load, Planes, Shear, Tension, circle_area
from .thread_sizes import ThreadName
from .verdicts import BendingOrTension, Capacity, Governs, Holds, Unchecked, Utilisation, lost_to_rust, verdict

_AFTER_BARKHAUSEN = "After Barkhausen art. 232"


def _must_exceed(name: str, value: float, what: str, limit: float) -> None:
    require(
        less(limit, value), f"{name} is {{}} {{length}}, but must be more than {what}, {{}} {{length}}.", value, limit
    )


class RivetCheck(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_shear: Annotated[float, Number("rivets in shear")]
    u_bearing: Annotated[float, Number("bearing in the holes")]
    u_net: Annotated[float, Number("plate in tension, at its worst row")]
    u_edge: Annotated[float | None, Number("plate in shear behind the last row")]
    efficiency: Annotated[float, Number("capacity over that of the whole plate when new")]
    n: Annotated[float, Count("rivets that are there")]


@rule(_AFTER_BARKHAUSEN, returns="utilisation")
def rivet_check(
    P: Load,
    rows: Rows,
    d: rivets.Diameter,
    thickness: rivets.Thickness,
    width: Annotated[float, Length("width of the plate")],
    s1: Tension,
    s2: Bearing,
    t: Shear,
    planes: Planes = 1,
    edge: Annotated[float | None, Length("distance from the last row's centres to the plate's end")] = None,
    loss: Annotated[float, lost_to_rust("thickness")] = 0,
    missing: Annotated[float, Count("rivets that are missing or loose", zero=True)] = 0,
) -> RivetCheck:
    """How much of a riveted joint's strength is used.

    Rust thins the plate; the rivets' shanks, inside their holes, keep their diameter. Missing rivets are taken to be
    missing from the first rows, where that is worst, and their holes still weaken the plate.

    >>> rivet_check(42, (1, 2, 3, 4), 0.75, 0.5, 12, 7.5, 12, 6, planes=2).efficiency
    0.9375
    """
    require(missing < sum(rows), "missing is {}, but the joint has only {} rivets.", missing, sum(rows))
    _must_exceed("thickness", thickness, "the loss to rust", loss)
    _must_exceed("width", width, "the holes of the fullest row", max(rows) * d)
    n = sum(rows) - missing
    left = step("left", thickness - loss, Length("thickness that rust has left"))
    stress = rivets.rivet_stress(P, n, d, left, planes)
    u_shear, u_bearing = stress.shear / t, stress.bearing / s2

    def in_row(place: int) -> float:
        force = P * (1 - maximum(0, sum(rows[:place]) - missing) / n) if place else P
        used = force / ((width - rows[place] * d) * left * s1)
        return step(f"u_row{place + 1}", used, Number(f"plate in tension at row {place + 1}"))

    # A row with no more holes than an earlier one carries less on no less iron, so it cannot be the worst.
    u_net = maximum(*(in_row(place) for place, holes in enumerate(rows) if holes > max(rows[:place], default=0)))
    u_edge = None
    if edge is not None:
        _must_exceed("edge", edge, "half a hole", d / 2)
        u_edge = P / n / (2 * (edge - d / 2) * left * t)
    overall = verdict(
        P, "bending of the rivets, eccentric load", shear=u_shear, bearing=u_bearing, net=u_net, edge=u_edge
    )
    return RivetCheck(*overall, u_shear, u_bearing, u_net, u_edge, overall[3] / (width * thickness * s1), n)


class BoltCheck(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_core: Annotated[float, Number("core of the thread in tension")]


@rule("After Esselborn eq. 30", returns="utilisation")
def bolt_check(
    P: Load,
    size: ThreadName,
    s1: Tension,
    under_load: UnderLoad = False,
    loss: Annotated[float, lost_to_rust("diameter of the core")] = 0,
    *,
    units: System = BOOKS,
) -> BoltCheck:
    """How much of a bolt's strength in tension is used.

    >>> from xl_joints.joints.thread_sizes import read_thread_size
    >>> bolt_check(7200, read_thread_size("1 5/8"), 800).ok
    True
    """
    core = step("core", THREADS.row(size, units).core, Length("core diameter of the thread", "Thread tables"))
    _must_exceed("The core", core, "the loss to rust", loss)
    u_core = P / (circle_area(core - loss) * bolt_stress(s1, under_load))
    return BoltCheck(*verdict(P, "stripping of the thread, head and nut", core=u_core), u_core)


class PinCheck(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_shear: Annotated[float, Number("pin in double shear")]
    u_bending: Annotated[float, Number("pin in bending")]
    u_eye: Annotated[float, Number("bearing in the eye")]
    u_strap: Annotated[float, Number("bearing in the straps")]
    u_side: Annotated[float | None, Number("ring beside the hole")]
    u_back: Annotated[float | None, Number("ring behind the hole")]


@rule(_AFTER_BARKHAUSEN, returns="utilisation")
def pin_check(
    P: Load,
    d: pins.Diameter,
    eye: pins.Eye,
    strap: pins.Strap,
    s1: Tension,
    s2: Bearing,
    t: Shear,
    side: Annotated[float | None, Length("width of the ring beside the hole")] = None,
    back: Annotated[float | None, Length("width of the ring behind the hole")] = None,
    gap: pins.Gap = 0,
    sb: BendingOrTension = None,
) -> PinCheck:
    """How much of the strength of a pin and its eye is used.

    >>> pin_check(150000, 52, 65, 40, 75, 150, 60).governs
    'bending'
    """
    stress = pins.pin_bending(P, d, eye, strap, gap)
    bearing = pins.bearing_thickness(P, d, s2)
    modes = {
        "shear": stress.shear / t,
        "bending": stress.bending / (s1 if sb is None else sb),
        "eye": bearing / eye,
        "strap": bearing / (2 * strap),
        "side": None if side is None else pins.ring_beside(P, eye, s1) / side,
        "back": None if back is None else pins.ring_behind(P, eye, s1) / back,
    }
    return PinCheck._make([*verdict(P, "tension in the outer plates", **modes), *modes.values()])


class CotterCheck(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_net: Annotated[float, Number("rod beside the slot in tension")]
    u_shear: Annotated[float, Number("cotter in double shear")]
    u_end: Annotated[float, Number("rod's end in shear")]
    u_bearing: Annotated[float, Number("bearing in the slot")]
    u_seat: Annotated[float | None, Number("bearing on the cotter's seats")]
    u_bending: Annotated[float | None, Number("cotter in bending", "After Rötscher")]


@rule("After Barkhausen eq. 135–137", returns="utilisation")
def cotter_check(
    P: Load,
    shape: Annotated[str, Choice("shape of the rod at the slot", "round", "square", "flat")],
    size: Annotated[float, Length("diameter, side or width of the rod at the slot")],
    delta: cotters.Delta,
    b: cotters.Width,
    h: cotters.End,
    s1: Tension,
    s2: Bearing,
    t: Shear,
    thickness: Annotated[float | None, Length("thickness of a flat; not used for the other shapes")] = None,
    seat: Annotated[float | None, Length("length on which the cotter rests at each side")] = None,
    sb: BendingOrTension = None,
    end_planes: Annotated[float, Count("shear planes that count in the rod's end", most=2)] = 1,
) -> CotterCheck:
    """How much of the strength of a cotter and its rod is used.

    A joint sized by Barkhausen's equations gives 1 in the first four modes. Give `seat` to check the cotter in
    bending too, which Rötscher names, with bearing, as what stresses it most.

    >>> round(cotter_check(25000, "round", 32, 10, 34, 20, 100, 100, 100, seat=16).u_bending, 2)
    1.04
    """
    require(shape != "flat" or thickness is not None, "thickness is empty, but a flat needs it.", code=CellError.VALUE)
    through = thickness if shape == "flat" and thickness is not None else size
    gross = circle_area(size) if shape == "round" else size * through
    require(
        less(delta * through, gross),
        "delta is {} {length}: a slot so wide leaves nothing of a rod of size {} {length}.",
        delta,
        size,
    )
    modes: dict[str, float | None] = {
        "net": P / ((gross - delta * through) * s1),
        "shear": cotters.width_in_double_shear(P, delta, t) / b,
        "end": P / (end_planes * h * through * t),
        "bearing": P / (delta * through * s2),
        "seat": None,
        "bending": None,
    }
    if seat is not None:
        moment = step("M", P * (through + 2 * seat) / 8, Moment("bending moment in the cotter", "After Rötscher"))
        modes["seat"] = cotters.cotter_seat(P, delta, s2).seat / seat
        modes["bending"] = moment / (delta * b**2 / 6 * (s1 if sb is None else sb))
    return CotterCheck._make([*verdict(P, "the socket, the plain rod", **modes), *modes.values()])


class SocketCheck(NamedTuple):
    utilisation: Utilisation
    ok: Holds
    governs: Governs
    capacity: Capacity
    unchecked: Unchecked
    u_net: Annotated[float, Number("socket beside the slot in tension")]
    u_bearing: Annotated[float, Number("bearing in the collar")]
    u_end: Annotated[float, Number("socket's end in shear")]


@rule(_AFTER_BARKHAUSEN, returns="utilisation")
def socket_check(
    P: Load,
    spigot: Annotated[float, Length("diameter of the rod inside the socket")],
    socket: Annotated[float, Length("outside diameter of the socket")],
    collar: Annotated[float, Length("outside diameter of the collar on which the cotter bears")],
    delta: cotters.Delta,
    h: Annotated[float, Length("length of socket beyond the slot")],
    s1: Tension,
    s2: Bearing,
    t: Shear,
) -> SocketCheck:
    """How much of the strength of the sleeve round a cottered rod is used.

    >>> round(socket_check(30000, 40, 49.9, 73.3, 10, 13, 50, 90, 35).u_net, 2)
    1.0
    """
    _must_exceed("socket", socket, "spigot", spigot)
    _must_exceed("collar", collar, "spigot", spigot)
    _must_exceed("spigot", spigot, "delta", delta)
    net = circle_area(socket) - circle_area(spigot) - (socket - spigot) * delta
    u_net = P / (step("net", net, Area("section of the socket beside the slot")) * s1)
    u_bearing = P / ((collar - spigot) * delta * s2)
    u_end = P / (2 * (collar - spigot) * h * t)
    return SocketCheck(
        *verdict(P, "the rod, the cotter", net=u_net, bearing=u_bearing, end=u_end), u_net, u_bearing, u_end
    )
