"""The handbooks' twelve examples: each is a template with the book's inputs, and the figures that the book prints."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from xl_joints.drawings.rivets import riveted_angles, riveted_joint

from ..model import Call, Heading, Input, Printed, Remark, Sheet
from ..style import BOOK_WRONG
from . import axles, cotters, rivets, ties
from .terms import adopted, length, unprinted

WRONG, ROUNDED = BOOK_WRONG, "rounded"
_LESS_SAFE = (
    "Our added check: the book does not bend the cotter. Held to the rod's own stress, which is our assumption, the cotter is "
    "less safe than the rod: it should be wider."
)


def _cotter(
    template: Sheet,
    sizes: Mapping[str, float],
    printed: Mapping[str, float | Printed],
    *remarks: str,
    finding: str = _LESS_SAFE,
) -> Sheet:
    ours = "The book adopts no sizes; those here are its required ones, rounded up or enlarged as it advises."
    return template.example(
        f"barkhausen-{template.name}",
        f"Barkhausen's example: {template.title[0].lower()}{template.title[1:]}",
        {**{f"{symbol}_adopted": size for symbol, size in sizes.items()}},
        printed,
        {"shank": [Remark(remark) for remark in remarks], "b_adopted": [Remark(ours)]},
        finding=Remark(finding),
    )


_TIE_ROD = ties.TIE_ROD.example(
    "barkhausen-tie-rod-eye",
    "Barkhausen's example: tie rod with a forged eye",
    {
        "d_adopted": 2.3,
        "eye_adopted": 2,
        "side_adopted": 2.6,
        "back_adopted": 4.3,
        "strap_adopted": 1,
        "edge_adopted": 3.5,
        "n_adopted": 2,
        "rivet_adopted": 1,
        "size_adopted": "1 1/2",
        "doubler_adopted": 0.5,
        "twisted": "no",
    },
    {
        "core": 3.12,
        "number": 13,
        "bar": 3.9,
        "d": 2.3,
        "eye": 1.9,
        "side": 2.6,
        "back": 4.3,
        "doubler": 0.5,
        "force": 1250,
        "d_rivet": 1,
        "n": Printed(2, WRONG),
        "edge": Printed(3.5, ROUNDED),
    },
    {
        "core": [Remark("The rod is not twisted, so the book allows the full 750 kgf/cm² and not 600.")],
        "n_adopted": [
            Remark(
                "The book rounds 2.12 rivets down to 2, which then work 6% over. They serve both doublers. It does not check their bearing."
            )
        ],
    },
    finding=Remark(
        "Our added check: the book sizes the pins for shear alone. Held in bending to the rod's own stress, which is our "
        "assumption, they are less safe than the rod. The book also rounds 2.12 rivets down to 2."
    ),
    rounded=["u_shear"],
)

_SQUARE_END = Call("COTTER_UPSET", shape='"square"')
_UPSET = cotters.UPSET.example(
    "esselborn-upset-cotter",
    "Esselborn's example: proportions of an upset end",
    {
        "d": 1,
        "P": 785,
        "t": 1000,
        "head_adopted": 1.34,
        "delta_adopted": 0.4,
        "b_adopted": 1,
        "h_adopted": 1,
        "seat_adopted": 0.66,
    },
    {"delta": 0.4, "b": 1, "h": 1, "b_weaker": 1.25, "head_square": 1.25, "delta_square": 0.41, "ratio_square": 1.51},
    {
        "bearing_ratio": [
            Input("t2", "a lower allowable shear", 800, "kgf/cm²", "The book's second figure, 0.8 times s1"),
            Call("COTTER_UPSET", t="t2", shape="shape").one("b_weaker", "b", "width of the cotter at t2"),
            Heading("The same with a square end"),
            *_SQUARE_END(head_square="head", delta_square="delta", min_square="head_min", ratio_square="bearing_ratio"),
            Remark(
                "The book gives proportions only, so d is 1 and P uses the rod fully. The 1.18 in its text is min_square squared."
            ),
        ]
    },
    finding=Remark(_LESS_SAFE),
)

_FLATS = rivets.FLATS.example(
    "esselborn-riveted-flats",
    "Esselborn's example: two flats riveted to a gusset",
    {"width_adopted": 12, "rows": "7x1", "gusset": 1.5, "other_width": 22},
    {
        "net_area": 12.5,
        "net_width": 10.4,
        "width": 12.2,
        "n": 7,
        "shear": 700,
        "d_balanced": Printed(1.5, ROUNDED),
        "width2": 14.3,
    },
    {
        "d_balanced": [Remark("The book says 7 to 8 rivets. For the balanced diameter it takes 3/π as 1.")],
        "other_width": [Remark("The book gives the gusset no width; this one is ours.")],
    },
    [
        Heading("A better layout than seven in a line: thinner, wider flats with two lines of rivets"),
        length("thickness2", "thickness of each flat", 1),
        *Call("FLAT_WIDTH", thickness="thickness2", bars=2)(width2="width"),
        replace(adopted("width2", "width of the flats"), value=14, proposal=None, optional=False),
        *Call("RIVET_BEARER", thickness="thickness2")(both2="both"),
        rivets.rows_input("rows2", "1+2+2+2"),
        *rivets.flats_check("2"),
    ],
    finding=Remark(
        "The book rounds both widths down, 12.2 to 12 and 14.3 to 14, so that the flats work a little more than 2% over."
    ),
    draw=partial(riveted_joint, rows=[1] * 7, d=1.8, thickness=1.2, width=12, planes=2, bar_outside=True),
)

_BETTER_RIVETS = Call("RIVET_COUNT", thickness="bearer", t="t2", planes="planes", groups="groups")
_ANGLES = rivets.ANGLES.example(
    "esselborn-riveted-angles",
    "Esselborn's example: two angles riveted to a gusset",
    {"gusset": 1.2, "shared": "no", "area_adopted": 15.1, "per_group_adopted": 6},
    {
        "required": 13,
        "gross": 15,
        "area": 15.1,
        "n_shear": 10.4,
        "n_bearing": 8.7,
        "per_group": 6,
        "n": 12,
        "per_group2": 5,
        "n2": 10,
    },
    {"per_group_adopted": [Remark("The book allows 5 to 6 rivets an angle; at t = 800 it takes the 6.")]},
    [
        Heading("The same with better rivets"),
        Input("t2", "allowable shear", 1000, "kgf/cm²", "The book's second figure"),
        *_BETTER_RIVETS(per_group2="per_group", n2="n"),
        *unprinted(_BETTER_RIVETS(governs2="governs")),
        Call("ANGLES_CHECK", area="area_adopted", per_group="per_group_adopted", t="t2", same_rivets="shared").one(
            "u_shear2", "u_shear", "adopted rivets in shear"
        ),
    ],
    finding=Remark("At t = 800, five rivets an angle would work 3% over; six are adopted."),
    draw=partial(riveted_angles, shared=False),
)

_TIGHTENED = Call("WHITWORTH_NEXT", d="core2")
_BOLT = ties.BOLT.example(
    "esselborn-hanger-bolt",
    "Esselborn's example: hanger bolt",
    {"size_adopted": "1 5/8"},
    {"core": 3.39, "major": 4.127, "core_size": 3.477, "core2": 3.91, "major2": 4.76, "core_size2": 4.04},
    more=[
        Heading("Tightened under load, it would need a larger size"),
        *Call("BOLT_CORE", under_load=True, allowance="allowance")(core2="core"),
        _TIGHTENED.one("size2", "size", "next Whitworth size"),
        *_TIGHTENED(major2="major", core_size2="core"),
        Call("BOLT_CHECK", size="size2", under_load=True, loss="allowance").one(
            "u_core2", "u_core", "core of that larger thread"
        ),
    ],
)

_AS_THE_BOOK = Call("PIN_BENDING", d="d_adopted", eye="eye_adopted", strap="strap_adopted", arm="arm", tau="t")
_ANCHOR = ties.ANCHOR.example(
    "esselborn-anchor",
    "Esselborn's example: anchor",
    {
        "size_adopted": "2",
        "rod_adopted": 5,
        "P_full": 14930,
        "d_adopted": 3.5,
        "eye_adopted": 3.5,
        "strap_adopted": 1.75,
        "doubler_adopted": 1,
        "ring_side_adopted": 3.2,
        "ring_back_adopted": 5.4,
        "side_adopted": 45,
        "diameter_adopted": 50,
    },
    {
        "core": 4.37,
        "major": Printed(5.08, ROUNDED),
        "rod": 5.08,
        "core_size": 4.36,
        "sleeve": 10,
        "length_min": 35,
        "length_max": 40,
        "P_core": 14930,
        "d": 3.49,
        "eye": 3.5,
        "strap": 1.75,
        "doubler": 1,
        "side": 43.6,
        "diameter": 47.96,
        "M_book": 15000,
        "bend_book": Printed(358, WRONG),
        "sum_book": Printed(1160, WRONG),
    },
    {
        "u_core": [
            Remark(
                "The book takes 2 in, whose core is 0.3% too small; strictly it needs 2 1/4. The thread is cut on the plain rod."
            )
        ],
        "ring_back_adopted": [Remark("The book does not size the ring; these two sizes are ours.")],
        "u_round": [
            Heading("The pin in bending as the book works it: under P, with a longer arm, and a shear of t"),
            length("arm", "lever arm of half the load", 2.5, "The book takes half of eye and strap together"),
            *_AS_THE_BOOK(M_book="moment", bend_book="bending", sum_book="combined"),
            Call("PIN_COMBINED", d="d_adopted", eye="eye_adopted", strap="strap_adopted", arm="arm", tau="t").one(
                "u_pin_book", "u_combined", "pin in bending and shear together"
            ),
        ],
    },
    finding=Remark(
        "The book is wrong, and unsafe: a slipped decimal point gives it 358 kgf/cm² for the pin's bending stress of 3564, "
        "and it passes a pin that is overstressed more than three times.",
        True,
    ),
    rounded=["u_core", "u_eye", "u_strap", "u_gusset"],
)

_NO_LOAD = Remark("The book gives no load; 1000 kgf is shown.")
_TWO_FACES = Call("WEDGE_FORCE", friction="friction", sides=2, aside=True)
_WEDGE = cotters.WEDGE.example(
    "reuleaux-wedge",
    "Reuleaux's example: a wedge that holds by itself",
    {"use": "releasable"},
    {"taper_limit": 0.2, "taper_limit2": 0.1},
    {
        "P": [_NO_LOAD],
        "self_locking": [
            Heading("The same with two sloping faces"),
            *_TWO_FACES(drive2="drive", release2="release", taper_limit2="taper_limit"),
        ],
    },
)

_ADJUSTING = cotters.ADJUSTING.example(
    "roetscher-adjusting-wedge",
    "Rötscher's example: adjusting wedge",
    {},
    {"flattest": 0.1, "steepest": 0.2},
    {"P": [_NO_LOAD], "u_core": [Remark("The book does not size the screw.")]},
    finding=Remark(
        "The book gives the equation and no worked figures. The two that are compared are its usual tapers."
    ),
)

_AXLE = axles.OVERHUNG.example(
    "reuleaux-overhung-axle",
    "Reuleaux's example: cast-iron axle with an overhung load",
    {"d1_adopted": 94, "d2_adopted": 160, "neck_adopted": 274, "l3_adopted": 278, "head_adopted": 180},
    {
        "P1": 3300,
        "P3": 9900,
        "d1": Printed(94, ROUNDED),
        "d2": Printed(160, WRONG),
        "d_P3": 160,
        "l1": 141,
        "l2": 240,
        "neck": 274,
        "l3": 278,
        "head": 180,
    },
    {
        "neck_least": [
            Call("JOURNAL", P="P3", ratio="ratio").one("d_P3", "d", "a journal for P3"),
            Remark("The book reads its journals from a stepped table, which the excerpt lacks."),
        ]
    },
    finding=Remark(
        "The book sizes d2 for P3, and gets 160 mm. Its own rule sizes it for Q, which gives 130 mm. So its neck is 274 mm "
        "where 238 would do, which is on the safe side."
    ),
)

EXAMPLES = {
    sheet.name: sheet
    for sheet in [
        _TIE_ROD,
        _cotter(
            cotters.ROUND,
            {"d": 3.1, "delta": 1, "b": 2.9, "h": 1.9, "seat": 1.5},
            {"delta": 0.95, "d": 3.03, "b": 2.88, "h": 1.81},
        ),
        _cotter(
            cotters.SQUARE,
            {"side": 2.8, "delta": 1.1, "b": 2.6, "h": 2.1, "seat": 1.4},
            {"delta": 1.08, "side": 2.7, "b": 2.56, "h": Printed(2.08, WRONG)},
            "The book's h of 2.08 is a misprint of 2.03, or a misreading of the scan.",
        ),
        _cotter(
            cotters.FLAT,
            {"width": 7, "delta": 2.8, "b": 2.8, "h": 5.3, "seat": 0.75},
            {"delta": 2.74, "width": 7, "b": 1.43, "h": 5.2, "shank": 4.2},
            "The book notes that b nearly always has to be enlarged here, to delta at least.",
            finding="Our added check: the book does not bend the cotter. Enlarged as the book advises, this one holds.",
        ),
        _UPSET,
        _FLATS,
        _ANGLES,
        _BOLT,
        _ANCHOR,
        _WEDGE,
        _ADJUSTING,
        _AXLE,
    ]
}
