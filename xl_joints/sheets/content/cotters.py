"""Templates for cotters and wedges."""

from dataclasses import replace
from functools import partial
from typing import Any

from xl_joints.drawings import cotters as drawings
from xl_joints.joints.wedges import USUAL_TAPERS

from ..model import Call, Curve, Heading, Input, Outcome, Proposal, Remark, Row, Sheet
from .terms import (
    ADOPTED,
    CHECKED,
    GIVEN,
    NO_PRELOAD,
    adopted,
    adopted_thread,
    bearing,
    bending,
    core_adopted,
    enough_for,
    in_parts,
    length,
    load,
    optional,
    parts,
    same_names,
    shear,
    tension,
    under_load,
    unprinted,
)

_ADOPTED_COTTER: dict[str, Any] = {name: f"{name}_adopted" for name in ("delta", "b", "seat")}


def _fitting() -> list[Row]:
    gibs = Call("GIB_CLEARANCE", nose2="nose2", needs="gap", absent="no gibs")
    return [
        Heading("Fitting: the slot, and any gibs"),
        *unprinted(Call("COTTER_WIDTH", delta="delta_adopted", parts="parts")("extension")),
        optional("draw", "draw of the cotter", "the slot's length", "How far it can still tighten", zero=True),
        *Call("COTTER_SLOT", b="b_adopted", needs="draw")("slot"),
        optional("gap", "least gap between the gibs", "whether any gibs go in"),
        optional("nose1", "height of the first gib's nose"),
        optional("nose2", "height of the second gib's nose", zero=True),
        *Call("GIB_COUNT", b="b_adopted", **same_names("parts", "gap", "nose1", "nose2"))("gibs"),
        *gibs("clearance", "fits"),
    ]


def _checked(through: str, rod: Call, **arguments: Any) -> list[Row]:
    return [
        CHECKED,
        rod.one("u_rod", "u_net", "plain rod in tension"),
        *Call("COTTER_CHECK", h="h_adopted", sb="sb", **_ADOPTED_COTTER, **arguments).modes(),
        *in_parts(through=through, **_ADOPTED_COTTER),
        Outcome(f"the socket or straps round the rod, {NO_PRELOAD}"),
    ]


def _adopted(size: str, through: str, **rod: Any) -> list[Row]:
    """In the order in which they are settled."""
    needs = Call("COTTER_ROD", delta="delta_adopted", **rod)
    bent = Call("COTTER_BENDING", through=through, delta="delta_adopted", seat="seat_adopted", parts="parts")
    return [
        ADOPTED,
        adopted("delta", "thickness of the cotter"),
        adopted(size, "size of the rod at the slot", enough_for(*needs("size"))),
        adopted("h", "rod behind the slot", enough_for(*needs("h"))),
        Call("COTTER_SEAT", delta="delta_adopted").one("seat", "seat", "seat that it needs at each side"),
        adopted("seat", "seat at each side"),
        parts(),
        adopted("b", "width of the cotter", enough_for(*bent("b"), reason="for bending")),
    ]


def _barkhausen(shape: str, size: str, equation: int, P: float, given: list[Row]) -> Sheet:
    flat = same_names("thickness") if shape == "flat" else {}
    sizing = Call(f"COTTER_{shape.upper()}")
    two, three = (Call("COTTER_WIDTH", delta="delta_adopted", parts=parts) for parts in (2, 3))
    taper = Call("WEDGE_TAPER", use='"cotter"')
    rod = Call("BAR_CHECK", shape=f'"{shape}"', size="shank_adopted", part="rod", **flat)
    through = "thickness" if flat else f"{size}_adopted"
    rows = [
        GIVEN,
        load(P),
        tension(800),
        bearing(1200),
        shear(640),
        bending(800, "cotter"),
        *given,
        Heading("Required"),
        *sizing(size, "delta", "b", "h", "shank"),
        *_adopted(size, through, shape=f'"{shape}"', **flat),
        adopted("shank", "size of the plain rod"),
        *_checked(through, rod, shape=f'"{shape}"', size=f"{size}_adopted", **flat),
        *_fitting(),
        Heading("The book's proportions, which leave out bending"),
        two.one("b_two", "width", "usual width of two parts"),
        three.one("b_three", "width", "usual width of three parts"),
        three.one("b_three_max", "width_max", "greatest usual width of three parts"),
        *taper("flattest", "steepest"),
    ]
    proportions: dict[str, Any] = {
        "round": (3.1, 1, 2.9, 1.9, 2.4),
        "square": (2.8, 1.1, 2.6, 2.1, 2.1),
        "flat": (7, 2.8, 2.6, 5.2, 4.2, 1.5),
    }
    return Sheet(
        f"cotter-{shape}",
        f"Cotter through a {shape} {'rod' if shape == 'round' else 'bar'}",
        f"Barkhausen, Handbuch der Architektur, art. 231, eq. {equation}",
        lambda pen: drawings.cotter(pen, shape, *proportions[shape]),
        rows,
        {"size": size},
    )


ROUND = _barkhausen("round", "d", 135, 3500, [])
SQUARE = _barkhausen("square", "side", 136, 3500, [])
FLAT = _barkhausen("flat", "width", 137, 5000, [length("thickness", "thickness of the flat", 1.5)])

UPSET = Sheet(
    "cotter-upset",
    "Cotter through the upset end of a round rod",
    "Esselborn, Lehrbuch des Hochbaues, before § 15, eq. 44",
    partial(drawings.cotter, shape="round", size=4, delta=1.2, b=3.7, h=3, shank=3),
    [
        GIVEN,
        Input("shape", "shape of the upset end", "round", hint="round or square", options=("round", "square")),
        load(6500),
        tension(1000),
        bearing(1500),
        shear(800),
        bending(1000, "cotter"),
        Heading("The plain rod, and the proportions for it when fully used"),
        Call("BOLT_CORE").one("d_needed", "core", "diameter that the plain rod needs"),
        optional("d", "diameter of the plain rod", proposal=Proposal("d_needed", rounded=True)),
        *Call("COTTER_UPSET", shape="shape")("head", "delta", "b", "h", "head_min", "bearing_ratio"),
        *_adopted("head", "head_adopted"),
        *_checked("head_adopted", Call("BAR_CHECK", shape='"round"', size="d", part="rod"), size="head_adopted"),
        *_fitting(),
    ],
    {"size": "head", "shank": "d"},
    is_assembly=True,
)


def _taper(value: str) -> Input:
    return Input("taper", "taper of one sloping face", value, hint="As 1:20, 0.05 or 2.86 deg")


def _usual_tapers(use: str, **faces: Any) -> list[Row]:
    return [
        Heading("Usual tapers, of both faces together"),
        Input("use", "what the wedge is for", use, hint="Choose from the list", options=list(USUAL_TAPERS)),
        *Call("WEDGE_TAPER")("flattest", "steepest"),
        *Call("WEDGE_CHECK", friction="friction", **faces)("total", "suits"),
    ]


_FRICTION = Input("friction", "coefficient of friction", 0.1, hint="The books take 0.1, about 6°", zero=True)
# Whether the wedge has to hold by itself depends on its use, which WEDGE_CHECK knows.
_FORCES = Call("WEDGE_FORCE", friction="friction", sides="sides", aside=True)
_OVER_TAPER = Call("WEDGE_FORCE", taper="x", friction="friction", sides="sides")

WEDGE = Sheet(
    "wedge",
    "Driving and releasing a wedge",
    "Reuleaux, Der Constructeur, § 66, eq. 67–68",
    drawings.wedge,
    [
        GIVEN,
        load(1000),
        _taper("1:20"),
        _FRICTION,
        Input("sides", "sloping faces", 1, hint="1 or 2", options=(1, 2), whole=True),
        Heading("Forces, with α the angle of the taper and φ that of friction"),
        *_FORCES("drive", "release", "taper_limit", "self_locking"),
        Curve(
            "Forces over taper",
            "taper, tan α",
            "force",
            "",
            [step / 100 for step in range(1, 31)],
            _OVER_TAPER("drive", "release"),
        ),
        Remark("Where the releasing force falls below zero, the wedge backs out by itself."),
        *_usual_tapers("cotter", sides="sides"),
        Outcome(
            "the strength of the wedge and of its seats, any pin or screw that secures it, loosening under shocks",
            "",
            "",
            "",
        ),
    ],
)

_ADJUSTED: dict[str, Any] = {"friction": "friction", "friction_flat": "friction_flat"}
ADJUSTING = Sheet(
    "adjusting-wedge",
    "Adjusting wedge and its screw",
    "Rötscher, Die Maschinenelemente, eq. 86",
    drawings.adjusting_wedge,
    [
        GIVEN,
        load(1000),
        _taper("1:10"),
        _FRICTION,
        replace(_FRICTION, symbol="friction_flat", meaning="friction on the flat face"),
        under_load(True, "adjusted under load"),
        tension(600),
        Heading("Force in the screw, with α the angle of the taper and φ that of friction"),
        *Call("WEDGE_ADJUST", under_load="under_load", **_ADJUSTED)("force"),
        Call("WEDGE_ADJUST", under_load=False, **_ADJUSTED).one(
            "force_still", "force", "force if adjusted at standstill"
        ),
        Heading("The screw"),
        *Call("BOLT_CORE", P="force", under_load="under_load")("core"),
        Call("WHITWORTH_NEXT", d="core", aside=True).one("size", "size", "next Whitworth size"),
        adopted_thread(),
        core_adopted(),
        *Call("BOLT_CHECK", P="force", size="size_adopted", under_load="under_load")("u_core"),
        Heading("The wedge's face"),
        optional("face_length", "length of the face that bears", "the pressure on the wedge's face"),
        optional("face_width", "width of the face that bears"),
        optional("s2", "allowable surface pressure", hint="Less than for a face at rest", unit="kgf/cm²"),
        *Call("WEDGE_PRESSURE", length="face_length", width="face_width", needs="face_length")("pressure", "u_face"),
        *_usual_tapers("adjusting"),
        Outcome("the screw's thread and head, the wedge in bending, the parts round it, wear", capacity=""),
    ],
)
