"""Which columns hold the values, the groups and the counts."""

import re
from dataclasses import dataclass, replace

import numpy as np

from circruns.errors import InputError
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import CIRCULAR
from circruns.reading.options import LAYOUTS, NO_COLUMN, Notes, Options
from circruns.reading.roles.count_columns import count_column, has_counts_per_sample, possible_counts
from circruns.reading.roles.scoring import (
    CLEAR_GROUPS,
    CLEAR_VALUES,
    could_be_sample,
    group_score,
    value_score,
)
from circruns.reading.texts import fold
from circruns.wording import listed, quoted

NEED_TWO = "The test needs two samples: a column that names each row's group, or a column for each sample."
FINER = {"hour": "minute", "time": "minute", "degrees": "minute", "month": "day"}


@dataclass(frozen=True)
class Roles:
    """`finer` holds the minutes to go with hours or degrees, or the days to go with months."""

    layout: str
    values: str = NO_COLUMN
    finer: str = NO_COLUMN
    group: str = NO_COLUMN
    count: str = NO_COLUMN
    sample_columns: tuple[str, ...] = ()

    @property
    def value_columns(self) -> tuple[str, ...]:
        return self.sample_columns if self.layout == "wide" else (self.values,)


def assign_roles(table: Table, options: Options, notes: Notes) -> Roles:
    if table.is_lists:
        return Roles("wide", sample_columns=tuple(table.columns))
    return _Casting(table, options, notes).roles()


class _Casting:
    """What the user gave is taken as it is; the best of the other columns fill the remaining roles."""

    def __init__(self, table: Table, options: Options, notes: Notes) -> None:
        self.table, self.options, self.notes = table, options, notes
        asked = {role: getattr(options, role) for role in ("values", "group", "count", "finer")}
        self.given = {role: table.require(name) for role, name in asked.items() if name}
        if len(set(self.given.values())) < len(self.given):
            raise InputError("One column was chosen for two purposes. Choose a different column for each.")
        self.named = [found for name in options.samples or () if (found := table.find(name))]
        self.group = self.given.get("group") or self._column_with_the_samples()
        self.free = [
            p for name, p in table.profiles.items() if name not in {*self.given.values(), self.group}
        ]
        self.ranked = sorted(filter(value_score, self.free), key=value_score, reverse=True)
        self.values = self._values()
        self.finer = self._finer()
        self.others = [p for p in self.free if p.name not in (self.values.name, self.finer)]
        # A column that the user named as the values has no second sample beside it.
        beside = replace(self.values, meaning="value") if "values" in self.given else self.values
        scores = {p.name: score for p in self.others if (score := group_score(p, beside))}
        self.groups = dict(sorted(scores.items(), key=lambda item: -item[1]))

    def roles(self) -> Roles:
        layout = self.options.layout or self._layout()
        return {"long": self._long, "wide": self._wide, "counts": self._counts}[layout]()

    def _column_with_the_samples(self) -> str | None:
        if not self.options.samples or len(self.named) == 2:
            return None
        wanted = set(map(fold, self.options.samples))
        for column in sorted(self.table.profiles.values(), key=lambda p: -group_score(p, None)):
            if wanted <= set(map(fold, self.table.columns[column.name].unique()[:10_000].to_pylist())):
                return column.name
        return None

    def _values(self) -> Profile:
        if "values" in self.given:
            return self.table.profiles[self.given["values"]]
        if self.named or (self.ranked and value_score(self.ranked[0]) >= 1):
            return (self.ranked or self.free or [*self.table.profiles.values()])[0]
        # Row numbers must not stand in for a column that is written in a way we cannot read.
        unread = [
            p
            for p in self.free
            if p.kind == "text" and p.distinct > 2 and re.search(r"\d", "".join(p.cells[:1]))
        ]
        if unread := [p for p in unread if p.meaning not in ("id", "group", "category")]:
            raise InputError(
                f"No column holds readable angles, times or dates. {quoted(unread[-1].name)} has entries "
                f"such as {quoted(unread[-1].cells[0])}. Write them like 245, 06:30 or 2024-05-31, or "
                "choose the column of values yourself."
            )
        if not self.ranked:
            raise InputError(
                "No column holds angles, times or dates. The columns are "
                f"{listed(list(self.table.columns))}. Check that this is the right file or sheet, or "
                "choose the column of values yourself."
            )
        return max(self.ranked, key=lambda p: (not p.is_row_number, p.distinct))

    def _finer(self) -> str:
        if self.options.finer is not None:
            return self.given.get("finer", NO_COLUMN)
        if not (self.values.is_whole or self.values.kind == "month") or self.options.unit == "month":
            return NO_COLUMN
        place = {name: index for index, name in enumerate(self.table.columns)}
        wanted = FINER.get(self.values.meaning)
        candidates = [p.name for p in self.free if p.meaning == wanted and p.kind == "number"]
        return min(
            candidates, key=lambda name: abs(place[name] - place[self.values.name] - 0.5), default=NO_COLUMN
        )

    def _layout(self) -> str:
        if self.group or "count" in self.given:
            return "long"
        counts = [p for p in possible_counts(self.others) if p.meaning not in (*CIRCULAR, "other")]
        if len(self.named) == 2:
            counts = [p for p in self.others if p.name in self.named]
        grouped = len(self.named) < 2 and max(self.groups.values(), default=0) > CLEAR_GROUPS
        if not grouped and has_counts_per_sample(self.values, counts, values_given="values" in self.given):
            return "counts"
        if len(self.named) == 2:
            return "wide"
        if "values" in self.given or any(self.table.profiles[name].distinct > 1 for name in self.groups):
            return "long"
        return "wide" if len(self._sample_columns()) > 1 else "long"

    def _long(self) -> Roles:
        name, guesses = self.values.name, self.notes.guesses
        group = self.group or next(iter(self.groups), None)
        if group is None:
            raise InputError(f"Only one sample was found, in {quoted(name)}. {NEED_TWO}")
        rivals = [other for other, score in self.groups.items() if other != group and score > CLEAR_GROUPS]
        if rivals and not self.group:
            guesses.append(
                f"The groups were taken from {quoted(group)}; {listed(rivals, 3)} could also serve."
            )
        count = self.given.get("count", NO_COLUMN)
        if self.options.count is None:
            count = count_column(self.table, [key for key in (group, name, self.finer) if key], self.notes)
        if "values" not in self.given:
            score = value_score(self.values)
            near = CLEAR_VALUES + 1 if score > 6 else 1.6 if score >= CLEAR_VALUES else 1
            rivals = [p.name for p in self.ranked if value_score(p) >= near]
            if rivals := [other for other in rivals if other not in (name, group, count, self.finer)]:
                guesses.append(
                    f"The values were taken from {quoted(name)}; {listed(rivals, 3)} could also serve."
                )
            elif score < 1:
                guesses.append(f"The values were taken from {quoted(name)}, which may not be circular data.")
        return Roles("long", name, self.finer, group, count)

    def _sample_columns(self) -> list[Profile]:
        """The largest set of columns that are alike, in the order of the table."""
        leads = [self.table.profiles[name] for name in self.named] or [
            *self.ranked[:1],
            *(p for p in self.ranked[1:5] if value_score(p) >= 1),
        ]
        columns = [p for p in self.table.profiles.values() if p in self.ranked or p.name in self.named]
        sets = [
            [p for p in columns if p is lead or p.name in self.named or could_be_sample(p, lead)]
            for lead in leads
        ]
        # Two named columns of numbers and nothing else are two samples, even if one happens to count up.
        is_pair = len(columns) == len(self.table.columns) == 2 and all(
            p.kind == "number" and not p.meaning and not p.name.startswith("Column ") for p in columns
        )
        chosen = next((found for found in sets if len(found) > 1), columns if is_pair else [])
        ascending = [bool(p.is_whole and p.size > 5 and (np.diff(p.numbers) > 0).all()) for p in chosen]
        is_numbering = len(chosen) > 2 and ascending[0] and not any(ascending[1:])
        return chosen[1:] if is_numbering and chosen[0].name not in self.named else chosen

    def _wide(self) -> Roles:
        chosen = self._sample_columns()
        if len(chosen) < 2:
            raise InputError(f"Only one column of values was found. {NEED_TWO}")
        names = tuple(p.name for p in chosen)
        if not self.options.samples:
            if odd := [p.name for p in chosen if p.meaning == "other"]:
                self.notes.guesses.append(
                    f"{listed(odd, 4)} counted as a sample, but may measure something else."
                )
            if left_out := [name for name in self.table.columns if name not in names]:
                self.notes.guesses.append(f"Each column was read as a sample, except {listed(left_out, 4)}.")
        return Roles("wide", sample_columns=names)

    def _counts(self) -> Roles:
        counts = possible_counts(self.others)
        names = tuple(p.name for p in self.others if p in counts or p.name in self.named)
        if len(names) < 2:
            raise InputError(
                f"“{LAYOUTS['counts']}” needs two columns of counts beside the values. Choose another layout."
            )
        if self.options.layout is None:
            self.notes.guesses.append(
                f"{listed(list(names), 4)} were read as counts for each {quoted(self.values.name)}."
            )
        return Roles("counts", self.values.name, self.finer, sample_columns=names)
