"""Templates for cotters and wedges."""

from dataclasses import replace
from functools import partial
from typing import Any

from xl_joints.drawings import cotters as drawings
from xl_joints.joints.wedges import USUAL_TAPERS

from ..model import Call, Curve, Formula, Heading, Input, Remark, Row, Sheet
from .terms import (
    ADOPTED,
    GIVEN,
    adopted,
    bearing,
    bending,
    checked,
    length,
    load,
    shear,
    tension,
    thread_size,
    under_load,
)

_ADOPTED_COTTER = {"delta": "delta_adopted", "b": "b_adopted", "h": "h_adopted", "seat": "seat_adopted", "sb": "sb"}


def _barkhausen(shape: str, size: str, equation: int, P: float, sizes: tuple[float, ...], given: list[Row]) -> Sheet:
    """`sizes` are those adopted: the rod at the slot, delta, b, h and the seat."""
    sizing = Call(f"COTTER_{shape.upper()}")
    two, three = (Call("COTTER_WIDTH", delta="delta_adopted", parts=parts) for parts in (2, 3))
    taper = Call("WEDGE_TAPER", use='"cotter"')
    flat = {"thickness": "thickness"} if shape == "flat" else {}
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
        ADOPTED,
        *(adopted(symbol, value) for symbol, value in zip((size, "delta", "b", "h"), sizes, strict=False)),
        *Call("COTTER_SEAT", delta="delta_adopted")("seat"),
        adopted("seat", sizes[4]),
        Heading("Its width if it is made with gibs, and its usual taper"),
        two.one("b_two", "width", "least width of two parts"),
        three.one("b_three", "width", "least width of three parts"),
        three.one("b_three_max", "width_max", "greatest usual width of three parts"),
        *taper("flattest", "steepest"),
        *checked(Call("COTTER_CHECK", shape=f'"{shape}"', size=f"{size}_adopted", **_ADOPTED_COTTER, **flat)),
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


ROUND = _barkhausen("round", "d", 135, 3500, (3.2, 1, 4.6, 1.9, 1.5), [])
SQUARE = _barkhausen("square", "side", 136, 3500, (2.8, 1.1, 4.2, 2.1, 1.4), [])
FLAT = _barkhausen(
    "flat", "width", 137, 5000, (7, 2.8, 2.4, 5.3, 0.8), [length("thickness", "thickness of the flat", 1.5)]
)

UPSET = Sheet(
    "cotter-upset",
    "Cotter through the upset end of a round rod",
    "Esselborn, Lehrbuch des Hochbaues, § 16, eq. 44",
    partial(drawings.cotter, shape="round", size=4, delta=1.2, b=3.7, h=3, shank=3),
    [
        GIVEN,
        length("d", "diameter of the plain rod", 3),
        Input("shape", "shape of the upset end", "round", hint="round or square", options=("round", "square")),
        load(6500),
        tension(1000),
        bearing(1500),
        shear(800),
        bending(1000, "cotter"),
        Heading("Proportions for a fully used rod"),
        *Call("COTTER_UPSET", shape="shape")("head", "delta", "b", "h", "head_min", "bearing_ratio"),
        ADOPTED,
        adopted("head", 4),
        adopted("delta", 1.25),
        adopted("b", 5.5),
        adopted("h", 3),
        *Call("COTTER_SEAT", delta="delta_adopted")("seat"),
        adopted("seat", 1.8),
        Call("BOLT_CORE").one("d_needed", "core", "diameter that the plain rod needs for P"),
        Formula("u_rod", "plain rod in tension", "(d_needed/d)^2"),
        *checked(Call("COTTER_CHECK", size="head_adopted", **_ADOPTED_COTTER)),
    ],
    {"size": "head", "shank": "d"},
)


def _taper(value: str) -> Input:
    return Input("taper", "taper of one sloping face", value, hint="As 1:20, 0.05 or 2.86 deg")


def _usual_tapers(use: str) -> list[Row]:
    return [
        Heading("Usual tapers, as tan α of both faces together"),
        Input("use", "what the wedge is for", use, hint="Choose from the list", options=list(USUAL_TAPERS)),
        *Call("WEDGE_TAPER")("flattest", "steepest"),
    ]


_FRICTION = Input("friction", "coefficient of friction", 0.1, hint="The books take 0.1, about 6°", zero=True)
_FORCES = Call("WEDGE_FORCE", friction="friction", sides="sides")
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
        *_FORCES("drive", "release", "taper_limit"),
        replace(_FORCES("self_locking")[0], unless="NOT OK"),
        Curve(
            "Forces over taper",
            "taper, tan α",
            "force, in the results' unit",
            [step / 100 for step in range(1, 31)],
            _OVER_TAPER("drive", "release"),
        ),
        Remark("Where the releasing force falls below zero, the wedge backs out by itself."),
        *_usual_tapers("permanent"),
    ],
)

_ADJUSTED = {"friction": "friction", "friction_flat": "friction_flat"}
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
        Call("WHITWORTH_NEXT", d="core").one("size", "size", "next Whitworth size"),
        thread_size("size_adopted", "size as adopted", "1/2"),
        *Call("BOLT_CHECK", P="force", size="size_adopted", under_load="under_load")("u_core"),
        *_usual_tapers("adjusting"),
    ],
)
