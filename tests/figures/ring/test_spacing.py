"""Stacked dots."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from circruns.figures.ring.spacing import HIGHEST_STACK, pooled_dots, single_dots, stack


@given(st.lists(st.integers(0, 359), min_size=1, max_size=60))
def test_no_dot_covers_another(degrees):
    tally = np.unique(np.array(degrees, dtype=float), return_counts=True)
    stacks = single_dots([[tally]], [0.05]) or pooled_dots([[tally]], 0.05)
    [[(angles, rows)]] = stacks.placed
    places = (1 + 0.05 * rows) * np.exp(1j * np.radians(angles))
    assert len(places) * stacks.per_dot >= len(degrees)
    assert (np.abs(places[:, None] - places) + np.eye(len(places))).min() > 0.04


def test_a_dot_takes_the_first_row_in_which_it_has_room():
    assert stack(np.array([10.0, 10, 12, 15, 90]), apart=4).tolist() == [0, 1, 2, 0, 0]


def test_the_two_ends_of_half_a_circle_are_neighbours():
    assert stack(np.array([1.0, 90, 179]), apart=4, lap=180).tolist() == [1, 0, 0]


def test_pooled_dots_fit_and_each_class_has_enough_for_its_records():
    angles = np.array([10.0, 11, 90, 200])
    counts = np.array([900, 100, 30, 1])
    stacks = pooled_dots([[(angles, counts)]], 0.05)
    [[(placed, _)]] = stacks.placed
    middles, dots = np.unique(placed, return_counts=True)
    assert stacks.height <= HIGHEST_STACK + 1e-9
    assert middles.tolist() == [10, 90, 200]
    assert dots.tolist() == [math.ceil(records / stacks.per_dot) for records in (1000, 30, 1)]
