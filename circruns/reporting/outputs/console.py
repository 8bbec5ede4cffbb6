"""Results for the command line, as text."""

import re

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.reporting.outputs.command import how_to_settle
from circruns.reporting.tables import comparisons, summaries
from circruns.reporting.tables.listings import as_table
from circruns.reporting.tables.probability_table import misprints
from circruns.reporting.words import basis, groups, runs, shifts, verdict
from circruns.reporting.words.confounders import levels_caption, remarks
from circruns.reporting.words.design import notes, subject_line
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.figure_text import BLIND_TO_REVERSAL, turn_figures
from circruns.reporting.words.numbers import table_value
from circruns.reporting.words.pairs import pair_notes, pairs_caption, pairs_sentence
from circruns.stats.runs.distributions import likely_runs, lower_tail
from circruns.wording import prose

MOST_SKIPPED = 50
Paragraph = list[str]  # its lines, of which the empty ones are left out


def as_text(findings: Findings, companions: bool, pairs: AllPairs | None) -> str:
    """Of two samples."""
    samples = _aligned(summaries.samples_table(findings))
    figures = _aligned([list(item) for item in (runs.key_figures(findings) | turn_figures(findings)).items()])
    parts = [
        list(notes(findings)),
        _skipped(findings),
        [*samples, basis.of_summaries(findings), summaries.activity_caption(findings)],
        *_doubts(findings),
        _verdict(findings),
        [*figures, basis.of_shuffled_tests(findings), BLIND_TO_REVERSAL if findings.turn_test else ""],
        [*_remarks(findings), runs.ties_sentence(findings)],
        _levels(findings),
    ]
    if companions:
        parts += _companions(findings)
    return _joined(parts + _pairs(pairs))


def groups_text(findings: Findings, pairs: AllPairs | None) -> str:
    parts = [
        list(notes(findings)),
        _skipped(findings),
        [*_aligned(as_table(summaries.summary_rows(findings))), basis.of_summaries(findings)],
        _activity(findings),
        *_doubts(findings),
    ]
    if len(findings.names) > 1:
        parts += [[*_verdict(findings), runs.runs_line(findings), *_remarks(findings)], _levels(findings)]
    else:
        parts.append(remarks(findings))
    tests = [[row[0], *row[2:]] for row in as_table(summaries.orientation_rows(findings))]
    sentences = [groups.orientation_sentence(group, findings) for group in findings.groups]
    rests_on = prose(basis.one_mean_each(findings), basis.pooled(findings)) if tests else ""
    parts += [
        [*_aligned(tests), rests_on],
        [*sentences, "" if findings.expected is None else groups.V_CAUTION],
    ]
    return _joined(parts + _pairs(pairs))


def _activity(findings: Findings) -> Paragraph:
    table = _aligned(as_table(summaries.activity_rows(findings)))
    return [*table, prose(summaries.activity_caption(findings), basis.pooled(findings))] if table else []


def _verdict(findings: Findings) -> Paragraph:
    if findings.doubts:
        return []
    return [
        subject_line(findings),
        verdict.headline_and_reason(findings.judgement),
        how_they_differ(findings),
    ]


def _remarks(findings: Findings) -> Paragraph:
    return [*verdict.cautions(findings), *remarks(findings)]


def _skipped(findings: Findings) -> Paragraph:
    cells = findings.dataset.skipped(findings.names, MOST_SKIPPED)
    lines = []
    for cell in cells:
        row = f"row {cell.row} of “{cell.file}”" if cell.file else f"row {cell.row}"
        lines.append(f"Skipped {row}, “{cell.value}”: {cell.reason}")
    if (unlisted := findings.dataset.skipped_count(findings.names) - MOST_SKIPPED) > 0:
        lines.append(f"and {unlisted:,} more; --json lists them all.")
    return lines


def _doubts(findings: Findings) -> list[Paragraph]:
    asked = [[doubt.text, *(f"  {way}" for way in how_to_settle(doubt))] for doubt in findings.doubts]
    return [[verdict.NO_VERDICT], *asked] if asked else []


def _levels(findings: Findings) -> Paragraph:
    return [*_aligned(comparisons.level_table(findings)), levels_caption(findings)] if findings.levels else []


def _companions(findings: Findings) -> list[Paragraph]:
    table = [[row[0], *row[2:]] for row in comparisons.companion_table(findings)]
    overlap = f"Overlap ({findings.overlap.estimator}): {shifts.overlap_figures(findings.overlap)}"
    return [
        [*_aligned(table), comparisons.companions_caption(findings)],
        [overlap, prose(basis.of_records(findings), basis.pooled(findings))],
    ]


def _pairs(pairs: AllPairs | None) -> list[Paragraph]:
    if pairs is None:
        return []
    table = _aligned(comparisons.pair_table(pairs))
    return [[pairs_sentence(pairs)], [*table, pairs_caption(pairs), *pair_notes(pairs)]]


def _joined(parts: list[Paragraph]) -> str:
    return printable("\n\n".join("\n".join(filter(None, part)) for part in parts if any(part)))


def table_text(n1: int, n2: int) -> str:
    rows = [["runs", "asano", "permutation", ""]]
    shown = likely_runs(n1, n2, "asano")[0].tolist()
    for count in shown:
        printed = misprints().get((min(n1, n2), max(n1, n2), count))
        values = [table_value(lower_tail(count, n1, n2, null)) for null in ("asano", "permutation")]
        rows.append([str(count), *values, f"(printed in the paper: {printed})" if printed else ""])
    cut = ["The far tails are left out."] if len(shown) < min(n1, n2) else []
    return "\n".join([f"P(R <= runs) for samples of {n1:,} and {n2:,}", *_aligned(rows), *cut])


def printable(text: str) -> str:
    """Without the control characters by which text from a file could drive a terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    ]
