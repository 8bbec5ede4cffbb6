"""The public functions' docstrings, and the links of the manual."""

import doctest
import inspect
import re

import pytest

import circruns
from tests.reference import ROOT

FUNCTIONS = [found for name in circruns.__all__ if inspect.isfunction(found := getattr(circruns, name))]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_public_function_is_documented_and_its_example_runs(function):
    text = inspect.getdoc(function)
    assert re.findall(r"(?m)^(\w+)\n-+$", text) == ["Parameters", "Returns", "References", "Examples"]
    assert ", ".join(re.findall(r"(?m)^([\w, ]+) : ", text)) == ", ".join(
        inspect.signature(function).parameters
    )
    example = doctest.DocTestParser().get_doctest(text, {function.__name__: function}, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name)
def test_links_in_the_docs_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
