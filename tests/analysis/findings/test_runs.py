"""The runs test beside the verdict, and the cautions."""

import pytest

from circruns.analysis.findings.findings import Findings
from circruns.reporting.words import runs
from tests.analysis.studies import BY_ROW, compare, groups_apart, table


def test_a_range_over_tie_orders_that_tells_nothing_is_left_out():
    findings = Findings(
        compare(table("a,b", [(45 * (row % 8), 45 * (row % 7)) for row in range(60)]), round="0")
    )
    assert findings.runs_test.pvalue_min < 1e-10
    assert "p from" not in runs.ties_sentence(findings)
    assert "Asano’s table value" not in runs.key_figures(findings)


@pytest.mark.parametrize(
    ("animals", "choices", "cautions"),
    [
        ((5, 5), {}, []),  # the combined test gives 2/252, and the runs test 10/252
        ((4, 4), {}, ["runs cannot reach the level"]),  # 2/70 and 8/70
        ((5, 5), {"test": "runs", "level": 0.04}, ["just below"]),  # 10/252 is 0.0397
        ((5, 5), {"test": "runs", "level": 0.0396}, ["just above"]),
    ],
)
def test_the_cautions_beside_a_verdict(animals, choices, cautions):
    assert Findings(compare(groups_apart(animals), BY_ROW, **choices)).cautions == cautions


def test_the_runs_are_said_to_miss_a_small_turn_of_every_pair():
    content = table("before,after", [(29 * animal, 29 * animal + 5 + animal / 7) for animal in range(12)])
    assert Findings(compare(content, paired=True, round="0")).cautions == ["runs ignore the pairs"]
