import math
from collections import Counter
from itertools import groupby

import numpy as np
import pytest

from circruns.stats.planning.demonstrations import linear_runs, linear_runs_cdf, patterns, shuffled_runs
from tests import reference


@pytest.mark.parametrize(("n1", "n2"), [(a, b) for a in range(1, 7) for b in range(a, 7)])
def test_pattern_counts_equal_the_papers_formula_2_10(n1, n2):
    total, common = n1 + n2, math.gcd(n1, n2)
    phi = {d: sum(math.gcd(i, d) == 1 for i in range(1, d + 1)) for d in range(1, 7) if common % d == 0}
    found = patterns(n1, n2)
    assert len(found) * total == sum(phi[d] * math.comb(total // d, n1 // d) for d in phi)
    behind = Counter(map(reference.necklace, reference.labellings(total, n2)))
    assert {pattern.beads: pattern.labellings for pattern in found} == behind


@pytest.mark.parametrize(("n1", "n2"), [(1, 1), (1, 5), (4, 4), (5, 7), (8, 3)])
def test_the_linear_distribution_equals_enumeration(n1, n2):
    lines = list(reference.labellings(n1 + n2, n1))
    runs = [len(list(groupby(line))) for line in lines]
    assert [linear_runs(np.array(line)) for line in lines] == runs
    for limit in range(1, n1 + n2 + 1):
        assert linear_runs_cdf(limit, n1, n2) == sum(r <= limit for r in runs) / len(runs)


def test_shuffles_settle_on_the_exact_distribution():
    runs = shuffled_runs(6, 8, 20_000, np.random.default_rng(0))
    for limit in (4, 6, 8, 10):
        assert np.mean(runs <= limit) == pytest.approx(reference.permutation_tail(limit, 6, 8), abs=0.012)
