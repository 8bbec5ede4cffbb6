"""The verdict in words, and the cautions that stand under it."""

import math

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.runs import Caution
from circruns.analysis.judgement import Judgement, Standing
from circruns.analysis.orientation import FEWEST_TO_JUDGE
from circruns.reporting.words.numbers import p_statement, percent, written_p
from circruns.wording import plural, prose

NO_VERDICT = "No verdict yet. The figures below may mislead until you have answered:"
CAUTIONS: dict[Caution, str] = {
    "runs pool the levels": "The runs test would say otherwise, but it pools the levels.",
    "runs ignore uneven records": "The runs test alone would say otherwise, but it makes no such allowance.",
    "runs were not chosen": "The runs test alone would say otherwise, but it is not the chosen test.",
    "runs pass by luck": (
        "The runs test alone would find a difference, but one test among several can pass by luck."
    ),
    "runs cannot reach the level": (
        "The runs test alone would miss this, as with so few it could never reach the level."
    ),
    "runs ignore the pairs": (
        "The runs test alone would miss this, as it does not compare each {noun} with itself."
    ),
    "runs lose to ties": "The runs test alone would miss this, as the cautious rule for ties weakens it.",
    "runs are weak": "The runs test alone would miss this, as it is weak on shifts and spread.",
    "within sampling error": (
        "The verdict’s p is within sampling error of the level, so treat this as borderline."
    ),
    "just above": "Before rounding, p lies just above the level.",
    "just below": "Before rounding, p lies just below the level.",
}


def verdict_text(judgement: Judgement) -> str:
    """The whole verdict: its headline, its reason, and what differs."""
    if judgement.standing is Standing.NOT_YET_JUDGED:
        return "No verdict yet: a question about the data is still open."
    return prose(headline_and_reason(judgement), what_differs(judgement))


def headline(judgement: Judgement) -> str:
    """The verdict in a line, with no full stop."""
    match judgement.standing:
        case Standing.NOT_YET_JUDGED:
            return "No verdict yet"
        case Standing.DIFFERS if judgement.varies_between:
            return f"The effect differs between {judgement.varies_between}"
        case Standing.DIFFERS:
            return "The two samples differ" if len(judgement.sizes) == 2 else "Some of the groups differ"
        case Standing.NOTHING_TO_COMPARE:
            return f"There is nothing to compare within each {judgement.unit}"
        case Standing.TOO_FEW:
            return f"No evidence of a difference, but there are too few {_units(judgement)} to tell"
        case _ if judgement.verdict.is_held_back:
            return "No clear evidence of a difference"
        case _:
            return "No evidence of a difference"


def headline_and_reason(judgement: Judgement) -> str:
    """The headline, and a sentence that says what its p means."""
    figures = f"{p_and_test(judgement)}, level {percent(judgement.verdict.level)}"
    if judgement.varies_between:
        reason = f"Chance alone would seldom set the two samples so far apart ({figures})."
    elif judgement.differs:
        reason = f"Chance alone would seldom set them so far apart ({figures})."
    elif caveat := reservation(judgement):
        reason = f"{caveat} ({figures})."
    else:
        reason = f"Chance can explain what was seen ({figures}). They may still differ."
    return f"{headline(judgement)}. {reason}"


def p_and_test(judgement: Judgement) -> str:
    return f"{p_statement(judgement.verdict)}, by {judgement.test.called}"


def reservation(judgement: Judgement) -> str:
    """Says why a verdict of no evidence tells even less than usual, with no full stop. Mostly empty."""
    verdict = judgement.verdict
    units = _units(judgement)
    samples = "both samples" if len(judgement.sizes) == 2 else "several groups"
    if judgement.standing is Standing.NOTHING_TO_COMPARE:
        return (
            f"Each {judgement.unit} that is in {samples} has the same value in each, "
            "so the test cannot tell whether they differ. Check the column of values, and the pairing"
        )
    if verdict.is_out_of_reach:
        least = written_p(math.log10(verdict.smallest_pvalue))
        if judgement.unit:
            return (
                f"It takes more {units}, not more records. With so few, no data would give a p below {least}"
            )
        return f"It takes more observations. With so few, no data would give a p below {least}"
    if verdict.is_held_back:
        return (
            f"Some {units} have far fewer records than those of another group, which can feign a difference. "
            "Allowing for that, chance can explain it"
        )
    if judgement.standing is Standing.TOO_FEW:
        return f"With fewer than {FEWEST_TO_JUDGE} {units} in a sample, only a large difference could show"
    if judgement.equal_pairs >= FEWEST_TO_JUDGE:
        return (
            f"The {judgement.equal_pairs:,} {units} in {samples} have the same value in each, "
            "so there is nothing to compare within them. The verdict rests on the others"
        )
    return ""


def what_differs(judgement: Judgement) -> str:
    """The sentence of the look that found the difference. Empty if no look did."""
    if judgement.differs and judgement.look:
        return judgement.look.sign.format(each=judgement.compared_with_itself, level=judgement.level_noun)
    return ""


def cautions(findings: Findings) -> list[str]:
    return [CAUTIONS[caution].format(noun=findings.study.noun) for caution in findings.cautions]


def _units(judgement: Judgement) -> str:
    return plural(judgement.unit or "observation")
