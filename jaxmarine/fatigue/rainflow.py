"""The exact rainflow count of ASTM E1049, in NumPy. It checks the smoothed sum, and is not differentiable."""

from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

Residue = Literal["half", "full", "repeat", "discard"]

# Vectorised passes stop paying once one closes less than this share of the remaining turning points.
_WORTHWHILE_SHARE = 0.02


class Cycles(NamedTuple):
    """Each cycle's range (peak to trough, not amplitude) and mean, and its count: 1, or 0.5 for a half."""

    ranges: NDArray[np.float64]
    means: NDArray[np.float64]
    counts: NDArray[np.float64]


def rainflow(history: ArrayLike, *, residue: Residue = "half") -> Cycles:
    """Count the cycles of a record. End points are kept, and a plateau is one point.

    The residue is the ranges that never close. Each counts as a "half" cycle or a "full" one; "repeat" closes them
    as if the record ran again and again, and "discard" drops them, although they include the largest.

    Raises `ValueError` for a record with a NaN or an infinity: a gap hides cycles of unknown size.
    """
    if residue not in get_args(Residue):
        raise ValueError(f"there is no rule {residue!r} for the residue; use one of: {', '.join(get_args(Residue))}")
    values = np.asarray(history, dtype=np.float64)
    if values.ndim != 1:
        raise ValueError(f"a record has one dimension, not the shape {values.shape}; count each channel alone")
    if not np.isfinite(values).all():
        gap = np.argmin(np.isfinite(values))
        raise ValueError(f"sample {gap} of the record is {values[gap]}; fill the gap or split the record")
    starts, ends, left = _close_cycles(_turning_points(values))
    counts = np.ones(starts.size)
    if residue == "repeat" and left.size > 1:
        # From the highest peak round to it again, all closes but the largest range, which is left there and back.
        top = int(np.argmax(left))
        more_starts, more_ends, left = _close_cycles(_turning_points(np.concatenate([left[top:], left[: top + 1]])))
        starts, ends = np.concatenate([starts, more_starts, left[:1]]), np.concatenate([ends, more_ends, left[1:2]])
        counts = np.ones(starts.size)
    elif residue != "discard":
        starts, ends = np.concatenate([starts, left[:-1]]), np.concatenate([ends, left[1:]])
        counts = np.concatenate([counts, np.full(starts.size - counts.size, 0.5 if residue == "half" else 1.0)])
    return Cycles(np.abs(ends - starts), 0.5 * (starts + ends), counts)


def range_power_sums(histories: NDArray[np.float64], powers: NDArray[np.float64]) -> NDArray[np.float64]:
    """The sums of these powers of the rainflow ranges of each history along the last axis, with a residue of halves.

    It counts many short histories at once, by the passes of `_close_cycles`.
    """
    rows = histories.reshape(-1, histories.shape[-1])
    moved = np.diff(rows, prepend=np.nan) != 0.0
    row, points = np.nonzero(moved)[0], rows[moved]
    rising, same_row = np.diff(points) > 0.0, np.diff(row) == 0
    kept = np.ones(points.size, bool)
    kept[1:-1] = (rising[1:] != rising[:-1]) | ~same_row[1:] | ~same_row[:-1]
    owners, ranges = [], []
    while True:
        row, points = row[kept], points[kept]
        size = np.abs(np.diff(points))
        shrinks = size[1:] < size[:-1]
        inner = 1 + np.flatnonzero(shrinks[:-1] & ~shrinks[1:] & (row[:-3] == row[3:]))
        if not inner.size:
            break
        owners.append(row[inner])
        ranges.append(size[inner])
        kept = np.ones(points.size, bool)
        kept[inner] = kept[inner + 1] = False
    left = np.flatnonzero(np.diff(row) == 0)
    owner, log_range = np.concatenate([*owners, row[left]]), np.log(np.concatenate([*ranges, size[left]]))
    counts = np.where(np.arange(owner.size) < owner.size - left.size, 1.0, 0.5)
    sums = {power: np.bincount(owner, counts * np.exp(power * log_range), len(rows)) for power in set(powers.tolist())}
    return np.stack([sums[power] for power in powers.tolist()], axis=-1, dtype=float).reshape(*histories.shape[:-1], -1)


def _turning_points(values: NDArray[np.float64]) -> NDArray[np.float64]:
    moved = values[1:] != values[:-1]
    distinct = values if moved.all() else values.compress(np.concatenate([[True], moved]))
    if distinct.size < 3:
        return distinct
    rising = distinct[1:] > distinct[:-1]
    return distinct.compress(np.concatenate([[True], rising[1:] != rising[:-1], [True]]))


def _close_cycles(points: NDArray[np.float64]) -> tuple[NDArray[np.float64], ...]:
    """Both ends of every closed cycle, and the residue.

    By the four-point rule, a range closes when neither neighbour is smaller. The order of closing does not
    matter, so each pass closes all such ranges at once; a stack finishes what is nested too deeply for that.
    """
    starts, ends = [], []
    while points.size >= 4:
        size = np.diff(points)
        np.abs(size, out=size)
        # Strict on one side, so that two equal neighbours never both claim the point between them.
        shrinks = size[1:] < size[:-1]
        closes = shrinks[:-1] & ~shrinks[1:]
        inner = np.flatnonzero(closes)
        if inner.size < _WORTHWHILE_SHARE * points.size:
            break
        starts.append(points[1:].take(inner))
        ends.append(points[2:].take(inner))
        kept = np.ones(points.size, dtype=bool)
        kept[1:-2] = ~closes
        kept[2:-1] &= ~closes
        points = points.compress(kept)
    stack: list[float] = []
    closed: list[float] = []
    for point in points.tolist():
        while len(stack) >= 3 and abs(stack[-1] - stack[-2]) <= min(abs(stack[-2] - stack[-3]), abs(point - stack[-1])):
            closed += stack[-2:]
            del stack[-2:]
        stack.append(point)
    return np.concatenate([*starts, closed[0::2]]), np.concatenate([*ends, closed[1::2]]), np.array(stack)
