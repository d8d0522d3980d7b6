"""Charts, for notebooks and files. They need matplotlib: ``pip install "astropy_bdl[plot]"``.

Each function returns a `matplotlib.figure.Figure`, shows nothing, and leaves ``rcParams`` as they
were. A notebook shows the figure as a cell's value, and ``figure.savefig("night.png")`` saves it.
"""

import importlib
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from astropy.coordinates import EarthLocation
from astropy.time import Time

from .._bridge.ages import When
from .._bridge.checks import choose
from .._bridge.target_lists import TargetList
from .._bridge.time import check_time
from .._text.zones import Timezone
from ..almanac._observatory import Day, HorizonLike, Observatory
from ..almanac._plan import Limits

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["altitudes", "eclipse", "milankovitch", "nights", "windows"]


def altitudes(
    night: Day,
    location: EarthLocation,
    targets: Any = None,
    timezone: Timezone = None,
    *,
    horizon: HorizonLike = None,
    planets: bool = True,
    calendar: str = "auto",
    ephemeris: str | None = None,
) -> "Figure":
    """Draw the altitudes of the Moon, the planets and your targets through one night.

    Parameters
    ----------
    night : str or `datetime.date`
        The date of the evening, or ``"tonight"``.
    location, timezone, calendar, ephemeris
        As for `astropy_bdl.almanac.nights`.
    targets : mapping, `~astropy.table.QTable` or `~astropy_bdl.SmallBody`, optional
        At most 200, as for `astropy_bdl.almanac.plan`. Beyond about twenty, `windows` is clearer.
    horizon : `~astropy_bdl.Horizon` or `~astropy.units.Quantity`, optional
        As for `astropy_bdl.almanac.rise_set`. A curve is faint while this hides its target.
    planets : bool, optional
        False leaves out the planets that are not among `targets`.

    Returns
    -------
    `matplotlib.figure.Figure`
        Its altitudes are without refraction.
    """
    observatory = Observatory.of(location, timezone, calendar, ephemeris)
    dates = observatory.read_dates(night, None, of_nights=True)
    own = TargetList({} if targets is None else targets)
    return _drawn("altitudes", observatory, dates, own, horizon, planets)


def nights(
    first: Day,
    last: Day,
    location: EarthLocation,
    timezone: Timezone = None,
    *,
    horizon: HorizonLike = None,
    calendar: str = "auto",
    ephemeris: str | None = None,
) -> "Figure":
    """Draw twilight, darkness and moonlight, with a strip for each night of up to five years.

    Parameters
    ----------
    first, last, location, timezone, horizon, calendar, ephemeris
        As for `astropy_bdl.almanac.nights`.

    Returns
    -------
    `matplotlib.figure.Figure`
    """
    observatory = Observatory.of(location, timezone, calendar, ephemeris)
    dates = observatory.read_dates(first, last, of_nights=True)
    return _drawn("hourglass", observatory, dates, horizon)


def windows(
    targets: Any,
    first: Day,
    last: Day,
    location: EarthLocation,
    timezone: Timezone = None,
    *,
    calendar: str = "auto",
    ephemeris: str | None = None,
    **limits: Any,
) -> "Figure":
    """Draw when each target can be observed, with a row for each of up to 300 targets.

    One night is drawn hour by hour. Several, up to five years, are coloured by their usable hours.

    Parameters
    ----------
    targets, first, last, location, timezone, calendar, ephemeris
        As for `astropy_bdl.almanac.plan`.
    **limits
        Its ``horizon``, ``max_airmass``, ``max_sun_alt`` and ``min_moon_distance``. By default
        only astronomical darkness counts.

    Returns
    -------
    `matplotlib.figure.Figure`
    """
    chosen = Limits(**{choose("limit", name, Limits._fields): limits[name] for name in limits})
    observatory = Observatory.of(location, timezone, calendar, ephemeris)
    dates = observatory.read_dates(first, last, of_nights=True)
    return _drawn("windows", TargetList(targets), observatory, dates, chosen)


def eclipse(
    time: Time,
    location: EarthLocation,
    timezone: Timezone = None,
    *,
    horizon: HorizonLike = None,
    scale: str = "utc",
    calendar: str = "auto",
    ephemeris: str | None = None,
) -> "Figure":
    """Draw an eclipse of the Sun or the Moon from first contact to last, as a site sees it.

    If the greatest phase is below the horizon, the chart also gives the deepest one above it.

    Parameters
    ----------
    time : `~astropy.time.Time`
        A time within two days of the eclipse, or one for each of up to six eclipses.
    location, timezone, horizon, calendar, ephemeris
        As for `astropy_bdl.almanac.nights`.
    scale : str, optional
        The scale of the times on the chart. The default is UTC, and UT outside 1960-2100.

    Returns
    -------
    `matplotlib.figure.Figure`

    Raises
    ------
    ValueError
        If the site sees no eclipse near `time`.
    """
    check_time(time)
    observatory = Observatory.of(location, timezone, calendar, ephemeris, scale)
    return _drawn("discs", observatory, time, horizon)


def milankovitch(start: When, stop: When, *, body: str = "earth") -> "Figure":
    """Draw the Earth's eccentricity, obliquity, climatic precession and June insolation at 65 N.

    Parameters
    ----------
    start, stop : `~astropy.time.Time` or `~astropy.units.Quantity`
        The ends of the time axis, in either order, as for `astropy_bdl.secular.orbit`.
    body : str, optional
        Another planet, whose eccentricity and inclination are drawn instead.

    Returns
    -------
    `matplotlib.figure.Figure`
    """
    return _drawn("milankovitch", start, stop, body)


def _drawn(chart: str, *arguments: object) -> "Figure":
    """Import matplotlib only now, since it is optional and slow to load."""
    if find_spec("matplotlib") is None:
        raise ModuleNotFoundError("Charts need matplotlib: run pip install 'astropy_bdl[plot]'.")
    from ._figure import styled

    with styled():
        return importlib.import_module(f"._{chart}", __name__).draw(*arguments)
