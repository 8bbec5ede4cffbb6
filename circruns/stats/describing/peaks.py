"""Where a sample peaks, once it is smoothed (docs/findings.md, "Peaks").

Positions are fractions of the circle. Summits and valleys are indices of its BINS bins.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import in_bins

BINS = 360
KERNEL_KAPPA = 8.0  # about ±20°, which smooths away a grid as coarse as 8 compass points
KERNEL = np.exp(KERNEL_KAPPA * (np.cos(2 * np.pi * np.arange(BINS) / BINS) - 1))

# What a further peak needs: a height, a valley, and a rise above that valley of so many standard errors.
LOWEST_PEAK = 0.2  # of the highest
DEEP_VALLEY = 0.75  # of the peak's height
PEAK_ERRORS = 1.5  # between records; finds a second peak in about 1% of one-peaked samples
SHARED_PEAK_ERRORS = 2  # between individuals; more, as the peak is first picked from the records


@dataclass(frozen=True)
class Peaks:
    """The positions of a sample's peaks, in order from zero.

    The `apparent` ones stand well above their valleys. The `clear` ones do so by more than chance, and the
    highest is always among them.
    """

    clear: tuple[float, ...]
    apparent: tuple[float, ...]


def peaks_of(fractions: Floats, counts: Ints, owner_of: Ints | None = None) -> Peaks:
    """Find the peaks. With `owner_of`, a further one is clear only if it is more than the habit of a few."""
    bin_of = in_bins(fractions, BINS)
    height = _smoothed(bin_of, counts)
    summits = np.flatnonzero((height > np.roll(height, 1)) & (height >= np.roll(height, -1)))
    if len(summits) < 2 or _are_cardinal_points(fractions):
        highest = _positions([int(height.argmax())])
        return Peaks(clear=highest, apparent=highest)

    summits = summits[np.argsort(-height[summits], kind="stable")]
    clear = [int(summits[0])]
    apparent = [int(summits[0])]
    for rank, summit in enumerate(summits[1:].tolist(), start=1):
        valley = _valley_toward(summits[:rank], summit, height)
        is_high = height[summit] > LOWEST_PEAK * height.max()
        is_set_apart = height[valley] < DEEP_VALLEY * height[summit]
        if not (is_high and is_set_apart):
            continue
        apparent.append(summit)
        is_shared = owner_of is None or _is_shared(summit, valley, bin_of, owner_of)
        if is_shared and _is_beyond_chance(height[summit], height[valley]):
            clear.append(summit)
    return Peaks(clear=_positions(clear), apparent=_positions(apparent))


def valleys_of(fractions: Floats, counts: Ints, peaks: Sequence[float]) -> list[float]:
    """Return the lowest position between each of several peaks and the next."""
    height = _smoothed(in_bins(fractions, BINS), counts)
    summits = in_bins(np.array(peaks), BINS)
    valleys = []
    for start, end in zip(summits, np.roll(summits, -1), strict=True):
        path = (start + np.arange((end - start) % BINS)) % BINS
        valleys.append(_lowest_on(path, height) / BINS)
    return valleys


def _smoothed(bin_of: Ints, counts: Ints) -> Floats:
    """Return the height at each bin: the sum of the observations, each weighted by the kernel."""
    binned = np.bincount(bin_of, weights=counts, minlength=BINS)
    two_laps = np.tile(binned, 2)  # which make the convolution circular
    height = np.convolve(two_laps, KERNEL, "valid")[1:]
    return np.asarray(height.round(9))  # or rounding error would make summits on flat ground


def _positions(bins: list[int]) -> tuple[float, ...]:
    return tuple(index / BINS for index in sorted(bins))


def _are_cardinal_points(fractions: Floats) -> bool:
    """Were the data read to four compass points? The kernel is too narrow to smooth such a grid away."""
    quarters = 4 * fractions
    return bool(np.allclose(quarters, np.round(quarters))) and len(np.unique(fractions)) > 2


def _valley_toward(higher: Ints, summit: int, height: Floats) -> int:
    """Return the lowest bin on the way to one of the `higher` summits, going the way that descends less."""
    valleys = []
    for sense in (1, -1):
        steps = (sense * (higher - summit) % BINS).min()
        path = (summit + sense * np.arange(steps)) % BINS
        valleys.append(_lowest_on(path, height))
    return max(valleys, key=lambda valley: height[valley])


def _lowest_on(path: Ints, height: Floats) -> int:
    return int(path[height[path].argmin()])


def _is_beyond_chance(peak: float, valley: float) -> bool:
    """Does the peak's height exceed the valley's by more than the noise of the counts?"""
    # A height's variance is the sum of its squared weights, which for a bell is about the height over √2.
    variance = (peak + valley) / math.sqrt(2)
    return peak - valley > PEAK_ERRORS * math.sqrt(variance)


def _is_shared(summit: int, valley: int, bin_of: Ints, owner_of: Ints) -> bool:
    """Does the rise from valley to summit hold across individuals? Its z is Σ rise / √(Σ rise²)."""
    rise_by_record = KERNEL[(bin_of - summit) % BINS] - KERNEL[(bin_of - valley) % BINS]
    rises = np.bincount(owner_of, weights=rise_by_record)
    return bool(rises.sum() > SHARED_PEAK_ERRORS * math.sqrt((rises**2).sum()))
