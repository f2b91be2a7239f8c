"""What the client raises, with the messages that the command line prints."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tailbound._results import Frontier, Result


class TailboundError(Exception):
    """The base of every error that tailbound raises."""


class InputError(TailboundError, ValueError):
    """The problem, the scenarios or the installation is at fault. Exit code 2 on a command line."""


class NoOptimumError(TailboundError):
    """The run ended without a proven optimum. `result` holds what it found, and its report."""

    def __init__(self, result: Result | Frontier) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return self.result.message


class InfeasibleError(NoOptimumError):
    """No mix meets the limits, constraints and bounds together."""


class UnboundedError(NoOptimumError):
    """Some lines can grow without end."""


class StoppedError(NoOptimumError):
    """The scans or the time ran out before a proof."""


class TailboundWarning(UserWarning):
    """Something to know before trusting a result, such as a column that was left out."""
