"""The best mix of business lines under CVaR limits, solved exactly on Apache Spark.

This package is a client of tailbound's jar, which does all the reading, checking and solving.
"""

from tailbound._api import evaluate, frontier, simulate, solve
from tailbound._errors import InputError, TailboundError, TailboundWarning
from tailbound._no_optimum import InfeasibleError, NoOptimumError, StoppedError, UnboundedError
from tailbound._results import Frontier, Result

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
    "simulate",
    "solve",
]
