"""The package's frames. Importing them joins them to astropy's transform graph.

All but the horizon are rotations of ICRS, HCRS or GCRS. Their attributes are ``obstime`` and, for
axes of date, ``equinox``, and their velocities are inertial. See :doc:`/frames`.
"""

from . import _horizon_transforms, _transforms
from ._classes import (
    BarycentricDynamicalEcliptic,
    BarycentricEclipticOfDate,
    BarycentricEquatorOfDate,
    GeocentricDeparturePoint,
    GeocentricDynamicalEcliptic,
    GeocentricEclipticOfDate,
    GeocentricEquatorOfDate,
    GeocentricLaskarEcliptic,
    GeocentricTrueEclipticOfDate,
    GeocentricTrueEquatorOfDate,
    HeliocentricDynamicalEcliptic,
    HeliocentricEclipticOfDate,
    HeliocentricLaskarEcliptic,
    TopocentricHorizon,
)

__all__ = [
    "BarycentricDynamicalEcliptic",
    "BarycentricEclipticOfDate",
    "BarycentricEquatorOfDate",
    "GeocentricDeparturePoint",
    "GeocentricDynamicalEcliptic",
    "GeocentricEclipticOfDate",
    "GeocentricEquatorOfDate",
    "GeocentricLaskarEcliptic",
    "GeocentricTrueEclipticOfDate",
    "GeocentricTrueEquatorOfDate",
    "HeliocentricDynamicalEcliptic",
    "HeliocentricEclipticOfDate",
    "HeliocentricLaskarEcliptic",
    "TopocentricHorizon",
]

_ROTATIONS = [globals()[name] for name in __all__ if name != "TopocentricHorizon"]
_transforms.register(_ROTATIONS)
_horizon_transforms.register(_ROTATIONS)
