"""Putting things on the page so that users' text stays text."""

import base64
import re
import secrets
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import streamlit as st

from circruns.markup import spans
from circruns.reporting.words.numbers import percent
from circruns.resources import ASSETS
from circruns.wording import name_parts

if TYPE_CHECKING:  # Streamlit has no public name for a container's type
    from streamlit.delta_generator import DeltaGenerator

    Place = DeltaGenerator
else:
    Place = Any

T = TypeVar("T")
TAB_WIDTH = 20  # characters, of a column's name in the name of a tab
ALPHAS = (0.1, 0.05, 0.01, 0.001)
NULL_HELP = (
    "Asano counts each pattern on the circle once. The permutation distribution counts each way to label "
    "the observations, which is what random samples follow. They differ slightly, and only if the two "
    "sizes share a factor."
)
CLASSROOM_FONT = 18
LONG_LISTING = 13
OFFER_SECONDS = 20
PRESS = (ASSETS / "press.js").read_text(encoding="utf-8")


def markdown_safe(text: str) -> str:
    """For alerts and labels, which render Markdown."""
    # Links, emoji and arrows are made after escapes are resolved, so an invisible joiner breaks those.
    text = re.sub(r"(?i)(:(?=\S)|www(?=\.)|@|[-<>~](?=[->=]))", "\\1\u2060", " ".join(text.split()))
    return re.sub(r"([\\`*\[\]<>#|~$&!]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)


def text(words: str, width: Literal["stretch", "content"] = "stretch") -> None:
    if words:
        st.html(f'<p class="said">{escape(words)}</p>', width=width)


def marked_up(words: str, kind: str) -> None:
    """With its italics. A screen reader says it again when it changes."""
    parts = (f"<i>{escape(part)}</i>" if is_italic else escape(part) for part, is_italic in spans(words))
    st.html(f'<p class="said {kind}" role="status">{"".join(parts)}</p>')


def caption(words: str, **look: Any) -> None:
    if words:
        st.caption(markdown_safe(words), **look)


def note(words: str, width: Literal["stretch", "content"] = "stretch") -> None:
    st.html(f'<p class="said note">{escape(words)}</p>', width=width)


def row() -> Place:
    """Controls side by side, which stack on a phone."""
    return st.container(horizontal=True, vertical_alignment="bottom")


def warning(words: str) -> None:
    if words:
        st.warning(markdown_safe(words))


def table(rows: Sequence[Sequence[object]], kind: str = "", *, header: bool = True) -> None:
    """A small table. Unlike st.table it renders no Markdown, and unlike st.dataframe it wraps."""
    cells = [[escape(str(cell)) for cell in row] for row in rows]
    head = "".join(f'<th scope="col">{cell}</th>' for cell in cells[0]) if header else ""
    body = "".join(
        f'<tr><th scope="row">{row[0]}</th>{"".join(f"<td>{cell}</td>" for cell in row[1:])}</tr>'
        for row in cells[header:]
    )
    st.html(f'<div class="plain {kind}"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>')


def rose(svg: str, name: str, short_name: str, lines: Sequence[str]) -> str:
    """The HTML of one small figure among many."""
    title, caption = "<wbr>".join(map(escape, name_parts(short_name))), "<br>".join(map(escape, lines))
    alt = escape(f"Rose of {name}: {lines[-1]}")
    return (
        f'<figure title="{escape(name)}"><img src="{svg_address(svg)}" alt="{alt}">'
        f"<figcaption><b>{title}</b>{caption}</figcaption></figure>"
    )


def listing(rows: Sequence[Sequence[object]]) -> None:
    """A table with a header, which scrolls if it is long."""
    is_long = len(rows) > LONG_LISTING
    with st.container(height=460 if is_long else "content", border=is_long):
        table(rows, "wide named")
    if is_long:
        st.caption(f"Scroll the table for all {len(rows) - 1:,} rows.")


def side_by_side(count: int, name: str) -> Sequence[Place]:
    """Columns that neither stack nor overflow on a phone."""
    return st.container(key=f"beside_{name}").columns(count)


def download(label: str, make: Callable[[], bytes], file_name: str, key: str = "", **more: Any) -> None:
    """The file is made only when the button is pressed; `make` then sees no session state.

    Streamlit's own button would fetch it at once, before the server has what was typed just then. So ours
    asks for a run, like any other, and that run presses Streamlit's for the user. `key` tells it from others
    where its label can change.
    """
    key = re.sub(r"\W+", "_", key or label)
    wishes: dict[str, _Wish] = st.session_state.setdefault("wanted_files", {})
    more.setdefault("icon", ":material/download:")
    with st.container(key=f"download_{key}", width="content", gap=None):
        st.button(label, key=f"want_{key}", on_click=lambda: wishes.update({key: _Wish()}), **more)
        if (wish := wishes.get(key)) and wish.is_open():
            st.download_button(label, make, file_name, on_click="ignore", key=wish.key)
            st.html(f'<script>({PRESS})("{wish.key}")</script>', unsafe_allow_javascript=True)


@dataclass
class _Wish:
    """For a file. It is offered for a while, or the next click could take it off the page unfetched."""

    key: str = field(default_factory=lambda: f"fetch_{secrets.token_hex(4)}")
    first_offered: float | None = None

    def is_open(self) -> bool:
        self.first_offered = self.first_offered or time.monotonic()
        return time.monotonic() - self.first_offered < OFFER_SECONDS


def choice(label: str, options: Sequence[T], default: T, key: str, **more: Any) -> T:
    """A row of buttons of which one is always chosen, and stays so when the page is left."""
    chosen: T = st.segmented_control(
        label, options, default=default, required=True, key=key, persist_state="session", **more
    )
    return chosen


def as_percentages(shares: Iterable[float]) -> dict[float, str]:
    return {share: percent(share) for share in shares}


def script(name: str, code: str) -> None:
    """It runs when it first appears, and whenever it changes. It must hold no user's text."""
    st.container(key=f"unseen_{name}").html(f"<script>{code}</script>", unsafe_allow_javascript=True)


def svg_address(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
