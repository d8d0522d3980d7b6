"""When things happen in the sky, from -4000 to 8000.

Each search returns a `~astropy.table.QTable` in time order, with the columns ``time`` and
``event``. It covers ``start <= time < stop``, and is empty if nothing happens. ``time`` is in UTC
when the span lies within 1960-2100. Otherwise it is in TT, and a column ``ut`` holds the text of
`~astropy_bdl.format_historical`. :doc:`/events` defines each event and gives its accuracy.
"""

from ._calendar import calendar
from ._daily import meridian, rise_set, twilight
from ._eclipses import lunar_eclipses, solar_eclipses, transits
from ._local_dates import days, nights
from ._next import next_event, previous_event
from ._occultations import occultations
from ._one_eclipse import eclipse_path, totality_limits
from ._orbits import (
    apsides,
    conjunctions,
    elongations,
    moon_phases,
    nodes,
    oppositions,
    seasons,
    stations,
)
from ._plan import plan
from ._when import closest, when
from ._windows import windows

__all__ = [
    "apsides",
    "calendar",
    "closest",
    "conjunctions",
    "days",
    "eclipse_path",
    "elongations",
    "lunar_eclipses",
    "meridian",
    "moon_phases",
    "next_event",
    "nights",
    "nodes",
    "occultations",
    "oppositions",
    "plan",
    "previous_event",
    "rise_set",
    "seasons",
    "solar_eclipses",
    "stations",
    "totality_limits",
    "transits",
    "twilight",
    "when",
    "windows",
]
