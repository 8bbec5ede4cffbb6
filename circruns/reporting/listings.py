"""Results as rows of text, for the page, the report and CSV files."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict

from circruns.analysis.comparison import Companion, Comparison, Settings
from circruns.analysis.pairs import AllPairs
from circruns.figures.runs import Runs
from circruns.reporting.numbers import how_obtained, p_statement, p_value, probability, runs_range
from circruns.stats.pvalues import PValue, is_significant
from circruns.stats.summary import Summary
from circruns.units import Scale

Row = dict[str, object]
NONE = "none"
PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")


def describe_sample(summary: Summary, scale: Scale) -> dict[str, str]:
    mean, margin, spread = summary.mean, summary.margin, summary.standard_deviation
    if mean is None or margin is None:
        interval = f"{NONE}: {summary.no_interval}"
    else:
        interval = " to ".join(scale.position((mean + side * margin) % 1) for side in (-1, 1))
        interval += ", if one peak"
    return {
        "n": f"{summary.n:,}",
        f"Mean {scale.noun}": f"{NONE}: evenly balanced" if mean is None else scale.position(mean),
        "95% interval of the mean": interval,
        "Mean resultant length": f"{summary.resultant_length:.3f}",
        "Circular standard deviation": NONE if spread is None else scale.span(spread),
        "Median": f"{NONE}: not unique" if summary.median is None else scale.position(summary.median),
        "Rayleigh test": f"z = {summary.rayleigh_z:,.2f}, {p_statement(summary.rayleigh)}",
    }


def summary_table(comparison: Comparison) -> list[list[str]]:
    first, second = (describe_sample(summary, comparison.scale) for summary in comparison.summaries)
    return [["", *comparison.names], *([name, first[name], second[name]] for name in first)]


def companion_table(companions: list[Companion]) -> list[list[str]]:
    rows = [["Test", "Detects", "Statistic", "p", "Remarks"]]
    for test in companions:
        if test.result is None:
            rows.append([test.name, test.detects, "", "", test.remark])
        else:
            value = test.result.statistic
            statistic = f"{test.symbol} = {f'{value:.4g}' if value < 1000 else f'{value:,.1f}'}"
            remarks = f"{how_obtained(test.result).capitalize()}. {test.remark}".strip()
            rows.append([test.name, test.detects, statistic, p_value(test.result), remarks])
    return rows


def run_rows(runs: Runs, names: tuple[str, str], scale: Scale, most: int | None = None) -> Iterable[Row]:
    for run in range(len(runs))[:most]:
        start, end = runs.ends(run, scale)
        sample = names[runs.sample(run)]
        yield {
            "Run": run + 1,
            "Sample": sample,
            "Observations": int(runs.sizes[run]),
            "From": start,
            "To": end,
        }


def pair_rows(found: AllPairs, level: float) -> list[Row]:
    return [
        {
            "First": pair.names[0],
            "Second": pair.names[1],
            "Sizes": f"{pair.runs.n1:,} and {pair.runs.n2:,}",
            "Runs": runs_range(pair.runs),
            "p": p_value(pair.runs),
            "Holm-adjusted p": p_value(pair.adjusted),
            "Verdict": "differ" if is_significant(pair.adjusted.pvalue, level) else "no evidence",
        }
        for pair in found.pairs
    ]


def data_rows(comparison: Comparison, most: int) -> list[Row]:
    """The first `most` rows of each sample, as written and as understood."""
    dataset, scale = comparison.dataset, comparison.scale
    has_counts = bool(dataset.roles.count) or dataset.roles.layout == "counts"
    return [
        {"Row": row, "Sample": name, "Written": text, "Read as": scale.position(position / scale.period % 1)}
        | ({"Count": count} if has_counts else {})
        for name in comparison.names
        for row, text, position, count in dataset.observations(name, most)
    ]


def skipped_rows(comparison: Comparison, most: int | None = None) -> list[Row]:
    skipped = comparison.dataset.skipped(comparison.names, most)
    return [{name.capitalize(): value for name, value in asdict(cell).items()} for cell in skipped]


def result_rows(comparison: Comparison, settings: Settings) -> list[Row]:
    result = comparison.runs(settings)
    sections: dict[str, Mapping[str, object]] = {
        "Settings": {
            "unit": comparison.scale.label,
            "level": settings.level,
            "filter": comparison.dataset.filter or NONE,
        },
        "Runs test": vars(result) | _written_p(result),
    }
    for order, name, summary in zip(("First", "Second"), comparison.names, comparison.summaries, strict=True):
        sections[f"{order} sample"] = {"name": name} | describe_sample(summary, comparison.scale)
    for test in comparison.companions(settings.chi_sectors):
        numbers = (
            {} if test.result is None else {"statistic": test.result.statistic} | _written_p(test.result)
        )
        sections[test.name] = numbers | ({"remark": test.remark} if test.remark else {})
    for bound in ("min", "max"):
        sections["Runs test"] = {
            **sections["Runs test"],
            f"pvalue_{bound}": probability(getattr(result, f"log10_pvalue_{bound}"), 10),
        }
    return [
        {"Section": section, "Quantity": quantity, "Value": value}
        for section, values in sections.items()
        for quantity, value in values.items()
    ]


def _written_p(p: PValue) -> Row:
    return {"pvalue": probability(p.log10_pvalue, 10), "method": p.method, "upper_limit": p.upper_limit}


def as_csv(rows: Iterable[Row]) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    out = io.StringIO()
    # Text is always quoted, or a spreadsheet that splits at semicolons could find a formula inside it.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    for index, row in enumerate(rows):
        if index == 0:
            writer.writerow(row)
        writer.writerow(map(_defused, row.values()))
    return out.getvalue().encode("utf-8-sig")


def _defused(value: object) -> object:
    """An apostrophe in front keeps a spreadsheet from taking text as a formula."""
    if not isinstance(value, str) or PLAIN_NUMBER.fullmatch(value):
        return value
    return re.sub(r"(^|[;\t\r\n])(?=\s*[=+\-@＝＋－＠])", r"\1'", value)
