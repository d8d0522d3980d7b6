"""The one type that holds orbital elements."""

from dataclasses import dataclass

import astropy.units as u
import numpy as np
from astropy.coordinates import (
    Angle,
    BaseCoordinateFrame,
    CartesianDifferential,
    CartesianRepresentation,
    SkyCoord,
)
from astropy.utils.masked import Masked

from ._bridge.checks import choose, finite_scalar
from ._bridge.coordinates import AU_PER_DAY
from ._bridge.time import Instants
from .core.ephemeris.models import BODIES
from .core.math.kepler import Elements, orbit_gm

_GM_UNIT = u.au**3 / u.day**2


@dataclass(frozen=True, eq=False)
class OrbitalElements:
    """Elliptic elements, in a frame that gives their origin, axes and date.

    The functions of `astropy_bdl.elements` return these. To make your own, use `from_classical`,
    `from_equinoctial` or `from_skycoord`.

    Attributes
    ----------
    a : `~astropy.units.Quantity`
        Semi-major axis, in au; in km about the Earth.
    mean_longitude : `~astropy.coordinates.Angle`
        From 0 to 360 degrees, like the other two longitudes.
    e : `~astropy.units.Quantity`
        Eccentricity.
    longitude_of_periapsis : `~astropy.coordinates.Angle`
        The longitude of the node plus the argument of periapsis.
    inclination : `~astropy.coordinates.Angle`
        The Earth's published inclination to the ecliptic J2000 changes sign near 2000.
    longitude_of_node : `~astropy.coordinates.Angle`
        Of the ascending node.
    k, h : `~astropy.units.Quantity`
        ``e`` times the cosine and the sine of the longitude of periapsis.
    q, p : `~astropy.units.Quantity`
        ``sin(inclination / 2)`` times the cosine and the sine of the longitude of the node.
    frame : `~astropy.coordinates.BaseCoordinateFrame`
        Without data. Its ``obstime`` is the elements' date.
    gm : `~astropy.units.Quantity`
        The constant of gravitation times the two masses.
    """

    a: u.Quantity
    mean_longitude: Angle
    e: u.Quantity
    longitude_of_periapsis: Angle
    inclination: Angle
    longitude_of_node: Angle
    k: u.Quantity
    h: u.Quantity
    q: u.Quantity
    p: u.Quantity
    frame: BaseCoordinateFrame
    gm: u.Quantity

    @classmethod
    def from_classical(
        cls,
        *,
        a: u.Quantity,
        e: u.Quantity | float,
        inclination: u.Quantity,
        mean_longitude: u.Quantity,
        longitude_of_periapsis: u.Quantity,
        longitude_of_node: u.Quantity,
        frame: BaseCoordinateFrame,
        gm: u.Quantity | str | None = None,
    ) -> "OrbitalElements":
        """Make elements from the classical six, which broadcast.

        Parameters
        ----------
        a, e, inclination, mean_longitude, longitude_of_periapsis, longitude_of_node, frame
            As the attributes. The orbit must be an ellipse.
        gm : `~astropy.units.Quantity` or str, optional
            G times the two masses, or the name of the orbiting body. The default is the Sun alone,
            or the Earth with the Moon in a geocentric frame.
        """
        values = _numbers(
            (a, mean_longitude, e, longitude_of_periapsis, inclination, longitude_of_node),
            (u.au, u.rad, u.one, u.rad, u.rad, u.rad),
        )
        _check_ellipse(values[0], values[2])
        return _wrap(Elements.from_classical(*values), frame, _gm(gm, frame))

    @classmethod
    def from_equinoctial(
        cls,
        a: u.Quantity,
        mean_longitude: u.Quantity,
        k: u.Quantity | float,
        h: u.Quantity | float,
        q: u.Quantity | float,
        p: u.Quantity | float,
        *,
        frame: BaseCoordinateFrame,
        gm: u.Quantity | str | None = None,
    ) -> "OrbitalElements":
        """Make elements from the non-singular six, in the order of VSOP87.

        Parameters
        ----------
        a, mean_longitude, k, h, q, p, frame
            As the attributes. The orbit must be an ellipse.
        gm : `~astropy.units.Quantity` or str, optional
            As for `from_classical`.
        """
        values = _numbers((a, mean_longitude, k, h, q, p), (u.au, u.rad, *[u.one] * 4))
        _check_ellipse(values[0], np.hypot(*values[2:4]))
        if np.any(np.hypot(*values[4:]) > 1):
            raise ValueError("q and p are parts of sin(i/2), so q**2 + p**2 must be at most 1.")
        return _wrap(Elements.from_equinoctial(*values), frame, _gm(gm, frame))

    @classmethod
    def from_skycoord(
        cls, coord: SkyCoord, *, gm: u.Quantity | str | None = None
    ) -> "OrbitalElements":
        """Return the osculating elements of a position and velocity, in their frame.

        Parameters
        ----------
        coord : `~astropy.coordinates.SkyCoord`
            A geometric position with a distance and a velocity, about the orbit's primary.
        gm : `~astropy.units.Quantity` or str, optional
            As for `from_classical`. For a planet, give its name.
        """
        try:
            parts = (coord.cartesian.xyz, coord.velocity.d_xyz)
            position, velocity = (
                np.moveaxis(x, 0, -1) for x in _numbers(parts, (u.au, AU_PER_DAY))
            )
        except (AttributeError, ValueError, TypeError):
            raise ValueError("coord must be a SkyCoord with a distance and a velocity.") from None
        frame = SkyCoord(coord).frame.replicate_without_data()
        mass = _gm(gm, frame)
        momentum = np.cross(position, velocity)
        spin = np.linalg.norm(momentum, axis=-1)
        energy = (velocity**2).sum(axis=-1) * np.linalg.norm(position, axis=-1) / mass - 2
        if np.any(energy >= 0) or np.any(spin == 0):
            raise ValueError("The orbit is not an ellipse: check the frame's origin, and gm.")
        if np.any(momentum[..., 2] < -spin * (1 - 1e-10)):
            raise ValueError("These elements are singular at an inclination of 180 degrees.")
        return _wrap(
            Elements.from_state(np.concatenate([position, velocity], -1), mass), frame, mass
        )

    def to_skycoord(self) -> SkyCoord:
        """Return the geometric position and the two-body velocity, in `frame`.

        The formulae are those of section 4.1 of the VSOP87 paper. They are fed from `e` and the
        angles, as section 6.1 of Simon et al. (1994) requires.
        """
        classical = (
            *(self.a, self.mean_longitude, self.e),
            *(self.longitude_of_periapsis, self.inclination, self.longitude_of_node),
        )
        values = _numbers(classical, (u.au, u.rad, u.one, u.rad, u.rad, u.rad))
        state = Elements.from_classical(*values).state(self.gm.to_value(_GM_UNIT))
        state = np.moveaxis(state, -1, 0) * u.au.to(self.a.unit)
        if isinstance(self.a, Masked):
            state = Masked(state, np.broadcast_to(self.a.mask, state.shape), copy=True)
        velocity = CartesianDifferential(state[3:] * (self.a.unit / u.day))
        data = CartesianRepresentation(state[:3] * self.a.unit, differentials=velocity)
        return SkyCoord(self.frame.realize_frame(data))


def from_rows(
    instants: Instants, rows: np.ndarray, frame: type[BaseCoordinateFrame], body: str
) -> OrbitalElements:
    """Wrap a body's elements, given along the last axis in the order of `Elements`."""
    values = instants.quantity(np.moveaxis(rows, -1, 0), u.one).value
    return _wrap(Elements(*values), frame(obstime=instants.time), orbit_gm(body))


def _wrap(elements: Elements, frame: BaseCoordinateFrame, gm: float) -> OrbitalElements:
    def angle(radians: np.ndarray, is_longitude: bool = True) -> Angle:
        degrees = np.degrees(radians)
        quantity = (degrees % 360 if is_longitude else degrees) * u.deg
        if isinstance(quantity, Masked):
            return Masked(Angle(quantity.unmasked), quantity.mask)
        return Angle(quantity)

    return OrbitalElements(
        (elements.a * u.au).to(u.km if _is_geocentric(frame) else u.au),
        angle(elements.longitude),
        elements.e * u.one,
        angle(elements.varpi),
        angle(elements.i, is_longitude=False),
        angle(elements.node),
        elements.k * u.one,
        elements.h * u.one,
        elements.q * u.one,
        elements.p * u.one,
        frame=frame,
        gm=gm * _GM_UNIT,
    )


def _numbers(values: tuple[u.Quantity, ...], units: tuple[u.UnitBase, ...]) -> list[np.ndarray]:
    """Strip units and masks; what was masked becomes NaN."""
    plain = (value.filled(np.nan) if isinstance(value, Masked) else value for value in values)
    numbers = (u.Quantity(value).to_value(unit) for value, unit in zip(plain, units, strict=True))
    return list(np.broadcast_arrays(*numbers))


def _check_ellipse(a: np.ndarray, e: np.ndarray) -> None:
    if np.any(a <= 0) or np.any(e < 0) or np.any(e >= 1):
        raise ValueError("The orbit must be an ellipse, with a > 0 and 0 <= e < 1.")


def _is_geocentric(frame: BaseCoordinateFrame) -> bool:
    return "geocentric" in frame.name or frame.name in ("gcrs", "cirs", "tete", "teme")


def _gm(gm: u.Quantity | str | None, frame: BaseCoordinateFrame) -> float:
    if not isinstance(frame, BaseCoordinateFrame):
        example = "HeliocentricDynamicalEcliptic(obstime=time)"
        raise TypeError(f"frame must be a frame instance, such as {example}, not {frame!r}.")
    if gm is None:
        return orbit_gm("moon" if _is_geocentric(frame) else "sun")
    if isinstance(gm, str):
        return orbit_gm(choose("body", gm, BODIES))
    if (value := finite_scalar("gm", gm, _GM_UNIT)) <= 0:
        raise ValueError(f"gm must be positive, not {gm}.")
    return value
