"""What is concluded from a study, and the words that it gets."""

import math
import re

import numpy as np
import pytest

from circruns.analysis.findings.findings import Findings
from circruns.figures.style import Style
from circruns.markup import bare
from circruns.reporting.outputs.console import as_text
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.tables.comparisons import companion_table, kept_table
from circruns.reporting.words import runs
from circruns.reporting.words.pairs import pairs_sentence
from tests.analysis.studies import compare, explore, paper_text, sentence_under_verdict, table
from tests.reference import DATA, FINDINGS, STUDIES, samples
from tests.simulations import claims, studies

BIRDS = (DATA / "watson_birds.csv").read_bytes()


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
    monkeypatch.setattr("circruns.stats.relabelling.engine.DRAWS_FOR_TWO", {})
    _, true, false = claims.shares(name, 30)
    assert true > 0.7
    assert false < 0.25


def test_pillais_trace_is_that_of_a_manova():
    groups = [np.c_[np.cos(np.radians(own)), np.sin(np.radians(own))] for own in samples("watson_birds.csv")]
    total = np.cov(np.vstack(groups).T, ddof=0) * 26
    within = sum(np.cov(own.T, ddof=0) * len(own) for own in groups)
    trace = np.trace((total - within) @ np.linalg.inv(total))
    assert f"Pillai’s trace = {trace:.3f}" in paper_text(compare(BIRDS))


def test_the_permutations_that_are_counted_are_those_of_the_animals():
    rows = [("ab"[bird // 5], bird, 40 * bird + trial) for bird in range(10) for trial in range(3)]
    text = paper_text(compare(table("group,bird,bearing", rows), individual=("bird",)))
    assert f"kept together when group labels were permuted (all {math.comb(10, 5)} permutations)" in text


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
    cells = [(group, site, mean) for site in ("Ash", "Elm") for group, mean in (("a", 0), ("b", 50))]
    rows = [
        (*cell[:2], round(v) % 360)
        for cell in [*cells, ("a", "Oak", 0)]
        for v in studies.around(rng, cell[2], 8, 12)
    ]
    outcome = compare(table("group,site,bearing", rows), group="group", within="site")
    assert sentence_under_verdict(outcome).startswith("On average over “Ash” and “Elm”, “b” lies")


def test_pooled_tables_say_so_and_why_they_point_the_other_way():
    findings = Findings(
        compare((STUDIES / "reversed_by_site.csv").read_bytes(), group="treatment", within="site")
    )
    text = as_text(findings, True, None)
    assert text.count("Every “site” is pooled here") == 2  # the summaries, and the overlap
    assert "The pooled means point the other way, because" in text
    agreeing = compare((FINDINGS / "effect_agrees.csv").read_bytes(), group="treatment", within="site")
    assert not Findings(agreeing).pooling_reverses


def test_a_clear_mean_beside_an_unclear_one_is_said_to_be_no_difference():
    clear, unclear = [0, 20, 340, 40, 320, 60, 300, 10], [0, 30, 330, 70, 290, 110, 250, 10]
    text = paper_text(compare(table("a,b", zip(clear, unclear, strict=True)), round="0"))
    assert all(part in text for part in ("no evidence that", "no clear mean", "not in itself evidence"))


def test_the_r_of_means_is_named_and_the_activity_level_is_not_said_to_rest_on_them():
    text = paper_text(explore((FINDINGS / "weak_peak.csv").read_bytes(), group="", individual=("station",)))
    assert re.search(r"r = 0\.\d\d for the station means and 0\.20 for the records", text)
    assert "activity level, from all records" in text


def test_a_group_of_four_is_too_few_in_the_table_of_all_results():
    four = Findings(explore(table("bearing", [[10], [11], [12], [13]])))
    for adjusts in (False, True):
        table_of_all = kept_table([("four", four), ("birds", Findings(compare(BIRDS)))], adjusts=adjusts)
        assert [row[-1] for row in table_of_all[1:]] == ["too few to say", "differ"]


def test_no_pair_is_called_alike_while_a_question_is_open():
    pairs = Findings(explore((FINDINGS / "question_open.csv").read_bytes(), group="site")).pairs()
    assert pairs_sentence(pairs) == "A question about the data is still open for all 3 pairs."


def test_methods_say_when_counts_were_used():
    assert "number of records given under" in paper_text(compare((DATA / "counts.csv").read_bytes()))
    assert "count" not in paper_text(compare(BIRDS))


def test_paired_animals_are_not_said_to_be_shuffled_whole():
    paired = Findings(compare((STUDIES / "before_after.csv").read_bytes(), recommended=True))
    assert runs.why_no_table(paired).startswith("Here each bird’s own labels are swapped.")
    assert [row[0] for row in companion_table(paired)[1:]] == ["Watson’s U²"]


def test_watson_williams_shows_no_p_where_its_assumptions_fail():
    wide, tight = (
        companion_table(
            Findings(compare(table("a,b", [(step * at, step * at + 3) for at in range(9)]), round="0"))
        )[-1]
        for step in (35, 5)
    )
    assert (wide[3], "too dispersed" in wide[4], bool(tight[3])) == ("", True, True)


def test_a_range_over_tie_orders_that_tells_nothing_is_left_out():
    findings = Findings(
        compare(table("a,b", [(45 * (at % 8), 45 * (at % 7)) for at in range(60)]), round="0")
    )
    assert findings.runs_test.pvalue_min < 1e-10
    assert "p from" not in runs.ties_sentence(findings)
    assert "Asano’s table value" not in runs.key_figures(findings)


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        (("control=Birds", "experimental=*Birds*"), "Birds (control) and Birds (experimental)"),
        (("control=experimental",), "experimental (control) and experimental in"),
    ],
)
def test_two_groups_never_share_a_label(typed, named):
    assert f"between {named}" in bare(Manuscript(Findings(compare(BIRDS)), Style(label=typed)).methods)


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
