"""The runs test, and U² beside it, for any number of groups, against enumeration."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from circruns import runs_test_groups
from circruns.stats.classical.companions import u2_of_clusters
from circruns.stats.relabelling import statistics
from circruns.stats.relabelling.clusters import make_clusters
from circruns.stats.relabelling.engine import Relabellings
from tests.plain_verdict import orders
from tests.reference import circular_runs


def labels_of(sizes):
    return tuple(group for group, size in enumerate(sizes) for _ in range(size))


def mean_runs(values, labels):
    """Over every order of the tied values."""
    inside = [
        orders(tuple(sorted(label for value, label in zip(values, labels, strict=True) if value == place)))
        for place in sorted(set(values))
    ]
    runs = [circular_runs(sum(order, ())) for order in product(*inside)]
    return Fraction(sum(runs), len(runs))


def fewness(values, labels):
    """−T / E."""
    total = len(labels)
    expected = Fraction(total**2 - sum(n**2 for n in Counter(labels).values()), total - 1)
    return -mean_runs(values, labels) / expected


def u2(values, labels):
    places = sorted(set(values))
    values = np.array(values)
    labels = np.array(labels)
    sizes = np.array([np.sum(values == place) for place in places])
    weights = (sizes + np.roll(sizes, -1)) / (2 * len(values))
    total = 0
    for group in set(labels):
        sample = values[labels == group]
        gaps = np.array([np.mean(sample <= place) - np.mean(values <= place) for place in places])
        total += len(sample) * weights @ (gaps - weights @ gaps) ** 2
    return total


def share(statistic, values, labels, relabellings):
    observed = statistic(values, labels)
    return np.mean([statistic(values, other) >= observed - 1e-9 for other in relabellings])


def split(items, labels):
    return [
        [item for item, label in zip(items, labels, strict=True) if label == g] for g in sorted(set(labels))
    ]


@pytest.mark.parametrize("speed", [1e-9, 1e9])
@pytest.mark.parametrize("seed", range(12))
def test_tied_groups_equal_enumeration(seed, speed, monkeypatch):
    monkeypatch.setattr(statistics, "DENSE_SPEED", speed)
    rng = np.random.default_rng(seed)
    labels = labels_of((2, 2, 3))
    values = (rng.integers(0, 3 + seed, 7) * 20.0).tolist()
    samples = split(values, labels)
    clusters = make_clusters(list(map(np.array, samples)), 360)
    found = runs_test_groups(samples)
    by_u2 = u2_of_clusters(clusters, Relabellings(clusters).pvalue)
    assert found.runs_mean == pytest.approx(float(mean_runs(values, labels)))
    # Ties within one group leave no doubt about the runs, and are treated as distinct values.
    is_unshared = len(set(values)) == len(set(zip(values, labels, strict=True)))
    places = np.argsort(np.argsort(values)).tolist() if is_unshared else values
    assert found.pvalue == pytest.approx(share(fewness, places, labels, orders(labels)))
    assert by_u2.statistic == pytest.approx(u2(values, labels))
    assert by_u2.pvalue == pytest.approx(share(u2, values, labels, orders(labels)))


@pytest.mark.parametrize("seed", range(6))
def test_clusters_are_relabelled_whole_and_within_their_individual(seed):
    rng = np.random.default_rng(seed)
    owners = "abcdeeeff"
    cluster_labels = (0, 0, 1, 2, 0, 1, 2, 1, 2)
    counts = rng.integers(1, 3, len(owners))
    values = (rng.integers(0, 14, counts.sum()) * 25.0).tolist()
    ids = np.repeat(list(owners), counts)

    def by_record(labels):
        return tuple(np.repeat(labels, counts).tolist())

    strata = orders(cluster_labels[:4]), orders(cluster_labels[4:7]), orders(cluster_labels[7:])
    every = [by_record(sum(parts, ())) for parts in product(*strata)]
    labels = by_record(cluster_labels)
    found = runs_test_groups(split(values, labels), individuals=split(ids, labels))
    assert found.pvalue == pytest.approx(share(fewness, values, labels, every))
    assert found.individuals == (3, 3, 3)


@pytest.mark.parametrize("ids", [None, list("aabbccddee")])
def test_two_groups_equal_enumeration(ids):
    values = [10, 25, 40, 130, 55, 100, 115, 145, 160, 300]
    labels = labels_of((4, 6))
    if ids is None:
        every = orders(labels)
        found = runs_test_groups(split(values, labels))
    else:
        every = [tuple(np.repeat(order, 2)) for order in orders(labels_of((2, 3)))]
        found = runs_test_groups(split(values, labels), individuals=split(ids, labels))
    assert (found.runs_mean, found.sizes) == (4, (4, 6))
    assert found.pvalue == pytest.approx(share(fewness, values, labels, every))


@pytest.mark.parametrize("groups", [2, 3])
def test_labels_stay_within_the_levels_of_a_second_factor(groups):
    levels = (0, 0, 1, groups - 1), (0, 1, 1, 1, groups - 1)
    labels = sum(levels, ())
    values = [0, 20, 20, 60, 170, 180, 200, 250, 240]
    level_of = np.concatenate(split([0] * 4 + [1] * 5, labels))
    clusters = make_clusters(list(map(np.array, split(values, labels))), 360, None, level_of)
    every = [first + second for first, second in product(*map(orders, levels))]
    for statistic, plain in ((statistics.few_runs, fewness), (statistics.watson_u2, u2)):
        expected = share(plain, values, labels, every)
        sampled = Relabellings(clusters, most=0).pvalue(statistic)
        assert Relabellings(clusters).pvalue(statistic).pvalue == pytest.approx(expected)
        assert sampled.pvalue == pytest.approx(expected, abs=4 * sampled.standard_error)


def test_a_sampled_p_ignores_the_order_of_groups_and_rows_and_agrees_with_plain_shuffling():
    rng = np.random.default_rng(2)
    samples = rng.integers(0, 72, (4, 9)) * 5.0
    found = runs_test_groups(samples)
    assert found.draws
    assert runs_test_groups(samples[::-1, ::-1]) == found
    values = samples.ravel().tolist()
    labels = labels_of([9] * 4)
    observed = mean_runs(values, labels)
    plain = np.mean([mean_runs(values, rng.permutation(labels).tolist()) <= observed for _ in range(300)])
    assert found.pvalue == pytest.approx(plain, abs=4 * math.sqrt(0.25 / 300))
