"""The activity level: the share of the day for which animals are active (Rowcliffe and others 2014).

All animals are taken to be active at the peak. The level is then 1 / max f, for the density f of the times on
a circle of length 1.
"""

from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import (
    ENDS_95,
    FEWER_RESAMPLES,
    in_bins,
    resampled_counts,
    widening,
    wrapped,
)
from circruns.stats.describing.overlap import BINS, RESAMPLED_BINS, densities
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import fingerprints
from circruns.stats.relabelling.labellings import batches

FLAT_TOP = 2 / 3  # of the highest density; what lies above may all be one flat top


@dataclass(frozen=True)
class Activity:
    """The activity level and the time of its `peak`, a fraction of the circle, with their 95% intervals.

    There is no `peak_interval` if the times may be even, or if it would span half the day.
    """

    estimate: float
    interval: tuple[float, float]
    peak: float
    peak_interval: tuple[float, float] | None


def activity_of(fractions: Floats, owner_of: Ints | None, *, is_uneven: bool) -> Activity:
    """Estimate the activity from times of day. The bootstrap resamples the individuals, if there are any.

    Unless the times are known to be uneven, the interval reaches 1.
    """
    counts = np.bincount(in_bins(fractions, BINS), minlength=BINS).astype(np.float64)
    [density] = densities(counts[None, :])
    estimate = float(1 / density.max())
    peak = int(density.argmax()) / BINS

    resampled = densities(_resampled_bins(fractions, owner_of))  # shape (resamples, RESAMPLED_BINS)
    widen_by = 1.0 if owner_of is None else widening(len(np.unique(owner_of)))
    ratios = np.quantile(1 / resampled.max(axis=1), ENDS_95) / estimate
    low, high = (estimate * ratios**widen_by).tolist()  # widened on a log scale, to stay above 0
    low = min(low, estimate)
    if not is_uneven:
        return Activity(estimate, interval=(low, 1.0), peak=peak, peak_interval=None)

    # Noise raises the highest point of a curve, and most of all that of a flat top. So the estimate errs low,
    # and the interval must reach at least as far up as down, and up to what a flat top would give.
    mirrored_low = estimate**2 / low
    if_flat_topped = 1 / float(density[density >= FLAT_TOP * density.max()].mean())
    high = min(max(high, mirrored_low, if_flat_topped), 1.0)
    peak_interval = _peak_interval(peak, resampled, widen_by)
    return Activity(estimate, interval=(low, high), peak=peak, peak_interval=peak_interval)


def _peak_interval(peak: float, resampled_densities: Floats, widen_by: float) -> tuple[float, float] | None:
    resampled_peaks = resampled_densities.argmax(axis=1) / RESAMPLED_BINS
    errors = wrapped(resampled_peaks - peak)
    early, late = (widen_by * np.quantile(errors, ENDS_95)).tolist()
    if late - early < 0.5:
        return (peak + early) % 1, (peak + late) % 1
    return None


def _resampled_bins(fractions: Floats, owner_of: Ints | None) -> Floats:
    """Return the counts of bootstrap resamples, of shape (resamples, RESAMPLED_BINS)."""
    from scipy.sparse import csr_array

    rng = np.random.default_rng(SEED)
    bin_of = in_bins(fractions, RESAMPLED_BINS)
    if owner_of is None:
        counts = np.bincount(bin_of, minlength=RESAMPLED_BINS)
        return resampled_counts(counts, FEWER_RESAMPLES, rng).astype(np.float64)

    # The individuals are numbered by their records, so that their names change no draw.
    owner_of = np.unique(owner_of, return_inverse=True)[1]
    rank_of_owner = np.argsort(np.argsort(fingerprints(bin_of, owner_of)))
    owners = len(rank_of_owner)
    counts_by_owner = csr_array(
        (np.ones(len(bin_of)), (rank_of_owner[owner_of], bin_of)), shape=(owners, RESAMPLED_BINS)
    )
    resamples = []
    for batch in batches(FEWER_RESAMPLES, owners):
        times_drawn = resampled_counts(np.ones(owners, dtype=np.int64), batch.stop - batch.start, rng)
        resamples.append(times_drawn @ counts_by_owner)
    return np.vstack(resamples)
