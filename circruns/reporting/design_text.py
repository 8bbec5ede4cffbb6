"""What was done about individuals, bursts and rounding: in a line, and for a methods section."""

from collections import defaultdict

from circruns.analysis.comparison import Comparison
from circruns.reading.dataset import Dataset
from circruns.reading.options import AS_WRITTEN
from circruns.reporting.sentences import INDEPENDENCE
from circruns.wording import counted, listed, quoted, short_names


def individual_columns(comparison: Comparison) -> str:
    return " and ".join(map(quoted, comparison.study.design.individual or ()))


def subject_line(comparison: Comparison) -> str:
    """What is compared: the values, the groups and any filter."""
    dataset, roles = comparison.dataset, comparison.dataset.roles
    short = short_names(list(comparison.names), 60)
    first, second = (f"“{short[name]}”" for name in comparison.names)
    values = quoted(roles.values) if roles.values else comparison.scale.label.capitalize()
    origin = f", measured from {dataset.reference}," if dataset.reference else ""
    by = f", by {quoted(roles.group)}" if roles.group else ""
    rows = [f"where {dataset.filter}"] * bool(dataset.filter) + ["that are not hidden"] * bool(
        dataset.settled.visible_only
    )
    return f"{values}{origin} in {first} and {second}{by}{'; only rows ' * bool(rows)}{' and '.join(rows)}."


def preparation_sentences(dataset: Dataset) -> list[str]:
    """What was done to the cells before any test."""
    options, pools = dataset.settled, defaultdict(list)
    for old, new in dataset.new_names.items():
        pools[new].append(old)
    return [
        f"Only records where {dataset.filter} were included." * bool(dataset.filter),
        f"Values were measured from {dataset.reference}." * bool(dataset.reference),
        f"Time stamps were converted to {options.zone}." * (options.zone not in (None, AS_WRITTEN)),
        "Records with direction 0 at speed 0 were left out." * (options.calm == "skip"),
        *(f"{quoted(name)} pools {listed(old, 20)}." for name, old in pools.items() if len(old) > 1),
    ]


def settled_parts(comparison: Comparison) -> list[str]:
    """A short sentence for each thing that was settled."""
    study, design = comparison.study, comparison.study.design
    parts = _settled_cells(comparison.dataset)
    if design.thin:
        within = f" and {quoted(design.thin_by)}" if design.thin_by else ""
        undated = f"; {study.undated:,} with no date or time kept" if study.undated else ""
        parts.append(
            f"Thinned to {design.thin:g} minutes within each group{within}: "
            f"{counted(study.thinned_out, 'record')} left out{undated}."
        )
    elif design.thin == 0:
        parts.append("Not thinned.")
    if comparison.individuals:
        how = f"By {individual_columns(comparison)}" if design.individual else "Paired by row"
        parts.append(f"{how}." if study.leaves_pairing_open else f"{how}: {_individuals(comparison)}.")
    elif design.individual == () or design.paired is False:
        parts.append(INDEPENDENCE)
    if study.step:
        parts.append(f"Rounded to {study.step.label}.")
    elif design.round is not None:
        parts.append("Not rounded.")
    return parts


def _settled_cells(dataset: Dataset) -> list[str]:
    options, is_time = dataset.settled, dataset.scale.unit == "hours"
    said = {
        "Hidden rows included.": options.visible_only is False,
        "Times as written.": options.zone == AS_WRITTEN,
        f"Times converted to {options.zone}.": options.zone not in (None, AS_WRITTEN),
        "Times past 24:00 read as the next morning."
        if is_time
        else "Values off the circle wrap round.": options.wrap,
        f"{'Times past 24:00' if is_time else 'Values off the circle'} skipped.": options.wrap is False,
        f"Direction 0 at speed 0 {'left out' if options.calm == 'skip' else 'kept'}.": options.calm,
        f"Taken as no data: {', '.join(options.missing)}.": options.missing,
    }
    return [sentence for sentence, holds in said.items() if holds]


def design_line(comparison: Comparison) -> str:
    """What was settled, and the assumption that holds where nothing was."""
    assumed = [] if comparison.individuals or comparison.doubts else [INDEPENDENCE]
    return " ".join(dict.fromkeys(settled_parts(comparison) + assumed))


def _individuals(comparison: Comparison) -> str:
    blocks, pairs = comparison.blocks, comparison.sets.pairs if comparison.sets else 0
    noun = comparison.noun
    first, second = comparison.individuals or (blocks.n1, blocks.n2)
    if pairs == first == second:
        who = f"the same {pairs:,} {noun}s in both samples"
    elif pairs:
        who = f"{first:,} and {second:,} {noun}s, {pairs:,} of them in both samples"
    else:
        who = f"{first:,} and {second:,} different {noun}s"
    return (
        who
        if (first, second) == (blocks.n1, blocks.n2)
        else f"{who}, with {blocks.n1:,} and {blocks.n2:,} records"
    )


def methods_sentences(comparison: Comparison) -> list[str]:
    study, design, sets = comparison.study, comparison.study.design, comparison.sets
    found, noun = [], comparison.noun
    if design.thin:
        within = f" and {quoted(design.thin_by)}" if design.thin_by else ""
        undated = f" and kept {study.undated:,} that had no date or time" if study.undated else ""
        found.append(
            f"Within each group{within}, a record was kept only if it came at least {design.thin:g} minutes "
            f"after the last one kept, which left out {counted(study.thinned_out, 'record')}{undated}."
        )
    if study.step:
        coin = (
            ""
            if comparison.scale.unit == "date"
            else ", with values exactly halfway going up or down at random"
        )
        found.append(f"Both samples were rounded to steps of {study.step.label}{coin}.")
    if sets:
        unit = (
            f"{noun.capitalize()}s were identified by {individual_columns(comparison)}"
            if design.individual
            else "The samples were paired"
        )
        swapped = f"swapped between the samples for the {sets.pairs:,} {noun}s in both"
        moves = "shuffled between the samples" if not sets.pairs else swapped
        if sets.pairs and len(sets) > 2 * sets.pairs:
            moves += ", or else shuffled"
        found.append(
            f"{unit}. Each {noun}’s records in a sample were kept together and {moves}. The runs "
            "were taken relative to the number expected for the resulting sample sizes. Sample means rest "
            f"on one mean per {noun}."
        )
    elif comparison.individuals:
        found.append(f"Each {noun} gave one record.")
    elif design.individual == ():
        found.append("All records were treated as independent.")
    return found
