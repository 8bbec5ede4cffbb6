"""Made-up studies, read as files."""

from circruns.analysis.answering import analyse_file
from circruns.analysis.findings.findings import Findings
from circruns.markup import bare
from circruns.recipe import Recipe
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.verdict import headline_and_reason


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def compare(content, design=None, **choices):
    return analyse_file(
        content.encode() if isinstance(content, str) else content, Recipe(**design or {}, **choices)
    )


def explore(content, design=None, **choices):
    return compare(content, design, command="explore", **choices)


def doubts(content, design=None, **choices):
    """The recommended answer to each kind of doubt."""
    return {doubt.kind: doubt.answers[0].choices for doubt in compare(content, design, **choices).doubts}


def paper_text(outcome):
    findings = Findings(outcome)
    paper = Manuscript(findings, pairs=findings.pairs() if findings.wants_pairs else None)
    return bare(f"{paper.methods} {paper.results}")


def sentence_under_verdict(outcome):
    return how_they_differ(Findings(outcome))


def verdict_sentences(outcome):
    return headline_and_reason(Findings(outcome).judgement)
