"""The errors that users see."""

from collections.abc import Mapping
from typing import Any

from circruns.doubts import Answer, Doubt


class InputError(ValueError):
    """Input that cannot be analysed. The message names the cause and the way out."""


class Question(InputError):
    """Ambiguous input: the user must set the reading option `option` to a key of `answers`.

    Where the first answer `is_recommended`, it can stand as a `doubt` instead of stopping the analysis.
    `mendings` are edits of cells that would settle it too, each under a label that says what it does.
    """

    def __init__(
        self,
        message: str,
        option: str,
        answers: Mapping[Any, str],
        *,
        is_recommended: bool = False,
        mendings: Mapping[str, tuple[str, ...]] | None = None,
    ) -> None:
        super().__init__(message)
        self.option = option
        self.options: tuple[str, ...] = (option,)
        self.warning = message  # what the page says beside the empty controls
        self.answers: dict[str, str] = dict(answers)
        self.mendings = dict(mendings or {})
        self.doubt: Doubt | None = None
        if is_recommended:
            offered = tuple(Answer(label, {option: value}) for value, label in answers.items())
            self.doubt = Doubt(kind="columns", question=message, reason="", answers=offered)


class Undecided(Question):
    """A question about the columns, sheet or layout, where the page will not guess. It may span `options`."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt.reason, option=doubt.undecided[0], answers={})
        self.options = doubt.undecided
        self.warning = doubt.warning
