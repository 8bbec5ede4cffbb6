"""Tables of one layout, put one under the other."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa

from circruns.errors import Question
from circruns.reading.files import limits
from circruns.reading.layout.edits import address
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import StackedPart, Table
from circruns.reading.notations.dates import settle_order
from circruns.reading.notations.kinds import family
from circruns.reading.notes import Notes
from circruns.reading.positions.notation import date_texts
from circruns.reading.roles.roles import Roles
from circruns.reading.roles.value_columns import POSSIBLE, is_id, rank_values, value_score
from circruns.reading.texts import Texts, fold, pick, texts
from circruns.recipe import DATE_ORDERS, NO_COLUMN
from circruns.wording import listed, quoted

MOSTLY = 2 / 3  # of the columns
MOST_NAMED = 3  # in a sentence
# To tell that a table is a version of another:
COMPARED_ROWS = 200
FEWEST_ROWS = 6
NEARLY_ALL = 0.8

OwnNames = dict[str, str]  # one table's own name for each of the stack's columns that it has


def stack(tables: Mapping[str, Table]) -> Table:
    """Put the tables under each other. Columns are matched by name, whatever their order or case."""
    header, own_names = _matched_columns(tables)
    limits.check_area(sum(len(table.rows) for table in tables.values()), len(header))
    columns = {
        column: pa.concat_arrays(
            [_cells(table, own_names[name].get(column)) for name, table in tables.items()]
        )
        for column in header
    }
    originals = _originals(tables, own_names)
    parts: list[StackedPart] = []
    part_of = []
    for name, table in tables.items():
        inner_part_of = np.zeros_like(table.rows) if table.part_of is None else table.part_of
        part_of.append(len(parts) + inner_part_of)
        parts += _parts(name, table, own_names[name], repeats=originals.get(name, ""))
    notes = _merged_notes(tables)
    notes.guesses += _notes_on_versions(originals) + _notes_on_missing_columns(header, own_names)
    return Table(
        columns=columns,
        rows=np.concatenate([table.rows for table in tables.values()]),
        header_row=parts[0].header_row,
        overlong=np.concatenate([table.overlong for table in tables.values()]),
        hidden=np.concatenate([table.hidden for table in tables.values()]),
        notes=notes,
        parts=tuple(parts),
        part_of=np.concatenate(part_of),
    )


def with_labels(stacked: Table, name: str, labels: list[str], tables: Iterable[Table]) -> Table:
    """Add a first column that gives the rows of each of the stacked `tables` its label."""
    label_of = np.repeat(np.arange(len(labels)), [len(table.rows) for table in tables])
    return replace(stacked, columns={name: pick(texts(labels), label_of)} | stacked.columns)


def _matched_columns(tables: Mapping[str, Table]) -> tuple[list[str], dict[str, OwnNames]]:
    """Return the stack's header, spelt as the first table with each column does, and each table's names."""
    header: dict[str, str] = {}  # with each name's folded form
    own_names: dict[str, OwnNames] = {}
    for table_name, table in tables.items():
        # A column that the table spells exactly is not free for another spelling.
        free = {folded: column for column, folded in header.items() if column not in table.columns}
        own_names[table_name] = {}
        for name in table.columns:
            column = name if name in header else free.pop(fold(name), name)
            header.setdefault(column, fold(column))
            own_names[table_name][column] = name
    return list(header), own_names


def _cells(table: Table, name: str | None) -> Texts:
    """Return a table's column, or blanks if it has none."""
    if name is None:
        return pick(texts([""]), np.zeros(len(table.rows), dtype=np.int64))
    return table.columns[name]


def _originals(tables: Mapping[str, Table], own_names: dict[str, OwnNames]) -> dict[str, str]:
    """Return, for each table that begins with much the same rows as an earlier one, that one's name."""
    first, *others = own_names.values()
    common = [column for column in first if all(column in names for names in others)]
    first_table_with: dict[tuple[str, ...], str] = {}
    originals = {}
    for name, table in tables.items():
        columns = [table.columns[own_names[name][column]][:COMPARED_ROWS].to_pylist() for column in common]
        rows = list(zip(*columns, strict=True))
        different = set(rows)
        for row in different:
            first_table_with.setdefault(row, name)
        if len(different) < max(FEWEST_ROWS, NEARLY_ALL * len(rows)):
            continue  # a few classes recur in any table
        for earlier, shared in Counter(first_table_with[row] for row in different).items():
            if earlier != name and shared >= NEARLY_ALL * len(rows):
                originals[name] = earlier
    return originals


def _parts(name: str, table: Table, own_names: OwnNames, repeats: str) -> list[StackedPart]:
    """Return the table as one part, or its own parts if it is a stack already."""
    if not table.parts:
        return [StackedPart(name, columns=own_names, header_row=table.header_row, repeats=repeats)]
    return [
        StackedPart(
            f"{name}: {part.name}",
            columns={column: part.columns[own] for column, own in own_names.items() if own in part.columns},
            header_row=part.header_row,
        )
        for part in table.parts
    ]


def _merged_notes(tables: Mapping[str, Table]) -> Notes:
    return Notes(
        guesses=_each_once({name: table.notes.guesses for name, table in tables.items()}),
        facts=_each_once({name: table.notes.facts for name, table in tables.items()}),
        methods=[sentence for table in tables.values() for sentence in table.notes.methods],
        suspect=next((table.notes.suspect for table in tables.values() if table.notes.suspect), ""),
    )


def _each_once(notes_by_table: dict[str, list[str]]) -> list[str]:
    """Return each note once, after the names of the tables that it is about unless those are all."""
    tables_of_note: dict[str, list[str]] = {}
    for name, notes in notes_by_table.items():
        for note in dict.fromkeys(notes):
            tables_of_note.setdefault(note, []).append(name)
    return [
        note if len(names) == len(notes_by_table) else f"{listed(names, MOST_NAMED)}: {note}"
        for note, names in tables_of_note.items()
    ]


def _notes_on_versions(originals: dict[str, str]) -> list[str]:
    return [
        f"{quoted(copy)} has mostly the same rows as {quoted(original)}. If it is a version of that, leave "
        "one out, or each record counts twice."
        for copy, original in islice(originals.items(), MOST_NAMED)
    ]


def _notes_on_missing_columns(header: list[str], own_names: dict[str, OwnNames]) -> list[str]:
    """Return a note for each set of tables that lack the same columns."""
    missing_from: dict[tuple[str, ...], list[str]] = {}
    for column in header:
        if lacking := tuple(table for table, names in own_names.items() if column not in names):
            missing_from.setdefault(lacking, []).append(column)
    notes = []
    for lacking, columns in missing_from.items():
        verb = "is" if len(columns) == 1 else "are"
        notes.append(
            f"{listed(columns, MOST_NAMED)} {verb} missing from {listed(list(lacking), MOST_NAMED)}, and so "
            "blank in those rows."
        )
    return notes


# Which tables belong in one stack


def is_one_layout(first: Table, second: Table) -> bool:
    """Tell whether both hold records of one kind. A table of stations shares only a key with its records."""
    if {fold(name) for name in first.columns} == {fold(name) for name in second.columns}:
        return True
    shared = [
        (profile, second.profiles[name])
        for profile in first.profiles.values()
        if (name := second.find(profile.name))
    ]
    for in_first, in_second in shared:
        if _is_key(in_first, in_second) and _has_more_columns(first, than=second):
            return False
        if _is_key(in_second, in_first) and _has_more_columns(second, than=first):
            return False
    if len(shared) > MOSTLY * max(len(first.columns), len(second.columns)):
        return True
    return _has_values_of(first, second) and _has_values_of(second, first)


def _is_key(listing: Profile, recurring: Profile) -> bool:
    """Tell whether one column lists each station or day once, and the other repeats most of them."""
    if listing.repeats or not recurring.repeats:
        return False
    may_be_names = is_id(listing) or value_score(listing) < POSSIBLE or listing.kind == "date"
    return may_be_names and len(set(recurring.cells) & set(listing.cells)) > recurring.distinct / 2


def _has_more_columns(table: Table, than: Table) -> bool:
    return any(not than.find(name) for name in table.columns)


def _has_values_of(table: Table, other: Table) -> bool:
    """Tell whether the table has the column that most likely holds the other's values."""
    ranked = rank_values(list(other.profiles.values()), None)
    return bool(ranked and table.find(ranked[0].name))


# Checks of a stack, once its columns have roles


def check_every_part_has(table: Table, roles: Roles) -> None:
    """Raise a Question if a part lacks the values or the counts.

    Else a whole file would drop out, though it may only call them otherwise.
    """
    if not table.parts:
        return
    columns = [column for column in table.profiles.values() if column.name not in table.added]
    if table.lacking(roles.values):
        in_all_parts = [
            column.name
            for column in rank_values(columns, None)
            if value_score(column) >= POSSIBLE and not table.lacking(column.name)
        ]
        answers = {name: name for name in in_all_parts[:MOST_NAMED]}
        raise _missing_column(table, roles.values, columns, option="values", answers=answers)
    if table.lacking(roles.count):
        answers = {NO_COLUMN: "Count each row once"}
        raise _missing_column(table, roles.count, columns, option="count", answers=answers)


def _missing_column(
    table: Table, name: str, columns: list[Profile], *, option: str, answers: dict[str, str]
) -> Question:
    """Ask about a column that some parts lack, and offer to rename like `columns` that only they have."""
    lacking = table.lacking(name)
    mendings = {}
    for column in columns:
        having = [part for part in table.parts if column.name in part.columns]
        is_alike = family(column.kind) == family(table.profiles[name].kind)
        if having and is_alike and all(part in lacking and part.header_row for part in having):
            mendings[f"Take {quoted(column.name)} there for {quoted(name)}"] = tuple(
                address(part.name, part.header_row, part.columns[column.name]) + name for part in having
            )
    return Question(
        f"{quoted(name)} is missing from {listed([part.name for part in lacking], MOST_NAMED)}, so those "
        "rows could not be used. Choose a column that all have, give the columns one name, or leave those "
        "rows out.",
        option,
        answers,
        mendings=dict(islice(mendings.items(), MOST_NAMED)),
    )


def note_date_orders(table: Table, columns: tuple[str, ...], order: str, notes: Notes) -> None:
    """Warn of parts whose dates only the other parts put into this `order`, for files may differ in that."""
    unsettled = []
    for part, span in table.parts_with_spans:
        try:
            settle_order(date_texts([table.columns[name][span] for name in columns]), Notes())
        except Question:
            unsettled.append(part.name)
    if unsettled:
        notes.guesses.append(
            f"The dates of {listed(unsettled, MOST_NAMED)} could have the day or the month first. They were "
            f"read {DATE_ORDERS[order].lower()}, as the others require. Check that they were written so."
        )
