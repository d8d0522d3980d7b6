"""How far a long run has come, on a terminal."""

import sys
import time
from collections.abc import Generator, Iterable
from typing import TypeVar

QUIET_SECONDS = 1.0
_BAR = 30
_Block = TypeVar("_Block")


def with_progress(
    blocks: Iterable[tuple[_Block, float]], prints: bool = False
) -> Generator[_Block, None, None]:
    """Yield the blocks, and show on standard error the fraction that comes with each.

    If the caller `prints` to a terminal, the line is erased before each block.
    """
    began, line = time.monotonic(), ""

    def show(new: str) -> str:
        if line or new:
            print(f"\r{'':{len(line)}}\r{new}", end="", file=sys.stderr, flush=True)
        return new

    try:
        for block, done in blocks:
            if prints and sys.stdout.isatty():
                line = show("")
            yield block
            elapsed = time.monotonic() - began
            if sys.stderr.isatty() and elapsed >= QUIET_SECONDS and 0 < done < 1:
                minutes, seconds = divmod(round(elapsed * (1 - done) / done), 60)
                bar = "#" * int(done * _BAR)
                line = show(f"[{bar:{_BAR}}] {int(100 * done):2}%, {minutes}:{seconds:02} to go")
    finally:
        show("")
