"""An entry, analysed as far as its choices allow, and the ways to change those."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

from circruns.analysis.answering import Attempt, answers_before, asked_by_now, attempt
from circruns.analysis.choosing import choose_groups
from circruns.analysis.findings.findings import Findings
from circruns.analysis.flagged_cells import FlaggedCells, flagged_cells_of
from circruns.analysis.named_tests import TESTS
from circruns.analysis.outcome import Outcome
from circruns.choices import declared
from circruns.doubts import Advice, Doubt
from circruns.errors import InputError, Question, Undecided
from circruns.reading.dataset import Dataset
from circruns.reading.files.grid import Source
from circruns.reading.reader import Reader
from circruns.reading.roles.roles import Roles
from circruns.reading.sheets import Sheet
from circruns.recipe import READING, Recipe
from circruns.ui.controls import bound
from circruns.ui.data.visits import Change, Entry, Tab
from circruns.ui.memory import forget_all, remember
from circruns.work import Work

Stage = TypeVar("Stage")
LEAVE_THE_REST = ("date_order", "decimal", "count")  # whatever the answer, the other questions stay the same


@dataclass(eq=False)
class Workspace:
    """What the controls of a page read from, and report to.

    `work` is the entry `key` as this tab draws it, and `tried` its analysis. A stage that was not reached is
    None. `question` is one that only the user can answer.
    """

    tab: Tab
    key: str
    entry: Entry
    work: Work
    reader: Reader
    tried: Attempt
    question: Question | None

    @property
    def recipe(self) -> Recipe:
        """What is in force: the user's choices, and the recommended answers."""
        return self.tried.recipe

    @property
    def is_explore(self) -> bool:
        return self.recipe.command == "explore"

    @property
    def error(self) -> InputError | None:
        """Why the analysis stopped, unless that was for the question."""
        end = self.tried.end
        return end if isinstance(end, InputError) and end is not self.question else None

    @property
    def undecided(self) -> tuple[str, ...]:
        """The choices that the page leaves empty."""
        return self.question.options if self.question else ()

    @property
    def awaits_columns(self) -> bool:
        """Must the user first choose the columns? Until then no values are read, lest all rest on a guess."""
        return isinstance(self.question, Undecided) or "values" in self.undecided

    @cached_property
    def findings(self) -> Findings | None:
        end = self.tried.end
        if self.question or isinstance(end, InputError):
            return None
        findings = Findings(end, self.work.style.orientation)
        return findings.asking(_as_it_applies(self.recipe, findings))

    @cached_property
    def source(self) -> Source | None:
        return self._reached(self.reader.source)

    @cached_property
    def sheet(self) -> Sheet | None:
        """The sheet that is read. If a second table or a derived column is at fault, it comes without."""
        if "sheet" in self.undecided:
            return None
        return self._reached(self.reader.sheet) or self._reached(self.reader.own_sheet)

    @cached_property
    def roles(self) -> Roles | None:
        return self._reached(self.reader.roles)

    @cached_property
    def dataset(self) -> Dataset | None:
        if isinstance(self.tried.end, Outcome):
            return self.tried.end.dataset
        return None if self.awaits_columns else self._reached(self.reader.dataset)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The groups that are compared, or none if they cannot yet be told."""
        if isinstance(self.tried.end, Outcome):
            return self.tried.end.names
        if self.dataset is None:
            return ()
        try:
            names, _ = choose_groups(self.dataset, self.recipe)
        except InputError:
            return ()
        return names

    @property
    def as_read(self) -> Recipe:
        """The choices with which the data were read, or the recipe where they could not be."""
        return self.dataset.settled if self.dataset else self.recipe

    @cached_property
    def in_force(self) -> Recipe:
        """The recipe, with whatever was detected."""
        detected = self.dataset.settled.part(*READING) if self.dataset else {}
        return replace(self.recipe, **detected, samples=self.names, groups=None, command="test")

    @property
    def doubts(self) -> list[Doubt]:
        """The doubts on show. Once the data have changed, reasons go, and so do doubts about cells."""
        if self.awaits_columns:
            return []
        shown = []
        for asked in self.work.asked:
            if asked.is_current(self.in_force):
                shown.append(asked.doubt)
            elif asked.doubt.kind != "cells":
                shown.append(replace(asked.doubt, reason="", places=()))
        return shown

    @property
    def unanswered(self) -> list[Doubt]:
        return self.findings.doubts if self.findings else []

    @cached_property
    def marks(self) -> list[FlaggedCells]:
        """The cells that the user's table marks."""
        if self.dataset is None:
            return []
        arguments = self.dataset, self.names, self.recipe.individual
        return remember("marks", arguments, lambda: flagged_cells_of(*arguments), waiting="")

    @property
    def guesses(self) -> list[str]:
        """What was guessed in pasting or reading the data, for the user to check."""
        of_reader = self.dataset.notes.guesses if self.dataset else []
        return list(dict.fromkeys([*self.entry.cautions, *of_reader]))

    @property
    def needs_answers(self) -> bool:
        """Must the questions be shown before a result? Clean data go straight to theirs."""
        if self.findings is None or self.findings.doubts:
            return True
        if any(doubt.advice is not Advice.PLAIN for doubt in self.tried.answered):
            return True
        if self.work.is_confirmed:
            return False
        return bool(self.guesses) or any(cells.is_suspect for cells in self.marks)

    def _reached(self, stage: Callable[[Recipe], Stage]) -> Stage | None:
        """The result of that stage of the reader, or None if it refuses."""
        try:
            return stage(self.recipe)
        except InputError:
            return None

    # The actions. Each applies to the work as it is by then, which may be later than the one that was drawn.

    def act(self, name: str, change: Change) -> None:
        """Change the work. The button that takes it back reads "Undo", and then `name`."""
        self.tab.act(self.key, name, change)

    def keep(self, option: str, value: object) -> None:
        """Set one choice, and keep the answers that rest on it."""
        self.act(called(option), lambda work: work.choosing(**{option: value}))

    def set(self, option: str, value: object) -> None:
        """Set one choice, and drop the answers that then no longer apply."""
        self.answer({option: value})

    def answer(self, choices: Mapping[str, object], instead_of: Collection[str] = ()) -> None:
        """Set several choices at once. Undo is named for the first."""
        first_option = next(iter(choices))
        self.act(called(first_option), self.answering(choices, instead_of))

    def answering(self, choices: Mapping[str, object], instead_of: Collection[str] = ()) -> Change:
        """The change that sets these choices, and withdraws those that they come `instead_of`.

        The sheet and the earlier answers stay as shown, since the user answered in their light.
        """
        shown = answers_before(self.recipe, [*choices, *instead_of])
        if self.sheet and self.sheet.name:
            shown["sheet"] = self.sheet.name
        withdrawn = {option: declared(Recipe)[option].default for option in instead_of}
        return lambda work: work.pinning(**shown).changed(**(withdrawn | dict(choices)))

    def choose(self, option: str, names: tuple[str, ...] | None) -> None:
        """Choose the groups. Their names belong to the columns in force, so those become the user's too."""
        self.act(called(option), lambda work: self.with_columns(work).choosing(**{option: names}))

    def with_columns(self, work: Work) -> Work:
        """That work, with the sheet and the columns on show as the user's own choices."""
        if self.dataset is None:
            return work
        settled = self.dataset.settled
        return work.pinning(
            sheet=settled.sheet, layout=settled.layout, values=settled.values, group=settled.group
        )

    def confirm(self) -> None:
        """The answers on show become the user's own, but for any that a change since then has overtaken."""
        drawn = self.work.recipe
        on_show = self.recipe.unsaid("recommended").part(*READING, "design")
        confirmed = self.work.pinning(**on_show).recipe

        def change(work: Work) -> Work:
            changed_since = {
                name: getattr(work.recipe, name)
                for name in declared(Recipe)
                if getattr(work.recipe, name) != getattr(drawn, name)
            }
            recipe = confirmed.changed(**changed_since)
            return replace(work, recipe=recipe, is_asking=False, is_confirmed=True, has_own_answers=True)

        self.act("showing the result", change)

    def ask_again(self) -> None:
        self.tab.adjust(self.key, lambda work: replace(work, is_asking=True))

    def styled(self, **style: Any) -> None:
        self.act("the figure’s style", lambda work: work.styled(**style))

    def bound(self, option: str) -> dict[str, Any]:
        """The arguments of a widget that shows and sets a choice of the recipe."""
        return bound(option, getattr(self.recipe, option), partial(self.set, option))


def called(option: str) -> str:
    """What a choice of the recipe is called in a sentence."""
    return declared(Recipe)[option].called


def reader_of(work: Work) -> Reader:
    """The session's one reader, made anew when the files change."""

    def afresh() -> Reader:
        forget_all()  # the old file's results, before the new one takes its memory
        return work.reader()

    return remember("reader", tuple(work.files.items()), afresh, waiting="")


def analysed(tab: Tab, key: str, entry: Entry, held: Work, command: str) -> Workspace:
    """Analyse the work that the tab holds, for the page of that command.

    This completes the last action: answers may lapse, questions come up, or a result is kept. A second call
    for the same page changes nothing.
    """
    reader = reader_of(held)
    work = held
    if command != held.recipe.command:
        work = replace(held, notes=()).for_command(command)
    work, tried = work.attempted(reader, _remembered_attempt, recommended=True)
    question = tried.end if isinstance(tried.end, Question) else None
    if question and question.option in LEAVE_THE_REST:
        # Any answer will do to find the other questions, which can then be shown beside this one.
        supposed: dict[str, Any] = {question.option: next(iter(question.answers))}
        work, tried = work.attempted(reader, _remembered_attempt, recommended=True, **supposed)
    workspace = Workspace(
        tab=tab, key=key, entry=entry, work=work, reader=reader, tried=tried, question=question
    )
    with suppress(InputError):  # later data with the same columns are offered these answers
        entry.columns = frozenset(reader.own_sheet(tried.recipe).written.columns)

    # The questions stay on the screen until they are confirmed.
    findings = None if work.is_asking or workspace.needs_answers else workspace.findings
    asked = asked_by_now(work.asked, work.recipe, tried, workspace.in_force)
    work = replace(work, is_asking=findings is None, asked=asked)
    workspace.work = work.showing(findings.settled if findings else None)
    tab.complete(key, held, workspace.work)
    return workspace


def _remembered_attempt(reader: Reader, recipe: Recipe) -> Attempt:
    """`attempt`, remembered without the choices about the test, since those change no sample."""
    plain = recipe.without("test")
    analyse = partial(attempt, reader, plain, may_guess=False)
    tried = remember("attempts", (reader, plain), analyse, "Reading the data…", keep=3)
    if tried.answered and isinstance(tried.end, Outcome):  # so that confirming them repeats nothing
        confirmed = Attempt(tried.recipe, (), replace(tried.end, answered=()))
        remember("attempts", (reader, tried.recipe), lambda: confirmed, waiting="", keep=3)
    return replace(tried, recipe=replace(tried.recipe, **recipe.part("test")))


def _as_it_applies(recipe: Recipe, findings: Findings) -> Recipe:
    """A choice that these samples do not offer is set aside, and holds again for those that do."""
    if findings.study.is_by_cluster or findings.study.is_stratified:
        recipe = recipe.unsaid("null", "ties")
    if TESTS[recipe.test].needs_pairs and not findings.turn_test:
        recipe = recipe.unsaid("test")
    if recipe.control not in findings.names:
        recipe = recipe.unsaid("control")
    return recipe
