"""The lessons' patterns, orders, shuffles and false alarms."""

import math
from collections import Counter
from itertools import groupby

import numpy as np
import pytest

from circruns.stats.blocks import make_blocks
from circruns.stats.planning.demonstrations import (
    false_alarms,
    linear_runs,
    linear_runs_cdf,
    orders_by_runs,
    patterns,
    shuffled_runs,
)
from tests import reference


@pytest.mark.parametrize(("n1", "n2"), [(a, b) for a in range(1, 7) for b in range(a, 7)])
def test_pattern_counts_equal_the_papers_formula_2_10(n1, n2):
    total = n1 + n2
    common = math.gcd(n1, n2)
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


def test_every_order_of_the_ties_is_listed_under_its_runs():
    pattern = [(2, 1), (0, 1), (1, 2)]
    orders = orders_by_runs(make_blocks(*reference.values_of(pattern), 360))
    assert {runs: len(orders[runs]) for runs in orders} == Counter(reference.runs_over_orders(pattern))


def test_repeated_records_raise_false_alarms_only_by_row():
    alarms = false_alarms(records=8, studies=20)
    assert alarms.by_animal <= 0.15
    assert alarms.by_row >= 0.5
