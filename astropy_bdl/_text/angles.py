"""Angles as people type them: ``48.84``, ``48:50:11``, ``48d50m11s`` or ``48°50'11"``."""

import re

from .dates import plain_text

NUMBER = r"(?:\d+\.?\d*|\.\d+)"
EXPONENT = r"(?:[eE][-+]?0{0,2}\d)?"
_LAST = r"\d\d?(?:\.\d*)?"
_MARKED = (
    rf"{NUMBER}{EXPONENT}(?: ?(?:°|deg|d))?"
    rf"|\d+:(?:\d\d?:)?{_LAST}"
    rf"|\d+ ?[°d] ?{_LAST}['m]?"
    rf"|\d+ ?[°d] ?\d\d?(?:' ?{_LAST}\"?|m ?{_LAST}(?:s|(?!s)))"
)
# Patterns without a sign. Fields that only spaces divide need something else to end the angle.
ANGLE = rf"(?:{_MARKED})"
SPACED_ANGLE = rf"(?:{_MARKED}|\d+ (?:\d\d? )?{_LAST})"

_SIGNS = str.maketrans(
    dict.fromkeys("\N{MASCULINE ORDINAL INDICATOR}\N{RING ABOVE}", "°")
    | dict.fromkeys("\N{PRIME}\N{RIGHT SINGLE QUOTATION MARK}\N{ACUTE ACCENT}", "'")
    | dict.fromkeys("\N{DOUBLE PRIME}\N{RIGHT DOUBLE QUOTATION MARK}", '"')
)


def plain_angles(text: str) -> str:
    """Spell each sign in one way, and drop brackets around the whole."""
    return plain_text(text.translate(_SIGNS)).replace("''", '"').strip("()[] ")


def angle_fields(text: str) -> list[float]:
    """Return the degrees or hours, and any minutes and seconds, without the sign."""
    return [float(field) for field in re.findall(NUMBER + EXPONENT, text)]


def read_angle(text: str) -> float:
    """Return the value, in the unit of its first field, of text that matches an angle's pattern."""
    fields = angle_fields(text)
    if any(field >= 60 for field in fields[1:]):
        raise ValueError(f"the minutes and seconds of {text!r} must be below 60")
    size = sum(field / 60**place for place, field in enumerate(fields))
    return -size if text.startswith("-") else size


def read_degrees(flag: str, text: str) -> float:
    """Return a flag's one angle in degrees."""
    plain = plain_angles(text)
    if minutes := re.fullmatch(rf"([-+]?{NUMBER}) ?(?:'|arcmin)", plain):
        return float(minutes[1]) / 60
    if not re.fullmatch(rf"[-+]?{SPACED_ANGLE}", plain):
        raise ValueError(f"Cannot read {flag} {text!r}: give degrees, like 2, 0.5 or 0:50.")
    return read_angle(plain)
