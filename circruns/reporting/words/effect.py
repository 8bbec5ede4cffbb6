"""How the samples differ, for the page and the console. These sentences hold users' text."""

from collections.abc import Iterator

from circruns.analysis.findings.effect import Effect, Part
from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.looks import REVERSAL
from circruns.reporting.words import shifts
from circruns.reporting.words.confounders import level_noun, where_it_shows
from circruns.reporting.words.groups import peaks_text
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.verdict import sign
from circruns.stats.describing.shifts import Shift
from circruns.wording import counted, in_a_row, prose, quoted, short_names

NAME_WIDTH = 36
MOST_NAMED = 3  # parts


def how_they_differ(findings: Findings, *, in_brief: bool = False) -> str:
    """With no evidence of a difference, what is still possible. `in_brief` is for the first screen."""
    effect, differs = findings.effect, findings.judgement.differs
    if findings.standing is Standing.NOTHING_TO_COMPARE:
        return ""
    if effect is None:
        return "Some may still differ." if in_brief and not differs else sign(findings.judgement)
    if effect.parts_disagree:
        return _each_part(effect, findings)
    if not differs:
        return _still_possible(effect, findings)
    found = _found(effect, findings)
    if findings.judgement.look is REVERSAL:
        found = prose(sign(findings.judgement), found)
    if in_brief and found:
        return found
    if findings.is_pooled:
        where = where_it_shows(findings) if findings.study.levels else ""
        return prose(found or "No one shift describes the difference.", where)
    if effect.kind == "turn" and found:  # the samples as wholes may then look alike
        return found
    if in_brief:
        return where_they_differ(findings) or sign(findings.judgement)
    return prose(found or sign(findings.judgement), where_they_differ(findings))


def _found(effect: Effect, findings: Findings) -> str:
    """Empty if no figure accounts for the difference."""
    said = []
    if shift := effect.distinct_shift:
        said.append(f"{_scope(effect, findings)}{_shifted(shift, findings)}.")
    if effect.more_scattered is not None:
        said.append(_spread(effect.more_scattered, findings))
    if effect.kind == "peaks":
        said += _peaks(findings)
    return prose(*said)


def _names(findings: Findings) -> list[str]:
    return [f"“{name}”" for name in short_names(list(findings.names), NAME_WIDTH).values()]


def _verb_and_preposition(findings: Findings) -> tuple[str, str]:
    return ("comes", "than") if findings.sense == "later" else ("lies", "of")


def _scope(effect: Effect, findings: Findings) -> str:
    """What the shift is of, as the start of its sentence."""
    study = findings.study
    within = f"within each {study.noun}"
    if effect.parts:
        average = f"On average over {_averaged(effect, findings)}"
        if study.measurement:
            return f"{average}, and at similar {quoted(study.measurement.column)}, "
        return f"{average}, and {within}, " if effect.by_pairs else f"{average}, "
    if study.measurement:
        return f"At similar {quoted(study.measurement.column)}, "
    if effect.by_pairs and findings.turn_test and findings.turn_test.pairs < max(study.sizes):
        return f"Within the {counted(findings.turn_test.pairs, study.noun)} seen in both, "
    if effect.by_pairs:
        return f"Within each {study.noun}, "
    return f"Over all {study.nouns}, " if findings.turn_test else ""  # the pairs alone give another figure


def _averaged(effect: Effect, findings: Findings) -> str:
    if effect.is_of_peaks:
        return "its two peaks"
    names = effect.averaged_levels
    if len(names) <= MOST_NAMED:
        return in_a_row(map(quoted, names))
    some = "all" if len(names) == len(effect.parts) else f"{len(names):,} of the"
    return f"{some} {len(effect.parts):,} levels of {level_noun(findings)}"


def _shifted(shift: Shift, findings: Findings) -> str:
    first, second = _names(findings)
    verb, preposition = _verb_and_preposition(findings)
    said = f"{second} {verb} {shifts.estimate(shift, findings)} {preposition} {first}"
    return shifts.with_interval(said, shifts.interval(shift, findings), shifts.ON_A_PAGE)


def _still_possible(effect: Effect, findings: Findings) -> str:
    shift = effect.shift
    if shift is None and findings.is_pooled:
        return "There is no clear shift to measure. They may still differ."
    if shift is None:
        return (
            "There is no clear shift to measure. The samples’ overlap could still be as low as "
            f"{findings.overlap.interval[0]:.2f}, where 1 is alike (95% interval)."
        )
    if shift.is_distinct:
        return f"{_scope(effect, findings)}{_shifted(shift, findings)}, but the test does not confirm that."
    if not (interval := shifts.interval(shift, findings)):
        return "No shift was seen, and the values vary too little to say how large one could still be."
    first, second = _names(findings)
    preposition = _verb_and_preposition(findings)[1]
    reach = shifts.one_sided(shift, findings)
    extent = f"up to {reach}" if reach else f"anywhere from {interval}"
    return f"{_scope(effect, findings)}{second} could still be {extent} {preposition} {first} (95% interval)."


def _each_part(effect: Effect, findings: Findings) -> str:
    """Of many parts, the two whose shifts lie furthest apart."""
    parts = "the two peaks" if effect.is_of_peaks else f"the levels of {level_noun(findings)}"
    if findings.judgement.varies_between and effect.disagreement:  # the p beside the headline is another
        welch = f"Welch’s test, {p_statement(effect.disagreement)}"
        said = [f"The samples differ, but by unequal shifts ({welch})."]
    elif effect.kind == "varies":
        said = [f"The shift differs between {parts}."]
    else:
        said = [f"The shift seems to differ between {parts}, though the test finds no difference overall."]
    known = sorted(effect.known_shifts.items(), key=lambda each: each[1].estimate)
    shown = known if len(known) <= MOST_NAMED else [known[0], known[-1]]
    for part, shift in sorted(shown, key=lambda each: not each[1].is_distinct):
        found = _shifted(shift, findings) if shift.is_distinct else "there is no clear shift"
        said.append(f"{_place(part, findings)}, {found}.")
    return prose(*said)


def _place(part: Part, findings: Findings) -> str:
    if part.peak is None:
        return f"In {quoted(str(part.level))}"
    return f"At the peak near {findings.scale.position(part.peak)}"


def _spread(wider: int, findings: Findings) -> str:
    names, scale = _names(findings), findings.scale
    wide, narrow = findings.samples[wider], findings.samples[1 - wider]
    more, less = names[wider], names[1 - wider]
    if findings.rests_on_means:
        said = f"The {findings.study.noun} means are more scattered in {more} than in {less}"
    else:
        said = f"{more} is more scattered than {less}"
    if wide.clear_mean is None or narrow.clear_mean is None:
        low, high = wide.summary.resultant_length, narrow.summary.resultant_length
        return f"{said} (r = {low:.2f} against {high:.2f}, where 1 is all alike)."
    spreads = " against ".join(scale.span(group.summary.standard_deviation or 0) for group in (wide, narrow))
    return f"{said} (standard deviation {spreads})."


def _peaks(findings: Findings) -> Iterator[str]:
    for name, group in zip(_names(findings), findings.samples, strict=True):
        if group.has_several_peaks:
            yield f"{name} has {peaks_text(group, findings.scale)}."
        elif group.clear_mean is not None:
            yield f"{name} centres on {findings.scale.position(group.clear_mean)}."


def where_they_differ(findings: Findings) -> str:
    arc, scale = findings.arc, findings.scale
    if arc is None:
        return ""
    start, end = scale.position(arc.start), scale.position(arc.end)
    (less, other), (more, lead) = sorted(zip(arc.shares, _names(findings), strict=True))
    place = f"At {start}" if arc.start == arc.end else f"From {start} to {end}"
    return f"{place} lie {_share(more)} of {lead} and {_share(less)} of {other}."


def _share(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    if share < 0.005:
        return "under 1%"
    return "over 99%" if share >= 0.995 else f"{share:.0%}"
