"""Rate against latency, as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 640, 360, 64, 596, 36, 308


@dataclass
class Point:
    rate: float  # offered, in attaches a second
    p50: float  # ms
    p99: float


def _text(x: float, y: float, text: str, anchor: str = "middle", fill: str = "#333") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{fill}">{text}</text>'


def svg(points: Sequence[Point]) -> str:
    most = max(point.rate for point in points)
    unit: int = 10 ** math.floor(math.log10(most / 2))
    step = next(unit * each for each in (1, 2, 5) if most / (unit * each) <= 8)
    steps = math.ceil(most / step)
    low = math.floor(math.log10(min(point.p50 for point in points)))
    high = math.floor(math.log10(max(point.p99 for point in points))) + 1

    def x(rate: float) -> float:
        return LEFT + (RIGHT - LEFT) * rate / (steps * step)

    def y(latency: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (math.log10(latency) - low) / (high - low)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}"'
        ' font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        _text(LEFT, 20, "Attach latency from the planned start, in ms", "start"),
        _text((LEFT + RIGHT) / 2, HEIGHT - 10, "Attaches offered in a second"),
    ]
    for latency in (10.0**power for power in range(low, high + 1)):
        parts.append(f'<path d="M{LEFT} {y(latency):.0f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(_text(LEFT - 8, y(latency) + 4, f"{latency:g}", "end"))
    parts += [_text(x(i * step), BOTTOM + 20, f"{i * step:,}") for i in range(steps + 1)]
    for name, colour, shift in ("p50", "#1f6fb4", 12), ("p99", "#c8501e", -4):
        places = [(x(point.rate), y(getattr(point, name))) for point in points]
        line = " ".join(f"{a:.0f},{b:.0f}" for a, b in places)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{a:.0f}" cy="{b:.0f}" r="3" fill="{colour}"/>' for a, b in places]
        parts.append(_text(places[-1][0] + 8, places[-1][1] + shift, name, "start", colour))
    return "\n".join([*parts, "</svg>\n"])
