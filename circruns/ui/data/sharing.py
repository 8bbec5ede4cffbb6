"""What belongs to the visitor, and so passes from one tab's work to another's."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any, TypeVar

from circruns.choices import declared
from circruns.figures.style import Style
from circruns.recipe import Recipe, resting_on
from circruns.wording import in_a_row
from circruns.work import Work, by_comparison

Key = TypeVar("Key")
Value = TypeVar("Value")
FACTS = [name for name, field in declared(Recipe).items() if field.choice.of_file]
PLACING = ("sheet", "header_row", "layout", "values", "group")  # the choices that say what a fact is about


def following(work: Work, before: Work, after: Work, *, with_facts: bool = True) -> Work:
    """`work` with the changes to the visitor's things that lead from `before` to `after`.

    The facts are the answers that are true of the file, such as its unit.
    """
    edits = _merged(_edits(work), _edits(before), _edits(after))
    kept = _merged(by_comparison(work.kept), by_comparison(before.kept), by_comparison(after.kept))
    files = _merged(work.others, before.others, after.others)
    style = _merged(asdict(work.style), asdict(before.style), asdict(after.style))

    if with_facts and (facts := _new_facts(work, before, after)):
        work = work.changed(**facts)

    old_table = before.recipe.join
    is_table_replaced = old_table in before.others and old_table not in files and after.recipe.join in files
    if is_table_replaced and work.recipe.join == old_table:
        work = work.choosing(join=after.recipe.join)

    # A file that was dropped stays for as long as a recipe of this work needs it.
    needed = {name for recipe in (work.recipe, *kept.values()) for name in (recipe.join, *recipe.add)}
    known_files = {**work.others, **before.others, **after.others}
    needed_files = {name: data for name, data in known_files.items() if name in needed}
    return replace(
        work.choosing(edit=tuple(edits.values())),
        kept=tuple(kept.values()),
        others=needed_files | files,
        style=Style(**style),
    )


def news(old: Work, new: Work) -> list[str]:
    """The note that tells a tab what another has changed, if anything. A further result needs no word."""
    changed = []
    old_edits, new_edits = _edits(old), _edits(new)
    cells = [cell for cell in old_edits | new_edits if old_edits.get(cell) != new_edits.get(cell)]
    if cells:
        changed.append("a cell" if len(cells) == 1 else f"{len(cells):,} cells")
    for name in FACTS:
        if getattr(old.recipe, name) != getattr(new.recipe, name):
            changed.append(declared(Recipe)[name].called)
    if old.others != new.others and old.recipe.add == new.recipe.add:
        changed.append("the second table")
    if old.style != new.style:
        changed.append("the figure’s style")
    if len(old.kept) > len(new.kept):
        changed.append("the list of results")
    return [f"Another tab changed {in_a_row(changed)}. That holds here too."] if changed else []


def _edits(work: Work) -> dict[str, str]:
    """The work's edits, by the address of their cell."""
    return {edit.rpartition("=")[0]: edit for edit in work.recipe.edit}


def _merged(
    own: Mapping[Key, Value], before: Mapping[Key, Value], after: Mapping[Key, Value]
) -> dict[Key, Value]:
    """A three-way merge: `own`, with what was removed, added or changed between `before` and `after`."""
    if own == before:
        return dict(after)
    removed = before.keys() - after.keys()
    staying = {key: value for key, value in own.items() if key not in removed}
    changed = {key: value for key, value in after.items() if key not in before or before[key] != value}
    return staying | changed


def _new_facts(work: Work, before: Work, after: Work) -> dict[str, Any]:
    """The facts stated between `before` and `after` that hold for `work` too.

    They must be about the sheet and the columns that it reads, and it must have no answer of its own.
    """
    read_otherwise = [
        name
        for name in PLACING
        if not _in_force(work, name) == _in_force(before, name) == _in_force(after, name)
    ]
    about_other_cells = resting_on(*read_otherwise)
    facts = {}
    for name in FACTS:
        own, stated = getattr(work.recipe, name), getattr(after.recipe, name)
        has_own_answer = own != getattr(before.recipe, name)
        is_new = stated not in (own, _in_force(work, name))
        if is_new and not has_own_answer and name not in about_other_cells:
            facts[name] = stated

    # What one tab says of the ids need not suit another's groups.
    if read_otherwise and "individual" in facts:
        ids = facts["individual"]
        if not ids or _in_force(work, "group") in ids or _in_force(work, "values") in ids:
            del facts["individual"]
    return facts


def _in_force(work: Work, name: str) -> object:
    """The user's answer to that choice, or else what was detected."""
    answer = getattr(work.recipe, name)
    if answer is None and work.basis:
        return getattr(work.basis, name)
    return answer
