"""Templates for joints that exist."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from xl_joints.drawings import cotters, pins, rivets

from ..model import Call, Entries, Heading, Input, Outcome, Result, Row, Series, Sheet, Utilisations
from . import terms
from .rivets import RIVET, pitch, rows_input
from .terms import (
    DUCTILE,
    FOUND,
    NO_PRELOAD,
    STRESSES,
    UTILISATION,
    bearing,
    bending,
    in_mm,
    in_parts,
    load,
    optional,
    parts,
    rated,
    rust,
    same_names,
    shear,
    strength,
    tension,
    thread_size,
    under_load,
    unprinted,
)
from .ties import straps

_BARKHAUSEN = "After Barkhausen, Handbuch der Architektur, art. 232"
_EUROCODE = "EN 1993-1-8:2005, {}, taken from secondary sources"
_PLANES = Input("planes", "shear planes of one rivet", 2, hint="1 for a lap, 2 between two cover plates", whole=True)


def _assessment(
    check: Call,
    *before: Result,
    after: Sequence[Result] = (),
    beyond: str = "",
    rating: bool = False,
    load: str = "the load",
) -> list[Row]:
    return [
        UTILISATION,
        *before,
        *check.modes(),
        *after,
        Outcome(beyond or check, load=load),
        *(rated(terms.load(0)) if rating else []),
        Utilisations(),
    ]


def _factor(symbol: str, value: float) -> Input:
    return Input(symbol, "partial factor", value, hint=f"{value} unless the national annex says otherwise")


_RIVETS = Call(
    "SPLICE_CHECK",
    **same_names("planes", "edge", "loss", "missing", "other", "other_width", "other_loss", "pitch", "nominal"),
)
_AS_THE_MEMBER = "as the member"
RIVETS = Sheet(
    "check-rivets",
    "Check of a riveted joint",
    _BARKHAUSEN,
    partial(rivets.riveted_joint, rows=(1, 2, 3, 3), d=2, thickness=1.4, width=18, planes=2, edge=4),
    [
        STRESSES,
        load(14000),
        tension(1000),
        bearing(1500),
        shear(800),
        FOUND,
        rows_input("rows", "1+2+3+3"),
        replace(RIVET, value=20, unit="mm"),
        optional(
            "nominal",
            "their nominal diameter",
            hint="Only for American or British stresses, which go with it",
            unit="mm",
            if_empty="not used: the hole counts",
        ),
        in_mm("thickness", "thickness of the member, when new", 14),
        in_mm("width", "width of the member", 180),
        _PLANES,
        in_mm("edge", "from the end row to a plate's end", 40, "From the centres; the less of the two", optional=True),
        rust("thickness", 1.5),
        Input(
            "missing",
            "rivets missing or loose, taken to be where that is worst",
            1,
            hint="0 if all are sound",
            whole=True,
            zero=True,
        ),
        pitch("mm"),
        Heading("What the member is riveted to: a lap plate, a gusset, or both covers together"),
        optional(
            "other",
            "its thickness when new",
            "the other part's real thickness",
            if_empty=_AS_THE_MEMBER,
            unit="mm",
        ),
        optional("other_width", "its width", if_empty=_AS_THE_MEMBER, unit="mm"),
        optional("other_loss", "all that it has lost to rust", if_empty=_AS_THE_MEMBER, unit="mm", zero=True),
        *_assessment(
            _RIVETS,
            *_RIVETS("n", "thinner", "length", "beta"),
            after=[_RIVETS.one("efficiency", "efficiency", "efficiency, against the new plate")],
            rating=True,
        ),
    ],
)

_PLATES = [in_mm("eye", "thickness of the eye", 24), in_mm("strap", "thickness of each strap", 13)]
_GAP = in_mm("gap", "play between eye and strap", 1, "On each side", zero=True)
_DRAW_PIN = partial(pins.eye_bar, d=3, eye=2.4, strap=1.3, side=2.6, back=4.3, gap=0.2)
PIN = Sheet(
    "check-pin",
    "Check of a pin and eye",
    _BARKHAUSEN,
    _DRAW_PIN,
    [
        STRESSES,
        load(5000),
        tension(750),
        bearing(1140),
        shear(600),
        bending(750),
        FOUND,
        in_mm("d", "diameter of the pin", 38),
        *_PLATES,
        _GAP,
        in_mm(
            "side", "ring beside the hole", 26, "At its narrowest", optional=True, unchecked="the ring beside the hole"
        ),
        in_mm("back", "ring behind the hole", 43, optional=True, unchecked="the ring behind the hole"),
        optional("strap_width", "width of each strap", "the straps in tension", "At the pin", "mm"),
        *_assessment(
            Call("PIN_CHECK", side="side", back="back", gap="gap", sb="sb"),
            after=[straps("d", "strap", "strap_width", needs="strap_width")],
            beyond="the straps' ends, the bar behind the eye, wear, fatigue",
            rating=True,
        ),
    ],
)

_COTTER = Call("COTTER_CHECK", shape='"round"', size="spigot", seat="seat", sb="sb")
_SOCKET = Call("SOCKET_CHECK", h="h_socket", part="socket")
COTTER = Sheet(
    "check-cotter",
    "Check of a cotter and socket",
    "After Barkhausen, Handbuch der Architektur, eq. 135; bending derived",
    partial(cotters.cotter, shape="round", size=4, delta=1.1, b=4.6, h=2.4, seat=1.8, socket=True),
    [
        STRESSES,
        load(3500),
        tension(800),
        bearing(1200),
        shear(640),
        bending(800, "cotter"),
        FOUND,
        in_mm("spigot", "diameter of the rod at the slot", 40),
        in_mm("delta", "thickness of the cotter", 11),
        in_mm("b", "width of the cotter", 50, "At the rod's axis"),
        in_mm("h", "length of rod behind the slot", 24),
        in_mm("socket", "outside diameter of the socket", 52),
        in_mm("collar", "outside diameter of its collar", 76, "The socket's own, if it has no collar"),
        in_mm("h_socket", "length of socket beyond the slot", 20),
        parts(),
        optional("rod", "least diameter of the plain rods", "the plain rods", "Away from the slot", "mm"),
        UTILISATION,
        Call("SOCKET_SEAT").one("seat", "seat", "seat of the cotter at each side"),
        *_COTTER.modes(),
        *in_parts(through="spigot"),
        Call("BAR_CHECK", shape='"round"', size="rod", needs="rod", part="rod").one(
            "u_rod", "u_net", "plain rod in tension"
        ),
        *_SOCKET(u_socket="u_net", u_collar="u_bearing", u_socket_end="u_end"),
        *unprinted(_COTTER(rod_used="utilisation", rod_mode="governs", rod_load="capacity")),
        *unprinted(_SOCKET(socket_used="utilisation", socket_mode="governs", socket_load="capacity")),
        Outcome(f"the collar in shear, {NO_PRELOAD}"),
        Utilisations(),
    ],
    {"size": "spigot"},
    is_assembly=True,
)

_BOLT = Call("BOLT_CHECK", under_load="under_load", loss="loss")
BOLT = Sheet(
    "check-bolt",
    "Check of a bolt in tension",
    "After Esselborn, Lehrbuch des Hochbaues, eq. 30",
    pins.bolt,
    [
        STRESSES,
        load(5000),
        tension(800),
        FOUND,
        thread_size("size", "thread size", "1 5/8"),
        under_load(False),
        rust("diameter of the core", 2),
        *_assessment(_BOLT, *Call("THREAD")("major", "core")),
    ],
)

_GROUP, _SPACING = Call("RIVET_GROUP", ex="ex", ey="ey"), Call("RIVET_SPACING")
_ONE_RIVET = Call("FASTENER_CHECK", P="force", n=1, planes="planes")
_POINTS = [(x, y) for x in (0, 80) for y in (0, 70, 140)]
GROUP = Sheet(
    "rivet-group",
    "Check of a rivet group under an eccentric load",
    "The elastic method; stresses after Esselborn, Lehrbuch des Hochbaues, § 15",
    partial(rivets.rivet_group, x=[x for x, _ in _POINTS], y=[y for _, y in _POINTS], loads=(1, 1, 1)),
    [
        STRESSES,
        Input("Fx", "load along x", 500, "kgf", "Of either sign", signed=True),
        Input("Fy", "load along y", -4000, "kgf", "Downwards is negative", signed=True),
        Input("M", "moment about the centroid", -60000, "kgf·cm", "Anticlockwise is positive", signed=True),
        *(
            optional(
                f"e{axis}",
                f"{axis} of the load, from the centroid",
                unit="mm",
                signed=True,
                if_empty="0",
                hint="Adds to M",
            )
            for axis in "xy"
        ),
        bearing(1500),
        shear(800),
        FOUND,
        replace(RIVET, value=20, unit="mm"),
        in_mm("thickness", "least thickness that bears one way", 10, "Less what rust has taken"),
        replace(_PLANES, value=1),
        Entries(
            "rivet",
            [
                Series("x", "from any origin", [x for x, _ in _POINTS], "mm"),
                Series("y", "from the same origin", [y for _, y in _POINTS], "mm", unit_of="x"),
            ],
            room=12,
            result=_GROUP.one("force", "forces", ""),
        ),
        UTILISATION,
        *_GROUP("force"),
        _GROUP.one("worst", "worst", "the worst rivet"),
        _SPACING.one("spacing", "spacing", "least distance between rivets"),
        _SPACING.one("fits", "fits", "the heads are clear of each other"),
        *_ONE_RIVET("shear", "bearing", "u_shear", "u_bearing"),
        Outcome(
            "the plates in bending, shear and tension, the edge distances, long joint, tension in the rivets, fatigue",
            capacity="",
        ),
        Utilisations(),
    ],
)

_DESIGN = Heading("Design force and strengths")
_EC3_RIVET = Call("EC3_RIVET", F="P", p1="p1", p2="p2", planes="planes", gamma_M2="gamma_M2")
EC3_RIVET = Sheet(
    "ec3-rivet",
    "Check of a rivet to Eurocode 3",
    _EUROCODE.format("table 3.4"),
    partial(rivets.single_rivet, d0=20, thickness=10, e1=40, e2=30, p1=60, p2=60),
    [
        _DESIGN,
        Input("P", "design force on one rivet", 40, "kN", "With its load factors"),
        strength("fur", "ultimate strength of the rivet", 340, "Old rivets can be weaker than the code's 400 MPa"),
        strength("fu", "ultimate strength of the plate", 360),
        _factor("gamma_M2", 1.25),
        FOUND,
        in_mm("d", "nominal diameter of the rivet", 19),
        in_mm("d0", "diameter of the hole", 20),
        in_mm("thickness", "least thickness that bears one way", 10, "Less what rust has taken"),
        replace(_PLANES, value=1),
        in_mm("e1", "end distance", 40, "At least 1.2 d0"),
        in_mm("e2", "edge distance", 28, "At least 1.2 d0"),
        in_mm("p1", "spacing along the force", 58, "At least 2.2 d0; empty for one row", optional=True),
        in_mm("p2", "spacing across the force", 54, "At least 2.4 d0", optional=True),
        *_assessment(
            _EC3_RIVET,
            *_EC3_RIVET("shear", "alpha_b", "k1", "bearing"),
            after=Call("EC3_LAP", F="P", p1="p1", planes="planes", gamma_M2="gamma_M2")("limit", "u_lap"),
            beyond="the plates' net sections, block tearing, long joints, packing, tension in the rivets, fatigue",
            load="the force on one rivet",
        ),
    ],
    {"F": "P"},
    "kN-mm",
    finding=DUCTILE,
)

_EC3_PIN = Call("EC3_PIN", F="P", gamma_M0="gamma_M0", gamma_M2="gamma_M2")
EC3_PIN = Sheet(
    "ec3-pin",
    "Check of a pin to Eurocode 3",
    _EUROCODE.format("table 3.10"),
    _DRAW_PIN,
    [
        _DESIGN,
        Input("P", "design force on the pin", 150, "kN", "With its load factors"),
        strength("fy", "yield strength of the plates", 220),
        strength("fyp", "yield strength of the pin", 235),
        strength("fup", "ultimate strength of the pin", 360),
        _factor("gamma_M0", 1),
        _factor("gamma_M2", 1.25),
        FOUND,
        in_mm("d", "diameter of the pin", 38),
        *_PLATES,
        _GAP,
        *_assessment(_EC3_PIN, *_EC3_PIN("shear", "bending")),
    ],
    finding=DUCTILE,
    units="kN-mm",
)
