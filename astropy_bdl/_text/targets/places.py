"""The places and motions in a list's columns."""

import re
from functools import partial

import astropy.units as u
import numpy as np

from ..._bridge.checks import warn
from ..._bridge.target_lists import KM_PER_SECOND, MAS_PER_YEAR, StarColumns
from ..rows import plain_number
from ..stars import match_place
from .epochs import move_to_icrs, stated
from .headers import Heading, read_heading, read_unit
from .sheet import Sheet, is_gap
from .values import DECIMAL, decimal_mark, read_cells, read_dec, read_number, read_ra

_DEFAULT_UNITS = {
    "pm_ra_cosdec": MAS_PER_YEAR,
    "pm_dec": MAS_PER_YEAR,
    "parallax": u.mas,
    "radial_velocity": KM_PER_SECOND,
}


class Places:
    """`stars` in ICRS, NaN where a row has no place; the columns `used`; the decimal `mark`."""

    def __init__(self, sheet: Sheet, path: str) -> None:
        self._sheet, self._path = sheet, path
        self._headings = [read_heading(name) for name in sheet.table.colnames]
        self._first = {heading.role: heading for heading in reversed(self._headings)}
        self.stars = StarColumns(*np.full((len(StarColumns._fields), len(sheet.table)), np.nan))
        self.used: list[str] = []
        self.mark = ""
        if angles := self._best_angles():
            self._read_angles(*angles)
            self._read_motions()
            self.used += move_to_icrs(sheet, self.stars, angles[0], self._first, path)

    def _best_angles(self) -> tuple[Heading, Heading] | None:
        """Return the columns of the two angles, of which a catalogue may have several pairs."""
        ras, decs, places = (
            [heading for heading in self._headings if heading.role == role]
            for role in ("ra", "dec", "place")
        )
        # The column "DE-" holds only the sign.
        decs = [dec for dec in decs if not dec.name.endswith("-")]

        def kind(heading: Heading) -> tuple[bool, str]:
            return heading.name.startswith("_"), heading.tags

        pairs = [
            (ra, alike[min(len(alike) - 1, [r for r in ras if kind(r) == kind(ra)].index(ra))])
            for ra in ras
            if (alike := [dec for dec in decs if kind(dec) == kind(ra)])
        ]
        pairs = pairs or list(zip(ras[:1], decs[:1], strict=False)) or [(p, p) for p in places]
        if not pairs and (ras or decs):
            found, missing = (ras[0], "dec") if ras else (decs[0], "ra")
            raise ValueError(f"it has the column {found.name!r}, but none named like {missing!r}")

        def rank(pair: tuple[Heading, Heading]) -> tuple[bool, bool]:
            equinox, epoch = stated(self._sheet, pair[0])
            return bool(equinox), bool(np.isnan(epoch))

        return min(pairs, key=rank, default=None)

    def _unit(self, heading: Heading, like: u.UnitBase) -> u.UnitBase | None:
        """Return a column's unit, or None if it has none."""
        text = self._sheet.units.get(heading.name) or heading.unit
        unit = read_unit(text)
        if unit is not None and like == MAS_PER_YEAR and unit.is_equivalent(u.mas):
            unit /= u.yr
        if not text or (
            unit is None and like == u.deg and not re.search(r"deg|hour", text.lower())
        ):
            return None
        if unit is None or not unit.is_equivalent(like):
            raise ValueError(
                f"the column {heading.name!r} has the unit {text!r}: give one such as {str(like)!r}"
            )
        return unit

    def _take(self, heading: Heading) -> list[str]:
        self.used.append(heading.name)
        return self._sheet.cells(heading.name)

    def _angle_cells(self, heading: Heading) -> list[str]:
        """Return an angle's cells, joined with those of any columns of its minutes and seconds."""
        cells = self._take(heading)
        roles = (f"{heading.role}_{part}" for part in ("minutes", "seconds"))
        parts = [self._first[role] for role in roles if role in self._first]
        if not parts or "minutes" not in parts[0].role or heading.unit not in ("h", "d"):
            return cells
        fields = zip(cells, *map(self._take, parts), strict=True)
        cells = [" ".join(field for field in row if not is_gap(field)) for row in fields]
        for sign in self._headings:
            if sign.role == heading.role and sign.name.endswith("-"):
                cells = [s + c if c else "" for s, c in zip(self._take(sign), cells, strict=True)]
        return cells

    def _halves(self, place: Heading) -> tuple[list[str], list[str]]:
        ras, decs = [], []
        for row, cell in enumerate(self._take(place)):
            parts = match_place(cell) or match_place(plain_number(cell))
            if parts is None and not is_gap(cell):
                problem = f"{cell!r} is not a place, like '06 45 08.9 -16 42 58'"
                raise self._sheet.error(row, place.name, problem)
            ras.append(parts["hours"] or parts["degrees"] if parts else "")
            decs.append(parts["dec"] if parts else "")
        return ras, decs

    def _read_angles(self, ra: Heading, dec: Heading) -> None:
        sheet, stars = self._sheet, self.stars
        ras, decs = self._halves(ra) if ra is dec else map(self._angle_cells, (ra, dec))
        self.mark = decimal_mark(ras + decs) if ra is not dec else "."
        ra_unit, dec_unit = self._unit(ra, u.deg), None if ra is dec else self._unit(dec, u.deg)
        stars.ra[:] = read_cells(sheet, ra.name, ras, partial(read_ra, unit=ra_unit))
        stars.dec[:] = read_cells(sheet, dec.name, decs, partial(read_dec, unit=dec_unit))
        if (halves := np.flatnonzero(np.isnan(stars.ra) != np.isnan(stars.dec))).size:
            missing = ra if np.isnan(stars.ra[halves[0]]) else dec
            raise sheet.error(halves[0], missing.name, "it is missing, but the other angle is not")
        decimals = stars.ra[[bool(DECIMAL.fullmatch(plain_number(cell))) for cell in ras]]
        if ra_unit is None and decimals.size and decimals.max() < 24:
            warn(
                f"The right ascensions in {self._path} were read as degrees, but all are under 24. "
                "If they are hours, name their column ra_hours; ra_deg says that they are degrees.",
                UserWarning,
            )

    def _numbers(self, heading: Heading, cells: list[str], like: u.UnitBase) -> np.ndarray:
        values = read_cells(self._sheet, heading.name, cells, partial(read_number, mark=self.mark))
        return (self._unit(heading, like) or like).to(like, values)

    def _read_motions(self) -> None:
        first, stars = self._first, self.stars
        for role, unit in _DEFAULT_UNITS.items():
            if role in first:
                getattr(stars, role)[:] = self._numbers(first[role], self._take(first[role]), unit)
        # SIMBAD has both motions in one column. Gaia's column of that name is their sum.
        if "motion" in first and not {"pm_ra_cosdec", "pm_dec"} & first.keys():
            pairs = [cell.split() for cell in self._sheet.cells(first["motion"].name)]
            if any(len(pair) == 2 for pair in pairs):
                self.used.append(first["motion"].name)
                east, north = (
                    [" ".join(p[part]) for p in pairs] for part in (slice(1), slice(1, None))
                )
                stars.pm_ra_cosdec[:] = self._numbers(first["motion"], east, MAS_PER_YEAR)
                stars.pm_dec[:] = self._numbers(first["motion"], north, MAS_PER_YEAR)
        # Without a unit of length, a distance may be one on the sky.
        if "distance" in first and "parallax" not in first:
            distance = first["distance"]
            unit = read_unit(self._sheet.units.get(distance.name) or distance.unit)
            if unit is not None and unit.is_equivalent(u.pc):
                parsecs = self._numbers(distance, self._take(distance), u.pc)
                stars.parallax[:] = 1000 / np.where(parsecs > 0, parsecs, np.nan)
