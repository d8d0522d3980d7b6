"""The almanac on arrays of sites and stars, behind a skyline, and by local days."""

import tracemalloc

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers

import astropy_bdl as bdl

from .observing import new_day, time_skyfield
from .timing import RANDOM, SITE, as_jd, optional, report, seconds, swiss

LIMITS = {"max_airmass": 2, "max_sun_alt": -18 * u.deg, "min_moon_distance": 30 * u.deg}


def random_stars(count):
    dec = np.degrees(np.arcsin(RANDOM.uniform(-1, 1, count)))
    return SkyCoord(RANDOM.uniform(0, 360, count), dec, unit="deg")


def growth(search, make_members, count):
    """Report a search of ten times as many members, beside ten times its cost for `count`."""
    costs = []
    for members in (make_members(count), make_members(10 * count)):
        elapsed = seconds(lambda start, members=members: search(members, start), new_day)
        tracemalloc.start()
        search(members, new_day())
        costs.append((elapsed, tracemalloc.get_traced_memory()[1] / 2**20))
        tracemalloc.stop()
    (few, less), (many, more) = costs
    report(f"  ten times as many ({less:.0f} MB, then {more:.0f})", many, "linear", 10 * few)


def sunrises():
    def make_sites(count):
        lon, lat = RANDOM.uniform(-180, 180, count), RANDOM.uniform(-60, 60, count)
        return EarthLocation.from_geodetic(lon, lat)

    def search(sites, start):
        return bdl.almanac.rise_set("sun", start, 1 * u.day, sites)

    def swiss_loop(jd):
        for place in places:
            for event in (swe.CALC_RISE, swe.CALC_SET):
                swe.rise_trans(jd, swe.SUN, event, place)

    swe, sites = swiss(), make_sites(2000)
    places = [(lon, lat, 0) for lon, lat in zip(sites.lon.deg, sites.lat.deg, strict=True)]
    ours = seconds(lambda start: search(sites, start), new_day, 5)
    theirs = swe and seconds(swiss_loop, as_jd(new_day))
    report("a day's sunrise and sunset at 2,000 sites", ours, "Swiss", theirs)
    growth(search, make_sites, 2000)


def star_risings():
    def search(stars, start):
        return bdl.almanac.rise_set(stars, start, 1 * u.day, SITE)

    def astroplans(start):
        observer = astroplan.Observer(SITE)
        for find in (observer.target_rise_time, observer.target_set_time):
            find(start, stars, "next")

    astroplan, stars = optional("astroplan"), random_stars(1000)
    ours = seconds(lambda start: search(stars, start), new_day, 5)
    theirs = astroplan and seconds(astroplans, new_day)
    report("a day's risings and settings of 1,000 stars", ours, "astroplan", theirs)
    growth(search, random_stars, 1000)


def windows():
    def search(stars, start):
        return bdl.almanac.windows(stars, start, 30 * u.day, SITE, **LIMITS)

    def astroplans(start):
        constraints = [
            astroplan.AirmassConstraint(LIMITS["max_airmass"]),
            astroplan.AtNightConstraint(LIMITS["max_sun_alt"]),
            astroplan.MoonSeparationConstraint(LIMITS["min_moon_distance"]),
        ]
        span = Time([start, start + 30 * u.day])
        astroplan.observability_table(
            constraints, astroplan.Observer(SITE), targets, time_range=span
        )

    astroplan, stars = optional("astroplan"), random_stars(1000)
    targets = astroplan and [astroplan.FixedTarget(star, str(k)) for k, star in enumerate(stars)]
    ours = seconds(lambda start: search(stars, start), new_day)
    theirs = astroplan and seconds(astroplans, new_day)
    report("windows of 1,000 stars in 30 nights, all limits", ours, "astroplan", theirs)
    growth(search, random_stars, 1000)


def skyline():
    def year(horizon):
        return seconds(
            lambda start: bdl.almanac.rise_set("sun", start, 1 * u.yr, SITE, horizon=horizon),
            new_day,
            5,
        )

    az = np.arange(360) * u.deg
    hills = 5 + 3 * np.sin(3 * az) + 2 * np.sin(11 * az) + RANDOM.normal(0, 0.5, 360)
    for name, alt in (("360 points", hills), ("360 spikes", RANDOM.uniform(0, 20, 360))):
        job = f"a year of sunrises behind a skyline of {name}"
        report(job, year(bdl.Horizon(az, alt * u.deg)), "level", year(None))


def days():
    def ours(start):
        first, last = ((start + offset).iso[:10] for offset in [0, 364] * u.day)
        return bdl.almanac.days(first, last, SITE, "America/Santiago")

    def skyfields(timescale, observer, de440, jd):
        almanac, span = optional("skyfield.almanac"), [timescale.tt_jd(jd + k) for k in (0, 365)]
        # Its quickest way to twilight is as a rising over a lower horizon.
        for body, depth in (("moon", None), *(("sun", depth) for depth in (None, -6, -12, -18))):
            for find in (almanac.find_risings, almanac.find_settings):
                find(observer, de440[body], *span, depth)

    elapsed, theirs = seconds(ours, new_day, 5), time_skyfield(skyfields, new_day)
    report("a year of local days", elapsed, "Skyfield", theirs)


def run(options):
    bdl.almanac.windows("mars", new_day(), 1 * u.day, SITE, horizon=bdl.Horizon.sea(), **LIMITS)
    with iers.conf.set_temp("auto_download", False):
        sunrises()
        star_risings()
        windows()
    skyline()
    days()
