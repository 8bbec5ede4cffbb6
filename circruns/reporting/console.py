"""Results for the command line, as text."""

import re

from circruns.analysis.comparison import Comparison, Settings
from circruns.analysis.pairs import AllPairs
from circruns.reporting import listings, pair_listing, sentences
from circruns.reporting.command import how_to_settle
from circruns.reporting.design_text import settled_parts, subject_line
from circruns.reporting.difference import how_they_differ, overlap_figures
from circruns.reporting.numbers import table_value
from circruns.reporting.printed_table import misprints
from circruns.reporting.verdict import remarks, verdict
from circruns.stats.distributions import likely_runs, lower_tail

MOST_SKIPPED = 50


def as_text(comparison: Comparison, settings: Settings, companions: bool, pairs: AllPairs | None) -> str:
    dataset = comparison.dataset
    skipped = dataset.skipped(comparison.names, MOST_SKIPPED)
    unlisted = dataset.skipped_count(comparison.names) - MOST_SKIPPED
    parts = [
        notes(comparison),
        [f"Skipped row {cell.row}, “{cell.value}”: {cell.reason}" for cell in skipped]
        + [f"and {unlisted:,} more; --json lists them all."] * (unlisted > 0),
        [*_aligned(listings.summary_table(comparison)), sentences.ONE_MEAN_EACH * bool(comparison.sets)],
        *_verdict_or_doubts(comparison, settings),
        _aligned([list(item) for item in sentences.key_figures(comparison, settings).items()]),
        remarks(comparison, settings),
    ]
    if companions:
        rows = listings.companion_table(comparison.companions(settings.chi_sectors))
        parts.append([*_aligned([[row[0], *row[2:]] for row in rows]), sentences.CHERRY_PICKING])
        parts.append([f"Overlap ({comparison.overlap.estimator}): {overlap_figures(comparison)}"])
    if pairs:
        table = pair_listing.pair_table(pairs, settings.level, hide_open=False)
        parts.append([*_aligned(table), pair_listing.pairs_caption(pairs), *pairs.left_out])
    return printable("\n\n".join("\n".join(filter(None, part)) for part in parts if part))


def _verdict_or_doubts(comparison: Comparison, settings: Settings) -> list[list[str]]:
    if not comparison.doubts:
        found = verdict(comparison, settings)
        return [
            [
                subject_line(comparison),
                f"{found.headline} {found.reason}",
                how_they_differ(comparison, differ=found.differ, clockwise=True),
            ]
        ]
    asked = [[doubt.text, *(f"  {way}" for way in how_to_settle(doubt))] for doubt in comparison.doubts]
    return [[sentences.NO_VERDICT], *asked]


def notes(comparison: Comparison) -> list[str]:
    """What was read, assumed and settled."""
    dataset, (first, second) = comparison.dataset, comparison.names
    chosen = f"Of the {len(dataset.names)} groups, “{first}” and “{second}” were compared."
    return [
        dataset.describe(),
        *dataset.notes.all(),
        *[chosen] * (len(dataset.names) > 2),
        *settled_parts(comparison),
    ]


def table_text(n1: int, n2: int) -> str:
    rows = [["runs", "asano", "permutation", ""]]
    shown = likely_runs(n1, n2, "asano")[0].tolist()
    for runs in shown:
        printed = misprints().get((min(n1, n2), max(n1, n2), runs))
        values = [table_value(lower_tail(runs, n1, n2, null)) for null in ("asano", "permutation")]
        rows.append([str(runs), *values, f"(printed in the paper: {printed})" if printed else ""])
    cut = ["The far tails are left out."] * (len(shown) < min(n1, n2))
    return "\n".join([f"P(R <= runs) for samples of {n1:,} and {n2:,}", *_aligned(rows), *cut])


def printable(text: str) -> str:
    """Without the control characters by which text from a file could drive a terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    ]
