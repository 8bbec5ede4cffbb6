"""A result in the fewest words that still keep it from being misread."""

from collections.abc import Iterator
from dataclasses import replace

from circruns.analysis.findings.findings import Findings
from circruns.recipe import Recipe
from circruns.reporting.words import verdict
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.groups import mean_in_a_cell
from circruns.reporting.words.numbers import p_statement, percent, runs_range
from circruns.stats.runs.runs_test import RunsResult
from circruns.units import Scale
from circruns.wording import counted, opening, prose, quoted

CLOSE_TO_CHANCE = 2  # runs; so near, it takes a decimal to tell the count from its expectation


def subject(findings: Findings) -> str:
    """The line above the headline, such as: “bearing” by “group” · paired · 2 skipped."""
    return " · ".join([_what_was_measured(findings), *_what_was_done(findings)])


def _what_was_measured(findings: Findings) -> str:
    dataset = findings.dataset
    if dataset.roles.values:
        phrases = [quoted(dataset.roles.values), *_how_it_was_read(findings.scale)]
    else:
        phrases = [findings.scale.label.capitalize()]
    if dataset.reference:
        phrases.append(f"from {dataset.reference}")
    if dataset.roles.group:
        phrases.append(f"by {quoted(dataset.roles.group)}")
    return " ".join(phrases)


def _how_it_was_read(scale: Scale) -> Iterator[str]:
    if scale.axial:
        yield "as axes"
    if scale.is_solar:
        yield "in sun time"
    if scale.cycle:
        yield f"as {replace(scale, axial=False).label}"
    if scale.is_utc:
        yield "in UTC"


def _what_was_done(findings: Findings) -> Iterator[str]:
    dataset = findings.dataset
    study = findings.study
    if findings.sense == "anticlockwise":
        yield "measured anticlockwise"
    if dataset.settled.add and dataset.roles.group != dataset.table.file_column:
        yield f"{1 + len(dataset.settled.add)} files"
    if dataset.settled.bad_clocks == "skip":
        yield "without doubtful clocks"
    if dataset.filter:
        yield dataset.filter
    if study.pairs:
        yield "paired"
    if study.has_no_pair:
        yield "no pair found"
    if study.levels:
        yield f"within {study.levels.noun}"
    if study.measurement:
        yield f"allowing for {quoted(study.measurement.column)}"
    if study.measurement and study.measurement.left_out:
        yield f"{study.measurement.left_out:,} without it left out"
    if study.design.thin:
        yield "thinned across stations" if study.thinned_across else "thinned"
    if study.step:
        yield "rounded"
    if dataset.settled.edit:
        yield counted(len(dataset.settled.edit), "edit")
    if skipped := dataset.skipped_count(findings.names):
        yield f"{skipped:,} skipped"


def beside_the_headline(findings: Findings) -> str:
    """The verdict's p and its test, with alpha where that is not the usual one."""
    p_and_test = verdict.p_and_test(findings.judgement)
    alpha = findings.recipe.level
    return p_and_test if alpha == Recipe.level else f"{p_and_test}, level {percent(alpha)}"


def under_the_headline(findings: Findings) -> str:
    """The sentence under the headline: why the verdict says little, or else how the samples differ."""
    if reservation := verdict.reservation(findings.judgement):
        return f"{reservation}."
    return how_they_differ(findings, in_brief=True)


def runs(findings: Findings) -> str:
    """The runs test in a line, under another that gives the range of the runs if ties leave one."""
    finding = findings.runs
    result = finding.result
    decimals = 1 if abs(finding.count - finding.by_chance) < CLOSE_TO_CHANCE else 0
    by_chance = f"{finding.by_chance:,.{decimals}f}"
    p = _unbroken(p_statement(result))

    lines = []
    has_range = False
    if isinstance(result, RunsResult) and result.runs_min < result.runs_max:
        has_range = True
        lines.append(f"{runs_range(result)} runs, depending on the order of tied values.")
    if finding.is_average:
        lines.append(f"{finding.count:,.{decimals}f} runs on average, where chance gives {by_chance} · {p}")
    elif has_range:
        lines.append(f"Taken as {finding.count:,.0f} runs, where chance gives {by_chance} · {p}")
    else:
        lines.append(f"{finding.count:,.0f} runs, where chance gives {by_chance} · {p}")
    return "\n".join(lines)


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def about_runs(findings: Findings) -> str:
    """Says what a run is, and adds the cautions about the verdict."""
    if len(findings.names) == 2:
        definition = "A run is an unbroken stretch of one sample."
    else:
        definition = "A run is an unbroken stretch of one group."
    return prose(definition, "Few runs mean little mixing.", *verdict.cautions(findings))


def samples(findings: Findings) -> list[list[str]]:
    """The size and mean of each of two samples, as a table with a header."""
    study = findings.study
    size_heading = opening(study.nouns) if study.is_by_cluster else "n"
    mean_heading = "Pooled mean" if findings.is_pooled else "Mean"
    count_columns = {size_heading: study.sizes}
    if findings.rests_on_means:
        count_columns["Records"] = study.records
    rows = [["", *count_columns, mean_heading]]
    for index, group in enumerate(findings.samples):
        counts = [f"{column[index]:,}" for column in count_columns.values()]
        rows.append([group.name, *counts, mean_in_a_cell(group, findings.scale)])
    return rows
