"""Values that are measured from a column or a typed value."""

import pytest

from circruns.errors import Question
from tests.reading.samples import dataset


def read(headers, cells, **options):
    values, reference = headers.split(",")
    content = f"group,{headers}\na,{cells}\nb,{cells}\n"
    return dataset(content, values=values, group="group", **{"relative_to": reference} | options)


@pytest.mark.parametrize(
    ("headers", "cells", "options", "expected"),
    [
        ("bearing_deg,home_rad", "100,1.5708", {}, 10),
        ("bearing_rad,home_deg", "2.5708,90", {}, 1),
        ("bearing_rad,sunset (°)", "1.0873,5", {}, 1),
        ("bearing_rad,home", "2.5708,90", {}, 1),
        ("bearing_rad,home", "2.5,1.5", {}, 1),
        ("bearing,home_mils", "100,1600", {}, 10),
        ("bearing_gon,home_deg", "110,90", {}, 10),
        ("bearing,declination", "100,3.5", {}, 96.5),
        ("bearing,home_deg", "100,90", {"period": 180}, 10),
        ("bearing_rad,home_rad", "100,90", {"unit": "degrees"}, 10),
        ("time,sunset_rad", "19:00,4.7124", {}, 1),
        ("time_rad,sunset", "5.7124,18:00", {}, 1),
        ("time,sunset", "21:00,1930", {}, 1.5),
        ("time,sunset", "21.75,1930", {}, 2.25),
        ("time,sunset", "2100,19.5", {}, 1.5),
        ("time,sunset", "2100,1930", {}, 1.5),
        ("time,sunset", "21:00,0.75", {}, 3),
        ("time,sunset", "21.30,19.30", {"clock": "h.mm"}, 2),
        ("time,sunset", "1260,1140", {"clock": "minutes", "unit": "hours"}, 2),
        ("time,sunset", "21:00,1170", {"clock": "minutes"}, 1.5),
        ("time,sunset", "21:00,x", {"relative_to": "1930"}, 1.5),
    ],
)
def test_a_reference_has_its_own_unit_and_notation(headers, cells, options, expected):
    found = read(headers, cells, **options)
    assert list(found.values("a")) == pytest.approx([expected], abs=1e-3)
    assert list(read(headers, cells, **_repeated(found)).values("a")) == list(found.values("a"))


def _repeated(found):
    return {name: getattr(found.settled, name) for name in ("unit", "period", "clock", "relative_to")}


def test_an_unclear_clock_is_asked_for():
    with pytest.raises(Question, match="1170"):
        read("time,sunset", "21:00,1170")
