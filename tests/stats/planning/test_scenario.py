"""The readings that a scenario draws."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import i0, i1

from circruns.stats.planning.scenario import Population, Scenario
from tests.stats.planning.designs import DESIGNS, REPEATED


@pytest.mark.parametrize(
    "study", [*DESIGNS, Scenario(Population(0, 4), Population(0, 1), records=2, habit=2)]
)
def test_r_is_that_of_single_records_in_every_design(study):
    degrees = study.draw(2000, 20, 20, np.random.default_rng(0))
    lengths = [abs(np.exp(1j * np.radians(group)).mean()) for group in np.split(degrees, 2, axis=1)]
    kappas = np.array([study.first.kappa, study.second.kappa])
    assert lengths == pytest.approx(i1(kappas) / i0(kappas), abs=0.01)


def test_adding_records_changes_neither_the_animals_nor_their_first_records():
    fewer = REPEATED.draw(5, 4, 6, np.random.default_rng(0))
    more = replace(REPEATED, records=5).draw(5, 4, 6, np.random.default_rng(0))
    assert (fewer.shape, more.shape) == ((5, 10, 3), (5, 10, 5))
    assert (more[..., :3] == fewer).all()
