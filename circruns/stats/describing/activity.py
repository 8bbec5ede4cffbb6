"""The activity level: the share of the day for which animals are active (Rowcliffe and others 2014)."""

from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import FEWER_RESAMPLES, in_bins, resampled_counts, widening
from circruns.stats.describing.overlap import BINS, RESAMPLED_BINS, densities
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import fingerprints
from circruns.stats.relabelling.labellings import batches

ENDS = (0.025, 0.975)
TOP = 2 / 3  # of the highest density; what lies above may all be one flat top


@dataclass(frozen=True)
class Activity:
    """It takes all animals to be active at the `peak`, a fraction of the circle. Intervals are of 95%.

    There is no `peak_interval` if the times may be even, or if it would span half the day.
    """

    estimate: float
    interval: tuple[float, float]
    peak: float
    peak_interval: tuple[float, float] | None


def activity_of(fractions: Floats, owner_of: Ints | None, *, is_uneven: bool) -> Activity:
    """With owners, those are what is resampled. Unless the times are plainly uneven, the level may be 1."""
    [density] = densities(np.bincount(in_bins(fractions, BINS), None, BINS)[None] * 1.0)
    estimate, peak = float(1 / density.max()), int(density.argmax()) / BINS
    resampled = densities(_resampled(in_bins(fractions, RESAMPLED_BINS), owner_of))
    wider = 1.0 if owner_of is None else widening(len(np.unique(owner_of)))
    low, high = (estimate * (np.quantile(1 / resampled.max(axis=1), ENDS) / estimate) ** wider).tolist()
    low = min(low, estimate)
    if not is_uneven:
        return Activity(estimate, (low, 1.0), peak, None)
    # Noise raises the highest point of a curve, and most of all that of a flat top. So the level errs low.
    high = max(high, estimate**2 / low, 1 / float(density[density >= TOP * density.max()].mean()))
    moves = (resampled.argmax(axis=1) / RESAMPLED_BINS - peak + 0.5) % 1 - 0.5
    early, late = (wider * np.quantile(moves, ENDS)).tolist()
    peak_interval = ((peak + early) % 1, (peak + late) % 1) if late - early < 0.5 else None
    return Activity(estimate, (low, min(high, 1.0)), peak, peak_interval)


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
