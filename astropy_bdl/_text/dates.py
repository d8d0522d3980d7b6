"""Dates as people type them. The forms are listed in ``docs/command.md``."""

import re
import time
import unicodedata
from enum import Enum, auto
from typing import NamedTuple

import erfa

from ..core.earth import calendars
from .written_dates import MONTHS

UNIX_EPOCH_DAYS = -10957.5  # from J2000


class Form(Enum):
    """What a date says about the clock that it was read from."""

    DAY = auto()  # a calendar day on any clock
    CLOCK = auto()  # a day and a time on any clock
    COUNT = auto()  # a Julian date in any scale, but in no time zone
    UNIVERSAL = auto()  # marked as Universal Time, or by its offset from it
    TT = auto()
    TDB = auto()
    NOW = auto()  # the computer's UTC


DYNAMICAL = {"tt": Form.TT, "tdb": Form.TDB}


class Reading(NamedTuple):
    """Days of 86,400 s from J2000. A leap second reads as the second before it."""

    whole: float
    fraction: float
    form: Form
    is_leap_second: bool = False


_DASHES = dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-")
_INVISIBLE = dict.fromkeys([0x200B, 0x200E, 0x200F, 0xFEFF])

_COUNT = re.compile(r"(?P<name>m?jd|j) ?[=:]? ?(?P<whole>[-+]?\d{0,15})(?P<decimals>\.\d*)?")
_SECOND = r"(?P<second>\d\d(?:[.,]\d+)?)"
_BEFORE_CLOCK = r"(?:^|,? (?:at )?|(?<=\d)[t_])"
_HALF = r"(?P<half>[ap])\.?m\.?"
_CLOCKS = tuple(
    re.compile(rf"{before}(?:{clock})(?: ?(?:ut|utc|gmt)?(?P<offset>[-+]\d\d?(?::?\d\d)?))?$")
    for before, clock in (
        (_BEFORE_CLOCK, rf"(?P<hour>\d\d?):(?P<minute>\d\d)(?::{_SECOND})?(?: ?{_HALF})?"),
        (_BEFORE_CLOCK, rf"(?P<hour>\d\d?) ?h(?: ?(?P<minute>\d\d?)(?:m(?: ?{_SECOND}s?)?)?)?"),
        (_BEFORE_CLOCK, rf"(?P<hour>\d\d?)(?:\.(?P<minute>\d\d))? ?{_HALF}"),
        (r"(?<=\d)t", rf"(?P<hour>\d\d)(?:(?P<minute>\d\d){_SECOND}?)?"),
    )
)
_SCALE = re.compile(r" ?(?<![a-z])(z|ut|utc|ut1|gmt|tt|tdb)$")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}

_ERA = "bce?|ad|ce"
_YEAR = rf"(?:(?P<before>{_ERA}|b(?=\d{{4}}-)) ?)?(?P<year>[-+]?\d{{1,5}})(?: ?(?P<era>{_ERA}))?"
_NAME = r"(?P<month>[a-z]{3,9})"
_MONTH = r"(?P<month>\d\d?)"
_DAY = r"(?P<day>\d\d?)(?P<decimals>\.\d+)?"
_LAST = rf"(?: ?(?P<last>{_ERA}))?"
_GAP = r"(?:[-/ ](?<! -)|\. )"
_DATES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{_YEAR}(?P<mark>[-/. ]|\. ){_MONTH}(?P=mark){_DAY}{_LAST}",
        rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}{_LAST}",
        rf"{_DAY}{_GAP}?{_NAME}{_GAP}?{_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<day>\d\d?)(?P<mark>[-/]|\. ?){_MONTH}(?P=mark){_YEAR}",
        rf"{_MONTH}(?P<mark>[-/])(?P<day>\d\d?)(?P=mark){_YEAR}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?P<decimals>\.\d+)?",
        rf"{_YEAR}[-/]{_MONTH}",
        rf"{_YEAR}{_GAP}(?!bce){_NAME}",
        rf"(?!bce){_NAME}{_GAP}{_YEAR}",
        _YEAR,
    )
)
_EXAMPLES = "write it like '2026-12-21 18:00', '-135-04-15 05:27' or '136 BC April 15 05:27'"


def plain_text(text: str) -> str:
    """Undo what word processors and web pages do to spaces, dashes and digits."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES | _INVISIBLE).split())


def read_date(text: str, calendar: str, zone_seconds: float = 0.0) -> Reading:
    """Read a date. ``today`` is that of a clock which is `zone_seconds` ahead of UTC."""
    try:
        return _read(plain_text(text).lower(), calendar, zone_seconds)
    except ValueError as error:
        raise ValueError(f"Cannot read the date {text!r}: {error}.") from None


def _read(text: str, calendar: str, zone_seconds: float) -> Reading:
    if text == "now":
        whole, fraction = _now(0)
        return Reading(whole, fraction, Form.NOW)
    form = None
    if scale := _SCALE.search(text):
        text, form = text[: scale.start()], DYNAMICAL.get(scale[1], Form.UNIVERSAL)
    if (count := _COUNT.fullmatch(text)) and re.search(r"\d", text):
        return _counted(count, form)

    text = re.sub(r"\bnoon$", "12:00", text)
    seconds, is_leap_second = 0.0, False
    if clock := next(filter(None, (pattern.search(text) for pattern in _CLOCKS)), None):
        text = text[: clock.start()]
        seconds, is_leap_second = _seconds(clock)
        if clock["offset"]:
            if form in (Form.TT, Form.TDB):
                raise ValueError(f"{form.name} has no time zones")
            form = Form.UNIVERSAL
    if text in _DAYS_FROM_TODAY:
        whole, part = _now(0 if form else zone_seconds)[0] + _DAYS_FROM_TODAY[text], 0.0
    else:
        whole, part = _day(text, calendar, has_clock=bool(clock))
    form = form or (Form.CLOCK if clock or part else Form.DAY)
    return Reading(whole, part + seconds / erfa.DAYSEC - 0.5, form, is_leap_second)


def _now(zone_seconds: float) -> tuple[float, float]:
    days, seconds = divmod(round(time.time() + zone_seconds), erfa.DAYSEC)
    return days + UNIX_EPOCH_DAYS + 0.5, seconds / erfa.DAYSEC - 0.5


def _counted(count: re.Match[str], form: Form | None) -> Reading:
    """Read a Julian date or epoch, keeping all of its digits."""
    sign = -1 if count["whole"].startswith("-") else 1
    whole = float(count["whole"].lstrip("+-") or 0) * sign
    part = float(f"0{count['decimals'] or ''}") * sign
    if count["name"] == "jd":
        return Reading(whole - erfa.DJ00, part, form or Form.COUNT)
    if count["name"] == "mjd":
        return Reading(whole - erfa.DJM00 - 0.5, part + 0.5, form or Form.COUNT)
    if form is Form.UNIVERSAL:
        raise ValueError("an epoch such as J2000 is in TT, so drop its suffix")
    days = (whole - 2000 + part) * erfa.DJY
    return Reading(days // 1, days % 1, form or Form.TT)


def _seconds(clock: re.Match[str]) -> tuple[float, bool]:
    """Return the seconds from midnight less any offset, and whether the second is a 61st."""
    fields = clock.groupdict()
    hour, minute, second = (
        float((fields.get(name) or "0").replace(",", ".")) for name in ("hour", "minute", "second")
    )
    if half := fields.get("half"):
        if not 1 <= hour <= 12:
            raise ValueError("with am or pm the hour must be from 1 to 12")
        hour = hour % 12 + 12 * (half == "p")
    if (hour, minute, second) > (24, 0, 0) or minute >= 60 or second >= 61:
        raise ValueError("the time of day must be from 00:00 to 24:00")
    offset = read_offset(clock["offset"]) if clock["offset"] else 0
    return 3600 * hour + 60 * minute + second - (second >= 60) - offset, second >= 60


def read_offset(text: str) -> int:
    """Return the seconds by which a clock at ``+05:30``, ``+0530`` or ``-3`` is ahead of UTC."""
    offset = re.fullmatch(r"([-+]?)(\d\d?)(?::?([0-5]\d))?", text)
    if not offset or int(offset[2]) > 14:
        raise ValueError(f"{text} is not an offset from UTC between -14:00 and +14:00")
    return int(f"{offset[1]}1") * (3600 * int(offset[2]) + 60 * int(offset[3] or 0))


def _day(text: str, calendar: str, has_clock: bool) -> tuple[float, float]:
    """Return a date's noon in days from J2000, and its decimals of a day."""
    if re.fullmatch(r"\d{5,7}(\.\d*)?", text):
        raise ValueError(f"for a Julian date, write 'JD {text}' or 'MJD {text}'")
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(the|of)\b|,", " ", text)
    text = re.sub(r"\b([abc])\. ?([cde])\b(?:\. ?(e)\b)?", r"\1\2\3", text)
    words = re.sub(r"(?<=[a-z])\.", " ", text).split()
    weekday = _index_of(words[0], _WEEKDAYS) if words else None
    date = _only_reading(" ".join(words if weekday is None else words[1:]))

    if has_clock and ("day" not in date or "decimals" in date):
        raise ValueError("a time of day needs a year, a month and a whole day before it")
    number = calendars.to_day_number(*_year_month_day(date), calendar)
    if weekday not in (None, number % 7):
        raise ValueError(f"that day is a {_WEEKDAYS[number % 7].title()}")
    return number - erfa.DJ00, float(date.get("decimals", 0))


def _index_of(word: str, names: tuple[str, ...]) -> int | None:
    found = (i for i, name in enumerate(names) if len(word) >= 3 and name.lower().startswith(word))
    return next(found, None)


def _only_reading(text: str) -> dict[str, str]:
    """Return the fields of the one way in which the text is a date."""
    matches = filter(None, (pattern.fullmatch(text) for pattern in _DATES))
    dates = [{key: field for key, field in m.groupdict().items() if field} for m in matches]
    if not dates:
        raise ValueError(_EXAMPLES)
    dates = [date for date in dates if _is_plausible(date)] or dates[:1]
    # "33 April 3" is an order that only historians use, and 33 cannot be the day.
    if any(map(_has_short_year, dates)) and not re.fullmatch(
        r"(3[2-9]|[4-9]\d) [a-z]+ \d\d?(\.\d+)?", text
    ):
        raise ValueError(
            "a year of one or two digits could be modern or ancient, and either number could be "
            "the year, so give it four digits, or AD or BC"
        )
    readings = set(map(_year_month_day, dates))
    if len({year for year, _, _ in readings}) > 1:
        raise ValueError("either number could be the year, so give it four digits")
    if len(readings) > 1:
        year, first, second = min(readings)
        raise ValueError(
            "the order of day and month differs between countries, so write "
            f"'{year:04}-{first:02}-{second:02}' for {second} {MONTHS[first - 1]}, or "
            f"'{year:04}-{second:02}-{first:02}' for {first} {MONTHS[second - 1]}"
        )
    return dates[0]


def _is_plausible(date: dict[str, str]) -> bool:
    month = date.get("month", "1")
    if month.isdigit():
        is_possible = 1 <= int(month) <= 12
    else:  # the era of "15 March 10 BC" belongs to the 10
        is_possible = "last" not in date or len(date["year"]) > 2 or int(date["year"]) > 31
    return is_possible and 1 <= int(date.get("day", 1)) <= 31


def _eras(date: dict[str, str]) -> list[str]:
    return [date[place] for place in ("before", "era", "last") if place in date]


def _has_short_year(date: dict[str, str]) -> bool:
    return date["year"].isdigit() and len(date["year"]) <= 2 and not _eras(date)


def _year_month_day(date: dict[str, str]) -> tuple[int, int, int]:
    year, month, day = int(date["year"]), date.get("month", "1"), int(date.get("day", 1))
    if eras := _eras(date):
        if year < 1 or len(eras) > 1:
            raise ValueError("a year with one era starts at 1, and 1 BC is followed by AD 1")
        year = 1 - year if eras[0].startswith("b") else year
    if month.isdigit():
        return year, int(month), day
    if (index := _index_of(month, MONTHS)) is None:
        raise ValueError(f"{month!r} is not the English name of a month")
    return year, index + 1, day
