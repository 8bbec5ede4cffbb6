"""Results for programs."""

import math
from dataclasses import asdict

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Level
from circruns.analysis.judgement import Judgement
from circruns.analysis.named_tests import Companion
from circruns.analysis.orientation import Group
from circruns.analysis.pairs import Pair
from circruns.doubts import Doubt
from circruns.markup import bare
from circruns.reporting.outputs.command import answer_flags
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.tables.fields import (
    Fields,
    difference_fields,
    effect_fields,
    sample_fields,
    shift_fields,
)
from circruns.reporting.words import basis
from circruns.reporting.words.confounders import lone_levels, remarks
from circruns.reporting.words.design import notes
from circruns.reporting.words.groups import orientation_sentence
from circruns.reporting.words.pairs import pair_notes
from circruns.reporting.words.runs import WEAK_RULE, why_no_table
from circruns.reporting.words.verdict import verdict_text
from circruns.stats.classical.turn import TurnResult
from circruns.stats.pvalues import TestResult, p_fields


def as_json(paper: Manuscript, companions: bool) -> Fields:
    """Of two samples."""
    findings = paper.findings
    runs, recipe = findings.runs_test, findings.recipe
    result: Fields = asdict(runs) | _reading(findings) | {"samples": findings.names} | _between(findings)
    if (recipe.ties, recipe.null) != (runs.ties, runs.null):
        result["notes"].append(why_no_table(findings))
    elif runs.ties == "conservative":
        result["notes"].append(f"Ties were broken conservatively. {WEAK_RULE}")
    if companions:
        result["difference"] = difference_fields(findings)
        result["summaries"] = [sample_fields(group, findings) for group in findings.samples]
        result["companions"] = [_companion(test) for test in findings.companions]
    return _completed(result, paper)


def groups_json(paper: Manuscript) -> Fields:
    findings = paper.findings
    if len(findings.names) > 1:
        between = asdict(findings.runs_test_of_groups) | _between(findings)
    else:
        between = dict.fromkeys(
            ("pvalue", "runs_mean", "second_opinion", "combined_pvalue", "verdict", "effect")
        )
        between["individuals"] = findings.study.individuals
    groups = [_group(group, findings) for group in findings.groups]
    return _completed(between | _reading(findings) | {"groups": groups}, paper)


def _between(findings: Findings) -> Fields:
    found: Fields = {
        "verdict": _verdict(findings.judgement),
        "effect": effect_fields(findings),
        "second_opinion": _second_opinion(findings.second_opinion),
        "combined_pvalue": findings.both_tests.pvalue,
    }
    if findings.levels:
        found["levels"] = [_level(level, findings) for level in findings.levels]
    return found


def _level(level: Level, findings: Findings) -> Fields:
    return {
        "name": level.name,
        "sizes": level.records,
        **shift_fields(level.shift, findings.scale),
        "verdict": level.judgement and _verdict(level.judgement),
    }


def _verdict(judgement: Judgement) -> Fields:
    verdict = judgement.verdict
    said = {"differ": verdict.differ, "text": verdict_text(judgement), "looks": verdict.looks}
    return {"test": verdict.test} | p_fields(verdict) | said


def _completed(result: Fields, paper: Manuscript) -> Fields:
    plate = paper.plate()
    result["text"] = {
        "methods": bare(paper.methods),
        "results": bare(paper.results),
        "caption": bare(paper.caption(plate)),
        "references": [bare(reference.written) for reference in paper.references(plate)],
    }
    if paper.pairs:
        result["pairs"] = [_pair(pair) for pair in paper.pairs.pairs]
        result["notes"] += pair_notes(paper.pairs)
    return result


def _reading(findings: Findings) -> Fields:
    dataset, roles = findings.dataset, findings.dataset.roles
    said = *remarks(findings), lone_levels(findings), basis.of_summaries(findings)
    return {
        "unit": findings.scale.unit,
        "period": findings.scale.period,
        "columns": {
            "values": roles.values or None,
            "group": roles.group or None,
            "count": roles.count or None,
            "individual": findings.study.design.individual or None,
        },
        "doubts": [_doubt(doubt) for doubt in findings.doubts],
        "skipped": [cell.fields for cell in dataset.skipped(findings.names)],
        "notes": [*notes(findings), *filter(None, said)],
    }


def _group(group: Group, findings: Findings) -> Fields:
    summary, period = group.summary, findings.scale.period
    toward, activity = group.toward(findings.expected), findings.activities.get(group.name)
    interval = None
    if group.clear_mean is not None and group.margin is not None:
        interval = [(group.clear_mean + side * group.margin) * period for side in (-1, 1)]
    return {
        "name": group.name,
        "n": int(group.counts.sum()),
        "n_tested": summary.n,
        "too_small": group.is_small,
        "mean": None if summary.mean is None else summary.mean * period,
        "interval": interval,
        "resultant_length": summary.resultant_length,
        "resultant_length_of_records": summary.length_of_records,
        "peaks": [peak * period for peak in group.peaks],
        "rayleigh": asdict(summary.rayleigh) | {"statistic": summary.rayleigh_z},
        "v_test": toward and asdict(toward),
        "watson_u2": group.watson and asdict(group.watson),
        "unevenness": None if group.is_small else p_fields(group.unevenness),
        "finding": orientation_sentence(group, findings),
        "activity": activity and activity.estimate,
        "activity_interval": activity and activity.interval,
    }


def _doubt(doubt: Doubt) -> Fields:
    return {"kind": doubt.kind, "text": doubt.text, "flags": [answer_flags(a) for a in doubt.answers]}


def _companion(test: Companion) -> Fields:
    return {
        "name": test.name,
        "symbol": test.symbol,
        "detects": test.detects,
        "result": test.result and asdict(test.result),
        "remark": test.remark,
    }


def _second_opinion(result: TestResult) -> Fields:
    return vars(result) | {
        "test": "turn" if isinstance(result, TurnResult) else "watson_u2",
        "statistic": None if math.isnan(result.statistic) else result.statistic,
    }


def _pair(pair: Pair) -> Fields:
    return {
        "names": pair.names,
        "runs": vars(pair.runs),
        "adjusted": vars(pair.adjusted),
        "second_opinion": _second_opinion(pair.second_opinion),
        "combined_pvalue": pair.combined.pvalue,
        "combined_adjusted": vars(pair.combined_adjusted),
        "doubts": [_doubt(doubt) for doubt in pair.doubts],
        "verdict": _verdict(pair.judgement),
    }
