"""Saved studies, through the commands."""

import html
import io
import json
import re
import shlex
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import InputError, __version__, saved_study
from circruns.cli import main
from circruns.work import Work
from tests.reference import DATA, FINDINGS, STUDIES

SAMPLE = DATA / "saved" / "format_1.circruns"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def result(*arguments):
        status = main([*map(str, arguments), "--json"])
        out, err = capsys.readouterr()
        return err if status else json.loads(out) | {"notes": []}

    return result


def test_the_sample_of_format_1_opens_whole(run):
    work = saved_study.opened(SAMPLE.read_bytes())
    assert (work.file_name, work.data) == ("pigeons é.csv", (SAMPLE.parent / "pigeons.csv").read_bytes())
    assert [kept.samples or kept.groups for kept in work.kept] == [
        ("home", "shifted"),
        ("home", "shifted", "sham"),
        ("home", "sham"),
    ]
    assert (work.recipe.edit, work.recipe.level) == (("3:bearing=30", "12:bearing=NA"), 0.1)
    assert (work.style.palette, work.style.sectors, work.style.width) == ("teal-rose", 8, 1)
    # Five and four that lie apart form 2 runs, as 9 of the 126 labellings do.
    found = run("test", SAMPLE, "--samples", "home", "shifted")
    assert (found["n1"], found["n2"], found["pvalue"]) == (5, 4, pytest.approx(9 / 126))
    assert run("test", SAMPLE)["samples"] == ["home", "sham"]
    assert [group["n"] for group in run("explore", SAMPLE)["groups"]] == [5, 4, 5]


def test_the_sample_of_format_2_opens_whole(run):
    sample = SAMPLE.with_name("format_2.circruns")
    work = saved_study.opened(sample.read_bytes())
    assert (work.recipe.flocks, work.recipe.allow_for, work.style.draw) == (True, "temperature", "trend")
    flags = "--values=bearing --group=sky --count=birds --flocks --allow-for=temperature --no-axial --round=0"
    assert (
        run("test", sample)["verdict"]
        == run("test", sample.with_name("starlings.csv"), *flags.split())["verdict"]
    )


def test_an_earlier_study_that_meets_a_new_doubt_opens_whole_and_asks(run, tmp_path):
    data, shown = (
        (FINDINGS / "flocks.csv").read_bytes(),
        {"values": "bearing", "group": "group", "count": "count"},
    )
    (tmp_path / "old.circruns").write_bytes(with_contents(data, shown=shown, results=[shown], edits=[]))
    found = run("test", "old.circruns")
    assert (found["n1"], found["doubts"][0]["kind"], found["verdict"]["differ"]) == (158, "flocks", None)


@pytest.mark.parametrize("command", ["test", "explore"])
@pytest.mark.parametrize("name", ["photo_bursts.csv", "before_after.csv", "unequal_rounding.csv"])
def test_a_study_gives_what_its_file_and_flags_gave_under_either_command(run, command, name):
    first = run(command, STUDIES / name, "--recommended", "--level", "0.01", "--save", "s.circruns")
    assert run(command, "s.circruns") == first
    assert run({"test": "explore", "explore": "test"}[command], "s.circruns")["verdict"] == first["verdict"]


def test_flags_override_and_drop_what_was_true_of_the_saved_pair_only(run):
    path = STUDIES / "five_rounded.csv"
    names = [group["name"] for group in run("explore", path, "--no-pairs")["groups"]]
    run("test", path, "--round", "90", "--axial", "--save", "s.circruns")
    assert run("test", "s.circruns", "--samples", *names[2:4]) == run(
        "test", path, "--axial", "--samples", *names[2:4]
    )
    assert run("test", "s.circruns", "--samples", names[1], names[0]) == run(
        "test", path, "--axial", "--round", "90", "--samples", names[1], names[0]
    )
    assert run("explore", "s.circruns") == run("explore", path, "--axial")


@pytest.mark.parametrize(
    "flags",
    [
        ["--rename", "control=sham"],
        ["--rename", "control=sham", "--samples", "shifted", "sham"],
        ["--where", "bearing!=341"],
        ["--where", "bearing>20"],
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("command", ["test", "explore"])
def test_a_new_name_or_a_filter_drops_no_saved_answer(run, command, flags):
    flags = flags if command == "test" else flags[:2]
    answers = [STUDIES / "uneven_sites.csv", "--group", "treatment", "--within", "site", "--round", "5"]
    run(command, *answers, "--save", "s.circruns")
    again = run(command, "s.circruns", *flags)
    assert again == run(command, *answers, *flags)
    assert len(again["levels"]) == 2


def test_a_flag_that_drops_a_saved_answer_says_so(run, capsys):
    run("test", STUDIES / "five_rounded.csv", "--round", "90", "--save", "s.circruns")
    assert main(["test", "s.circruns", "--samples", "site C", "site D"]) == 0
    assert "set aside: the rounding (“90”)" in capsys.readouterr().out
    assert main(["test", "s.circruns", "--samples", "site C", "site D", "--round", "90"]) == 0
    assert "set aside" not in capsys.readouterr().out


def test_a_second_factor_holds_for_other_groups_unless_they_share_no_level(run, tmp_path, capsys):
    sites = {"a": "ns", "b": "ns", "c": "ns", "d": "ew"}
    rows = [
        f"{group},{sites[group][n % 2]},{(n * 97 + ord(group) * 31) % 360}"
        for group in sites
        for n in range(6)
    ]
    (tmp_path / "d.csv").write_text("\n".join(["group,site,bearing", *rows]))
    run(
        "test", "d.csv", "--values", "bearing", "--group", "group", "--within", "site", "--save", "s.circruns"
    )
    assert len(run("test", "s.circruns", "--samples", "a", "c")["levels"]) == 2
    assert main(["test", "s.circruns", "--samples", "a", "d"]) == 0
    assert "set aside: the second factor (“site”)" in capsys.readouterr().out
    assert "holds more than one" in run("test", "s.circruns", "--samples", "a", "d", "--within", "site")


def test_a_released_study_of_three_files_opens_whole_with_the_table_that_it_names(run, tmp_path):
    path = SAMPLE.with_name("three_files.circruns")
    found = run("test", path, "--save", "again.circruns")
    assert (found["n1"], found["n2"]) == (9, 9)
    assert list(saved_study.opened((tmp_path / "again.circruns").read_bytes()).files) == [
        "detections.csv",
        "stations.csv",
        "stations_v2.csv",
    ]
    corrected = run("test", path, "--join", "stations_v2.csv")  # in which S4 is pasture
    assert (corrected["n1"], corrected["n2"]) == (8, 10)


@pytest.mark.parametrize(
    ("version", "said"),
    [("3.0.0", "by circruns 3.0.0"), ("<b>", "by an earlier circruns"), (__version__, ""), ("10.0.0", "")],
)
def test_a_study_of_an_earlier_version_says_so(version, said):
    notes = saved_study.opened(with_contents(version=version)).notes
    assert [said in note and "may have corrected" in note for note in notes] == ([True] if said else [])


@pytest.mark.parametrize(
    ("version", "within", "is_told"), [("3.1.0", "a", True), ("3.1.0", "", False), ("3.2.0", "a", False)]
)
def test_an_earlier_verdict_within_levels_is_said_to_have_moved(version, within, is_told):
    notes = saved_study.opened(with_contents(version=version, results=[{"within": within}])).notes
    assert any("its p can have moved" in note for note in notes) == is_told


def test_the_commands_pass_that_on(capsys):
    assert main(["test", str(SAMPLE), "--json"]) == 0
    assert any("saved by circruns 2.0.0" in note for note in json.loads(capsys.readouterr().out)["notes"])


def test_the_report_of_a_study_lists_its_edits_and_repeats_without_it(run, tmp_path):
    first = run("test", SAMPLE, "--edit", "2:bearing=11", "--report", "r.html")
    report = html.unescape((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert len(re.findall(">Edited: ", report)) == 3
    (tmp_path / "pigeons é.csv").write_bytes((SAMPLE.parent / "pigeons.csv").read_bytes())
    assert run(*shlex.split(re.search('id="command">(.*)</pre>', report)[1])[1:]) == first


@pytest.mark.parametrize("flag", ["--report", "--results-csv"])
def test_a_report_is_no_data(run, flag):
    run("test", DATA / "watson_birds.csv", flag, "out")
    assert "Open the saved study" in run("test", "out")


def test_saving_never_overwrites_the_input(run, tmp_path):
    (tmp_path / "s.circruns").write_bytes(SAMPLE.read_bytes())
    assert "overwrite" in run("test", "s.circruns", "--save", "s.circruns")
    assert "must end in" in run("test", "s.circruns", "--save", "data.csv")


def with_contents(data=b"a,b\n1,2", **changes):
    out = io.BytesIO()
    with zipfile.ZipFile(SAMPLE) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        contents = json.loads(old.read(saved_study.CONTENTS))
        new.writestr(saved_study.CONTENTS, json.dumps(contents | changes))
        new.writestr(contents["files"][0]["path"], data)
    return out.getvalue()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": 3, "files": "anything"}, "later circruns, in format 3"),
        ({"format": "1"}, "damaged"),
        ({"files": [{"name": "a", "path": "../a"}]}, "damaged"),
        ({"shown": {"level": 0}}, "“level” cannot be"),
        ({"results": [{"run": "code"}]}, "“run” cannot be"),
        ({"style": {"sectors": 10**8}}, "“sectors” cannot be"),
        ({"edits": [1]}, "“edit” cannot be"),
        ({"data": b" " * (100 * 2**20 + 1)}, "limit of 100 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_study_that_cannot_serve_says_why(changes, cause):
    with pytest.raises(InputError, match=cause):
        saved_study.opened(with_contents(**changes))


@given(st.integers(0, SAMPLE.stat().st_size - 1), st.none() | st.integers(0, 255))
def test_a_damaged_study_is_refused_or_opens_unchanged(place, byte):
    whole = SAMPLE.read_bytes()
    damaged = whole[:place] if byte is None else whole[:place] + bytes([byte]) + whole[place + 1 :]
    try:
        found = saved_study.opened(damaged)
    except InputError as error:
        assert "damaged" in str(error)
    else:
        assert found == saved_study.opened(whole)


def test_a_study_is_known_by_its_content_and_its_file_name_leads_nowhere():
    data = saved_study.saved(Work("..\\../x\n.csv", b"1"))
    assert saved_study.is_saved_study("renamed.zip", data[:60])
    assert saved_study.opened(data).file_name == "x.csv"
    assert zipfile.ZipFile(io.BytesIO(data)).namelist()[1].count("/") == 1


def test_a_sample_of_format_2_holds_stacked_files_with_their_points_and_edits(run):
    sample = SAMPLE.with_name("two_files.circruns")
    work = saved_study.opened(sample.read_bytes())
    assert (list(work.files), work.recipe.add) == (["east.csv", "west.csv"], ("west.csv",))
    assert (work.recipe.bearing_of, work.recipe.edit) == (("x1", "y1", "x2", "y2"), ("west.csv!3:x2=-9",))
    # Five and four that lie apart form 2 runs, as 9 of the 126 labellings do.
    found = run("test", sample)
    assert (found["samples"], found["n1"], found["pvalue"]) == (["east", "west"], 5, pytest.approx(9 / 126))


@pytest.mark.parametrize("flags", [["--angles-of", "moon"], ["--no-angles-of"]])
def test_what_the_angles_stand_for_is_saved(flags, run):
    assert run("test", FINDINGS / "moon_in_degrees.csv", *flags, "--save", "s.circruns") == run(
        "test", "s.circruns"
    )
