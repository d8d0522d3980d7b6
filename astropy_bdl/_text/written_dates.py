"""Calendar dates as text. They are clock readings: days of 86,400 s, in no time scale."""

import re

import erfa
import numpy as np

from ..core.earth import calendars
from ..core.math.dates import Dates

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


def day_and_ticks(clock: Dates, ticks_per_second: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the Julian day number, and the time since midnight rounded to whole ticks."""
    ticks_per_day = 86400 * ticks_per_second
    ticks = np.rint((clock.fraction + 0.5) * ticks_per_day).astype(np.int64)
    days, ticks = np.divmod(ticks, ticks_per_day)
    return (clock.whole + erfa.DJ00).astype(np.int64) + days, ticks


def write_dates(clock: Dates, calendar: str, era: bool = False, decimals: int = 0) -> list[str]:
    """Return text that `dates.read_date` reads back."""
    ticks_per_second = 10**decimals
    number, ticks = day_and_ticks(clock, ticks_per_second)
    minutes, ticks = np.divmod(ticks, 60 * ticks_per_second)
    fields = (*calendars.from_day_number(number, calendar), *np.divmod(minutes, 60), ticks)
    second_format = f"0{3 + decimals if decimals else 2}.{decimals}f"
    return [
        f"{_date(year, month, day, era)} {hour:02}:{minute:02}:"
        f"{tick / ticks_per_second:{second_format}}"
        for year, month, day, hour, minute, tick in np.column_stack(fields).tolist()
    ]


def _date(year: int, month: int, day: int, era: bool) -> str:
    if era:
        return f"{f'AD {year}' if year > 0 else f'{1 - year} BC'} {MONTHS[month - 1]} {day}"
    return f"{year:0{4 if year >= 0 else 1}}-{month:02}-{day:02}"


def to_the_minute(text: str) -> str:
    """Return the hour and the nearest minute of a date's text, or nothing for no text."""
    if not (clock := re.search(r" (\d\d):(\d\d):(\d\d)", text)):
        return ""
    hour, minute, second = map(int, clock.groups())
    return "{:02}:{:02}".format(*divmod(60 * hour + minute + (second >= 30), 60))


def time_of_day(text: str) -> str:
    """Return the hour, minute and second of a date's text, or nothing for no text."""
    return text and text.split()[1][:8]


def in_minutes(seconds: float) -> str:
    """Return a duration like ``4m28s``, or nothing for NaN."""
    return "" if np.isnan(seconds) else "{}m{:02}s".format(*divmod(round(seconds), 60))
