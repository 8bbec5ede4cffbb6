"""What the pairs of groups showed, in sentences. These hold users' text."""

from collections import Counter, defaultdict

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.literature import HOLM
from circruns.reporting.words.groups import counted_units
from circruns.reporting.words.runs import WEAK_RULE
from circruns.wording import counted, in_a_row, prose, quoted

MOST_DIFFERING = 15  # pairs that are named as differing: all those of six groups
MOST_IN_A_NOTE = 3  # pairs

NOT_DIFFERING = {
    Standing.NO_EVIDENCE: "There is no evidence of a difference in {pairs}.",
    Standing.TOO_FEW: "The groups are too small to judge {pairs}.",
    Standing.NOTHING_TO_COMPARE: "The paired values are equal, which leaves nothing to compare in {pairs}.",
    Standing.NOT_YET_JUDGED: "A question about the data is still open for {pairs}.",
    Standing.LEFT_OUT: "No comparison was possible for {pairs}.",
}


def pairs_sentence(pairs: AllPairs) -> str:
    """Sums up the pairs, with a sentence for each standing. None is ever called alike."""
    sentences = []
    if differing := pairs.having(Standing.DIFFERS):
        sentences.append(_differing_pairs(differing, pairs.total))
    for standing, sentence in NOT_DIFFERING.items():
        if count := len(pairs.having(standing)):
            sentences.append(sentence.format(pairs=_so_many_pairs(count, pairs.total, standing)))
    return prose(*sentences)


def _differing_pairs(differing: list[tuple[str, str]], total: int) -> str:
    pairs = counted(total, "pair")
    if len(differing) == 1:
        return f"Of {pairs}, 1 differs after Holm’s adjustment: {_by_group(differing)}."
    if len(differing) <= MOST_DIFFERING:
        return f"Of {pairs}, {len(differing):,} differ after Holm’s adjustment: {_by_group(differing)}."
    return f"Of {pairs}, {len(differing):,} differ after Holm’s adjustment."


def _so_many_pairs(count: int, total: int, standing: Standing) -> str:
    if count < total or total == 1:
        return counted(count, "pair")
    if standing is Standing.NOT_YET_JUDGED:  # the one sentence that is not a denial
        return f"all {total:,} pairs"
    return f"any of the {total:,} pairs"


def _by_group(pairs: list[tuple[str, str]]) -> str:
    """The pairs as "A from B and C; B from C", beginning with the group that is in most of them."""
    clauses = []
    while pairs:
        appearances = Counter(name for pair in pairs for name in pair)
        leader, _ = appearances.most_common(1)[0]
        partners = [
            second if first == leader else first for first, second in pairs if leader in (first, second)
        ]
        clauses.append(f"{quoted(leader)} from {in_a_row(quoted(name) for name in partners)}")
        pairs = [pair for pair in pairs if leader not in pair]
    return "; ".join(clauses)


def pairs_caption(pairs: AllPairs) -> str:
    """The caption of the table of pairs."""
    adjustment = f"Each verdict allows for comparing {counted(len(pairs.pairs), 'pair')} ({HOLM})."
    if any(pair.runs.ties == "conservative" for pair in pairs.pairs):
        return prose(adjustment, "Ties were broken by the cautious rule.", WEAK_RULE)
    return adjustment


def too_few_advice(findings: Findings) -> str:
    """The advice, given once, for all the pairs that are too small to judge."""
    cause = (
        f"A pair with too few {counted_units(findings)} could never pass, "
        "and the more pairs there are, the more it takes."
    )
    if findings.recipe.control:
        return prose(cause, "Group by a coarser column, or take fewer groups.")
    return prose(cause, "Group by a coarser column, take fewer groups, or compare each with one control.")


def absent_from_matrix(names: list[str]) -> str:
    """Says why these groups are not in the matrix of pairs. Empty if there are none."""
    if not names:
        return ""
    groups = in_a_row(quoted(name) for name in names)
    return f"Not in the matrix, as no pair with them could be judged: {groups}."


def doubts_in_brief(pairs: AllPairs) -> str:
    """Names the pairs that raised doubts, but not the questions, which Explore has no place to answer."""
    rounded = []
    otherwise_settled = []
    for pair in pairs.telling:
        if any(doubt.kind == "rounding" for doubt in pair.answered):
            rounded.append(pair.names)
        if any(doubt.kind != "rounding" for doubt in pair.answered):
            otherwise_settled.append(pair.names)
    sentences = []
    if rounded:
        sentences.append(f"Rounded alike, as the two seemed to be rounded differently: {_named(rounded)}.")
    if otherwise_settled:
        sentences.append(
            f"A doubt about the data was settled in the recommended way for {_named(otherwise_settled)}."
        )
    if waiting := pairs.having(Standing.NOT_YET_JUDGED):
        sentences.append(f"Only you can settle a doubt about {_named(waiting)}.")
    if sentences:
        sentences.append("Open such a pair on Compare to see the question, and to answer it.")
    return prose(*sentences)


def pair_notes(pairs: AllPairs) -> list[str]:
    """All the notes on single pairs."""
    return left_out_notes(pairs) + answered_notes(pairs)


def left_out_notes(pairs: AllPairs) -> list[str]:
    """A note for each reason why pairs were left out, which names them."""
    by_reason = defaultdict(list)
    for names, reason in pairs.left_out.items():
        by_reason[reason].append(names)
    notes = []
    for reason, left_out in by_reason.items():
        which = f"Left out, {len(left_out):,} of the {counted(pairs.total, 'pair')}: {_named(left_out)}."
        why = f"For this pair only: {reason}" if len(left_out) == 1 else f"For these pairs only: {reason}"
        notes.append(prose(which, why))
    return notes


def answered_notes(pairs: AllPairs) -> list[str]:
    """A note for each doubt about a pair that was given its recommended answer."""
    return [
        f"For {_named([pair.names])}: {doubt.as_answered}" for pair in pairs.pairs for doubt in pair.answered
    ]


def _named(pairs: list[tuple[str, str]]) -> str:
    """The first few pairs as "A with B", and how many more there are."""
    named = [f"{quoted(first)} with {quoted(second)}" for first, second in pairs[:MOST_IN_A_NOTE]]
    if len(pairs) > MOST_IN_A_NOTE:
        named.append(f"{len(pairs) - MOST_IN_A_NOTE:,} more")
    return in_a_row(named)
