"""The handbooks' examples of wedges: templates with a book's inputs, and the figures that it prints."""

from xl_joints.core.sheet import Call, Heading, Remark

from . import sheets

_NO_LOAD = Remark("The book gives no load; 1000 kgf is shown.")
_TWO_FACES = Call("WEDGE_FORCE", friction="friction", sides=2, aside=True)
WEDGE = sheets.WEDGE.example(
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

ADJUSTING = sheets.ADJUSTING.example(
    "roetscher-adjusting-wedge",
    "Rötscher's example: adjusting wedge",
    {},
    {"flattest": 0.1, "steepest": 0.2},
    {"P": [_NO_LOAD], "u_core": [Remark("The book does not size the screw.")]},
    finding=Remark(
        "The book gives the equation and no worked figures. The two that are compared are its usual tapers."
    ),
)
