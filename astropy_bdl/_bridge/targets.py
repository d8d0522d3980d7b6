"""What a user asks about: a body by its name, or stars by their catalogue places."""

from astropy.coordinates import BaseCoordinateFrame, SkyCoord

from ..core.sky.apparent import Target
from .models import select_body
from .stars import Catalogue


class ChosenTarget:
    """A target, with the ephemeris that gives it and the Earth."""

    def __init__(self, target: str | SkyCoord, ephemeris: str | None) -> None:
        self.catalogue = None
        if isinstance(target, SkyCoord | BaseCoordinateFrame):
            self.catalogue = Catalogue(target)
        elif not isinstance(target, str):
            raise ValueError(
                f"Unknown body {target!r}: pass one name, such as 'mars', or a SkyCoord for stars."
            )
        self.model_name, self.model, body = select_body(
            ephemeris, "earth" if self.catalogue else target
        )
        self.span = self.model.span_of(body)
        self.target: Target = self.catalogue.star if self.catalogue else body
        self.shape = self.catalogue.shape if self.catalogue else ()
