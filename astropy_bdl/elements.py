"""Mean and approximate orbital elements, from Simon et al. (1994), Laskar (1986) and Standish."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import astropy.units as u
import numpy as np
from astropy.coordinates import BaseCoordinateFrame
from astropy.time import Time

from . import frames
from ._bridge.checks import choose
from ._bridge.models import choose_body
from ._bridge.time import Instants
from ._orbital_elements import OrbitalElements, from_rows
from .core.ephemeris.models import EPHEMERIDES, FULL_SPAN
from .core.math.dates import Dates
from .core.math.kepler import Elements
from .core.theories import lunar_elements, mean_elements
from .core.theories.mean_elements import EMB
from .core.theories.precession import SIMON
from .tables import laskar, simon_moon, simon_planets, standish

__all__ = ["DelaunayArguments", "OrbitalElements", "approximate", "delaunay", "mean"]

_SIMON_BODIES = ("moon", "earth", *simon_planets.J2000)
_MEAN_BODIES = {"simon1994": _SIMON_BODIES, "laskar1986": ("earth", *laskar.SECULAR)}
_APPROXIMATE_BODIES = {
    "simon1994": _SIMON_BODIES,
    "simon1994-short": _SIMON_BODIES[1:],
    "standish": ("earth", *standish.TABLE_1),
    "standish-long": ("earth", *standish.TABLE_2A),
}
_APPROXIMATE: dict[str, Callable[[str, Dates], Elements]] = {
    "simon1994": mean_elements.simon_approximate,
    "simon1994-short": partial(mean_elements.simon_approximate, long_form=False),
    "standish": partial(mean_elements.standish_approximate, long_form=False),
    "standish-long": partial(mean_elements.standish_approximate, long_form=True),
}


def mean(
    body: str,
    time: Time,
    *,
    of_date: bool = False,
    model: str = "simon1994",
    constants: str | None = None,
    mixed_terms: bool = False,
) -> OrbitalElements:
    """Return mean elements: the secular part of an orbit, without its periodic terms.

    They describe an orbit, and give poor positions: a degree off for Saturn, two for the Moon. In
    Simon et al. ``k, h, q, p`` have polynomials of their own, which agree with the classical
    variables only to the order of the expansion.

    Parameters
    ----------
    body : str
        ``"moon"``, or ``"mercury"`` to ``"neptune"``. ``"earth"`` means the Earth-Moon barycentre.
    time : `~astropy.time.Time`
        Of any shape and scale, from -4000 to 8000. The polynomials are in TDB.
    of_date : bool, optional
        Refer the elements to the mean ecliptic and equinox of date, and not of J2000. Beyond 1000
        years from J2000 the printed polynomials give way to the J2000 elements, rotated.
    model : {"simon1994", "laskar1986"}, optional
        Sections 3.4, 5.8 and 5.9 of Simon et al.; or Laskar's Table 5, for Mercury to Mars.
    constants : {"1992", "1992-iau1976", "elp2000"}, optional
        For the Moon, the set of section 3.4: b.1 and b.3 (the default); b.1 and b.2; a.1 and a.2.
    mixed_terms : bool, optional
        For Laskar, add Table 6 to the mean longitudes of the Earth and Mars.

    Returns
    -------
    OrbitalElements
        Heliocentric, or geocentric for the Moon. Elements of date that were published with the IAU
        1976 precession are in a ``LaskarEcliptic`` frame: Laskar's, those of Jupiter to Neptune,
        and the Moon's sets a.2 and b.2. The others are in an ``EclipticOfDate`` frame.
    """
    model = choose("model", model, _MEAN_BODIES)
    body = _orbiting_body(body, model, _MEAN_BODIES, constants)
    if mixed_terms and model != "laskar1986":
        raise ValueError("mixed_terms=True needs model='laskar1986'.")
    instants = Instants(time).check(f"The model {model!r}", FULL_SPAN)
    if body == "moon":
        return _lunar(lunar_elements.mean, instants, of_date, constants)
    if model == "simon1994":
        elements = partial(mean_elements.simon_mean, body, of_date=of_date)
    else:
        elements = partial(
            mean_elements.laskar_mean, body, of_date=of_date, mixed_terms=mixed_terms
        )
    frame: type[BaseCoordinateFrame] = frames.HeliocentricDynamicalEcliptic
    if of_date:
        is_iau_1976 = model == "laskar1986" or body in simon_planets.OUTER_PLANETS
        frame = (
            frames.HeliocentricLaskarEcliptic if is_iau_1976 else frames.HeliocentricEclipticOfDate
        )
    return _evaluate(elements, instants, frame, body)


def approximate(
    body: str,
    time: Time,
    *,
    model: str = "simon1994",
    of_date: bool = False,
    constants: str | None = None,
) -> OrbitalElements:
    """Return elements whose ``to_skycoord()`` is an approximate position.

    Planets are good to between 5 and 1300 arcseconds, and the Moon to a third of a degree; see
    :doc:`/accuracy`.

    Parameters
    ----------
    body : str
        As for `mean`. Standish has Pluto, and only ``"simon1994"`` has the Moon.
    time : `~astropy.time.Time`
        Of any shape and scale. The polynomials are in TDB.
    model : {"simon1994", "simon1994-short", "standish", "standish-long"}, optional
        Simon et al., eqs. 18 and 19 (1000 to 3000, equal to `erfa.plan94`), with the Moon's
        osculating elements of section 4; eq. 18 alone (1800 to 2050); Standish's Table 1 (1800 to
        2050); or his Tables 2a and 2b (-3000 to 3000).
    of_date : bool, optional
        Refer the elements to the mean ecliptic and equinox of date, and not of J2000.
    constants : {"1992", "1992-iau1976", "elp2000"}, optional
        For the Moon, as for `mean`.

    Returns
    -------
    OrbitalElements
        Heliocentric, or geocentric for the Moon.
    """
    model = choose("model", model, _APPROXIMATE)
    body = _orbiting_body(body, model, _APPROXIMATE_BODIES, constants)
    span = EPHEMERIDES["standish" if model == "simon1994-short" else model].span
    instants = Instants(time).check(f"The model {model!r}", span)
    if body == "moon":
        return _lunar(lunar_elements.osculating, instants, of_date, constants)

    def elements(dates: Dates) -> Elements:
        fixed = _APPROXIMATE[model](body, dates)
        return fixed.rotated(SIMON.ecliptic(dates.millennia)) if of_date else fixed

    frame = frames.HeliocentricEclipticOfDate if of_date else frames.HeliocentricDynamicalEcliptic
    return _evaluate(elements, instants, frame, body)


class DelaunayArguments(NamedTuple):
    """The arguments of the lunar theory, from 0 to 360 degrees."""

    D: u.Quantity
    """The Moon's mean elongation from the Sun."""
    l_prime: u.Quantity
    """The Sun's mean anomaly."""
    l: u.Quantity
    """The Moon's mean anomaly."""
    F: u.Quantity
    """The Moon's mean argument of latitude."""


def delaunay(time: Time, *, constants: str = "1992") -> DelaunayArguments:
    """Return the Delaunay arguments of section 3.5 of Simon et al. (1994).

    Parameters
    ----------
    time : `~astropy.time.Time`
        Of any shape and scale, from -4000 to 8000. The polynomials are in TDB.
    constants : {"1992", "1992-iau1976", "elp2000"}, optional
        Set b, which equals `erfa.fad03` and its kin, or set a for ``"elp2000"``.

    Returns
    -------
    DelaunayArguments
        They depend on no frame.
    """
    constants = choose("constants", constants, simon_moon.OF_DATE)
    instants = Instants(time).check("The model 'simon1994'", FULL_SPAN)
    radians = instants.evaluate(lambda dates: lunar_elements.delaunay(dates, constants).T)
    return DelaunayArguments(
        *instants.quantity(np.degrees(np.moveaxis(radians, -1, 0)) % 360, u.deg)
    )


def _orbiting_body(
    body: str, model: str, bodies: dict[str, tuple[str, ...]], constants: str | None
) -> str:
    body = choose_body(body, "model", model, bodies)
    if constants is not None and body != "moon":
        raise ValueError(f"constants= is for the Moon alone: leave it out for {body}.")
    return EMB if body == "earth" else body


def _lunar(
    function: Callable[[Dates, bool, str], Elements],
    instants: Instants,
    of_date: bool,
    constants: str | None,
) -> OrbitalElements:
    name = "1992" if constants is None else choose("constants", constants, simon_moon.OF_DATE)
    frame: type[BaseCoordinateFrame] = frames.GeocentricDynamicalEcliptic
    if of_date:
        frame = (
            frames.GeocentricEclipticOfDate if name == "1992" else frames.GeocentricLaskarEcliptic
        )
    return _evaluate(lambda dates: function(dates, of_date, name), instants, frame, "moon")


def _evaluate(
    function: Callable[[Dates], Elements],
    instants: Instants,
    frame: type[BaseCoordinateFrame],
    body: str,
) -> OrbitalElements:
    rows = instants.evaluate(lambda dates: np.column_stack(function(dates)))
    return from_rows(instants, rows, frame, body)
