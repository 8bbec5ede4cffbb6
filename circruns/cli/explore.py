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
    return [
        table_output("--results-csv", "a row for each group", lambda exports: exports.csv("groups")),
        table_output("--pairs-csv", "a row for each pair", _pairs),
        *COMMON_OUTPUTS,
    ]


def run(arguments: argparse.Namespace) -> str:
    return carry_out(arguments, outputs(), partial(_say, arguments))


def _pairs(exports: Exports) -> bytes:
    if not exports.paper.pairs:
        raise InputError(
            "A file of pairs needs at least three groups, and no --no-pairs. For two, use circruns test."
        )
    return exports.csv("pairs")


def _say(arguments: argparse.Namespace, exports: Exports) -> str:
    paper = exports.paper
    if arguments.json:
        return json.dumps(groups_json(paper), indent=2)
    return console.groups_text(paper.findings, paper.pairs)
