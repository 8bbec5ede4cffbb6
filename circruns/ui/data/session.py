"""From Streamlit's session to its visit and tab, which outlast a reload or a lost connection.

A cookie holds a random token that only this server gave out, and the key and name of a tab.
"""

import json
import re
import threading
from collections import OrderedDict

import streamlit as st

from circruns.reading.files.limits import MEGABYTE
from circruns.resources import ASSETS
from circruns.ui.data.visits import EXAMPLE_KEYS, NOTHING, Tab, Visit

DAY = 86_400  # seconds
COOKIE = re.compile(r"([\w-]+)\.(\w*)(?:\.(\d+))?")  # token.entry.tab
TAB_SCRIPT = (ASSETS / "tab.js").read_text(encoding="utf-8")
MOST_BYTES = 300 * MEGABYTE  # of all visits
NEARLY_FULL = 0.8


class Visits:
    """Every browser's visit, within a bound on their size. The one that has been idle longest goes first."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._held = OrderedDict[str, tuple[Visit, int]]()
        self._lock = threading.Lock()

    def find(self, token: str) -> Visit | None:
        with self._lock:
            if token not in self._held:
                return None
            visit, _ = self._held[token]
            return visit

    def hold(self, visit: Visit) -> None:
        size = visit.size()
        with self._lock:
            self._held[visit.token] = visit, size
            self._held.move_to_end(visit.token)
            while self._size() > self._most_bytes and len(self._held) > 1:
                self._held.popitem(last=False)

    @property
    def is_nearly_full(self) -> bool:
        with self._lock:
            return len(self._held) > 1 and self._size() > NEARLY_FULL * self._most_bytes

    def _size(self) -> int:
        return sum(size for _, size in self._held.values())


VISITS = Visits(MOST_BYTES)


def this_tab() -> Tab:
    """The tab of this session. A new session finds its visit by the cookie."""
    if "tab" not in st.session_state:
        st.session_state.tab = _tab_of(str(st.context.cookies.get(_cookie_name())))
    tab: Tab = st.session_state.tab
    tab.visit.note_use(tab)
    return tab


def _tab_of(cookie: str) -> Tab:
    match = COOKIE.fullmatch(cookie)
    if match is None:
        return Visit().new_tab()
    token, key, name = match.groups()
    if visit := VISITS.find(token):
        return visit.new_tab(like=name)
    # The visit is gone. An example can be shown again; of any other work the user is told.
    tab = Visit().new_tab()
    tab.key = key if key in EXAMPLE_KEYS else NOTHING
    return tab


def hold(tab: Tab) -> None:
    """Keep the visit, and give the page what it needs to find this tab again."""
    VISITS.hold(tab.visit)
    with st.container(key="unseen_cookie"):
        announce(tab)
        st.button("Refresh", key="refresh")
        st.fragment(_wait, run_every=DAY)()


def announce(tab: Tab) -> None:
    """Set the cookie, and have the browser's other tabs drawn afresh if they have not seen this revision."""
    visit = tab.visit
    state = {
        "cookie": f"{_cookie_name()}={visit.token}.{tab.key}.{tab.name}; path=/; SameSite=Strict",
        "revision": visit.revision,
    }
    script = f"window.circruns = {json.dumps(state)};\n{TAB_SCRIPT}"
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _wait() -> None:
    """Only a page with a timer is drawn afresh when its connection returns. Else it may be out of date."""


def _cookie_name() -> str:
    """It holds the port, since servers on one computer share their cookies."""
    return f"circruns_{st.get_option('server.port')}"
