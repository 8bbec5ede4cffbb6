"""The Results: the verdict, the one effect, each group, and the comparisons within the study."""

from collections.abc import Iterator, Mapping

from circruns.analysis.findings.effect import Effect, Part
from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Judgement, Standing
from circruns.analysis.looks import Look
from circruns.analysis.orientation import FEWEST_TO_JUDGE, Group
from circruns.analysis.pairs import AllPairs
from circruns.figures.labels import level_labels
from circruns.reporting.paper.terms import Terms
from circruns.reporting.words import shifts
from circruns.reporting.words.confounders import held_groups
from circruns.reporting.words.groups import interval_of_mean, peaks_text
from circruns.reporting.words.numbers import p_statement, range_of_sizes
from circruns.stats.describing.shifts import Shift
from circruns.wording import column_in_words, counted, in_a_row, opening, prose

MOST_LISTED = 6  # pairs or levels, each with its figures
MOST_NAMED = 10  # pairs or levels, without figures
MOST_DESCRIBED = 6  # groups; more belong in a table

# What is said of the pairs or levels that have each standing
CLAUSES = {
    Standing.DIFFERS: "there was a difference in {which}",
    Standing.NO_EVIDENCE: "there was no evidence of a difference in {which}",
    Standing.TOO_FEW: "the samples were too small to judge {which}",
    Standing.NOTHING_TO_COMPARE: "the paired values were equal, which left nothing to compare in {which}",
    Standing.NOT_YET_JUDGED: "no verdict can yet be given on {which}",
}


def results(terms: Terms, pairs: AllPairs | None) -> str:
    """The Results, as one paragraph."""
    findings = terms.findings
    sentences = []
    if findings.doubts:
        sentences.append("[Not for publication: a question about the data is still open.]")
    if len(findings.names) == 1:
        return prose(*sentences, *_lone_sample(terms))
    if findings.standing is Standing.NOTHING_TO_COMPARE:
        return prose(_nothing_to_compare(terms), *_each_group(terms))
    sentences += _verdict(terms)
    if findings.effect:
        sentences += _effect(findings.effect, terms)
    sentences += _second_factor(terms)
    sentences += _measurements(terms)
    if pairs:
        sentences += _pairs(pairs, terms)
    sentences += _each_group(terms)
    if gives_overlap(findings):
        sentences.append(_overlap(findings))
    sentences += _runs(terms)
    return prose(*sentences)


# Which figures are given, and so must be explained in the Methods


def described_groups(findings: Findings) -> list[Group]:
    """The groups that get a sentence each: all of a few, and none of many."""
    return findings.groups if len(findings.groups) <= MOST_DESCRIBED else []


def gives_overlap(findings: Findings) -> bool:
    """The overlap is given for times of day, as is the custom, and wherever there is no other effect."""
    effect = findings.effect
    return effect is not None and (findings.scale.unit == "hours" or effect.kind in ("peaks", "unclear"))


def gives_activity(findings: Findings) -> bool:
    return len(findings.names) == 1 and bool(findings.activities)


def gives_v_test(findings: Findings) -> bool:
    return findings.recipe.command == "explore" and findings.expected is not None


# The verdict


def _nothing_to_compare(terms: Terms) -> str:
    study = terms.findings.study
    return (
        f"We could not test whether {terms.measure} differed {terms.between_groups}: each {study.noun} had "
        "the same value in every group in which it was recorded, so there was nothing to compare within it."
    )


def _verdict(terms: Terms) -> Iterator[str]:
    """The verdict, the reservations about it, and the look that it came from."""
    judgement = terms.findings.judgement
    yield _claim(terms)
    if judgement.verdict.is_out_of_reach:
        yield "The samples were too small ever to reach α, however far apart they lay."
    elif judgement.standing is Standing.TOO_FEW:
        yield (
            f"With n below {FEWEST_TO_JUDGE} in one group, only a large difference could have been detected."
        )
    if judgement.verdict.is_held_back:
        yield "The first test passed α, but the check with single records did not."
    if "within sampling error" in terms.findings.cautions:
        yield "This p-value lies within the sampling error of α, so the result is borderline."
    if judgement.look and judgement.differs:
        yield f"The strongest evidence came from the {_look_with_statistic(judgement.look, terms)}."
    elif judgement.look:
        yield f"The smallest p-value came from the {_look_with_statistic(judgement.look, terms)}."


def _claim(terms: Terms) -> str:
    """The sentence that says whether the groups differed."""
    if terms.measurement:
        claim = f"{terms.measure} differed {terms.between_groups}, after allowing for {terms.measurement}"
    else:
        claim = f"{terms.measure} differed {terms.between_groups}"
    figures = _test_figures(terms.findings)
    match terms.findings.standing:
        case Standing.DIFFERS:
            return f"{opening(claim)} ({figures})."
        case Standing.NOT_YET_JUDGED:
            return f"Whether {claim} is not yet judged ({figures})."
        case _:
            return f"We found no evidence that {claim} ({figures})."


def _test_figures(findings: Findings) -> str:
    test = findings.judgement.test
    statistic = findings.method.statistic
    p = p_statement(findings.judgement.verdict)
    if test.takes_looks:
        return f"combined test, {p}"
    if statistic is None:
        return p
    return f"{test.symbol} = {statistic:.3f}, {p}"


def _look_with_statistic(look: Look, terms: Terms) -> str:
    statistic = terms.findings.method.statistic
    if statistic is None:
        return terms.title(look)
    return f"{terms.title(look)} ({look.symbol} = {statistic:.3f})"


# The effect


def _effect(effect: Effect, terms: Terms) -> Iterator[str]:
    findings = terms.findings
    if effect.parts:
        yield from _shifts_of_parts(effect, terms)
    elif effect.shift:
        yield _shift_of_whole(effect.shift, terms, by_pairs=effect.by_pairs)
    is_claimed = effect.distinct_shift is not None or effect.parts_disagree
    if is_claimed and findings.standing in (Standing.NO_EVIDENCE, Standing.TOO_FEW):
        yield "As the overall test found no difference, this should be regarded as unconfirmed."
    if effect.more_scattered is not None:
        label = list(terms.labels.values())[effect.more_scattered]
        if findings.rests_on_means:
            yield f"The {findings.study.noun} means were more scattered in {label}."
        else:
            yield f"Values were more scattered in {label}."


def _shift_of_whole(shift: Shift, terms: Terms, *, by_pairs: bool) -> str:
    """The sentence on a shift that is not split into levels or peaks."""
    findings = terms.findings
    first, second = terms.labels.values()
    if by_pairs and findings.turn_test:
        pairs = counted(findings.turn_test.pairs, findings.study.noun)
        subject = (
            f"mean shift in {terms.measure} from {first} to {second}, within the {pairs} recorded in both,"
        )
    elif terms.measurement:
        subject = f"shift in mean {terms.measure} from {first} to {second}, at similar {terms.measurement},"
    else:
        subject = f"shift in mean {terms.measure} from {first} to {second}"
    if shift.is_distinct:
        return f"The {subject} was {_written(shift, terms)}."
    if shifts.interval(shift, findings):
        return f"The {subject} could not be told from zero: {_written(shift, terms)}."
    return f"No shift from {first} to {second} was seen, and the values varied too little for an interval."


def _shifts_of_parts(effect: Effect, terms: Terms) -> Iterator[str]:
    """The average shift of the levels or peaks, the shift of each, and whether they agree."""
    shift = _name_of_shift(effect, terms)
    welch_p = p_statement(effect.disagreement) if effect.disagreement else ""
    if effect.parts_disagree:
        yield f"The {shift} differed between {terms.parts} (Welch’s test, {welch_p}), so we give no average."
    elif effect.shift:
        yield f"Averaged over {_averaged(effect, terms)}, the {shift} was {_written(effect.shift, terms)}."
    if effect.known_shifts and len(effect.parts) > 1:
        is_named_already = effect.parts_disagree or effect.shift is not None
        subject = "It" if is_named_already else f"The {shift}"
        yield _each_part(subject, effect.known_shifts, terms)
    if effect.disagreement and not effect.parts_disagree:
        yield f"There was no evidence that it differed between {terms.parts} (Welch’s test, {welch_p})."


def _name_of_shift(effect: Effect, terms: Terms) -> str:
    first, second = terms.labels.values()
    shift = f"shift within {terms.findings.study.nouns}" if effect.by_pairs else "shift"
    if terms.measurement:
        return f"{shift} from {first} to {second}, at similar {terms.measurement},"
    return f"{shift} from {first} to {second}"


def _each_part(subject: str, known: Mapping[Part, Shift], terms: Terms) -> str:
    """The sentence that gives the shift of each of a few levels or peaks, or the range of many."""

    def written(part: Part) -> str:
        return f"{_written(known[part], terms)} {_place(part, terms)}"

    if len(known) <= MOST_LISTED:
        return f"{subject} was {in_a_row(written(part) for part in known)}."
    ascending = sorted(known, key=lambda part: known[part].estimate)
    return f"{subject} ranged from {written(ascending[0])} to {written(ascending[-1])}."


def _written(shift: Shift, terms: Terms) -> str:
    return shifts.in_full(shift, terms.findings, shifts.IN_A_PAPER)


def _place(part: Part, terms: Terms) -> str:
    if part.peak is None:
        return f"in {level_labels(terms.findings)[str(part.level)]}"
    return f"at the peak near {terms.findings.scale.position(part.peak)}"


def _averaged(effect: Effect, terms: Terms) -> str:
    """The levels or peaks on which the average shift rests."""
    if effect.is_of_peaks:
        return "the two peaks"
    labels = level_labels(terms.findings)
    averaged = [labels[name] for name in effect.averaged_levels]
    if len(averaged) == len(labels) and len(averaged) > MOST_LISTED:
        return f"all {len(averaged):,} levels of {terms.level}"
    if len(averaged) <= MOST_NAMED:
        return in_a_row(averaged)
    return f"{len(averaged):,} of the {len(labels):,} levels of {terms.level} (see the table of levels)"


# Levels, measurements and pairs


def _second_factor(terms: Terms) -> Iterator[str]:
    """The verdicts of the levels, or else a warning of a factor that was not allowed for."""
    findings = terms.findings
    factor = findings.factor
    if findings.levels:
        labels = level_labels(findings)
        tested = {labels[level.name]: level.judgement for level in findings.levels if level.judgement}
        if len(tested) < len(labels):
            yield f"Only {len(tested):,} of the {len(labels):,} levels of {terms.level} allowed a comparison."
        yield from _by_standing(tested, noun="level", lead=f"Taking each {terms.level} on its own")
    elif factor and factor.standing != "adds power":
        noun = column_in_words(factor.levels.noun)
        if factor.standing == "coincides":
            yield f"The groups were fully confounded with {noun}, so their effects cannot be told apart."
        else:
            yield f"The groups were partly confounded with {noun}, which this comparison does not allow for."


def _measurements(terms: Terms) -> Iterator[str]:
    """What remains to compare once a measurement is allowed for, or a warning of one that is not."""
    if trend := terms.findings.allowed_for:
        yield (
            f"Of the {trend.bands:,} bands of {terms.measurement}, {trend.shared_bands:,} held "
            f"{held_groups(trend)}, so the comparison rests on {trend.clusters_in_shared_bands:,} of the "
            f"{counted(trend.clusters, trend.study.unit)}."
        )
    if suspect := terms.findings.suspect:
        name = column_in_words(suspect.measurement.column)
        yield f"The groups differed in {name}, with which {terms.measure} varied within the groups."
        yield "This comparison does not allow for that."


def _pairs(pairs: AllPairs, terms: Terms) -> Iterator[str]:
    tested = {}
    for pair in pairs.pairs:
        first, second = pair.names
        tested[f"{terms.label(first)} versus {terms.label(second)}"] = pair.judgement
    if pairs.left_out:
        yield f"Only {len(tested):,} of the {counted(pairs.total, 'pair')} of groups allowed a comparison."
    yield from _by_standing(tested, noun="pair", lead="In pairwise comparisons")


def _by_standing(tested: Mapping[str, Judgement], *, noun: str, lead: str) -> Iterator[str]:
    """A sentence for each standing that the named pairs or levels have. The first begins with the `lead`."""
    clauses = []
    for standing, clause in CLAUSES.items():
        if any(judgement.standing is standing for judgement in tested.values()):
            clauses.append(clause.format(which=_those_with(standing, tested, noun)))
    if clauses:
        yield f"{lead}, {clauses[0]}."
    for clause in clauses[1:]:
        yield f"{opening(clause)}."


def _those_with(standing: Standing, tested: Mapping[str, Judgement], noun: str) -> str:
    """The pairs or levels of one standing: by name and p if there are few, and else by their number."""
    names = [name for name, judgement in tested.items() if judgement.standing is standing]
    total = counted(len(tested), noun)
    if len(tested) <= MOST_LISTED and standing is not Standing.NOT_YET_JUDGED:
        return in_a_row(f"{name} (adjusted {p_statement(tested[name].verdict)})" for name in names)
    if len(names) == len(tested):
        return f"all {total}" if standing is Standing.DIFFERS else f"any of the {total}"
    if standing is Standing.DIFFERS and len(names) <= MOST_NAMED:
        return f"{len(names):,} of the {total} ({'; '.join(names)})"
    return f"{len(names):,} of the {total}"


# Each group, or a lone sample


def _each_group(terms: Terms) -> Iterator[str]:
    """The groups' summaries, and what must not be read into them."""
    findings = terms.findings
    groups = described_groups(findings)
    if findings.is_pooled:
        yield f"The following summaries pool all {terms.strata}."
    for group in groups:
        yield _group(group, terms)
    if not groups:
        sizes = range_of_sizes(findings.study.sizes, findings.study.unit)
        yield f"The groups held {sizes} each, and are described in the table of groups."
    if findings.pooling_reverses and terms.measurement:
        yield (
            "The pooled means lie apart in the other sense than the shift, "
            f"because the groups differed in {terms.measurement}."
        )
    elif findings.pooling_reverses:
        yield (
            "The pooled means lie apart in the other sense than the shift, "
            f"because the groups came from each {terms.level} in unequal shares."
        )
    if groups and findings.has_mixed_means:
        yield (
            "That the mean was clear in one group and not in another "
            "is not in itself evidence of a difference."
        )


def _group(group: Group, terms: Terms) -> str:
    findings = terms.findings
    label = terms.labels[group.name]
    figures = _summary_figures(group, findings)
    if group.is_small:
        if group.summary.mean is not None:
            figures.insert(0, f"mean {findings.scale.position(group.summary.mean)}")
        return f"The sample for {label} was too small to judge on its own ({'; '.join(figures)})."
    figures.append(f"Rayleigh {p_statement(group.summary.rayleigh)}")
    figures += _v_test(group, findings)
    return f"In {label}, {_shape(group, terms)} ({'; '.join(figures)})."


def _lone_sample(terms: Terms) -> Iterator[str]:
    """All the Results for one sample."""
    findings = terms.findings
    measure = terms.measure
    [group] = findings.samples
    if findings.standing is Standing.TOO_FEW:
        yield f"The sample (n = {group.size}) was too small to say whether there is a preferred {measure}."
        return
    tests = "; ".join(_tests_of_uniformity(group))
    match findings.standing:
        case Standing.DIFFERS:
            yield f"{opening(measure)} was not uniformly distributed ({tests})."
        case Standing.NOT_YET_JUDGED:
            yield f"Whether {measure} departed from a uniform distribution is not yet judged ({tests})."
        case _:
            yield f"We found no evidence that {measure} departed from a uniform distribution ({tests})."
    figures = [*_summary_figures(group, findings), *_v_test(group, findings)]
    yield f"{opening(_shape(group, terms))} ({'; '.join(figures)})."
    if activity := findings.activities.get(group.name):
        share = shifts.share_with_interval(activity.estimate, activity.interval, shifts.IN_A_PAPER)
        yield f"The activity level, from all records, was {share}."


def _tests_of_uniformity(group: Group) -> Iterator[str]:
    yield f"combined {p_statement(group.unevenness)}"
    yield f"Rayleigh {p_statement(group.summary.rayleigh)}"
    if group.watson:
        yield f"U² = {group.watson.statistic:.3f}, {p_statement(group.watson)}"
    if group.axis:
        yield f"doubled angles, adjusted {p_statement(group.axis)}"


def _shape(group: Group, terms: Terms) -> str:
    """A clause that gives a group's peaks or its mean, or says that it has neither."""
    scale = terms.findings.scale
    if group.has_several_peaks:
        return f"{terms.measure} had {peaks_text(group, scale)}"
    if group.clear_mean is None:
        return f"there was no clear mean {terms.measure}"
    return f"the mean {terms.measure} was {scale.position(group.clear_mean)}"


def _summary_figures(group: Group, findings: Findings) -> list[str]:
    """The interval of a group's mean, its n and its r."""
    summary = group.summary
    figures = []
    if interval := interval_of_mean(group, findings.scale):
        figures.append(f"95% CI {interval}")
    figures.append(f"n = {group.size}")
    if findings.rests_on_means and group.counts.sum() > summary.n:
        figures.append(
            f"r = {summary.resultant_length:.2f} for the {findings.study.noun} means "
            f"and {summary.length_of_records:.2f} for the records"
        )
    else:
        figures.append(f"r = {summary.resultant_length:.2f}")
    return figures


def _v_test(group: Group, findings: Findings) -> Iterator[str]:
    if not gives_v_test(findings) or findings.expected is None:
        return
    if result := group.toward(findings.expected):
        yield f"V test toward {findings.scale.position(findings.expected)}, {p_statement(result)}"


# The closing figures


def _overlap(findings: Findings) -> str:
    symbol = shifts.ESTIMATORS[findings.overlap.estimator]
    figures = shifts.overlap_figures(findings.overlap, shifts.IN_A_PAPER)
    if findings.is_pooled:
        return f"The overlap of the pooled records ({symbol}) was {figures}."
    return f"The overlap of the records ({symbol}) was {figures}."


def _runs(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    runs = findings.runs
    test = "The runs test alone" if findings.judgement.test.takes_looks else "The runs test"
    count = f"{runs.count:,.1f} runs on average" if runs.is_average else counted(int(runs.count), "run")
    p = f"exact {p_statement(runs.result)}" if runs.result.method == "exact" else p_statement(runs.result)
    outcome = f"{count} against {runs.by_chance:,.1f} expected by chance ({p})"
    if findings.shuffling.pools_levels:
        yield f"{test}, which pools all {terms.strata}, gave {outcome}."
    else:
        yield f"{test} gave {outcome}."
    if "runs pass by luck" in findings.cautions:
        yield "That p-value does not allow for the other tests, so we rely on the combined one."
