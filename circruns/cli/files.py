"""The files that a command reads and writes. It writes each whole, or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from circruns.errors import InputError
from circruns.reading.files import limits

STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")
STANDARD_OUTPUT = 1  # its file descriptor


def read_file(path: Path) -> bytes:
    """The file's bytes. Raises InputError if it cannot be opened, or is too large."""
    with _refusing("open", path, "Check the name and the folder."):
        limits.check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size to check, so read just enough for the reader to find it too large.
            return file.read(limits.FILE_MEGABYTES * limits.MEGABYTE + 1)


def check_outputs(outputs: Mapping[str, Path], inputs: Sequence[Path]) -> None:
    """Refuse an output that cannot be written, or is also an input or another output. Keys are flags."""
    earlier: dict[str, Path] = {}
    for flag, path in outputs.items():
        with _refusing("write", path):
            _check_writable(path)
            if any(_is_same_file(path, source) for source in inputs):
                raise InputError(f"Writing {path} would overwrite your data. Choose another name.")
            for other_flag, other in earlier.items():
                if _is_same_file(path, other) and not _is_stream(path):
                    raise InputError(f"{other_flag} and {flag} both name {path}. Give each its own name.")
        earlier[flag] = path


def write_all(files: Sequence[tuple[Path, bytes]]) -> None:
    """Write all the files as drafts, and only then move them into place, so a full disk spoils none."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files:
            with _refusing("write", path):
                if not _is_stream(path):
                    drafts[path] = path.resolve().with_name(f".circruns-{secrets.token_hex(4)}.tmp")
                    _write_draft(drafts[path], content, path)
        for path, content in files:
            with _refusing("write", path):
                if path in drafts:
                    drafts[path].replace(path.resolve())  # resolved, so that a link stays one
                else:
                    _send(path, content)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _send(stream: Path, content: bytes) -> None:
    with _opened_stream(stream) as file:
        file.write(content)


def _opened_stream(stream: Path) -> BinaryIO:
    if stream.as_posix() == "/dev/stdout":
        # If that leads to a file, opening it anew would give us a position of our own in it, and the
        # printed text would then overwrite what we wrote.
        return os.fdopen(os.dup(STANDARD_OUTPUT), "wb")
    return stream.open("ab")


def _write_draft(draft: Path, content: bytes, replaced: Path) -> None:
    """Write a new file right through to the disk, with the permissions of the one that it will replace."""
    with draft.open("xb") as file:
        if replaced.exists():
            with suppress(OSError):  # some drives have no permissions
                shutil.copymode(replaced, draft)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _check_writable(path: Path) -> None:
    """Raise the OSError that writing would, without changing anything."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "It is a folder")
    if _is_stream(path):
        return
    if path.exists():
        path.open("ab").close()
    elif not Path(os.path.realpath(path)).parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder")
    else:
        with suppress(FileNotFoundError):
            path.stat()  # fails otherwise where links lead in a circle


def _is_stream(path: Path) -> bool:
    """Whether it cannot be replaced, as a pipe cannot. /dev/stdout counts even if it leads to a file."""
    return path.as_posix().startswith(STREAMS) or (path.exists() and not path.is_file())


def _is_same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    # Windows and macOS take names that differ only in case for one.
    return str(one.resolve()).casefold() == str(other.resolve()).casefold()


@contextmanager
def _refusing(verb: str, path: Path, way_out: str = "Choose another name or folder.") -> Iterator[None]:
    """Turn an OSError into an InputError that names the file and a way out."""
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113, as Path's may raise
            way_out = "If it is open in Excel, Word or another program, close it there and try again."
        elif error.errno == errno.ENOSPC:
            way_out = "Make room, or choose another drive."
        raise InputError(f"Cannot {verb} {path}: {error.strerror}. {way_out}") from None
