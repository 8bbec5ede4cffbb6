"""Whole individuals relabelled within their strata, through the runs test and U²."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from circruns import runs_test, watson_u2_test
from circruns.stats.relabelling import engine, statistics
from tests import reference
from tests.strategies import rounded_bearings

STATISTICS = {runs_test: lambda a, b: -reference.runs_ratio(a, b), watson_u2_test: reference.u2}
records = st.lists(st.integers(0, 11).map(lambda step: 30 * step), min_size=1, max_size=3)
animals = st.dictionaries(st.sampled_from("abcdefg"), records, min_size=1, max_size=4)


def by_animal(test, first, second):
    """Run the test on two samples that each give their animals' records by id."""
    a, a_ids = reference.values_and_ids(first)
    b, b_ids = reference.values_and_ids(second)
    return test(a, b, individuals=(a_ids, b_ids))


def study(seed, first, second, step=5):
    rng = np.random.default_rng(seed)

    def own_records():
        degrees = rng.uniform(0, 200) + rng.normal(0, 30, rng.integers(1, 6))
        return (np.round(degrees / step) * step % 360).tolist()

    return [{name: own_records() for name in names} for names in (first, second)]


@pytest.mark.parametrize("test", STATISTICS)
@settings(max_examples=60)
@given(animals, animals)
def test_p_equals_enumeration_for_separate_paired_and_partly_paired_designs(test, first, second):
    are_separate = first.keys().isdisjoint(second)
    if are_separate and all(len(values) == 1 for values in [*first.values(), *second.values()]):
        return  # the ordinary test, which is held within the paper's bounds
    result = by_animal(test, first, second)
    assert result.method == "exact"
    assert result.pvalue == pytest.approx(
        reference.share_of_relabelled_clusters(STATISTICS[test], first, second)
    )


@pytest.mark.parametrize("test", STATISTICS)
@pytest.mark.parametrize(("speed", "step"), [(1e-9, 45), (1e-9, 0.01), (1e9, 45)])
def test_every_way_of_scoring_equals_enumeration(test, speed, step, monkeypatch):
    monkeypatch.setattr(statistics, "DENSE_SPEED", speed)
    monkeypatch.setattr(statistics, "SMALL_CELLS", 0)
    first, second = study(1, range(5), range(3, 8), step)
    expected = reference.share_of_relabelled_clusters(STATISTICS[test], first, second)
    assert by_animal(test, first, second).pvalue == pytest.approx(expected)


@pytest.mark.parametrize("test", STATISTICS)
@pytest.mark.parametrize("second", [range(8, 18), range(8), range(4, 14)])
def test_sampling_agrees_with_enumeration(test, second, monkeypatch):
    data = study(2, range(8), second)
    exact = by_animal(test, *data)
    monkeypatch.setattr(engine, "MOST_ENUMERATED", 2)
    sampled = by_animal(test, *data)
    assert (exact.method, sampled.method) == ("exact", "monte-carlo")
    assert sampled.pvalue == pytest.approx(exact.pvalue, abs=4 * sampled.standard_error + 1e-4)


def test_merging_blocks_barely_moves_the_p_of_u2(monkeypatch):
    data = study(3, range(200), range(200, 400), 1e-6)
    whole = by_animal(watson_u2_test, *data)
    monkeypatch.setattr(statistics, "UNMERGED_CELLS", 0)
    merged = by_animal(watson_u2_test, *data)
    assert merged.statistic == whole.statistic
    assert 0 < abs(merged.pvalue - whole.pvalue) < 0.01


@pytest.mark.parametrize("test", STATISTICS)
@given(rounded_bearings, rounded_bearings)
@settings(max_examples=15)
def test_one_record_each_is_the_ordinary_test(test, a, b):
    result = test(a, b, individuals=(range(len(a)), range(100, 100 + len(b))))
    if test is runs_test:
        result = replace(result, individuals=None)
    assert result == test(a, b)


@pytest.mark.parametrize("test", STATISTICS)
@pytest.mark.parametrize("second", [range(30, 55), range(30, 60), range(30), range(15, 50)])
def test_row_order_names_and_swapping_change_no_sampled_p(test, second):
    first, second = study(4, range(30), second, 45)
    result = by_animal(test, first, second)
    renamed = reference.renamed_and_reversed([first, second])
    assert result.method == "monte-carlo"
    assert by_animal(test, *renamed).pvalue == result.pvalue


def test_ten_and_ten_are_enumerated_and_the_papers_bounds_left_out():
    first, second = ({start + i: [start + i, start + i + 0.5] for i in range(10)} for start in (0, 100))
    result = by_animal(runs_test, first, second)
    assert result.pvalue == pytest.approx(20 / math.comb(20, 10))
    assert (result.individuals, result.n1, result.pvalue_min, result.method) == ((10, 10), 20, None, "exact")


def test_thousands_of_individuals():
    rng = np.random.default_rng(5)
    ids = np.repeat(np.arange(6000), 2)
    a, b = rng.normal(0, 40, (2, 12_000)).round()
    assert watson_u2_test(a, b + 5, individuals=(ids, ids + 6000)).pvalue == 1 / 1000
    assert runs_test(a, b, individuals=(ids, ids + 6000)).pvalue > 0.01
