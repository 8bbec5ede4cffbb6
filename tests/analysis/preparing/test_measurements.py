"""Temperatures, sizes and dates: allowing for one, and noticing one."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import circruns
from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.confounders import remarks
from circruns.reporting.words.design import notes
from circruns.stats.describing.bands import bands_of
from circruns.stats.describing.diagnostics import difference_in, mid_ranks
from tests import plain_verdict
from tests.analysis.studies import (
    by_group,
    compare,
    doubts,
    explore,
    paper_text,
    sentence_under_verdict,
    table,
)

NAMED = {"group": "group", "values": "bearing", "unit": "degrees", "axial": False, "round": "0"}


def plain_bands(values):
    """The rule of docs/method.md, which gives each value the start of its band."""
    ordered, count = sorted(values), min(max(len(values) // 6, 1), 1000)
    starts = {ordered[index * len(values) // count] for index in range(count)}
    for value in set(values):
        if values.count(value) >= 6:
            starts |= {value, min((other for other in values if other > value), default=value)}
    return [max(start for start in starts if start <= value) for value in values]


def warm(size=30, slope=25, shift=0, apart=1.5, seed=1):
    """Rows of a group, a temperature and a bearing. The second group was tested on warmer days."""
    rng, is_second = np.random.default_rng(seed), np.arange(2 * size) >= size
    warmth = rng.normal(size=2 * size) + apart * is_second
    bearings = 100 + slope * warmth + shift * is_second + np.degrees(rng.vonmises(0, 10, 2 * size))
    return [
        ("ab"[second], round(18 + 3 * degrees, 1), round(bearing) % 360)
        for second, degrees, bearing in zip(
            is_second.tolist(), warmth.tolist(), bearings.tolist(), strict=True
        )
    ]


def study(rows, column="temperature", **choices):
    return compare(table(f"group,{column},bearing", rows), NAMED, **choices)


def rewritten(rows, write):
    return [(group, write(measured), bearing) for group, measured, bearing in rows]


# Allowing for it


@given(st.lists(st.integers(0, 12), min_size=1, max_size=60))
def test_the_bands_follow_the_plain_rule(values):
    index = np.arange(len(values))
    band_of = bands_of(np.array(values, dtype=float), index, index % 2, None).band_of
    assert band_of.tolist() == np.unique(plain_bands(values), return_inverse=True)[1].tolist()


@pytest.mark.parametrize(("groups", "records"), [(2, 1), (2, 2), (3, 1)])
@pytest.mark.parametrize("seed", range(2))
def test_the_verdict_in_bands_is_that_of_plain_enumeration(groups, records, seed):
    rng = np.random.default_rng(seed)
    labels = [0, 0, 0, 1, 0, groups - 1, 0, 1, 1, groups - 1, 1, 1, 0][: 15 - groups]
    mean_masses = np.sort(rng.normal(size=len(labels)))
    clusters = [((40 * mass + rng.normal(0, 30, records)).round() % 360).tolist() for mass in mean_masses]
    p, _ = plain_verdict.smallest_p(clusters, labels, plain_bands(mean_masses.tolist()))

    # A bird's masses lie far on either side of its mean, which alone must decide its band.
    rows = [
        (f"g{labels[bird]}", f"B{bird}", mean_masses[bird] + 5 * (record - (records - 1) / 2), bearing)
        for bird, bearings in enumerate(clusters)
        for record, bearing in enumerate(bearings)
    ]
    content = table("group,bird,mass,bearing", [rows[index] for index in rng.permutation(len(rows))])
    assert explore(content, NAMED, individual=("bird",), allow_for="mass").verdict.pvalue == pytest.approx(p)

    names, birds, masses, bearings = zip(*rows, strict=True)
    in_python = circruns.compare(
        by_group(bearings, names), individuals=by_group(birds, names), allow_for=by_group(masses, names)
    )
    assert in_python.pvalue == pytest.approx(p)


def test_each_level_is_cut_into_its_own_bands():
    labels = [0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 0, 1, 0, 1, 0, 1]
    levels = [0] * 12 + [1] * 4
    measured = [*range(12), 2.5, 3.5, 8.5, 9.5]
    bands = [0] * 6 + [1] * 6 + [2] * 4
    values = np.random.default_rng(4).integers(0, 180, 16).tolist()
    p, looks = plain_verdict.smallest_p([[value] for value in values], labels, bands, levels=levels)
    verdict = circruns.compare(
        by_group(values, labels), within=by_group(levels, labels), allow_for=by_group(measured, labels)
    )
    assert verdict.pvalue == pytest.approx(p)
    assert set(verdict.looks) == set(looks)


def test_the_shift_is_the_weighted_mean_of_the_bands():
    rows = warm(shift=30)
    groups, temperatures, bearings = (np.array(column) for column in zip(*rows, strict=True))
    bands = np.array(plain_bands(temperatures.tolist()))
    total = 0
    for band in set(bands):
        a, b = (np.radians(bearings[(bands == band) & (groups == group)]) for group in "ab")
        if len(a) and len(b):
            weight = len(a) * len(b) / (len(a) + len(b))
            total += weight * np.exp(1j * (stats.circmean(b) - stats.circmean(a)))
    outcome = study(rows, allow_for="temperature")
    assert Findings(outcome).effect.shift.estimate == pytest.approx(np.angle(total) / (2 * np.pi))
    assert sentence_under_verdict(outcome).startswith("At similar “temperature”, “b” lies")
    assert "To allow for temperature" in paper_text(outcome)


def test_within_levels_no_shift_is_feigned_by_the_measurement():
    """At one site the second group was warmer, and at the other colder."""
    rows = [(*row, site) for site, apart in (("x", 1.5), ("y", -1.5)) for row in warm(60, apart=apart)]
    content = table("group,temperature,bearing,site", rows)
    effects = [
        Findings(compare(content, NAMED, within="site", allow_for=column)).effect
        for column in ("", "temperature")
    ]
    assert [effect.kind for effect in effects] == ["varies", "shift"]
    assert not any(part.shift.is_distinct for part in effects[1].parts)


@pytest.mark.parametrize(
    "write",
    [
        lambda t: f"{t} °C",
        lambda t: f'"{t}"'.replace(".", ","),
        lambda t: f"{t - 20:.1f}".replace("-", "−"),
        lambda t: f'"{round(t * 50):,}"',
        lambda t: date(2023, 11, 1) + timedelta(round(10 * t)),
        lambda t: f"{date(2023, 11, 1) + timedelta(round(10 * t)):%d/%m/%Y}",
        lambda t: f"2024-05-01 {round(10 * t) // 60:02d}:{round(10 * t) % 60:02d}",
        lambda t: f"{round(10 * t) // 60:02d}:{round(10 * t) % 60:02d}",
    ],
    ids=["unit", "comma", "minus", "thousands", "date", "day first", "stamp", "clock"],
)
def test_however_it_is_written_the_bands_are_the_same(write):
    rows = warm()
    band_of = study(rewritten(rows, write), "x", allow_for="x").study.band_of
    assert (
        band_of.tolist() == np.unique(plain_bands([row[1] for row in rows]), return_inverse=True)[1].tolist()
    )


def test_those_without_it_are_left_out_and_counted():
    rows = warm()
    gaps = [("a", "", 10), ("a", "NA", 20), ("b", -9999, 30), ("b", "warm", 40)]
    whole = study(rows, allow_for="temperature")
    with_gaps = study(rows + gaps, allow_for="temperature")
    assert with_gaps.verdict.pvalue == whole.verdict.pvalue
    assert "4 records with no readable “temperature” left out." in notes(Findings(with_gaps))
    assert "We omitted 4 records with no temperature." in paper_text(with_gaps)

    groups, temperatures, bearings = zip(*rows, ("a", np.nan, 5), strict=True)
    in_python = circruns.compare(by_group(bearings, groups), allow_for=by_group(temperatures, groups))
    assert in_python.pvalue == whole.verdict.pvalue
    assert "1 value with no measurement" in in_python.text


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (rewritten(warm(), lambda t: "warm" if t > 20 else "cold"), "holds text, such as"),
        (rewritten(warm(), lambda t: f"{t} g" if t > 20 else f"{t} kg"), "in one unit"),
        (rewritten(warm(), lambda _: 20), "only one value"),
        (rewritten(warm(), lambda t: t if t > 23 else ""), "mostly blank"),
        ([(g, t if g == "a" else "", b) for g, t, b in warm()], "for all of “b”"),
        (warm(apart=9), "cannot be told apart"),
        (warm(size=5), "It takes 12 records"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_column_that_cannot_be_allowed_for_says_why(rows, cause):
    with pytest.raises(InputError, match=cause):
        study(rows, "x", allow_for="x")


def test_it_does_not_apply_to_pairs():
    rows = [(*row, f"B{index % 30}") for index, row in enumerate(warm())]
    content = table("group,temperature,bearing,bird", rows)
    with pytest.raises(InputError, match="does not apply where birds are paired"):
        compare(content, NAMED, individual=("bird",), paired=True, allow_for="temperature")
    findings = Findings(compare(content, NAMED, individual=("bird",), paired=True))
    assert "cannot be allowed for in pairs" in remarks(findings)[0]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"allow_for": [["x"] * 12] * 2}, "numbers or dates"),
        ({"allow_for": [range(12)]}, "2 lists"),
        ({"allow_for": [range(12), range(11)]}, "11 measurements"),
        ({"allow_for": [[1] * 12] * 2}, "only one value"),
        ({"allow_for": [range(12), range(20, 32)]}, "cannot be told apart"),
        ({"allow_for": [[1, 2, *[np.nan] * 10]] * 2}, "Most of"),
        ({"allow_for": [range(12)] * 2, "individuals": [range(12)] * 2}, "does not apply"),
    ],
)
def test_python_refuses_alike(more, cause):
    with pytest.raises(InputError, match=cause):
        circruns.compare([range(12), range(5, 17)], **more)


def test_python_takes_dates():
    samples = [range(0, 120, 10), range(5, 125, 10)]
    numbers = [np.arange(12), np.arange(3, 15)]
    numpy_dates = [np.datetime64("2024-01-25") + days for days in numbers]
    python_dates = [dates.tolist() for dates in numpy_dates]
    expected = circruns.compare(samples, allow_for=numbers).pvalue
    assert circruns.compare(samples, allow_for=numpy_dates).pvalue == expected
    assert circruns.compare(samples, allow_for=python_dates).pvalue == expected


def test_large_groups_that_still_differ_plainly_need_no_relabelling_to_stand():
    stands, falls = (study(warm(size=300, shift=shift)) for shift in (30, 0))
    assert (stands.doubts, [doubt.kind for doubt in falls.doubts]) == ([], ["measurement"])


def test_where_few_bands_hold_both_groups_that_is_said():
    assert "overlap little" in remarks(Findings(study(warm(apart=2.2), allow_for="temperature")))[0]


# Noticing it


def test_the_groups_are_compared_in_it_by_kruskal_and_wallis():
    rng = np.random.default_rng(0)
    numbers, groups = rng.integers(10, size=50), rng.integers(3, size=50)
    expected = stats.kruskal(*(numbers[groups == group] for group in range(3))).pvalue
    assert difference_in(mid_ranks(numbers), groups, 0 * groups) == pytest.approx(expected)


def test_one_that_explains_the_difference_is_asked_about_with_no_recommended_answer():
    outcome = study(warm(), recommended=True)
    assert ([doubt.kind for doubt in outcome.doubts], outcome.verdict.differ) == (["measurement"], None)
    declined = study(warm(), allow_for="")
    assert declined.verdict.differ
    assert "groups differ in “temperature”" in remarks(Findings(declined))[0]
    assert "groups differed in temperature" in paper_text(declined)


def test_one_beside_a_difference_that_stands_is_only_remarked_on():
    outcome = study(warm(shift=60))
    assert (outcome.doubts, Findings(outcome).trend.measurement.column) == ([], "temperature")


def test_a_drift_with_the_date_is_noticed_within_months_too():
    rows = rewritten(warm(60), lambda t: date(2024, 3, 1) + timedelta(round(4 * t)))
    assert study(rows, "date", within="date:month").suspect.measurement.column == "date"
    in_order = sorted(rows)
    assert study(in_order, "date", allow_for="date").doubts == []


@pytest.mark.parametrize(
    ("column", "rows"),
    [
        ("temperature", warm(slope=0, shift=40)),
        ("temperature", warm(apart=0, shift=40)),
        ("dose", warm(apart=9, slope=10)),
        ("wind direction", warm()),
        ("trial", warm()),
        ("ring number", warm()),
        ("x", [(g, round(np.cos(np.radians(b)), 2), b) for g, _, b in warm()]),
    ],
    ids=["no trend", "groups alike", "a dose", "an angle", "a sequence", "an id", "made from the values"],
)
def test_what_is_not_suspected(column, rows):
    assert study(rows, column, individual=()).suspect is None


def test_a_measurement_of_the_sites_is_settled_by_comparing_within_them():
    rows = [
        (g, round(t / 2), b, f"site {'abcdefghijklmnopqrstuvwxyz'[round(t / 2)]}") for g, t, b in warm(60)
    ]
    content = table("group,elevation,bearing,place", rows)
    assert compare(content, NAMED, individual=(), within="place").suspect is None


def test_times_follow_only_what_is_constant_within_each_individual():
    rng = np.random.default_rng(0)
    rows = [
        (
            group,
            f"{group}{station}",
            height,
            height + rng.normal(),
            f"{(bearing + rng.normal(0, 9)) / 15:.2f}",
        )
        for station, (group, height, bearing) in enumerate(warm())
        for _ in range(3)
    ]
    content = table("group,station,elevation,temperature,time", rows)
    times = {"group": "group", "values": "time", "unit": "hours"}
    assert compare(content, times, individual=("station",)).suspect.measurement.column == "elevation"
    assert "measurement" not in doubts(content, times, individual=())
    without = table("group,station,temperature,time", [(*row[:2], *row[3:]) for row in rows])
    assert compare(without, times, individual=("station",)).suspect is None


# Effort


def test_equal_effort_is_assumed_once_where_dates_are_the_values():
    rows = [("ab"[row % 2], date(2024, 4, 1) + timedelta(row * 3)) for row in range(20)]
    outcome = compare(table("group,date", rows))
    assert sum("equal effort" in remark for remark in remarks(Findings(outcome))) == 1
    assert paper_text(outcome).count("equal sampling effort") == 1
    assert "effort" not in paper_text(study(warm(), allow_for=""))


def test_the_shared_range_is_that_of_the_bands_with_both_groups():
    # The bands are 0 to 5, 6 to 11, and so on. Only the middle two hold both groups.
    groups = "aaaaaa" + "ab" * 6 + "bbbbbb"
    rows = [(group, degrees, 137 * degrees % 360) for degrees, group in enumerate(groups)]
    trend = Findings(study(rows, allow_for="temperature", individual=())).trend
    assert trend.shared_ranges == [(5.5, 17.5)]
    assert (trend.bands, trend.shared_bands, trend.rests_on_few) == (4, 2, True)
    temperatures, fractions = trend.points["b"]
    assert temperatures.tolist() == [degrees for group, degrees, _ in rows if group == "b"]
    assert 360 * fractions == pytest.approx([bearing for group, _, bearing in rows if group == "b"])


def test_a_few_gaps_do_not_hide_a_suspect():
    assert study([*warm(), ("a", "", 10), ("b", "", 20)]).suspect.measurement.column == "temperature"
