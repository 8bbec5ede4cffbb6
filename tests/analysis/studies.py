"""Made-up studies, read as files."""

import numpy as np

from circruns.analysis.answering import analyse_file
from circruns.analysis.findings.findings import Findings
from circruns.markup import bare
from circruns.recipe import Recipe
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.verdict import headline_and_reason

BY_ROW = {"individual": ()}
BY_ANIMAL = {"individual": ("animal",)}


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def compare(content, design=None, **choices):
    return analyse_file(
        content.encode() if isinstance(content, str) else content, Recipe(**design or {}, **choices)
    )


def explore(content, design=None, **choices):
    return compare(content, design, command="explore", **choices)


def doubts(content, design=None, **choices):
    """The recommended answer to each kind of doubt."""
    return {doubt.kind: doubt.answers[0].choices for doubt in compare(content, design, **choices).doubts}


def paper_text(outcome):
    findings = Findings(outcome)
    paper = Manuscript(findings, pairs=findings.pairs() if findings.wants_pairs else None)
    return bare(f"{paper.methods} {paper.results}")


def sentence_under_verdict(outcome):
    return how_they_differ(Findings(outcome))


def verdict_sentences(outcome):
    return headline_and_reason(Findings(outcome).judgement)


def bearings_of_groups(means, size=20, kappa=4, step=5):
    """Groups g0, g1 and so on round these means, with two rows for each animal."""
    rng = np.random.default_rng(0)
    rows = [
        (f"g{group}", f"a{group}-{place // 2}", (mean + np.degrees(value)) // step * step % 360)
        for group, mean in enumerate(means)
        for place, value in enumerate(rng.vonmises(0, kappa, size))
    ]
    return table("treatment,animal,bearing", rows)


def groups_apart(animals, records=1):
    """Groups of that many animals, which mingle within their group's own arc."""
    rows = [
        (f"g{group}", f"a{group}-{animal}", 50 * group + 10.3 * record + animal)
        for group, count in enumerate(animals)
        for animal in range(count)
        for record in range(records)
    ]
    return table("treatment,animal,bearing", rows)


def bearings_at_sites(cells, header="group,site,bearing"):
    """Shuffled rows. Each cell is a group, a site, a number of rows and their mean."""
    rng = np.random.default_rng(0)
    rows = [
        (group, site, round(mean + np.degrees(value)) % 360)
        for group, site, size, mean in cells
        for value in rng.vonmises(0, 4, size)
    ]
    return table(header, [rows[index] for index in rng.permutation(len(rows))])


def by_group(values, groups):
    """One list of the values for each group, as `circruns.compare` takes them."""
    return [
        [value for value, its_group in zip(values, groups, strict=True) if its_group == group]
        for group in sorted(set(groups))
    ]
