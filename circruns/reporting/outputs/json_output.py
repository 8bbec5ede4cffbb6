"""What --json prints. Programs read these names. Numbers are in the data's unit."""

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
from circruns.wording import prose


def two_samples_json(paper: Manuscript, companions: bool) -> Fields:
    """The JSON of `circruns test`. The runs test's own fields stand at its top."""
    findings = paper.findings
    result = {
        **asdict(findings.runs_test),
        **_reading(findings),
        "notes": [*_notes(findings), *_notes_on_runs(findings), *_notes_on_pairs(paper)],
        "samples": findings.names,
        **_comparison(findings),
    }
    if companions:
        result["difference"] = difference_fields(findings)
        result["summaries"] = [sample_fields(group, findings) for group in findings.samples]
        result["companions"] = [_companion(test) for test in findings.companions]
    return result | _text_and_pairs(paper)


def groups_json(paper: Manuscript) -> Fields:
    """The JSON of `circruns explore`."""
    findings = paper.findings
    if len(findings.names) > 1:
        comparison = asdict(findings.runs_test_of_groups) | _comparison(findings)
    else:
        comparison = _no_comparison(findings)
    return {
        **comparison,
        **_reading(findings),
        "notes": [*_notes(findings), *_notes_on_pairs(paper)],
        "groups": [_group(group, findings) for group in findings.groups],
        **_text_and_pairs(paper),
    }


def _reading(findings: Findings) -> Fields:
    """How the file was read."""
    roles = findings.dataset.roles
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
        "skipped": [cell.fields for cell in findings.dataset.skipped(findings.names)],
    }


def _notes(findings: Findings) -> list[str]:
    captions = [lone_levels(findings), basis.of_summaries(findings)]
    return [*notes(findings), *remarks(findings), *(caption for caption in captions if caption)]


def _notes_on_runs(findings: Findings) -> list[str]:
    """Says that the options of the runs test could not be followed, or warns of the cautious one."""
    asked = findings.recipe
    used = findings.runs_test
    if asked.ties != used.ties or asked.null != used.null:
        return [why_no_table(findings)]
    if used.ties == "conservative":
        return [prose("Ties were broken conservatively.", WEAK_RULE)]
    return []


def _notes_on_pairs(paper: Manuscript) -> list[str]:
    return pair_notes(paper.pairs) if paper.pairs else []


def _comparison(findings: Findings) -> Fields:
    """What was concluded about two or more groups."""
    fields: Fields = {
        "verdict": _verdict(findings.judgement),
        "effect": effect_fields(findings),
        "second_opinion": _second_opinion(findings.second_opinion),
        "combined_pvalue": findings.both_tests.pvalue,
    }
    if findings.levels:
        fields["levels"] = [_level(level, findings) for level in findings.levels]
    return fields


def _no_comparison(findings: Findings) -> Fields:
    """The fields that a program may count on, as they are for a lone sample."""
    return {
        "pvalue": None,
        "runs_mean": None,
        "second_opinion": None,
        "combined_pvalue": None,
        "verdict": None,
        "effect": None,
        "individuals": findings.study.individuals,
    }


def _text_and_pairs(paper: Manuscript) -> Fields:
    figure = paper.figure()
    text = {
        "methods": bare(paper.methods),
        "results": bare(paper.results),
        "caption": bare(paper.caption(figure)),
        "references": [bare(reference.written) for reference in paper.references(figure)],
    }
    if paper.pairs:
        return {"text": text, "pairs": [_pair(pair) for pair in paper.pairs.pairs]}
    return {"text": text}


def _verdict(judgement: Judgement) -> Fields:
    verdict = judgement.verdict
    return {
        "test": verdict.test,
        **p_fields(verdict),
        "differ": verdict.differ,
        "text": verdict_text(judgement),
        "looks": verdict.looks,
    }


def _level(level: Level, findings: Findings) -> Fields:
    return {
        "name": level.name,
        "sizes": level.records,
        **shift_fields(level.shift, findings.scale),
        "verdict": _verdict(level.judgement) if level.judgement else None,
    }


def _group(group: Group, findings: Findings) -> Fields:
    summary = group.summary
    period = findings.scale.period
    activity = findings.activities.get(group.name)
    interval = None
    if group.clear_mean is not None and group.margin is not None:
        interval = [(group.clear_mean - group.margin) * period, (group.clear_mean + group.margin) * period]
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
        "v_test": _test_result(group.toward(findings.expected)),
        "watson_u2": _test_result(group.watson),
        "unevenness": None if group.is_small else p_fields(group.unevenness),
        "finding": orientation_sentence(group, findings),
        "activity": activity.estimate if activity else None,
        "activity_interval": activity.interval if activity else None,
    }


def _doubt(doubt: Doubt) -> Fields:
    flags = [answer_flags(answer) for answer in doubt.answers]
    return {"kind": doubt.kind, "text": doubt.text, "flags": flags}


def _companion(test: Companion) -> Fields:
    return {
        "name": test.name,
        "symbol": test.symbol,
        "detects": test.detects,
        "result": _test_result(test.result),
        "remark": test.remark,
    }


def _test_result(result: TestResult | None) -> Fields | None:
    return asdict(result) if result else None


def _second_opinion(result: TestResult) -> Fields:
    return vars(result) | {
        "test": "turn" if isinstance(result, TurnResult) else "watson_u2",
        "statistic": None if math.isnan(result.statistic) else result.statistic,  # JSON has no NaN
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
