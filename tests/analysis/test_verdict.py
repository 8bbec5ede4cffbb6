"""The verdict within levels and pairs, against plain enumeration."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import circruns
from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.analysis.verdict import judge
from circruns.recipe import Recipe
from circruns.reporting.outputs.json_output import two_samples_json
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.confounders import lone_levels
from tests import plain_verdict
from tests.analysis.studies import BY_ROW, by_group, compare, groups_apart, table

bearings = st.lists(st.integers(0, 23).map(lambda step: 15 * step), min_size=1, max_size=3)


@settings(max_examples=25)
@given(st.lists(st.tuples(bearings, bearings), min_size=2, max_size=2))
def test_the_verdict_within_levels_is_that_of_plain_enumeration(sites):
    rows = [
        (value, group, site) for site, pair in enumerate(sites) for group in (0, 1) for value in pair[group]
    ]
    values, labels, levels = zip(*rows, strict=True)
    p, _ = plain_verdict.smallest_p([[value] for value in values], labels, levels, levels=levels)
    verdict = circruns.compare(by_group(values, labels), within=by_group(levels, labels))
    assert verdict.pvalue == pytest.approx(p)


# Each level lists its strata, and each stratum the groups of its clusters. A pair is one individual's.
@pytest.mark.parametrize(
    ("design", "records"),
    [
        ([[(0, 0, 0, 1, 1)], [(0, 0, 1, 1, 1)], [(0, 0)]], 1),
        ([[(0, 0, 1, 1)], [(0, 0, 1, 1)], [(0, 1, 1)]], 3),
        ([[(0, 1, 2, 2)], [(0, 0, 2, 2)], [(1, 2)]], 1),
        ([["pair", "pair", "pair"], ["pair", "pair", "pair", (0, 0, 1)]], 2),
    ],
    ids=["a level with one group", "individuals", "three groups", "pairs"],
)
@pytest.mark.parametrize("seed", range(3))
def test_the_look_at_each_level_is_that_of_plain_enumeration(design, records, seed):
    rng = np.random.default_rng(seed)
    rows = []
    for level, strata_of_level in enumerate(design):
        for number, groups in enumerate(strata_of_level):
            stratum = f"{level}-{number}"
            for place, group in enumerate((0, 1) if groups == "pair" else groups):
                heading = 100 * number + 60 * group * (-1) ** level + rng.normal(0, 20)
                values = (heading + rng.normal(0, 10, records)).round() % 360
                animal = stratum if groups == "pair" else f"{stratum}-{place}"
                rows.append((values.tolist(), group, stratum, level, animal))
    clusters, labels, strata, levels, animals = zip(*rows, strict=True)
    p, looks = plain_verdict.smallest_p(clusters, labels, strata, levels=levels)

    verdict = circruns.compare(
        [np.ravel(sample) for sample in by_group(clusters, labels)],
        individuals=[np.repeat(sample, records) for sample in by_group(animals, labels)],
        within=[np.repeat(sample, records) for sample in by_group(levels, labels)],
    )
    assert verdict.pvalue == pytest.approx(p)
    assert verdict.looks == pytest.approx(looks | {verdict.look: p})
    assert "levels" in verdict.looks


def test_each_level_has_its_own_verdict_adjusted_by_holm():
    rows = [("a", "x", v) for v in (0, 5, 10, 20, 30)] + [("b", "x", v) for v in (100, 120, 125, 140, 150)]
    rows += [("a", "y", v) for v in (0, 50, 100)] + [("b", "y", v) for v in (25, 70, 130)] + [("a", "z", 3)]
    outcome = compare(table("group,site,bearing", rows), within="site")
    x, y, z = two_samples_json(Manuscript(Findings(outcome)), False)["levels"]
    alone = plain_verdict.verdict_p({0: [0], 1: [50], 2: [100]}, {3: [25], 4: [70], 5: [130]})
    assert [level["sizes"] for level in (x, y, z)] == [[5, 5], [3, 3], [1, 0]]
    assert (x["verdict"]["pvalue"], y["verdict"]["pvalue"]) == pytest.approx((2 * 2 / 252, alone))
    assert z["verdict"] is z["shift"] is None
    assert "“z”" in lone_levels(Findings(outcome))


def test_individuals_that_span_levels_give_the_smallest_adjusted_p():
    values = {
        "x": ([0, 5, 10, 20, 30], [100, 120, 125, 140, 150]),
        "y": ([0, 40, 80, 120, 160], [20, 60, 99, 140, 180]),
    }
    rows = [
        (group, year, f"{group}{bird}", value)
        for year, samples in values.items()
        for group, sample in zip("ab", samples, strict=True)
        for bird, value in enumerate(sample)
    ]
    outcome = compare(
        table("group,season,bird,bearing", rows), group="group", individual=("bird",), within="season"
    )
    assert outcome.verdict.pvalue == pytest.approx(2 * 2 / 252)


def test_the_turn_test_is_refused_without_pairs():
    outcome = compare(groups_apart((5, 5)), BY_ROW)
    with pytest.raises(InputError, match="The turn test needs two groups, with at least two individuals"):
        judge(outcome.tests, Recipe(test="turn"))
