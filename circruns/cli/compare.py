"""`circruns test`: two samples, printed and written to files."""

import argparse
import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from circruns.cli.analysing import analysed, write_common
from circruns.cli.files import format_of, write
from circruns.recipe import SECTOR_RANGE
from circruns.reporting.outputs import console
from circruns.reporting.outputs.json_output import as_json
from circruns.stats.validation import check_whole


def add_outputs(add: Callable[..., object]) -> None:
    add("--companions", action="store_true", help="add the companion tests, the shift and the overlap")
    add("--overlap-figure", type=Path, metavar="FILE", help="the two smoothed curves")
    add("--results-csv", type=Path, metavar="FILE")
    add("--runs-csv", type=Path, metavar="FILE")


def run(arguments: argparse.Namespace) -> str:
    for sectors in (arguments.chi_sectors, arguments.sectors):
        if sectors is not None:
            check_whole("The number of sectors", sectors, *SECTOR_RANGE)
    exports = analysed(arguments)
    paper = exports.paper
    if arguments.results_csv:
        write(arguments.results_csv, arguments.file, exports.csv("results"))
    if arguments.runs_csv:  # its default order is older than the figure's
        order = arguments.order or paper.style.order.replace("typical", "fewest")
        ordered = replace(exports, paper=replace(paper, style=replace(paper.style, order=order)))
        write(arguments.runs_csv, arguments.file, ordered.csv("runs"))
    if path := arguments.overlap_figure:
        write(path, arguments.file, exports.figure("curves", format_of(path)))
    write_common(arguments, exports)
    if arguments.json:
        return json.dumps(as_json(paper, arguments.companions), indent=2)
    return console.as_text(paper.findings, arguments.companions, paper.pairs)
