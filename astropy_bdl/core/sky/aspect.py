"""The size and the lighting of a body's disc."""

import erfa

_KILOMETRE = 1e3 / erfa.DAU

# In au. The Sun's is that of the eclipse canons; the others are the IAU's (Archinal et al. 2018).
EQUATORIAL_RADII = {
    body: kilometres * _KILOMETRE
    for body, kilometres in {
        "sun": 696_000.0,
        "moon": 1737.4,
        "mercury": 2440.53,
        "venus": 6051.8,
        "mars": 3396.19,
        "jupiter": 71_492.0,
        "saturn": 60_268.0,
        "uranus": 25_559.0,
        "neptune": 24_764.0,
        "pluto": 1188.3,
    }.items()
}
