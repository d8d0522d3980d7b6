"""``--star``: a catalogue place in ICRS, with perhaps a name and a proper motion."""

import re
from typing import NamedTuple

import astropy.units as u
from astropy.coordinates import SkyCoord

from .angles import NUMBER, SPACED_ANGLE, plain_angles, read_angle

_LAST = r"\d\d?(?:\.\d*)?"
_HOURS = rf"{NUMBER} ?h|\d\d?(?::\d\d?)?:{_LAST}|\d\d? ?h ?(?:\d\d? ?m ?{_LAST}s?|{_LAST}m?)"
_DEGREES = rf"{NUMBER}(?: ?(?:°|deg|d))?|\d+[°d]\d\d?['m](?:{_LAST}[\"s])?"
_GAP = r"(?: ?[,;] ?| )"
_MOTION = rf"(?:{_GAP}pm[ =:]?(?P<east>[-+]?{NUMBER}){_GAP}(?P<north>[-+]?{NUMBER}))?"
_PATTERNS = tuple(
    re.compile(rf"(?:(?P<name>[^=]+?) ?= ?)?{place}{_MOTION}")
    for place in (
        rf"(?:(?P<hours>{_HOURS})|(?P<degrees>{_DEGREES}))"
        rf"(?:{_GAP}|(?=[-+]))(?P<dec>[-+]?(?!\d+ \d)\S+?(?:['°] ?\S+?)*)",
        # With spaces between the fields, only its sign shows where the declination begins.
        rf"(?P<hours>\d\d? (?:\d\d? )?{_LAST}|{_HOURS}){_GAP}(?P<dec>[-+]{SPACED_ANGLE})",
        rf"(?P<hours>\d\d? \d\d? {_LAST}){_GAP}(?P<dec>\d\d? \d\d? {_LAST})",
    )
)
_HOW = (
    "give its right ascension and declination in ICRS, like '06:45:08.9 -16:42:58' or, in degrees, "
    "'101.287 -16.716'. No names are looked up, but 'Sirius=06:45:08.9 -16:42:58' labels it"
)


class Star(NamedTuple):
    """A label, a place, and the words that tell the user how the text was understood."""

    name: str
    place: SkyCoord
    description: str


def read_stars(texts: list[str]) -> list[Star]:
    """Read each ``--star``. Those without a name are numbered if there are several."""
    stars = []
    for number, text in enumerate(texts, 1):
        try:
            stars.append(_read(plain_angles(text), "star" + f" {number}" * (len(texts) > 1)))
        except ValueError as error:
            raise ValueError(f"Cannot read the star {text!r}: {error}.") from None
    return stars


def _read(text: str, default_name: str) -> Star:
    matches = filter(None, (pattern.fullmatch(text) for pattern in _PATTERNS))
    star = next((m for m in matches if re.fullmatch(f"[-+]?{SPACED_ANGLE}", m["dec"])), None)
    if star is None:
        raise ValueError(_HOW)
    ra = 15 * read_angle(star["hours"]) if star["hours"] else read_angle(star["degrees"])
    dec = read_angle(star["dec"])
    if ra > 360 or abs(dec) > 90:
        raise ValueError(
            "the right ascension must be within 24 hours or 360 degrees, and the declination "
            "between -90 and 90 degrees"
        )
    rates, motion = {}, "no proper motion"
    if star["east"]:
        east, north = float(star["east"]), float(star["north"])
        rates = {"pm_ra_cosdec": east * u.mas / u.yr, "pm_dec": north * u.mas / u.yr}
        motion = f"proper motion {east:g}, {north:g} mas/yr from J2000"
    name = star["name"] or default_name
    place = SkyCoord(ra * u.deg, dec * u.deg, **rates)
    return Star(name, place, f"{name} at {ra:.6f}, {dec:.6f} deg, {motion}")
