"""Where a sample peaks, once it is smoothed. Positions are fractions of the circle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import in_bins

BINS = 360
KERNEL_KAPPA = 8.0  # about ±20°, which smooths away a grid as coarse as 8 compass points
KERNEL = np.exp(KERNEL_KAPPA * (np.cos(2 * np.pi * np.arange(BINS) / BINS) - 1))
LOWEST_PEAK = 0.2  # of the highest
DEEP_VALLEY = 0.75  # of the peak's height
PEAK_ERRORS = 1.5  # finds a second peak in about 1% of one-peaked samples
SHARED_PEAK_ERRORS = 2  # more, as the peak is first picked from the records and then tested


@dataclass(frozen=True)
class Peaks:
    """In order from zero. The `apparent` ones stand well above their valleys. The `clear` ones do so by more
    than chance, and the highest is always among them.
    """

    clear: tuple[float, ...]
    apparent: tuple[float, ...]


def peaks_of(fractions: Floats, counts: Ints, owner_of: Ints | None = None) -> Peaks:
    """With `owner_of`, a further peak is clear only if it is more than the habit of a few individuals."""
    bins = in_bins(fractions, BINS)
    height = _smoothed(bins, counts)
    summits = np.flatnonzero((height > np.roll(height, 1)) & (height >= np.roll(height, -1)))
    if len(summits) < 2 or _lie_on_four_points(fractions):
        highest = _positions([int(height.argmax())])
        return Peaks(highest, highest)
    summits = summits[np.argsort(-height[summits], kind="stable")]
    clear, apparent = [int(summits[0])], [int(summits[0])]
    for rank, summit in enumerate(summits[1:].tolist(), start=1):
        valley = _valley_toward(summits[:rank], summit, height)
        if height[summit] <= LOWEST_PEAK * height.max() or height[valley] >= DEEP_VALLEY * height[summit]:
            continue
        apparent.append(summit)
        is_shared = owner_of is None or _is_shared(summit, valley, bins, owner_of)
        if is_shared and _is_beyond_chance(height[summit], height[valley]):
            clear.append(summit)
    return Peaks(_positions(clear), _positions(apparent))


def _positions(bins: list[int]) -> tuple[float, ...]:
    return tuple(each / BINS for each in sorted(bins))


def valleys_of(fractions: Floats, counts: Ints, peaks: Sequence[float]) -> list[float]:
    """The lowest place after each of several peaks."""
    height = _smoothed(in_bins(fractions, BINS), counts)
    summits, valleys = in_bins(np.array(peaks), BINS), []
    for start, end in zip(summits, np.roll(summits, -1), strict=True):
        between = (start + np.arange((end - start) % BINS)) % BINS
        valleys.append(int(between[height[between].argmin()]) / BINS)
    return valleys


def _smoothed(bins: Ints, counts: Ints) -> Floats:
    height = np.convolve(np.tile(np.bincount(bins, counts, BINS), 2), KERNEL, "valid")[1:]
    return np.asarray(height.round(9))  # or rounding error would make summits on level ground


def _lie_on_four_points(fractions: Floats) -> bool:
    """Four compass points are no four peaks."""
    return bool(np.allclose(4 * fractions, np.round(4 * fractions))) and len(np.unique(fractions)) > 2


def _valley_toward(higher: Ints, summit: int, height: Floats) -> int:
    """How far one must descend to reach a higher summit, by the easier way round."""
    lowest = []
    for sense in (1, -1):
        steps = (sense * (higher - summit) % BINS).min()
        path = (summit + sense * np.arange(steps)) % BINS
        lowest.append(int(path[height[path].argmin()]))
    return max(lowest, key=lambda place: height[place])


def _is_beyond_chance(peak: float, valley: float) -> bool:
    variance = (peak + valley) / math.sqrt(2)  # of a difference of two counts, each weighted by the kernel
    return peak - valley > PEAK_ERRORS * math.sqrt(variance)


def _is_shared(summit: int, valley: int, bins: Ints, owner_of: Ints) -> bool:
    rises = np.bincount(owner_of, KERNEL[(bins - summit) % BINS] - KERNEL[(bins - valley) % BINS])
    return bool(rises.sum() > SHARED_PEAK_ERRORS * math.sqrt((rises**2).sum()))
