"""What the reader understood, assumed and skipped, and its questions."""

import streamlit as st

from circruns.analysis.comparison import Comparison
from circruns.errors import InputError, Question
from circruns.reporting import listings
from circruns.ui import show
from circruns.ui.data.choices import Choices
from circruns.ui.data.reading import Reading
from circruns.wording import counted, quoted

PREVIEW_ROWS = 2
LISTED_ROWS = 1000


def show_understood(reading: Reading) -> None:
    _pick_samples(reading)
    dataset, comparison = reading.dataset, reading.comparison
    if dataset is None or comparison is None:
        return
    show.text(dataset.describe())
    preview = listings.data_rows(comparison, PREVIEW_ROWS)
    show.table([list(preview[0]), *(list(row.values()) for row in preview)], "preview")
    if guesses := dict.fromkeys([*reading.entry.cautions, *dataset.notes.guesses]):
        st.container(key="guesses").warning("\n\n".join(map(show.markdown_safe, guesses)))
    for index, (typo, meant) in enumerate(dataset.notes.merges[:3]):
        choices = reading.entry.choices
        label = show.markdown_safe(f"Count {quoted(typo)} as {quoted(meant)}")
        merges = (*choices.options.merge, (typo, meant))
        st.button(label, key=f"merge{index}", on_click=choices.set, args=("merge", merges))


def show_record(comparison: Comparison) -> None:
    if facts := comparison.dataset.notes.facts:
        st.caption(show.markdown_safe(" ".join(dict.fromkeys(facts))))
    _skipped(comparison)


def _pick_samples(reading: Reading) -> None:
    if reading.dataset is None or reading.table is None or len(reading.dataset.names) < 2:
        return
    dataset, choices = reading.dataset, reading.entry.choices
    columns = [name for name in reading.table.columns if name != dataset.roles.values]
    names = dataset.names if dataset.roles.layout == "long" else columns
    if len(names) <= 2 and not (reading.error and "samples" in choices.made):
        return
    pair = choices.options.samples or (dataset.names[0], dataset.names[1])

    def store(side: int, name: str) -> None:
        # Picking the other sample's group swaps the two.
        other = pair[side] if name == pair[1 - side] else pair[1 - side]
        choices.set("samples", (other, name) if side else (name, other))

    first, second = show.side_by_side(2, "samples")
    labels = {name: name for name in names}
    with first:
        choices.select("First sample", "first", labels, pair[0], lambda name: store(0, name))
    with second:
        choices.select("Second sample", "second", labels, pair[1], lambda name: store(1, name))


def _skipped(comparison: Comparison) -> None:
    count = comparison.dataset.skipped_count(comparison.names)
    if count == 0:
        return
    with st.expander(f"{counted(count, 'cell')} skipped", expanded=count <= 5, icon=":material/warning:"):
        rows = listings.skipped_rows(comparison, LISTED_ROWS)
        names = ["Row", "Value", "Reason"]
        if len({row["Column"] for row in rows}) > 1 or comparison.dataset.roles.layout == "wide":
            names.insert(1, "Column")
        with st.container(height=260 if count > 6 else "content", border=False):
            show.table([names, *([row[name] for name in names] for row in rows)])
        if count > 6:
            show.download(
                "All skipped cells", lambda: listings.as_csv(listings.skipped_rows(comparison)), "skipped.csv"
            )


def show_error(error: InputError, choices: Choices) -> None:
    if not isinstance(error, Question):
        show.problem(error)
        return
    st.info(show.markdown_safe(str(error)))
    with st.container(horizontal=True):
        for answer, label in error.answers.items():
            st.button(
                show.markdown_safe(label),
                key=f"answer_{answer}",
                on_click=choices.set,
                args=(error.option, answer),
            )


def show_obstacle(reading: Reading) -> None:
    """A question with its answers, or an error, above the top of the table as far as it was read."""
    if reading.error:
        show_error(reading.error, reading.entry.choices)
    if reading.table is not None:
        table = reading.table
        columns = dict(list(table.columns.items())[:12])
        cells = ([cell[:40] for cell in column[:8].to_pylist()] for column in columns.values())
        st.caption("The top of the table:")
        show.table([["Row", *columns], *zip(table.rows[:8].tolist(), *cells, strict=True)])
