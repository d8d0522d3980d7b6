"""An observer's sites, and the Earth that turns them."""

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from ..core.earth.axis import PRECISE
from ..core.earth.rotation import EarthOrientation
from ..core.math.dates import DateFunction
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


def orientation(
    instants: Instants, rows: Rows, model: DateFunction = PRECISE, later: float = 0.0
) -> EarthOrientation:
    """Return the Earth's orientation at some valid instants, or a small part of a day later."""
    tt, ut1 = instants.tt[rows], instants.ut1[rows]
    measured = instants.setting.measurements
    polar_motion = measured.polar_motion(tt)
    if later:
        slowing = measured.delta_t_at(tt.shifted(later)) - measured.delta_t_at(tt)
        tt, ut1 = tt.shifted(later), ut1.shifted(later - slowing / erfa.DAYSEC)
    return EarthOrientation(tt, ut1, polar_motion, model)
