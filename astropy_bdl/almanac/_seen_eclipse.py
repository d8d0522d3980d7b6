"""One eclipse of the Sun or the Moon, over a site's own horizon."""

from typing import Any

import numpy as np
from astropy.time import Time

from ..core.events.daily import LocalSky
from ..core.events.eclipses import phase_at
from ._arguments import one_site, one_target
from ._eclipses import lunar_eclipses, solar_eclipses
from ._observatory import HorizonLike, Observatory, days_of, instants
from ._span import Span, one_instant
from ._windows import windows

_NEAR = np.array([-2.0, 2.0])  # days


class SeenEclipse:
    """The almanac's `row` for the eclipse near a time. Times are days of TT from J2000.

    `deepest` is when most is seen, and `phase` describes that. If the horizon hides all of the
    eclipse, they are NaN and empty.
    """

    def __init__(self, time: Time, observatory: Observatory, horizon: HorizonLike) -> None:
        site, ephemeris = observatory.site, observatory.ephemeris
        start, stop = instants(one_instant(time, "time").tt.days + _NEAR)
        found = [
            (body, row)
            for body, search in (("sun", solar_eclipses), ("moon", lunar_eclipses))
            for row in search(start, stop, site, ephemeris=ephemeris)
        ]
        if not found:
            raise ValueError(
                "This site sees no eclipse within two days of this time: find one with "
                "solar_eclipses or lunar_eclipses. For a date in the Julian calendar, use "
                "astropy_bdl.historical_time."
            )
        self.body, self.row = found[0]
        self.contacts = ("c1", "c4") if self.body == "sun" else ("p1", "p4")
        self.greatest = float(days_of(self.row["time"]))

        first, last = (self.row[name] for name in self.contacts)
        up = windows(self.body, first, last, site, horizon=horizon, ephemeris=ephemeris)
        self.deepest = np.nan
        self.phase: dict[str, Any] = {}
        if len(up):
            days = np.clip(self.greatest, days_of(up["start"]), days_of(up["stop"]))
            moon = one_target("moon", ephemeris)
            sky = LocalSky(moon.model, one_site(site), Span(start, stop, [moon]).measurements)
            phases = phase_at(sky, self.body, days)
            best = np.where(days == self.greatest, np.inf, phases["magnitude"]).argmax()
            self.deepest = float(days[best])
            self.phase = {name: column[best] for name, column in phases.items()}
