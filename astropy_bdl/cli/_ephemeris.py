"""The rows of ``astropy-bdl ephemeris``."""

import argparse
import math
import re
from collections.abc import Iterator

import astropy.units as u
import numpy as np
from astropy.constants import c
from astropy.coordinates import (
    GCRS,
    HCRS,
    ICRS,
    BaseCoordinateFrame,
    EarthLocation,
    frame_transform_graph,
)
from astropy.table import Table
from astropy.time import Time

from .._bridge.checks import choose
from .._bridge.models import ephemeris_name, select_body
from ..bodies import get_altaz, get_body, get_body_barycentric
from ..core.math.dates import DATES_PER_BLOCK
from ._clock import Clock
from ._span import Span, read_step

MAX_ROWS = 10_000_000
# Equators through the observer. With --site, their places are topocentric.
_OBSERVER_FRAMES = ("gcrs", "cirs", "tete")
_OTHER_FRAMES = ("icrs", "fk5", "fk4", "galactic", "hcrs")


def read_site(text: str) -> EarthLocation:
    """Read ``LON,LAT[,HEIGHT]``, on the WGS84 ellipsoid."""
    number = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d)?)\s*"
    plain = text.lower().replace("\N{MINUS SIGN}", "-")
    if site := re.fullmatch(rf"{number},{number}(?:,{number}m?)?", plain):
        longitude, latitude, height = map(float, site.groups("0"))
        if abs(longitude) <= 360 and abs(latitude) <= 90 and abs(height) <= 1e5:
            return EarthLocation.from_geodetic(longitude, latitude, height)
    raise ValueError(
        f"Cannot read the site {text!r}: give longitude (degrees east), latitude (-90 to 90) and "
        "optionally height (metres, below 100 km), like -70.40,-24.63,2635."
    )


def _frame_name(text: str, has_site: bool) -> str:
    if text.lower() == "altaz":
        if not has_site:
            raise ValueError("Altitude and azimuth need an observer: add --site LON,LAT.")
        return "gcrs"
    centric = sorted(
        name
        for name in frame_transform_graph.get_names()
        if any(origin in name for origin in ("geocentric", "heliocentric", "barycentric"))
    )
    return choose("frame", text, (*_OBSERVER_FRAMES, *_OTHER_FRAMES, *centric))


class Request:
    """The checked options of a table, which has a row for each body at each date."""

    def __init__(self, options: argparse.Namespace) -> None:
        self._ephemeris = ephemeris_name(options.ephemeris)
        self.bodies = [select_body(self._ephemeris, body)[2] for body in options.bodies]
        self._site = None if options.site is None else read_site(options.site)
        self._frame = _frame_name(options.frame, self._site is not None)
        self._span = Span(Clock(options.scale, options.calendar), options.start, options.stop)
        if options.stop is None and options.step is not None:
            raise ValueError("--step needs --stop: add the last date.")
        self._step = read_step("1d" if options.step is None else options.step)

        self._count = math.floor(self._span.seconds / self._step + 1e-6) + 1
        if (rows := self._count * len(self.bodies)) > MAX_ROWS:
            raise ValueError(
                f"That is {rows:,} rows, and the limit is {MAX_ROWS:,}: lengthen --step or "
                "shorten the span."
            )
        self._decimals = self._span.decimals_for(self._step)

    @property
    def description(self) -> dict[str, str]:
        """What the columns mean, under keys that suit a FITS header."""
        site = "the geocentre"
        if self._site is not None:
            lon, lat, height = self._site.geodetic
            site = f"{lon.degree:.5f} E, {lat.degree:.5f} N, {round(height.to_value(u.m))} m"
        if self._frame in _OBSERVER_FRAMES:
            place = "apparent, from the site"
        elif "geocentric" in self._frame:
            place = "apparent, from the geocentre"
        else:
            origin = "Sun" if self._is_heliocentric else "barycentre"
            place = f"from the {origin}, when the light left"
        return {
            "time": self._span.description,
            "frame": f"{self._frame} ({place})",
            "site": site,
            "model": f"astropy_bdl {self._ephemeris}",
        }

    @property
    def _is_heliocentric(self) -> bool:
        return self._frame == "hcrs" or "heliocentric" in self._frame

    def __iter__(self) -> Iterator[Table]:
        for body in self.bodies:
            for first in range(0, self._count, DATES_PER_BLOCK):
                steps = np.arange(first, min(first + DATES_PER_BLOCK, self._count))
                yield self._rows(body, steps * self._step)

    def _rows(self, body: str, seconds: np.ndarray) -> Table:
        time = self._span.instants(seconds)
        place = self._place(body, time)
        longitude, latitude, _ = place.get_representation_component_names()
        columns = {
            "body": np.full(len(time), body),
            "time": self._span.write(seconds, self._decimals),
            "jd_tt": time.jd * u.day,
            longitude: place.spherical.lon.degree * u.deg,
            latitude: place.spherical.lat.degree * u.deg,
            "distance": place.spherical.distance.to_value(u.au) * u.au,
        }
        if self._site is not None:
            seen = get_altaz(body, time, self._site, self._ephemeris)
            columns |= {"alt": seen.alt.degree * u.deg, "az": seen.az.degree * u.deg}
        return Table(columns)

    def _place(self, body: str, time: Time) -> BaseCoordinateFrame:
        """Move to the frame's origin with this ephemeris, and let astropy turn the axes."""
        site = None if "geocentric" in self._frame else self._site
        seen = get_body(body, time, site, self._ephemeris).cartesian
        if self._frame in _OBSERVER_FRAMES or "geocentric" in self._frame:
            place = GCRS(seen, obstime=time)
        else:
            position = get_body_barycentric(body, time - seen.norm() / c, self._ephemeris)
            place = ICRS(position)
            if self._is_heliocentric:
                sun = get_body_barycentric("sun", time, self._ephemeris)
                place = HCRS(position - sun, obstime=time)
        frame = frame_transform_graph.lookup_name(self._frame)
        if isinstance(place, frame):
            return place
        return place.transform_to(
            frame(obstime=time) if "obstime" in frame.frame_attributes else frame()
        )
