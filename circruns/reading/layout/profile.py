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
# In degrees. Four classes, given by their starts or middles, reach at least from the one to the other.
FIRST_CLASS = 45
LAST_CLASS = 270
NARROWEST_CLASS = 5  # degrees
FEWEST_CLASSES = 7  # so many months or compass points, with none twice, are a list and no sample
MOSTLY_BLANK = 0.5
CLASS_WORDS = word_set("class classes bin bins category klasse classe clase")
TAG = re.compile(r"[A-Za-z]+[ _-]?\d+")  # the camera CT12 is no circadian time, and the nest MAR1 no date
CODES = (999, 9999, 99999, 999999, 999.9, 999.99, 9999.9, 9999.99, 32768)  # for "missing", with either sign


@dataclass(frozen=True, eq=False)
class Profile:
    """What is known of a column from its header, and from a sample of its cells that are not blank."""

    name: str
    meaning: Meaning
    kinds: Counter[CellKind]  # of the `cells`
    cells: list[str]  # the sample in order, without NA and the like
    numbers: Floats  # those of the `cells` that are numbers and no codes
    size: int  # of the sample
    distinct: int  # the number of different labels in the sample
    filled_share: float  # of the rows, those that are neither blank nor missing
    rows: int
    top: int  # the place of the first cell that is not blank
    names_files: bool = False  # the reader added it, so its header says nothing

    @property
    def words(self) -> frozenset[str]:
        return words_of(self.name)

    @property
    def is_flag(self) -> bool:
        """Whether it holds only zeros and ones."""
        return self.kind == "number" and len(self.numbers) > 3 and bool(np.isin(self.numbers, (0, 1)).all())

    def share_in_groups_below(self, size: int) -> float:
        """Return the share of the cells whose label has fewer rows than this in the whole column."""
        if not self.cells:
            return 0.0
        counts = np.array(list(Counter(map(fold, self.cells)).values()))
        # Each sampled cell stands for rows × filled_share / len(cells) rows.
        is_small = (counts == 1) | (counts * self.rows * self.filled_share < size * len(self.cells))
        return float(counts[is_small].sum() / len(self.cells))

    @cached_property
    def kind(self) -> CellKind:
        """The most frequent kind of value; "text" if values are fewer than half, under no circular header."""
        values = Counter({kind: count for kind, count in self.kinds.items() if kind != "text"})
        is_mostly_text = values.total() < self.kinds.total() / 2
        if not values or (is_mostly_text and self.meaning not in CIRCULAR):
            return "text"
        return values.most_common(1)[0][0]

    @cached_property
    def is_whole(self) -> bool:
        return self.kind == "number" and bool((self.numbers % 1 == 0).all())

    @cached_property
    def is_row_number(self) -> bool:
        """Whether it counts from 0 or 1, perhaps afresh in each group. A long column's sample just rises."""
        if not self.is_whole or len(self.numbers) < 3:
            return False
        steps = np.diff(self.numbers)
        if len(steps) > SAMPLED_CELLS / 2 and (steps > 0).all():
            return bool(self.numbers[-1] > LONGEST_CYCLE)
        return bool(self.numbers[0] in (0, 1) and np.mean(steps == 1) > MOSTLY_COUNTING)

    @cached_property
    def clock_hours(self) -> Floats:
        """The hours of those `cells` that are written as times of day."""
        hours = np.array([time_of_day(cleaned(cell)) for cell in self.cells], dtype=np.float64)
        return hours[~np.isnan(hours)]

    @property
    def is_evenly_spaced(self) -> bool:
        steps = np.diff(self.numbers)
        return len(steps) > 2 and steps[0] > 0 and bool(np.allclose(steps, steps[0]))

    @cached_property
    def steps_round_the_circle(self) -> bool:
        """Whether its numbers go round the circle in even steps, as the classes of a tally do."""
        classes = np.unique(self.numbers)
        fewest = FEWEST_CLASSES if self.repeats else 4  # a few angles that recur are more likely treatments
        if len(classes) < fewest or not np.allclose(np.diff(classes, n=2), 0):
            return False
        return bool(
            0 <= classes[0] <= FIRST_CLASS
            and LAST_CLASS <= classes[-1] <= 360
            and classes[1] - classes[0] >= NARROWEST_CLASS
        )

    @property
    def repeats(self) -> bool:
        return self.distinct < self.size

    @property
    def may_head_blocks(self) -> bool:
        """Whether its labels may each stand once, at the head of their rows."""
        is_mostly_blank = self.filled_share <= MOSTLY_BLANK + 0.05
        begins_at_top = self.top <= 1  # one stray row may come first
        return is_mostly_blank and begins_at_top and self.distinct > 1


def profile_of(name: str, column: Texts) -> Profile:
    """Sample a column, and return what it looks like."""
    occupied = np.flatnonzero(filled(column))
    sample: list[str] = pick(column, occupied[spread(len(occupied), SAMPLED_CELLS)]).to_pylist()
    holds_tags = _holds_tags(name, sample)
    kind: dict[str, CellKind] = {
        cell: "text" if holds_tags and TAG.fullmatch(cell) else kind_of(cell) for cell in set(sample)
    }
    cells = [cell for cell in sample if kind[cell] != "missing"]
    profile = Profile(
        name=name,
        meaning=meaning_of(name),
        kinds=Counter("number" if kind[cell] == "formula" else kind[cell] for cell in cells),
        cells=cells,
        numbers=_numbers_without_codes([cell for cell in cells if kind[cell] == "number"]),
        size=len(sample),
        distinct=len({fold(cell) for cell in sample}),
        filled_share=len(occupied) / len(column) * len(cells) / max(len(sample), 1),
        rows=len(column),
        top=int(occupied[0]) if len(occupied) else len(column),
    )
    if profile.words and profile.words <= CLASS_WORDS and profile.steps_round_the_circle:
        return replace(profile, meaning="degrees")
    return profile


def _holds_tags(name: str, sample: list[str]) -> bool:
    """Tell whether cells such as CT12 or MAR1 are names in this column, and no times or dates."""
    is_numbered = re.search(r"\d", name)  # "Site 1", like "Mouse", may head a sample of values
    if subject_of(name) in (Subject.PLACE, Subject.ID, Subject.STATION) and not is_numbered:
        return True
    return words_of(name) <= {"ct"} and _are_camera_numbers(sample)


def _are_camera_numbers(cells: list[str]) -> bool:
    """Tell cameras CT1, CT2, CT3 from circadian times, which go in steps, may be 0 and end at 24."""
    numbers = {int(match[1]) for cell in cells if (match := re.fullmatch(r"(?i)ct[ _-]?(\d{1,4})", cell))}
    if len(numbers) < 2 or 0 in numbers:
        return False
    return max(numbers) > 24 or numbers == set(range(1, len(numbers) + 1))


def _numbers_without_codes(cells: list[str]) -> Floats:
    numbers = np.array([to_float(cell if is_number(cell) else cleaned(cell)) for cell in cells])
    numbers = numbers[~np.isin(np.abs(numbers), CODES)]
    if len(np.unique(numbers[numbers < -LONGEST_CYCLE])) == 1:  # a logger's own code, such as -7777
        numbers = numbers[numbers >= -LONGEST_CYCLE]
    return numbers
