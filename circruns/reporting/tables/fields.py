"""What the JSON and the CSV files share. Programs read these names. Numbers are in the data's unit."""

from typing import Any

from circruns.analysis.findings.effect import Part
from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.reporting.tables.summaries import activity_cells, size_cell
from circruns.reporting.words.groups import interval_of_mean, peak_positions
from circruns.reporting.words.numbers import p_statement
from circruns.stats.describing.shifts import ExcessArc, Shift
from circruns.units import Scale

Fields = dict[str, Any]
NONE = "none"  # in a CSV file, where the JSON has null


def summary_fields(group: Group, findings: Findings) -> dict[str, str]:
    """A group's size, middle and spread as text. A figure that it lacks gives the reason."""
    summary = group.summary
    scale = findings.scale
    mean = "none: evenly balanced" if summary.mean is None else scale.position(summary.mean)
    ends = interval_of_mean(group, scale)
    interval = f"{ends}, if one peak" if ends else f"none: {group.no_interval}"
    spread = NONE if summary.standard_deviation is None else scale.span(summary.standard_deviation)
    median = "none: not unique" if summary.median is None else scale.position(summary.median)
    return {
        "n": size_cell(group, findings),
        f"Mean {scale.noun}": mean,
        "95% interval of the mean": interval,
        "Mean resultant length": f"{summary.resultant_length:.3f}",
        "Circular standard deviation": spread,
        "Median": median,
    }


def sample_fields(group: Group, findings: Findings) -> dict[str, str]:
    """The summary of one of two samples, with its Rayleigh test, its peaks and its activity."""
    summary = group.summary
    fields = summary_fields(group, findings)
    fields["Rayleigh test"] = f"z = {summary.rayleigh_z:,.2f}, {p_statement(summary.rayleigh)}"
    if findings.rests_on_means:
        fields["Mean resultant length of the records"] = f"{summary.length_of_records:.3f}"
    if group.has_several_peaks:
        fields["Peaks"] = peak_positions(group, findings.scale)
    return fields | activity_cells(group, findings)


def shift_fields(shift: Shift | None, scale: Scale) -> Fields:
    if shift is None:
        return {"shift": None, "shift_interval": None}
    return {
        "shift": shift.estimate * scale.period,
        "shift_interval": [end * scale.period for end in shift.ends],
    }


def difference_fields(findings: Findings) -> Fields:
    """The shift of two samples' means, their overlap and their arc, whichever effect is reported."""
    return {
        **shift_fields(findings.shift_of_means, findings.scale),
        "overlap": findings.overlap.estimate,
        "overlap_interval": findings.overlap.interval,
        "overlap_estimator": findings.overlap.estimator,
        "arc": _arc_fields(findings.arc, findings.scale) if findings.arc else None,
    }


def _arc_fields(arc: ExcessArc, scale: Scale) -> Fields:
    # The ends are observed values. Rounding gives them back as written, after their way through fractions.
    return {
        "from": round(arc.start * scale.period, 9),
        "to": round(arc.end * scale.period, 9),
        "shares": arc.shares,
    }


def effect_fields(findings: Findings) -> Fields | None:
    """The one effect that is reported. None unless there are two samples."""
    effect = findings.effect
    if effect is None:
        return None
    scale = findings.scale
    shift = None if effect.kind == "spread" else effect.shift
    parts = [
        {"name": _part_name(part, scale), **_estimate_fields(part.shift, scale)} for part in effect.parts
    ]
    return {
        "kind": effect.kind,
        **_estimate_fields(shift, scale),
        "parts": parts or None,
        "disagreement": effect.disagreement.pvalue if effect.disagreement else None,
    }


def _estimate_fields(shift: Shift | None, scale: Scale) -> Fields:
    if shift is None:
        return {"estimate": None, "interval": None}
    interval = [end * scale.period for end in shift.ends] if shift.has_interval else None
    return {"estimate": shift.estimate * scale.period, "interval": interval}


def _part_name(part: Part, scale: Scale) -> str:
    return str(part.level) if part.peak is None else f"peak near {scale.position(part.peak)}"
