"""What the frames share: their attributes, and the date of their axes."""

from typing import Any, ClassVar

import numpy as np
from astropy.coordinates import (
    FK4,
    FK5,
    GCRS,
    BaseCoordinateFrame,
    ConvertError,
    TimeAttribute,
)
from astropy.time import Time

from .._bridge.time import Instants
from ..core.ephemeris.models import FULL_SPAN
from ..core.math.dates import DateFunction
from ..core.theories.axes import DYNAMICAL_ECLIPTIC

# During a transform astropy fills a frame's missing attributes from the source, defaults included.
_ASTROPY_DEFAULTS = (FK5().equinox, FK4().equinox, GCRS().obstime)


class Frame(BaseCoordinateFrame):
    """A rotation of one of astropy's frames, its hub."""

    # Attribute names are global in astropy, so these frames add none of their own.
    obstime = TimeAttribute(default=None)

    _hub: ClassVar[type[BaseCoordinateFrame]]

    def _from_icrs_axes(self) -> np.ndarray:
        return DYNAMICAL_ECLIPTIC

    def _resolved(self, obstime: Time | None) -> "Frame":
        """Return the frame that a transform aimed at this one ends in."""
        return type(self)(obstime=obstime)


class FrameOfDate(Frame):
    """A frame whose axes are those of its ``equinox``, or else of its ``obstime``."""

    equinox = TimeAttribute(default=None, secondary_attribute="obstime")

    _axes: ClassVar[staticmethod]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # A default of astropy's that a user passes is copied here. If the object itself arrives in
        # the frame that astropy builds for a transform, it was therefore inherited by accident.
        self._inherited = set()
        for name in ("obstime", "equinox"):
            if any(kwargs.get(name) is default for default in _ASTROPY_DEFAULTS):
                self._inherited.add(name)
                kwargs[name] = kwargs[name].copy()
        # A SkyCoord would pass an explicit equinox on to FK5.
        equinox = kwargs.get("equinox")
        if equinox is None or _are_identical(equinox, kwargs.get("obstime")):
            kwargs.pop("equinox", None)
        super().__init__(*args, **kwargs)

    def is_frame_attr_default(self, attrnm: str) -> bool:
        """Whether an attribute has its default value because none was given."""
        # A target with an obstime has a date, which the equinox of a SkyCoord must not replace.
        if attrnm == "equinox" and not self.has_data and self.obstime is not None:
            return False
        return super().is_frame_attr_default(attrnm)

    def _no_date(self) -> ConvertError:
        return ConvertError(
            f"{type(self).__name__} needs a date for its axes: give it obstime= or equinox=."
        )

    def _from_icrs_axes(self) -> np.ndarray:
        if self.equinox is None:
            raise self._no_date()
        axes: DateFunction = self._axes
        return Instants(self.equinox).check_span(type(self).__name__, FULL_SPAN).evaluate(axes)

    def _resolved(self, obstime: Time | None) -> "Frame":
        if self.equinox is not self.obstime and "equinox" not in self._inherited:
            return type(self)(obstime=obstime, equinox=self.equinox)
        if self.obstime is None or "obstime" in self._inherited:
            raise self._no_date()
        return type(self)(obstime=self.obstime)


def _are_identical(first: object, second: object) -> bool:
    return first is second or (
        isinstance(first, Time)
        and isinstance(second, Time)
        and first.scale == second.scale
        and np.array_equal(first.jd1, second.jd1)
        and np.array_equal(first.jd2, second.jd2)
    )
