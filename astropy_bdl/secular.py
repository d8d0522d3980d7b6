"""The planets' orbits and the Earth's seasons over millions of years, from Laskar (1986).

His secular system is the planets' equations of motion, averaged over their revolutions. This module
generates those equations and integrates them from J2000. The elements are mean ones.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import astropy.units as u
import erfa
import numpy as np
from astropy.table import QTable

from ._bridge import ages
from ._bridge.ages import Numbers, When
from ._bridge.checks import finite_scalar, warn
from ._bridge.masks import any_mask
from ._bridge.masses import choose_planet, mass_ratios
from ._bridge.portable import PortableTable
from ._bridge.progress import progress
from ._bridge.time import with_mask
from ._checks import ValidityWarning
from .core.secular.insolation import daily_mean
from .core.secular.recipe import MASS_RATIOS, NAMES, Recipe

if TYPE_CHECKING:
    from .core.secular.collocation import Trajectory
    from .core.secular.model import Model

__all__ = ["LASKAR1986", "System", "earth", "insolation", "orbit"]

_FLUX = u.W / u.m**2
_LIGHTEST = 1e30  # as the Sun's mass over a planet's; the squares of far smaller masses underflow
_PROGRESS_FROM_YEARS = 5e6  # which take about three seconds
_LARGEST_SECOND_ORDER = 0.5  # of the first order; Jupiter's is 0.13


class System:
    """The averaged equations of the eight planets, to degree 5 (Laskar 1986, eq. 6).

    They follow from his Tables 1 and 2, and nothing is fitted. The default's coefficients are
    shipped; any other system takes a few seconds to generate when it is first used. A system keeps
    what it has integrated, may be shared by threads, and pickles as its arguments alone.

    Parameters
    ----------
    masses : mapping of str to float, optional
        For some planets, the Sun's mass over the planet's, in place of the IAU 1976 values. The
        mean motions and the orbits of J2000 stay those of Table 2.
    order : {2, 1}, optional
        The order in the masses.
    relativity, moon : bool, optional
        Include their effects on the perihelia (eqs. 8 to 10). The precession of the Earth's axis
        has both in any case.
    great_inequality : bool, optional
        At the second order, let the giants' perihelia and nodes move during their long-period
        terms. The paper does not. It brings g6 from 27.98 to 28.27 arcsec a year; La2004 has 28.25.

    Notes
    -----
    Masses that make the integration run away are a `ValueError` when the system is used. Those at
    which the second order is over half of the first give a `~astropy_bdl.ValidityWarning`.
    """

    def __init__(
        self,
        masses: Mapping[str, float] | None = None,
        *,
        order: int = 2,
        relativity: bool = True,
        moon: bool = True,
        great_inequality: bool = True,
    ) -> None:
        given: dict[str, float] = {}
        for name, planet, ratio in mass_ratios(masses):
            if given.setdefault(planet, ratio) != ratio:
                raise ValueError(f"masses has two values for {planet}: keep one.")
            if ratio > _LIGHTEST:
                raise ValueError(f"To leave {name} out, give {_LIGHTEST:g}, and not {ratio:g}.")
        if not isinstance(order, int | np.integer) or order not in (1, 2):
            raise ValueError(f"order must be 1 or 2, not {order!r}.")
        self._recipe = Recipe(
            tuple(given.get(*default) for default in zip(NAMES, MASS_RATIOS, strict=True)),
            int(order),
            _switch("relativity", relativity),
            _switch("moon", moon),
            _switch("great_inequality", great_inequality),
        )
        self._built: Model | None = None

    def _arguments(self) -> dict[str, Any]:
        """Return the arguments that are not the defaults."""
        arguments = self._recipe._asdict()
        ratios = zip(NAMES, arguments.pop("mass_ratios"), MASS_RATIOS, strict=True)
        masses = {name: ratio for name, ratio, default in ratios if ratio != default}
        changed = {k: v for k, v in arguments.items() if v != Recipe._field_defaults[k]}
        return {"masses": masses, **changed} if masses else changed

    def __repr__(self) -> str:
        return f"System({', '.join(f'{k}={v!r}' for k, v in self._arguments().items())})"

    def __getstate__(self) -> dict[str, Any]:
        return {"arguments": self._arguments()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        System.__init__(self, **state["arguments"])

    @property
    def _model(self) -> "Model":
        if self._built is None:
            from .core.secular.model import model_of  # its tables take time to build

            self._built = model_of(self._recipe)
        return self._built

    def _check_masses(self) -> None:
        if (share := self._model.second_order_share) > _LARGEST_SECOND_ORDER:
            warn(
                f"With these masses the second order is {share:.0%} of the first, so the third, "
                "which the secular system lacks, is no longer small.",
                ValidityWarning,
            )

    @property
    def terms(self) -> int:
        """How many monomials the sixteen equations have: 153,824 at the second order."""
        return self._model.hamiltonian.terms

    def taylor(self, body: str) -> np.ndarray:
        """Return the Taylor series of a planet's elements at J2000, in the form of Table 5.

        Parameters
        ----------
        body : str
            ``"mercury"`` to ``"neptune"``. ``"earth"`` means the Earth-Moon barycentre.

        Returns
        -------
        `~numpy.ndarray`
            Of shape (11, 5): the factors of t**0 to t**10, with t in 10,000 Julian years of TDB, in
            the mean longitude (radians), k, h, q and p, on the ecliptic J2000.

        Notes
        -----
        The mean longitude is eq. 13, at the first order in the masses. At ``order=2`` that of Mars
        also has the fixed term of eq. 17, as in Table 5. The giants' longitudes lack the drift of
        their axes, which is of the third order and is most of their true terms beyond t.
        """
        planet = NAMES.index(choose_planet(body))
        table = self._model.taylor(planet)
        self._check_masses()
        return table

    def frequencies(self) -> tuple[u.Quantity, u.Quantity]:
        """Return the fundamental frequencies of the perihelia and the nodes.

        Each is the strongest line of one proper mode over the last 20 Myr, which the first call
        takes 10 to 20 s to integrate; a terminal shows its progress. Those of the default are
        within 0.04 arcsec a year of Laskar et al. (2004). The inner planets' wander by more than
        that from span to span.

        Returns
        -------
        g, s : `~astropy.units.Quantity`
            Eight each, in arcseconds per Julian year, in Laskar's order: that of the planets which
            the modes belong to most. ``s[4]``, of the invariable plane, is zero.
        """
        from .core.secular.frequencies import SPAN_YEARS

        _integrate(self._model.orbits, np.array([SPAN_YEARS]))
        g, s = self._model.frequencies() * erfa.DR2AS * (u.arcsec / u.yr)
        self._check_masses()
        return g, s


def _switch(name: str, value: object) -> bool:
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


_DEFAULT = System()

LASKAR1986 = System(great_inequality=False)
"""The system of the paper. Its k, h, q, p are within 2e-5 of Table 5 for 10,000 years."""


def orbit(body: str, when: When, system: System | None = None) -> QTable:
    """Return a planet's mean orbit, on the ecliptic and equinox of J2000.

    Over the last 0.1, 1 and 5 Myr the Earth's e is within 1e-4, 1e-3 and 5e-3 of Laskar et al.
    (2004), and that of Mars within 3e-4, 2e-3 and 8e-3.

    Parameters
    ----------
    body : str
        ``"mercury"`` to ``"neptune"``. ``"earth"`` means the Earth-Moon barycentre.
    when : `~astropy.time.Time` or `~astropy.units.Quantity`
        A time, whose scale makes no difference; or a duration from J2000 such as ``-21 * u.kyr``.
        It may be an array, and must be within 50 Myr of J2000. A positive ``u.ka`` or ``u.Ma``
        is refused, since an age is meant and the future would be given.
    system : `System`, optional
        In place of ``System()``.

    Returns
    -------
    `~astropy.table.QTable`
        ``e``, ``longitude_of_periapsis``, ``inclination`` and ``longitude_of_node``, in degrees,
        and ``k``, ``h``, ``q``, ``p``, where ``q + ip = sin(i/2) exp(i node)``. The columns have
        the shape of `when`, or one row for one date, and are masked or NaN where it is. The Earth
        has no node at J2000 itself, and gets zero.

    Warns
    -----
    ValidityWarning
        Beyond 5 Myr, since the real orbits are chaotic.
    """
    planet = NAMES.index(choose_planet(body))
    years = ages.years_from_j2000(when)
    k, h, q, p = _solved(system, years, planet=planet)
    return _table(
        years,
        e=np.hypot(k, h) * u.one,
        longitude_of_periapsis=_longitude(np.arctan2(h, k)),
        inclination=np.degrees(2 * np.arcsin(np.hypot(q, p))) * u.deg,
        longitude_of_node=_longitude(np.arctan2(p, q)),
        **{name: values * u.one for name, values in zip("khqp", (k, h, q, p), strict=True)},
    )


def earth(when: When, system: System | None = None, tides: bool = True) -> QTable:
    """Return what sets the Earth's seasons: its orbit, with the precession of eqs. 24 to 35.

    Over the last 0.1, 1 and 5 Myr the obliquity is within 0.003, 0.03 and 0.12 degrees of Laskar
    et al. (2004), and e and the climatic precession within 1e-4, 1e-3 and 5e-3.

    Parameters
    ----------
    when, system
        As for `orbit`. Every system starts from the precession and obliquity of eq. 35.
    tides : bool, optional
        Let the tides slow the precession, by 0.05% in a million years as in Laskar et al. (2004).
        The paper of 1986 has none. Without them the obliquity is 1.7 degrees off at 5 Myr.

    Returns
    -------
    `~astropy.table.QTable`
        ``e``; the ``obliquity``; the general ``precession`` in longitude, accumulated from J2000;
        the heliocentric ``longitude_of_perihelion`` from the moving equinox, 102.9 degrees today;
        and ``climatic_precession``, which is e times its sine. Angles are in degrees.
    """
    years, tides = ages.years_from_j2000(when), _switch("tides", tides)
    e, obliquity, perihelion, precession = _solved(system, years, tides=tides)
    return _table(
        years,
        e=e * u.one,
        obliquity=np.degrees(obliquity) * u.deg,
        precession=np.degrees(precession) * u.deg,
        longitude_of_perihelion=_longitude(perihelion),
        climatic_precession=e * np.sin(perihelion) * u.one,
    )


def insolation(
    when: When,
    latitude: u.Quantity,
    solar_longitude: u.Quantity,
    *,
    solar_constant: u.Quantity = 1361 * _FLUX,
    system: System | None = None,
) -> u.Quantity:
    """Return a day's mean sunlight on level ground above the air, in polar day and night too.

    In June at 65 N it is within 0.15, 1 and 6 W/m2 of Laskar et al. (2004) over the last 0.1, 1 and
    5 Myr. The first three arguments broadcast, and the result is masked or NaN where one is.

    Parameters
    ----------
    when, system
        As for `orbit`.
    latitude : `~astropy.units.Quantity`
        From -90 to 90 degrees.
    solar_longitude : `~astropy.units.Quantity`
        The season, as the Sun's true longitude of date: 0 at the March equinox, and 90 degrees at
        the June solstice.
    solar_constant : `~astropy.units.Quantity`, optional
        The flux at 1 au.

    Returns
    -------
    `~astropy.units.Quantity`
        In W/m2.
    """
    years = ages.years_from_j2000(when)
    place = ages.numbers_in(u.rad, latitude, "latitude must be an angle such as 65 * u.deg")
    season = ages.numbers_in(
        u.rad, solar_longitude, "solar_longitude must be an angle such as 90 * u.deg"
    )
    if np.any(np.abs(place.values) > np.pi / 2 + 1e-7):
        raise ValueError("latitude must be from -90 to 90 degrees. The solar longitude comes last.")
    if np.isinf(season.values).any():
        raise ValueError("solar_longitude must be finite.")
    if (flux := finite_scalar("solar_constant", solar_constant, _FLUX)) < 0:
        raise ValueError(f"solar_constant must not be negative, but is {solar_constant}.")
    shapes = [given.values.shape for given in (years, place, season)]
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            "The shapes {}, {} and {} of when, latitude and solar_longitude do not broadcast: for "
            "a grid, give each its own axis, as in when[:, None].".format(*shapes)
        ) from None

    e, obliquity, perihelion, _ = _solved(system, years)
    mean = flux * daily_mean(e, obliquity, perihelion, place.values, season.values)
    return with_mask(mean * _FLUX, any_mask(years.mask, place.mask, season.mask))


def _solved(
    system: System | None, years: Numbers, *, planet: int | None = None, tides: bool = True
) -> np.ndarray:
    """Return a planet's elements, or else the Earth's seasons, as rows in the dates' shape."""
    system = _DEFAULT if system is None else system
    if not isinstance(system, System):
        raise TypeError(f"system must be a secular.System, such as LASKAR1986, not {system!r}.")
    is_date = ~np.isnan(years.values)
    model, dates = system._model, years.values[is_date]
    _integrate(model.spins[tides] if planet is None else model.orbits, dates)
    known = model.seasons(dates, tides) if planet is None else model.elements(planet, dates)
    system._check_masses()
    if ages.is_beyond(years.values, ages.SOUND_YEARS):
        warn(
            "The secular system holds for 5 Myr either side of J2000. The real orbits are chaotic, "
            "so beyond that it shows their kind of motion and not their dates.",
            ValidityWarning,
        )
    values = np.full((len(known), *is_date.shape), np.nan)
    values[:, is_date] = known
    return values


def _integrate(solution: "Trajectory", years: np.ndarray) -> None:
    """Solve as far as some dates with a line of progress, if that takes long."""
    for sign in (-1, 1):
        solved, needed = solution.reach(sign), (sign * years).max(initial=0)
        if needed - solved > _PROGRESS_FROM_YEARS:
            with progress("Integrating the secular system", 100) as show:
                for percent, far in enumerate(np.linspace(solved, needed, 101)):
                    solution.extend(sign * far)
                    show(percent)


def _longitude(radians: np.ndarray) -> u.Quantity:
    return np.degrees(radians) % 360 * u.deg


def _table(years: Numbers, **columns: u.Quantity) -> QTable:
    shaped = {name: with_mask(np.atleast_1d(c), years.mask) for name, c in columns.items()}
    return PortableTable(shaped, copy=False)
