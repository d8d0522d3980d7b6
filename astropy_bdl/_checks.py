"""The package's warnings. Pickles hold them under this module's name."""

from astropy.utils.exceptions import AstropyUserWarning


class ValidityWarning(AstropyUserWarning):
    """A model is used outside the dates or the constants that it holds for."""


class UniversalTimeWarning(AstropyUserWarning):
    """A UTC or UT1 `~astropy.time.Time` outside 1960-2100 has a TT that ignores Delta T."""
