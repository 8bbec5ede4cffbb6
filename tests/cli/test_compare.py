"""`circruns test` and `circruns table`, and the known answers for every sample file."""

import json
import math

import pytest

from circruns.cli import main
from tests.reference import DATA, FINDINGS, SHEETS, STUDIES

EXPECTED = [
    entry | {"file": folder / entry["file"]}
    for folder in (DATA, STUDIES, SHEETS, FINDINGS)
    for entry in json.loads((folder / "expected.json").read_text(encoding="utf-8"))
]
BIRDS = str(DATA / "watson_birds.csv")


def assert_fields(found, expected):
    exact = {name: value for name, value in expected.items() if name != "pvalue_exact"}
    if "pvalue" in exact and not expected.get("pvalue_exact", True):
        p = exact.pop("pvalue")  # from 40,000 draws of an independent calculation
        assert found["pvalue"] == pytest.approx(
            p, abs=4 * math.hypot(found["standard_error"], math.sqrt(p) / 200)
        )
    for name, value in exact.items():
        near_zero = 1e-9 if name in ("statistic", "runs_mean") else 0  # a tiny p must agree in its digits
        assert found[name] == pytest.approx(value, rel=1e-9, abs=near_zero), name


def at(found, path):
    for step in path.split("."):
        found = found[int(step) if isinstance(found, list) else step]
    return found


def assert_findings(found, entry):
    for path, value in entry.get("fields", {}).items():
        assert at(found, path) == value
    for path, (low, high) in entry.get("between", {}).items():
        assert low <= at(found, path) <= high
    results, methods = (found["text"][part].lower() for part in ("results", "methods"))
    assert [words for words in entry.get("methods_say", ()) if words.lower() not in methods] == []
    assert [words for words in entry.get("results_say", ()) if words.lower() not in results] == []
    assert [words for words in entry.get("results_omit", ()) if words.lower() in results] == []


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: entry["file"].name)
def test_known_answers(entry, capsys, monkeypatch):
    monkeypatch.chdir(entry["file"].parent)
    status = main([entry.get("command", "test"), str(entry["file"]), *entry["args"], "--json"])
    out, err = capsys.readouterr()
    if "error" in entry:
        assert (status, out) == (2, "")
        assert entry["error"].lower() in err.lower()
        return
    assert entry.get("says", "") in out + err
    if status and (entry.get("or_refused") or entry.keys() == {"file", "args", "why", "says"}):
        return
    found = json.loads(out)
    assert_findings(found, entry)
    assert entry.get("columns", {}).items() <= found["columns"].items()
    assert_fields(found, entry.get("result", {}))
    assert_fields(found["second_opinion"], entry.get("second_opinion", {}))
    assert found["unit"] == entry.get("unit", found["unit"])
    assert len(found["skipped"]) == entry.get("skipped", len(found["skipped"]))
    doubts = [doubt["kind"] for doubt in found["doubts"]]
    assert doubts == entry.get("doubts", doubts)
    verdict, expected = found["verdict"], entry.get("verdict", {})
    if verdict:
        assert verdict["differ"] == expected.get("differ", None if doubts else verdict["pvalue"] <= 0.05)
    if p := expected.get("pvalue"):  # a sampled min-p jumps with the steps of the runs
        assert verdict["pvalue"] == pytest.approx(p, abs=3 * verdict["standard_error"] + 0.002 + p / 5)
    assert found["individuals"] == entry.get("individuals", found["individuals"])
    assert len(found.get("levels", [])) == entry.get("levels", len(found.get("levels", [])))
    if "pairs" in entry:
        assert found["second_opinion"]["pairs"] == entry["pairs"]
    if "means" in entry:
        assert [group["mean"] for group in found["groups"]] == pytest.approx(entry["means"], abs=0.05)
    if limits := entry.get("shift_between"):
        assert limits[0] < found["difference"]["shift"] < limits[1]
    if entry.get("doubt"):
        assert entry["doubt"] in doubts
    elif "doubt" in entry or entry["file"].parent == DATA:
        assert doubts == []


def test_text_output(capsys):
    assert main(["test", BIRDS, "--companions"]) == 0
    out = capsys.readouterr().out
    assert all(part in out for part in ("samples differ", "4 to 8", "0.00097", "every order", "U² = 0.3818"))


def test_all_pairs_are_holm_adjusted(capsys):
    main(["test", str(DATA / "three_groups.csv"), "--all-pairs", "--json"])
    pairs = json.loads(capsys.readouterr().out)["pairs"]
    assert [pair["names"] for pair in pairs] == [
        ["control", "shifted"],
        ["control", "sham"],
        ["shifted", "sham"],
    ]
    assert pairs[2]["runs"]["pvalue"] == pytest.approx(9 / 14)
    assert [pair["adjusted"]["pvalue"] for pair in pairs] == [1, 1, 1]


def test_too_many_groups_for_all_pairs(tmp_path, capsys):
    (tmp_path / "many.csv").write_text("group,angle\n" + "".join(f"g{i % 101},{i}\n" for i in range(303)))
    assert main(["test", str(tmp_path / "many.csv"), "--all-pairs"]) == 2
    assert "at most 100" in capsys.readouterr().err


def test_a_tiny_p_is_not_written_as_zero(tmp_path, capsys):
    (tmp_path / "far.csv").write_text("group,angle,count\na,10,1000\nb,200,1000\n")
    main(["test", str(tmp_path / "far.csv")])
    assert "9.76e-598" in capsys.readouterr().out


def test_table(capsys):
    assert main(["table", "14", "12"]) == 0
    row = next(line.split() for line in capsys.readouterr().out.splitlines() if line.startswith("8 "))
    assert (row[1], row[2], row[-1]) == ("0.03582", "0.03581", "0.03574)")


def test_a_question_names_its_flag(capsys):
    assert main(["test", str(DATA / "dates_ambiguous.csv")]) == 2
    assert "--date-order dmy or mdy" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["test", "absent.csv"], "Cannot open"),
        (["test", BIRDS, "--level", "5"], "between 0 and 1"),
        (["test", BIRDS, "--period", str(math.nan)], "positive"),
        (["test", BIRDS, "--sectors", "0"], "sectors"),
        (["test", BIRDS, "--figure", "figure.bmp"], ".svg"),
        (["test", BIRDS, "--runs-csv", "absent/runs.csv"], "Cannot write"),
        (["table", "0", "5"], "from 1 to 100,000"),
        (["table", "5", "100001"], "from 1 to 100,000"),
    ],
)
def test_refusals(arguments, cause, capsys):
    assert main(arguments) == 2
    assert cause in capsys.readouterr().err


def test_an_export_never_overwrites_the_data(tmp_path):
    data = tmp_path / "data.csv"
    data.write_text("a,b\n10,200\n")
    assert main(["test", str(data), "--results-csv", str(data)]) == 2
    assert data.read_text() == "a,b\n10,200\n"
