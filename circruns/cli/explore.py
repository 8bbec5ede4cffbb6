"""`circruns explore`: one group, or all of them at once."""

import argparse
import json
from functools import partial

from circruns.cli.running import COMMON_OUTPUTS, Output, carry_out, table_output
from circruns.errors import InputError
from circruns.exports import Exports
from circruns.reporting.outputs import console
from circruns.reporting.outputs.json_output import groups_json


def outputs() -> list[Output]:
    """The files that the command can write."""
    return [
        table_output("--results-csv", "a row for each group", lambda exports: exports.csv("groups")),
        table_output("--pairs-csv", "a row for each pair", _pairs_csv),
        *COMMON_OUTPUTS,
    ]


def run(arguments: argparse.Namespace) -> str:
    """Write the files that were asked for, and return what is to be printed."""
    return carry_out(arguments, outputs(), partial(_printed, arguments))


def _pairs_csv(exports: Exports) -> bytes:
    if not exports.paper.pairs:
        raise InputError(
            "A file of pairs needs at least three groups, and no --no-pairs. For two, use circruns test."
        )
    return exports.csv("pairs")


def _printed(arguments: argparse.Namespace, exports: Exports) -> str:
    paper = exports.paper
    if arguments.json:
        return json.dumps(groups_json(paper), indent=2)
    return console.groups_text(paper.findings, paper.pairs)
