"""The eleven frames. Each name is an origin followed by a set of axes."""

from astropy.coordinates import GCRS, HCRS, ICRS, BaseEclipticFrame, BaseRADecFrame

from ..core.theories import axes
from ._base import Frame, FrameOfDate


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
