"""The lunar theory ELP 2000-82B (Chapront-Touzé and Chapront), exactly as published.

All 37,872 terms are shipped. They reproduce Table H of the authors' notice to 2 cm. With the
default constants the Moon is within 1.6 arcseconds of DE440 from 1900 to 2100.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.time import Time

from ._bridge.checks import choose, finite_scalar, precision_in_radians
from ._bridge.coordinates import moving_point
from ._bridge.files import PathLike, Stamp, stamp
from ._bridge.time import Instants
from .core.ephemeris.models import FULL_SPAN
from .core.ephemeris.orbits import MOON_GRID, as_published
from .core.math.dates import DateFunction
from .core.theories import elp2000, readers
from .frames import GeocentricDeparturePoint
from .tables import elp_constants as notice
from .tables import simon_moon
from .tables.simon_precession import IERS_1992_MASSES

__all__ = ["DE200", "SIMON1992", "Constants", "position"]

_CENTURY = u.hyr
_UNITS = {
    "nu": u.arcsec / _CENTURY,
    "Gamma": u.arcsec,
    "E": u.arcsec,
    "n_prime": u.arcsec / _CENTURY,
    "e_prime": u.arcsec,
    "mu": u.one,
    "mu_prime": u.one,
    "G_prime": u.m**3 / u.s**2,
}
_ACCELERATION = u.arcsec / _CENTURY**2


def _fitted(name: str) -> Any:
    return field(default_factory=lambda: notice.CORRECTIONS[name] * _UNITS[name])


@dataclass(frozen=True, kw_only=True, eq=False)
class Constants:
    """Constants for `position`. Whatever is not given keeps its value from the fit to DE200.

    Each ``delta_`` is added to the value in section 6 of the notice, as the corrections of section
    7 are. Table G carries it into the main problem's amplitudes, and with Table B into the motions
    of the perigee and the node. Use `dataclasses.replace` to vary a preset.

    Parameters
    ----------
    delta_nu, delta_n_prime : `~astropy.units.Quantity`
        Of the sidereal mean motions of the Moon and the Sun, as angles per unit of time. A Julian
        century is ``u.hyr``.
    delta_Gamma, delta_E, delta_e_prime : `~astropy.units.Quantity`
        Of the constants of inclination and eccentricity, and of the solar eccentricity, as angles.
    delta_mu : float
        Of the Moon's mass over that of the Earth and Moon. It needs ``directory=``, because the
        shipped tables lack the derivatives by mu.
    delta_mu_prime : float
        Of the mass of the Earth and Moon over that of the Sun, Earth and Moon.
    delta_G_prime : `~astropy.units.Quantity`
        Of G times the Earth's mass.
    tidal_acceleration : `~astropy.units.Quantity`, optional
        Twice the tidal part of the t^2 term of W1, in place of -23.8946 arcsec per century squared.
        The tidal parts of W2 and W3 change in proportion.
    W1, W2, W3, T, varpi_prime : sequence of float, optional
        Your own polynomial for the Moon's mean longitude, perigee or node, or the Earth's mean
        longitude or perihelion. Give two to five coefficients, constant first, in arcseconds and
        Julian centuries of TDB from J2000. It is used as it is, with no correction added.
    """

    delta_nu: u.Quantity = _fitted("nu")
    delta_Gamma: u.Quantity = _fitted("Gamma")
    delta_E: u.Quantity = _fitted("E")
    delta_n_prime: u.Quantity = _fitted("n_prime")
    delta_e_prime: u.Quantity = _fitted("e_prime")
    delta_mu: float = 0.0
    delta_mu_prime: float = 0.0
    delta_G_prime: u.Quantity = _fitted("G_prime")
    tidal_acceleration: u.Quantity | None = None
    W1: Sequence[float] | None = None
    W2: Sequence[float] | None = None
    W3: Sequence[float] | None = None
    T: Sequence[float] | None = None
    varpi_prime: Sequence[float] | None = None

    def __post_init__(self) -> None:
        if self.W1 is not None and self.tidal_acceleration is not None:
            raise ValueError(
                "W1 already holds a tidal acceleration: give W1 or tidal_acceleration, not both."
            )
        self._numbers()

    def _numbers(self) -> tuple[elp2000.Corrections, tuple[tuple[float, ...], ...]]:
        corrections = elp2000.Corrections(
            **{
                name: finite_scalar(f"delta_{name}", getattr(self, f"delta_{name}"), unit)
                for name, unit in _UNITS.items()
            }
        )
        tidal_factor = 1.0
        if self.tidal_acceleration is not None:
            acceleration = finite_scalar(
                "tidal_acceleration", self.tidal_acceleration, _ACCELERATION
            )
            tidal_factor = acceleration / (2 * notice.TIDAL["W1"][0])
        arguments = elp2000.corrected_arguments(corrections, tidal_factor)
        for name in arguments:
            if (own := getattr(self, name)) is not None:
                if np.ndim(own) != 1 or not 2 <= len(own) <= 5:
                    raise ValueError(f"{name} must have two to five coefficients, not {own!r}.")
                arguments[name] = np.array(
                    [finite_scalar(f"A term of {name}", c, u.one) for c in own]
                )
        return corrections, tuple(tuple(row.tolist()) for row in arguments.values())


def _simon_1992() -> Constants:
    w1, w2, w3 = (
        (3600 * row[0], *row[1:])
        for row in map(simon_moon.J2000["1992"].__getitem__, ("lambda", "varpi", "node"))
    )
    return Constants(
        delta_nu=(w1[1] - notice.NU) * _UNITS["nu"],
        delta_mu_prime=1 / (1 + IERS_1992_MASSES["earth-moon-barycenter"]) - notice.MU_PRIME,
        delta_G_prime=(simon_moon.EARTH_GM - notice.G_PRIME) * _UNITS["G_prime"],
        W1=w1,
        W2=w2,
        W3=w3,
    )


DE200 = Constants()
"""The fit to DE200 of section 7 of the notice: the default."""

SIMON1992 = _simon_1992()
"""The 1992 values of Simon et al. (1994), Table 2 and section 3.4 (b.1).

Their change of mu, which would move the Moon by 2 m, is left out so that the shipped tables serve.
"""

_PRESETS = {"de200": DE200, "simon1992": SIMON1992}


def position(
    time: Time,
    *,
    precision: u.Quantity | None = None,
    constants: Constants | str | None = None,
    directory: PathLike | None = None,
) -> SkyCoord:
    """Return the Moon's geometric position and velocity about the Earth's centre.

    Parameters
    ----------
    time : `~astropy.time.Time`
        Of any shape and scale, from -4000 to 8000. The series are in TDB.
    precision : `~astropy.units.Quantity`, optional
        An angle. Smaller terms are dropped; for the distance, those smaller than this angle at the
        Moon's semi-major axis (section 9).
    constants : `Constants` or {"de200", "simon1992"}, optional
        The default is the fit to DE200.
    directory : path-like, optional
        A folder with the authors' 36 files (CDS catalogue VI/79), to use in place of the tables.

    Returns
    -------
    `~astropy.coordinates.SkyCoord`
        In `~astropy_bdl.GeocentricDeparturePoint`, in km and km/day, with the inertial velocity.
        Its ``geocentricdynamicalecliptic`` is the frame of Table H. No light time is applied; for
        the place where the Moon is seen, use `~astropy_bdl.get_body`.
    """
    if not isinstance(constants, Constants):
        constants = (
            DE200 if constants is None else _PRESETS[choose("constants", constants, _PRESETS)]
        )
    corrections, arguments = constants._numbers()
    sources = None
    if directory is not None:
        paths = readers.find_files(Path(directory).expanduser(), elp2000.FILES, "VI/79")
        sources = tuple(map(stamp, paths))
    elif corrections.mu:
        raise ValueError(
            "delta_mu needs the derivatives by mu (column B6), which only the authors' files have: "
            "pass directory= with the files of CDS catalogue VI/79."
        )
    moon = _moon(sources, corrections, arguments, precision_in_radians(precision))
    instants = Instants(time).check("ELP 2000-82B", FULL_SPAN)
    return moving_point(GeocentricDeparturePoint, instants, instants.evaluate(moon), u.km)


@lru_cache(2)
def _authors_files(sources: tuple[Stamp, ...]) -> list[np.ndarray]:
    return readers.read_elp2000([path for path, _, _ in sources])


@lru_cache(8)
def _moon(
    sources: tuple[Stamp, ...] | None,
    corrections: elp2000.Corrections,
    arguments: tuple[tuple[float, ...], ...],
    precision: float,
) -> DateFunction:
    files = elp2000.shipped_files() if sources is None else _authors_files(sources)
    terms = elp2000.lunar_terms(files, corrections, precision)
    polynomials = dict(zip(notice.ARGUMENTS, arguments, strict=True))
    return as_published(elp2000.Moon.from_theory(*terms, polynomials), MOON_GRID)
