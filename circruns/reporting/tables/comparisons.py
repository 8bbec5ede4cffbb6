"""Tables with a row for each comparison: the levels, the pairs, the other tests and the kept results.

Each has a header.
"""

from collections.abc import Sequence

from circruns.analysis.findings.findings import Findings, allowing_for_each_other
from circruns.analysis.findings.groups import Level
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs, Pair
from circruns.reporting.words import basis, shifts
from circruns.reporting.words.confounders import standing_text
from circruns.reporting.words.numbers import how_obtained, p_value, sizes_text
from circruns.stats.describing.shifts import Shift
from circruns.stats.pvalues import PValue
from circruns.wording import opening, plural, prose

Rows = list[list[str]]
Kept = tuple[str, Findings | str]  # its name, and the findings or why there no longer are any


def level_table(findings: Findings) -> Rows:
    """The verdict of each level, with its shift if there are two samples. Empty if there are no levels."""
    if findings.study.levels is None:
        return []
    effect = findings.effect
    header = [findings.study.levels.column, "Records"]
    if effect:
        header.append("Shift (95% interval)")
    table = [[*header, "Verdict", "Its p, adjusted"]]
    for index, level in enumerate(findings.levels):
        row = [level.name, sizes_text(level.records)]
        if effect:
            row.append(_shift_cell(effect.parts[index].shift, level, findings))
        p = p_value(level.judgement.verdict) if level.judgement else ""
        table.append([*row, standing_text(level), p])
    return table


def _shift_cell(shift: Shift | None, level: Level, findings: Findings) -> str:
    if shift:
        return shifts.signed(shift, findings)
    return "no clear mean" if level.has_several_groups else ""


def pair_table(pairs: AllPairs) -> Rows:
    """The verdict of each pair of groups."""
    units = [pair.judgement.unit for pair in pairs.pairs if pair.judgement.unit]
    size_heading = opening(plural(units[0])) if units else "Sizes"
    table = [["First", "Second", size_heading, "Verdict", "Its p, adjusted", "Runs test alone, p", "Overlap"]]
    for pair in pairs.pairs:
        sizes = sizes_text(pair.judgement.sizes)
        # A pair that is not yet judged shows no p, which would be taken for its verdict.
        pvalues = ["", ""] if pair.doubts else [p_value(pair.verdict), p_value(pair.runs)]
        table.append([*pair.names, sizes, _pair_verdict(pair), *pvalues, f"{pair.overlap:.2f}"])
    return table


def _pair_verdict(pair: Pair) -> str:
    """A pair's standing, with the kind of its open doubt or with what differs."""
    if pair.doubts:
        return f"{pair.standing}: {pair.doubts[0].kind}"
    if pair.judgement.differs and pair.judgement.look:
        return f"{pair.standing}: {pair.judgement.look.sees}"
    return pair.standing.value


def companion_table(findings: Findings, *, cites: bool = False) -> Rows:
    """The usual tests. One that cannot allow for the design has no row, and an unsound one no figures."""
    table = [["Test", "Detects", "Statistic", "p", "Remarks"]]
    for test in findings.companions:
        if test.result and test.is_sound:
            name = f"{test.name} ({test.reference})" if cites else test.name
            statistic = _statistic_cell(test.symbol, test.result.statistic)
            remarks = prose(f"{opening(how_obtained(test.result))}.", test.remark)
            table.append([name, test.detects, statistic, p_value(test.result), remarks])
        elif findings.shuffling.is_ordinary:
            table.append([test.name, test.detects, "", "", test.remark])
    return table


def _statistic_cell(symbol: str, value: float) -> str:
    """A statistic to four digits, but never a large one with an exponent."""
    return f"{symbol} = {value:.4g}" if value < 1000 else f"{symbol} = {value:,.1f}"


def companions_caption(findings: Findings) -> str:
    sentences = [
        f"These are for reference; the verdict is by {findings.judgement.test.called}.",
        basis.of_shuffled_tests(findings),
    ]
    if not findings.shuffling.is_ordinary:
        sentences.append("The other usual tests cannot allow for this design, and are left out.")
    return prose(
        *sentences,
        "Choose your test before you look.",
        "Reporting the smallest of several p-values overstates the evidence.",
    )


def kept_table(kept: Sequence[Kept], *, adjusts: bool) -> Rows:
    """The results that a user has kept. If it `adjusts`, their verdicts allow for each other."""
    studies = [result for _, result in kept if isinstance(result, Findings)]
    adjusted = dict(zip(studies, allowing_for_each_other(studies), strict=True))
    header = ["Comparison", "n", "Second against first", "p", "Adjusted p", "Verdict"]
    if not adjusts:
        header.remove("Adjusted p")
    table = [header]
    for name, result in kept:
        if isinstance(result, Findings):
            cells = _kept_cells(result, adjusted[result], adjusts=adjusts)
        else:
            cells = {"Verdict": result}
        cells["Comparison"] = name
        table.append([cells.get(heading, "") for heading in header])
    return table


def _kept_cells(
    findings: Findings, adjusted: tuple[PValue, Standing] | None, *, adjusts: bool
) -> dict[str, str]:
    """The cells of one kept result, by their headings. One that has not been tested is not `adjusted`."""
    study = findings.study
    size = f"{sizes_text(study.sizes)} {study.nouns}" if study.is_by_cluster else sizes_text(study.sizes)
    if adjusted is None:
        return {"n": size, "Verdict": findings.standing.value}
    adjusted_p, adjusted_standing = adjusted
    standing = adjusted_standing if adjusts else findings.standing
    is_uneven_sample = standing is Standing.DIFFERS and len(findings.names) == 1
    return {
        "n": size,
        "Second against first": _effect_in_brief(findings),
        "p": p_value(findings.pvalue),
        "Adjusted p": p_value(adjusted_p),
        "Verdict": "not uniform" if is_uneven_sample else standing.value,
    }


def _effect_in_brief(findings: Findings) -> str:
    effect = findings.effect
    if effect is None:
        return ""
    if effect.parts_disagree:
        return "unequal shifts of the two peaks" if effect.is_of_peaks else "unequal shifts in the levels"
    if effect.kind == "spread":
        is_second_wider = effect.more_scattered == 1
        return "more scattered" if is_second_wider else "less scattered"
    if effect.shift:
        shift = shifts.in_full(effect.shift, findings, shifts.IN_A_PAPER)
        return f"on average {shift}" if effect.parts else shift
    overlap = shifts.overlap_figures(findings.overlap, shifts.IN_A_PAPER)
    return f"pooled overlap {overlap}" if findings.is_pooled else f"overlap {overlap}"
