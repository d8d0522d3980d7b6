"""Positions of the Sun, the Moon and the planets, with the arguments of astropy's functions."""

import astropy.units as u
import numpy as np
from astropy.coordinates import GCRS, AltAz, CartesianRepresentation, EarthLocation, SkyCoord
from astropy.time import Time

from ._bridge.air import for_a_frame
from ._bridge.coordinates import AU_PER_DAY, cartesian, components
from ._bridge.sighting import Sighting, barycentric_states
from ._bridge.targets import AnyTarget, ChosenTarget
from .core.earth.axis import QUICK
from .core.sky.scene import SiteScene
from .small_bodies import SmallBody

__all__ = ["get_altaz", "get_body", "get_body_barycentric", "get_body_barycentric_posvel"]


def _no_star(body: str | SmallBody) -> str | SmallBody:
    if not isinstance(body, str | SmallBody):
        raise ValueError(
            f"Unknown body {body!r}: pass one name, such as 'mars', or a SmallBody. For stars, use "
            "observe or get_altaz."
        )
    return body


def get_body(
    body: str | SmallBody,
    time: Time,
    location: EarthLocation | None = None,
    ephemeris: str | None = None,
) -> SkyCoord:
    """Return the apparent place of a body, as `astropy.coordinates.get_body` does.

    Light time, the Sun's deflection of light and aberration are applied, with this package's own
    Earth. Refraction is not, and the Sun does not deflect its own light. See
    :doc:`/accuracy` for the errors of each ephemeris.

    Parameters
    ----------
    body : str or `SmallBody`
        ``"sun"``, ``"moon"``, ``"earth"``, ``"earth-moon-barycenter"``, or ``"mercury"`` to
        ``"pluto"``, in any letter case. Mars to Pluto are the barycentres of their systems. An
        array of comets or asteroids broadcasts against `time`.
    time : `~astropy.time.Time`
        Of any shape and scale. Masked or NaN times give masked or NaN results.
    location : `~astropy.coordinates.EarthLocation`, optional
        The observer, broadcast against `time`. The default is ``time.location``, or else the
        geocentre. Outside the IERS table the Earth is turned by `delta_t`.
    ephemeris : {"refit", "published", "simon1994", "standish", "standish-long"}, optional
        The default is ``"refit"``, which follows JPL's DE440 and DE431; see :doc:`/ephemerides`.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        In `~astropy.coordinates.GCRS`, with the light-time distance in au.

    Warns
    -----
    ValidityWarning
        Outside the span of the ephemeris.
    UniversalTimeWarning
        For UTC or UT1 outside 1960-2100.
    """
    sighting = Sighting(_no_star(body), time, location, ephemeris, {}, QUICK)

    def vector(values: np.ndarray, unit: u.UnitBase) -> CartesianRepresentation:
        return CartesianRepresentation(sighting.quantity(components(values), unit), copy=False)

    if sighting.location is None:
        position = sighting.compute(lambda scene: scene.apparent)
        return SkyCoord(GCRS(vector(position, u.au), obstime=time), copy=False)
    position, site = sighting.compute_each(lambda scene: (scene.apparent, scene.site_state))
    frame = GCRS(
        vector(position, u.au),
        obstime=time,
        obsgeoloc=CartesianRepresentation(components(site[..., :3]), unit=u.au, copy=False),
        obsgeovel=CartesianRepresentation(components(site[..., 3:]), unit=AU_PER_DAY, copy=False),
    )
    return SkyCoord(frame, copy=False)


def get_body_barycentric_posvel(
    body: str | SmallBody, time: Time, ephemeris: str | None = None
) -> tuple[CartesianRepresentation, CartesianRepresentation]:
    """Return a body's geometric position and velocity about the solar system's barycentre.

    Parameters
    ----------
    body, time, ephemeris
        As for `get_body`.

    Returns
    -------
    position, velocity : `~astropy.coordinates.CartesianRepresentation`
        On ICRS axes, in au and in au per day of TDB.
    """
    instants, state = barycentric_states(ChosenTarget(_no_star(body), ephemeris), time)
    return cartesian(instants, state[..., :3], u.au), cartesian(
        instants, state[..., 3:], AU_PER_DAY
    )


def get_body_barycentric(
    body: str | SmallBody, time: Time, ephemeris: str | None = None
) -> CartesianRepresentation:
    """Return a body's geometric position about the solar system's barycentre.

    Parameters
    ----------
    body, time, ephemeris
        As for `get_body`.

    Returns
    -------
    `~astropy.coordinates.CartesianRepresentation`
        On ICRS axes, in au.

    Notes
    -----
    astropy's built-in Earth is over 100 km from this one. Transform the result to a geocentric
    frame only under `use_ephemeris`, or the Moon can be a minute of arc off; see :doc:`/frames`.
    """
    return get_body_barycentric_posvel(body, time, ephemeris)[0]


def get_altaz(
    target: AnyTarget | None = None,
    time: Time | None = None,
    location: EarthLocation | None = None,
    ephemeris: str | None = None,
    *,
    body: AnyTarget | None = None,
    **refraction: u.Quantity,
) -> SkyCoord:
    """Return the altitude and azimuth of a body or a star, at any date from -4000 to 8000.

    Inside the IERS table this equals astropy's transform to `~astropy.coordinates.AltAz` to 0.01
    arcsecond, but for the Sun and for refraction below 15 degrees; see :doc:`/places`. Outside it,
    astropy's transform lacks Delta T and a long-term precession. This function uses `delta_t` and
    the precession of Vondrák, Capitaine and Wallace (2011).

    Parameters
    ----------
    target : str, `~astropy.coordinates.SkyCoord` or `SmallBody`
        A body, as for `get_body`, or the catalogue places of stars, as for `observe`.
    time, location, ephemeris
        As for `get_body`, but a location is needed.
    body
        Another name for `target`.
    **refraction
        ``pressure``, ``temperature``, ``relative_humidity`` and ``obswl``, as for
        `~astropy.coordinates.AltAz`. Without a pressure there is no refraction. The temperature
        may also be in kelvins. Where a value is NaN or masked, so is the altitude.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        In `~astropy.coordinates.AltAz`, with the light-time distance in au if it is known. A
        transform out of that frame is astropy's, and so is right only near the IERS table;
        `TopocentricHorizon` has no such limit.
    """
    target, other = (body, None) if target is None else (target, body)
    if target is None or other is not None:
        raise TypeError("get_altaz needs one target: a body's name or a SkyCoord.")
    sighting = Sighting(target, time, location, ephemeris, refraction)
    sighting.require_site("get_altaz")

    def columns(scene: SiteScene) -> list[np.ndarray]:
        angles = [np.degrees(scene.az), np.degrees(scene.alt)]
        return [*angles, scene.distance] if sighting.has_distance else angles

    units, extras = (u.deg, u.deg, u.au), ("", "air", "distance")
    place = map(sighting.quantity, sighting.compute_each(columns), units, extras)
    frame = AltAz(
        *place, obstime=time, location=sighting.location, copy=False, **for_a_frame(refraction)
    )
    return SkyCoord(frame, copy=False)
