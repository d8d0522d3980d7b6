"""The horizon that an observer really has: a skyline, or the sea."""

from typing import Any

import astropy.units as u
import numpy as np

from ._bridge.checks import choose, finite_scalar
from ._bridge.files import PathLike
from ._bridge.masks import has_masked
from .core.events.horizons import AnyHorizon, Level, Skyline

__all__ = ["Horizon"]

_LIMBS = {"upper": 1, "center": 0, "lower": -1}
_FULL_CIRCLE = 360 + 1e-9  # radians that were converted may exceed 360 degrees by a rounding


class Horizon:
    """A skyline as it is seen, for the ``horizon=`` of the almanac and the charts.

    The points are joined by straight lines in azimuth and altitude, and the last is joined to the
    first. Refraction is taken off for the standard atmosphere at the site's height; on a level
    horizon at sea level it is 34 arcminutes. :doc:`/risings` has the details.

    Parameters
    ----------
    az : `~astropy.units.Quantity` or None
        Azimuths, from the north through the east, in any order. Two points at one azimuth make a
        wall, and the points must then go round in order. None makes the horizon level.
    alt : `~astropy.units.Quantity`
        The apparent altitude at each azimuth, as a theodolite or a photograph gives it, or one for
        all.
    limb : {"upper", "center", "lower"}, optional
        The point of the Sun or the Moon that is on the skyline at a rising or a setting. The limbs
        are straight above and below the centre. Every other target is a point.
    """

    def __init__(self, az: u.Quantity | None, alt: u.Quantity, limb: str = "upper") -> None:
        self._limb = _limb_named(limb)
        self._az: np.ndarray | None = None
        altitudes = _degrees("alt", alt)
        if np.any(is_wrong := np.abs(altitudes) > 90 + 1e-9):
            raise ValueError(
                f"alt must lie between -90 and 90 degrees, not at {altitudes[is_wrong][0]:g}. "
                "The azimuths come first: Horizon(az, alt)."
            )
        if az is None:
            if len(altitudes) > 1:
                raise ValueError("A level horizon has one alt: for several, pass their az too.")
        else:
            azimuths = _degrees("az", az)
            if len(altitudes) not in (1, len(azimuths)):
                raise ValueError(
                    f"There are {len(azimuths)} azimuths and {len(altitudes)} altitudes: pass one "
                    "of each for every point."
                )
            self._az, altitudes = _in_order(azimuths, altitudes + np.zeros_like(azimuths))
        self._alt: np.ndarray | None = altitudes

    @classmethod
    def sea(cls, limb: str = "upper") -> "Horizon":
        """Return the sea all round, as it is seen from the site's height.

        A body sets 2.076 arcminutes times the root of the height in metres lower than on a level
        horizon at sea level, refraction included. The height of the
        `~astropy.coordinates.EarthLocation` is taken as that above the water, and as zero if it is
        negative.

        Parameters
        ----------
        limb : {"upper", "center", "lower"}, optional
            As for `Horizon`.
        """
        sea = cls(None, 0 * u.deg, limb)
        sea._alt = None
        return sea

    @classmethod
    def read(cls, path: PathLike, limb: str = "upper") -> "Horizon":
        """Read a skyline from two columns of azimuths and apparent altitudes, in degrees.

        Parameters
        ----------
        path : str or path
            A text file, with or without a header and comments, such as those of Stellarium and
            N.I.N.A. :doc:`/targets` describes the forms.
        limb : {"upper", "center", "lower"}, optional
            As for `Horizon`.
        """
        from ._text.horizons import read_skyline

        limb = _limb_named(limb)
        az, alt = read_skyline(path)
        try:
            return cls(az * u.deg, alt * u.deg, limb)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

    @property
    def az(self) -> u.Quantity | None:
        """The points' azimuths, ascending over at most a turn; None for a level or the sea."""
        return None if self._az is None else self._az * u.deg

    @property
    def alt(self) -> u.Quantity | None:
        """The points' apparent altitudes, or the one of a level horizon; None for the sea."""
        if self._alt is None:
            return None
        return (self._alt[0] if self._az is None else self._alt) * u.deg

    @property
    def limb(self) -> str:
        """The point of the Sun or the Moon that rises and sets."""
        return self._limb

    def __repr__(self) -> str:
        return f"<Horizon: {describe(self)}>"

    # Plain lists, which every version of NumPy can read.
    def __getstate__(self) -> dict[str, Any]:
        az, alt = (None if each is None else each.tolist() for each in (self._az, self._alt))
        return {"az": az, "alt": alt, "limb": self._limb}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._az, self._alt = (state[name] and np.array(state[name]) for name in ("az", "alt"))
        self._limb = state["limb"]


def describe(horizon: Horizon) -> str:
    """Return a phrase for a caption, such as "the sea, upper limb"."""
    limb = "center" if horizon.limb == "center" else f"{horizon.limb} limb"
    if horizon._alt is None:
        return f"the sea, {limb}"
    lowest, highest = horizon._alt.min(), horizon._alt.max()
    if lowest == highest:
        return f"level at {lowest:.4g} deg, {limb}"
    return f"a skyline of {len(horizon._alt)} points from {lowest:.4g} to {highest:.4g} deg, {limb}"


def core_horizon(horizon: Horizon | u.Quantity | None) -> AnyHorizon:
    """Check the argument ``horizon=``, and return it as the searches take it."""
    if horizon is None:
        return None
    if isinstance(horizon, Horizon):
        az, alt, limb = horizon._az, horizon._alt, _LIMBS[horizon.limb]
        if alt is None:
            return Level(None, limb)
        if az is None or alt.min() == alt.max():
            return Level(float(np.radians(alt[0])), limb)
        return Skyline(np.radians(az), np.radians(alt), limb)
    try:
        altitude = finite_scalar("horizon", horizon, u.rad)
    except TypeError:
        raise TypeError(
            "horizon must be an angle such as 10 * u.deg, or a Horizon such as Horizon.sea() or "
            f"Horizon.read(path), not {horizon!r}."
        ) from None
    if abs(altitude) >= np.pi / 2:
        raise ValueError(f"horizon must lie between -90 and 90 degrees, not at {horizon}.")
    return altitude


def _limb_named(limb: str) -> str:
    is_british = isinstance(limb, str) and limb.strip().lower() == "centre"
    return choose("limb", "center" if is_british else limb, _LIMBS)


def _degrees(name: str, angles: u.Quantity) -> np.ndarray:
    """Return a copy of one or more finite angles."""
    try:
        values = np.array(u.Quantity(angles).to_value(u.deg), float, ndmin=1)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be angles with a unit, such as [0, 90] * u.deg.") from None
    if values.ndim > 1 or not len(values):
        raise ValueError(
            f"{name} must be one angle or a list of them, not of shape {values.shape}."
        )
    if has_masked(angles) or not np.isfinite(values).all():
        raise ValueError(f"{name} has a masked, NaN or infinite value: leave that point out.")
    return values


def _in_order(az: np.ndarray, alt: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the points with ascending azimuths, within one turn."""
    # Points that go round in order, either way and from anywhere, keep the sides of their walls.
    for way in sorted((1, -1), key=lambda way: np.count_nonzero(np.diff(az[::way]) < 0)):
        turns = np.cumsum(np.diff(az[::way], prepend=-np.inf) < 0)
        unwrapped = az[::way] + 360 * turns
        if np.all(np.diff(unwrapped) >= 0) and np.ptp(unwrapped) <= _FULL_CIRCLE:
            return unwrapped, alt[::way]
    if np.ptp(az) > _FULL_CIRCLE:
        az = az % 360
    order = np.argsort(az)
    az, alt = az[order], alt[order]
    if np.any(is_wall := (np.diff(az) == 0) & (np.diff(alt) != 0)):
        raise ValueError(
            f"The azimuth {az[1:][is_wall][0]:g} has two altitudes, and the points are not in "
            "order, so it is unknown which side of that wall is the higher. List the points as "
            "they follow each other round the horizon."
        )
    return az, alt
