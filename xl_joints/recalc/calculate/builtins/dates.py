"""Calculates the few date functions that a title block needs."""

import datetime as dt
from typing import Any

from xl_joints.xlsx.values import serial_of

from .arguments import NUMBER
from .definition import numeric
from .values import NUM, Doubt, Failure

_EARLY = "it uses a date before March 1900, where Excel's calendar is wrong"


def moment_of(serial: float) -> dt.datetime:
    if not 0 <= serial < 2_958_466:
        raise Failure(NUM)
    if serial < 61:
        raise Doubt(_EARLY)
    return dt.datetime(1899, 12, 30) + dt.timedelta(seconds=round(serial * 86_400))


@numeric("DATE", NUMBER, NUMBER, NUMBER, uses_dates=True)
def date(year: float, month: float, day: float) -> Any:
    if not 0 <= year < 10_000:
        return NUM
    if max(abs(month), abs(day)) > 32_000:
        raise Doubt("it gives DATE tens of thousands of days or months")
    years, months = divmod(int(month // 1) - 1, 12)
    start = serial_of(dt.datetime(int(year) + (1900 if year < 1900 else 0) + years, months + 1, 1))
    if start < 61:
        raise Doubt(_EARLY)
    moment_of(serial := start + day // 1 - 1)
    return serial


numeric("YEAR", NUMBER, uses_dates=True)(lambda serial: float(moment_of(serial).year))
numeric("MONTH", NUMBER, uses_dates=True)(lambda serial: float(moment_of(serial).month))
numeric("DAY", NUMBER, uses_dates=True)(lambda serial: float(moment_of(serial).day))
numeric("NOW", uses_dates=True)(lambda: serial_of(dt.datetime.now()))
numeric("TODAY", uses_dates=True)(lambda: serial_of(dt.datetime.now()) // 1)
