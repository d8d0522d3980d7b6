"""A control loop: ten calls a second for an hour of the sky, beside Swiss Ephemeris."""

import astropy.units as u
import erfa
import numpy as np

from astropy_bdl.tracker import Tracker

from . import timing
from .timing import SITE, STARTS, report, seconds, swiss

POSIX_BEGINS_JD = 2440587.5
AIR = {"pressure": 750 * u.hPa, "temperature": 10 * u.deg_C}


def hours(count=1):
    start = (next(STARTS) - POSIX_BEGINS_JD) * erfa.DAYSEC + 600
    return tuple((start + np.arange(36_000 * count) / 10).tolist())


def follow(body, air, times):
    altaz = Tracker(body, SITE, **air).altaz
    for time in times:
        altaz(time)


def time_swiss(body, air):
    if not (swe := swiss()):
        return None
    place = SITE.lon.deg, SITE.lat.deg, SITE.height.to_value(u.m)
    number, flags = getattr(swe, body.upper()), swe.FLG_SWIEPH | swe.FLG_TOPOCTR
    swe.set_topo(*place)

    def loop(times):
        for time in times:
            jd = POSIX_BEGINS_JD + time / 86400
            seen = swe.calc_ut(jd, number, flags | swe.FLG_EQUATORIAL)[0]
            swe.azalt(jd, swe.EQU2HOR, place, 750 if air else 0, 10, seen[:3])

    return seconds(loop, hours)


def each_call(body):
    altaz, timings = Tracker(body, SITE).altaz, []
    for time in hours(10):
        start = timing.clock()
        altaz(time)
        timings.append(timing.clock() - start)
    return np.array(timings)


def run(options):
    follow("moon", {}, hours()[:1])  # loads the tables
    for body, air in (("moon", {}), ("mars", {}), ("mars", AIR)):
        ours = seconds(lambda times, b=body, a=air: follow(b, a, times), hours)
        job = f"Tracker.altaz of {body}, 36,000 calls{', refracted' if air else ''}"
        report(job, ours, "Swiss", time_swiss(body, air))
    longer = seconds(lambda times: follow("mars", AIR, times), lambda: hours(10), repeats=1)
    print(f"ten times as many calls take {longer / ours:.1f} times as long")
    first, *others = each_call("moon") * 1e3
    print(f"a tracker's first call: {first:.1f} ms; its slowest after that: {max(others):.1f} ms")
