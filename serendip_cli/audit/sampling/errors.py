"""What can go wrong with running code, beside plain bad input."""

from ...errors import InputError


class ShapeError(InputError):
    """The samples do not fit what was asked for, though they might with another n."""


class CodeError(Exception):
    """The user's function raised this error."""

    def __init__(self, error: Exception) -> None:
        self.error = error
