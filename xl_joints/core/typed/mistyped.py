"""Recovers what was typed where Excel made a time of 1:20 or a date of 5/8. The serial number is never used."""

import datetime as dt
import re

from xl_joints.core.errors import JointError

Moment = dt.date | dt.time | dt.timedelta
MOMENTS = (dt.date, dt.time, dt.timedelta)
TIMED_RUNS = {*range(2, 60), 100}  # of a taper 1:n that a spreadsheet may take for hours and minutes
CURE = "format the cell as text and type it again"

_MONTHS = ["jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez"]
_DENOMINATORS = (2, 4, 8, 16)
_YEARS_OF_MIXED_NUMBERS = [2000 + each for each in _DENOMINATORS]  # Excel takes 2-1/4 for a day in 2004.
_NOT_A_CODE = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]', re.I)
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::00(?: ?am)?| ?am)")
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:[ t](\d\d):(\d\d)(?::(\d\d))?)?")
_FULL_DATE = re.compile(r"(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d\d)")
_NAMED_DATE = re.compile(r"(\d{1,2})[-. ]+([a-zä]{3})\.?")


def moment_in(text: str) -> Moment | None:
    """The time or date that a text spells, as a saved CSV file has them."""
    text = text.strip().lower()
    try:
        if match := _CLOCK.fullmatch(text):
            return dt.time(int(match[1]), int(match[2]))
        if match := _ISO_DATE.fullmatch(text):
            return dt.datetime(*map(int, match.groups("0")))  # type: ignore[arg-type]
        if match := _FULL_DATE.fullmatch(text):
            # Which is the day does not matter: a taper or a fraction has the smaller number first.
            year = 2000 + int(match[4]) % 100
            return dt.date(year if year in _YEARS_OF_MIXED_NUMBERS else 2000, *sorted([int(match[1]), int(match[3])]))
        if match := _NAMED_DATE.fullmatch(text):
            for month, names in enumerate(_MONTHS, 1):
                if match[2] in names.split("|"):
                    return dt.date(2000, month, int(match[1]))
    except ValueError:
        pass
    return None


def serial_as_text(serial: float, from_1904: bool = False) -> str:
    """Returns what a cell with a date or time format shows, in a form that `moment_in` reads.

    >>> serial_as_text(1 / 18), serial_as_text(46042)
    ('1899-12-30 01:20:00', '2026-01-20 00:00:00')
    """
    days = min(max(serial, 0) + (1462 if from_1904 and serial >= 1 else 0), 2_958_465)
    return str(dt.datetime(1899, 12, 30) + dt.timedelta(seconds=round(days * 86_400)))


def is_date_format(code: str) -> bool:
    """
    >>> [is_date_format(code) for code in ("h:mm", "d-mmm", '0.0" mm"', "[Red]0.0E+0", "General")]
    [True, True, False, False, False]
    """
    return re.search("[dmyhs]", _NOT_A_CODE.sub("", code), re.I) is not None


def _clock(moment: Moment) -> tuple[int, float] | None:
    """Returns the hours and the minutes, if the moment is a time of day."""
    if isinstance(moment, dt.datetime) and moment.date() == dt.date(1899, 12, 30):
        moment = moment.time()
    if isinstance(moment, dt.time):
        moment = dt.datetime.combine(dt.date.min, moment, None) - dt.datetime.min
    if isinstance(moment, dt.timedelta):
        hours, seconds = divmod(round(moment.total_seconds()), 3600)
        return hours, seconds / 60
    return None


def _fraction(moment: Moment) -> tuple[int, int] | None:
    """Returns day and month, the smaller first. A year before 1990 is a number in a date's format, and was not typed."""
    if not isinstance(moment, dt.date) or moment.year < 1990:
        return None
    if isinstance(moment, dt.datetime) and moment.time() != dt.time():
        return None
    return min(moment.day, moment.month), max(moment.day, moment.month)


def typed_taper(moment: Moment) -> float:
    """
    >>> typed_taper(dt.time(1, 20)), typed_taper(dt.date(2026, 1, 20))
    (0.05, 0.05)
    """
    rise, run = _clock(moment) or _fraction(moment) or (0, 0)
    if rise != 1 or run < 2 or run != int(run):
        raise JointError(f"Excel made a time or date of it; {CURE}")
    return 1 / run


def typed_inches(moment: Moment) -> float:
    """
    >>> typed_inches(dt.date(2026, 5, 8)), typed_inches(dt.date(2026, 8, 5))
    (0.625, 0.625)
    """
    above, below = _fraction(moment) or (0, 0)
    if below not in _DENOMINATORS or above % 2 == 0:
        raise JointError(f"Excel made a time or date of it; {CURE}")
    if isinstance(moment, dt.date) and moment.year in _YEARS_OF_MIXED_NUMBERS and above < moment.year % 100:
        mixed = f"{below}-{above}/{moment.year % 100}"
        raise JointError(f"Excel made a date of it, and it may have been {above}/{below} or {mixed}; {CURE}")
    return above / below


def is_pattern_made_date(text: str) -> bool:
    """Tells a date from a pattern such as 2-3-10. The pattern cannot be recovered, as the order of its rows is lost.

    >>> [is_pattern_made_date(text) for text in ("2002-02-02 00:00:00", "2/3/2002", "02.03.02", "3-Feb", "2-3-10")]
    [True, True, True, True, False]
    """
    return moment_in(text) is not None and not re.fullmatch(r"[1-9]\d?([-/][1-9]\d?)+", text.strip())
