"""What is known of comets and asteroids, as flat columns: elements, brightness and outgassing."""

from dataclasses import dataclass

import numpy as np

from . import conics

# Horizons' names, with the law of water ice of Marsden, Sekanina and Yeomans (1973).
NONGRAVITATIONAL = {
    **dict.fromkeys(("A1", "A2", "A3", "DT"), 0.0),
    **{"ALN": 0.1112620426, "NK": 4.6142, "NM": 2.15, "NN": 5.093, "R0": 2.808},
}
USUAL_SLOPE = 0.15


@dataclass(frozen=True, eq=False)
class Orbits:
    """Heliocentric elements on `conics.ECLIPTIC`, in au, radians and days of TDB from J2000."""

    q: np.ndarray
    e: np.ndarray
    inclination: np.ndarray
    node: np.ndarray
    argument: np.ndarray
    periapsis: np.ndarray
    epoch: np.ndarray  # NaN if unknown
    is_perturbed: np.ndarray  # false for an orbit under the Sun alone
    H: np.ndarray  # these four are NaN if unknown
    G: np.ndarray
    M1: np.ndarray
    K1: np.ndarray
    nongravitational: np.ndarray | None  # a column for each of `NONGRAVITATIONAL`

    def __len__(self) -> int:
        return len(self.q)

    def __getitem__(self, rows: slice | np.ndarray) -> "Orbits":
        columns: dict = {k: v if v is None else v[rows] for k, v in vars(self).items()}
        return Orbits(**columns)

    def conic(self, members: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Return heliocentric states on ICRS axes, under the Sun alone."""
        angles = self.inclination[members], self.node[members], self.argument[members]
        since = days - self.periapsis[members]
        return conics.state(self.q[members], self.e[members], angles, since)

    def magnitude(
        self, members: np.ndarray, r: np.ndarray, delta: np.ndarray, phase_angle: np.ndarray
    ) -> np.ndarray:
        """Return a comet's total magnitude, or else that of the H-G law (Bowell et al. 1989)."""
        slope = self.G[members]
        with np.errstate(divide="ignore", invalid="ignore"):  # the unlit side sends no light
            tangent = np.tan(phase_angle / 2)
            steep, shallow = np.exp(-3.33 * tangent**0.63), np.exp(-1.87 * tangent**1.22)
            lit = (1 - slope) * steep + slope * shallow
            asteroid = self.H[members] + 5 * np.log10(r * delta) - 2.5 * np.log10(lit)
            comet = self.M1[members] + 5 * np.log10(delta) + self.K1[members] * np.log10(r)
        return np.where(np.isnan(comet), asteroid, comet)
