"""Columns that are not circular, as numbers."""

import numpy as np
import pytest

from circruns.reading.positions.measurements import read_measurements
from circruns.recipe import Recipe
from tests.reading.samples import dataset


def measurements(cells, **choices):
    content = "\n".join(["bearing\tsize", *(f"100\t{cell}" for cell in cells)])
    table = dataset(content, values="bearing", group="", count="").table
    return list(read_measurements(table, "size", np.arange(len(cells)), Recipe(**choices)))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["12.5 g", "9g", "14", "lost"], [12.5, 9, 14, np.nan]),
        (["900 g", "1.2 kg"], [np.nan, np.nan]),
        (["950", "875", "1,234"], [950, 875, 1234]),
        (["2", "3", "1,234"], [2, 3, 1.234]),
        (["12", "15", "999"], [12, 15, np.nan]),
        (["850", "1200", "999"], [850, 1200, 999]),
        (["06:30", "18:15"], [6.5, 18.25]),
    ],
)
def test_units_thousands_and_codes(cells, expected):
    assert measurements(cells) == pytest.approx(expected, nan_ok=True)


def test_the_users_own_code_is_no_measurement():
    assert measurements(["12", "88"], missing=("88",)) == pytest.approx([12, np.nan], nan_ok=True)


def test_time_stamps_are_measured_in_days():
    first, second = measurements(["2024-02-28 06:00", "2024-03-01 18:00"])
    assert second - first == pytest.approx(2.5)
