"""Dates of deep time, like ``21ka`` and ``-1Myr``, each with the zero that it counts from."""

import re
from typing import NamedTuple

from .angles import NUMBER
from .dates import plain_text

PRESENT = -50.0
"""The geologists' present, 1950, in years from J2000."""

_AGE = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<number>{NUMBER}(?:e[-+]?\d\d?)?) ?"
    r"(?P<unit>(?:cal )?(?P<prefix>[kmg]?)(?P<year>a|ya|yrs?|y|years?))? ?"
    r"(?P<before>(?:cal )?b\.?p\.?|b2k|ago)?"
)
_YEARS = {"": 1.0, "k": 1e3, "m": 1e6, "g": 1e9}
_FORMS = "write -21kyr or +1Myr from J2000, or 21ka or '21 kyr BP' before 1950"


class Age(NamedTuple):
    """A date in Julian years from J2000, and the date that its writer counted from."""

    years: float
    zero: float

    def __str__(self) -> str:
        distance = self.years - self.zero
        zero = "1950" if self.zero == PRESENT else "J2000"
        side = "before" if distance < 0 else "after"
        return f"{duration_in_words(abs(distance))} {side} {zero}" if distance else zero


def duration_in_words(years: float) -> str:
    """Return text like ``21 kyr``."""
    unit, size = ("Myr", 1e6) if years >= 1e6 else ("kyr", 1e3) if years >= 1e3 else ("yr", 1)
    return f"{years / size:.10g} {unit}"


def read_age(flag: str, text: str) -> Age:
    """Read a duration from J2000, negative in the past; or an age, which counts backward."""
    parts, years = _parts(flag, text, _FORMS)
    if not (parts["before"] or parts["year"] in ("a", "ya")):
        if years and not parts["unit"]:
            raise ValueError(f"{flag} {text!r} has no unit: {_FORMS}.")
        return Age((-years if parts["sign"] == "-" else years) + 0.0, 0.0)
    if parts["sign"]:
        raise ValueError(
            f"{flag} {text!r} is an age, which counts backward and has no sign: {_FORMS}."
        )
    zero = 0.0 if parts["before"] == "b2k" else PRESENT
    return Age(zero - years, zero)


def read_duration(flag: str, text: str) -> float:
    """Read a positive length of time, in Julian years."""
    forms = "write a positive duration like 500yr, 1kyr or 0.1Myr"
    parts, years = _parts(flag, text, forms)
    if not (years and parts["unit"]) or parts["before"] or parts["sign"] == "-":
        raise ValueError(f"Cannot read {flag} {text!r}: {forms}.")
    return years


def _parts(flag: str, text: str, forms: str) -> tuple[re.Match[str], float]:
    # A comma is not guessed at: 1,500 ka could be either 1500 or 1.5.
    if not (parts := _AGE.fullmatch(plain_text(text).lower())):
        without = ", without commas" if "," in text else ""
        raise ValueError(f"Cannot read {flag} {text!r}: {forms}{without}.")
    return parts, round(float(parts["number"]) * _YEARS[parts["prefix"] or ""], 6)
