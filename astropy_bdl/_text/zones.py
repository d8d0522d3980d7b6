"""Time zones: how far a civil clock is ahead of Greenwich."""

import difflib
import re
import time
import zoneinfo
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

import erfa
import numpy as np

from ..core.math.dates import Dates
from .dates import UNIX_EPOCH_DAYS, plain_text, read_offset
from .labels import either, words

_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Python's dates end at the years 1 and 9999. Long before 1800 every zone keeps local mean time.
_SECONDS_IN_REACH = (-6e10, 2.5e11)
# Further than any clock is from Greenwich, and nearer than a zone's changes are to each other.
_BEYOND_ANY_OFFSET = 16 / 24

Timezone = tzinfo | str | None


class Zone:
    """An IANA zone, with its summer time, or a fixed offset. Offsets are whole minutes."""

    def __init__(self, zone: tzinfo | str) -> None:
        self.rules: tzinfo
        if isinstance(zone, tzinfo):
            self.rules, self.name = zone, str(zone)
            return
        if not isinstance(zone, str):
            raise TypeError(
                f"timezone must be a tzinfo, or text like 'Europe/Paris' or '-03:00', not {zone!r}."
            )
        plain = plain_text(zone)
        if fixed := re.fullmatch(r"(?:utc?|gmt)? ?([-+]?[\d:]+)h?|utc?|gmt|z", plain.lower()):
            seconds = read_offset(fixed[1] or "0")
            self.rules = timezone(timedelta(seconds=seconds))
            self.name = f"UTC{self.write(seconds)}"
        else:
            self.name = _iana_name(plain)
            self.rules = zoneinfo.ZoneInfo(self.name)

    @classmethod
    def of(cls, zone: "Timezone | Zone") -> "Zone | None":
        """Return the zone of an argument that may be None."""
        return zone if zone is None or isinstance(zone, Zone) else cls(zone)

    @staticmethod
    def write(offset: float) -> str:
        """Return an offset in seconds as ``+05:30``."""
        return "{}{:02}:{:02}".format("+-"[int(offset < 0)], *divmod(round(abs(offset) / 60), 60))

    @property
    def offset_now(self) -> float:
        """The present offset in seconds."""
        return self._offset(time.time())

    def offsets(self, greenwich: Dates) -> np.ndarray:
        """Return the offsets in seconds at readings of Greenwich's clock."""
        seconds = np.clip((greenwich.days - UNIX_EPOCH_DAYS) * erfa.DAYSEC, *_SECONDS_IN_REACH)
        return np.array([self._offset(second) for second in seconds.round().tolist()])

    def at_greenwich(self, local: Dates) -> Dates:
        """Return what Greenwich's clock reads when this zone's reads `local`.

        A time that a change of the clocks skips or repeats has the offset from before the change,
        as in zoneinfo with ``fold=0``.
        """
        return local.shifted(-self.resolve(local)[0] / erfa.DAYSEC)

    def resolve(self, local: Dates) -> tuple[np.ndarray, np.ndarray]:
        """Return the offsets of `at_greenwich`, and how many times the clock shows each reading."""
        before, after = (self.offsets(local.shifted(k * _BEYOND_ANY_OFFSET)) for k in (-1, 1))
        offsets, count = before.copy(), np.ones(len(local), int)
        if len(rows := np.flatnonzero(before != after)):
            is_before, is_after = (
                self.offsets(local[rows].shifted(-each[rows] / erfa.DAYSEC)) == each[rows]
                for each in (before, after)
            )
            offsets[rows] = np.where(is_after & ~is_before, after[rows], before[rows])
            count[rows] = is_before.astype(int) + is_after
        return offsets, count

    def _offset(self, unix_seconds: float) -> float:
        moment = (_UNIX_EPOCH + timedelta(seconds=unix_seconds)).astimezone(self.rules)
        return 60.0 * round((moment.utcoffset() or timedelta()) / timedelta(minutes=1))


_zone_names = cache(zoneinfo.available_timezones)  # it opens every zone's file


def _iana_name(text: str) -> str:
    """Return the zone that the text names in any letter case, or by its city alone."""
    names = _zone_names()
    if not names:
        raise ValueError(
            "This computer has no table of time zones: run pip install tzdata, or give an offset "
            "like -03:00."
        )
    if exact := [name for name in names if name.lower() == text.lower().replace(" ", "_")]:
        return exact[0]
    wanted = _key(text)
    found = sorted(name for name in names if f"/{_key(name)}".endswith(f"/{wanted}"))
    # A city has one zone, but may have an older name for it, as America/Buenos_Aires, or
    # lie on two continents, as Istanbul.
    if len({name.split("/")[0].replace("Europe", "Asia") for name in found}) == 1:
        return max(found, key=len)
    keys = {_key(name): name for name in names} | {_key(n.split("/")[-1]): n for n in sorted(names)}
    close = [keys[key] for key in difflib.get_close_matches(wanted, keys, n=1, cutoff=0.85)]
    examples = either(found or close or ["America/Santiago"])
    raise ValueError(
        f"Unknown time zone {text!r}: give a name like {examples}, or an offset like -03:00."
    )


def _key(name: str) -> str:
    """Return a zone's name without case, accents or punctuation, but for the sign of an offset."""
    return "/".join(" ".join(words(part)) for part in name.replace("+", " plus ").split("/"))
