"""What the usual names of columns mean."""

import re
import warnings
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import astropy.units as u

from ..labels import words

_TAG = r"(?:icrs|fk[45]|[jb]?(?:19|20)\d\d\d{0,2})"
_ANGLE = r"deg|degrees?|d|h|hrs?|hours?|hms|dms|hhmmss|ddmmss|rad|radians?|sexa?|str"
_MOTION = r"(?:mas|arcsec)(?:per|p)?(?:yr|year|y|a)?1?"
_RA, _DEC = "(?:ra|rightascension|alpha)", "(?:dec?|decl|declination|delta)"
_PM = "(?:pm|mu|propermotion)"
# The earlier of these is the better label.
_NAMES = (
    *("name", "(?:target|object|obj|star|source)name", "target", "object", "star", "label"),
    *("typedident", "userspecifiedid", "mainid", "identifier", "designation", "e?dr\\dname"),
    *("(?:target|object|obj|star)?id", "sourceid", "source", "hip", "hd", "hr"),
)
# Each role's name, without its spaces and punctuation, and the units that may end it.
_ROLES = {
    "ra": (_RA, _ANGLE),
    "dec": (_DEC, _ANGLE),
    "place": (rf"coord\d?|coords|coordinates?|position|{_RA}{_DEC}", _ANGLE),
    "ra_minutes": ("ram", ""),
    "ra_seconds": ("ras", ""),
    "dec_minutes": ("dec?m", ""),
    "dec_seconds": ("dec?s", ""),
    "pm_ra_cosdec": (rf"{_PM}{_RA}(?:cos{_DEC}|star)?", _MOTION),
    "pm_dec": (rf"{_PM}{_DEC}", _MOTION),
    "motion": ("pm|propermotions?", _MOTION),
    "parallax": ("parallax|plx|plxvalue", "mas|arcsec"),
    "distance": ("distance|dist", "pc|kpc|ly|lyr"),
    "radial_velocity": ("radialvelocity|rv|rvvalue|radvel|rvzradvel|vrad|hrv", "k?m(?:per|p)?s1?"),
    "epoch": ("refepoch|referenceepoch|posepoch|obstime", "yr"),
    "epoch_or_equinox": ("epoch", "yr"),
    "equinox": ("equinox", "yr"),
}
_UNITS = {
    r"deg|degrees?|d|°|decimal ?degrees": u.deg,
    r"h|hrs?|hours?|hourangle|decimal ?hours|h+\W*m+\W*s+(?:\W?s+)?|h+\Wm+": u.hourangle,
    r"\W?d+\W*m+\W*s+(?:\W?s+)?|d+\Wm+": u.deg,
    r"rad|radians?": u.rad,
    r"mas(?:\W*|per|p)(?:yr|year|y|a)\W*1?": u.mas / u.yr,
    r"(?:arcsec|\")(?:\W*|per|p)(?:yr|year|y|a)\W*1?": u.arcsec / u.yr,
    r"km(?:\W*|per|p)s\W*1?": u.km / u.s,
    r"m(?:\W*|per|p)s\W*1?": u.m / u.s,
    r"ly": u.lyr,
}


class Heading(NamedTuple):
    """A column's name and role, the unit in the name, and the frame or year in it."""

    name: str
    role: str
    unit: str = ""
    tags: str = ""
    rank: int = 0


@lru_cache(maxsize=1024)
def read_heading(name: str) -> Heading:
    """Return what a column's name says. The role of an unknown one is empty."""
    # astropy writes the parts of a SkyCoord under these names.
    bare = name.removeprefix("coord.")
    brackets = [text.strip() for text in re.findall(r"[(\[]([^()\[\]]*)[)\]]", bare)]
    key = "".join(words(re.sub(r"[(\[][^()\[\]]*[)\]]", "", bare)))
    tags = [text for text in brackets if re.search(_TAG, text.lower())]
    unit = next((text for text in brackets if text not in tags), "")
    for rank, pattern in enumerate(_NAMES):
        if re.fullmatch(pattern, key):
            return Heading(name, "name", rank=rank)
    # A radius, and galactic angles.
    if key == bare.lower() == "rad" or re.search(r"\bgal", str(tags).lower()):
        return Heading(name, "")
    for role, (pattern, units) in _ROLES.items():
        if parts := re.fullmatch(rf"(?:{pattern})({_TAG}*)({units})?({_TAG}*)", key):
            suffix = "" if parts[2] in ("sex", "sexa", "str") else parts[2]
            default = "pc" if name == "coord.distance" else ""
            tag = " ".join(filter(None, (parts[1], parts[3], *tags))).lower()
            return Heading(name, role, unit or suffix or default, tag)
    return Heading(name, "")


def has_place(names: list[str]) -> bool:
    """Tell whether these names of columns hold a right ascension and a declination."""
    roles = {read_heading(name).role for name in names}
    return {"ra", "dec"} <= roles or "place" in roles


def read_unit(text: str) -> u.UnitBase | None:
    """Return the unit that a header spells in any usual way, or None."""
    plain = text.strip("()[] ")
    plain = plain[1:-1] if plain[:1] == plain[-1:] == '"' else plain
    for pattern, unit in _UNITS.items():
        if re.fullmatch(pattern, plain.lower()):
            return unit
    return astropy_unit(plain) or astropy_unit(plain.lower())


def astropy_unit(text: str) -> u.UnitBase | None:
    """Return the unit that astropy or the CDS spells so, or None."""
    for style in ("generic", "cds"):
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            unit = u.Unit(text, format=style)
            return unit if getattr(unit, "bases", None) else None
    return None
