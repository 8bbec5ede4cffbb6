"""Which groups take part."""

import pytest

from circruns import InputError
from tests.analysis.studies import compare, explore, table


def groups_of_sizes(sizes):
    rows = [(name, 37 * row % 360) for name, size in sizes.items() for row in range(size)]
    return table("species,bearing", rows)


def test_the_recommended_samples_are_the_two_largest_in_the_order_of_the_file():
    content = groups_of_sizes({"fox": 3, "hare": 6, "deer": 9})
    assert compare(content).names == ("fox", "hare")
    assert compare(content, recommended=True).names == ("hare", "deer")


def test_the_recommended_groups_leave_out_the_unknown():
    content = groups_of_sizes({"fox": 6, "unknown": 9, "hare": 6})
    assert explore(content, recommended=True).names == ("fox", "hare")


def test_a_group_that_cannot_be_read_is_left_out_with_the_reason():
    content = groups_of_sizes({"fox": 12, "hare": 12}) + "\ndeer,ran off\ndeer,asleep"
    outcome = explore(content, group="species", values="bearing")
    assert outcome.names == ("fox", "hare")
    [reason] = outcome.left_out
    assert "“deer”" in reason


def test_too_many_groups_are_refused():
    with pytest.raises(InputError, match="101 groups, and at most 100"):
        explore(groups_of_sizes({f"g{group}": 2 for group in range(101)}), group="species", values="bearing")
