"""The Streamlit pieces from which the pages are built."""

import circruns.tuning  # noqa: F401  (before NumPy loads, also under `streamlit run`)
