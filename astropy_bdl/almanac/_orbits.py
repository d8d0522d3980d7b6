"""Phases, seasons and the aspects of the planets, all for the geocentre."""

from functools import partial
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.table import QTable
from astropy.time import Time

from .._bridge.models import ephemeris_name
from .._bridge.targets import AnyTarget, ChosenTarget
from ..core.events import orbit_events
from ..core.events.encounters import Columns
from ..core.events.observer import Observer
from ..core.events.orbit_events import Pair
from ..core.sky.apparent import Target
from ..small_bodies import SmallBody
from ._arguments import one_body, one_target
from ._each import EXTREMUM_SLACK, FLAT_SLACK, Each, two_targets
from ._span import Span, blockwise

PHASES = ("new", "first quarter", "full", "last quarter")
SEASONS = ("northward equinox", "northern solstice", "southward equinox", "southern solstice")
_INNER = ("mercury", "venus")
_OUTER = ("mars", "jupiter", "saturn", "uranus", "neptune", "pluto")
_NOISY_APSIS_SLACK = 0.5  # seconds, four times what the published theory's rounding was seen to do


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
        days, np.array(PHASES)[blockwise(partial(orbit_events.moon_quarter, moon.model), days)]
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
    return span.table(
        days, np.array(SEASONS)[blockwise(partial(orbit_events.season, sun.model), days)]
    )


def apsides(
    body: str | SmallBody, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when the Moon is nearest to and furthest from the Earth, or a planet from the Sun.

    These are all the extrema of the geometric distance between the centres. The Sun's own motion
    can give Neptune three in place of one.

    Parameters
    ----------
    body : str or `~astropy_bdl.SmallBody`
        ``"moon"``, a planet, ``"earth"``, ``"earth-moon-barycenter"``, ``"pluto"``, or small
        bodies. An array of them adds ``index`` to the table.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``periapsis`` or ``apoapsis``; and ``distance``, in au.
    """

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        days, is_least, _ = orbit_events.apsides(observer.ephemeris, one, first, last)
        states = blockwise(partial(orbit_events.about_primary, observer.ephemeris, one), days)
        event = np.where(is_least, "periapsis", "apoapsis")
        return {"time": days, "event": event, "distance": erfa.pm(states[:, :3])}

    allowed = ("moon", *_INNER, "earth", "earth-moon-barycenter", *_OUTER)
    chosen = _orbiting(body, ephemeris, allowed, "apsides", "it has no primary")
    is_noisy = chosen.target in orbit_events.FLATTEST and ephemeris_name(ephemeris) == "published"
    each = Each([chosen], start, stop, slack=_NOISY_APSIS_SLACK if is_noisy else FLAT_SLACK)
    return each.table(search, distance=u.au)


def nodes(
    body: str | SmallBody, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when the Moon or a planet crosses the ecliptic of date.

    The geometric latitude is zero: the Moon's from the Earth, or a planet's from the Sun.

    Parameters
    ----------
    body : str or `~astropy_bdl.SmallBody`
        ``"moon"``, a planet but the Earth, ``"pluto"``, or small bodies as for `apsides`.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: ``ascending`` or ``descending``.
    """

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        days, is_rising, _ = orbit_events.nodes(observer.ephemeris, one, first, last)
        return {"time": days, "event": np.where(is_rising, "ascending", "descending")}

    reason = "it has no orbit that is inclined to the ecliptic"
    chosen = _orbiting(body, ephemeris, ("moon", *_INNER, *_OUTER), "nodes", reason)
    return Each([chosen], start, stop).table(search)


def conjunctions(
    target: AnyTarget,
    other: AnyTarget,
    start: Time,
    stop: Time | u.Quantity,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find when two targets have the same apparent longitude on the ecliptic of date.

    Parameters
    ----------
    target, other : str, `~astropy.coordinates.SkyCoord` or `~astropy_bdl.SmallBody`
        Two bodies, or a body and a star. Arrays broadcast, and add ``index`` to the table.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``conjunction``; and their ``separation`` then, in degrees.
    """

    def search(observer: Observer, one: Target, two: Target, first: float, last: float) -> Columns:
        pair = partial(Pair, observer.ephemeris, one, two)
        days = orbit_events.alignments(observer.ephemeris, one, two, first, last)
        days = days[blockwise(lambda days: pair(days).lead.real > 0, days)]
        separation = np.degrees(blockwise(lambda days: pair(days).separation, days))
        return {"time": days, "event": np.full(len(days), "conjunction"), "separation": separation}

    chosen = two_targets(target, other, ephemeris, "A conjunction")
    return Each(chosen, start, stop).table(search, separation=u.deg)


def oppositions(
    body: str | SmallBody, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when a body's apparent longitude on the ecliptic of date is opposite to the Sun's.

    Parameters
    ----------
    body : str or `~astropy_bdl.SmallBody`
        ``"mars"`` to ``"pluto"``, ``"moon"``, or small bodies as for `apsides`.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``opposition``; and the light-time ``distance``, in au.
    """

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        pair = partial(Pair, observer.ephemeris, one, "sun")
        days = orbit_events.alignments(observer.ephemeris, one, "sun", first, last)
        days = days[blockwise(lambda days: pair(days).lead.real < 0, days)]
        distance = blockwise(lambda days: pair(days).distance, days)
        return {"time": days, "event": np.full(len(days), "opposition"), "distance": distance}

    reason = "only the Moon and the planets beyond the Earth's orbit come opposite the Sun"
    chosen = _orbiting(body, ephemeris, ("moon", *_OUTER), "oppositions", reason)
    return Each([chosen], start, stop).table(search, distance=u.au)


def elongations(
    body: str | SmallBody, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when the apparent angle between a body and the Sun is greatest.

    Parameters
    ----------
    body : str or `~astropy_bdl.SmallBody`
        ``"mercury"``, ``"venus"``, or small bodies as for `apsides`. Every maximum is listed, and
        beyond the Earth's orbit that is near opposition.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``east`` in the evening sky and ``west`` in the morning sky;
        and the ``elongation``, in degrees.
    """

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        pair = partial(Pair, observer.ephemeris, one, "sun")
        days = orbit_events.greatest_elongations(observer.ephemeris, one, first, last)
        is_east = blockwise(lambda days: pair(days).lead.imag > 0, days)
        elongation = np.degrees(blockwise(lambda days: pair(days).separation, days))
        return {"time": days, "event": np.where(is_east, "east", "west"), "elongation": elongation}

    reason = "only the planets inside the Earth's orbit turn back toward the Sun"
    chosen = _orbiting(body, ephemeris, _INNER, "greatest elongations", reason)
    return Each([chosen], start, stop, slack=EXTREMUM_SLACK).table(search, elongation=u.deg)


def stations(
    body: str | SmallBody, start: Time, stop: Time | u.Quantity, *, ephemeris: str | None = None
) -> QTable:
    """Find when a planet's apparent longitude from the true equinox of date stands still.

    Parameters
    ----------
    body : str or `~astropy_bdl.SmallBody`
        A planet other than the Earth, ``"pluto"``, or small bodies as for `apsides`.
    start, stop, ephemeris
        As for `rise_set`.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``, and ``event``: the motion that begins, ``retrograde`` or ``direct``.
    """

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        days, is_direct, _ = orbit_events.stations(observer.ephemeris, one, first, last)
        return {"time": days, "event": np.where(is_direct, "direct", "retrograde")}

    reason = "it never turns back in the Earth's sky"
    chosen = _orbiting(body, ephemeris, (*_INNER, *_OUTER), "stations", reason)
    return Each([chosen], start, stop, slack=EXTREMUM_SLACK).table(search)


def _orbiting(
    body: Any, ephemeris: str | None, allowed: tuple[str, ...], events: str, reason: str
) -> ChosenTarget:
    """Return small bodies, or one of the `allowed` bodies."""
    chosen = ChosenTarget(body, ephemeris)
    return chosen if chosen.small else one_body(body, ephemeris, allowed, events, reason)[0]
