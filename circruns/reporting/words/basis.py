"""What each tab and table rests on: records or means, pooled or not. These sentences hold users' text."""

from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.confounders import level_noun
from circruns.wording import prose, quoted


def of_summaries(findings: Findings) -> str:
    """The caption of the groups' summaries: what they rest on, and what must not be read into them."""
    sentences = []
    if findings.rests_on_means:
        sentences.append(
            f"Means, spreads and tests rest on one mean per {findings.study.noun}, and peaks on all records."
        )
    return prose(*sentences, pooled(findings), about_means(findings))


def of_records(findings: Findings) -> str:
    """Says that the overlap or the activity level takes all records, where the other summaries do not."""
    if not findings.rests_on_means:
        return ""
    return f"It rests on all records, and its interval on resampling whole {findings.study.nouns}."


def of_shuffled_tests(findings: Findings) -> str:
    """Says how the runs test and U² were shuffled, unless that was in the ordinary way."""
    sentences = []
    if not findings.shuffling.is_ordinary:
        sentences.append(f"Here {what_is_shuffled(findings)}.")
    if findings.shuffling.pools_levels:
        sentences.append(pooled(findings))
    return prose(*sentences)


def one_mean_each(findings: Findings) -> str:
    return f"The tests take one mean per {findings.study.noun}." if findings.rests_on_means else ""


def pooled(findings: Findings) -> str:
    """Warns that a table or a figure pools the levels, or ignores the measurement. Empty if neither."""
    study = findings.study
    sentences = []
    if study.levels and len(findings.names) > 1:
        sentences.append(
            f"Every {study.levels.noun} is pooled here, though the verdict compares within each."
        )
    elif study.levels:
        sentences.append(f"Every {study.levels.noun} is pooled here.")
    if study.measurement:
        sentences.append(f"Unlike the verdict, this does not allow for {quoted(study.measurement.column)}.")
    return prose(*sentences)


def pooled_in_brief(findings: Findings) -> list[str]:
    """The warnings of `pooled` in a few words, with which the remarks under a figure begin."""
    study = findings.study
    remarks = []
    if study.levels:
        remarks.append(f"Every {study.levels.noun} pooled")
    if study.measurement:
        remarks.append(f"Not allowing for {quoted(study.measurement.column)}")
    return remarks


def about_means(findings: Findings) -> str:
    """The sentence that keeps the groups' means from being misread, if they need one."""
    measurement = findings.study.measurement
    if findings.pooling_reverses and measurement:
        return f"The pooled means point the other way, as the groups differ in {quoted(measurement.column)}."
    if findings.pooling_reverses:
        return (
            "The pooled means point the other way, "
            f"because the groups come from each {level_noun(findings)} in unequal shares."
        )
    if findings.has_mixed_means:
        return "A clear mean in one group and none in another is not in itself a difference."
    return ""


def what_is_shuffled(findings: Findings) -> str:
    """A clause that says how labels are exchanged, such as "whole birds are shuffled within each site"."""
    study = findings.study
    stratum = _stratum(findings)
    match findings.shuffling.among:
        case "records":
            clause = "the labels are shuffled"
        case "whole units":
            clause = f"whole {study.nouns} are shuffled"
        case "own and whole":
            clause = f"paired {study.nouns} swap their own labels, and the others are shuffled whole"
        case "each unit's own":
            return f"each {study.noun}’s own labels are swapped"
    return f"{clause} within each {stratum}" if stratum else clause


def _stratum(findings: Findings) -> str:
    """The name of the bands or levels within which labels are exchanged. Empty if there are none."""
    measurement = findings.study.measurement
    if findings.shuffling.within_bands and measurement:
        return f"band of {quoted(measurement.column)}"
    return level_noun(findings) if findings.shuffling.within_levels else ""
