import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations, product

import numpy as np
import pytest

from circruns import InputError, runs_test_groups
from circruns.stats.classical.companions import u2_of_clusters
from circruns.stats.relabelling import statistics
from circruns.stats.relabelling.clusters import make_clusters
from circruns.stats.relabelling.engine import Relabellings
from circruns.stats.runs.distributions import group_runs_tail
from tests.reference import circular_runs


@cache
def orders(labels):
    return sorted(set(permutations(labels)))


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
    total = len(labels)
    return -mean_runs(values, labels) / Fraction(
        total**2 - sum(n**2 for n in Counter(labels).values()), total - 1
    )


def u2(values, labels):
    places, values, labels = sorted(set(values)), np.array(values), np.array(labels)
    sizes = np.array([np.sum(values == place) for place in places])
    weights, total = (sizes + np.roll(sizes, -1)) / (2 * len(values)), 0
    for group in set(labels):
        own = values[labels == group]
        gaps = np.array([np.mean(own <= place) - np.mean(values <= place) for place in places])
        total += len(own) * weights @ (gaps - weights @ gaps) ** 2
    return total


def share(statistic, values, labels, relabellings):
    scores = [statistic(values, other) for other in relabellings]
    return np.mean([score >= statistic(values, labels) - 1e-9 for score in scores])


def split(items, labels):
    return [
        [item for item, label in zip(items, labels, strict=True) if label == g] for g in sorted(set(labels))
    ]


def test_the_published_counts_for_three_groups_of_three():
    found = [group_runs_tail(runs, (3, 3, 3)).pvalue * 1680 for runs in range(3, 10)]
    assert found == pytest.approx(np.cumsum([18, 54, 216, 396, 486, 378, 132]))


@pytest.mark.parametrize(
    "sizes", [(1, 1, 1), (1, 2, 5), (2, 3, 3), (2, 2, 2, 2), (1, 1, 2, 4), (4, 4), (6, 1, 1)]
)
def test_the_distribution_equals_enumeration(sizes):
    every = [circular_runs(labels) for labels in orders(labels_of(sizes))]
    for runs in range(len(sizes), sum(sizes) + 1):
        assert group_runs_tail(runs, sizes).pvalue == pytest.approx(np.mean(np.array(every) <= runs))


@pytest.mark.parametrize("speed", [1e-9, 1e9])
@pytest.mark.parametrize("seed", range(12))
def test_tied_groups_equal_enumeration(seed, speed, monkeypatch):
    monkeypatch.setattr(statistics, "DENSE_SPEED", speed)
    rng, labels = np.random.default_rng(seed), labels_of((2, 2, 3))
    values = (rng.integers(0, 3 + seed, 7) * 20.0).tolist()
    samples = split(values, labels)
    clusters = make_clusters(list(map(np.array, samples)), 360)
    found, second = runs_test_groups(samples), u2_of_clusters(clusters, Relabellings(clusters).pvalue)
    assert found.runs_mean == pytest.approx(float(mean_runs(values, labels)))
    # Ties within one group leave no doubt about the runs, and are treated as distinct values.
    is_unshared = len(set(values)) == len(set(zip(values, labels, strict=True)))
    places = np.argsort(np.argsort(values)).tolist() if is_unshared else values
    assert found.pvalue == pytest.approx(share(fewness, places, labels, orders(labels)))
    assert second.statistic == pytest.approx(u2(values, labels))
    assert second.pvalue == pytest.approx(share(u2, values, labels, orders(labels)))


@pytest.mark.parametrize("seed", range(6))
def test_sets_are_relabelled_whole_and_within_their_individual(seed):
    rng = np.random.default_rng(seed)
    owners, set_labels = "abcdeeeff", (0, 0, 1, 2, 0, 1, 2, 1, 2)
    counts = rng.integers(1, 3, len(owners))
    values, ids = (rng.integers(0, 14, counts.sum()) * 25.0).tolist(), np.repeat(list(owners), counts)

    def by_record(labels):
        return tuple(np.repeat(labels, counts).tolist())

    strata = orders(set_labels[:4]), orders(set_labels[4:7]), orders(set_labels[7:])
    every, labels = [by_record(sum(parts, ())) for parts in product(*strata)], by_record(set_labels)
    found = runs_test_groups(split(values, labels), individuals=split(ids, labels))
    assert found.pvalue == pytest.approx(share(fewness, values, labels, every))
    assert found.individuals == (3, 3, 3)


@pytest.mark.parametrize("ids", [None, list("aabbccddee")])
def test_two_groups_equal_enumeration(ids):
    values, labels = [10, 25, 40, 130, 55, 100, 115, 145, 160, 300], labels_of((4, 6))
    every = orders(labels) if ids is None else [tuple(np.repeat(own, 2)) for own in orders(labels_of((2, 3)))]
    found = runs_test_groups(split(values, labels), individuals=ids and split(ids, labels))
    assert (found.runs_mean, found.sizes) == (4, (4, 6))
    assert found.pvalue == pytest.approx(share(fewness, values, labels, every))


@pytest.mark.parametrize("groups", [2, 3])
def test_labels_stay_within_the_levels_of_a_second_factor(groups):
    levels = (0, 0, 1, groups - 1), (0, 1, 1, 1, groups - 1)
    labels, values = sum(levels, ()), [0, 20, 20, 60, 170, 180, 200, 250, 240]
    level_of = np.concatenate(split([0] * 4 + [1] * 5, labels))
    clusters = make_clusters(list(map(np.array, split(values, labels))), 360, None, level_of)
    every = [first + second for first, second in product(*map(orders, levels))]
    for statistic, plain in ((statistics.few_runs, fewness), (statistics.watson_u2, u2)):
        expected, sampled = (
            share(plain, values, labels, every),
            Relabellings(clusters, most=0).pvalue(statistic),
        )
        assert Relabellings(clusters).pvalue(statistic).pvalue == pytest.approx(expected)
        assert sampled.pvalue == pytest.approx(expected, abs=4 * sampled.standard_error)


def test_a_sampled_p_ignores_the_order_of_groups_and_rows_and_agrees_with_plain_shuffling():
    rng = np.random.default_rng(2)
    samples = rng.integers(0, 72, (4, 9)) * 5.0
    found = runs_test_groups(samples)
    assert found.draws
    assert runs_test_groups(samples[::-1, ::-1]) == found
    values, labels = samples.ravel().tolist(), labels_of([9] * 4)
    observed = mean_runs(values, labels)
    plain = np.mean([mean_runs(values, rng.permutation(labels).tolist()) <= observed for _ in range(300)])
    assert found.pvalue == pytest.approx(plain, abs=4 * math.sqrt(0.25 / 300))


@pytest.mark.parametrize("samples", [[[1, 2]], 5, [[1, 2], [3], []], [[1], [2], ["x"]]])
def test_bad_samples_are_refused(samples):
    with pytest.raises(InputError):
        runs_test_groups(samples)
