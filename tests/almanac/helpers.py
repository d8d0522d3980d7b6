import warnings

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

import astropy_bdl as bdl

from ..helpers import ALMANAC_FILES, skyfield_time

# The two months of DE440 in the tests' data.
EXCERPT_START = Time("2024-03-15")
EXCERPT_STOP = EXCERPT_START + 50 * u.day


def site(lon, lat, height=0):
    return EarthLocation.from_geodetic(lon, lat, height)


def tt(text):
    return Time(text, scale="tt")


def seconds_between(first, second):
    """The differences of two sets of instants, of which the second may be Skyfield's."""
    if not isinstance(second, Time):
        second = Time(second.whole, second.tt_fraction, format="jd", scale="tt")
    assert first.shape == second.shape
    with warnings.catch_warnings(action="ignore", category=erfa.ErfaWarning):  # future UTC
        return np.abs((first.tt - second.tt).sec)


def skyfield_span():
    return skyfield_time(EXCERPT_START), skyfield_time(EXCERPT_STOP)


def from_universal(texts):
    """The TT of ISO dates in Universal Time, at any date."""
    reading = tt([text.removesuffix("Z") for text in texts])
    return reading + bdl.delta_t(reading)


def published_rows(name):
    return [line.split() for line in (ALMANAC_FILES / name).read_text("utf-8").splitlines()]


def numbers(column):
    """A column's plain values, with NaN where it is masked. Times are Julian dates in TT."""
    with warnings.catch_warnings(action="ignore", category=erfa.ErfaWarning):  # future UTC
        values = column.tt.jd if isinstance(column, Time) else column
    plain = np.asarray(getattr(values, "unmasked", values))
    is_masked = getattr(values, "mask", False)
    return np.where(is_masked, np.nan, plain) if np.any(is_masked) else plain
