"""What a measurement, such as the temperature, means for the verdict. These sentences hold users' text."""

from collections.abc import Iterator

from circruns.analysis.findings.findings import Findings
from circruns.analysis.preparing.measurements import Trend
from circruns.analysis.preparing.study import Study
from circruns.wording import counted, prose, quoted


def suspect_remark(findings: Findings) -> str:
    if (suspect := findings.suspect) is None:
        return ""
    found = f"The groups differ in {quoted(suspect.measurement.column)}, and the values change with it."
    match suspect.obstacle:
        case "pairs":
            return f"{found} That cannot be allowed for in pairs."
        case "too few bands":
            return f"{found} They overlap too little in it to allow for that."
        case _:
            return f"{found} The verdict does not allow for that."


def few_bands_remark(findings: Findings) -> str:
    trend = findings.allowed_for
    if findings.doubts or trend is None or not trend.rests_on_few:
        return ""
    return (
        f"The groups overlap little in {quoted(trend.measurement.column)}, so only {trend.telling_sets:,} of "
        f"the {counted(trend.sets, trend.study.unit)} can tell."
    )


def settled_measurement(study: Study) -> Iterator[str]:
    column, measurement = study.design.allow_for, study.measurement
    if measurement:
        name = quoted(measurement.column)
        yield f"Compared at similar {name}, in {counted(len(measurement.bands), 'band')}."
        if measurement.left_out:
            yield f"{counted(measurement.left_out, study.unit)} with no readable {name} left out."
    elif column and len(study.names) == 1:
        yield f"With one sample there is no comparison, so {quoted(column)} is not allowed for."
    elif column == "":
        yield "No measurement allowed for."


def held_groups(trend: Trend) -> str:
    return "both groups" if len(trend.study.names) == 2 else "several groups"


def trend_caption(findings: Findings, trend: Trend) -> str:
    name, groups = quoted(trend.measurement.column), held_groups(trend)
    said = [f"Each mark is one {trend.study.noun}’s mean."] if findings.rests_on_means else []
    if trend is findings.allowed_for:
        said.append(
            f"The verdict compares only within the bands of {name} that hold {groups}. Those are shaded: "
            f"{trend.shared_bands:,} of the {trend.bands:,}."
        )
    elif trend.measurement.bands.can_tell:
        said.append(f"Shaded are the bands of {name} that hold {groups}. The verdict takes no account of it.")
    else:
        said.append(f"Too few bands of {name} hold {groups} to tell its effect from theirs.")
    return prose(
        *said,
        f"If all marks follow one trend, {name} can account for a difference between the groups. If one "
        "group lies above another where they overlap, it cannot.",
    )
