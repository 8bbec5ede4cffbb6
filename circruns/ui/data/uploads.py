"""Taking files out of Streamlit's hands."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import streamlit as st
from starlette.formparsers import MultiPartParser

# Else the server spools an upload of over 1 MB to a temporary file.
MultiPartParser.spool_max_size = 2**40


def uploader_key(name: str) -> str:
    """The key changes whenever files were taken, which gives a new and empty uploader."""
    return f"{name}{_times_taken().get(name, 0)}"


@contextmanager
def taken_files(name: str) -> Iterator[list[tuple[str, bytes]]]:
    """The name and bytes of each file in that uploader.

    Afterwards the uploader is empty, and Streamlit has no copy that "Start again" could not reach.
    If a click cuts the run short before then, the next run finds the files again.
    """
    times_taken = _times_taken()
    given = st.session_state.get(uploader_key(name)) or []
    files = given if isinstance(given, list) else [given]
    # A browser sends the " in a name as %22.
    yield [(file.name.replace("%22", '"'), file.getvalue()) for file in files]
    if not files:
        return
    times_taken[name] = times_taken.get(name, 0) + 1
    with suppress(ImportError, AttributeError):  # private names; without them, its copy ends with the session
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        if run := get_script_run_ctx():
            run.uploaded_file_mgr.remove_session_files(run.session_id)


def _times_taken() -> dict[str, int]:
    counts: dict[str, int] = st.session_state.setdefault("uploads", {})
    return counts
