"""The .circruns file, which docs/work.md describes. It is untrusted input like any other."""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from circruns.choices import from_json, to_json
from circruns.errors import InputError
from circruns.figures.style import Style
from circruns.reading.files import limits
from circruns.reading.files.archives import FAULTS
from circruns.recipe import Recipe
from circruns.reporting.words.naming import STUDY_SUFFIX
from circruns.version import __version__
from circruns.wording import prose
from circruns.work import MOST_KEPT, Work, bare_name, by_comparison

FORMAT = 2
FIRST_WITH_LEVELS_LOOK = "3.2.0"  # the first version whose verdict takes the look "levels"
CONTENTS = "circruns-study.json"
CONTENTS_MEGABYTES = 4
MOST_FILES = 2 * limits.STACKED_FILES
FILES_MEGABYTES = 400
MALFORMED: tuple[type[Exception], ...] = (*FAULTS, LookupError, TypeError, AttributeError)
FIRST_NAME_AT = 30  # bytes into a ZIP


def is_saved_study(file_name: str, data: bytes) -> bool:
    """Known by its ending, or by the name of the first file inside."""
    return file_name.lower().endswith(STUDY_SUFFIX) or data.startswith(CONTENTS.encode(), FIRST_NAME_AT)


def saved(work: Work) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        # First, so that even a file that was cut short is known for what it is.
        archive.writestr(CONTENTS, contents_of(work))
        for name, path in _paths(work).items():
            archive.writestr(path, work.files[name])
    return out.getvalue()


def contents_of(work: Work) -> str:
    """The JSON that lists the study's files and choices. A work that would not open again is refused."""
    if work.result and work.result not in work.kept:  # another tab may have removed it
        work = work.keeping(work.result)
    for data in work.files.values():
        limits.check_file_size(len(data))
    _check_files([len(data) for data in work.files.values()])
    contents = {
        "format": FORMAT,
        "version": __version__,
        "files": [{"name": name, "path": path} for name, path in _paths(work).items()],
        "shown": to_json(work.result or work.recipe.without("edits")),
        "results": [to_json(kept) for kept in work.kept],
        "edits": work.recipe.edit,
        "style": to_json(work.style),
    }
    try:
        _choices(contents)
    except InputError as error:
        raise InputError(f"{error} A study could not be saved with it. Choose another value.") from None
    text = json.dumps(contents, indent=1)
    if len(text) > CONTENTS_MEGABYTES * limits.MEGABYTE:
        raise InputError(
            f"A study holds {CONTENTS_MEGABYTES} MB of edits and choices at most. Edit your file instead."
        )
    return text


def opened(data: bytes) -> Work:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        contents = json.loads(_member(archive, CONTENTS, CONTENTS_MEGABYTES))
        _check_format(contents["format"])
        work = _with_choices(_work_of_files(archive, contents["files"]), contents)
        return work.noting(*_about_the_version(str(contents.get("version", "")), work))
    except InputError:
        raise
    except MALFORMED:
        raise _damaged() from None


def _work_of_files(archive: zipfile.ZipFile, listed: list[dict[str, str]]) -> Work:
    """A work that holds the listed files, of which the first is the data file, and as yet no choices."""
    _check_files([archive.getinfo(file["path"]).file_size for file in listed])
    files = [
        (bare_name(file["name"]), _member(archive, file["path"], limits.FILE_MEGABYTES)) for file in listed
    ]
    file_name, data = files[0]
    return Work(file_name, data, others=dict(files[1:]))


def _damaged(cause: str = "") -> InputError:
    advice = "Use another copy of it, or open the data file itself."
    return InputError(prose("This saved study is damaged or incomplete.", cause, advice))


def _paths(work: Work) -> dict[str, str]:
    """Where each file lies in the archive. Each has its own folder, as their plain names may be alike."""
    paths = {work.file_name: f"data/{_plain_name(work.file_name)}"}
    for number, name in enumerate(work.others, start=1):
        folder = "second" if number == 1 else f"second{number}"
        paths[name] = f"data/{folder}/{_plain_name(name)}"
    return paths


def _check_files(sizes: list[int]) -> None:
    if len(sizes) > MOST_FILES or sum(sizes) > FILES_MEGABYTES * limits.MEGABYTE:
        raise InputError(
            f"A study holds {MOST_FILES} files at most, of {FILES_MEGABYTES} MB together. Open the data file "
            "itself, with only the other files that it needs."
        )


def _about_the_version(version: str, work: Work) -> Iterator[str]:
    """Notes for whoever opens a study that an earlier version saved."""

    def numbers(text: str) -> list[int]:
        return [int(number) for number in re.findall(r"\d{1,9}", text)]

    if numbers(version) >= numbers(__version__):
        return
    earlier = f"circruns {version}" if re.fullmatch(r"[\d.]{1,20}", version) else "an earlier circruns"
    yield (
        f"This study was saved by {earlier}. Its results are worked out afresh by this later version, "
        f"{__version__}, which may have corrected them. Check any that you have quoted."
    )
    has_second_factor = any(recipe.within for recipe in (work.recipe, *work.kept))
    if has_second_factor and numbers(version) < numbers(FIRST_WITH_LEVELS_LOOK):
        yield (
            "A verdict within the levels of a second factor now also looks for an effect that differs "
            "between them, so its p can have moved. The runs test’s p has not."
        )


def _check_format(number: int) -> None:
    if number > FORMAT:
        raise InputError(
            f"This study was saved by a later circruns, in format {number}. This one, {__version__}, opens "
            f"formats up to {FORMAT}. Install the latest circruns to open it."
        )
    if number not in range(1, FORMAT + 1):
        raise ValueError(number)


def _member(archive: zipfile.ZipFile, path: str, megabytes: int) -> bytes:
    """One file of the archive, which may unpack to so many megabytes at most."""
    entry = archive.getinfo(path)
    # Other methods unpack a block whole before its size can be checked.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(entry.compress_type)
    if entry.file_size > megabytes * limits.MEGABYTE:
        raise _damaged(f"A part of it unpacks to more than the limit of {megabytes} MB.")
    with archive.open(entry) as file:
        return file.read(entry.file_size)


def _choices(contents: dict[str, Any]) -> tuple[Recipe, tuple[Recipe, ...], Style]:
    """The recipe on show with the edits, the kept results, and the style."""
    results = [from_json(Recipe, stored).without("edits") for stored in contents["results"][-MOST_KEPT:]]
    return (
        from_json(Recipe, contents["shown"] | {"edit": contents["edits"]}),
        tuple(by_comparison(results).values()),
        from_json(Style, contents["style"]),
    )


def _with_choices(work: Work, contents: dict[str, Any]) -> Work:
    """A study that was saved on a result opens on it. Any other opens on its questions."""
    try:
        shown, kept, style = _choices(contents)
    except InputError as error:
        raise _damaged(f"{error} A later circruns may know that choice.") from None
    work = replace(work, recipe=shown, style=style, kept=kept, has_own_answers=True)
    result = shown.without("edits")
    if result in kept:
        return replace(work, basis=result, result=result, is_confirmed=True)
    return replace(work, is_asking=True)


def _plain_name(file_name: str) -> str:
    """A name that can be unpacked on any system."""
    return re.sub(r"[^\w. -]", "_", file_name).strip(". ")[-100:] or "data"
