"""Templates for wedges."""

from dataclasses import replace
from typing import Any

from xl_joints.core.sheet import Call, Curve, Heading, Input, Outcome, Remark, Row, Sheet
from xl_joints.joints.rows import GIVEN, adopted_thread, core_adopted, count, load, optional, tension, under_load

from . import drawings
from .rules import USUAL_TAPERS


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
        count("sides", "sloping faces", 1, "1 or 2", options=(1, 2)),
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
            utilisation="",
            governs="",
            capacity="",
        ),
    ],
    job="Size a wedge",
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
    job="Size a wedge",
    symbols={"force_still": "Fₒ"},
)
