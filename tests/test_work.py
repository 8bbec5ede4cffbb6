"""Whatever two tabs do to one visitor's work, none of it is lost or swapped."""

import gc
import pickle
import random
from dataclasses import FrozenInstanceError
from functools import partial
from unittest import mock

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from circruns import saved_study
from circruns.reading.notations.vocabulary import words_of
from circruns.recipe import Recipe
from circruns.ui.data import visits
from circruns.ui.data.session import Visits
from circruns.ui.data.visits import Entry, Visit
from circruns.ui.data.workspace import analysed
from circruns.work import MOST_KEPT, Work


def records(seed):
    rng = random.Random(seed)
    rows = [f"{group},{'ns'[n % 2]},C1{n},{rng.randrange(360)}" for group in "abc" for n in range(4)]
    return "\n".join(["group,site,camera,bearing", *rows]).encode()


TABLES = {
    "habitats.csv": b"camera,habitat\nC10,wood\nC11,wood\nC12,field\nC13,field",
    "habitats_v2.csv": b"camera,habitat\nC10,wood\nC11,field\nC12,wood\nC13,field",
    "makes.csv": b"camera,make\nC10,x\nC11,y\nC12,y\nC13,x",
}
PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))
OWN_ANSWERS = [
    {"round": "45"},
    {"round": "0"},
    {"within": "site"},
    {"where": ("camera!=C13",)},
    {"where": ()},
    {"group": "site"},
    {"group": "group"},
    {"group": "habitat"},
    {"level": 0.1},
    {"join": ""},
]
FACTS = [
    {"axial": True},
    {"axial": False},
    {"unit": "degrees"},
    {"individual": ()},
    {"individual": ("camera",)},
]
sides = st.sampled_from([0, 1])


@pytest.fixture(autouse=True)
def without_a_session():
    def remember(slot, key, compute, *_, **__):
        return held[slot, key] if (slot, key) in held else held.setdefault((slot, key), compute())

    held = {}
    with mock.patch.multiple("circruns.ui.data.workspace", remember=remember, forget_all=lambda: None):
        yield


def work_of(tab):
    return tab.work(tab.key)


def drawn(tab, command=None):
    return analysed(tab, tab.key, tab.entry, work_of(tab), command or work_of(tab).recipe.command)


def opened(data=None, name="birds.csv", tab=None):
    tab = tab or Visit().new_tab()
    tab.open(Entry(Work(name, data or records(0))))
    drawn(tab)
    return tab


def visitors_part(work):
    return set(work.recipe.edit), work.style, set(work.kept)


def facts(tab):
    return [getattr(work_of(tab).recipe, name) for name in ("unit", "axial", "individual")]


def view(tab):
    return tab.key, work_of(tab).is_asking, work_of(tab).recipe.unsaid("edit", "join")


def stored(work):
    """A result on show is saved as it was settled, and among the results."""
    kept = work.keeping(work.result).kept if work.result and work.result not in work.kept else work.kept
    return work.files, work.recipe.edit, work.style, kept, work.result or work.recipe.without("edits")


class TwoTabs(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        first = opened()
        self.tabs = first, first.visit.new_tab(like=first.name)
        self.earlier = []  # the side, key and work before each action, as far back as one tab alone acted

    def act(self, side, action, *, may_state_facts=False):
        tab, other = self.tabs[side], self.tabs[1 - side]
        before, steps = (side, tab.key, work_of(tab)), len(tab.history)
        others_view, others_facts = view(other), facts(other)
        action(drawn(tab))
        drawn(tab)
        if may_state_facts and facts(other) != others_facts:  # they take with them what rested on them
            assert view(other)[2].only("groups") == others_view[2].only("groups")
            assert any(note.startswith("Another tab changed") for note in work_of(other).notes)
        else:
            assert view(other) == others_view
        self.earlier = [each for each in self.earlier if each[0] == side]
        if len(tab.history) > steps:
            self.earlier.append(before)
        others_work = work_of(other)
        drawn(other)
        if work_of(other) != others_work:
            self.earlier = []

    @rule(side=sides, choices=st.sampled_from(OWN_ANSWERS + FACTS))
    def answer(self, side, choices):
        self.act(side, lambda page: page.answer(choices), may_state_facts=True)

    @rule(side=sides, order=st.permutations(range(3)))
    def choose_a_pair(self, side, order):
        def choose(page):
            if page.dataset and len(names := page.dataset.names) == 3:
                page.choose("samples", (names[order[0]], names[order[1]]))

        self.act(side, choose)

    @rule(side=sides)
    def confirm(self, side):
        self.act(side, lambda page: page.findings and page.confirm(), may_state_facts=True)

    @rule(
        side=sides,
        cell=st.sampled_from(["2:bearing=", "7:bearing=", "3:site="]),
        text=st.sampled_from(["1", "NA", None]),
    )
    def edit(self, side, cell, text):
        self.act(side, lambda page: page.act("edit", lambda work: work.edited(cell, text)))

    @rule(side=sides, title=st.text("a é", max_size=2))
    def restyle(self, side, title):
        self.act(side, lambda page: page.styled(title=title))

    @rule(side=sides, rename=st.sampled_from([(), ("a=first",), ("a=b",)]))
    def rename(self, side, rename):
        def change(page):
            if page.dataset:
                page.act("rename", lambda work: page.with_columns(work).renamed(page.dataset, rename))

        self.act(side, change)

    @rule(side=sides, name=st.sampled_from(list(TABLES)), content=st.sampled_from(list(TABLES)))
    def add_a_table(self, side, name, content):
        self.act(side, lambda page: page.act("table", partial(Work.joining, name=name, data=TABLES[content])))

    @rule(
        side=sides, index=st.integers(0, 3), change=st.sampled_from([Work.returned_to, Work.without_result])
    )
    def use_a_result(self, side, index, change):
        for kept in work_of(self.tabs[side]).kept[index : index + 1]:
            self.act(side, lambda page, kept=kept: page.act("result", lambda w: change(w, kept)))

    @rule(side=sides, seed=st.integers(1, 2))
    def open_other_data(self, side, seed):
        self.act(side, lambda page: page.tab.open(Entry(Work("copy.csv", records(seed)))))

    @rule(side=sides)
    def go_to_the_first_data(self, side):
        self.act(side, lambda page: page.tab.show(next(iter(page.tab.visit.own))))

    @rule(side=sides)
    def keep_the_answers(self, side):
        if earlier := self.tabs[side].work(self.tabs[side].entry.forerunner):
            self.act(
                side,
                lambda page: page.act("keep", lambda w: w.with_answers_of(earlier)),
                may_state_facts=True,
            )

    @rule(side=sides, command=st.sampled_from(["test", "explore"]))
    def change_the_page(self, side, command):
        self.act(side, lambda page: drawn(page.tab, command))
        self.earlier = []

    @rule(
        side=sides,
        change=st.sampled_from(
            [
                partial(Work.joining, name="habitats.csv", data=PICTURE),
                partial(Work.changed, period=1e12),
                partial(Work.styled, title="\ud800"),
            ]
        ),
    )
    def be_refused(self, side, change):
        before = [(work_of(tab), list(tab.history)) for tab in self.tabs]
        drawn(self.tabs[side]).act("mistake", change)
        assert [(work_of(tab), tab.history) for tab in self.tabs] == before
        assert work_of(self.tabs[side]).notes[0].startswith("Nothing was changed.")

    @rule(side=sides)
    def undo(self, side):
        tab, other = self.tabs[side], self.tabs[1 - side]
        if len(tab.history) < 2:  # the first step opened the data
            return
        step, others_groups = tab.history[-1], work_of(other).recipe.only("groups")
        tab.undo(step)
        undone = tab.key, work_of(tab), len(tab.history)
        tab.undo(step)  # it is no longer the last
        assert (tab.key, work_of(tab), len(tab.history)) == undone
        if self.earlier and self.earlier[-1][0] == side:
            assert (side, tab.key, work_of(tab)) == self.earlier.pop()
        else:
            self.earlier = []
        assert work_of(other).recipe.only("groups") == others_groups
        before = [work_of(each) for each in self.tabs]
        for each in self.tabs:
            drawn(each)
        if [work_of(each) for each in self.tabs] != before:
            self.earlier = []

    @invariant()
    def drawing_changes_nothing(self):
        for tab in self.tabs:
            work = work_of(tab)
            drawn(tab)
            assert work_of(tab) is work

    @invariant()
    def both_tabs_have_the_visitors_things(self):
        for key in self.tabs[0].visit.own:
            assert visitors_part(self.tabs[0].work(key)) == visitors_part(self.tabs[1].work(key))

    @invariant()
    def it_can_be_saved_and_opens_equal(self):
        for work in map(work_of, self.tabs):
            again = saved_study.opened(saved_study.saved(work))
            assert stored(again) == stored(work)
            assert {recipe.join for recipe in (again.recipe, *again.kept)} <= {None, "", *again.others}


TestTwoTabs = TwoTabs.TestCase
TestTwoTabs.settings = settings(max_examples=40, stateful_step_count=25, report_multiple_bugs=False)


@pytest.fixture
def two_tabs():
    first = opened()
    drawn(first).answer({"individual": ()})
    drawn(first).confirm()
    drawn(first)
    return first, first.visit.new_tab(like=first.name)


def test_a_work_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        Work("d.csv", b"1").recipe = Recipe()


def test_an_edit_reaches_the_other_tab_which_says_so_and_outlasts_its_undo(two_tabs):
    first, second = two_tabs
    drawn(first).act("one", lambda work: work.edited("2:bearing=", "1"))
    drawn(second).act("two", lambda work: work.edited("3:bearing=", "2"))
    assert work_of(first).notes == ("Another tab changed a cell. That holds here too.",)
    first.undo(first.history[-1])
    assert [work_of(tab).recipe.edit for tab in two_tabs] == [("3:bearing=2",)] * 2


def test_the_unit_reaches_only_a_tab_that_reads_that_column(two_tabs):
    first, second = two_tabs
    drawn(first).answer({"axial": True})
    assert work_of(second).recipe.axial
    drawn(second).answer({"values": "camera"})
    drawn(first).answer({"unit": "radians"})
    assert (work_of(second).recipe.unit, work_of(first).recipe.axial) == (None, True)


def test_a_dropped_choice_is_named_and_a_filter_or_a_new_name_drops_none(two_tabs):
    tab, _ = two_tabs
    drawn(tab).answer({"within": "site", "round": "45"})
    drawn(tab).answer({"where": ("camera!=C13",)})
    page = drawn(tab)
    page.act("rename", lambda work: page.with_columns(work).renamed(page.dataset, ("a=first",)))
    work = drawn(tab).work
    assert (work.recipe.within, work.recipe.round, work.notes) == ("site", "45", ())
    drawn(tab).choose("samples", ("b", "c"))
    work = drawn(tab).work
    assert (work.recipe.within, work.recipe.round) == ("site", None)
    assert work.notes == ("One choice no longer applies, and was set aside: the rounding (“45”).",)


def test_confirming_from_a_page_that_lags_keeps_what_was_typed_meanwhile():
    tab = opened()
    drawn(tab).act("one", lambda work: work.edited("2:bearing=", "1").choosing(missing=("-1",)))
    lagging = drawn(tab)
    lagging.act("two", lambda work: work.edited("3:bearing=", "2").choosing(missing=("-2",)))
    lagging.confirm()
    recipe = work_of(tab).recipe
    assert (recipe.edit, recipe.missing, recipe.individual) == (
        ("2:bearing=1", "3:bearing=2"),
        ("-2",),
        ("camera",),
    )


def test_a_corrected_table_serves_every_result_and_another_table_takes_none_away():
    result = Recipe(join="habitats.csv", group="habitat")
    work = Work(
        "birds.csv", records(0), result, kept=(result,), others={"habitats.csv": TABLES["habitats.csv"]}
    )
    corrected = work.edited("habitats.csv!2:habitat=", "x").joining("new.csv", TABLES["habitats_v2.csv"])
    assert (list(corrected.others), corrected.kept[0].join, corrected.recipe.edit) == (
        ["new.csv"],
        "new.csv",
        (),
    )
    assert "1 edit of that table" in corrected.notes[1]
    other = work.joining("makes.csv", TABLES["makes.csv"])
    assert (list(other.others), other.kept, other.recipe.join) == (
        ["habitats.csv", "makes.csv"],
        (result,),
        "makes.csv",
    )


def test_the_oldest_of_too_many_results_leaves_with_a_word():
    results = tuple(Recipe(samples=("a", str(number))) for number in range(MOST_KEPT + 1))
    work = Work("d.csv", b"1", kept=results[:-1]).keeping(results[-1])
    assert (work.kept, "“a v 0”" in work.notes[0]) == (results[1:], True)


def test_the_data_used_longest_ago_make_room_and_are_named_before_and_after(monkeypatch):
    monkeypatch.setattr(visits, "VISIT_BYTES", 2_500_000)
    tab = Visit().new_tab()
    for name in "abc":
        assert tab.visit.next_to_close() == []
        tab.open(Entry(Work(name, name.encode() * 1_000_000)))
    keys = {entry.latest.file_name: key for key, entry in tab.visit.own.items()}
    tab.show(keys["a"])
    assert tab.visit.next_to_close() == [keys["b"]]
    tab.open(Entry(Work("d", b"1")))
    assert [entry.latest.file_name for entry in tab.visit.own.values()] == ["a", "c", "d"]
    assert work_of(tab).notes == ("To make room for these data, circruns closed “b”.",)
    assert keys["b"] not in {key for step in tab.history for key in (step.key, step.shown)}


def test_a_visit_stays_within_its_stated_size_however_long_its_history(monkeypatch):
    monkeypatch.setattr(visits, "VISIT_BYTES", 1_000_000)
    tab = opened()
    sizes = []
    for number in range(visits.MOST_STEPS + 20):
        if number % 8 == 0:
            change = partial(Work.styled, title=str(number))
        else:
            habitat = f"wood_{number:04}" * 1000
            table = "camera,habitat\n" + f"C10,{habitat}\n" * 25  # 225 kB
            change = partial(Work.joining, name="t.csv", data=table.encode())
        tab.act(tab.key, "step", change)
        assert tab.history[-1].after is tab.work(tab.key)
        sizes.append(tab.visit.size())
    # Pickle, like memory, holds once what is shared.
    held = len(pickle.dumps([list(tab.works_of(tab.key)), tab.entry.latest]))
    assert held <= sizes[-1] <= max(sizes) < 2_000_000


def test_reloads_leave_only_a_few_views_behind():
    visit = opened().visit
    for _ in range(50):
        visit.new_tab()
    gc.collect()
    assert len(visit.tabs) == visits.CLOSED_TABS


def test_the_visit_that_was_idle_longest_makes_room_after_a_warning():
    held = [opened().visit for _ in range(4)]
    store, warned = Visits(3 * held[0].size()), []
    for index in (0, 1, 2, 0, 3):
        store.hold(held[index])
        warned.append(store.is_nearly_full)
    assert [store.find(visit.token) for visit in held] == [held[0], None, held[2], held[3]]
    assert warned == [False, False, True, True, True]


def test_starting_again_leaves_nothing_in_any_tab_or_among_the_cached_headers(two_tabs):
    first, second = two_tabs
    second.pasted["cells"] = "secret"
    assert words_of.cache_info().currsize
    first.start_again()
    assert (second.entry, second.works, second.history, second.pasted, first.history) == (
        None,
        {},
        [],
        {},
        [],
    )
    assert words_of.cache_info().currsize == 0
