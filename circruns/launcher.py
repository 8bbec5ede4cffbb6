"""Opening the dashboard from any folder."""

import os
import runpy
import sys
import threading
import time
import tomllib
from collections.abc import Callable

from circruns.resources import APP_FOLDER


def launch(streamlit_options: list[str]) -> None:
    config = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    # As flags, these hold whatever else is configured on this machine. The user's own come later, and win.
    ours = [f"--server.address={config['server']['address']}", "--browser.gatherUsageStats=false"]
    address = _address_finder()
    announcer = threading.Thread(target=_announce, args=(address,), daemon=True)
    if address:
        # With it go Streamlit's adverts. Unlike a flag, a variable that it no longer knows does no harm.
        os.environ.setdefault("STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE", "true")
        announcer.start()
    sys.argv = ["circruns", "run", str(APP_FOLDER / "app.py"), *ours, *streamlit_options]
    try:
        runpy.run_module("streamlit", run_name="__main__")
    except SystemExit as stop:
        if stop.code == 1 and announcer.is_alive():  # Streamlit insists on a port that the user has set
            print("If the port is in use, add --server.port 0 to take any free one.", file=sys.stderr)
        raise


def _address_finder() -> Callable[[], str] | None:
    """What gives the server's address once it runs. Without these private names, Streamlit announces it."""
    try:
        from streamlit import get_option
        from streamlit.runtime import RuntimeState, exists, get_instance
        from streamlit.web.server.server_util import get_display_address, get_url
    except ImportError:
        return None

    def address() -> str:
        is_running = exists() and get_instance().state != RuntimeState.INITIAL
        if not is_running:
            return ""
        return get_url(get_display_address(get_option("server.address")))

    return address


def _announce(address: Callable[[], str]) -> None:
    """The port is known only once the server runs, since Streamlit moves on from a busy one."""
    while not address():
        time.sleep(0.05)
    print(
        f"\n  circruns is running. If no page opens, type this address into your browser.\n\n"
        f"  URL: {address()}\n\n  Keep this window open while you work, and close it to stop.\n",
        flush=True,
    )
