"""Joining a table of stations or animals to the records."""

import pytest

from circruns import InputError, saved_study
from circruns.cli import main
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.words.design import preparation_sentences
from tests.analysis.studies import table
from tests.reading.samples import dataset, xlsx
from tests.reference import STUDIES

RECORDS = table("cam,time", [(f"S{at % 5}", f"{at}:15") for at in range(20)]).encode()


def with_stations(header, rows, **choices):
    reader = Reader(RECORDS, {"s.csv": table(header, rows).encode()})
    return reader.dataset(Recipe(join="s.csv", **{"group": "habitat"} | choices))


def test_the_key_is_found_from_the_cells_and_no_row_is_added_or_lost():
    rows = [
        (9, "s 0", "wood"),
        (8, "S1", "wood"),
        (8, "S1", "wood"),
        (7, "S2", "field"),
        (6, "S3", "field"),
        (5, "S7", "bog"),
    ]
    found = with_stations("height,Station name,habitat", rows)
    assert (found.sizes, len(found.table.rows), found.settled.join_on) == (
        {"wood": 8, "field": 8},
        20,
        "cam=Station name",
    )
    assert "4 rows found no match in “s.csv”: “S4”." in found.notes.guesses
    assert any("joined" in sentence for sentence in preparation_sentences(found))


def test_keys_that_differ_in_case_alone_may_be_two_stations():
    rows = [("s0", "bog"), ("S0", "wood"), ("s1", "field"), ("S2", "field")]
    assert with_stations("cam,habitat", rows).sizes == {"wood": 4, "field": 8}
    with pytest.raises(InputError, match="more than once"):
        with_stations("cam,habitat", [*rows, ("s 1", "wood")])


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({}, "No column of “s.csv” matches"),
        ({"join_on": "cam=station"}, "Spell them alike"),
        ({"join_on": "cam"}, "“s.csv” has no column “cam”"),
    ],
)
def test_a_join_that_matches_nothing(choices, cause):
    with pytest.raises(InputError, match=cause):
        with_stations("station,habitat", [("K1", "wood"), ("K2", "field")], **choices)


def test_another_sheet_can_be_the_second_table():
    stations = [("cam", "habitat", "aspect"), *((f"S{n}", "ab"[n % 2], 40 * n) for n in range(9))]
    book = xlsx(
        {"stations": stations, "records": [line.split(",") for line in RECORDS.decode().splitlines()]}
    )
    found = dataset(book, join="stations", group="habitat")
    assert (found.roles.values, found.sizes) == ("time", {"a": 12, "b": 8})


@pytest.mark.parametrize("is_a_sheet", [False, True])
def test_an_edit_of_the_second_table_holds_for_each_record_of_its_row_and_only_while_it_is_joined(is_a_sheet):
    records = [("cam", "time"), *((cam, f"0{hour}:00") for hour, cam in enumerate("AAABBCC"))]
    stations = [("cam", "habitat"), ("A", "wood"), ("B", "wood"), ("C", "field")]
    reader = (
        Reader(xlsx({"records": records, "st": stations}))
        if is_a_sheet
        else Reader(xlsx({"records": records}), {"st": xlsx({"Sheet1": stations})})
    )
    edit = ("st!3:habitat=field",)
    found = reader.dataset(Recipe(join="st", group="habitat", edit=edit))
    assert (found.sizes, found.settled.edit) == ({"wood": 3, "field": 4}, edit)
    assert "Edited: “wood” in “st”, row 3 of “habitat” was changed to “field”." in found.notes.facts
    assert reader.dataset(Recipe(sheet="records", group="cam", edit=edit)).settled.edit == ()


def test_a_saved_study_holds_both_files(tmp_path, capsys):
    study, flags = str(tmp_path / "s.circruns"), ["--group", "habitat", "--json"]
    main(
        [
            "test",
            str(STUDIES / "detections.csv"),
            "--join",
            str(STUDIES / "stations.csv"),
            *flags,
            "--save",
            study,
        ]
    )
    first = capsys.readouterr().out
    assert main(["test", study, "--json"]) == 0
    assert capsys.readouterr().out == first
    assert saved_study.opened((tmp_path / "s.circruns").read_bytes()).others == {
        "stations.csv": (STUDIES / "stations.csv").read_bytes()
    }
