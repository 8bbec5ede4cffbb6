"""Methods, Results and captions."""

import json
import re

import pytest

from circruns.cli import main
from circruns.markup import bare
from tests.analysis.studies import compare, paper_text, table
from tests.reference import DATA
from tests.reporting.cases import ENTRIES, of_entry

SOURCES = {
    "Rayleigh p": "Zar 2010",
    "Pillai": "Landler et al. 2022",
    "Welch": "Welch 1951",
    "adjusted p": "Holm 1979",
    "overlap": "Ridout and Linkie 2009",
    "runs": "Asano 1965",
    "95% CI": "Confidence intervals (CI)",
}
BEARINGS = [(20 * step + 7) % 360 for step in range(12)]


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: " ".join([entry["file"], *entry["args"]]))
def test_the_texts_hold_the_findings_numbers_and_cite_their_methods(entry):
    paper = of_entry(entry).paper
    findings, methods, results = paper.findings, bare(paper.methods), bare(paper.results)
    raised = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    stated = re.findall(r"\bp ([=<≤]) ([\d.e-]+)", results.translate(raised).replace("×10", "e"))
    for (sign, p), found in ((stated[0], findings.pvalue), (stated[-1], findings.runs.result)):
        assert float(p) == pytest.approx(found.pvalue, rel=0.05) if sign != "<" else found.pvalue < float(p)
    lengths = [float(length) for length in re.findall(r"r = ([\d.]+)", results)]
    assert lengths == pytest.approx([group.summary.resultant_length for group in findings.groups], abs=0.005)
    cited = set(re.findall(r"[A-Z][\w .]+? (?:19|20)\d\d(?=\))", methods))
    assert len(cited) == len(paper.references())
    for figure, source in SOURCES.items():
        assert figure not in results or source in methods


def test_the_json_holds_the_texts_of_watsons_birds(capsys):
    main(["test", str(DATA / "watson_birds.csv"), "--json", "--label", "control=*Columba*"])
    text = json.loads(capsys.readouterr().out)["text"]
    assert "between Columba and experimental" in text["methods"]
    assert all(
        part in text["results"]
        for part in ("82.9° anticlockwise (95% CI", "6.0 runs on average against 13.4")
    )
    assert text["results"].count("95% CI") == 3
    assert "Each dot is one record" in text["caption"]
    assert "Annals of the Institute of Statistical Mathematics 17, 331–346" in text["references"][0]


@pytest.mark.parametrize(
    ("header", "nouns"),
    [
        ("nest_id", "nests"),
        ("Clutch", "clutches"),
        ("fishID", "fish"),
        ("ring", "individuals"),
        ("CT", "CTs"),
        ("Kamera", "stations"),
        ("Block_id", "blocks"),
        ("id", "IDs"),
    ],
)
def test_the_users_own_noun_is_kept(header, nouns):
    rows = [("ab"[at // 6], at // 2, bearing) for at, bearing in enumerate(BEARINGS)]
    found = compare(table(f"group,{header},Vanishing_bearing (deg)", rows), {"individual": (header,)})
    assert all(
        part in paper_text(found)
        for part in (f"n = 3 {nouns}, 6 records", "compared vanishing bearing between")
    )


@pytest.mark.parametrize(
    ("cells", "named"), [(("x", ""), "infected and not infected"), ((0, 1), "infected 0 and infected 1")]
)
def test_a_tick_or_a_code_is_named_by_its_column(cells, named):
    rows = [(bearing, cells[at % 2]) for at, bearing in enumerate(BEARINGS)]
    found = compare(table("bearing,infected", rows), group="infected", blank_groups="group")
    assert f"between {named}" in paper_text(found)


def test_an_open_question_marks_the_results():
    assert "[Not for publication" in paper_text(compare((DATA / "studies/repeats.csv").read_bytes()))


def test_several_unknown_columns_make_combinations():
    rows = [("ab"[at // 6], at // 4, at // 2, bearing) for at, bearing in enumerate(BEARINGS)]
    found = compare(
        table("group,CT,run,bearing", rows), {"individual": ("CT", "run")}, group="group", values="bearing"
    )
    assert "CT and run combinations were the units" in paper_text(found)
