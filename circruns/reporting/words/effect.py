"""How the samples differ, for the page and the console. These sentences hold users' text."""

from collections.abc import Iterator

from circruns.analysis.findings.effect import Effect, Part
from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.looks import REVERSAL
from circruns.analysis.orientation import Group
from circruns.reporting.words import shifts
from circruns.reporting.words.confounders import level_noun, where_it_shows
from circruns.reporting.words.groups import peaks_text
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.verdict import what_differs
from circruns.stats.describing.shifts import Shift
from circruns.units import Scale
from circruns.wording import counted, in_a_row, prose, quoted, short_names

NAME_WIDTH = 36  # characters
MOST_NAMED = 3  # levels or peaks


def how_they_differ(findings: Findings, *, in_brief: bool = False) -> str:
    """The sentences under the verdict: how the samples differ or, with no evidence, how they still could.

    The first screen has them `in_brief`.
    """
    effect = findings.effect
    judgement = findings.judgement
    if findings.standing is Standing.NOTHING_TO_COMPARE:
        return ""
    if effect is None:  # as there are more than two groups
        return "Some may still differ." if in_brief and not judgement.differs else what_differs(judgement)
    if effect.parts_disagree:
        return _unequal_shifts(effect, findings)
    if not judgement.differs:
        return _still_possible(effect, findings)

    description = _description(effect, findings)
    if in_brief and description:
        return description
    if findings.is_pooled:  # an arc of the pooled samples could mislead
        levels = where_it_shows(findings) if findings.study.levels else ""
        return prose(description or "No one shift describes the difference.", levels)
    if effect.kind == "turn" and description:  # the samples as wholes may then look alike
        return description
    if in_brief:
        return where_they_differ(findings) or what_differs(judgement)
    return prose(description or what_differs(judgement), where_they_differ(findings))


def where_they_differ(findings: Findings) -> str:
    """Names the arc in which one sample most outweighs the other. Empty if there is none."""
    arc = findings.arc
    if arc is None:
        return ""
    by_share = sorted(zip(arc.shares, _names(findings), strict=True))
    smaller, larger = [f"{_share(share)} of {name}" for share, name in by_share]
    start = findings.scale.position(arc.start)
    if arc.start == arc.end:
        return f"At {start} lie {larger} and {smaller}."
    return f"From {start} to {findings.scale.position(arc.end)} lie {larger} and {smaller}."


def _share(share: float) -> str:
    """A share in percent, which is never rounded to none or to all."""
    if share == 0:
        return "none"
    if share == 1:
        return "all"
    if share < 0.005:
        return "under 1%"
    if share >= 0.995:
        return "over 99%"
    return f"{share:.0%}"


def _names(findings: Findings) -> list[str]:
    return [f"“{name}”" for name in short_names(list(findings.names), NAME_WIDTH).values()]


def _description(effect: Effect, findings: Findings) -> str:
    """Describes a difference by a reversal, a shift, the spread or the peaks. Empty if none of them fits."""
    sentences = []
    if findings.judgement.look is REVERSAL:
        sentences.append(what_differs(findings.judgement))
    if effect.distinct_shift:
        sentences.append(f"{_scope(effect, findings)}{_shift_clause(effect.distinct_shift, findings)}.")
    if effect.more_scattered is not None:
        sentences.append(_spread(effect.more_scattered, findings))
    if effect.kind == "peaks":
        sentences += _peaks(findings)
    return prose(*sentences)


def _still_possible(effect: Effect, findings: Findings) -> str:
    """Says how large a difference the data still allow, where the test has found none."""
    shift = effect.shift
    if shift is None and findings.is_pooled:
        return "There is no clear shift to measure. They may still differ."
    if shift is None:
        lowest, _ = findings.overlap.interval
        return (
            "There is no clear shift to measure. "
            f"The samples’ overlap could still be as low as {lowest:.2f}, where 1 is alike (95% interval)."
        )
    scope = _scope(effect, findings)
    if shift.is_distinct:
        return f"{scope}{_shift_clause(shift, findings)}, but the test does not confirm that."
    interval = shifts.interval(shift, findings)
    if not interval:
        return "No shift was seen, and the values vary too little to say how large one could still be."
    first, second = _names(findings)
    far_end = shifts.one_sided(shift, findings)
    extent = f"up to {far_end}" if far_end else f"anywhere from {interval}"
    if findings.sense == "later":
        return f"{scope}{second} could still be {extent} than {first} (95% interval)."
    return f"{scope}{second} could still be {extent} of {first} (95% interval)."


def _shift_clause(shift: Shift, findings: Findings) -> str:
    """A clause such as: “b” lies 40° clockwise of “a” (95% interval 31° to 49°)."""
    first, second = _names(findings)
    distance = shifts.estimate(shift, findings)
    if findings.sense == "later":
        clause = f"{second} comes {distance} than {first}"
    else:
        clause = f"{second} lies {distance} of {first}"
    return shifts.with_interval(clause, shifts.interval(shift, findings), shifts.ON_A_PAGE)


def _scope(effect: Effect, findings: Findings) -> str:
    """The words that open a sentence about the shift, and say what it was measured on. Often empty."""
    study = findings.study
    if effect.parts:
        parts = _averaged_parts(effect, findings)
        if study.measurement:
            return f"On average over {parts}, and at similar {quoted(study.measurement.column)}, "
        if effect.by_pairs:
            return f"On average over {parts}, and within each {study.noun}, "
        return f"On average over {parts}, "
    if study.measurement:
        return f"At similar {quoted(study.measurement.column)}, "
    turn_test = findings.turn_test
    if effect.by_pairs and turn_test and turn_test.pairs < max(study.sizes):
        return f"Within the {counted(turn_test.pairs, study.noun)} seen in both, "
    if effect.by_pairs:
        return f"Within each {study.noun}, "
    if turn_test:  # the pairs alone give another figure
        return f"Over all {study.nouns}, "
    return ""


def _averaged_parts(effect: Effect, findings: Findings) -> str:
    if effect.is_of_peaks:
        return "its two peaks"
    names = effect.averaged_levels
    total = len(effect.parts)
    if len(names) <= MOST_NAMED:
        return in_a_row(quoted(name) for name in names)
    if len(names) == total:
        return f"all {total:,} levels of {level_noun(findings)}"
    return f"{len(names):,} of the {total:,} levels of {level_noun(findings)}"


def _unequal_shifts(effect: Effect, findings: Findings) -> str:
    """Says that the levels or peaks shift unequally, and gives each one's shift: of many, the extreme two."""
    known = effect.known_shifts
    shown = sorted(known, key=lambda part: known[part].estimate)
    if len(shown) > MOST_NAMED:
        shown = [shown[0], shown[-1]]
    sentences = [_disagreement(effect, findings)]
    for part in shown:
        if known[part].is_distinct:
            sentences.append(f"{_place(part, findings)}, {_shift_clause(known[part], findings)}.")
    for part in shown:
        if not known[part].is_distinct:
            sentences.append(f"{_place(part, findings)}, there is no clear shift.")
    return prose(*sentences)


def _disagreement(effect: Effect, findings: Findings) -> str:
    if findings.judgement.varies_between and effect.disagreement:  # the p beside the headline is another
        return (
            f"The samples differ, but by unequal shifts (Welch’s test, {p_statement(effect.disagreement)})."
        )
    parts = "the two peaks" if effect.is_of_peaks else f"the levels of {level_noun(findings)}"
    if effect.kind == "varies":
        return f"The shift differs between {parts}."
    return f"The shift seems to differ between {parts}, though the test finds no difference overall."


def _place(part: Part, findings: Findings) -> str:
    if part.peak is None:
        return f"In {quoted(str(part.level))}"
    return f"At the peak near {findings.scale.position(part.peak)}"


def _spread(wider: int, findings: Findings) -> str:
    """Says that the sample at index `wider` is more scattered than the other."""
    narrower = 1 - wider
    names = _names(findings)
    figures = _spread_figures(findings.samples[wider], findings.samples[narrower], findings.scale)
    if findings.rests_on_means:
        return (
            f"The {findings.study.noun} means are more scattered in {names[wider]} than in {names[narrower]} "
            f"({figures})."
        )
    return f"{names[wider]} is more scattered than {names[narrower]} ({figures})."


def _spread_figures(wide: Group, narrow: Group, scale: Scale) -> str:
    if wide.clear_mean is None or narrow.clear_mean is None:  # a deviation needs a mean to deviate from
        return (
            f"r = {wide.summary.resultant_length:.2f} against {narrow.summary.resultant_length:.2f}, "
            "where 1 is all alike"
        )
    larger = scale.span(wide.summary.standard_deviation or 0)
    smaller = scale.span(narrow.summary.standard_deviation or 0)
    return f"standard deviation {larger} against {smaller}"


def _peaks(findings: Findings) -> Iterator[str]:
    """Describes each sample by its own peaks, or by its mean."""
    for name, group in zip(_names(findings), findings.samples, strict=True):
        if group.has_several_peaks:
            yield f"{name} has {peaks_text(group, findings.scale)}."
        elif group.clear_mean is not None:
            yield f"{name} centres on {findings.scale.position(group.clear_mean)}."
