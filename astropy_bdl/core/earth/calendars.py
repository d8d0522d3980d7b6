"""The Julian and Gregorian calendars, with astronomical years: 0 is 1 BC."""

from typing import TypeVar

import numpy as np

CALENDARS = ("auto", "julian", "gregorian")
FIRST_GREGORIAN_DAY = 2299161  # 1582-10-15
# Both calendars are counted from 1 March of the year 0, so that leap days end their years.
_JULIAN_ORIGIN = 1721118
_GREGORIAN_ORIGIN = 1721120
_Count = TypeVar("_Count", int, np.ndarray)


def is_gregorian(day_number: np.ndarray, calendar: str) -> np.ndarray:
    """Whether each Julian day number is written in the Gregorian calendar."""
    if calendar == "auto":
        return day_number >= FIRST_GREGORIAN_DAY
    return np.full(np.shape(day_number), calendar == "gregorian")


def _day_number(months: _Count, day: _Count, calendar: str) -> _Count:
    """Return the number of a day of a month that is counted from January of the year 0."""
    years, months = (months - 2) // 12, (months - 2) % 12
    number = 365 * years + years // 4 + (153 * months + 2) // 5 + day - 1
    if calendar == "gregorian":
        return number + _GREGORIAN_ORIGIN - years // 100 + years // 400
    return number + _JULIAN_ORIGIN


def to_day_number(year: int, month: int, day: int, calendar: str) -> int:
    """Return a date's Julian day number, or raise `ValueError` if there was no such day."""
    if calendar == "auto":
        if (1582, 10, 4) < (year, month, day) < (1582, 10, 15):
            raise ValueError(
                "1582 October 4 (Julian) was followed by October 15 (Gregorian); where the "
                "reform came later, choose the calendar 'julian'"
            )
        calendar = "gregorian" if (year, month, day) >= (1582, 10, 15) else "julian"
    number = _day_number(12 * year + month - 1, day, calendar)
    if from_day_number(np.array(number), calendar) != (year, month, day):
        raise ValueError(
            f"the {calendar.title()} calendar has no day {day} in month {month} of the year {year}"
        )
    return number


def from_day_number(day_number: np.ndarray, calendar: str) -> tuple[np.ndarray, ...]:
    """Return the years, months and days of integer Julian day numbers."""
    centuries = (4 * (day_number - _GREGORIAN_ORIGIN) + 3) // 146097
    dropped_leap_days = centuries - centuries // 4
    days = day_number - np.where(
        is_gregorian(day_number, calendar), _GREGORIAN_ORIGIN - dropped_leap_days, _JULIAN_ORIGIN
    )
    years = (4 * days + 3) // 1461
    days = days - (365 * years + years // 4)
    months = (5 * days + 2) // 153
    return years + (months + 2) // 12, (months + 2) % 12 + 1, days - (153 * months + 2) // 5 + 1


def months_later(day_number: np.ndarray, months: np.ndarray | int, calendar: str) -> np.ndarray:
    """Return the same day of a later month, or the last day of a month that is too short."""
    year, month, day = from_day_number(day_number, calendar)
    later = 12 * year + month - 1 + months
    julian, gregorian = (
        np.minimum(_day_number(later, day, name), _day_number(later + 1, 0 * day, name))
        for name in ("julian", "gregorian")
    )
    if calendar == "auto":  # a day that the reform left out becomes the first after it
        reformed = np.maximum(gregorian, FIRST_GREGORIAN_DAY)
        return np.where(julian < FIRST_GREGORIAN_DAY, julian, reformed)
    return julian if calendar == "julian" else gregorian
