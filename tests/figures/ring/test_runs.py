"""The order in which tied values are drawn."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import runs_test
from tests.figures.cases import (
    circle_of,
)
from tests.reference import (
    circular_runs,
    runs_over_orders,
    samples,
    values_of,
)
from tests.strategies import tie_patterns


@given(tie_patterns, st.randoms())
def test_the_typical_order_is_a_real_one_nearest_the_mean_whatever_the_row_order(pattern, random):
    a, b = values_of(pattern)
    labels, possible = circle_of(a, b).runs.in_second.tolist(), runs_over_orders(pattern)
    places = iter(labels)
    assert [sum(next(places) for _ in range(x + y)) for x, y in pattern] == [y for _, y in pattern]
    nearest = min(abs(runs - np.mean(possible)) for runs in possible)
    assert abs(circular_runs(labels) - np.mean(possible)) == pytest.approx(nearest)
    assert circle_of(random.sample(a, len(a)), random.sample(b, len(b))).runs.in_second.tolist() == labels


def test_the_typical_order_of_many_ties_and_of_watsons_birds():
    a, b = np.random.default_rng(0).integers(0, 36, (2, 3000)) * 10
    assert abs(len(circle_of(a, b).runs) - runs_test(a, b).runs_mean) <= 1
    assert len(circle_of(*samples("watson_birds.csv")).arcs) == 6
