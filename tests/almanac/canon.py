"""NASA's Five Millennium catalogues of eclipses (Espenak and Meeus), beside this package.

``python -m tests.almanac.canon`` checks every row, prints the largest differences, and lists the
eclipses that are missing, extra or of another kind.
"""

import csv
import sys
from functools import cache
from typing import NamedTuple

import astropy.units as u
import erfa
import numpy as np
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl import almanac

from ..helpers import ALMANAC_FILES
from .helpers import numbers

KINDS = {"P": "partial", "A": "annular", "T": "total", "H": "hybrid", "N": "penumbral"}
# The canon's Moon has another tidal acceleration, so it drifts from DE440 and DE431. For each era,
# from its first year to its last: how far they part in seconds, and in gamma.
ERAS = {
    (1900, 2100): (1.0, 7e-5),
    (1550, 2650): (5.5, 1.3e-4),
    (1000, 3000): (7.5, 2.1e-4),
    (0, 3000): (21.5, 3.2e-4),
    (-1000, 3000): (51.5, 4e-4),
    (-1999, 3000): (91.0, 5e-4),
}


def _number(text):
    """Read 1.5, 33.3W or 06m37s. A dash is NaN."""
    if text in ("-", ""):
        return np.nan
    if text[-1] == "s":
        return 60 * float(text[:2]) + float(text[3:5])
    return float(text.rstrip("NESW")) * (-1 if text[-1] in "SW" else 1)


@cache
def catalogue(body):
    """The columns of the solar or the lunar catalogue, under this package's names."""
    with (ALMANAC_FILES / f"{body}_eclipses.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    headings = {"delta_t": "Delta T (s)", "saros": "Saros Number", "gamma": "Gamma"}
    if body == "solar":
        headings |= {"magnitude": "Eclipse Magnitude", "lat": "Latitude", "lon": "Longitude"}
        headings |= {"sun_alt": "Sun Altitude", "width": "Path Width (km)"}
        headings |= {"duration": "Central Duration"}
    else:
        headings |= {"magnitude": "Umbral Magnitude", "penumbral_magnitude": "Penumbral Magnitude"}
        for phase in ("penumbral", "partial", "total"):
            headings[phase] = f"{phase.title()} Eclipse Duration (m)"
    columns = {name: np.array([_number(r[key]) for r in rows]) for name, key in headings.items()}
    days = [row["Calendar Date"].partition(" ") for row in rows]
    dates = [
        f"{y.zfill(4)} {d} {r['Eclipse Time']}" for (y, _, d), r in zip(days, rows, strict=True)
    ]
    with bdl.use_delta_t(0 * u.s):  # the times are in TT
        jd = bdl.historical_time(dates).jd
    return columns | {
        "jd": jd,
        "year": np.array([int(date.split()[0]) for date in dates]),
        "date": np.array([row["Calendar Date"] for row in rows]),
        "event": np.array([KINDS[row["Eclipse Type"][0]] for row in rows]),
    }


def _ours(body, start, stop):
    nasa = catalogue(body)
    search = almanac.solar_eclipses if body == "solar" else almanac.lunar_eclipses
    with bdl.use_delta_t(lambda time: np.interp(time.jd, nasa["jd"], nasa["delta_t"]) * u.s):
        table = search(*Time([start, stop], format="jd", scale="tt"))
    found = {name: numbers(table[name]) for name in table.colnames}
    if body == "lunar":
        for phase, ends in {"penumbral": "p1 p4", "partial": "u1 u4", "total": "u2 u3"}.items():
            first, last = ends.split()
            found[phase] = (found[last] - found[first]) * 1440
    return found


def _allowed(year):
    return np.array([next(v for (a, b), v in ERAS.items() if a <= y <= b) for y in year]).T


def _solar_limits(ours, nasa, seconds, gamma):
    """How far each column may be off: its rounding, and what the era's errors do to it."""
    # Toward the Earth's edge, a small change of gamma moves the place far.
    sine = np.sin(np.radians(ours["sun_alt"]))
    slide = np.where(sine > 0, np.minimum(gamma / np.maximum(sine, 1e-9), np.sqrt(2 * gamma)), 0)
    return {
        "time": seconds,
        "gamma": gamma,
        "magnitude": np.where(np.isnan(nasa["duration"]), 1e-4 + 2 * gamma, 1e-4 + slide / 50),
        # Where the axis misses the Earth, the canon's place is up to 0.2 degree along the rim.
        "place": np.where(sine > 0, 0.075, 0.22) + seconds / 240 + np.degrees(slide + gamma),
        "sun_alt": 0.52 + np.degrees(slide),
        "width": 0.6 + (0.5 + nasa["width"] * slide) / np.maximum(sine, 0.01),
        "duration": 1.0 + nasa["duration"] * (0.001 + slide),
    }


def _lunar_limits(ours, nasa, seconds, gamma):
    magnitude = 2.6e-4 + 2 * gamma
    limits = {"time": seconds + 2.5, "gamma": gamma + 1.2e-4}
    limits |= {"magnitude": magnitude, "penumbral_magnitude": magnitude}
    # The square of a chord grows evenly with the depth, by at most so many square minutes.
    for phase, rate in {"penumbral": 1e5, "partial": 7e4, "total": 3.5e4}.items():
        limits[phase] = 0.08 + rate * magnitude / (ours[phase] + nasa[phase])
    return limits


class Comparison(NamedTuple):
    year: np.ndarray  # of each eclipse that both have, as the same kind
    gaps: dict  # their differences, by column
    boundary_cases: list
    faults: list


def compare(body, first=0, last=None):
    """Search the span of some rows of a catalogue, and compare what is found with them."""
    nasa = {name: column[first:last] for name, column in catalogue(body).items()}
    ours = _ours(body, nasa["jd"][0] - 1, nasa["jd"][-1] + 1)
    lunations = (np.rint((jd - 2451550.1) / 29.53059 - 0.25) for jd in (ours["time"], nasa["jd"]))
    _, mine, theirs = np.intersect1d(*lunations, return_indices=True)
    cases, faults = [], []

    def note(text, year, from_boundary):
        is_close = from_boundary <= 1.5e-4 + 2 * _allowed([year])[1, 0]
        (cases if is_close else faults).append(f"{text}, {from_boundary:.5f} from the boundary")

    depth = "magnitude" if body == "solar" else "penumbral_magnitude"
    for row in np.setdiff1d(np.arange(len(nasa["jd"])), theirs):
        note(f"missing: {nasa['date'][row]}", nasa["year"][row], nasa[depth][row])
    for row in np.setdiff1d(np.arange(len(ours["time"])), mine):
        date = bdl.format_historical(Time(ours["time"][row], format="jd", scale="tt"))
        note(f"extra: {date}", int(date.rsplit("-", 2)[0]), ours[depth][row])
    is_same = ours["event"][mine] == nasa["event"][theirs]
    for one, other in zip(mine[~is_same], theirs[~is_same], strict=True):
        kinds = ours["event"][one], nasa["event"][other]
        text = f"another kind: {nasa['date'][other]} is {kinds[0]}, not {kinds[1]}"
        note(
            text,
            nasa["year"][other],
            _from_boundary(body, {k: v[one] for k, v in ours.items()}, kinds),
        )

    ours = {name: column[mine[is_same]] for name, column in ours.items()}
    nasa = {name: column[theirs[is_same]] for name, column in nasa.items()}
    limits_of = _solar_limits if body == "solar" else _lunar_limits
    limits = limits_of(ours, nasa, *_allowed(nasa["year"])) | {"saros": 0}
    gaps = {name: np.abs(ours[name] - nasa[name]) for name in limits if name in nasa}
    gaps["time"] = np.abs(ours["time"] - nasa["jd"]) * erfa.DAYSEC
    if body == "solar":
        places = np.radians([ours["lon"], ours["lat"], nasa["lon"], nasa["lat"]])
        gaps["place"] = np.degrees(erfa.seps(*places))
    for name, limit in limits.items():
        for row in np.flatnonzero(gaps[name] > limit):
            faults.append(f"{name}: {nasa['date'][row]} is {gaps[name][row]:.5f} off")
        if name in nasa:
            for row in np.flatnonzero(np.isnan(ours[name]) != np.isnan(nasa[name])):
                faults.append(f"{name}: {nasa['date'][row]} has one in only one of the two lists")
    return Comparison(nasa["year"], gaps, cases, faults)


def _from_boundary(body, row, kinds):
    """How much the magnitude would have to change for an eclipse to be of the other kind."""
    if body == "lunar" or set(kinds) == {"partial", "total"}:
        return abs(row["magnitude"] - ("total" in kinds))
    time = Time(row["time"], format="jd", scale="tt")
    if "partial" in kinds:  # with the Sun on the horizon, the diameters are the geocentre's
        moon, sun = (bdl.observe(name, time).distance.to_value(u.km) for name in ("moon", "sun"))
        return abs(row["magnitude"] - (1737.3 / moon) / (696_000 / sun))
    # The umbra's radius is 0.27 times the magnitude less one, and it moves at about 1 km/s.
    track = almanac.eclipse_path(time, 10 * u.s)
    is_odd = track["event"] != min({"total", "annular"} & set(kinds), default="")
    seconds = numbers(track["duration"])
    return (np.nanmax(seconds[is_odd]) if kinds[0] == "hybrid" else np.nanmin(seconds)) / 3480


def main():
    faults = []
    for body in ("solar", "lunar"):
        found = compare(body)
        print(f"{len(catalogue(body)['jd']):,} {body} eclipses: the largest differences")
        print(" " * 20 + "".join(f"{f'{first} to {last}':>15}" for first, last in ERAS))
        for name, gaps in found.gaps.items():
            worst = (np.nanmax(gaps[(found.year >= a) & (found.year <= b)]) for a, b in ERAS)
            print(f"{name:20}" + "".join(f"{gap:15.3g}" for gap in worst))
        print(f"{len(found.boundary_cases)} boundary cases", *found.boundary_cases, sep="\n  ")
        faults += found.faults
    print(f"{len(faults)} faults", *faults, sep="\n  ")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
