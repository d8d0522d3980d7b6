"""The secular system, in new processes, beside REBOUND's integration of the planets themselves."""

import astropy_bdl as bdl
from astropy_bdl.tables.simon_precession import IAU_1976_MASSES

from .timing import in_new_process, optional, report, seconds

SETUP = "import astropy.units as u, astropy_bdl.secular as secular"
MILLION_YEARS = "secular.earth(np.arange(-1000, 1) * u.kyr)"
PEER_YEARS = 10_000


def time_rebound():
    """Return the seconds for a million years of WHFast at 4 days a step, from a part of them."""
    if not (rebound := optional("rebound")):
        return None
    simulation = rebound.Simulation()
    simulation.units = "yr", "au", "msun"
    simulation.add(m=1)
    for planet, ratio in IAU_1976_MASSES.items():
        mean = bdl.elements.mean(planet, bdl.J2000)
        angles = {"inc": mean.inclination, "l": mean.mean_longitude}
        angles |= {"Omega": mean.longitude_of_node, "pomega": mean.longitude_of_periapsis}
        radians = {name: angle.rad for name, angle in angles.items()}
        simulation.add(m=1 / ratio, a=mean.a.value, e=mean.e.value, **radians)
    simulation.move_to_com()
    simulation.integrator, simulation.dt = "whfast", 4 / 365.25
    return seconds(lambda: simulation.integrate(simulation.t + PEER_YEARS)) * 1e6 / PEER_YEARS


def run(options):
    first, peak = in_new_process(f"{SETUP}; {MILLION_YEARS}")
    report("the Earth's last million years, with the import", first, "REBOUND", time_rebound())
    print(f"  its peak memory: {peak:.0f} MB")
    again, _ = in_new_process(MILLION_YEARS, f"{SETUP}; {MILLION_YEARS}")
    print(f"the same span again: {again * 1e3:.1f} ms")
    elapsed, peak = in_new_process("secular.System({'jupiter': 1000}).terms", SETUP)
    print(f"a secular system with new masses: {elapsed:.1f} s, {peak:.0f} MB")
