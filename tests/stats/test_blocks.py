"""Which values are one position, and how blocks are counted and merged."""

import numpy as np
import pytest

from circruns.stats.blocks import make_blocks, merged, positions_of


@pytest.mark.parametrize(
    ("x", "y", "same"),
    [
        (0, 360, True),
        (10.1, 370.1, True),
        (-1e-15, 0, True),
        (10.1, 3_600_010.1, True),
        (-30, 330, True),
        (10, 10 + 360e-9, False),
        (0, -360e-9, False),
    ],
)
def test_which_values_are_one_position(x, y, same):
    assert (len(make_blocks([x], [y], 360)) == 1) == same


def test_blocks_count_each_sample_in_circular_order():
    blocks = make_blocks([90, 450, -90], [0, 90], 360)
    assert blocks.fractions == pytest.approx([0, 0.25, 0.75])
    assert (blocks.a.tolist(), blocks.b.tolist(), blocks.shared.tolist()) == ([0, 2, 1], [1, 1, 0], [1])


def test_each_value_is_given_its_position():
    fractions, block_of = positions_of(np.array([18.0, 6, 24, 6]), 24)
    assert fractions == pytest.approx([0, 0.25, 0.75])
    assert block_of.tolist() == [2, 1, 0, 1]


def test_a_value_on_a_boundary_goes_to_the_later_sector():
    first, second = make_blocks([45, 135, 225, 315], [44, 314], 360).in_sectors(4)
    assert (first.tolist(), second.tolist()) == ([1, 1, 1, 1], [1, 0, 0, 1])


def test_merging_keeps_every_observation_and_is_blind_to_the_labels():
    values = np.arange(2000) * 0.18
    apart = merged(make_blocks(values[:700], values[700:], 360))
    mixed = merged(make_blocks(values[::2], values[1::2], 360))
    assert (apart.n1, apart.n2) == (700, 1300)
    assert apart.sizes.tolist() == mixed.sizes.tolist() == [4] * 500
    assert 360 * apart.fractions == pytest.approx(values.reshape(500, 4).mean(axis=1))
