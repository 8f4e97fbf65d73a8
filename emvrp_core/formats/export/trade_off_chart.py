"""The front as a small SVG chart, for a page that is printed without scripts."""

import math
from collections.abc import Mapping, Sequence
from html import escape

import numpy as np

from emvrp_core.formats.export.report import Point
from emvrp_core.model.front import spread

_WIDTH, _HEIGHT = 640, 220
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 620, 16, 182
_MOST_POINTS = 80


class _Axis:
    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        low, high = min(values), max(values)
        span = high - low if high - low > 1e-6 * high else max(high / 10, 1.0)
        power = 10 ** math.floor(math.log10(span / 4))
        step = next(power * n for n in (1, 2, 5, 10) if span / (power * n) <= 5)
        first = math.floor(low / step)
        self.ticks = [n * step for n in range(first, max(math.ceil(high / step), first + 1) + 1)]
        self._decimals, self._ends = max(0, -math.floor(math.log10(step))), (start, end)

    def at(self, value: float) -> float:
        return round(float(np.interp(value, (self.ticks[0], self.ticks[-1]), self._ends)), 1)

    def text(self, tick: float) -> str:
        return f"{tick:,.{self._decimals}f}"


def trade_off_chart(
    front: Sequence[Point], marks: Mapping[str, Point], x_title: str, y_title: str
) -> str:
    """The first of the `marks` stands out."""
    xs, ys = zip(*front, *marks.values(), strict=True)
    x, y = _Axis(xs, _LEFT, _RIGHT), _Axis(ys, _BOTTOM, _TOP)
    parts = [
        f'<text x="{x.at(tick)}" y="{_BOTTOM + 15}" text-anchor="middle">{x.text(tick)}</text>'
        for tick in x.ticks
    ]
    for tick in y.ticks:
        parts += [
            f'<path class="grid" d="M{_LEFT} {y.at(tick)}H{_RIGHT}"/>',
            f'<text x="{_LEFT - 8}" y="{y.at(tick) + 4}" text-anchor="end">{y.text(tick)}</text>',
        ]
    shown = [(x.at(front[n][0]), y.at(front[n][1])) for n in spread(front, _MOST_POINTS)]
    parts.append(f'<polyline class="front" points="{" ".join(f"{a},{b}" for a, b in shown)}"/>')
    parts += [f'<circle cx="{a}" cy="{b}" r="2" fill="#17676b"/>' for a, b in shown]
    first = x.at(xs[len(front)]), y.at(ys[len(front)])
    for number, (name, (a, b)) in enumerate(marks.items()):
        left, top, colour = x.at(a), y.at(b), "#4c5a60" if number else "#e08a00"
        side, gap = ("end", -10) if left > _WIDTH * 0.7 else ("start", 10)
        # The front falls to the right, so there is room above it, unless another mark is there.
        crowded = number and abs(left - first[0]) < 100 and -4 < top - first[1] < 16
        label = f'x="{left + gap}" y="{top + (14 if crowded else -5)}" text-anchor="{side}"'
        parts.append(f'<circle cx="{left}" cy="{top}" r="5.5" fill="{colour}"/>')
        parts.append(f'<text class="name" {label}>{escape(name)}</text>')
    middle = f'x="{(_LEFT + _RIGHT) / 2}" y="{_HEIGHT - 4}"'
    upright = f'transform="translate(11 {(_TOP + _BOTTOM) / 2}) rotate(-90)"'
    for place, title in ((middle, x_title), (upright, y_title)):
        parts.append(f'<text {place} text-anchor="middle">{escape(title)}</text>')
    box = f'viewBox="0 0 {_WIDTH} {_HEIGHT}"'
    return f'<svg {box} role="img" aria-label="The trade-off">{"".join(parts)}</svg>'
