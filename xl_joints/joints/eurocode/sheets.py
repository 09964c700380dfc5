"""Templates for checks to Eurocode 3."""

from dataclasses import replace
from functools import partial

from xl_joints.core.sheet import Call, Heading, Input, Sheet
from xl_joints.joints.pins.sheets import DRAW_PIN, GAP, PLATES
from xl_joints.joints.rivets.sheets import PLANES
from xl_joints.joints.rows import DUCTILE, FOUND, assessment, in_mm, strength

from . import drawings

_EUROCODE = "EN 1993-1-8:2005, {}, taken from secondary sources"


def _factor(symbol: str, value: float) -> Input:
    return Input(symbol, "partial factor", value, hint=f"{value} unless the national annex says otherwise")


_DESIGN = Heading("Design force and strengths")
_EC3_RIVET = Call("EC3_RIVET", F="P", p1="p1", p2="p2", planes="planes", gamma_M2="gamma_M2")
EC3_RIVET = Sheet(
    "ec3-rivet",
    "Check of a rivet to Eurocode 3",
    _EUROCODE.format("table 3.4"),
    partial(drawings.single_rivet, d0=20, thickness=10, e1=40, e2=30, p1=60, p2=60),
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
        replace(PLANES, value=1),
        in_mm("e1", "end distance", 40, "At least 1.2 d0"),
        in_mm("e2", "edge distance", 28, "At least 1.2 d0"),
        in_mm("p1", "spacing along the force", 58, "At least 2.2 d0; empty for one row", optional=True),
        in_mm("p2", "spacing across the force", 54, "At least 2.4 d0", optional=True),
        *assessment(
            _EC3_RIVET,
            *_EC3_RIVET("shear", "alpha_b", "k1", "bearing"),
            after=Call("EC3_LAP", F="P", p1="p1", planes="planes", gamma_M2="gamma_M2")("limit", "u_lap"),
            beyond="the plates' net sections, block tearing, long joints, packing, tension in the rivets, fatigue",
            carries="the force on one rivet",
        ),
    ],
    {"F": "P"},
    "kN-mm",
    finding=DUCTILE,
    job="Check one to Eurocode 3",
)

_EC3_PIN = Call("EC3_PIN", F="P", gamma_M0="gamma_M0", gamma_M2="gamma_M2")
EC3_PIN = Sheet(
    "ec3-pin",
    "Check of a pin to Eurocode 3",
    _EUROCODE.format("table 3.10"),
    DRAW_PIN,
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
        *PLATES,
        GAP,
        *assessment(_EC3_PIN, *_EC3_PIN("shear", "bending")),
    ],
    finding=DUCTILE,
    units="kN-mm",
    job="Check one to Eurocode 3",
)
