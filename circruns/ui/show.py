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
LONG_LISTING = 13  # rows, past which a table scrolls
OFFER_SECONDS = 20
# Streamlit makes links, emoji and arrows after it has resolved escapes, so these need an invisible joiner.
STARTS_A_SHORTCUT = re.compile(
    r"""(
        :(?=\S)          # :smile: or https://
      | www(?=\.)
      | @                # an e-mail address
      | [-<>~](?=[->=])  # an arrow, a dash or a sign, such as -> or >=
    )""",
    re.IGNORECASE | re.VERBOSE,
)
MARKDOWN_SIGN = re.compile(
    r"""(
        [\\`*\[\]<>\#|~$&!]
      | (?<![^\W_])_ | _(?![^\W_])  # an underscore, unless it lies inside a word
    )""",
    re.VERBOSE,
)
WORD_JOINER = "\u2060"
PRESS = (ASSETS / "press.js").read_text(encoding="utf-8")


def markdown_safe(text: str) -> str:
    """The text, escaped for alerts and labels, which render Markdown."""
    one_line = " ".join(text.split())
    without_shortcuts = STARTS_A_SHORTCUT.sub(rf"\1{WORD_JOINER}", one_line)
    return MARKDOWN_SIGN.sub(r"\\\1", without_shortcuts)


def text(words: str, width: Literal["stretch", "content"] = "stretch") -> None:
    if words:
        st.html(f'<p class="said">{escape(words)}</p>', width=width)


def marked_up(words: str, kind: str) -> None:
    """A sentence with its italics. A screen reader says it again when it changes."""
    parts = (f"<i>{escape(part)}</i>" if is_italic else escape(part) for part, is_italic in spans(words))
    st.html(f'<p class="said {kind}" role="status">{"".join(parts)}</p>')


def caption(words: str, **more: Any) -> None:
    if words:
        st.caption(markdown_safe(words), **more)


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
    headings = cells.pop(0) if header else []
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    body = ""
    for name, *values in cells:
        data = "".join(f"<td>{value}</td>" for value in values)
        body += f'<tr><th scope="row">{name}</th>{data}</tr>'
    st.html(f'<div class="plain {kind}"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>')


def rose(svg: str, name: str, short_name: str, lines: Sequence[str]) -> str:
    """The HTML of one small figure among many."""
    title = "<wbr>".join(escape(part) for part in name_parts(short_name))
    caption = "<br>".join(escape(line) for line in lines)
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
    """A button for a file. `make` is called only when it is pressed, and then sees no session state.

    Streamlit's own button would fetch it at once, before the server has what was typed just then. So ours
    asks for a run, like any other, and that run presses Streamlit's for the user. `key` tells it from others
    where its label can change.
    """
    key = re.sub(r"\W+", "_", key or label)
    wishes: dict[str, _Wish] = st.session_state.setdefault("wanted_files", {})
    more.setdefault("icon", ":material/download:")

    def make_a_wish() -> None:
        wishes[key] = _Wish()

    with st.container(key=f"download_{key}", width="content", gap=None):
        st.button(label, key=f"want_{key}", on_click=make_a_wish, **more)
        wish = wishes.get(key)
        if wish and wish.is_open():
            st.download_button(label, make, file_name, on_click="ignore", key=wish.key)
            st.html(f'<script>({PRESS})("{wish.key}")</script>', unsafe_allow_javascript=True)


@dataclass
class _Wish:
    """A request for a file. It stands for a while, or the next run could withdraw the file unfetched."""

    key: str = field(default_factory=lambda: f"fetch_{secrets.token_hex(4)}")
    first_offered: float | None = None

    def is_open(self) -> bool:
        if self.first_offered is None:
            self.first_offered = time.monotonic()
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
    """Run JavaScript when it first appears, and whenever it changes. It must hold no user's text."""
    st.container(key=f"unseen_{name}").html(f"<script>{code}</script>", unsafe_allow_javascript=True)


def svg_address(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
