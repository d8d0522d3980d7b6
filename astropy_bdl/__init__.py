"""An offline ephemeris and almanac for astropy, with the theories of the Bureau des Longitudes."""

from . import _interrupts  # noqa: F401  (first, before astropy takes its time to load)

# isort: split
from . import almanac, elements, elp2000, frames, plot, precession, secular, vsop87
from ._bridge.own_delta_t import use_delta_t
from ._bridge.time import J2000
from ._checks import UniversalTimeWarning, ValidityWarning
from ._orbital_elements import OrbitalElements
from .bodies import get_altaz, get_body, get_body_barycentric, get_body_barycentric_posvel
from .frames import *  # noqa: F403
from .history import delta_t, delta_t_error, format_historical, historical_time
from .horizon import Horizon
from .kernel import use_ephemeris, write_kernel
from .local_time import to_datetime
from .observation import Observation, observe
from .small_bodies import SmallBody, read_orbits
from .targets import read_targets, site, star
from .tracker import Tracker

__version__ = "0.3.0"

__all__ = [
    "J2000",
    "Horizon",
    "Observation",
    "OrbitalElements",
    "SmallBody",
    "Tracker",
    "UniversalTimeWarning",
    "ValidityWarning",
    "almanac",
    "delta_t",
    "delta_t_error",
    "elements",
    "elp2000",
    "format_historical",
    "get_altaz",
    "get_body",
    "get_body_barycentric",
    "get_body_barycentric_posvel",
    "historical_time",
    "observe",
    "plot",
    "precession",
    "read_orbits",
    "read_targets",
    "secular",
    "site",
    "star",
    "to_datetime",
    "use_delta_t",
    "use_ephemeris",
    "vsop87",
    "write_kernel",
]
__all__ += frames.__all__
