"""One solar eclipse: its track, and the Delta T that brings the track to a site."""

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time, TimeDelta

from .._bridge.checks import finite_scalar, warn
from ..core.ephemeris.orbits import Ephemeris
from ..core.events import eclipses
from ..core.events.daily import LocalSky
from ..core.events.encounters import REACH
from ..core.events.moon_shadow import Track
from ..core.math.dates import Dates
from ._arguments import one_site, one_target
from ._columns import LIMITS, table_of
from ._span import Span, one_instant

_NEAR = 2.0  # days
_LEAST_STEP = 0.1  # seconds
_SAME_ROW = 0.002 / erfa.DAYSEC


def _eclipse_near(time: Time, ephemeris: str | None) -> tuple[Ephemeris, Span, float]:
    """Return the ephemeris, the days about a time, and the greatest eclipse in them."""
    moon = one_target("moon", ephemeris)
    middle = one_instant(time, "time").tt.days[0]
    span = Span(time, time, [moon], margin=_NEAR + REACH)
    days = eclipses.solar(moon.model, span.measurements, span.first, span.last)["time"]
    days = days[np.abs(days - middle) <= _NEAR]
    if not len(days):
        raise ValueError(
            "There is no solar eclipse within two days of this time: find one with "
            "solar_eclipses. For a date in the Julian calendar, use astropy_bdl.historical_time."
        )
    return moon.model, span, float(days[0])


def eclipse_path(
    time: Time, step: u.Quantity = 1 * u.min, *, ephemeris: str | None = None
) -> QTable:
    """Trace the central line and the two limits of a total or annular eclipse of the Sun.

    The places are at sea level on WGS84, for a smooth limb and without refraction.

    Parameters
    ----------
    time : `~astropy.time.Time`
        One time within two days of the eclipse.
    step : `~astropy.units.Quantity` or `~astropy.time.TimeDelta`, optional
        The time between rows, at least 0.1 s. They fall on its multiples from midnight in UTC, or
        in UT outside 1960-2100. There is also a row where each curve begins and ends.
    ephemeris : str, optional
        As for `~astropy_bdl.get_body`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``total`` or ``annular`` at that time; the central line's
        ``lat`` and ``lon``, with the track's ``width``, the ``duration`` and ``sun_alt`` there; and
        ``north_lat``, ``north_lon``, ``south_lat`` and ``south_lon``, the places on the limits that
        have their greatest eclipse at that time. The northern limit is on the left of the shadow's
        motion. Longitudes run from -180 to 180 degrees. A curve is masked while it is off the
        Earth, and ``width`` if the track has one limit. A partial eclipse gives an empty table.

    Raises
    ------
    ValueError
        If there is no solar eclipse near `time`.
    """
    seconds = finite_scalar("step", step.to(u.s) if isinstance(step, TimeDelta) else step, u.s)
    if seconds < _LEAST_STEP:
        raise ValueError(f"step must be at least {_LEAST_STEP} s, not {step}.")
    model, span, greatest = _eclipse_near(time, ephemeris)
    track = Track(eclipses.passages(model, span.measurements, np.array([greatest])))
    days = track.ends
    if len(days):
        days = np.sort(np.append(days, span.ticks(days[0], days[-1], seconds / erfa.DAYSEC)))
        days = days[np.diff(days, prepend=-np.inf) > _SAME_ROW]
    names = ["lat", "lon", "width", "duration", "sun_alt", *LIMITS]
    return table_of(span, track.at(days, slack=2 * _SAME_ROW), names)


def totality_limits(
    time: Time, location: EarthLocation, *, ephemeris: str | None = None
) -> u.Quantity:
    """Find the values of Delta T for which a site sees a solar eclipse total or annular.

    The Sun must be up, as `rise_set` has it, at the middle of that phase. The limb is smooth.

    Parameters
    ----------
    time : `~astropy.time.Time`
        One time within two days of the eclipse.
    location : `~astropy.coordinates.EarthLocation`
        One site.
    ephemeris : str, optional
        As for `~astropy_bdl.get_body`.

    Returns
    -------
    `~astropy.units.Quantity`
        The least and the greatest Delta T, in seconds. They lie within about half a day of
        `~astropy_bdl.delta_t`, since a whole turn of the Earth brings the same eclipse.

    Raises
    ------
    ValueError
        If no Delta T would do, or if there is no solar eclipse near `time`.

    Warns
    -----
    UserWarning
        If the track crosses the site's latitude more than once. The result is then the range that
        is nearest to `~astropy_bdl.delta_t`, and the warning gives the others.
    """
    site = one_site(location)
    model, span, greatest = _eclipse_near(time, ephemeris)
    added = eclipses.totality_ranges(LocalSky(model, site, span.measurements), greatest)
    if not len(added):
        raise ValueError(
            "No Delta T makes this eclipse total or annular at this site: Delta T moves a track "
            "only east or west, and this eclipse has none at the site's latitude. See eclipse_path."
        )
    added = added[np.argsort(np.abs(np.clip(0, *added.T)))]
    current = span.measurements.delta_t_at(Dates.from_days(np.array([greatest])))
    nearest, *others = current + added * erfa.DAYSEC
    if others:
        ranges = " and ".join(f"from {low:.0f} to {high:.0f} s" for low, high in others)
        warn(
            f"The track crosses this latitude more than once, so a Delta T {ranges} would also do. "
            "The result is the range nearest to astropy_bdl.delta_t.",
            UserWarning,
        )
    return nearest << u.s
