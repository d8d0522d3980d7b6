"""The secular system of Laskar (1986): its equations, generated, and their solution.

The paper prints the results of eq. 6 and not its terms. ``docs/secular-theory.md`` gives the
mathematics, in the notation and the order of these modules:

- `planets`, `polynomials`, `ellipse` and `pairs` expand the energy of each pair of planets;
- `terms`, `averaging` and `great_inequality` average it, and `generator` joins these steps;
- `hamiltonian` holds the result, which `collocation` and `model` integrate;
- `taylor`, `frequencies`, `spin` and `insolation` read the solution.

The units are the au, the Julian year and the Sun's mass. Times are years from J2000.
"""
