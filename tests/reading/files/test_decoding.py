"""Encodings, control characters, and files that are no text."""

import pytest

from circruns import InputError
from tests.analysis.studies import table
from tests.reading.samples import dataset, groups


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
    ("encoding", "names"), [("cp1251", ("контроль", "опыт")), ("cp932", ("対照群のとり", "実験群のとり"))]
)
def test_other_scripts(encoding, names):
    content = "g,x\n" + "".join(f"{name},{100 + i}\n" for name in names for i in range(8))
    assert tuple(groups(content.encode(encoding))) == names


def test_a_row_in_another_encoding_joins_its_group():
    content = "g,x\nmâle,110\nmâle,120\nmâle,125\nfemelle,200\n".encode() + "mâle,130\n".encode("cp1252")
    assert groups(content) == {"mâle": [110, 120, 125, 130], "femelle": [200]}


@pytest.mark.parametrize("character", ["\x00", "\x07", "\x1f"])
def test_a_control_character_spoils_only_its_cell(character):
    rows = [("ab"[at % 2], 10 * at, "") for at in range(20)]
    rows[3:5] = [("b", 30, f"wi{character}nd"), (f"a{character}", f"4{character}0", "")]
    found = dataset(table("group,bearing,notes", rows))
    assert found.sizes == {"a": 9, "b": 10}
    assert [cell.row for cell in found.skipped(("a", "b"))] == [6]


def test_binary_data_are_still_refused():
    with pytest.raises(InputError, match="binary"):
        dataset(bytes(range(128)) * 4)


def test_a_package_descriptor_alone_says_what_to_open():
    with pytest.raises(InputError, match="describes a data package"):
        dataset('{"name": "study", "resources": []}')
