"""The point of the Moon that faces an observer."""

import erfa
import numpy as np

from ..math.dates import Dates
from ..math.vectors import latitude, longitude

_TILT = np.radians(1.54242)  # of the Moon's equator to the ecliptic
# The IERS arguments have the tidal acceleration of 1992. In radians per century squared.
_LATER_TIDES = -0.44 * erfa.DAS2R


def libration(ecliptic: np.ndarray, tt: Dates) -> tuple[np.ndarray, np.ndarray]:
    """Return the selenographic longitude and latitude, from the Moon's ecliptic vector of date.

    Cassini's laws give the optical libration. The physical one has the terms over 0.004 degree of
    Eckhardt (1981), as Meeus (1998, chapter 53) lists them.
    """
    t = tt.centuries
    anomaly, suns_anomaly, node = erfa.fal03(t), erfa.falp03(t), erfa.faom03(t)
    from_node = erfa.faf03(t) + _LATER_TIDES * t**2
    on_equator = erfa.rxp(erfa.rx(-_TILT, erfa.rz(node, np.eye(3))), ecliptic)
    along, lat = longitude(on_equator), -latitude(on_equator)

    # The pole's wobble, as a complex number.
    wobble = np.radians(1) * (
        -0.0278 * np.exp(1j * anomaly)
        + 0.0224j * np.exp(1j * from_node)
        + 0.0068 * np.exp(-1j * (anomaly - 2 * from_node))
    )
    wobble = wobble * np.exp(-1j * along)
    lead = np.radians(
        0.0252 * np.sin(suns_anomaly)
        + 0.0047 * (np.sin(2 * (anomaly - from_node)) - np.sin(anomaly))
    )
    return erfa.anpm(along - from_node - lead + wobble.real * np.tan(lat)), lat + wobble.imag
