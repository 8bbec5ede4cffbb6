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
from circruns.stats.describing.activity import Activity
from circruns.stats.pvalues import PValue
from circruns.units import Scale
from circruns.wording import prose

NOT_GIVEN = "–"


def samples_table(findings: Findings) -> list[list[str]]:
    """Two samples side by side, under a header."""
    columns = _summaries(findings.samples, findings)
    for group, cells in zip(findings.samples, columns, strict=True):
        cells["Rayleigh p"] = p_value(group.summary.rayleigh)
        cells |= activity_cells(group, findings)
    first, second = columns
    rows = [[label, first[label], second[label]] for label in first]
    return [["", *findings.names], *rows]


def summary_rows(findings: Findings) -> list[Row]:
    """A row for each group, with its size, middle and spread."""
    summaries = _summaries(findings.groups, findings)
    return [{"Group": group.name, **cells} for group, cells in zip(findings.groups, summaries, strict=True)]


def _summaries(groups: list[Group], findings: Findings) -> list[dict[str, str]]:
    """The summary of each group, without the figures that none of them has."""
    summaries = [_summary(group, findings) for group in groups]
    labels = [label for label in summaries[0] if any(cells[label] != NOT_GIVEN for cells in summaries)]
    return [{label: cells[label] for label in labels} for cells in summaries]


def _summary(group: Group, findings: Findings) -> dict[str, str]:
    summary = group.summary
    scale = findings.scale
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
    # A group with several peaks has no one middle, and so no spread about it.
    spread = None if group.has_several_peaks else summary.standard_deviation
    median = None if group.has_several_peaks else summary.median
    cells["Circular standard deviation"] = NOT_GIVEN if spread is None else scale.span(spread)
    cells["Median"] = NOT_GIVEN if median is None else scale.position(median)
    return cells


def size_cell(group: Group, findings: Findings) -> str:
    """A group's size, and how many of its individuals are not in the summary, as they have no mean."""
    size = findings.study.sizes[findings.names.index(group.name)]
    without_mean = size - group.summary.n
    return f"{group.size}; {without_mean:,} with no mean" if without_mean else group.size


def activity_rows(findings: Findings) -> list[Row]:
    """A row for each group's activity. Empty unless the values are times of day."""
    rows: list[Row] = []
    for group in findings.groups:
        if cells := activity_cells(group, findings):
            rows.append({"Group": group.name, **cells})
    return rows


def activity_cells(group: Group, findings: Findings) -> dict[str, str]:
    """A group's activity level, its peak and its shares of day and night. Empty unless they are times."""
    cells = {}
    if activity := findings.activities.get(group.name):
        cells["Activity level (95% interval)"] = share_with_interval(activity.estimate, activity.interval)
        cells["Peak (95% interval)"] = _peak_cell(activity, group, findings.scale)
    elif findings.activities:
        cells["Activity level (95% interval)"] = "too few to say"
        cells["Peak (95% interval)"] = "too few to say"
    if group.name in findings.light_shares:
        for light, share in zip(LIGHTS, findings.light_shares[group.name], strict=False):
            cells[light.capitalize()] = f"{share:.0%}"
    return cells


def _peak_cell(activity: Activity, group: Group, scale: Scale) -> str:
    if group.has_several_peaks:
        return peak_positions(group, scale)
    if not activity.peak_interval:
        return "no clear peak"
    earliest, latest = activity.peak_interval
    interval = from_to(scale.position(earliest), scale.position(latest))
    return with_interval(scale.position(activity.peak), interval)


def activity_caption(findings: Findings) -> str:
    return prose(ACTIVITY, basis.of_records(findings)) if findings.activities else ""


def orientation_rows(findings: Findings) -> list[Row]:
    """A row for each group that is large enough to judge: its finding, the p of that, and each test's."""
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


def finding_cell(group: Group, findings: Findings) -> str:
    return prose(f"{finding(group, findings)}.", after_the_finding(group, findings))


def p_cells(group: Group, findings: Findings, write: Callable[[PValue], str] = p_value) -> dict[str, str]:
    """The p of each of a group's own tests, by its heading."""
    tests: dict[str, PValue | None] = {"Rayleigh p": group.summary.rayleigh}
    if findings.expected is not None:
        tests["V test p"] = group.toward(findings.expected)
    tests["Watson’s U² p"] = group.watson
    return {heading: write(p) if p else "" for heading, p in tests.items()}
