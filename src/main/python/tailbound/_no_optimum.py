"""The errors of a run that ended without a proven optimum. Each carries the run's result."""

from tailbound._errors import TailboundError
from tailbound._results import Frontier, Result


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
