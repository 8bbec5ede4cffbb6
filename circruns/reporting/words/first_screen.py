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
from circruns.wording import counted, opening, prose, quoted


def subject(findings: Findings) -> str:
    return " · ".join([_measured(findings), *_treatments(findings)])


def _measured(findings: Findings) -> str:
    dataset, roles, scale = findings.dataset, findings.dataset.roles, findings.scale
    said = [quoted(roles.values) if roles.values else scale.label.capitalize()]
    if roles.values and scale.axial:
        said.append("as axes")
    if roles.values and scale.is_solar:
        said.append("in sun time")
    if roles.values and scale.cycle:
        said.append(f"as {replace(scale, axial=False).label}")
    if roles.values and scale.is_utc:
        said.append("in UTC")
    if dataset.reference:
        said.append(f"from {dataset.reference}")
    if roles.group:
        said.append(f"by {quoted(roles.group)}")
    return " ".join(said)


def _treatments(findings: Findings) -> Iterator[str]:
    dataset, study = findings.dataset, findings.study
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
    """Its p and its test, with the level where that is not the usual one."""
    said = verdict.p_and_test(findings.judgement)
    alpha = findings.recipe.level
    return said if alpha == Recipe.level else f"{said}, level {percent(alpha)}"


def how(findings: Findings) -> str:
    reservation = verdict.reservation(findings.judgement)
    return f"{reservation}." if reservation else how_they_differ(findings, in_brief=True)


def runs(findings: Findings) -> str:
    found = findings.runs
    decimals = 1 if abs(found.count - found.by_chance) < 2 else 0  # only where it tells the two apart
    p = p_statement(found.result).replace(" ", "\N{NO-BREAK SPACE}")
    count = f"{found.count:,.{decimals}f} runs on average" if found.is_average else f"{found.count:,.0f} runs"
    said = f"{count}, where chance gives {found.by_chance:,.{decimals}f} · {p}"
    if not isinstance(result := found.result, RunsResult) or result.runs_min == result.runs_max:
        return said
    depending = f"{runs_range(result)} runs, depending on the order of tied values."
    return f"{depending}\n{said}" if found.is_average else f"{depending}\nTaken as {said}"


def about_runs(findings: Findings) -> str:
    one = "sample" if len(findings.names) == 2 else "group"
    explained = f"A run is an unbroken stretch of one {one}. Few runs mean little mixing."
    return prose(explained, *verdict.cautions(findings))


def samples(findings: Findings) -> list[list[str]]:
    """A table of two samples, with a header."""
    study = findings.study
    sizes = {opening(study.nouns) if study.is_by_cluster else "n": study.sizes}
    if findings.rests_on_means:
        sizes["Records"] = study.records
    rows = [["", *sizes, "Pooled mean" if findings.is_pooled else "Mean"]]
    for side, group in enumerate(findings.samples):
        counts = [f"{each[side]:,}" for each in sizes.values()]
        rows.append([group.name, *counts, mean_in_a_cell(group, findings.scale)])
    return rows
