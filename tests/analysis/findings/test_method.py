"""What is said of how the p was obtained."""

import math

import numpy as np
import pytest

from circruns.analysis.findings.findings import Findings
from circruns.reporting.tables.comparisons import companion_table
from circruns.reporting.words import runs
from tests.analysis.studies import compare, explore, paper_text, table
from tests.reference import DATA, STUDIES, samples

BIRDS = (DATA / "watson_birds.csv").read_bytes()


def test_pillais_trace_is_that_of_a_manova():
    angles = [np.radians(sample) for sample in samples("watson_birds.csv")]
    groups = [np.column_stack([np.cos(sample), np.sin(sample)]) for sample in angles]
    pooled = np.vstack(groups)
    total = np.cov(pooled.T, ddof=0) * len(pooled)
    within = sum(np.cov(group.T, ddof=0) * len(group) for group in groups)
    trace = np.trace((total - within) @ np.linalg.inv(total))
    assert f"Pillai’s trace = {trace:.3f}" in paper_text(compare(BIRDS))


def test_the_permutations_that_are_counted_are_those_of_the_animals():
    rows = [("ab"[bird // 5], bird, 40 * bird + trial) for bird in range(10) for trial in range(3)]
    text = paper_text(compare(table("group,bird,bearing", rows), individual=("bird",)))
    assert f"kept together when group labels were permuted (all {math.comb(10, 5)} permutations)" in text


def test_methods_say_when_counts_were_used():
    assert "number of records given under" in paper_text(compare((DATA / "counts.csv").read_bytes()))
    assert "count" not in paper_text(compare(BIRDS))


def test_paired_animals_are_not_said_to_be_shuffled_whole():
    paired = Findings(compare((STUDIES / "before_after.csv").read_bytes(), recommended=True))
    assert runs.why_no_table(paired).startswith("Here each bird’s own labels are swapped.")
    assert [row[0] for row in companion_table(paired)[1:]] == ["Watson’s U²"]


# With the tie at 30°, its two orders give 3 and 5 runs, whose mean is a whole number too.
@pytest.mark.parametrize(("first_of_b", "runs", "is_tied"), [(31, 3, False), (30, 4, True)])
def test_ties_among_three_groups_are_mentioned_whatever_the_mean_number_of_runs(first_of_b, runs, is_tied):
    content = table("a,b,c", [(0, first_of_b, 181), (11, 43, 193), (19, 52, 207), (30, 61, 211)])
    outcome = explore(content, round="0")
    finding = Findings(outcome).runs
    assert (finding.count, finding.is_average) == (runs, is_tied)
    assert ("averaged over all orders of tied values" in paper_text(outcome)) == is_tied
