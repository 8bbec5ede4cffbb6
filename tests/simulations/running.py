"""What the simulations share: their size, their shortcuts, and how their tables are printed."""

import sys
from multiprocessing import Pool

from circruns.stats.relabelling import engine
from circruns.stats.runs import ties


def studies_wanted(default):
    """The number of studies for each row: the command's first argument, if it has one."""
    return int(sys.argv[1]) if len(sys.argv) > 1 else default


def use_few_relabellings():
    """Sample the verdict's p from 999 relabellings wherever there are more."""
    engine.DRAWS_FOR_TWO = {}
    engine.MOST_ENUMERATED = 999


def avoid_long_calculations():
    """Cut short the exact calculations of the runs test and of U² too."""
    use_few_relabellings()
    engine.MOST_BY_BLOCK = 999
    ties.STATE_BUDGET = 10_000


def table_row(*cells):
    return f"| {' | '.join(str(cell) for cell in cells)} |"


def row_of_shares(*names, shares, digits):
    return table_row(*names, *(f"{share:.{digits}f}" for share in shares))


def print_header(*titles):
    print(table_row(*titles))
    print("|---" * len(titles) + "|")


def print_lines(line_for, cases, shortcuts=None):
    """Print a line for each case, on all cores. Each process first calls `shortcuts`."""
    with Pool(initializer=shortcuts) as pool:
        for line in pool.imap(line_for, cases):
            print(line, flush=True)
