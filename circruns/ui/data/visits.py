"""Each browser's work, and each of its tabs' views and history, held in the server's memory."""

import secrets
import threading
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from weakref import WeakValueDictionary

from circruns import saved_study
from circruns.caches import forget_users_text
from circruns.errors import InputError
from circruns.examples import EXAMPLES
from circruns.reading.files.limits import FILE_MEGABYTES, MEGABYTE
from circruns.recipe import Recipe
from circruns.ui.data.sharing import following, news
from circruns.wording import listed, quoted
from circruns.work import Work

VISIT_BYTES = FILE_MEGABYTES * MEGABYTE  # of a visit's earlier data, beside its latest
MOST_STEPS = 100  # that a tab can undo
CLOSED_TABS = 8  # whose views are kept for a reload
VISIT_OVERHEAD = 100_000  # bytes that a visit is taken to need, beside its files
WORK_OVERHEAD = 5_000  # likewise for one work's recipes
EXAMPLE_KEYS = {f"e{number}": name for number, name in enumerate(EXAMPLES)}
FIRST_EXAMPLE = "e0"
NOTHING = ""  # the key of a tab whose work is gone

Change = Callable[[Work], Work]


@dataclass(eq=False)
class Entry:
    """One set of data in a visitor's list: an upload, a paste or an example.

    `latest` is the work as the last tab to act on it has it. A tab that is new to these data starts there.

    Unless the user `has_file`, a report must carry the data. `cautions` concern how they were pasted. The
    `forerunner` is the entry that was open before, whose answers may suit these data too.
    """

    latest: Work
    example: str = ""
    has_file: bool = False
    cautions: tuple[str, ...] = ()
    first_recipe: Recipe = field(default_factory=Recipe)  # what follows from the way in
    forerunner: str = ""
    columns: frozenset[str] = frozenset()  # once they have been read

    @classmethod
    def of_example(cls, name: str) -> "Entry":
        example = EXAMPLES[name]
        return cls(Work(example.file, example.read()), example=name)


@dataclass(eq=False)
class Visit:
    """All that one browser has open.

    `own` are the user's entries by key, the latest last. `revision` counts what other tabs must see.
    """

    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    own: dict[str, Entry] = field(default_factory=dict)
    examples: dict[str, Entry] = field(default_factory=dict)
    revision: int = 0
    lock: threading.RLock = field(default_factory=threading.RLock)
    tabs: "WeakValueDictionary[str, Tab]" = field(default_factory=WeakValueDictionary)
    _recent_tabs: "deque[Tab]" = field(default_factory=lambda: deque(maxlen=CLOSED_TABS))
    _last_used: dict[str, int] = field(default_factory=dict)
    _numbers: "count[int]" = field(default_factory=count)

    def new_tab(self, like: str = "") -> "Tab":
        """A copy of the tab named `like`, or else of the last in use: a reload looks like a second tab."""
        with self.lock:
            model = self.tabs.get(like)
            if model is None and self._recent_tabs:
                model = self._recent_tabs[-1]
            name = str(next(self._numbers))
            tab = model.copy(name) if model else Tab(self, name)
            self.tabs[name] = tab
            self.note_use(tab)
        return tab

    def note_use(self, tab: "Tab") -> None:
        """Mark the tab, and the entry that it shows, as the last to be closed for room."""
        with self.lock:
            if tab in self._recent_tabs:
                self._recent_tabs.remove(tab)
            self._recent_tabs.append(tab)
            self._last_used[tab.key] = next(self._numbers)

    def entry(self, key: str) -> Entry | None:
        if key in EXAMPLE_KEYS and key not in self.examples:
            self.examples[key] = Entry.of_example(EXAMPLE_KEYS[key])
        return self.examples.get(key) or self.own.get(key)

    def size(self) -> int:
        """Roughly the bytes that this visit holds."""
        with self.lock:
            pasted = sum(len(text) for tab in self.tabs.values() for text in tab.pasted.values())
            return VISIT_OVERHEAD + pasted + self._size_of([*self.own, *self.examples])

    def _size_of(self, keys: list[str]) -> int:
        """The bytes of these entries, with every tab's history. Works that share a file count it once."""
        works = {id(work): work for key in keys for work in self._works(key)}
        file_sizes = {id(data): len(data) for work in works.values() for data in work.files.values()}
        return sum(file_sizes.values()) + WORK_OVERHEAD * len(works)

    def _works(self, key: str) -> Iterator[Work]:
        if entry := self.entry(key):
            yield entry.latest
        for tab in self.tabs.values():
            yield from tab.works_of(key)

    def next_to_close(self) -> list[str]:
        """The entries that must make room for other data. Those used last stay, as far as they fit."""
        closing = []
        room = VISIT_BYTES
        with self.lock:
            for key in sorted(self.own, key=lambda key: self._last_used.get(key, 0), reverse=True):
                size = self._size_of([key])
                if size > room:
                    closing.append(key)
                else:
                    room -= size
        return closing

    def add(self, entry: Entry) -> str:
        """Add the entry, closing older ones if it needs their room, and return its key."""
        if closing := self.next_to_close():
            names = listed([self.own[key].latest.file_name for key in closing])
            entry.latest = entry.latest.noting(f"To make room for these data, circruns closed {names}.")
            self._close(closing)
        key = str(next(self._numbers))
        self.own = self.own | {key: entry}
        self.revision += 1
        return key

    def clear(self) -> None:
        with self.lock:
            self._close([*self.own, *self.examples])
            for tab in self.tabs.values():
                tab.pasted.clear()
                tab.drafts.clear()
                tab.open_tabs.clear()
                tab.must_forget = True
            self.revision += 1
        forget_users_text()

    def _close(self, keys: list[str]) -> None:
        self.own = {key: entry for key, entry in self.own.items() if key not in keys}
        self.examples = {key: entry for key, entry in self.examples.items() if key not in keys}
        for tab in self.tabs.values():
            tab.works = {key: work for key, work in tab.works.items() if key not in keys}
            tab.history = [step for step in tab.history if step.key not in keys and step.shown not in keys]


@dataclass(frozen=True, eq=False)
class UndoStep:
    """An action that Undo can take back. It changed the entry `key`, while the entry `shown` was on show.

    It `is_complete` once `after` holds all that its analysis brought about, such as a new result.
    """

    name: str
    key: str
    shown: str
    before: Work
    after: Work
    is_complete: bool = False

    @property
    def states_facts(self) -> bool:
        """Do its answers hold for other tabs? Going back to an old result says nothing new of the file."""
        return self.after.basis == self.before.basis


@dataclass(eq=False)
class Tab:
    """One tab of a browser. It shows the entry `key`; where that finds none, its work is gone.

    `pasted` is what the boxes of the paste screen hold, and `drafts` are choices that are half made. After an
    action that leads to the other page, `wanted_command` names it. `cell_changes` counts those that came from
    its table. After "Start again", its session `must_forget` what it has computed and drawn.
    """

    visit: Visit
    name: str
    key: str = FIRST_EXAMPLE
    works: dict[str, Work] = field(default_factory=dict)
    history: list[UndoStep] = field(default_factory=list)
    is_pasting: bool = False
    pasted: dict[str, str] = field(default_factory=dict)
    drafts: dict[str, tuple[str, ...]] = field(default_factory=dict)
    open_tabs: dict[tuple[str, str], str | None] = field(default_factory=dict)  # by entry and command
    wanted_command: str = ""
    cell_changes: int = 0
    must_forget: bool = False

    def copy(self, name: str) -> "Tab":
        return replace(
            self,
            name=name,
            works=dict(self.works),
            history=list(self.history),
            pasted=dict(self.pasted),
            drafts={},
            open_tabs=dict(self.open_tabs),
        )

    @property
    def entry(self) -> Entry | None:
        return self.visit.entry(self.key)

    def work(self, key: str) -> Work | None:
        """This tab's work on that entry, or None if the entry is closed."""
        with self.visit.lock:
            if key not in self.works and (entry := self.visit.entry(key)):
                self.works[key] = entry.latest
            return self.works.get(key)

    def works_of(self, key: str) -> Iterator[Work]:
        """Every work on that entry that this tab holds, its history included."""
        if key in self.works:
            yield self.works[key]
        for step in self.history:
            if step.key == key:
                yield from (step.before, step.after)

    def act(self, key: str, name: str, change: Change) -> None:
        """Apply the change as a step for Undo. If it is refused, nothing changes and a note says why."""
        with self.visit.lock:
            before = self.work(key)
            if before is None:
                return
            try:
                after = change(replace(before, notes=()))
                saved_study.contents_of(replace(after, result=None))  # refuses what could not be saved
            except InputError as error:
                self.works[key] = replace(before, notes=(f"Nothing was changed. {error}",))
                return
            if after == before:
                return
            step = UndoStep(name=name, key=key, shown=self.key, before=before, after=after)
            self._record(step)
            self._move_on(key, after, with_facts=step.states_facts)
            if after.recipe.command != before.recipe.command:
                self.wanted_command = after.recipe.command

    def adjust(self, key: str, change: Change) -> None:
        """Apply a change of screen, which is no step for Undo."""
        with self.visit.lock:
            if work := self.work(key):
                self._move_on(key, change(work))

    def complete(self, key: str, held: Work, completed: Work) -> None:
        """Take over what the analysis of the `held` work brought about, as part of the last step."""
        with self.visit.lock:
            if self.works.get(key) is not held:  # a later action came in while the analysis ran
                return
            step = self.history[-1] if self.history else None
            if step and step.key == key and not step.is_complete:
                # Not `completed` itself, which may hold other tabs' changes. Undo must leave those.
                after = following(step.after, held, completed)
                self.history[-1] = replace(step, after=after, is_complete=True)
            if completed != held or completed.notes != held.notes:  # equality ignores the notes
                self._move_on(key, completed)

    def undo(self, step: UndoStep) -> None:
        """Take the step back, if it is still the last. What other tabs have done since then stays."""
        with self.visit.lock:
            if not self.history or self.history[-1] is not step:
                return
            self.history.pop()
            if now := self.work(step.key):
                restored = following(replace(step.before, notes=()), step.after, now)
                self._move_on(step.key, restored, with_facts=step.states_facts)
            self._switch_to(step.shown)
            if shown := self.work(step.shown):
                self.wanted_command = shown.recipe.command

    def show(self, key: str) -> None:
        """Put that entry on show. Undo leads back to the present one, unless that is gone."""
        with self.visit.lock:
            work = self.work(key) if key != self.key else None
            if work and self.entry:
                name = f"opening {quoted(work.file_name)}"
                self._record(UndoStep(name=name, key=key, shown=self.key, before=work, after=work))
            self._switch_to(key)

    def open(self, entry: Entry) -> None:
        with self.visit.lock:
            entry.forerunner = self.key if self.key in self.visit.own else ""
            self.show(self.visit.add(entry))

    def start_again(self) -> None:
        self.visit.clear()
        self._switch_to(FIRST_EXAMPLE)

    def _switch_to(self, key: str) -> None:
        self.key = key
        self.is_pasting = False
        self.drafts.clear()
        self.visit.note_use(self)

    def _record(self, step: UndoStep) -> None:
        """Add a step to the history. The oldest go if there are too many, or if they hold too much data."""
        self.history = [*self.history, step][-MOST_STEPS:]
        while len(self.history) > 1 and _replaced_bytes(self.history) > VISIT_BYTES:
            del self.history[0]

    def _move_on(self, key: str, after: Work, *, with_facts: bool = False) -> None:
        """Make `after` this tab's work, and carry what is the visitor's into the other tabs'."""
        before = self.works[key]
        self.works[key] = after
        if entry := self.visit.entry(key):
            entry.latest = replace(after, notes=())
        for tab in self.visit.tabs.values():
            if tab is self or key not in tab.works:
                continue
            old = tab.works[key]
            new = following(old, before, after, with_facts=with_facts)
            if new != old:
                tab.works[key] = new.noting(*news(old, new))
                self.visit.revision += 1


def _replaced_bytes(history: list[UndoStep]) -> int:
    """The bytes of the second tables that these steps replaced, which only the history still holds."""
    return sum(
        len(data)
        for step in history
        for name, data in step.before.others.items()
        if step.after.others.get(name) is not data
    )
