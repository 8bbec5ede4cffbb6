"""A command from start to end: check the names, analyse, make everything, and only then write."""

import argparse
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from circruns.cli.analysing import analysed, second_table_path
from circruns.cli.files import check_outputs, write_all
from circruns.errors import InputError
from circruns.exports import Exports
from circruns.reporting.outputs.console import printable
from circruns.reporting.words.figure_text import lettering_warning
from circruns.reporting.words.naming import STUDY_SUFFIX

# The format that each ending stands for.
FIGURE_ENDINGS = {".svg": "svg", ".pdf": "pdf", ".png": "png", ".tiff": "tiff", ".tif": "tiff"}
REPORT_ENDINGS = {".docx": "word", ".html": "html", ".htm": "html", ".xhtml": "html", ".zip": "everything"}
TABLE_ENDINGS = {".csv": "csv", ".txt": "csv"}
OTHER_ENDINGS = (
    ".7z .bib .bmp .bz2 .doc .eps .epub .gif .gz .jpeg .jpg .json .md .numbers .odp .ods .odt .pages "
    ".parquet .ppt .pptx .ps .rar .rdata .rds .ris .rmd .rtf .sav .tar .tex .tsv .webp .xls .xlsm .xlsx .xml"
)
KNOWN_ENDINGS = {*FIGURE_ENDINGS, *REPORT_ENDINGS, *TABLE_ENDINGS, STUDY_SUFFIX, *OTHER_ENDINGS.split()}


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
