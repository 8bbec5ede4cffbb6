"""The Methods: what a referee who has never seen circruns needs, to judge the test and to repeat it."""

from collections.abc import Iterator

from circruns.analysis.findings.effect import Effect
from circruns.analysis.findings.findings import Findings
from circruns.analysis.looks import Look
from circruns.analysis.named_tests import RUNS_TEST
from circruns.analysis.pairs import AllPairs
from circruns.analysis.preparing.id_columns import id_in_words
from circruns.analysis.preparing.study import Study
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
from circruns.stats.describing.peaks import KERNEL_KAPPA
from circruns.units import ANGLES
from circruns.version import __version__
from circruns.wording import column_in_words, counted, in_a_row, opening, plural, prose

ALLOWED_FOR = {"rounding": "unequal rounding", "repeats": "repeated records", "pairs": "pairing"}


def methods(terms: Terms, pairs: AllPairs | None) -> str:
    """The Methods, as one paragraph."""
    sentences = [_aim(terms), *_data(terms.findings)]
    if len(terms.findings.names) == 1:
        sentences += _uniformity(terms.findings)
    else:
        sentences += _bands(terms)
        sentences += _permutations(terms)
        sentences += _deciding_test(terms)
        sentences += _runs_test(terms.findings)
        sentences += _levels_and_peaks(terms)
        sentences += _other_comparisons(terms, pairs)
    sentences += _descriptions(terms)
    sentences += _intervals(terms.findings)
    return prose(*sentences)


def _aim(terms: Terms) -> str:
    alpha = terms.findings.recipe.level
    if len(terms.findings.names) == 1:
        return f"We analysed {terms.measure} in circruns {__version__}, at α = {alpha:g}."
    return f"We compared {terms.measure} {terms.between_groups} in circruns {__version__}, at α = {alpha:g}."


def _data(findings: Findings) -> Iterator[str]:
    """How the file became the values that were tested."""
    study = findings.study
    dataset = findings.dataset
    scale = findings.scale
    if findings.sense == "anticlockwise":
        yield "Angles were measured anticlockwise, with zero at the right (east)."
    if scale.unit not in ANGLES and not scale.cycle:
        yield f"Values were treated as angles on a circle of {scale.full_period:g} {scale.steps}."
    for sentence in preparation_sentences(dataset):
        yield unquoted(sentence)  # the reader writes some of them, with the page's quotes round each name
    if study.is_by_flock and dataset.has_counts:
        yield "Each count was of one flock, whose members each gave a record with the flock’s value."
    elif dataset.roles.count and not dataset.table.tallied:
        yield f"Each row counted as the number of records given under “{dataset.roles.count}”."
    elif dataset.has_counts:
        yield "The data were a table of counts, and each observation in it counted as one record."
    if skipped := dataset.skipped_count(study.names):
        yield f"We omitted {counted(skipped, 'missing or unusable value')}."
    if study.design.thin:
        yield _thinning(study)
    if findings.assumes_equal_effort and len(findings.names) > 1:
        yield "We assumed equal sampling effort, with all groups searched for on the same dates."
    elif findings.assumes_equal_effort:
        yield "We assumed equal sampling effort on all dates."
    if study.step and study.unrounded:
        yield f"For the comparison, all values were rounded to {study.step.label}."
    elif study.step:
        yield f"All values were rounded to {study.step.label}."


def _thinning(study: Study) -> str:
    design = study.design
    station = column_in_words(id_in_words(design.thin_by)) if design.thin_by else ""
    series = f"group and {station.removesuffix(' id')}" if station else "group"
    return (
        f"Within each {series}, a record was kept only if it came at least {design.thin:g} min "
        f"after the last one kept, which removed {counted(study.thinned_out, 'record')}."
    )


def _bands(terms: Terms) -> Iterator[str]:
    """How a measurement was allowed for."""
    study = terms.findings.study
    if study.measurement is None:
        return
    name = terms.measurement
    units = f"{plural(study.unit)} of each {terms.level}" if study.levels else plural(study.unit)
    sort_key = f"their mean {name}" if terms.findings.rests_on_means else "it"
    yield (
        f"To allow for {name}, we sorted the {units} by {sort_key} and cut them into "
        f"{len(study.measurement.bands):,} bands of about equal size, keeping equal values together."
    )
    if left_out := study.measurement.left_out:
        yield f"We omitted {counted(left_out, study.unit)} with no {name}."


def _permutations(terms: Terms) -> Iterator[str]:
    """The units of replication, and how the labels were exchanged."""
    study = terms.findings.study
    shuffling = terms.findings.shuffling
    nouns = opening(study.nouns)
    within = _within_strata(terms)
    how_many = _number_of_permutations(terms.findings)
    match shuffling.among:
        case "records" if study.individuals:
            yield f"Each {study.noun} gave one record, and group labels were permuted{within}{how_many}."
        case "records":
            yield f"Records were treated as independent, and group labels were permuted{within}{how_many}."
        case "whole units":
            yield (
                f"{nouns} were the units of replication: "
                f"the records of each were kept together when group labels were permuted{within}{how_many}."
            )
        case "each unit's own":
            yield f"{nouns} were the units of replication."
            yield (
                "Each gave data for more than one group, "
                f"so group labels were exchanged only within each {study.noun}{how_many}."
            )
        case "own and whole":
            yield f"{nouns} were the units of replication."
            yield (
                f"Group labels were exchanged within each of the {study.pairs:,} that gave data for "
                f"more than one group, and among the others as wholes{within}{how_many}."
            )
    if shuffling.pools_levels:
        yield (
            f"As some {study.nouns} occurred in more than one {terms.level}, each {terms.level} was tested "
            "separately, and the smallest adjusted p-value is reported as the overall one."
        )
        if terms.measurement:
            yield "Those tests permuted the labels only within each band."


def _within_strata(terms: Terms) -> str:
    """The phrase that names the strata, with its leading space. Empty if there are none."""
    if terms.findings.shuffling.within_bands:
        return " within each band"
    if terms.findings.shuffling.within_levels:
        return f" within each {terms.level}"
    return ""


def _number_of_permutations(findings: Findings) -> str:
    """The brackets that count the permutations, with their leading space. Empty if none were taken."""
    method = findings.method
    if method.permutations:
        return f" (all {method.permutations:,} permutations)"
    if method.draws:
        return f" ({method.draws:,} random permutations)"
    return " (all permutations)" if method.is_exact else ""


def _deciding_test(terms: Terms) -> Iterator[str]:
    """The test that gave the verdict's p, with the checks that were added to it."""
    findings = terms.findings
    method = findings.method
    test = findings.judgement.test
    noun = findings.study.noun
    if test.takes_looks:
        looks = in_a_row(_cited_look(look, terms) for look in method.looks)
        if method.by_bonferroni:
            yield f"We combined {looks}, and allowed for their number by Bonferroni’s correction."
        else:
            yield f"We combined {looks}, and allowed for their number by the minimum-p method ({WESTFALL})."
    else:
        yield f"We used {test.method.format(each=noun)}."
    if method.is_approximate:
        yield "The p-value was taken from a large-sample approximation to the permutation distribution."
    if test.takes_looks and findings.rests_on_means:
        yield f"The MANOVAs took one mean vector per {noun}, weighted by its effective number of records."
    if method.checks_records:
        yield (
            f"Because the number of records per {noun} differed between the groups, "
            "we repeated the test with single records as units, and report the larger p-value."
        )
    if method.is_of_records:
        yield "That came from the single records."
    if method.tests_reversal:
        yield (
            f"Exchanging labels cannot reveal that each {noun} moves to the opposite side, so we also "
            "tested whether the cosines of their changes were negative on average (normal approximation)."
        )
        yield "The overall p-value allows for this, by giving that test 10% of α and the others 90%."


def _cited_look(look: Look, terms: Terms) -> str:
    if look.reference:
        return f"a {terms.title(look)} ({look.reference})"
    return f"a {terms.title(look)}"


def _runs_test(findings: Findings) -> Iterator[str]:
    """The details of the runs test, which is reported whichever test decides."""
    test = findings.judgement.test
    is_of_two = len(findings.names) == 2
    if not test.takes_looks and test is not RUNS_TEST:
        yield f"We also report {RUNS_TEST.method}."
    if findings.rests_on_means:
        yield "The number of runs was tested relative to its expectation."
    if findings.method.has_ties and is_of_two and findings.runs_test.ties == "conservative":
        yield "Tied values were put in the order that gave the most runs."
    elif findings.method.has_ties:
        yield "The number of runs was averaged over all orders of tied values."
    if is_of_two and findings.runs_test.null == "asano":
        yield "Its null distribution was Asano’s, which counts each pattern on the circle once."


def _levels_and_peaks(terms: Terms) -> Iterator[str]:
    """The tests of each level on its own, and of whether the levels or peaks shift alike."""
    findings = terms.findings
    if findings.shuffling.pools_levels:
        yield f"Those p-values were adjusted by Holm’s method ({HOLM})."
    elif findings.levels:
        yield f"We also tested each {terms.level} on its own, with Holm’s adjustment ({HOLM})."
    if findings.effect and findings.effect.disagreement:
        yield f"We compared the shift between {terms.parts} by Welch’s test ({WELCH})."


def _other_comparisons(terms: Terms, pairs: AllPairs | None) -> Iterator[str]:
    """How the pairs of groups were compared, or that the file's other groups were not allowed for."""
    findings = terms.findings
    if pairs is None:
        in_file = len(findings.dataset.names)
        if in_file > len(findings.names):
            yield (
                f"The data held {in_file:,} groups, and p was not adjusted for other comparisons among them."
            )
        return
    if findings.recipe.control:
        control = terms.label(findings.recipe.control)
        yield f"We compared each group with {control} by the same test, with Holm’s adjustment ({HOLM})."
    else:
        yield f"We compared every pair of groups by the same test, with Holm’s adjustment ({HOLM})."
    doubted = [pair for pair in pairs.pairs if pair.answered]
    if doubted:
        allowed_for = [_allowed_for(doubt) for pair in doubted for doubt in pair.answered]
        each_once = dict.fromkeys(allowed_for)
        yield f"For {counted(len(doubted), 'pair')} we also allowed for {in_a_row(each_once)}."


def _allowed_for(doubt: Doubt) -> str:
    """What the recommended answer to a doubt allows for, such as "site" or "unequal rounding"."""
    if factor := doubt.answers[0].choices.get("within"):
        return column_in_words(str(factor))
    return ALLOWED_FOR.get(doubt.kind, doubt.kind)


def _uniformity(findings: Findings) -> Iterator[str]:
    """How a lone sample was tested against an even spread."""
    [group] = findings.samples
    noun = findings.study.noun
    if findings.rests_on_means:
        nouns = opening(findings.study.nouns)
        yield f"{nouns} were the units of replication, so the tests took one mean per {noun}."
    else:
        yield "Records were treated as independent."
    if group.is_small:
        return
    yield (
        f"Uniformity was tested by the Rayleigh test ({ZAR}) and Watson’s U² test ({WATSON_ONE_SAMPLE}), "
        f"whose p-values were combined by Simes’s rule ({SIMES})."
    )
    if group.axis:
        angles = (
            f"each {noun}’s mean of its doubled angles" if findings.rests_on_means else "the doubled angles"
        )
        yield (
            "As the angles were more concentrated when doubled, which suggests two opposite peaks, "
            f"we also applied the Rayleigh test to {angles}."
        )
        yield "Its p-value, multiplied by five, replaced the combined one if it was smaller."


def _descriptions(terms: Terms) -> Iterator[str]:
    """How each number that the Results give, beside the verdict, was worked out."""
    findings = terms.findings
    groups = described_groups(findings)
    if groups and len(findings.names) > 1:
        basis = f", from one mean per {findings.study.noun}" if findings.rests_on_means else ""
        yield (
            "For each group we give the mean, the mean resultant length (r) "
            f"and an unadjusted Rayleigh test ({ZAR}){basis}."
        )
    if groups and gives_v_test(findings):
        yield f"The V test ({ZAR}) tested for a lean toward the expected {findings.scale.noun}."
    if any(group.has_several_peaks for group in groups):
        yield (
            "Where a group had several peaks, we give their positions on a von Mises kernel density "
            f"(κ = {KERNEL_KAPPA:g})."
        )
    if findings.effect:
        yield from _effect(findings.effect, terms)
    if gives_overlap(findings):
        yield f"Overlap is the area shared by the kernel densities of the records ({RIDOUT})."
    if gives_activity(findings):
        yield f"The activity level was estimated from the kernel density of all records ({ROWCLIFFE})."
        yield (
            "As it errs low, its upper confidence limit was raised to at least its square divided by the "
            "lower limit, and to 1 if the times were not significantly uneven."
        )


def _effect(effect: Effect, terms: Terms) -> Iterator[str]:
    if effect.is_of_peaks:
        yield "The shift of a peak is that of the mean between the valleys of the pooled density."
    if terms.measurement and (effect.shift or effect.known_shifts):
        yield "A shift is the mean of those within the bands, weighted by sample size."
    elif effect.parts and effect.shift:
        yield "The average shift is weighted by sample size."
    if effect.more_scattered is not None:
        yield (
            "We call a group more scattered if the 95% CI of the ratio of the circular variances excluded 1."
        )


def _intervals(findings: Findings) -> Iterator[str]:
    """How the confidence intervals that the Results give were worked out."""
    with_interval = [group for group in described_groups(findings) if group.margin]
    has_others = _gives_other_intervals(findings)
    if findings.study.is_by_cluster and (with_interval or has_others):
        yield f"Confidence intervals (CI) were bootstrapped over {findings.study.nouns} ({EFRON})."
    elif with_interval and has_others:
        yield (
            f"Confidence intervals (CI) of means assume a von Mises distribution ({UPTON}), "
            f"and the others were bootstrapped ({EFRON})."
        )
    elif with_interval:
        yield f"Confidence intervals (CI) of means assume a von Mises distribution ({UPTON})."
    elif has_others:
        yield f"Confidence intervals (CI) were bootstrapped ({EFRON})."
    if any(group.summary.is_only_just_clear for group in with_interval):
        yield "They were widened by up to half where a mean was only just clear (Rayleigh p above 0.01)."


def _gives_other_intervals(findings: Findings) -> bool:
    """Whether the Results rest on any interval but those of the groups' means."""
    if gives_overlap(findings) or gives_activity(findings):
        return True
    effect = findings.effect
    if effect is None:
        return False
    shifts = [effect.shift, *effect.known_shifts.values()]
    return effect.more_scattered is not None or any(shift and shift.has_interval for shift in shifts)
