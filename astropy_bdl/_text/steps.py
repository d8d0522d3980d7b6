"""The step between the dates of a table."""

import re
from typing import NamedTuple

import erfa

from .._bridge.checks import warn

_PART = r"((?:\d{1,15}(?:\.\d*)?|\.\d+)(?:e[-+]?\d\d?)?) *([a-z]+) *"
_SECONDS = {
    name: seconds
    for names, seconds in {
        "ms": 0.001,
        "s sec second": 1,
        "m min minute": 60,
        "h hr hour": 3600,
        "d day": erfa.DAYSEC,
        "w wk week": 7 * erfa.DAYSEC,
        "y yr year": erfa.DJY * erfa.DAYSEC,
    }.items()
    for name in names.split()
}
_MONTHS = ("mo", "mon", "month")


class Step(NamedTuple):
    """Seconds or calendar months; the other is zero. A step `is_by_days` keeps the time of day."""

    seconds: float
    months: int = 0
    is_by_days: bool = False


def read_step(text: str) -> Step:
    """Read a step such as ``6h``, ``1h30m`` or ``1 month``."""
    plain = text.strip().lower()
    parts = [
        (float(number), unit if unit in _SECONDS else unit.removesuffix("s"))
        for number, unit in re.findall(_PART, plain)
    ]
    is_known = all(unit in _SECONDS or unit in _MONTHS for _, unit in parts)
    if re.sub(_PART, "", plain) or not is_known or not sum(number for number, _ in parts) > 0:
        raise ValueError(
            f"Cannot read the step {text!r}: give a positive one like 30s, 10min, 1h30m, 2d or 1mo."
        )
    if any(unit in _MONTHS for _, unit in parts):
        if len(parts) > 1 or parts[0][0] % 1:
            raise ValueError(
                f"Cannot read the step {text!r}: months differ in length, so give a whole number "
                "of them alone, like 3mo, or give days."
            )
        return Step(0.0, int(parts[0][0]), True)
    seconds = sum(number * _SECONDS[unit] for number, unit in parts)
    if re.search(r"M(?![a-zA-Z])", text) and not any(_SECONDS[u] == 3600 for _, u in parts):
        warn(
            f"The M of the step {text!r} is read as minutes. Write min for that, or mo for months.",
            UserWarning,
        )
    is_by_days = all(_SECONDS[unit] >= erfa.DAYSEC for _, unit in parts)
    return Step(seconds, 0, is_by_days and seconds % erfa.DAYSEC == 0)
