"""The Methods: what a referee who has never seen circruns needs, to judge the test and to repeat it."""

from collections.abc import Iterator

from circruns.analysis.looks import Look
from circruns.analysis.named_tests import RUNS_TEST
from circruns.analysis.pairs import AllPairs
from circruns.analysis.preparing.id_columns import id_in_words
from circruns.doubts import Doubt
from circruns.literature import (
    EFRON,
    HOLM,
    RIDOUT,
    ROWCLIFFE,
    SIMES,
    UPTON,
    WATSON_ONE_SAMPLE,
    WELCH,
    WESTFALL,
    ZAR,
)
from circruns.reporting.paper.results import described_groups, gives_activity, gives_overlap, gives_v_test
from circruns.reporting.paper.terms import Terms, unquoted
from circruns.reporting.words.design import preparation_sentences
from circruns.units import ANGLES
from circruns.version import __version__
from circruns.wording import column_in_words, counted, in_a_row, opening, plural, prose

ALLOWED_FOR = {"rounding": "unequal rounding", "repeats": "repeated records", "pairs": "pairing"}


def methods(terms: Terms, pairs: AllPairs | None) -> str:
    findings = terms.findings
    software = f"in circruns {__version__}, at α = {findings.recipe.level:g}"
    if len(findings.names) == 1:
        aim, tests = f"We analysed {terms.measure} {software}.", list(_uniformity(terms))
    else:
        aim = f"We compared {terms.measure} {terms.between_groups} {software}."
        tests = [
            *_bands(terms),
            *_permutations(terms),
            *_test(terms),
            *_runs(terms),
            *_multiplicity(terms, pairs),
        ]
    return prose(aim, *_data(terms), *tests, *_descriptions(terms), *_intervals(terms))


def _data(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    study, dataset, scale = findings.study, findings.dataset, findings.scale
    if findings.sense == "anticlockwise":
        yield "Angles were measured anticlockwise, with zero at the right (east)."
    if scale.unit not in ANGLES and not scale.cycle:
        yield f"Values were treated as angles on a circle of {scale.full_period:g} {scale.steps}."
    yield from map(unquoted, preparation_sentences(dataset))
    if study.is_by_flock and dataset.has_counts:
        yield "Each count was of one flock, whose members each gave a record with the flock’s value."
    elif dataset.roles.count and not dataset.table.tallied:
        yield f"Each row counted as the number of records given under “{dataset.roles.count}”."
    elif dataset.has_counts:
        yield "The data were a table of counts, and each observation in it counted as one record."
    if skipped := dataset.skipped_count(study.names):
        yield f"We omitted {counted(skipped, 'missing or unusable value')}."
    if study.design.thin:
        place = column_in_words(id_in_words(study.design.thin_by)) if study.design.thin_by else ""
        within = f"each group and {place.removesuffix(' id')}" if place else "each group"
        yield (
            f"Within {within}, a record was kept only if it came at least {study.design.thin:g} "
            f"min after the last one kept, which removed {counted(study.thinned_out, 'record')}."
        )
    if findings.assumes_equal_effort and len(findings.names) > 1:
        yield "We assumed equal sampling effort, with all groups searched for on the same dates."
    elif findings.assumes_equal_effort:
        yield "We assumed equal sampling effort on all dates."
    if study.step and study.unrounded:
        yield f"For the comparison, all values were rounded to {study.step.label}."
    elif study.step:
        yield f"All values were rounded to {study.step.label}."


def _bands(terms: Terms) -> Iterator[str]:
    study, name = terms.findings.study, terms.measurement
    if study.measurement is None:
        return
    units = plural(study.unit)
    if study.levels:
        units += f" of each {terms.level}"
    by = f"their mean {name}" if terms.findings.rests_on_means else "it"
    yield (
        f"To allow for {name}, we sorted the {units} by {by} and cut them into "
        f"{len(study.measurement.bands):,} bands of about equal size, keeping equal values together."
    )
    if left_out := study.measurement.left_out:
        yield f"We omitted {counted(left_out, study.unit)} with no {name}."


def _permutations(terms: Terms) -> Iterator[str]:
    """The units of replication, and how the labels were exchanged."""
    study, shuffling = terms.findings.study, terms.findings.shuffling
    within = f" within each {terms.level}" if shuffling.within_levels else ""
    if shuffling.within_bands:
        within = " within each band"
    units, how_many = f"{opening(study.nouns)} were the units of replication", _how_many(terms)
    match shuffling.among:
        case "records" if study.individuals:
            yield f"Each {study.noun} gave one record, and group labels were permuted{within}{how_many}."
        case "records":
            yield f"Records were treated as independent, and group labels were permuted{within}{how_many}."
        case "whole units":
            yield (
                f"{units}: the records of each were kept together when group labels were "
                f"permuted{within}{how_many}."
            )
        case "each unit's own":
            yield (
                f"{units}. Each gave data for more than one group, so group labels were "
                f"exchanged only within each {study.noun}{how_many}."
            )
        case "own and whole":
            yield (
                f"{units}. Group labels were exchanged within each of the {study.pairs:,} that gave data for "
                f"more than one group, and among the others as wholes{within}{how_many}."
            )
    if shuffling.pools_levels:
        yield (
            f"As some {study.nouns} occurred in more than one {terms.level}, each {terms.level} was tested "
            "separately, and the smallest adjusted p-value is reported as the overall one."
        )
    if shuffling.pools_levels and terms.measurement:
        yield "Those tests permuted the labels only within each band."


def _how_many(terms: Terms) -> str:
    method = terms.findings.method
    if method.permutations:
        return f" (all {method.permutations:,} permutations)"
    if method.draws:
        return f" ({method.draws:,} random permutations)"
    return " (all permutations)" if method.is_exact else ""


def _test(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    method, test, study = findings.method, findings.judgement.test, findings.study
    if test.takes_looks:
        looks = in_a_row(_look(look, terms) for look in method.looks)
        rule = "Bonferroni’s correction" if method.by_bonferroni else f"the minimum-p method ({WESTFALL})"
        yield f"We combined {looks}, and allowed for their number by {rule}."
    else:
        yield f"We used {test.method.format(each=study.noun)}."
    if method.is_approximate:
        yield "The p-value was taken from a large-sample approximation to the permutation distribution."
    if test.takes_looks and findings.rests_on_means:
        yield (
            f"The MANOVAs took one mean vector per {study.noun}, weighted by its effective number of records."
        )
    if method.checks_records:
        yield (
            f"Because the number of records per {study.noun} differed between the groups, we repeated the "
            "test with single records as units, and report the larger p-value."
        )
    if method.is_of_records:
        yield "That came from the single records."
    if method.tests_reversal:
        yield (
            f"Exchanging labels cannot reveal that each {study.noun} moves to the opposite side, so we also "
            "tested whether the cosines of their changes were negative on average (normal approximation). "
            "The overall p-value allows for this, by giving that test 10% of α and the others 90%."
        )


def _look(look: Look, terms: Terms) -> str:
    title = f"a {terms.title(look)}"
    return f"{title} ({look.reference})" if look.reference else title


def _runs(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    test = findings.judgement.test
    if not test.takes_looks and test is not RUNS_TEST:
        yield f"We also report {RUNS_TEST.method}."
    if findings.rests_on_means:
        yield "The number of runs was tested relative to its expectation."
    of_two = findings.runs_test if len(findings.names) == 2 else None
    if findings.method.has_ties and of_two and of_two.ties == "conservative":
        yield "Tied values were put in the order that gave the most runs."
    elif findings.method.has_ties:
        yield "The number of runs was averaged over all orders of tied values."
    if of_two and of_two.null == "asano":
        yield "Its null distribution was Asano’s, which counts each pattern on the circle once."


def _multiplicity(terms: Terms, pairs: AllPairs | None) -> Iterator[str]:
    findings, holm = terms.findings, f"with Holm’s adjustment ({HOLM})"
    if findings.shuffling.pools_levels:
        yield f"Those p-values were adjusted by Holm’s method ({HOLM})."
    elif findings.levels:
        yield f"We also tested each {terms.level} on its own, {holm}."
    if findings.effect and findings.effect.disagreement:
        yield f"We compared the shift between {terms.parts} by Welch’s test ({WELCH})."
    if pairs is None:
        if len(findings.dataset.names) > len(findings.names):
            total = len(findings.dataset.names)
            yield f"The data held {total:,} groups, and p was not adjusted for other comparisons among them."
        return
    control = findings.recipe.control
    compared = f"each group with {terms.label(control)}" if control else "every pair of groups"
    yield f"We compared {compared} by the same test, {holm}."
    if answered := [pair.answered for pair in pairs.pairs if pair.answered]:
        allowed_for = dict.fromkeys(_allowed_for(doubt) for own in answered for doubt in own)
        yield f"For {counted(len(answered), 'pair')} we also allowed for {in_a_row(allowed_for)}."


def _allowed_for(doubt: Doubt) -> str:
    within = doubt.answers[0].choices.get("within")
    return column_in_words(str(within)) if within else ALLOWED_FOR.get(doubt.kind, doubt.kind)


def _uniformity(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    [group], noun = findings.samples, findings.study.noun
    if findings.rests_on_means:
        yield (
            f"{opening(findings.study.nouns)} were the units of replication, so the tests took one "
            f"mean per {noun}."
        )
    else:
        yield "Records were treated as independent."
    if group.is_small:
        return
    yield (
        f"Uniformity was tested by the Rayleigh test ({ZAR}) and Watson’s U² test ({WATSON_ONE_SAMPLE}), "
        f"whose p-values were combined by Simes’s rule ({SIMES})."
    )
    if group.axis:
        doubled = (
            f"each {noun}’s mean of its doubled angles" if findings.rests_on_means else "the doubled angles"
        )
        yield (
            "As the angles were more concentrated when doubled, which suggests two opposite peaks, we also "
            f"applied the Rayleigh test to {doubled}. Its p-value, multiplied by five, replaced the combined "
            "one if it was smaller."
        )


def _descriptions(terms: Terms) -> Iterator[str]:
    findings, groups = terms.findings, described_groups(terms.findings)
    if groups and len(findings.names) > 1:
        means = f", from one mean per {findings.study.noun}" if findings.rests_on_means else ""
        yield (
            f"For each group we give the mean, the mean resultant length (r) and an unadjusted Rayleigh test "
            f"({ZAR}){means}."
        )
    if groups and gives_v_test(findings):
        yield f"The V test ({ZAR}) tested for a lean toward the expected {findings.scale.noun}."
    if any(group.has_several_peaks for group in groups):
        yield (
            "Where a group had several peaks, we give their positions on a von Mises kernel density (κ = 8)."
        )
    effect = findings.effect
    if effect and effect.is_of_peaks:
        yield "The shift of a peak is that of the mean between the valleys of the pooled density."
    if effect and terms.measurement and (effect.shift or effect.known_shifts):
        yield "A shift is the mean of those within the bands, weighted by sample size."
    elif effect and effect.parts and effect.shift:
        yield "The average shift is weighted by sample size."
    if effect and effect.more_scattered is not None:
        yield (
            "We call a group more scattered if the 95% CI of the ratio of the circular variances excluded 1."
        )
    if gives_overlap(findings):
        yield f"Overlap is the area shared by the kernel densities of the records ({RIDOUT})."
    if gives_activity(findings):
        yield (
            f"The activity level was estimated from the kernel density of all records ({ROWCLIFFE}). As it "
            "errs low, its upper confidence limit was raised to at least its square divided by the lower "
            "limit, and to 1 if the times were not significantly uneven."
        )


def _intervals(terms: Terms) -> Iterator[str]:
    findings = terms.findings
    effect, has_margins = findings.effect, any(group.margin for group in described_groups(findings))
    shifts = [effect.shift, *(part.shift for part in effect.parts)] if effect else []
    has_others = (
        any(shift and shift.has_interval for shift in shifts)
        or (effect is not None and effect.more_scattered is not None)
        or gives_overlap(findings)
        or gives_activity(findings)
    )
    if findings.study.is_by_cluster and (has_margins or has_others):
        yield f"Confidence intervals (CI) were bootstrapped over {findings.study.nouns} ({EFRON})."
    elif has_margins and has_others:
        yield (
            f"Confidence intervals (CI) of means assume a von Mises distribution ({UPTON}), and the others "
            f"were bootstrapped ({EFRON})."
        )
    elif has_margins:
        yield f"Confidence intervals (CI) of means assume a von Mises distribution ({UPTON})."
    elif has_others:
        yield f"Confidence intervals (CI) were bootstrapped ({EFRON})."
    if any(group.margin and group.summary.is_only_just_clear for group in described_groups(findings)):
        yield "They were widened by up to half where a mean was only just clear (Rayleigh p above 0.01)."
