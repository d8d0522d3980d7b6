"""An observer's sites, and the Earth that turns them."""

from functools import cached_property

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from ..core.earth.axis import PRECISE
from ..core.earth.rotation import EarthOrientation
from ..core.math.dates import DateFunction, Dates
from .masks import Mask, mask_of
from .time import Instants, Rows

_EXAMPLE = "EarthLocation.from_geodetic(lon=2.34 * u.deg, lat=48.84 * u.deg)"


def itrs_position(location: EarthLocation) -> np.ndarray:
    """Return sites in au, with x, y and z along a last axis; NaN where masked."""
    if not isinstance(location, EarthLocation):
        raise TypeError(
            f"location must be an EarthLocation, not {type(location).__name__}: pass, for example, "
            f"{_EXAMPLE}."
        )
    mask = site_mask(location)
    fields = (location if mask is None else location.unmasked).view(np.ndarray)
    itrs = np.empty((*fields.shape, 3))
    itrs[..., 0], itrs[..., 1], itrs[..., 2] = fields["x"], fields["y"], fields["z"]
    itrs *= location.unit.to(u.au)
    return itrs if mask is None else np.where(mask[..., None], np.nan, itrs)


def site_mask(location: EarthLocation | None) -> Mask:
    """Return where any coordinate of a site is masked."""
    mask = mask_of(location)
    return None if mask is None else np.asarray(mask["x"] | mask["y"] | mask["z"])


def is_geocentre(itrs: np.ndarray) -> np.ndarray:
    """Return which sites are at the Earth's centre, as the MPC's observatory 500 is."""
    return np.asarray(~itrs.any(axis=-1))


def require_horizon(
    itrs: np.ndarray | None, what: str, error: type[Exception] = ValueError
) -> None:
    """Refuse a question that has no answer without a site, or at the geocentre."""
    if itrs is None:
        raise error(
            f"{what} needs a site: pass an EarthLocation as location, for example {_EXAMPLE}."
        )
    if is_geocentre(itrs).any():
        raise error(
            f"{what} needs a site on the Earth's surface, but this location is the geocentre, "
            f"which has no horizon: pass, for example, {_EXAMPLE}."
        )


def site_or_default(time: Time, location: EarthLocation | None) -> EarthLocation | None:
    """Return the location, or else that of the time, as astropy's `get_body` does."""
    return getattr(time, "location", None) if location is None else location


class TurningEarth:
    """The Earth at some of the valid instants. The IERS table is read only on the first call."""

    def __init__(self, instants: Instants, rows: Rows, model: DateFunction = PRECISE) -> None:
        self._instants, self._rows, self._model = instants, rows, model

    @cached_property
    def _at_first(self) -> tuple[Dates, Dates, np.ndarray]:
        tt, ut1 = self._instants.tt[self._rows], self._instants.ut1[self._rows]
        return tt, ut1, self._instants.setting.measurements.polar_motion(tt)

    @cached_property
    def _delta_t(self) -> np.ndarray:
        return self._instants.setting.measurements.delta_t_at(self._at_first[0])

    def __call__(self, later: float = 0.0) -> EarthOrientation:
        """Return the orientation, or that a small part of a day of TT later."""
        tt, ut1, polar_motion = self._at_first
        if later:
            tt = tt.shifted(later)
            slowing = self._instants.setting.measurements.delta_t_at(tt) - self._delta_t
            ut1 = ut1.shifted(later - slowing / erfa.DAYSEC)
        return EarthOrientation(tt, ut1, polar_motion, self._model)
