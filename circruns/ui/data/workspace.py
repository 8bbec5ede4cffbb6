"""An entry, analysed as far as its choices allow, and the ways to change those."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from circruns.analysis.answering import Attempt, answers_before, attempt
from circruns.analysis.choosing import choose_groups
from circruns.analysis.deciding import TESTS
from circruns.analysis.findings.findings import Findings
from circruns.analysis.marks import Marks, marks_of
from circruns.analysis.outcome import Outcome
from circruns.errors import InputError, Question
from circruns.reading.dataset import Dataset
from circruns.reading.files.grid import Source
from circruns.reading.reader import Reader
from circruns.reading.roles.roles import Roles
from circruns.reading.sheets import Sheet
from circruns.recipe import READING, Recipe
from circruns.ui.controls import bound
from circruns.ui.data.entry import Entry
from circruns.ui.memory import forget_all, remember
from circruns.work import Work

Stage = TypeVar("Stage")
LEAVE_THE_REST = ("date_order", "decimal", "count")  # whatever the answer, the other questions stay the same


@dataclass(eq=False)
class Workspace:
    """A stage that was not reached is None. `question` is one that only the user can answer."""

    entry: Entry
    reader: Reader
    tried: Attempt
    question: Question | None

    @property
    def work(self) -> Work:
        return self.entry.work

    @property
    def recipe(self) -> Recipe:
        """What is in force: the user's choices, and the recommended answers."""
        return self.tried.recipe

    @property
    def is_explore(self) -> bool:
        return self.recipe.command == "explore"

    @property
    def error(self) -> InputError | None:
        end = self.tried.end
        return end if isinstance(end, InputError) and end is not self.question else None

    @cached_property
    def findings(self) -> Findings | None:
        end = self.tried.end
        if self.question or isinstance(end, InputError):
            return None
        found = Findings(end, self.work.style.orientation)
        return found.asking(_as_it_applies(self.recipe, found))

    @cached_property
    def source(self) -> Source | None:
        return self._reached(self.reader.source)

    @cached_property
    def sheet(self) -> Sheet | None:
        """If a second table or a derived column is at fault, then without it."""
        return self._reached(self.reader.sheet) or self._reached(self.reader.own_sheet)

    @cached_property
    def roles(self) -> Roles | None:
        return self._reached(self.reader.roles)

    @cached_property
    def dataset(self) -> Dataset | None:
        end = self.tried.end
        return end.dataset if isinstance(end, Outcome) else self._reached(self.reader.dataset)

    @cached_property
    def names(self) -> tuple[str, ...]:
        if isinstance(end := self.tried.end, Outcome):
            return end.names
        dataset = self.dataset
        return (dataset and self._reached(lambda recipe: choose_groups(dataset, recipe)[0])) or ()

    @cached_property
    def marks(self) -> list[Marks]:
        if (dataset := self.dataset) is None:
            return []
        key = dataset, self.names, self.recipe.individual
        return remember("marks", key, lambda: marks_of(*key), "")

    @property
    def guesses(self) -> list[str]:
        found = self.dataset.notes.guesses if self.dataset else []
        return list(dict.fromkeys([*self.entry.cautions, *found]))

    @property
    def needs_answers(self) -> bool:
        """Clean data need none."""
        if self.findings is None or self.findings.doubts or any(not d.is_plain for d in self.tried.answered):
            return True
        return not self.entry.is_confirmed and bool(self.guesses or any(m.is_suspect for m in self.marks))

    def _reached(self, stage: Callable[[Recipe], Stage]) -> Stage | None:
        try:
            return stage(self.recipe)
        except InputError:
            return None

    def keep(self, **choices: Any) -> None:
        """Without dropping what rests on them."""
        self.work.recipe = replace(self.work.recipe, **choices)

    def set(self, option: str, value: object) -> None:
        self.answer({option: value})

    def answer(self, choices: Mapping[str, object], instead_of: Collection[str] = ()) -> None:
        """The sheet and the earlier answers stay as shown, since the user answered in their light."""
        earlier = answers_before(self.recipe, [*choices, *instead_of])
        self.keep(**earlier, sheet=(self.sheet.name or None) if self.sheet else self.work.recipe.sheet)
        self.work.recipe = self.work.recipe.unsaid(*instead_of).changed(**choices)

    def choose(self, **groups: tuple[str, ...] | None) -> None:
        """The groups, by their names in the columns that are in force."""
        if self.dataset:
            self.keep(**{n: getattr(self.dataset.settled, n) for n in ("sheet", "layout", "values", "group")})
        self.keep(**groups)

    def confirm(self) -> None:
        self.keep(**self.recipe.unsaid("recommended").part(*READING, "design"))
        self.entry.is_asking, self.entry.is_confirmed, self.entry.forerunner = False, True, ""

    def bound(self, option: str) -> dict[str, Any]:
        """The arguments of a widget that shows and sets a choice of the recipe."""
        return bound(option, getattr(self.recipe, option), lambda value: self.set(option, value))

    def styled(self, **style: Any) -> None:
        self.work.style = replace(self.work.style, **style)


def reader_of(work: Work) -> Reader:
    def afresh() -> Reader:
        forget_all()  # the old file's results, before the new one takes its memory
        return Reader(work.data, work.others)

    return remember("reader", (work, *work.others.items()), afresh, "")


def analysed(entry: Entry, command: str) -> Workspace:
    work, reader = entry.work, reader_of(entry.work)
    tried = work.attempt(reader, command, _remembered_attempt, recommended=True)
    question = tried.end if isinstance(tried.end, Question) else None
    if question and question.option in LEAVE_THE_REST:
        supposed: dict[str, Any] = {question.option: next(iter(question.answers)), "recommended": True}
        tried = work.attempt(reader, command, _remembered_attempt, **supposed)
    workspace = Workspace(entry, reader, tried, question)
    if workspace.sheet:
        entry.columns = frozenset(workspace.sheet.written.columns)
    return workspace


def _remembered_attempt(reader: Reader, recipe: Recipe) -> Attempt:
    """The choices about the test change no sample."""
    plain = recipe.without("test")
    tried = remember("attempts", plain, lambda: attempt(reader, plain), "Reading the data…", keep=3)
    if tried.answered and isinstance(tried.end, Outcome):  # so that confirming them repeats nothing
        confirmed = Attempt(tried.recipe, (), replace(tried.end, answered=()))
        remember("attempts", tried.recipe, lambda: confirmed, "", keep=3)
    return replace(tried, recipe=replace(tried.recipe, **recipe.part("test")))


def _as_it_applies(recipe: Recipe, findings: Findings) -> Recipe:
    """A choice that these samples do not offer is set aside, and holds again for those that do."""
    if findings.study.is_by_set or findings.study.levels:
        recipe = recipe.unsaid("null", "ties")
    if TESTS[recipe.test].needs_pairs and not findings.turn_test:
        recipe = recipe.unsaid("test")
    return recipe if recipe.control in findings.names else recipe.unsaid("control")
