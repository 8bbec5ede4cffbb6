"""A command checks everything first, and then writes each file whole or not at all."""

import errno
import html
import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from circruns.cli import main
from tests.reference import DATA, STUDIES

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs links, modes or /dev/stdout")
JOINED = ["test", "detections.csv", "--join", "stations.csv", "--group", "habitat"]
EARLIER = b"the earlier study"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path in (STUDIES / "detections.csv", STUDIES / "stations.csv", DATA / "watson_birds.csv"):
        shutil.copy(path, tmp_path)
    (tmp_path / "s.circruns").write_bytes(EARLIER)
    (tmp_path / "sub").mkdir()
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--results-csv", "stations.csv"], "overwrite your data"),
        (["--runs-csv", "sub/../detections.csv"], "overwrite your data"),
        (["--results-csv", "r.csv", "--runs-csv", "./r.csv"], "both name"),
        (["--figure", "f.svg", "--overlap-figure", "F.svg"], "both name"),
        (["--report", "r.pdf"], ".docx, .html or .zip"),
        (["--report", "r.csv"], ".docx, .html or .zip"),
        (["--results-csv", "r.xlsx"], ".csv or .txt"),
        (["--results-csv", "r.csv", "--figure", "f.bmp"], ".svg"),
        (["--results-csv", "r.csv", "--report", "absent/r.html"], "no such folder"),
        (["--results-csv", "sub"], "is a folder"),
        (["--expected", "nonsense"], "nonsense"),
        (["--label", "nobody=x"], "names no group"),
        (["--draw", "matrix"], "no figure of matrix"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_refused_command_changes_no_file(folder, capsys, flags, cause):
    before = contents(folder)
    for as_json in ([], ["--json"]):
        assert main([*JOINED, "--save", "s.circruns", *flags, *as_json]) == 2
        assert cause in capsys.readouterr().err
    assert contents(folder) == before


def test_explore_finds_that_it_has_no_pairs_before_it_saves(folder):
    assert main(["explore", "watson_birds.csv", "--save", "s.circruns", "--pairs-csv", "p.csv"]) == 2
    assert (folder / "s.circruns").read_bytes() == EARLIER


def test_a_disk_that_fills_at_the_last_file_leaves_all_as_they_were(folder, monkeypatch, capsys):
    (folder / "r.csv").write_text("the earlier result")
    before, written = contents(folder), []

    def fill_up(descriptor):
        written.append(descriptor)
        if len(written) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    assert main([*JOINED, "--results-csv", "r.csv", "--save", "s.circruns"]) == 2
    assert "No space left on device. Make room" in capsys.readouterr().err
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("flag", "name", "start"),
    [
        ("--report", "r.htm", b"<!doctype html"),
        ("--report", "report-v1.2", b"<!doctype html"),
        ("--report", "R.DOCX", b"pk"),
        ("--runs-csv", "r.txt", b'\xef\xbb\xbf"run",'),
        ("--runs-csv", "r.dat", b'\xef\xbb\xbf"run",'),
        ("--save", "s.circruns", b"pk"),
    ],
)
def test_an_ending_that_names_no_other_format_serves(folder, flag, name, start):
    before = contents(folder)
    assert main(["test", "watson_birds.csv", flag, name]) == 0
    assert (folder / name).read_bytes().lower().startswith(start)
    assert contents(folder).keys() == before.keys() | {name}


@posix_only
def test_a_link_to_an_input_is_refused_and_another_is_written_through(folder):
    (folder / "hard.csv").hardlink_to("stations.csv")
    (folder / "soft.csv").symlink_to("stations.csv")
    (folder / "round.csv").symlink_to("round.csv")
    for name in ("hard.csv", "soft.csv", "round.csv"):
        assert main([*JOINED, "--results-csv", name]) == 2
    (folder / "latest.circruns").symlink_to("s.circruns")
    (folder / "s.circruns").chmod(0o640)
    assert main([*JOINED, "--save", "latest.circruns"]) == 0
    assert (folder / "latest.circruns").is_symlink()
    assert (folder / "s.circruns").read_bytes().startswith(b"PK")
    assert (folder / "s.circruns").stat().st_mode & 0o777 == 0o640


@posix_only
def test_tables_go_to_standard_output(folder):
    command = [sys.executable, "-m", "circruns", "test", "watson_birds.csv"]
    command += ["--results-csv", "/dev/stdout", "--runs-csv", "/dev/stdout"]
    out = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    with (folder / "all.txt").open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
    assert (folder / "all.txt").read_text(encoding="utf-8") == out
    assert out.index("Verdict p") < out.index('"Run","Sample"') < out.rindex("The two samples differ.")


@pytest.mark.parametrize("command", ["test", "explore"])
@pytest.mark.parametrize("name", ["before_after.csv", "repeats.csv"])
def test_text_refuses_what_json_refuses_though_a_doubt_keeps_it_from_a_verdict(command, name):
    arguments = [command, str(STUDIES / name), "--test", "turn"]
    assert (main(arguments), main([*arguments, "--json"])) == (2, 2)


def test_everything_holds_the_data_on_which_its_command_runs(folder, monkeypatch, capsys):
    (folder / "detections.csv").rename("text.txt")  # also the name of one of its own files
    assert main(["test", "text.txt", *JOINED[2:], "--recommended", "--save", "s.circruns"]) == 0
    capsys.readouterr()
    assert main(["test", "s.circruns", "--report", "all.zip", "--json"]) == 0
    first = json.loads(capsys.readouterr().out)
    shutil.unpack_archive("all.zip", "sub")
    monkeypatch.chdir("sub")
    report = (folder / "sub" / "report.html").read_text(encoding="utf-8")
    for name in ("command", "study-command"):
        command = html.unescape(re.search(f'id="{name}">(.*?)</pre>', report)[1])
        assert main([*shlex.split(command)[1:], "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["verdict"] == first["verdict"]
    assert "Methods" in (folder / "sub" / "circruns-text.txt").read_text(encoding="utf-8")
