"""The activity level: the share of the day for which animals are active (Rowcliffe and others 2014)."""

from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import FEWER_RESAMPLES, in_bins, resampled_counts
from circruns.stats.describing.overlap import BINS, RESAMPLED_BINS, densities
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.labellings import batches
from circruns.stats.relabelling.sets import fingerprints


@dataclass(frozen=True)
class Activity:
    """It takes all animals to be active at the `peak`, a fraction of a turn. Intervals are of 95%."""

    level: float
    interval: tuple[float, float]
    peak: float
    peak_interval: tuple[float, float]


def activity_of(turns: Floats, owner_of: Ints | None, *, is_uneven: bool) -> Activity:
    """With owners, those are what is resampled. Unless the times are plainly uneven, the level may be 1."""
    [density] = densities(np.bincount(in_bins(turns, BINS), None, BINS)[None] * 1.0)
    level, peak = float(1 / density.max()), int(density.argmax()) / BINS
    resampled = densities(_resampled(in_bins(turns, RESAMPLED_BINS), owner_of))
    low, high = np.quantile(1 / resampled.max(axis=1), (0.025, 0.975)).tolist()
    moves = (resampled.argmax(axis=1) / RESAMPLED_BINS - peak + 0.5) % 1 - 0.5
    early, late = ((peak + np.quantile(moves, (0.025, 0.975))) % 1).tolist()
    low = min(low, level)
    # Noise raises the highest point of a curve, so the level errs low, and its resamples err lower still.
    high = min(max(high, level**2 / low), 1.0) if is_uneven else 1.0
    return Activity(level, (low, high), peak, (early, late))


def _resampled(bins: Ints, owner_of: Ints | None) -> Floats:
    from scipy.sparse import csr_array

    rng = np.random.default_rng(SEED)
    if owner_of is None:
        return resampled_counts(np.bincount(bins, None, RESAMPLED_BINS), FEWER_RESAMPLES, rng) * 1.0
    owners = np.unique(owner_of, return_inverse=True)[1]
    owners = np.argsort(np.argsort(fingerprints(bins, owners)))[owners]  # so that their names change no draw
    held = csr_array((np.ones(len(bins)), (owners, bins)), (owners.max() + 1, RESAMPLED_BINS))
    each = np.ones(held.shape[0], dtype=np.int64)
    return np.vstack(
        [
            resampled_counts(each, part.stop - part.start, rng) @ held
            for part in batches(FEWER_RESAMPLES, len(each))
        ]
    )
