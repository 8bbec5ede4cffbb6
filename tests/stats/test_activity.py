import numpy as np
import pytest
from scipy.special import i0

from circruns import overlap
from circruns.analysis.pairs import all_pairs
from circruns.stats.describing.activity import activity_of
from tests.analysis.studies import explore, table

RNG = np.random.default_rng(4)


def test_the_activity_level_of_a_von_mises_day():
    found = activity_of(RNG.vonmises(np.pi, 1.5, 20_000) / (2 * np.pi) % 1, None, is_uneven=True)
    assert (found.estimate, found.peak) == pytest.approx((i0(1.5) / np.exp(1.5), 0.5), abs=0.02)


def test_its_interval_resamples_individuals():
    owners = np.repeat(np.arange(12), 50)
    fractions = (RNG.vonmises(0, 1, 12)[owners] + RNG.vonmises(0, 8, 600)) / (2 * np.pi) % 1
    by_row, by_animal = (
        np.ptp(activity_of(fractions, each, is_uneven=True).interval) for each in (None, owners)
    )
    assert by_animal > 2 * by_row


def test_each_pair_has_the_overlap_of_its_two_samples():
    samples = {
        name: RNG.integers(0, 24 * 60, size) / 60 for name, size in zip("abc", (20, 60, 70), strict=True)
    }
    content = table("species,hour", [(name, hour) for name, own in samples.items() for hour in own])
    for pair in all_pairs(explore(content)).pairs:
        assert pair.overlap == pytest.approx(overlap(*map(samples.get, pair.names), 24).estimate)


@pytest.mark.parametrize(("hours", "size"), [(12, 100), (12, 1000), (24, 100)])
def test_the_interval_covers_an_animal_that_is_evenly_active(hours, size):
    rng, covered = np.random.default_rng(size), []
    for _ in range(40):
        content = table("time", rng.uniform(0, hours, (size, 1)).round(3))
        [activity] = explore(content, unit="hours").description.activities.values()
        covered.append(activity.interval[0] <= hours / 24 <= activity.interval[1])
    assert np.mean(covered) >= 0.8
