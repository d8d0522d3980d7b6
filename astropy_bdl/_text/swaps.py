"""Whether a time zone suggests that a site's longitude and latitude were exchanged."""

import math
import re
import zoneinfo
from contextlib import suppress
from importlib import resources
from pathlib import Path

import erfa

from .zones import Zone

_DEGREES_AN_HOUR = 15.0


def swap_fits_better(lon: float, lat: float, zone: Zone) -> bool:
    """Return whether the place with the two angles exchanged is the nearer one to the zone."""
    if city := _city(zone.name):
        as_read, swapped = (
            erfa.seps(*map(math.radians, (*place, *city))) for place in ((lon, lat), (lat, lon))
        )
        return bool(swapped < as_read)
    if zone.offset_now == 0:  # people use UTC everywhere
        return False
    # An offset says little: it may hold summer time, and zones are wide.
    meridian = (zone.offset_now / 3600 - 0.5) * _DEGREES_AN_HOUR
    as_read, swapped = (abs(math.remainder(angle - meridian, 360)) for angle in (lon, lat))
    return swapped < as_read - _DEGREES_AN_HOUR


def _city(name: str) -> tuple[float, float] | None:
    """Return the longitude and the latitude of the city that a zone is named for."""
    angle = r"([-+]\d{%d})(\d\d)(?:\d\d)?"
    line = re.search(rf"\t{angle % 2}{angle % 3}\t{re.escape(name)}\s", _zone_table())
    if line is None:
        return None
    lat, lon = (float(line[i]) + float(line[i][0] + line[i + 1]) / 60 for i in (1, 3))
    return lon, lat


def _zone_table() -> str:
    for folder in zoneinfo.TZPATH:
        with suppress(OSError):
            return Path(folder, "zone.tab").read_text("utf-8")
    with suppress(ImportError, OSError):
        return resources.files("tzdata").joinpath("zoneinfo/zone.tab").read_text("utf-8")
    return ""
