"""The cells that are marked for their owner to look at."""

from circruns.analysis.flagged_cells import flagged_cells_of
from circruns.reading.positions.placing import REASONS, Skip
from tests.analysis.studies import table
from tests.reading.samples import dataset


def flagged(names):
    """For each remark, its column, its rows, and whether they are suspect."""
    rows = [(group, f"{group}{row}", 30 * row) for group in ("control", "treated") for row in range(10)]
    rows += [
        ("control", "c20", "far"),
        ("control", "c21", "NA"),
        ("treated", "t22", 3500),
        ("treated", "", 40),
        ("contrl", "c24", 50),
    ]
    read = dataset(table("group,bird,bearing", rows), group="group", values="bearing", wrap=True)
    return {
        cells.remark: (cells.column, cells.places.tolist(), cells.is_suspect)
        for cells in flagged_cells_of(read, names, individual=("bird",))
    }


def test_each_odd_cell_is_flagged_in_its_own_column():
    assert flagged(names=()) == {
        f"skipped: {REASONS[Skip.UNREADABLE]}": ("bearing", [20], True),
        f"skipped: {REASONS[Skip.MISSING]}": ("bearing", [21], False),
        "off the circle": ("bearing", [22], True),
        "no id": ("bird", [23], True),
        "may mean “control”": ("group", [24], True),
    }


def test_the_values_of_other_groups_are_not_flagged():
    assert set(flagged(names=("treated",))) == {"off the circle", "no id", "may mean “control”"}
