"""The options that the subcommands share."""

import argparse
import re
from typing import Any

import astropy.units as u

from .._bridge.models import ephemeris_name
from .._bridge.sites import is_geocentre, itrs_position
from .._text.angles import NUMBER
from .._text.clock import Clock
from .._text.dates import plain_text
from .._text.sites import describe_site, read_site
from .._text.zones import Zone


class Request:
    """An ephemeris and a clock; a site and a Delta T, or else None."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.ephemeris = ephemeris_name(options.ephemeris)
        zone = Zone.of(options.timezone)
        self.site = None if options.site is None else read_site(options.site, zone)
        if self.site is not None and is_geocentre(itrs_position(self.site)):
            if options.needs_site:
                raise ValueError("The geocentre has no horizon: give a --site on the ground.")
            self.site = None
        self.clock = Clock(options.scale, options.calendar, zone)
        self.delta_t = None if options.delta_t is None else _read_delta_t(options.delta_t)

    @property
    def local_keywords(self) -> dict[str, Any]:
        """The arguments of a function that works in the site's own days."""
        return {
            "location": self.site,
            "timezone": self.clock.zone,
            "calendar": self.clock.calendar,
            "ephemeris": self.ephemeris,
        }

    def describe(self, time: str, **more: str) -> dict[str, str]:
        """Return a table's header."""
        site, model = describe_site(self.site), f"astropy_bdl {self.ephemeris}"
        if self.delta_t is not None:
            more["delta_t"] = f"{self.delta_t.value:.12g} s, as given"
        return {"time": time, **more, "site": site, "model": model}


def _read_delta_t(text: str) -> u.Quantity:
    # A comma is not guessed at: 11,500 could be either 11500 or 11.5.
    if seconds := re.fullmatch(rf"([-+]?{NUMBER}(?:e[-+]?\d)?) ?s?", plain_text(text).lower()):
        return float(seconds[1]) * u.s
    raise ValueError(f"Cannot read --delta-t {text!r}: give seconds, like 11500 or 69.2.")
