"""Tables of frequencies, and counts that multiply no rows."""

import pytest

from circruns.units import MONTHS
from tests.analysis.studies import table
from tests.reading.samples import dataset

EARLY, LATE = [0, 2, 5, 14, 22, 9, 3, 1, 0, 0, 0, 0], [0, 0, 1, 2, 6, 12, 25, 17, 4, 2, 0, 0]


TOTALS = {"early": 56, "late": 69}


def flowering(header, least=0):
    rows = [
        (species, month, count)
        for species, counts in (("early", EARLY), ("late", LATE))
        for month, count in zip(MONTHS, counts, strict=True)
        if count >= least
    ]
    return table(f"Species,Month,{header}", rows)


@pytest.mark.parametrize("header", ["No. flowering", "No. in flower", "no_seen", "Nr. observed", "Nº nidos"])
def test_a_number_of_something_is_a_count(header):
    found = dataset(flowering(header))
    assert (found.sizes, found.roles.doubts) == (TOTALS, ())


@pytest.mark.parametrize("header", ["No. ring", "No. individual", "N° bague", "noted"])
def test_the_number_of_an_animal_is_none(header):
    content = table(f"sex,bearing,{header}", [("FM"[i % 2], 17 * i, 1 + i % 7) for i in range(20)])
    found = dataset(content)
    assert (found.roles.values, found.sizes) == ("bearing", {"F": 10, "M": 10})


@pytest.mark.parametrize(
    ("header", "least", "sizes"),
    [
        *((header, 0, TOTALS) for header in ("No.", "N°", "Obs", "Nest", "Flock size", "Day count")),
        ("Birds", 3, {"early": 53, "late": 64}),
    ],
)
def test_whole_numbers_beside_a_list_of_months_are_asked_about(header, least, sizes):
    content = flowering(header, least)
    (doubt,) = dataset(content).roles.doubts
    once, counted = (dataset(content, **doubt.answers[index].choices) for index in (0, -1))
    assert counted.sizes == sizes
    assert not (once.roles.count or once.roles.doubts or counted.roles.doubts)


@pytest.mark.parametrize("headers", ["No. forest,No. meadow", "Nest A,Nest B", "Day,Night"])
@pytest.mark.parametrize(
    ("header", "classes"), [("Month", MONTHS), ("Month", range(1, 13)), ("Direction", range(0, 360, 30))]
)
def test_columns_of_counts_may_be_called_anything(headers, header, classes):
    found = dataset(table(f"{header},{headers}", zip(classes, EARLY, LATE, strict=True)))
    assert found.sizes == dict(zip(headers.split(","), TOTALS.values(), strict=True))


@pytest.mark.parametrize(("other", "added"), [("Night", 1), ("Dusk", 20)])
def test_counts_by_day_need_no_zero_to_be_told_from_days_of_the_month(other, added):
    rows = [(month, early + added, late + 1) for month, early, late in zip(MONTHS, EARLY, LATE, strict=True)]
    found = dataset(table(f"Month,Day,{other}", rows))
    assert found.sizes == {"Day": 56 + 12 * added, other: 69 + 12}


@pytest.mark.parametrize("header", ["Birds", "Obs"])
def test_one_sample_may_be_a_table_too(header):
    assert dataset(table(f"Month,{header}", zip(MONTHS, EARLY, strict=True))).sizes == {"Month": 56}


def test_bearings_beside_the_settings_of_a_dial_are_no_counts():
    rows = [(30 * i, (170 + 47 * i) % 360, (200 + 53 * i) % 360) for i in range(12)]
    assert dataset(table("Setting,Day,Night", rows)).sizes == {"Day": 12, "Night": 12}


def test_single_observations_in_months_raise_no_doubt_about_counts():
    rows = [("ab"[i % 2], MONTHS[i % 5], 20 + i * i % 23) for i in range(30)]
    assert dataset(table("species,month,mass", rows)).roles.doubts == ()


def nests(header):
    return table(f"sex,bearing,{header}", [("FM"[i % 2], 17 * i, 2 + i % 3) for i in range(20)])


@pytest.mark.parametrize("header", ["egg_count", "gps:satellite-count", "number of eggs"])
def test_a_count_of_something_else_multiplies_no_rows(header):
    found = dataset(nests(header))
    assert found.sizes == {"F": 10, "M": 10}
    answers = found.roles.doubts[0].answers
    assert [answer.choices["count"] for answer in answers] == ["", header]
    assert not any(dataset(nests(header), **answer.choices).roles.doubts for answer in answers)
    assert not dataset(nests(header), values="bearing", group="sex").roles.doubts


@pytest.mark.parametrize("header", ["count", "n", "No. of individuals", "n_birds"])
def test_a_plain_count_is_used(header):
    roles = dataset(nests(header)).roles
    assert (roles.count, roles.doubts) == (header, ())


def one_sample_in_two_columns(headers):
    """48 different times or dates, whose third column adds up to 144."""
    return table(headers, [(1 + i // 4, (5, 10, 20, 25)[i % 4], 2 + i * 7 % 3) for i in range(48)])


@pytest.mark.parametrize("headers", ["hour,minute", "month,day"])
@pytest.mark.parametrize("header", ["eggs", "egg_count"])
def test_shared_minutes_or_days_make_no_table_of_frequencies(headers, header):
    content = one_sample_in_two_columns(f"{headers},{header}")
    found = dataset(content, group="")
    assert list(found.sizes.values()) == [48]
    assert [answer.choices["count"] for answer in found.roles.doubts[0].answers] == ["", header]


@pytest.mark.parametrize("headers", ["hour,minute", "month,day"])
def test_a_plain_count_is_used_beside_values_in_two_columns(headers):
    found = dataset(one_sample_in_two_columns(f"{headers},count"), group="")
    assert (list(found.sizes.values()), found.roles.doubts) == ([144], ())


def test_a_measurement_beside_values_in_two_columns_raises_no_doubt():
    found = dataset(one_sample_in_two_columns("hour,minute,temperature"), group="")
    assert (found.sizes, found.roles.doubts) == ({"hour": 48}, ())


def test_any_count_is_used_in_a_table_of_frequencies():
    rows = [(site, month, 3) for site in "ab" for month in ("Jan", "Feb", "Mar")]
    assert dataset(table("site,month,egg_count", rows)).sizes == {"a": 9, "b": 9}


def test_tallies_under_dates_may_be_stages():
    rows = [("ab"[i % 2], f"P{i}", 1, 1 + i % 2, 3, 4) for i in range(8)]
    content = table("treatment,plant,2024-03-01,2024-03-15,2024-04-01,2024-04-15", rows)
    (doubt,) = dataset(content).roles.doubts
    assert "stages" in doubt.reason
    assert not dataset(content, **doubt.answers[0].choices).roles.doubts


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Jan,Feb,Mar", [0, 0, 2, 1]),
        ("dic_16,ene_17,dic_17", [11, 11, 11, 0]),
        ("h6,h7,h8", [6, 6, 8, 7]),
        ("06:00,12:00,18:00", [6, 6, 18, 12]),
    ],
)
def test_a_row_per_plant_and_a_column_per_month_or_hour(headers, expected):
    content = f"site,plant,{headers}\na,P1,2,,1\na,P2,0,x,\nb,P3,,1,1\nb,P4,,,3\nb,P5,1,,\nTotal,,3,2,5\n"
    found = dataset(content)
    assert (found.names, list(found.values("a"))) == (["a", "b"], expected)
    assert list(dataset(content, layout=found.settled.layout, group="site").values("a")) == expected
