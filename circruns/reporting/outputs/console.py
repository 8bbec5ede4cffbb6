"""Results for the command line, as text."""

import re

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.reporting.outputs.command import how_to_settle
from circruns.reporting.tables import comparisons, summaries
from circruns.reporting.tables.listings import as_table
from circruns.reporting.tables.probability_table import cell_of, misprints
from circruns.reporting.words import basis, groups, runs, shifts, verdict
from circruns.reporting.words.confounders import levels_caption, remarks
from circruns.reporting.words.design import notes, subject_line
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.figure_text import BLIND_TO_REVERSAL, turn_figures
from circruns.reporting.words.numbers import table_value
from circruns.reporting.words.pairs import pair_notes, pairs_caption, pairs_sentence
from circruns.stats.runs.distributions import likely_runs, lower_tail
from circruns.wording import prose

MOST_SKIPPED = 50  # cells that are listed
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")  # all but the tab and the line feed

Paragraph = list[str]  # its lines, of which the empty ones are left out


def two_samples_text(findings: Findings, companions: bool, pairs: AllPairs | None) -> str:
    """What `circruns test` prints."""
    paragraphs = [
        list(notes(findings)),
        _skipped(findings),
        _two_samples(findings),
        *_doubts(findings),
        _verdict(findings),
        _key_figures(findings),
        [*_remarks(findings), runs.ties_sentence(findings)],
        _levels(findings),
    ]
    if companions:
        paragraphs += [_companions(findings), _overlap(findings)]
    paragraphs += _pairs(pairs)
    return _joined(paragraphs)


def groups_text(findings: Findings, pairs: AllPairs | None) -> str:
    """What `circruns explore` prints."""
    paragraphs = [
        list(notes(findings)),
        _skipped(findings),
        _summaries(findings),
        _activity(findings),
        *_doubts(findings),
    ]
    if len(findings.names) > 1:
        paragraphs.append([*_verdict(findings), runs.runs_line(findings), *_remarks(findings)])
        paragraphs.append(_levels(findings))
    else:
        paragraphs.append(remarks(findings))
    paragraphs += [_orientation_tests(findings), _orientation_sentences(findings)]
    paragraphs += _pairs(pairs)
    return _joined(paragraphs)


def table_text(n1: int, n2: int) -> str:
    """What `circruns table` prints."""
    rows = [["runs", "asano", "permutation", ""]]
    likely, _ = likely_runs(n1, n2, "asano")
    for count in likely.tolist():
        by_asano = table_value(lower_tail(count, n1, n2, "asano"))
        by_permutation = table_value(lower_tail(count, n1, n2, "permutation"))
        misprint = misprints().get(cell_of(n1, n2, count))
        remark = f"(printed in the paper: {misprint})" if misprint else ""
        rows.append([str(count), by_asano, by_permutation, remark])
    lines = [f"P(R <= runs) for samples of {n1:,} and {n2:,}", *_aligned(rows)]
    if len(likely) < min(n1, n2):  # the number of counts that are possible
        lines.append("The far tails are left out.")
    return "\n".join(lines)


def printable(text: str) -> str:
    """The text without the control characters by which a file's cells could drive a terminal."""
    return CONTROL_CHARACTERS.sub("?", text)


def _skipped(findings: Findings) -> Paragraph:
    lines = []
    for cell in findings.dataset.skipped(findings.names, MOST_SKIPPED):
        if cell.file:
            lines.append(f"Skipped row {cell.row} of “{cell.file}”, “{cell.value}”: {cell.reason}")
        else:
            lines.append(f"Skipped row {cell.row}, “{cell.value}”: {cell.reason}")
    unlisted = findings.dataset.skipped_count(findings.names) - MOST_SKIPPED
    if unlisted > 0:
        lines.append(f"and {unlisted:,} more; --json lists them all.")
    return lines


def _two_samples(findings: Findings) -> Paragraph:
    table = summaries.samples_table(findings)
    return [*_aligned(table), basis.of_summaries(findings), summaries.activity_caption(findings)]


def _summaries(findings: Findings) -> Paragraph:
    table = as_table(summaries.summary_rows(findings))
    return [*_aligned(table), basis.of_summaries(findings)]


def _activity(findings: Findings) -> Paragraph:
    table = as_table(summaries.activity_rows(findings))
    if not table:
        return []
    return [*_aligned(table), prose(summaries.activity_caption(findings), basis.pooled(findings))]


def _doubts(findings: Findings) -> list[Paragraph]:
    """A paragraph for each open doubt, with the flags that settle it."""
    if not findings.doubts:
        return []
    paragraphs = [[verdict.NO_VERDICT]]
    for doubt in findings.doubts:
        answers = [f"  {answer}" for answer in how_to_settle(doubt)]
        paragraphs.append([doubt.text, *answers])
    return paragraphs


def _verdict(findings: Findings) -> Paragraph:
    if findings.doubts:
        return []
    return [
        subject_line(findings),
        verdict.headline_and_reason(findings.judgement),
        how_they_differ(findings),
    ]


def _key_figures(findings: Findings) -> Paragraph:
    """The figures of the runs test, and of the turn test where there are pairs."""
    figures = runs.key_figures(findings) | turn_figures(findings)
    lines = _aligned([[label, figure] for label, figure in figures.items()])
    lines.append(basis.of_shuffled_tests(findings))
    if findings.turn_test:
        lines.append(BLIND_TO_REVERSAL)
    return lines


def _remarks(findings: Findings) -> Paragraph:
    return [*verdict.cautions(findings), *remarks(findings)]


def _levels(findings: Findings) -> Paragraph:
    if not findings.levels:
        return []
    return [*_aligned(comparisons.level_table(findings)), levels_caption(findings)]


def _orientation_tests(findings: Findings) -> Paragraph:
    table = as_table(summaries.orientation_rows(findings))
    if not table:
        return []
    caption = prose(basis.one_mean_each(findings), basis.pooled(findings))
    return [*_aligned(_without_second_column(table)), caption]


def _orientation_sentences(findings: Findings) -> Paragraph:
    lines = [groups.orientation_sentence(group, findings) for group in findings.groups]
    if findings.expected is not None:
        lines.append(groups.V_CAUTION)
    return lines


def _companions(findings: Findings) -> Paragraph:
    table = _without_second_column(comparisons.companion_table(findings))
    return [*_aligned(table), comparisons.companions_caption(findings)]


def _overlap(findings: Findings) -> Paragraph:
    return [
        f"Overlap ({findings.overlap.estimator}): {shifts.overlap_figures(findings.overlap)}",
        prose(basis.of_records(findings), basis.pooled(findings)),
    ]


def _pairs(pairs: AllPairs | None) -> list[Paragraph]:
    if pairs is None:
        return []
    table = _aligned(comparisons.pair_table(pairs))
    return [[pairs_sentence(pairs)], [*table, pairs_caption(pairs), *pair_notes(pairs)]]


def _without_second_column(table: list[list[str]]) -> list[list[str]]:
    """For the tables whose second column is prose, which would make them too wide for a terminal."""
    return [[row[0], *row[2:]] for row in table]


def _aligned(rows: list[list[str]]) -> list[str]:
    """The rows as lines, with each column padded to one width."""
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        padded = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(padded).rstrip())
    return lines


def _joined(paragraphs: list[Paragraph]) -> str:
    texts = ["\n".join(line for line in paragraph if line) for paragraph in paragraphs]
    return printable("\n\n".join(text for text in texts if text))
