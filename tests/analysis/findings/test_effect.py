"""The one effect that is reported for two samples."""

import re

import numpy as np
import pytest

from circruns.analysis.findings.findings import Findings
from circruns.reporting.outputs.console import two_samples_text
from tests.analysis.studies import bearings_at_sites, compare, paper_text, sentence_under_verdict, table
from tests.reference import FINDINGS, STUDIES
from tests.simulations import claims, studies


def test_the_sentence_gives_the_shift_within_levels_where_pooling_reverses_it():
    content = bearings_at_sites(
        [("a", "R", 120, 0), ("a", "M", 30, 65), ("b", "R", 30, -20), ("b", "M", 120, 45)]
    )
    choices = {"group": "group", "samples": ("a", "b")}
    assert " clockwise of “a”" in sentence_under_verdict(compare(content, choices, within=""))
    assert "anticlockwise of “a”" in sentence_under_verdict(compare(content, choices, within="site"))


@pytest.mark.parametrize(
    "name",
    [
        "A shift of 60°, 20 a group",
        "A spread, κ = 4 v 1, 20 a group",
        "Both peaks 1 h later, 70 a group",
        "Only dusk 2 h later, 70 a group",
        "Two sites, both +35°, 20 a group at each",
        "Two sites, +50° and 0°, 20 a group at each",
    ],
)
def test_the_sentence_mostly_names_what_is_true(name, monkeypatch):
    monkeypatch.setattr("circruns.stats.relabelling.engine.DRAWS_FOR_TWO", {})  # 999 draws are enough for 5%
    _, true, false = claims.shares(name, 20)
    assert true > 0.7
    assert false < 0.25


def test_in_hours_a_turn_of_larks_and_owls_is_the_effect():
    before = np.append(np.linspace(5, 7, 10), np.linspace(17, 19, 10))
    content = table("before,after", np.c_[before, before + 1 + 0.1 * np.sin(np.arange(20))].round(2))
    outcome = compare(content, unit="hours", paired=True, round="0")
    assert Findings(outcome).effect.kind == "turn"
    assert re.search("within the 20 individuals recorded in both, was 1 h 0. min later", paper_text(outcome))


def test_where_pairs_turn_at_one_site_only_no_average_is_given():
    rng = np.random.default_rng(0)
    rows = [
        (group, site, f"{site}{bird}", round(heading + turn + rng.normal(0, 8)) % 360)
        for site, moved in (("Ash", 60), ("Elm", 0))
        for bird, heading in enumerate(rng.uniform(0, 360, 10))
        for group, turn in (("a", 0), ("b", moved))
    ]
    outcome = compare(
        table("group,site,bird,bearing", rows),
        group="group",
        individual=("bird",),
        paired=True,
        within="site",
    )
    effect = Findings(outcome).effect
    assert (effect.kind, effect.shift) == ("varies", None)
    assert [360 * part.shift.estimate for part in effect.parts] == pytest.approx([60, 0], abs=10)


def test_an_average_says_which_levels_it_rests_on():
    rng = np.random.default_rng(1)
    cells = [("a", "Ash", 0), ("b", "Ash", 50), ("a", "Elm", 0), ("b", "Elm", 50), ("a", "Oak", 0)]
    rows = [
        (group, site, round(bearing) % 360)
        for group, site, mean in cells
        for bearing in studies.around(rng, mean, 8, 12)
    ]
    outcome = compare(table("group,site,bearing", rows), group="group", within="site")
    assert sentence_under_verdict(outcome).startswith("On average over “Ash” and “Elm”, “b” lies")


def test_pooled_tables_say_so_and_why_they_point_the_other_way():
    findings = Findings(
        compare((STUDIES / "reversed_by_site.csv").read_bytes(), group="treatment", within="site")
    )
    text = two_samples_text(findings, True, None)
    assert text.count("Every “site” is pooled here") == 2  # the summaries, and the overlap
    assert "The pooled means point the other way, because" in text
    agreeing = compare((FINDINGS / "effect_agrees.csv").read_bytes(), group="treatment", within="site")
    assert not Findings(agreeing).pooling_reverses


def test_in_hours_a_clear_turn_is_given_though_neither_peak_moves():
    # Each camera has dawn and dusk in both seasons, but dusk takes over.
    rng = np.random.default_rng(2)
    rows = [
        (season, f"C{camera}", round(rng.normal(hour, 0.7), 2))
        for season, hours in (("a", [6] * 7 + [16] * 3), ("b", [6] * 3 + [16] * 7))
        for camera in range(12)
        for hour in hours
    ]
    outcome = compare(table("group,camera,hour", rows), unit="hours", individual=("camera",), paired=True)
    assert re.search(r"recorded in both, was \d+ h \d+ min later", paper_text(outcome))
