"""Print the tables of docs/secular.md: ``python -m data.measure_secular FOLDER``.

FOLDER holds ``la2004_earth_past.txt`` and ``la2004_mars_past.txt``, with the same dates out of
IMCCE's ``INSOLN.LA2004.BTL.ASC`` and ``INSOLN.LA2004.MARS.ASC``. Their columns are thousands of
years from J2000, e, the obliquity and the perihelion from the moving equinox, in radians.
"""

import sys
import warnings
from pathlib import Path

import astropy.units as u
import numpy as np
from numpy.polynomial.polynomial import polyval

from astropy_bdl import ValidityWarning, secular
from astropy_bdl.core.secular.insolation import daily_mean
from astropy_bdl.tables import laskar

SPANS_KYR = (100, 1000, 5000, 10_000, 20_000)
# Laskar et al. (2004), Table 3, in arcseconds a year.
LA2004 = {
    "g": (5.59, 7.452, 17.368, 17.916, 4.257452, 28.2450, 3.087951, 0.673021),
    "s": (-5.59, -7.05, -18.850, -17.755, 0, -26.347855, -2.9925259, -0.691736),
}


def against_la2004(folder: Path, system: secular.System, spans: tuple[int, ...]) -> None:
    """Print the worst differences over each span."""
    earth, mars = (np.loadtxt(folder / f"la2004_{name}_past.txt") for name in ("earth", "mars"))
    kyr, e, obliquity, perihelion = earth[earth[:, 0] >= -max(spans)].T
    when, june = kyr * u.kyr, (65 * u.deg, 90 * u.deg)
    found = secular.earth(when, system)
    sunlight = 1361 * daily_mean(e, obliquity, perihelion, np.radians(65), np.pi / 2)
    differences = {
        "the Earth's e": found["e"].value - e,
        "its climatic precession": found["climatic_precession"].value - e * np.sin(perihelion),
        "its obliquity": found["obliquity"].value - np.degrees(obliquity),
        "June insolation": secular.insolation(when, *june, system=system).value - sunlight,
        "Mars's e": secular.orbit("mars", when, system)["e"].value - mars[: len(kyr), 1],
    }
    print(system, "against La2004, over the last", spans, "kyr")
    for name, gaps in differences.items():
        print(f"| {name}", *(f"{np.abs(gaps[kyr >= -s]).max():.2g}" for s in spans), sep=" | ")


def against_table_5() -> None:
    """Print the worst difference in k, h, q, p, and that of the t**2 term of the longitude."""
    t = np.linspace(-1, 1, 81)
    for planet, rows in laskar.SECULAR.items():
        table, orbit = (
            np.array(rows) * 1e-10,
            secular.orbit(planet, 10 * t * u.kyr, secular.LASKAR1986),
        )
        worst = np.abs([orbit[name].value for name in "khqp"] - polyval(t, table)[1:]).max()
        share = secular.LASKAR1986.taylor(planet)[2, 0] / table[2, 0] - 1
        print(f"| {planet} | {worst:.1e} | {abs(share):.1%} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", ValidityWarning)
    against_table_5()
    against_la2004(Path(sys.argv[1]), secular.System(), SPANS_KYR)
    for other in (secular.LASKAR1986, secular.System(order=1)):
        against_la2004(Path(sys.argv[1]), other, SPANS_KYR[:3])
    for (name, theirs), ours in zip(LA2004.items(), secular.System().frequencies(), strict=True):
        print(f"| {name}", *(f"{value:.3f}" for value in ours.value), sep=" | ")
        print("| less La2004", *(f"{gap:.3f}" for gap in ours.value - theirs), sep=" | ")
