"""Results for programs."""

import math
from dataclasses import asdict
from typing import Any

from circruns.analysis.comparison import Comparison, Settings
from circruns.analysis.pairs import AllPairs, Pair
from circruns.doubts import Doubt
from circruns.reporting import console, listings, sentences
from circruns.reporting.command import answer_flags
from circruns.reporting.difference import difference_numbers
from circruns.stats.pvalues import TestResult
from circruns.stats.turn import TurnResult

Json = dict[str, Any]


def as_json(comparison: Comparison, settings: Settings, companions: bool, pairs: AllPairs | None) -> Json:
    dataset, roles, runs = comparison.dataset, comparison.dataset.roles, comparison.runs(settings)
    result: Json = asdict(runs) | {
        "unit": comparison.scale.unit,
        "period": comparison.scale.period,
        "samples": comparison.names,
        "columns": {
            "values": roles.values or None,
            "group": roles.group or None,
            "count": roles.count or None,
            "individual": comparison.study.design.individual or None,
        },
        "doubts": [_doubt(doubt) for doubt in comparison.doubts],
        "second_opinion": _second_opinion(comparison.second_opinion),
        "combined_pvalue": comparison.combined(settings).pvalue,
        "skipped": [vars(cell) for cell in dataset.skipped(comparison.names)],
        "notes": console.notes(comparison),
    }
    if settings.ties == "conservative" or (comparison.sets and settings.null != runs.null):
        weak = f"Ties were broken conservatively. {sentences.WEAK_RULE}"
        result["notes"].append(sentences.BY_INDIVIDUAL if comparison.sets else weak)
    if companions:
        result["difference"] = difference_numbers(comparison)
        result["summaries"] = listings.describe_samples(comparison)
        result["companions"] = [asdict(test) for test in comparison.companions(settings.chi_sectors)]
    if pairs:
        result["pairs"] = [_pair(pair) for pair in pairs.pairs]
        result["notes"] += pairs.left_out
    return result


def _doubt(doubt: Doubt) -> Json:
    return {"kind": doubt.kind, "text": doubt.text, "flags": [answer_flags(a) for a in doubt.answers]}


def _second_opinion(result: TestResult) -> Json:
    return asdict(result) | {
        "test": "turn" if isinstance(result, TurnResult) else "watson_u2",
        "statistic": None if math.isnan(result.statistic) else result.statistic,
    }


def _pair(pair: Pair) -> Json:
    return {
        "names": pair.names,
        "runs": asdict(pair.runs),
        "adjusted": asdict(pair.adjusted),
        "second_opinion": _second_opinion(pair.second_opinion),
        "combined_pvalue": pair.combined.pvalue,
        "combined_adjusted": asdict(pair.combined_adjusted),
        "doubts": [_doubt(doubt) for doubt in pair.doubts],
    }
