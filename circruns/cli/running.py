"""A command from start to end: check the names, analyse, make everything, and only then write."""

import argparse
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from circruns import saved_study
from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.choices import declared
from circruns.cli.files import check_outputs, read_file, write_all
from circruns.cli.flags import given
from circruns.errors import InputError
from circruns.exports import Exports
from circruns.figures.labels import typed_labels
from circruns.figures.style import Style
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.outputs.console import printable
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.words.figure_text import lettering_warning
from circruns.reporting.words.naming import STUDY_SUFFIX
from circruns.wording import listed, quoted
from circruns.work import Work

# The format that each ending stands for.
FIGURE_ENDINGS = {".svg": "svg", ".pdf": "pdf", ".png": "png", ".tiff": "tiff", ".tif": "tiff"}
REPORT_ENDINGS = {".docx": "word", ".html": "html", ".htm": "html", ".xhtml": "html", ".zip": "everything"}
TABLE_ENDINGS = {".csv": "csv", ".txt": "csv"}
# Endings that promise a format which no command writes
OTHER_ENDINGS = (
    ".7z .bib .bmp .bz2 .doc .eps .epub .gif .gz .jpeg .jpg .json .md .numbers .odp .ods .odt .pages "
    ".parquet .ppt .pptx .ps .rar .rdata .rds .ris .rmd .rtf .sav .tar .tex .tsv .webp .xls .xlsm .xlsx .xml"
)
KNOWN_ENDINGS = {*FIGURE_ENDINGS, *REPORT_ENDINGS, *TABLE_ENDINGS, STUDY_SUFFIX, *OTHER_ENDINGS.split()}


FORMATS_WITH_OUR_FONTS = ("pdf", "png", "tiff")  # an SVG leaves its letters to the viewer
PROGRESS_WIDTH = 50  # characters, enough to cover the last line


@dataclass(frozen=True, kw_only=True)
class Output:
    """A flag that names a file to write."""

    flag: str
    help: str
    make: Callable[[Exports, str], bytes]  # the content, in a format
    endings: Mapping[str, str]  # the format that each stands for
    ought_to_end_in: str  # the endings, as a refusal names them
    usual: str | None = None  # the format for a name that tells none, such as /dev/stdout

    def path(self, arguments: argparse.Namespace) -> Path | None:
        """The file that the user named, if any."""
        path: Path | None = getattr(arguments, self.flag.removeprefix("--").replace("-", "_"))
        return path

    def format_of(self, path: Path) -> str:
        """The format that the name asks for. Raises InputError if its ending promises another."""
        ending = path.suffix.lower()
        if ending in self.endings:
            return self.endings[ending]
        if self.usual and ending not in KNOWN_ENDINGS:
            return self.usual
        raise InputError(f"{self.flag} cannot write {path}. The name must end in {self.ought_to_end_in}.")


class _Request(NamedTuple):
    """A file that the user asked for."""

    output: Output
    path: Path
    file_format: str


def figure_output(flag: str, what: str, kind: str | None) -> Output:
    """A flag that writes a figure of this kind, or else the one that the style asks for."""
    endings = ".svg, .pdf, .png or .tiff"
    return Output(
        flag=flag,
        help=f"{what}, ending in {endings}",
        make=lambda exports, file_format: exports.figure(kind, file_format),
        endings=FIGURE_ENDINGS,
        ought_to_end_in=endings,
    )


def table_output(flag: str, what: str, make: Callable[[Exports], bytes]) -> Output:
    """A flag that writes a CSV file."""
    return Output(
        flag=flag,
        help=what,
        make=lambda exports, _: make(exports),
        endings=TABLE_ENDINGS,
        ought_to_end_in=".csv or .txt",
        usual="csv",
    )


def _report(exports: Exports, file_format: str) -> bytes:
    if file_format == "word":
        return exports.word()
    if file_format == "html":
        return exports.html()
    return exports.everything()


COMMON_OUTPUTS = (
    figure_output("--figure", "the figure", kind=None),
    Output(
        flag="--report",
        help="ending in .docx, .html, or .zip for everything",
        make=_report,
        endings=REPORT_ENDINGS,
        ought_to_end_in=".docx, .html or .zip",
        usual="html",
    ),
    Output(
        flag="--save",
        help=f"the data with every choice, ending in {STUDY_SUFFIX}",
        make=lambda exports, _: exports.study(),
        endings={STUDY_SUFFIX: "study"},
        ought_to_end_in=STUDY_SUFFIX,
    ),
)


def carry_out(arguments: argparse.Namespace, outputs: Sequence[Output], say: Callable[[Exports], str]) -> str:
    """Run a command, write the files that it asks for, and return the text that `say` makes of it."""
    requests = []
    for output in outputs:
        if path := output.path(arguments):
            requests.append(_Request(output, path, output.format_of(path)))
    check_outputs({request.output.flag: request.path for request in requests}, _input_paths(arguments))

    exports = analysed(arguments)
    files = [(request.path, request.output.make(exports, request.file_format)) for request in requests]
    text = say(exports)

    write_all(files)
    if any(request.file_format in FORMATS_WITH_OUR_FONTS for request in requests):
        _warn_of_missing_letters(exports.paper)
    return text


def _input_paths(arguments: argparse.Namespace) -> list[Path]:
    paths = [arguments.file]
    paths += [Path(name) for name in arguments.add or ()]
    if second_table := _second_table_path(arguments):
        paths.append(second_table)
    return paths


def _second_table_path(arguments: argparse.Namespace) -> Path | None:
    """The file that --join names. None if it names a sheet instead."""
    if arguments.join and os.path.isfile(arguments.join):  # noqa: PTH113, as Path's may raise
        return Path(arguments.join)
    return None


def _warn_of_missing_letters(paper: Manuscript) -> None:
    if warning := lettering_warning(paper.lettering):
        print(printable(warning), file=sys.stderr)


def analysed(arguments: argparse.Namespace) -> Exports:
    """Analyse a file or a saved study as the flags say. Raises InputError if that is refused."""
    data = read_file(arguments.file)
    is_study = saved_study.is_saved_study(arguments.file.name, data)
    work = saved_study.opened(data) if is_study else Work(arguments.file.name, data)

    # These four flags change the work itself. The others are laid over its recipe.
    choices = given(Recipe, arguments)
    work = _for_command(work, choices.pop("command"))
    work = work.choosing(edit=work.recipe.edit + choices.pop("edit", ()))
    work = work.adding(_added_file(Path(name), work) for name in choices.pop("add", ()))
    if path := _second_table_path(arguments):
        work, choices["join"] = work.with_table(path.name, read_file(path))

    reader = work.reader()
    work = replace(work, style=_styled(work.style, given(Style, arguments)))
    work = _overridden(work, reader, choices)
    work, attempt = work.attempted(reader, **choices)
    findings = Findings(attempt.outcome(), work.style.orientation)
    findings.dataset.notes.guesses += [*work.notes, *arguments.overruled]

    _check_findings(findings)
    _check_labels(arguments.label or (), findings.dataset.names)
    paper = Manuscript(findings, work.style, _pairs_of(findings))
    if arguments.draw:
        paper.figure(arguments.draw)  # refuses a figure that this result does not have
    # A report's command names the files inside a saved study, so it must carry them.
    return Exports(work, paper, work.files if is_study else {})


def _for_command(work: Work, command: str) -> Work:
    """The work for this command. A study saved on the other page gives its latest such result, if any."""
    if work.recipe.command == command:
        return work
    results = [kept for kept in work.kept if kept.command == command]
    if results:
        return work.returned_to(results[-1])
    return work.choosing(recommended=False).for_command(command)


def _added_file(path: Path, work: Work) -> tuple[str, bytes]:
    """The name and bytes of a file that --add names: from the disk, or else from the saved study."""
    if str(path) in work.others and not os.path.exists(path):  # noqa: PTH110, as Path's may raise
        return path.name, work.others[str(path)]
    return path.name, read_file(path)


def _styled(saved: Style, choices: dict[str, Any]) -> Style:
    """The saved style, with the flags' choices laid over it."""
    for name, value in choices.items():
        field = declared(Style)[name]
        if field.kind is not str and not field.accepts(value):
            low, high = field.choice.within
            raise InputError(f"{field.flag} must lie between {low:g} and {high:g}.")
    if "width" in choices:  # a saved width in millimetres would overrule it
        saved = replace(saved, width_mm=None)
    return replace(saved, **choices)


def _overridden(work: Work, reader: Reader, choices: dict[str, Any]) -> Work:
    """The work with the flags' choices, less the saved answers that lapse. Renaming a group spares them."""
    if "rename" in choices and work.basis:
        with suppress(InputError):  # it may name a group that only the other flags bring
            work = work.renamed(reader.dataset(work.recipe), choices["rename"])
    return work.changed(**choices)


def _check_findings(findings: Findings) -> None:
    """Refuse what cannot be concluded, whether or not any of the outputs would come to need it."""
    if findings.study.leaves_pairing_open:
        [doubt] = [doubt for doubt in findings.doubts if doubt.kind == "pairs"]
        raise InputError(f"{doubt.text} Add --paired if they are the same, or --unpaired if not.")
    # Each of these raises InputError when it is first worked out.
    _ = findings.expected
    if len(findings.names) > 1:
        _ = findings.judgement


def _check_labels(labels: Sequence[str], groups: Sequence[str]) -> None:
    """Refuse a --label that names none of the groups."""
    for label in labels:
        if not typed_labels(tuple(groups), Style(label=(label,))):
            raise InputError(f"{quoted(label)} names no group. They are {listed(list(groups))}.")


def _pairs_of(findings: Findings) -> AllPairs | None:
    """Compare the pairs of groups, if they are wanted, and show the progress."""
    if not findings.wants_pairs:
        return None
    try:
        return findings.pairs(lambda done, total: _show_progress(f"Comparing pair {done + 1:,} of {total:,}"))
    finally:
        _show_progress("")


def _show_progress(line: str) -> None:
    """Write a line over the last one, but only on a terminal: a program that reads the errors gets none."""
    if sys.stderr.isatty():
        print(line.ljust(PROGRESS_WIDTH), end="\r", file=sys.stderr, flush=True)
