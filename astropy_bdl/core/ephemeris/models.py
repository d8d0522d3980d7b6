"""The ephemerides that ``ephemeris=`` names."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...tables import elp_constants
from ...tables.simon_precession import IAU_1976_MASSES
from ..math.dates import DateFunction, Dates, rate_of
from ..math.kepler import MOON_MASS_FRACTION, Elements
from ..math.segments import Interpolated
from ..theories import axes, elp2000, lunar_elements, mean_elements, vsop87
from ..theories.mean_elements import EMB
from . import refit
from .orbits import (
    MOON_GRID,
    PLANET_GRID,
    Ephemeris,
    as_published,
    from_ecliptic,
    from_moving_axes,
    series_orbit,
)

BODIES = ("sun", "moon", EMB, *vsop87.PLANETS, "pluto")
FULL_SPAN = (-4000, 8000)


def _published(body: str) -> DateFunction:
    if body != "moon":
        return series_orbit(vsop87.shipped_terms("E" if body == "sun" else "A", body))
    terms = elp2000.lunar_terms(elp2000.shipped_files(), elp2000.DE200)
    moon = elp2000.Moon.from_theory(*terms, elp_constants.ARGUMENTS)
    return as_published(lambda d: from_moving_axes(moon(d), axes.departure_point, d), MOON_GRID)


def _keplerian(
    planets: Callable[[str, Dates], Elements], has_moon: bool, body: str
) -> DateFunction:
    """Return an orbit from elements. Its velocity is the derivative of its position."""

    def position(name: str, dates: Dates) -> np.ndarray:
        if name == "sun":
            moments = sum(position(key, dates) / ratio for key, ratio in IAU_1976_MASSES.items())
            return -np.asarray(moments) / (1 + sum(1 / ratio for ratio in IAU_1976_MASSES.values()))
        if name == "earth":
            offset = MOON_MASS_FRACTION * position("moon", dates) if has_moon else 0.0
            return position(EMB, dates) - offset
        if name == "moon":
            return lunar_elements.osculating(dates, False, "1992").state(1.0)[:, :3]
        return planets(name, dates).state(1.0)[:, :3]

    def state(dates: Dates) -> np.ndarray:
        velocity = rate_of(partial(position, body), dates, step_days=0.05)
        return from_ecliptic(np.hstack([position(body, dates), velocity]))

    return Interpolated(state, PLANET_GRID) if body == "sun" else state


def _standish(span: tuple[int, int], long_form: bool) -> Ephemeris:
    planets = partial(mean_elements.standish_approximate, long_form=long_form)
    return Ephemeris(span, _all_but("moon"), partial(_keplerian, planets, False))


def _all_but(missing: str) -> tuple[str, ...]:
    return tuple(body for body in BODIES if body != missing)


EPHEMERIDES = {
    "refit": refit.Refit(FULL_SPAN, BODIES, refit.Motion),
    "published": Ephemeris(
        vsop87.SPANS["jupiter"], _all_but("pluto"), _published, vsop87.SPANS | {"moon": FULL_SPAN}
    ),
    "simon1994": Ephemeris(
        (1000, 3000), _all_but("pluto"), partial(_keplerian, mean_elements.simon_approximate, True)
    ),
    "standish": _standish((1800, 2050), long_form=False),
    "standish-long": _standish((-3000, 3000), long_form=True),
}
DEFAULT = "refit"
