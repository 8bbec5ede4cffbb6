"""The orders of tied observations that have the fewest, the most and a typical number of runs."""

import numpy as np
import pytest
from hypothesis import given, settings

from circruns.stats.blocks import make_blocks
from circruns.stats.runs.orders import arrange, arrange_typically
from tests import reference
from tests.strategies import tie_patterns


@settings(max_examples=200)
@given(tie_patterns)
def test_the_extreme_orders_keep_the_blocks_and_reach_the_bounds(pattern):
    blocks = make_blocks(*reference.values_of(pattern), 360)
    runs = reference.runs_over_orders(pattern)
    for most, expected in ((False, min(runs)), (True, max(runs))):
        labels = arrange(blocks, most=most)
        assert reference.circular_runs(labels.tolist()) == expected
        inside = np.split(labels, np.cumsum([a + b for a, b in pattern])[:-1])
        assert [part.sum() for part in inside] == [b for _, b in pattern]


@given(tie_patterns)
def test_the_typical_order_keeps_the_blocks_and_has_the_runs_nearest_the_mean(pattern):
    blocks = make_blocks(*reference.values_of(pattern), 360)
    runs = reference.runs_over_orders(pattern)
    labels = arrange_typically(blocks)
    distance = abs(reference.circular_runs(labels.tolist()) - np.mean(runs))
    assert distance == pytest.approx(min(abs(possible - np.mean(runs)) for possible in runs))
    inside = np.split(labels, np.cumsum([a + b for a, b in pattern])[:-1])
    assert [part.sum() for part in inside] == [b for _, b in pattern]
