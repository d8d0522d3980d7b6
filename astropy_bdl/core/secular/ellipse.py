"""One planet's position and momentum, in powers of its eccentricity and inclination.

The polynomials are in ``X exp(-i lambda)`` and ``Y exp(-i lambda)``, which leaves the mean
longitude lambda in one overall factor.
"""

from functools import cache
from typing import NamedTuple

from .polynomials import DEGREE, Polynomial, charges, one_planets_variables


class Vector(NamedTuple):
    """A vector with ``x + iy = U exp(i lambda)``, and the height V."""

    U: Polynomial
    V: Polynomial


@cache
def position() -> Vector:
    """Return the position, in units of the semi-major axis."""
    x, y = one_planets_variables()
    phi = 1 - x * x.conj() / 2  # sqrt(1 - e**2)
    z, zeta = x * ((1 + phi) / 2) ** 0.5, y * phi**-0.5

    # Kepler's equation, for the eccentric longitude less the mean one. A pass gains one degree.
    lead = 0 * z
    for _ in range(DEGREE):
        lead = (z.conj() * (1j * lead).exp()).imag
    turn = (1j * lead).exp()
    in_plane = (1 + phi) * turn / 2 + z * z * turn.conj() * (1 + phi) ** -1 / 2 - z

    cos_squared = 1 - zeta * zeta.conj()  # of half the inclination
    return Vector(
        U=cos_squared * in_plane + zeta * zeta * in_plane.conj(),
        V=2 * cos_squared**0.5 * (in_plane * zeta.conj()).imag,
    )


@cache
def momentum() -> Vector:
    """Return the momentum in units of Lambda / a, which is the position's derivative by lambda."""
    place = position()
    charge = charges(place.U.monomials.exponents)[:, None]
    return Vector(place.U * (1j * (1 - charge)), place.V * (-1j * charge))


@cache
def radius_squared() -> Polynomial:
    """Return the square of the distance from the Sun, in units of the semi-major axis."""
    place = position()
    return place.U * place.U.conj() + place.V * place.V
