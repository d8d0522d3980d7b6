"""What the frames share: their attributes, and the date of their axes."""

from types import SimpleNamespace
from typing import Any, ClassVar

import numpy as np
from astropy.coordinates import (
    AltAz,
    BaseCoordinateFrame,
    ConvertError,
    QuantityAttribute,
    TimeAttribute,
)
from astropy.time import Time
from astropy.utils.masked import Masked

from .._bridge.masks import mask_of
from .._bridge.time import Instants
from ..core.ephemeris.models import FULL_SPAN
from ..core.math.dates import DateFunction
from ..core.theories.axes import DYNAMICAL_ECLIPTIC
from ._epochs import B1950, J2000, are_identical, is_unmarked, marked


class Frame(BaseCoordinateFrame):
    """A rotation of one of astropy's frames, its hub."""

    # Attribute names are global in astropy, so these frames add none of their own.
    obstime = TimeAttribute(default=None)

    _hub: ClassVar[type[BaseCoordinateFrame]]

    def _from_icrs_axes(self) -> np.ndarray:
        return DYNAMICAL_ECLIPTIC

    def _resolved(self, source: BaseCoordinateFrame) -> "Frame":
        """Return the frame that a transform aimed at this one ends in."""
        return type(self)(obstime=self._obstime_after(source))

    def _obstime_after(self, source: BaseCoordinateFrame) -> Time | None:
        return getattr(source, "obstime", None) if self.obstime is None else self.obstime


class _MarkedEquinox(TimeAttribute):
    """An equinox that leaves its frame with the mark, even from a pickle of release 0.1."""

    def __get__(self, instance: object, frame_cls: type | None = None) -> Any:
        equinox = super().__get__(instance, frame_cls)
        # astropy also lends this descriptor to a SkyCoord, for an equinox that it only carries.
        if equinox is None or not isinstance(instance, Frame):
            return equinox
        return marked(equinox, J2000, B1950)


class AirAttribute(QuantityAttribute):
    """One of `~astropy.coordinates.AltAz`'s attributes for the air, but one that keeps its mask."""

    def __init__(self, name: str) -> None:
        usual = AltAz.frame_attributes[name]
        super().__init__(default=usual.default, unit=usual.unit)
        self.__doc__ = usual.__doc__

    def __get__(self, instance: object, frame_cls: type | None = None) -> Any:
        mask = mask_of(getattr(instance, f"_{self.name}", None))
        if mask is None or not isinstance(instance, AltAz):  # as for the equinox above
            return super().__get__(instance, frame_cls)
        # Convert on a stand-in, because astropy stores what it converted, without the mask.
        given = {f"_{self.name}": getattr(instance, f"_{self.name}")}
        value = super().__get__(SimpleNamespace(shape=getattr(instance, "shape", None), **given))
        value = Masked(value, np.broadcast_to(mask, value.shape))
        setattr(instance, f"_{self.name}", value)
        return value


class FrameOfDate(Frame):
    """A frame whose axes are those of its ``equinox``, or else of its ``obstime``."""

    equinox = _MarkedEquinox(default=None, secondary_attribute="obstime")

    _axes: ClassVar[staticmethod]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        equinox: Any = kwargs.get("equinox")
        obstime = kwargs.get("obstime")
        # These two matter only in the frame that astropy builds for a transform.
        is_carried = is_unmarked(equinox, J2000, B1950)
        self._has_own_equinox = equinox is not None and not is_carried
        # FK4 has no obstime of its own, and hands on its equinox under that name.
        self._has_default_obstime = obstime is J2000 or (
            is_carried and not equinox.shape and (obstime is equinox or is_unmarked(obstime, B1950))
        )
        # A SkyCoord would pass an explicit equinox on to FK5.
        if equinox is None or are_identical(equinox, obstime):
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

    def _resolved(self, source: BaseCoordinateFrame) -> "Frame":
        if self._has_own_equinox:
            return type(self)(obstime=self._obstime_after(source), equinox=self.equinox)
        if self.obstime is None or self._has_default_obstime or is_default_of(source, self.obstime):
            raise self._no_date()
        return type(self)(obstime=self.obstime)


def is_default_of(source: BaseCoordinateFrame, obstime: Time) -> bool:
    """Whether a target's obstime is only the default of the source, or a copy of that default."""
    return obstime is getattr(source, "obstime", None) and source.is_frame_attr_default("obstime")


def hub_of(frame: type[BaseCoordinateFrame]) -> type[BaseCoordinateFrame]:
    """Return the frame of astropy's that this one is a rotation of."""
    return frame._hub if issubclass(frame, Frame) else frame


def axes_of(frame: BaseCoordinateFrame) -> np.ndarray:
    """Return the matrix from the axes of a frame's hub onto its own."""
    return frame._from_icrs_axes() if isinstance(frame, Frame) else np.eye(3)
