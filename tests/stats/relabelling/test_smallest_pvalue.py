from collections import Counter
from itertools import permutations, product

import numpy as np
import pytest

from circruns.stats.relabelling.clusters import make_clusters
from circruns.stats.relabelling.labellings import smallest_pvalue
from tests.reference import circular_runs


@pytest.mark.parametrize("sizes", [(1, 4), (3, 3), (2, 5), (2, 2, 2), (1, 2, 4), (1, 2, 2, 2)])
def test_untied_rows_reach_the_share_of_labellings_with_fewest_runs(sizes):
    labels = np.repeat(range(len(sizes)), sizes)
    runs = Counter(map(circular_runs, set(permutations(labels))))
    values = np.arange(len(labels), dtype=float)
    clusters = make_clusters([values[labels == group] for group in range(len(sizes))], 360)
    assert smallest_pvalue(clusters, by_ranks=True).pvalue == pytest.approx(runs[min(runs)] / runs.total())


@pytest.mark.parametrize("seed", range(12))
def test_individuals_reach_the_share_of_relabellings_that_only_swap_names(seed):
    rng = np.random.default_rng(seed)
    # The groups of each set: first those that stand alone, then each shared individual's.
    strata = [(0, 1, 2, *rng.integers(3, size=seed % 3))]
    strata += [tuple(rng.choice(3, rng.integers(2, 4), replace=False)) for _ in range(seed % 4)]
    labels = np.concatenate(strata)
    owners = np.array([*range(len(strata[0])), *(10 + i for i, own in enumerate(strata[1:]) for _ in own)])

    def partition(relabelled):
        return {tuple(np.flatnonzero(relabelled == group)) for group in range(3)}

    every = [np.concatenate(parts) for parts in product(*(set(permutations(own)) for own in strata))]
    clusters = make_clusters(
        [rng.uniform(0, 360, 2 * np.sum(labels == group)) for group in range(3)],
        360,
        np.concatenate([np.repeat(owners[labels == group], 2) for group in range(3)]),
    )
    expected = np.mean([partition(other) == partition(labels) for other in every])
    assert smallest_pvalue(clusters, by_ranks=True).pvalue == pytest.approx(expected)
