"""The fourteen frames. Each name is an origin followed by a set of axes."""

from typing import Any

from astropy.coordinates import GCRS, HCRS, ICRS, AltAz, BaseEclipticFrame, BaseRADecFrame
from astropy.utils.masked import Masked

from .._bridge.air import AIR_UNITS, for_a_frame
from .._bridge.masks import has_masked, mask_of
from ..core.earth import rotation
from ..core.theories import axes
from ._base import AirAttribute, Frame, FrameOfDate
from ._epochs import B1950, J2000, is_unmarked, marked


# astropy's base comes first, or its names of components are lost.
class _DynamicalEcliptic(BaseEclipticFrame, Frame):
    pass


class _EclipticOfDate(BaseEclipticFrame, FrameOfDate):
    _axes = staticmethod(axes.ecliptic_of_date)


class _LaskarEcliptic(BaseEclipticFrame, FrameOfDate):
    _axes = staticmethod(axes.laskar_ecliptic)


class _EquatorOfDate(BaseRADecFrame, FrameOfDate):
    _axes = staticmethod(axes.equator_of_date)


class BarycentricDynamicalEcliptic(_DynamicalEcliptic):
    """The inertial ecliptic and equinox J2000, at the barycentre: the frame of VSOP87E.

    A fixed rotation of ICRS, tied to FK5 by the matrix of section 8 of the ELP 2000-82B notice.
    ``obstime`` is only carried along, for later changes of origin.
    """

    _hub = ICRS


class HeliocentricDynamicalEcliptic(_DynamicalEcliptic):
    """The inertial ecliptic and equinox J2000, at the Sun: the frame of VSOP87, A and B.

    A fixed rotation of HCRS. The origin is the Sun's centre at ``obstime``.
    """

    _hub = HCRS


class GeocentricDynamicalEcliptic(_DynamicalEcliptic):
    """The inertial ecliptic and equinox J2000, at the geocentre.

    A fixed rotation of GCRS at ``obstime``: an apparent place stays apparent.
    """

    _hub = GCRS


class BarycentricEclipticOfDate(_EclipticOfDate):
    """The mean ecliptic and equinox of date of Simon et al. (1994), at the barycentre.

    A rotation of ICRS. The axes are those of ``equinox``, or else of ``obstime``.
    """

    _hub = ICRS


class HeliocentricEclipticOfDate(_EclipticOfDate):
    """The mean ecliptic and equinox of date of Simon et al. (1994), at the Sun.

    A rotation of HCRS at ``obstime``. The axes are those of ``equinox``, or else of ``obstime``.
    """

    _hub = HCRS


class GeocentricEclipticOfDate(_EclipticOfDate):
    """The mean ecliptic and equinox of date of Simon et al. (1994), at the geocentre.

    A rotation of GCRS at ``obstime``, without nutation: an apparent place stays apparent. The axes
    are those of ``equinox``, or else of ``obstime``.
    """

    _hub = GCRS


class HeliocentricLaskarEcliptic(_LaskarEcliptic):
    """The mean ecliptic and equinox of date of Laskar (1986), at the Sun: VSOP87C and D.

    Like `HeliocentricEclipticOfDate` with the IAU 1976 constant of precession, so that longitudes
    grow faster by 0.28 arcsecond a century.
    """

    _hub = HCRS


class GeocentricLaskarEcliptic(_LaskarEcliptic):
    """The mean ecliptic and equinox of date of Laskar (1986), at the geocentre.

    Like `GeocentricEclipticOfDate` with the IAU 1976 constant of precession. It is the frame of
    date of ELP 2000-82B.
    """

    _hub = GCRS


class GeocentricDeparturePoint(BaseEclipticFrame, FrameOfDate):
    """The mean ecliptic of date and the departure point, at the geocentre: ELP's own frame.

    The departure point is as far from the node of the ecliptics of date and of J2000 as the equinox
    J2000 is, so longitudes hold no precession. A rotation of GCRS at ``obstime``; the ecliptic is
    that of ``equinox``, or else of ``obstime``.
    """

    _hub = GCRS
    _axes = staticmethod(axes.departure_point)


class BarycentricEquatorOfDate(_EquatorOfDate):
    """The mean equator and equinox of date of Simon et al. (1994), at the barycentre.

    A rotation of ICRS. The axes are those of ``equinox``, or else of ``obstime``.
    """

    _hub = ICRS


class GeocentricEquatorOfDate(_EquatorOfDate):
    """The mean equator and equinox of date of Simon et al. (1994), at the geocentre.

    A rotation of GCRS at ``obstime``, without nutation: an apparent place stays apparent. The axes
    are those of ``equinox``, or else of ``obstime``.
    """

    _hub = GCRS


class GeocentricTrueEclipticOfDate(BaseEclipticFrame, FrameOfDate):
    """The ecliptic and true equinox of date, at the geocentre: the frame of seasons and phases.

    A rotation of GCRS at ``obstime``, with nutation, onto the ecliptic and equinox that go with
    `GeocentricTrueEquatorOfDate`. From 1350 to 2650 it is astropy's
    `~astropy.coordinates.GeocentricTrueEcliptic` of date to 0.001 arcsecond. The axes are those of
    ``equinox``, or else of ``obstime``.
    """

    _hub = GCRS
    _axes = staticmethod(rotation.true_ecliptic)


class GeocentricTrueEquatorOfDate(BaseRADecFrame, FrameOfDate):
    """The true equator and equinox of date, at the geocentre: an almanac's apparent place.

    A rotation of GCRS at ``obstime``, with the precession and nutation of `get_altaz`. From 1350 to
    2650 that is IAU 2006/2000A, and the frame is astropy's `~astropy.coordinates.TETE` to 0.001
    arcsecond. Before 1000 and after 3000 the precession is that of Vondrák, Capitaine and Wallace
    (2011). The axes are those of ``equinox``, or else of ``obstime``.
    """

    _hub = GCRS
    _axes = staticmethod(rotation.true_equator)


class TopocentricHorizon(AltAz):
    """Altitude and azimuth, as `get_altaz` gives them, at any date from -4000 to 8000.

    It has the components and attributes of `~astropy.coordinates.AltAz`, and needs ``obstime`` and
    ``location``. Transforms in both directions use this package's default ephemeris for the Earth
    and the Sun, `delta_t`, the long-term precession, and a refraction that holds down to the
    horizon. They apply parallax, deflection and aberration; like all of astropy's transforms, they
    apply no proper motion and no light time. Velocities are relative to the turning horizon.
    Where a value of the air is NaN or masked, so is the whole place.

    A place in `~astropy.coordinates.AltAz` with the same attributes keeps its numbers, so the
    result of `get_altaz` can be brought into this frame.
    """

    pressure = AirAttribute("pressure")
    temperature = AirAttribute("temperature")
    relative_humidity = AirAttribute("relative_humidity")
    obswl = AirAttribute("obswl")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # This matters only in the frame that astropy builds for a transform.
        obstime: Any = kwargs.get("obstime")
        self._has_default_obstime = obstime is J2000 or (
            is_unmarked(obstime, B1950) and not obstime.shape
        )
        time, _ = AltAz.frame_attributes["obstime"].convert_input(obstime)
        if time is not None and time.isscalar:
            kwargs["obstime"] = time.copy() if time is J2000 else marked(time, B1950)
        weather = for_a_frame({name: kwargs[name] for name in AIR_UNITS if name in kwargs})
        for name, value in weather.items():
            if has_masked(kwargs[name]):
                weather[name] = Masked(value, mask_of(kwargs[name]))
        super().__init__(*args, **kwargs | weather)
