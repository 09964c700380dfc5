"""A joint drawn to scale, from the arguments and the results of its call."""

from collections.abc import Callable, Mapping
from typing import Any

from markupsafe import Markup

from xl_joints.core.pen import Pen, rendered
from xl_joints.core.rule import Rule
from xl_joints.core.symbolic.working import Working
from xl_joints.core.units import Dimension
from xl_joints.joints.axles import drawings as axles
from xl_joints.joints.cotters import drawings as cotters
from xl_joints.joints.eurocode import drawings as eurocode
from xl_joints.joints.pins import drawings as pins
from xl_joints.joints.rivets import drawings as rivets
from xl_joints.joints.structures import drawings as structures

from .figures import figure

Sizes = dict[str, Any]
_MOST_RIVETS = 200


def _cotter(shape: str | None, size: str) -> Callable[[Pen, Sizes], None]:
    return lambda pen, v: cotters.cotter(
        pen,
        shape or v["shape"],
        v[size],
        v["delta"],
        v["b"],
        v["h"],
        v.get("shank") or (v["d"] if size == "head" else None),
        v.get("thickness"),
        v.get("seat"),
    )


def _riveted_joint(pen: Pen, v: Sizes) -> None:
    rivets.riveted_joint(pen, v["rows"], v["d"], v["thickness"], v["width"], v["planes"], v["edge"])


def _rivet_line(pen: Pen, v: Sizes) -> None:
    """A count alone has no pattern and no plate: the rivets are drawn in one line."""
    rivets.riveted_joint(pen, [1] * int(v.get("per_group") or v["n"]), v["d"], v["thickness"], 4 * v["d"], v["planes"])


# How each is drawn; the name of each label that is not the drawing's own; and what the picture has to make up.
_DRAWINGS: dict[str, tuple[Callable[[Pen, Sizes], None], dict[str, str], str]] = {
    "COTTER_ROUND": (_cotter("round", "d"), {"size": "d"}, "The part round the rod is only indicated."),
    "COTTER_SQUARE": (_cotter("square", "side"), {"size": "side"}, "The part round the bar is only indicated."),
    "COTTER_FLAT": (_cotter("flat", "width"), {"size": "width"}, "The straps are only indicated."),
    "COTTER_UPSET": (
        _cotter(None, "head"),
        {"size": "head", "shank": "d"},
        "The part round the rod is only indicated.",
    ),
    "COTTER_CHECK": (_cotter(None, "size"), {}, "The plain rod and the part round it are only indicated."),
    "EYE_BAR": (
        lambda pen, v: pins.eye_bar(pen, v["d"], v["thickness"], v["strap"], v["side"], v["back"]),
        {"eye": "thickness"},
        "",
    ),
    **dict.fromkeys(
        ["PIN_CHECK", "EC3_PIN"],
        (
            lambda pen, v: pins.eye_bar(pen, v["d"], v["eye"], v["strap"], v.get("side"), v.get("back"), v["gap"]),
            {"P": "F"},
            "",
        ),
    ),
    **dict.fromkeys(
        ["RIVET_CHECK", "SPLICE_CHECK"],
        (_riveted_joint, {}, "The spacing of the rivets and the other plates are only indicated."),
    ),
    "RIVET_COUNT": (_rivet_line, {"rows": "per_group"}, "The pattern and the plates are only indicated."),
    "EC3_RIVET": (
        lambda pen, v: eurocode.single_rivet(pen, *(v[name] for name in ("d0", "thickness", "e1", "e2", "p1", "p2"))),
        {},
        "The force is that on one rivet.",
    ),
    "RIVET_GROUP": (
        lambda pen, v: rivets.rivet_group(
            pen, v["x"].values, v["y"].values, (v["Fx"], v["Fy"], v["M"]), int(v["worst"])
        ),
        {"numbers": "worst"},
        "The worst rivet is red. The rivets' size and the plate are only indicated.",
    ),
    "GUSSET_CHECK": (
        lambda pen, v: structures.gusset(
            pen, *(v[name] for name in ("lines", "per_line", "pitch", "gauge", "edge", "d"))
        ),
        {},
        "The block that can tear out is red. The gusset's outline is only indicated.",
    ),
    "NET_WIDTH": (
        lambda pen, v: structures.staggered(pen, v["width"], v["d"], v["x"].values, v["y"].values, v["chain"]),
        {},
        "The weakest chain is red.",
    ),
    "SEAM": (
        lambda pen, v: structures.seam(
            pen, *(v[name] for name in ("pitch", "rows", "d", "thickness", "planes", "single_rows", "strap"))
        ),
        {},
        "The spacing of the rows is only indicated.",
    ),
    "GIRDER_RIVETS": (
        lambda pen, v: structures.girder(pen, *(v[name] for name in ("depth", "pitch", "d", "thickness", "per_pitch"))),
        {},
        "The angles and the flanges are only indicated.",
    ),
    "PIN_BARS": (
        lambda pen, v: structures.truss_pin(
            pen, v["d"], v["thickness"].values, v["Fx"].values, v["Fy"].values, v["gap"]
        ),
        {},
        "The eyes are only indicated.",
    ),
    "AXLE_SIMPLE": (
        lambda pen, v: axles.simple_axle(
            pen, v["a1"], v["a2"], v["b"], (v["d1"], v["l1"]), (v["d2"], v["l2"]), v["shank"]
        ),
        {},
        "",
    ),
    "AXLE_OVERHUNG": (
        lambda pen, v: axles.overhung_axle(
            pen, v["a1"], v["a2"], v["b"], (v["d1"], v["l1"]), (v["neck"], v["l3"]), v["head"]
        ),
        {},
        "",
    ),
}


def has_picture(rule: Rule) -> bool:
    return rule.name in _DRAWINGS


def inline(svg: bytes) -> Markup:
    return Markup(svg[svg.index(b"<svg") :].decode())


def shown_arguments(working: Working) -> Sizes:
    return {
        name: value / working.system.scale(kind.dimension) if type(value) is float else value
        for (name, kind, _), value in zip(working.rule.parameters, working.arguments, strict=True)
    }


def picture(working: Working, letters: Mapping[str, str]) -> tuple[Markup, str] | None:
    """An SVG and its caption. `letters` has the symbol of each argument and result."""
    rule = working.rule
    if not has_picture(rule):
        return None
    results: Sizes = dict.fromkeys(each.name for each in rule.results)
    results |= {step.name: working.shown_value(step) for step in working.steps if step.name in results}
    values = shown_arguments(working) | results
    kinds = {name: kind for name, kind, _ in [*rule.parameters, *rule.results]}
    lengths = [
        value
        for name, value in values.items()
        if kinds[name].dimension is Dimension.LENGTH and type(value) is float and "loss" not in name and value
    ]
    count = (
        sum(values["rows"])
        if "rows" in values
        else len(values["y"].values)
        if "y" in values
        else values.get("per_group", values.get("lines", 0) * values.get("per_line", 0))
    )
    if count > _MOST_RIVETS or max(lengths, default=1) > 2000 * min(lengths, default=1):
        return None
    draw, renamed, made_up = _DRAWINGS[rule.name]

    def label(symbol: str) -> str | None:
        name = symbol if symbol in values else renamed.get(symbol, "")
        if values.get(name) is None:
            return None
        dimension = kinds[name].dimension
        unit = "" if dimension is Dimension.LENGTH else working.system.label(dimension)
        return f"{letters.get(name) or name.replace('_', ' ')} = {figure(values[name], 3)} {unit}".strip()

    svg = rendered(lambda pen: draw(pen, values), label, "svg")
    caption = f"To scale; lengths in {working.system.label(Dimension.LENGTH)}. {made_up or 'What has no dimension is only indicated.'}"
    return inline(svg), caption
