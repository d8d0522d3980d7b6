"""Precession models. Times are Julian millennia from J2000.

Matrices are built from the motion of the ecliptic, the general precession and the obliquity,
always through J2000. The truncated polynomials for zeta, z and theta, or for another fixed epoch,
are 10 to 500 times worse at the ends of the span.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

import erfa
import numpy as np
from numpy.polynomial.polynomial import polyval, polyval2d

from ...tables import laskar, simon_precession
from ..math.vectors import rotation_zxz, tilted_axes, transpose, wrapped

Angles = dict[str, np.ndarray]
TimeFunction = Callable[[np.ndarray], np.ndarray]

# Over a shorter interval, two planes are too nearly parallel for their node to be read off.
SHORTEST_INTERVAL = 1e-4


class Precession(ABC):
    """The mean ecliptic, equator and equinox as functions of time."""

    @abstractmethod
    def ecliptic(self, t: np.ndarray) -> np.ndarray:
        """Matrix from the ecliptic and equinox J2000 to those of date."""

    @abstractmethod
    def obliquity(self, t: np.ndarray) -> np.ndarray:
        """Mean obliquity of date."""

    @abstractmethod
    def angles(self, date: np.ndarray, epoch: np.ndarray) -> Angles:
        """Return every precession angle from the fixed epoch to the date."""

    def equator(self, t: np.ndarray) -> np.ndarray:
        """Matrix from the ecliptic and equinox J2000 to the equator and equinox of date."""
        return erfa.rx(-self.obliquity(t), self.ecliptic(t))


class SimonPrecession(Precession):
    """Eq. 6 of Simon et al., corrected by eqs. 7 and 9 for `changes` keyed by their symbols."""

    def __init__(self, changes: Mapping[str, float]) -> None:
        self._coefficients = {}
        for name, rows in simon_precession.ANGLES.items():
            arcseconds = np.zeros((7, 6))
            for power, row in rows.items():
                arcseconds[power, : len(row)] = row
            for powers, derivatives in simon_precession.DERIVATIVES[name].items():
                for symbol, derivative in derivatives.items():
                    arcseconds[powers] += derivative * changes.get(symbol, 0.0)
            self._coefficients[name] = arcseconds * erfa.DAS2R

    def _from_j2000(self, name: str, t: np.ndarray) -> np.ndarray:
        return polyval(t, self._coefficients[name][:, 0])

    def ecliptic(self, t: np.ndarray) -> np.ndarray:
        """Matrix from the ecliptic and equinox J2000 to those of date."""
        node, tilt, precession = (self._from_j2000(name, t) for name in ("Pi_A", "pi_A", "p_A"))
        return rotation_zxz(node, tilt, -node - precession)

    def obliquity(self, t: np.ndarray) -> np.ndarray:
        """Mean obliquity of date."""
        return self._from_j2000("epsilon_A", t)

    def angles(self, date: np.ndarray, epoch: np.ndarray) -> Angles:
        """Return the published polynomials' values."""
        return {name: polyval2d(date - epoch, epoch, c) for name, c in self._coefficients.items()}


class LaskarPrecession(Precession):
    """The ecliptic of Laskar's Table 5, with a general precession and an obliquity."""

    def __init__(self, accumulated: TimeFunction, obliquity: TimeFunction) -> None:
        self._accumulated = accumulated
        self._obliquity = obliquity

    def ecliptic(self, t: np.ndarray) -> np.ndarray:
        """Matrix from the ecliptic and equinox J2000 to those of date."""
        return erfa.rz(-self._accumulated(t), departure_point_axes(t))

    def obliquity(self, t: np.ndarray) -> np.ndarray:
        """Mean obliquity of date."""
        return self._obliquity(t)

    def angles(self, date: np.ndarray, epoch: np.ndarray) -> Angles:
        """Read the angles off the matrices."""
        angles = self._angles_of_matrices(date, epoch)
        is_short = np.abs(date - epoch) < SHORTEST_INTERVAL
        start = epoch[is_short]
        before = self._angles_of_matrices(start - SHORTEST_INTERVAL, start)
        after = self._angles_of_matrices(start + SHORTEST_INTERVAL, start)
        offset = (date[is_short] - start) / SHORTEST_INTERVAL
        for name in ("Pi_A", "zeta_A", "z_A"):
            middle = (after[name] + before[name]) / 2
            angles[name][is_short] = middle + offset * (after[name] - middle)
        return angles

    def _angles_of_matrices(self, date: np.ndarray, epoch: np.ndarray) -> Angles:
        def entries(matrix: np.ndarray) -> np.ndarray:
            return np.moveaxis(matrix, 0, -1)

        from_epoch = transpose(self.ecliptic(epoch))
        ecliptic = entries(self.ecliptic(date) @ from_epoch)
        mixed = entries(self.equator(date) @ from_epoch)
        equator = entries(self.equator(date) @ transpose(self.equator(epoch)))
        # The tilts change sign with the interval, so that the nodes stay continuous.
        sign = np.where(date < epoch, -1.0, 1.0)
        near = self._accumulated(date) - self._accumulated(epoch)
        general = np.arctan2(ecliptic[1, 0] - ecliptic[0, 1], ecliptic[0, 0] + ecliptic[1, 1])
        return {
            "sin_pi_sin_Pi": ecliptic[2, 0],
            "sin_pi_cos_Pi": -ecliptic[2, 1],
            "pi_A": sign * np.arctan2(np.hypot(*ecliptic[2, :2]), ecliptic[2, 2]),
            "Pi_A": np.pi + np.arctan2(-sign * ecliptic[2, 0], sign * ecliptic[2, 1]),
            "p_A": near + wrapped(general - near),
            "theta_A": sign * np.arctan2(np.hypot(*equator[2, :2]), equator[2, 2]),
            "zeta_A": np.arctan2(-sign * equator[2, 1], sign * equator[2, 0]),
            "z_A": np.arctan2(-sign * equator[1, 2], -sign * equator[0, 2]),
            "epsilon_A": self.obliquity(date),
            "omega_A": np.arctan2(np.hypot(*mixed[2, :2]), mixed[2, 2]),
            "psi_A": near + wrapped(np.arctan2(mixed[2, 0], mixed[2, 1]) - near),
            "chi_A": np.arctan2(-mixed[0, 2], -mixed[1, 2]),
        }


def secular_polynomials(planet: str) -> np.ndarray:
    """Return Laskar's Table 5 per millennium: a row a power, with columns lambda, k, h, q, p."""
    rows = np.array(laskar.SECULAR[planet], float)
    return rows * 1e-10 / 10.0 ** np.arange(len(rows))[:, None]


_ECLIPTIC_Q_P = secular_polynomials("earth-moon-barycenter")[:, 3:]


def departure_point_axes(t: np.ndarray, degree: int = 10) -> np.ndarray:
    """Matrix from the ecliptic J2000 onto the ecliptic of date, turning about their node."""
    return tilted_axes(*polyval(t, _ECLIPTIC_Q_P[: degree + 1]))


def _table_8(arcseconds: tuple[float, ...]) -> TimeFunction:
    return lambda t: polyval(t / 10, arcseconds) * erfa.DAS2R


SIMON = SimonPrecession({})
LASKAR = LaskarPrecession(_table_8(laskar.PRECESSION), _table_8(laskar.OBLIQUITY))
