"""An eclipse at a site from NASA's Besselian elements, by a scan and without any ephemeris."""

from functools import cache

import astropy.units as u
import numpy as np
from astropy.time import Time
from numpy.polynomial.polynomial import polyval

from ..helpers import ALMANAC_FILES

HOURS = np.arange(-4, 4, 1 / 720)


@cache
def elements():
    """The rows of 1900 to 2100, in time order."""
    rows = np.loadtxt(ALMANAC_FILES / "besselian_elements.csv", delimiter=",", usecols=range(28))
    rows = rows[np.argsort(rows[:, 3])]
    return rows[(rows[:, 0] >= 1900) & (rows[:, 0] <= 2100)]


class Eclipse:
    def __init__(self, jd):
        self._row = row = elements()[np.abs(elements()[:, 3] - jd).argmin()]
        self.time, self.delta_t = Time(row[3], format="jd", scale="tt"), row[5] * u.s
        self._start = np.rint(row[3] - row[4] / 24 - 0.5) + 0.5 + row[4] / 24

    def at(self, location, hours=HOURS):
        """The distance from the axis and the two shadows' radii, and the Sun's altitude."""
        row = self._row
        x, y, d, mu, outer, inner = (
            polyval(hours, terms) for terms in np.split(row[6:26], [4, 8, 11, 14, 17])
        )
        a, b, north = (part.to_value(u.km) / 6378.137 for part in location.geocentric)
        d, lat = np.radians(d), location.lat.rad
        hour_angle = np.radians(mu - 0.00417807 * row[5]) + location.lon.rad
        east, toward = np.hypot(a, b) * np.array([np.sin(hour_angle), np.cos(hour_angle)])
        up, height = north * np.cos(d) - toward * np.sin(d), north * np.sin(d) + toward * np.cos(d)
        alt = np.arcsin(np.sin(lat) * np.sin(d) + np.cos(lat) * np.cos(d) * np.cos(hour_angle))
        apart = np.hypot(x - east, y - up)
        return apart, outer - height * row[26], inner - height * row[27], np.degrees(alt)

    def hours_of(self, jd):
        return (jd - self._start) * 24

    def greatest(self, location):
        """The hour at which the axis is nearest."""
        near = HOURS[self.at(location)[0].argmin()] + np.linspace(-1, 1, 1001) / 720
        return near[self.at(location, near)[0].argmin()]

    def contacts(self, location):
        """The hours of the four contacts, or NaN."""
        apart, outer, inner, _ = self.at(location)
        found = []
        for gap in (apart**2 - outer**2, apart**2 - inner**2):
            (k,) = np.nonzero(np.diff(gap < 0))
            found.append(
                HOURS[k] + gap[k] / (gap[k] - gap[k + 1]) / 720 if len(k) else [np.nan] * 2
            )
        return np.array([found[0][0], *found[1], found[0][1]])
