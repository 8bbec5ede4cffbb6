"""What every page starts with."""

from typing import NoReturn

import streamlit as st

from circruns.resources import ASSETS
from circruns.ui.address import arrive_at, last_query
from circruns.ui.show import script, svg_address

# Classic pages with links of our own: st.navigation beside a pages folder breaks deep links on a cold server.
PAGES = {
    "Compare": "app.py",
    "Explore": "pages/explore.py",
    "Table": "pages/table.py",
    "Learn": "pages/learn.py",
    "Plan": "pages/plan.py",
    "Guide": "pages/guide.py",
}
PAGE_OF = {"test": "Compare", "explore": "Explore"}  # each command
LOGO = (ASSETS / "logo.svg").read_text(encoding="utf-8")
STYLE = (ASSETS / "style.css").read_text(encoding="utf-8")


def frame(current: str) -> None:
    st.set_page_config(page_title=f"{current} · circruns", page_icon=svg_address(LOGO), layout="wide")
    arrive_at(current)
    st.html(f"<style>{STYLE}</style>")
    with st.container(key="navigation", horizontal=True, vertical_alignment="center", gap="xsmall"):
        logo = f'<img src="{svg_address(LOGO)}" width="26" alt="">'
        st.html(f'<div class="brand">{logo}<span>circruns</span></div>', width="content")
        for name, page in PAGES.items():
            place = st.container(key="here" if name == current else None, width="content")
            place.page_link(page, label=name, query_params=last_query(name))


def go_to(command: str) -> NoReturn:
    st.switch_page(PAGES[PAGE_OF[command]])


def start_at_the_top(*screen: str | bool) -> None:
    """Streamlit keeps the place on the page. This script runs whenever the screen named in it changes."""
    script("scroll", f"/* {screen} */ document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0);")
