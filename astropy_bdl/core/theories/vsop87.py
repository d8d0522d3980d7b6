"""The series of VSOP87, as `Terms`."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from ... import tables
from ...tables import simon_planets
from ...tables.simon_precession import IAU_1976_MASSES
from ..math.dates import DateFunction, Dates, rate_of
from ..math.kepler import Elements, orbit_gm
from ..math.series import Terms
from ..math.vectors import wrapped
from .mean_elements import EMB

PLANETS = ("mercury", "venus", "earth", "mars", "jupiter", "saturn", "uranus", "neptune")
# Table 1 of the paper.
BODIES = {
    "elements": tuple(EMB if name == "earth" else name for name in PLANETS),
    "A": (*PLANETS, EMB),
    "B": PLANETS,
    "C": PLANETS,
    "D": PLANETS,
    "E": ("sun", *PLANETS),
}
# Section 3: the years within which the authors give 1 arcsecond. The Sun is seen from the Earth.
SPANS = {
    **dict.fromkeys(("sun", "mercury", "venus", "earth", EMB, "mars"), (-2000, 6000)),
    **dict.fromkeys(("jupiter", "saturn"), (0, 4000)),
    **dict.fromkeys(("uranus", "neptune"), (-4000, 8000)),
}
# Each version's variables in the files' order: a length, an angle or a pure number.
KINDS = {"elements": "lannnn", "A": "lll", "B": "aal", "C": "lll", "D": "aal", "E": "lll"}


def make_terms(variable: np.ndarray, power: np.ndarray, *abc: np.ndarray) -> Terms:
    """Return the terms ``T**power * A * cos(B + C * T)``."""
    a, b, c = abc
    return Terms(variable, power, a * np.exp(1j * b), c[None])


def shipped_terms(version: str, body: str) -> Terms:
    """Return a series of versions A to D, or build one of version E as section 4.5 does."""
    if version == "E":
        sun = _published_sun()
        return sun if body == "sun" else Terms.sum(sun, shipped_terms("A", body))
    rows, frequencies = tables.load(f"vsop87{version.lower()}", body, f"{body}.frequencies")
    variable, power, a, b, index = rows
    return make_terms(variable, power, a / 1e11, b / 1e11, frequencies[index])


def barycentric_sun(masses: Mapping[str, float]) -> Terms:
    """Return the Sun's motion about the barycentre, given its mass over each planet's."""
    total = 1 + sum(1 / ratio for ratio in masses.values())
    return Terms.sum(
        *(shipped_terms("A", name).scaled(-1 / (ratio * total)) for name, ratio in masses.items())
    )


@lru_cache(1)
def _published_sun() -> Terms:
    return barycentric_sun(IAU_1976_MASSES)


def mean_distance(body: str) -> float:
    """Return the length in au that turns an angle into a distance; 1 for the Sun."""
    return 1.0 if body == "sun" else simon_planets.J2000[EMB if body == "earth" else body]["a"][0]


def truncated(terms: Terms, version: str, body: str, precision: float) -> Terms:
    """Drop the terms below an angle, or below that angle at the body's mean distance."""
    scale = np.array([mean_distance(body) if kind == "l" else 1.0 for kind in KINDS[version]])
    # The margin keeps a term that equals the limit, whichever way its modulus was rounded.
    return terms[np.abs(terms.amplitude) >= precision * scale[terms.variable] * (1 - 1e-14)]


def truncation_errors(whole: Terms, kept: Terms, variables: int) -> np.ndarray:
    """Return the bound of section 6, ``2 * sqrt(n) * A``, for each variable at J2000."""
    errors = np.zeros(variables)
    for variable in range(variables):
        every, left = (
            np.abs(terms.amplitude[(terms.variable == variable) & (terms.power == 0)])
            for terms in (whole, kept)
        )
        errors[variable] = 2 * np.sqrt(len(left)) * left.min() if len(left) else every.sum()
    return errors


def elements_from_rectangular(series: DateFunction, body: str, dates: Dates) -> np.ndarray:
    """Return a, lambda, k, h, q, p and their rates, from the position and velocity of version A."""

    def elements(when: Dates) -> np.ndarray:
        return np.column_stack(Elements.from_state(series(when), orbit_gm(body)).equinoctial)

    values = elements(dates)

    def change(when: Dates) -> np.ndarray:
        return wrapped(elements(when) - np.tile(values, (4, 1)))

    return np.hstack([values, rate_of(change, dates, step_days=0.25)])
