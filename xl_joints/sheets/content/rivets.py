"""Templates for riveted ties."""

from functools import partial

from xl_joints.drawings import rivets as drawings

from ..model import Call, Formula, Heading, Input, Row, Sheet
from .terms import GIVEN, adopted, bearing, length, load, outcome, shear, tension

_SOURCE = "Esselborn, Lehrbuch des Hochbaues, § 15"
RIVET = length("d", "diameter of the rivets", 1.8, "As driven, which is the hole's")


def rows_input(symbol: str, value: str) -> Input:
    return Input(symbol, "rivets in each row", value, hint="From the loaded end, as 1+2+3 or 4x2")


def flats_check(suffix: str = "") -> list[Row]:
    """The two flats as adopted."""
    check = Call(
        "RIVET_CHECK", rows=f"rows{suffix}", thickness=f"2*thickness{suffix}", width=f"width{suffix}_adopted", planes=2
    )
    stress = Call("RIVET_STRESS", n=f"n{suffix}_adopted", thickness="gusset", planes=2)
    return [
        check.one(f"n{suffix}_adopted", "n", "rivets adopted"),
        *stress(**{f"shear{suffix}": "shear"}),
        stress.one(f"bearing{suffix}", "bearing", "bearing pressure in the gusset"),
        Formula(f"u_gusset{suffix}", "bearing in the gusset", f"bearing{suffix}/s2"),
        check.one(f"u_shear{suffix}", "u_shear", ""),
        check.one(f"u_bearing{suffix}", "u_bearing", "bearing in the flats"),
        check.one(f"u_net{suffix}", "u_net", "flats in tension, at their worst row"),
        *([] if suffix else outcome(check)[3:]),
    ]


FLATS = Sheet(
    "riveted-flats",
    "Two flats riveted to a gusset",
    _SOURCE,
    partial(drawings.riveted_joint, rows=(1, 2, 2, 2), d=1.8, thickness=1.1, width=13, planes=2, bar_outside=True),
    [
        GIVEN,
        load(25000),
        tension(1000),
        bearing(1500),
        shear(1000),
        RIVET,
        length("thickness", "thickness of each flat", 1.2, "One flat on each face of the gusset"),
        length("gusset", "thickness of the gusset", 1.5),
        Heading("The flats, with one hole in their first row"),
        *Call("FLAT_WIDTH", bars=2)("net_area", "net_width", "width"),
        adopted("width", 13),
        Heading("The rivets, in double shear"),
        Formula("bearer", "least thickness that bears one way", "MIN(gusset,2*thickness)", "length"),
        *Call("RIVET_COUNT", thickness="bearer", planes=2)("n_shear", "n_bearing", "n", "governs"),
        Call("RIVET_BALANCED", thickness="bearer", planes=2).one(
            "d_balanced", "d", "diameter that uses shear and bearing equally"
        ),
        rows_input("rows", "1+2+2+2"),
        Heading("Check of the adopted sizes"),
        *flats_check(),
    ],
)

_ANGLE = Call("ANGLE_NEXT", thickness="wall")
_STRESS = Call("RIVET_STRESS", n="2*per_group_adopted", thickness="bearer")
ANGLES = Sheet(
    "riveted-angles",
    "Two angles riveted to a gusset",
    _SOURCE,
    drawings.riveted_angles,
    [
        GIVEN,
        load(26000),
        tension(1000),
        bearing(1500),
        shear(800),
        length("d", "diameter of the rivets", 2, RIVET.hint),
        length("wall", "thickness of the angles", 1, "One that equal angles are rolled in"),
        length("gusset", "thickness of the gusset", 2),
        Heading("The angles, with one hole each"),
        *_ANGLE("required"),
        Formula("gross", "area that one angle needs", "required+d*wall", "area"),
        *_ANGLE("size", "leg", "area", "net_area"),
        Input("area_adopted", "area of the angle adopted", 15.1, "cm²", at_least="gross"),
        Heading("The rivets, in single shear: each angle has its own"),
        Formula("bearer", "least thickness that bears one way", "MIN(wall,gusset)", "length"),
        *Call("RIVET_COUNT", thickness="bearer", groups=2)("n_shear", "n_bearing", "per_group", "n", "governs"),
        adopted("per_group", 6, ""),
        Heading("Check of the adopted sizes"),
        *_STRESS("shear", "bearing"),
        Formula("u_shear", "rivets in shear", "shear/t"),
        Formula("u_bearing", "bearing in the holes", "bearing/s2"),
    ],
)
