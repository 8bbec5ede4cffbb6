"""`circruns explore`: one group, or all of them at once."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path

from circruns.cli.analysing import analysed, write_common
from circruns.cli.files import write
from circruns.errors import InputError
from circruns.reporting.outputs import console
from circruns.reporting.outputs.json_output import groups_json


def add_outputs(add: Callable[..., object]) -> None:
    add("--results-csv", type=Path, metavar="FILE", help="a row for each group")
    add("--pairs-csv", type=Path, metavar="FILE", help="a row for each pair")


def run(arguments: argparse.Namespace) -> str:
    exports = analysed(arguments)
    paper = exports.paper
    if arguments.pairs_csv and not paper.pairs:
        raise InputError(
            "A file of pairs needs at least three groups, and no --no-pairs. For two, use circruns test."
        )
    for path, table in ((arguments.results_csv, "groups"), (arguments.pairs_csv, "pairs")):
        if path:
            write(path, arguments.file, exports.csv(table))
    write_common(arguments, exports)
    if arguments.json:
        return json.dumps(groups_json(paper), indent=2)
    return console.groups_text(paper.findings, paper.pairs)
