"""Positions of the Sun, the Moon and the planets, with the arguments of astropy's functions."""

import astropy.units as u
import numpy as np
from astropy.coordinates import GCRS, AltAz, CartesianRepresentation, EarthLocation, SkyCoord
from astropy.time import Time

from ._bridge import sites
from ._bridge.coordinates import AU_PER_DAY, cartesian
from ._bridge.models import select_body
from ._bridge.time import Instants, Rows
from .core.sky.apparent import apparent_position

__all__ = ["get_altaz", "get_body", "get_body_barycentric", "get_body_barycentric_posvel"]

# In the order and the units of `erfa.refco`.
_AIR = {"pressure": u.hPa, "temperature": u.deg_C, "relative_humidity": u.one, "obswl": u.um}


def get_body(
    body: str, time: Time, location: EarthLocation | None = None, ephemeris: str | None = None
) -> SkyCoord:
    """Return the apparent place of a body, as `astropy.coordinates.get_body` does.

    Light time, the Sun's deflection of light and aberration are applied, with this package's own
    Earth. Refraction is not. See :doc:`/accuracy` for the errors of each ephemeris.

    Parameters
    ----------
    body : str
        ``"sun"``, ``"moon"``, ``"earth"``, ``"earth-moon-barycenter"``, or ``"mercury"`` to
        ``"pluto"``, in any letter case. Mars to Pluto are the barycentres of their systems.
    time : `~astropy.time.Time`
        Of any shape and scale. Masked or NaN times give masked or NaN results.
    location : `~astropy.coordinates.EarthLocation`, optional
        The observer, broadcast against `time`. The default is ``time.location``, or else the
        geocentre. Outside the IERS table the Earth is turned by `delta_t`.
    ephemeris : {"refit", "published", "simon1994", "standish", "standish-long"}, optional
        The default is ``"refit"``: VSOP87 and ELP 2000-82B, corrected toward DE440.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        In `~astropy.coordinates.GCRS`, with the light-time distance in au.

    Warns
    -----
    ValidityWarning
        Outside the span of the ephemeris.
    UniversalTimeWarning
        For UTC or UT1 before 1960.
    """
    name, model, body = select_body(ephemeris, body)
    if location is None:
        location = getattr(time, "location", None)
    if location is None:
        instants = Instants(time).check(name, model.span_of(body))
        position = instants.evaluate(lambda dates: apparent_position(model, body, dates, None))
        return SkyCoord(GCRS(cartesian(instants, position, u.au), obstime=time), copy=False)

    instants = sites.instants_at(time, location).check(name, model.span_of(body))
    itrs = sites.itrs_position(instants, location)

    def position_and_site(rows: Rows) -> np.ndarray:
        site = sites.orientation(instants, rows).site_state(itrs[rows])
        return np.hstack([apparent_position(model, body, instants.tdb[rows], site), site])

    values = instants.by_rows(position_and_site)
    frame = GCRS(
        cartesian(instants, values[..., :3], u.au),
        obstime=time,
        obsgeoloc=CartesianRepresentation(values[..., 3:6] * u.au, xyz_axis=-1),
        obsgeovel=CartesianRepresentation(values[..., 6:] * AU_PER_DAY, xyz_axis=-1),
    )
    return SkyCoord(frame, copy=False)


def get_body_barycentric_posvel(
    body: str, time: Time, ephemeris: str | None = None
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
    name, model, body = select_body(ephemeris, body)
    instants = Instants(time).check(name, model.span_of(body))
    state = instants.evaluate(lambda dates: model.barycentric(body, dates))
    return cartesian(instants, state[..., :3], u.au), cartesian(
        instants, state[..., 3:], AU_PER_DAY
    )


def get_body_barycentric(
    body: str, time: Time, ephemeris: str | None = None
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
    """
    return get_body_barycentric_posvel(body, time, ephemeris)[0]


def get_altaz(
    body: str,
    time: Time,
    location: EarthLocation,
    ephemeris: str | None = None,
    **refraction: u.Quantity,
) -> SkyCoord:
    """Return a body's altitude and azimuth at any date from -4000 to 8000.

    Inside the IERS table this equals ``get_body(...).transform_to(AltAz(...))`` to 0.01 arcsecond
    (for the Sun, see :doc:`/places`). Outside it, astropy's transform lacks Delta T and a long-term
    precession. This function uses `delta_t` and the precession of Vondrák, Capitaine and Wallace
    (2011).

    Parameters
    ----------
    body, time, location, ephemeris
        As for `get_body`, but a location is needed.
    **refraction
        ``pressure``, ``temperature``, ``relative_humidity`` and ``obswl``, as for
        `~astropy.coordinates.AltAz`. Without a pressure there is no refraction.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        In `~astropy.coordinates.AltAz`, with the light-time distance in au. A transform out of
        that frame is astropy's, and so is right only near the IERS table.
    """
    name, model, body = select_body(ephemeris, body)
    if unknown := refraction.keys() - _AIR.keys():
        raise TypeError(f"Unknown argument {min(unknown)!r}. Choose from: {', '.join(_AIR)}.")
    if location is None:
        location = getattr(time, "location", None)
    weather = AltAz(**refraction)
    air = np.broadcast_arrays(*(getattr(weather, key).to_value(unit) for key, unit in _AIR.items()))
    instants = sites.instants_at(time, location, air[0].shape).check(name, model.span_of(body))
    itrs = sites.itrs_position(instants, location)
    lon, lat, height = location.to_geodetic("WGS84")
    geodetic = instants.select(np.stack([lon.radian, lat.radian, height.to_value(u.m)], -1), (3,))
    air_rows = instants.select(np.stack(air, -1), (4,))

    def horizontal(rows: Rows) -> np.ndarray:
        earth = sites.orientation(instants, rows)
        position = apparent_position(model, body, instants.tdb[rows], earth.site_state(itrs[rows]))
        angles = earth.horizontal(position, geodetic[rows], air_rows[rows])
        return np.column_stack([np.degrees(angles), np.linalg.norm(position, axis=1)])

    values = np.moveaxis(instants.by_rows(horizontal), -1, 0)
    components = map(instants.quantity, values, (u.deg, u.deg, u.au))
    return SkyCoord(AltAz(*components, obstime=time, location=location, **refraction))
