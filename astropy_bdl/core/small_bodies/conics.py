"""Motion under the Sun alone, by universal variables: one set of formulae for every conic.

Lengths are in au, times in days and angles in radians. The universal anomaly is counted from the
periapsis; on an ellipse it is the eccentric anomaly times the square root of a.
"""

import math

import erfa
import numpy as np
from numpy.polynomial.polynomial import polyval

from ..math.dates import TURN

SUN_GM = 2.9591220828411956e-4  # DE440
_ROOT_GM = math.sqrt(SUN_GM)
# From ICRS axes to the ecliptic of JPL and the MPC, which is not the dynamical one.
ECLIPTIC = erfa.rx(84381.448 * erfa.DAS2R, np.eye(3))
_STUMPFF_SERIES = np.array([[1 / math.factorial(2 * k + n) for n in (2, 3)] for k in range(9)])


def _stumpff(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return (1 - cos x) / x^2 and (x - sin x) / x^3, where z = x^2 may be negative."""
    c2, c3 = polyval(-np.clip(z, -1, 1), _STUMPFF_SERIES)
    for rows, cosine, sine in ((z > 1, np.cos, np.sin), (z < -1, np.cosh, np.sinh)):
        if rows.any():
            x = np.sqrt(np.abs(z[rows]))
            c2[rows], c3[rows] = (1 - cosine(x)) / z[rows], (x - sine(x)) / (x * z[rows])
    return c2, c3


def mean_motion(q: np.ndarray, e: np.ndarray) -> np.ndarray:
    """Return it in radians a day; zero for a parabola."""
    return _ROOT_GM * np.abs((1 - e) / q) ** 1.5


def period(q: np.ndarray, e: np.ndarray) -> np.ndarray:
    """Return it in days; infinite for an open orbit."""
    return np.divide(TURN, mean_motion(q, e), out=np.full(np.shape(q), np.inf), where=e < 1)


def since_nearest_periapsis(q: np.ndarray, e: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Take whole periods from the days since a periapsis."""
    length = period(q, e)
    return days - np.rint(days / length) * np.where(e < 1, length, 0)


def _anomaly(q: np.ndarray, e: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Solve Kepler's equation by Laguerre's method, starting from the parabola's solution."""
    days = since_nearest_periapsis(q, e, days)
    goal, inverse_a = _ROOT_GM * np.abs(days), (1 - e) / q
    scale = np.sqrt(2 * q / np.maximum(e, 1e-9))
    x = 2 * scale * np.sinh(np.arcsinh(1.5 * goal / (q * scale)) / 3)
    if (is_open := e > 1).any():  # far out on a hyperbola, that start would overflow
        root = np.sqrt(-inverse_a[is_open])
        bound = np.arcsinh((goal[is_open] * root**3 + x[is_open] * root) / e[is_open]) / root
        x[is_open] = np.minimum(x[is_open], bound)
    for _ in range(40):
        z = inverse_a * x * x
        c2, c3 = _stumpff(z)
        excess, slope = x * (q + e * x * x * c3) - goal, q + e * x * x * c2
        curvature = e * x * (1 - z * c3)
        step = 5 * excess / (slope + np.sqrt(np.abs(16 * slope**2 - 20 * excess * curvature)))
        x = x - step
        if not np.any(np.abs(step) > 1e-7 * x):  # the next step would be its cube
            break
    return np.copysign(x, days)


def distance(q: np.ndarray, e: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Return the distance from the Sun, some days after the periapsis."""
    x = _anomaly(q, e, days)
    return q + e * x * x * _stumpff((1 - e) / q * x * x)[0]


def state(
    q: np.ndarray, e: np.ndarray, angles: tuple[np.ndarray, ...], days: np.ndarray
) -> np.ndarray:
    """Return states on ICRS axes. `angles` are the inclination, the node and the argument."""
    x = _anomaly(q, e, days)
    z = (1 - e) / q * x * x
    c2, c3 = _stumpff(z)
    fall, sine, root_p = x * x * c2, x * (1 - z * c3), np.sqrt(q * (1 + e))
    rate = _ROOT_GM / (q + e * fall)
    in_plane = np.array([q - fall, root_p * sine, -rate * sine, rate * root_p * (1 - z * c2)])
    inclination, node, argument = angles
    axes = erfa.ufunc.rz(argument, erfa.ufunc.rx(inclination, erfa.ufunc.rz(node, ECLIPTIC)))
    return (in_plane.T.reshape(-1, 2, 2) @ axes[:, :2]).reshape(-1, 6)


def days_to_true_anomaly(q: np.ndarray, e: np.ndarray, true_anomaly: np.ndarray) -> np.ndarray:
    """Return the days from the periapsis to a true anomaly within half a turn of it."""
    tangent = np.tan(true_anomaly / 2)
    # A parabola's ratio of 1 is the limit of either form.
    y = np.maximum(np.sqrt(np.abs(1 - e) / (1 + e)) * np.abs(tangent), 1e-100)
    ratio = np.where(e > 1, np.arctanh(np.minimum(y, 1 - 1e-16)), np.arctan(y)) / y
    x = 2 * np.sqrt(q / (1 + e)) * tangent * ratio
    return x * (q + e * x * x * _stumpff((1 - e) / q * x * x)[1]) / _ROOT_GM


def shape_of(states: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return q, e and the true anomaly of heliocentric states."""
    position, velocity = states[:, :3], states[:, 3:]
    r, spin = erfa.ufunc.pm(position), erfa.ufunc.pm(erfa.ufunc.pxp(position, velocity))
    p = spin * spin / SUN_GM
    e_cosine, e_sine = p / r - 1, spin * erfa.ufunc.pdp(position, velocity) / (r * SUN_GM)
    e = np.hypot(e_cosine, e_sine)
    return p / (1 + e), e, np.arctan2(e_sine, e_cosine)


def elements_of(states: np.ndarray) -> tuple[np.ndarray, ...]:
    """Undo `state`: return q, e, the three angles and the days since the periapsis."""
    q, e, true_anomaly = shape_of(states)
    position, velocity = states[:, :3] @ ECLIPTIC.T, states[:, 3:] @ ECLIPTIC.T
    x, y, z = erfa.ufunc.pxp(position, velocity).T
    inclination, node = np.arctan2(np.hypot(x, y), z), np.arctan2(x, -y)
    in_plane = erfa.ufunc.rxp(erfa.ufunc.rx(inclination, erfa.ufunc.rz(node, np.eye(3))), position)
    argument = np.arctan2(in_plane[:, 1], in_plane[:, 0]) - true_anomaly
    days = days_to_true_anomaly(q, e, true_anomaly)
    return q, e, inclination, node % TURN, argument % TURN, days
