"""Which columns hold the values, the groups and the counts."""

from dataclasses import dataclass, replace

import numpy as np

from circruns.errors import InputError, Question
from circruns.reading.cells import family
from circruns.reading.grid import distinct, fold, pick, spread
from circruns.reading.options import LAYOUTS, NO_COLUMN, Notes, Options, listed, quoted
from circruns.reading.profile import Profile
from circruns.reading.table import SHEET_COLUMN, Table
from circruns.reading.vocabulary import CIRCULAR, SUMMARY_ROWS

NOT_VALUES = ("other", "id", "year", "count", "minute", "second", "group", "category")
HEADER_SCORES = {
    "radians": 6,
    "degrees": 6,
    "angle": 6,
    "value": 5,
    "time": 4,
    "hour": 4,
    "stamp": 4,
    "doy": 4,
}
KIND_SCORES = {"degrees": 6, "radians": 6, "clock": 3.5, "stamp": 3.5, "compass": 3}
WORD_KINDS = ("compass", "month", "weekday")  # values that also serve as names of groups
CLEAR_VALUES = 3  # a score that takes a telling header, or cells that name their own unit
NEED_TWO = "The test needs two samples: a column that names each row's group, or a column for each sample."


@dataclass(frozen=True)
class Roles:
    """`finer` holds the minutes to go with hours, or the days to go with months."""

    layout: str
    values: str = NO_COLUMN
    finer: str = NO_COLUMN
    group: str = NO_COLUMN
    count: str = NO_COLUMN
    sample_columns: tuple[str, ...] = ()

    @property
    def value_columns(self) -> tuple[str, ...]:
        return self.sample_columns if self.layout == "wide" else (self.values,)


def value_score(column: Profile) -> float:
    """How likely it is that a column holds the circular values: 0 if it cannot, 1 or more if it well may."""
    if column.kind == "text":
        return 0
    by_header = HEADER_SCORES.get(column.meaning, 2 * (column.meaning in CIRCULAR))
    if column.kind == "number":
        if not by_header and (column.meaning in NOT_VALUES or _is_row_number(column)):
            return 0.1
        by_cells = 0.5 * bool(len(column.numbers) and 90 < np.abs(column.numbers).max() <= 360)
    else:
        two_words = column.kind in WORD_KINDS and column.distinct <= 2 and column.repeats
        is_label = two_words or column.meaning in ("group", "category")
        by_cells = 0 if is_label else KIND_SCORES.get(column.kind, 2)
    # Among equals, the column that is fuller and varies more is more likely the measurement.
    variety = min(column.distinct, 20) / 20 - 2 * (column.distinct <= 2 and column.repeats)
    return 1 + max(max(by_header, by_cells) + variety - 2 * max(0.7 - column.filled_share, 0), 0)


def _is_row_number(column: Profile) -> bool:
    rising = len(column.numbers) > 500 and column.is_whole and bool((np.diff(column.numbers) > 0).all())
    return (column.is_counter and column.numbers[0] <= 1) or (rising and column.numbers[-1] > 400)


def _group_score(column: Profile, values: Profile | None) -> float:
    """How likely it is that a column names the groups of `values`; above 2 if it plainly could."""
    is_clear = values is None or values.meaning in (*CIRCULAR, "value") or values.kind != "number"
    named = {"group": 4, "category": 3}.get(column.meaning, 0) + (column.name == SHEET_COLUMN)
    if not column.repeats and not (column.size == 2 and (named or (is_clear and column.kind == "text"))):
        return 0
    if column.kind != "text":
        if values and family(column.kind) == family(values.kind) and _is_second_sample(column, values):
            return 0
        if column.meaning == "year" and column.distinct > 1:
            return 1
        if not named:
            few = 2 <= column.distinct <= min(column.size / 2, 12)
            codes = column.is_whole and column.meaning not in ("count", "minute", "second", "other")
            is_word = column.kind in WORD_KINDS
            return 0.5 + 0.2 / column.distinct if few and (codes or is_word) else 0
    if column.distinct == 1:
        return 0.2
    scattered = column.distinct > column.size / 2
    return 2 + named + 2 / column.distinct - 2 * (column.meaning == "id") - 1.5 * scattered


def _is_second_sample(column: Profile, values: Profile) -> bool:
    """Is a column of the values' own kind another sample, rather than labels such as 1 and 2?"""
    if values.meaning in (*CIRCULAR, "value"):
        return column.meaning == values.meaning
    looks_coded = column.is_whole and column.numbers.max(initial=0) <= column.distinct <= 9
    is_short = column.filled_share < 0.9 * values.filled_share
    return is_short or not (looks_coded or column.meaning == "year")


def assign_roles(table: Table, options: Options, notes: Notes) -> Roles:
    if table.is_lists:
        return Roles("wide", sample_columns=tuple(table.columns))
    given = {
        role: table.require(name)
        for role in ("values", "group", "count", "finer")
        if (name := getattr(options, role))
    }
    if len(set(given.values())) < len(given):
        raise InputError("One column was chosen for two purposes. Choose a different column for each.")
    named = [found for name in options.samples or () if (found := table.find(name))]
    group = given.get("group") or (None if len(named) == 2 else _column_with_labels(table, options.samples))
    free = [p for name, p in table.profiles.items() if name not in {*given.values(), group}]
    ranked = sorted((p for p in free if value_score(p) > 0), key=value_score, reverse=True)
    if "values" not in given and not ranked:
        raise InputError(
            f"No column holds angles, times or dates. The columns are {listed(list(table.columns))}. "
            "Check that this is the right file or sheet, or choose the column of values yourself."
        )
    values = table.profiles[given["values"]] if "values" in given else ranked[0]
    finer = _finer_column(table, values, options)
    others = [p for p in free if p.name not in (values.name, finer)]
    # A column that the user named as the values has no second sample beside it.
    beside = replace(values, meaning="value") if "values" in given else values
    groups = sorted((p for p in others if _group_score(p, beside)), key=lambda p: -_group_score(p, beside))

    layout = options.layout or _layout(values, others, groups, named, given, group)
    if layout == "wide":
        return _wide(table, ranked, named, options, notes)
    if layout == "counts":
        return _counts(Roles("counts", values.name, finer), others, named, options, notes)
    if group is None:
        if not groups:
            raise InputError(f"Only one sample was found, in {quoted(values.name)}. {NEED_TWO}")
        group = groups[0].name
        if rivals := [p.name for p in groups[1:] if _group_score(p, beside) > 2]:
            notes.guesses.append(
                f"The groups were taken from {quoted(group)}; {listed(rivals, 3)} could also serve."
            )
    near = max(value_score(values) - 2, min(value_score(values) - 1, CLEAR_VALUES), 1)
    rivals = [p.name for p in others if p.name != group and value_score(p) >= near]
    if rivals and "values" not in given:
        notes.guesses.append(
            f"The values were taken from {quoted(values.name)}; {listed(rivals, 3)} could also serve."
        )
    roles = Roles("long", values.name, finer, group, given.get("count", NO_COLUMN))
    return roles if options.count is not None else replace(roles, count=_count_column(table, roles, notes))


def _column_with_labels(table: Table, labels: tuple[str, str] | None) -> str | None:
    if not labels:
        return None
    wanted = set(map(fold, labels))
    for name in sorted(table.columns, key=lambda name: -_group_score(table.profiles[name], None)):
        if wanted <= set(map(fold, table.columns[name].unique()[:10_000].to_pylist())):
            return name
    return None


def _finer_column(table: Table, values: Profile, options: Options) -> str:
    if options.finer is not None:
        return options.finer and table.require(options.finer)
    wanted = {"hour": "minute", "time": "minute", "month": "day"}.get(values.meaning)
    if not (values.is_whole or values.kind == "month") or options.unit not in (None, "hours", "date"):
        return NO_COLUMN
    candidates = [p for p in table.profiles.values() if p.meaning == wanted and p.kind == "number"]
    place = {name: index for index, name in enumerate(table.columns)}
    nearest = min(candidates, key=lambda p: abs(place[p.name] - place[values.name] - 0.5), default=None)
    return nearest.name if nearest else NO_COLUMN


def _count_columns(others: list[Profile]) -> list[Profile]:
    usable = [p for p in others if p.kind == "number" and p.meaning not in ("id", "year")]
    return [p for p in usable if fold(p.name) not in SUMMARY_ROWS]


def _layout(
    values: Profile,
    others: list[Profile],
    groups: list[Profile],
    named: list[str],
    given: dict[str, str],
    group: str | None,
) -> str:
    if group or "count" in given:
        return "long"
    counts = [p for p in _count_columns(others) if p.meaning not in (*CIRCULAR, "other")]
    if len(named) == 2:
        counts = [p for p in others if p.name in named]
    tabulated = (
        len(counts) >= 2
        and not values.repeats
        and not any(p.kind == "text" and p.distinct > 1 for p in groups)
    )
    looks_counted = all(
        p.kind == "number" and np.mean(p.numbers % 1 == 0) > 0.7 for p in counts if len(p.numbers)
    )
    stepped = values.is_evenly_spaced and values.numbers[-1] > 180
    is_axis = "values" in given or value_score(values) >= CLEAR_VALUES or stepped
    if tabulated and is_axis and ("values" in given or looks_counted):
        large = max(p.numbers.max(initial=0) for p in counts) > 60
        if "values" not in given and large and values.kind in ("date", "stamp", "clock"):
            raise Question(
                f"Do {listed([p.name for p in counts], 2)} hold measurements, or counts for each "
                f"{quoted(values.name)}?",
                "layout",
                {"wide": "Measurements", "counts": "Counts"},
            )
        return "counts"
    if len(named) == 2:
        return "wide"
    if "values" in given or (groups and groups[0].distinct > 1):
        return "long"
    alike = [p for p in others if family(p.kind) == family(values.kind) and _could_be_sample(p, values)]
    return "wide" if alike or tabulated else "long"


def _could_be_sample(column: Profile, values: Profile) -> bool:
    """Beside a column called "bearing", a mass is no sample; beside "Short day", "Long day" is one."""
    if column.meaning == "id" or _is_row_number(column):
        return False
    return column.meaning not in NOT_VALUES or values.meaning not in HEADER_SCORES


def _wide(table: Table, ranked: list[Profile], named: list[str], options: Options, notes: Notes) -> Roles:
    usable = [p for p in ranked if _could_be_sample(p, ranked[0]) and p.meaning != "year"]
    usable = usable if len(usable) > 1 else ranked
    families = [family(p.kind) for p in usable]
    lead = family(table.profiles[named[0]].kind) if named else max(families, key=families.count, default="")
    chosen = {p.name for p in usable if family(p.kind) == lead} | set(named)
    columns = tuple(name for name in table.columns if name in chosen)
    if len(columns) < 2:
        raise InputError(f"Only one column of values was found. {NEED_TWO}")
    left_out = [name for name in table.columns if name not in chosen]
    if not options.samples and (odd := [p.name for p in usable if p.name in chosen and p.meaning == "other"]):
        notes.guesses.append(
            f"{listed(odd, 4)} counted as a sample, but may hold another kind of measurement."
        )
    if left_out and not options.samples:
        notes.guesses.append(f"Each column was read as a sample, except {listed(left_out, 4)}.")
    return Roles("wide", sample_columns=columns)


def _counts(roles: Roles, others: list[Profile], named: list[str], options: Options, notes: Notes) -> Roles:
    columns = tuple(p.name for p in others if p in _count_columns(others) or p.name in named)
    if len(columns) < 2:
        raise InputError(
            f"“{LAYOUTS['counts']}” needs two columns of counts beside the values. Choose another layout."
        )
    if options.layout is None:
        notes.guesses.append(
            f"{listed(list(columns), 4)} were read as counts for each {quoted(roles.values)}."
        )
    return replace(roles, sample_columns=columns)


def _count_column(table: Table, roles: Roles, notes: Notes) -> str:
    taken = (roles.values, roles.finer, roles.group)
    spare = [p for name, p in table.profiles.items() if name not in taken]
    found = next(
        (p for p in spare if p.meaning == "count" and p.kinds["number"] and not _is_row_number(p)), None
    )
    if found is None:
        return NO_COLUMN
    rows = spread(len(table.rows), 2000)
    keys = np.array([distinct(pick(table.columns[name], rows))[1] for name in taken if name])
    each_once = np.unique(keys, axis=1).shape[1] == len(rows)
    if len(spare) == 1 or "fre" in found.name.lower() or (each_once and table.profiles[roles.values].repeats):
        notes.guesses.append(f"Each row was counted as many times as {quoted(found.name)} says.")
        return found.name
    notes.guesses.append(
        f"Each row was counted once. If {quoted(found.name)} holds frequencies, choose it as the counts."
    )
    return NO_COLUMN
