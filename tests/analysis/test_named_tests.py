"""The tests that can decide, and their companions."""

import pytest

from circruns.analysis.findings.findings import Findings
from circruns.reporting.tables.comparisons import companion_table
from tests.analysis.studies import BY_ROW, compare, groups_apart, table


def test_watson_williams_shows_no_p_where_its_assumptions_fail():
    def last_row(step):
        content = table("a,b", [(step * place, step * place + 3) for place in range(9)])
        return companion_table(Findings(compare(content, round="0")))[-1]

    _, _, _, p, remark = last_row(step=35)
    assert p == ""
    assert "too dispersed" in remark
    _, _, _, p, remark = last_row(step=5)
    assert p


@pytest.mark.parametrize(
    ("test", "smallest"),
    [
        ("combined", 2 / 252),  # of the ways to split 10 animals evenly, this one and its mirror image
        ("runs", 10 / 252),  # 5 neighbours in a ring of 10 can start anywhere
        ("u2", 10 / 252),
    ],
)
def test_groups_wholly_apart_get_the_smallest_p_that_the_test_can_give(test, smallest):
    verdict = compare(groups_apart((5, 5)), BY_ROW, test=test).verdict
    assert verdict.pvalue == pytest.approx(smallest)
    assert verdict.smallest_pvalue == pytest.approx(smallest)


def test_five_pairs_are_too_few_for_the_turn_test():
    content = table("before,after", [(70 * animal, 70 * animal + 20 + animal) for animal in range(5)])
    verdict = compare(content, paired=True, round="0", test="turn").verdict
    assert verdict.smallest_pvalue == 2 / 2**5
    assert verdict.is_out_of_reach
