"""What each tab and table rests on: records or means, pooled or not. These sentences hold users' text."""

from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.confounders import level_noun
from circruns.reporting.words.groups import MIXED_MEANS
from circruns.wording import prose, quoted

POOLING_REVERSES = (
    "The pooled means point the other way, because the groups come from each {} in unequal shares."
)


def pooled(findings: Findings) -> str:
    study, said = findings.study, []
    if study.levels and len(findings.names) > 1:
        said.append(f"Every {study.levels.noun} is pooled here, though the verdict compares within each.")
    elif study.levels:
        said.append(f"Every {study.levels.noun} is pooled here.")
    if study.measurement:
        said.append(f"Unlike the verdict, this does not allow for {quoted(study.measurement.column)}.")
    return prose(*said)


def pooled_in_brief(findings: Findings) -> list[str]:
    """The remarks under a figure begin with this."""
    levels, measurement = findings.study.levels, findings.study.measurement
    said = [f"Every {levels.noun} pooled"] if levels else []
    return [*said, f"Not allowing for {quoted(measurement.column)}"] if measurement else said


def about_means(findings: Findings) -> str:
    """What keeps the groups' means from being misread."""
    measurement = findings.study.measurement
    if findings.pooling_reverses and measurement:
        return f"The pooled means point the other way, as the groups differ in {quoted(measurement.column)}."
    if findings.pooling_reverses:
        return POOLING_REVERSES.format(level_noun(findings))
    return MIXED_MEANS if findings.has_mixed_means else ""


def one_mean_each(findings: Findings) -> str:
    return f"The tests take one mean per {findings.study.noun}." if findings.rests_on_means else ""


def of_summaries(findings: Findings) -> str:
    means = f"Means, spreads and tests rest on one mean per {findings.study.noun}, and peaks on all records."
    return prose(means if findings.rests_on_means else "", pooled(findings), about_means(findings))


def of_records(findings: Findings) -> str:
    """For the overlap and the activity level."""
    if not findings.rests_on_means:
        return ""
    return f"It rests on all records, and its interval on resampling whole {findings.study.nouns}."


def what_is_shuffled(findings: Findings) -> str:
    """A clause, for any test but the ordinary one."""
    shuffling, study = findings.shuffling, findings.study
    within = f" within each {level_noun(findings)}" if shuffling.within_levels else ""
    if shuffling.within_bands and study.measurement:
        within = f" within each band of {quoted(study.measurement.column)}"
    match shuffling.among:
        case "records":
            return f"the labels are shuffled{within}"
        case "whole units":
            return f"whole {study.nouns} are shuffled{within}"
        case "each unit's own":
            return f"each {study.noun}’s own labels are swapped"
        case "own and whole":
            return f"paired {study.nouns} swap their own labels, and the others are shuffled whole{within}"


def of_shuffled_tests(findings: Findings) -> str:
    """For the runs test and U²."""
    said = "" if findings.shuffling.is_ordinary else f"Here {what_is_shuffled(findings)}."
    return prose(said, pooled(findings) if findings.shuffling.pools_levels else "")
