"""An ephemeris as an SPK kernel: NAIF's DAF format, with Chebyshev segments of type 2."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

import erfa
import numpy as np

from ..math.dates import Dates
from ..math.segments import Grid
from ..theories.mean_elements import EMB
from .orbits import Ephemeris

RECORD = 1024
_WORD = 8
_HEADER_RECORDS = 4  # file, comment, summaries, names
_FTP_CHECK = b"FTPSTR:\r:\n:\r\n:\r\x00:\x81:\x10\xce:ENDFTP"
_ICRS_AXES, _CHEBYSHEV_POSITION = 1, 2
_INTERVALS_PER_BLOCK = 256

# Records start as DE440 does, so that none straddles two of the default ephemeris's pieces.
_ORIGIN = -164360.5
# Centre, target, body, days in a record, and coefficients. SPICE allows 28.
_PAIRS = (
    (0, 1, "mercury", 32, 24),
    (0, 2, "venus", 64, 20),
    (0, 3, EMB, 32, 16),
    (0, 4, "mars", 64, 18),
    (0, 5, "jupiter", 64, 18),
    (0, 6, "saturn", 64, 18),
    (0, 7, "uranus", 64, 18),
    (0, 8, "neptune", 64, 18),
    (0, 9, "pluto", 128, 18),
    (0, 10, "sun", 64, 18),
    (3, 301, "moon", 16, 26),
    (3, 399, "earth", 16, 26),
)
# These planets stand at their systems' barycentres.
_ZERO_PAIRS = ((1, 199), (2, 299), (4, 499))


@dataclass(frozen=True)
class _Segment:
    center: int
    target: int
    body: str
    grid: Grid
    intervals: range

    @property
    def record_words(self) -> int:
        return 2 + 3 * self.grid.coefficients

    @property
    def words(self) -> int:
        return len(self.intervals) * self.record_words + 4


class Kernel:
    """The bytes of a kernel that covers whole days `first` to `last` from J2000, in TDB."""

    def __init__(self, ephemeris: Ephemeris, first: int, last: int, title: str) -> None:
        self._ephemeris, self._span, self._title = ephemeris, (first, last), title

        def segment(center: int, target: int, body: str, days: int, count: int) -> _Segment:
            grid = Grid(days, count, _ORIGIN)
            start, end = grid.segment_of(np.array([first, last]))
            intervals = range(start, end + 1)
            return _Segment(center, target, body, grid, intervals)

        self._segments = [segment(*pair) for pair in _PAIRS if pair[2] in ephemeris.bodies]
        self._segments += [segment(*pair, "", 2**22, 2) for pair in _ZERO_PAIRS]
        self._used = _HEADER_RECORDS * RECORD + _WORD * sum(s.words for s in self._segments)
        self.size = self._used + -self._used % RECORD

    def __iter__(self) -> Iterator[bytes]:
        yield self._header()
        for segment in self._segments:
            for start in range(0, len(segment.intervals), _INTERVALS_PER_BLOCK):
                block = segment.intervals[start : start + _INTERVALS_PER_BLOCK]
                yield self._records(segment, np.array(block)).astype("<f8").tobytes()
            seconds, intervals = segment.grid.days * erfa.DAYSEC, segment.intervals
            begin = _ORIGIN * erfa.DAYSEC + intervals[0] * seconds
            directory = begin, seconds, segment.record_words, len(intervals)
            yield struct.pack("<4d", *directory)
        yield bytes(self.size - self._used)

    def _header(self) -> bytes:
        title = self._title.encode("ascii")
        summaries = struct.pack("<3d", 0, 0, len(self._segments))
        address = _HEADER_RECORDS * RECORD // _WORD + 1
        for segment in self._segments:
            summaries += struct.pack(
                "<2d6i",
                *(day * erfa.DAYSEC for day in self._span),
                *(segment.target, segment.center, _ICRS_AXES, _CHEBYSHEV_POSITION),
                *(address, address + segment.words - 1),
            )
            address += segment.words
        file_record = struct.pack(
            "<8s2i60s3i8s603x28s",
            *(b"DAF/SPK ", 2, 6, title.ljust(60), 3, 3, address, b"LTL-IEEE", _FTP_CHECK),
        )
        comment = title + b"\0ICRS axes, TDB, km. Mars to Pluto are system barycentres.\0\4"
        names = (title[:40].ljust(40) * len(self._segments)).ljust(RECORD)
        records = (file_record, comment, summaries, names)
        return b"".join(record.ljust(RECORD, b"\0") for record in records)

    def _records(self, segment: _Segment, intervals: np.ndarray) -> np.ndarray:
        def position_km(dates: Dates) -> np.ndarray:
            return self._state(segment.body, dates)[:, :3] * (erfa.DAU / 1000)

        coefficients = segment.grid.fit(position_km, intervals).swapaxes(1, 2)
        radius = np.full(len(intervals), segment.grid.days * erfa.DAYSEC / 2)
        middle = _ORIGIN * erfa.DAYSEC + (2 * intervals + 1) * radius
        return np.column_stack([middle, radius, coefficients.reshape(len(intervals), -1)])

    def _state(self, body: str, dates: Dates) -> np.ndarray:
        bodies = self._ephemeris.at(dates)
        if body in ("earth", "moon"):
            earth = bodies.orbit("earth") - bodies.orbit(EMB)
            return earth + bodies.geocentric_moon() if body == "moon" else earth
        return bodies.barycentric(body) if body else np.zeros((len(dates), 6))
