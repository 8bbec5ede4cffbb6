"""Each stated limit, just past its edge, in a process with capped memory and time (Linux)."""

import gzip
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from circruns.reading.files.limits import MEGABYTE
from tests.benchmark.timing import shown
from tests.reading.samples import xlsx

CAP_MEGABYTES, CAP_SECONDS = 1500, 20
CAPPED = (
    f"import resource, sys; resource.setrlimit(resource.RLIMIT_DATA, ({CAP_MEGABYTES * MEGABYTE},) * 2);"
    "from circruns.cli import main; sys.exit(main())"
)


def write_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(250 * MEGABYTE + 1))


def write_packed_tables(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(40):
            archive.writestr(f"part{number}.csv", b"a,1\n" * 12_500_000)


def writer(make):
    return lambda path: path.write_bytes(make())


CASES = {
    "A file of 100 MB and a byte": (writer(lambda: b"1" * (100 * MEGABYTE + 1)), "100 MB"),
    "A workbook that unpacks to 250 MB and a byte": (write_bomb, "250 MB"),
    "A gzip that unpacks to 2 GB": (writer(lambda: gzip.compress(b"a,1\n" * 5_000_000) * 100), "100 MB"),
    "A ZIP whose tables unpack to 2 GB": (write_packed_tables, "100 MB"),
    "5,000,001 rows": (
        writer(lambda: b"group,angle\n" + b"a,10\nb,200\n" * 2_500_000 + b"a,5\n"),
        "5,000,000",
    ),
    "5,000,001 counted observations": (writer(lambda: b"g,angle,count\na,10,5000000\nb,20,1\n"), "5,000,000"),
    "2,001 columns": (writer(lambda: (b"1," * 2000 + b"1\n") * 100), "2,000 columns"),
    "30,001,000 cells": (writer(lambda: (b"1," * 999 + b"1\n") * 30_001), "30,000,000 cells"),
    "One cell in a sheet's far corner": (
        writer(lambda: xlsx({"s": [[1], *[[]] * 10**6, {"XFD": 1}]})),
        "stray",
    ),
    "10,001 groups": (
        writer(lambda: b"group,angle\n" + b"".join(b"g%d,10\n" % i for i in range(10_001)) * 2),
        "10,000",
    ),
    "101 groups for all pairs": (
        writer(lambda: b"group,angle\n" + b"".join(b"g%d,%d\n" % (i % 101, i) for i in range(303))),
        "at most 100",
    ),
}


def run(*arguments):
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *arguments], capture_output=True, text=True, timeout=CAP_SECONDS
    )
    return done, time.perf_counter() - start


def measure():
    _, start_up = run("--version")
    with tempfile.TemporaryDirectory() as folder:
        for name, (write, cause) in CASES.items():
            write(Path(folder, "data"))
            flags = str(Path(folder, "data")), "--group=group" if "10,001" in name else "--json"
            runs = run("test", *flags, "--all-pairs"), run("explore", *flags)
            is_refused = all(done.returncode == 2 and cause in done.stderr for done, _ in runs)
            result = "refused, naming the limit" if is_refused else "**missed**"
            slower = max(taken for _, taken in runs)
            yield name, shown(slower), f"start-up, {shown(start_up)}", result, "a clear refusal"
