"""The best mix of business lines under CVaR limits, solved exactly on Apache Spark.

This package is a client of tailbound's jar, which does all the reading, checking and solving.
"""

import importlib
from typing import TYPE_CHECKING

from tailbound._errors import InputError, TailboundError, TailboundWarning

if TYPE_CHECKING:
    from tailbound._api import evaluate, frontier, load, simulate, solve
    from tailbound._no_optimum import InfeasibleError, NoOptimumError, StoppedError, UnboundedError
    from tailbound._results import Frontier, Result
else:
    # The command needs neither pandas nor PySpark, which take longer to import than a small solve.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for part in ("_results", "_no_optimum", "_api"):
                found = vars(importlib.import_module(f"tailbound.{part}")).get(name)
                if found is not None:
                    return found
        raise AttributeError(f"module 'tailbound' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Frontier",
    "InfeasibleError",
    "InputError",
    "NoOptimumError",
    "Result",
    "StoppedError",
    "TailboundError",
    "TailboundWarning",
    "UnboundedError",
    "evaluate",
    "frontier",
    "load",
    "simulate",
    "solve",
]
