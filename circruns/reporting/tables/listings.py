"""Listings of the data themselves, for the page, the report and CSV files."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial

from circruns.analysis.findings.findings import Findings
from circruns.figures.ring.runs import Runs
from circruns.reading.texts import pick
from circruns.units import Scale

Row = dict[str, object]


def run_rows(runs: Runs, names: tuple[str, ...], scale: Scale, most: int | None = None) -> Iterable[Row]:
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


def data_rows(findings: Findings, most: int) -> list[Row]:
    """The first `most` rows of each sample, as written and as understood."""
    dataset = findings.dataset
    rows = []
    for name in findings.names:
        for number, text, value, count in dataset.observations(name, most):
            row: Row = {
                "Row": number,
                "Sample": name,
                "Written": text,
                "Read as": _read_as(findings.scale, value),
            }
            if dataset.has_counts:
                row["Count"] = count
            rows.append(row)
    return rows


def _read_as(scale: Scale, value: float) -> str:
    return scale.position(value / scale.period % 1)


def analysed_rows(findings: Findings) -> Iterable[Row]:
    """Each observation as the tests got it: filtered, converted, thinned and rounded."""
    study = findings.study
    scale = findings.scale
    table = findings.dataset.table
    design = study.design
    named = filter(None, [*(design.individual or ()), design.within, design.allow_for])
    columns = {name: study.dataset.table_with(name).columns[name] for name in named}
    written = cache(partial(_read_as, scale))
    for name, sample in zip(study.names, study.samples, strict=True):
        cells = (pick(column, sample.places).to_pylist() for column in columns.values())
        values = (sample.values % scale.period).round(9).tolist()
        for place, value, *more in zip(sample.places.tolist(), values, *cells, strict=True):
            own: Row = {
                "Row": int(table.rows[place]),
                "Sample": name,
                f"Value ({scale.steps})": value,
                "Read as": written(value),
            }
            headers = [f"{column} (column)" if column in own else column for column in columns]
            own.update(zip(headers, more, strict=True))
            if part := table.part_at(place):
                own["Row of"] = part.name
            yield own


def as_rows(table: list[list[str]]) -> list[Row]:
    return [dict(zip(table[0], row, strict=True)) for row in table[1:]]


def as_table(rows: Sequence[Mapping[str, object]]) -> list[list[str]]:
    """With a header, or empty if there are no rows."""
    if not rows:
        return []
    body = [[str(cell) for cell in row.values()] for row in rows]
    return [list(rows[0]), *body]


def skipped_rows(findings: Findings, most: int | None = None) -> list[Row]:
    skipped = findings.dataset.skipped(findings.names, most)
    return [{name.capitalize(): value for name, value in cell.fields.items()} for cell in skipped]
