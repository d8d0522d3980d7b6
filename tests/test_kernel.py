import errno
import hashlib
import io
import os
import pickle
import shutil
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
import spiceypy
from astroplan import Observer
from astropy import coordinates
from astropy.coordinates import SkyCoord, solar_system_ephemeris
from astropy.time import Time
from astropy.utils.data import CacheMissingWarning
from numpy.testing import assert_allclose
from skyfield.api import load, load_file

import astropy_bdl as bdl
from astropy_bdl import kernel

from .helpers import DE440_EXCERPT, EMB, PARANAL, PLANETS, ROOT, arcsec, run_python, xyz, years

NUMBERS = {"sun": 10, "moon": 301, EMB: 3, "pluto": 9, "earth": 399}
NUMBERS |= dict(zip(PLANETS, (199, 299, 499, 5, 6, 7, 8), strict=True))
SHORT = years(2000), years(2001)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "astropy_bdl._bridge.kernel_cache.get_cache_dir", lambda: tmp_path / "cache"
    )
    with solar_system_ephemeris.set("builtin"):
        yield tmp_path / "cache" / "astropy_bdl"
    solar_system_ephemeris.get_kernel("builtin")


def kernel_in_use(*arguments):
    with bdl.use_ephemeris(*arguments):
        assert arcsec(coordinates.get_body("moon", SHORT[0]), bdl.get_body("moon", SHORT[0])) < 1e-3
        return Path(solar_system_ephemeris.get())


def read_with_astropy(path, time, bodies):
    with solar_system_ephemeris.set(str(path)):
        return {body: xyz(coordinates.get_body_barycentric(body, time), u.km) for body in bodies}


def read_with_skyfield(path, time, bodies):
    file, when = load_file(str(path)), load.timescale(builtin=True).tdb_jd(time.jd1, time.jd2)
    positions = {body: file[NUMBERS[body]].at(when).position.km.T for body in bodies}
    file.close()
    return positions


def read_with_spice(path, time, bodies):
    seconds = (time.jd1 - 2451545) * 86400 + time.jd2 * 86400
    with spiceypy.KernelPool(str(path)):
        return {
            b: spiceypy.spkpos(str(NUMBERS[b]), seconds, "J2000", "NONE", "0")[0] for b in bodies
        }


@pytest.mark.parametrize(
    ("year", "ephemeris"),
    [
        *((-4000, "refit"), (2025, "refit"), (7999, "refit")),
        *((1999.5, "simon1994"), (2025, "standish")),
        pytest.param(-4000, "published", marks=pytest.mark.filterwarnings("ignore:.* holds from")),
    ],
)
def test_three_readers_give_the_packages_own_positions(year, ephemeris, tmp_path):
    time = years(np.linspace(year, year + 1.7, 400))
    path = bdl.write_kernel(tmp_path / "bdl.bsp", time[0], time[-1], ephemeris)
    assert path.stat().st_size % 1024 == 0
    bodies = kernel.EPHEMERIDES[ephemeris].bodies
    own = {body: xyz(bdl.get_body_barycentric(body, time, ephemeris), u.km) for body in bodies}
    for read in (read_with_astropy, read_with_skyfield, read_with_spice):
        found = read(path, time, bodies)
        assert np.abs(found["earth"] - own["earth"]).max() < 0.01
        for body in set(bodies) - {"earth", EMB}:
            pair = found[body] - found["earth"], own[body] - own["earth"]
            assert arcsec(*pair) < 5e-4, body
            assert body != "moon" or np.linalg.norm(pair[0] - pair[1], axis=1).max() < 5e-4


def test_a_kernel_of_the_first_release_opens():
    time = Time(["2024-04-01", "2024-04-08"], scale="tdb")
    found, expected = (
        read_with_astropy(path, time, ["moon", "earth"])
        for path in (ROOT / "tests" / "data" / "kernel_0.1.bsp", DE440_EXCERPT)
    )
    assert arcsec(found["moon"] - found["earth"], expected["moon"] - expected["earth"]) < 0.025


def test_code_that_knows_nothing_of_the_package_gets_de440s_answers():
    time, star = Time("2024-04-08 18:00"), SkyCoord(40 * u.deg, 20 * u.deg)

    def answers():
        return (
            coordinates.get_body("moon", time, PARANAL),
            Observer(PARANAL).moon_altaz(time),
            time.light_travel_time(star, location=PARANAL).sec,
            star.radial_velocity_correction(obstime=time, location=PARANAL).to_value(u.m / u.s),
        )

    builtin = answers()
    with bdl.use_ephemeris(time, time + 1 * u.day):
        found = answers()
        assert star.gcrs.obstime.jyear == 2000  # the span is stretched to J2000
    assert solar_system_ephemeris.get() == "builtin"
    with solar_system_ephemeris.set(DE440_EXCERPT):
        expected = answers()
    for place in (0, 1):
        assert (
            arcsec(found[place], expected[place]) < 0.025 < arcsec(builtin[place], expected[place])
        )
    assert_allclose(found[2], expected[2], rtol=0, atol=1e-5)
    assert_allclose(found[3], expected[3], rtol=0, atol=0.002)


def test_as_a_statement_with_the_default_span():
    bdl.use_ephemeris(ephemeris="standish")
    ends = Time(["1950-01-01", "2050-12-31"], scale="tdb")
    expected = bdl.get_body_barycentric("pluto", ends, "standish")
    assert arcsec(coordinates.get_body_barycentric("pluto", ends), expected) < 1e-4


def test_light_time_is_covered_at_the_start(tmp_path):
    with solar_system_ephemeris.set(str(bdl.write_kernel(tmp_path / "bdl.bsp", *SHORT))):
        assert (
            arcsec(coordinates.get_body("pluto", SHORT[0]), bdl.get_body("pluto", SHORT[0])) < 1e-3
        )


def test_the_cache_is_keyed_by_span_model_and_coefficients(cache, monkeypatch):
    first = kernel_in_use(*SHORT)
    stamp = first.stat().st_mtime_ns
    assert (kernel_in_use(*SHORT), first.stat().st_mtime_ns) == (first, stamp)
    kernel_in_use(SHORT[0], years(2002))
    bdl.use_ephemeris(*SHORT, "published")
    monkeypatch.setattr(kernel, "coefficients_digest", lambda: "other")
    kernel_in_use(*SHORT)
    assert len(list(cache.iterdir())) == 4


@pytest.mark.parametrize(
    "damage", [lambda data: data[:5000], lambda data: b"", lambda data: data[:-9000] + bytes(9000)]
)
def test_a_damaged_cached_file_is_rebuilt(damage):
    path = kernel_in_use(*SHORT)
    whole = path.read_bytes()
    path.write_bytes(damage(whole))
    assert len(kernel_in_use(*SHORT).read_bytes()) == len(whole)
    assert not path.exists() or path.read_bytes() == whole


BUILD = """
import os, sys
from astropy.time import Time
import astropy_bdl as bdl
from astropy_bdl._bridge import kernel_cache
kernel_cache.get_cache_dir = lambda: sys.argv[1]
if sys.argv[2] == "die":
    os.fsync = lambda _: os._exit(0)
bdl.use_ephemeris(*Time(["J2000", "J2001"], scale="tdb"))
"""


def test_a_killed_build_and_two_builds_at_once(cache):
    run_python(BUILD, cache.parent, "die")
    (leftover,) = cache.iterdir()
    assert leftover.suffix == ".part"
    os.utime(leftover, (0, 0))
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda _: run_python(BUILD, cache.parent, "live"), range(2)))
    assert list(cache.iterdir()) == [kernel_in_use(*SHORT)]


def test_a_full_disk_leaves_nothing_and_changes_nothing(cache, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        bdl.use_ephemeris(SHORT[0], years(2000.5))
    assert (solar_system_ephemeris.get(), list(cache.iterdir())) == ("builtin", [])
    (tmp_path / "old.bsp").write_text("old")
    with pytest.raises(OSError, match="No space"):
        bdl.write_kernel(tmp_path / "old.bsp", *SHORT, overwrite=True)
    assert (tmp_path / "old.bsp").read_text() == "old"


def test_a_cache_that_cannot_be_written_gives_way_to_a_temporary_folder(cache):
    cache.parent.write_text("a file, which stops even root")
    with pytest.warns(CacheMissingWarning, match="each session"):
        assert cache not in kernel_in_use(*SHORT).parents


def test_no_silent_overwrite(tmp_path):
    path = tmp_path / "bdl.bsp"
    path.write_text("mine")
    with pytest.raises(FileExistsError, match="overwrite"):
        bdl.write_kernel(path, *SHORT)
    assert path.read_text() == "mine"
    assert bdl.write_kernel(path, *SHORT, overwrite=True).read_bytes().startswith(b"DAF/SPK")


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_shows_only_on_a_terminal(is_terminal, tmp_path, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    with ThreadPoolExecutor() as pool:  # any thread may show it
        pool.submit(bdl.write_kernel, tmp_path / "bdl.bsp", *SHORT).result()
    assert ("100" in screen.getvalue()) == is_terminal


@pytest.mark.skipif(not hasattr(signal, "SIGWINCH"), reason="this system has no SIGWINCH")
def test_progress_leaves_the_programs_signal_handler(tmp_path, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    earlier = signal.signal(signal.SIGWINCH, print)
    try:
        bdl.write_kernel(tmp_path / "bdl.bsp", *SHORT)
    finally:
        assert signal.signal(signal.SIGWINCH, earlier) is print


CROWD = """
import multiprocessing, os, sys
from concurrent.futures import ThreadPoolExecutor
from astropy.coordinates import get_body_barycentric, solar_system_ephemeris
from astropy.time import Time
import astropy_bdl as bdl
from astropy_bdl._bridge import kernel_cache
kernel_cache.get_cache_dir = lambda: sys.argv[1]
start, time, stop = Time(["J2000", "J2000.5", "J2001"], scale="tdb")

def errors(_=None):
    return max(
        (get_body_barycentric(body, time) - bdl.get_body_barycentric(body, time)).norm().si.value
        for body in ("moon", "mars", "sun")
    )

def in_a_thread(_):
    return max(bdl.use_ephemeris(start, stop) and errors() for _ in range(5))

sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(4) as pool:
    print(max(pool.map(in_a_thread, range(4))))

if hasattr(os, "fork"):
    with solar_system_ephemeris.set("builtin"):  # so that astropy opens the kernel anew
        pass
    file = solar_system_ephemeris.kernel.daf.file
    with multiprocessing.get_context("fork").Pool(2) as pool:
        offset = os.lseek(file.fileno(), 0, os.SEEK_SET)
        print(max(pool.map(errors, range(4))))
        assert os.lseek(file.fileno(), 0, os.SEEK_CUR) == offset, "a worker read the shared file"
"""


def test_threads_and_forked_workers_share_the_kernel(cache):
    metres = [float(line) for line in run_python(CROWD, cache.parent).split()]
    assert metres
    assert max(metres) < 100  # the built-in Mars is thousands of kilometres away


def test_blocks_in_two_threads_may_end_in_any_order():
    has_begun, may_end = threading.Event(), threading.Event()

    def second_block():
        with bdl.use_ephemeris(*SHORT):
            has_begun.set()
            may_end.wait(60)
            return solar_system_ephemeris.get()

    with ThreadPoolExecutor() as pool:
        with bdl.use_ephemeris(*SHORT):
            path, second = solar_system_ephemeris.get(), pool.submit(second_block)
            has_begun.wait(60)
        may_end.set()
        assert second.result() == path
    assert solar_system_ephemeris.get() == "builtin"


def test_a_block_undoes_a_plain_call_inside_it():
    with bdl.use_ephemeris(*SHORT):
        kept = bdl.use_ephemeris(*SHORT, "standish")
    assert kept is not None
    assert solar_system_ephemeris.get() == "builtin"


@pytest.mark.parametrize(
    "interlude",
    [lambda: solar_system_ephemeris.set("builtin"), lambda: bdl.use_ephemeris(*SHORT, "standish")],
)
def test_the_cache_may_be_deleted_while_in_use(interlude, cache):
    bdl.use_ephemeris(*SHORT)
    before = coordinates.get_body_barycentric("mars", SHORT[1])
    with interlude():
        shutil.rmtree(cache)
    assert arcsec(coordinates.get_body_barycentric("mars", SHORT[1]), before) < 1e-6
    assert pickle.loads(pickle.dumps(solar_system_ephemeris.get())) == solar_system_ephemeris.get()


@pytest.mark.parametrize("is_still_set", [True, False])
def test_astropy_reads_the_new_file_after_an_overwrite(is_still_set, tmp_path):
    path = bdl.write_kernel(tmp_path / "bdl.bsp", *SHORT, "standish")
    if is_still_set:
        solar_system_ephemeris.set(str(path))
    old = read_with_astropy(path, SHORT[1], ["mars"])["mars"]
    bdl.write_kernel(path, *SHORT, overwrite=True)
    new = read_with_astropy(path, SHORT[1], ["mars"])["mars"]
    assert arcsec(new, bdl.get_body_barycentric("mars", SHORT[1])) < 1e-3 < 1 < arcsec(new, old)


def test_a_kernel_cached_by_the_first_release_is_not_used(cache):
    cache.mkdir(parents=True)
    with (ROOT / "tests" / "data" / "kernel_0.1.bsp").open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()[:16]
    old = cache / f"refit-jd2451544-2451912-b2a79e87f891-{digest}.bsp"  # as that release named it
    shutil.copy(ROOT / "tests" / "data" / "kernel_0.1.bsp", old)
    found = kernel_in_use(*SHORT)
    assert found.name.split("-")[1:3] == old.name.split("-")[1:3]
    assert found != old


@pytest.mark.parametrize(
    ("span", "error", "message"),
    [
        ((years(-4000), years(8000)), ValueError, r"12000 years would take \d+ MB"),
        (SHORT[::-1], ValueError, "stop must be after start"),
        ((years([2000, 2001]), SHORT[1]), ValueError, "single"),
        (("2000-01-01", SHORT[1]), TypeError, "start must be"),
    ],
)
def test_bad_spans(span, error, message):
    with pytest.raises(error, match=message):
        bdl.use_ephemeris(*span)


def test_without_jplephem_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "jplephem.spk", None)
    with pytest.raises(ImportError, match=r"astropy_bdl\[kernel\]"):
        bdl.use_ephemeris()
