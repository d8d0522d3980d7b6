import json

import pytest
from astropy.coordinates import EarthLocation
from astropy.utils import data
from hypothesis import given
from hypothesis import strategies as st

from astropy_bdl._text.sites import describe_site, read_site
from astropy_bdl._text.zones import Zone

from ..helpers import run_python

FORMS = {
    (2.34, 48.84, 0): [
        *("2.34,48.84", "2.34 48.84", "(2.34,48.84)", "2.34;48.84", "2.34d,48.84d"),
        *("48.84N,2.34E", "2.34E,48.84N", "48.84n 2.34e", "N48.84 E2.34", "48.84° N, 2.34° E"),
        *("2,34;48,84", "2,34 48,84", "48,84N 2,34E", "2.34e0,4.884e1", "\ufeff2.34,48.84\r\n"),
    ],
    (2 + 20 / 60 + 14 / 3600, 48 + 50 / 60 + 11 / 3600, 0): [
        *("2:20:14,48:50:11", "2:20:14 48:50:11", "2d20m14s,48d50m11s", "2d20m14s 48d50m11s"),
        *("48°50'11\"N 2°20'14\"E", "48 50 11 N 2 20 14 E", "2 20 14, 48 50 11"),
        "48° 50\N{PRIME} 11\N{DOUBLE PRIME} N, 2° 20\N{PRIME} 14\N{DOUBLE PRIME} E",
        "48d50m11sN,2d20m14sE",
    ],
    (-70.4, -24.63, 2635): [
        *("-70.40,-24.63,2635", "-70.4 -24.63 2635 m", "24.63S,70.4W,2635m", "289.6,-24.63,2635"),
        *("-70.40000 E, -24.63000 N, 2635 m", "-70,4;-24,63;2635", "24.63 S 70.4 W 2.635 km"),
        *("\N{MINUS SIGN}70.4,\N{EN DASH}24.63,2635", "-70:24,-24:37:48,2635"),
    ],
    (-0.5, -0.25, 0): ["-0:30,-0:15", "0d30m00sW,0d15m00sS", "0d15mS 0d30mW"],
    (2, 48, 35): ["2,48,35", "2 48 35", "2, 48, 35", "2, 48 35", "N 48 E 2 35", "N 48° E 2° 35"],
    (-1.8262, 51.1789, 0): [
        *("N 51° 10.734 W 001° 49.572", "N 51 10.734 W 1 49.572", "N51°10.734' W1°49.572'"),
        *("-1 49.572, 51 10.734", "-1° 49.572 51° 10.734", "N 51 10 44.04 W 1 49 34.32"),
        "-1.8262E+00,5.11789E+01",
    ],
    (-1.8262, 51.1789, 50): ["N 51° 10.734 W 001° 49.572 50", "N 51 10 44.04 W 1 49.572, 50"],
}


def numbers(site):
    lon, lat, height = site.geodetic
    return pytest.approx((lon.degree, lat.degree, height.value), abs=1e-6)


@pytest.mark.parametrize(("text", "site"), [(t, s) for s, texts in FORMS.items() for t in texts])
def test_sites_as_people_type_them(text, site):
    assert numbers(read_site(text)) == site


@given(st.integers(-17999999, 17999999), st.integers(-8999999, 8999999), st.integers(-400, 9000))
def test_the_header_reads_back(lon, lat, height):
    site = (lon / 1e5, lat / 1e5, height)
    assert numbers(read_site(describe_site(EarthLocation.from_geodetic(*site)))) == site


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("48.84N,2.34N", "N or S"),
        ("-48.84S,2.34E", "minus sign"),
        ("2:75,48:50", "below 60"),
        ("2,34,48,84", "give longitude"),
        ("2.34", "give longitude"),
        ("48.84N,2.34", "give longitude"),
        ("nan,nan", "give longitude"),
        ("N 51 10 44 W 1 49", "could be '1.81667 W, 51.17889 N, 0 m' or '1.00000 W, .* 49 m'"),
        ("N 51° 10.734 W 001° 69.572", "below 60"),
        ("19.83,-155.48", "did you mean '155.48000 W, 19.83000 N'"),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_site(text)


def test_a_site_is_shown_with_letters():
    assert describe_site(read_site("289.6,-24.63,2635")) == "70.40000 W, 24.63000 S, 2635 m"
    assert describe_site(read_site("-1e-9,-1e-9")) == "0.00000 E, 0.00000 N, 0 m"
    assert describe_site(read_site(describe_site(None))) == "the geocentre"


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        *(("36.5271, -6.2886", None), ("(36.5271°, -6.2886°)", "UTC")),
        ("36.5271,-6.2886", "Europe/Madrid"),
        ("36.5271 -6.2886 0", "-01:00"),
    ],
)
def test_cadiz_from_a_web_map_keeps_its_order_but_gets_a_warning(text, zone):
    with pytest.warns(UserWarning, match="36.52710 E, 6.28860 S.*'6.28860 W, 36.52710 N'"):
        assert numbers(read_site(text, zone and Zone(zone))) == (36.5271, -6.2886, 0)


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        *(("36.5271,-6.2886", zone) for zone in ("UTC", "Etc/UTC", "Africa/Nairobi", "+03:00")),
        *(("-3.7,40.4", zone) for zone in ("Europe/Madrid", "+01:00", "+02:00")),
        ("36.5271 E, 6.2886 S", "Europe/Madrid"),
        ("-155.48, 19.83", "Europe/Madrid"),
        ("-70.4,-24.63", "Europe/Berlin"),
    ],
)
def test_a_site_that_is_not_in_doubt_gets_no_warning(text, zone, recwarn):
    read_site(text, Zone(zone))
    assert not recwarn


def test_a_name_is_read_from_astropys_cache(tmp_path, monkeypatch):
    place = {"longitude": 12.5, "latitude": -34.5, "elevation": 100, "elevation_unit": "meter"}
    place |= {"longitude_unit": "degree", "latitude_unit": "degree", "source": "a test"}
    sites = tmp_path / "sites.json"
    sites.write_text(json.dumps({"hill": {"name": "High Hill", "aliases": ["Paranal"], **place}}))
    (tmp_path / "astropy").mkdir()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    # In a process of its own, because astropy keeps the list that it has read.
    code = """
import socket, sys
from astropy.utils.data import import_file_to_cache
from astropy_bdl._text.sites import describe_site, read_site
socket.getaddrinfo = lambda *args, **kwargs: sys.exit("a download")
import_file_to_cache(sys.argv[1], sys.argv[2])
for name in "high hill", "paranal", "309", "High Hil":
    try:
        print(describe_site(read_site(name)))
    except ValueError as error:
        print(error)
"""
    out = run_python(code, data.conf.dataurl + "coordinates/sites.json", sites).splitlines()
    assert out[:2] == ["12.50000 E, 34.50000 S, 100 m"] * 2
    assert out[2].startswith("70.40")
    assert "did you mean 'high hill'" in out[3]
