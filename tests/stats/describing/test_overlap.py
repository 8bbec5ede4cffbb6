"""The overlap of two samples and its interval, against a plain calculation."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from circruns import InputError, overlap
from circruns.analysis.pairs import all_pairs
from circruns.stats.describing.overlap import overlap_of
from circruns.stats.relabelling.clusters import make_clusters
from tests.analysis.studies import explore, table


def plain_density(x, sharpening):
    def kappa_for(p):
        length = abs(np.exp(1j * p * x).mean())
        return optimize.brentq(lambda k: special.iv(p, k) / special.iv(0, k) - length, 1e-6, 500)

    kappa = max(map(kappa_for, (1, 2, 3)))
    numerator = 3 * len(x) * kappa**2 * special.iv(2, 2 * kappa)
    c = (numerator / (4 * math.sqrt(math.pi) * special.iv(0, kappa) ** 2)) ** 0.4
    return lambda at: stats.vonmises.pdf(np.subtract.outer(at, x), sharpening * c).mean(axis=-1)


@pytest.mark.parametrize(
    ("sizes", "estimator"), [((12, 70), "Dhat1"), ((49, 49), "Dhat1"), ((50, 130), "Dhat4")]
)
def test_overlap_matches_a_plain_calculation(sizes, estimator):
    rng = np.random.default_rng(sizes)
    a = rng.vonmises(0, 2, sizes[0])
    b = rng.vonmises(rng.choice([1, 4], sizes[1]), 5)
    f, g = (plain_density(x, 1.25 if estimator == "Dhat1" else 1) for x in (a, b))
    grid = np.linspace(0, math.tau, 4001)
    expected = {
        "Dhat1": integrate.trapezoid(np.minimum(f(grid), g(grid)), grid),
        "Dhat4": (np.minimum(g(a) / f(a), 1).mean() + np.minimum(f(b) / g(b), 1).mean()) / 2,
    }
    result = overlap(a, b, math.tau)
    assert (result.estimator, result.estimate) == (estimator, pytest.approx(expected[estimator], abs=1e-4))
    assert 0 <= result.interval[0] < result.estimate < result.interval[1] <= 1
    assert overlap(b[::-1], a, math.tau) == result


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [([5], [5], 1), ([5, 5], [185] * 60, 0), ([0, 90, 180, 270], [0, 90, 180, 270], 1)],
)
def test_overlap_at_its_extremes(a, b, expected):
    assert overlap(a, b).estimate == pytest.approx(expected, abs=1e-6)


def test_overlap_refuses_an_empty_sample():
    with pytest.raises(InputError, match="empty"):
        overlap([], [1])


@pytest.mark.usefixtures("few_resamples")
@pytest.mark.parametrize("size", [20, 100])
def test_the_overlaps_interval_holds_1_for_one_population(size):
    samples = np.random.default_rng(size).vonmises(0, 2, (40, 2, size))
    assert sum(overlap(a, b, 2 * np.pi).interval[1] < 1 for a, b in samples) <= 3


def test_each_pair_has_the_overlap_of_its_two_samples():
    rng = np.random.default_rng(4)
    samples = {name: rng.integers(0, 24 * 60, size) / 60 for name, size in (("a", 20), ("b", 60), ("c", 70))}
    content = table("species,hour", [(name, hour) for name, hours in samples.items() for hour in hours])
    for pair in all_pairs(explore(content)).pairs:
        first, second = pair.names
        assert pair.overlap == pytest.approx(overlap(samples[first], samples[second], 24).estimate)


def test_the_interval_by_individual_does_not_narrow_when_records_are_copied():
    a, b = np.random.default_rng(2).normal([[0], [40]], 30, (2, 12))
    clusters = make_clusters([np.repeat(a, 20), np.repeat(b, 20)], 360, np.repeat(np.arange(24), 20))
    by_individual = overlap_of(clusters.blocks, clusters)
    by_row = overlap_of(clusters.blocks)
    assert np.ptp(by_individual.interval) > 2.5 * np.ptp(by_row.interval)
