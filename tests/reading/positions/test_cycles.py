"""Angles that stand for a time."""

import json
import math

import numpy as np
import pytest

from circruns import InputError
from circruns.analysis.orientation import read_expected
from circruns.cli import main
from circruns.figures.sectors import choose_sectors
from circruns.reading.positions.cycles import suggested_cycle
from circruns.units import MONTHS
from tests.analysis.studies import compare, doubts, explore, paper_text, table
from tests.reading.samples import dataset

EARLY = [80, 84, 87, 90, 90, 93, 96, 100]


def shifted(header="angle", unit=1):
    """Around 90°, and 90° later."""
    rows = [
        (name, round((angle + shift) * unit, 6)) for name, shift in (("a", 0), ("b", 90)) for angle in EARLY
    ]
    return table(f"group,{header}", rows)


@pytest.mark.parametrize("unit", [1, math.pi / 180])
@pytest.mark.parametrize(
    ("cycle", "words"),
    [
        ("day", ["time of day", "06:00", "12:00", "6 h 00 min later"]),
        ("year", ["time of year", "Apr", "2 Jul", "91.5 days later"]),
        ("moon", ["lunar phase", "day 7.4", "day 14.8", "7.4 days later"]),
        ("cycle", ["phase", "180°", "90° later"]),
    ],
)
def test_the_words_and_the_shift_follow_and_the_p_stays(cycle, words, unit):
    outcome = compare(shifted(unit=unit), angles_of=cycle)
    text = paper_text(outcome)
    assert [each for each in words if each not in text] == []
    assert outcome.verdict.pvalue == compare(shifted()).verdict.pvalue
    assert compare(shifted(unit=unit), outcome.settled.part()).dataset.scale == outcome.dataset.scale


@pytest.mark.parametrize("command", ["test", "explore"])
@pytest.mark.parametrize("cycle", ["day", "year", "moon", "cycle"])
def test_no_output_speaks_of_a_compass(cycle, command, tmp_path, capsys):
    (tmp_path / "data.csv").write_text(shifted())
    words = [command, str(tmp_path / "data.csv"), "--angles-of", cycle, "--expected", "90°"]
    assert main([*words, "--figure", str(tmp_path / "f.svg")]) == main([*words, "--json"]) == 0
    console, brace, rest = capsys.readouterr().out.partition("{")
    text = json.loads(brace + rest)["text"]
    said = " ".join([console, text["methods"], text["results"], text["caption"]]).lower()
    assert [word for word in ("direction", "clockwise", "north", "oriented") if word in said] == []
    assert ">N<" not in (tmp_path / "f.svg").read_text(encoding="utf-8")


def test_the_moons_dial_shows_its_phases():
    assert dataset(shifted(), angles_of="moon").scale.ticks()[::2] == [(0, "new"), (0.5, "full")]


def test_a_period_is_that_of_the_values_or_of_the_other_cycle():
    lunar_days = dataset(shifted("age", 29.53 / 360), angles_of="moon", period=29.53)
    tide = dataset(shifted(), angles_of="cycle", period=12.42)
    assert (lunar_days.values("b").mean(), tide.values("b").mean()) == pytest.approx((14.765, 6.21))
    for unit in (1, math.pi / 180):  # angles stay angles
        assert dataset(shifted(unit=unit), angles_of="day", period=24).values("b").mean() == pytest.approx(12)


@pytest.mark.parametrize(("header", "unit"), [("birth_date", None), ("birth", "date"), ("month", None)])
def test_dates_in_radians_are_not_the_first_week_of_january(header, unit):
    content = table(header, [[round(math.radians(angle + 105), 3)] for angle in EARLY])
    with pytest.raises(InputError, match="as radians are"):
        dataset(content, unit=unit)
    assert "17 Jul" in paper_text(explore(content, unit=unit, recommended=True))  # 195 / 360 of the year
    assert dataset(content, unit=unit, angles_of="").scale.cycle is None


@pytest.mark.parametrize(
    ("header", "cycle"),
    [
        ("Lunar_Day_Degree", "moon"),
        ("time_rad", "day"),
        ("date_rad", "year"),
        ("moon_azimuth", None),
        ("angle", None),
    ],
)
def test_a_header_that_suggests_a_time_is_pointed_out(header, cycle):
    guesses = dataset(shifted(header, 0.01 if "rad" in header else 1)).notes.guesses
    if cycle:
        [guess] = guesses
        assert f"--angles-of {cycle}" in guess
    else:
        assert guesses == []


def test_so_is_a_column_that_says_the_same_as_the_angles():
    months = table("month,angle", [(name, 30 * at + 15) for at, name in enumerate(MONTHS)])
    hours = table("clock,angle", [(f"{hour}:00", 15 * hour) for hour in range(12)])
    unrelated = table("month,angle", [(name, 77 * at % 360) for at, name in enumerate(MONTHS)])
    found = [
        suggested_cycle(dataset(each, values="angle").table, "angle") for each in (months, hours, unrelated)
    ]
    assert found == ["year", "day", None]


def test_times_are_not_asked_to_be_axes_but_a_code_is_asked_about():
    half = table("group,angle", [("ab"[at % 2], 5 * at) for at in range(37)])
    assert "unit" in doubts(half)
    assert "unit" not in doubts(half, angles_of="day")
    assert doubts(shifted() + "\na,888\nb,888", angles_of="day")["cells"] == {"missing": ("888",)}


@pytest.mark.parametrize("cycle", ["day", "year", "moon", "cycle"])
def test_unequal_rounding_is_still_found(cycle):
    angles = np.random.default_rng(3).uniform(0, 360, (2, 150))
    angles[0] = np.round(angles[0] / 30) * 30
    content = table(
        "group,angle_rad",
        [(name, round(math.radians(a), 2)) for name, own in zip("ab", angles, strict=True) for a in own],
    )
    assert "rounding" in doubts(content, angles_of=cycle)
    assert not compare(content, angles_of=cycle, recommended=True).verdict.differ


def test_months_that_were_coded_as_angles_each_have_a_petal():
    found = dataset(table("angle", [[30 * month] for month in range(12)]), angles_of="year")
    fractions = found.values("angle") / found.scale.period
    assert list(choose_sectors(fractions, 12, found.scale, None).tally(fractions, np.ones(12))) == [1] * 12
    assert "half a month off" in found.notes.guesses[0]


@pytest.mark.parametrize(
    ("cycle", "typed", "fraction"),
    [
        ("day", "18:00", 0.75),
        ("day", "90°", 0.25),
        ("year", "2 Jul", 0.5),
        ("moon", "full moon", 0.5),
        ("moon", "day 14.765", 0.5),
        ("cycle", "pi", 0.5),
    ],
)
def test_the_expected_value_is_a_time_or_an_angle(cycle, typed, fraction):
    assert read_expected(typed, dataset(shifted(), angles_of=cycle)) == pytest.approx(fraction)


def test_what_cannot_be_converted_is_refused():
    with pytest.raises(InputError, match="like 06:00, or as an angle"):
        read_expected("18", dataset(shifted(), angles_of="day"))
    with pytest.raises(InputError, match="need no converting"):
        dataset(table("time", [["06:30"], ["07:15"], ["21:00"]]), angles_of="day")


def test_angles_of_the_day_can_be_put_in_sun_time():
    content = table("date,angle", [("2015-05-09", 360 * (13 + 24.5 / 60) / 24)] * 3)
    found = dataset(content, values="angle", group="", angles_of="day", sun=("64.12", "-21.81"), zone="UTC")
    assert found.values("angle") == pytest.approx([12] * 3, abs=0.06)  # Reykjavik's noon, as in test_sun
