"""The bright stars, by proper name and by designation."""

import difflib
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from .. import tables
from .constellations import GENITIVES, GREEK
from .labels import either, words


class NamedStar(NamedTuple):
    """A star in ICRS at J2000, in degrees, mas/yr, mas and km/s. NaN is unknown."""

    designation: str
    ra: float
    dec: float
    pm_ra_cosdec: float
    pm_dec: float
    parallax: float
    radial_velocity: float


class _Index:
    """The table, with each name under a key that all of its spellings share."""

    def __init__(self) -> None:
        symbols = (chr(code) for code in range(0x3B1, 0x3CA) if code != 0x3C2)  # no final sigma
        self._letters = {"alf": "alpha", "alfa": "alpha", "tet": "theta", "ksi": "xi"}
        for symbol, name in zip(symbols, GREEK, strict=True):
            self._letters |= dict.fromkeys((symbol, name, name[:3]), name)
        self._constellations = {
            "".join(words(spelling)): short.lower()
            for short, genitive in GENITIVES.items()
            for spelling in (short, genitive)
        }
        self._designation = re.compile(
            rf"(?:({'|'.join(self._letters)}|[a-z])(?:0?(\d))?|(v?\d+))"
            rf"({'|'.join(self._constellations)})([abc]?)"
        )
        designations, values, names, rows = tables.load(
            "stars", "designations", "values", "names", "name_rows"
        )
        stars = [
            NamedStar(designation, *numbers)
            for designation, numbers in zip(
                designations.astype(str).tolist(), values.tolist(), strict=True
            )
        ]
        self.stars: dict[str, list[NamedStar]] = {}
        self.spellings: dict[str, str] = {}
        named = zip(names.astype(str).tolist(), (stars[row] for row in rows), strict=True)
        for name, star in (*((star.designation, star) for star in stars), *named):
            self.spellings.setdefault(key := self.key(name), name)
            if star not in self.stars.setdefault(key, []):
                self.stars[key].append(star)

    def key(self, name: str) -> str:
        """Return ``alpha2 cvn`` for a designation, and the bare letters of any other name."""
        # SIMBAD puts the kind of an identifier before it.
        bare = "".join(words(re.sub(r"^\s*(?:V?\*|NAME) ", "", name)))
        if not (parts := self._designation.fullmatch(bare)):
            return bare
        letter, index, number, constellation, component = parts.groups("")
        letter = self._letters.get(letter, letter)
        return f"{letter}{index}{number} {self._constellations[constellation]} {component}".strip()


_index = cache(_Index)


def find_star(name: str) -> NamedStar | None:
    """Return the star that has this name, or None. A name of several stars is an error."""
    plain = unicodedata.normalize("NFKC", name).lstrip("V* ")
    if re.match(r"[MN]U [A-Z].*[a-z]", plain):  # a variable star, and no Greek letter
        return None
    index = _index()
    found = index.stars.get(index.key(name), [])
    if found and re.match(r"[A-Za-z][ \d]", plain):  # p Pup and P Pup are two stars
        found = [star for star in found if star.designation[0] == plain[0]]
    if len(found) > 1:
        choices = either([repr(star.designation) for star in found])
        raise ValueError(f"several stars have this name: give {choices}")
    return found[0] if found else None


def suggestion(name: str, others: tuple[str, ...] = ()) -> str:
    """Return `` (did you mean ...?)`` with the known names, and `others`, that are like this."""
    index = _index()
    spellings = index.spellings | {other: other for other in others}
    key = index.key(name)

    def system(key: str) -> list[str]:
        return re.sub(r"(?<=[a-z])\d ", " ", key).split()[:2]

    close = [other for other in spellings if " " in key and system(other) == system(key)]
    close = sorted(close) or difflib.get_close_matches(key, spellings, n=3, cutoff=0.75)
    return f" (did you mean {either([repr(spellings[key]) for key in close])}?)" if close else ""
