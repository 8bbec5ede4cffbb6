"""Opening the dashboard from any folder."""

import tomllib

from circruns.resources import APP_FOLDER


def launch(streamlit_options: list[str]) -> None:
    from streamlit.web.cli import main

    config = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    # As flags, these hold whatever else is configured on this machine. The user's own flags come later and
    # win.
    private = [f"--server.address={config['server']['address']}", "--browser.gatherUsageStats=false"]
    main(["run", str(APP_FOLDER / "app.py"), *private, *streamlit_options], prog_name="circruns")
