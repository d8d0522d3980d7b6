"""The cells of a broadcast shape, laid out so that what depends on fewer of them is found once.

The axes along which the time varies are merged into one, the other axes of the sites into a second,
and the rest into a third. A block's arrays run by (target, site, time), without the leading axes
that the call lacks. The time comes last, so that a function of it alone broadcasts as it is.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from ..core.math.dates import DATES_PER_BLOCK
from .time import Instants, Rows

Shape = tuple[int, ...]
Block = tuple[Rows, ...]  # a part of each merged axis; the last counts the valid instants


def common_shape(*shapes: Shape) -> Shape:
    """Broadcast the shapes of a call's arguments."""
    if not any(shapes):
        return ()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(str(shape) for shape in dict.fromkeys(shapes) if shape)
        raise ValueError(
            f"The shapes of the time, location and other arrays do not broadcast: {listed}. "
            "For every time with every site or star, pass time[:, None]."
        ) from None


class Grid:
    """Instants, broadcast against the shape of the sites and then against the others.

    A block has as few dates as it can, and many cells for each. With `by_target` it has as few
    targets as it can, for those that cost more than a date does.
    """

    def __init__(
        self, instants: Instants, sites: Shape, *others: Shape, by_target: bool = False
    ) -> None:
        self._instants, self._by_target = instants, by_target
        self.shape = common_shape(instants.shape, sites, *others)
        self._offsets: dict[Shape, list[tuple[int, np.ndarray]]] = {}
        self._axes = self._merged_axes(sites) if self.shape else [[]]
        self.blocks: list[Block] = self._cut() if self.shape else [(slice(None),)]

    def _merged_axes(self, sites: Shape) -> list[list[int]]:
        of_time = self._strides(self._instants.shape).keys()
        of_sites = self._strides(sites).keys() - of_time
        of_rest = self._strides(self.shape).keys() - of_time - of_sites
        return [*(sorted(axes) for axes in (of_rest, of_sites) if axes), sorted(of_time)]

    def _strides(self, shape: Shape) -> dict[int, int]:
        """Return the step in a flattened array along each axis that it varies on, from the end."""
        return {
            axis: math.prod(shape[len(shape) + axis + 1 :])
            for axis in range(-len(shape), 0)
            if shape[axis] != 1
        }

    def _offsets_in(self, shape: Shape) -> list[tuple[int, np.ndarray]]:
        """Return each merged axis that an array varies on, with its part of the flat index."""
        if shape not in self._offsets:
            strides, parts = self._strides(shape), []
            for place, axes in enumerate(self._axes, -len(self._axes)):
                if strides.keys() & axes:
                    steps = (np.arange(self.shape[axis]) * strides.get(axis, 0) for axis in axes)
                    offsets = np.ravel(sum(np.ix_(*steps)))
                    parts.append((place, self._instants.valid(offsets) if place == -1 else offsets))
            self._offsets[shape] = parts
        return self._offsets[shape]

    def index(self, shape: Shape, block: Block) -> np.ndarray:
        """Return the flat index of a block's cells in an array, on the axes where it varies."""
        index = np.zeros((1,) * len(block), int)
        for place, offsets in self._offsets_in(shape):
            index = index + offsets[block[place]].reshape((-1,) + (1,) * (-1 - place))
        return index

    def pick(self, values: np.ndarray, block: Block, tail: Shape = ()) -> np.ndarray:
        """Return a block's part of values that broadcast to ``shape + tail``."""
        shape = values.shape[: values.ndim - len(tail)]
        if not shape:
            return values.reshape((1,) * len(block) + tail)
        return values.reshape(-1, *tail).take(self.index(shape, block), axis=0)

    def _cut(self) -> list[Block]:
        """Return at least one block, each small enough for the processor's cache."""
        counts = [math.prod(self.shape[axis] for axis in axes) for axes in self._axes[:-1]]
        counts.append(len(self._instants))
        if math.prod(counts) <= DATES_PER_BLOCK:
            return [(slice(None),) * len(counts)]
        room, cuts = DATES_PER_BLOCK, {}
        for place in sorted(range(len(counts)), reverse=self._by_target):
            size = min(counts[place], room)
            cuts[place] = [slice(start, start + size) for start in range(0, counts[place], size)]
            room //= size
        *others, times = (cuts[place] for place in range(len(counts)))
        if len(times) == 1:
            return list(product(*others, times))
        order = self._instants.order()  # neighbouring dates share their work
        return list(product(*others, [order[rows] for rows in times]))

    def compute(self, function: Callable[[int], Sequence[np.ndarray]]) -> list[np.ndarray]:
        """Gather what a function gives for each block's number, with NaN where the time is invalid.

        Each array gains the grid's shape, followed by any axes that it has beyond the block's.
        """
        if len(self.blocks) == 1 and self.shape == self._instants.shape:
            return [self._instants.spread(values) for values in function(0)]
        results: list[np.ndarray] = []
        for number, block in enumerate(self.blocks):
            parts, cells = function(number), self.index(self.shape, block)
            results = results or [self._blank(part.shape[len(block) :]) for part in parts]
            if len(self._instants):
                for result, part in zip(results, parts, strict=True):
                    result[cells] = part
        return [result.reshape(self.shape + result.shape[1:]) for result in results]

    def _blank(self, tail: Shape) -> np.ndarray:
        shape = (math.prod(self.shape), *tail)
        is_whole = len(self._instants) == math.prod(self._instants.shape)
        return np.empty(shape) if is_whole else np.full(shape, np.nan)
