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
    works = work, before, after
    edits = _merged(*map(_edits, works))
    kept = _merged(*(by_comparison(each.kept) for each in works))
    tables = _merged(*(each.others for each in works))
    style = _merged(*(asdict(each.style) for each in works))

    if with_facts and (facts := _new_facts(work, before, after)):
        work = work.changed(**facts)
    is_table_replaced = (
        before.recipe.join in before.others.keys() - tables.keys() and after.recipe.join in tables
    )
    if is_table_replaced and work.recipe.join == before.recipe.join:
        work = work.choosing(join=after.recipe.join)
    in_use = {name for recipe in (work.recipe, *kept.values()) for name in (recipe.join, *recipe.add)}
    known = {**work.others, **before.others, **after.others}
    return replace(
        work.choosing(edit=tuple(edits.values())),
        kept=tuple(kept.values()),
        others={name: data for name, data in known.items() if name in in_use} | tables,
        style=Style(**style),
    )


def news(old: Work, new: Work) -> list[str]:
    """What a tab is told. A further result in its list needs no word."""
    changed = [
        declared(Recipe)[name].called
        for name in FACTS
        if getattr(old.recipe, name) != getattr(new.recipe, name)
    ]
    if cells := {cell for cell, _ in _edits(old).items() ^ _edits(new).items()}:
        changed.insert(0, "a cell" if len(cells) == 1 else f"{len(cells):,} cells")
    if old.others != new.others and old.recipe.add == new.recipe.add:
        changed.append("the second table")
    if old.style != new.style:
        changed.append("the figure’s style")
    if len(old.kept) > len(new.kept):
        changed.append("the list of results")
    return [f"Another tab changed {in_a_row(changed)}. That holds here too."] if changed else []


def _edits(work: Work) -> dict[str, str]:
    """By their cells."""
    return {typed.rpartition("=")[0]: typed for typed in work.recipe.edit}


def _merged(
    own: Mapping[Key, Value], before: Mapping[Key, Value], after: Mapping[Key, Value]
) -> dict[Key, Value]:
    if own == before:
        return dict(after)
    staying = {key: value for key, value in own.items() if key in after or key not in before}
    return staying | {key: value for key, value in after.items() if key not in before or before[key] != value}


def _new_facts(work: Work, before: Work, after: Work) -> dict[str, Any]:
    """Those that are about what this tab reads, unless it has an answer of its own."""
    differing = [
        name for name in PLACING if len({_in_force(each, name) for each in (work, before, after)}) > 1
    ]
    elsewhere = resting_on(*differing)
    facts = {
        name: getattr(after.recipe, name)
        for name in FACTS
        if name not in elsewhere
        and getattr(work.recipe, name) == getattr(before.recipe, name)
        and getattr(after.recipe, name) not in (getattr(work.recipe, name), _in_force(work, name))
    }
    # What one tab says of the ids need not suit another's groups.
    ids = facts.get("individual")
    if differing and (not ids or {_in_force(work, "group"), _in_force(work, "values")} & set(ids)):
        facts.pop("individual", None)
    return facts


def _in_force(work: Work, name: str) -> object:
    said = getattr(work.recipe, name)
    return getattr(work.basis, name) if said is None and work.basis else said
