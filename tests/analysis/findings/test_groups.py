"""What is concluded of one group on its own."""

import re

import pytest

from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.groups import orientation_sentence
from tests.analysis.studies import explore, paper_text, table
from tests.reference import FINDINGS


def sentence(values, **questions):
    outcome = explore(table("bearing", [[value] for value in values]), **questions)
    return orientation_sentence(outcome.groups[0], Findings(outcome))


def test_one_sample_in_plain_words():
    zar = [66, 75, 86, 88, 88, 93, 97, 101, 118, 130]
    assert "oriented toward 94°. It leans toward 90°, which lies within" in sentence(zar, expected="90")
    assert "leans toward 60°, but that lies outside" in sentence(zar, expected="60")
    assert "no evidence that it leans toward 270°" in sentence(zar, expected="270")
    assert "no evidence of a preferred" in sentence(range(0, 360, 20))
    both_ends = [80, 85, 88, 90, 92, 95, 100, 260, 265, 268, 270, 272, 275, 280]
    assert "two peaks, at 90° and 270°. If opposite sides are the same" in sentence(both_ends)
    assert "too few" in sentence([100, 101, 102])
    with pytest.raises(InputError, match="unreadable"):
        sentence(zar, expected="home")


def test_the_r_of_means_is_named_and_the_activity_level_is_not_said_to_rest_on_them():
    text = paper_text(explore((FINDINGS / "weak_peak.csv").read_bytes(), group="", individual=("station",)))
    assert re.search(r"r = 0\.\d\d for the station means and 0\.20 for the records", text)
    assert "activity level, from all records" in text
