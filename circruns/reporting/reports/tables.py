"""The tables of a report. Each caption says what its table rests on, and cites the methods in it."""

from collections.abc import Iterator, Sequence

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.references import (
    ASANO,
    EFRON,
    FISHER,
    HOLM,
    RIDOUT,
    ROWCLIFFE,
    SIMES,
    UPTON,
    WATSON_ONE_SAMPLE,
    WELCH,
    ZAR,
)
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.paper.terms import Terms
from circruns.reporting.reports.blocks import Table
from circruns.reporting.tables import comparisons, summaries
from circruns.reporting.tables.comparisons import Kept
from circruns.reporting.tables.listings import as_table
from circruns.reporting.words import basis, runs
from circruns.reporting.words.figure_text import BLIND_TO_REVERSAL, turn_figures
from circruns.reporting.words.groups import UNADJUSTED, V_CAUTION
from circruns.reporting.words.levels import levels_caption
from circruns.reporting.words.pairs import left_out_notes, pairs_caption
from circruns.reporting.words.verdict import cautions
from circruns.wording import prose


def tables_of(paper: Manuscript, kept: Sequence[Kept]) -> Iterator[Table]:
    findings, terms = paper.findings, paper.terms
    if len(kept) > 1:
        adjusted = (
            f"adjusted for their number ({HOLM})" if paper.style.holm else "not adjusted for their number"
        )
        rows = comparisons.kept_table(kept, adjusts=paper.style.holm)
        yield Table(f"All {len(kept)} results of this study, {adjusted}.", rows)
    yield from _of_two(terms) if findings.recipe.command == "test" else _of_groups(terms)
    if findings.levels and len(findings.names) > 1:
        yield _of_levels(terms)
    if paper.pairs:
        yield _of_pairs(paper.pairs, terms)


def _of_two(terms: Terms) -> Iterator[Table]:
    findings = terms.findings
    caption = prose(
        f"Each sample, with its Rayleigh test ({ZAR}).",
        _intervals(findings),
        basis.of_summaries(findings),
        _activity(findings),
    )
    yield Table(caption, [["", *terms.labels.values()], *summaries.samples_table(findings)[1:]])
    caption = prose(
        f"The runs test ({ASANO}).",
        *cautions(findings),
        runs.ties_sentence(findings),
        runs.why_no_table(findings),
    )
    yield Table(caption, [["", "Value"], *runs.key_figures(findings).items()])
    if figures := turn_figures(findings):
        caption = f"The turns of the {findings.study.nouns}, and a test that flips their signs ({FISHER})."
        yield Table(
            prose(caption, BLIND_TO_REVERSAL, basis.pooled(findings)), [["", "Value"], *figures.items()]
        )
    yield Table(
        f"Other tests. {comparisons.companions_caption(findings)}",
        comparisons.companion_table(findings, cites=True),
    )


def _of_groups(terms: Terms) -> Iterator[Table]:
    findings = terms.findings
    caption = prose("Each group.", _intervals(findings), basis.of_summaries(findings))
    yield Table(caption, _labelled(as_table(summaries.summary_rows(findings)), terms))
    caption = prose("Activity.", _activity(findings), basis.pooled(findings))
    yield Table(caption, _labelled(as_table(summaries.activity_rows(findings)), terms))
    caption = prose(
        f"Each group’s own tests: Rayleigh’s ({ZAR}) and Watson’s ({WATSON_ONE_SAMPLE}). The "
        f"finding’s p allows for taking both ({SIMES}), and for looking at the doubled angles.",
        UNADJUSTED if len(findings.names) > 1 else "",
        "" if findings.expected is None else V_CAUTION,
        basis.one_mean_each(findings),
        basis.pooled(findings),
    )
    yield Table(caption, _labelled(as_table(summaries.orientation_rows(findings)), terms))


def _of_levels(terms: Terms) -> Table:
    findings = terms.findings
    caption = f"Each {terms.level}. {levels_caption(findings)}"
    if findings.effect and findings.effect.disagreement:
        caption += f" Shifts were compared by Welch’s test ({WELCH})."
    return Table(caption, comparisons.level_table(findings))


def _of_pairs(pairs: AllPairs, terms: Terms) -> Table:
    overlap = f"The overlap ({RIDOUT}) is of all records, and is no test."
    caption = prose("Each pair.", pairs_caption(pairs), overlap, *left_out_notes(pairs))
    return Table(caption, _labelled(comparisons.pair_table(pairs), terms, columns=2))


def _intervals(findings: Findings) -> str:
    if not any(group.margin for group in findings.groups):
        return ""
    if findings.study.is_by_set:
        return f"Intervals of means are bootstrapped ({EFRON})."
    return f"Intervals of means assume a von Mises distribution ({UPTON})."


def _activity(findings: Findings) -> str:
    if not findings.activities:
        return ""
    return prose(
        summaries.activity_caption(findings),
        f"It comes from a kernel density ({ROWCLIFFE}), and was bootstrapped ({EFRON}).",
    )


def _labelled(table: list[list[str]], terms: Terms, columns: int = 1) -> list[list[str]]:
    """With the groups in the first columns called as in the text."""
    return [*table[:1], *([*map(terms.label, row[:columns]), *row[columns:]] for row in table[1:])]
