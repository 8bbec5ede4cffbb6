"""The activity level and its interval."""

import numpy as np
import pytest
from scipy.special import i0

from circruns.stats.describing.activity import activity_of
from tests.analysis.studies import explore, table


def test_the_activity_level_of_a_von_mises_day():
    fractions = np.random.default_rng(4).vonmises(np.pi, 1.5, 20_000) / (2 * np.pi) % 1
    activity = activity_of(fractions, None, is_uneven=True)
    assert (activity.estimate, activity.peak) == pytest.approx((i0(1.5) / np.exp(1.5), 0.5), abs=0.02)


def test_its_interval_resamples_individuals():
    rng = np.random.default_rng(4)
    owner_of = np.repeat(np.arange(12), 50)
    fractions = (rng.vonmises(0, 1, 12)[owner_of] + rng.vonmises(0, 8, 600)) / (2 * np.pi) % 1
    by_row = activity_of(fractions, None, is_uneven=True)
    by_animal = activity_of(fractions, owner_of, is_uneven=True)
    assert np.ptp(by_animal.interval) > 2 * np.ptp(by_row.interval)


@pytest.mark.usefixtures("few_resamples")
@pytest.mark.parametrize(("hours", "size"), [(12, 100), (12, 1000), (24, 100)])
def test_the_interval_covers_an_animal_that_is_evenly_active(hours, size):
    rng = np.random.default_rng(size)
    covered = []
    for _ in range(40):
        content = table("time", rng.uniform(0, hours, (size, 1)).round(3))
        [activity] = explore(content, unit="hours").description.activities.values()
        covered.append(activity.interval[0] <= hours / 24 <= activity.interval[1])
    assert np.mean(covered) >= 0.8
