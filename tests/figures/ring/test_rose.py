"""The sectors of a rose, and its petals."""

import math
from datetime import date, timedelta

import numpy as np
import pytest

from circruns.units import Scale
from tests.figures.cases import (
    DEGREES,
    circle_of,
    petals_of,
)

EVEN = {
    **{
        f"{step}°": (DEGREES, np.arange(0, 360, step)) for step in (1, 2, 5, 10, 15, 20, 22.5, 30, 45, 60, 90)
    },
    "16 points in whole degrees": (DEGREES, np.arange(0, 360, 22.5).round()),
    "middles of classes": (DEGREES, np.arange(10, 360, 20)),
    "axes": (Scale(axial=True), np.arange(0, 180, 10)),
    "radians": (Scale("radians", math.tau), np.radians(np.arange(0, 360, 10)).round(2)),
    **{
        f"{step} min": (Scale("hours", 24), [f"{m // 60}:{m % 60:02d}" for m in range(0, 1440, step)])
        for step in (5, 20, 60, 120, 180)
    },
    "months": (Scale("month", 12), range(1, 13)),
    "weekdays": (Scale("weekday", 7), range(1, 8)),
    "days": (Scale("date", 366), [date(2023, 1, 1) + timedelta(day) for day in range(365)]),
}


@pytest.mark.parametrize("sectors", [None, 7, 40])
@pytest.mark.parametrize("name", EVEN)
def test_even_data_give_equal_petals_whatever_the_samples_sizes(name, sectors):
    scale, values = EVEN[name]
    first, second = petals_of(circle_of(list(values) * 5, values, scale, sectors=sectors))
    assert np.append(first.lengths, second.lengths) == pytest.approx(first.lengths[0])


@pytest.mark.parametrize(
    ("scale", "values", "extent"),
    [
        (Scale("date", 366), ["2023-03-01", "2023-03-31"], "1 Mar to 31 Mar"),
        (Scale("hours", 24), ["06:00", "06:59"], "06:00 to 07:00"),
    ],
)
def test_a_month_or_an_hour_fills_one_petal(scale, values, extent):
    circle = circle_of(values, values, scale)
    rose = circle.roses[0]
    assert [rose.sectors.describe(sector, scale) for sector in np.flatnonzero(rose.petals.counts)] == [extent]


def test_petal_area_follows_the_share_and_a_sector_is_centred_on_zero():
    petals, other = petals_of(circle_of([355.3, 358, 2, 5, 90], [180], sectors=8))
    assert petals.counts.tolist() == [4, 0, 1, 0, 0, 0, 0, 0]
    assert petals.lengths[[0, 2]] ** 2 == pytest.approx(np.array([0.8, 0.2]) * other.lengths[4] ** 2)
