"""What was read, and what is done about individuals, bursts and rounding. These hold users' text."""

from collections import defaultdict
from collections.abc import Iterator

from circruns.analysis.findings.findings import Findings
from circruns.analysis.named_tests import TESTS
from circruns.analysis.preparing.id_columns import id_in_words
from circruns.analysis.preparing.study import Study
from circruns.markup import italic
from circruns.reading.dataset import Dataset
from circruns.recipe import AS_WRITTEN, Recipe
from circruns.reporting.words.confounders import settled_measurement
from circruns.reporting.words.numbers import percent
from circruns.wording import counted, in_a_row, listed, plural, quoted, short_names

INDEPENDENCE = "Each record counts as independent."
NO_PAIR = "No id is in two samples, so there is no pair, and the test is unpaired."
ANTICLOCKWISE = "Angles were measured anticlockwise."

NAME_WIDTH = 36
MOST_NAMED = 4  # groups
READ_AS = {"degrees": "", "compass": "", "radians": "in radians"}


def subject_line(findings: Findings) -> str:
    """What is compared: the values, the groups and any filter."""
    dataset, roles = findings.dataset, findings.dataset.roles
    said = quoted(roles.values) if roles.values else findings.scale.label.capitalize()
    if dataset.reference:
        said += f", measured from {dataset.reference},"
    if roles.layout != "long" or roles.group:
        names = [f"“{name}”" for name in short_names(list(findings.names), 60).values()]
        said += f" in {in_a_row(names)}" if len(names) <= 2 else f" in {len(names)} groups"
    if roles.group:
        said += f", by {quoted(roles.group)}"
    rows = [f"where {dataset.filter}"] if dataset.filter else []
    if dataset.settled.visible_only:
        rows.append("that are not hidden")
    return f"{said}; only rows {' and '.join(rows)}." if rows else f"{said}."


def notes(findings: Findings) -> Iterator[str]:
    """What was read, assumed and settled."""
    dataset, names = findings.dataset, [f"“{name}”" for name in findings.names]
    yield dataset.describe()
    if findings.sense == "anticlockwise":
        yield ANTICLOCKWISE
    yield from dataset.notes.all()
    if len(dataset.names) > len(names) > 1:
        which = in_a_row(names) if len(names) == 2 else len(names)
        yield f"Of the {len(dataset.names)} groups, {which} were compared."
    yield from (doubt.as_answered for doubt in findings.answered)
    yield from settled_parts(findings.study)
    yield from findings.left_out


def preparation_sentences(dataset: Dataset) -> Iterator[str]:
    """What was done to the cells before any test."""
    options, pools = dataset.settled, defaultdict(list)
    if dataset.scale.axial:
        yield f"The data were axial, so they were analysed modulo {dataset.scale.span(1)}."
    if options.edit:
        yield f"We corrected or left out {counted(len(options.edit), 'cell')} of the file."
    yield from dict.fromkeys(dataset.notes.methods)
    if dataset.filter:
        yield f"We used the records where {dataset.filter}."
    if dataset.reference:
        yield f"Values were measured from {dataset.reference}."
    if options.bad_clocks == "keep":
        yield "We kept the records of deployments whose time stamps were flagged as unreliable."
    if options.calm == "skip":
        yield "Records with direction 0 at speed 0 were left out."
    for old, new in dataset.new_names.items():
        pools[new].append(old)
    yield from (f"{quoted(name)} pools {listed(old, 20)}." for name, old in pools.items() if len(old) > 1)


def settled_parts(study: Study) -> Iterator[str]:
    """A short sentence for each thing that was settled."""
    yield from _settled_cells(study.dataset)
    yield from _thinning(study)
    yield from _individuals(study)
    yield from _spellings(study)
    if study.levels:
        yield f"Compared within each {study.levels.noun}."
    elif study.design.within is not None:
        yield "No second factor allowed for."
    yield from settled_measurement(study)
    if study.step:
        yield f"Rounded to {study.step.label}."
    elif study.design.round is not None:
        yield "Not rounded."


def design_sentences(findings: Findings) -> list[str]:
    """What was settled, and the assumption that holds where nothing was."""
    assumed = [] if findings.study.individuals or findings.doubts else [INDEPENDENCE]
    return list(dict.fromkeys([*settled_parts(findings.study), *assumed]))


def _settled_cells(dataset: Dataset) -> Iterator[str]:
    options, is_time = dataset.settled, dataset.scale.unit == "hours"
    if options.visible_only is False:
        yield "Hidden rows included."
    if options.bad_clocks == "keep":
        yield "Records of cameras whose clocks may be wrong included."
    if options.zone == AS_WRITTEN:
        yield "Times as written."
    if options.wrap:
        yield "Times past 24:00 read as the next morning." if is_time else "Values off the circle wrap round."
    elif options.wrap is False:
        yield "Times past 24:00 skipped." if is_time else "Values off the circle skipped."
    if options.calm:
        yield "Direction 0 at speed 0 left out." if options.calm == "skip" else "Direction 0 at speed 0 kept."
    if options.missing:
        yield f"Taken as no data: {', '.join(options.missing)}."


def _thinning(study: Study) -> Iterator[str]:
    design = study.design
    if design.thin:
        within = f"group and {id_in_words(design.thin_by)}" if design.thin_by else "group"
        said = (
            f"Thinned to {design.thin:g} minutes within each {within}: "
            f"{counted(study.thinned_out, 'record')} left out"
        )
        yield (
            f"{said}; {study.undated:,} with no date, time or station kept." if study.undated else f"{said}."
        )
        if not design.thin_by:
            yield one_camera_remark(study)
    elif design.thin == 0:
        yield "Not thinned."


def one_camera_remark(study: Study) -> str:
    """On thinning with no column of stations."""
    assumed = "The thinning takes each group for the records of one camera."
    if not (station := study.thinned_across):
        return assumed
    return (
        f"{assumed} So it drops records that only coincide with those of another {id_in_words(station)}. "
        "To keep those, thin within each (under Change, or by --thin-by)."
    )


def _individuals(study: Study) -> Iterator[str]:
    design = study.design
    if not study.individuals:
        if design.flocks is False and study.dataset.has_counts:
            yield "Each row is a tally of separate records."
        if design.individual == () or design.paired is False:
            yield INDEPENDENCE
        return
    if design.individual:
        how = f"By {' and '.join(map(id_in_words, design.individual))}"
    else:
        how = "Each row is one flock" if study.is_by_flock else "Paired by row"
    yield f"{how}." if study.leaves_pairing_open else f"{how}: {_how_many(study, study.individuals)}."
    if study.has_no_pair:
        yield NO_PAIR


def _spellings(study: Study) -> Iterator[str]:
    if joined := [own for alike in study.similar_ids for own in alike.ids if len(own) > 1]:
        yield (
            f"Joined the spellings of {counted(len(joined), 'id')}, such as {listed(joined[0], 3)}. "
            "If they are different ones, say so (under Change, or by --keep-apart)."
        )
    if parted := [alike for alike in study.similar_ids if len(alike.spots) > 1]:
        yield f"Ids such as {listed(parted[0].spellings, 3)} were kept apart, since their coordinates differ."
    if refused := [alike for alike in study.similar_ids if alike.is_refused]:
        yield f"Ids such as {listed(refused[0].spellings, 3)} were kept apart, as you said."


def _how_many(study: Study, each: list[int]) -> str:
    pairs, nouns, is_two = study.pairs, study.nouns, len(study.names) == 2

    def written(counts: list[int]) -> str:
        return f"{counts[0]:,} and {counts[1]:,}" if is_two else f"{sum(counts):,}"

    if pairs and all(count == pairs for count in each):
        who = f"the same {pairs:,} {nouns} in {'both samples' if is_two else 'every group'}"
    elif pairs and is_two:
        who = f"{written(each)} {nouns}, {pairs:,} of them in both samples"
    elif pairs and study.ids:
        who = f"{int(study.ids.rows.any(axis=0).sum()):,} {nouns}, {pairs:,} of them in several groups"
    elif len(each) > 1:
        who = f"{written(each)} different {nouns}"
    else:
        who = f"{written(each)} {nouns}"
    return who if each == study.records else f"{who}, with {written(study.records)} records"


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
