"""How people write a cell."""

import re
from fractions import Fraction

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
_SIZE = r'((?:\d{1,4}[ -])?\d{1,2}/[1-9]\d?|\d{1,4}(?:[.,]\d{1,4})?) ?(mm|cm|in|")?'
_FLAT = re.compile(rf"(?i)(?:fl|flat|flach|flachstahl|fb|pl|plate|plat|bl|bar|▭)?\.? ?{_SIZE} ?[x×*·] ?{_SIZE}")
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


def width_and_thickness(text: str) -> tuple[str, str]:
    """Of a flat bar, in either order. Any other text is given as both, and is then refused as no number.

    >>> width_and_thickness("Fl 180x12"), width_and_thickness("PL 1/2 x 10"), width_and_thickness("L 80x80x8")[0]
    (('180', '12'), ('10', '1/2'), 'L 80x80x8')
    """
    found = _FLAT.fullmatch(text)
    if not found:
        return text, text
    sizes = [f"{size.strip()}{own or found[4] or ''}" for size, own in (found.group(1, 2), found.group(3, 4))]
    first, second = (
        sum(float(Fraction(part)) for part in re.split("[ -]+", each.strip().replace(",", ".")))
        for each in found.group(1, 3)
    )
    return (sizes[0], sizes[1]) if first >= second else (sizes[1], sizes[0])
