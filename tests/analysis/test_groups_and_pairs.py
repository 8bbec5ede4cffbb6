from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import all_pairs
from circruns.doubts import Answer, Doubt
from circruns.errors import InputError
from circruns.recipe import Recipe
from circruns.reporting.tables.summaries import summary_rows
from circruns.reporting.words.groups import orientation_sentence
from circruns.reporting.words.pairs import doubts_in_brief, pairs_sentence
from tests.analysis.studies import compare, explore, paper_text, table, verdict_sentences


def simulated(means, size=20, kappa=4, step=5):
    rng = np.random.default_rng(0)
    rows = [
        (f"g{group}", f"a{group}-{place // 2}", (mean + np.degrees(value)) // step * step % 360)
        for group, mean in enumerate(means)
        for place, value in enumerate(rng.vonmises(0, kappa, size))
    ]
    return table("treatment,animal,bearing", rows)


def sentence(values, **questions):
    found = explore(table("bearing", [[value] for value in values]), **questions)
    return orientation_sentence(found.groups[0], Findings(found))


BY_ROW, BY_ANIMAL = {"individual": ()}, {"individual": ("animal",)}


@pytest.mark.parametrize("design", [BY_ROW, BY_ANIMAL])
def test_many_pairs_can_reach_the_adjusted_level(design):
    pairs = all_pairs(explore(simulated([0] * 9 + [180], size=30), design)).pairs
    differing = {pair.names for pair in pairs if pair.verdict.differ}
    assert len(pairs) == 45
    assert differing == {(f"g{group}", "g9") for group in range(9)}


def test_screened_pairs_agree_with_single_comparisons():
    content = simulated(range(0, 70, 10), size=25, kappa=2)
    found = explore(content, BY_ROW)
    pairs, [unadjusted] = all_pairs(found).pairs, found.compared.values()
    assert len(pairs) == 21
    for pair in unadjusted.values():
        alone = compare(content, BY_ROW, samples=pair.names)
        for ours, full in (
            (pair.runs, alone.runs),
            (pair.second_opinion, alone.tests.u2),
            (pair.verdict, alone.verdict),
        ):
            error = np.hypot(ours.standard_error, full.standard_error)
            assert ours.pvalue == pytest.approx(full.pvalue, abs=4 * error + 0.006 + full.pvalue / 10)


def test_a_control_is_compared_with_each_and_adjusted_for_those_alone():
    content = simulated([0, 0, 20, 180], size=6)
    pairs = all_pairs(explore(content, BY_ROW, control="g1")).pairs
    assert [pair.names for pair in pairs] == [("g1", "g0"), ("g1", "g2"), ("g1", "g3")]
    # 2 of the 924 ways to split 12 animals evenly keep these two groups apart.
    assert pairs[2].verdict.pvalue == min(pairs[2].verdict.looks.values()) == pytest.approx(3 * 2 / 924)


def test_an_adjusted_p_of_one_has_no_standard_error():
    pairs = all_pairs(explore(simulated([0] * 9), BY_ROW)).pairs
    adjusted = [p for pair in pairs for p in (pair.verdict, pair.adjusted, pair.combined_adjusted)]
    assert {p.standard_error for p in adjusted if p.pvalue == 1 and p.draws} == {0}


def test_interrupted_pairs_are_taken_up_where_they_stopped():
    found, seen = explore(simulated([0, 0, 90, 90], size=6), BY_ROW), []

    def progress(done, total):
        seen.append(done)
        if seen == [0, 1, 2]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        all_pairs(found, progress)
    resorted = found.asking(Recipe(sort="name", expected="90"))
    assert all_pairs(resorted, progress) == all_pairs(explore(simulated([0, 0, 90, 90], size=6), BY_ROW))
    assert seen == [0, 1, 2, 2, 3, 4, 5]


def test_repeats_are_asked_about_and_then_count_once():
    content = simulated([0, 0, 0])
    assert [doubt.kind for doubt in explore(content).doubts] == ["repeats"]
    assert [group.summary.n for group in explore(content, BY_ANIMAL).groups] == [10, 10, 10]


def test_groups_are_sorted():
    found = explore(simulated([300, 100, 200]), BY_ROW, sort="mean")
    assert [group.name for group in found.groups] == ["g1", "g2", "g0"]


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


def apart(animals, records=1):
    """Groups of that many animals, which mingle within their group's own arc."""
    rows = [
        (f"g{group}", f"a{group}-{animal}", 50 * group + 10.3 * record + animal)
        for group, count in enumerate(animals)
        for animal in range(count)
        for record in range(records)
    ]
    return table("treatment,animal,bearing", rows)


@pytest.mark.parametrize(
    ("animals", "records", "smallest"),
    [((3, 3), 1, "0.10"), ((3, 3), 4, "0.10"), ((2, 2, 2), 1, "0.067"), ((2, 2, 2), 4, "0.067")],
)
def test_groups_that_could_never_reach_the_level_are_told_so(animals, records, smallest):
    found = explore(apart(animals, records), BY_ANIMAL if records > 1 else BY_ROW)
    headline, _, reason = verdict_sentences(found).partition(". ")
    assert "too few" in headline
    assert f"a p below {smallest} (" in reason
    assert "too small ever to reach" in paper_text(found)


def test_groups_that_could_reach_it_are_not():
    found = explore(simulated([0, 0, 0], size=4, step=1), BY_ROW)
    assert verdict_sentences(found).startswith("No evidence of a difference.")
    assert "too small ever" not in paper_text(found)


# Of the 252 ways to split 10 animals evenly, 2 keep the groups apart.
@pytest.mark.parametrize(
    ("animals", "records", "control", "findings", "words"),
    [
        ((5,) * 5, 4, None, {"too few to say": 10}, "too small to judge any of the"),  # 10 x 2/252 = 0.079
        ((5,) * 5, 4, "g0", {"differ": 4}, ""),  # 4 x 2/252 = 0.032
        ((4,) * 3, 1, None, {"too few to say": 3}, "too small to judge any of the"),  # 3 x 2/70 = 0.086
        ((4, 4, 9), 1, None, {"differ": 3}, ""),  # the last step of Holm's method asks only for 2/70
        ((1, 9, 9), 1, None, {"differ": 1, "too few to say": 2}, "too small to judge 2 pairs"),
    ],
)
def test_pairs_that_could_never_pass_the_adjustment_are_told_so(animals, records, control, findings, words):
    pairs = all_pairs(explore(apart(animals, records), BY_ANIMAL if records > 1 else BY_ROW, control=control))
    assert Counter(pair.standing for pair in pairs.pairs) == findings
    sentence = pairs_sentence(pairs)
    assert words in sentence if words else "too small" not in sentence


def test_pairs_that_could_pass_and_do_not_show_no_evidence():
    pairs = all_pairs(explore(simulated([0, 0, 0], size=10), BY_ROW))
    assert {pair.standing for pair in pairs.pairs} == {"no evidence"}


@pytest.mark.parametrize(
    ("records", "design", "lacking"), [(1, BY_ROW, "observations"), (4, BY_ANIMAL, "means")]
)
def test_a_missing_interval_names_what_there_is_too_little_of(records, design, lacking):
    [row, _] = summary_rows(Findings(explore(apart((5, 5), records), design)))
    assert row["95% interval of the mean"] == f"none: fewer than 8 {lacking}"


def test_a_turn_within_each_animal_shows_among_several_groups():
    # The animals' own headings fill the circle, and each turns 10° more in every treatment.
    rows = [
        (f"g{group}", f"a{animal}", (30 * animal + 10 * group + animal / 9) % 360)
        for group in range(3)
        for animal in range(12)
    ]
    found = explore(table("treatment,animal,bearing", rows), BY_ANIMAL | {"paired": True})
    paragraph = paper_text(found)
    assert all(part in paragraph for part in ("Bearing differed", "from the mean of each animal"))
    assert "no evidence" not in paragraph


def test_the_page_names_the_pairs_that_raised_a_doubt_and_asks_nothing():
    found = all_pairs(explore(simulated([0, 60, 120]), BY_ROW))
    assert doubts_in_brief(found) == ""
    doubt = Doubt("rounding", "Round both to 10°?", "", (Answer("Yes", {"round": "10"}),))
    said = doubts_in_brief(
        replace(found, pairs=[replace(found.pairs[0], answered=(doubt,)), *found.pairs[1:]])
    )
    assert ("rounded differently: “g0” with “g1”." in said, "?" in said) == (True, False)
