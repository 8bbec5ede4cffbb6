"""One group against an even spread, and its peaks."""

import numpy as np
import pytest

from circruns.analysis.findings.findings import Findings
from circruns.reporting.tables.summaries import summary_rows
from tests.analysis.studies import BY_ANIMAL, BY_ROW, explore, groups_apart, table


def stations(rng, groups, draw):
    """So many groups of 20 stations each. `draw` gives one station's hours."""
    rows = [
        (f"g{group}", f"S{group}-{station}", f"{hour % 24:.3f}")
        for group in range(groups)
        for station in range(20)
        for hour in draw(rng)
    ]
    content = table("species,station,time", rows)
    return explore(content, unit="hours", group="species", individual=("station",), round="0").groups


def test_dawn_and_dusk_do_not_cancel_in_each_stations_mean():
    rng = np.random.default_rng(8)
    for group in stations(rng, 30, lambda rng: rng.normal(rng.choice([6, 18], 14), 1)):
        assert group.unevenness.pvalue < 0.001
        assert 24 * np.array(group.peaks) == pytest.approx([6, 18], abs=0.75)


def test_stations_with_two_peaks_of_their_own_are_no_pattern():
    def draw(rng):
        return rng.uniform(0, 24) + rng.normal(rng.choice([0, 12], 14), 1)

    rng = np.random.default_rng(9)
    groups = [*stations(rng, 75, draw), *stations(rng, 75, draw)]  # a study has at most 100
    assert np.mean([group.unevenness.pvalue <= 0.05 for group in groups]) < 0.1


def test_peaks_are_where_the_records_lie_and_not_at_the_ends_of_an_axis():
    # Most stations see a few animals at dusk and dawn, and a busy one sees them all night.
    rng = np.random.default_rng(1)
    rows = [(f"S{station}", hour) for station in range(20) for hour in rng.normal([6, 18], 0.5).round(2)]
    rows += [("busy", round(hour % 24, 2)) for hour in rng.normal(0, 3, 600)]
    [group] = explore(table("station,time", rows), unit="hours", group="", individual=("station",)).groups
    assert (group.has_clear_axis, group.has_several_peaks) == (True, False)


@pytest.mark.parametrize(
    ("records", "design", "lacking"), [(1, BY_ROW, "observations"), (4, BY_ANIMAL, "means")]
)
def test_a_missing_interval_names_what_there_is_too_little_of(records, design, lacking):
    [row, _] = summary_rows(Findings(explore(groups_apart((5, 5), records), design)))
    assert row["95% interval of the mean"] == f"none: fewer than 8 {lacking}"
