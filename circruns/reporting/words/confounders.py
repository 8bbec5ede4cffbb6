"""What a second factor, a measurement or uneven effort means for the verdict. These hold users' text."""

from collections.abc import Iterator

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Level
from circruns.analysis.judgement import Standing
from circruns.analysis.preparing.measurements import Trend
from circruns.analysis.preparing.study import Study
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.shifts import sign_convention
from circruns.wording import counted, listed, prose, quoted

MOST_NAMED = 3
MOST_AVERAGED = 30


def remarks(findings: Findings) -> list[str]:
    said = factor_remark, suspect_remark, few_bands_remark, effort_remark
    return [remark for each in said if (remark := each(findings))]


def effort_remark(findings: Findings) -> str:
    if findings.doubts or not findings.assumes_equal_effort:
        return ""
    if len(findings.names) == 1:
        return "This assumes equal effort: that you looked as hard on every date."
    return "This assumes equal effort: that you looked for every group on the same dates."


def level_noun(findings: Findings) -> str:
    return findings.study.levels.noun if findings.study.levels else "level"


def standing_text(level: Level) -> str:
    """Of a level that is left out, the reason."""
    if level.standing is not Standing.LEFT_OUT:
        return level.standing.value
    return "no pairs" if level.has_several_groups else "one group only"


def factor_remark(findings: Findings) -> str:
    """What must be known beside the verdict, since no answer has settled it."""
    if findings.doubts or len(findings.names) < 2:
        return ""
    if (factor := findings.factor) is None:
        return _few_can_tell(findings)
    noun = factor.levels.noun
    match factor.standing:
        case "coincides":
            return f"No {noun} holds two groups, so no test can tell which of the two matters."
        case "barely shared":
            return f"Values differ by {noun}, and too few hold several groups to allow for that."
        case "confounds":
            return f"Values differ by {noun}, which the groups share unevenly. Pooling can mislead."
        case "spanned":
            return f"Values differ by {noun}, which the groups share unevenly."
        case "adds power" if findings.judgement.differs:
            return f"Values also differ by {noun}."
        case _:
            return f"Values also differ by {noun}, which can hide a shift."


def _few_can_tell(findings: Findings) -> str:
    shared = [level.name for level in findings.levels if level.has_several_groups]
    if 0 < 2 * len(shared) <= len(findings.levels):
        return f"Only {listed(shared, MOST_NAMED)} can tell: the other levels hold one group each."
    return ""


def where_it_shows(findings: Findings) -> str:
    differing = [level.name for level in findings.levels if level.standing is Standing.DIFFERS]
    if not differing:
        return f"It shows only when the levels of {level_noun(findings)} are taken together."
    return f"It also shows on its own in {listed(differing, MOST_NAMED)}."


def lone_levels(findings: Findings) -> str:
    lone = [level.name for level in findings.levels if not level.has_several_groups]
    return (
        f"With one group only, these tell nothing: {listed(lone)}."
        if lone and len(findings.names) > 1
        else ""
    )


def levels_caption(findings: Findings) -> str:
    said = ["Each level’s verdict allows by Holm’s method for the others."]
    if findings.effect:
        said += ["The intervals do not.", sign_convention(findings), *_agreement(findings)]
    if findings.shuffling.pools_levels:
        said.append(
            f"Some {findings.study.nouns} are in several levels, so the overall p is the smallest of these, "
            "and the runs test pools the levels."
        )
    return prose(
        *said, lone_levels(findings), "The conclusion holds for these levels, not for others like them."
    )


def _agreement(findings: Findings) -> list[str]:
    effect, said = findings.effect, []
    assert effect
    if measurement := findings.study.measurement:
        said.append(f"Each shift is at similar {quoted(measurement.column)}.")
    if effect.by_pairs:
        said.append(f"Each shift is the mean turn of the {findings.study.nouns} seen in both samples.")
    if effect.disagreement and effect.parts_disagree:
        said.append(f"The shifts differ ({p_statement(effect.disagreement)}), so they have no average.")
    elif effect.disagreement:
        said.append(f"There is no evidence that the shifts differ ({p_statement(effect.disagreement)}).")
    averaged = effect.averaged_levels
    if 0 < len(averaged) < len(effect.parts):
        said.append(f"Their average rests on {listed(averaged, MOST_AVERAGED)}.")
    return said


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
        f"The groups overlap little in {quoted(trend.measurement.column)}, so only "
        f"{trend.telling_clusters:,} of "
        f"the {counted(trend.clusters, trend.study.unit)} can tell."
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
