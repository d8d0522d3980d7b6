"""SPK kernels, through which astropy and other software use this package's ephemerides."""

import errno
import importlib
import math
import os
import shutil
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

import erfa
from astropy.time import Time

from ._bridge.files import PathLike, written_whole
from ._bridge.kernel_cache import coefficients_digest
from ._bridge.kernel_setting import KernelInUse, forget
from ._bridge.models import ephemeris_name
from ._bridge.progress import progress
from ._bridge.time import Instants, check_time
from .core.ephemeris.models import EPHEMERIDES
from .core.ephemeris.spk import Kernel

__all__ = ["use_ephemeris", "write_kernel"]

_DEFAULT_SPAN = (1950, 2100)
_LARGEST_CACHED_BYTES = 200e6
_MARGIN_DAYS = 1  # more than the light time from Pluto
_J2000_WITHIN_DAYS = 100 * erfa.DJY


def use_ephemeris(
    start: Time | None = None, stop: Time | None = None, ephemeris: str | None = None
) -> AbstractContextManager[object]:
    """Make astropy itself, and whatever is built on it, use this package's ephemeris.

    A kernel is built, or found in astropy's cache folder, and set as
    `~astropy.coordinates.solar_system_ephemeris`. While it is set, whatever needs the Earth's
    position fails outside its span. `astropy.coordinates.get_sun` ignores the setting.

    The setting belongs to the process. Threads may call this at once with the same span, and forked
    workers inherit it.

    Parameters
    ----------
    start, stop : `~astropy.time.Time`, optional
        The span, by default 1950 to the end of 2100. One that comes within a century of J2000 is
        stretched to it, because that is the default date of astropy's frames.
    ephemeris : str, optional
        As for `get_body`.

    Returns
    -------
    context manager
        The setting holds at once. In a ``with`` statement, the earlier one is restored at the end.

    Raises
    ------
    ImportError
        Without jplephem, which the extra ``kernel`` installs.
    ValueError
        If the kernel would be over 200 MB, which is about 3300 years.
    """
    try:
        importlib.import_module("jplephem.spk")
    except ImportError:
        raise ImportError(
            "astropy reads kernels with jplephem: install the extra astropy_bdl[kernel], or run "
            "pip install jplephem."
        ) from None
    name = ephemeris_name(ephemeris)
    earliest, latest = EPHEMERIDES[name].span
    if start is None:
        start = Time(f"{max(_DEFAULT_SPAN[0], earliest)}-01-01", scale="tdb")
    if stop is None:
        stop = Time(f"{min(_DEFAULT_SPAN[1], latest)}-12-31 23:59:59", scale="tdb")
    first, last = _days(start, stop, name)
    if first < _J2000_WITHIN_DAYS and last > -_J2000_WITHIN_DAYS:
        first, last = min(first, -_MARGIN_DAYS), max(last, _MARGIN_DAYS)

    kernel = _kernel(name, first, last)
    if kernel.size > _LARGEST_CACHED_BYTES:
        raise ValueError(
            f"A kernel of {(last - first) / erfa.DJY:.0f} years would take {kernel.size / 1e6:.0f} "
            "MB. Choose a shorter span; or write it with write_kernel, and give its path to "
            "solar_system_ephemeris.set."
        )
    key = f"{name}-jd{first + erfa.DJ00:.0f}-{last + erfa.DJ00:.0f}-{coefficients_digest()}"
    return KernelInUse(key, partial(_write, kernel))


def write_kernel(
    path: PathLike,
    start: Time,
    stop: Time,
    ephemeris: str | None = None,
    *,
    overwrite: bool = False,
) -> Path:
    """Write an SPK kernel that astropy, Skyfield and SPICE read.

    Its positions are within 0.001 arcsecond of this package's own, and the geocentric Moon within
    1 m. It is in TDB on ICRS axes, and has the bodies of the ephemeris under DE440's numbers. The
    file appears only when whole; a terminal shows the progress.

    Parameters
    ----------
    path : path-like
        The file to write, usually ending in ``.bsp``.
    start, stop : `~astropy.time.Time`
        The span, from -4000 to 8000. At least a day is added at each end, for light time.
    ephemeris : str, optional
        As for `get_body`.
    overwrite : bool, optional
        Replace an existing file, keeping its permissions, or write into a named pipe. If astropy
        is using that file, it reads the new one from then on.

    Returns
    -------
    `~pathlib.Path`
        The absolute path. astropy takes it as ``solar_system_ephemeris.set(str(path))``.
    """
    name = ephemeris_name(ephemeris)
    kernel = _kernel(name, *_days(start, stop, name))
    destination = Path(path).expanduser().absolute()
    with written_whole(destination, overwrite) as scratch:
        _write(kernel, scratch)
    forget(destination)
    return destination


def _days(start: Time, stop: Time, name: str) -> tuple[int, int]:
    """Return whole days from J2000 that enclose the span and its margins."""
    ends = []
    for what, time in (("start", start), ("stop", stop)):
        check_time(time, what)
        ends.append(Instants(time))
        if time.shape or not len(ends[-1].tdb):
            raise ValueError(f"{what} must be a single valid time, not {time!r}.")
    first, last = (end.tdb.days[0] for end in ends)
    if first >= last:
        raise ValueError(
            f"stop must be after start, but they are JD {last + erfa.DJ00:.5f} and "
            f"JD {first + erfa.DJ00:.5f}: give both, the earlier as start."
        )
    both = Time(erfa.DJ00, [first, last], format="jd", scale="tdb")
    Instants(both).check_span(f"The ephemeris {name!r}", EPHEMERIDES[name].span)
    return math.floor(first) - _MARGIN_DAYS, math.ceil(last) + _MARGIN_DAYS


def _kernel(name: str, first: int, last: int) -> Kernel:
    return Kernel(EPHEMERIDES[name], first, last, f"astropy_bdl {name}")


def _write(kernel: Kernel, path: Path) -> None:
    if shutil.disk_usage(path.parent).free < kernel.size:
        message = f"The kernel needs {kernel.size / 1e6:.1f} MB: free some space on its disk"
        raise OSError(errno.ENOSPC, message, str(path.parent))
    with path.open("xb") as file, progress("Writing the kernel", kernel.size) as show:
        for block in kernel:
            file.write(block)
            show(file.tell())
        file.flush()
        os.fsync(file.fileno())
