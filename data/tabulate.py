"""Tabulate DE440 and DE431 as `core.math.pieces` reads them: ``python -m data.tabulate``."""

import math
from functools import partial
from typing import NamedTuple

import erfa
import numpy as np
from numpy.polynomial import chebyshev

from astropy_bdl.core.math.dates import DateFunction, Dates
from astropy_bdl.core.math.pieces import pack
from astropy_bdl.core.theories.axes import DYNAMICAL_ECLIPTIC
from astropy_bdl.core.theories.mean_elements import EMB
from data import jpl, sources


class Form(NamedTuple):
    """The days in a piece, its coefficients, and the step that they are rounded to."""

    days: int
    coefficients: int
    metres: float


# The days divide DE440's span, and are multiples of those of a kernel's records.
NEAR = {
    "moon": Form(32, 41, 0.2),
    "sun": Form(128, 22, 6),
    "mercury": Form(64, 38, 30),
    "venus": Form(128, 21, 15),
    EMB: Form(128, 31, 6),
    "mars": Form(128, 16, 30),
    "jupiter": Form(5504, 64, 150),
    "saturn": Form(5504, 48, 400),
    "uranus": Form(5504, 20, 1000),
    "neptune": Form(5504, 16, 2000),
    "pluto": Form(5504, 16, 2000),
}
FAR = {
    "sun": Form(2048, 38, 2500),
    "jupiter": Form(4096, 28, 8000),
    "saturn": Form(4096, 24, 12000),
    "uranus": Form(16384, 40, 25000),
    "neptune": Form(16384, 24, 50000),
    "pluto": Form(16384, 24, 50000),
}
# Every date that the package accepts, and room for a search to look beyond it.
FAR_DAYS = 10_300 * erfa.DJY
NEAR_CHUNK_DAYS, FAR_CHUNK_DAYS = 2**15, 2**18
SAMPLES_PER_COEFFICIENT = 2


def basis_of(form: Form) -> np.ndarray:
    """Return the Chebyshev coefficients, by (degree, number), of one step in each number."""
    count = form.coefficients
    # The cubics with a unit value or slope at one end, and no other.
    ends = np.array([[8, 9, 0, -1], [-2, -1, 2, 1], [8, -9, 0, 1], [2, -1, -2, 1]]).T / 16
    ends[:, 1::2] *= count  # a slope shows only near its end, so its step can be larger
    flat_at_ends = chebyshev.chebfromroots([-1, -1, 1, 1])
    inner = np.zeros((count, count - 4))
    for degree, polynomial in enumerate(np.eye(count - 4)):
        inner[: degree + 5, degree] = chebyshev.chebmul(flat_at_ends, polynomial)
    # Orthonormal, so that rounding spreads evenly; in wide floats, so that the ends stay flat.
    inner = inner.astype(np.longdouble)
    for k, column in enumerate(inner.T):
        for _ in range(2):
            column -= inner[:, :k] @ (column @ inner[:, :k])
        column /= np.sqrt(column @ column)
    return np.hstack([np.pad(ends, ((0, count - 4), (0, 0))), inner.astype(float)])


def numbers_of(motion: DateFunction, form: Form, first_day: float, count: int) -> np.ndarray:
    """Return the whole numbers of `count` pieces and a spare one, by (number, piece, axis)."""

    def sample(starts: np.ndarray, x: np.ndarray) -> np.ndarray:
        offsets = np.tile((x + 1) * form.days / 2, len(starts))
        state = motion(Dates(np.repeat(starts, len(x)), offsets)).reshape(len(starts), len(x), 2, 3)
        return state @ DYNAMICAL_ECLIPTIC.T * (erfa.DAU / form.metres)

    starts = first_day + form.days * np.arange(count + 1)
    per_slope = np.array([[1], [form.days / 2 / form.coefficients]])
    knots = np.rint(sample(starts, np.array([-1.0]))[:, 0] * per_slope)
    x = chebyshev.chebpts1(SAMPLES_PER_COEFFICIENT * form.coefficients)
    design = chebyshev.chebvander(x, form.coefficients - 1) @ basis_of(form)
    left = sample(starts[:-1], x)[:, :, 0] - design[:, :4] @ np.hstack([knots[1:], knots[:-1]])
    inner = np.pad(np.rint(np.linalg.pinv(design[:, 4:]) @ left), ((0, 1), (0, 0), (0, 0)))
    return np.hstack([knots, inner]).swapaxes(0, 1).astype(np.int64)


def arrays_of(
    name: str, motion: DateFunction, form: Form, span: tuple[float, float], chunk_days: int
) -> dict[str, np.ndarray]:
    """Return the arrays of a motion over at least a span of days, on pieces that start as DE440."""
    origin = jpl.DE440_DAYS[0]
    first_day = origin + form.days * math.floor((span[0] - origin) / form.days)
    count, per_chunk = math.ceil((span[1] - first_day) / form.days), chunk_days // form.days
    numbers = numbers_of(motion, form, first_day, count)
    arrays = {
        "layout": np.array([first_day, form.days, count, per_chunk]),
        "basis": basis_of(form) * (form.metres / erfa.DAU),
        "axes": DYNAMICAL_ECLIPTIC,
    }
    for chunk, start in enumerate(range(0, count, per_chunk)):
        arrays[str(chunk)] = pack(numbers[:, start : start + per_chunk + 1])
    return {f"{name}.{key}": array for key, array in arrays.items()}


def write(
    table: str, source: jpl.Source, forms: dict[str, Form], span: tuple[float, float], chunk: int
) -> None:
    """Write one table, with about `chunk` days in each chunk."""
    arrays = {}
    for body, form in forms.items():
        arrays |= arrays_of(body, partial(source, body), form, span, chunk)
    np.savez_compressed(sources.TABLES / f"{table}.npz", **arrays)


if __name__ == "__main__":
    write("de440", jpl.de440, NEAR, jpl.DE440_DAYS, NEAR_CHUNK_DAYS)
    write("de431", jpl.faded_de431, FAR, (-FAR_DAYS, FAR_DAYS), FAR_CHUNK_DAYS)
