"""Sites, years, cages and tracks."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import circruns
from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.reporting.outputs.json_output import as_json
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.confounders import factor_remark, lone_levels
from circruns.stats.describing.diagnostics import confounding
from tests import plain_verdict
from tests.analysis.studies import compare, doubts, explore, sentence_under_verdict, table

bearings = st.lists(st.integers(0, 23).map(lambda step: 15 * step), min_size=1, max_size=3)


def sites(cells, header="group,site,bearing", kappa=4, seed=0):
    """Each cell is a group, a site, a size and a mean."""
    rng = np.random.default_rng(seed)
    rows = [
        (group, site, round(mean + np.degrees(value)) % 360)
        for group, site, size, mean in cells
        for value in rng.vonmises(0, kappa, size)
    ]
    return table(header, [rows[at] for at in rng.permutation(len(rows))])


UNEVEN = [("a", "Ridge", 30, 60), ("a", "Marsh", 10, 0), ("b", "Ridge", 10, 60), ("b", "Marsh", 30, 0)]


@settings(max_examples=25)
@given(st.lists(st.tuples(bearings, bearings), min_size=2, max_size=2))
def test_the_verdict_within_levels_is_that_of_plain_enumeration(levels):
    rows = [([v], g, site) for site, level in enumerate(levels) for g in (0, 1) for v in level[g]]
    samples, within = ([[row[at] for row in rows if row[1] == g] for g in (0, 1)] for at in (0, 2))
    found = circruns.compare([np.ravel(own) for own in samples], within=within)
    clusters, labels, levels = zip(*rows, strict=True)
    assert found.pvalue == pytest.approx(plain_verdict.smallest_p(clusters, labels, levels, levels=levels)[0])


# Each level lists its classes, and each class the groups of its sets. A class of pairs is one individual.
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
    rng, rows = np.random.default_rng(seed), []
    for level, classes in enumerate(design):
        for number, groups in enumerate(classes):
            own = f"{level}-{number}"
            for place, group in enumerate((0, 1) if groups == "pair" else groups):
                heading = 100 * number + 60 * group * (-1) ** level + rng.normal(0, 20)
                values = (heading + rng.normal(0, 10, records)).round() % 360
                animal = own if groups == "pair" else f"{own}-{place}"
                rows.append((values.tolist(), group, own, level, animal))
    clusters, labels, classes, levels, _ = zip(*rows, strict=True)

    def per_record(column):
        return [np.repeat([row[column] for row in rows if row[1] == g], records) for g in sorted(set(labels))]

    samples = [np.ravel([row[0] for row in rows if row[1] == g]) for g in sorted(set(labels))]
    found = circruns.compare(samples, individuals=per_record(4), within=per_record(3))
    p, looks = plain_verdict.smallest_p(clusters, labels, classes, levels=levels)
    assert found.pvalue == pytest.approx(p)
    assert found.looks == pytest.approx(looks | {found.look: p})
    assert "levels" in found.looks


def test_each_level_has_its_own_verdict_adjusted_by_holm():
    rows = [("a", "x", v) for v in (0, 5, 10, 20, 30)] + [("b", "x", v) for v in (100, 120, 125, 140, 150)]
    rows += [("a", "y", v) for v in (0, 50, 100)] + [("b", "y", v) for v in (25, 70, 130)] + [("a", "z", 3)]
    outcome = compare(table("group,site,bearing", rows), within="site")
    x, y, z = as_json(Manuscript(Findings(outcome)), False)["levels"]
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
        for group, own in zip("ab", samples, strict=True)
        for bird, value in enumerate(own)
    ]
    outcome = compare(
        table("group,season,bird,bearing", rows), group="group", individual=("bird",), within="season"
    )
    assert outcome.verdict.pvalue == pytest.approx(2 * 2 / 252)


def test_the_sentence_gives_the_shift_within_levels_where_pooling_reverses_it():
    cells = [("a", "R", 120, 0), ("a", "M", 30, 65), ("b", "R", 30, -20), ("b", "M", 120, 45)]
    pooled, within = (
        compare(sites(cells, kappa=4), group="group", samples=("a", "b"), within=w) for w in ("", "site")
    )
    assert " clockwise of “a”" in sentence_under_verdict(pooled)
    assert "anticlockwise of “a”" in sentence_under_verdict(within)


def test_an_uneven_site_is_asked_about_in_the_users_words():
    [doubt] = compare(sites(UNEVEN), group="group").doubts
    assert doubt.answers[0].choices == {"within": "site"}
    assert "75% of" in doubt.reason


@pytest.mark.parametrize(
    ("column", "names"),
    [
        ("site", ("north", "south")),
        ("region", ("E", "W")),
        ("site", ("March", "May")),
        ("aspect", ("N", "S")),
        ("slope", ("upper", "lower")),
        ("release", ("Sat", "Sun")),
        ("pen", ("1.1", "1.2")),
        ("session", ("1", "2")),
    ],
)
def test_a_few_labels_are_a_factor_whatever_they_look_like(column, names):
    content = sites(UNEVEN, f"group,{column},bearing").replace("Ridge", names[0]).replace("Marsh", names[1])
    assert doubts(content, group="group", values="bearing") == {"factor": {"within": column}}


def test_another_direction_of_the_same_thing_is_no_factor():
    content = sites(UNEVEN, "group,dip direction,bearing").replace("Ridge", "N").replace("Marsh", "S")
    assert doubts(content, group="group", values="bearing") == {}


def visits(shift, seed=0):
    """Each beetle uses both sites, which lie 70° apart, but each group prefers another."""
    rng = np.random.default_rng(seed)
    return table(
        "group,beetle,site,bearing",
        [
            (group, f"{group}{beetle}", site, round(mean + own + np.degrees(value)) % 360)
            for group, own, counts in (("a", 0, (5, 1)), ("b", shift, (1, 5)))
            for beetle in range(10)
            for site, mean, count in zip(("Ridge", "Marsh"), (100, 170), counts, strict=True)
            for value in rng.vonmises(0, 8, count)
        ],
    )


def test_individuals_that_span_the_levels_raise_the_doubt_only_where_it_overturns_a_difference():
    design = {"group": "group", "values": "bearing", "individual": ("beetle",), "round": "0"}
    [doubt] = compare(visits(shift=0), design).doubts
    assert (doubt.answers[0].choices, "83% of" in doubt.reason) == ({"within": "site"}, True)
    stands = compare(visits(shift=60), design)
    assert not stands.doubts
    assert "share unevenly" in factor_remark(Findings(stands))


def test_unevenness_is_pearsons_chi_square_where_each_set_keeps_to_one_level():
    rng = np.random.default_rng(3)
    groups, levels = rng.integers(3, size=90), rng.integers(4, size=90)
    found = confounding(rng.random(90), groups, levels, np.arange(90))
    counts = stats.contingency.crosstab(groups, levels).count
    assert found.uneven == pytest.approx(stats.chi2_contingency(counts).pvalue)


def test_the_year_of_a_date_is_a_factor():
    content = (
        sites(UNEVEN, "group,date,bearing").replace("Ridge", "2021-05-17").replace("Marsh", "2022-05-20")
    )
    assert doubts(content, group="group", values="bearing")["factor"]["within"] in ("date", "date:year")
    outcome = compare(content, group="group", values="bearing", within="date:year")
    assert outcome.study.levels.names == ["2021", "2022"]
    assert set(explore(content, group="date:year", values="bearing").names) == {"2021", "2022"}
    with pytest.raises(InputError, match="holds no dates"):
        compare(content, group="group", values="bearing", within="group:year")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([("a", "R", 20, 60), ("b", "M", 20, 0)], "no test can tell"),
        ([("a", "R", 20, 60), ("a", "M", 20, 0), ("b", "M", 30, 0)], "too few hold several groups"),
        ([(g, s, 20, m) for g in "ab" for s, m in (("R", 60), ("M", 0))], "also differ by “site”"),
    ],
)
def test_what_is_no_question_is_said_under_the_verdict(cells, words):
    outcome = compare(sites(cells), group="group")
    assert not outcome.doubts
    assert words in factor_remark(Findings(outcome))


def test_a_factor_that_coincides_cannot_be_compared_within():
    with pytest.raises(InputError, match="no test can tell"):
        compare(sites([("a", "R", 9, 60), ("b", "M", 9, 0)]), group="group", within="site")
    with pytest.raises(InputError, match="No level holds"):
        circruns.compare([[1, 2], [3, 4]], within=[["x", "x"], ["y", "y"]])


def test_a_column_made_from_the_values_is_no_factor():
    rng = np.random.default_rng(2)
    rows = [
        (g, h)
        for g, mean in (("a", 2), ("b", 3.5))
        for h in rng.vonmises(mean, 1, 150) % math.tau * 24 / math.tau
    ]
    content = table(
        "species,period,time", [(g, "day" if 6 < h < 18 else "night", f"{h:.2f}") for g, h in rows]
    )
    assert doubts(content, group="species", values="time", unit="hours") == {}


def steps(turning):
    rng = np.random.default_rng(5)
    return [(g, round(v) % 360) for g in "ab" for v in np.cumsum(rng.normal(0, turning, 60))]


def test_a_track_gets_no_verdict_even_with_the_recommended_answers():
    outcome = compare(table("group,bearing", steps(15)), recommended=True)
    assert ([doubt.kind for doubt in outcome.doubts], outcome.verdict.differ) == (["order"], None)
    assert doubts(table("group,bearing", steps(15)), individual=()) == {}


@pytest.mark.parametrize("rows", [steps(500), sorted(steps(500)), sorted(steps(500), reverse=True)])
def test_independent_or_sorted_bearings_are_no_track(rows):
    assert doubts(table("group,bearing", rows)) == {}
