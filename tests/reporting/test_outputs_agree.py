"""For every sample file, all outputs give the same verdict, effect, sense and standings.

What they must say is worked out here from the numbers in the JSON.
"""

import contextlib
import html
import io
import re

import pytest

from circruns.cli import make_parser
from circruns.cli.running import analysed
from circruns.errors import InputError
from circruns.examples import EXAMPLES
from circruns.markup import bare
from circruns.reporting.outputs import console
from circruns.reporting.outputs.json_output import groups_json, two_samples_json
from circruns.reporting.words.numbers import p_statement
from circruns.stats.pvalues import PValue
from tests.cli.test_compare import EXPECTED
from tests.reference import ROOT
from tests.reporting.test_reports import rows_of, word_texts
from tests.ui.driving import confirmed, headline, tab, uploaded, words

EACH_FILE = {entry["file"]: entry for entry in EXPECTED if "error" not in entry}
CASES = [
    *((entry.get("command", "test"), file, entry["args"]) for file, entry in EACH_FILE.items()),
    *(("explore", ROOT / "assets/examples" / example.file, []) for example in EXAMPLES.values()),
]
# Word is slow to write, and is made of the same blocks as the HTML, which test_reports.py checks.
WORD_EVERY = 9  # cases


def squeezed(text):
    return " ".join(html.unescape(re.sub("</?i>", "", text)).split())


def tables_in(report):
    """The tables of an HTML report, each as rows of cells."""
    tables = []
    for table in re.findall("<table.*?</table>", report, re.DOTALL):
        rows = re.findall("<tr.*?</tr>", table, re.DOTALL)
        tables.append(
            [[squeezed(cell) for cell in re.findall("<t[hd][^>]*>(.*?)</t[hd]>", row)] for row in rows]
        )
    return tables


class Outputs:
    """One result as the console, the JSON, the CSV file, the reports and the page give it."""

    def __init__(self, command, file, flags, *, with_word):
        with contextlib.chdir(file.parent), contextlib.redirect_stderr(io.StringIO()):
            self.exports = analysed(make_parser().parse_args([command, file.name, *flags, "--recommended"]))
        paper = self.exports.paper
        is_test = command == "test"
        if is_test:
            self.json = two_samples_json(paper, companions=False)
            self.console = squeezed(
                console.two_samples_text(paper.findings, companions=False, pairs=paper.pairs)
            )
            self.csv = rows_of(self.exports.csv("results"))
        else:
            self.json = groups_json(paper)
            self.console = squeezed(console.groups_text(paper.findings, paper.pairs))
            self.csv = rows_of(self.exports.csv("groups"))
        self.captions = {kind: bare(paper.caption(paper.figure(kind))) for kind in paper.kinds}
        report = self.exports.html().decode()
        self.tables = tables_in(report)
        self.reports = [squeezed(report)]
        if with_word:
            paragraphs, _ = word_texts(self.exports.word())
            self.reports.append(squeezed(" ".join(paragraphs)))
        self.results = self.json["text"]["results"]
        study = self.exports.study()
        self.app = uploaded("study.circruns", study, None if is_test else "explore")


def check_verdict(out):
    verdict = out.json["verdict"]
    p = p_statement(PValue(**{name: verdict[name] for name in PValue.__dataclass_fields__}))
    said = verdict["text"].partition(". ")[0]
    varies = "levels" in out.json and (out.json["effect"] or {}).get("kind") == "varies"
    assert said.startswith("The effect differs between") == varies
    assert (varies or said.endswith("differ")) == verdict["differ"]
    assert verdict["differ"] != out.results.startswith("We found no evidence")
    assert headline(out.app).startswith(f"{said} {p}, by ")
    for text in (out.console, *out.reports):
        assert re.search(rf"{re.escape(said)}\.[^(]*\({re.escape(p)}, by ", text)
    assert f"{p})." in out.results
    assert {row["Verdict"] for row in out.csv} == {"differ" if verdict["differ"] else "no evidence"}
    assert float(out.csv[0]["Verdict p"]) == pytest.approx(verdict["pvalue"])


def check_effect(out, senses):
    effect, scale = out.json["effect"], out.exports.paper.findings.scale
    cells = {row["Quantity"]: row["Value"] for row in out.csv if row.get("Section") == "Effect"}
    texts = [out.results, out.console, *([cells["in words"]] if cells else [])]
    if "too few" not in headline(out.app) and "No clear" not in headline(out.app):
        texts.append(squeezed(words(out.app)))
    if cells:
        assert (cells["kind"], cells["estimate"]) == (effect["kind"], str(effect["estimate"]).lower())
    varies = effect["kind"] in ("varies", "parts")
    assert varies == ("so we give no average" in out.results)
    assert not (varies and any("n average" in text.replace("runs on average", "") for text in texts))
    for shift in effect["parts"][:3] if varies else [effect]:
        if shift["interval"] and shift["interval"][0] * shift["interval"][1] > 0:
            size = scale.span(abs(shift["estimate"]) / scale.period)
            assert all(f"{size} {senses[shift['estimate'] > 0]}" in text for text in texts)
    if effect["kind"] == "spread":
        assert all("more scattered" in text for text in texts)


def check_standings(out, column, name, verdicts):
    """Those of the levels or the pairs, in the table whose header begins with `column`."""
    [table] = [rows for rows in out.tables if rows[0][0] == column and "Its p, adjusted" in rows[0]]
    standings = [row[table[0].index("Verdict")].partition(":")[0] for row in table[1:]]
    assert [each == "differ" for each in standings] == [bool(own and own["differ"]) for own in verdicts]
    assert [each == "too few to say" for each in standings] == [
        bool(own) and "too few" in own["text"] for own in verdicts
    ]
    in_csv = rows_of(out.exports.csv(name))
    assert [row.get("Verdict in full", row["Verdict"]) for row in in_csv] == standings
    for row in table[1:]:
        assert " ".join(filter(None, row[-4:])) in out.console


def check_groups(out):
    page = squeezed(words(tab(out.app, "Each group" if out.json["verdict"] else "The sample")))
    for group, row in zip(out.json["groups"], out.csv, strict=True):
        finding = group["finding"].partition("” ")[2]
        assert group["finding"] in out.console
        assert row["Finding"].startswith(finding)
        if not group["too_small"]:
            assert ("no evidence of a preferred" in finding) == (group["unevenness"]["pvalue"] > 0.05)
            assert finding in page
            assert finding in out.reports[0]


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize(("place", "case"), list(enumerate(CASES)), ids=[file.name for _, file, _ in CASES])
def test_all_outputs_agree(place, case):
    command, file, flags = case
    is_east = place % 2 == 1 or "east" in flags
    if is_east:
        flags = [*flags, "--orientation", "east"]
    try:
        out = Outputs(command, file, flags, with_word=place % WORD_EVERY == 0)
    except InputError:
        assert EACH_FILE[file].keys() & {"says", "or_refused"}  # its entry is of a refusal
        return
    senses = "earlier", "later"
    if out.json["unit"] in ("degrees", "radians", "compass"):
        runs_backwards = is_east and out.json["unit"] != "compass"
        senses = ("clockwise", "anticlockwise") if runs_backwards else ("anticlockwise", "clockwise")
    assert all(out.results in report and out.json["text"]["caption"] in report for report in out.reports)
    for text in (out.json["text"]["methods"], out.json["text"]["caption"], out.console):
        assert bool(re.search("(measured|run) anticlockwise", text)) == (senses[1] == "anticlockwise")
    for kind in {"turns", "shifts"} & set(out.captions):
        assert f"Positive is {senses[1]}." in out.captions[kind]
    if out.json["doubts"]:
        assert not headline(out.app)
        assert all("No verdict yet" in text for text in (out.console, *out.reports))
        assert "not yet judged" in out.results
        return
    confirmed(out.app)
    if out.json["verdict"]:
        check_verdict(out)
    if out.json["effect"]:
        check_effect(out, senses)
    if levels := out.json.get("levels"):
        column = out.exports.paper.findings.study.levels.column
        check_standings(out, column, "levels", [level["verdict"] for level in levels])
    if pairs := out.json.get("pairs"):
        check_standings(out, "First", "pairs", [pair["verdict"] for pair in pairs])
    if command == "explore":
        check_groups(out)
