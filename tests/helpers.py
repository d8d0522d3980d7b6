import atexit
import subprocess
import sys
from functools import cache
from pathlib import Path

import astropy.units as u
import erfa
import numpy as np
import pytest
import skyfield.api
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl._bridge.iers import measurements

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT.parent / "shared" / "reference"
VSOP87_FILES = REFERENCE / "vsop87"
ELP_FILES = REFERENCE / "elp2000-82b"
ALMANAC_FILES = REFERENCE / "almanac"
DE440_EXCERPT = str(ROOT / "tests" / "data" / "jpl_de440_2024.bsp")

needs_authors_files = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="the authors' files (CDS VI/81 and VI/79) are not at hand"
)
needs_almanac_files = pytest.mark.skipif(
    not ALMANAC_FILES.is_dir(), reason="the tables of NASA, USNO and JPL Horizons are not at hand"
)

EMB = "earth-moon-barycenter"
PLANETS = ("mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune")
PARANAL = EarthLocation.from_geodetic(-70.40, -24.63, 2635)
GIZA = EarthLocation.from_geodetic(31.134, 29.979)
BABYLON = EarthLocation.from_geodetic(44.42, 32.54)

# The Hipparcos catalogue (van Leeuwen 2007) at J2000, as SIMBAD gives it.
SIRIUS = SkyCoord(
    101.28715533 * u.deg,
    -16.71611586 * u.deg,
    distance=2.637 * u.pc,
    pm_ra_cosdec=-546.01 * u.mas / u.yr,
    pm_dec=-1223.07 * u.mas / u.yr,
    radial_velocity=-5.5 * u.km / u.s,
)


def tdb(jd1, jd2=0.0):
    return Time(jd1, jd2, format="jd", scale="tdb")


def years(epochs):
    return tdb(erfa.DJ00, (np.asarray(epochs, float) - 2000) * erfa.DJY)


def xyz(coordinate, unit=u.au):
    """Positions along the last axis."""
    return np.moveaxis(getattr(coordinate, "cartesian", coordinate).xyz.to_value(unit), 0, -1)


def velocity(coordinate, unit=u.au / u.day):
    return np.moveaxis(coordinate.velocity.d_xyz.to_value(unit), 0, -1)


def arcsec(first, second):
    """The largest angle between two sets of vectors or coordinates."""
    vectors = (v if isinstance(v, np.ndarray) else xyz(v, None) for v in (first, second))
    return np.max(erfa.sepp(*vectors)) * erfa.DR2AS


def angle_gap(first, second):
    """The largest difference of two angles, in arcseconds."""
    degrees = (first - second).to_value(u.deg)
    return np.abs(degrees - 360 * np.rint(degrees / 360)).max() * 3600


@cache
def jpl(era):
    """DE440's barycentric positions in 1900-2100 (era 0) or 1550-2650 (era 1)."""
    with np.load(ROOT / "tests" / "data" / "jpl_positions.npz") as table:
        arrays = {key: table[key][era] for key in table}
    return tdb(arrays.pop("jd_tdb")), arrays


@cache
def skyfield_de440():
    """Skyfield's view of the two months of DE440 in the tests' data."""
    kernel = skyfield.api.load_file(DE440_EXCERPT)
    atexit.register(kernel.close)
    return kernel


@cache
def _skyfield_timescale():
    timescale, table = skyfield.api.load.timescale(), measurements()
    timescale.polar_motion_table = (table.days + erfa.DJ00, *np.multiply(table.pole, erfa.DR2AS))
    return timescale


def skyfield_time(time):
    """The same instants for Skyfield, with this package's Delta T and the IERS's polar motion."""
    tt = time.tt
    converted = _skyfield_timescale().tt_jd(tt.jd1, tt.jd2)
    converted.delta_t = bdl.delta_t(tt).to_value(u.s)
    return converted


def skyfield_site(location):
    lon, lat, height = location.geodetic
    return skyfield.api.wgs84.latlon(lat.deg, lon.deg, height.to_value(u.m))


def skyfield_view(target, time, location=None):
    """Skyfield's astrometric place of a body's name, or of one of its own stars."""
    kernel = skyfield_de440()
    if isinstance(target, str):
        target = kernel[target if target in ("sun", "moon") else f"{target} barycenter"]
    observer = kernel["earth"] if location is None else kernel["earth"] + skyfield_site(location)
    return observer.at(skyfield_time(time)).observe(target)


def run_python(code, *arguments):
    """Run code in a new interpreter, and return what it printed."""
    command = [sys.executable, "-c", code, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout
