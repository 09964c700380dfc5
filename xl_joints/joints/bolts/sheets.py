"""Templates for bolts."""

from xl_joints.core.sheet import Call, Heading, Outcome, Sheet
from xl_joints.joints.rows import (
    CHECKED,
    FOUND,
    GIVEN,
    STRESSES,
    adopted_thread,
    assessment,
    core_adopted,
    length,
    load,
    rust,
    tension,
    thread_size,
    under_load,
)

from . import drawings

ALLOWANCE = length("allowance", "added to the core", 0, "Barkhausen adds 0.2 cm, Esselborn nothing", zero=True)
NEXT_THREAD = Call("WHITWORTH_NEXT", d="core", aside=True)
_BOLT = Call("BOLT_CHECK", size="size_adopted", under_load="under_load", loss="allowance")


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
        ALLOWANCE,
        Heading("Required"),
        *Call("BOLT_CORE", under_load="under_load", allowance="allowance")("core"),
        NEXT_THREAD.one("size", "size", "next Whitworth size"),
        *NEXT_THREAD("major", core_size="core"),
        Call("THREAD_NEXT", d="core", series='"M"', aside=True).one(
            "metric", "size", "next metric size, for a replacement"
        ),
        Heading("Adopted"),
        adopted_thread(),
        core_adopted(),
        CHECKED,
        *_BOLT.modes(),
        Outcome(_BOLT),
    ],
    job="Size a bolt, a tie rod or an anchor",
    symbols={"core_size": "dₜ"},
)

_AS_FOUND = Call("BOLT_CHECK", under_load="under_load", loss="loss")
BOLT_CHECK = Sheet(
    "check-bolt",
    "Check of a bolt in tension",
    "After Esselborn, Lehrbuch des Hochbaues, eq. 30",
    drawings.bolt,
    [
        STRESSES,
        load(5000),
        tension(800),
        FOUND,
        thread_size("size", "thread size", "1 5/8"),
        under_load(False),
        rust("diameter of the core", 2),
        *assessment(_AS_FOUND, *Call("THREAD")("major", "core")),
    ],
    job="Check a joint that exists",
)
