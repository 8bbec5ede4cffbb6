"""A command from start to end: check the names, analyse, make everything, and only then write."""

import argparse
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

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
OTHER_ENDINGS = (
    ".7z .bib .bmp .bz2 .doc .eps .epub .gif .gz .jpeg .jpg .json .md .numbers .odp .ods .odt .pages "
    ".parquet .ppt .pptx .ps .rar .rdata .rds .ris .rmd .rtf .sav .tar .tex .tsv .webp .xls .xlsm .xlsx .xml"
)
KNOWN_ENDINGS = {*FIGURE_ENDINGS, *REPORT_ENDINGS, *TABLE_ENDINGS, STUDY_SUFFIX, *OTHER_ENDINGS.split()}

PROGRESS_WIDTH = 50


@dataclass(frozen=True)
class Output:
    """A flag that names a file. `make` gives its content, in the format that its ending stands for.

    A name that tells no format, such as /dev/stdout, gets the `usual` one, if there is one.
    """

    flag: str
    help: str
    make: Callable[[Exports, str], bytes]
    endings: Mapping[str, str]
    ought_to_end_in: str
    usual: str | None = None

    def path(self, arguments: argparse.Namespace) -> Path | None:
        path: Path | None = getattr(arguments, self.flag.removeprefix("--").replace("-", "_"))
        return path

    def format_of(self, path: Path) -> str:
        ending = path.suffix.lower()
        if ending in self.endings:
            return self.endings[ending]
        if self.usual and ending not in KNOWN_ENDINGS:
            return self.usual
        raise InputError(f"{self.flag} cannot write {path}. The name must end in {self.ought_to_end_in}.")


def figure_output(flag: str, what: str, kind: str | None) -> Output:
    endings = ".svg, .pdf, .png or .tiff"
    return Output(
        flag,
        f"{what}, ending in {endings}",
        lambda exports, file_format: exports.figure(kind, file_format),
        FIGURE_ENDINGS,
        endings,
    )


def table_output(flag: str, what: str, make: Callable[[Exports], bytes]) -> Output:
    return Output(flag, what, lambda exports, _: make(exports), TABLE_ENDINGS, ".csv or .txt", usual="csv")


def _report(exports: Exports, file_format: str) -> bytes:
    return {"word": exports.word, "html": exports.html, "everything": exports.everything}[file_format]()


COMMON_OUTPUTS = (
    figure_output("--figure", "the figure", None),
    Output(
        "--report",
        "ending in .docx, .html, or .zip for everything",
        _report,
        REPORT_ENDINGS,
        ".docx, .html or .zip",
        usual="html",
    ),
    Output(
        "--save",
        f"the data with every choice, ending in {STUDY_SUFFIX}",
        lambda exports, _: exports.study(),
        {STUDY_SUFFIX: "study"},
        STUDY_SUFFIX,
    ),
)


def carry_out(arguments: argparse.Namespace, outputs: Sequence[Output], say: Callable[[Exports], str]) -> str:
    """Returns what `say` has to print."""
    wanted = [
        (output, path, output.format_of(path)) for output in outputs if (path := output.path(arguments))
    ]
    inputs = [
        path
        for path in (arguments.file, *map(Path, arguments.add or ()), second_table_path(arguments))
        if path
    ]
    check_outputs({output.flag: path for output, path, _ in wanted}, inputs)

    exports = analysed(arguments)
    files = [(path, output.make(exports, file_format)) for output, path, file_format in wanted]
    text = say(exports)

    write_all(files)
    if any(file_format in ("pdf", "png", "tiff") for _, _, file_format in wanted):
        _warn(lettering_warning(exports.paper.lettering))
    return text


def _warn(warning: str) -> None:
    if warning:
        print(printable(warning), file=sys.stderr)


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
