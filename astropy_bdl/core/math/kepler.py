"""Kepler's equation, and elliptic elements to and from a state."""

from typing import NamedTuple

import erfa
import numpy as np

from ...tables import laskar, simon_moon
from ...tables.simon_precession import IAU_1976_MASSES
from .vectors import tilt_of, tilted_axes, transpose, wrapped

SUN_GM = laskar.GAUSS_K**2
MOON_MASS_FRACTION = simon_moon.MOON_OVER_EARTH_MASS / (1 + simon_moon.MOON_OVER_EARTH_MASS)


def orbit_gm(body: str) -> float:
    """Return G times the masses of a body and its primary, in au^3/day^2."""
    if body == "moon":
        return simon_moon.EARTH_GM / (1 - MOON_MASS_FRACTION) * erfa.DAYSEC**2 / erfa.DAU**3
    system = "earth-moon-barycenter" if body == "earth" else body
    return SUN_GM * (1 + 1 / IAU_1976_MASSES.get(system, np.inf))


def eccentric_anomaly(mean_anomaly: np.ndarray, e: np.ndarray) -> np.ndarray:
    """Solve ``E - e sin E = M`` for 0 <= e < 1, by Newton's method from Danby's first guess."""
    reduced = wrapped(mean_anomaly)
    anomaly = reduced + 0.85 * e * np.sign(reduced)
    for _ in range(60):
        step = (anomaly - e * np.sin(anomaly) - reduced) / (1 - e * np.cos(anomaly))
        anomaly = anomaly - step
        if not np.any(np.abs(step) > 1e-11):
            break
    return anomaly + (mean_anomaly - reduced)


class Elements(NamedTuple):
    """Both sets of elliptic variables, with a in au. Positions follow the classical set."""

    a: np.ndarray
    longitude: np.ndarray
    e: np.ndarray
    varpi: np.ndarray
    i: np.ndarray
    node: np.ndarray
    k: np.ndarray
    h: np.ndarray
    q: np.ndarray
    p: np.ndarray

    @classmethod
    def from_classical(cls, *values: np.ndarray) -> "Elements":
        """Complete a, mean longitude, e, longitude of periapsis, i and node."""
        a, longitude, e, varpi, i, node = values
        kh, qp = e * np.exp(1j * varpi), np.sin(i / 2) * np.exp(1j * node)
        return cls(a, longitude, e, varpi, i, node, kh.real, kh.imag, qp.real, qp.imag)

    @classmethod
    def from_equinoctial(cls, *values: np.ndarray) -> "Elements":
        """Complete a, mean longitude, k, h, q and p."""
        a, longitude, k, h, q, p = values
        i = 2 * np.arcsin(np.hypot(q, p))
        return cls(a, longitude, np.hypot(k, h), np.arctan2(h, k), i, np.arctan2(p, q), k, h, q, p)

    @classmethod
    def from_state(cls, state: np.ndarray, gm: float | np.ndarray) -> "Elements":
        """Return the osculating elements of a bound orbit."""
        position, velocity = state[..., :3], state[..., 3:]
        momentum = np.cross(position, velocity)
        spin = np.linalg.norm(momentum, axis=-1)
        q, p = tilt_of(momentum / spin[..., None])
        axes = tilted_axes(q, p)
        x, y, _ = np.moveaxis(erfa.rxp(axes, position), -1, 0)
        vx, vy, _ = np.moveaxis(erfa.rxp(axes, velocity), -1, 0)
        r = np.hypot(x, y)
        a = 1 / (2 / r - (vx * vx + vy * vy) / gm)
        k, h = vy * spin / gm - x / r, -vx * spin / gm - y / r
        e_sin_anomaly = (x * vx + y * vy) / np.sqrt(gm * a)
        true_less_eccentric = 2 * np.arctan2(e_sin_anomaly, np.sqrt(1 - k * k - h * h) + r / a)
        longitude = np.arctan2(y, x) - true_less_eccentric - e_sin_anomaly
        return cls.from_equinoctial(a, longitude, k, h, q, p)

    @property
    def equinoctial(self) -> tuple[np.ndarray, ...]:
        """The variables of VSOP87: a, mean longitude, k, h, q, p."""
        return self.a, self.longitude, self.k, self.h, self.q, self.p

    def state(self, gm: float | np.ndarray) -> np.ndarray:
        """Return position and two-body velocity, by the formulae of section 4.1 of VSOP87."""
        a, longitude, k, h, q, p = Elements.from_classical(*self[:6]).equinoctial
        eccentric_longitude = eccentric_anomaly(longitude - self.varpi, self.e) + self.varpi
        cosine, sine = np.cos(eccentric_longitude), np.sin(eccentric_longitude)
        psi = 1 / (1 + np.sqrt(1 - k * k - h * h))
        xx, xy, yy = 1 - h * h * psi, h * k * psi, 1 - k * k * psi
        speed = np.sqrt(gm / a) / (1 - k * cosine - h * sine)
        position = [a * (xx * cosine + xy * sine - k), a * (xy * cosine + yy * sine - h)]
        velocity = [speed * (xy * cosine - xx * sine), speed * (yy * cosine - xy * sine)]
        in_plane = np.moveaxis(np.array([position, velocity]), (0, 1), (-2, -1))
        return (in_plane @ tilted_axes(q, p)[..., :2, :]).reshape(*np.shape(a), 6)

    def rotated(self, matrix: np.ndarray) -> "Elements":
        """Refer the orbit to other axes, keeping the two sets independent of each other."""

        def turn(elements: Elements) -> Elements:
            old = tilted_axes(elements.q, elements.p) @ transpose(matrix)
            q, p = tilt_of(old[..., 2, :])
            x, y, _ = np.moveaxis(erfa.rxp(tilted_axes(q, p), old[..., 0, :]), -1, 0)
            kh = (elements.k + 1j * elements.h) * (x + 1j * y)
            longitude = elements.longitude + np.arctan2(y, x)
            return Elements.from_equinoctial(elements.a, longitude, kh.real, kh.imag, q, p)

        return Elements(*turn(Elements.from_classical(*self[:6]))[:6], *turn(self)[6:])
