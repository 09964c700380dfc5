"""What every check of an existing joint reports."""

from typing import Annotated

from xl_joints.core.kinds import Flag, Force, Length, Number, Stress, Text
from xl_joints.core.vocabulary import at_most, caution, maximum, where

Utilisation = Annotated[float, Number("the largest demand over resistance")]
Holds = Annotated[bool, Flag("whether the joint holds")]
Governs = Annotated[str, Text("the mode that fails first")]
Capacity = Annotated[float, Force("the load at utilisation 1")]
Unchecked = Annotated[str, Text("what was not checked")]
BendingOrTension = Annotated[float | None, Stress("allowable bending stress; s1 if left out")]


def lost_to_rust(what: str) -> Length:
    return Length(f"{what} lost to rust", zero=True)


def verdict(load: float, beyond: str, **modes: float | None) -> tuple[float, bool, str, float, str]:
    """The five results that every check starts with.

    A mode is None where an argument for it was left out; `beyond` is what the method never checks.
    """
    checked = {name: used for name, used in modes.items() if used is not None}
    utilisation = maximum(*checked.values())
    *others, governs = checked
    for name in reversed(others):
        governs = where(at_most(utilisation, checked[name]), name, governs)
    if lacking := [name for name in modes if name not in checked]:
        caution(f"Not checked, for lack of an argument: {', '.join(lacking)}.")
    return utilisation, at_most(utilisation, 1), governs, load / utilisation, ", ".join([*lacking, beyond])
