"""All that a user has done with one file. A `Work` is never changed: each action gives a new one."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from circruns.analysis.answering import Asked, Attempt, attempt
from circruns.analysis.choosing import choose_groups
from circruns.choices import declared
from circruns.errors import InputError, Undecided
from circruns.figures.labels import typed_labels
from circruns.figures.style import Style
from circruns.reading.dataset import Dataset
from circruns.reading.files import limits
from circruns.reading.layout.edits import edits_of
from circruns.reading.layout.table import FILE_COLUMN
from circruns.reading.positions.group_labels import renamed
from circruns.reading.reader import Reader, open_second_table
from circruns.reading.texts import fold
from circruns.recipe import THE_GROUPS, Recipe
from circruns.reporting.words.naming import comparison_name
from circruns.wording import counted, in_a_row, quoted

MOST_KEPT = 200
LONGEST_FILE_NAME = 200
# The answers that hold only for the groups for which they were given.
ANSWERS_ABOUT_GROUPS = [
    name
    for name, declaration in declared(Recipe).items()
    if THE_GROUPS in declaration.choice.after or THE_GROUPS in declaration.choice.none_after
]
Run = Callable[[Reader, Recipe], Attempt]


@dataclass(frozen=True)
class Work:
    """The files, edits, kept results and style are the visitor's. The rest is the view of one browser tab.

    `others` are the files that a recipe may add or join, by name. `kept` are the settled recipes of the
    results. `recipe` holds what the user said, and the edits. `basis` is the comparison for which its answers
    were given, and `result` the settled recipe of the result on show.

    Once the questions are shown, `is_asking` holds until they are confirmed, whatever is answered. Until it
    `has_own_answers`, a work is offered earlier data's. `notes` tell what the last action led to.
    `asked` are the doubts on the screen of questions.
    """

    file_name: str
    data: bytes = field(repr=False)
    recipe: Recipe = field(default_factory=Recipe)
    style: Style = field(default_factory=Style)
    kept: tuple[Recipe, ...] = ()
    others: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    basis: Recipe | None = None
    result: Recipe | None = None
    is_asking: bool = False
    is_confirmed: bool = False
    has_own_answers: bool = False
    asked: tuple[Asked, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def files(self) -> dict[str, bytes]:
        return {self.file_name: self.data, **self.others}

    def reader(self) -> Reader:
        return Reader(self.data, self.others, self.file_name)

    def noting(self, *sentences: str) -> "Work":
        """With these notes for the user, each said once."""
        return replace(self, notes=_without_repeats([*self.notes, *sentences]))

    # Choices

    def choosing(self, **choices: Any) -> "Work":
        """With these choices. Unlike `changed`, this keeps the answers that rest on the old ones."""
        return replace(self, recipe=replace(self.recipe, **choices))

    def pinning(self, **choices: Any) -> "Work":
        """What was detected or recommended becomes the user's own, unless they have said otherwise."""
        chosen = self.recipe.part()
        return self.choosing(**{name: value for name, value in choices.items() if name not in chosen})

    def changed(self, **choices: Any) -> "Work":
        """With new answers, and without those that then no longer apply."""
        recipe = self.recipe.changed(**choices)
        if "merge" in choices:
            recipe = replace(_without_merged_groups(recipe), **choices)
        return self._with_recipe(recipe, on_purpose=choices)

    def _with_recipe(self, recipe: Recipe, on_purpose: Collection[str] = ()) -> "Work":
        """With a note that names each choice which the new recipe lacks, unless it went `on_purpose`."""
        still_said = {*recipe.part(), *on_purpose}
        dropped = [
            _in_words(name, value) for name, value in self.recipe.part().items() if name not in still_said
        ]
        work = replace(self, recipe=recipe)
        if len(dropped) == 1:
            return work.noting(f"One choice no longer applies, and was set aside: {dropped[0]}.")
        if dropped:
            return work.noting(f"Some choices no longer apply, and were set aside: {in_a_row(dropped)}.")
        return work

    def styled(self, **style: Any) -> "Work":
        return replace(self, style=replace(self.style, **style))

    def edited(self, address: str, text: str | None) -> "Work":
        """With a new text in that cell. None gives the cell back the text that it has in the file."""
        edits = [edit for edit in self.recipe.edit if not edit.startswith(address)]
        if text is not None:
            edits.append(address + text)
        return self.choosing(edit=tuple(edits))

    def renamed(self, dataset: Dataset, rename: tuple[str, ...]) -> "Work":
        """A group's answers, results and label go with it to its new name. `dataset` has the old names."""
        renaming = _Renaming.of(dataset, rename)
        kept = []
        for result in self.kept:
            # A result of groups that are now pooled or parted stays as it was, with the old names.
            follows = not renaming.regroups and _naming(result) == _naming(dataset.settled)
            kept.append(renaming.applied_to(result) if follows else result)

        labels = list(self.style.label)
        for old_name, label in typed_labels(tuple(renaming.successors), self.style).items():
            labels.append(f"{renaming.new_name(old_name)}={label}")
        return replace(
            self.styled(label=_without_repeats(labels)),
            recipe=renaming.applied_to(self.recipe),
            basis=renaming.applied_to(self.basis) if self.basis else None,
            kept=tuple(by_comparison(kept).values()),
        )

    # Files

    def adding(self, files: Iterable[tuple[str, bytes]]) -> "Work":
        """With these files' rows below. None replaces another, since each season's may be "data.csv"."""
        work = self
        for name, data in files:
            name = work._free_name(bare_name(name), data)
            work = replace(work, others={**work.others, name: data})
            work = work.choosing(add=(*work.recipe.add, name))
            added_sizes = [len(work.others.get(added, b"")) for added in work.recipe.add]
            limits.check_stacked([len(work.data), *added_sizes])
        return work

    def with_added(self, names: tuple[str, ...]) -> "Work":
        """With just these files added. The others stay at hand. Without any, no column names the files."""
        work = self.choosing(add=names)
        if self.recipe.add and not names and self.recipe.group == FILE_COLUMN:
            return work.changed(group=None)
        return work

    def _free_name(self, name: str, data: bytes) -> str:
        """The name under which to add a file. It gets a number if another file has it."""
        is_at_hand = self.others.get(name) == data and name not in self.recipe.add
        if is_at_hand:
            return name
        stem, dot, ending = name.partition(".")
        taken = {fold(file_name) for file_name in self.files}
        number = 1
        while fold(name) in taken:
            number += 1
            name = f"{stem} ({number}){dot}{ending}"
        return name

    def joining(self, name: str, data: bytes) -> "Work":
        """With that file as its second table."""
        work, name = self.with_table(name, data)
        return work.changed(join=name)

    def with_table(self, name: str, data: bytes) -> tuple["Work", str]:
        """The work with that second table at hand, and the name that the table goes by.

        It takes the place of a table of that name, or of the joined one if it has all that one's columns. Any
        other stays, for the results that rest on it.
        """
        name = self._name_for_table(bare_name(name))
        open_second_table(name, data)  # refuses what is no table
        work = replace(self, others={**self.others, name: data})
        joined = self.recipe.join
        if name in self.others and self.others[name] != data:
            work = work._replacing(name, name)
        elif joined and joined != name and joined in self.others and work._has_columns_of(name, joined):
            work = work._replacing(joined, name)
        return work, name

    def _name_for_table(self, name: str) -> str:
        return f"second {name}" if name in (self.file_name, *self.recipe.add) else name

    def _has_columns_of(self, new: str, old: str) -> bool:
        """Does the second table `new` have every column of the second table `old`?"""
        reader = self.reader()
        try:
            with_old = reader.sheet(replace(self.recipe, join=old)).table
            with_new = reader.sheet(replace(self.recipe, join=new)).table
        except InputError:
            return False
        return all(with_new.find(column) for column in with_old.columns)

    def _replacing(self, old: str, new: str) -> "Work":
        """With the second table `new` in place of `old`, in every result. The old one's edits go."""

        def rejoined(recipe: Recipe) -> Recipe:
            return replace(recipe, join=new) if recipe.join == old else recipe

        lapsed = edits_of(self.recipe.edit, old)
        edits = tuple(edit for edit in self.recipe.edit if edit not in lapsed)
        others = dict(self.others)
        if old != new:
            del others[old]
        work = replace(
            self,
            others=others,
            recipe=replace(rejoined(self.recipe), edit=edits),
            kept=tuple(rejoined(result) for result in self.kept),
        )
        work = work.noting(f"{quoted(new)} takes the place of the earlier {quoted(old)}, in every result.")
        if lapsed:
            return work.noting(f"The {counted(len(lapsed), 'edit')} of that table went with it.")
        return work

    def with_answers_of(self, earlier: "Work") -> "Work":
        """With the answers and style of earlier data. Its edits, results and files stay its own."""
        recipe = replace(
            earlier.recipe, edit=self.recipe.edit, add=self.recipe.add, command=self.recipe.command
        )
        others = self.others
        if self.recipe.join:
            recipe = replace(recipe, join=self.recipe.join, join_on=self.recipe.join_on or recipe.join_on)
        elif recipe.join and recipe.join in earlier.others:
            name = self._name_for_table(recipe.join)
            others = {**others, name: earlier.others[recipe.join]}
            recipe = replace(recipe, join=name)
        return replace(
            self,
            recipe=recipe,
            others=others,
            style=earlier.style,
            basis=earlier.basis,
            is_asking=earlier.is_asking,
            is_confirmed=False,
            has_own_answers=True,
        )

    # Results

    def showing(self, settled: Recipe | None) -> "Work":
        """With that result on show, or with none. A result is kept when it comes on show."""
        result = settled.without("edits") if settled else None
        if result == self.result:
            return self
        work = self.keeping(result) if result else self
        return replace(work, result=result)

    def keeping(self, result: Recipe) -> "Work":
        """With that result in the list, where it replaces any earlier one of the same comparison."""
        kept = list(by_comparison([*self.kept, result]).values())
        work = replace(self, kept=tuple(kept[-MOST_KEPT:]))
        if len(kept) > MOST_KEPT:
            oldest = quoted(comparison_name(kept[0]))
            return work.noting(f"A study keeps {MOST_KEPT} results, so the oldest, {oldest}, left the list.")
        return work

    def returned_to(self, kept: Recipe) -> "Work":
        """With a kept result on show again, under the edits as they are now."""
        return replace(self, recipe=replace(kept, edit=self.recipe.edit), basis=kept, is_asking=False)

    def without_result(self, removed: Recipe) -> "Work":
        """Without that kept result. If it is on show, the latest other one takes its place."""
        kept = tuple(result for result in self.kept if comparison(result) != comparison(removed))
        work = replace(self, kept=kept)
        if self.result and comparison(self.result) == comparison(removed) and work.kept:
            return work.returned_to(work.kept[-1])
        return work

    def with_pair(self, names: tuple[str, ...]) -> "Work":
        """On Compare, with the pairing and the rounding with which it was tested among all the groups."""
        return replace(self.choosing(samples=names, command="test"), basis=None)

    # Analysing

    def for_command(self, command: str) -> "Work":
        """As the page of that command has it."""
        if command == self.recipe.command:
            return self
        work = self
        if self.basis is None:  # nothing tells for which groups the answers were given
            work = self._with_recipe(self.recipe.outdated_by(THE_GROUPS))
        return work.choosing(command=command)

    def attempted(self, reader: Reader, run: Run = attempt, **fixed: Any) -> tuple["Work", Attempt]:
        """The work without any answer that was given for other groups, and its analysis.

        The `fixed` choices hold in the analysis, but do not become part of the work.
        """

        def analyse(work: Work) -> Attempt:
            return run(reader, replace(work.recipe, **fixed).as_command())

        tried = analyse(self)
        if isinstance(tried.end, Undecided):
            return self, tried
        try:
            dataset = reader.dataset(tried.recipe)
            names, _ = choose_groups(dataset, tried.recipe)
        except InputError:
            return self, tried
        basis = replace(dataset.settled, command=self.recipe.command, samples=names, groups=names)
        if self.basis is None or _subject(self.basis) == _subject(basis):
            return replace(self, basis=basis), tried

        work = self._with_basis(basis, former=self.basis, sparing=fixed)
        if work.recipe != self.recipe:
            tried = analyse(work)
        # These hold for any groups, unless they cannot be compared so, as when no site has both.
        for name in ("allow_for", "within", "individual"):
            if isinstance(tried.end, InputError) and getattr(work.recipe, name) and name not in fixed:
                without = work._with_recipe(work.recipe.changed(**{name: None}))
                tried_without = analyse(without)
                if not isinstance(tried_without.end, InputError):
                    return without, tried_without
        return work, tried

    def _with_basis(self, basis: Recipe, former: Recipe, sparing: Collection[str]) -> "Work":
        """The work as it moves from the `former` comparison to another.

        Answers about the former groups go, except those in `sparing`. A comparison that was made before gets
        its own answers back.
        """
        recipe = self.recipe
        if not _are_among(basis, former):
            spared = {name: getattr(recipe, name) for name in sparing}
            recipe = replace(recipe.outdated_by(THE_GROUPS), **spared)

        earlier = [
            result
            for result in self.kept
            if _subject(result) == _subject(basis)
            and result.only("reading") == basis.only("reading")
            and result.individual == recipe.individual
        ]
        earlier.sort(key=lambda result: result.command != basis.command)  # those of this page count first
        for result in earlier:
            unanswered = set(ANSWERS_ABOUT_GROUPS) - set(recipe.part())
            recipe = replace(recipe, **{name: getattr(result, name) for name in unanswered})
        return replace(self._with_recipe(recipe), basis=basis)


@dataclass(frozen=True)
class _Renaming:
    """`rename` is the recipe's new choice, and `successors` are each old group's names under it.

    A group has several successors if it pooled labels that are now parted.
    """

    rename: tuple[str, ...]
    successors: Mapping[str, list[str]]

    @classmethod
    def of(cls, dataset: Dataset, rename: tuple[str, ...]) -> "_Renaming":
        labels = list(dataset.new_names)
        successors: dict[str, list[str]] = {}
        for label, new_name in zip(labels, renamed(labels, rename), strict=True):
            old_name = dataset.new_names[label]
            successors.setdefault(old_name, []).append(new_name)
        return cls(rename, successors)

    def new_name(self, old_name: str) -> str:
        return self.successors.get(old_name, [old_name])[0]

    @property
    def regroups(self) -> bool:
        """Are any groups pooled or parted, and not only named anew?"""
        pools = len({self.new_name(name) for name in self.successors}) < len(self.successors)
        parts = any(len(set(names)) > 1 for names in self.successors.values())
        return pools or parts

    def applied_to(self, recipe: Recipe) -> Recipe:
        samples = [self.new_name(name) for name in recipe.samples or ()]
        groups = [new for name in recipe.groups or () for new in self.successors.get(name, [name])]
        control = self.new_name(recipe.control) if recipe.control else recipe.control
        recipe = replace(recipe, rename=self.rename, control=control)
        return _with_groups(recipe, _without_repeats(samples), _without_repeats(groups))


def comparison(settled: Recipe) -> tuple[object, ...]:
    """What tells one kept result from another."""
    return settled.command, settled.relative_to, settled.sun, _subject(settled)


def by_comparison(results: Iterable[Recipe]) -> dict[tuple[object, ...], Recipe]:
    """The latest result of each comparison, in the order in which the comparisons first came."""
    return {comparison(result): result for result in results}


def bare_name(file_name: str) -> str:
    """The name as a saved study can hold it: without folders, control characters or lone surrogates."""
    name = re.split(r"[/\\]", file_name)[-1]
    name = re.sub(r"[\x00-\x1f\ud800-\udfff]", "", name)
    return name[-LONGEST_FILE_NAME:] or "data"


def _group_names(settled: Recipe) -> frozenset[str]:
    names = settled.groups if settled.command == "explore" else settled.samples
    return frozenset(names or ())


def _subject(settled: Recipe) -> tuple[object, ...]:
    """Which values are compared, of which rows, and between which groups."""
    return (
        settled.sheet,
        settled.values,
        settled.bearing_of,
        settled.group,
        frozenset(settled.where),
        _group_names(settled),
    )


def _naming(settled: Recipe) -> tuple[object, ...]:
    """The choices from which the groups have their names."""
    return settled.sheet, settled.group, settled.rename


def _are_among(new: Recipe, old: Recipe) -> bool:
    """Are the new groups the old ones? On the same page some of them will do, as a filter may leave."""
    if (new.sheet, new.group) != (old.sheet, old.group):
        return False
    if new.command == old.command:
        return _group_names(new) <= _group_names(old)
    return _group_names(new) == _group_names(old)


def _without_merged_groups(recipe: Recipe) -> Recipe:
    """A group that is counted as another can no longer be one of those chosen."""

    def is_merged(name: str) -> bool:
        return any(merge.startswith(f"{name}=") for merge in recipe.merge)

    samples = tuple(name for name in recipe.samples or () if not is_merged(name))
    groups = tuple(name for name in recipe.groups or () if not is_merged(name))
    return _with_groups(recipe, samples, groups)


def _with_groups(recipe: Recipe, samples: tuple[str, ...], groups: tuple[str, ...]) -> Recipe:
    """With these chosen. Where too few remain, the usual ones are taken again."""
    return replace(recipe, samples=samples if len(samples) == 2 else None, groups=groups or None)


def _without_repeats(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))


def _in_words(name: str, value: Any) -> str:
    """A choice with its value, for the note that it was set aside."""
    called = declared(Recipe)[name].called
    if isinstance(value, bool):
        return called
    if value in ("", (), 0, "0"):
        return f"{called} (none)"
    written = ", ".join(value) if isinstance(value, tuple) else str(value).removesuffix(".0")
    return f"{called} ({quoted(written)})"
