"""Rotations and changes of coordinates, on stacks of vectors and states."""

import erfa
import numpy as np

from .dates import TURN, DateFunction, Dates, rate_of


def wrapped(angle: np.ndarray) -> np.ndarray:
    """Bring angles within half a turn of zero."""
    return angle - TURN * np.rint(angle / TURN)


def longitude(vectors: np.ndarray) -> np.ndarray:
    """Return the angle from x toward y, within half a turn of zero."""
    return np.arctan2(vectors[..., 1], vectors[..., 0])


def latitude(vectors: np.ndarray) -> np.ndarray:
    """Return the angle above the xy plane."""
    x, y = vectors[..., 0], vectors[..., 1]
    return np.arctan2(vectors[..., 2], np.sqrt(x * x + y * y))


def transpose(matrix: np.ndarray) -> np.ndarray:
    """Invert a stack of rotations."""
    return np.swapaxes(matrix, -1, -2)


def rotation_zxz(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> np.ndarray:
    """Turn the axes about z, then x, then z."""
    return erfa.rz(third, erfa.rx(second, erfa.rz(first, np.eye(3))))


def tilted_axes(q: np.ndarray, p: np.ndarray) -> np.ndarray:
    """Matrix onto the plane with ``q + ip = sin(i/2) exp(i node)``, turning about the node.

    Its transpose is the matrix of section 8 of the ELP notice, and of section 4.1 of VSOP87.
    """
    c = np.sqrt(1 - p * p - q * q)
    rows = [
        [1 - 2 * p * p, 2 * p * q, -2 * p * c],
        [2 * p * q, 1 - 2 * q * q, 2 * q * c],
        [2 * p * c, -2 * q * c, 1 - 2 * p * p - 2 * q * q],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def tilt_of(pole: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return q and p of the plane with this unit pole."""
    twice_cosine = np.sqrt(2 * (1 + pole[..., 2]))
    return -pole[..., 1] / twice_cosine, pole[..., 0] / twice_cosine


def rotate_state(matrix: np.ndarray, state: np.ndarray) -> np.ndarray:
    """Rotate position and velocity alike, by one matrix or by one a date."""
    return (state.reshape(-1, 2, 3) @ transpose(matrix)).reshape(-1, 6)


def with_inertial_velocity(state: np.ndarray, axes: DateFunction, dates: Dates) -> np.ndarray:
    """Remove from coordinate rates the part that is due to the slow turning of `axes`."""
    spin = axes(dates) @ transpose(rate_of(axes, dates, step_days=1000.0))
    return np.hstack([state[:, :3], state[:, 3:] + erfa.rxp(spin, state[:, :3])])


def spherical_to_cartesian(state: np.ndarray) -> np.ndarray:
    """Convert longitude, latitude, distance and their rates."""
    return erfa.s2pv(*state.T).view(float).reshape(-1, 6)
