"""Lists of eclipses and transits."""

import astropy.units as u
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from ..core.events import eclipses
from ..core.events import occultations as coverings
from ..core.events.daily import LocalSky
from ._arguments import one_body, one_site, one_target
from ._columns import CONTACTS, LUNAR_CONTACTS, table_of
from ._span import Span

_VISIBLE = ("visible_time", "visible_event", "visible_magnitude")


def solar_eclipses(
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation | None = None,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find the eclipses of the Sun, anywhere on the Earth or at one site.

    The conventions are those of NASA's canon (Espenak and Meeus 2006), and the Moon's limb is
    smooth. Places, and everything at a site, depend on `~astropy_bdl.delta_t`.

    Parameters
    ----------
    start, stop, ephemeris
        As for `rise_set`.
    location : `~astropy.coordinates.EarthLocation`, optional
        One site. An eclipse is then listed if the Sun is up, as `rise_set` has it, at any moment
        from the first contact to the last. The row describes the whole eclipse, even the part
        that is below the horizon; its ``visible_`` columns tell what is seen.

    Returns
    -------
    `~astropy.table.QTable`
        Without a site, ``time`` is when the shadow's axis is nearest to the geocentre, and
        ``event`` is ``partial``, ``annular``, ``total`` or ``hybrid``. ``gamma`` is that distance
        in Earth radii, positive to the north, and ``saros`` numbers the series. ``lat`` and ``lon``
        give the place nearest to the axis, and ``magnitude``, ``sun_alt``, the track's ``width``
        and the ``duration`` of the total or annular phase hold there. The last two are masked if
        the axis misses the Earth, and ``width`` also if the track has one limit.

        At a site, ``time`` is when the axis is nearest to it, and ``event`` is ``partial``,
        ``annular`` or ``total``. ``magnitude`` is the part of the Sun's diameter that is covered,
        or the ratio of the diameters unless the eclipse is partial; ``obscuration`` is the part of
        its area. ``c1`` to ``c4`` are the contacts, ``sun_alt`` is without refraction, and
        ``duration`` runs from ``c2`` to ``c3``. Those three are masked for a partial eclipse.
        ``sun_az`` is the azimuth at ``time``. ``visible_time`` is that of the deepest phase above
        the horizon, which is ``time`` or else a sunrise or a sunset, and ``visible_event``,
        ``visible_magnitude`` and ``visible_obscuration`` hold then.
    """
    moon = one_target("moon", ephemeris)
    site = None if location is None else one_site(location)
    span = Span(start, stop, [moon])
    if site is None:
        found = eclipses.solar(moon.model, span.measurements, span.first, span.last)
        names = ["gamma", "magnitude", "saros", "lat", "lon", "sun_alt", "width", "duration"]
    else:
        sky = LocalSky(moon.model, site, span.measurements)
        found = eclipses.local_solar(sky, span.first, span.last)
        names = ["magnitude", "obscuration", *CONTACTS, "sun_alt", "duration", "sun_az"]
        names += [*_VISIBLE, "visible_obscuration"]
    return table_of(span, found, names)


def lunar_eclipses(
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation | None = None,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find the eclipses of the Moon.

    The Earth's shadow is a circle, enlarged for the air by Danjon's rule, as in NASA's canon.

    Parameters
    ----------
    start, stop, ephemeris
        As for `rise_set`.
    location : `~astropy.coordinates.EarthLocation`, optional
        One site. An eclipse is then listed if the Moon is up, as `rise_set` has it, at any moment
        from ``p1`` to ``p4``.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, when the Moon is closest to the shadow's axis; ``event``, which is ``penumbral``,
        ``partial`` or ``total``; ``gamma``, that distance in Earth radii, positive to the north;
        ``magnitude`` and ``penumbral_magnitude``, the depth in the umbra and in the penumbra in
        diameters of the Moon; ``saros``; and the contacts. The Moon touches the penumbra from
        ``p1`` to ``p4`` and the umbra from ``u1`` to ``u4``, and is within the umbra from ``u2`` to
        ``u3``. A contact that does not occur is masked. A site adds ``moon_alt``, the altitude at
        ``time`` without refraction, and ``moon_az``. It also adds ``visible_time``, that of the
        deepest phase above the horizon, with ``visible_event``, ``visible_magnitude`` and
        ``visible_penumbral_magnitude``.
    """
    moon = one_target("moon", ephemeris)
    site = None if location is None else one_site(location)
    span = Span(start, stop, [moon])
    observer = None if site is None else (site, span.measurements)
    found = eclipses.lunar(moon.model, span.first, span.last, observer)
    names = ["gamma", "magnitude", "penumbral_magnitude", "saros", *LUNAR_CONTACTS]
    if site is not None:
        names += ["moon_alt", "moon_az", *_VISIBLE, "visible_penumbral_magnitude"]
    return table_of(span, found, names)


def transits(
    body: str,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation | None = None,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find the transits of Mercury or Venus over the Sun.

    Parameters
    ----------
    body : str
        ``"mercury"`` or ``"venus"``.
    start, stop, ephemeris
        As for `rise_set`.
    location : `~astropy.coordinates.EarthLocation`, optional
        One site. A transit is then listed if the Sun is up, as `rise_set` has it, at any moment
        from the first contact to the last. Without a site the values are geocentric, and a transit
        is listed if any place on the Earth has it, as in NASA's tables.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, when the two centres are closest; ``event``, which is ``transit``; their
        ``separation``, in degrees; and the contacts ``c1`` to ``c4``. In a graze ``c2`` and ``c3``
        are masked, and all four are if the planet misses the Sun as the geocentre sees it.
    """
    reason = "only a planet inside the Earth's orbit crosses the Sun"
    chosen, body = one_body(body, ephemeris, ("mercury", "venus"), "transits", reason)
    site = None if location is None else one_site(location)
    span = Span(start, stop, [chosen])
    observer = None if site is None else (site, span.measurements)
    found = coverings.transits(chosen.model, body, span.first, span.last, observer)
    return table_of(span, found, ["separation", *CONTACTS])
