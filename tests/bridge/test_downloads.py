"""No function starts a download, whatever astropy's settings and the age of its tables."""

import pytest

from ..helpers import run_python

STALE_AND_ONLINE = """
import socket, sys, warnings
import astropy.units as u
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers
import astropy_bdl as bdl

socket.getaddrinfo = lambda *args, **kwargs: sys.exit("tried to download")
if sys.argv[1] == "opened":
    with iers.conf.set_temp("auto_download", False):
        iers.earth_orientation_table.get()
Time.now = classmethod(lambda cls: Time(73000, format="mjd"))
iers.LeapSeconds._today = staticmethod(lambda: Time("2060-01-01", scale="tai"))
warnings.simplefilter("error")
warnings.filterwarnings("ignore", ".*dubious year")
site, star = EarthLocation.from_geodetic(2, 48), SkyCoord(10, 20, unit="deg")
for scale in ("ut1", "utc", "tt"):
    time = Time([2450000.5, 2470000.5], format="jd", scale=scale)
    for t in (time, time[0], time[1]):
        bdl.get_body("moon", t, site), bdl.get_altaz("sun", t, site), bdl.get_altaz(star, t, site)
        bdl.get_altaz(SkyCoord(10 * u.deg, 5 * u.deg, 1 * u.pc, frame="hcrs", obstime=t), t, site)
        bdl.delta_t(t), bdl.format_historical(t), bdl.get_body_barycentric("mars", t)
        bdl.get_body("moon", t).geocentriceclipticofdate
    bdl.observe("moon", time, site).to_table(), repr(bdl.observe(star, time[1], site))
    bdl.almanac.rise_set(star, time[1], 1 * u.day, site), bdl.almanac.seasons(time[0], 1 * u.yr)
print(iers.conf.auto_download)
"""


@pytest.mark.parametrize("table", ["unopened", "opened"])
def test_nothing_downloads(table):
    assert run_python(STALE_AND_ONLINE, table) == "True\n"
