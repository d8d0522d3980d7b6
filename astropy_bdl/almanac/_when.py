"""When a value is reached, and when two targets are nearest in the sky."""

from dataclasses import replace
from typing import Any

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.table import QTable
from astropy.time import Time

from .._bridge.air import read_air
from .._bridge.checks import choose
from .._bridge.masks import has_masked
from .._bridge.readings import FACTORS, IN_HOURS
from .._bridge.sites import itrs_position
from .._bridge.targets import AnyTarget
from ..core.earth.refraction import airmass
from ..core.events import levels
from ..core.events.encounters import Columns
from ..core.events.observer import Observer
from ..core.sky.apparent import Target
from ..observation import ATTRIBUTES, Observation
from ._arguments import in_the_sky
from ._each import EXTREMUM_SLACK, FLAT_SLACK, Each, two_targets
from ._pairs import shape_of_pairs
from ._span import blockwise

# What an attribute can be, in its own unit. Anything else is a slip, such as a percentage.
_RANGES = {
    **dict.fromkeys(levels.LATITUDES, (-90.0, 90.0)),
    **dict.fromkeys(levels.SEPARATIONS, (0.0, 180.0)),
    "illumination": (0.0, 1.0),
    "airmass": (1.0, airmass(np.zeros(1)).item()),
}


def when(
    target: AnyTarget,
    attribute: str,
    value: u.Quantity | float,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation | None = None,
    *,
    ephemeris: str | None = None,
    **refraction: u.Quantity,
) -> QTable:
    """Find when an attribute of `~astropy_bdl.Observation` passes through a value.

    There is no event where an angle wraps or flips at a pole, where the attribute is NaN, or where
    it only touches the value and turns back.

    Parameters
    ----------
    target : str, `~astropy.coordinates.SkyCoord` or `~astropy_bdl.SmallBody`
        As for `~astropy_bdl.observe`. Arrays of targets and of sites broadcast.
    attribute : str
        Such as ``"az"``, ``"ecliptic_lon"`` or ``"airmass"``: any but ``"coord"``.
    value : `~astropy.units.Quantity` or float
        One value or several, each of which is sought for every target. An airmass, an illumination
        or a magnitude may be a plain number, and hours of angle may be ``u.hour``.
    start, stop, ephemeris
        As for `rise_set`.
    location : `~astropy.coordinates.EarthLocation`, optional
        The site. By default the observer is at the geocentre.
    **refraction
        As for `~astropy_bdl.get_altaz`, with one value of each. It changes only ``alt`` and
        ``alt_rate``.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``increasing`` or ``decreasing``; and the ``value`` that is
        reached, in the attribute's unit, but with degrees for hours of angle. An array of targets
        or sites adds ``index``.
    """
    name = choose("attribute", attribute, ATTRIBUTES)
    chosen, air = in_the_sky(target, ephemeris), read_air(refraction)
    if air and (np.ndim(air.a) or not np.isfinite(air.a + air.b)):
        raise ValueError("when takes one valid value of each for the air: ask for each in turn.")
    shape = shape_of_pairs(
        chosen.shape, () if location is None else itrs_position(location).shape[:-1]
    )
    never = Time(np.empty([0] + [1] * len(shape)), format="jd", scale="tt")
    unit, function = getattr(_Formulae(target, never, location, ephemeris, **refraction), name)
    unit = u.deg if unit == u.hourangle else unit  # which FITS can store
    values = _values(name, value, unit)
    # A year has few events of the orbits, but a site may have two a day.
    rate = len(values) * (0.1 if location is None else 2)
    each = Each([chosen], start, stop, location, rate, EXTREMUM_SLACK)

    def search(observer: Observer, one: Target, first: float, last: float) -> Columns:
        found = levels.Attribute(name, function, replace(observer, air=air), one)
        days, is_rising, level = found.crossings(values / FACTORS.get(unit, 1.0), first, last)
        event = np.where(is_rising, "increasing", "decreasing")
        return {"time": days, "event": event, "value": values[level]}

    return each.table(search, value=unit)


def closest(
    target: AnyTarget,
    other: AnyTarget,
    start: Time,
    stop: Time | u.Quantity,
    location: EarthLocation | None = None,
    *,
    ephemeris: str | None = None,
) -> QTable:
    """Find each time at which the apparent angle between two targets is least.

    Unlike `conjunctions`, it also finds two that draw near and part without passing. Every minimum
    is listed, however wide.

    Parameters
    ----------
    target, other : str, `~astropy.coordinates.SkyCoord` or `~astropy_bdl.SmallBody`
        Two bodies, or a body and a star. Arrays of targets and of sites broadcast.
    start, stop, ephemeris
        As for `rise_set`.
    location : `~astropy.coordinates.EarthLocation`, optional
        The site, whether or not the targets are up there. While the angle hardly changes, the
        site's parallax can give it a minimum each day. By default the observer is at the geocentre.

    Returns
    -------
    `~astropy.table.QTable`
        ``time``; ``event``, which is ``closest``; and their ``separation`` then, in degrees,
        without refraction. An array adds ``index``.
    """

    def search(observer: Observer, one: Target, two: Target, first: float, last: float) -> Columns:
        days = observer.least_separations(one, two, first, last)
        angle = blockwise(lambda days: observer.separation(one, two, days), days)
        event = np.full(len(days), "closest")
        return {"time": days, "event": event, "separation": np.degrees(angle)}

    chosen = two_targets(target, other, ephemeris, "A closest approach")
    each = Each(chosen, start, stop, location, slack=FLAT_SLACK)
    return each.table(search, separation=u.deg)


class _Formulae(Observation):
    """Each attribute, if it makes sense, as its unit and its function of a scene."""

    def _value(self, unit: u.UnitBase, function: levels.OfScene, *_: Any, **__: Any) -> Any:
        return unit, function


def _values(name: str, value: Any, unit: u.UnitBase) -> np.ndarray:
    """Return each distinct value once, as a number in the attribute's unit."""
    try:
        given = u.Quantity(value, subok=True)
        if (given.unit, unit) == (u.one, u.mag):
            given = given.value * u.mag
        elif name in IN_HOURS and given.unit.is_equivalent(u.hour):
            given = given.to_value(u.hour) * 15 * u.deg
        numbers = np.asarray(given.to_value(unit), float).ravel()
    except (TypeError, ValueError):
        kind = "a plain number" if unit == u.one else f"a Quantity that converts to {unit}"
        raise TypeError(f"A value of {name} must be {kind}, not {value!r}.") from None
    if has_masked(value) or not np.isfinite(numbers).all():
        raise ValueError(f"A value of {name} is masked, NaN or infinite: leave it out.")
    low, high = _RANGES.get(name, (-np.inf, np.inf))
    if (is_outside := (numbers < low) | (numbers > high)).any():
        raise ValueError(
            f"{name} runs from {low:.4g} to {high * unit:.4g}, so it is never "
            f"{numbers[is_outside][0] * unit:g}."
        )
    same = np.round(numbers, 9) % 360 if name in levels.WRAPPING else numbers
    return numbers[np.unique(same, return_index=True)[1]]
