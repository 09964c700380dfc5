"""Templates for riveted ties."""

from dataclasses import replace
from functools import partial

from xl_joints.drawings import rivets as drawings

from ..model import Call, Heading, Input, Outcome, Proposal, Row, Sheet
from .terms import (
    CHECKED,
    GIVEN,
    adopted,
    bearing,
    enough_for,
    length,
    load,
    optional,
    same_names,
    shear,
    tension,
    unprinted,
)

_SOURCE = "Esselborn, Lehrbuch des Hochbaues, § 15"
_BEYOND_FLATS = (
    "zigzag paths, block shear, the gusset beyond the rivets, bending of and tension in the rivets, "
    "eccentric load, fatigue, compression"
)
RIVET = length("d", "diameter of the rivets", 1.8, "As driven, which is the hole's")


def rows_input(symbol: str, value: str | None, order: str = "from the loaded end") -> Input:
    return Input(symbol, f"rivets in each row, {order}", value, hint="As 1+2+3, or 4x2 for four rows of two", text=True)


def pitch(unit: str, unchecked: str = "") -> Input:
    return optional("pitch", "distance between the rows", unchecked, "A long joint carries less", unit)


def flats_check(suffix: str = "") -> list[Row]:
    """The two flats as adopted, and their gusset."""
    both, n = f"both{suffix}", f"n{suffix}_adopted"
    optionals = same_names("edge", "other_width", "other_loss", "pitch")
    check = Call(
        "SPLICE_CHECK",
        rows=f"rows{suffix}",
        thickness=both,
        width=f"width{suffix}_adopted",
        planes=2,
        other="gusset",
        **optionals,
    )
    in_gusset, in_flats = (Call("FASTENER_CHECK", n=n, thickness=part, planes=2) for part in ("gusset", both))
    rows = [
        check.one(n, "n", "rivets adopted"),
        *check(**{name + suffix: name for name in ("thinner", "length", "beta")}),
        *in_gusset(**{f"shear{suffix}": "shear"}),
        in_gusset.one(f"bearing{suffix}", "bearing", "bearing pressure in the gusset, when new"),
        in_gusset.one(f"u_gusset{suffix}", "u_bearing", "bearing in the gusset, when new"),
        in_flats.one(f"u_bearing{suffix}", "u_bearing", "bearing in the flats"),
        check.one(f"u_thinner{suffix}", "u_bearing", "bearing in the thinner, after rust"),
        check.one(f"u_shear{suffix}", "u_shear", ""),
        check.one(f"u_net{suffix}", "u_net", "flats in tension, at their worst row"),
        check.one(f"u_other{suffix}", "u_other", "gusset in tension, at its worst row"),
        check.one(f"u_edge{suffix}", "u_edge", ""),
        check.one(f"u_between{suffix}", "u_between", ""),
    ]
    return [replace(row, meaning=f"{row.words}; second layout") if suffix and row.is_check else row for row in rows]


_IN_FLATS = Call("RIVET_COUNT", thickness="bearer", planes=2)
_ONE_FIRST = Proposal('"1"&REPT("+"&{},{})', Call("RIVET_LAYOUT")("per_row", "following"))
_WIDE_ENOUGH = enough_for(
    *Call("SPLICE_WIDTH", thickness="both", other="gusset", spreads=True, pitch="pitch")("width"),
    reason="for these rows",
)
_SPREAD = Call("SPLICE_CHECK", thickness="both", width="width_adopted", pitch="pitch")("spread")
FLATS = Sheet(
    "riveted-flats",
    "Two flats riveted to a gusset",
    _SOURCE,
    partial(drawings.riveted_joint, rows=(2, 2, 2), d=1.8, thickness=1.1, width=13, planes=2, bar_outside=True),
    [
        GIVEN,
        load(25000),
        tension(1000),
        bearing(1500),
        shear(1000),
        RIVET,
        length("thickness", "thickness of each flat", 1.2, "One flat on each face of the gusset"),
        length("gusset", "thickness of the gusset", 2.4),
        Heading("The least width of the flats, if their first row has one hole"),
        *Call("FLAT_WIDTH", bars=2)("net_area", "net_width", "width"),
        Heading("The rivets, in double shear"),
        *Call("RIVET_BEARER")("bearer", "both"),
        *_IN_FLATS("n_shear", "n_bearing", "n"),
        *unprinted(_IN_FLATS("governs")),
        Call("RIVET_BALANCED", thickness="bearer", planes=2).one(
            "d_balanced", "d", "diameter that uses shear and bearing equally"
        ),
        replace(rows_input("rows", None), optional=True, proposal=_ONE_FIRST),
        adopted(
            "width",
            "width of the flats",
            _WIDE_ENOUGH,
        ),
        pitch("cm", "the iron between the rows, a long joint"),
        optional("edge", "from the end row to a plate's end", "the edges", "From the centres; the less of the two"),
        Heading("The gusset, which meets the rows in reverse order"),
        optional(
            "other_width", "its width at the last row", proposal=enough_for(*_SPREAD, reason="as the load spreads")
        ),
        optional("other_loss", "its thickness lost to rust", zero=True),
        Call("COVER_THICKNESS", width="width_adopted").one(
            "covers", "total", "thickness needed, if as wide as the flats"
        ),
        CHECKED,
        *flats_check(),
        Outcome(_BEYOND_FLATS, governs="fails_first"),
    ],
    is_assembly=True,
)

_ANGLE = Call("ANGLE_NEXT", thickness="wall", aside=True)
_CHECK = Call("ANGLES_CHECK", area="area_adopted", per_group="per_group_adopted", same_rivets="shared")
_IN_ANGLES = Call("RIVET_COUNT", thickness="bearer", planes="planes", groups="groups")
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
        length("wall", "thickness of the angles", 1, "As rolled"),
        length("gusset", "thickness of the gusset", 2),
        Input("shared", "the same rivets go through both angles", "yes", hint="yes or no", options=("yes", "no")),
        Heading("The angles, with one hole each"),
        *Call("ANGLE_AREA")("required", "gross"),
        *_ANGLE("size", "leg", "area", "net_area"),
        adopted("area", "area of one angle", Proposal("area", table="angle"), "cm²", required="gross"),
        Heading("The rivets"),
        *Call("RIVET_BEARER", thickness="wall", same_rivets="shared")("bearer", "planes", "groups"),
        *_IN_ANGLES("n_shear", "n_bearing", "per_group", "n"),
        *unprinted(_IN_ANGLES("governs")),
        adopted("per_group", "rivets through each angle", unit=""),
        CHECKED,
        *_CHECK("shear", "bearing"),
        *_CHECK.modes(),
        Outcome(_CHECK, governs="fails_first"),
    ],
)
