"""What files that are opened together are to each other."""

import pytest

from circruns.reading.dropped import relations
from tests.analysis.studies import table
from tests.reading.test_added_files import CONTROL, SHIFTED

RECORDS = table("station,date,time", [(f"S{n % 3}", f"2021-05-{n % 4 + 10}", f"{n}:30") for n in range(12)])
LATER = table("Time,Station,Date,notes", [(f"{n}:10", f"S{n % 3}", "2021-06-20", "") for n in range(9)])
STATIONS = table("station,date,habitat", [(f"S{n}", f"2021-04-{n + 13}", "ab"[n % 2]) for n in range(3)])


@pytest.mark.parametrize(
    ("contents", "records", "second"),
    [
        ([CONTROL, SHIFTED], [0, 1], None),
        (["bearing,a,b\n10,x,y\n20,x,z", "bearing,c,d\n10,x,y\n30,x,z"], [0, 1], None),
        ([STATIONS, RECORDS], [1], 0),
        ([RECORDS, STATIONS, LATER], [0, 2], 1),
        ([CONTROL, "mass,sex\n1,m\n2,f"], [0, 1], None),
    ],
)
def test_what_dropped_files_are_to_each_other(contents, records, second):
    found = relations([(f"{at}.csv", content.encode()) for at, content in enumerate(contents)])
    assert (found.records, found.second) == (records, second)
