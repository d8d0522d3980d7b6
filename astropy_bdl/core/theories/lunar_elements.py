"""Mean and osculating elements of the Moon, from sections 3 and 4 of Simon et al. (1994)."""

import erfa
import numpy as np

from ...tables import simon_moon
from ..math.dates import Dates
from ..math.kepler import Elements
from .mean_elements import ANGLES, CLASSICAL, angle_polynomial, evaluate

KM_PER_AU = erfa.DAU / 1000


def _theory(constants: str) -> str:
    """Drop the constant of precession, which only the longitudes of date depend on."""
    return constants.removesuffix("-iau1976")


def delaunay(dates: Dates, constants: str) -> np.ndarray:
    """Return D, l', l and F of section 3.5, as rows."""
    rows = simon_moon.DELAUNAY[_theory(constants)]
    return np.array([angle_polynomial(row, dates.centuries) for row in rows])


def _mean_values(dates: Dates, of_date: bool, constants: str) -> dict[str, np.ndarray]:
    polynomials = {
        "a": simon_moon.SEMI_MAJOR_AXIS[_theory(constants)],
        "e": simon_moon.ECCENTRICITY,
        "i": simon_moon.INCLINATION[:2] if of_date else simon_moon.INCLINATION,
        **(simon_moon.OF_DATE[constants] if of_date else simon_moon.J2000[_theory(constants)]),
    }
    return evaluate(polynomials, dates.centuries)


def _elements(values: dict[str, np.ndarray]) -> Elements:
    return Elements.from_classical(values["a"] / KM_PER_AU, *(values[key] for key in CLASSICAL[1:]))


def _sum_terms(name: str, amplitudes: np.ndarray, arguments: np.ndarray) -> np.ndarray:
    wave = np.cos if name in ("a", "e", "i") else np.sin
    return (amplitudes * wave(arguments)).sum(axis=0) * (erfa.DAS2R if name in ANGLES else 1)


def mean(dates: Dates, of_date: bool, constants: str) -> Elements:
    """Return the elements of section 3.4."""
    return _elements(_mean_values(dates, of_date, constants))


def osculating(dates: Dates, of_date: bool, constants: str) -> Elements:
    """Add Table 4 to the mean elements, and Table 5 as well on the ecliptic J2000."""
    values = _mean_values(dates, of_date, constants)
    arguments = delaunay(dates, constants)
    for name, rows in simon_moon.PERIODIC.items():
        table = np.array(rows)
        values[name] += _sum_terms(name, table[:, :1], table[:, 1:] @ arguments)
    if not of_date:
        t = dates.centuries
        d_f_psi = np.array([arguments[0], arguments[3], angle_polynomial(simon_moon.PSI, t)])
        for name, rows in simon_moon.COMPLEMENTS.items():
            table = np.array(rows)
            amplitudes = table[:, :1] * t ** table[:, 1:2]
            values[name] += _sum_terms(name, amplitudes, table[:, 2:] @ d_f_psi)
    return _elements(values)
