"""Reading a step, rounding to it, and noticing samples that were rounded differently."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from circruns import InputError, runs_test
from circruns.analysis.preparing.rounding import (
    even_spread,
    find_heaping,
    read_step,
    round_together,
    usual_steps,
)
from circruns.stats.blocks import make_blocks
from circruns.stats.describing.diagnostics import fisher_log_p
from circruns.units import Scale
from tests.analysis.studies import compare, doubts, explore, table

DEGREES, HOURS, DATES = Scale(), Scale("hours", 24), Scale("date", 366)


def two(header, first, second):
    return table(f"group,{header}", [*(("a", x) for x in first), *(("b", x) for x in second)])


def read_to(step, rng, size=80, offset=0):
    return (np.round((np.degrees(rng.vonmises(2, 1, size)) - offset) / step) * step + offset) % 360


@given(st.lists(st.integers(0, 40), min_size=4, max_size=4))
def test_fishers_p_is_scipys(cells):
    a, b, c, d = cells
    expected = stats.fisher_exact([[a, b], [c, d]]).pvalue
    assert math.exp(fisher_log_p((a, c), (a + b, c + d))) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("header", "write", "steps", "remedy"),
    [
        ("bearing", str, (10, 1), "10"),
        ("bearing", str, (5, 10), "10"),
        ("bearing", str, (22.5, 45), "45"),
        ("bearing", str, (0.1, 1), "1"),
        ("radians", lambda x: f"{math.radians(x):.2f}", (10, 1), "10deg"),
        ("radians", lambda x: f"{math.radians(x - 180):.3f}", (10, 1), "10deg"),
        ("time", lambda x: f"{x // 15:.0f}:{x % 15 * 4:02.0f}", (3.75, 0.25), "15min"),
        ("hours", lambda x: f"{x / 15:.2f}", (2.5, 0.25), "10min"),
    ],
)
def test_unequal_rounding_is_noticed_and_its_step_found(header, write, steps, remedy):
    rng = np.random.default_rng(0)
    content = two(header, *(map(write, read_to(step, rng)) for step in steps))
    assert doubts(content) == {"rounding": {"round": remedy}}
    assert compare(content, {"round": remedy}).runs.pvalue > 0.01


def test_the_middles_of_classes_call_for_the_width_of_a_class():
    rng = np.random.default_rng(0)
    assert doubts(two("bearing", read_to(30, rng, offset=15), read_to(1, rng))) == {
        "rounding": {"round": "30"}
    }


@pytest.mark.parametrize(
    ("coarse", "remedy"),
    [(lambda day: day - timedelta(day.weekday()), "week"), (lambda day: day.replace(day=1), "month")],
)
def test_weekly_visits_and_bare_months_are_noticed(coarse, remedy):
    days = [date(2023, 1, 2) + timedelta(int(n)) for n in np.random.default_rng(0).integers(200, size=120)]
    content = two("date", map(coarse, days[:60]), days[60:])
    assert doubts(content) == {"rounding": {"round": remedy}}
    assert len(compare(content, {"round": remedy}).tests.blocks) <= {"week": 30, "month": 7}[remedy]


@pytest.mark.parametrize("step", [1, 5, 10, 22.5])
def test_needless_doubts_are_rare(step):
    rng = np.random.default_rng(1)
    blocks = (make_blocks(read_to(step, rng, 50), read_to(step, rng, 50), 360) for _ in range(500))
    assert np.mean([find_heaping(pair, DEGREES) is not None for pair in blocks]) < 0.03


@pytest.mark.parametrize(("size", "step", "is_asked"), [(500, 5, False), (2000, 1, False), (3000, 10, True)])
def test_two_percent_of_strays_are_asked_about_only_where_they_mislead_the_runs(
    size, step, is_asked, monkeypatch
):
    monkeypatch.setattr("circruns.stats.relabelling.engine.DRAWS_FOR_TWO", {})  # 999 draws are enough for 5%
    rng = np.random.default_rng(3)
    asked, false_alarms = [], []
    for _ in range(12):
        first, second = read_to(step, rng, size), read_to(step, rng, size)
        second[: size // 50] = read_to(0.1, rng, size // 50)
        asked.append(find_heaping(make_blocks(first, second, 360), DEGREES) is not None)
        false_alarms.append(runs_test(first, second).pvalue <= 0.05)
    assert (np.mean(asked) > 0.5) == is_asked
    assert (np.mean(false_alarms) > 0.3) == is_asked


def test_a_heap_on_two_points_may_be_a_real_preference():
    assert doubts(two("bearing", [0, 180] * 15, range(1, 360, 12))) == {}


def test_halfway_values_go_both_ways_and_the_rest_to_the_nearest():
    first, second = round_together(
        [np.full(2000, 5.0), np.array([4.9, 16, 357])], read_step("10", DEGREES), DEGREES
    )
    assert np.mean(first == 10) == pytest.approx(0.5, abs=0.04)
    assert (set(first), list(second % 360)) == ({0, 10}, [0, 20, 0])


@pytest.mark.parametrize("design", [{}, {"individual": ("bird",), "paired": True}])
def test_the_coin_is_blind_to_row_order_names_and_swapping(design):
    rng = np.random.default_rng(2)
    rows = [(group, bird, 5 * rng.integers(8)) for group in "ab" for bird in range(9) for _ in range(2)]
    turned = [(group, f"x{5 * bird % 9}", value) for group, bird, value in rows[::-1]]
    results = [
        compare(table("group,bird,bearing", version), design | {"round": "10"}).runs
        for version in (rows, turned)
    ]
    assert (results[0].runs_mean, results[0].pvalue) == pytest.approx(
        (results[1].runs_mean, results[1].pvalue)
    )


@pytest.mark.parametrize(
    ("typed", "scale", "size"),
    [
        ("22,5°", DEGREES, 22.5),
        ("15min", HOURS, 0.25),
        ("0.25", HOURS, 0.25),
        ("2 hours", HOURS, 2),
        ("30s", HOURS, 1 / 120),
        ("7", DATES, 7),
        ("a week", DATES, 7),
        ("0.1745", Scale("radians", math.tau), math.radians(10)),
    ],
)
def test_how_a_step_may_be_written(typed, scale, size):
    assert read_step(typed, scale).size == pytest.approx(size)


@pytest.mark.parametrize(
    ("typed", "scale", "cause"),
    [
        ("7", DEGREES, "does not divide"),
        ("360", DEGREES, "does not divide"),
        ("40", Scale(axial=True), "circle of 180°"),
        ("7min", HOURS, "does not divide"),
        ("30", DATES, "week, month"),
        ("15min", DEGREES, "no step for degrees"),
        ("-5", DEGREES, "no step"),
        ("", DEGREES, "no step"),
    ],
)
def test_steps_that_cannot_serve(typed, scale, cause):
    with pytest.raises(InputError, match=f"(?=.*{cause}).*Choose a step such as"):
        read_step(typed, scale)


@pytest.mark.parametrize("coarse", "abc")
def test_each_of_several_groups_is_set_against_the_rest_and_the_coarse_one_is_named(coarse):
    rng = np.random.default_rng(0)
    steps = dict.fromkeys("abc", 1) | {coarse: 10}
    rows = [(group, value) for group, step in steps.items() for value in read_to(step, rng)]
    [doubt] = explore(table("group,bearing", rows)).doubts
    assert doubt.question == "Round all to 10°?"
    assert f"100% of “{coarse}” lie on steps of 10°" in doubt.reason
    assert "of the other groups" in doubt.reason


def test_the_usual_steps_of_another_cycle_divide_it_into_at_least_eight():
    assert [step.size for step in usual_steps(Scale("custom", 50))] == pytest.approx([0.1, 0.2, 0.5, 1, 2, 5])


def test_an_even_spread_of_months_gives_each_its_share_of_the_days():
    first_days = np.array([0, 31, 60, 91])  # of January to April
    for even in (
        even_spread(np.arange(4) / 12, 40, Scale("month", 12)),
        even_spread(first_days / 366, 40, DATES),
    ):
        assert len(even.points) == 12
        assert even.shares[:3] == pytest.approx(np.array([31, 28.25, 31]) / 365.25)
