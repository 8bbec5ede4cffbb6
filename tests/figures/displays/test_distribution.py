"""The null distribution of the runs, as it is drawn."""

import pytest

from circruns.figures.displays.distribution import distribution_chart, relabelled_chart
from tests.analysis.studies import compare
from tests.reference import (
    permutation_tail,
    tie_share,
    values_of,
)


def test_the_marked_tail_is_the_p_value():
    tail, _ = distribution_chart(12, 14, "permutation", 8).key
    assert sum(tail.y) == pytest.approx(permutation_tail(8, 12, 14))


def test_on_tied_data_the_marked_tail_is_the_averaged_p_value():
    pattern = [(3, 0), (2, 1), (1, 2), (0, 2), (1, 1)]
    rows = "".join(
        f"{name},{x}\n" for name, sample in zip("ab", values_of(pattern), strict=True) for x in sample
    )
    comparison = compare(f"group,bearing\n{rows}")
    chart = relabelled_chart(comparison.description.runs_by_chance, comparison.runs.runs_mean)
    assert sum(chart.marks[0].y) == pytest.approx(float(tie_share(pattern)), abs=0.02)
