"""Mean and approximate elements of the planets, from Simon et al., Laskar and Standish."""

from collections.abc import Mapping, Sequence

import erfa
import numpy as np
from numpy.polynomial.polynomial import polyval

from ...tables import laskar, simon_planets, standish
from ..math.dates import Dates, smooth_step
from ..math.kepler import Elements
from ..math.vectors import wrapped
from .precession import LASKAR, SIMON, secular_polynomials

EMB = "earth-moon-barycenter"
# As the tables name them, in the order of `Elements`.
CLASSICAL = ("a", "lambda", "e", "varpi", "i", "node")
VARIABLES = (*CLASSICAL, "k", "h", "q", "p")
ANGLES = ("lambda", "varpi", "i", "node")


def angle_polynomial(coefficients: Sequence[float], t: np.ndarray) -> np.ndarray:
    """Evaluate a polynomial whose constant is in degrees and whose other terms are arcseconds."""
    return np.radians(coefficients[0]) + polyval(t, (0.0, *coefficients[1:])) * erfa.DAS2R


def evaluate(polynomials: Mapping[str, Sequence[float]], t: np.ndarray) -> dict[str, np.ndarray]:
    """Evaluate a table of Simon et al."""
    return {
        name: angle_polynomial(row, t) if name in ANGLES else polyval(t, row)
        for name, row in polynomials.items()
    }


def _in_own_plane(elements: Elements) -> Elements:
    """Zero the Earth's tilt to the ecliptic of date, which rounding leaves at 1e-10."""
    zero = np.zeros_like(elements.a)
    return elements._replace(i=zero, node=zero, q=zero, p=zero)


def simon_mean(planet: str, dates: Dates, of_date: bool) -> Elements:
    """Return the elements of section 5.8, or of 5.9."""
    t = dates.millennia
    values = evaluate(simon_planets.J2000[planet], t)
    fixed = Elements(*(values[name] for name in VARIABLES))
    if not of_date:
        return fixed

    precession = LASKAR if planet in simon_planets.OUTER_PLANETS else SIMON
    rotated = fixed.rotated(precession.ecliptic(t))
    printed = values | evaluate(simon_planets.OF_DATE[planet], t)
    # The printed polynomials expand the rotation in powers of t, and are 0.003 off by |t| = 6.
    weight = smooth_step(np.abs(t), 1, 2)
    blended = []
    for name, far in zip(VARIABLES, rotated, strict=True):
        gap = far - printed[name]
        blended.append(printed[name] + weight * (wrapped(gap) if name in ANGLES else gap))
    return _in_own_plane(Elements(*blended)) if planet == EMB else Elements(*blended)


def laskar_mean(planet: str, dates: Dates, of_date: bool, mixed_terms: bool) -> Elements:
    """Return the elements of Table 5, and optionally add Table 6."""
    t = dates.millennia
    longitude, k, h, q, p = polyval(t, secular_polynomials(planet))
    if mixed_terms and planet in laskar.MIXED:
        earth, mars = (polyval(t, secular_polynomials(name)[:2, 0]) for name in (EMB, "mars"))
        argument = 4 * earth - 8 * mars + 3 * polyval(t / 10, laskar.JUPITER_LONGITUDE)
        cosine, sine = (1e-10 * polyval(t / 10, row) for row in laskar.MIXED[planet])
        longitude += cosine * np.cos(argument) + sine * np.sin(argument)
    a = polyval(t / 10, laskar.SEMI_MAJOR_AXES[planet])
    elements = Elements.from_equinoctial(a, longitude, k, h, q, p)
    if not of_date:
        return elements
    elements = elements.rotated(LASKAR.ecliptic(t))
    return _in_own_plane(elements) if planet == EMB else elements


def simon_approximate(planet: str, dates: Dates, long_form: bool = True) -> Elements:
    """Return the elements of eq. 18, with the complements of eq. 19 in the long form."""
    t = dates.millennia
    table = simon_planets.J2000[planet]
    values = evaluate({name: table[name][: 3 if long_form else 2] for name in CLASSICAL}, t)
    for name, rows in simon_planets.PERIODIC[planet].items():
        multiple, cosine, sine = np.array(rows if long_form else rows[:8], float).T
        argument = np.outer(t, multiple * simon_planets.MU)
        terms = 1e-7 * (cosine * np.cos(argument) + sine * np.sin(argument))
        values[name] += terms[:, :8].sum(axis=1) + t * terms[:, 8:].sum(axis=1)
    return Elements.from_classical(*values.values())


def standish_approximate(planet: str, dates: Dates, long_form: bool) -> Elements:
    """Return the elements of Table 1, or of Tables 2a and 2b."""
    t = dates.centuries
    a, e, *degrees = polyval(t, (standish.TABLE_2A if long_form else standish.TABLE_1)[planet])
    i, longitude, varpi, node = np.radians(degrees)
    if long_form and planet in standish.TABLE_2B:
        b, c, s, f = np.radians(standish.TABLE_2B[planet])
        longitude += b * t * t + c * np.cos(f * t) + s * np.sin(f * t)
    return Elements.from_classical(a, longitude, e, varpi, i, node)
