"""However small or odd a study is, each of its outputs can be made, and holds no slip of the wording."""

import json
import re

import numpy as np
import pytest

from circruns.errors import InputError
from circruns.markup import bare
from circruns.reporting.outputs import console
from circruns.reporting.outputs.json_output import groups_json, two_samples_json
from circruns.reporting.reports.blocks import CaptionedTable
from circruns.reporting.reports.content import Report
from circruns.reporting.words import first_screen
from tests.analysis.studies import table
from tests.reporting.cases import exports

SLIPS = re.compile(r"\bNone\b|\bnan\b|\binf\b|[{}]|\(\)|\.\.| [.,;]|barely|none differed")


def odd_study(rng, path):
    command = rng.choice(["test", "explore"])
    groups = "abc"[: 2 if command == "test" else rng.integers(1, 4)]
    step, kappa = rng.choice([1, 1, 45, 180]), rng.choice([0, 2, 20, 1e6])
    rows = [
        (group, f"S{rng.integers(3)}", f"K{at % animals}", round(value / step) * step % 360 / 15)
        for group, size, animals in zip(
            groups, rng.choice([1, 2, 5, 12, 40], 3), rng.choice([2, 6, 40], 3), strict=False
        )
        for at, value in enumerate(
            rng.choice([0, 40])
            + rng.choice([0, rng.choice([0, 170])], size)
            + np.degrees(rng.vonmises(0, kappa, size))
        )
    ]
    masses = rng.normal(size=len(rows)) + [
        rng.choice([0, 1]) * (row[-1] + "abc".index(row[0])) for row in rows
    ]
    masses = np.where(rng.random(len(rows)) < rng.choice([0, 0.3]), "", masses.round(rng.integers(3)))
    more = zip(rows, masses, rng.integers(1, 5, len(rows)), strict=True)
    path.write_text(table("group,site,CT,value,mass,n", [(*row, mass, count) for row, mass, count in more]))
    flags = ["--values=value", "--group=group", "--no-axial", "--round=0", "--recommended"]
    for options in (
        [["--unit=hours", "--clock=decimal"], ["--period=24"], ["--unit=degrees"]],
        [["--no-count"], ["--no-count"], ["--count=n"], ["--count=n", "--flocks"]],
        [[], ["--no-allow-for"], ["--allow-for=mass"], ["--allow-for=mass"]],
        [["--no-individual"], ["--individual=CT", "--paired"], ["--individual=CT", "--unpaired"]],
        [["--no-within"], ["--no-within"], ["--within=site"]],
        [[], [], [], ["--test=runs"], ["--test=u2"], ["--test=turn"]],
    ):
        flags += options[rng.integers(len(options))]
    return exports(command, path, *flags)


@pytest.mark.parametrize("seed", range(6))
def test_every_output_of_an_odd_study(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("circruns.stats.relabelling.engine.DRAWS_FOR_TWO", {})
    monkeypatch.setattr("circruns.stats.relabelling.engine.DRAWS_FOR_MORE", {})
    rng, made = np.random.default_rng(seed), 0
    while made < 8:
        try:
            files = odd_study(rng, tmp_path / "d.csv")
        except InputError:
            continue
        paper, findings = files.paper, files.paper.findings
        is_test = findings.recipe.command == "test"
        try:
            found = two_samples_json(paper, True) if is_test else groups_json(paper)
        except InputError:  # the turn test, without pairs
            continue
        made += 1
        json.dumps(found, allow_nan=False)
        texts = [
            console.two_samples_text(findings, True, None)
            if is_test
            else console.groups_text(findings, paper.pairs),
            first_screen.under_the_headline(findings) if len(findings.names) > 1 else "",
        ]
        for block in Report(paper, "d.csv").blocks():
            texts.append(bare(getattr(block, "caption", "") or block.text))
            texts += [cell for row in block.rows for cell in row] if isinstance(block, CaptionedTable) else []
        assert all(files.csv(name) for name in files.tables)
        assert [text for text in texts if SLIPS.search(text)] == []
