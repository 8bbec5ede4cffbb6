"""Each simulation still runs, and on a few studies finds what is plainly there."""

import re

import pytest

from tests.simulations import coverage, false_alarms, group_alarms, plan_check, power_table, verdict_power


def cells(row):
    return row.strip("| ").split(" | ")


def test_a_reversal_is_found_by_the_verdict():
    assert cells(verdict_power.row("15 pairs that reverse", studies=1))[1] == "1.00"


def test_crossed_axes_are_found_by_plan():
    _, unrounded, *_ = cells(power_table.row("Two-peaked axes 90° apart, κ = 4", studies=5))
    assert unrounded.startswith("1.00")


def test_a_firm_mean_is_given_an_interval():
    assert cells(coverage.row(("Mean", "20 records, κ = 2"), studies=2))[2] == "1.00"


def test_plans_advice_is_checked(monkeypatch):
    monkeypatch.setattr("circruns.stats.planning.plan.affordable_studies", lambda *_: 200)
    _, advised, _, _ = cells(plan_check.row("One record each, 45° apart", studies=1, seeds=0))
    assert 20 < int(advised) < 40


@pytest.mark.parametrize(
    ("line_for", "case"),
    [
        *((line_for, next(iter(cases))) for line_for, cases in false_alarms.TABLES.items()),
        (group_alarms.row_for_groups, (3, "10°", 1)),
        (group_alarms.row_for_one_group, "months"),
    ],
)
def test_each_table_of_false_alarms_ends_in_a_share(line_for, case):
    assert re.search(r"[01]\.000( \|)?$", line_for(case, studies=1))
