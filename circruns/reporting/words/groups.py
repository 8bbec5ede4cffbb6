"""What each group shows on its own, in words."""

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Leaning
from circruns.analysis.judgement import Standing
from circruns.analysis.orientation import FEWEST, Group
from circruns.reporting.words.shifts import from_to
from circruns.units import ANGLES, Scale
from circruns.wording import in_a_row, prose, quoted

V_CAUTION = "The V test does not show that the mean is the expected one. The interval tells how near it lies."
UNADJUSTED = "The p-values for orientation are not adjusted for the number of groups."
ACTIVITY = "The activity level is the share of the day that animals are active, if all are so at the peak."
MIXED_MEANS = "A clear mean in one group and none in another is not in itself a difference."
COUNTS = {2: "two", 3: "three", 4: "four"}
LEANINGS: dict[Leaning, str] = {
    "no evidence": "There is no evidence that it leans toward {}.",
    "leans": "It leans toward {}.",
    "leans, inside": "It leans toward {}, which lies within the interval of its mean.",
    "leans, outside": "It leans toward {}, but that lies outside the interval of its mean.",
}


def peak_positions(group: Group, scale: Scale) -> str:
    return in_a_row(map(scale.position, group.peaks))


def peaks_text(group: Group, scale: Scale) -> str:
    """Of a group with several."""
    return f"{COUNTS.get(len(group.peaks), len(group.peaks))} peaks, at {peak_positions(group, scale)}"


def interval_of_mean(group: Group, scale: Scale) -> str:
    """Empty if there is none."""
    if group.clear_mean is None or group.margin is None:
        return ""
    return from_to(*(scale.position((group.clear_mean + side * group.margin) % 1) for side in (-1, 1)))


def mean_in_a_cell(group: Group, scale: Scale) -> str:
    """Under the heading "Mean"."""
    if group.has_several_peaks:
        return f"peaks at {peak_positions(group, scale)}"
    if group.clear_mean is not None:
        return scale.position(group.clear_mean)
    if group.summary.mean is None:
        return "none"
    return f"{scale.position(group.summary.mean)}, unclear"


def mean_under_a_rose(group: Group, scale: Scale, *, in_full: bool) -> str:
    if group.is_small:
        return ""
    if group.has_several_peaks:
        return mean_in_a_cell(group, scale)
    if group.clear_mean is None:
        return "no clear mean"
    mean = f"mean {scale.position(group.clear_mean)}"
    return f"{mean} ± {scale.span(group.margin)}" if in_full and group.margin else mean


def finding(group: Group, findings: Findings) -> str:
    """The words that follow the group's name."""
    orientation, scale = findings.orientation(group), findings.scale
    match orientation.standing, orientation.pattern:
        case Standing.TOO_FEW, _:
            units = findings.study.nouns if findings.study.is_by_cluster else "observations"
            return f"has fewer than {FEWEST} {units}, too few to say"
        case Standing.NOT_YET_JUDGED, _:
            return "is not yet judged, as a question about the data is still open"
        case Standing.NO_EVIDENCE, _:
            return f"shows no evidence of a preferred {scale.noun}"
        case _, "opposite peaks" | "several peaks":
            return f"has {peaks_text(group, scale)}"
        case _, "one mean":
            verb = "is oriented toward" if scale.unit in ANGLES else "is concentrated around"
            return f"{verb} {scale.position(group.summary.mean or 0)}"
        case _:
            return "is spread unevenly, with no clear mean"


def after_the_finding(group: Group, findings: Findings) -> str:
    orientation, scale, said = findings.orientation(group), findings.scale, []
    if orientation.pattern == "opposite peaks" and scale.unit in ANGLES and not scale.axial:
        said.append("If opposite sides are the same to you, choose “Axial data”.")
    if orientation.passes_by_luck:
        said.append("One test alone would find one, but one among several can pass by luck.")
    if orientation.leaning and findings.expected is not None:
        said.append(LEANINGS[orientation.leaning].format(scale.position(findings.expected)))
    return prose(*said)


def orientation_sentence(group: Group, findings: Findings) -> str:
    return prose(f"{quoted(group.name)} {finding(group, findings)}.", after_the_finding(group, findings))
