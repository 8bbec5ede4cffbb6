"""Both commands give the same verdict, and `--recommended` gives that of the page's first answers."""

import csv
import json
import re
import sys

import pytest

from circruns.cli import main
from circruns.examples import EXAMPLES
from circruns.reporting.words.numbers import p_statement
from circruns.stats.pvalues import PValue
from tests.cli.test_compare import EXPECTED
from tests.reference import DATA, ROOT, STUDIES
from tests.ui.driving import confirmed, guessed, headline, uploaded

FILES = [
    *(ROOT / "assets/examples" / example.file for example in EXAMPLES.values()),
    *dict.fromkeys(entry["file"] for entry in EXPECTED if "verdict" in entry),
]


def output(capsys, *arguments):
    assert main(list(map(str, arguments))) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_pages_first_answers_are_the_recommended_ones(path, capsys):
    status = main(["test", str(path), "--recommended", "--json"])
    verdict = {} if status else json.loads(capsys.readouterr().out)["verdict"]
    app = guessed(uploaded(path.name, path.read_bytes()))
    if verdict.get("differ") is None:  # a doubt has no recommended answer
        assert app.button(key="confirm").disabled
    else:
        p = p_statement(PValue(**{name: verdict[name] for name in PValue.__dataclass_fields__}))
        said = verdict["text"].partition(". ")[0]
        assert headline(confirmed(app)) == f"{said} {p}, by the combined test"


@pytest.mark.parametrize("test", ["combined", "runs", "u2"])
@pytest.mark.parametrize("name", ["lopsided.csv", "pairs_turn.csv", "small_shift.csv"])
def test_both_commands_agree_on_two_groups(name, test, capsys):
    flags = STUDIES / name, "--recommended", "--test", test, "--json"
    one, other = (json.loads(output(capsys, command, *flags))["verdict"] for command in ("test", "explore"))
    assert (one, one["test"]) == (other, test)


def test_each_pair_has_its_adjusted_verdict_in_json_and_csv(tmp_path, capsys):
    flags = STUDIES / "four_groups.csv", "--json", "--pairs-csv", tmp_path / "p.csv"
    pairs = json.loads(output(capsys, "explore", *flags))["pairs"]
    rows = csv.DictReader((tmp_path / "p.csv").read_text(encoding="utf-8-sig").splitlines())
    alone = [
        json.loads(output(capsys, "test", flags[0], "--json", "--samples", *pair["names"])) for pair in pairs
    ]
    ascending = sorted(each["verdict"]["pvalue"] for each in alone)
    for pair, row, each in zip(pairs, rows, alone, strict=True):
        holm = min(
            1, max((6 - rank) * p for rank, p in enumerate(ascending) if p <= each["verdict"]["pvalue"])
        )
        assert [pair["verdict"]["pvalue"], float(row["Verdict p"])] == pytest.approx([holm, holm])
        assert pair["verdict"]["differ"] == (row["Verdict"] == "differ") == (holm <= 0.05)


def test_recommended_says_what_it_chose_and_the_report_spells_it_out(tmp_path, capsys):
    path, report = STUDIES / "pairs_turn.csv", tmp_path / "r.html"
    assert "this is a guess: Yes, the same beetles." in output(
        capsys, "test", path, "--recommended", "--report", report
    )
    command = re.search('id="command">(.*)</pre>', report.read_text(encoding="utf-8"))[1]
    assert command.endswith("--individual beetle --paired")


def test_recommended_leaves_what_the_user_said_and_what_only_the_user_knows(capsys):
    found = json.loads(
        output(capsys, "test", STUDIES / "repeats.csv", "--recommended", "--no-individual", "--json")
    )
    assert found["columns"]["individual"] is None
    assert main(["test", str(DATA / "dates_ambiguous.csv"), "--recommended"]) == 2
    assert "--date-order" in capsys.readouterr().err


def test_recommended_keeps_cameras_unpaired_if_told_and_owns_up_to_an_answer_that_fails(tmp_path, capsys):
    flags = "test", STUDIES / "few_shared_cameras.csv", "--recommended", "--unpaired", "--json"
    assert "turn" not in json.loads(output(capsys, *flags))["verdict"]["looks"]
    birds = [f"K{i // 3}" for i in range(24)]
    birds[13] = ""
    rows = [f"{'ab'[i // 12]},{bird},{i * 47 % 360}" for i, bird in enumerate(birds)]
    (tmp_path / "d.csv").write_text("\n".join(["group,bird,bearing", *rows]))
    assert main(["test", str(tmp_path / "d.csv"), "--recommended"]) == 2
    assert "Recommended answer: Yes, test by “bird”. “bird” is blank" in capsys.readouterr().err


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(is_terminal, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    main(["explore", str(DATA / "three_groups.csv"), "--json"])
    out, err = capsys.readouterr()
    assert (len(json.loads(out)["pairs"]), "pair 3 of 3" in err, bool(err)) == (3, is_terminal, is_terminal)
