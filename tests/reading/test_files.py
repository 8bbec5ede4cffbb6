import bz2
import gzip
import lzma

import pytest

from circruns import InputError
from circruns.reading.files import limits
from tests.reading.files import archive, dataset, groups, xlsx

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
    ],
    ids=range(6),
)
def test_what_cannot_be_unpacked_says_what_to_do(content, message):
    with pytest.raises(InputError, match=message):
        dataset(content)


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        ("cp1252", ("Møn (øst)", "Rügen")),
        ("cp1252", ("Åland", "forêt")),
        ("cp1250", ("Třeboň", "Šumava")),
        ("cp1250", ("Łódź", "Białowieża")),
        ("cp1250", ("Győr", "Pécs és Tőzeg")),
        ("cp1251", ("самцы", "самки")),
        ("cp932", ("雄", "雌")),
        ("cp932", ("対照群", "ハト")),
        ("gb18030", ("雄", "雌")),
        ("big5", ("對照", "處理")),
        ("cp949", ("수컷", "암컷")),
        ("cp850", ("Männchen", "Weibchen")),
        ("mac_roman", ("Männchen", "forêt")),
    ],
)
def test_legacy_encodings_with_degree_signs(encoding, labels):
    text = "site,bearing\n" + "".join(f"{label},{value}°\n" for label in labels for value in (10, 200))
    found = groups(text.encode(encoding))
    assert list(found.values()) == [[10, 200]] * 2
    assert tuple(found) == labels or "Győr" in labels  # ő is õ in Western Europe, and nothing tells which


def test_the_encoding_is_named_as_the_suspect():
    with pytest.raises(InputError, match="encoding is the suspect"):
        groups("site,bearing\na,10°\na,20°\nb,200°\nb,210°\n".encode("koi8-r"))


@pytest.mark.parametrize(
    "rows",
    [
        'a,10,"big\na,20,tail 5"\n',
        '"a,10,x\na",20,y\n',
        'a,10,"\na,20,"\n',
        'a,"10,x\na,20,y"\n',
    ],
)
def test_a_stray_quote_swallows_no_row(rows):
    with pytest.raises(InputError, match=r"quotation mark .* row 2"):
        dataset(f"group,bearing,note\n{rows}b,200,ok\nb,210,ok\nb,220,ok\n")


def test_a_note_of_two_lines_with_commas_is_read_and_pointed_out():
    found = dataset('group,bearing,note\na,10,"wet, cold\nand windy, too"\na,20,\nb,200,\nb,210,\n')
    assert (list(found.values("a")), "row 2 runs over" in found.notes.guesses[0]) == ([10, 20], True)


@pytest.mark.parametrize(
    "cell",
    [
        "c(151.8, 151.9, \n153.5, -53.5\n)",
        "c(1, 2, 3, 4, 5,\n6, 7, 8, 9, 10,\n11, 12, 13)",
        "list(c(1, 2), c(3,\n4, 5, 6))",
        "[[1, 2],\n[3, 4],\n[5, 6]]",
        "seen at\n12, 14",
    ],
)
def test_a_list_of_numbers_on_several_lines_is_one_cell(cell):
    rows = "".join(f'{row},"{cell}"\n' for row in ("a,10", "a,20", "b,200", "b,210"))
    found = dataset(f"group,bearing,track\n{rows}")
    assert (list(found.values("a")), list(found.values("b"))) == ([10, 20], [200, 210])
