"""The shift and spread of two samples, and the shifts of their parts."""

import cmath
import math
from itertools import count

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from circruns import kuiper_test
from circruns.stats.blocks import make_blocks
from circruns.stats.describing.shifts import (
    PartSample,
    average_shift,
    disagreement,
    disagreement_of_averages,
    excess_arc,
    more_scattered,
    resampled_means,
    shift_of,
)
from circruns.stats.describing.summary import summarise, summarise_means
from circruns.stats.relabelling.clusters import make_clusters
from tests.analysis.studies import compare, table
from tests.strategies import rounded_bearings


def resampled(a, b):
    blocks = make_blocks(a, b, 360)
    summaries = summarise(blocks.fractions, blocks.a), summarise(blocks.fractions, blocks.b)
    return summaries, resampled_means(blocks, None, summaries)


def shift(a, b):
    return shift_of(*resampled(a, b))


@pytest.mark.usefixtures("few_resamples")
@pytest.mark.parametrize("kappa", [2, 5000])
def test_the_shifts_interval_covers_the_true_shift(kappa):
    rng = np.random.default_rng(1)
    found = [shift(*np.degrees(rng.vonmises([[-0.3], [0.4]], kappa, (2, 20)))) for _ in range(150)]
    assert 0.92 <= np.mean([abs(s.estimate - 0.7 / math.tau) <= s.margin for s in found]) < 1


def test_the_shift_crosses_zero_and_needs_two_clear_means():
    assert 360 * shift([340, 345, 350, 355, 0], [10, 15, 20, 25, 30]).estimate == pytest.approx(30)
    tight_and_even = table("a,b", zip(range(340, 358, 2), range(0, 360, 40), strict=True))
    assert compare(tight_and_even, round="0").contrast.shift is None


def test_a_change_in_spread_is_told_from_chance():
    normal = stats.norm.ppf(np.linspace(0.02, 0.98, 40))
    assert [more_scattered(*resampled(10 * normal, width * normal)) for width in (4, 11, 30)] == [0, None, 1]


def test_intervals_by_individual_do_not_narrow_when_records_are_copied():
    rng = np.random.default_rng(2)
    a, b = rng.normal([[0], [40]], 30, (2, 12))
    clusters = make_clusters([np.repeat(a, 20), np.repeat(b, 20)], 360, np.repeat(np.arange(24), 20))
    summaries = tuple(summarise_means(x / 360 % 1, x / 360 % 1, np.arange(len(x))) for x in (a, b))
    by_individual = shift_of(summaries, resampled_means(clusters.blocks, clusters, summaries))
    assert by_individual.margin == pytest.approx(shift(a, b).margin, rel=0.15)


@given(rounded_bearings, rounded_bearings)
def test_the_arc_holds_the_shares_that_it_states_and_kuipers_excess(a, b):
    arc = excess_arc(make_blocks(a, b, 360))
    kuiper = kuiper_test(a, b).statistic
    if arc is None:
        assert kuiper == 0
        return
    start = round(360 * arc.start)
    length = round(360 * (arc.end - arc.start)) % 360
    shares = [np.mean((np.array(sample) - start) % 360 <= length) for sample in (a, b)]
    assert arc.shares == pytest.approx(shares)
    assert abs(shares[0] - shares[1]) == pytest.approx(kuiper)


def parts_of(parts):
    """Wrap each part's samples of fractions, giving every value an owner of its own."""
    owners = count()

    def with_owners(fractions):
        return PartSample(fractions, np.array([next(owners) for _ in fractions]))

    return [tuple(with_owners(sample) for sample in part) for part in parts]


def test_the_shift_is_the_weighted_mean_of_the_levels_own():
    first = np.array([-10, 0, 10] * 4)
    second = np.array([-10, 0, 10] * 2)
    levels = [(first, first + 20), (second + 200, first + 250)]
    found = average_shift(parts_of([(a / 360, b / 360) for a, b in levels]))
    expected = cmath.phase(6 * cmath.rect(1, math.radians(20)) + 4 * cmath.rect(1, math.radians(50)))
    assert found.estimate * math.tau == pytest.approx(expected)


@pytest.mark.parametrize(("levels", "size"), [(2, 20), (10, 3)])
def test_the_interval_of_the_average_covers(levels, size):
    rng = np.random.default_rng(size)
    covered = []
    for _ in range(300):
        scatter = rng.vonmises(0, 4, (levels, 2, size)) / math.tau
        centres = rng.random((levels, 1, 1))
        drawn = (scatter + centres + [[0], [0.1]]) % 1
        found = average_shift(parts_of(drawn))
        covered.append(abs(found.estimate - 0.1) <= found.margin)
    assert 0.91 < np.mean(covered) < 0.99


def test_the_interval_allows_for_animals_that_are_in_every_part():
    rng = np.random.default_rng(1)
    covered = []
    for _ in range(200):
        habits = rng.normal(0, 0.06, (2, 12))
        drawn = habits + rng.normal(0, 0.01, (4, 2, 12))
        found = average_shift(
            [(PartSample(a, np.arange(12)), PartSample(b, 12 + np.arange(12))) for a, b in drawn]
        )
        covered.append(abs(found.estimate) <= found.margin)
    assert np.mean(covered) > 0.9


@pytest.mark.parametrize("centre", [0, 0.5])
def test_on_a_narrow_arc_the_turns_are_compared_by_welchs_anova(centre):
    rng = np.random.default_rng(2)
    fractions = [rng.normal(mean, spread, size) for mean, spread, size in ((0, 1, 8), (1, 3, 20), (2, 2, 12))]
    found = disagreement(parts_of([[centre + turns / 5000] for turns in fractions]))
    assert found.pvalue == pytest.approx(stats.f_oneway(*fractions, equal_var=False).pvalue, rel=1e-3)


def test_two_shifts_are_compared_by_a_contrast_of_four_means():
    sizes = np.array([6, 9, 14, 7])
    cells = [np.random.default_rng(size).normal(size % 2, 1, size) for size in sizes]
    variances = np.array([cell.var(ddof=1) for cell in cells]) / sizes
    t = np.dot([-1, 1, 1, -1], [cell.mean() for cell in cells]) / math.sqrt(variances.sum())
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()
    a, b, c, d = (cell / 5000 for cell in cells)
    found = disagreement(parts_of([(a, b), (0.4 + c, 0.4 + d)]))
    assert found.pvalue == pytest.approx(2 * stats.t.sf(abs(t), freedom), rel=1e-3)


@pytest.mark.parametrize(("shifts", "least", "most"), [((30, 30, 30), 0.02, 0.08), ((35, -35), 0.97, 1)])
def test_how_often_the_shifts_are_found_unequal(shifts, least, most):
    rng = np.random.default_rng(3)
    found = []
    for _ in range(500):
        drawn = rng.vonmises(0, 4, (len(shifts), 2, 20)) / math.tau + rng.random((len(shifts), 1, 1))
        drawn[:, 1] += np.array(shifts)[:, None] / 360
        found.append(disagreement(parts_of(drawn)).pvalue <= 0.05)
    assert least <= np.mean(found) <= most


def test_parts_that_are_small_or_have_no_direction_are_not_compared():
    tight = np.linspace(0, 0.05, 8)
    even = np.arange(8) / 8
    assert disagreement(parts_of([(tight, tight + 0.2), (tight[:4], tight), (even, tight)])) is None


def test_rounding_keeps_equal_values_from_being_infinitely_precise():
    north = np.zeros(5)
    north_east = np.full(5, 1 / 8)
    found = disagreement(parts_of([(north, north), (north, north_east)]), step=1 / 8)
    # Each of the four means has a variance of step² / 60, on 4 degrees of freedom.
    assert found.pvalue == pytest.approx(2 * stats.t.sf(math.sqrt(15), 16))


def test_averages_over_bands_are_compared_too():
    scatter = np.array([-10, -5, 0, 5, 10])

    def level(shift):
        return parts_of([((centre + scatter) / 360, (centre + shift + scatter) / 360) for centre in (0, 100)])

    assert disagreement_of_averages([level(30), level(30)]).pvalue == pytest.approx(1)
    assert disagreement_of_averages([level(30), level(-30)]).pvalue < 0.001
    assert disagreement_of_averages([level(30)]) is None


def test_large_parts_get_the_normal_interval():
    values = np.random.default_rng(4).normal(0, 0.02, (2, 400))
    standard_error = math.sqrt(values.var(axis=1, ddof=1).sum() / 400)
    assert average_shift(parts_of([values])).margin == pytest.approx(1.96 * standard_error, rel=0.1)


def test_parts_of_single_values_have_no_average():
    assert average_shift(parts_of(np.zeros((3, 2, 1)))) is None
