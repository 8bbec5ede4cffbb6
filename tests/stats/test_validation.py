"""Bad arguments of the public functions, and those that could be matched up in more than one way."""

import math
import warnings
from datetime import date

import numpy as np
import pandas as pd
import pytest

from circruns import InputError, runs_test, runs_test_groups, turn_test, watson_u2_test
from circruns.stats.validation import check_measurements

BEFORE = pd.Series([0, 60, 120, 180], index=list("abcd"))


@pytest.mark.parametrize("index", ["dcba", "efgh"])
def test_series_with_different_indexes_are_not_matched_silently(index):
    other = pd.Series([10, 20, 30, 40], index=list(index))
    for call in (lambda: turn_test(BEFORE, other), lambda: runs_test(BEFORE, [5], individuals=(other, [1]))):
        with pytest.warns(UserWarning, match="different pandas indexes") as caught:
            call()
        assert caught[0].filename == __file__


@pytest.mark.parametrize("test", [runs_test, watson_u2_test])
@pytest.mark.parametrize(
    "ids", [([1, 2], ["1", "3"]), ([1.0, 2.0], ["1", "3"]), (["K1", "K1 "], ["K2", "K3"])]
)
def test_one_id_written_in_two_ways_is_pointed_out(test, ids):
    with pytest.warns(UserWarning, match="taken for two"):
        test([0, 10], [20, 30], individuals=ids)


def test_arguments_that_agree_raise_no_warning():
    with warnings.catch_warnings(action="error"):
        assert turn_test(BEFORE, BEFORE + 30).statistic == pytest.approx(30)
        assert turn_test(BEFORE, [30, 90, 150, 210]).pairs == 4
        assert runs_test([0, 10], [20, 30], individuals=([1, 2], [1.0, "x"])).individuals == (2, 2)


def test_ids_go_with_the_sample_of_the_same_name():
    samples = {"a": [0, 10], "b": [100, 110], "c": [200, 210]}
    found = runs_test_groups(samples, individuals={"c": [4, 5], "b": [2, 3], "a": [1, 1]})
    assert found.individuals == (1, 2, 2)


@pytest.mark.parametrize(
    ("a", "options", "cause"),
    [
        ([], {}, "empty"),
        ([1, math.nan], {}, "NaN"),
        ([math.inf], {}, "infinite"),
        (["north"], {}, "not a number"),
        ([1j], {}, "not a number"),
        (np.array(["2024-05-01"], dtype="datetime64[D]"), {}, "not a number"),
        ([[1, 2]], {}, "flat"),
        ([1], {"period": 0}, "period"),
        ([1], {"period": math.nan}, "period"),
        ([1], {"period": "360"}, "period"),
        ([1], {"null": "x"}, "null"),
        ([1], {"ties": "x"}, "ties"),
    ],
)
def test_bad_input(a, options, cause):
    with pytest.raises(InputError, match=cause):
        runs_test(a, [5, 6], **options)


@pytest.mark.parametrize("samples", [[[1, 2]], 5, [[1, 2], [3], []], [[1], [2], ["x"]]])
def test_bad_samples_are_refused(samples):
    with pytest.raises(InputError):
        runs_test_groups(samples)


@pytest.mark.parametrize("kind", [list, np.array, pd.Series, lambda ids: pd.Series(ids, dtype="category")])
def test_ids_come_in_any_container(kind):
    result = runs_test([0, 5, 90, 95], [10, 180, 185], individuals=(kind(list("aabb")), kind(list("acc"))))
    assert result.individuals == (2, 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"individuals": ([1, 1],)}, "two lists"),
        ({"individuals": 5}, "two lists"),
        ({"individuals": ([{}, 1], [2, 2])}, "neither a number nor a text"),
        ({"individuals": ([1], [2, 2])}, "one for each"),
        ({"individuals": ([1, None], [2, 2])}, "blank"),
        ({"individuals": ([1, math.nan], [2, 2])}, "blank"),
        ({"individuals": (["a", " "], [2, 2])}, "blank"),
        ({"individuals": ([1, 1], [2, 2]), "ties": "conservative"}, "do not apply"),
    ],
)
def test_bad_ids(options, cause):
    with pytest.raises(InputError, match=cause):
        runs_test([1, 2], [3, 4], **options)


def test_masked_values_are_left_out():
    assert runs_test(np.ma.masked_equal([1, -999, 3], -999), [5, 6]).n1 == 2


@pytest.mark.parametrize(
    ("measurements", "cause"),
    [
        ([["warm", "cold"], ["warm", "cold"]], "For labels, use within"),
        ([[1, 2]], "2 lists"),
        ([[1, 2], [1, 2, 3]], "Sample 2 has 2 values and 3 measurements"),
        ([[1, math.inf], [1, 2]], "infinite"),
    ],
)
def test_bad_measurements(measurements, cause):
    with pytest.raises(InputError, match=cause):
        check_measurements([[1, 2], [3, 4]], measurements)


def test_dates_become_days_and_masked_measurements_are_unknown():
    measurements = [[date(1970, 1, 2), date(1970, 2, 1)], np.ma.masked_equal([7, -1], -1)]
    assert check_measurements([[1, 2], [3, 4]], measurements) == pytest.approx(
        [1, 31, 7, math.nan], nan_ok=True
    )
