"""A star as people type it: a name, or a place in ICRS with perhaps a label and a motion."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import astropy.units as u
from astropy.coordinates import SkyCoord

from ..core.ephemeris.models import BODIES
from .angles import EXPONENT, NUMBER, SPACED_ANGLE, angle_fields, plain_angles, read_angle
from .labels import checked_label
from .star_names import NamedStar, find_star, suggestion

_LAST = r"\d\d?(?:\.\d*)?"
_FLOAT = NUMBER + EXPONENT
_HOURS = rf"{_FLOAT} ?h|\d\d?(?::\d\d?)?:{_LAST}|\d\d? ?h ?(?:\d\d? ?m ?{_LAST}s?|{_LAST}m?)"
_DEGREES = rf"{_FLOAT}(?: ?(?:°|deg|d))?|\d+[°d]\d\d?['m](?:{_LAST}[\"s])?"
_GAP = r"(?: ?[,;|] ?| )"
_MOTION = rf"(?:{_GAP}pm(?: ?[=:,] ?| )?(?P<east>[-+]?{_FLOAT}){_GAP}(?P<north>[-+]?{_FLOAT}))?"
_PLACES = (
    rf"(?:(?P<hours>{_HOURS})|(?P<degrees>{_DEGREES}))"
    rf"(?:{_GAP}|(?=[-+]))(?P<dec>[-+]?(?!\d+ \d){SPACED_ANGLE})",
    # With spaces between the fields, only its sign or a comma shows where the declination begins.
    rf"(?P<hours>\d\d? (?:\d\d? )?{_LAST}|{_HOURS})(?:{_GAP}(?=[-+])| ?[,;|] ?)"
    rf"(?P<dec>[-+]?{SPACED_ANGLE})",
    rf"(?P<hours>\d\d?{_GAP}\d\d?{_GAP}{_LAST}){_GAP}(?P<dec>[-+]?\d\d?{_GAP}\d\d?{_GAP}{_LAST})",
)
_HOW = (
    "give a bright star's name, or a right ascension and a declination in ICRS, like "
    "'06:45:08.9 -16:42:58' or, in degrees, '101.287 -16.716'. A label may go before them, as in "
    "'M 31=00:42:44 +41:16:09'"
)


class Star(NamedTuple):
    """A label, a place, and the words that tell the user how the text was understood."""

    name: str
    place: SkyCoord
    description: str


def read_stars(texts: list[str]) -> list[Star]:
    """Read each text. Stars without a name are numbered if there are several."""
    stars = []
    for number, text in enumerate(texts, 1):
        try:
            stars.append(_described(*read_star(text), "star" + f" {number}" * (len(texts) > 1)))
        except ValueError as error:
            raise ValueError(f"Cannot read the star {text!r}: {error}.") from None
    return stars


def read_star(text: str) -> tuple[str, NamedStar]:
    """Return the label, which is empty if there is none, and the star's numbers."""
    text = re.sub(r"^[\s\ufeff\u200b]+|[\s\u200b]+$", "", text)
    if re.fullmatch(r"[(\[][^()\[\]]*[)\]]", text):
        text = text[1:-1].strip()
    if labelled := labelled_place(text):
        return checked_label(labelled[0]), read_place(labelled[1])
    label, _, name = (part.strip() for part in text.rpartition("="))
    if star := find_star(name):
        return checked_label(label or name), star
    checked_label(text.replace("\t", " "))
    if name.lower() in BODIES:
        raise ValueError("it is a body of the solar system: give it as a body, by that name")
    if re.search(r"[^\W\d]{2}", name) and len(angle_fields(name)) < 2:
        raise ValueError(f"no bright star has this name{suggestion(name)}; {_HOW}")
    raise ValueError(_HOW)


def labelled_place(text: str) -> tuple[str, re.Match[str]] | None:
    """Return the label, which may be empty, and the place; None if the text has no place."""
    if place := match_place(text):
        return "", place
    for sign in re.finditer(r"(?<![\s,;]pm)(?<![\s,;]pm )[=\uff1d]", text):
        if place := match_place(text[sign.end() :]):
            return text[: sign.start()].strip(), place
    readings = list(_cuts(text))
    balanced = [(label, place) for label, place in readings if _is_balanced(place)]
    if len(readings := balanced or readings) > 1:
        raise ValueError(
            f"its label could be {readings[0][0]!r} or {readings[1][0]!r}: put = after the label"
        )
    return readings[0] if readings else None


def match_place(text: str) -> re.Match[str] | None:
    """Match a right ascension and a declination, and perhaps a motion."""
    # A tab may stand for a space or for a comma.
    spellings = dict.fromkeys(map(plain_angles, (text, re.sub(r"\t+", ",", text.strip()))))
    matches = (re.fullmatch(place + _MOTION, plain) for plain in spellings for place in _PLACES)
    return next(filter(None, matches), None)


def read_place(place: re.Match[str]) -> NamedStar:
    """Return the numbers that `match_place` found."""
    ra = 15 * read_angle(place["hours"]) if place["hours"] else read_angle(place["degrees"])
    dec = read_angle(place["dec"])
    if ra > 360 or abs(dec) > 90:
        raise ValueError(
            "the right ascension must be within 24 hours or 360 degrees, and the declination "
            "between -90 and 90 degrees"
        )
    east, north = (float(place[part] or "nan") for part in ("east", "north"))
    return NamedStar("", ra, dec, east, north, math.nan, math.nan)


def _cuts(text: str) -> Iterator[tuple[str, re.Match[str]]]:
    """Yield each way to cut the text into a label and a place."""
    for gap in re.finditer(r"\s*[,;|\t]\s*|\s+", text):
        label, rest = text[: gap.start()], text[gap.end() :]
        is_decimal_comma = re.fullmatch(r"\d,\d+ \S+", text[gap.start() - 1 :])
        if is_label(label) and not is_decimal_comma and (place := match_place(rest)):
            yield label, place
        if gap[0].strip(" \xa0"):
            return


def is_label(text: str) -> bool:
    """Tell a label such as ``HD 48915`` from one that has swallowed a part of the place."""
    parts = plain_angles(text).split()
    piece = rf"[-+]?(?:{SPACED_ANGLE}|{_HOURS}|{NUMBER}[ms'\"])"
    numbers = [i for i, part in enumerate(parts) if re.fullmatch(piece, part)]
    return (
        any(character.isalpha() for character in text)
        and "=" not in text
        and "pm" not in parts
        and all(parts[i].isdigit() and i + 1 not in numbers for i in numbers)
    )


def _is_balanced(place: re.Match[str]) -> bool:
    """Tell whether both angles have as many fields, and are more than bare whole numbers."""
    ra = place["hours"] or place["degrees"]
    return len(angle_fields(ra)) == len(angle_fields(place["dec"])) and not ra.isdigit()


def _described(label: str, star: NamedStar, default_name: str) -> Star:
    known, notes = {}, ["no proper motion"]
    if not math.isnan(star.pm_dec):
        known["pm_ra_cosdec"] = star.pm_ra_cosdec * u.mas / u.yr
        known["pm_dec"] = star.pm_dec * u.mas / u.yr
        notes = [f"proper motion {star.pm_ra_cosdec:g}, {star.pm_dec:g} mas/yr from J2000"]
    if not math.isnan(star.parallax):
        known["distance"] = 1000 / star.parallax * u.pc
        notes.append(f"parallax {star.parallax:g} mas")
    if not math.isnan(star.radial_velocity):
        known["radial_velocity"] = star.radial_velocity * u.km / u.s
        notes.append(f"radial velocity {star.radial_velocity:g} km/s")
    name = label or default_name
    title = name if star.designation in ("", name) else f"{name} ({star.designation})"
    description = f"{title} at {star.ra:.6f}, {star.dec:.6f} deg, {', '.join(notes)}"
    return Star(name, SkyCoord(star.ra * u.deg, star.dec * u.deg, **known), description)
