import math

import numpy as np
import pytest
from hypothesis import given
from scipy import integrate, optimize, special, stats

from circruns import InputError, kuiper_test, overlap
from circruns.stats.blocks import make_blocks
from circruns.stats.describing.overlap import overlap_of
from circruns.stats.describing.shifts import excess_arc, more_scattered, resampled_means, shift_of
from circruns.stats.describing.summary import summarise, summarise_means
from circruns.stats.relabelling.clusters import make_clusters
from tests.analysis.studies import compare, table
from tests.strategies import rounded_bearings


def plain_density(x, sharpening):
    def kappa_for(p):
        length = abs(np.exp(1j * p * x).mean())
        return optimize.brentq(lambda k: special.iv(p, k) / special.iv(0, k) - length, 1e-6, 500)

    kappa = max(map(kappa_for, (1, 2, 3)))
    c = (
        3
        * len(x)
        * kappa**2
        * special.iv(2, 2 * kappa)
        / (4 * math.sqrt(math.pi) * special.iv(0, kappa) ** 2)
    ) ** 0.4
    return lambda at: stats.vonmises.pdf(np.subtract.outer(at, x), sharpening * c).mean(axis=-1)


@pytest.mark.parametrize(
    ("sizes", "estimator"), [((12, 70), "Dhat1"), ((49, 49), "Dhat1"), ((50, 130), "Dhat4")]
)
def test_overlap_matches_a_plain_calculation(sizes, estimator):
    rng = np.random.default_rng(sizes)
    a, b = rng.vonmises(0, 2, sizes[0]), rng.vonmises(rng.choice([1, 4], sizes[1]), 5)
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


def resampled(a, b):
    blocks = make_blocks(a, b, 360)
    summaries = summarise(blocks.fractions, blocks.a), summarise(blocks.fractions, blocks.b)
    return summaries, resampled_means(blocks, None, summaries)


def shift(a, b):
    return shift_of(*resampled(a, b))


@pytest.mark.parametrize("kappa", [2, 5000])
def test_the_shifts_interval_covers_the_true_shift(kappa):
    rng = np.random.default_rng(1)
    found = [shift(*np.degrees(rng.vonmises([[-0.3], [0.4]], kappa, (2, 20)))) for _ in range(150)]
    assert 0.92 <= np.mean([abs(s.estimate - 0.7 / math.tau) <= s.margin for s in found]) < 1


def test_the_shift_crosses_zero_and_needs_two_clear_means():
    assert 360 * shift([340, 345, 350, 355, 0], [10, 15, 20, 25, 30]).estimate == pytest.approx(30)
    assert (
        compare(
            table("a,b", zip(range(340, 358, 2), range(0, 360, 40), strict=True)), round="0"
        ).contrast.shift
        is None
    )


def test_a_change_in_spread_is_told_from_chance():
    normal = stats.norm.ppf(np.linspace(0.02, 0.98, 40))
    assert [more_scattered(*resampled(10 * normal, width * normal)) for width in (4, 11, 30)] == [0, None, 1]


def test_intervals_by_individual_do_not_narrow_when_records_are_copied():
    rng = np.random.default_rng(2)
    a, b = rng.normal([[0], [40]], 30, (2, 12))
    clusters = make_clusters([np.repeat(a, 20), np.repeat(b, 20)], 360, np.repeat(np.arange(24), 20))
    summaries = tuple(summarise_means(x / 360 % 1, x / 360 % 1, np.arange(len(x))) for x in (a, b))
    assert shift_of(summaries, resampled_means(clusters.blocks, clusters, summaries)).margin == pytest.approx(
        shift(a, b).margin, rel=0.15
    )
    assert np.ptp(overlap_of(clusters.blocks, clusters).interval) > 2.5 * np.ptp(
        overlap_of(clusters.blocks).interval
    )


@given(rounded_bearings, rounded_bearings)
def test_the_arc_holds_the_shares_that_it_states_and_kuipers_excess(a, b):
    arc, kuiper = excess_arc(make_blocks(a, b, 360)), kuiper_test(a, b).statistic
    if arc is None:
        assert kuiper == 0
        return
    start, length = round(360 * arc.start), round(360 * (arc.end - arc.start)) % 360
    shares = [np.mean((np.array(sample) - start) % 360 <= length) for sample in (a, b)]
    assert arc.shares == pytest.approx(shares)
    assert abs(shares[0] - shares[1]) == pytest.approx(kuiper)


@pytest.mark.parametrize("size", [20, 100])
def test_the_overlaps_interval_holds_1_for_one_population(size):
    samples = np.random.default_rng(size).vonmises(0, 2, (40, 2, size))
    assert sum(overlap(*own, 2 * np.pi).interval[1] < 1 for own in samples) <= 3
