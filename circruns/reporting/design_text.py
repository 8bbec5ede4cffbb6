"""What was done about individuals, bursts and rounding: in a line, and for a methods section."""

from circruns.analysis.comparison import Comparison
from circruns.reporting.sentences import INDEPENDENCE
from circruns.wording import counted, quoted


def individual_columns(comparison: Comparison) -> str:
    return " and ".join(map(quoted, comparison.study.design.individual or ()))


def settled_parts(comparison: Comparison) -> list[str]:
    """A short sentence for each thing that was settled."""
    study, design = comparison.study, comparison.study.design
    parts = []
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
