"""Comets and asteroids, beside the two-body orbits of Skyfield and PyEphem."""

import io
import itertools
import tempfile
from pathlib import Path

import astropy.units as u
from astropy.time import Time

import astropy_bdl as bdl
from astropy_bdl.core.small_bodies import integrator
from astropy_bdl.core.small_bodies.conics import SUN_GM

from ..small_bodies.helpers import FILES, main_belt
from ..small_bodies.samples import MPCORB_HEADER
from .timing import RANDOM, in_new_process, optional, report, seconds, skyfield

EPOCH = 2461000.5
A_YEAR_ON = Time(EPOCH + 365.25, format="jd", scale="tt")
SAMPLE = 40  # a peer's time for many objects is scaled from this many
MANY, ALL = 100_000, 1_400_000


def mpcorb_lines(count):
    """Yield made-up asteroids of the main belt, as the MPC writes them."""
    lows, highs = (12, 0, 0, 0, 0, 0, 2.1), (19, 360, 360, 360, 25, 0.3, 3.3)
    for number in range(1, count + 1):
        h, anomaly, argument, node, i, e, a = RANDOM.uniform(lows, highs).tolist()
        yield (
            f"{number % 100_000:05}   {h:5.2f}  0.15 K25BL {anomaly:9.5f}  {argument:9.5f}  "
            f"{node:9.5f}  {i:9.5f}  {e:9.7f} {0.9856076686 / a**1.5:11.8f} {a:11.7f}  0 MPO000000 "
            f"  100  10 2001-2025 0.50 M-v 3Ek Someone    0000 {f'({number}) Rock{number}':28}"
            "20250101\n"
        )


def write_mpcorb(path, count):
    with path.open("w") as file:
        file.write(MPCORB_HEADER)
        file.writelines(mpcorb_lines(count))
    return path


def time_ours(path, time=A_YEAR_ON, rows=slice(None), repeats=3):
    """Time the places of orbits that have been read, but never followed."""
    orbits = bdl.read_orbits(path)

    def unseen():
        integrator._piece.cache_clear()  # or the planets' places would be those of the last call
        return orbits[rows]

    return seconds(lambda new: bdl.observe(new, time).ra, unseen, repeats)


def time_skyfield(path, count, time=A_YEAR_ON):
    if not (skyfield() and optional("pandas")):
        return None
    mpc, (timescale, de440) = optional("skyfield.data.mpc"), skyfield()
    lines = path.read_bytes().removeprefix(MPCORB_HEADER.encode()).splitlines(keepends=True)
    sample = io.BytesIO(b"".join(lines[:: max(1, len(lines) // SAMPLE)]))
    is_comets = path.name == "CometEls.txt"
    table = (mpc.load_comets_dataframe if is_comets else mpc.load_mpcorb_dataframe)(sample)
    orbit = mpc.comet_orbit if is_comets else mpc.mpcorb_orbit
    rows, gm = [row for _, row in table.iterrows()], (SUN_GM * u.au**3 / u.d**2).to("km3/s2").value
    shared = de440["earth"].at(timescale.tt_jd(time.jd))

    def place(row):
        earth = shared if count > 1 else de440["earth"].at(timescale.tt_jd(time.jd))
        return earth.observe(de440["sun"] + orbit(row, timescale, gm)).radec()

    return seconds(place, lambda: rows) * count / len(rows)


def time_pyephem(count, kind="e,10.6,80.4,72.6,2.765,0,0.079,113.4,11/21.0/2025,2000,H3.3,0.1"):
    if not (ephem := optional("ephem")):
        return None

    def place(line):
        body = ephem.readdb(line)
        body.compute(A_YEAR_ON.jd - 2415020)
        return body.a_ra

    return seconds(place, lambda: [f"Rock,{kind}"] * 1000) * count / 1000


def compare(job, ours, path, count, time=A_YEAR_ON):
    report(job, ours, "Skyfield", time_skyfield(path, count, time))
    report("", ours, "PyEphem", time_pyephem(count))


def time_growth():
    """Print the time for each object and year, which should not rise with either."""
    for count, years in [(2_000, 2), (20_000, 2), (1, 40), (1, 400)]:
        time = Time(EPOCH - 365.25 * years, format="jd", scale="tt")
        elapsed = seconds(
            lambda new, time=time: bdl.get_body_barycentric(new, time),
            lambda count=count: main_belt(count),
            repeats=1,
        )
        each = f"{elapsed / count / years * 1e3:.3f} ms an object and year"
        print(f"{count:,} of them, {years} years from the epoch: {elapsed:.2f} s, {each}")


def run(options):
    with tempfile.TemporaryDirectory() as folder:
        whole = write_mpcorb(Path(folder, "MPCORB.DAT"), ALL)
        few, many = Path(folder, "few.dat"), Path(folder, "many.dat")
        for path, count in ((few, 1), (many, MANY)):
            with whole.open() as file:
                lines = itertools.islice(file, MPCORB_HEADER.count("\n") + count)
                path.write_text("".join(lines))

        compare("a new asteroid, a year from its epoch", time_ours(few, rows=0, repeats=25), few, 1)
        if (comets := FILES / "formats" / "CometEls.txt").exists():
            later = Time(2461206.5 + 365.25, format="jd", scale="tt")
            compare("957 comets, a year on", time_ours(comets, later), comets, 957, later)
        setup = f"import astropy_bdl as bdl; orbits = bdl.read_orbits({str(many)!r})"
        statement = f"bdl.observe(orbits, Time({A_YEAR_ON.jd}, format='jd', scale='tt')).ra"
        elapsed, peak = in_new_process(statement, setup, repeats=1)
        compare(f"{MANY:,} asteroids, a year on ({peak:.0f} MB)", elapsed, many, MANY)

        statement = f"import astropy_bdl; astropy_bdl.read_orbits({str(whole)!r})"
        elapsed, peak = in_new_process(statement, repeats=1)
        print(f"reading an MPCORB.DAT of {ALL:,} lines: {elapsed:.1f} s, {peak:.0f} MB")
        line = ["ephemeris", "Rock1234567", "--orbits", str(whole), "--start", "2026-11-21"]
        statement = (
            "import contextlib, io; from astropy_bdl.cli import main\n"
            f"with contextlib.redirect_stdout(io.StringIO()): assert main({line}) == 0"
        )
        elapsed, peak = in_new_process(statement, repeats=1)
        print(f"the command for one of its names, after astropy: {elapsed:.1f} s, {peak:.0f} MB")
    time_growth()
