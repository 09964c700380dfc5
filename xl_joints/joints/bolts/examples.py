"""The handbooks' examples of bolts: templates with a book's inputs, and the figures that it prints."""

from xl_joints.core.sheet import Call, Heading

from . import sheets

_TIGHTENED = Call("WHITWORTH_NEXT", d="core2")
BOLT = sheets.BOLT.example(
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
    symbols={"core_size2": "dₜ₂"},
)
