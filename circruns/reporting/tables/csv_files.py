"""The tables that are saved as CSV. Programs read their sections, quantities and columns, so those stay."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Judgement, Standing
from circruns.analysis.orientation import Group
from circruns.analysis.pairs import AllPairs
from circruns.markup import bare
from circruns.reporting.tables import fields
from circruns.reporting.tables.fields import NONE
from circruns.reporting.tables.listings import Row
from circruns.reporting.tables.summaries import activity_cells, finding_cell, p_cells
from circruns.reporting.words import basis
from circruns.reporting.words.confounders import standing_text
from circruns.reporting.words.design import settled_parts
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.numbers import p_for_sheet, probability, runs_range
from circruns.stats.classical.turn import TurnResult
from circruns.stats.pvalues import PValue
from circruns.wording import prose

PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")


def result_rows(findings: Findings) -> list[Row]:
    """Of two samples."""
    columns = _verdict_columns(findings)
    return [
        {"Section": section, "Quantity": quantity, "Value": value} | columns
        for section, values in _sections(findings)
        for quantity, value in values.items()
    ]


def _sections(findings: Findings) -> Iterator[tuple[str, Mapping[str, object]]]:
    yield "Settings", _settings(findings)
    yield "Open doubts", {doubt.kind: doubt.text for doubt in findings.doubts}
    yield "Runs test", _runs_test(findings)
    for order, group in zip(("First", "Second"), findings.samples, strict=True):
        yield f"{order} sample", {"name": group.name} | fields.sample_fields(group, findings)
    for test in findings.companions:
        numbers: Row = {"statistic": test.result.statistic} | _p(test.result) if test.result else {}
        yield test.name, numbers | {"remark": test.remark} if test.remark else numbers
    if turn := findings.turn_test:
        yield (
            "Turn test",
            _flat({"pairs": turn.pairs, "statistic": turn.statistic, "interval": turn.interval}) | _p(turn),
        )
    yield "Difference", _flat(fields.difference_fields(findings))
    yield "Both tests (Simes)", _p(findings.both_tests)
    verdict = findings.judgement.verdict
    looks = {f"{name} look": p for name, p in verdict.looks.items()}
    yield "Verdict", {"test": verdict.test} | _p(verdict) | looks | {"standing": findings.standing.value}
    for level in findings.levels:
        numbers = {"n1": level.records[0], "n2": level.records[1]}
        numbers |= _flat(fields.shift_fields(level.shift, findings.scale)) | {"verdict": standing_text(level)}
        yield f"Level {level.name}", numbers | _p(level.judgement.verdict) if level.judgement else numbers
    effect = fields.effect_fields(findings) or {}
    parts = effect.pop("parts") or []
    yield "Effect", _flat(effect) | ({} if findings.doubts else {"in words": how_they_differ(findings)})
    for part in parts:
        yield f"Effect: {part.pop('name')}", _flat(part)


def _settings(findings: Findings) -> Row:
    return {
        "unit": findings.scale.label,
        "level": findings.recipe.level,
        "filter": findings.dataset.filter or NONE,
        "design": prose(*settled_parts(findings.study)) or NONE,
        "positive is": findings.sense,
        "about the samples": basis.of_summaries(findings) or NONE,
    }


def _runs_test(findings: Findings) -> Row:
    result = findings.runs_test
    numbers = {
        name: value for name, value in vars(result).items() if value is not None and name != "individuals"
    }
    bounds = {"pvalue_min": result.log10_pvalue_min, "pvalue_max": result.log10_pvalue_max}
    return numbers | _p(result) | {name: probability(p, 10) for name, p in bounds.items() if p is not None}


def group_rows(findings: Findings) -> list[Row]:
    return [_group_row(group, findings) | _verdict_columns(findings) for group in findings.groups]


def _group_row(group: Group, findings: Findings) -> Row:
    row: Row = {"Group": group.name, **fields.summary_fields(group, findings)}
    row |= {
        "Rayleigh z": group.summary.rayleigh_z,
        "Watson’s U²": group.watson.statistic if group.watson else "",
    }
    if findings.expected is not None:
        toward = group.toward(findings.expected)
        row["V"] = toward.statistic if toward else ""
    finding = [finding_cell(group, findings), basis.pooled(findings)]
    if findings.rests_on_means:
        finding.append(
            f"This row rests on one mean per {findings.study.noun}, but for any activity. The records "
            f"themselves have r = {group.summary.length_of_records:.3f}."
        )
    row["Finding"] = prose(*finding)
    return row | p_cells(group, findings, p_for_sheet) | activity_cells(group, findings)


def pair_rows(found: AllPairs) -> list[Row]:
    return [
        {
            "First": pair.names[0],
            "Second": pair.names[1],
            "Sizes": f"{pair.runs.n1:,} and {pair.runs.n2:,}",
            "Runs": runs_range(pair.runs),
            "p": p_for_sheet(pair.runs),
            "Holm-adjusted p": p_for_sheet(pair.adjusted),
            "Verdict": _one_of_three(pair.judgement),
            "Individuals": " and ".join(f"{count:,}" for count in pair.runs.individuals or ()),
            "Second opinion": "The turn test"
            if isinstance(pair.second_opinion, TurnResult)
            else "Watson’s U²",
            "Its p": p_for_sheet(pair.second_opinion),
            "Combined p": p_for_sheet(pair.combined),
            "Holm-adjusted combined p": p_for_sheet(pair.combined_adjusted),
            "Overlap": round(pair.overlap, 4),
            "Verdict in full": pair.standing.value,
            "Verdict p": probability(pair.verdict.log10_pvalue, 10),
        }
        for pair in found.pairs
    ]


def _one_of_three(judgement: Judgement) -> str:
    """Programs expect no other values under "Verdict"."""
    if judgement.standing in (Standing.TOO_FEW, Standing.NOTHING_TO_COMPARE):
        return Standing.NO_EVIDENCE.value
    return judgement.standing.value


def _verdict_columns(findings: Findings) -> Row:
    if len(findings.names) < 2:
        return {"Verdict": "", "Verdict p": ""}
    return {
        "Verdict": _one_of_three(findings.judgement),
        "Verdict p": probability(findings.pvalue.log10_pvalue, 10),
    }


def _flat(numbers: Mapping[str, object], prefix: str = "") -> Row:
    flat: Row = {}
    for name, value in numbers.items():
        if isinstance(value, list | tuple):
            ends = ("first", "second") if name == "shares" else ("low", "high")
            value = dict(zip(ends, value, strict=True))
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{name}_")
        else:
            flat[prefix + name] = NONE if value is None else value
    return flat


def _p(p: PValue) -> Row:
    return {"pvalue": probability(p.log10_pvalue, 10), "method": p.method, "upper_limit": p.upper_limit}


def as_csv(rows: Iterable[Row]) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    out = io.StringIO()
    # Text is always quoted, or a spreadsheet that splits at semicolons could find a formula inside it.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    for index, row in enumerate(rows):
        if index == 0:
            writer.writerow(map(_defused, row))
        writer.writerow(map(_defused, row.values()))
    return out.getvalue().encode("utf-8-sig")


def _defused(value: object) -> object:
    """An apostrophe in front keeps a spreadsheet from taking text as a formula."""
    if not isinstance(value, str) or PLAIN_NUMBER.fullmatch(value):
        return value
    return re.sub(r"(^|;)(?=\s*[=+\-@＝＋－＠])", r"\1'", bare(value))
