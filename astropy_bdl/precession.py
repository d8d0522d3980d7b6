"""Precession from Simon et al. (1994) and Laskar (1986), between any two epochs."""

from collections.abc import Mapping
from typing import NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time

from ._bridge.checks import choose, finite_scalar, warn
from ._bridge.masses import mass_ratios
from ._bridge.time import J2000, Instants, check_time
from ._checks import ValidityWarning
from .core.ephemeris.models import FULL_SPAN
from .core.math.vectors import transpose
from .core.theories import precession, precession_equations
from .tables import laskar
from .tables import simon_precession as simon

__all__ = [
    "IAU1976",
    "IERS1992",
    "Angles",
    "IntegratedLaskar1986",
    "Simon1994",
    "angles",
    "matrix",
]

_RATE = u.arcsec / u.kyr
_IAU_1976_RATE = laskar.PRECESSION[1] / 10


class Simon1994:
    """The precession of Simon et al. (1994) with other constants, by their eqs. 7 and 9.

    Parameters
    ----------
    precession_constant : `~astropy.units.Quantity`, optional
        The general precession at J2000, in place of 50288.200 arcsec per millennium.
    obliquity : `~astropy.units.Quantity`, optional
        The obliquity at J2000, in place of 84381.412 arcsec.
    masses : mapping of str to float, optional
        For some planets, the Sun's mass over the planet's, in place of the IAU 1976 values.

    Warns
    -----
    ValidityWarning
        For a change that the derivatives do not hold for: over 0.5 arcsec per millennium in the
        precession, 0.1 arcsec in the obliquity, or a mass's limit in Table 1. The IAU 1976
        constant, to which the paper itself applies them, is exempt.
    """

    def __init__(
        self,
        precession_constant: u.Quantity | None = None,
        obliquity: u.Quantity | None = None,
        masses: Mapping[str, float] | None = None,
    ) -> None:
        rate, tilt = _constants(
            precession_constant, obliquity, simon.PRECESSION_CONSTANT, simon.OBLIQUITY
        )
        changes = {"P": rate - simon.PRECESSION_CONSTANT, "eps": tilt - simon.OBLIQUITY}
        excesses = {
            "precession_constant": abs(changes["P"]) > simon.PRECESSION_CONSTANT_LIMIT
            and abs(rate - _IAU_1976_RATE) > 1e-6,
            "obliquity": abs(changes["eps"]) > simon.OBLIQUITY_LIMIT,
        }
        for name, planet, ratio in mass_ratios(masses):
            change = simon.IAU_1976_MASSES[planet] / ratio - 1
            changes[simon.MASS_SYMBOLS.get(planet, planet)] = change
            excesses[f"the mass of {name}"] = abs(change) > simon.MASS_LIMITS[planet]
        if too_large := [name for name, is_excess in excesses.items() if is_excess]:
            message = "The derivatives of Simon et al. do not hold for so large a change of "
            warn(f"{message}{' and '.join(too_large)}.", ValidityWarning)
        self._model: precession.Precession = precession.SimonPrecession(changes)


class IntegratedLaskar1986:
    """The precession equations of Laskar (1986), eqs. 24 to 35, integrated from your constants.

    The defaults reproduce his Table 8 to 0.001 arcsec over 1000 years each side of J2000, and to
    0.04 arcsec over 5000.

    Parameters
    ----------
    precession_constant : `~astropy.units.Quantity`, optional
        The general precession at J2000, in place of 50290.966 arcsec per millennium.
    obliquity : `~astropy.units.Quantity`, optional
        The obliquity at J2000, in place of 84381.448 arcsec.

    Attributes
    ----------
    ellipticity : float
        The Earth's dynamical ellipticity that these constants imply.
    """

    def __init__(
        self, precession_constant: u.Quantity | None = None, obliquity: u.Quantity | None = None
    ) -> None:
        defaults = _IAU_1976_RATE, laskar.OBLIQUITY[0]
        rate, tilt = _constants(precession_constant, obliquity, *defaults)
        if not (0 < rate < 4 * defaults[0] and 5 < tilt / 3600 < 80):
            raise ValueError(
                "The integration needs a precession between 0 and 200 arcsec per year and an "
                f"obliquity between 5 and 80 degrees, not {rate / 1000:g} and {tilt / 3600:g}."
            )
        initial = rate * erfa.DAS2R, tilt * erfa.DAS2R
        self.ellipticity = precession_equations.solve_ellipticity(*initial)
        self._model: precession.Precession = precession_equations.integrate(*initial)


def _constants(
    rate: u.Quantity | None, obliquity: u.Quantity | None, *defaults: float
) -> tuple[float, float]:
    return (
        defaults[0] if rate is None else finite_scalar("precession_constant", rate, _RATE),
        defaults[1] if obliquity is None else finite_scalar("obliquity", obliquity, u.arcsec),
    )


IERS1992 = Simon1994(masses=simon.IERS_1992_MASSES)
"""Simon et al. with the planetary masses of IERS 1992: their eq. 8."""

IAU1976 = Simon1994(_IAU_1976_RATE * _RATE, laskar.OBLIQUITY[0] * u.arcsec)
"""Simon et al. with the IAU 1976 constant of precession and obliquity."""

Model = str | Simon1994 | IntegratedLaskar1986
_NAMED = {
    "simon1994": precession.SIMON,
    "laskar1986": precession.LASKAR,
    "iers1992": IERS1992._model,
    "iau1976": IAU1976._model,
}


class Angles(NamedTuple):
    """The precession quantities of Lieske et al. (1977), in arcseconds."""

    p_A: u.Quantity
    """General precession in longitude."""
    epsilon_A: u.Quantity
    """Obliquity of date."""
    pi_A: u.Quantity
    """Angle between the two ecliptics; negative before the fixed epoch."""
    Pi_A: u.Quantity
    """Longitude of their node, from the fixed equinox."""
    zeta_A: u.Quantity
    """First of the three equatorial rotations."""
    z_A: u.Quantity
    """Last of them."""
    theta_A: u.Quantity
    """Angle between the two equators."""
    psi_A: u.Quantity
    """Luni-solar precession, along the fixed ecliptic."""
    omega_A: u.Quantity
    """Angle between the equator of date and the fixed ecliptic."""
    chi_A: u.Quantity
    """Planetary precession, along the equator of date."""
    sin_pi_sin_Pi: u.Quantity
    """``sin(pi_A) * sin(Pi_A)``, as a small angle."""
    sin_pi_cos_Pi: u.Quantity
    """``sin(pi_A) * cos(Pi_A)``, as a small angle."""


def angles(date: Time, epoch: Time = J2000, model: Model = "simon1994") -> Angles:
    """Return the precession angles from a fixed epoch to a date.

    For Simon et al. these are the polynomials of eq. 6. Cut at degree 6, they hold to 0.03 arcsec
    from 1000 to 3000 but only to a degree between -4000 and 8000, so use `matrix` to rotate far.
    For Laskar they are read off the matrices.

    Parameters
    ----------
    date, epoch : `~astropy.time.Time`
        Of any scale, from -4000 to 8000; they broadcast. The polynomials are in TDB.
    model : str, `Simon1994` or `IntegratedLaskar1986`, optional
        ``"simon1994"``; ``"laskar1986"``, his Table 8 with the ecliptic of Table 5; or
        ``"iers1992"`` and ``"iau1976"`` for `IERS1992` and `IAU1976`.

    Returns
    -------
    Angles
    """
    chosen, instants, t, t_epoch = _prepare(date, epoch, model)
    with np.errstate(invalid="ignore"):
        values = chosen.angles(t.ravel(), t_epoch.ravel())
    return Angles(
        *(
            instants.quantity(values[name].reshape(t.shape) * erfa.DR2AS, u.arcsec)
            for name in Angles._fields
        )
    )


def matrix(
    date: Time, epoch: Time = J2000, model: Model = "simon1994", plane: str = "equator"
) -> np.ndarray:
    """Return the matrix from the mean axes of a fixed epoch to those of a date.

    It is built from the motion of the ecliptic, the general precession and the obliquity, through
    J2000. Truncation then costs Simon et al. 0.0002 arcsec from 1000 to 3000, 0.07 from -1000 to
    5000 and 7 from -4000 to 8000.

    Parameters
    ----------
    date, epoch, model
        As for `angles`.
    plane : {"equator", "ecliptic"}, optional
        The plane of both sets of axes. x points to the equinox.

    Returns
    -------
    `~numpy.ndarray`
        Of shape (..., 3, 3), such that ``of_date = matrix @ of_epoch``. NaN for a masked time.
    """
    plane = choose("plane", plane, ("equator", "ecliptic"))
    chosen, _, t, t_epoch = _prepare(date, epoch, model)
    axes = chosen.equator if plane == "equator" else chosen.ecliptic
    with np.errstate(invalid="ignore"):
        return axes(t) @ transpose(axes(t_epoch))


def _prepare(
    date: Time, epoch: Time, model: Model
) -> tuple[precession.Precession, Instants, np.ndarray, np.ndarray]:
    """Return the model, the date's instants, and both times in millennia, broadcast."""
    if isinstance(model, Simon1994 | IntegratedLaskar1986):
        chosen = model._model
    else:
        chosen = _NAMED[choose("model", model, _NAMED)]
    check_time(date, "date")
    check_time(epoch, "epoch")
    both = [Instants(time, np.broadcast_shapes(date.shape, epoch.shape)) for time in (date, epoch)]
    t, t_epoch = (instants.evaluate(lambda dates: dates.millennia) for instants in both)
    farther = max(both, key=lambda instants: np.abs(instants.tdb.days).max(initial=0))
    name = "simon1994" if isinstance(chosen, precession.SimonPrecession) else "laskar1986"
    farther.check(f"The precession {name!r}", FULL_SPAN)
    return chosen, both[0], t + 0 * t_epoch, t_epoch
