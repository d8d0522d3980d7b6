"""Matrices from ICRS axes to the axes of each family of frames."""

import erfa
import numpy as np

from ...tables import elp_constants
from ..math.dates import Dates
from .precession import LASKAR, SIMON, departure_point_axes

_FK5_TO_ICRS = erfa.fk5hip()[0]
# Section 8 of the ELP notice.
_ECLIPTIC_TO_FK5 = erfa.rz(
    elp_constants.EQUINOX_OFFSET * erfa.DAS2R,
    erfa.rx(-elp_constants.OBLIQUITY * erfa.DAS2R, np.eye(3)),
)
DYNAMICAL_ECLIPTIC = (_FK5_TO_ICRS @ _ECLIPTIC_TO_FK5).T


def ecliptic_of_date(dates: Dates) -> np.ndarray:
    """Mean ecliptic and equinox of Simon et al. (1994)."""
    return SIMON.ecliptic(dates.millennia) @ DYNAMICAL_ECLIPTIC


def equator_of_date(dates: Dates) -> np.ndarray:
    """Mean equator and equinox of Simon et al. (1994)."""
    return SIMON.equator(dates.millennia) @ DYNAMICAL_ECLIPTIC


def laskar_ecliptic(dates: Dates) -> np.ndarray:
    """Mean ecliptic and equinox of Laskar (1986)."""
    return LASKAR.ecliptic(dates.millennia) @ DYNAMICAL_ECLIPTIC


def departure_point(dates: Dates) -> np.ndarray:
    """Mean ecliptic and departure point, with the polynomials cut where ELP cuts them."""
    return departure_point_axes(dates.millennia, degree=5) @ DYNAMICAL_ECLIPTIC
