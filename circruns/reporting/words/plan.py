"""What will be done, in one sentence, before any result is shown. It holds users' text."""

from collections.abc import Iterator

from circruns.analysis.findings.findings import Findings
from circruns.analysis.named_tests import TESTS
from circruns.analysis.preparing.id_columns import id_in_words
from circruns.markup import italic
from circruns.recipe import Recipe
from circruns.reporting.words.numbers import percent
from circruns.wording import counted, in_a_row, plural, quoted, short_names

NAME_WIDTH = 36
MOST_NAMED = 4  # groups
READ_AS = {"degrees": "", "compass": "", "radians": "in radians"}


def plan(findings: Findings) -> str:
    return ", ".join([_comparison(findings), *_reading(findings), *_design(findings), *_test(findings)]) + "."


def _comparison(findings: Findings) -> str:
    study, roles = findings.study, findings.dataset.roles
    values = _column(roles.values) if roles.values else f"the {plural(findings.scale.noun)}"
    if len(study.names) == 1 and not roles.group and roles.values:
        return f"Describe {values} as one sample ({counted(study.sizes[0], study.unit)})"
    if len(study.names) > MOST_NAMED:
        groups = (
            f"{len(study.names)} groups in {_column(roles.group)}"
            if roles.group
            else f"{len(study.names)} samples"
        )
        smallest, largest = min(study.sizes), counted(max(study.sizes), study.unit)
        sizes = largest if smallest == max(study.sizes) else f"{smallest:,} to {largest}"
        return f"Compare {values} among {groups} ({sizes} each)"
    names = short_names(list(study.names), NAME_WIDTH)
    samples = in_a_row(
        f"{names[name]} ({counted(size, study.unit)})"
        for name, size in zip(study.names, study.sizes, strict=True)
    )
    if len(study.names) == 1:
        return f"Describe {values} in {samples}"
    return f"Compare {values} {'between' if len(study.names) == 2 else 'among'} {samples}"


def _column(name: str) -> str:
    return italic(short_names([name], NAME_WIDTH)[name])


def _reading(findings: Findings) -> Iterator[str]:
    dataset, scale = findings.dataset, findings.scale
    if scale.axial:
        yield "on a 12-hour dial" if scale.unit == "hours" else "as axes"
    elif unit := READ_AS.get(scale.unit, f"as {scale.label}"):
        yield unit
    if dataset.reference:
        yield f"measured from {dataset.reference}"
    if dataset.filter:
        yield f"only where {dataset.filter}"
    if skipped := dataset.skipped_count(findings.names):
        yield f"skipping {counted(skipped, 'cell')}"


def _design(findings: Findings) -> Iterator[str]:
    study, design = findings.study, findings.study.design
    if design.thin:
        station = f" at each {id_in_words(design.thin_by)}" if design.thin_by else ""
        yield f"keeping one record per {design.thin:g} minutes{station}"
    if study.pairs and not study.leaves_pairing_open:
        yield f"with {counted(study.pairs, study.noun)} in {'both' if len(study.names) == 2 else 'several'}"
    if study.levels:
        yield f"within each {study.levels.noun}"
    if study.measurement:
        yield f"at similar {quoted(study.measurement.column)}"
    if study.step:
        yield f"rounded to {study.step.label}"


def _test(findings: Findings) -> Iterator[str]:
    recipe = findings.recipe
    if recipe.test != Recipe.test:
        yield f"by {TESTS[recipe.test].called}"
    if recipe.level != Recipe.level:
        yield f"at the {percent(recipe.level)} level"
