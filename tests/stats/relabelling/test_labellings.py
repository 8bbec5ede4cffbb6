"""What stays in memory of the relabellings."""

import gc
import tracemalloc

import numpy as np

from circruns.stats.relabelling import labellings
from circruns.stats.relabelling.clusters import make_clusters


def test_the_kept_relabellings_stay_within_their_bound():
    rng = np.random.default_rng(0)
    draws = 9999
    tracemalloc.start()
    try:
        for size in range(600, 608):  # each takes 12 MB
            clusters = make_clusters([rng.random(size), rng.random(size)], period=1)
            labellings.drawn(labellings.Scheme.of(clusters), draws)
        gc.collect()
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert labellings.KEPT_BYTES / 2 < held < labellings.KEPT_BYTES
