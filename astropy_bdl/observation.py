"""Where a target stands, how it moves and how it looks."""

from functools import cached_property
from typing import Any, Self

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import ICRS, Angle, EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time

from ._bridge.grid import common_shape
from ._bridge.keeping import kept_sighting, sighting_from, state_of
from ._bridge.masks import any_mask
from ._bridge.portable import PortableTable
from ._bridge.readings import ARCSEC_PER_HOUR, KM_PER_S, Readings
from ._bridge.readings import NoSuchValueError as NoSuchValueError
from ._bridge.sighting import Sighting
from ._bridge.targets import AnyTarget
from ._bridge.time import with_mask
from ._text.summary import summary
from .core.earth.refraction import airmass
from .core.math.dates import TURN
from .core.math.vectors import latitude, longitude
from .core.sky import aspect, clocks
from .core.sky.scene import Scene

__all__ = ["Observation", "observe"]


def _check_is_in_the_sky(sighting: Sighting) -> None:
    if sighting.chosen.target == "earth":
        raise ValueError("The Earth is not in the Earth's sky: name another body.")


def observe(
    target: AnyTarget,
    time: Time,
    location: EarthLocation | None = None,
    ephemeris: str | None = None,
    **refraction: u.Quantity,
) -> "Observation":
    """Observe a body, stars, comets or asteroids, at any date from -4000 to 8000.

    Parameters
    ----------
    target : str, `~astropy.coordinates.SkyCoord` or `SmallBody`
        A body, as for `get_body`, or the catalogue places of stars in any celestial frame.
        A star's proper motion, parallax and radial velocity are applied from its ``obstime``, or
        else from J2000, whichever of them it has; FK4 without an ``obstime`` takes its equinox. A
        place that is already seen from the Earth, as in GCRS or AltAz, is refused, and so is one
        nearer than 10,000 au. Stars may also come as the ``coord`` of any object, such as
        astroplan's ``FixedTarget``, as a list of single stars, or as the table of `read_targets`.
        A row of that table is its star or its body.
    time, location, ephemeris
        As for `get_body`. The targets, the times and the sites broadcast against each other.
    **refraction
        As for `get_altaz`. It changes only ``alt`` and ``alt_rate``.

    Returns
    -------
    Observation
        It keeps copies of the arguments, and the Delta T and the IERS table that are in force now.
        So do its copies and pickles.

    Warns
    -----
    ValidityWarning, UniversalTimeWarning
        As for `get_body`.
    """
    return Observation(target, time, location, ephemeris, **refraction)


class Observation(Readings):
    """What an observer sees of a target. Make one with `observe`.

    Each attribute but `coord` is a `~astropy.units.Quantity` of the broadcast shape, computed on
    first use. One that makes no sense, such as an altitude without a site, raises a `ValueError`.
    :doc:`/horizons` compares them with JPL Horizons, and gives their accuracy.
    """

    def __init__(
        self,
        target: AnyTarget,
        time: Time,
        location: EarthLocation | None = None,
        ephemeris: str | None = None,
        **refraction: u.Quantity,
    ) -> None:
        self._sighting = kept_sighting(target, time, location, ephemeris, refraction)
        _check_is_in_the_sky(self._sighting)
        if refraction:
            self._sighting.require_site("Refraction")

    def __getstate__(self) -> dict[str, Any]:
        return state_of(self._sighting)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._sighting = sighting_from(state)

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        twin._sighting = self._sighting  # which nothing changes
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self.__copy__()

    def __repr__(self) -> str:
        values = {} if self._sighting.shape else self._those_with_sense(_SUMMARY)
        return summary(self._sighting, values)

    @cached_property
    def ra(self) -> u.Quantity:
        """The astrometric right ascension, in degrees: with light time only, on ICRS axes."""
        return self._value(u.deg, lambda scene: longitude(scene.astrometric) % TURN)

    @cached_property
    def dec(self) -> u.Quantity:
        """The astrometric declination, in degrees."""
        return self._value(u.deg, lambda scene: latitude(scene.astrometric))

    @cached_property
    def apparent_ra(self) -> u.Quantity:
        """The apparent right ascension from the true equinox of date, in degrees."""
        return self._value(u.deg, lambda scene: longitude(scene.equatorial) % TURN)

    @cached_property
    def apparent_dec(self) -> u.Quantity:
        """The apparent declination from the true equator of date, in degrees."""
        return self._value(u.deg, lambda scene: latitude(scene.equatorial))

    @cached_property
    def ecliptic_lon(self) -> u.Quantity:
        """The apparent longitude from the true equinox of date, in degrees."""
        return self._value(u.deg, lambda scene: longitude(scene.ecliptic) % TURN)

    @cached_property
    def ecliptic_lat(self) -> u.Quantity:
        """The apparent latitude from the ecliptic of date, in degrees."""
        return self._value(u.deg, lambda scene: latitude(scene.ecliptic))

    @cached_property
    def alt(self) -> u.Quantity:
        """The altitude, in degrees. It is refracted if a pressure was given."""
        return self._at_site("alt", u.deg, lambda scene: scene.alt)

    @cached_property
    def az(self) -> u.Quantity:
        """The azimuth from the north through the east, in degrees."""
        return self._at_site("az", u.deg, lambda scene: scene.az)

    @cached_property
    def hour_angle(self) -> u.Quantity:
        """The apparent angle west of the meridian, from -12 to 12 hours."""
        return self._at_site("hour_angle", u.hourangle, lambda scene: scene.hour_angle)

    @cached_property
    def parallactic_angle(self) -> u.Quantity:
        """The position angle of the zenith, in degrees. It is positive west of the meridian."""
        return self._at_site("parallactic_angle", u.deg, lambda scene: scene.parallactic_angle)

    @cached_property
    def airmass(self) -> u.Quantity:
        """The relative optical airmass of Young (1994). It is NaN below the horizon."""
        return self._at_site("airmass", u.one, lambda scene: airmass(scene.true_alt))

    @cached_property
    def sidereal_time(self) -> u.Quantity:
        """The local apparent sidereal time, in hours."""
        return self._at_site("sidereal_time", u.hourangle, lambda scene: scene.sidereal_time)

    @cached_property
    def ra_rate(self) -> u.Quantity:
        """The rate of `apparent_ra` times the cosine of `apparent_dec`, in arcseconds an hour."""

        def rate(scene: Scene) -> np.ndarray:
            return scene.angular_rates("equatorial")[0] * np.cos(latitude(scene.equatorial))

        return self._value(ARCSEC_PER_HOUR, rate)

    @cached_property
    def dec_rate(self) -> u.Quantity:
        """The rate of `apparent_dec`, in arcseconds an hour."""
        return self._value(ARCSEC_PER_HOUR, lambda scene: scene.angular_rates("equatorial")[1])

    @cached_property
    def alt_rate(self) -> u.Quantity:
        """The rate of `alt`, in arcseconds an hour."""
        return self._at_site("alt_rate", ARCSEC_PER_HOUR, lambda scene: scene.alt_rate)

    @cached_property
    def az_rate(self) -> u.Quantity:
        """The rate of `az` as a mount turns, without cos(alt), in arcseconds an hour."""
        return self._at_site(
            "az_rate", ARCSEC_PER_HOUR, lambda scene: scene.angular_rates("horizontal")[0]
        )

    @cached_property
    def distance(self) -> u.Quantity:
        """The distance to where the target was as its light left, in au."""
        return self._of_distance("distance", u.au, lambda scene: scene.distance)

    @cached_property
    def light_time(self) -> u.Quantity:
        """The time that light takes to cover `distance`, in seconds."""
        return self._of_distance("light_time", u.s, lambda scene: scene.distance / erfa.DC)

    @cached_property
    def range_rate(self) -> u.Quantity:
        """The relative velocity along the line of sight, in km/s. It is positive when receding."""
        catalogue = self._sighting.chosen.catalogue
        if catalogue and np.isnan(catalogue.star.radial_velocity).all():
            raise NoSuchValueError(
                "A star has no range_rate unless its SkyCoord has a radial_velocity."
            )
        return self._value(KM_PER_S, lambda scene: scene.range_rate, "radial_velocity")

    @cached_property
    def sun_distance(self) -> u.Quantity:
        """The target's distance from the Sun as its light left, in au."""
        return self._of_distance("sun_distance", u.au, lambda scene: erfa.ufunc.pm(scene.from_sun))

    @cached_property
    def elongation(self) -> u.Quantity:
        """The apparent angle from the Sun, from 0 to 180 degrees."""
        return self._value(u.deg, lambda scene: scene.elongation)

    @cached_property
    def phase_angle(self) -> u.Quantity:
        """The angle at the body between the Sun and the observer, in degrees."""
        if self._body == "sun":
            raise NoSuchValueError("The Sun has no phase_angle: it shines by its own light.")
        return self._of_disc("phase_angle", u.deg, lambda scene, _: aspect.phase_angle(scene))

    @cached_property
    def illumination(self) -> u.Quantity:
        """The lit fraction of the disc, from 0 to 1. An eclipse does not change it."""
        return self._of_disc("illumination", u.one, aspect.illumination)

    @cached_property
    def diameter(self) -> u.Quantity:
        """The apparent equatorial diameter, in arcseconds."""
        return self._of_disc("diameter", u.arcsec, aspect.diameter)

    @cached_property
    def magnitude(self) -> u.Quantity:
        """The visual magnitude outside the air, or NaN where its formula does not hold.

        The planets follow Mallama and Hilton (2018), and Saturn includes its rings. An asteroid
        follows the H-G law and a comet its M1 and K1; without those it is NaN.
        """
        return self._of_disc("magnitude", u.mag, aspect.magnitude)

    @cached_property
    def libration_lon(self) -> u.Quantity:
        """The selenographic east longitude of the centre of the Moon's disc, in degrees."""
        return self._libration(0)

    @cached_property
    def libration_lat(self) -> u.Quantity:
        """The selenographic latitude of the centre of the Moon's disc, in degrees."""
        return self._libration(1)

    @cached_property
    def phase(self) -> u.Quantity:
        """The Moon's apparent longitude less the Sun's, from 0 to 360 degrees.

        It is under 180 while the Moon waxes. Like `almanac.moon_phases` it is geocentric, whatever
        the site.
        """
        if self._body != "moon":
            raise NoSuchValueError("Only the Moon has a phase: see phase_angle and illumination.")
        return self._value(u.deg, clocks.moon_phase)

    @cached_property
    def bright_limb(self) -> u.Quantity:
        """The position angle of the middle of the lit limb, from 0 to 360 degrees.

        It runs from the north of date through the east. Less `parallactic_angle`, it runs from the
        zenith.
        """
        if self._body == "sun":
            raise NoSuchValueError("The Sun has no bright_limb: it shines by its own light.")
        return self._of_disc("bright_limb", u.deg, lambda scene, _: aspect.bright_limb(scene))

    @cached_property
    def solar_time(self) -> u.Quantity:
        """The local apparent time that a sundial shows: the Sun's `hour_angle` plus 12 hours."""
        self._require_sun("solar_time")
        return self._at_site("solar_time", u.hourangle, clocks.solar_time)

    @cached_property
    def equation_of_time(self) -> u.Quantity:
        """Apparent less mean solar time (UT1), in minutes. It is geocentric, whatever the site."""
        self._require_sun("equation_of_time")
        return self._value(u.min, clocks.equation_of_time)

    @cached_property
    def coord(self) -> SkyCoord:
        """`ra` and `dec` as an ICRS `~astropy.coordinates.SkyCoord` without a distance.

        This is the place to give to a WCS, or to compare with a catalogue. It is not a column of
        `to_table`.
        """
        return SkyCoord(ICRS(self.ra, self.dec), copy=False)

    def separation(self, target: AnyTarget) -> u.Quantity:
        """Return the apparent angle to another target, without refraction.

        Parameters
        ----------
        target : str, `~astropy.coordinates.SkyCoord` or `SmallBody`
            As for `observe`. An array broadcasts against this observation.

        Returns
        -------
        `~astropy.coordinates.Angle`
            In degrees.
        """
        own = self._sighting
        other = Sighting(
            target, own.time, own.location, own.ephemeris, {}, setting=own.instants.setting
        )
        _check_is_in_the_sky(other)
        common_shape(own.shape, other.shape)
        with np.errstate(invalid="ignore"):
            angle = erfa.ufunc.sepp(*(each.compute(lambda s: s.apparent) for each in (own, other)))
        return with_mask(Angle(np.degrees(angle), u.deg), any_mask(own.mask(), other.mask()))

    def to_table(self, *names: str) -> QTable:
        """Return a table with a row for each element of the flattened shape.

        Parameters
        ----------
        *names : str
            Attributes. The default is every one that makes sense for this observation.

        Returns
        -------
        `~astropy.table.QTable`
            ``time``, and then a column for each name. Hours of angle become degrees, which
            FITS can store.
        """
        if unknown := [name for name in names if name not in ATTRIBUTES]:
            raise ValueError(
                f"Unknown attribute {unknown[0]!r}. Choose from: {', '.join(ATTRIBUTES)}."
            )
        values = {name: getattr(self, name) for name in names} or self._those_with_sense(ATTRIBUTES)
        time, shape = self._sighting.time, self._sighting.shape
        columns = {"time": np.broadcast_to(time, shape, subok=True).ravel()}
        for name, value in values.items():
            columns[name] = (value.to(u.deg) if value.unit == u.hourangle else value).ravel()
        return PortableTable(columns)


ATTRIBUTES = tuple(
    name
    for name, value in vars(Observation).items()
    if isinstance(value, cached_property) and name != "coord"
)
_SUMMARY = ("ra", "dec", "alt", "az", "distance", "illumination", "diameter", "magnitude")
