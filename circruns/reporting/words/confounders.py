"""What a second factor, a measurement or uneven effort means for the verdict. These hold users' text."""

from collections.abc import Iterator

from circruns.analysis.findings.effect import Effect
from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Level
from circruns.analysis.judgement import Standing
from circruns.analysis.preparing.measurements import Trend
from circruns.analysis.preparing.study import Study
from circruns.recipe import NO_COLUMN
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.shifts import sign_convention
from circruns.wording import counted, listed, prose, quoted

MOST_NAMED = 3  # levels, in a remark
MOST_AVERAGED = 30  # levels that are named as the basis of the average shift


def remarks(findings: Findings) -> list[str]:
    """The remarks about confounders that stand beside the verdict."""
    possible = [
        factor_remark(findings),
        suspect_remark(findings),
        few_bands_remark(findings),
        effort_remark(findings),
    ]
    return [remark for remark in possible if remark]


def effort_remark(findings: Findings) -> str:
    """States the assumption behind any result on dates."""
    if findings.doubts or not findings.assumes_equal_effort:
        return ""
    if len(findings.names) == 1:
        return "This assumes equal effort: that you looked as hard on every date."
    return "This assumes equal effort: that you looked for every group on the same dates."


# A second factor


def level_noun(findings: Findings) -> str:
    """What one level is called, such as "site"."""
    return findings.study.levels.noun if findings.study.levels else "level"


def standing_text(level: Level) -> str:
    """A level's verdict for a table, or the reason why it has none."""
    if level.standing is not Standing.LEFT_OUT:
        return level.standing.value
    return "no pairs" if level.has_several_groups else "one group only"


def factor_remark(findings: Findings) -> str:
    """Warns of a second factor that no answer has settled, or of one whose levels mostly cannot tell."""
    if findings.doubts or len(findings.names) < 2:
        return ""
    factor = findings.factor
    if factor is None:
        return _few_levels_can_tell(findings)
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


def _few_levels_can_tell(findings: Findings) -> str:
    """Names the levels that hold several groups, if at most half of them do."""
    shared = [level.name for level in findings.levels if level.has_several_groups]
    if shared and len(shared) <= len(findings.levels) / 2:
        return f"Only {listed(shared, MOST_NAMED)} can tell: the other levels hold one group each."
    return ""


def where_it_shows(findings: Findings) -> str:
    """Says in which levels a difference that was found overall also shows on its own."""
    differing = [level.name for level in findings.levels if level.standing is Standing.DIFFERS]
    if not differing:
        return f"It shows only when the levels of {level_noun(findings)} are taken together."
    return f"It also shows on its own in {listed(differing, MOST_NAMED)}."


def lone_levels(findings: Findings) -> str:
    """Names the levels that add nothing to a comparison, as they hold one group."""
    lone = [level.name for level in findings.levels if not level.has_several_groups]
    if not lone or len(findings.names) < 2:
        return ""
    return f"With one group only, these tell nothing: {listed(lone)}."


def levels_caption(findings: Findings) -> str:
    """The caption of the table of levels."""
    sentences = ["Each level’s verdict allows by Holm’s method for the others."]
    if findings.effect:
        sentences += _about_the_shifts(findings.effect, findings)
    if findings.shuffling.pools_levels:
        sentences.append(
            f"Some {findings.study.nouns} are in several levels, so the overall p is the smallest of these, "
            "and the runs test pools the levels."
        )
    sentences.append(lone_levels(findings))
    sentences.append("The conclusion holds for these levels, not for others like them.")
    return prose(*sentences)


def _about_the_shifts(effect: Effect, findings: Findings) -> Iterator[str]:
    """How to read the levels' shifts, and whether they agree."""
    yield "The intervals do not."
    yield sign_convention(findings)
    if measurement := findings.study.measurement:
        yield f"Each shift is at similar {quoted(measurement.column)}."
    if effect.by_pairs:
        yield f"Each shift is the mean turn of the {findings.study.nouns} seen in both samples."
    if effect.disagreement and effect.parts_disagree:
        yield f"The shifts differ ({p_statement(effect.disagreement)}), so they have no average."
    elif effect.disagreement:
        yield f"There is no evidence that the shifts differ ({p_statement(effect.disagreement)})."
    if 0 < len(effect.averaged_levels) < len(effect.parts):
        yield f"Their average rests on {listed(effect.averaged_levels, MOST_AVERAGED)}."


# A measurement


def suspect_remark(findings: Findings) -> str:
    """Warns of a measurement that could pass for the groups, and is not allowed for."""
    suspect = findings.suspect
    if suspect is None:
        return ""
    warning = f"The groups differ in {quoted(suspect.measurement.column)}, and the values change with it."
    match suspect.obstacle:
        case "pairs":
            return prose(warning, "That cannot be allowed for in pairs.")
        case "too few bands":
            return prose(warning, "They overlap too little in it to allow for that.")
        case _:
            return prose(warning, "The verdict does not allow for that.")


def few_bands_remark(findings: Findings) -> str:
    """Warns that allowing for the measurement has left little to compare."""
    trend = findings.allowed_for
    if findings.doubts or trend is None or not trend.rests_on_few:
        return ""
    return (
        f"The groups overlap little in {quoted(trend.measurement.column)}, so only "
        f"{trend.clusters_in_shared_bands:,} of the {counted(trend.clusters, trend.study.unit)} can tell."
    )


def settled_measurement(study: Study) -> Iterator[str]:
    """Says how the measurement was allowed for, or that the user chose to allow for none."""
    column = study.design.allow_for
    if measurement := study.measurement:
        name = quoted(measurement.column)
        yield f"Compared at similar {name}, in {counted(len(measurement.bands), 'band')}."
        if measurement.left_out:
            yield f"{counted(measurement.left_out, study.unit)} with no readable {name} left out."
    elif column and len(study.names) == 1:
        yield f"With one sample there is no comparison, so {quoted(column)} is not allowed for."
    elif column == NO_COLUMN:
        yield "No measurement allowed for."


def held_groups(trend: Trend) -> str:
    """What a band must hold to take part in the comparison."""
    return "both groups" if len(trend.study.names) == 2 else "several groups"


def trend_caption(findings: Findings, trend: Trend) -> str:
    """The page's caption for the chart of the values against a measurement."""
    name = quoted(trend.measurement.column)
    groups = held_groups(trend)
    sentences = []
    if findings.rests_on_means:
        sentences.append(f"Each mark is one {trend.study.noun}’s mean.")
    if trend is findings.allowed_for:
        sentences.append(f"The verdict compares only within the bands of {name} that hold {groups}.")
        sentences.append(f"Those are shaded: {trend.shared_bands:,} of the {trend.bands:,}.")
    elif trend.measurement.bands.can_tell_apart:
        sentences.append(f"Shaded are the bands of {name} that hold {groups}.")
        sentences.append("The verdict takes no account of it.")
    else:
        sentences.append(f"Too few bands of {name} hold {groups} to tell its effect from theirs.")
    return prose(
        *sentences,
        f"If all marks follow one trend, {name} can account for a difference between the groups.",
        "If one group lies above another where they overlap, it cannot.",
    )
