"""How people write a cell."""

import re

DITTO = {
    '"',
    "''",
    "〃",
    "„",
    "”",
    "“",
    "»",
    '-"-',
    "do",
    "do.",
    "ditto",
    "dito",
    "dto",
    "dto.",
    "desgl.",
    "idem",
    "id.",
    "same",
}
NOTHING = {"-", "–", "—", "--", "none", "nil", "no", "kein", "keine", "keiner", "ohne", "aucun", "aucune", "néant"}
_PLANES = {
    **dict.fromkeys(["single", "single shear", "lap", "einschnittig", "1-schnittig", "einfach", "simple"], 1.0),
    **dict.fromkeys(["double", "double shear", "zweischnittig", "2-schnittig", "doppelt"], 2.0),
}
TENSION, COMPRESSION = "tension", "compression"
SENSES = {
    **dict.fromkeys(["t", "z", "+", "ten", "tens", "tension", "tensile", "tie", "zug", "zugstab", "traction"], TENSION),
    **dict.fromkeys(
        ["c", "d", "comp", "compr", "compression", "compressive", "strut", "druck", "druckstab"], COMPRESSION
    ),
}
_DIAMETER = re.compile(r"(?i)^(?:[Øø⌀∅φ]|dia\.?|d ?=) ?| ?(?:[Øø⌀∅]|dia\.?)$")
_FEET_AND_INCHES = re.compile(
    r"""(\d+) ?(?:'|′|’|ft\.?|feet|foot) ?-? ?(\d[\d ./-]*?) ?(?:"|″|”|''|in\.?|inch|inches)?"""
)
_PATTERN = re.compile(r"\d+(?: ?[-–/] ?\d+)+|\d+(?: ?[,;] ?\d+){2,}|\d{1,2}(?: \d{1,2})+")
DIAMETERS = ("d", "d0", "size", "diameter", "spigot")


def respelled(text: str, meaning: str) -> str | float:
    """As the functions read it.

    >>> respelled("2-3-2", "rows"), respelled("Ø20", "d"), respelled("Double", "planes")
    ('2+3+2', '20', 2.0)
    """
    if meaning == "rows" and _PATTERN.fullmatch(text):
        return "+".join(re.findall(r"\d+", text))
    if meaning in DIAMETERS:
        return _DIAMETER.sub("", text)
    if meaning == "sense":
        return SENSES.get(text.lower().rstrip("."), text)
    if meaning == "under_load":
        return {"oui": "TRUE", "non": "FALSE"}.get(text.lower(), text)
    return _PLANES.get(text.lower(), text) if meaning == "planes" else text


def feet_and_inches(text: str) -> tuple[float, str] | None:
    """
    >>> feet_and_inches("1'-6 1/2\\"")
    (1.0, '6 1/2')
    """
    found = _FEET_AND_INCHES.fullmatch(text)
    return (float(found[1]), found[2]) if found else None
