"""Random samples, written in random dialects, must be read back as they were."""

import csv
import datetime
import io
import random
from itertools import zip_longest

import pytest

from tests.reading.files import dataset, groups

LABELS = [("control", "treated"), ("Männchen", "Weibchen"), ("site A", "site B"), ("wild, old", "bred")]
POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]


def bearing(rng, mark):
    value = rng.randrange(300, 3600) / 10
    return f"{value}".replace(".", mark), value


def marked_bearing(rng, _):
    degrees, minutes = rng.randrange(360), rng.randrange(60)
    return f"{degrees}°{minutes}'", degrees + minutes / 60


def clock(rng, _):
    moment = datetime.time(rng.randrange(24), rng.randrange(60))
    return moment.strftime(rng.choice(["%H:%M", "%H:%M:%S", "%I:%M %p"])), moment.hour + moment.minute / 60


def day(rng, _):
    date = datetime.date(2020, 1, 1) + datetime.timedelta(rng.randrange(1500))
    return date.strftime(rng.choice(["%Y-%m-%d", "%d %b %Y"])), date.replace(
        year=2020
    ).timetuple().tm_yday - 1


def point(rng, _):
    index = rng.randrange(8)
    return POINTS[index], 45 * index


@pytest.mark.parametrize("seed", range(400))
def test_round_trip(seed):
    rng = random.Random(seed)
    write, mark, names = (
        rng.choice([bearing, marked_bearing, clock, day, point]),
        rng.choice(".,"),
        rng.choice(LABELS),
    )
    samples = {name: [write(rng, mark) for _ in range(rng.randrange(4, 15))] for name in names}
    if rng.random() < 0.4:
        rows = [names, *zip_longest(*([text for text, _ in s] for s in samples.values()), fillvalue="")]
    else:
        body = [(name, text) for name, sample in samples.items() for text, _ in sample]
        rows = [rng.choice([("group", "value"), ("who", "what")]), *body]
        if rng.random() < 0.5:
            rows = [(index or "id", *row[::-1]) for index, row in enumerate(rows)]
    out = io.StringIO()
    dialect = {"delimiter": rng.choice(",;\t|"), "lineterminator": rng.choice(["\n", "\r\n", "\r"])}
    above = rng.choice([[], [["Field notes"]], [["# exported"], []]])
    csv.writer(out, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), **dialect).writerows(above + rows)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman"])

    found = dataset(out.getvalue().encode(encoding))
    assert found.names == list(names)
    for name, sample in samples.items():
        assert found.values(name) == pytest.approx([value for _, value in sample])


@pytest.mark.parametrize(
    ("encoding", "names"), [("cp1251", ("контроль", "опыт")), ("cp932", ("対照群のとり", "実験群のとり"))]
)
def test_other_scripts(encoding, names):
    content = "g,x\n" + "".join(f"{name},{100 + i}\n" for name in names for i in range(8))
    assert tuple(groups(content.encode(encoding))) == names


def test_a_row_in_another_encoding_joins_its_group():
    content = "g,x\nmâle,110\nmâle,120\nmâle,125\nfemelle,200\n".encode() + "mâle,130\n".encode("cp1252")
    assert groups(content) == {"mâle": [110, 120, 125, 130], "femelle": [200]}
