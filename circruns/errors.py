"""The errors that users see."""

from collections.abc import Mapping
from typing import Any

from circruns.doubts import Answer, Doubt


class InputError(ValueError):
    """Input that cannot be analysed. The message names the cause and the way out."""


class Question(InputError):
    """Ambiguous input: the user must set the reading option `option` to a key of `answers`.

    Where the first answer `is_recommended`, it can stand as a `doubt` instead of stopping the analysis.
    `mendings` are edits that would settle it too, by what they do.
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
        offered = tuple(Answer(label, {option: value}) for value, label in answers.items())
        self.doubt = Doubt("columns", message, "", offered) if is_recommended else None


class Undecided(Question):
    """The columns, sheet or layout, at which the page will not guess. Several `options` may be open."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt.reason, doubt.undecided[0], {})
        self.options = doubt.undecided
        self.warning = doubt.warning
