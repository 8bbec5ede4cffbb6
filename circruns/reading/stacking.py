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
MOST_NAMED = 3
COMPARED_ROWS, FEWEST_ROWS, NEARLY_ALL = 200, 6, 0.8


def is_one_layout(first: Table, second: Table) -> bool:
    """Do both hold records of one kind? A table of stations shares only a key with its records."""
    if set(map(fold, first.columns)) == set(map(fold, second.columns)):
        return True
    shared = [
        (own, second.profiles[name]) for own in first.profiles.values() if (name := second.find(own.name))
    ]
    if any(_is_key(own, other, first, second) or _is_key(other, own, second, first) for own, other in shared):
        return False
    if len(shared) > MOSTLY * max(len(first.columns), len(second.columns)):
        return True
    return _has_values_of(first, second) and _has_values_of(second, first)


def _is_key(listing: Profile, recurring: Profile, described: Table, records: Table) -> bool:
    """One table lists each station or day once, and says more about it. The other repeats them."""
    may_name = is_id(listing) or value_score(listing) < POSSIBLE or listing.kind == "date"
    says_more = not all(map(records.find, described.columns))
    is_listed = 2 * len(set(recurring.cells) & set(listing.cells)) > recurring.distinct
    return may_name and says_more and is_listed and not listing.repeats and recurring.repeats


def _has_values_of(table: Table, other: Table) -> bool:
    return any(table.find(column.name) for column in rank_values(list(other.profiles.values()), None)[:1])


def stack(tables: Mapping[str, Table]) -> Table:
    """Columns are matched by name, whatever their order or case. A table that is a stack keeps its parts."""
    header: dict[str, str] = {}
    matched = {name: _matched(table, header) for name, table in tables.items()}
    limits.check_area(sum(len(table.rows) for table in tables.values()), len(header))
    columns = {}
    for column in header:
        pieces = [
            table.columns[matched[name][column]] if column in matched[name] else _blanks(len(table.rows))
            for name, table in tables.items()
        ]
        columns[column] = pa.concat_arrays(pieces)

    parts, part_of, originals = list[StackedPart](), [], _originals(tables, matched)
    for name, table in tables.items():
        part_of.append(len(parts) + (np.zeros_like(table.rows) if table.part_of is None else table.part_of))
        parts += _parts(name, table, matched[name], originals.get(name, ""))
    return Table(
        columns=columns,
        rows=np.concatenate([table.rows for table in tables.values()]),
        header_row=parts[0].header_row,
        overlong=np.concatenate([table.overlong for table in tables.values()]),
        hidden=np.concatenate([table.hidden for table in tables.values()]),
        notes=_notes(tables, matched, originals),
        parts=tuple(parts),
        part_of=np.concatenate(part_of),
    )


def _blanks(count: int) -> Texts:
    return pick(texts([""]), np.zeros(count, dtype=np.int64))


def _matched(table: Table, header: dict[str, str]) -> dict[str, str]:
    """The table's own name for each column of the `header` that it has. Its other columns join the header."""
    by_fold = {folded: name for name, folded in header.items() if name not in table.columns}
    own = {}
    for name in table.columns:
        column = name if name in header else by_fold.pop(fold(name), name)
        header.setdefault(column, fold(column))
        own[column] = name
    return own


def _originals(tables: Mapping[str, Table], matched: dict[str, dict[str, str]]) -> dict[str, str]:
    """For each table that begins with much the same rows as an earlier one, that one's name."""
    common = [
        column for column in next(iter(matched.values())) if all(column in own for own in matched.values())
    ]
    first_in: dict[tuple[str, ...], str] = {}
    found = {}
    for name, table in tables.items():
        cells = (table.columns[matched[name][column]][:COMPARED_ROWS].to_pylist() for column in common)
        rows = list(zip(*cells, strict=True))
        owners = Counter(first_in.setdefault(row, name) for row in set(rows))
        is_telling = len(set(rows)) >= max(FEWEST_ROWS, NEARLY_ALL * len(rows))  # unlike a few classes
        for earlier, shared in owners.items():
            if earlier != name and is_telling and shared >= NEARLY_ALL * len(rows):
                found[name] = earlier
    return found


def _parts(name: str, table: Table, columns: dict[str, str], repeats: str) -> list[StackedPart]:
    if not table.parts:
        return [StackedPart(name, columns, table.header_row, repeats)]
    return [
        StackedPart(
            f"{name}: {part.name}",
            {column: part.columns[own] for column, own in columns.items() if own in part.columns},
            part.header_row,
        )
        for part in table.parts
    ]


def _notes(
    tables: Mapping[str, Table], matched: dict[str, dict[str, str]], originals: dict[str, str]
) -> Notes:
    def named(said: dict[str, list[str]]) -> list[str]:
        """Each note once, with the tables that it is about unless those are all."""
        about: dict[str, list[str]] = {}
        for name, notes in said.items():
            for note in dict.fromkeys(notes):
                about.setdefault(note, []).append(name)
        return [
            note if len(names) == len(tables) else f"{listed(names, MOST_NAMED)}: {note}"
            for note, names in about.items()
        ]

    notes = Notes(
        guesses=named({name: table.notes.guesses for name, table in tables.items()}),
        facts=named({name: table.notes.facts for name, table in tables.items()}),
        methods=[sentence for table in tables.values() for sentence in table.notes.methods],
        suspect=next(filter(None, (table.notes.suspect for table in tables.values())), ""),
    )
    notes.guesses += [
        f"{quoted(copy)} has mostly the same rows as {quoted(original)}. If it is a version of that, leave "
        "one out, or each record counts twice."
        for copy, original in islice(originals.items(), MOST_NAMED)
    ]
    missed_by: dict[tuple[str, ...], list[str]] = {}
    for column in dict.fromkeys(column for own in matched.values() for column in own):
        if lacking := tuple(name for name, own in matched.items() if column not in own):
            missed_by.setdefault(lacking, []).append(column)
    for lacking, columns in missed_by.items():
        verb = "is" if len(columns) == 1 else "are"
        notes.guesses.append(
            f"{listed(columns, MOST_NAMED)} {verb} missing from {listed(list(lacking), MOST_NAMED)}, and so "
            "blank in those rows."
        )
    return notes


def with_labels(stacked: Table, name: str, labels: list[str], tables: Iterable[Table]) -> Table:
    """In a new first column, one for each of the `tables` that were stacked."""
    label_of = np.repeat(np.arange(len(labels)), [len(table.rows) for table in tables])
    return replace(stacked, columns={name: pick(texts(labels), label_of)} | stacked.columns)


def check_every_part_has(table: Table, roles: Roles) -> None:
    """The values and the counts. Else a whole file would drop out, though it may only call them otherwise."""
    if not table.parts:
        return
    own = [column for column in table.profiles.values() if column.name not in table.added]
    if table.lacking(roles.values):
        ranked = [
            p for p in rank_values(own, None) if value_score(p) >= POSSIBLE and not table.lacking(p.name)
        ]
        raise _missing(table, own, "values", roles.values, {p.name: p.name for p in ranked[:MOST_NAMED]})
    if table.lacking(roles.count):
        raise _missing(table, own, "count", roles.count, {NO_COLUMN: "Count each row once"})


def _missing(
    table: Table, columns: list[Profile], option: str, name: str, answers: dict[str, str]
) -> Question:
    lacking, mendings = table.lacking(name), {}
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
    """Files that were made apart may write dates differently. `order` is that which all of them allow."""
    open_in = []
    for part, span in table.parts_with_spans:
        try:
            settle_order(date_texts([table.columns[name][span] for name in columns]), Notes())
        except Question:
            open_in.append(part.name)
    if open_in:
        notes.guesses.append(
            f"The dates of {listed(open_in, MOST_NAMED)} could have the day or the month first. They were "
            f"read {DATE_ORDERS[order].lower()}, as the others require. Check that they were written so."
        )
