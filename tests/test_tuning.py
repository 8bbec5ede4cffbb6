"""The commands and the pages tune their own process, and the library tunes nobody's."""

import json
import os
import subprocess
import sys

import pytest

from tests.reference import ROOT

# Prints the number of threads that NumPy's BLAS is told as it loads.
WATCH = """
import json, os, sys

def note_threads(event, arguments):
    if event == "import" and arguments[0] == "numpy":
        print(json.dumps(os.environ.get("OMP_NUM_THREADS")), flush=True)
        os._exit(0)

sys.addaudithook(note_threads)
"""
PAGES = [ROOT / "app.py", *sorted(ROOT.glob("pages/*.py"))]


def threads_as_numpy_loads(code, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    done = subprocess.run(
        [sys.executable, "-c", WATCH + code], env=environment | variables, cwd=ROOT, capture_output=True
    )
    return json.loads(done.stdout)


def test_a_command_takes_one_thread_unless_the_user_has_said_otherwise():
    assert threads_as_numpy_loads("import circruns.cli") == "1"
    assert threads_as_numpy_loads("import circruns.cli", OMP_NUM_THREADS="3") == "3"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_so_does_whichever_page_is_opened_first_under_streamlit_run(page):
    code = f"import runpy, streamlit; runpy.run_path({str(page)!r}); import numpy"
    assert threads_as_numpy_loads(code) == "1"


def test_a_program_that_uses_the_library_keeps_its_threads():
    assert threads_as_numpy_loads("import circruns; circruns.compare") is None
