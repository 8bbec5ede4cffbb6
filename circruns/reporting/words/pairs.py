"""What the pairs of groups showed, in sentences. These hold users' text."""

from collections import Counter, defaultdict

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.references import HOLM
from circruns.reporting.words.runs import WEAK_RULE
from circruns.wording import counted, in_a_row, prose, quoted

MOST_NAMED_PAIRS = 15  # all those of six groups
MOST_LEFT_OUT = 3


def pairs_sentence(pairs: AllPairs) -> str:
    """Every pair is accounted for, and none is called alike."""
    counts = {standing: len(pairs.having(standing)) for standing in Standing}
    differing, said = pairs.having(Standing.DIFFERS), []
    if differing:
        which = f": {_by_group(differing)}" if len(differing) <= MOST_NAMED_PAIRS else ""
        verb = "differs" if len(differing) == 1 else "differ"
        said.append(
            f"Of {counted(pairs.total, 'pair')}, {len(differing):,} {verb} after Holm’s adjustment{which}."
        )
    for standing, sentence in (
        (Standing.NO_EVIDENCE, "There is no evidence of a difference in {}."),
        (Standing.TOO_FEW, "The groups are too small to judge {}."),
        (Standing.NOT_YET_JUDGED, "A question about the data is still open for {}."),
        (Standing.LEFT_OUT, "No comparison was possible for {}."),
    ):
        if counts[standing]:
            said.append(sentence.format(_some_of(counts[standing], pairs.total, standing)))
    return prose(*said)


def _some_of(count: int, total: int, standing: Standing) -> str:
    if count < total or total == 1:
        return counted(count, "pair")
    return (
        f"any of the {total:,} pairs" if standing is not Standing.NOT_YET_JUDGED else f"all {total:,} pairs"
    )


def _by_group(pairs: list[tuple[str, str]]) -> str:
    """As "A from B and C; B from C", the group that differs from most first."""
    clauses = []
    while pairs:
        [(lead, _)] = Counter(name for pair in pairs for name in pair).most_common(1)
        others = [quoted(name) for pair in pairs if lead in pair for name in pair if name != lead]
        clauses.append(f"{quoted(lead)} from {in_a_row(others)}")
        pairs = [pair for pair in pairs if lead not in pair]
    return "; ".join(clauses)


def too_few_advice(findings: Findings) -> str:
    """Said once for all the pairs that are too small to judge."""
    units = findings.study.nouns if findings.study.is_by_set else "observations"
    said = f"Pairs with too few {units} are not shown. The more pairs there are, the more each must show."
    if findings.recipe.control:
        return f"{said} Group by a coarser column, or take fewer groups."
    return f"{said} Group by a coarser column, take fewer groups, or compare each with one control."


def _both(names: tuple[str, str]) -> str:
    return f"{quoted(names[0])} with {quoted(names[1])}"


def left_out_notes(pairs: AllPairs) -> list[str]:
    """One for each reason, which names the pairs that it holds for."""
    by_reason, notes = defaultdict(list), []
    for names, reason in pairs.left_out.items():
        by_reason[reason].append(_both(names))
    for reason, own in by_reason.items():
        named = (
            own if len(own) <= MOST_LEFT_OUT else [*own[:MOST_LEFT_OUT], f"{len(own) - MOST_LEFT_OUT:,} more"]
        )
        these = "this pair" if len(own) == 1 else "these pairs"
        notes.append(
            f"Left out, {len(own):,} of the {counted(pairs.total, 'pair')}: {in_a_row(named)}. "
            f"For {these} only: {reason}"
        )
    return notes


def answered_notes(pairs: AllPairs) -> list[str]:
    return [
        f"For {_both(pair.names)}: {doubt.as_answered}" for pair in pairs.pairs for doubt in pair.answered
    ]


def pair_notes(pairs: AllPairs) -> list[str]:
    return left_out_notes(pairs) + answered_notes(pairs)


def pairs_caption(pairs: AllPairs) -> str:
    said = f"Each verdict allows for comparing {counted(len(pairs.pairs), 'pair')} ({HOLM})."
    if any(pair.runs.ties == "conservative" for pair in pairs.pairs):
        return f"{said} Ties were broken by the cautious rule. {WEAK_RULE}"
    return said
