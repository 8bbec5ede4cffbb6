"""Conclusions are drawn in one place, and a test, a look or a figure is declared in one."""

import ast
from dataclasses import replace

from circruns.analysis.looks import LOOKS, Look
from circruns.analysis.named_tests import TESTS
from circruns.figures.style import FIGURE_NAMES
from circruns.recipe import TEST_NAMES
from circruns.reporting.paper.catalogue import FIGURES
from circruns.stats.relabelling.statistics import Harmonic
from tests.analysis.studies import compare, paper_text, sentence_under_verdict, table
from tests.reference import DATA, ROOT

SHOWING = [
    ROOT / "app.py",
    *(
        path
        for folder in ("pages", "circruns/reporting", "circruns/figures", "circruns/ui")
        for path in (ROOT / folder).rglob("*.py")
    ),
]
# The probability table and the lesson on beads show no study, and a p is written by its size.
EXEMPT = {"table.py", "probability_table.py", "bead_lessons.py", "numbers.py"}


def concludes(node):
    if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.Lt | ast.LtE | ast.Gt | ast.GtE):
        return any(getattr(side, "attr", "") == "pvalue" for side in (node.left, *node.comparators))
    return getattr(node, "attr", getattr(node, "id", "")) in ("SampleTests", "_outcome", "is_significant")


def test_nothing_that_shows_a_result_reaches_the_tests_or_judges_a_p():
    found = [
        f"{path.name}:{node.lineno}"
        for path in SHOWING
        for node in ast.walk(ast.parse(path.read_bytes()))
        if path.name not in EXEMPT and concludes(node)
    ]
    assert found == []


def test_the_flags_offer_just_what_is_declared():
    assert (tuple(TESTS), tuple(FIGURES)) == (TEST_NAMES, FIGURE_NAMES)


def test_a_new_look_needs_only_its_record(monkeypatch):
    third = Harmonic(3)
    look = Look(
        name="third", statistic=third, title="test of thirds", sees="thirds", sign="Their thirds differ."
    )
    monkeypatch.setitem(LOOKS, "third", look)
    rows = [(120 * at + 7.3 * (at // 3), 120 * at + 25 + 7.1 * (at // 3)) for at in range(24)]
    outcome = compare(table("a,b", [(round(a % 360, 1), round(b % 360, 1)) for a, b in rows]), round="0")
    assert outcome.verdict.look == "third"
    assert all(
        part in paper_text(outcome) for part in ("and a test of thirds,", "came from the test of thirds")
    )
    assert sentence_under_verdict(outcome)


def test_a_new_test_has_its_own_methods(monkeypatch):
    monkeypatch.setitem(TESTS, "new", replace(TESTS["u2"], name="new", method="a new test", symbol="N"))
    text = paper_text(compare((DATA / "watson_birds.csv").read_bytes(), test="new"))
    assert ("We used a new test." in text, "(N = 0.382, " in text, "Watson 1962" in text) == (
        True,
        True,
        False,
    )
