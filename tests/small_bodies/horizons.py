"""Print the manual's errors against Horizons: ``python -m tests.small_bodies.horizons``."""

import re
import warnings
from functools import cache
from typing import NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.table import Table
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.core.small_bodies import conics

from ..helpers import tdb, xyz
from .helpers import FILES, KM, from_horizons

FOLDER = FILES / "horizons"
APOPHIS_PASS = 2462240.4
# JPL's solution of Micheli et al. (2018).
OUMUAMUA = {"A1": 2.790193367004e-7, "A2": 1.441264152527e-8, "A3": 1.573922634125e-8}
OUMUAMUA |= {"ALN": 0.04083733261, "NK": 2.6, "NM": 2, "NN": 3, "R0": 5}


class Run(NamedTuple):
    """A body, and Horizons' heliocentric positions of it on ICRS axes."""

    body: bdl.SmallBody
    jd: np.ndarray
    position: np.ndarray

    def between(self, first, last):
        rows = (self.jd >= first) & (self.jd <= last)
        return Run(self.body, self.jd[rows], self.position[rows])

    def within(self, years):
        epoch = self.body.epoch.jd
        return self.between(epoch - 365.25 * years, epoch + 365.25 * years)

    def errors(self):
        """Return the largest, in arcseconds from the geocentre and in km."""
        time = tdb(self.jd)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*magnified")
            ours = xyz(bdl.get_body_barycentric(self.body, time))
        sun, earth = (xyz(bdl.get_body_barycentric(name, time)) for name in ("sun", "earth"))
        angles = erfa.sepp(ours - earth, self.position + sun - earth)
        return angles.max() * erfa.DR2AS, erfa.pm(ours - sun - self.position).max() / KM


def table(name):
    return Table.read(FOLDER / f"{name}.csv", format="ascii.csv", comment="#")


def states(rows):
    """Turn a table's states from the ecliptic to ICRS axes."""
    values = np.column_stack([rows[key] for key in ("x", "y", "z", "vx", "vy", "vz")])
    return (values.reshape(-1, 3) @ conics.ECLIPTIC).reshape(-1, 6)


def starting_at(state, jd, name, **more):
    q, e, *angles, since = (float(value[0]) for value in conics.elements_of(state[None]))
    inclination, node, argument = np.degrees(angles)
    terms = OUMUAMUA if "Oumuamua" in name else None
    elements = e, q, jd - since, node, argument, inclination
    return from_horizons(name, jd, *elements, nongravitational=terms, **more)


@cache
def result(name):
    """Read one of Horizons' own tables of vectors, with the elements at its head."""
    path = FOLDER / f"{name}.txt"
    head, rows = path.read_text().split("$$EOE")[0].split("$$SOE")
    jd = np.array(re.findall(r"^\d{7}\.\d+", rows, re.MULTILINE), float)
    position = np.array(re.findall(r" X =(.*)Y =(.*)Z =(.*)", rows), float)
    position *= KM if "KM-S" in head else 1
    if "Barycenter (0)" in head:
        position -= xyz(bdl.get_body_barycentric("sun", tdb(jd)))
    return Run(bdl.read_orbits(path)[0], jd, position)


def chiron():
    rows = table("chiron")
    jd, state = np.array(rows["jd_tdb"]), states(rows)
    return Run(starting_at(state[jd == 2458882.5][0], 2458882.5, "Chiron"), jd, state[:, :3])


@cache
def classes():
    """Return a run for each of 28 objects, which starts from the middle of its 60 days."""
    rows, seen, runs = table("classes_states"), table("classes_observed"), {}
    for name in dict.fromkeys(rows["name"]):
        own, first = rows[rows["name"] == name], seen[seen["targetname"] == name][0]
        jd, state, middle = np.array(own["mjd_tdb"]) + erfa.DJM0, states(own), len(own) // 2
        body = starting_at(state[middle], jd[middle], str(name), H=first["H"], G=first["G"])
        runs[str(name)] = Run(body, jd, state[:, :3])
    return runs


def from_sites():
    """Return the errors of astrometric places, in arcseconds, and of magnitudes, by phase angle."""
    seen, places, magnitudes = table("classes_observed"), [], []
    for rows in seen.group_by(["targetname", "observatory_code"]).groups:
        time, site = Time(rows["mjd_utc"], format="mjd"), bdl.site(rows["observatory_code"][0])
        ours = bdl.observe(classes()[rows["targetname"][0]].body, time, site)
        places.append(ours.coord.separation(SkyCoord(rows["RA"], rows["DEC"], unit=u.deg)).arcsec)
        gap = np.abs(u.Quantity(ours.magnitude).value - np.array(rows["V"]))
        magnitudes.append(gap[np.array(rows["alpha"]) < 120])
    return np.concatenate(places), np.concatenate(magnitudes)


def a_year():
    yr4 = result("2024_yr4").between(2460700, np.inf)  # after its pass of December 2024
    return [run.within(1) for run in (result("ceres"), result("vesta"), chiron(), yr4)]


def ten_years():
    runs = [result(name) for name in ("ceres", "vesta", "halley", "didymos", "2024_yr4")]
    runs += [chiron(), result("apophis").between(0, APOPHIS_PASS)]
    return [run.within(10) for run in runs]


def decades():
    return [*map(result, ("ceres", "vesta", "pallas", "itokawa", "ryugu")), chiron()]


def oumuamua():
    return classes()["1I/'Oumuamua (A/2017 U1)"].within(30 / 365.25)


def comets():
    """Yield runs of half a year each way without outgassing, and Horizons' total magnitudes."""
    places = table("comet_positions")

    def jd(texts):  # these are TDB, whatever their names say
        return Time(np.char.rstrip(np.array(texts), "Z"), scale="tdb").jd

    for row in table("comet_elements"):
        own = places[places["comet"] == row["comet"]]
        shape = row["eccentricity"], row["perihelion_distance_au"], jd(row["tp_utc"])
        angles = (row[f"{key}_deg"] for key in ("ascending_node", "arg_perihelion", "inclination"))
        epoch, law = jd(row["elements_epoch_utc"]), {"M1": row["m1"], "K1": row["k1"]}
        body = from_horizons(str(row["name"]), epoch, *shape, *angles, **law)
        position = np.column_stack([own[f"helio_{axis}_au"] for axis in "xyz"]) @ conics.ECLIPTIC
        yield Run(body, jd(own["time_utc"]), position), np.array(own["tmag"])


def rounding_of_mpcorb(count=1000):
    """Return the arcseconds that the MPC's rounding costs made-up asteroids after a year."""
    lows, highs = (2.1, 0, 0, 0, 0, 0), (3.3, 0.3, 25, 360, 360, 360)
    exact = np.random.default_rng(0).uniform(lows, highs, (count, 6)).T
    places = []
    for a, e, *angles in (exact, [*exact[:2].round(7), *exact[2:].round(5)]):
        keys = ("inclination", "longitude_of_node", "argument_of_periapsis", "mean_anomaly")
        named = dict(zip(keys, angles * u.deg, strict=True))
        body = bdl.SmallBody(a=a * u.au, e=e, epoch=tdb(2461000.5), **named)
        places.append(bdl.observe(body, tdb(2461365.75)).coord)
    return places[0].separation(places[1]).arcsec


if __name__ == "__main__":
    apophis = result("apophis")
    for title, runs in {
        "a year": a_year(),
        "ten years": ten_years(),
        "whole tables": decades(),
        "before the pass": [apophis.between(0, APOPHIS_PASS)],
        "a year after it": [apophis.between(APOPHIS_PASS, APOPHIS_PASS + 365.25)],
        "30 days": [oumuamua()],
        "no outgassing": [run for run, _ in comets()],
    }.items():
        for run in runs:
            years = np.abs(run.jd - run.body.epoch.jd).max() / 365.25
            conic = run._replace(body=run.body.two_body()).errors()[0]
            errors = '{:9.5f}" {:9.3f} km'.format(*run.errors())
            print(f'{title:16}{run.body.name:28}{years:5.1f} y {errors}  two-body {conic:10.2f}"')
    places, magnitudes = from_sites()
    print(f'from sites: median {np.median(places):.5f}", worst {places.max():.5f}"')
    print(f"magnitudes at phase angles under 120 degrees: {np.nanmax(magnitudes):.4f}")
    print(f'the rounding of MPCORB, after a year: median {np.median(rounding_of_mpcorb()):.3f}"')
