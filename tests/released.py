"""What a program can rely on. With a release first on the path, this adds its record to released.json.

PYTHONPATH=checkout-of-the-release python tests/released.py COMMIT
"""

import contextlib
import csv
import dataclasses
import html
import inspect
import io
import json
import re
import sys
import tempfile
from pathlib import Path

import circruns
from circruns.cli import main

DATA = Path(__file__).parent / "data"
RECORDS = DATA / "released.json"
SAMPLES = [340, 350, 0, 10, 20], [100, 120, 140, 160, 180]


def run(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        assert main([*map(str, arguments)]) == 0
    return out.getvalue()


def fields(value, path=""):
    """The path and the kind of every value in a piece of JSON."""
    if isinstance(value, dict):
        return {found for name, part in value.items() for found in fields(part, f"{path}.{name}")}
    if isinstance(value, list):
        return {found for part in value for found in fields(part, f"{path}[]")}
    return set() if value is None else {f"{path}: {type(value).__name__}"}


def python_names():
    for name in circruns.__all__:
        yield name
        if inspect.isfunction(function := getattr(circruns, name)):
            parameters = inspect.signature(function).parameters
            for place, each in enumerate(parameters.values()):
                default = "" if each.default is each.empty else f"={each.default!r}"
                yield f"{name}({'*' if each.kind == each.KEYWORD_ONLY else place} {each.name}{default})"
            if list(parameters)[:2] == ["a", "b"]:
                yield from fields(dataclasses.asdict(function(*SAMPLES)), f"{name}()")


def flags():
    for command, prefix in (("test", ""), ("explore", "explore ")):
        for flag, shape in re.findall(r"(--[\w-]+)((?: [A-Z][\w=.]*)*(?: \{.*?\})?)", run(command, "--help")):
            forms = [f" {choice}" for choice in re.findall(r"[{,]([^,}]+)", shape)]
            yield from (prefix + flag + form for form in forms or [" VALUE" * len(shape.split())])


def exported(file, flag, *more, command="test"):
    with tempfile.TemporaryDirectory() as folder:
        run(command, DATA / file, flag, Path(folder, "out"), *more)
        return Path(folder, "out").read_text(encoding="utf-8-sig")


def csv_names():
    results, runs = (
        list(csv.reader(io.StringIO(exported("watson_birds.csv", flag))))
        for flag in ("--results-csv", "--runs-csv")
    )
    yield from (f"results: {','.join(row[:2])}" for row in results)
    yield from (f"runs: {place} {name}" for place, name in enumerate(runs[0]))
    paired = exported("studies/before_after.csv", "--results-csv", "--paired")
    yield from (f"paired results: {','.join(row[:2])}" for row in csv.reader(io.StringIO(paired)))
    within = exported("studies/reversed_by_site.csv", "--results-csv", "--group=treatment", "--within=site")
    yield from (f"results within: {','.join(row[:2])}" for row in csv.reader(io.StringIO(within)))
    [header, *_] = csv.reader(
        io.StringIO(exported("studies/dawn_and_dusk.csv", "--results-csv", command="explore"))
    )
    yield from (f"explore times: {place} {name}" for place, name in enumerate(header))
    for flag in ("--results-csv", "--pairs-csv"):
        [header, *_] = csv.reader(io.StringIO(exported("three_groups.csv", flag, command="explore")))
        yield from (f"explore {flag}: {place} {name}" for place, name in enumerate(header))


def interface():
    outputs = [("three_groups.csv", "--all-pairs"), ("missing.csv", "--companions")]
    found = [json.loads(run("test", DATA / file, flag, "--json")) for file, flag in outputs]
    more = [
        ("test", "studies/before_after.csv", "--paired", "--companions"),
        ("test", "studies/repeats.csv"),
        ("explore", "three_groups.csv", "--expected=90"),
        ("explore", "studies/before_after.csv", "--paired"),
        ("test", "studies/reversed_by_site.csv", "--group=treatment", "--within=site", "--companions"),
        ("explore", "studies/dawn_and_dusk.csv"),
    ]
    names = fields(found).union(
        *(fields(json.loads(run(name, DATA / file, *rest, "--json")), name) for name, file, *rest in more)
    )
    parts = {"python": python_names(), "flags": flags(), "json": names, "csv": csv_names()}
    return {part: sorted(set(names)) for part, names in parts.items()}


def saved_reports():
    """The command in the report of each sample file, and what it gave."""
    for folder in (DATA, DATA / "studies", DATA / "sheets"):
        for entry in json.loads((folder / "expected.json").read_text(encoding="utf-8")):
            if "result" in entry:
                name, file = entry.get("command", "test"), folder / entry["file"]
                with contextlib.chdir(folder):  # where a second table lies
                    report = exported(file, "--report", *entry["args"], command=name)
                    result = json.loads(run(name, file, *entry["args"], "--json"))
                yield html.unescape(re.search('id="command">(.*)</pre>', report)[1]), numbers(result)


def numbers(result):
    """With the standard error last, where p was sampled."""
    names = ("n1", "n2", "runs_min", "runs_max") if "n1" in result else ("runs_mean",)
    return [*(result[name] for name in (*names, "pvalue")), *filter(None, [result["standard_error"]])]


if __name__ == "__main__":
    record = {"interface": interface(), "reports": dict(saved_reports())}
    releases = json.loads(RECORDS.read_text(encoding="utf-8")) | {sys.argv[1]: record}
    RECORDS.write_text(json.dumps(releases, indent=1) + "\n", encoding="utf-8")
