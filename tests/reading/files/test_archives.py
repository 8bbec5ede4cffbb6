"""Compressed files, and ZIP archives of tables."""

import bz2
import gzip
import lzma

import pytest

from circruns import InputError
from circruns.reading.files import limits
from tests.reading.samples import archive, dataset, groups, xlsx

TEXT = b"group,bearing\na,10\na,20\nb,200\nb,210\n"
PLAIN = {"a": [10, 20], "b": [200, 210]}
BOOK = xlsx({"s": [line.split(",") for line in TEXT.decode().split()]})
PACKED = {
    "gzip": gzip.compress(TEXT),
    "bzip2": bz2.compress(TEXT),
    "xz": lzma.compress(TEXT),
    "a workbook in a gzip": gzip.compress(BOOK),
    "a workbook in a ZIP": archive(**{"data.xlsx": BOOK}),
    "a gzip in a ZIP": archive(**{"data.csv.gz": gzip.compress(TEXT)}),
    "an export": archive(
        **{
            "README.txt": "Made in May",
            "x/cameras.csv": "id,lat\nC1,4.1\nC2,4.2\n",
            "x/images.csv": TEXT,
            "x/a.jpg": "\xff",
            "x/bad.xlsx": "PK\x03\x04",
        }
    ),
    "a file per sample": archive(a="bearing\n10\n20\n", b="bearing\n200\n210\n"),
}


@pytest.mark.parametrize("name", PACKED)
def test_packed_tables(name):
    assert groups(PACKED[name]) == PLAIN


def test_several_tables_in_a_zip_are_asked_about():
    content = archive(
        **{"one.csv": TEXT, "two.csv": TEXT.replace(b"bearing", b"angle").replace(b"10", b"15")}
    )
    assert [answer.choices for answer in dataset(content).roles.doubts[0].answers] == [
        {"sheet": "one.csv"},
        {"sheet": "two.csv"},
    ]
    assert groups(content, sheet="two.csv")["a"] == [15, 20]


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: archive(a=data),
        lambda data: archive(a=data[:600_000], b=data[600_000:]),
        lambda data: archive(a=TEXT, b=gzip.compress(data)),
    ],
)
def test_the_limit_holds_once_unpacked(pack, monkeypatch):
    monkeypatch.setattr(limits, "FILE_MEGABYTES", 1)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        dataset(pack(TEXT * 30_000))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(TEXT)[:-12], "damaged"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), r"write.csv\(get\(load\("),
        (lzma.compress(b"RDX2\nX\n"), "R data file"),
        (gzip.compress(b"X\n\0\0\0\3\0\4"), r"write.csv\(readRDS\("),
        (archive(**{"birds.rds": gzip.compress(b"X\n\0\0\0\2")}), "readRDS"),
        (gzip.compress(b"a.csv".ljust(257, b"\0") + b"ustar"), "unpacked first"),
        (archive(**{f"{number}.csv": TEXT for number in range(201)}), "over 200 tables"),
    ],
    ids=range(7),
)
def test_what_cannot_be_unpacked_says_what_to_do(content, message):
    with pytest.raises(InputError, match=message):
        dataset(content)
