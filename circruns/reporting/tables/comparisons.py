"""Tables with a row for each comparison: the levels, the pairs, the other tests and the kept results.

Each has a header.
"""

from collections.abc import Sequence

from circruns.analysis.findings.findings import Findings, allowing_for_each_other
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs, Pair
from circruns.reporting.words import basis, shifts
from circruns.reporting.words.confounders import standing_text
from circruns.reporting.words.numbers import how_obtained, p_value
from circruns.wording import opening, plural, prose

Rows = list[list[str]]
Kept = tuple[str, Findings | str]  # its name, and the findings or why there no longer are any

CHERRY_PICKING = (
    "Choose your test before you look. Reporting the smallest of several p-values overstates the evidence."
)


def _sizes(sizes: Sequence[int]) -> str:
    return " and ".join(f"{n:,}" for n in sizes) if len(sizes) <= 2 else f"{sum(sizes):,}"


def level_table(findings: Findings) -> Rows:
    """Empty if there are no levels."""
    if findings.study.levels is None:
        return []
    effect = findings.effect
    shift_column = ["Shift (95% interval)"] if effect else []
    table = [[findings.study.levels.column, "Records", *shift_column, "Verdict", "Its p, adjusted"]]
    for index, level in enumerate(findings.levels):
        row = [level.name, _sizes(level.records)]
        if effect and (shift := effect.parts[index].shift):
            row.append(shifts.signed(shift, findings))
        elif effect:
            row.append("no clear mean" if level.has_several_groups else "")
        table.append(
            [*row, standing_text(level), p_value(level.judgement.verdict) if level.judgement else ""]
        )
    return table


def pair_table(found: AllPairs) -> Rows:
    """A pair that is not yet judged shows no p, which would be taken for its verdict."""
    unit = next((pair.judgement.unit for pair in found.pairs if pair.judgement.unit), None)
    sizes = opening(plural(unit)) if unit else "Sizes"
    table = [["First", "Second", sizes, "Verdict", "Its p, adjusted", "Runs test alone, p", "Overlap"]]
    for pair in found.pairs:
        numbers = ["", ""] if pair.doubts else [p_value(pair.verdict), p_value(pair.runs)]
        table.append(
            [*pair.names, _sizes(pair.judgement.sizes), _verdict(pair), *numbers, f"{pair.overlap:.2f}"]
        )
    return table


def _verdict(pair: Pair) -> str:
    if pair.doubts:
        return f"{pair.standing}: {pair.doubts[0].kind}"
    if pair.judgement.differs and pair.judgement.look:
        return f"{pair.standing}: {pair.judgement.look.sees}"
    return pair.standing.value


def companion_table(findings: Findings, *, cites: bool = False) -> Rows:
    """A test that does not apply to the design has no row, and one whose assumptions fail no figures."""
    table = [["Test", "Detects", "Statistic", "p", "Remarks"]]
    for test in findings.companions:
        name = f"{test.name} ({test.reference})" if cites else test.name
        if test.result and test.is_sound:
            value = test.result.statistic
            statistic = f"{test.symbol} = {value:.4g}" if value < 1000 else f"{test.symbol} = {value:,.1f}"
            remarks = prose(f"{opening(how_obtained(test.result))}.", test.remark)
            table.append([name, test.detects, statistic, p_value(test.result), remarks])
        elif findings.shuffling.is_ordinary:
            table.append([test.name, test.detects, "", "", test.remark])
    return table


def companions_caption(findings: Findings) -> str:
    said = [f"These are for reference; the verdict is by {findings.judgement.test.called}."]
    said.append(basis.of_shuffled_tests(findings))
    if not findings.shuffling.is_ordinary:
        said.append("The other usual tests cannot allow for this design, and are left out.")
    return prose(*said, CHERRY_PICKING)


def kept_table(kept: Sequence[Kept], *, adjusts: bool) -> Rows:
    studies = [own for _, own in kept if isinstance(own, Findings)]
    adjusted = dict(zip(studies, allowing_for_each_other(studies), strict=True))
    head = ["Comparison", "n", "Second against first", "p", "Adjusted p", "Verdict"]
    table = [head]
    for name, own in kept:
        if isinstance(own, str):
            table.append([name, "", "", "", "", own])
            continue
        size = (
            f"{_sizes(own.study.sizes)} {own.study.nouns}"
            if own.study.is_by_cluster
            else _sizes(own.study.sizes)
        )
        if (together := adjusted[own]) is None:
            table.append([name, size, "", "", "", own.standing.value])
            continue
        standing = together[1] if adjusts else own.standing
        verdict = "not uniform" if standing is Standing.DIFFERS and len(own.names) == 1 else standing.value
        table.append([name, size, _effect(own), p_value(own.pvalue), p_value(together[0]), verdict])
    return table if adjusts else [[*row[:4], row[5]] for row in table]


def _effect(findings: Findings) -> str:
    """In a few words."""
    effect = findings.effect
    if effect is None:
        return ""
    if effect.parts_disagree:
        return "unequal shifts of the two peaks" if effect.is_of_peaks else "unequal shifts in the levels"
    if effect.kind == "spread":
        return "more scattered" if effect.more_scattered == 1 else "less scattered"
    if effect.shift:
        written = shifts.in_full(effect.shift, findings, shifts.IN_A_PAPER)
        return f"on average {written}" if effect.parts else written
    overlap = shifts.overlap_figures(findings.overlap, shifts.IN_A_PAPER)
    return f"pooled overlap {overlap}" if findings.is_pooled else f"overlap {overlap}"
