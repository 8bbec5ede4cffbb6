"""The command line: `circruns`, `circruns test`, `circruns explore` and `circruns table`."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import NoReturn

import circruns.tuning  # noqa: F401  (before NumPy loads)
from circruns.choices import declared
from circruns.cli import compare, explore, flags
from circruns.errors import InputError, Question
from circruns.figures.style import Style
from circruns.launcher import launch
from circruns.recipe import Recipe
from circruns.reporting.outputs import console
from circruns.reporting.outputs.command import how_to_answer
from circruns.stats.runs.distributions import LARGEST_LOOKUP
from circruns.stats.validation import check_whole
from circruns.version import __version__


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if _is_for_dashboard(argv):
        launch(argv)
        return 0
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe its code page, which lacks χ² and most scripts.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    arguments = make_parser().parse_args(argv)
    try:
        _print(arguments.run(arguments))
    except InputError as error:
        message = f"{error} {how_to_answer(error)}" if isinstance(error, Question) else str(error)
        print(console.printable(message), file=sys.stderr)
        return 2
    return 0


def _is_for_dashboard(argv: list[str]) -> bool:
    """With no command, any options but our own are Streamlit's."""
    return not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version"))


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows' closed pipe
            raise InputError(f"The output cannot be written: {error.strerror}. Send it elsewhere.") from None
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the reader has had enough


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Where a flag has too few words, its help says which they are."""
        for field in declared(Recipe).values():
            if message == f"argument {field.flag}: expected {field.choice.words} arguments":
                message += f" ({field.choice.help})"
        super().error(message)


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="circruns",
        description="The circular runs test. With no command, opens the dashboard; Streamlit's options, "
        "such as --server.port 8600, are passed on.",
    )
    parser.add_argument("--version", action="version", version=f"circruns {__version__}")
    commands = parser.add_subparsers(required=True, metavar="{test,explore,table}")
    table = commands.add_parser("table", help="print the probabilities for two sample sizes")
    table.add_argument("n1", type=int)
    table.add_argument("n2", type=int)
    table.set_defaults(run=_table)
    _add_analysis(commands.add_parser, "test", "compare two samples in a file", compare)
    _add_analysis(commands.add_parser, "explore", "describe and test one group, or all of them", explore)
    return parser


def _add_analysis(
    add_parser: Callable[..., argparse.ArgumentParser], name: str, purpose: str, module: ModuleType
) -> None:
    command = add_parser(name, help=purpose, allow_abbrev=False)
    command.add_argument(
        "file", type=Path, help="CSV, TSV, TXT, XLSX, XLS or ODS, perhaps in a gzip or ZIP; or a saved study"
    )
    command.set_defaults(run=module.run, command=name)
    flags.add_flags(command, name, Recipe, Style)
    outputs = command.add_argument_group("output")
    outputs.add_argument("--json", action="store_true", help="print JSON instead of text")
    if name == "test":
        outputs.add_argument(
            "--companions", action="store_true", help="add the companion tests, the shift and the overlap"
        )
    for output in module.outputs():
        outputs.add_argument(output.flag, type=Path, metavar="FILE", help=output.help)


def _table(arguments: argparse.Namespace) -> str:
    n1, n2 = (check_whole("A sample size", n, 1, LARGEST_LOOKUP) for n in (arguments.n1, arguments.n2))
    return console.table_text(n1, n2)
