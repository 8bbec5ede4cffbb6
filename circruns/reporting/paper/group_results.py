"""The part of the Results that describes each group, and all of them for a lone sample."""

from collections.abc import Iterator

from circruns.analysis.description import Group
from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.reporting.paper.terms import Terms
from circruns.reporting.words.groups import interval_of_mean, peaks_text
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.shifts import IN_A_PAPER, share_with_interval
from circruns.wording import counted, opening

MOST_DESCRIBED = 6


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
        level = share_with_interval(activity.level, activity.interval, IN_A_PAPER)
        yield f"The activity level, from all records, was {level}."
