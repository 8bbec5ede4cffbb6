"""The V test and Watson's U² for one sample, rounded or not."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from circruns.stats.classical.one_sample import RoundedUniform, v_test, watson_uniformity
from circruns.units import MONTHS
from tests.analysis.studies import explore, table


def test_the_v_test_of_zars_example():
    fractions = np.array([66, 75, 86, 88, 88, 93, 97, 101, 118, 130]) / 360
    found = v_test(fractions, np.ones(10, dtype=int), 0.25, RoundedUniform())
    assert found.statistic == pytest.approx(9.498, abs=5e-4)
    assert found.pvalue == pytest.approx(stats.norm.sf(9.498 * np.sqrt(0.2)), rel=0.01)


def test_unrounded_u2_follows_watsons_formula_and_limit():
    fractions = np.sort(np.random.default_rng(4).random(60))
    u2 = np.sum((fractions - (np.arange(60) + 0.5) / 60) ** 2) - 60 * (fractions.mean() - 0.5) ** 2 + 1 / 720
    limit = 2 * sum((-1) ** (k - 1) * np.exp(-2 * k**2 * np.pi**2 * u2) for k in range(1, 30))
    found = watson_uniformity(fractions, np.ones(60, dtype=int), RoundedUniform())
    assert found.statistic == pytest.approx(u2)
    assert found.pvalue == pytest.approx(limit, abs=0.025)


@pytest.mark.parametrize("counts", [(5, 0, 1, 0), (3, 0, 3, 0), (2, 2, 1, 1), (4, 2, 0, 0)])
def test_u2_on_a_grid_agrees_with_enumeration(counts):
    def score(tally):
        return np.var(np.cumsum(np.array(tally) - 1.5))

    every = [score(np.bincount(draw, minlength=4)) for draw in product(range(4), repeat=6)]
    found = watson_uniformity(0.125 + np.arange(4) / 4, np.array(counts), RoundedUniform.on_grid(4, 0.125))
    assert found.pvalue == pytest.approx(np.mean(np.array(every) >= score(counts) - 1e-9), abs=0.015)


@pytest.mark.parametrize("label", [lambda month: MONTHS[month], lambda month: f"2021-{month + 1:02}-15"])
def test_an_even_year_is_even_however_long_its_months(label):
    days = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
    rows = [(label(month), round(1000 * length)) for month, length in enumerate(days)]
    [group] = explore(table("when,count", rows), values="when", count="count", group="").groups
    assert min(group.summary.rayleigh.pvalue, group.watson.pvalue) > 0.99


def test_the_finding_allows_for_both_its_tests():
    groups = []
    for steps in np.random.default_rng(3).integers(36, size=(5, 3000)):
        rows = [(f"g{row // 30}", 10 * step) for row, step in enumerate(steps)]
        groups += explore(table("group,bearing", rows)).groups
    for group in groups:
        smaller, larger = sorted((group.summary.rayleigh.pvalue, group.watson.pvalue))
        assert group.axis or group.unevenness.pvalue == pytest.approx(min(2 * smaller, larger))
    assert sum(group.unevenness.pvalue <= 0.05 for group in groups) <= 35
