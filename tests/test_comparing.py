"""The verdict's p, through `circruns.compare`."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from circruns import InputError, compare
from circruns.analysis.looks import statistics_for
from circruns.stats.relabelling import engine
from circruns.stats.relabelling.clusters import make_clusters
from circruns.stats.relabelling.min_p import by_smallest_p
from tests import plain_verdict, reference

bearing = st.integers(0, 23).map(lambda step: 15 * step)


def animals(names, records, most):
    return st.dictionaries(
        st.sampled_from(names), st.lists(bearing, min_size=1, max_size=records), min_size=1, max_size=most
    )


def compared(groups, change=lambda value: value, **options):
    """Compare groups that give their individuals' records by id, after a `change` to every value."""
    samples, individuals = [], []
    for group in groups:
        values, ids = reference.values_and_ids(group)
        samples.append([change(value) for value in values])
        individuals.append(ids)
    return compare(samples, individuals=individuals, **options)


def simulated(seed, names, records=(1, 2), step=5, shift=40):
    """`names` numbers each group's individuals. Their numbers of records are drawn from range(*records)."""
    rng = np.random.default_rng(seed)
    favourites = np.random.default_rng([seed, 1]).uniform(0, 120, 100)

    def recorded(name, group):
        values = favourites[name] + shift * group + rng.normal(0, 30, rng.integers(*records))
        return (np.round(values / step) * step % 360).tolist()

    return [{name: recorded(name, group) for name in members} for group, members in enumerate(names)]


DESIGNS = {
    "rows": ((range(6), range(6, 13)), (1, 2)),
    "animals": ((range(5), range(5, 10)), (3, 5)),
    "pairs": ((range(8), range(8)), (1, 2)),
    "pairs with several records": ((range(7), range(7)), (3, 5)),
    "partly paired": ((range(6), range(3, 9)), (3, 5)),
    "three groups": ((range(3), range(3, 6), range(6, 8)), (1, 2)),
    "three groups that share animals": ((range(4), range(1, 5), range(2, 6)), (3, 5)),
}


@settings(max_examples=60)
@given(st.tuples(*[animals("abcdef", 2, 3)] * 2) | st.tuples(*[animals("abcde", 1, 2)] * 3))
def test_p_equals_enumeration_in_any_small_study(groups):
    found = compared(groups)
    assert (found.method, found.pvalue) == ("exact", pytest.approx(plain_verdict.verdict_p(*groups)))


@pytest.mark.parametrize("step", [0.01, 30])
@pytest.mark.parametrize("design", DESIGNS)
def test_p_equals_enumeration_and_ignores_order_names_turning_and_mirroring(design, step):
    groups = simulated(3, *DESIGNS[design], step)
    expected = pytest.approx(plain_verdict.verdict_p(*groups))
    renamed = reference.renamed_and_reversed(groups)
    assert compared(groups).pvalue == expected
    assert compared(renamed).pvalue == expected
    assert compared(groups, lambda value: value + 123.4).pvalue == expected
    assert compared(groups, lambda value: -value).pvalue == expected
    assert compared(groups, lambda value: value / 15, period=24).pvalue == expected


@pytest.mark.parametrize(
    "names",
    [
        (range(7), range(7, 14)),
        (range(11),) * 2,
        (range(9), range(3, 12)),
        (range(3), range(3, 6), range(6, 9)),
    ],
)
def test_sampling_agrees_with_enumeration(names, monkeypatch):
    groups = simulated(4, names, (3, 5), shift=15)
    expected = plain_verdict.verdict_p(*groups)
    monkeypatch.setattr(engine, "MOST_ENUMERATED", 0)
    found = compared(groups)
    assert found.draws
    assert found.pvalue == pytest.approx(expected, abs=0.002, rel=0.2)


def test_each_looks_p_within_levels_equals_enumeration():
    values = [0, 20, 50, 65, 90, 170, 180, 215, 230, 260]
    labels = (0, 0, 1, 0, 1, 0, 0, 1, 1, 1)
    levels = np.arange(10) // 5
    is_second = np.array(labels) == 1
    singly = [[value] for value in values]
    p, looks = plain_verdict.smallest_p(singly, labels, levels.tolist(), levels=levels.tolist())
    samples = [np.array(values)[side] for side in (~is_second, is_second)]
    clusters = make_clusters(samples, 360, None, np.append(levels[~is_second], levels[is_second]))
    found = by_smallest_p(engine.Relabellings(clusters), statistics_for(clusters))
    assert found.looks == pytest.approx(looks | {min(looks, key=looks.get): p})
    assert found.pvalue == found.looks[found.look] == pytest.approx(p)


@pytest.mark.parametrize(
    ("test", "statistic"), [("runs", lambda a, b: -reference.runs_ratio(a, b)), ("u2", reference.u2)]
)
def test_a_named_test_decides_alone_and_allows_for_lopsided_records(test, statistic):
    first = {"a": [0, 30, 90], "b": [10, 60, 200], "c": [20, 45, 70]}
    second = {"d": [50], "e": [80], "f": [300]}
    singly = [{(name, x): [x] for name in group for x in group[name]} for group in (first, second)]
    by_cluster = reference.share_of_relabelled_clusters(statistic, first, second)
    by_row = reference.share_of_relabelled_clusters(statistic, *singly)
    found = compared([first, second], test=test)
    assert by_row > by_cluster
    assert (found.pvalue, found.looks) == (pytest.approx(by_row), {test: found.pvalue})


def test_the_turn_test_needs_pairs():
    before = np.arange(0, 360, 60)
    assert compare([before, before + 30], individuals=[before] * 2, test="turn").pvalue == 2 / 64
    for samples, test in (([before, before], "turn"), ([before] * 3, "turn"), ([before, before], "best")):
        with pytest.raises(InputError, match="test"):
            compare(samples, test=test)


def test_a_reversal_is_found_by_its_own_look():
    before = np.arange(12) * 30 + 3
    found = compare([before, before + 180 + np.tile([-10, 10], 6)], individuals=[before] * 2)
    assert (found.look, found.pvalue) == ("reversal", pytest.approx(10 * stats.norm.sf(math.sqrt(12))))
    assert "opposite side" in found.text


@pytest.mark.parametrize("width", [1, 0.01, 0.005, 1e-4, 1e-7])
def test_samples_that_keep_apart_are_told_apart_however_tight_they_are(width):
    values = 77 + width * np.array([0, 1, 2.5, 3, 4.2, 10, 11.1, 12, 13.7, 14])
    first, second = values.reshape(2, 5)
    assert compare([first, second]).pvalue == compare([second, first]).pvalue == 2 / 252


@pytest.mark.parametrize("value", [0, 123.4])
def test_equal_values_show_nothing(value):
    assert compare([[value] * 9, [value] * 8]).pvalue == 1
    assert compare([[value] * 9] * 3, individuals=[np.arange(9) // 2] * 3).pvalue == 1


def test_unrounded_large_samples_get_the_manovas_p_with_bonferronis_factor():
    rng = np.random.default_rng(0)
    angles = np.append(rng.vonmises(0, 1, 20_000), rng.vonmises(0.06, 1, 30_000))
    labels = np.arange(50_000) >= 20_000
    design = np.column_stack([np.ones(50_000), np.cos(angles), np.sin(angles)])
    explained = 1 - np.linalg.lstsq(design, labels)[1][0] / (labels.var() * 50_000)
    found = compare([angles[~labels], angles[labels]], period=math.tau)
    assert (found.method, found.look) == ("asymptotic", "direction")
    assert found.pvalue == pytest.approx(3 * stats.chi2.sf(49_999 * explained, 2), rel=0.1)


def test_large_groups_get_the_manovas_p_too():
    rng = np.random.default_rng(0)
    labels = np.arange(6000) % 3
    angles = rng.vonmises(0.12 * (labels == 2), 1)
    plane = np.column_stack([np.cos(angles), np.sin(angles)])
    means = np.array([plane[labels == group].mean(axis=0) for group in range(3)]) - plane.mean(axis=0)
    pillai = np.trace(2000 * means.T @ means @ np.linalg.inv(5999 * np.cov(plane.T)))
    found = compare([angles[labels == group] for group in range(3)], period=math.tau)
    assert found.looks["direction"] == pytest.approx(3 * stats.chi2.sf(5999 * pillai, 4))


@pytest.mark.parametrize(
    ("sizes", "step", "ids"),
    [
        ((3000, 3000), 1, None),
        ((30, 5000), 0.001, None),
        ((1000, 1000, 1000, 3), 1, None),
        ((60,) * 40, 1, None),
        ((3000, 3000), 1, np.arange(3000)),
    ],
)
def test_large_data_do_not_end_at_the_least_that_their_draws_can_show(sizes, step, ids):
    rng = np.random.default_rng(1)
    samples = [
        np.round(rng.normal(90 * (group % 2), 60, size) / step) * step for group, size in enumerate(sizes)
    ]
    assert compare(samples, individuals=None if ids is None else [ids] * 2).pvalue < 1e-6


def test_samples_can_come_from_a_generator():
    samples = ([start, start + 10, start + 20] for start in (0, 180))
    assert compare(samples, within=[["here"] * 3] * 2).pvalue == pytest.approx(2 / 20)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"allow_for": [range(12), range(12)], "individuals": [range(12), range(12)]}, "paired"),
        ({"allow_for": [range(12), [math.nan] * 12]}, "no measurement at all"),
        ({"allow_for": [[1, 2, *[math.nan] * 10]] * 2}, "Most of the measurements are missing"),
        ({"allow_for": [[5] * 12] * 2}, "only one value"),
        ({"allow_for": [range(12), range(20, 32)]}, "cannot be told apart"),
    ],
)
def test_a_measurement_that_cannot_be_allowed_for_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        compare([np.arange(12), np.arange(12) + 0.5], **options)
