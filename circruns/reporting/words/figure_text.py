"""What the figures on the screen show, and which labels a printed one cannot."""

import re
from collections.abc import Sequence

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import FEWEST_TO_JUDGE
from circruns.errors import InputError
from circruns.figures.displays.circle import Circle
from circruns.figures.ring.arcs import any_across_gaps, any_moved
from circruns.reporting.words import basis, shifts
from circruns.reporting.words.numbers import how_obtained, p_value
from circruns.wording import listed, prose, quoted

NO_ARROW = "A group with several peaks has no arrow."
MOVED_APART = "Crowded arcs are moved apart, and a line leads to their observations."
TIE_ORDERS = {
    "typical": "with ties in a typical order",
    "fewest": "with ties in the order with the fewest runs",
    "most": "with ties in the order with the most runs",
}
MOST_LISTED = 15  # observations of a run
BLIND_TO_REVERSAL = (
    "The turn test asks whether the turns lean to one side. It cannot see a reversal by half the circle, "
    "which the mean turn shows."
)

# The bundled font has all of these, so most labels need not wait for Matplotlib to load.
SURELY_PRINTED = re.compile("[ -~\xa0-\u017f\u0391-\u03a1\u03a3-\u03ce\u0400-\u045f–—‘’“”…]*")


def circle_caption(circle: Circle, findings: Findings) -> str:
    said = [_outside_the_ring(circle)]
    if circle.has_dots:
        said.append("Each dot is an observation.")
    if circle.individual_means:
        said.append(f"Open marks inside the ring are the means of the {findings.study.nouns}.")
    said.append("A petal’s area is its share of its sample; arrows show the means.")
    if any(group.has_several_peaks for group in findings.samples):
        said.append(NO_ARROW)
    if circle.scale.axial:
        said.append("Axes are drawn at both ends.")
    return prose(*said, basis.pooled(findings))


def _outside_the_ring(circle: Circle) -> str:
    if circle.band is not None:
        band = "A bar is the difference of the samples’ shares, in the colour of the one that leads"
        arcs = "thin arcs mark the most telling runs that hold in any order of the ties"
        return f"{band}; {arcs}." if circle.arcs else f"{band}."
    said = f"Arcs mark the {circle.run_count:,} runs"
    if len(circle.blocks.shared):
        said += f", {TIE_ORDERS[circle.tie_order]}"
    if any_across_gaps(circle.arcs):
        said += "; they are pale across empty ground"
    return prose(f"{said}.", MOVED_APART if any_moved(circle.arcs) else "")


def under_the_circle(circle: Circle, picked: int | None) -> str:
    """What the circle shows just now, in a few words."""
    if circle.band is not None:
        return "Band: by how much a sample leads"
    if picked is not None:
        return _members(circle, picked)
    if len(circle.blocks.shared):
        return f"{circle.run_count:,} runs, {TIE_ORDERS[circle.tie_order]} · Click one"
    return "Click a run"


def _members(circle: Circle, run: int) -> str:
    runs = circle.runs
    if runs.sizes[run] > MOST_LISTED:
        return runs.describe(run, circle.short_names, circle.scale).replace("\n", ", ")
    positions = [runs.position(member, circle.scale) for member in runs.members(run).tolist()]
    return f"Run {run + 1}, {circle.short_names[runs.sample(run)]}: {', '.join(positions)}"


def panel_caption(findings: Findings) -> str:
    groups = findings.groups
    said = [
        "A petal’s area is its share of its group, on one scale for all."
        if len(groups) > 1
        else "A petal’s area is its share.",
        "The arrow is the mean, and the arc and ± its 95% interval.",
    ]
    if any(group.has_several_peaks for group in groups):
        said.append(NO_ARROW)
    if findings.expected is not None:
        said.append(f"The dashed line is the expected {findings.scale.noun}.")
    if any(group.is_small for group in groups):
        said.append(f"Grey groups have fewer than {FEWEST_TO_JUDGE}, and are not to scale.")
    return prose(*said)


def curves_caption(findings: Findings) -> str:
    if len(findings.names) == 2:
        return overlap_caption(findings)
    return prose("Each curve smooths all the records of its group.", basis.pooled(findings))


def overlap_caption(findings: Findings) -> str:
    overlap = findings.overlap
    return prose(
        "The samples’ smoothed curves. The shaded area that they share is the overlap, "
        f"{shifts.ESTIMATORS[overlap.estimator]} = {shifts.overlap_figures(overlap)}.",
        basis.of_records(findings),
        basis.pooled(findings),
        basis.about_means(findings) if findings.pooling_reverses else "",
        "Even two samples of one population give less than 1.",
    )


def turn_figures(findings: Findings) -> dict[str, str]:
    """Empty unless there are pairs."""
    if (test := findings.turn_test) is None:
        return {}
    mean = shifts.in_full(findings.mean_turn, findings) if findings.mean_turn else "none that is clear"
    figures = {"Mean turn": mean, "p of the turn test": f"{p_value(test)} ({how_obtained(test)})"}
    return figures | {"Left out, with no mean": f"{test.left_out:,}"} if test.left_out else figures


def turns_caption(findings: Findings) -> str:
    first, second = map(quoted, findings.names)
    return prose(
        f"The turn of each of {len(findings.turns_of_pairs):,} {findings.study.nouns}: how far "
        f"its mean moves from {first} to {second}. The top is no change.",
        shifts.sign_convention(findings),
        "The arrow is the mean turn, and the arc its 95% interval."
        if findings.mean_turn
        else "The turns have no clear mean.",
        basis.pooled(findings),
    )


def lettering_warning(names: Sequence[str]) -> str:
    doubtful = [name for name in names if not SURELY_PRINTED.fullmatch(name)]
    if not doubtful:
        return ""
    try:
        from circruns.figures.backends.fonts import fonts_for
    except InputError as error:
        return str(error)
    _, lacking = fonts_for("".join(doubtful))
    if not lacking:
        return ""
    return (
        f"No font here can print {listed([name for name in doubtful if lacking & set(name)], 3)}, so PNG and "
        "PDF figures show boxes for some letters. Take the SVG, rename the groups, or install a font for "
        "that script, such as Noto Sans, and restart circruns."
    )
