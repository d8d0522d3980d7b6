"""An offline ephemeris and almanac for astropy, with the theories of the Bureau des Longitudes."""

from . import _interrupts  # noqa: F401  (first, before astropy takes its time to load)

# isort: split
import importlib
import threading
from typing import TYPE_CHECKING

from . import frames
from ._bridge.own_delta_t import use_delta_t
from ._bridge.time import J2000
from ._checks import UniversalTimeWarning, ValidityWarning
from .frames import *  # noqa: F403

if TYPE_CHECKING:
    from . import almanac, elements, elp2000, plot, precession, secular, vsop87
    from ._orbital_elements import OrbitalElements
    from .bodies import get_altaz, get_body, get_body_barycentric, get_body_barycentric_posvel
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

# These modules load on first use, so that a program pays only for what it asks.
_SUBJECTS = ("almanac", "elements", "elp2000", "plot", "precession", "secular", "vsop87")
_ON_FIRST_USE = {
    **dict.fromkeys(_SUBJECTS, ""),
    "_orbital_elements": "OrbitalElements",
    "bodies": "get_altaz get_body get_body_barycentric get_body_barycentric_posvel",
    "history": "delta_t delta_t_error format_historical historical_time",
    "horizon": "Horizon",
    "kernel": "use_ephemeris write_kernel",
    "local_time": "to_datetime",
    "observation": "Observation observe",
    "small_bodies": "SmallBody read_orbits",
    "targets": "read_targets site star",
    "tracker": "Tracker",
}
_loading = threading.RLock()  # two threads that import a package's modules in turn can deadlock


def _load(name: str) -> object:
    for module, names in _ON_FIRST_USE.items():
        if name == module or name in names.split():
            with _loading:
                loaded = importlib.import_module(f".{module}", __name__)
            return globals().setdefault(name, loaded if name == module else getattr(loaded, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # or a checker would accept any name
    __getattr__ = _load


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
