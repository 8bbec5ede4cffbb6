"""Reading an entry stage by stage, so that a failure still leaves something to correct."""

from dataclasses import dataclass, replace

from circruns.analysis.comparison import Comparison
from circruns.analysis.design import Design
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.layout.table import Table
from circruns.reading.options import Notes, Options
from circruns.reading.reader import Source, choose_table, open_source, read_table
from circruns.reading.roles.casting import Roles, assign_roles
from circruns.ui.data.entry import Entry
from circruns.ui.memory import forget, remember

STAGES = ("source", "table", "roles", "dataset", "comparison", "runs", "circle", "charts", "pairs")


@dataclass
class Reading:
    """Each stage that was reached, and the error that stopped the next.

    A design that cannot be applied is a `design_error`, and `comparison` then stands without it.
    """

    entry: Entry
    source: Source | None = None
    sheet: str = ""
    table: Table | None = None
    roles: Roles | None = None
    dataset: Dataset | None = None
    comparison: Comparison | None = None
    error: InputError | None = None
    design_error: InputError | None = None

    @property
    def is_settled(self) -> bool:
        return self.comparison is not None and not (self.design_error or self.comparison.doubts)


def read_entry(entry: Entry) -> Reading:
    reading = Reading(entry)
    try:
        _advance(reading, entry.choices.options)
    except InputError as error:
        reading.error = error
    return reading


def _advance(reading: Reading, chosen: Options) -> None:
    # Choosing two other groups changes nothing about how the file is read.
    options = chosen if reading.entry.fixed_layout else replace(chosen, samples=None)
    data = reading.entry.data

    def open_afresh() -> Source:
        forget(*STAGES[1:])
        return open_source(data, options)

    decoding = data, options.encoding, options.decimal, options.header_row is None, options.layout
    reading.source = source = remember("source", decoding, open_afresh, "Opening the data…")
    placing = Options(sheet=options.sheet, header_row=options.header_row, layout=options.layout)
    reading.sheet, reading.table = sheet, table = remember(
        "table",
        placing,
        lambda: choose_table(source, placing),
        "Finding the table…",
    )
    roles = remember("roles", (table, options), lambda: assign_roles(table, options, Notes()))
    if roles.layout != "long" and not set(chosen.samples or ()) <= set(roles.sample_columns):
        options = replace(chosen, layout=roles.layout)
    reading.roles = roles
    reading.dataset = dataset = remember(
        "dataset", (table, options), lambda: read_table(sheet, table, options), "Reading the values…"
    )

    def compare(design: Design) -> Comparison:
        key = dataset, chosen.samples, design
        return remember("comparison", key, lambda: Comparison(dataset, chosen.samples, design), keep=2)

    try:
        reading.comparison = compare(reading.entry.choices.design)
    except InputError as error:
        reading.comparison, reading.design_error = compare(Design()), error
