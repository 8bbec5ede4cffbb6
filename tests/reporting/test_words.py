"""The sentences about the verdict, the effect and the design."""

import html
import json
import re
import shlex

import numpy as np
import pytest
from scipy import stats

from circruns.analysis.findings.findings import Findings
from circruns.cli import main
from circruns.markup import bare
from circruns.reporting.words.design import plan, settled_parts, subject_line
from circruns.reporting.words.verdict import cautions
from tests.analysis.studies import compare, paper_text, sentence_under_verdict, table, verdict_sentences
from tests.reference import DATA, ROOT, STUDIES, samples


def shifted(seed):
    """Two samples of 20 whose means lie 30° apart."""
    radians = np.random.default_rng(seed).vonmises([0, np.radians(30)], 2, (20, 2))
    return compare(table("a,b", (np.degrees(radians).round(2) % 360).round(2)), {"round": "0"})


def first_with(*, runs_differ, verdict_differs):
    """The first of those studies in which the runs test and the verdict say so."""
    for seed in range(200):
        outcome = shifted(seed)
        if (outcome.runs.pvalue <= 0.05) == runs_differ and outcome.verdict.differ == verdict_differs:
            return outcome
    raise AssertionError("No seed gives such a study.")


def said(outcome):
    return " ".join(
        [verdict_sentences(outcome), sentence_under_verdict(outcome), *cautions(Findings(outcome))]
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,b\n10,200\n20,210\n30,220\n", "too few observations"),
        ((STUDIES / "runs_by_luck.csv").read_text(), "No evidence of a difference."),
        ((DATA / "across_north.csv").read_text(), "samples differ"),
    ],
)
def test_headlines(content, words):
    assert words in verdict_sentences(compare(content))


@pytest.mark.parametrize(
    ("differ", "headline", "why"),
    [
        (True, "The two samples differ.", "weak on shifts"),
        (False, "No evidence of a difference.", "by luck"),
    ],
)
def test_where_the_runs_test_would_say_otherwise_the_headline_stays_plain_and_a_remark_says_why(
    differ, headline, why
):
    found = first_with(runs_differ=not differ, verdict_differs=differ)
    assert verdict_sentences(found).startswith(headline)
    assert why in cautions(Findings(found))[0]
    assert ("no evidence that" not in paper_text(found)) == differ
    assert "runs test alone" not in said(first_with(runs_differ=differ, verdict_differs=differ))


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (ROOT / "assets/examples/three_modes.csv", "cluster in different places"),
        (STUDIES / "dawn_and_dusk.csv", "On average over its two peaks, .* comes .* later than"),
        (STUDIES / "small_shift.csv", "lies .* of"),
        (STUDIES / "pairs_turn.csv", "Within each beetle, .* lies"),
        (STUDIES / "pairs_lose_direction.csv", "“shifted” is more scattered than “control”"),
    ],
)
def test_the_sentence_names_what_the_look_found(path, words):
    assert re.search(words, sentence_under_verdict(compare(path.read_bytes(), recommended=True)))


def test_too_few_individuals_are_named():
    rows = [("ab"[bird // 3], bird, 100 * (bird // 3) + trial) for bird in range(6) for trial in range(9)]
    found = said(compare(table("group,bird,bearing", rows), {"individual": ("bird",)}))
    assert all(part in found for part in ("too few birds", "a p below 0.10", "not more records"))


def test_unequal_record_counts_alone_make_no_verdict():
    def lopsided(seed):
        rng = np.random.default_rng(seed)
        rows = [
            ("ab"[bird > 9], bird, rng.integers(360))
            for bird in range(13)
            for _ in range(2 if bird > 9 else 20)
        ]
        return compare(table("group,bird,bearing", rows), {"individual": ("bird",)})

    found = next(each for each in map(lopsided, range(100)) if each.tests.looks.pvalue < 0.05)
    assert found.verdict.differ is False
    assert "far fewer records" in said(found)
    assert all(part in paper_text(found) for part in ("report the larger p-value", "no evidence that"))


def test_a_reversal_is_named():
    rows = [(29 * i + 3, (29 * i + 183 + (-9, 9)[i % 2]) % 360) for i in range(12)]
    assert "opposite side" in said(compare(table("before,after", rows), {"paired": True}))


@pytest.mark.parametrize("output", [[], ["--json"]])
def test_the_conservative_rule_comes_with_its_warning(output, capsys):
    main(["test", str(DATA / "watson_birds.csv"), "--ties", "conservative", "--companions", *output])
    out = capsys.readouterr().out
    assert "little power on rounded data" in out
    assert "where the sectors begin" in out


@pytest.mark.parametrize("name", ["repeats.csv", "before_after.csv", "unequal_rounding.csv"])
def test_a_doubt_stands_in_place_of_the_verdict_and_each_of_its_flags_settles_it(name, tmp_path, capsys):
    command = ["test", str(STUDIES / name)]
    assert main([*command, "--report", str(tmp_path / "r.html")]) == 0
    texts = capsys.readouterr().out, html.unescape((tmp_path / "r.html").read_text(encoding="utf-8"))
    main([*command, "--json"])
    [doubt] = json.loads(capsys.readouterr().out)["doubts"]
    for text in texts:
        assert all(part in text for part in ("No verdict yet", "p of the runs test", *doubt["flags"]))
        assert "samples differ" not in text
        assert "No evidence" not in text
    for flags in doubt["flags"]:
        main([*command, *shlex.split(flags), "--json"])
        assert json.loads(capsys.readouterr().out)["doubts"] == []


def test_the_paragraph_says_what_was_done():
    design = {
        "thin": 30,
        "thin_by": "deployment_id",
        "round": "1h",
        "individual": ("deployment_id",),
        "paired": True,
    }
    found = compare((STUDIES / "photo_bursts.csv").read_text(), design, unit="hours", group="common_name")
    text = paper_text(found)
    parts = (
        "n = 3 deployments",
        "30 min after the last one kept, which removed 39 records",
        "rounded to 1 h",
        "exchanged only within each deployment",
    )
    assert [part for part in parts if part not in text] == []


def test_the_plan_and_the_notes_count_the_birds_that_are_in_both_samples():
    birds = {"a": range(6), "b": range(2, 9)}
    rows = [(group, f"B{bird}", (37 * bird + ord(group)) % 360) for group in birds for bird in birds[group]]
    design = {"individual": ("bird",), "paired": True, "round": "0"}
    findings = Findings(compare(table("group,bird,bearing", rows), design, level=0.01))
    assert subject_line(findings) == "“bearing” in “a” and “b”, by “group”."
    assert bare(plan(findings)) == (
        "Compare bearing between a (6 birds) and b (7 birds), with 4 birds in both, at the 1% level."
    )
    assert "By “bird”: 6 and 7 birds, 4 of them in both samples." in settled_parts(findings.study)


NORMAL = stats.norm.ppf(np.linspace(0.02, 0.98, 30))


@pytest.mark.parametrize(
    ("a", "b", "options", "words"),
    [
        (
            350 + 10 * NORMAL,
            390 + 10 * NORMAL,
            {},
            r"“b” lies 40° clockwise of “a” \(95% interval 3\d.* to 4\d.*none of",
        ),
        (1 + NORMAL / 4, 23 + NORMAL / 4, {"unit": "hours"}, "“b” comes 2 h 00 min earlier than “a”"),
        (90 + 5 * NORMAL, 90 + 40 * NORMAL, {"axial": False}, "“b” is more scattered than “a”"),
        (90 + 5 * NORMAL, np.arange(30) * 12, {}, r"“b” is more scattered than “a” \(r = 0.00 "),
        (
            90 + 20 * NORMAL,
            91 + 20 * NORMAL,
            {},
            "could still be anywhere from .* anticlockwise to .* clockwise of “a”",
        ),
        (np.arange(30) * 12, np.arange(30) * 12 + 5, {}, "overlap could still be as low as 0"),
    ],
)
def test_how_the_samples_differ(a, b, options, words):
    found = compare(table("a,b", np.transpose([a, b]).round(3)), {"round": "0"}, **options)
    assert re.search(words, sentence_under_verdict(found))


def test_the_difference_reaches_every_output(tmp_path, capsys):
    files = {
        "--report": "r.html",
        "--results-csv": "r.csv",
        "--overlap-figure": "o.svg",
        "--runs-csv": "runs.csv",
    }
    flags = [word for flag, name in files.items() for word in (flag, str(tmp_path / name))]
    main(["test", str(DATA / "watson_birds.csv"), "--companions", "--json", "--centre", "noon", *flags])
    difference = json.loads(capsys.readouterr().out)["difference"]
    first, second = (stats.circmean(sample, 360) for sample in samples("watson_birds.csv"))
    assert difference["shift"] == pytest.approx(second - first)
    assert difference["arc"] == {"from": 305, "to": 50, "shares": [0.75, 0]}
    report, results, figure, runs = (
        (tmp_path / name).read_text(encoding="utf-8-sig") for name in files.values()
    )
    assert report.count("82.9° anticlockwise") == results.count("82.9° anticlockwise") == 1
    assert all(f"{difference['overlap']:.2f}" in text for text in (report, figure))
    assert f'"Difference","overlap",{difference["overlap"]}' in results
    assert len(runs.splitlines()) == 1 + 4  # the fewest, though the figure shows the typical 6
