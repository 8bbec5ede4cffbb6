"""Each group's summary and its own tests, as tables for the eye."""

from collections.abc import Callable

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.reading.positions.sun import LIGHTS
from circruns.reporting.tables.listings import Row
from circruns.reporting.words import basis
from circruns.reporting.words.groups import (
    ACTIVITY,
    after_the_finding,
    finding,
    interval_of_mean,
    mean_in_a_cell,
    peak_positions,
)
from circruns.reporting.words.numbers import p_value
from circruns.reporting.words.shifts import from_to, share_with_interval, with_interval
from circruns.stats.pvalues import PValue
from circruns.wording import prose

NOT_GIVEN = "–"


def size_cell(group: Group, findings: Findings) -> str:
    without = findings.study.sizes[findings.names.index(group.name)] - group.summary.n
    return f"{group.size}; {without:,} with no mean" if without else group.size


def _summaries(groups: list[Group], findings: Findings) -> list[dict[str, str]]:
    """Without the figures that no group has."""
    each = [_summary(group, findings) for group in groups]
    given = [name for name in each[0] if any(cells[name] != NOT_GIVEN for cells in each)]
    return [{name: cells[name] for name in given} for cells in each]


def _summary(group: Group, findings: Findings) -> dict[str, str]:
    """A group with several peaks has no one middle, and so no spread about it."""
    summary, scale = group.summary, findings.scale
    cells = {
        "n": size_cell(group, findings),
        f"Mean {scale.noun}": mean_in_a_cell(group, scale),
        "95% interval of the mean": interval_of_mean(group, scale) or f"none: {group.no_interval}",
    }
    if findings.rests_on_means:
        cells[f"r of the {findings.study.noun} means"] = f"{summary.resultant_length:.3f}"
        cells["r of the records"] = f"{summary.length_of_records:.3f}"
    else:
        cells["Mean resultant length, r"] = f"{summary.resultant_length:.3f}"
    spread, median = (None, None) if group.has_several_peaks else (summary.standard_deviation, summary.median)
    cells["Circular standard deviation"] = NOT_GIVEN if spread is None else scale.span(spread)
    cells["Median"] = NOT_GIVEN if median is None else scale.position(median)
    return cells


def activity_cells(group: Group, findings: Findings) -> dict[str, str]:
    """Empty unless the values are times of day."""
    cells, position = {}, findings.scale.position
    if findings.activities:
        level = peak = "too few to say"
        if own := findings.activities.get(group.name):
            level = share_with_interval(own.estimate, own.interval)
            peak = "no clear peak"
            if group.has_several_peaks:
                peak = peak_positions(group, findings.scale)
            elif own.peak_interval:
                peak = with_interval(position(own.peak), from_to(*map(position, own.peak_interval)))
        cells = {"Activity level (95% interval)": level, "Peak (95% interval)": peak}
    shares = findings.light_shares.get(group.name, ())
    return cells | {light.capitalize(): f"{share:.0%}" for light, share in zip(LIGHTS, shares, strict=False)}


def activity_caption(findings: Findings) -> str:
    return prose(ACTIVITY, basis.of_records(findings)) if findings.activities else ""


def p_cells(group: Group, findings: Findings, write: Callable[[PValue], str] = p_value) -> dict[str, str]:
    tests: dict[str, PValue | None] = {"Rayleigh p": group.summary.rayleigh}
    if findings.expected is not None:
        tests["V test p"] = group.toward(findings.expected)
    tests["Watson’s U² p"] = group.watson
    return {name: write(p) if p else "" for name, p in tests.items()}


def finding_cell(group: Group, findings: Findings) -> str:
    return prose(f"{finding(group, findings)}.", after_the_finding(group, findings))


def samples_table(findings: Findings) -> list[list[str]]:
    """Two samples side by side, under a header."""
    first, second = (
        cells | {"Rayleigh p": p_value(group.summary.rayleigh)} | activity_cells(group, findings)
        for group, cells in zip(findings.samples, _summaries(findings.samples, findings), strict=True)
    )
    return [["", *findings.names], *([name, first[name], second[name]] for name in first)]


def summary_rows(findings: Findings) -> list[Row]:
    each = zip(findings.groups, _summaries(findings.groups, findings), strict=True)
    return [{"Group": group.name, **cells} for group, cells in each]


def activity_rows(findings: Findings) -> list[Row]:
    """Empty unless the values are times of day."""
    cells = {group.name: activity_cells(group, findings) for group in findings.groups}
    return [{"Group": name, **own} for name, own in cells.items() if own]


def orientation_rows(findings: Findings) -> list[Row]:
    """Without the groups that are too small to say. The finding's own p comes first."""
    return [
        {
            "Group": group.name,
            "Finding": finding_cell(group, findings),
            "Its p": p_value(group.unevenness),
            **p_cells(group, findings),
        }
        for group in findings.groups
        if not group.is_small
    ]
