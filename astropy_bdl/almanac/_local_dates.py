"""Tables with a row for each local night, or each local day."""

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable

from .._text.zones import Timezone
from ..core.events.daily import TWILIGHTS
from ._daily import meridian
from ._observatory import Day, HorizonLike, Observatory, days_of
from ._periods import Periods, Sheet

# For each column of times, its crossings. Those of the morning are upward.
_EVENING = {"sunset": "sun"} | {f"{name}_dusk": name for name in TWILIGHTS}
_MORNING = {f"{name}_dawn": name for name in reversed(TWILIGHTS)} | {"sunrise": "sun"}


def nights(
    first: Day,
    last: Day,
    location: EarthLocation,
    timezone: Timezone = None,
    *,
    horizon: HorizonLike = None,
    calendar: str = "auto",
    ephemeris: str | None = None,
) -> QTable:
    """List the twilights, the Moon and the hours of darkness, night by night.

    A night has the date of its evening, and runs from the zone's noon to the next. The site's mean
    noon is used without a zone, or if the zone is more than four hours from the site's own time.

    Parameters
    ----------
    first, last : str or `datetime.date`
        Days, which are both included; at most 500,000. Text is read as in :doc:`/command`.
        ``"tonight"`` will do, and a day with a time names the night that holds it.
    location : `~astropy.coordinates.EarthLocation`
        One site.
    timezone : `~datetime.tzinfo` or str, optional
        Or text such as ``"Europe/Paris"`` or ``"-03:00"``.
    horizon, ephemeris
        As for `rise_set`. The horizon does not change the twilights.
    calendar : {"auto", "julian", "gregorian"}, optional
        That of dates in text, as for `~astropy_bdl.historical_time`. A `datetime.date` or a
        `numpy.datetime64` is always Gregorian, and at midnight it stands for its day.

    Returns
    -------
    `~astropy.table.QTable`
        ``night``, the date as text; the times ``sunset``, ``civil_dusk``, ``nautical_dusk``,
        ``astronomical_dusk``, the three dawns, ``sunrise``, ``moonrise`` and ``moonset``, masked
        where nothing happens; ``moon_illumination``, from the geocentre in the middle of the night;
        ``dark``, the hours with the Sun 18 degrees down; ``moonless``, those of them with the Moon
        down; and ``notes``. Of several sunsets or sunrises, the table has those that bound the
        middle of the night, and the notes have the others. `~astropy_bdl.to_datetime` gives the
        times in the zone.
    """
    observatory = Observatory.of(location, timezone, calendar, ephemeris)
    dates = observatory.read_dates(first, last, of_nights=True)
    return table_of_nights(nights_of(observatory, dates, horizon), dates)


def nights_of(observatory: Observatory, dates: range, horizon: HorizonLike) -> Periods:
    """Return the periods from noon to noon."""
    return Periods(observatory, observatory.edges(dates, of_nights=True), horizon)


def table_of_nights(periods: Periods, dates: range) -> QTable:
    """Return the table of `nights`."""
    sheet = Sheet(periods, night=periods.observatory.write_dates(np.array(dates)))
    for columns, is_upward in ((_EVENING, False), (_MORNING, True)):
        for name, crossed in columns.items():
            times = periods.crossings[crossed].going(is_upward)
            after_middle = times - periods.middles[periods.rows_of(times)]
            is_on_wrong_side = (after_middle > 0) != is_upward
            sheet.add_times(name, times, rank=np.abs(after_middle) + is_on_wrong_side)
    for name, is_upward in (("moonrise", True), ("moonset", False)):
        times = periods.crossings["moon"].going(is_upward)
        sheet.add_times(name, times, rank=times)
    sheet.columns |= {
        "moon_illumination": periods.lit_fraction.value,
        "dark": periods.hours_below("astronomical") * u.h,
        "moonless": periods.hours_below("astronomical", "moon") * u.h,
    }
    return sheet.table()


def days(
    first: Day,
    last: Day,
    location: EarthLocation,
    timezone: Timezone = None,
    *,
    horizon: HorizonLike = None,
    calendar: str = "auto",
    ephemeris: str | None = None,
) -> QTable:
    """List the twilights, the Sun and the Moon for each calendar day of a zone.

    A day runs from midnight to midnight by the zone's clock, so it can have 23 or 25 hours. Without
    a zone it follows the site's mean solar time. Every event is in the row of the day on which it
    happens: a sunset after midnight is in the next row, before that day's sunrise.

    Parameters
    ----------
    first, last, location, timezone, horizon, calendar, ephemeris
        As for `nights`; ``"today"`` will do.

    Returns
    -------
    `~astropy.table.QTable`
        ``date``, as text; the times ``astronomical_dawn``, ``nautical_dawn``, ``civil_dawn``,
        ``sunrise``, ``noon``, ``sunset`` and the three dusks; ``day_length``, the hours of that day
        for which the Sun is up; the times ``moonrise`` and ``moonset``; ``moon_illumination``, from
        the geocentre in the middle of the day; and ``notes``. ``noon`` is the Sun's upper passage
        of the meridian, even in a polar night. A time is masked if nothing happens. Of several
        risings the table has the first, and of several settings the last; the notes have the
        others. `~astropy_bdl.to_datetime` gives the times in the zone.
    """
    observatory = Observatory.of(location, timezone, calendar, ephemeris)
    dates = observatory.read_dates(first, last, of_nights=False)
    midnights = observatory.edges(dates, of_nights=False)
    periods = Periods(observatory, midnights, horizon)
    sheet = Sheet(periods, date=observatory.write_dates(np.array(dates)))

    def add(name: str, crossed: str, is_upward: bool) -> np.ndarray:
        times = periods.crossings[crossed].going(is_upward)
        return sheet.add_times(name, times, rank=times if is_upward else -times)

    morning = {name: add(name, crossed, True) for name, crossed in _MORNING.items()}
    start, stop = periods.ends
    passages = meridian("sun", start, stop, location, ephemeris=ephemeris)
    noons = days_of(passages["time"][passages["event"] == "upper"])
    sheet.add_times("noon", noons, rank=noons)
    evening = {name: add(name, crossed, False) for name, crossed in _EVENING.items()}
    for row in np.flatnonzero(evening["sunset"] < morning["sunrise"]):
        sheet.notes[row].append("sunset comes before sunrise")
    hours_up = 24 * np.diff(midnights) - periods.hours_below("sun")
    sheet.columns["day_length"] = hours_up.round(8).clip(0) * u.h  # none is exactly none
    add("moonrise", "moon", True)
    add("moonset", "moon", False)
    sheet.columns["moon_illumination"] = periods.lit_fraction.value
    return sheet.table()
