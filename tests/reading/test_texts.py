"""Columns of text, which are made without pandas."""

import subprocess
import sys

import pytest

from circruns.reading.texts import texts
from tests.reference import ROOT


@pytest.mark.parametrize(
    "cells", [[], [""], ["", "a", ""], ["é", "雄\n", "\0", "🦊", "10°"], ["é" * 600_000] * 2]
)
def test_a_column_holds_the_texts_that_it_was_given(cells):
    assert texts(cells).to_pylist() == cells


def test_ids_and_dates_are_read_without_waiting_for_pandas():
    program = (
        "import sys; from circruns.recipe import Recipe;"
        "from circruns.analysis.answering import analyse_file;"
        "found = analyse_file(sys.stdin.buffer.read(), Recipe(recommended=True));"
        "print(found.study.design.individual, found.factor, 'pandas' in sys.modules)"
    )
    rows = (f"B {n // 3},{'ab'[n // 18]},{2020 + n % 3}-05-01,{n * n * 37 % 360}\n" for n in range(36))
    data = "bird,group,date,bearing\n" + "".join(rows)
    said = subprocess.check_output([sys.executable, "-c", program], input=data, text=True, cwd=ROOT)
    assert said.split() == ["('bird',)", "None", "False"]
