"""The curve of power against size, and the advice that is read off it."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from circruns import InputError
from circruns.stats.planning.plan import SIZES, fit_curve, make_plan, verdict_curve
from circruns.stats.planning.power import Power, simulate
from circruns.stats.planning.scenario import Population, Scenario
from tests.stats.planning.designs import SHIFT


def need(study):
    return verdict_curve(study).need(0.8).size


def test_the_advice_moves_the_right_way(monkeypatch):
    # The order must hold however noisy the simulation is.
    monkeypatch.setattr("circruns.stats.planning.plan.affordable_studies", lambda *_: 200)
    single = replace(SHIFT, rounding=0)
    plans = make_plan(replace(single, habit=16), 28, 20), make_plan(single, 29, 29)
    assert [plan.curves["verdict"].need(0.8).size for plan in plans] == [need(single)] * 2
    needs = np.array(
        [
            [need(replace(single, records=records, rounding=step)) for records in range(1, 11)]
            for step in (0, 1, 5, 10, 15, 22.5, 30, 45)
        ]
    )
    assert np.diff(needs, axis=1).max() <= 0 <= np.diff(needs, axis=0).min()
    assert needs[0, -1] < needs[0, 0] < needs[-1, 0]


def test_a_rounding_between_the_simulated_ones_gets_the_power_that_it_has():
    """Narrow peaks, where the step matters most."""
    study = Scenario(Population(0, 16, 2), Population(25, 16, 2), 30)
    from_the_curve, _, _ = verdict_curve(study).power(13)
    assert from_the_curve == pytest.approx(simulate(study, 13, 13, 5000, seed=1).verdict, abs=0.02)


def test_a_curve_finds_a_known_need_and_its_interval_holds_it():
    """The power of a z test, which is 80% at 49.05 animals."""
    rng = np.random.default_rng(0)
    truths = [NormalDist().cdf(0.4 * size**0.5 - 1.96) for size in SIZES]
    needs = []
    for _ in range(200):
        shares = rng.binomial(500, truths) / 500
        points = [
            Power(SHIFT, size, size, 500, share, share) for size, share in zip(SIZES, shares, strict=True)
        ]
        needs.append(fit_curve(points, "verdict").need(0.8))
    assert np.mean([found.size for found in needs]) == pytest.approx(49.5, abs=1)
    assert np.mean([found.least <= 50 <= found.most for found in needs]) >= 0.95


@pytest.mark.parametrize(("size", "records"), [(301, 1), (20, 11)])
def test_the_simulation_is_bounded(size, records):
    with pytest.raises(InputError):
        make_plan(replace(SHIFT, records=records, habit=4), size, 20)
