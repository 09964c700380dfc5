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
NOTHING |= {"nul", "nulle", "sans", "ras", "no loss"}
NOT_GIVEN = {"n/a", "n.a.", "na", "entfällt", "entf.", "s.o.", "s/o", "sans objet"}  # read as an empty cell
# "Double riveted" counts rows, and "butt" alone does not say how many covers there are.
_BESIDE_PLANES = re.compile(
    r"(?:single|double|triple|treble)[ -]riveted|\b(?:shear|joint|splice|butt|with|in|cisaillement|à|mit)\b|stoss|[\W_]"
)
_COVER = (
    "(?:cover(?:ed|s|plates?)?|straps?|strapped|laschen?|laschig|laschung|couvre(?:joints)?|schnittig|planes?|plans?)"
)
_PLANES = {
    1.0: re.compile(
        rf"s|ss|e|(?:single|simple|einfache?|einseitige?)(?:lap|{_COVER})?|(?:1|one|ein|un){_COVER}"
        r"|lap|lapped|überlapp(?:t|ungs?)|recouvrement"
    ),
    2.0: re.compile(rf"d|ds|z|(?:double|doppel|doppelte?|beidseitige?)(?:lap|{_COVER})?|(?:2|two|zwei|deux){_COVER}"),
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
_PATTERN = re.compile(r"\d+(?: ?[-–/] ?\d+)+|\d+(?: ?[,;] ?\d+){2,}|[1-9] ?[,;] ?[1-9]|\d{1,2}(?: \d{1,2})+")
_RIVETS = re.compile(r"(?i) ?\b(?:rivets?|nieten?|niet)\b")
_ROWS_OF = re.compile(
    r"(?i)(\d+) ?(?:rows?|reihen?|rangées?|rangs?) ?(?:of|with|à|a|zu|je|mit(?: je)?|de|[x×]) ?(\d+)(?: each)?"
)
_SIZE = r'((?:\d{1,4}[ -])?\d{1,2}/[1-9]\d?|\d{1,4}(?:[.,]\d{1,4})?) ?(mm|cm|in|")?'
_FLAT = re.compile(rf"(?i)(?:fl|flat|flach|flachstahl|fb|pl|plate|plat|bl|bar|▭)?\.? ?{_SIZE} ?[x×*·] ?{_SIZE}")
DIAMETERS = ("d", "d0", "size", "diameter", "spigot")


def respelled(text: str, meaning: str) -> str | float:
    """As the functions read it.

    >>> respelled("2-3-2", "rows"), respelled("Ø20", "d"), respelled("Double", "planes")
    ('2+3+2', '20', 2.0)
    """
    if meaning == "rows":
        return _as_pattern(text)
    if meaning in DIAMETERS:
        return _DIAMETER.sub("", text)
    if meaning == "sense":
        return SENSES.get(text.lower().rstrip("."), text)
    if meaning == "under_load":
        return {"oui": "TRUE", "non": "FALSE"}.get(text.lower(), text)
    if meaning == "planes":
        words = _BESIDE_PLANES.sub("", text.casefold())
        return next((count for count, spelling in _PLANES.items() if spelling.fullmatch(words)), text)
    return text


def _as_pattern(text: str) -> str:
    """A count alone, as in "6 rivets", is left to be refused: it does not say that they stand in one row."""
    bare = _RIVETS.sub("", text).strip()
    if _PATTERN.fullmatch(bare):
        return "+".join(re.findall(r"\d+", bare))
    if found := _ROWS_OF.fullmatch(bare):
        return f"{found[1]}x{found[2]}"
    return bare if re.fullmatch(r"\d+(?: ?[+x×] ?\d+)+", bare) else text


def is_pattern(text: str) -> bool:
    """Tells "3x2" from a flat such as 180x12, and from "4x22", which may be four rivets of 22 mm."""
    return bool(re.fullmatch(r"(?:1[0-2]|[1-9])(?: ?[+x×] ?(?:1[0-2]|[1-9]))+", _as_pattern(text)))


def feet_and_inches(text: str) -> tuple[float, str] | None:
    """
    >>> feet_and_inches("1'-6 1/2\\"")
    (1.0, '6 1/2')
    """
    found = _FEET_AND_INCHES.fullmatch(text)
    return (float(found[1]), found[2]) if found else None


def is_flat(text: str) -> bool:
    return bool(_FLAT.fullmatch(text)) and not is_pattern(text)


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


# Remarks

IN_COMPRESSION = re.compile(r"(?i)\b(?:compressi|comprim|gedrückt|druck(?:\b|st[aä]b|kraft|gurt|glied|diag|bean))")
_TOPICS = {
    "missing": r"missing|\bloose|\bslack|broken|sheared|defective|absent|\bgone|popped|fehl|\blose[rn]?\b|locker|gebrochen"
    r"|abgeschert|schadhaft|defekt|manqu|desserr|cass[ée]|cisaill[ée]s?\b|rompu|défectu|ébranl",
    "loss": r"\bloss|\blost|rust|corro|\bpit(?:s|t|\b)|wast|thinn|remain|residu|reduc|\bdeep|\bdown to|\bworn|holed"
    r"|rost|korro|verlust|narb|\brest|\btief|schwäch|perte|rouill|piq[uû]r|résidu|rédui|profond|foisonn",
    "crack": r"crack|fractur|(?<!ab)(?<!um)(?<!grund)(?<!auf)riss|fissur",
    "load": r"\d ?(?:kn|mn|dan|mp|kips?|lbs?|lbf|tons?|tonnes?|tonnen|t)\b|(?:load|force|last|kraft|charge|effort).*%"
    r"|%.*(?:load|force|last|kraft|charge|effort)|(?:impact|factor|faktor|beiwert|coefficient)\D{0,9}\d",
}
_ANY_TOPIC = re.compile("|".join(_TOPICS.values()))
# These figures are no measurements: a reference, a date, a year, or a label such as L2.
_NO_MEASURE = re.compile(
    r"\b(?:photos?|fotos?|bild|cliché|fig|sketch|skizze|drawing|dwg|plan|note|page|seite|row|reihe|rangée|no|nr|n°)"
    r"\.? ?#?\d+(?:(?:, ?|-| and | und | et )\d+\b(?! ?[%a-z]))*"
    r"|\d+[./-]\d+[./-]\d+|\b(?:18|19|20)\d\d\b(?! ?(?:kn|lb|dan))|\b[a-z]+[_-]?\d+(?![\d.,]* ?(?:mm|%))"
)
_NUMBER_WORDS = {
    word: str(count)
    for count, words in enumerate(["one ein eine un une", "two zwei deux", "three drei trois", "four vier quatre"], 1)
    for word in words.split()
}
_DENIED = re.compile(r"\b(?:no|none|keine?|aucune?|pas de|sans|ohne)\b")


def figures_of(text: str) -> list[float]:
    """Without their signs."""
    return [float(each.replace(",", ".")) for each in re.findall(r"\d*[.,]?\d+", text)]


def remarked_figures(remark: str) -> dict[str, list[float]]:
    """The figures that a remark gives of missing rivets, cracks, a loss or a load.

    >>> remarked_figures("2 Niete lose; pitted 1,5 mm deep"), remarked_figures("Rust, see photo 3")
    ({'missing': [2.0], 'loss': [1.5]}, {})
    """
    found: dict[str, list[float]] = {}
    text = remark.lower()
    for clause in re.split(r";|[,.] ", _NO_MEASURE.sub(" ", text)) if _ANY_TOPIC.search(text) else []:
        # In "pitted, 2 mm", the figure belongs to what another clause names.
        for topic in _topics(clause) or (_topics(text) if figures_of(clause) else []):
            figures = figures_of(clause)
            if topic == "missing" and not figures:
                figures = _count_in_words(clause)
            if topic == "crack":  # It counts with no figure.
                figures = [] if _DENIED.search(clause) or not _topics(clause) else [1.0]
            if any(figures):
                found.setdefault(topic, []).extend(figures)
    return found


def _topics(text: str) -> list[str]:
    return [topic for topic, words in _TOPICS.items() if re.search(words, text)]


def _count_in_words(clause: str) -> list[float]:
    counts = figures_of(" ".join(_NUMBER_WORDS.get(word, "") for word in clause.split()))
    return [] if _DENIED.search(clause) else counts or ([1.0] if re.search("rivet|niet", clause) else [])
