"""The planets' masses, as users give them."""

from collections.abc import Iterator, Mapping

import astropy.units as u

from ..tables.simon_precession import IAU_1976_MASSES
from .checks import choose, finite_scalar


def choose_planet(name: str) -> str:
    """Return a planet's name in the tables, where the Earth is the Earth-Moon barycentre."""
    planet = choose("planet", name, ("earth", *IAU_1976_MASSES))
    return "earth-moon-barycenter" if planet == "earth" else planet


def mass_ratios(masses: Mapping[str, float] | None) -> Iterator[tuple[str, str, float]]:
    """Yield each name as given, its planet, and the Sun's mass over the planet's."""
    if masses and not hasattr(masses, "items"):
        raise TypeError(f"masses must be a mapping like {{'jupiter': 1047.3486}}, not {masses!r}.")
    for name, given in (masses or {}).items():
        planet = choose_planet(name)
        if (ratio := finite_scalar(f"The mass of {name}", given, u.one)) <= 1:
            raise ValueError(f"Give the Sun's mass over that of {name}, not {given!r}.")
        yield name, planet, ratio
