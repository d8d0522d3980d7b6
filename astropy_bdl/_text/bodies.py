"""The bodies that the command is asked about."""

import re
from collections.abc import Iterable

from .._bridge.models import select_body
from ..core.ephemeris.models import BODIES, EPHEMERIDES

PLANETS = ("mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune")


def read_list(words: Iterable[str]) -> list[str]:
    """Return the names in words that may each hold several, such as ``sun,moon``."""
    return re.findall(r"[^\s,;]+", " ".join(words).lower())


def read_bodies(words: Iterable[str], ephemeris: str) -> list[str]:
    """Return the bodies' names. ``all`` is those of the ephemeris that are seen in the sky."""
    in_sky = [b for b in ("sun", "moon", *PLANETS, "pluto") if b in EPHEMERIDES[ephemeris].bodies]
    bodies = []
    for name in read_list(words):
        bodies += in_sky if name == "all" else [select_body(ephemeris, _spelled(name))[2]]
    return bodies


def is_body(word: str) -> bool:
    """Whether `read_bodies` knows a word."""
    return _spelled(word.lower()) in (*BODIES, "all")


def _spelled(name: str) -> str:
    return name.replace("centre", "center").replace("_", "-")
