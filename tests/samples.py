"""The books' cases, and seeded random joints for every function."""

import json
import math
import random
from functools import partial
from pathlib import Path

import pytest

from xl_joints.cells import call
from xl_joints.core.errors import CellError
from xl_joints.joints import CATALOGUE

ROOT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"
HANDBOOK = json.loads((DATA / "handbook.json").read_text("utf-8"))
OUTSIDE = json.loads((DATA / "outside.json").read_text("utf-8"))
SPLICES = json.loads((DATA / "splices.json").read_text("utf-8"))
ASSESSING = json.loads((DATA / "assessing.json").read_text("utf-8"))
VERDICTS = json.loads((DATA / "verdicts.json").read_text("utf-8"))
LAWS = json.loads((DATA / "laws.json").read_text("utf-8"))
PUBLISHED = json.loads((DATA / "published.json").read_text("utf-8"))
RULES = [rule for rule in CATALOGUE.values() if not rule.plain]
every_rule = pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
every_function = pytest.mark.parametrize("rule", CATALOGUE.values(), ids=lambda rule: rule.name)

# Newtons, millimetres, megapascals and newton-millimetres in each system's units, from the published definitions.
SIZES = {
    "kgf-cm": (9.80665, 10, 0.0980665, 98.0665),
    "kgf-mm": (9.80665, 1, 9.80665, 9.80665),
    "N-mm": (1, 1, 1, 1),
    "kN-mm": (1000, 1, 1, 1e6),
    "lbf-in": (4.4482216152605, 25.4, 0.006894757293168361, 112.9848290276167),
    "kip-in": (4448.2216152605, 25.4, 6.894757293168361, 112984.8290276167),
    "tonf-in": (9964.01641818352, 25.4, 15.44425633669713, 253086.0170218614),
}


def _about_the_middle(low, high, balanced, chance):
    first, second, middle = (chance.uniform(low, high) for _ in range(3))
    return [[each] for each in (first, second, -2 * (first + second) if balanced else middle, second, first)]


# Typical values in kgf and cm. Numbers are varied; from a list one is chosen.
_COTTER_SIZES = ("delta_adopted", "b_adopted", "h_adopted", "seat_adopted")
# Sizes that hold under each sizing template's starting load, for tests of a joint that stays as it is.
ADOPTED = {
    "cotter-round": dict(zip(("d_adopted", *_COTTER_SIZES), (3.2, 1, 4.6, 1.9, 1.5), strict=True)),
    "cotter-square": dict(zip(("side_adopted", *_COTTER_SIZES), (2.8, 1.1, 4.2, 2.1, 1.4), strict=True)),
    "cotter-flat": dict(zip(("width_adopted", *_COTTER_SIZES), (7, 2.8, 2.8, 5.3, 0.8), strict=True)),
    "cotter-upset": dict(zip(("d", "head_adopted", *_COTTER_SIZES), (3, 4, 1.25, 5.5, 3, 1.8), strict=True)),
    "riveted-flats": {"width_adopted": 13, "rows": "1+2+2+1"},
    "riveted-angles": {"area_adopted": 15.1, "per_group_adopted": 6},
    "bolt": {"size_adopted": "1 5/8"},
    "tie-rod-eye": {"size_adopted": "1 1/2", "d_adopted": 3.4, "eye_adopted": 1.4, "side_adopted": 3.9}
    | {"back_adopted": 6.5, "strap_adopted": 0.8, "doubler_adopted": 0.5, "n_adopted": 3, "edge_adopted": 5},
    "anchor": {"size_adopted": "2 1/4", "rod_adopted": 5.8, "P_full": 18900, "d_adopted": 5.8, "eye_adopted": 3.1}
    | {"strap_adopted": 1.6, "side_adopted": 50},
    "adjusting-wedge": {"size_adopted": "1/2"},
    "axle-simple": {"d1_adopted": 80, "d2_adopted": 110, "shank_adopted": 200},
    "axle-overhung": {"d1_adopted": 95, "d2_adopted": 130, "neck_adopted": 245, "head_adopted": 160},
}
TYPICAL = {
    **dict.fromkeys(["P", "Q", "F"], 5000),
    **dict.fromkeys(["s1", "t", "sb", "tau"], 800),
    **dict.fromkeys(["d", "required", "eye", "delta", "arm", "hole", "seat", "side", "back"], 2),
    **dict.fromkeys(["thickness", "plate", "strap", "collar", "step", "gap"], 1),
    **dict.fromkeys(["allowance", "nose1", "nose2"], 0.4),
    **dict.fromkeys(["taper", "friction", "friction_flat", "tolerance", "loss"], 0.1),
    **dict.fromkeys(["b", "h", "length", "edge", "pressure"], 5),
    **dict.fromkeys(["a", "a1", "a2", "x", "width"], 40),
    **dict.fromkeys(["d1_adopted", "d2_adopted"], 9),
    **dict.fromkeys(["planes", "groups", "bars", "sides"], (1, 2)),
    **dict.fromkeys(["under_load", "overhung"], (True, False)),
    "s2": 1400,
    "ratio": 1.5,
    "value": 12,
    "n": (3, 7),
    "parts": (1, 2, 3),
    "holes": (0, 1, 2),
    "size": ("1 5/8", "M24", "3/4 UNC", "Nr. 13", 1.25),
    "from_unit": ("kN", "kgf", "tonf"),
    "to_unit": ("N", "lbf", "tf"),
    **dict.fromkeys(["fy", "fyp", "fu", "fur", "fup"], 3500),
    **dict.fromkeys(["e1", "e2", "p1", "p2", "spigot", "COTTER_CHECK.size", "ROUND_SIZE.size"], 6),
    **dict.fromkeys(["socket", "SOCKET_CHECK.collar"], 10),
    **dict.fromkeys(["gamma_M0", "gamma_M2"], 1.25),
    **dict.fromkeys(["Fx", "Fy", "M"], lambda chance: chance.uniform(-9000, 9000)),
    **dict.fromkeys(["RIVET_GROUP.x", "y"], lambda chance: [[chance.uniform(-20, 20)] for _ in range(5)]),
    **dict.fromkeys(["gusset", "wall", "other", "doubler", "draw"], 1),
    **dict.fromkeys(["same_rivets", "twisted", "inches"], (True, False)),
    **dict.fromkeys(["t_plate", "t_rivet", "s2_rivet"], 900),
    **dict.fromkeys(["other_width", "diameter"], 40),
    **dict.fromkeys(["d1", "d2", "shank", "neck", "head", "l3", "area", "SOCKET_SEAT.collar"], 12),
    **dict.fromkeys(["pitch", "through", "BAR_CHECK.size"], 5),
    "RIVET_SPACING.x": lambda chance: [[chance.uniform(-20, 20)] for _ in range(5)],
    "other_loss": 0.1,
    "nominal": 1.3,
    **dict.fromkeys(["ex", "ey"], lambda chance: chance.uniform(-9, 9)),
    **dict.fromkeys(["l1", "l2"], 15),
    **{"apart": 7, "d_rivet": 1.6, "spreads": (True, False)},
    "per_group": (3, 6),
    "covers": (1, 2),
    **dict.fromkeys(["lines", "per_line", "bar"], (1, 2, 3)),
    **dict.fromkeys(["V", "live", "dead"], 3000),
    **dict.fromkeys(["dead_factor", "live_factor", "double"], 1.2),
    **dict.fromkeys(["phi", "efficiency"], 0.6),
    **dict.fromkeys(["depth", "SHELL_PRESSURE.diameter"], 90),
    **dict.fromkeys(["gauge", "factor"], 5),
    **dict.fromkeys(["net", "SEAM.pitch"], 16),
    "capacity": 7000,
    "per_pitch": (1, 2),
    "single_rows": (0, 1),
    "NET_WIDTH.x": lambda chance: [[chance.uniform(0, 20)] for _ in range(5)],
    **dict.fromkeys(["PIN_BARS.thickness", "PIN_MOMENT.thickness"], partial(_about_the_middle, 0.5, 3, False)),
    **dict.fromkeys(
        ["PIN_BARS.Fx", "PIN_BARS.Fy", "PIN_MOMENT.Fx", "PIN_MOMENT.Fy"], partial(_about_the_middle, -900, 900, True)
    ),
    "d0": 2.4,
    "end_planes": (1, 2),
    "missing": (0, 1, 2),
    "rows": ("1+2+3+3", "4x2", 3, "2+1+4"),
    "ANGLE_NEXT.thickness": (0.8, 1.0, 1.2),
}


def size_of(kind, system):
    force, length, stress, moment = SIZES[system]
    sizes = {"force": force, "length": length, "area": length**2, "stress": stress, "moment": moment}
    return sizes.get(str(kind.dimension), 1)


def converted(value, kind, system):
    """From kgf and cm."""
    if isinstance(value, list):
        return [converted(each, kind, system) for each in value]
    return value * size_of(kind, "kgf-cm") / size_of(kind, system) if kind.dimension and value is not None else value


def random_arguments(rule, chance, omit=0.3):
    """Plausible, but not always valid."""
    arguments = []
    for name, kind, _ in rule.parameters:
        typical = getattr(kind, "options", None) or TYPICAL.get(f"{rule.name}.{name}", TYPICAL.get(name))
        if callable(typical):
            arguments.append(typical(chance))
        else:
            arguments.append(
                chance.choice(typical) if isinstance(typical, tuple) else typical * chance.uniform(0.5, 1.6)
            )
    return [
        None if not each.required and chance.random() < omit else value
        for each, value in zip(rule.parameters, arguments, strict=True)
    ]


def ask(rule, joint, pick=None, units=None):
    """A worksheet call. `joint` has a value for each of the rule's parameters, later ones too, or for the first few."""
    return call(rule, rule.in_cell_order([*joint, *[None] * (len(rule.parameters) - len(joint))], pick, units))


def written_call(rule, arguments, pick="", units=""):
    """The text of a call, from the text of each argument."""
    return f"{rule.name}({','.join(rule.in_cell_order(arguments, pick and f'{chr(34)}{pick}{chr(34)}', units)).rstrip(',')})"


def valid_joints(rule, count, seed=1, omit=0.3):
    chance, joints = random.Random(f"{rule.name}{seed}"), []
    for _ in range(200 * count):
        arguments = random_arguments(rule, chance, omit)
        if not isinstance(ask(rule, arguments), CellError):
            joints.append(arguments)
        if len(joints) == count:
            return joints
    raise AssertionError(f"TYPICAL gives no valid joints for {rule.name}")


def flat(answer):
    return [cell for row in answer for cell in row] if isinstance(answer, list) else [answer]


def close(a, b, rel=1e-9):
    if type(a) in (int, float) and type(b) in (int, float):
        return math.isclose(a, b, rel_tol=rel, abs_tol=1e-11)
    return type(a) is type(b) and a == b


def cell(name, *arguments):
    return call(CATALOGUE[name], arguments)


def why(name, *arguments, units=None):
    return ask(CATALOGUE[name], arguments, "why", units)
