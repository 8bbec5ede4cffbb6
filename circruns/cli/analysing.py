"""From the flags of either command to its result."""

import argparse
import os
import sys
from contextlib import suppress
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
    is_study = saved_study.is_saved_study(arguments.file.name, data)
    work = saved_study.opened(data) if is_study else Work(arguments.file.name, data)
    work = _for_command(work, flags.pop("command"))
    work = work.choosing(edit=(*work.recipe.edit, *flags.pop("edit", ())))
    work = work.adding(_added_file(Path(name), work) for name in flags.pop("add", ()))
    if path := second_table_path(arguments):
        work, flags["join"] = work.with_table(path.name, read_file(path))
    reader = work.reader()
    work = replace(work, style=_styled(work.style, given(Style, arguments)))
    work, tried = _overridden(work, reader, flags).attempted(reader, **flags)
    findings = Findings(tried.outcome(), work.style.orientation)
    findings.dataset.notes.guesses += [*work.notes, *arguments.overruled]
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


def _added_file(path: Path, work: Work) -> tuple[str, bytes]:
    """A saved study may hold it already."""
    is_held = str(path) in work.others and not os.path.exists(path)  # noqa: PTH110, as Path's may raise
    return path.name, work.others[str(path)] if is_held else read_file(path)


def second_table_path(arguments: argparse.Namespace) -> Path | None:
    """Unless --join names a sheet."""
    return Path(arguments.join) if arguments.join and os.path.isfile(arguments.join) else None  # noqa: PTH113


def _for_command(work: Work, command: str) -> Work:
    """A study that was saved on the other page gives its latest result of this kind, if it has one."""
    if work.recipe.command == command:
        return work
    own = [kept for kept in work.kept if kept.command == command]
    return work.returned_to(own[-1]) if own else work.choosing(recommended=False).for_command(command)


def _overridden(work: Work, reader: Reader, flags: dict[str, Any]) -> Work:
    """A flag drops the saved answers that then no longer apply. A new name for a group drops none."""
    if "rename" in flags and work.basis:
        with suppress(InputError):  # it may name a group that only the other flags bring
            work = work.renamed(reader.dataset(work.recipe), flags["rename"])
    return work.changed(**flags)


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
