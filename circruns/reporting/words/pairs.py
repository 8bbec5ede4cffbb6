"""What the pairs of groups showed, in sentences. These hold users' text."""

from collections import Counter, defaultdict

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.literature import HOLM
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
        (Standing.NOTHING_TO_COMPARE, "The paired values are equal, which leaves nothing to compare in {}."),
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
    units = findings.study.nouns if findings.study.is_by_cluster else "observations"
    said = f"A pair with too few {units} could never pass, and the more pairs there are, the more it takes."
    if findings.recipe.control:
        return f"{said} Group by a coarser column, or take fewer groups."
    return f"{said} Group by a coarser column, take fewer groups, or compare each with one control."


def _both(names: tuple[str, str]) -> str:
    return f"{quoted(names[0])} with {quoted(names[1])}"


def _some_pairs(pairs: list[tuple[str, str]]) -> str:
    named = [_both(names) for names in pairs[:MOST_LEFT_OUT]]
    if len(pairs) > MOST_LEFT_OUT:
        named.append(f"{len(pairs) - MOST_LEFT_OUT:,} more")
    return in_a_row(named)


def absent_from_matrix(names: list[str]) -> str:
    if not names:
        return ""
    return f"Not in the matrix, as no pair with them could be judged: {in_a_row(map(quoted, names))}."


def doubts_in_brief(pairs: AllPairs) -> str:
    """For a page on which they cannot be answered, so without the questions themselves."""
    rounded, otherwise = [], []
    for pair in pairs.telling:
        kinds = {doubt.kind for doubt in pair.answered}
        if "rounding" in kinds:
            rounded.append(pair.names)
        if kinds - {"rounding"}:
            otherwise.append(pair.names)
    said = []
    if rounded:
        said.append(f"Rounded alike, as the two seemed to be rounded differently: {_some_pairs(rounded)}.")
    if otherwise:
        said.append(
            f"A doubt about the data was settled in the recommended way for {_some_pairs(otherwise)}."
        )
    if waiting := pairs.having(Standing.NOT_YET_JUDGED):
        said.append(f"Only you can settle a doubt about {_some_pairs(waiting)}.")
    return prose(*said, "Open such a pair on Compare to see the question, and to answer it.") if said else ""


def left_out_notes(pairs: AllPairs) -> list[str]:
    """One for each reason, which names the pairs that it holds for."""
    by_reason, notes = defaultdict(list), []
    for names, reason in pairs.left_out.items():
        by_reason[reason].append(names)
    for reason, own in by_reason.items():
        these = "this pair" if len(own) == 1 else "these pairs"
        notes.append(
            f"Left out, {len(own):,} of the {counted(pairs.total, 'pair')}: {_some_pairs(own)}. "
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
