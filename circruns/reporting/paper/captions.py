"""The captions of the figures, which tell of the layers that they show."""

from collections.abc import Iterator

from circruns.figures.displays.curves import Curves
from circruns.figures.displays.matrix import Matrix
from circruns.figures.displays.roses import MOST_LEVELS, drawn_groups
from circruns.figures.displays.trend import MOST_DOTS, Scatter
from circruns.figures.page import PrintedFigure
from circruns.figures.ring.arcs import any_across_gaps, any_moved
from circruns.figures.ring.panels import RoundFigure
from circruns.figures.ring.runs import order_of_ties
from circruns.literature import EFRON, HOLM, RIDOUT, UPTON, ZAR
from circruns.reporting.paper.terms import Terms
from circruns.reporting.words import shifts
from circruns.reporting.words.confounders import held_groups
from circruns.reporting.words.design import ANTICLOCKWISE
from circruns.reporting.words.figure_text import MOVED_APART, NO_ARROW, TIE_ORDERS
from circruns.wording import column_in_words, counted, in_a_row, opening


def of_circles(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    yield f"Distribution of {terms.measure}{_in_groups(terms)}{_pooled(terms)}."
    yield from _marks_of_groups(figure, terms)


def of_levels(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    drawn = drawn_groups(terms.findings)
    who = f" in {in_a_row(map(terms.label, drawn))}" if len(terms.labels) > 1 else ""
    if len(drawn) < len(terms.labels):
        who += f" (the largest of {len(terms.labels)} groups)"
    yield f"Distribution of {terms.measure}{who}, for each {terms.level}{_cut(terms)}."
    yield from _marks_of_groups(figure, terms)


def of_turns(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    study = terms.findings.study
    first, second = terms.labels.values()
    yield f"Change in each {study.noun}’s mean {terms.measure} from {first} to {second}{_pooled(terms)}."
    yield shifts.sign_convention(terms.findings)
    yield from _dots(figure)
    if figure.shows("petals"):
        yield f"Petal area gives the share of {study.nouns}."
    if figure.shows("means"):
        yield "The arrow shows the mean change (rim: r = 1)."
    if figure.shows("intervals"):
        yield f"The inner bracket is its bootstrap 95% confidence interval ({EFRON})."
    yield from _limit(figure)


def of_curves(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    assert isinstance(figure.content, Curves)
    yield f"Kernel density of {terms.measure}{_in_groups(terms)}{_pooled(terms)}."
    if overlap := figure.content.overlap:
        yield (
            f"The shared area is the overlap of the records ({RIDOUT}), "
            f"{shifts.ESTIMATORS[overlap.estimator]} = {shifts.overlap_figures(overlap, shifts.IN_A_PAPER)}."
        )
    else:
        yield f"A curve rests on all the records of its group ({RIDOUT})."
    if terms.findings.sense == "anticlockwise":
        yield "Angles grow anticlockwise."
    if figure.shows("dots") and overlap:
        yield "Ticks mark the recorded values, the first group’s above."
    elif figure.shows("dots"):
        yield "Ticks mark the recorded values."
    if figure.shows("night"):
        yield "Night, from sunset to sunrise, is shaded."


def of_shifts(_: PrintedFigure, terms: Terms) -> Iterator[str]:
    findings = terms.findings
    first, second = terms.labels.values()
    effect = findings.effect
    assert effect
    shift = f"Mean change within {findings.study.nouns} in" if effect.by_pairs else "Shift in mean"
    yield (
        f"{shift} {terms.measure} from {first} to {second}, in each {terms.level} where it is "
        f"clear{_cut(terms)}."
    )
    if findings.sense == "anticlockwise":
        yield ANTICLOCKWISE
    yield shifts.sign_convention(findings)
    yield f"Bars are bootstrap 95% confidence intervals ({EFRON}), not adjusted for their number."
    if terms.measurement:
        yield f"Each shift is at similar {terms.measurement}."
    if effect.shift:
        yield "The diamond is the weighted average of the shifts."
    elif effect.parts_disagree:
        yield "The shifts differed, so no average is shown."


def of_trend(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    findings = terms.findings
    trend = findings.trend
    scatter = figure.content
    assert trend
    assert isinstance(scatter, Scatter)
    name = column_in_words(trend.measurement.column)
    drawn = len(scatter.groups)
    who = _in_groups(terms) if drawn == len(terms.labels) else f" in the {drawn} largest of {terms.groups}"
    yield f"{opening(terms.measure)} against {name}{who}."
    if findings.rests_on_means:
        yield f"Each symbol is one {findings.study.noun}’s mean."
    else:
        yield "Each symbol is one record."
    if scatter.is_thinned:
        yield f"Of a large group, {MOST_DOTS:,} are drawn, chosen evenly along {name}."
    if findings.sense == "anticlockwise":
        yield ANTICLOCKWISE
    shading = f"Shading marks the bands of {name} that held {held_groups(trend)}"
    if trend is findings.allowed_for:
        yield f"{shading}, within which they were compared."
    elif scatter.shaded:
        yield f"{shading}. The comparison did not allow for {name}."


def of_pairs(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    assert isinstance(figure.content, Matrix)
    yield f"Pairwise comparison of {terms.measure}."
    yield (
        f"Dark cells mark pairs that differed at α = {terms.findings.recipe.level:g}, after adjusting for "
        f"{counted(len(figure.content.pairs.pairs), 'comparison')} ({HOLM})."
    )
    if figure.content.pairs.left_out:
        yield "Pairs that could not be compared are blank."
    yield "Columns are numbered as the rows are."


def of_overlaps(_: PrintedFigure, terms: Terms) -> Iterator[str]:
    yield f"Pairwise overlap of the kernel densities of {terms.measure} ({RIDOUT}){_pooled(terms)}."
    yield "Darker cells show greater overlap, from 0 (none) to 1 (identical)."
    yield "Columns are numbered as the rows are."


def _in_groups(terms: Terms) -> str:
    return f" in {terms.groups}" if len(terms.labels) > 1 else ""


def _pooled(terms: Terms) -> str:
    return f", with all {terms.strata} pooled" if terms.findings.is_pooled else ""


def _cut(terms: Terms) -> str:
    return f" (the {MOST_LEVELS} largest)" if len(terms.findings.levels) > MOST_LEVELS else ""


def _round(figure: PrintedFigure) -> RoundFigure:
    assert isinstance(figure.content, RoundFigure)
    return figure.content


def _marks_of_groups(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    findings = terms.findings
    content = _round(figure)
    study = findings.study
    if findings.sense == "anticlockwise":
        yield "Angles run anticlockwise from zero at the right."
    yield from _dots(figure)
    if figure.shows("petals"):
        yield "Petal area gives the share of a group’s records; dotted circles are its scale."
    if figure.shows("means"):
        yield (
            f"Arrows show the mean vector of the {study.noun} means (rim: r = 1)."
            if findings.rests_on_means
            else "Arrows show mean vectors (rim: r = 1)."
        )
    if figure.shows("means") and any(rose.has_several_peaks and not rose.means for rose in content.roses):
        yield NO_ARROW
    if figure.shows("intervals"):
        method = f"bootstrap; {EFRON}" if study.is_by_cluster else f"von Mises; {UPTON}"
        yield f"Inner brackets are 95% confidence intervals of clear means ({method})."
    yield from _limit(figure)
    if any(len(rose.individuals) for rose in content.roses):
        yield f"Open symbols are {study.noun} means."
    if figure.shows("runs"):
        yield from _runs(figure, terms)
    if figure.shows("expected"):
        yield f"The dash-dotted line is the expected {findings.scale.noun}."
    if figure.shows("night"):
        yield "Night is shaded."
    if findings.scale.axial:
        yield "Axial data are drawn at both ends."


def _dots(figure: PrintedFigure) -> Iterator[str]:
    content = _round(figure)
    if figure.shows("dots") and content.stacks and content.stacks.per_dot > 1:
        yield f"Each dot is up to {counted(content.stacks.per_dot, content.dot_noun)}."
    elif figure.shows("dots"):
        yield f"Each dot is one {content.dot_noun}."


def _limit(figure: PrintedFigure) -> Iterator[str]:
    content = _round(figure)
    if content.has_several_limits:
        yield (
            "Each group has its own broken circle, as the key shows. An arrow that crosses its own group’s "
            f"circle passes the Rayleigh test ({ZAR}) at 5%."
        )
    elif any(rose.limit for rose in content.roses):
        yield f"An arrow beyond the dashed circle passes the Rayleigh test ({ZAR}) at 5%."


def _runs(figure: PrintedFigure, terms: Terms) -> Iterator[str]:
    if _round(figure).has_band:
        yield (
            "Outer bars show by how much one group’s share of a sector exceeds the other’s (inward: the "
            "first leads)."
        )
        return
    arcs = "Outer arcs mark runs, or unbroken stretches of one group"
    if len(terms.findings.blocks.shared):
        yield f"{arcs}, {TIE_ORDERS[order_of_ties(terms.findings, figure.style)]}."
    else:
        yield f"{arcs}."
    if any_across_gaps(_round(figure).arcs):
        yield "An arc is thin where it crosses a wide gap between records."
    if any_moved(_round(figure).arcs):
        yield MOVED_APART
