"""A file for each group, site or season, stacked into one table."""

import gzip
import json

import numpy as np
import pytest

from circruns import InputError, saved_study
from circruns.analysis.answering import attempt
from circruns.cli import main
from circruns.errors import Question
from circruns.reading.files import limits
from circruns.reporting.outputs.command import command_words
from circruns.units import MONTHS
from circruns.work import Work
from tests.analysis.studies import table
from tests.reading.samples import archive, dataset, xlsx

CONTROL = "bearing,bird\n10,a\n20,b\n30,c"
SHIFTED = "Notes,BIRD,Bearing\n,d,110\nwet,e,1O0\n,f,130\n,g,140"


def work_of(files):
    """Open the first of the named files, and add the others."""
    as_bytes = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
    first, *others = as_bytes.items()
    return Work(*first).adding(others)


def stacked(files, **choices):
    work = work_of(files)
    return work.reader().dataset(work.choosing(**choices).recipe)


def values(found):
    return {name: list(found.values(name)) for name in found.names}


def test_columns_are_matched_by_name_and_skipped_cells_name_their_file():
    found = stacked({"control.csv": CONTROL, "shifted.tsv.gz": gzip.compress(SHIFTED.encode())})
    assert values(found) == {"control": [10, 20, 30], "shifted": [110, 130, 140]}
    [cell] = found.skipped(("control", "shifted"))
    assert (cell.file, cell.row, cell.value) == ("shifted.tsv.gz", 3, "1O0")
    assert "“Notes” is missing from “control.csv”, and so blank in those rows." in found.notes.guesses


@pytest.mark.parametrize("seed", range(10))
def test_a_table_cut_into_files_reads_as_the_whole(seed):
    rng = np.random.default_rng(seed)
    rows = np.array([("ab"[at % 2], rng.integers(360), f"B{at // 3}") for at in range(40)])
    header, files = np.array(["treatment", "heading", "bird"]), {}
    for number, piece in enumerate(np.split(rows, np.sort(rng.choice(range(4, 37, 4), 3, replace=False)))):
        order = rng.permutation(3)
        names = ",".join(header[order])
        files[f"{number}.csv"] = table(names.upper() if number % 2 else names, piece[:, order].tolist())
    expected = {group: [float(row[1]) for row in rows if row[0] == group] for group in "ab"}
    assert values(stacked(files, values="heading", group="treatment")) == expected
    assert values(dataset(archive(**files), values="heading", group="treatment")) == expected


def test_the_column_of_files_gives_way_to_the_users_own():
    files = {f"{name}.csv": f"file,bearing\nx.jpg,{at}\ny.jpg,{at + 5}" for at, name in enumerate("ab")}
    assert stacked(files).roles.group == "file 2"


def test_a_file_for_each_animal_is_asked_about_as_an_id():
    files = {
        f"bird{n}.csv": table("sky,bearing", [("ab"[n % 2], 25 * n + k) for k in range(5)]) for n in range(12)
    }
    work = work_of(files).choosing(recommended=True)
    study = attempt(work.reader(), work.recipe).outcome().study
    assert (study.names, study.individuals) == (("a", "b"), [6, 6])


def test_a_file_for_each_site_is_asked_about_as_a_second_factor():
    def site(mean, sizes):
        return table(
            "treatment,bearing",
            [(name, mean + 3 * k) for name, n in zip("ab", sizes, strict=True) for k in range(n)],
        )

    work = work_of({"north.csv": site(20, (20, 5)), "south.csv": site(200, (5, 20))})
    work = work.choosing(group="treatment", recommended=True)
    assert attempt(work.reader(), work.recipe).outcome().settled.within == "file"


def test_files_of_one_name_are_both_kept():
    work = Work("data.csv", b"bearing\n1\n2").adding([("data.csv", b"bearing\n3\n4")])
    assert work.reader().dataset(work.recipe).names == ["data", "data (2)"]


def test_an_edit_names_its_file():
    edits = ("shifted.csv!3:bearing=120", "2:bearing=11", "control.csv!3:bearing=21")
    found = stacked({"control.csv": CONTROL, "shifted.csv": SHIFTED}, edit=edits)
    assert values(found) == {"control": [11, 21, 30], "shifted": [110, 120, 130, 140]}
    assert "Edited: “10” in “control.csv”, row 2 of “bearing” was changed to “11”." in found.notes.facts


def test_a_file_that_lacks_the_values_is_asked_about():
    files = {"a.csv": CONTROL, "b.csv": "bird,heading\nd,100\ne,110\nf,120"}
    with pytest.raises(Question, match="“bearing” is missing from “b") as raised:
        stacked(files, values="bearing")
    [edits] = raised.value.mendings.values()
    assert values(stacked(files, values="bearing", edit=edits))["b"] == [100, 110, 120]
    assert stacked(files, values="bearing", group="", where=("file=a",)).sizes == {"bearing": 3}


def test_a_file_that_lacks_the_counts_is_asked_about():
    files = {"a.csv": "month,count\nJan,2\nFeb,3\nMar,1", "b.csv": "month,n\nJan,4\nFeb,5\nMar,1"}
    with pytest.raises(Question, match="“count” is missing") as raised:
        stacked(files, count="count")
    [edits] = raised.value.mendings.values()
    assert stacked(files, count="count", edit=edits).sizes == {"a": 6, "b": 10}


def test_tallies_with_a_column_for_each_sample_stay_tallies():
    files = {
        f"{n}.csv": table(
            "month,male,female", [(month, at % 3 + n, at % 2) for at, month in enumerate(MONTHS)]
        )
        for n in (0, 1)
    }
    assert stacked(files).sizes == {"male": 12 + 24, "female": 12}


def test_dates_that_only_another_file_settles_are_pointed_out():
    files = {"a.csv": "date\n13/04/2021\n20/04/2021", "b.csv": "date\n04/02/2021\n05/06/2021"}
    assert any("dates of “b.csv” could have the day or" in guess for guess in stacked(files).notes.guesses)


def test_nothing_is_carried_from_one_file_into_the_next():
    first = table("site,bearing", [("north", 10), ("north", 15), ("south", 20), ("south", 25)])
    files = {"a.csv": first, "b.csv": table("bearing", [[30 + at] for at in range(8)])}
    assert stacked(files, group="site").sizes == {"north": 2, "south": 2}
    assert stacked(files, group="site", blank_groups="fill").sizes == {"north": 2, "south": 2}


def test_each_file_may_end_in_a_mean():
    files = {
        f"{n}.csv": table("bird,bearing", [*((f"b{k}", n + k) for k in range(12)), ("Mean", 99)])
        for n in (1, 2)
    }
    assert stacked(files).sizes == {"1": 12, "2": 12}


def test_each_tally_may_end_in_its_totals():
    def tally(extra):
        rows = [(f"P{at}", 1, extra, 2) for at in range(6)]
        return table("plant,Jan,Feb,Mar", [*rows, ("Total", 6, 6 * extra, 12)])

    assert stacked({"wet.csv": tally(1), "dry.csv": tally(0)}, group="file").sizes == {"wet": 24, "dry": 18}


def test_rows_of_trials_in_two_files_are_different_individuals():
    files = {
        f"{n}.csv": table("sky,trial 1,trial 2", [("ab"[at % 2], n + at, n + 2 * at) for at in range(6)])
        for n in (10, 90)
    }
    work = work_of(files).choosing(group="sky", recommended=True)
    assert attempt(work.reader(), work.recipe).outcome().study.individuals == [6, 6]


def test_files_with_a_column_for_each_sample():
    files = {"may.csv": "forest,meadow\n10,100\n20,\n30,", "june.csv": "meadow,forest\n110,40\n120,"}
    found = stacked(files)
    assert values(found) == {"forest": [10, 20, 30, 40], "meadow": [100, 110, 120]}
    assert found.skipped_count(("forest", "meadow")) == 0


def test_files_of_one_list_each():
    files = {"a.txt": "10, 20, 30, 40", "b.txt": "50, 60, 70"}
    assert stacked(files, layout="long").sizes == {"a": 4, "b": 3}


def test_workbooks_give_their_matching_sheets():
    def book(sheet, start):
        return xlsx(
            {"About": [["Notes"], ["none"]], sheet: [["bearing"], *([start + at] for at in range(8))]}
        )

    found = stacked(
        {"a.xlsx": book("Data", 10), "b.xlsx": book("June", 100)}, edit=("b.xlsx: June!2:bearing=5",)
    )
    assert (found.sizes, found.values("b")[0]) == ({"a": 8, "b": 8}, 5)


def test_each_added_archive_gives_all_its_tables():
    packed = archive(**{"may.csv": "bearing,bird\n100,d\n110,e", "june.csv": "bearing,bird\n120,f"})
    found = stacked({"a.csv": CONTROL, "b.zip": packed}, group="file")
    assert values(found) == {"a": [10, 20, 30], "b": [100, 110, 120]}
    assert found.table.row_name(5) == "row 2 of “b.zip: june.csv”"


def test_a_second_table_joins_all_the_files():
    birds = table("bird,sex", list(zip("abcdefg", "mfmfmfm", strict=True))).encode()
    work = work_of({"a.csv": CONTROL, "b.csv": SHIFTED}).joining("birds.csv", birds).choosing(group="sex")
    assert work.reader().dataset(work.recipe).sizes == {"m": 3, "f": 3}


def test_a_file_in_another_unit_is_pointed_out():
    files = {
        "a.csv": table("angle", [[40 * n] for n in range(9)]),
        "b.csv": table("angle", [[0.7 * n] for n in range(8)]),
    }
    assert any("“b.csv” are small enough to be radians" in guess for guess in stacked(files).notes.guesses)


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("heading,sex\n1,m\n2,f", "“b.csv” has no column in common with “a.csv”"),
        (CONTROL, "“b.csv” holds the same rows as “a.csv”"),
        ("Bird;Bearing\na;10\nb;20\nc;30", "the same rows"),
        ("%PDF-1.4", "“b.csv” was not read. This file is a PDF"),
        ("bearing,bird", "“b.csv” was not read. There are no rows"),
    ],
)
def test_files_that_cannot_be_stacked(second, cause):
    with pytest.raises(InputError, match=cause):
        stacked({"a.csv": CONTROL, "b.csv": second})


def test_the_limits_hold_for_all_the_files_together(monkeypatch):
    files = {f"{n}.csv": f"bearing\n{n}\n{n + 1}" for n in range(200)}
    assert sum(stacked(files).sizes.values()) == 400
    assert (
        len(saved_study.opened(saved_study.saved(work_of(files).joining("s.csv", b"a,b\n1,2"))).files) == 201
    )
    with pytest.raises(InputError, match="the limit is 200"):
        work_of(files | {"more.csv": "bearing\n7"})
    monkeypatch.setattr(limits, "MEGABYTE", 10)
    packed = {f"{n}.csv.gz": gzip.compress(b"bearing\n" + b"%d\n" % n * 300) for n in range(2)}
    with pytest.raises(InputError, match="Together the files"):
        stacked(packed)


def test_a_version_of_a_table_is_not_stacked_on_it_unasked():
    rows = [("ab"[at % 2], 17 * at) for at in range(20)]
    files = {"raw.csv": table("group,bearing", rows), "clean.csv": table("group,bearing", rows[2:])}
    assert dataset(archive(**files)).sizes == {"a": 10, "b": 10}
    assert any("mostly the same rows as “raw.csv”" in guess for guess in stacked(files).notes.guesses)


def test_files_are_never_joined_by_their_bearings_unasked():
    work = Work("a.csv", CONTROL.encode()).joining("b.csv", b"bearing,notes\n10,x\n20,y")
    with pytest.raises(InputError, match="--add"):
        work.reader().dataset(work.recipe)


def test_the_study_holds_every_file_and_the_reports_command_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, content in {"control.csv": CONTROL, "shifted.csv": SHIFTED}.items():
        (tmp_path / name).write_text(content)

    def run(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    first = run("test", "control.csv", "--add", "shifted.csv", "--save", "s.circruns")
    assert "We combined the records of 2 files" in first["text"]["methods"]
    assert first["skipped"][0]["file"] == "shifted.csv"
    study = saved_study.opened((tmp_path / "s.circruns").read_bytes())
    assert run(*command_words(study.file_name, study.result)[1:])["pvalue"] == first["pvalue"]
    assert main(["test", "control.csv", "--add", "shifted.csv", "--results-csv", "shifted.csv"]) == 2
    (tmp_path / "shifted.csv").unlink()
    assert run("test", "s.circruns")["pvalue"] == first["pvalue"] == pytest.approx(0.3)  # 6 of 20 orders
