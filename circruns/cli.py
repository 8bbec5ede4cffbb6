"""The command line: `circruns`, `circruns test` and `circruns table`."""

import argparse
import io
import json
import os
import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

from circruns import __version__
from circruns.analysis import Comparison, Settings, all_pairs
from circruns.errors import InputError, Question
from circruns.figures import style
from circruns.figures.geometry import lay_out
from circruns.figures.runs import find_runs
from circruns.launcher import launch
from circruns.reading import options
from circruns.reading.files import limits
from circruns.reading.reader import read
from circruns.reporting import console, tables
from circruns.reporting.command import flag_of
from circruns.reporting.report import html_report
from circruns.stats.distributions import LARGEST_LOOK_UP, NULLS
from circruns.stats.runs import TIE_RULES
from circruns.stats.validation import check_whole
from circruns.units import UNITS

FIGURE_FORMATS = ("svg", "pdf", "png")


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version")):
        launch(argv)
        return 0
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console cannot show every label
    arguments = _parser().parse_args(argv)
    try:
        print(arguments.run(arguments), flush=True)
    except InputError as error:
        hint = _flags_that_answer(error) if isinstance(error, Question) else ""
        print(console.printable(f"{error}{hint}"), file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _flags_that_answer(question: Question) -> str:
    none = f", or {flag_of(f'no_{question.option}')}" if options.NO_COLUMN in question.answers else ""
    return f" Add {flag_of(question.option)} {' or '.join(filter(None, question.answers))}{none}."


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="circruns",
        description="The circular runs test. With no command, opens the dashboard; Streamlit's options, "
        "such as --server.port 8600, are passed on.",
    )
    parser.add_argument("--version", action="version", version=f"circruns {__version__}")
    commands = parser.add_subparsers(required=True, metavar="{test,table}")
    table = commands.add_parser("table", help="print the probabilities for two sample sizes")
    table.add_argument("n1", type=int)
    table.add_argument("n2", type=int)
    table.set_defaults(run=_table)
    test = commands.add_parser("test", help="compare two samples in a file", allow_abbrev=False)
    test.add_argument("file", type=Path, help="CSV, TSV, TXT, XLSX, XLS or ODS")
    test.set_defaults(run=_test)
    _add_reading_flags(test)
    _add_analysis_flags(test)
    return parser


def _add_reading_flags(test: argparse.ArgumentParser) -> None:
    add = test.add_argument_group("reading (whatever is left out is detected)").add_argument
    add("--values", metavar="COL", help="the column of angles, times or dates")
    add("--group", metavar="COL", help="the column that names each row's group")
    add("--samples", nargs=2, metavar=("A", "B"), help="two groups or two columns (default: the first two)")
    add("--count", metavar="COL", help="the column of frequencies")
    add("--no-count", dest="count", action="store_const", const=options.NO_COLUMN, help="count each row once")
    add("--finer", metavar="COL", help="the minutes that go with hours, or the days that go with months")
    add("--no-finer", dest="finer", action="store_const", const=options.NO_COLUMN, help="join no such column")
    add(
        "--where",
        action="append",
        type=_pair,
        metavar="COL=VALUE",
        help="keep only such rows; repeatable",
    )
    add(
        "--layout",
        choices=options.LAYOUTS,
        help="value and group columns, a column per sample, or counts per sample",
    )
    add("--sheet", metavar="NAME", help='a sheet of a workbook, or "[all sheets]"')
    add("--header-row", type=int, metavar="N", help="the row with the column names; 0 for none")
    add(
        "--merge",
        action="append",
        type=_pair,
        metavar="TYPO=LABEL",
        help="count one group as another; repeatable",
    )
    add("--blank-groups", choices=options.BLANK_GROUPS, help="skip rows with no group, or fill it from above")
    add("--unit", choices=UNITS)
    add("--period", type=float, metavar="X", help="the length of any other cycle")
    add("--axial", action="store_true", help="opposite directions are the same")
    add("--date-order", choices=options.DATE_ORDERS)
    add("--clock", choices=options.CLOCKS, help="how bare numbers write a time of day")
    add("--decimal", choices=options.DECIMALS, help="the decimal mark in lists and counts")
    add("--missing", action="append", metavar="CODE", help="a further code for missing data; repeatable")
    add("--encoding", metavar="NAME", help="such as cp1250")


def _add_analysis_flags(test: argparse.ArgumentParser) -> None:
    add = test.add_argument_group("test").add_argument
    add("--level", type=float, help="default: 0.05")
    add("--null", choices=NULLS, help="default: permutation")
    add("--ties", choices=TIE_RULES, help="default: average")
    add("--companions", action="store_true", help="add the companion tests")
    add("--chi-sectors", type=int, metavar="N", help="sectors of the chi-square test (default: 8)")
    add("--all-pairs", action="store_true", help="add every pair of groups, with Holm-adjusted p")
    add = test.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON instead of text")
    add("--report", type=Path, metavar="FILE.html")
    add("--figure", type=Path, metavar="FILE", help="ending in .svg, .pdf or .png")
    add("--results-csv", type=Path, metavar="FILE")
    add("--runs-csv", type=Path, metavar="FILE")
    add("--sectors", type=int, metavar="N", help="sectors of the rose")
    add("--order", choices=style.ORDERS, help="draw tied values in the order with the fewest or most runs")
    add("--orientation", choices=style.ORIENTATIONS, help="where zero lies")
    add("--palette", choices=style.PALETTES)


def _pair(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("join two names with =, such as site=north")
    return column, value


def _given(kind: Any, arguments: argparse.Namespace) -> dict[str, Any]:
    values = {field.name: getattr(arguments, field.name) for field in fields(kind)}
    return {name: tuple(v) if isinstance(v, list) else v for name, v in values.items() if v is not None}


def _table(arguments: argparse.Namespace) -> str:
    n1, n2 = (check_whole("A sample size", n, 1, LARGEST_LOOK_UP) for n in (arguments.n1, arguments.n2))
    return console.table_text(n1, n2)


def _test(arguments: argparse.Namespace) -> str:
    reading = options.Options(**_given(options.Options, arguments))
    settings, look = Settings(**_given(Settings, arguments)), style.Style(**_given(style.Style, arguments))
    if not 0 < settings.level < 1:
        raise InputError("The level must lie between 0 and 1, such as 0.05.")
    for sectors in (settings.chi_sectors, look.sectors):
        if sectors is not None:
            check_whole("The number of sectors", sectors, *style.SECTOR_RANGE)
    comparison = Comparison(read(_read_file(arguments.file), reading), reading.samples)
    pairs = all_pairs(comparison.dataset, settings) if arguments.all_pairs else None
    _write_files(arguments, comparison, settings, look)
    if arguments.json:
        return json.dumps(console.as_json(comparison, settings, arguments.companions, pairs), indent=2)
    return console.as_text(comparison, settings, arguments.companions, pairs)


def _read_file(path: Path) -> bytes:
    try:
        limits.check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(limits.FILE_MEGABYTES * limits.MEGABYTE + 1)  # a pipe has no size to check
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the name and the folder.") from None


def _write_files(
    arguments: argparse.Namespace, comparison: Comparison, settings: Settings, look: style.Style
) -> None:
    if arguments.results_csv:
        _write(arguments.results_csv, arguments.file, tables.as_csv(tables.result_rows(comparison, settings)))
    if not (arguments.report or arguments.figure or arguments.runs_csv):
        return
    circle = lay_out(find_runs(comparison.blocks, look.order), comparison.names, comparison.scale, look)
    if arguments.figure:
        from circruns.figures.printed import render

        file_format = arguments.figure.suffix[1:].lower()
        if file_format not in FIGURE_FORMATS:
            raise InputError("The figure's file name must end in .svg, .pdf or .png.")
        _write(arguments.figure, arguments.file, render(circle, file_format))
    if arguments.report:
        _write(
            arguments.report, arguments.file, html_report(comparison, settings, circle, arguments.file.name)
        )
    if arguments.runs_csv:
        _write(
            arguments.runs_csv,
            arguments.file,
            tables.as_csv(tables.run_rows(circle.runs, circle.names, circle.scale)),
        )


def _write(path: Path, source: Path, content: bytes) -> None:
    try:
        if path.exists() and path.samefile(source):
            raise InputError(f"Writing {path} would overwrite your data. Choose another name.")
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another name or folder.") from None
