"""What each group shows on its own, in words."""

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Leaning
from circruns.analysis.judgement import Standing
from circruns.analysis.orientation import FEWEST_TO_JUDGE, Group
from circruns.reporting.words.shifts import from_to
from circruns.units import ANGLES, Scale
from circruns.wording import in_a_row, prose, quoted

V_CAUTION = "The V test does not show that the mean is the expected one. The interval tells how near it lies."
UNADJUSTED = "The p-values for orientation are not adjusted for the number of groups."
ACTIVITY = "The activity level is the share of the day that animals are active, if all are so at the peak."
NUMBER_WORDS = {2: "two", 3: "three", 4: "four"}
LEANINGS: dict[Leaning, str] = {
    "no evidence": "There is no evidence that it leans toward {expected}.",
    "leans": "It leans toward {expected}.",
    "leans, inside": "It leans toward {expected}, which lies within the interval of its mean.",
    "leans, outside": "It leans toward {expected}, but that lies outside the interval of its mean.",
}


def peak_positions(group: Group, scale: Scale) -> str:
    return in_a_row(scale.position(peak) for peak in group.peaks)


def peaks_text(group: Group, scale: Scale) -> str:
    """A group's several peaks, such as "two peaks, at 06:10 and 18:40"."""
    count = len(group.peaks)
    return f"{NUMBER_WORDS.get(count, count)} peaks, at {peak_positions(group, scale)}"


def interval_of_mean(group: Group, scale: Scale) -> str:
    """The ends of the mean's 95% interval. Empty if it has none."""
    if group.clear_mean is None or group.margin is None:
        return ""
    low = (group.clear_mean - group.margin) % 1
    high = (group.clear_mean + group.margin) % 1
    return from_to(scale.position(low), scale.position(high))


def mean_in_a_cell(group: Group, scale: Scale) -> str:
    """What a table says of a group under the heading "Mean"."""
    if group.has_several_peaks:
        return f"peaks at {peak_positions(group, scale)}"
    if group.clear_mean is not None:
        return scale.position(group.clear_mean)
    if group.summary.mean is None:
        return "none"
    return f"{scale.position(group.summary.mean)}, unclear"


def mean_under_a_rose(group: Group, scale: Scale, *, in_full: bool) -> str:
    """What stands under a group's rose: its peaks, or its mean, which `in_full` has a margin."""
    if group.is_small:
        return ""
    if group.has_several_peaks:
        return mean_in_a_cell(group, scale)
    if group.clear_mean is None:
        return "no clear mean"
    if in_full and group.margin:
        return f"mean {scale.position(group.clear_mean)} ± {scale.span(group.margin)}"
    return f"mean {scale.position(group.clear_mean)}"


def orientation_sentence(group: Group, findings: Findings) -> str:
    """Names a group, says whether it has a preferred direction or time, and adds any remarks on that."""
    return prose(f"{quoted(group.name)} {finding(group, findings)}.", after_the_finding(group, findings))


def finding(group: Group, findings: Findings) -> str:
    """What a group shows, in words that follow its name, such as "is oriented toward 40°"."""
    orientation = findings.orientation(group)
    scale = findings.scale
    if orientation.standing is Standing.TOO_FEW:
        return f"has fewer than {FEWEST_TO_JUDGE} {counted_units(findings)}, too few to say"
    if orientation.standing is Standing.NOT_YET_JUDGED:
        return "is not yet judged, as a question about the data is still open"
    if orientation.standing is Standing.NO_EVIDENCE:
        return f"shows no evidence of a preferred {scale.noun}"
    if orientation.pattern in ("opposite peaks", "several peaks"):
        return f"has {peaks_text(group, scale)}"
    if orientation.pattern == "one mean":
        mean = scale.position(group.summary.mean or 0)
        return f"is oriented toward {mean}" if scale.unit in ANGLES else f"is concentrated around {mean}"
    return "is spread unevenly, with no clear mean"


def after_the_finding(group: Group, findings: Findings) -> str:
    """The remarks on a group's finding: on axes, on luck, and on the expected direction. Often empty."""
    orientation = findings.orientation(group)
    scale = findings.scale
    sentences = []
    if orientation.pattern == "opposite peaks" and scale.unit in ANGLES and not scale.axial:
        sentences.append("If opposite sides are the same to you, choose “Axial data”.")
    if orientation.passes_by_luck:
        sentences.append("One test alone would find one, but one among several can pass by luck.")
    if orientation.leaning and findings.expected is not None:
        sentences.append(LEANINGS[orientation.leaning].format(expected=scale.position(findings.expected)))
    return prose(*sentences)


def counted_units(findings: Findings) -> str:
    """What the size of a group counts, such as "birds" or "observations"."""
    return findings.study.nouns if findings.study.is_by_cluster else "observations"
