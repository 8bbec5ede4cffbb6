"""The whole reader: random samples are read back as written, and bad input gets its cause."""

import contextlib
import csv
import datetime
import io
import random
from itertools import zip_longest

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from circruns import InputError
from circruns.reading.files import limits
from tests.analysis.studies import compare
from tests.reading.samples import archive, column, dataset, groups, ods, xls, xlsx
from tests.reference import DATA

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
    day_of_leap_year = date.replace(year=2020).timetuple().tm_yday
    return date.strftime(rng.choice(["%Y-%m-%d", "%d %b %Y"])), day_of_leap_year - 1


def point(rng, _):
    index = rng.randrange(8)
    return POINTS[index], 45 * index


@pytest.mark.parametrize("seed", range(250))
def test_round_trip(seed):
    rng = random.Random(seed)
    write = rng.choice([bearing, marked_bearing, clock, day, point])
    mark = rng.choice(".,")
    names = rng.choice(LABELS)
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


def test_choosing_columns_groups_and_rows():
    content = "site,sex,before,after\nx,m,10,50\nx,f,20,60\ny,m,30,70\ny,f,40,80\nz,f,45,85\n"
    assert groups(content, samples=("after", "before"))["after"] == [50, 60, 70, 80, 85]
    assert groups(content, values="after", samples=("Y", "x")) == {"y": [70, 80], "x": [50, 60]}
    where = ("site=x", "site=z")
    assert groups(content, values="before", group="sex", where=where) == {"m": [10], "f": [20, 45]}
    assert groups(content, values="before", group="site", where=("site=y", "site=z")) == {
        "y": [30, 40],
        "z": [45],
    }


GOOD = "group,bearing\na,10\na,20\nb,200\nb,210\n"
SHEET = {"s": [line.split(",") for line in GOOD.split()]}
BAD = {
    "empty": (b"", "empty"),
    "blank lines": (b" \r\n\n", "empty"),
    "only separators": (b",,\n,,\n", "empty"),
    "header alone": (b"group,bearing\n", "no rows"),
    "one group": (b"group,bearing\na,1\na,2\n", "two samples"),
    "one column": (b"bearing\n10\n20\n", "two samples"),
    "no values": (b"a,b\nfox,red\nhare,brown\n", "No column holds"),
    "row numbers beside unreadable values": (
        b"ID,g,t\n1,a,4~x\n2,a,5~x\n3,b,6~x\n4,b,7~x\n",
        "such as “4~x”",
    ),
    "PDF": (b"%PDF-1.7\n1 0 obj", "PDF"),
    "PNG": (b"\x89PNG\r\n\x1a\n\0\0", "picture"),
    "JPEG": (b"\xff\xd8\xff\xe0", "picture"),
    "web page": (b"<!DOCTYPE html><table>", "web page"),
    "binary": (bytes(range(256)), "binary"),
    "archive": (archive(**{"photo.jpg": "1"}), "ZIP"),
    "cut XLSX": (xlsx(SHEET)[:2000], "damaged"),
    "cut XLS": (xls(SHEET)[:1500], "damaged"),
    "protected": (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    "negative count": (b"g,angle,count\na,10,2\nb,20,-1\n", "row 3 .* negative"),
    "fractional count": (b"g,angle,count\na,10,2.5\nb,20,1\n", "row 2 .* fractional"),
    "thousands or not": (b"g;angle;count\na;10;1.000\nb;20;1\n", "decimal mark"),
    "too many counted": (b"g,angle,count\na,10,5000000\nb,20,1\n", "5,000,000"),
    "vast count": (b"g,angle,count\na,10,1e30\nb,20,1\n", "5,000,000"),
    "unclosed quote": (GOOD.replace("a,20", 'a,"20').encode(), "quotation mark"),
    "unclosed quote in a label": (GOOD.replace("b,200", '"b,200').encode(), "quotation mark"),
    "unquoted decimal commas": (b"group,bearing\na,10,5\na,20,5\nb,200,5\nb,210,25\n", "Decimal commas"),
    "much unreadable": (column("bearing", ["10", "2o", "3o", "40"]).encode(), "2 of the 4"),
    "too wide": (b"1," * 2001 + b"\n" + (b"1," * 2001 + b"\n") * 60, "2,000 columns"),
    "far-off XLSX cell": (xlsx({"s": [*SHEET["s"], *[[]] * 40_000, {"ZZ": 1}, {"ALL": 1}]}), "stray"),
    "repeated ODS rows": (ods({"s": [["a", "b"], [1] * 40]}, repeat_last_row={"s": 1_000_000}), "stray"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_files_get_their_cause(name):
    content, cause = BAD[name]
    with pytest.raises(InputError, match=cause):
        groups(content)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"values": "x"}, "no column “x”"),
        ({"samples": ("a", "z")}, "no sample “z”"),
        ({"samples": ("a", "A")}, "different"),
        ({"values": "group", "group": "group"}, "two purposes"),
        ({"sheet": "x"}, "no sheets"),
        ({"where": ("group=z",)}, "No row has"),
        ({"period": -1}, "positive"),
        ({"header_row": 99}, "cannot be the header"),
        ({"encoding": "nonsense"}, "not readable"),
    ],
)
def test_bad_choices_get_their_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        groups(GOOD, **options)


def test_size_limits():
    with pytest.raises(InputError, match="100 MB"):
        dataset(bytes(100 * limits.MEGABYTE + 1))
    with pytest.raises(InputError, match="250 MB"):
        dataset(archive(**{"xl/workbook.xml": bytes(250 * limits.MEGABYTE + 1)}))
    assert len(dataset("g,angle,count\na,10,4999999\nb,20,1\n").values("a")) == 4_999_999


def result_or_refusal(content, **options):
    """Let the file be refused with a message, or give two samples on the circle. Nothing else may happen."""
    with contextlib.suppress(InputError):
        blocks = compare(content, **options).tests.blocks
        assert min(blocks.n1, blocks.n2) > 0
        assert ((blocks.fractions >= 0) & (blocks.fractions < 1)).all()


PIECES = [
    *"\n\n\n,,;\t \"#:-./°'=",
    *("a", "b", "group", "time", "count", "hour", "minute", "month", "day", "date"),
    *("0", "1", "12", "350", "2024", "1e99", "N", "pm", "Jan", "NA", "π", "²", "٣", "-999", "(h)", "Total"),
]
UNITS = st.sampled_from([None, None, None, "degrees", "hours", "date", "month", "weekday", "radians"])


@settings(max_examples=100)
@given(st.binary(max_size=200))
def test_arbitrary_bytes(content):
    result_or_refusal(content)


@settings(max_examples=250)
@example(["Trial,3\nfox,340,350,10\nhare,100,120,140"], None)
@given(st.lists(st.sampled_from(PIECES), max_size=50), UNITS)
def test_arbitrary_table_like_text(pieces, unit):
    result_or_refusal("".join(pieces), unit=unit)


@settings(max_examples=250)
@given(
    st.sampled_from(
        [path.read_bytes() for path in sorted(DATA.iterdir()) if path.suffix not in ("", ".json")]
    ),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 5), st.sampled_from(PIECES)), max_size=4),
    UNITS,
)
def test_damaged_real_files(content, edits, unit):
    for where, length, piece in edits:
        at = int(where * len(content))
        content = content[:at] + piece.encode() + content[at + length :]
    result_or_refusal(content, unit=unit)
