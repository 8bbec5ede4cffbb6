"""From the flags of either command to its result."""

import argparse
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from circruns import saved_study
from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.choices import declared
from circruns.cli.files import read_file
from circruns.cli.flags import given
from circruns.errors import InputError
from circruns.exports import Exports
from circruns.figures.labels import typed_labels
from circruns.figures.style import Style
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.paper.manuscript import Manuscript
from circruns.wording import listed, quoted
from circruns.work import Work

PROGRESS_WIDTH = 50


def analysed(arguments: argparse.Namespace) -> Exports:
    data, flags = read_file(arguments.file), given(Recipe, arguments)
    is_study, command = saved_study.is_saved_study(arguments.file.name, data), flags.pop("command")
    work = saved_study.opened(data) if is_study else Work(arguments.file.name, data)
    if path := second_table_path(arguments):
        flags["join"] = work.add_second_table(path.name, read_file(path))
    _override(work, command, flags)
    work.style = _styled(work.style, given(Style, arguments))
    tried = work.attempt(Reader(work.data, work.others), command, **flags)
    findings = Findings(tried.outcome(), work.style.orientation)
    findings.dataset.notes.guesses += arguments.overruled
    if findings.study.leaves_pairing_open:
        [doubt] = (doubt for doubt in findings.doubts if doubt.kind == "pairs")
        raise InputError(f"{doubt.text} Add --paired if they are the same, or --unpaired if not.")
    # These can refuse, and must do so whether or not an output needs them.
    _ = findings.expected
    if len(findings.names) > 1:
        _ = findings.judgement
    for typed in arguments.label or ():
        if not typed_labels(tuple(findings.dataset.names), Style(label=(typed,))):
            raise InputError(
                f"{quoted(typed)} names no group. They are {listed(list(findings.dataset.names))}."
            )
    paper = Manuscript(findings, work.style, _pairs_of(findings))
    if arguments.draw:
        paper.plate(arguments.draw)  # refuses a figure that this result does not have
    # A report's command names the files inside a saved study, so it must carry them.
    return Exports(work, paper, work.files if is_study else {})


def _styled(saved: Style, flags: dict[str, Any]) -> Style:
    for name, value in flags.items():
        if not (field := declared(Style)[name]).accepts(value) and field.kind is not str:
            raise InputError("{} must lie between {:g} and {:g}.".format(field.flag, *field.choice.within))
    return replace(replace(saved, width_mm=None) if "width" in flags else saved, **flags)


def second_table_path(arguments: argparse.Namespace) -> Path | None:
    """Unless --join names a sheet."""
    return Path(arguments.join) if arguments.join and os.path.isfile(arguments.join) else None  # noqa: PTH113


def _override(work: Work, command: str, flags: dict[str, Any]) -> None:
    """A flag drops the saved answers that rested on the one it replaces. Edits add to the saved ones."""
    if work.recipe.command != command:
        work.recipe = work.recipe.unsaid("recommended")
        for kept in [kept for kept in work.kept if kept.command == command][-1:]:
            work.return_to(kept)
    added = flags.pop("edit", ())
    work.recipe = replace(work.recipe, edit=(*work.recipe.edit, *added))
    work.recipe = work.recipe.changed(**flags)


def _pairs_of(findings: Findings) -> AllPairs | None:
    if not findings.wants_pairs:
        return None
    try:
        return findings.pairs(lambda done, total: _show(f"Comparing pair {done + 1:,} of {total:,}"))
    finally:
        _show("")


def _show(progress: str) -> None:
    """Each line covers the last. A program that reads the errors gets none of them."""
    if sys.stderr.isatty():
        print(progress.ljust(PROGRESS_WIDTH), end="\r", file=sys.stderr, flush=True)
