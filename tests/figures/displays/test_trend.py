"""The values against a measurement."""

from datetime import date, datetime, timedelta

import pytest

from circruns.markup import bare
from tests.reporting.cases import exports

START = datetime(2024, 3, 1, 6)


def axis_of(tmp_path, step, form):
    rows = [f"{'ab'[row % 2]},{row * 37 % 360},{START + row * step:{form}}" for row in range(40)]
    (tmp_path / "d.csv").write_text("\n".join(["group,bearing,when", *rows]))
    flags = "--values=bearing", "--group=group", "--allow-for=when", "--no-individual", "--thin=0"
    return exports("test", tmp_path / "d.csv", *flags).paper.figure("trend").content.axes.x


@pytest.mark.parametrize(("days", "form"), [(1, "{0.day} {0:%b}"), (20, "{0:%b %Y}")])
def test_a_tick_names_the_date_at_which_it_stands(tmp_path, days, form):
    ticks = axis_of(tmp_path, timedelta(days=days), "%Y-%m-%d").ticks
    assert len(ticks) > 2
    for place, label in ticks:
        assert bare(label) == form.format(date.fromordinal(int(place)))


@pytest.mark.parametrize(("form", "hours_to_a_unit"), [("%H:%M", 1), ("%Y-%m-%d %H:%M", 24)])
def test_within_one_day_the_ticks_are_times(tmp_path, form, hours_to_a_unit):
    ticks = axis_of(tmp_path, timedelta(minutes=15), form).ticks
    assert len(ticks) > 2
    for place, label in ticks:
        minutes = round(60 * hours_to_a_unit * place) % 1440
        assert label == f"{minutes // 60:02}:{minutes % 60:02}"
