"""A recipe survives the way through a command, and through JSON."""

import html
import json
import re
import shlex
import sys
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns.analysis.answering import answers_before, asked_by_now, attempt
from circruns.analysis.preparing.asking import ORDER_OF_ASKING
from circruns.choices import declared, from_json, to_json
from circruns.cli import main, make_parser
from circruns.cli.flags import given as given_flags
from circruns.figures.style import Style
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.outputs.command import command_words, for_sh
from tests.reference import STUDIES

PARSER = make_parser()
# Cells and headers are trimmed, so no name begins with a space.
names = (st.text("-=\"' $%\\!,;é1a", max_size=6) | st.sampled_from(["--", "-1", "--json"])).map(str.lstrip)


def values_of(field):
    choice = field.choice
    low, high = choice.within
    item = {
        str: names,
        bool: st.booleans(),
        int: st.integers(int(low), int(high)),
        float: st.floats(low, high),
    }[field.kind]
    if choice.among:
        item = st.sampled_from(list(choice.among))
    if "=" in (choice.metavar or "") or choice.metavar == "CONDITION":
        item = st.tuples(names, names).map("=".join)
    least, most = {2: (2, 2), 4: (4, 4), "+": (1, 3), None: (0, 3)}[choice.words]
    return st.lists(item, min_size=least, max_size=most).map(tuple) if field.is_list else item


def made(owner, command):
    """Any recipe or style that the flags of a command can give."""
    fields = {name: values_of(field) for name, field in declared(owner).items() if field.is_flag_of(command)}
    fixed = {"command": st.just(command)} if owner is Recipe else {}
    return st.fixed_dictionaries(fixed, optional=fields).map(lambda choices: owner(**choices))


recipes = made(Recipe, "test") | made(Recipe, "explore")


@given(recipes, made(Style, "test"), names.filter(bool))
def test_a_command_gives_back_its_recipe(recipe, style, file_name):
    style = style if recipe.command == "test" else Style()
    arguments = PARSER.parse_args(shlex.split(for_sh(command_words(file_name, recipe, style)))[1:])
    assert [owner(**given_flags(owner, arguments)) for owner in (Recipe, Style)] == [recipe, style]
    assert str(arguments.file) == file_name or sys.platform == "win32"


@given(recipes)
def test_json_gives_back_its_recipe(recipe):
    assert from_json(Recipe, json.loads(json.dumps(to_json(recipe)))) == recipe


ANSWERED = Recipe(
    values="v",
    unit="hours",
    group="g",
    individual=("bird",),
    paired=True,
    within="site",
    round="1",
    level=0.01,
)


@pytest.mark.parametrize(
    ("choices", "dropped"),
    [
        ({"group": "h"}, "paired round"),
        ({"group": "bird"}, "individual paired round"),
        ({"group": "site"}, "within paired round"),
        ({"values": "w"}, "unit round"),
        ({"values": "w", "unit": "hours"}, "round"),
        ({"individual": ("nest",)}, "paired"),
        ({"sheet": "B"}, "values unit group individual paired within round"),
        ({"group": "g", "where": ("year=2020",), "rename": ("a=b",), "merge": ("c=b",)}, ""),
    ],
)
def test_a_new_answer_drops_only_those_that_no_longer_apply(choices, dropped):
    assert ANSWERED.changed(**choices) == replace(ANSWERED.unsaid(*dropped.split()), **choices)


def test_a_no_is_asked_again_of_other_groups():
    assert Recipe(group="g", individual=(), within="").changed(group="h") == Recipe(group="h")


def test_every_choice_about_cells_and_design_has_its_turn_to_be_asked():
    stages = ("cells", "groups", "design")
    asked = {name for name, field in declared(Recipe).items() if field.choice.stage in stages}
    assert set(ORDER_OF_ASKING) == asked - {"command", "recommended"}


@pytest.mark.parametrize("name", ["photo_bursts.csv", "numbers_restart.csv", "unequal_rounding.csv"])
def test_the_order_of_the_fields_changes_no_question_and_no_answer(name, monkeypatch):
    def behaviour():
        reader = Reader((STUDIES / name).read_bytes())
        tried = attempt(reader, Recipe(recommended=True))
        recipe, asked = tried.recipe, asked_by_now((), Recipe(), tried, tried.recipe)
        assert asked
        return asked, answers_before(recipe, ["paired"]), recipe.changed(values="x", unit="hours", group="y")

    usual, backwards = behaviour(), dict(reversed(declared(Recipe).items()))
    for module in ("circruns.recipe", "circruns.analysis.answering"):
        monkeypatch.setattr(f"{module}.declared", lambda _: backwards)
    assert behaviour() == usual


def test_a_report_repeats_signs_in_headers_and_labels_and_the_wish_for_no_pairs(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    labels = ["dose", "dose=1", "dose=2", "dsoe=2"]
    rows = [f"{labels[i % 4]},{'ab'[i // 20]},{i * 47 % 360}" for i in range(40)]
    (tmp_path / "d.csv").write_text("\n".join(["group,site (1=north),bearing", *rows]))
    flags = [
        "--group=group",
        "--where=site (1=north)=a",
        "--merge=dsoe=2=dose=2",
        "--rename=dose=1=low",
        "--no-pairs",
    ]
    assert main(["explore", "d.csv", *flags, "--report", "r.html"]) == 0
    command = re.search('id="command">(.*)</pre>', (tmp_path / "r.html").read_text(encoding="utf-8"))[1]
    capsys.readouterr()
    assert main([*shlex.split(html.unescape(command))[1:], "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert {group["name"]: group["n"] for group in found["groups"]} == {"dose": 5, "low": 5, "dose=2": 10}
    assert "pairs" not in found
