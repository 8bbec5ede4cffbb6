"""Results as the commands make them."""

import contextlib
import json

from circruns.cli import make_parser
from circruns.cli.running import analysed
from tests.reference import STUDIES

ENTRIES = [
    entry
    for entry in json.loads((STUDIES / "expected.json").read_text(encoding="utf-8"))
    if "error" not in entry and "verdict" in entry
]


def exports(command, file, *flags):
    with contextlib.chdir(STUDIES):
        return analysed(make_parser().parse_args([command, str(file), *map(str, flags)]))


def of_entry(entry):
    return exports(entry.get("command", "test"), entry["file"], *entry["args"])
