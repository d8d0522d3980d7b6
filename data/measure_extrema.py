"""Print what docs/events.md says of flat extrema: ``python -m data.measure_extrema``.

The same searches run on the default ephemeris and on DE440 itself, from 1560 to 2640. Stations,
whose nutation is slow to compute, are from 1950 to 2050.
"""

from collections.abc import Callable, Iterator
from functools import partial

import erfa
import numpy as np

from astropy_bdl.core.ephemeris.models import BODIES, DEFAULT, EPHEMERIDES, FULL_SPAN
from astropy_bdl.core.ephemeris.orbits import Ephemeris
from astropy_bdl.core.ephemeris.refit import Refit
from astropy_bdl.core.events import orbit_events
from astropy_bdl.core.events.observer import Observer
from data import jpl

SPAN = (-440 * erfa.DJY, 640 * erfa.DJY)
PLANETS = ("mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune", "pluto")
DE440 = Refit(FULL_SPAN, BODIES, lambda body: partial(jpl.de440, body))


def searches() -> Iterator[tuple[str, str, Callable[[Ephemeris], object]]]:
    """Yield each kind of event, its bodies, and its search on an ephemeris."""
    for kind, bodies in {
        "apsides": ("moon", "earth", *PLANETS),
        "nodes": ("moon", *PLANETS),
        "stations": PLANETS,
        "greatest_elongations": PLANETS[:2],
    }.items():
        for body in bodies:
            first, last = (-50 * erfa.DJY, 50 * erfa.DJY) if kind == "stations" else SPAN
            yield (
                kind,
                body,
                partial(getattr(orbit_events, kind), body=body, first=first, last=last),
            )
    for pair in (("moon", "mars"), ("venus", "mars"), ("jupiter", "saturn"), ("uranus", "neptune")):
        name = "-".join(pair)
        yield "alignments", name, lambda e, p=pair: orbit_events.alignments(e, *p, *SPAN)
        yield "closest", name, lambda e, p=pair: Observer(e).least_separations(*p, *SPAN)


if __name__ == "__main__":
    print(f"{'event':22}{'of':16}{'ours':>7}{'DE440':>7}{'median, s':>11}{'most, s':>11}")
    for kind, name, search in searches():
        ours, theirs = (getattr(r, "days", r) for r in map(search, (EPHEMERIDES[DEFAULT], DE440)))
        after = np.clip(np.searchsorted(theirs, ours), 1, len(theirs) - 1)
        gaps = np.minimum(*(np.abs(ours - theirs[k]) for k in (after - 1, after))) * erfa.DAYSEC
        print(
            f"{kind:22}{name:16}{len(ours):7}{len(theirs):7}"
            f"{np.median(gaps):11.2g}{gaps.max():11.3g}",
            flush=True,
        )
