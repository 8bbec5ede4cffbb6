"""Ranges, a second table, camera-trap packages and trials across columns."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import InputError, saved_study
from circruns.analysis.answering import attempt
from circruns.cli import main
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.words.design import preparation_sentences
from tests.analysis.studies import compare, doubts, table
from tests.reading.files import dataset, xlsx
from tests.reference import STUDIES

SHEET = table(
    "group,bearing,r,date,seen,a<b",
    [
        ("a", 1, "0.1", "30/04/2022", "2022-04-30 23:00", "x"),
        ("a", 2, "0.2", "01/05/2022", "2022-05-01 06:00", "y"),
        ("b", 3, "", "31/05/2022", "2022-05-31 18:30", "x"),
        ("b", 4, "10", "01/06/2023", "2023-06-01 19:00", "<5"),
    ],
)


def kept(*where):
    found = dataset(SHEET, values="bearing", group="", unit="degrees", where=where)
    return "".join(f"{value:.0f}" for value in found.values("bearing"))


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        (["r>=0.2"], "24"),
        (["r>0,1", "r<9"], "2"),
        (["r=10.0"], "4"),
        (["r!="], "124"),
        (["group!=a"], "34"),
        (["date>=2022-05-01", "date<=31/05/2022"], "23"),
        (["date>=1 May", "date<=1 June"], "234"),
        (["date=2022-05-31"], "3"),
        (["seen<=2022-05-31"], "123"),
        (["seen>2022-05-31 18:00"], "34"),
        (["seen>18:30"], "14"),
        (["date:month>=May", "date:month<=Jul", "date:year=2022"], "23"),
        (["date:month=Apr", "date:month=Jun"], "14"),
        (["a<b=x"], "13"),
        (["a<b=<5"], "4"),
    ],
)
def test_conditions(where, rows):
    assert kept(*where) == rows


@given(st.lists(st.integers(-50, 50), min_size=4, max_size=20), st.integers(0, 19))
def test_a_cut_makes_two_groups(heights, at):
    cut = heights[at % len(heights)]
    content = table("bearing,height", enumerate(heights))
    found = dataset(content, values="bearing", unit="degrees", group=f"height>{cut}", count="", header_row=1)
    sizes = {
        f"height > {cut}": sum(h > cut for h in heights),
        f"height ≤ {cut}": sum(h <= cut for h in heights),
    }
    assert found.sizes == {name: size for name, size in sizes.items() if size}


def test_each_condition_says_what_it_left_out():
    notes = dataset(SHEET, values="bearing", group="group", where=("r>=0.2",)).notes.all()
    assert "Keeping those where “r” is at least 0.2 left out 2 rows, 1 of them with no value." in notes


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("group>a", "holds text"),
        ("r>tall", "like 12.5"),
        ("date>soon", "like 2024"),
        ("r", "no condition"),
        ("q>1", "no column"),
    ],
)
def test_a_condition_that_cannot_serve(where, cause):
    with pytest.raises(InputError, match=cause):
        kept(where)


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
    [({}, "No column of “s.csv” matches"), ({"join_on": "cam=station"}, "Spell them alike")],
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


@pytest.mark.parametrize("header", ["Roll 1,Roll 2,Roll 3", "1,2,3", "heading_1,heading_2,heading_3"])
def test_trials_are_recognised_and_each_row_is_an_individual(header):
    content = table(
        f"treatment,{header}", [("ab"[at % 2], 40 * at, 40 * at + 5, 40 * at + 9) for at in range(8)]
    )
    assert doubts(content) == {"columns": {"trials": tuple(header.split(","))}}
    outcome = compare(content, recommended=True)
    assert (outcome.study.records, outcome.study.individuals) == ([12, 12], [4, 4])
    assert attempt(Reader(content.encode()), outcome.settled).outcome().study.records == [12, 12]
    assert compare(content, values=header.split(",")[0]).study.records == [4, 4]


def test_an_animal_with_two_rows_of_trials_is_asked_about():
    content = table("beetle,arena,x,y", [(f"B{at // 2}", "ab"[at % 2], 20 * at, 21 * at) for at in range(12)])
    assert doubts(content, trials=("x", "y"), group="arena")["repeats"] == {"individual": ("beetle",)}
