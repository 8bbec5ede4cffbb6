"""The tables that are saved as CSV. Programs read their sections, quantities and columns, so those stay."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Level
from circruns.analysis.judgement import Judgement, Standing
from circruns.analysis.named_tests import Companion
from circruns.analysis.orientation import Group
from circruns.analysis.pairs import AllPairs, Pair
from circruns.markup import bare
from circruns.reporting.tables import fields
from circruns.reporting.tables.fields import NONE
from circruns.reporting.tables.listings import Row
from circruns.reporting.tables.summaries import activity_cells, finding_cell, p_cells
from circruns.reporting.words import basis
from circruns.reporting.words.confounders import standing_text
from circruns.reporting.words.design import settled_parts
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.numbers import p_for_sheet, probability, runs_range, sizes_text
from circruns.stats.classical.turn import TurnResult
from circruns.stats.pvalues import PValue
from circruns.wording import prose

P_DIGITS = 10  # significant ones, where a program will read the p
PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")
# Where a spreadsheet would see a formula begin. Some split a line at its semicolons.
BEFORE_A_FORMULA = re.compile(r"(^|;)(?=\s*[=+\-@＝＋－＠])")

Section = tuple[str, Mapping[str, object]]  # its name, and its values by quantity


def as_csv(rows: Iterable[Row]) -> bytes:
    """The rows as a CSV file, with a byte-order mark, without which Excel garbles accents."""
    out = io.StringIO()
    # Text is always quoted, or a spreadsheet that splits at semicolons could find a formula inside it.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    for index, row in enumerate(rows):
        if index == 0:
            writer.writerow(_defused(heading) for heading in row)
        writer.writerow(_defused(value) for value in row.values())
    return out.getvalue().encode("utf-8-sig")


def _defused(value: object) -> object:
    """The value, with an apostrophe wherever a spreadsheet could take its text for a formula."""
    if not isinstance(value, str) or PLAIN_NUMBER.fullmatch(value):
        return value
    return BEFORE_A_FORMULA.sub(r"\1'", bare(value))


# Two samples


def result_rows(findings: Findings) -> list[Row]:
    """The whole result for two samples, with a row for each quantity."""
    verdict_columns = _verdict_columns(findings)
    return [
        {"Section": section, "Quantity": quantity, "Value": value} | verdict_columns
        for section, values in _sections(findings)
        for quantity, value in values.items()
    ]


def _sections(findings: Findings) -> Iterator[Section]:
    yield "Settings", _settings(findings)
    yield "Open doubts", {doubt.kind: doubt.text for doubt in findings.doubts}
    yield "Runs test", _runs_test(findings)
    for section, group in zip(("First sample", "Second sample"), findings.samples, strict=True):
        yield section, {"name": group.name} | fields.sample_fields(group, findings)
    for test in findings.companions:
        yield test.name, _companion(test)
    if findings.turn_test:
        yield "Turn test", _turn_test(findings.turn_test)
    yield "Difference", _flat(fields.difference_fields(findings))
    yield "Both tests (Simes)", _p_fields(findings.both_tests)
    yield "Verdict", _verdict(findings.judgement)
    for level in findings.levels:
        yield f"Level {level.name}", _level(level, findings)
    yield from _effect_sections(findings)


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
    """The fields of the result, with each p as text, since a number would underflow."""
    result = findings.runs_test
    values = {name: value for name, value in vars(result).items() if value is not None}
    values.pop("individuals", None)
    values |= _p_fields(result)
    if result.log10_pvalue_min is not None:
        values["pvalue_min"] = probability(result.log10_pvalue_min, P_DIGITS)
    if result.log10_pvalue_max is not None:
        values["pvalue_max"] = probability(result.log10_pvalue_max, P_DIGITS)
    return values


def _companion(test: Companion) -> Row:
    values: Row = {}
    if test.result:
        values = {"statistic": test.result.statistic, **_p_fields(test.result)}
    if test.remark:
        values["remark"] = test.remark
    return values


def _turn_test(result: TurnResult) -> Row:
    figures = {"pairs": result.pairs, "statistic": result.statistic, "interval": result.interval}
    return _flat(figures) | _p_fields(result)


def _verdict(judgement: Judgement) -> Row:
    verdict = judgement.verdict
    looks = {f"{name} look": p for name, p in verdict.looks.items()}
    return {"test": verdict.test, **_p_fields(verdict), **looks, "standing": judgement.standing.value}


def _level(level: Level, findings: Findings) -> Row:
    n1, n2 = level.records
    shift = _flat(fields.shift_fields(level.shift, findings.scale))
    values = {"n1": n1, "n2": n2, **shift, "verdict": standing_text(level)}
    if level.judgement:
        values |= _p_fields(level.judgement.verdict)
    return values


def _effect_sections(findings: Findings) -> Iterator[Section]:
    """A section for the effect, and one for each of its levels or peaks."""
    effect = fields.effect_fields(findings)
    assert effect
    parts = effect.pop("parts") or []
    if not findings.doubts:
        effect["in words"] = how_they_differ(findings)
    yield "Effect", _flat(effect)
    for part in parts:
        name = part.pop("name")
        yield f"Effect: {name}", _flat(part)


def _flat(nested: Mapping[str, object], prefix: str = "") -> Row:
    """JSON fields with one value each: "interval" becomes "interval_low" and "interval_high"."""
    flat: Row = {}
    for name, value in nested.items():
        if isinstance(value, list | tuple):
            suffixes = ("first", "second") if name == "shares" else ("low", "high")
            value = dict(zip(suffixes, value, strict=True))
        if isinstance(value, dict):
            flat |= _flat(value, prefix=f"{prefix}{name}_")
        else:
            flat[prefix + name] = NONE if value is None else value
    return flat


def _p_fields(p: PValue) -> Row:
    return {"pvalue": probability(p.log10_pvalue, P_DIGITS), "method": p.method, "upper_limit": p.upper_limit}


# Groups and their pairs


def group_rows(findings: Findings) -> list[Row]:
    """A row for each group, with its summary, its own tests and the verdict on all."""
    return [_group_row(group, findings) | _verdict_columns(findings) for group in findings.groups]


def _group_row(group: Group, findings: Findings) -> Row:
    row: Row = {
        "Group": group.name,
        **fields.summary_fields(group, findings),
        "Rayleigh z": group.summary.rayleigh_z,
        "Watson’s U²": group.watson.statistic if group.watson else "",
    }
    if findings.expected is not None:
        v_test = group.toward(findings.expected)
        row["V"] = v_test.statistic if v_test else ""
    row["Finding"] = _finding_with_basis(group, findings)
    return row | p_cells(group, findings, write=p_for_sheet) | activity_cells(group, findings)


def _finding_with_basis(group: Group, findings: Findings) -> str:
    """A group's finding, with what a caption would say, since a CSV file has none."""
    sentences = [finding_cell(group, findings), basis.pooled(findings)]
    if findings.rests_on_means:
        sentences.append(f"This row rests on one mean per {findings.study.noun}, but for any activity.")
        sentences.append(f"The records themselves have r = {group.summary.length_of_records:.3f}.")
    return prose(*sentences)


def pair_rows(pairs: AllPairs) -> list[Row]:
    return [_pair_row(pair) for pair in pairs.pairs]


def _pair_row(pair: Pair) -> Row:
    first, second = pair.names
    return {
        "First": first,
        "Second": second,
        "Sizes": f"{pair.runs.n1:,} and {pair.runs.n2:,}",
        "Runs": runs_range(pair.runs),
        "p": p_for_sheet(pair.runs),
        "Holm-adjusted p": p_for_sheet(pair.adjusted),
        "Verdict": _plain_verdict(pair.judgement),
        "Individuals": sizes_text(pair.runs.individuals) if pair.runs.individuals else "",
        "Second opinion": "The turn test" if isinstance(pair.second_opinion, TurnResult) else "Watson’s U²",
        "Its p": p_for_sheet(pair.second_opinion),
        "Combined p": p_for_sheet(pair.combined),
        "Holm-adjusted combined p": p_for_sheet(pair.combined_adjusted),
        "Overlap": round(pair.overlap, 4),
        "Verdict in full": pair.standing.value,
        "Verdict p": probability(pair.verdict.log10_pvalue, P_DIGITS),
    }


def _verdict_columns(findings: Findings) -> Row:
    """The study's verdict, which every row repeats."""
    if len(findings.names) < 2:
        return {"Verdict": "", "Verdict p": ""}
    return {
        "Verdict": _plain_verdict(findings.judgement),
        "Verdict p": probability(findings.pvalue.log10_pvalue, P_DIGITS),
    }


def _plain_verdict(judgement: Judgement) -> str:
    """One of "differ", "no evidence" and "open question", which are all that programs expect."""
    if judgement.standing in (Standing.TOO_FEW, Standing.NOTHING_TO_COMPARE):
        return Standing.NO_EVIDENCE.value
    return judgement.standing.value
