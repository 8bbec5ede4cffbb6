"""Noticing a second factor, such as the site or the season, and the doubt that it raises."""

import math

import numpy as np
import pytest
from scipy import stats

import circruns
from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.confounders import factor_remark
from circruns.stats.describing.diagnostics import Confounding
from tests.analysis.studies import bearings_at_sites, compare, doubts, explore, table

UNEVEN = [("a", "Ridge", 30, 60), ("a", "Marsh", 10, 0), ("b", "Ridge", 10, 60), ("b", "Marsh", 30, 0)]


def visits(shift, seed=0):
    """Each beetle uses both sites, which lie 70° apart, but each group prefers another."""
    rng = np.random.default_rng(seed)
    return table(
        "group,beetle,site,bearing",
        [
            (group, f"{group}{beetle}", site, round(mean + offset + np.degrees(value)) % 360)
            for group, offset, counts in (("a", 0, (5, 1)), ("b", shift, (1, 5)))
            for beetle in range(10)
            for site, mean, count in zip(("Ridge", "Marsh"), (100, 170), counts, strict=True)
            for value in rng.vonmises(0, 8, count)
        ],
    )


def test_an_uneven_site_is_asked_about_in_the_users_words():
    [doubt] = compare(bearings_at_sites(UNEVEN), group="group").doubts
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
    content = (
        bearings_at_sites(UNEVEN, f"group,{column},bearing")
        .replace("Ridge", names[0])
        .replace("Marsh", names[1])
    )
    assert doubts(content, group="group", values="bearing") == {"factor": {"within": column}}


def test_another_direction_of_the_same_thing_is_no_factor():
    content = (
        bearings_at_sites(UNEVEN, "group,dip direction,bearing").replace("Ridge", "N").replace("Marsh", "S")
    )
    assert doubts(content, group="group", values="bearing") == {}


def test_individuals_that_span_the_levels_raise_the_doubt_only_where_it_overturns_a_difference():
    design = {"group": "group", "values": "bearing", "individual": ("beetle",), "round": "0"}
    [doubt] = compare(visits(shift=0), design).doubts
    assert (doubt.answers[0].choices, "83% of" in doubt.reason) == ({"within": "site"}, True)
    stands = compare(visits(shift=60), design)
    assert not stands.doubts
    assert "share unevenly" in factor_remark(Findings(stands))


def test_unevenness_is_pearsons_chi_square_where_each_cluster_keeps_to_one_level():
    rng = np.random.default_rng(3)
    groups, levels = rng.integers(3, size=90), rng.integers(4, size=90)
    result = Confounding(rng.random(90), groups, levels, np.arange(90))
    counts = stats.contingency.crosstab(groups, levels).count
    assert result.uneven == pytest.approx(stats.chi2_contingency(counts).pvalue)


def test_the_year_of_a_date_is_a_factor():
    content = (
        bearings_at_sites(UNEVEN, "group,date,bearing")
        .replace("Ridge", "2021-05-17")
        .replace("Marsh", "2022-05-20")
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
    outcome = compare(bearings_at_sites(cells), group="group")
    assert not outcome.doubts
    assert words in factor_remark(Findings(outcome))


def test_a_factor_that_coincides_cannot_be_compared_within():
    with pytest.raises(InputError, match="no test can tell"):
        compare(bearings_at_sites([("a", "R", 9, 60), ("b", "M", 9, 0)]), group="group", within="site")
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


@pytest.mark.parametrize(("place", "first_answer"), [("", "By the clock"), (",53.3,-6.3", "By the sun")])
def test_times_of_different_seasons_are_asked_about_and_sun_time_needs_a_place(place, first_answer):
    rows = [
        f"{species},2023-{month}-{day},{day - 10:02}:{2 * day}{place}"
        for species, month in (("fox", "01"), ("hare", "07"))
        for day in range(13, 28)
    ]
    header = "species,date,time,latitude,longitude" if place else "species,date,time"
    [doubt] = compare("\n".join([header, *rows]), group="species", values="time", individual=()).doubts
    assert "about 181 days apart" in doubt.reason  # from 20 January to 20 July
    assert doubt.answers[0].label.startswith(first_answer)
    assert doubt.has_recommendation == bool(place)
