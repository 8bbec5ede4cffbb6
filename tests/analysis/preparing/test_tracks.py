"""Bearings that follow from each other, as the steps of a track do."""

from datetime import date, timedelta

import numpy as np
import pytest

from tests.analysis.studies import compare, doubts, table


def steps(turning):
    rng = np.random.default_rng(5)
    return [(g, round(v) % 360) for g in "ab" for v in np.cumsum(rng.normal(0, turning, 60))]


def test_a_track_is_still_a_track_with_the_date_allowed_for():
    rows = [
        (group, date(2024, 3, 1) + timedelta(step % 60), bearing)
        for step, (group, bearing) in enumerate(steps(15))
    ]
    outcome = doubts(table("group,date,bearing", rows), group="group", values="bearing", allow_for="date")
    assert list(outcome) == ["order"]


def test_a_track_gets_no_verdict_even_with_the_recommended_answers():
    outcome = compare(table("group,bearing", steps(15)), recommended=True)
    assert ([doubt.kind for doubt in outcome.doubts], outcome.verdict.differ) == (["order"], None)
    assert doubts(table("group,bearing", steps(15)), individual=()) == {}


@pytest.mark.parametrize("rows", [steps(500), sorted(steps(500)), sorted(steps(500), reverse=True)])
def test_independent_or_sorted_bearings_are_no_track(rows):
    assert doubts(table("group,bearing", rows)) == {}


def test_a_column_by_which_the_rows_are_arranged_is_offered_to_test_by():
    rows = [
        (group, ("out", "back")[step // 30 % 2], bearing) for step, (group, bearing) in enumerate(steps(15))
    ]
    [doubt] = compare(table("group,leg,bearing", rows), group="group", values="bearing").doubts
    assert [answer.label for answer in doubt.answers] == ["No, test by “leg”", "Yes, count every row"]
