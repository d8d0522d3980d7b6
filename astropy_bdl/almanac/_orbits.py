"""Phases, seasons and the aspects of the planets, all for the geocentre."""

from functools import partial

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import QTable
from astropy.time import Time

from .._bridge.models import ephemeris_name
from ..core.events import orbit_events
from ..core.events.orbit_events import Pair
from ._arguments import one_body, one_target
from ._span import Span, blockwise

_PHASES = np.array(["new", "first quarter", "full", "last quarter"])
_SEASONS = np.array(
    ["northward equinox", "northern solstice", "southward equinox", "southern solstice"]
)
_INNER = ("mercury", "venus")
_OUTER = ("mars", "jupiter", "saturn", "uranus", "neptune", "pluto")
# Seconds: at least thrice what rounding errors were seen to move each kind of extremum by.
EXTREMUM_SLACK, _APSIS_SLACK, _NOISY_APSIS_SLACK = 1e-4, 1.5e-3, 0.5


def moon_phases(start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None) -> QTable:
    """Find the Moon's phases.

    The Moon's apparent longitude on the ecliptic of date exceeds the Sun's by 0, 90, 180 or 270
    degrees.

    Parameters
    ----------
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: ``new``, ``first quarter``, ``full`` or ``last quarter``.
    """
    moon = one_target("moon", ephemeris)
    span = Span(start, stop, [moon])
    days = orbit_events.moon_phases(moon.model, span.first, span.last)
    days = days[span.covers(days)]
    return span.table(
        days, _PHASES[blockwise(partial(orbit_events.moon_quarter, moon.model), days)]
    )


def seasons(start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None) -> QTable:
    """Find the equinoxes and the solstices.

    The Sun's apparent longitude from the true equinox of date is 0, 90, 180 or 270 degrees.

    Parameters
    ----------
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: ``northward equinox``, ``northern solstice``,
        ``southward equinox`` or ``southern solstice``.
    """
    sun = one_target("sun", ephemeris)
    span = Span(start, stop, [sun])
    days = orbit_events.seasons(sun.model, span.first, span.last)
    days = days[span.covers(days)]
    return span.table(days, _SEASONS[blockwise(partial(orbit_events.season, sun.model), days)])


def apsides(
    body: str, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when the Moon is nearest to and furthest from the Earth, or a planet from the Sun.

    These are all the extrema of the geometric distance between the centres. The Sun's own motion
    can give Neptune three in place of one.

    Parameters
    ----------
    body : str
        ``"moon"``, a planet, ``"earth"``, ``"earth-moon-barycenter"`` or ``"pluto"``.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``periapsis`` or ``apoapsis``; and ``distance``, in au.
    """
    allowed = ("moon", *_INNER, "earth", "earth-moon-barycenter", *_OUTER)
    chosen, body = one_body(body, ephemeris, allowed, "apsides", "it has no primary")
    is_noisy = body in orbit_events.FLATTEST and ephemeris_name(ephemeris) == "published"
    span = Span(start, stop, [chosen], slack=_NOISY_APSIS_SLACK if is_noisy else _APSIS_SLACK)
    days, is_least, _ = span.pick(orbit_events.apsides(chosen.model, body, span.first, span.last))
    states = blockwise(partial(orbit_events.about_primary, chosen.model, body), days)
    event = np.where(is_least, "periapsis", "apoapsis")
    return span.table(days, event, distance=erfa.pm(states[:, :3]) << u.au)


def nodes(
    body: str, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when the Moon or a planet crosses the ecliptic of date.

    The geometric latitude is zero: the Moon's from the Earth, or a planet's from the Sun.

    Parameters
    ----------
    body : str
        ``"moon"``, a planet other than the Earth, or ``"pluto"``.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: ``ascending`` or ``descending``.
    """
    reason = "it has no orbit that is inclined to the ecliptic"
    chosen, body = one_body(body, ephemeris, ("moon", *_INNER, *_OUTER), "nodes", reason)
    span = Span(start, stop, [chosen])
    days, is_rising, _ = span.pick(orbit_events.nodes(chosen.model, body, span.first, span.last))
    return span.table(days, np.where(is_rising, "ascending", "descending"))


def conjunctions(
    target: str | SkyCoord,
    other: str | SkyCoord,
    start: Time,
    stop: Time | u.Quantity,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find when two targets have the same apparent longitude on the ecliptic of date.

    Parameters
    ----------
    target, other : str or `~astropy.coordinates.SkyCoord`
        Two bodies' names, or a name and one star.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``conjunction``; and their ``separation`` then, in degrees.
    """
    chosen = [one_target(each, ephemeris) for each in (target, other)]
    one, two = (each.target for each in chosen)
    if one == two or all(each.catalogue for each in chosen):
        raise ValueError("A conjunction needs two different bodies, or a body and a star.")
    span = Span(start, stop, chosen)
    pair = partial(Pair, chosen[0].model, one, two)
    days = orbit_events.alignments(chosen[0].model, one, two, span.first, span.last)
    days = days[span.covers(days) & blockwise(lambda days: pair(days).lead.real > 0, days)]
    separation = np.degrees(blockwise(lambda days: pair(days).separation, days)) << u.deg
    return span.table(days, np.full(len(days), "conjunction"), separation=separation)


def oppositions(
    body: str, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when a body's apparent longitude on the ecliptic of date is opposite to the Sun's.

    Parameters
    ----------
    body : str
        ``"mars"`` to ``"pluto"``, or ``"moon"``.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``opposition``; and the light-time ``distance``, in au.
    """
    reason = "only the Moon and the planets beyond the Earth's orbit come opposite the Sun"
    chosen, body = one_body(body, ephemeris, ("moon", *_OUTER), "oppositions", reason)
    span = Span(start, stop, [chosen])
    pair = partial(Pair, chosen.model, body, "sun")
    days = orbit_events.alignments(chosen.model, body, "sun", span.first, span.last)
    days = days[span.covers(days) & blockwise(lambda days: pair(days).lead.real < 0, days)]
    distance = blockwise(lambda days: pair(days).distance, days) << u.au
    return span.table(days, np.full(len(days), "opposition"), distance=distance)


def elongations(
    body: str, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when the apparent angle between Mercury or Venus and the Sun is greatest.

    Parameters
    ----------
    body : {"mercury", "venus"}
        The planet.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``east`` in the evening sky and ``west`` in the morning sky;
        and the ``elongation``, in degrees.
    """
    reason = "only the planets inside the Earth's orbit turn back toward the Sun"
    chosen, body = one_body(body, ephemeris, _INNER, "greatest elongations", reason)
    span = Span(start, stop, [chosen], slack=EXTREMUM_SLACK)
    pair = partial(Pair, chosen.model, body, "sun")
    days = orbit_events.greatest_elongations(chosen.model, body, span.first, span.last)
    days = days[span.covers(days)]
    is_east = blockwise(lambda days: pair(days).lead.imag > 0, days)
    elongation = np.degrees(blockwise(lambda days: pair(days).separation, days)) << u.deg
    return span.table(days, np.where(is_east, "east", "west"), elongation=elongation)


def stations(
    body: str, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when a planet's apparent longitude from the true equinox of date stands still.

    Parameters
    ----------
    body : str
        A planet other than the Earth, or ``"pluto"``.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: the motion that begins, ``retrograde`` or ``direct``.
    """
    reason = "it never turns back in the Earth's sky"
    chosen, body = one_body(body, ephemeris, (*_INNER, *_OUTER), "stations", reason)
    span = Span(start, stop, [chosen], slack=EXTREMUM_SLACK)
    days, is_direct, _ = span.pick(orbit_events.stations(chosen.model, body, span.first, span.last))
    return span.table(days, np.where(is_direct, "direct", "retrograde"))
