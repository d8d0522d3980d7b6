"""``--site``, on the WGS84 ellipsoid."""

import re
import warnings

import astropy.units as u
from astropy.coordinates import EarthLocation, UnknownSiteException
from astropy.utils import data

from .angles import ANGLE, NUMBER, SPACED_ANGLE, plain_angles, read_angle

_GAP = r"(?: ?[,;/] ?| )"
_HEIGHT = rf"(?:{_GAP}(?P<height>[-+]?{NUMBER}(?:[eE][-+]?\d)?) ?(?P<unit>(?i:m|km|ft))?)?"
_LETTER = "[NSEWnsew]"
_PATTERNS = tuple(
    re.compile(pattern + _HEIGHT)
    for pattern in (
        rf"(?P<first>[-+]?{ANGLE}){_GAP}(?P<second>[-+]?{ANGLE})",
        rf"(?P<first>[-+]?{SPACED_ANGLE}) ?[,;] ?(?P<second>[-+]?{SPACED_ANGLE})",
        rf"(?P<first>[-+]?{SPACED_ANGLE}) ?(?P<a>{_LETTER}){_GAP}?"
        rf"(?P<second>[-+]?{SPACED_ANGLE}) ?(?P<b>{_LETTER})",
        rf"(?P<a>{_LETTER}) ?(?P<first>{SPACED_ANGLE}){_GAP}?"
        rf"(?P<b>{_LETTER}) ?(?P<second>{SPACED_ANGLE})",
    )
)
_METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048}
_HOW = (
    "give longitude (degrees east), latitude (-90 to 90) and optionally height (metres, below "
    "100 km), like -70.40,-24.63,2635 or '24.63S 70.40W'"
)


def read_site(text: str) -> EarthLocation:
    """Read a longitude, a latitude and perhaps a height, or a name that astropy has at hand."""
    plain = plain_angles(text)
    try:
        if re.match(r"[^\W\d]{2}", plain):
            return _named(plain)
        return EarthLocation.from_geodetic(*_coordinates(plain))
    except ValueError as error:
        raise ValueError(f"Cannot read the site {text!r}: {error}.") from None


def describe_site(site: EarthLocation | None) -> str:
    """Return text that `read_site` reads back."""
    if site is None:
        return "the geocentre"
    lon, lat, height = site.geodetic
    return f"{lon.degree:.5f} E, {lat.degree:.5f} N, {round(height.to_value(u.m))} m"


def _coordinates(text: str) -> tuple[float, float, float]:
    # A comma between digits is a decimal one if something else divides the numbers.
    divided = re.search(r";|\d,\d+\D*[ NSEWnsew]\D*\d+,\d", text)
    if divided and "." not in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    site = next(filter(None, (pattern.fullmatch(text) for pattern in _PATTERNS)), None)
    if site is None:
        raise ValueError(_HOW)
    parts = site.groupdict()
    angles = {}
    for letter, angle in ((parts.get("a", "e"), "first"), (parts.get("b", "n"), "second")):
        sign = -1 if letter.lower() in "sw" else 1
        if sign < 0 and parts[angle].startswith("-"):
            raise ValueError(f"give either the minus sign or the {letter.upper()}")
        angles["lat" if letter.lower() in "ns" else "lon"] = sign * read_angle(parts[angle])
    if len(angles) < 2:
        raise ValueError("one letter must be N or S, and the other E or W")
    height = float(parts["height"] or 0) * _METRES[(parts["unit"] or "m").lower()]
    if abs(angles["lon"]) > 360 or abs(angles["lat"]) > 90 or abs(height) > 1e5:
        raise ValueError(_HOW)
    return angles["lon"], angles["lat"], height


def _named(name: str) -> EarthLocation:
    servers = (data.conf.dataurl, data.conf.dataurl_mirror)
    with warnings.catch_warnings(action="ignore", category=data.CacheMissingWarning):
        is_cached = any(data.is_url_in_cache(f"{url}coordinates/sites.json") for url in servers)
    if not is_cached:
        raise ValueError(
            "a name needs astropy's list of sites, which is not in its cache, and this command "
            f"downloads nothing. Run EarthLocation.get_site_names() once while online, or {_HOW}"
        )
    try:
        with data.conf.set_temp("allow_internet", False):
            return EarthLocation.of_site(name)
    except UnknownSiteException as error:
        hint = f" (did you mean {error.close_names[0]!r}?)" if error.close_names else ""
        raise ValueError(f"astropy's list of sites has no such name{hint}; {_HOW}") from None
