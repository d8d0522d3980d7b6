"""The options that the subcommands share."""

import argparse

from .._bridge.models import ephemeris_name
from ._clock import Clock
from ._site import describe_site, read_site


class Request:
    """An ephemeris, a clock, and a site or else None."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.ephemeris = ephemeris_name(options.ephemeris)
        self.site = None if options.site is None else read_site(options.site)
        self.clock = Clock(options.scale, options.calendar)

    def describe(self, time: str, **more: str) -> dict[str, str]:
        """Return a table's header."""
        site, model = describe_site(self.site), f"astropy_bdl {self.ephemeris}"
        return {"time": time, **more, "site": site, "model": model}
