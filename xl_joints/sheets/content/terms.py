"""The rows that many sheets share."""

from ..model import Call, Heading, Input, Result, Row

GIVEN, ADOPTED = Heading("Given"), Heading("Adopted")


def load(value: float, symbol: str = "P", meaning: str = "the load") -> Input:
    return Input(symbol, meaning, value, "kgf", "The working load, with no factor")


def tension(value: float) -> Input:
    return Input("s1", "allowable tension", value, "kgf/cm²", "Wrought iron had 750 to 1000 kgf/cm²")


def bearing(value: float) -> Input:
    return Input("s2", "allowable bearing pressure", value, "kgf/cm²", "The books take 1.5 times s1")


def shear(value: float) -> Input:
    return Input("t", "allowable shear", value, "kgf/cm²", "The books take 0.8 times s1")


def bending(value: float, part: str = "pin") -> Input:
    return Input("sb", f"allowable bending in the {part}", value, "kgf/cm²", "As s1 for iron; more only for steel")


def length(symbol: str, meaning: str, value: float, hint: str = "", unit: str = "cm", **facts: bool) -> Input:
    return Input(symbol, meaning, value, unit, hint or "As measured or drawn", **facts)  # type: ignore[arg-type]


def adopted(symbol: str, value: float, unit: str = "cm") -> Input:
    return Input(f"{symbol}_adopted", f"{symbol} as adopted", value, unit, at_least=symbol, whole=not unit)


def thread_size(symbol: str, meaning: str, value: str) -> Input:
    return Input(symbol, meaning, value, hint="As 1 5/8, Nr. 14, M36 or 1 1/2 UNC")


def under_load(value: bool, meaning: str = "tightened under load") -> Input:
    return Input("under_load", meaning, "yes" if value else "no", hint="yes or no", options=("yes", "no"))


def outcome(check: Call, prefix: str = "") -> list[Result]:
    return check(**{prefix + pick: pick for pick in ("utilisation", "governs", "capacity", "unchecked")})


def checked(check: Call, title: str = "Check of the adopted sizes") -> list[Row]:
    return [Heading(title), *check.modes(), *outcome(check)]
