"""The shifts in the parts of a study: their average, and whether they agree."""

import cmath
import math
from itertools import count, islice

import numpy as np
import pytest
from scipy import stats

from circruns.stats.describing.shifts import Units, average_shift, disagreement


def parts_of(parts):
    """Of values that are fractions of a turn, each with an owner of its own."""
    owners = count()
    return [tuple(Units(own, np.array(list(islice(owners, len(own))))) for own in part) for part in parts]


def test_the_shift_is_the_weighted_mean_of_the_levels_own():
    first, second = np.array([-10, 0, 10] * 4), np.array([-10, 0, 10] * 2)
    levels = [(first, first + 20), (second + 200, first + 250)]
    found = average_shift(parts_of([(a / 360, b / 360) for a, b in levels]))
    expected = cmath.phase(6 * cmath.rect(1, math.radians(20)) + 4 * cmath.rect(1, math.radians(50)))
    assert found.estimate * math.tau == pytest.approx(expected)


@pytest.mark.parametrize(("levels", "size"), [(2, 20), (10, 3)])
def test_the_shifts_interval_covers(levels, size):
    rng, covered = np.random.default_rng(size), []
    for _ in range(300):
        drawn = (
            rng.vonmises(0, 4, (levels, 2, size)) / math.tau + rng.random((levels, 1, 1)) + [[0], [0.1]]
        ) % 1
        found = average_shift(parts_of(drawn))
        covered.append(abs(found.estimate - 0.1) <= found.margin)
    assert 0.91 < np.mean(covered) < 0.99


def test_the_interval_allows_for_animals_that_are_in_every_part():
    rng, covered = np.random.default_rng(1), []
    for _ in range(200):
        habits = rng.normal(0, 0.06, (2, 12))
        drawn = habits + rng.normal(0, 0.01, (4, 2, 12))
        found = average_shift([(Units(a, np.arange(12)), Units(b, 12 + np.arange(12))) for a, b in drawn])
        covered.append(abs(found.estimate) <= found.margin)
    assert np.mean(covered) > 0.9


@pytest.mark.parametrize("centre", [0, 0.5])
def test_on_a_narrow_arc_the_turns_are_compared_by_welchs_anova(centre):
    rng = np.random.default_rng(2)
    fractions = [rng.normal(mean, spread, size) for mean, spread, size in ((0, 1, 8), (1, 3, 20), (2, 2, 12))]
    found = disagreement(parts_of([[centre + own / 5000] for own in fractions]))
    assert found.pvalue == pytest.approx(stats.f_oneway(*fractions, equal_var=False).pvalue, rel=1e-3)


def test_two_shifts_are_compared_by_a_contrast_of_four_means():
    sizes = np.array([6, 9, 14, 7])
    cells = [np.random.default_rng(size).normal(size % 2, 1, size) for size in sizes]
    variances = np.array([own.var(ddof=1) for own in cells]) / sizes
    t = np.dot([-1, 1, 1, -1], [own.mean() for own in cells]) / math.sqrt(variances.sum())
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()
    a, b, c, d = (own / 5000 for own in cells)
    found = disagreement(parts_of([(a, b), (0.4 + c, 0.4 + d)]))
    assert found.pvalue == pytest.approx(2 * stats.t.sf(abs(t), freedom), rel=1e-3)


@pytest.mark.parametrize(("shifts", "least", "most"), [((30, 30, 30), 0.02, 0.08), ((35, -35), 0.97, 1)])
def test_how_often_the_shifts_are_found_unequal(shifts, least, most):
    rng, found = np.random.default_rng(3), []
    for _ in range(500):
        drawn = rng.vonmises(0, 4, (len(shifts), 2, 20)) / math.tau + rng.random((len(shifts), 1, 1))
        drawn[:, 1] += np.array(shifts)[:, None] / 360
        found.append(disagreement(parts_of(drawn)).pvalue <= 0.05)
    assert least <= np.mean(found) <= most


def test_parts_that_are_small_or_have_no_direction_are_not_compared():
    tight, even = np.linspace(0, 0.05, 8), np.arange(8) / 8
    assert disagreement(parts_of([(tight, tight + 0.2), (tight[:4], tight), (even, tight)])) is None


def test_rounding_keeps_equal_values_from_being_infinitely_precise():
    north, north_east = np.zeros(5), np.full(5, 1 / 8)
    found = disagreement(parts_of([(north, north), (north, north_east)]), step=1 / 8)
    # Each of the four means has a variance of step² / 60, on 4 degrees of freedom.
    assert found.pvalue == pytest.approx(2 * stats.t.sf(math.sqrt(15), 16))
