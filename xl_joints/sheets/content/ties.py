"""Templates for bolts, tie rods and anchors."""

from dataclasses import replace

from xl_joints.drawings import pins as drawings

from ..model import Call, Formula, Heading, Input, Sheet
from .terms import GIVEN, adopted, bearing, bending, checked, length, load, shear, tension, thread_size, under_load

_ALLOWANCE = length("allowance", "added to the core", 0, "Barkhausen adds 0.2 cm, Esselborn nothing", zero=True)
_GUSSET = length("gusset", "thickness of the gusset", 1)
_PIN = {"d": "d_adopted", "eye": "eye_adopted", "strap": "strap_adopted"}
_NEXT = Call("WHITWORTH_NEXT", d="core")

BOLT = Sheet(
    "bolt",
    "Bolt in tension",
    "Esselborn, Lehrbuch des Hochbaues, § 15, eq. 30",
    drawings.bolt,
    [
        GIVEN,
        load(7200),
        tension(800),
        under_load(False),
        _ALLOWANCE,
        Heading("Required"),
        *Call("BOLT_CORE", under_load="under_load", allowance="allowance")("core"),
        _NEXT.one("size", "size", "next Whitworth size"),
        *_NEXT("major", core_size="core"),
        Call("THREAD_NEXT", d="core", series='"M"').one("metric", "size", "next metric size, for a replacement"),
        Heading("Adopted"),
        thread_size("size_adopted", "size as adopted", "1 5/8"),
        *checked(Call("BOLT_CHECK", size="size_adopted", under_load="under_load", loss="allowance")),
    ],
)

_EYE = Call("EYE_BAR", d="d_adopted")
_DOUBLER = Call("DOUBLER", required="eye_adopted", plate="gusset")
TIE_ROD = Sheet(
    "tie-rod-eye",
    "Tie rod with a forged eye, straps and pins",
    "Barkhausen, Handbuch der Architektur, eq. 82–83, 103, 117 and 130–134",
    drawings.tie_rod,
    [
        GIVEN,
        load(5000),
        tension(750),
        bearing(1140),
        shear(600),
        bending(750),
        replace(_ALLOWANCE, value=0.2),
        _GUSSET,
        Input("t_rivet", "allowable shear in the rivets", 750, "kgf/cm²", "Rivet iron is better than bar iron"),
        Input("s2_rivet", "allowable bearing on the rivets", 1425, "kgf/cm²", "Barkhausen takes 1.9 times the shear"),
        Heading("The threaded end. The forged eye must nowhere have less area than its core"),
        *Call("BOLT_CORE", allowance="allowance")("core"),
        _NEXT.one("size", "size", "next Whitworth size"),
        *_NEXT("number", "bar"),
        thread_size("size_adopted", "size as adopted", "1 1/2"),
        *Call("BOLT_CHECK", size="size_adopted", loss="allowance")("u_core"),
        Heading("The pins and the eye"),
        *Call("PIN_DIAMETER")("d"),
        adopted("d", 3.2),
        *_EYE(eye="thickness"),
        *_EYE("side", "back", "strap"),
        adopted("eye", 1.4),
        adopted("side", 3.7),
        adopted("back", 6.1),
        adopted("strap", 0.8),
        Heading("The gusset: a doubler on each face, held by rivets in single shear"),
        *_DOUBLER(doubler="thickness", force="force"),
        adopted("doubler", 0.5),
        *Call("RIVET_DIAMETER", thickness="doubler_adopted")(d_rivet="d"),
        *Call("RIVET_COUNT", P="force", d="d_rivet", thickness="doubler_adopted", s2="s2_rivet", t="t_rivet")(
            "n_shear", "n_bearing", "n"
        ),
        adopted("n", 2, ""),
        *Call("EDGE_DISTANCE", d="d_adopted")(edge="a"),
        adopted("edge", 4.7),
        *checked(
            Call("PIN_CHECK", side="side_adopted", back="back_adopted", sb="sb", **_PIN),
            "Check of the adopted pin and eye",
        ),
    ],
)

_PLATE = Call("ANCHOR_PLATE", P="P_full")
_BENDING = Call("PIN_BENDING", **_PIN)
ANCHOR = Sheet(
    "anchor",
    "Anchor: plate, turnbuckle and pinned joint",
    "Esselborn, Lehrbuch des Hochbaues, § 15",
    drawings.anchor,
    [
        GIVEN,
        load(12000),
        tension(1000),
        bearing(1200),
        shear(800),
        bending(1000),
        Input("s_thread", "allowable tension in the thread", 800, "kgf/cm²", "Esselborn takes 800 kgf/cm²"),
        Input("pressure", "allowable pressure on the masonry", 8, "kgf/cm²", "Brickwork had 7 to 11 kgf/cm²"),
        replace(_GUSSET, value=1.5),
        Heading("The rod and its turnbuckle"),
        *Call("BOLT_CORE", s1="s_thread")("core"),
        _NEXT.one("size", "size", "next Whitworth size"),
        *_NEXT("major"),
        thread_size("size_adopted", "size as adopted", "2 1/4"),
        *Call("THREAD", size="size_adopted")(rod="major", core_size="core"),
        *Call("BOLT_CHECK", size="size_adopted", s1="s_thread")("u_core"),
        adopted("rod", 5.8),
        *Call("TURNBUCKLE", d="rod_adopted")("sleeve", "length_min", "length_max"),
        Heading("The pinned joint, as strong as the rod"),
        Call("BOLT_CHECK", size="size_adopted").one("P_core", "capacity", "what the core carries, fully used at s1"),
        Input("P_full", "load for the joint and the plate", 18900, "kgf", "Esselborn takes P_core", at_least="P"),
        *Call("PIN_DIAMETER", P="P_full")("d"),
        adopted("d", 5.2),
        *Call("EYE_BAR", P="P_full", d="d_adopted")(eye="thickness", strap="strap"),
        adopted("eye", 3.1),
        adopted("strap", 1.6),
        *Call("DOUBLER", required="eye_adopted", plate="gusset")(doubler="thickness"),
        Heading("The pin in bending, under P"),
        *_BENDING("moment", "bending", "shear", "combined"),
        Formula("u_pin", "pin in bending and shear together", "combined/sb"),
        *Call("PIN_CHECK", sb="sb", **_PIN)("u_shear", "u_eye", "u_strap", "unchecked"),
        Heading("The anchor plate"),
        *_PLATE("side", "diameter"),
        adopted("side", 50),
        adopted("diameter", 55),
    ],
    {"plate": "side", "length": "length_min"},
)
