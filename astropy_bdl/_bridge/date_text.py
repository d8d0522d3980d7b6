"""Calendar dates to and from text. They are clock readings: days of 86,400 s, in no time scale."""

import re

import erfa
import numpy as np

from ..core.earth import calendars
from ..core.math.dates import Dates

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_CLOCK = re.compile(
    r"(?P<date>.*?)"
    r"(?:(?:[ t]|, | at )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r"(?: ?(?P<offset>[-+](?:0\d|1[0-4]):?[0-5]\d))?)?"
    r"(?: ?(?P<zone>z|ut|utc|ut1|gmt))?"
)
_YEAR = r"(?:(?P<before>ad|ce) )?(?P<year>[-+]?\d{1,5})(?: ?(?P<era>bce?|ad|ce))?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_DAY = r"(?P<day>\d\d?)"
_DATES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{_YEAR}(?P<mark>[-/])(?P<month>\d\d?)(?P=mark){_DAY}",
        rf"{_YEAR}[ -]{_MONTH}[ -]{_DAY}",
        rf"{_DAY}[ -]{_MONTH}[ -](?<! -){_YEAR}",
        rf"{_MONTH} {_DAY} {_YEAR}",
    )
)
_EXAMPLES = "write it like '2026-12-21 18:00', '-135-04-15 05:27' or '136 BC April 15 05:27'"


def _split(text: str) -> re.Match[str]:
    plain = " ".join(text.lower().replace("\N{MINUS SIGN}", "-").replace("\ufeff", "").split())
    parts = _CLOCK.fullmatch(plain)
    assert parts is not None  # every part but the date is optional
    return parts


def names_a_zone(text: str) -> bool:
    """Whether the text says that it is Universal Time, or an offset from it."""
    parts = _split(text)
    return bool(parts["zone"] or parts["offset"])


def read_date(text: str, calendar: str) -> tuple[float, float]:
    """Return whole days from J2000, and a remainder in days."""
    parts = _split(text)
    try:
        number = calendars.to_day_number(*_year_month_day(parts["date"]), calendar)
        return number - erfa.DJ00, _seconds(parts) / erfa.DAYSEC - 0.5
    except ValueError as error:
        raise ValueError(f"Cannot read the date {text!r}: {error}.") from None


def _year_month_day(text: str) -> tuple[int, int, int]:
    text = " ".join(re.sub(r"(?<=[a-z])\.", "", text).replace(",", " ").split())
    readings = {_numbers(match) for pattern in _DATES if (match := pattern.fullmatch(text))}
    readings = {reading for reading in readings if reading[2] <= 31} or readings
    if len(readings) > 1 or re.fullmatch(r"([0-2]?\d|3[01])([-/]\d\d?){2}", text):
        raise ValueError("either number could be the year, so give it four digits, or AD or BC")
    if not readings:
        raise ValueError(_EXAMPLES)
    return readings.pop()


def _numbers(date: re.Match[str]) -> tuple[int, int, int]:
    year = int(date["year"])
    if era := date["era"] or date["before"]:
        if year < 1 or (date["era"] and date["before"]):
            raise ValueError("a year with one era starts at 1, and 1 BC is followed by AD 1")
        year = 1 - year if era.startswith("bc") else year
    if date["month"].isdigit():
        return year, int(date["month"]), int(date["day"])
    for month, name in enumerate(_MONTHS, 1):
        if name.lower().startswith(date["month"]):
            return year, month, int(date["day"])
    raise ValueError(f"{date['month']!r} is not the English name of a month")


def _seconds(parts: re.Match[str]) -> float:
    hour, minute, second = (float(parts[name] or 0) for name in ("hour", "minute", "second"))
    if hour >= 24 or minute >= 60 or second >= 60:
        raise ValueError("the time of day must be from 00:00 to 23:59:59")
    if offset := parts["offset"]:
        minute -= int(offset[0] + "1") * (60 * int(offset[1:3]) + int(offset[-2:]))
    return 3600 * hour + 60 * minute + second


def day_and_ticks(clock: Dates, ticks_per_second: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the Julian day number, and the time since midnight rounded to whole ticks."""
    ticks_per_day = 86400 * ticks_per_second
    ticks = np.rint((clock.fraction + 0.5) * ticks_per_day).astype(np.int64)
    days, ticks = np.divmod(ticks, ticks_per_day)
    return (clock.whole + erfa.DJ00).astype(np.int64) + days, ticks


def write_dates(clock: Dates, calendar: str, era: bool = False, decimals: int = 0) -> list[str]:
    """Return text that `read_date` reads back."""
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
        return f"{f'AD {year}' if year > 0 else f'{1 - year} BC'} {_MONTHS[month - 1]} {day}"
    return f"{year:0{4 if year >= 0 else 1}}-{month:02}-{day:02}"
