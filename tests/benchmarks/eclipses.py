"""Eclipses: a century beside Swiss Ephemeris on its files, and the whole span."""

from functools import partial

import astropy.units as u
import erfa
from astropy.time import Time

from astropy_bdl import almanac

from .timing import SITE, in_new_process, report, seconds, swiss

WHOLE_SPAN = "Time([-4000, 8000], format='jyear', scale='tt')"


def centuries(year):
    """Return starts that are a few days apart, so that no two timings are the same call."""
    starts = iter(erfa.DJ00 + (year - 2000) * erfa.DJY + days for days in range(0, 400, 7))
    return lambda: next(starts)


def time_ours(search, location, year):
    def century(jd):
        return search(Time(jd, format="jd", scale="tt"), 100 * u.yr, location)

    return seconds(century, centuries(year), repeats=5)


def time_swiss(name, location, year):
    if not (swe := swiss()):
        return None
    search = getattr(swe, name)
    if location is not None:
        place = location.lon.deg, location.lat.deg, location.height.to_value(u.m)
        search = partial(search, geopos=place)

    def century(jd):
        stop = jd + erfa.DJC
        while jd < stop:
            jd = search(jd + 1, flags=swe.FLG_SWIEPH)[1][0]

    return seconds(century, centuries(year), repeats=5)


def run(options):
    for job, search, peer, location in [
        ("solar eclipses", almanac.solar_eclipses, "sol_eclipse_when_glob", None),
        ("lunar eclipses", almanac.lunar_eclipses, "lun_eclipse_when", None),
        ("solar eclipses at a site", almanac.solar_eclipses, "sol_eclipse_when_loc", SITE),
    ]:
        for year in (1990, -1000):
            ours, theirs = time_ours(search, location, year), time_swiss(peer, location, year)
            report(f"{job}, a century from {year}", ours, "Swiss", theirs)
    elapsed, peak = in_new_process(
        f"import astropy_bdl; astropy_bdl.almanac.solar_eclipses(*{WHOLE_SPAN})", repeats=1
    )
    print(f"all solar eclipses from -4000 to 8000: {elapsed:.1f} s, {peak:.0f} MB")
