"""Settings for a process that is circruns's own: a command, or the dashboard's server.

Importing this module makes them, and it must come before NumPy and Arrow, which read them as they load. The
library never imports it, so a program that uses `circruns` keeps its own. Whatever the user has set stands.
"""

import ctypes
import os
import sys

VARIABLES = {
    # Our matrices are small, so further threads only spin. OpenBLAS and MKL look here after their own
    # variables, so the user's OPENBLAS_NUM_THREADS or MKL_NUM_THREADS wins too.
    "OMP_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",  # Apple's Accelerate
    # Arrow's own allocator keeps what each thread has freed, and Streamlit starts a thread for every run.
    "ARROW_DEFAULT_MEMORY_POOL": "system",
}
M_ARENA_MAX = -8  # from glibc's malloc.h


def _find_glibc() -> ctypes.CDLL | None:
    """Other C libraries have no arena for each thread, or no way to be told about it."""
    if sys.platform != "linux":
        return None
    loaded = ctypes.CDLL(None)
    return loaded if hasattr(loaded, "gnu_get_libc_version") else None


_GLIBC = _find_glibc()


def _share_one_heap() -> None:
    """Else glibc gives threads arenas of their own, and each keeps as much as it ever held."""
    is_set_by_user = "MALLOC_ARENA_MAX" in os.environ or "arena_max" in os.environ.get("GLIBC_TUNABLES", "")
    if _GLIBC is not None and not is_set_by_user:
        _GLIBC.mallopt(M_ARENA_MAX, 1)


def hand_back_freed_memory() -> None:
    """Left to itself, glibc returns only what is free at the very end of its heap."""
    if _GLIBC is not None:
        _GLIBC.malloc_trim(0)


for _name, _value in VARIABLES.items():
    os.environ.setdefault(_name, _value)
_share_one_heap()
