"""Results for the command line, as text and as JSON."""

import re
from dataclasses import asdict
from typing import Any

from circruns.analysis.comparison import Comparison, Settings
from circruns.analysis.pairs import AllPairs
from circruns.reporting import listings, sentences
from circruns.reporting.numbers import table_value
from circruns.reporting.printed_table import misprints
from circruns.stats.distributions import likely_runs, lower_tail

MOST_SKIPPED = 50


def as_json(
    comparison: Comparison, settings: Settings, companions: bool, pairs: AllPairs | None
) -> dict[str, Any]:
    dataset = comparison.dataset
    result: dict[str, Any] = asdict(comparison.runs(settings)) | {
        "unit": comparison.scale.unit,
        "period": comparison.scale.period,
        "samples": comparison.names,
        "skipped": [vars(cell) for cell in dataset.skipped(comparison.names)],
        "notes": [dataset.describe(), *_notes(comparison)],
    }
    if companions:
        result["summaries"] = [
            listings.describe_sample(summary, comparison.scale) for summary in comparison.summaries
        ]
        result["companions"] = [asdict(test) for test in comparison.companions(settings.chi_sectors)]
    if pairs:
        result["pairs"] = [asdict(pair) for pair in pairs.pairs]
        result["notes"] += pairs.left_out
    return result


def as_text(comparison: Comparison, settings: Settings, companions: bool, pairs: AllPairs | None) -> str:
    dataset, result, level = comparison.dataset, comparison.runs(settings), settings.level
    verdict = sentences.verdict(result, level)
    skipped = dataset.skipped(comparison.names, MOST_SKIPPED)
    unlisted = dataset.skipped_count(comparison.names) - MOST_SKIPPED
    parts = [
        [dataset.describe(), *_notes(comparison)],
        [f"Skipped row {cell.row}, “{cell.value}”: {cell.reason}" for cell in skipped]
        + [f"and {unlisted:,} more; --json lists them all."] * (unlisted > 0),
        _aligned(listings.summary_table(comparison)),
        [f"{verdict.headline} {verdict.reason}"],
        _aligned([list(item) for item in sentences.key_figures(result).items()]),
        [
            sentences.ties_sentence(result, level),
            sentences.closeness_sentence(result, level),
            sentences.second_opinion(result, comparison.u2, level),
        ],
    ]
    if companions:
        rows = listings.companion_table(comparison.companions(settings.chi_sectors))
        parts.append([*_aligned([[row[0], *row[2:]] for row in rows]), sentences.CHERRY_PICKING])
    if pairs:
        listing = listings.pair_rows(pairs, level)
        parts.append(
            _aligned([list(listing[0]), *([str(cell) for cell in row.values()] for row in listing)])
            + pairs.left_out
        )
    return printable("\n\n".join("\n".join(filter(None, part)) for part in parts if part))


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


def _notes(comparison: Comparison) -> list[str]:
    groups, (first, second) = len(comparison.dataset.names), comparison.names
    chosen = [f"Of the {groups} groups, “{first}” and “{second}” were compared."] * (groups > 2)
    return comparison.dataset.notes.all() + chosen


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    ]
