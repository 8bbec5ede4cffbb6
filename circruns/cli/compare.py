"""`circruns test`: one comparison, printed and written to files."""

import argparse
import json
from pathlib import Path

from circruns.analysis.comparison import Comparison, Settings
from circruns.analysis.design import Design
from circruns.analysis.pairs import all_pairs
from circruns.cli.flags import given
from circruns.errors import InputError
from circruns.figures import style
from circruns.figures.curves import lay_out_curves
from circruns.figures.geometry import lay_out
from circruns.figures.runs import find_runs
from circruns.reading import options
from circruns.reading.files import limits
from circruns.reading.reader import read
from circruns.reporting import console, listings
from circruns.reporting.json_output import as_json
from circruns.reporting.report import html_report
from circruns.stats.validation import check_whole

FIGURE_FORMATS = ("svg", "pdf", "png")


def run(arguments: argparse.Namespace) -> str:
    reading = options.Options(**given(options.Options, arguments))
    settings, look = Settings(**given(Settings, arguments)), style.Style(**given(style.Style, arguments))
    if not 0 < settings.level < 1:
        raise InputError("The level must lie between 0 and 1, such as 0.05.")
    for sectors in (settings.chi_sectors, look.sectors):
        if sectors is not None:
            check_whole("The number of sectors", sectors, *style.SECTOR_RANGE)
    design = Design(**given(Design, arguments))
    comparison = Comparison(read(_read_file(arguments.file), reading), reading.samples, design)
    if comparison.study.leaves_pairing_open:
        [doubt] = (doubt for doubt in comparison.doubts if doubt.kind == "pairs")
        raise InputError(f"{doubt.text} Add --paired if they are the same, or --unpaired if not.")
    pairs = all_pairs(comparison.dataset, comparison.study.design, settings) if arguments.all_pairs else None
    _write_files(arguments, comparison, settings, look)
    if arguments.json:
        return json.dumps(as_json(comparison, settings, arguments.companions, pairs), indent=2)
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
        _write(
            arguments.results_csv, arguments.file, listings.as_csv(listings.result_rows(comparison, settings))
        )
    if arguments.runs_csv:  # its default order is older than the figure's
        runs = find_runs(comparison.blocks, arguments.order or "fewest")
        _write(
            arguments.runs_csv,
            arguments.file,
            listings.as_csv(listings.run_rows(runs, comparison.names, comparison.scale)),
        )
    if arguments.figure:
        from circruns.figures.printed.circle import render

        _write(
            arguments.figure, arguments.file, render(lay_out(comparison, look), _format_of(arguments.figure))
        )
    if arguments.overlap_figure:
        from circruns.figures.printed.curves import render_curves

        figure = render_curves(lay_out_curves(comparison, look), _format_of(arguments.overlap_figure))
        _write(arguments.overlap_figure, arguments.file, figure)
    if arguments.report:
        report = html_report(comparison, settings, lay_out(comparison, look), arguments.file.name)
        _write(arguments.report, arguments.file, report)


def _format_of(path: Path) -> str:
    if (file_format := path.suffix[1:].lower()) not in FIGURE_FORMATS:
        raise InputError("The figure's file name must end in .svg, .pdf or .png.")
    return file_format


def _write(path: Path, source: Path, content: bytes) -> None:
    try:
        if path.exists() and path.samefile(source):
            raise InputError(f"Writing {path} would overwrite your data. Choose another name.")
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another name or folder.") from None
