"""``--columns``: attributes of `observe`."""

from collections.abc import Sequence

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord
from astropy.time import Time

from .._bridge.checks import choose
from .._bridge.readings import IN_HOURS
from .._text.bodies import read_list
from ..observation import ATTRIBUTES, NoSuchValueError, Observation, observe
from .request import Request

_AT_A_SITE = ("alt", "az", *IN_HOURS, "parallactic_angle", "airmass", "alt_rate", "az_rate")


class Attributes:
    """Columns that each suit at least one of the targets, and are missing for the others."""

    def __init__(
        self, words: list[str], request: Request, targets: Sequence[str | SkyCoord], time: Time
    ) -> None:
        self._site, self._ephemeris = request.site, request.ephemeris
        asked = [name.replace("-", "_") for name in read_list(words)]
        if not asked:
            raise ValueError(f"--columns needs all, or some of: {', '.join(ATTRIBUTES)}.")
        asked = [choose("column", name, (*ATTRIBUTES, "all")) for name in asked]
        if self._site is None and (needy := [name for name in asked if name in _AT_A_SITE]):
            raise ValueError(f"The column {needy[0]} needs an observer: add --site LON,LAT.")

        samples = [observe(target, time, self._site, self._ephemeris) for target in targets]
        self._units = {}
        for word in asked:
            for name in ATTRIBUTES if word == "all" else [word]:
                values = [_column(sample, name) for sample in samples]
                if units := [value.unit for value in values if value is not None]:
                    self._units[name] = units[0]
                elif word != "all":
                    samples[0].to_table(name)  # raises, with the reason

    @property
    def description(self) -> str:
        """The origin and the axes."""
        origin = "geocentre" if self._site is None else "site"
        return f"from the {origin}; ra and dec astrometric, in ICRS; other angles apparent, of date"

    def columns(self, target: str | SkyCoord, time: Time) -> dict[str, u.Quantity]:
        """Return the columns of one target."""
        seen, missing = (
            observe(target, time, self._site, self._ephemeris),
            np.full(len(time), np.nan),
        )
        return {
            name: u.Quantity(missing if (value := _column(seen, name)) is None else value, unit)
            for name, unit in self._units.items()
        }


def _column(seen: Observation, name: str) -> u.Quantity | None:
    """Return None for what makes no sense. Hours of angle become degrees, which FITS can store."""
    try:
        value = getattr(seen, name)
    except NoSuchValueError:
        return None
    return value.to(u.deg) if name in IN_HOURS else value
