"""From Streamlit's session to its tab, which outlasts a reload or a lost connection.

A cookie holds a random token that only this server gave out, and the name of the tab that last wrote it.
"""

import json
import re

import streamlit as st

from circruns.resources import ASSETS
from circruns.ui.data.visits import EXAMPLE_KEYS, MOST_BYTES, NOTHING, Tab, Visit, Visits

DAY = 86_400
COOKIE = re.compile(r"([\w-]+)\.(\w*)(?:\.(\d+))?")
TAB_SCRIPT = (ASSETS / "tab.js").read_text(encoding="utf-8")
VISITS = Visits(MOST_BYTES)


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state.tab = _tab_of(str(st.context.cookies.get(_cookie_name())))
    tab: Tab = st.session_state.tab
    tab.visit.note_use(tab)
    return tab


def _tab_of(cookie: str) -> Tab:
    if not (match := COOKIE.fullmatch(cookie)):
        return Visit().new_tab()
    token, key, name = match.groups()
    if visit := VISITS.find(token):
        return visit.new_tab(like=name)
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
    """The browser's other tabs then draw afresh, if they have not seen this revision."""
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
    """Servers on one computer share their cookies."""
    return f"circruns_{st.get_option('server.port')}"
