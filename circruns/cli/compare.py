"""`circruns test`: two samples, printed and written to files."""

import argparse
import json
from functools import partial

from circruns.cli.running import COMMON_OUTPUTS, Output, carry_out, figure_output, table_output
from circruns.exports import Exports
from circruns.figures.ring.runs import find_runs
from circruns.recipe import SECTOR_RANGE
from circruns.reporting.outputs import console
from circruns.reporting.outputs.json_output import two_samples_json
from circruns.reporting.tables.csv_files import as_csv
from circruns.reporting.tables.listings import run_rows
from circruns.stats.validation import check_whole


def outputs(order: str | None = None) -> list[Output]:
    """`order` is that of the tied values, if a flag names it."""
    return [
        table_output("--results-csv", "the result", lambda exports: exports.csv("results")),
        table_output("--runs-csv", "a row for each run", partial(_runs, order)),
        figure_output("--overlap-figure", "the two smoothed curves", "curves"),
        *COMMON_OUTPUTS,
    ]


def run(arguments: argparse.Namespace) -> str:
    for sectors in (arguments.chi_sectors, arguments.sectors):
        if sectors is not None:
            check_whole("The number of sectors", sectors, *SECTOR_RANGE)
    return carry_out(arguments, outputs(arguments.order), partial(_say, arguments))


def _runs(order: str | None, exports: Exports) -> bytes:
    """Unless a flag asks for it, this file has the fewest runs where the figure has a typical order."""
    findings = exports.paper.findings
    if order is None:
        saved = exports.paper.style.order
        order = "fewest" if saved == "typical" else saved
    runs = find_runs(findings.blocks, order)
    return as_csv(run_rows(runs, findings.names, findings.scale))


def _say(arguments: argparse.Namespace, exports: Exports) -> str:
    paper = exports.paper
    if arguments.json:
        return json.dumps(two_samples_json(paper, arguments.companions), indent=2)
    return console.two_samples_text(paper.findings, arguments.companions, paper.pairs)
