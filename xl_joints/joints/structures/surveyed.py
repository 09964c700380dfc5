"""Turns what a survey records into a check's arguments. Like a rule, it runs on floats, arrays and symbols."""

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

from xl_joints.core.vocabulary import any_of, maximum, minimum, where

_OF_THE_MEMBER = ("thickness", "remaining", "loss", "face_loss")
_OF_THE_OTHER_PART = ("other", "other_remaining", "other_loss", "cover", "cover_loss")
RECORDED = (*_OF_THE_MEMBER, *_OF_THE_OTHER_PART, "planes", "missing")
_MOST_OVERSIZE = 1.25  # Rolling and paint leave a plate a little thicker than its nominal size.


class Entry(NamedTuple):
    """An entry is a survey's cell. If that is empty, its value is 0."""

    value: float
    is_given: bool


_EMPTY = Entry(0.0, False)


def added(parts: Sequence[float]) -> float:
    return reduce(add, parts)


def loss_of_share(share: float, whole: float) -> float:
    """Turns a share of a thickness, or of a bolt's core, into the length that is lost or remains."""
    return share * whole


def can_remain(remaining: float, new: float) -> bool:
    """Says whether a measurement can be the thickness of a plate that had this thickness when new."""
    return remaining <= _MOST_OVERSIZE * new


def as_surveyed(recorded: Mapping[str, Sequence[Entry]], takes: Collection[str]) -> dict[str, Entry]:
    """Works out the arguments that no single cell gives. `recorded` has the entries for those of RECORDED that a survey has.

    >>> as_surveyed({"thickness": [Entry(12.0, True)], "remaining": [Entry(7, True)]}, ["loss"])["loss"].value
    5.0
    """
    one = dict.fromkeys(RECORDED, _EMPTY) | {name: _together(name, entries) for name, entries in recorded.items()}
    found = {name: one[name] for name in ("missing", "loss") if len(recorded.get(name, ())) > 1}
    if "face_loss" in recorded:
        both_faces = Entry(2 * one["face_loss"].value, one["face_loss"].is_given)
        found["loss"] = one["loss"] = _together("loss", [one["loss"], both_faces])
    if "cover" in recorded:
        found["other"] = one["other"] = _covers(one["cover"], one["planes"], one["other"])
    if "cover_loss" in recorded:
        all_covers = _covers(one["cover_loss"], one["planes"], _EMPTY)
        found["other_loss"] = one["other_loss"] = _together("loss", [one["other_loss"], all_covers])
    if "remaining" in recorded:
        found |= _measured(one, takes)
    if "other_remaining" in recorded:
        found |= _other_measured(one | found, one["other_loss"])
    return found


def _together(name: str, entries: Sequence[Entry]) -> Entry:
    """Missing rivets add up, and of several readings the worst counts. A negative entry is passed on, to be refused."""
    if len(entries) == 1:
        return entries[0]
    values = [each.value for each in entries]
    least, largest, is_given = minimum(*values), maximum(*values), any_of(*(each.is_given for each in entries))
    if name.endswith("remaining"):
        return Entry(minimum(*(where(each.is_given, each.value, largest) for each in entries)), is_given)
    return Entry(where(least < 0, least, added(values) if name == "missing" else largest), is_given)


def _other_measured(one: Mapping[str, Entry], own_loss: Entry) -> dict[str, Entry]:
    """What remains of the other part is read as the member's is, and the member's rust no longer comes off it."""
    new, remaining, loss = one["other"], one["other_remaining"], one["other_loss"]
    if loss is not own_loss:
        loss = Entry(where(remaining.is_given, own_loss.value, loss.value), loss.is_given)
    own = _measured({**one, "thickness": new, "remaining": remaining, "loss": loss}, ["loss"])
    return {
        "other": own["thickness"],
        "other_loss": Entry(own["loss"].value, any_of(remaining.is_given, loss.is_given)),
    }


def _covers(each: Entry, planes: Entry, other: Entry) -> Entry:
    """There is a cover for each shear plane. Beside a gusset, the thinner of the two counts."""
    together = each.value * where(planes.is_given, planes.value, 1.0)
    thinner = where(other.is_given, minimum(together, other.value), together)
    return Entry(where(each.is_given, thinner, other.value), any_of(each.is_given, other.is_given))


def _measured(one: Mapping[str, Entry], takes: Collection[str]) -> dict[str, Entry]:
    """Beside a thickness when new, what remains gives the loss, unless a larger one was noted. Alone, it is the thickness."""
    new, remaining, loss, other, other_loss = (
        one[name] for name in ("thickness", "remaining", "loss", "other", "other_loss")
    )
    has_thickness = any_of(new.is_given, remaining.is_given)
    if "loss" not in takes:
        return {"thickness": Entry(where(remaining.is_given, remaining.value, new.value), has_thickness)}
    lost = where(new.is_given, maximum(new.value - remaining.value, loss.value), 0.0)
    found = {
        "thickness": Entry(where(new.is_given, new.value, remaining.value), has_thickness),
        "loss": Entry(where(remaining.is_given, lost, loss.value), True),
    }
    if "other_loss" in takes and loss is not _EMPTY and other is not _EMPTY:
        # The rust that was noted still comes off the other part, which was not measured.
        noted = where(new.is_given, False, other.is_given)
        found["other_loss"] = Entry(
            where(other_loss.is_given, other_loss.value, loss.value), any_of(other_loss.is_given, noted)
        )
    return found
