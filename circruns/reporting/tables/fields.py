"""What the JSON and the CSV files share. Programs read these names. Numbers are in the data's unit."""

from typing import Any

from circruns.analysis.findings.effect import Part
from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.reporting.tables.summaries import activity_cells, size_cell
from circruns.reporting.words.groups import interval_of_mean, peak_positions
from circruns.reporting.words.numbers import p_statement
from circruns.stats.describing.shifts import Shift
from circruns.units import Scale

Fields = dict[str, Any]
NONE = "none"


def summary_fields(group: Group, findings: Findings) -> dict[str, str]:
    summary, scale = group.summary, findings.scale
    interval, spread = interval_of_mean(group, scale), summary.standard_deviation
    return {
        "n": size_cell(group, findings),
        f"Mean {scale.noun}": f"{NONE}: evenly balanced"
        if summary.mean is None
        else scale.position(summary.mean),
        "95% interval of the mean": f"{interval}, if one peak"
        if interval
        else f"{NONE}: {group.no_interval}",
        "Mean resultant length": f"{summary.resultant_length:.3f}",
        "Circular standard deviation": NONE if spread is None else scale.span(spread),
        "Median": f"{NONE}: not unique" if summary.median is None else scale.position(summary.median),
    }


def sample_fields(group: Group, findings: Findings) -> dict[str, str]:
    summary, found = group.summary, summary_fields(group, findings)
    found["Rayleigh test"] = f"z = {summary.rayleigh_z:,.2f}, {p_statement(summary.rayleigh)}"
    if findings.rests_on_means:
        found["Mean resultant length of the records"] = f"{summary.length_of_records:.3f}"
    if group.has_several_peaks:
        found["Peaks"] = peak_positions(group, findings.scale)
    return found | activity_cells(group, findings)


def shift_fields(shift: Shift | None, scale: Scale) -> Fields:
    if shift is None:
        return {"shift": None, "shift_interval": None}
    return {
        "shift": shift.estimate * scale.period,
        "shift_interval": [end * scale.period for end in shift.ends],
    }


def difference_fields(findings: Findings) -> Fields:
    arc, overlap, period = findings.arc, findings.overlap, findings.scale.period
    return shift_fields(findings.shift_of_means, findings.scale) | {
        "overlap": overlap.estimate,
        "overlap_interval": overlap.interval,
        "overlap_estimator": overlap.estimator,
        "arc": arc
        and {"from": round(arc.start * period, 9), "to": round(arc.end * period, 9), "shares": arc.shares},
    }


def effect_fields(findings: Findings) -> Fields | None:
    effect, scale = findings.effect, findings.scale
    if effect is None:
        return None
    return {
        "kind": effect.kind,
        **_estimate(None if effect.kind == "spread" else effect.shift, scale),
        "parts": [{"name": _name(part, scale), **_estimate(part.shift, scale)} for part in effect.parts]
        or None,
        "disagreement": effect.disagreement and effect.disagreement.pvalue,
    }


def _estimate(shift: Shift | None, scale: Scale) -> Fields:
    if shift is None:
        return {"estimate": None, "interval": None}
    interval = [end * scale.period for end in shift.ends] if shift.has_interval else None
    return {"estimate": shift.estimate * scale.period, "interval": interval}


def _name(part: Part, scale: Scale) -> str:
    return str(part.level) if part.peak is None else f"peak near {scale.position(part.peak)}"
