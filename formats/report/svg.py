"""Writes a drawing as SVG. It knows no probe."""

import math
from collections.abc import Callable, Sequence
from html import escape

import numpy as np

from thermoprobe.core.drawing import Label, Point, Sketch
from thermoprobe.formats.report.scale import scale_for

# The lines of a label: what it is, and then its value if it has one.
Wording = Callable[[Label], Sequence[str]]

WIDTH = 720
_DETAIL_WIDTH, _FLOW_ROOM, _MARGIN = 235, 56, 12
# Of the probe in a view. One that is stout enough to be drawn whole may take the larger.
_USUAL_HEIGHT, _MOST_HEIGHT = 104, 160
# The first of stacked views may take more still, as a well on a nozzle is as high as it is long.
_STACKED_HEIGHT = 300
# The font's size, the height of a line, and the width of a letter in a wide font.
_FONT, _LINE, _LETTER = 10, 12, 6.4
_INK, _GUIDE, _FLOW = "#1c2128", "#57606a", "#33597f"
_FILLS = {
    "fluid": 'fill="#e4f0fa" stroke="none"',
    "metal": 'fill="#b9c0c8"',
    "wall": 'fill="url(#hatch)"',
    "insulation": 'fill="url(#wool)" stroke="#b9a15a"',
    "powder": 'fill="#f6f2e8"',
    "void": 'fill="#fff"',
    "wire": 'fill="#6b7480"',
    "sensor": 'fill="#d9603b"',
    "outline": 'fill="#fff" stroke-dasharray="5 3"',
}
_PATTERNS = (
    '<defs><pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" '
    'patternTransform="rotate(45)"><rect width="5" height="5" fill="#eceef1"/>'
    f'<path d="M2 0V5" stroke="{_GUIDE}" stroke-width=".7"/></pattern>'
    '<pattern id="wool" width="6" height="6" patternUnits="userSpaceOnUse">'
    '<rect width="6" height="6" fill="#fbf3d5"/><circle cx="3" cy="3" r=".7" fill="#b9a15a"/>'
    "</pattern></defs>"
)


def by_key(label: Label) -> list[str]:
    """The wording for a manual."""
    return [label.key or label.words]


def svg_drawing(sketches: Sequence[Sketch], wording: Wording, stacked: bool = False) -> str:
    """The first view and its details side by side, or else one below the other."""
    first = WIDTH - _DETAIL_WIDTH * (len(sketches) - 1)
    parts, left, top, height = [], 0.0, 0.0, 0.0
    for n, sketch in enumerate(sketches):
        width = WIDTH if stacked else _DETAIL_WIDTH if n else first
        view = _View(sketch, width, wording, _STACKED_HEIGHT if stacked and not n else _MOST_HEIGHT)
        parts.append(f'<g transform="translate({left:.0f} {top:.0f})">{view.markup()}</g>')
        height = max(height, top + view.height)
        left, top = (0.0, height + _LINE) if stacked else (left + view.width, 0.0)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" role="img" '
        f'aria-label="Drawing of the probe" font-family="sans-serif" font-size="{_FONT}">'
        f"{_PATTERNS}{''.join(parts)}</svg>"
    )


def _pairs(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _line(*points: Point, colour: str = _GUIDE, width: float = 0.6) -> str:
    style = f'fill="none" stroke="{colour}" stroke-width="{width}"'
    return f'<polyline points="{_pairs(points)}" {style}/>'


def _head(tip: Point, angle: float, size: float = 5.0, colour: str = _INK) -> str:
    x, y = tip
    barbs = [(x - size * math.cos(a), y - size * math.sin(a)) for a in (angle - 0.3, angle + 0.3)]
    return f'<polygon points="{_pairs([tip, *barbs])}" fill="{colour}"/>'


def _dimension(start: Point, end: Point) -> str:
    """Where there is no room between its ends, its arrows point at them from outside."""
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    angle += math.pi * (math.dist(start, end) < 12)
    return _line(start, end, colour=_INK) + _head(end, angle) + _head(start, angle + math.pi)


def _text(x: float, y: float, text: str, anchor: str = "middle", colour: str = _INK) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(text)}</text>'


def _width(text: str) -> float:
    wide, narrow = sum(map(text.count, "mwØW")), sum(map(text.count, " .,'iljtfr"))
    return _LETTER * (len(text) + 0.5 * wide - 0.4 * narrow)


def _spread(wanted: list[float], widths: list[float], room: float) -> list[float]:
    """The centres of labels in a row, in their order and near where they are wanted."""
    packed = np.cumsum(widths) - np.array(widths) / 2
    # Each label's shift from the packed row may only grow from left to right.
    shifts = np.array(wanted) - packed
    shifts = (np.maximum.accumulate(shifts) + np.minimum.accumulate(shifts[::-1])[::-1]) / 2
    return list(packed + np.clip(shifts, 0, max(room - sum(widths), 0)))


class _View:
    """From the top: the title, the callouts, the probe, and the lengths."""

    def __init__(self, sketch: Sketch, width: float, wording: Wording, most_height: float) -> None:
        self.sketch, self.width, self.wording = sketch, width, wording
        room = _MARGIN if sketch.flow is None else _FLOW_ROOM
        for height in (most_height, _MOST_HEIGHT, _USUAL_HEIGHT):
            self.scale = scale_for(sketch, width - room - 2 * _MARGIN, height)
            if not self.scale.breaks:
                break
        self.left = room + (width - room - 2 * _MARGIN - self.scale.pixels[-1]) / 2
        self.callouts = sorted(sketch.callouts, key=lambda callout: callout.x)
        self.texts = [wording(callout.label) for callout in self.callouts]
        self.widths = [max(map(_width, lines)) + 8 for lines in self.texts]
        self.rows = max(math.ceil(sum(self.widths) / width), 1)
        self.axis = _LINE * (2 + 2 * self.rows) + 8 + self.scale.half_height
        self.height = self.axis + self.scale.half_height + 8

    def at(self, x: float, y: float) -> Point:
        edge = 0.0 if x < 0 else self.width - _MARGIN
        along = edge if math.isinf(x) else self.left + self.scale.along(x)
        return along, self.axis - self.scale.factor * y

    def markup(self) -> str:
        title = _text(0, _FONT, self.sketch.title, "start", _GUIDE)
        parts = [f'<g font-style="italic">{title}</g>', self._shapes(), self._breaks()]
        return "".join([*parts, self._flow(), self._lengths(), self._callouts()])

    def _shapes(self) -> str:
        polygons = "".join(
            f'<polygon points="{_pairs([self.at(*p) for p in each.points])}" {_FILLS[each.fill]}/>'
            for each in self.sketch.shapes
        )
        ends = (self.left - 6, self.axis), (self.left + self.scale.pixels[-1] + 6, self.axis)
        axis = f'<g stroke-dasharray="9 2 2 2">{_line(*ends, width=0.4)}</g>'
        return f'<g stroke="{_INK}" stroke-width=".6" stroke-linejoin="round">{polygons}</g>{axis}'

    def _breaks(self) -> str:
        parts, half = [], self.scale.half_height + 3

        def zigzag(x: float) -> list[Point]:
            offsets = ((0, -half), (0, -5), (-2.5, -2), (2.5, 2), (0, 5), (0, half))
            return [(x + dx, self.axis + dy) for dx, dy in offsets]

        for pixel in self.scale.breaks:
            near, far = zigzag(self.left + pixel - 2.5), zigzag(self.left + pixel + 2.5)
            parts += [f'<polygon points="{_pairs(near + far[::-1])}" fill="#fff"/>']
            parts += [_line(*near), _line(*far)]
        for cut in self.sketch.cuts:
            x = self.at(cut, 0)[0]
            parts += [_line(*zigzag(x), colour="#fff", width=2), _line(*zigzag(x))]
        return "".join(parts)

    def _flow(self) -> str:
        flow, x, y = self.sketch.flow, _FLOW_ROOM / 2 - 3, self.axis
        if flow is None:
            return ""
        if isinstance(flow, str):
            ring = f'<circle cx="{x}" cy="{y:.1f}" r="7" fill="none" stroke="{_FLOW}"/>'
            cross = (_line((x - 5, y - d), (x + 5, y + d), colour=_FLOW, width=1) for d in (5, -5))
            words = _text(x, y - 11, "Flow, into", colour=_FLOW)
            return ring + "".join(cross) + words + _text(x, y + 18, "the page", colour=_FLOW)
        dx, dy = 15 * math.cos(flow), -15 * math.sin(flow)
        shaft = _line((x - dx, y - dy), (x + dx / 2, y + dy / 2), colour=_FLOW, width=2)
        head = _head((x + dx, y + dy), -flow, 11, _FLOW)
        return shaft + head + _text(x, y + abs(dy) + 13, "Flow", colour=_FLOW)

    def _lengths(self) -> str:
        """Each takes the first lane in which it has room, the shortest first."""
        lanes: list[list[Point]] = []
        lines, texts, top = [], [], self.axis + self.scale.half_height + 17
        for length in sorted(self.sketch.lengths, key=lambda each: each.end - each.start):
            (start, y), (end, _) = self.at(length.start, length.y), self.at(length.end, length.y)
            text = " ".join(self.wording(length.label))
            half, centre = _width(text) / 2, (start + end) / 2
            if 2 * half > end - start + 16:
                is_left = start - 2 * half > 6 and (centre < self.width / 2 or start > end - 30)
                is_left = is_left or end + 2 * half + 6 > self.width
                centre = max(start - half - 4, half) if is_left else end + half + 4
            low, high = min(start, centre - half), max(end, centre + half)
            free = (all(high <= a + 0.1 or low >= b - 0.1 for a, b in lane) for lane in lanes)
            if (lane := next((n for n, is_free in enumerate(free) if is_free), None)) is None:
                lane = len(lanes)
                lanes.append([])
            lanes[lane].append((low, high))
            level = top + 16 * lane
            lines += [_line((x, y), (x, level + 3), width=0.4) for x in (start, end)]
            # The line runs on under a label that stands beside its dimension.
            lines.append(_line((min(start, low + 4), level), (max(end, high - 4), level)))
            lines.append(_dimension((start, level), (end, level)))
            patch = f'x="{centre - half + 2:.1f}" y="{level - 12:.1f}" width="{2 * half - 4:.1f}"'
            texts += [f'<rect {patch} height="10" fill="#fff"/>', _text(centre, level - 3, text)]
            self.height = max(self.height, level + 6)
        return "".join(lines + texts)

    def _callouts(self) -> str:
        lines, texts = [], []
        for row in range(self.rows):
            callouts, widths = self.callouts[row :: self.rows], self.widths[row :: self.rows]
            places = [self.at(callout.x, callout.y) for callout in callouts]
            centres = _spread([x for x, _ in places], widths, self.width)
            level = _LINE * (3 + 2 * row) + 1
            words = self.texts[row :: self.rows]
            for callout, (x, y), centre, own in zip(callouts, places, centres, words, strict=True):
                knee = min(y, self.axis - self.scale.half_height)
                lines.append(_line((centre, level + 3), (x, knee), (x, y)))
                if callout.across:
                    lines.append(_dimension((x, y), self.at(callout.x, -callout.y)))
                else:
                    lines.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="1.4" fill="{_INK}"/>')
                texts += [_text(centre, level - 11 * n, text) for n, text in enumerate(own[::-1])]
        return "".join(lines + texts)
