"""`circruns explore`."""

import csv
import html
import json
import re
import shlex

import pytest
from PIL import Image

from circruns.cli import main
from tests.reference import DATA, ROOT, STUDIES

FIVE = str(ROOT / "assets/examples/five_fields.csv")


def explored(capsys, *arguments):
    assert main(["explore", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_one_sample_is_explored_but_not_compared(capsys):
    found = explored(capsys, DATA / "one_group.csv")
    assert (len(found["groups"]), found["pvalue"]) == (1, None)
    assert main(["test", str(DATA / "one_group.csv")]) == 2


def test_the_text_gives_the_verdict_the_pairs_and_each_group(capsys):
    assert main(["explore", FIVE, "--expected", "160"]) == 0
    text = capsys.readouterr().out
    assert all(part in text for part in ("Some of the groups differ", "Of 10 pairs", "has two peaks"))


@pytest.mark.parametrize(
    "arguments",
    [
        [
            FIVE,
            "--groups",
            "no field",
            "sham coil",
            "weak field",
            "--control",
            "sham coil",
            "--expected",
            "-20",
        ],
        [FIVE, "--no-group", "--round", "45", "--level", "0.01"],
        [STUDIES / "repeats.csv", "--no-individual", "--sort", "name"],
    ],
)
def test_the_command_in_a_report_repeats_its_numbers(arguments, tmp_path, capsys):
    first = explored(capsys, *arguments, "--report", tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    command = shlex.split(html.unescape(re.search('id="command">(.*)</pre>', report)[1]))
    assert command[1] == "explore"
    assert explored(capsys, arguments[0], *command[3:]) | {"notes": []} == first | {"notes": []}


@pytest.mark.parametrize(("columns", "millimetres"), [(1, 85), (2, 175)])
def test_the_panel_has_a_journals_width(columns, millimetres, tmp_path, capsys):
    explored(capsys, FIVE, "--no-pairs", "--figure", tmp_path / "roses.png", "--width", columns)
    with Image.open(tmp_path / "roses.png") as picture:
        assert picture.width == pytest.approx(millimetres / 25.4 * 300, abs=1.5)


def test_labels_stay_text_in_every_export(tmp_path, capsys):
    names = ["<script>x</script>", "=1+1", "$a^$"]
    rows = "".join(f"{names[i % 3]},{37 * i % 360}\n" for i in range(24))
    (tmp_path / "in.csv").write_text("group,bearing\n" + rows)
    files = {"report": "r.html", "figure": "f.svg", "results-csv": "g.csv", "pairs-csv": "p.csv"}
    explored(capsys, tmp_path / "in.csv", *(f"--{flag}={tmp_path / name}" for flag, name in files.items()))
    texts = {name: (tmp_path / name).read_text(encoding="utf-8-sig") for name in files.values()}
    assert "<script>x" not in texts["r.html"] + texts["f.svg"]
    assert "$a^$" in texts["f.svg"]
    for name in ("g.csv", "p.csv"):
        assert "'=1+1" in {cell for row in csv.reader(texts[name].splitlines()) for cell in row}


def test_a_pair_with_a_tiny_group_is_not_called_alike(capsys):
    main(["explore", str(DATA / "three_groups.csv")])
    assert re.search(r"control +sham +6 and 3 +too few to say", capsys.readouterr().out)


def test_the_paragraph_names_the_groups_that_differ(tmp_path):
    peaks = {"a": 0, "b": 2, "c": 4, "d": 120, "e": 240}
    rows = [f"{name},{peak + 7 * step}" for name, peak in peaks.items() for step in range(10)]
    (tmp_path / "d.csv").write_text("\n".join(["group,angle", *rows, "a,NA"]))
    assert main(["explore", str(tmp_path / "d.csv"), "--round=0", "--report", str(tmp_path / "r.html")]) == 0
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "a difference in 7 of the 10 pairs (a versus d; a versus e; b versus d; " in report
    assert all(
        words in report for words in ("omitted 1 missing or unusable value", "</i> = 10;", "Holm, S. (1979)")
    )
