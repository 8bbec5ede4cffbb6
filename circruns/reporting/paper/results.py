"""The Results: the verdict, the one effect, each group, and the comparisons within the study."""

from collections.abc import Iterator, Mapping

from circruns.analysis.findings.effect import Effect, Part
from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Judgement, Standing
from circruns.analysis.orientation import FEWEST, Group
from circruns.analysis.pairs import AllPairs
from circruns.figures.labels import level_labels
from circruns.reporting.paper.terms import Terms
from circruns.reporting.words import shifts
from circruns.reporting.words.confounders import held_groups
from circruns.reporting.words.groups import interval_of_mean, peaks_text
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.shifts import IN_A_PAPER, share_with_interval
from circruns.stats.describing.shifts import Shift
from circruns.wording import column_in_words, counted, in_a_row, opening, prose

MOST_LISTED = 6  # pairs or levels, each with its figures
MOST_NAMED = 10
PROVISIONAL = "[Not for publication: a question about the data is still open.]"

MOST_DESCRIBED = 6


def results(terms: Terms, pairs: AllPairs | None) -> str:
    findings = terms.findings
    said = [PROVISIONAL] if findings.doubts else []
    if len(findings.names) == 1:
        return prose(*said, *lone_sample(terms))
    if findings.standing is Standing.NOTHING_TO_COMPARE:
        return prose(_nothing_to_compare(terms), *each_group(terms))
    said += _verdict(terms)
    if findings.effect:
        said += _effect(findings.effect, terms)
    said += _second_factor(terms)
    said += _measurements(terms)
    if pairs:
        said += _pairs(pairs, terms)
    return prose(*said, *each_group(terms), *_overlap(terms), *_runs(terms))


def gives_overlap(findings: Findings) -> bool:
    """For times of day it is the custom. Elsewhere it is the effect where there is no other."""
    effect = findings.effect
    return effect is not None and (findings.scale.unit == "hours" or effect.kind in ("peaks", "unclear"))


def _nothing_to_compare(terms: Terms) -> str:
    study = terms.findings.study
    return (
        f"We could not test whether {terms.measure} differed {terms.between_groups}: each {study.noun} had "
        "the same value in every group in which it was recorded, so there was nothing to compare within it."
    )


def _verdict(terms: Terms) -> Iterator[str]:
    judgement, method = terms.findings.judgement, terms.findings.method
    claim = f"{terms.measure} differed {terms.between_groups}"
    if terms.measurement:
        claim += f", after allowing for {terms.measurement}"
    figures = p_statement(judgement.verdict)
    if judgement.test.takes_looks:
        figures = f"combined test, {figures}"
    elif method.statistic is not None:
        figures = f"{judgement.test.symbol} = {method.statistic:.3f}, {figures}"
    match judgement.standing:
        case Standing.DIFFERS:
            yield f"{opening(claim)} ({figures})."
        case Standing.NOT_YET_JUDGED:
            yield f"Whether {claim} is not yet judged ({figures})."
        case _:
            yield f"We found no evidence that {claim} ({figures})."
    if judgement.verdict.is_out_of_reach:
        yield "The samples were too small ever to reach α, however far apart they lay."
    elif judgement.standing is Standing.TOO_FEW:
        yield f"With n below {FEWEST} in one group, only a large difference could have been detected."
    if judgement.verdict.is_held_back:
        yield "The first test passed α, but the check with single records did not."
    if "within sampling error" in terms.findings.cautions:
        yield "This p-value lies within the sampling error of α, so the result is borderline."
    if look := judgement.look:
        lead = "The strongest evidence came from" if judgement.differs else "The smallest p-value came from"
        statistic = "" if method.statistic is None else f" ({look.symbol} = {method.statistic:.3f})"
        yield f"{lead} the {terms.title(look)}{statistic}."


def _written(shift: Shift, terms: Terms) -> str:
    return shifts.in_full(shift, terms.findings, shifts.IN_A_PAPER)


def _effect(effect: Effect, terms: Terms) -> Iterator[str]:
    if effect.parts:
        yield from _parts(effect, terms)
    elif effect.shift:
        yield from _shift(effect, effect.shift, terms)
    is_claimed = effect.distinct_shift is not None or effect.parts_disagree
    if is_claimed and terms.findings.standing in (Standing.NO_EVIDENCE, Standing.TOO_FEW):
        yield "As the overall test found no difference, this should be regarded as unconfirmed."
    if effect.more_scattered is not None:
        labels, findings = list(terms.labels.values()), terms.findings
        what = f"The {findings.study.noun} means" if findings.rests_on_means else "Values"
        yield f"{what} were more scattered in {labels[effect.more_scattered]}."


def _shift(effect: Effect, shift: Shift, terms: Terms) -> Iterator[str]:
    findings, (first, second) = terms.findings, terms.labels.values()
    what = f"shift in mean {terms.measure} from {first} to {second}"
    if effect.by_pairs and findings.turn_test:
        pairs = counted(findings.turn_test.pairs, findings.study.noun)
        what = f"mean shift in {terms.measure} from {first} to {second}, within the {pairs} recorded in both,"
    if terms.measurement:
        what += f", at similar {terms.measurement},"
    if shift.is_distinct:
        yield f"The {what} was {_written(shift, terms)}."
    elif shifts.interval(shift, findings):
        yield f"The {what} could not be told from zero: {_written(shift, terms)}."
    else:
        yield f"No shift from {first} to {second} was seen, and the values varied too little for an interval."


def _parts(effect: Effect, terms: Terms) -> Iterator[str]:
    first, second = terms.labels.values()
    shift = f"shift from {first} to {second}"
    if effect.by_pairs:
        shift = f"shift within {terms.findings.study.nouns} from {first} to {second}"
    if terms.measurement:
        shift += f", at similar {terms.measurement},"
    welch = f"Welch’s test, {p_statement(effect.disagreement)}" if effect.disagreement else ""
    if effect.parts_disagree:
        yield f"The {shift} differed between {terms.parts} ({welch}), so we give no average."
    elif effect.shift:
        yield f"Averaged over {_averaged(effect, terms)}, the {shift} was {_written(effect.shift, terms)}."
    if effect.known_shifts and len(effect.parts) > 1:
        subject = "It" if effect.parts_disagree or effect.shift else f"The {shift}"
        yield _each_part(subject, effect.known_shifts, terms)
    if effect.disagreement and not effect.parts_disagree:
        yield f"There was no evidence that it differed between {terms.parts} ({welch})."


def _each_part(subject: str, known: Mapping[Part, Shift], terms: Terms) -> str:
    def written(part: Part) -> str:
        return f"{_written(known[part], terms)} {_place(part, terms)}"

    if len(known) <= MOST_LISTED:
        return f"{subject} was {in_a_row(map(written, known))}."
    ascending = sorted(known, key=lambda part: known[part].estimate)
    return f"{subject} ranged from {written(ascending[0])} to {written(ascending[-1])}."


def _place(part: Part, terms: Terms) -> str:
    if part.peak is None:
        return f"in {level_labels(terms.findings)[str(part.level)]}"
    return f"at the peak near {terms.findings.scale.position(part.peak)}"


def _averaged(effect: Effect, terms: Terms) -> str:
    if effect.is_of_peaks:
        return "the two peaks"
    labels = level_labels(terms.findings)
    names = [labels[name] for name in effect.averaged_levels]
    if len(names) == len(labels) > MOST_LISTED:
        return f"all {len(names):,} levels of {terms.level}"
    if len(names) <= MOST_NAMED:
        return in_a_row(names)
    return f"{len(names):,} of the {len(labels):,} levels of {terms.level} (see the table of levels)"


def _second_factor(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    if findings.levels:
        labels = level_labels(findings)
        tested = {labels[level.name]: level.judgement for level in findings.levels if level.judgement}
        if len(tested) < len(labels):
            yield f"Only {len(tested):,} of the {len(labels):,} levels of {terms.level} allowed a comparison."
        yield from _by_standing(tested, "level", f"Taking each {terms.level} on its own")
    elif (factor := findings.factor) and factor.standing != "adds power":
        noun = column_in_words(factor.levels.noun)
        if factor.standing == "coincides":
            yield f"The groups were fully confounded with {noun}, so their effects cannot be told apart."
        else:
            yield f"The groups were partly confounded with {noun}, which this comparison does not allow for."


def _measurements(terms: Terms) -> Iterator[str]:
    if trend := terms.findings.allowed_for:
        yield (
            f"Of the {trend.bands:,} bands of {terms.measurement}, {trend.shared_bands:,} held "
            f"{held_groups(trend)}, so the comparison rests on {trend.telling_clusters:,} of the "
            f"{counted(trend.clusters, trend.study.unit)}."
        )
    if suspect := terms.findings.suspect:
        yield (
            f"The groups differed in {column_in_words(suspect.measurement.column)}, with which "
            f"{terms.measure} varied within the groups. This comparison does not allow for that."
        )


def _pairs(pairs: AllPairs, terms: Terms) -> Iterator[str]:
    tested = {" versus ".join(map(terms.label, pair.names)): pair.judgement for pair in pairs.pairs}
    if pairs.left_out:
        yield f"Only {len(tested):,} of the {counted(pairs.total, 'pair')} of groups allowed a comparison."
    yield from _by_standing(tested, "pair", "In pairwise comparisons")


def _by_standing(tested: Mapping[str, Judgement], noun: str, lead: str) -> Iterator[str]:
    """A sentence for each standing that the comparisons have. The first begins with the `lead`."""
    sentences = {
        Standing.DIFFERS: "there was a difference in {}.",
        Standing.NO_EVIDENCE: "there was no evidence of a difference in {}.",
        Standing.TOO_FEW: "the samples were too small to judge {}.",
        Standing.NOTHING_TO_COMPARE: "the paired values were equal, which left nothing to compare in {}.",
        Standing.NOT_YET_JUDGED: "no verdict can yet be given on {}.",
    }
    said = []
    for standing, sentence in sentences.items():
        own = {name: each for name, each in tested.items() if each.standing is standing}
        if not own:
            continue
        if len(tested) <= MOST_LISTED and standing is not Standing.NOT_YET_JUDGED:
            which = in_a_row(f"{name} (adjusted {p_statement(each.verdict)})" for name, each in own.items())
        elif len(own) == len(tested):
            which = f"{'all' if standing is Standing.DIFFERS else 'any of the'} {counted(len(own), noun)}"
        elif standing is Standing.DIFFERS and len(own) <= MOST_NAMED:
            which = f"{len(own):,} of the {counted(len(tested), noun)} ({'; '.join(own)})"
        else:
            which = f"{len(own):,} of the {counted(len(tested), noun)}"
        said.append(sentence.format(which))
    yield from (opening(sentence) if index else f"{lead}, {sentence}" for index, sentence in enumerate(said))


def _overlap(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    if gives_overlap(findings):
        overlap, records = findings.overlap, "pooled records" if findings.is_pooled else "records"
        figures = shifts.overlap_figures(overlap, shifts.IN_A_PAPER)
        yield f"The overlap of the {records} ({shifts.ESTIMATORS[overlap.estimator]}) was {figures}."


def _runs(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    runs = findings.runs
    test = "The runs test alone" if findings.judgement.test.takes_looks else "The runs test"
    if findings.shuffling.pools_levels:
        test += f", which pools all {terms.strata},"
    count = f"{runs.count:,.1f} runs on average" if runs.is_average else counted(int(runs.count), "run")
    p = f"exact {p_statement(runs.result)}" if runs.result.method == "exact" else p_statement(runs.result)
    yield f"{test} gave {count} against {runs.by_chance:,.1f} expected by chance ({p})."
    if "runs pass by luck" in findings.cautions:
        yield "That p-value does not allow for the other tests, so we rely on the combined one."


def described_groups(findings: Findings) -> list[Group]:
    """More than a few belong in a table."""
    return findings.groups if len(findings.groups) <= MOST_DESCRIBED else []


def gives_activity(findings: Findings) -> bool:
    return len(findings.names) == 1 and bool(findings.activities)


def gives_v_test(findings: Findings) -> bool:
    return findings.recipe.command == "explore" and findings.expected is not None


def each_group(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    if findings.is_pooled:
        yield f"The following summaries pool all {terms.strata}."
    if groups := described_groups(findings):
        yield from (_group(group, terms) for group in groups)
    else:
        yield _many_groups(terms)
    if findings.pooling_reverses:
        cause = f"came from each {terms.level} in unequal shares"
        if terms.measurement:
            cause = f"differed in {terms.measurement}"
        yield f"The pooled means lie apart in the other sense than the shift, because the groups {cause}."
    if groups and findings.has_mixed_means:
        yield (
            "That the mean was clear in one group and not in another is not in itself evidence "
            "of a difference."
        )


def _group(group: Group, terms: Terms) -> str:
    label, figures = terms.labels[group.name], _figures(group, terms.findings)
    if group.is_small:
        mean = group.summary.mean
        figures = figures if mean is None else [f"mean {terms.findings.scale.position(mean)}", *figures]
        return f"The sample for {label} was too small to judge on its own ({'; '.join(figures)})."
    figures += [f"Rayleigh {p_statement(group.summary.rayleigh)}", *_v_test(group, terms.findings)]
    return f"In {label}, {_shape(group, terms)} ({'; '.join(figures)})."


def _shape(group: Group, terms: Terms) -> str:
    scale = terms.findings.scale
    if group.has_several_peaks:
        return f"{terms.measure} had {peaks_text(group, scale)}"
    if group.clear_mean is None:
        return f"there was no clear mean {terms.measure}"
    return f"the mean {terms.measure} was {scale.position(group.clear_mean)}"


def _figures(group: Group, findings: Findings) -> list[str]:
    summary, interval = group.summary, interval_of_mean(group, findings.scale)
    length = f"r = {summary.resultant_length:.2f}"
    if findings.rests_on_means and group.counts.sum() > summary.n:
        length += f" for the {findings.study.noun} means and {summary.length_of_records:.2f} for the records"
    figures = [f"n = {group.size}", length]
    return [f"{IN_A_PAPER} {interval}", *figures] if interval else figures


def _v_test(group: Group, findings: Findings) -> Iterator[str]:
    toward = group.toward(findings.expected) if gives_v_test(findings) else None
    if toward and findings.expected is not None:
        yield f"V test toward {findings.scale.position(findings.expected)}, {p_statement(toward)}"


def _many_groups(terms: Terms) -> str:
    study = terms.findings.study
    fewest, most = min(study.sizes), max(study.sizes)
    each = counted(most, study.unit)
    sizes = each if fewest == most else f"{fewest:,} to {each}"
    return f"The groups held {sizes} each, and are described in the table of groups."


def lone_sample(terms: Terms) -> Iterator[str]:
    findings, measure = terms.findings, terms.measure
    [group] = findings.samples
    if findings.standing is Standing.TOO_FEW:
        yield f"The sample (n = {group.size}) was too small to say whether there is a preferred {measure}."
        return
    tests = [f"combined {p_statement(findings.pvalue)}", f"Rayleigh {p_statement(group.summary.rayleigh)}"]
    if group.watson:
        tests.append(f"U² = {group.watson.statistic:.3f}, {p_statement(group.watson)}")
    if group.axis:
        tests.append(f"doubled angles, adjusted {p_statement(group.axis)}")
    found = {
        Standing.DIFFERS: f"{opening(measure)} was not uniformly distributed",
        Standing.NO_EVIDENCE: f"We found no evidence that {measure} departed from a uniform distribution",
        Standing.NOT_YET_JUDGED: f"Whether {measure} departed from a uniform distribution is not yet judged",
    }
    yield f"{found[findings.standing]} ({'; '.join(tests)})."
    figures = [*_figures(group, findings), *_v_test(group, findings)]
    yield f"{opening(_shape(group, terms))} ({'; '.join(figures)})."
    if activity := findings.activities.get(group.name):
        level = share_with_interval(activity.estimate, activity.interval, IN_A_PAPER)
        yield f"The activity level, from all records, was {level}."
