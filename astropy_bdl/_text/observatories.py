"""Sites by name: astropy's list if it is at hand, and the Minor Planet Center's observatories."""

import difflib
import math
import re
import warnings
from functools import cache
from typing import NamedTuple

import astropy.units as u
from astropy.coordinates import EarthLocation, UnknownSiteException
from astropy.utils import data

from .. import tables
from .._bridge.checks import warn
from .labels import either, words

CODE = r"[A-Za-z\d]\d\d"

_EARTH_RADIUS_METRES = 6378137.0
_FEWEST_GOOD_DECIMALS = 5
_SITE_METRES = 1000.0
_GEOCENTRE = ("geocentre", "geocenter")
# Words that people leave out of a name.
_COMMON = {
    *("the", "of", "observatory", "obs", "observatorio", "observatoire", "osservatorio"),
    *("sternwarte", "astronomical", "national", "station", "cerro", "mount", "mt", "mountain"),
}


class _Observatory(NamedTuple):
    code: str
    name: str
    place: list[float]
    decimals: int

    def __str__(self) -> str:
        return f"{self.code} ({self.name})"


def read_site_name(name: str) -> EarthLocation:
    """Return the site that has this name or code. Nothing is downloaded."""
    close: list[str] = []
    if _is_astropys_list_cached():
        try:
            with data.conf.set_temp("allow_internet", False):
                return EarthLocation.of_site(name)
        except UnknownSiteException as error:
            close = [repr(other) for other in error.close_names[:1]]
    found = _find(name)
    if len(found) == 1:
        return _location(found[0])
    if found:
        raise ValueError(f"several observatories have this name: give {either([*map(str, found)])}")
    close += map(str, _similar(name))
    hint = f" (did you mean {either(close)}?)" if close else ""
    raise LookupError(f"no observatory has this name or code{hint}")


def _is_astropys_list_cached() -> bool:
    servers = (data.conf.dataurl, data.conf.dataurl_mirror)
    with warnings.catch_warnings(action="ignore", category=data.CacheMissingWarning):
        return any(data.is_url_in_cache(f"{url}coordinates/sites.json") for url in servers)


@cache
def _observatories() -> dict[str, _Observatory]:
    codes, names, *numbers = tables.load("observatories", "codes", "names", "places", "decimals")
    columns = (column.tolist() for column in (codes.astype(str), names.astype(str), *numbers))
    return {row[0]: _Observatory(*row) for row in zip(*columns, strict=True)}


def _essence(name: str) -> str:
    return "".join(word for word in words(name) if word not in _COMMON)


@cache
def _indexes() -> list[dict[str, list[_Observatory]]]:
    """Return the observatories by whole name, by its essence, and by that of a part of it."""
    indexes: list[dict[str, list[_Observatory]]] = [{}, {}, {}]
    for site in _observatories().values():
        keys = (
            {"".join(words(site.name))},
            {_essence(site.name)},
            set(map(_essence, site.name.split(","))),
        )
        for index, spellings in zip(indexes, keys, strict=True):
            for key in spellings - {""}:
                index.setdefault(key, []).append(site)
    return indexes


def _find(name: str) -> list[_Observatory]:
    essence = _essence(name)
    code = "500" if essence in _GEOCENTRE else re.sub(r"^MPC ?", "", name.upper())
    if code in _observatories():
        return [_observatories()[code]]
    by_name, by_essence, by_part = _indexes()
    if found := by_name.get("".join(words(name))) or by_essence.get(essence):
        return found
    found = by_part.get(essence, [])
    # Telescopes that share a mountain's name are one site, whose own code is the oldest.
    is_one_site = all(math.dist(_metres(found[0]), _metres(s)) < _SITE_METRES for s in found)
    return found[:1] if is_one_site else found


def _metres(site: _Observatory) -> list[float]:
    """Return the geocentric x, y and z."""
    lon, from_axis, from_equator = site.place
    x, y = (from_axis * part(math.radians(lon)) for part in (math.cos, math.sin))
    return [length * _EARTH_RADIUS_METRES for length in (x, y, from_equator)]


def _similar(name: str) -> list[_Observatory]:
    wanted = set(words(name)) - _COMMON
    similar = [site for site in _observatories().values() if wanted <= set(words(site.name))]
    if wanted and similar:
        return similar
    _, by_essence, by_part = _indexes()
    index = by_part | by_essence
    return [index[key][0] for key in difflib.get_close_matches(_essence(name), index, 3, 0.75)]


def _location(site: _Observatory) -> EarthLocation:
    lon, from_axis, from_equator = site.place
    is_geocentre = from_axis == from_equator == 0
    if math.isnan(lon) or (is_geocentre and site.code != "500"):
        raise ValueError(
            f"{site} is a spacecraft or a roving observer, and has no fixed place on the Earth: "
            "give a longitude and a latitude, or 500 for the geocentre"
        )
    location = EarthLocation.from_geocentric(*_metres(site), unit=u.m)
    if site.decimals < _FEWEST_GOOD_DECIMALS and not is_geocentre:
        warn(
            f"The Minor Planet Center gives the place of {site} only in steps of "
            f"{_EARTH_RADIUS_METRES / 10**site.decimals:.0f} m, so its height of "
            f"{location.height.to_value(u.m):.0f} m is rough. If that matters, give the site's "
            "longitude, latitude and height.",
            UserWarning,
        )
    return location
