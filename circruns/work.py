"""All that a user has done with one file. A `Work` is never changed: each action gives a new one."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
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
OF_GROUPS = [
    name
    for name, each in declared(Recipe).items()
    if THE_GROUPS in each.choice.after + each.choice.none_after
]
Run = Callable[[Reader, Recipe], Attempt]


@dataclass(frozen=True)
class Work:
    """The files, edits, kept results and style are the visitor's. The rest is the view of one browser tab.

    `others` are the files that a recipe may add or join, by name. `kept` are the settled recipes of the
    results. `recipe` holds what the user said, and the edits. `basis` is the comparison for which its answers
    were given, and `result` the settled recipe of the result on show.

    Once the questions are shown, `is_asking` holds until they are confirmed, whatever is answered. Unless it
    `has_own_answers`, it may be offered those of earlier data. `notes` tell what the last action led to.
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
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *sentences))))

    # Choices

    def choosing(self, **choices: Any) -> "Work":
        """Without dropping what rests on them."""
        return replace(self, recipe=replace(self.recipe, **choices))

    def pinning(self, **choices: Any) -> "Work":
        """What was detected or recommended becomes the user's own, unless they have said otherwise."""
        said = self.recipe.part()
        return self.choosing(**{name: value for name, value in choices.items() if name not in said})

    def changed(self, **choices: Any) -> "Work":
        """With new answers, and without those that then no longer apply."""
        recipe = self.recipe.changed(**choices)
        if "merge" in choices:
            recipe = replace(_without_merged_groups(recipe), **choices)
        return self._with_recipe(recipe, on_purpose=choices)

    def _with_recipe(self, recipe: Recipe, on_purpose: Collection[str] = ()) -> "Work":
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
        """That cell with a new text, or with none as it is in the file."""
        others = tuple(typed for typed in self.recipe.edit if not typed.startswith(address))
        return self.choosing(edit=others if text is None else (*others, address + text))

    def renamed(self, dataset: Dataset, rename: tuple[str, ...]) -> "Work":
        """A group's answers, results and label go with it to its new name. `dataset` has the old names."""
        labels = list(dataset.new_names)
        successors: dict[str, list[str]] = {}
        for label, new in zip(labels, renamed(labels, rename), strict=True):
            successors.setdefault(dataset.new_names[label], []).append(new)
        new_name = {old: names[0] for old, names in successors.items()}

        def follow(recipe: Recipe) -> Recipe:
            samples = tuple(dict.fromkeys(new_name.get(name, name) for name in recipe.samples or ()))
            groups = (new for name in recipe.groups or () for new in successors.get(name, [name]))
            return replace(
                recipe,
                rename=rename,
                samples=samples if len(samples) == 2 else None,
                groups=tuple(dict.fromkeys(groups)) or None,
                control=recipe.control and new_name.get(recipe.control, recipe.control),
            )

        # A result of groups that are now pooled or parted stays as it was, with the old names.
        is_regrouped = len(set(new_name.values())) < len(new_name) or any(
            len(set(names)) > 1 for names in successors.values()
        )
        naming = _naming(dataset.settled)
        kept = [each if is_regrouped or _naming(each) != naming else follow(each) for each in self.kept]
        shown_as = [
            f"{new_name[old]}={text}" for old, text in typed_labels(tuple(new_name), self.style).items()
        ]
        return replace(
            self.styled(label=tuple(dict.fromkeys((*self.style.label, *shown_as)))),
            recipe=follow(self.recipe),
            basis=self.basis and follow(self.basis),
            kept=tuple(by_comparison(kept).values()),
        )

    # Files

    def adding(self, files: Iterable[tuple[str, bytes]]) -> "Work":
        """Their rows go below. No file takes the place of another, since each season's may be "data.csv"."""
        work = self
        for name, data in files:
            name = work._free_name(bare_name(name), data)
            work = replace(work, others={**work.others, name: data}).choosing(add=(*work.recipe.add, name))
            limits.check_stacked(
                [len(work.data), *(len(work.others.get(each, b"")) for each in work.recipe.add)]
            )
        return work

    def with_added(self, names: tuple[str, ...]) -> "Work":
        """A file that is taken out stays at hand. With the last goes the column that named the files."""
        work = self.choosing(add=names)
        if self.recipe.add and not names and self.recipe.group == FILE_COLUMN:
            return work.changed(group=None)
        return work

    def _free_name(self, name: str, data: bytes) -> str:
        if self.others.get(name) == data and name not in self.recipe.add:
            return name
        stem, dot, ending = name.partition(".")
        taken = set(map(fold, self.files))
        names = (f"{stem} ({number}){dot}{ending}" if number > 1 else name for number in count(1))
        return next(each for each in names if fold(each) not in taken)

    def joining(self, name: str, data: bytes) -> "Work":
        work, name = self.with_table(name, data)
        return work.changed(join=name)

    def with_table(self, name: str, data: bytes) -> tuple["Work", str]:
        """And the name that it goes by.

        It takes the place of a table of that name, or of the joined one if it has all that one's columns. Any
        other stays, for the results that rest on it.
        """
        name = self._name_for_table(bare_name(name))
        open_second_table(name, data)  # refuses what is no table
        work, joined = replace(self, others={**self.others, name: data}), self.recipe.join or ""
        if self.others.get(name, data) != data:
            work = work._replacing(name, name)
        elif joined != name and joined in self.others and work._is_copy(name, of=joined):
            work = work._replacing(joined, name)
        return work, name

    def _name_for_table(self, name: str) -> str:
        return f"second {name}" if name in (self.file_name, *self.recipe.add) else name

    def _is_copy(self, name: str, of: str) -> bool:
        reader = self.reader()
        try:
            old, new = (reader.sheet(replace(self.recipe, join=each)).table for each in (of, name))
        except InputError:
            return False
        return all(map(new.find, old.columns))

    def _replacing(self, old: str, new: str) -> "Work":
        def follow(recipe: Recipe) -> Recipe:
            return replace(recipe, join=new) if recipe.join == old else recipe

        lapsed = edits_of(self.recipe.edit, old)
        work = replace(
            self,
            others={name: data for name, data in self.others.items() if name != old or name == new},
            recipe=replace(follow(self.recipe), edit=tuple(e for e in self.recipe.edit if e not in lapsed)),
            kept=tuple(map(follow, self.kept)),
        )
        work = work.noting(f"{quoted(new)} takes the place of the earlier {quoted(old)}, in every result.")
        if lapsed:
            return work.noting(f"The {counted(len(lapsed), 'edit')} of that table went with it.")
        return work

    def with_answers_of(self, earlier: "Work") -> "Work":
        """Edits and results stay each file's own, and so do the other files that came with these data."""
        own = {name: getattr(self.recipe, name) for name in ("edit", "add", "command")}
        recipe = replace(earlier.recipe, **own)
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
        """A result is kept when it comes on show."""
        result = settled and settled.without("edits")
        if result == self.result:
            return self
        return replace(self.keeping(result) if result else self, result=result)

    def keeping(self, result: Recipe) -> "Work":
        """New answers to one comparison replace its old ones."""
        kept = list(by_comparison([*self.kept, result]).values())
        work = replace(self, kept=tuple(kept[-MOST_KEPT:]))
        if len(kept) > MOST_KEPT:
            oldest = quoted(comparison_name(kept[0]))
            return work.noting(f"A study keeps {MOST_KEPT} results, so the oldest, {oldest}, left the list.")
        return work

    def returned_to(self, kept: Recipe) -> "Work":
        return replace(self, recipe=replace(kept, edit=self.recipe.edit), basis=kept, is_asking=False)

    def without_result(self, removed: Recipe) -> "Work":
        """If it is on show, the latest other one takes its place."""
        work = replace(
            self, kept=tuple(each for each in self.kept if comparison(each) != comparison(removed))
        )
        if self.result and comparison(self.result) == comparison(removed) and work.kept:
            return work.returned_to(work.kept[-1])
        return work

    def with_pair(self, names: tuple[str, ...]) -> "Work":
        """On Compare, with the pairing and the rounding with which it was tested among all the groups."""
        return replace(self.choosing(samples=names, command="test"), basis=None)

    # Analysing

    def for_command(self, command: str) -> "Work":
        if command == self.recipe.command:
            return self
        work = self if self.basis else self._with_recipe(self.recipe.outdated_by(THE_GROUPS))
        return work.choosing(command=command)

    def attempted(self, reader: Reader, run: Run = attempt, **fixed: Any) -> tuple["Work", Attempt]:
        """The work without any answer that was given for other groups, and its analysis with `fixed`."""

        def analyse(work: Work) -> Attempt:
            return run(reader, replace(work.recipe, **fixed).as_command())

        tried = analyse(self)
        if isinstance(tried.end, Undecided):
            return self, tried
        try:
            dataset = reader.dataset(tried.recipe)
            names = choose_groups(dataset, tried.recipe)[0]
        except InputError:
            return self, tried
        basis = replace(dataset.settled, command=self.recipe.command, samples=names, groups=names)
        if self.basis is None or _subject(self.basis) == _subject(basis):
            return replace(self, basis=basis), tried

        work = self._turned_to(basis, self.basis, sparing=fixed)
        if work.recipe != self.recipe:
            tried = analyse(work)
        # These hold for any groups, unless they cannot be compared so, as when no site has both.
        for name in ("allow_for", "within", "individual"):
            if isinstance(tried.end, InputError) and getattr(work.recipe, name) and name not in fixed:
                without = work._with_recipe(work.recipe.changed(**{name: None}))
                if not isinstance((again := analyse(without)).end, InputError):
                    return without, again
        return work, tried

    def _turned_to(self, basis: Recipe, former: Recipe, sparing: Collection[str]) -> "Work":
        """A comparison that was made before gets its own answers back."""
        recipe = self.recipe
        if not _are_among(basis, former):
            spared = {name: getattr(recipe, name) for name in sparing}
            recipe = replace(recipe.outdated_by(THE_GROUPS), **spared)
        rested_on = _subject(basis), basis.only("reading"), recipe.individual
        earlier = [
            each for each in self.kept if (_subject(each), each.only("reading"), each.individual) == rested_on
        ]
        for kept in sorted(earlier, key=lambda each: each.command != basis.command):
            unanswered = set(OF_GROUPS) - set(recipe.part())
            recipe = replace(recipe, **{name: getattr(kept, name) for name in unanswered})
        return replace(self._with_recipe(recipe), basis=basis)


def comparison(settled: Recipe) -> tuple[object, ...]:
    """What tells one kept result from another."""
    return settled.command, settled.relative_to, settled.sun, *_subject(settled)


def by_comparison(results: Iterable[Recipe]) -> dict[tuple[object, ...], Recipe]:
    """The latest of each, in the order in which they first came."""
    return {comparison(result): result for result in results}


def bare_name(file_name: str) -> str:
    """As a saved study can hold it: no folder, and nothing that is no text."""
    return re.sub(r"(?s).*[/\\]|[\x00-\x1f\ud800-\udfff]", "", file_name)[-200:] or "data"


def _names(settled: Recipe) -> frozenset[str]:
    return frozenset((settled.groups if settled.command == "explore" else settled.samples) or ())


def _subject(settled: Recipe) -> tuple[object, ...]:
    values = settled.values, settled.bearing_of
    return settled.sheet, values, settled.group, frozenset(settled.where), _names(settled)


def _naming(settled: Recipe) -> tuple[object, ...]:
    return settled.sheet, settled.group, settled.rename


def _are_among(new: Recipe, old: Recipe) -> bool:
    """Whether the groups are the old ones, or on Explore some of them, as a filter may leave."""
    if (new.sheet, new.group) != (old.sheet, old.group):
        return False
    return _names(new) <= _names(old) if new.command == old.command else _names(new) == _names(old)


def _without_merged_groups(recipe: Recipe) -> Recipe:
    def remaining(names: tuple[str, ...] | None) -> tuple[str, ...]:
        return tuple(n for n in names or () if not any(text.startswith(f"{n}=") for text in recipe.merge))

    samples = remaining(recipe.samples)
    return replace(
        recipe, samples=samples if len(samples) == 2 else None, groups=remaining(recipe.groups) or None
    )


def _in_words(name: str, value: Any) -> str:
    called = declared(Recipe)[name].called
    if isinstance(value, bool):
        return called
    if value in ("", (), 0, "0"):
        return f"{called} (none)"
    written = ", ".join(value) if isinstance(value, tuple) else str(value).removesuffix(".0")
    return f"{called} ({quoted(written)})"
