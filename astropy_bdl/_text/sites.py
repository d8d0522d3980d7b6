"""A site as people type it: a place on the WGS84 ellipsoid, or an observatory's name or code."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import astropy.units as u
from astropy.coordinates import EarthLocation

from .._bridge.checks import warn
from .angles import ANGLE, EXPONENT, NUMBER, SPACED_ANGLE, angle_fields, plain_angles, read_angle
from .observatories import CODE, read_site_name
from .swaps import swap_fits_better
from .zones import Zone

_GAP = r"(?: ?[,;/] ?| )"
_HEIGHT = rf"(?:{_GAP}(?P<height>[-+]?{NUMBER}{EXPONENT}) ?(?P<unit>(?i:m|km|ft))?)?"
_LETTER = "(?P<letter>[NSEWnsew])"
_SIGNED = rf"(?P<angle>[-+]?{SPACED_ANGLE})"
# Each form is the pattern of an angle, and what divides the two angles.
_FORMS = (
    (rf"(?P<angle>[-+]?{ANGLE})", _GAP),
    (_SIGNED, " ?[,;] ?"),
    (rf"{_SIGNED} ?{_LETTER}", f"{_GAP}?"),
    (rf"{_LETTER} ?(?P<angle>{SPACED_ANGLE})", f"{_GAP}?"),
)
# What a web map puts on the clipboard, with the latitude first.
_PASTED = r"[-+]?\d+[.,]\d+°?, [-+]?\d+[.,]\d+°?"
_METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048}
_LONGEST = 200
_HOW = (
    "give longitude (degrees east), latitude (-90 to 90) and optionally height (metres, below "
    "100 km), like -70.40,-24.63,2635 or '24.63S 70.40W'"
)


class _Reading(NamedTuple):
    """One way to cut a text into two angles, with their letters if any, and a height."""

    angles: tuple[str, str]
    letters: tuple[str, str]
    height: float


def read_site(text: str, zone: Zone | None = None) -> EarthLocation:
    """Read a site, and warn if its two angles, or the zone, suggest that they were exchanged."""
    plain = plain_angles(text)
    try:
        reading = _only_reading(plain)
        if reading is None:
            if re.search(rf"[^\W\d]{{3}}|^[^\W\d]{{2}}|^{CODE}$", plain):
                return read_site_name(plain)
            raise ValueError(_HOW)
        lon, lat = _degrees(reading)
    except LookupError as error:
        raise ValueError(f"Cannot read the site {text!r}: {error}; {_HOW}.") from None
    except ValueError as error:
        raise ValueError(f"Cannot read the site {text!r}: {error}.") from None
    if not any(reading.letters) and abs(lon) <= 90 and lon != lat:
        doubt = None
        if zone is not None and swap_fits_better(lon, lat, zone):
            doubt = f"The time zone {zone.name} fits the other order better"
        elif re.fullmatch(_PASTED, plain):
            doubt = "Web maps give the latitude first"
        if doubt:
            warn(
                f"The site {text!r} was read with the longitude first, as {_lettered(lon, lat)}. "
                f"{doubt}: if you meant that, write {_lettered(lat, lon)!r}. A site with N, S, E "
                "or W gets no warning.",
                UserWarning,
            )
    return EarthLocation.from_geodetic(lon, lat, reading.height)


def describe_site(site: EarthLocation | None) -> str:
    """Return text that `read_site` reads back."""
    if site is None or not any(length.value for length in site.geocentric):
        return "the geocentre"
    lon, lat, height = site.geodetic
    return f"{_lettered(lon.degree, lat.degree)}, {round(height.to_value(u.m))} m"


def _lettered(lon: float, lat: float) -> str:
    return ", ".join(
        f"{abs(angle):.5f} {letters[bool(round(angle, 5) < 0)]}"
        for angle, letters in ((lon, "EW"), (lat, "NS"))
    )


def _readings(text: str) -> Iterator[_Reading]:
    # A comma between digits is a decimal one if something else divides the numbers.
    divided = re.search(r";|\d,\d+\D*[ NSEWnsew]\D*\d+,\d", text)
    if divided and "." not in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    for angle, gap in _FORMS:
        head, tail, end_of = (re.compile(part) for part in (angle, gap + angle, _HEIGHT))
        for end in range(len(text), 0, -1):
            if not (rest := end_of.fullmatch(text, end)):
                continue
            height = float(rest["height"] or 0) * _METRES[(rest["unit"] or "m").lower()]
            for cut in range(end):
                if (one := head.fullmatch(text, 0, cut)) and (
                    two := tail.fullmatch(text, cut, end)
                ):
                    first, second = (m.groupdict().get("letter", "").upper() for m in (one, two))
                    yield _Reading((one["angle"], two["angle"]), (first, second), height)


def _only_reading(text: str) -> _Reading | None:
    """Return the one reading, preferring two angles in the same style; None if there is none."""
    readings = list(dict.fromkeys(_readings(text))) if len(text) < _LONGEST else []
    alike = [r for r in readings if _style(r.angles[0]) == _style(r.angles[1])]
    complete = [r for r in readings if _style(r.angles[1]) == (3, "")]
    readings = alike or complete or readings
    valid = [reading for reading in readings if _is_valid(reading)]
    if len(valid) > 1:
        one, two = (f"'{_lettered(*_degrees(r))}, {r.height:g} m'" for r in valid[:2])
        raise ValueError(
            f"it could be {one} or {two}. Give both angles in the same form, and any height after "
            "a comma"
        )
    return next(iter(valid or readings), None)


def _style(angle: str) -> tuple[int, str]:
    """Return how many fields an angle has, and the marks between and after several."""
    count = len(angle_fields(angle))
    return count, re.sub(r"[-+\d. ]", "", angle) if count > 1 else ""


def _is_valid(reading: _Reading) -> bool:
    try:
        _degrees(reading)
    except ValueError:
        return False
    return True


def _degrees(reading: _Reading) -> tuple[float, float]:
    """Return the longitude and the latitude."""
    angles = {}
    for angle, letter, default in zip(reading.angles, reading.letters, "EN", strict=True):
        sign = -1 if letter in ("S", "W") else 1
        if sign < 0 and angle.startswith("-"):
            raise ValueError(f"give either the minus sign or the {letter}")
        angles["lat" if (letter or default) in "NS" else "lon"] = sign * read_angle(angle)
    if len(angles) < 2:
        raise ValueError("one letter must be N or S, and the other E or W")
    lon, lat = angles["lon"], angles["lat"]
    if abs(lon) <= 90 < abs(lat) <= 360:
        raise ValueError(
            f"the latitude {lat:g} is past a pole (did you mean {_lettered(lat, lon)!r}?); {_HOW}"
        )
    if abs(lon) > 360 or abs(lat) > 90 or abs(reading.height) > 1e5:
        raise ValueError(_HOW)
    return lon, lat
