"""Makes a rating part of the joint that is checked in the same row of a list."""

from .grading import RANKS, Grades
from .joints import Group

RATING = "RATING"


def with_ratings_joined(groups: list[tuple[Group, Grades]]) -> list[tuple[Group, Grades]]:
    """A rating with a worse verdict than its joint's stays a calculation of its own, so that nothing hides it."""
    joined = []
    for group, grades in groups:
        if group.rule.name == RATING and not group.problem:
            grades = _join(group, grades, _checks_by_row(groups, group.sheet))
        if group.joints or group.own:
            joined.append((group, grades))
    return joined


def _checks_by_row(groups: list[tuple[Group, Grades]], sheet: int) -> dict[int, tuple[Group, str] | None]:
    """Gives each row's worst verdict, or None if several functions check it, as the rating may be of any."""
    checks: dict[int, tuple[Group, str] | None] = {}
    for group, grades in groups:
        if group.sheet == sheet and "capacity" in group.rule.places:
            for (row, _), verdict in zip(group.joints, grades.verdicts, strict=True):
                other = checks.get(row, (group, verdict))
                is_alone = row and other and other[0] is group
                checks[row] = (group, min(verdict, other[1], key=RANKS.__getitem__)) if other and is_alone else None
    return checks


def _join(ratings: Group, grades: Grades, checks: dict[int, tuple[Group, str] | None]) -> Grades:
    verdicts = []
    for key, verdict in list(zip(ratings.joints, grades.verdicts, strict=True)):
        row, check = key[0], checks.get(key[0])
        if check and RANKS[verdict] >= RANKS[check[1]] and key not in ratings.doubts:
            check[0].ratings.setdefault(row, []).append((ratings.rule, key[1], ratings.system))
            del ratings.joints[key]
        else:
            verdicts.append(verdict)
    return grades._replace(
        verdicts=verdicts, described=[each for each in grades.described if each[0] in ratings.joints]
    )
