import contextlib

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from circruns import InputError
from circruns.reading.files import limits
from tests.analysis.studies import compare
from tests.reading.files import archive, column, dataset, groups, ods, xls, xlsx
from tests.reference import DATA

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
    with contextlib.suppress(InputError):
        blocks = compare(content, **options).tests.blocks
        assert min(blocks.n1, blocks.n2) > 0
        assert ((blocks.fractions >= 0) & (blocks.fractions < 1)).all()


PIECES = [
    *"\n\n\n,,;\t \"#:-./°'=",
    "a",
    "b",
    "group",
    "time",
    "count",
    "hour",
    "minute",
    "month",
    "day",
    "date",
]
PIECES += [
    "0",
    "1",
    "12",
    "350",
    "2024",
    "1e99",
    "N",
    "pm",
    "Jan",
    "NA",
    "π",
    "²",
    "٣",
    "-999",
    "(h)",
    "Total",
]
UNITS = st.sampled_from([None, None, None, "degrees", "hours", "date", "month", "weekday", "radians"])


@settings(max_examples=300)
@given(st.binary(max_size=200))
def test_arbitrary_bytes(content):
    result_or_refusal(content)


@settings(max_examples=600)
@example(["Trial,3\nfox,340,350,10\nhare,100,120,140"], None)
@given(st.lists(st.sampled_from(PIECES), max_size=50), UNITS)
def test_arbitrary_table_like_text(pieces, unit):
    result_or_refusal("".join(pieces), unit=unit)


@settings(max_examples=600)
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
