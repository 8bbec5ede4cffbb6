"""All that a user has done with one file."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from circruns.analysis.answering import Attempt, attempt
from circruns.analysis.choosing import choose_groups
from circruns.choices import declared
from circruns.errors import InputError
from circruns.figures.style import Style
from circruns.reading.reader import Reader
from circruns.recipe import THE_GROUPS, Recipe

MOST_KEPT = 200
OF_GROUPS = [
    name
    for name, each in declared(Recipe).items()
    if THE_GROUPS in (*each.choice.after, *each.choice.none_after)
]


@dataclass(eq=False)
class Work:
    """`recipe` holds what the user said, and the edits. `kept` are the settled recipes of the results.

    `basis` names the columns, rows and groups for which the recipe's choices `of_groups` were made.
    `others` are the files that a recipe may join, by name.
    """

    file_name: str
    data: bytes = field(repr=False)
    recipe: Recipe = field(default_factory=Recipe)
    style: Style = field(default_factory=Style)
    kept: list[Recipe] = field(default_factory=list)
    basis: Recipe | None = None
    others: dict[str, bytes] = field(default_factory=dict, repr=False)

    @property
    def files(self) -> dict[str, bytes]:
        return {self.file_name: self.data} | self.others

    @property
    def size(self) -> int:
        return len(self.data) + sum(map(len, self.others.values()))

    def add_second_table(self, name: str, data: bytes) -> str:
        """In place of any other, with the results that rested on that. Returns the name that it goes by."""
        name = f"second {name}" if name == self.file_name else name
        self.kept = [
            kept for kept in self.kept if kept.join not in self.others or self.others[kept.join] == data
        ]
        self.others.clear()
        self.others[name] = data
        return name

    def attempt(
        self, reader: Reader, command: str, run: Callable[[Reader, Recipe], Attempt] = attempt, **fixed: Any
    ) -> Attempt:
        """Analyse the recipe, once it holds no answer that was given for other groups or rows."""
        if self.basis is None and command != self.recipe.command:
            self.recipe = self.recipe.unsaid(*OF_GROUPS)
        self.recipe = before = replace(self.recipe, command=command)
        tried = run(reader, replace(self.recipe, **fixed).as_command())
        with suppress(InputError):
            dataset = reader.dataset(tried.recipe)
            names = choose_groups(dataset, tried.recipe)[0]
            self._turn_to(replace(dataset.settled, command=command, samples=names, groups=names))
        return tried if self.recipe == before else run(reader, replace(self.recipe, **fixed).as_command())

    def _turn_to(self, basis: Recipe) -> None:
        """Groups that were compared before get their own answers back."""
        if self.basis and _subject(self.basis) != _subject(basis):
            rested_on = basis.only("reading"), self.recipe.individual
            earlier = [
                kept
                for kept in self.kept
                if _subject(kept) == _subject(basis) and (kept.only("reading"), kept.individual) == rested_on
            ]
            self.recipe = self.recipe.unsaid(*OF_GROUPS)
            for kept in sorted(earlier, key=lambda kept: kept.command == basis.command):
                self.recipe = replace(self.recipe, **{n: v for n, v in kept.part().items() if n in OF_GROUPS})
        self.basis = basis

    def keep(self, settled: Recipe) -> None:
        """New answers to one comparison replace its old ones."""
        entries = {comparison(kept): kept for kept in (*self.kept, settled.without("edits"))}
        self.kept = list(entries.values())[-MOST_KEPT:]

    def rename(self, old: str, new: str) -> None:
        """A group's answers and results go with it to its new name."""

        def renamed(recipe: Recipe) -> Recipe:
            if (recipe.sheet or basis.sheet, recipe.group or basis.group) != (basis.sheet, basis.group):
                return recipe
            samples, groups = (
                names and tuple(new if name == old else name for name in names)
                for names in (recipe.samples, recipe.groups)
            )
            control = new if recipe.control == old else recipe.control
            return replace(recipe, samples=samples, groups=groups, control=control, rename=self.recipe.rename)

        basis = self.basis or self.recipe
        kept = [renamed(each) if each.rename == basis.rename else each for each in self.kept]
        self.recipe, self.basis, self.kept = renamed(self.recipe), renamed(basis), kept

    def return_to(self, kept: Recipe) -> None:
        self.recipe, self.basis = replace(kept, edit=self.recipe.edit), kept


def _subject(settled: Recipe) -> tuple[object, ...]:
    names = settled.groups if settled.command == "explore" else settled.samples
    return settled.sheet, settled.values, settled.group, frozenset(settled.where), frozenset(names or ())


def comparison(settled: Recipe) -> tuple[object, ...]:
    """What tells one kept result from another."""
    return settled.command, settled.relative_to, settled.sun, *_subject(settled)
