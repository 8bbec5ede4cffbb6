"""What a column looks like, judged from its header and a sample of its cells."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from circruns.arrays import Floats
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.clock import time_of_day
from circruns.reading.notations.kinds import CellKind, cleaned, is_number, kind_of
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import CIRCULAR, Meaning, meaning_of, word_set, words_of
from circruns.reading.texts import Texts, filled, fold, pick, spread

SAMPLED_CELLS = 600
LONGEST_CYCLE = 400  # in gon; sorted angles or days end before it
MOSTLY_COUNTING = 0.8  # of the steps; the rest are restarts and deleted rows
FIRST_CLASS, LAST_CLASS = 45, 270  # degrees; four classes, by their starts or middles, span at least this
FEWEST_CLASSES = 7  # so many months or compass points, with none twice, are a list and no sample
MOSTLY_BLANK = 0.5
CLASS_WORDS = word_set("class classes bin bins category klasse classe clase")
TAG = re.compile(r"[A-Za-z]+[ _-]?\d+")  # the camera CT12 is no circadian time, and the nest MAR1 no date
CODES = (999, 9999, 99999, 999999, 999.9, 999.99, 9999.9, 9999.99, 32768)


@dataclass(frozen=True, eq=False)
class Profile:
    """`cells` are sampled non-missing cells, in order; `numbers` those that are numbers and not codes.

    `top` is the place of the first cell that is not blank. A column that `names_files` was typed by nobody,
    so its header says nothing.
    """

    name: str
    meaning: Meaning
    kinds: Counter[CellKind]
    cells: list[str]
    numbers: Floats
    size: int
    distinct: int
    filled_share: float
    rows: int
    top: int
    names_files: bool = False

    @property
    def words(self) -> frozenset[str]:
        return words_of(self.name)

    @property
    def is_flag(self) -> bool:
        return self.kind == "number" and len(self.numbers) > 3 and bool(np.isin(self.numbers, (0, 1)).all())

    def share_in_groups_below(self, size: int) -> float:
        """The share of the cells whose label has fewer rows than this in the whole column."""
        counts = np.array(list(Counter(map(fold, self.cells)).values()) or [0])
        small = (counts == 1) | (counts * self.rows * self.filled_share < size * len(self.cells))
        return float(counts[small].sum() / max(len(self.cells), 1))

    @cached_property
    def kind(self) -> CellKind:
        values = Counter({kind: count for kind, count in self.kinds.items() if kind != "text"})
        if not values or (2 * values.total() < self.kinds.total() and self.meaning not in CIRCULAR):
            return "text"
        return values.most_common(1)[0][0]

    @cached_property
    def is_whole(self) -> bool:
        return self.kind == "number" and bool((self.numbers % 1 == 0).all())

    @cached_property
    def is_row_number(self) -> bool:
        """Counting from 0 or 1, perhaps afresh in each group. A sample of a long column just rises."""
        if not self.is_whole or len(self.numbers) < 3:
            return False
        steps = np.diff(self.numbers)
        if len(steps) > SAMPLED_CELLS / 2 and (steps > 0).all():
            return bool(self.numbers[-1] > LONGEST_CYCLE)
        return bool(self.numbers[0] in (0, 1) and np.mean(steps == 1) > MOSTLY_COUNTING)

    @cached_property
    def clock_hours(self) -> Floats:
        """Of those `cells` that are written as times of day."""
        hours = np.array([time_of_day(cleaned(cell)) for cell in self.cells], dtype=np.float64)
        return hours[~np.isnan(hours)]

    @property
    def is_evenly_spaced(self) -> bool:
        steps = np.diff(self.numbers)
        return len(steps) > 2 and steps[0] > 0 and bool(np.allclose(steps, steps[0]))

    @cached_property
    def steps_round_the_circle(self) -> bool:
        """As the classes of a tally do. A few angles that recur are more likely treatments."""
        classes = np.unique(self.numbers)
        if len(classes) < (FEWEST_CLASSES if self.repeats else 4) or not np.allclose(np.diff(classes, 2), 0):
            return False
        return bool(
            0 <= classes[0] <= FIRST_CLASS
            and LAST_CLASS <= classes[-1] <= 360
            and classes[1] - classes[0] >= 5
        )

    @property
    def repeats(self) -> bool:
        return self.distinct < self.size

    @property
    def may_head_blocks(self) -> bool:
        """Mostly blank, but not at the top, where one stray row may come first."""
        return self.filled_share <= MOSTLY_BLANK + 0.05 and self.top <= 1 < self.distinct


def _are_numbered_in_turn(cells: list[str]) -> bool:
    numbers = sorted(
        {int(found[1]) for cell in cells if (found := re.fullmatch(r"(?i)ct[ _-]?(\d{1,4})", cell))}
    )
    return (
        len(numbers) > 1
        and numbers[0] > 0
        and (numbers[-1] > 24 or numbers == list(range(1, len(numbers) + 1)))
    )


def profile_of(name: str, column: Texts) -> Profile:
    occupied = np.flatnonzero(filled(column))
    sample: list[str] = pick(column, occupied[spread(len(occupied), SAMPLED_CELLS)]).to_pylist()
    # "Site 1" and "Mouse" may head samples of such values.
    is_numbered = re.search(r"\d", name)
    names_units = subject_of(name) in (Subject.PLACE, Subject.ID, Subject.STATION) and not is_numbered
    # Circadian times go in steps, where cameras are numbered in turn.
    names_units |= words_of(name) <= {"ct"} and _are_numbered_in_turn(sample)
    kind: dict[str, CellKind] = {
        cell: "text" if names_units and TAG.fullmatch(cell) else kind_of(cell) for cell in set(sample)
    }
    cells = [cell for cell in sample if kind[cell] != "missing"]
    written = [cell if is_number(cell) else cleaned(cell) for cell in cells if kind[cell] == "number"]
    numbers = np.array(list(map(to_float, written)))
    numbers = numbers[~np.isin(np.abs(numbers), CODES)]
    if len(np.unique(numbers[numbers < -LONGEST_CYCLE])) == 1:  # a logger's own code, such as -7777
        numbers = numbers[numbers >= -LONGEST_CYCLE]
    profile = Profile(
        name=name,
        meaning=meaning_of(name),
        kinds=Counter("number" if kind[cell] == "formula" else kind[cell] for cell in cells),
        cells=cells,
        numbers=numbers,
        size=len(sample),
        distinct=len({fold(cell) for cell in sample}),
        filled_share=len(occupied) / len(column) * len(cells) / max(len(sample), 1),
        rows=len(column),
        top=int(occupied[0]) if len(occupied) else len(column),
    )
    is_of_angles = words_of(name) <= CLASS_WORDS and profile.steps_round_the_circle
    return replace(profile, meaning="degrees") if is_of_angles and words_of(name) else profile
