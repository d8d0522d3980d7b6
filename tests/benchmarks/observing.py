"""`observe`, and the almanac's risings and phases."""

import itertools
import tracemalloc
from functools import partial

import astropy.units as u
import numpy as np
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers

import astropy_bdl as bdl

from .timing import (
    RANDOM,
    SITE,
    STARTS,
    as_jd,
    new_year,
    optional,
    report,
    seconds,
    skyfield,
    swiss,
)

CENTURIES = itertools.cycle(2305447.5 + 36525 * np.arange(9))


def new_day():
    return Time(next(STARTS), format="jd")


def separate_days(count):
    return [Time(jd, format="jd") for jd in next(STARTS) + 1.01 * np.arange(count)]


def time_skyfield(function, make_times):
    """Time ``function(timescale, observer, de440, jd)``."""
    if not skyfield():
        return None
    timescale, de440 = skyfield()
    site = optional("skyfield.api").wgs84.latlon(SITE.lat.deg, SITE.lon.deg, SITE.height.value)
    observer = de440["earth"] + site
    function(timescale, observer, de440, 2451545.0)
    return seconds(lambda jd: function(timescale, observer, de440, jd), as_jd(make_times), 5)


def places():
    def ours(times):
        seen = bdl.observe("mars", times, SITE)
        return seen.ra, seen.dec, seen.apparent_ra, seen.apparent_dec, seen.alt, seen.az

    def theirs(timescale, observer, de440, jd):
        astrometric = observer.at(timescale.tt_jd(jd)).observe(de440["mars barycenter"])
        apparent = astrometric.apparent()
        return astrometric.radec(), apparent.radec("date"), apparent.altaz()

    def make():
        return new_year(10_000)

    job = "observe: places, alt, az, 10,000 dates in a year"
    report(job, seconds(ours, make, 5), "Skyfield", time_skyfield(theirs, make))


def stars():
    count = 100_000
    many = SkyCoord(RANDOM.uniform(0, 360, count), RANDOM.uniform(-90, 90, count), unit="deg")
    ours = seconds(lambda time: bdl.get_altaz(many, time, SITE), new_day, 5)
    with iers.conf.set_temp("auto_download", False):
        theirs = seconds(lambda t: many.transform_to(AltAz(obstime=t, location=SITE)), new_day, 5)
    report("get_altaz: 100,000 stars at one date", ours, "astropy", theirs)


def grids():
    def night():
        return Time(next(STARTS), np.linspace(0, 0.5, 300)[:, None], format="jd")

    def anywhere(count):
        return RANDOM.uniform(0, 360, count), RANDOM.uniform(-90, 90, count)

    def of_stars(count):
        return partial(bdl.get_altaz, SkyCoord(*anywhere(count), unit="deg"), location=SITE)

    def of_the_sun(count):
        return partial(bdl.get_altaz, "sun", location=EarthLocation.from_geodetic(*anywhere(count)))

    def in_frame(frame, count):
        many = SkyCoord(*anywhere(count), unit="deg")
        return lambda times: many.transform_to(frame(obstime=times, location=SITE))

    jobs = {
        "get_altaz: {:,} stars at 300 times": of_stars,
        "get_altaz: the Sun, {:,} sites at 300 times": of_the_sun,
        "TopocentricHorizon: {:,} stars at 300 times": partial(in_frame, bdl.TopocentricHorizon),
    }
    names = [job.format(1000) for job in jobs]
    stars, sun, frame = elapsed = [seconds(make(1000), night, 5) for make in jobs.values()]
    with iers.conf.set_temp("auto_download", False):
        astropys = seconds(in_frame(AltAz, 1000), night, 5)
    report(names[0], stars, "astropy", astropys)
    report(names[1], sun, "our stars", stars)
    report(names[2], frame, "astropy", astropys)
    for (job, make), small in zip(jobs.items(), elapsed, strict=True):
        large = seconds(make(10_000), night)
        peaks = [peak_megabytes(make(count), night()) for count in (1000, 10_000)]
        print(
            f"{job.format(10_000)}: {large / small:.1f}x the time of 1,000; "
            f"{peaks[1]:.0f} MB for {peaks[0]:.0f}"
        )


def peak_megabytes(function, argument):
    tracemalloc.start()
    function(argument)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def tracking():
    def ours(time):
        seen = bdl.observe("mars", time, SITE)
        return seen.alt, seen.az, seen.alt_rate, seen.az_rate

    def theirs(timescale, observer, de440, jd):
        return observer.at(timescale.tt_jd(jd)).observe(de440["mars barycenter"]).apparent().altaz()

    def make():
        return separate_days(100)

    job = "observe: alt, az and rates, 100 calls"
    report(job, seconds(ours, make, 5), "Skyfield", time_skyfield(theirs, make))


def risings(job, bodies, days, make):
    def ours(start):
        return [bdl.almanac.rise_set(body, start, days * u.day, SITE) for body in bodies]

    def skyfields(timescale, observer, de440, jd):
        almanac, span = optional("skyfield.almanac"), (jd, jd + days)
        for body, find in itertools.product(bodies, (almanac.find_risings, almanac.find_settings)):
            find(observer, de440[body], *map(timescale.tt_jd, span))

    def swiss_loop(start):
        for body, event in itertools.product(bodies, (swe.CALC_RISE, swe.CALC_SET)):
            jd = start
            for _ in range(days):
                jd = swe.rise_trans(jd, getattr(swe, body.upper()), event, place)[1][0] + 0.01

    swe, place = swiss(), (SITE.lon.deg, SITE.lat.deg, SITE.height.value)
    elapsed = seconds(ours, make, 5)
    report(job, elapsed, "Skyfield", time_skyfield(skyfields, make))
    report("", elapsed, "Swiss", swe and seconds(swiss_loop, as_jd(make)))


def phases():
    def make():
        return Time(next(CENTURIES), format="jd", scale="tt")

    def pyephems(jd):
        date = jd - 2415020
        steps = (
            ephem.next_new_moon,
            ephem.next_first_quarter_moon,
            ephem.next_full_moon,
            ephem.next_last_quarter_moon,
        )
        for step in itertools.cycle(steps):
            if (date := step(date)) > jd - 2415020 + 36525:
                break

    ephem = optional("ephem")
    ours = seconds(lambda start: bdl.almanac.moon_phases(start, 100 * u.yr), make)
    report("the phases of a century", ours, "PyEphem", ephem and seconds(pyephems, as_jd(make), 1))


def run(options):
    bdl.observe("mars", new_day(), SITE).to_table()
    places()
    stars()
    grids()
    tracking()
    risings("a year of risings and settings, Sun and Moon", ("sun", "moon"), 365, new_day)
    risings("one day's sunrise and sunset, 20 calls", ("sun",), 1, lambda: separate_days(20))
    phases()
