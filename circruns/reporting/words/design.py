"""What was read, and what is done about individuals, bursts and rounding. These hold users' text."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from circruns.analysis.findings.findings import Findings
from circruns.analysis.named_tests import TESTS
from circruns.analysis.preparing.id_columns import id_in_words
from circruns.analysis.preparing.study import Study
from circruns.markup import italic
from circruns.reading.dataset import Dataset
from circruns.recipe import AS_WRITTEN, Recipe
from circruns.reporting.words.confounders import settled_measurement
from circruns.reporting.words.numbers import percent, range_of_sizes, sizes_text
from circruns.wording import (
    LONGEST_QUOTED,
    counted,
    cut,
    in_a_row,
    listed,
    plural,
    prose,
    quoted,
    short_names,
)

INDEPENDENCE = "Each record counts as independent."
ANTICLOCKWISE = "Angles were measured anticlockwise."

NAME_WIDTH = 36  # characters, in the plan
MOST_NAMED = 4  # groups, in the plan
MOST_POOLED = 20  # labels that are named as making up one group
MOST_SPELLINGS = 3  # of one id


def subject_line(findings: Findings) -> str:
    """What is compared, such as: “bearing” in “a” and “b”, by “group”; only rows where “site” is north."""
    dataset = findings.dataset
    roles = dataset.roles
    subject = [quoted(roles.values) if roles.values else findings.scale.label.capitalize()]
    if dataset.reference:
        subject.append(f", measured from {dataset.reference},")
    if roles.layout != "long" or roles.group:
        subject.append(f" in {_groups_in_brief(findings.names)}")
    if roles.group:
        subject.append(f", by {quoted(roles.group)}")
    if dataset.filter and dataset.settled.visible_only:
        subject.append(f"; only rows where {dataset.filter} and that are not hidden")
    elif dataset.filter:
        subject.append(f"; only rows where {dataset.filter}")
    elif dataset.settled.visible_only:
        subject.append("; only rows that are not hidden")
    return "".join(subject) + "."


def _groups_in_brief(names: Sequence[str]) -> str:
    if len(names) > 2:
        return f"{len(names)} groups"
    return in_a_row(f"“{name}”" for name in short_names(list(names), LONGEST_QUOTED).values())


def notes(findings: Findings) -> Iterator[str]:
    """The sentences that say what was read, assumed and settled."""
    dataset = findings.dataset
    yield dataset.describe()
    if findings.sense == "anticlockwise":
        yield ANTICLOCKWISE
    yield from dataset.notes.all()
    in_file = len(dataset.names)
    compared = len(findings.names)
    if in_file > compared == 2:
        first, second = findings.names
        yield f"Of the {in_file} groups, “{first}” and “{second}” were compared."
    elif in_file > compared > 2:
        yield f"Of the {in_file} groups, {compared} were compared."
    for doubt in findings.answered:
        yield doubt.as_answered
    yield from settled_parts(findings.study)
    yield from findings.left_out


def preparation_sentences(dataset: Dataset) -> Iterator[str]:
    """The sentences that say what was done to the cells before any test."""
    settled = dataset.settled
    if dataset.scale.axial:
        yield f"The data were axial, so they were analysed modulo {dataset.scale.span(1)}."
    if settled.edit:
        yield f"We corrected or left out {counted(len(settled.edit), 'cell')} of the file."
    yield from dict.fromkeys(dataset.notes.methods)  # each once
    if dataset.filter:
        yield f"We used the records where {dataset.filter}."
    if dataset.reference:
        yield f"Values were measured from {dataset.reference}."
    if settled.bad_clocks == "keep":
        yield "We kept the records of deployments whose time stamps were flagged as unreliable."
    if settled.calm == "skip":
        yield "Records with direction 0 at speed 0 were left out."
    yield from _pooled_groups(dataset)


def _pooled_groups(dataset: Dataset) -> Iterator[str]:
    old_names_of = defaultdict(list)
    for old_name, new_name in dataset.new_names.items():
        old_names_of[new_name].append(old_name)
    for new_name, old_names in old_names_of.items():
        if len(old_names) > 1:
            yield f"{quoted(new_name)} pools {listed(old_names, MOST_POOLED)}."


# What was settled


def design_sentences(findings: Findings) -> list[str]:
    """What was settled, and the assumption of independence where nothing takes its place."""
    sentences = list(settled_parts(findings.study))
    if not (findings.study.individuals or findings.doubts):
        sentences.append(INDEPENDENCE)
    return list(dict.fromkeys(sentences))  # the user may have said so too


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


def _settled_cells(dataset: Dataset) -> Iterator[str]:
    settled = dataset.settled
    is_time = dataset.scale.unit == "hours"
    if settled.visible_only is False:
        yield "Hidden rows included."
    if settled.bad_clocks == "keep":
        yield "Records of cameras whose clocks may be wrong included."
    if settled.zone == AS_WRITTEN:
        yield "Times as written."
    if settled.wrap:
        yield "Times past 24:00 read as the next morning." if is_time else "Values off the circle wrap round."
    elif settled.wrap is False:
        yield "Times past 24:00 skipped." if is_time else "Values off the circle skipped."
    if settled.calm == "skip":
        yield "Direction 0 at speed 0 left out."
    elif settled.calm:
        yield "Direction 0 at speed 0 kept."
    if settled.missing:
        yield f"Taken as no data: {', '.join(settled.missing)}."


def _thinning(study: Study) -> Iterator[str]:
    design = study.design
    if design.thin == 0:
        yield "Not thinned."
    if not design.thin:
        return
    series = f"group and {id_in_words(design.thin_by)}" if design.thin_by else "group"
    records = counted(study.thinned_out, "record")
    if study.undated:
        yield (
            f"Thinned to {design.thin:g} minutes within each {series}: {records} left out; "
            f"{study.undated:,} with no date, time or station kept."
        )
    else:
        yield f"Thinned to {design.thin:g} minutes within each {series}: {records} left out."
    if not design.thin_by:
        yield one_camera_remark(study)


def one_camera_remark(study: Study) -> str:
    """Says what thinning assumes when no column of stations is named, and what that costs here."""
    assumption = "The thinning takes each group for the records of one camera."
    if not study.thinned_across:
        return assumption
    return prose(
        assumption,
        f"So it drops records that only coincide with those of another {id_in_words(study.thinned_across)}.",
        "To keep those, thin within each (under Change, or by --thin-by).",
    )


def _individuals(study: Study) -> Iterator[str]:
    """Says what the units of replication are, and how many."""
    design = study.design
    if not study.individuals:
        if design.flocks is False and study.dataset.has_counts:
            yield "Each row is a tally of separate records."
        if design.individual == () or design.paired is False:
            yield INDEPENDENCE
        return
    if design.individual:
        columns = " and ".join(id_in_words(column) for column in design.individual)
        rule = f"By {columns}"
    elif study.is_by_flock:
        rule = "Each row is one flock"
    else:
        rule = "Paired by row"
    if study.leaves_pairing_open:  # then nobody knows how many there are
        yield f"{rule}."
    elif study.individuals == study.records:
        yield f"{rule}: {_how_many(study.individuals, study)}."
    else:
        yield f"{rule}: {_how_many(study.individuals, study)}, with {sizes_text(study.records)} records."
    if study.has_no_pair:
        yield "No id is in two samples, so there is no pair, and the test is unpaired."


def _how_many(individuals: list[int], study: Study) -> str:
    """The number of individuals, and how many of them the groups share. `individuals` counts each group's."""
    pairs = study.pairs
    nouns = study.nouns
    if not pairs and len(individuals) == 1:
        return f"{sizes_text(individuals)} {nouns}"
    if not pairs:
        return f"{sizes_text(individuals)} different {nouns}"
    are_all_shared = all(count == pairs for count in individuals)
    if len(study.names) == 2:
        if are_all_shared:
            return f"the same {pairs:,} {nouns} in both samples"
        return f"{sizes_text(individuals)} {nouns}, {pairs:,} of them in both samples"
    if are_all_shared:
        return f"the same {pairs:,} {nouns} in every group"
    assert study.ids
    distinct = study.ids.distinct
    return f"{distinct:,} {nouns}, {pairs:,} of them in several groups"


def _spellings(study: Study) -> Iterator[str]:
    """Says which ids that look alike were taken as one, and which were kept apart."""
    joined = [spellings for similar in study.similar_ids for spellings in similar.ids if len(spellings) > 1]
    if joined:
        example = listed(joined[0], MOST_SPELLINGS)
        yield (
            f"Joined the spellings of {counted(len(joined), 'id')}, such as {example}. "
            "If they are different ones, say so (under Change, or by --keep-apart)."
        )
    far_apart = [similar for similar in study.similar_ids if len(similar.spots) > 1]
    if far_apart:
        example = listed(far_apart[0].spellings, MOST_SPELLINGS)
        yield f"Ids such as {example} were kept apart, since their coordinates differ."
    refused = [similar for similar in study.similar_ids if similar.is_refused]
    if refused:
        example = listed(refused[0].spellings, MOST_SPELLINGS)
        yield f"Ids such as {example} were kept apart, as you said."


# The plan, which the user confirms before there is a result


def plan(findings: Findings) -> str:
    """What is about to be done, as one sentence with a clause for each choice that is not the usual one."""
    clauses = [
        _comparison(findings),
        *_reading_clauses(findings),
        *_design_clauses(findings.study),
        *_test_clauses(findings.recipe),
    ]
    return ", ".join(clauses) + "."


def _comparison(findings: Findings) -> str:
    """The plan's main clause."""
    study = findings.study
    roles = findings.dataset.roles
    values = _column(roles.values) if roles.values else f"the {plural(findings.scale.noun)}"
    groups = len(study.names)
    if groups == 1 and roles.values and not roles.group:
        return f"Describe {values} as one sample ({counted(study.sizes[0], study.unit)})"
    if groups == 1:
        return f"Describe {values} in {_samples_with_sizes(study)}"
    if groups == 2:
        return f"Compare {values} between {_samples_with_sizes(study)}"
    if groups <= MOST_NAMED:
        return f"Compare {values} among {_samples_with_sizes(study)}"
    sizes = range_of_sizes(study.sizes, study.unit)
    if roles.group:
        return f"Compare {values} among {groups} groups in {_column(roles.group)} ({sizes} each)"
    return f"Compare {values} among {groups} samples ({sizes} each)"


def _samples_with_sizes(study: Study) -> str:
    short = short_names(list(study.names), NAME_WIDTH)
    return in_a_row(
        f"{short[name]} ({counted(size, study.unit)})"
        for name, size in zip(study.names, study.sizes, strict=True)
    )


def _column(name: str) -> str:
    return italic(cut(name, NAME_WIDTH))


def _reading_clauses(findings: Findings) -> Iterator[str]:
    dataset = findings.dataset
    scale = findings.scale
    if scale.axial:
        yield "on a 12-hour dial" if scale.unit == "hours" else "as axes"
    elif scale.unit == "radians":
        yield "in radians"
    elif scale.unit not in ("degrees", "compass"):  # which go without saying
        yield f"as {scale.label}"
    if dataset.reference:
        yield f"measured from {dataset.reference}"
    if dataset.filter:
        yield f"only where {dataset.filter}"
    if skipped := dataset.skipped_count(findings.names):
        yield f"skipping {counted(skipped, 'cell')}"


def _design_clauses(study: Study) -> Iterator[str]:
    design = study.design
    if design.thin and design.thin_by:
        yield f"keeping one record per {design.thin:g} minutes at each {id_in_words(design.thin_by)}"
    elif design.thin:
        yield f"keeping one record per {design.thin:g} minutes"
    if study.pairs and not study.leaves_pairing_open:
        shared = counted(study.pairs, study.noun)
        yield f"with {shared} in both" if len(study.names) == 2 else f"with {shared} in several"
    if study.levels:
        yield f"within each {study.levels.noun}"
    if study.measurement:
        yield f"at similar {quoted(study.measurement.column)}"
    if study.step:
        yield f"rounded to {study.step.label}"


def _test_clauses(recipe: Recipe) -> Iterator[str]:
    if recipe.test != Recipe.test:
        yield f"by {TESTS[recipe.test].called}"
    if recipe.level != Recipe.level:
        yield f"at the {percent(recipe.level)} level"
